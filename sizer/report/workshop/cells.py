"""The cells that the workshop's sheets share, in the file's units."""

from collections.abc import Iterable

from sizer.errors import some
from sizer.messages import Message, joined
from sizer.report.calculation.blocks import Field, Listing
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked, Text, separated
from sizer.workshop.fasteners import Lot

_MOST_NAMES = 200  # in one cell
SheetRow = dict[str, Text]


def table_of(rows: Iterable[SheetRow], **columns: str | tuple[str, str]) -> Listing:
    """A column of numbers is given as its title and unit."""

    def column(key: str, title: str, unit: str | None = None) -> Field:
        return Field(title, lambda row: row.get(key), unit)

    fields = [column(key, *([each] if isinstance(each, str) else each)) for key, each in columns.items()]
    return Listing(fields, list(rows))


def size_of(subject: Subject, size: float) -> float:
    return round(subject.amounts.value(size, "section"), 6)


def sizes_of(subject: Subject, sizes: Iterable[float]) -> str:
    return ", ".join(f"{round(size_of(subject, each), 4):.10g}" for each in sizes)


def mass_of(subject: Subject, mass: float) -> Text:
    return Marked("amount", subject.amounts.value(mass, "mass"))


def in_lines(lines: Iterable[Text]) -> Text:
    return Marked("long", separated(lines, "\n"))


def names_of(names: Iterable[str]) -> Text:
    return Marked("long", some(names, _MOST_NAMES))


def lot_name(subject: Subject, lot: Lot) -> str:
    piece = lot.piece
    if not (piece.size and lot.is_bolt):
        return piece.description
    size = sizes_of(subject, [float(piece.size)])
    size = f"M{piece.size:g}" if piece.size == round(float(piece.size)) else f"Ø{size}"
    return joined([Message("bolt") if piece.kind == "bolt" else Message("anchor"), size], " ")
