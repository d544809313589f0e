"""Cost and carbon: their totals for the summary, and their items."""

from collections.abc import Iterator

from sizer.evaluate.result.costs import PricedLine, priced_lines
from sizer.evaluate.result.measures import measure
from sizer.messages import Message
from sizer.report.amounts import figure, spaced
from sizer.report.calculation.blocks import Block, Listing, Paragraph, by_place
from sizer.report.calculation.subject import Subject, first_rows
from sizer.report.calculation.text import Marked, Text, separated
from sizer.units import Units

ITEM_NAMES = {
    "steel": Message("Profiles, with waste"),
    "plate": Message("Plate, with waste"),
    "bolt": Message("Bolts, set in place"),
    "anchor": Message("Anchors, set in place"),
    "cut": Message("Cutting of profiles"),
    "plate_cutting": Message("Cutting of plate"),
    "drilling": Message("Drilling"),
    "weld": Message("Welding"),
    "seam": Message("Seams of built-up sections"),
    "handling": Message("Handling of pieces"),
    "assembly": Message("Assembly"),
    "paint": Message("Painting"),
    "section": Message("Set-up for each section"),
    "plate_thickness": Message("Set-up for each plate thickness"),
    "plate_shape": Message("Set-up for each plate shape"),
    "erection": Message("Transport and erection"),
}
_TITLES = {"cost": Message("Cost"), "carbon": Message("Carbon")}
_ILLUSTRATIVE, _ITEM, _TOTAL = Message("illustrative"), Message("Item"), Message("Total")
_NET = Message("Quantities are net, with lengths from node to node, and waste is in the rates.")


def measured(line: PricedLine, units: Units) -> tuple[float, str]:
    """Its quantity, in the unit that the file's price is for."""
    length, section = units.factor("length"), units.factor("section")
    if line.unit == "kg":
        return line.quantity / units.factor("mass"), units.mass
    if line.item == "drilling":
        return line.quantity / section, units.section
    if line.item == "plate_cutting":
        return line.quantity / length / section, f"{units.length}·{units.section}"
    if line.unit == "piece":
        return line.quantity, Message("piece")
    if line.unit == "mm":
        return line.quantity / length, units.length
    return line.quantity / length**2, f"{units.length}²"


def totals(subject: Subject, on_page: bool = False) -> Iterator[tuple[Text, Text, Text]]:
    """For the summary: each total, with today's beside it; and the bound of the one that is minimised."""
    result, digits = subject.result, spaced if on_page else figure
    for key in _shown(subject):
        found, unit = result[key], measure(subject.problem, key).with_unit
        remarks: list[Text] = [_ILLUSTRATIVE if found["illustrative"] else ""]
        if "saving" in found:
            before, share = unit(digits(found["today"])), found["saving"] / (found["today"] or 1)
            if result["saving"]["of"] == "member_mass":
                before = Message("{mass} of members", mass=before)
            less = Message("{share:.1%} less than today's {total}", share=abs(share), total=before)
            more = Message("{share:.1%} more than today's {total}", share=-share, total=before)
            remarks.append(more if share < -1e-9 else less)
        remark: Text = separated(remarks, "; ")
        yield (
            _TITLES[key],
            unit(digits(found["total"])),
            ["(", remark, ")"] if remark and not on_page else remark,
        )
        if found.get("gap") is not None:
            bound, gap = unit(digits(found["lower_bound"])), f"{found['gap']:.2%}"
            if on_page:
                yield (
                    Message("Gap"),
                    gap,
                    Message("no design from these candidates is under {mass}", mass=bound),
                )
            else:
                yield Message("Lower bound"), f"{bound},", Message("gap {gap}", gap=gap)


def figures(subject: Subject) -> Iterator[tuple[Text, Text]]:
    """For the workbook's summary."""
    for key in subject.problem.tariffs:
        found, title, unit = subject.result[key], _TITLES[key], f" ({measure(subject.problem, key).unit})"
        yield [title, unit], found["total"]
        yield [title, ": ", Message("Lower bound"), unit], found.get("lower_bound")
        yield [title, ": ", Message("Gap"), " (%)"], None if found.get("gap") is None else 100 * found["gap"]
        of_members = subject.result.get("saving", {}).get("of") == "member_mass"
        today = Message("Today's members") if of_members else Message("Today")
        yield [title, ": ", today, unit], found.get("today")
        yield [title, ": ", Message("Saving"), unit], found.get("saving")


def by_item(subject: Subject, as_numbers: bool = False) -> Iterator[Block]:
    """One table, with a column for each of the two."""
    if not (keys := _shown(subject)):
        return
    items = [subject.result[key]["items"] for key in keys]
    rows = [
        (name, *(each.get(item) if as_numbers else figure(each.get(item)) for each in items))
        for item, name in ITEM_NAMES.items()
        if any(item in each for each in items)
    ]
    yield Listing(
        by_place(_ITEM, *((_TITLES[key], measure(subject.problem, key).unit) for key in keys)), rows
    )


def worked(subject: Subject) -> Iterator[Block]:
    """Each line as its quantity times its rate."""
    keys = _shown(subject)
    yield from [Paragraph(_NET, "note lead")] * bool(keys)
    for key in keys:
        shown, rows = measure(subject.problem, key), []
        for line in priced_lines(subject.found, subject.problem.tariffs[key]):
            (quantity, unit), amount = measured(line, subject.problem.units), line.amount / shown.factor
            rate = spaced(amount / quantity) if quantity else ""
            rows.append((ITEM_NAMES[line.item], line.what, quantity, unit, rate, spaced(amount)))
        titles = _ITEM, Message("Description"), (Message("Quantity"), ""), Message("Unit")
        fields = by_place(*titles, (Message("Rate"), shown.unit), (_TITLES[key], shown.unit))
        caution: Text = [" (", _ILLUSTRATIVE, ")"] if shown.illustrative else ""
        yield Paragraph([Marked("strong", _TITLES[key]), caution], "lead")
        yield from first_rows(Listing(fields, rows, total=(_TOTAL, spaced(subject.result[key]["total"]))))


def _shown(subject: Subject) -> list[str]:
    """The objective first. A design that is not to be built has no price."""
    keys = sorted(subject.problem.tariffs, key=lambda key: key != subject.problem.settings.objective)
    return [] if subject.nearest else keys
