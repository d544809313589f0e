"""What a report is made of: all that a renderer sees. Nothing here knows a result, or how a report looks."""

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from sizer.messages import Message
from sizer.model import Check
from sizer.model.check import finite
from sizer.report.amounts import Amounts
from sizer.report.calculation.text import Ratio, Text, separated
from sizer.report.drawing.canvas import Drawing

Block: TypeAlias = "Paragraph | Notes | Conclusion | Listing | Workings | Figure | Inset"


class Paragraph(NamedTuple):
    text: Text
    style: str = ""


class Notes(NamedTuple):
    title: str
    sentences: Sequence[str]


class Conclusion(NamedTuple):
    word: str
    meaning: str
    good: bool
    reasons: Sequence[str]
    caution: str


class Field(NamedTuple):
    """A column, and how a record gives its cell. One of numbers has a `unit`, if only an empty one."""

    title: str
    cell: Callable[[Any], Text]
    unit: str | None = None

    @property
    def heading(self) -> Text:
        return [self.title, f" ({self.unit})"] if self.unit else self.title


class Listing(NamedTuple):
    """A table, with a row for each record. On a screen a row may be linked to, and open to show more."""

    fields: Sequence[Field]
    records: Sequence[Any]
    style: str = ""
    anchor: Callable[[Any], str] | None = None
    opens: Callable[[Any], Sequence[Block]] | None = None
    total: tuple[Text, ...] = ()  # a label, and the sum of the last column

    def rows(self) -> Iterator[list[Text]]:
        return ([field.cell(record) for field in self.fields] for record in self.records)


class Workings(NamedTuple):
    """Checks written out, in sets that may have a heading. The check whose ratio is `largest` governs."""

    sets: Sequence[tuple[Text, Sequence[Check]]]
    amounts: Amounts
    capacity: str  # what the method of design calls it
    largest: float | None = None


class Figure(NamedTuple):
    drawing: Drawing
    title: str = ""
    caption: str = ""


class Inset(NamedTuple):
    """Blocks that belong together. With a `label`, a screen folds them away behind it."""

    style: str
    blocks: Sequence[Block]
    anchor: str = ""
    label: Text = ""


class Chapter(NamedTuple):
    """Without a title it is front matter. `heading` stands over it, where that says more than its title."""

    title: str
    blocks: Sequence[Block]
    anchor: str = ""
    heading: str = ""


class Calculation(NamedTuple):
    title: str
    file: str  # the problem's
    code: str  # of design
    program: str
    chapters: Sequence[Chapter]


def by_place(*titles: str | tuple[str, str]) -> list[Field]:
    """The columns of records that are rows already. One of numbers is given as its title and unit."""
    pairs = [(each, None) if isinstance(each, str) else each for each in titles]
    return [Field(title, itemgetter(place), unit) for place, (title, unit) in enumerate(pairs)]


def check_fields(amounts: Amounts) -> list[Field]:
    """For records that end in a check. Checks differ in kind, so the unit has a column."""

    def terms(check: Check) -> Iterator[Text]:
        return ([symbol, f" = {amounts(float(value), quantity)}"] for symbol, value, quantity in check.terms)

    return [
        Field(Message("Check"), lambda row: row[-1].name),
        Field(Message("Clause"), lambda row: row[-1].clause),
        Field(Message("Combination"), lambda row: row[-1].combination),
        Field(Message("Demand"), lambda row: amounts.value(row[-1].demand, row[-1].quantity), ""),
        Field(Message("Capacity"), lambda row: amounts.value(row[-1].capacity, row[-1].quantity), ""),
        Field(Message("Unit"), lambda row: amounts.unit[row[-1].quantity]),
        Field(Message("Ratio"), lambda row: Ratio(finite(row[-1].ratio)), ""),
        Field(Message("Verdict"), lambda row: Ratio(row[-1].ratio).verdict),
        Field(Message("Position"), lambda row: row[-1].position),
        Field(Message("Formula"), lambda row: row[-1].formula),
        Field(Message("Terms"), lambda row: separated(terms(row[-1]), "; ")),
    ]
