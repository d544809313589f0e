"""The bill of quantities (RAB), with its arithmetic as formulas."""

from collections.abc import Iterator

from sizer.errors import some
from sizer.evaluate.result.costs import PricedLine
from sizer.evaluate.result.price_notes import ILLUSTRATIVE
from sizer.messages import Message, joined
from sizer.report.calculation.blocks import Block, Listing, Paragraph, by_place
from sizer.report.calculation.costs import ITEM_NAMES, measured
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked, Text
from sizer.report.live import InWords, Live
from sizer.workshop.quantities import PricedBill, priced_bill


def bill_of_quantities(subject: Subject) -> Iterator[Block]:
    bill = priced_bill(subject.found)
    currency = bill.tariff.unit
    fields = by_place(
        Message("No."),
        Message("Description of work"),
        (Message("Quantity"), ""),
        Message("Unit"),
        (Message("Unit price"), currency),
        (Message("Amount"), currency),
    )
    rows = [[number, *_row(subject, line)] for number, line in enumerate(bill.lines, start=1)]
    yield Listing(fields, [*rows, *_sums(bill)] if rows else [])
    yield Paragraph("")
    yield from map(Paragraph, _notes(subject, bill))


def _row(subject: Subject, line: PricedLine) -> list[Text]:
    quantity, unit = measured(line, subject.problem.units) if line.quantity else (1.0, Message("lump sum"))
    work = joined(filter(None, [ITEM_NAMES[line.item], line.what]), ": ")
    price, amount = line.amount / quantity, Live(line.amount, "C[0]*E[0]")
    return [work, Marked("amount", quantity), unit, Marked("amount", price), Marked("amount", amount)]


def _sums(bill: PricedBill) -> Iterator[list[Text]]:
    def row(label: str, amount: float, formula: str, rate: Text = None) -> list[Text]:
        figure = Marked("heading", Marked("amount", Live(amount, formula)))
        return [None, Marked("heading", label), None, None, rate, figure]

    yield row(Message("Sum before tax"), bill.before_tax, f"SUM(F[-{len(bill.lines)}]:F[-1])")
    yield row(Message("Tax (PPN)"), bill.tax, "E[0]*F[-1]", Marked("share", bill.tariff.tax))
    yield row(Message("Total"), bill.total, "F[-2]+F[-1]")
    yield row(Message("Rounded"), bill.rounded, f"ROUNDDOWN(F[-1],{-bill.zeros})")
    # The user's name for a currency stays out of the formula.
    label: Text = Message("In words") if bill.in_rupiah else [Message("In words"), f" ({bill.tariff.unit})"]
    yield [
        None,
        Marked("heading", label),
        InWords(bill.rounded, "F[-1]", "rupiah" * bill.in_rupiah),
        *[None] * 3,
    ]


def _notes(subject: Subject, bill: PricedBill) -> Iterator[Text]:
    if bill.tariff.illustrative:
        yield Marked("heading", ILLUSTRATIVE)
        if "cost" in subject.problem.tariffs:
            yield Message("The shipped prices stand in for: {keys}.", keys=some(bill.tariff.illustrative, 20))
    yield Message("Quantities are net, with members from node to node. Waste is in the unit prices.")
    yield Message("No overhead or profit is added.")
