"""What chapters are made from, and the blocks that several of them share."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sizer
from sizer.evaluate import Result
from sizer.messages import Message
from sizer.model import Check
from sizer.report.amounts import Amounts, number
from sizer.report.calculation.blocks import Block, Listing, Paragraph, Workings
from sizer.report.calculation.contents import Contents, worst_first
from sizer.report.calculation.text import Marked, Text

if TYPE_CHECKING:
    from sizer.report.calculation.figures import Figures

PROGRAM = f"sizer {sizer.__version__}"
MOST_ROWS = 600  # of a table in print
RECALLED = Message("† marks a rule that is recalled, and was never compared with the standard's text.")


class Subject:
    """A result, with what is worked out once for all the chapters of a report."""

    def __init__(self, result: Result) -> None:
        self.result, self.problem, self.found = result, result.problem, result.assessment
        self.amounts, self.contents = Amounts(result.problem.units), Contents(result)
        self.unit = self.amounts.unit
        self.joints = self.found.connections
        self.nearest = result.design is None  # it is shown, though it fails
        self.drawn = bool(self.problem.nodes and self.problem.members)

    @cached_property
    def figures(self) -> "Figures":
        from sizer.report.calculation.figures import Figures

        return Figures(self.found, self.contents, self.amounts)

    def link(self, text: Text, member: str) -> Text:
        return Marked("", text, self.contents.members.links[member])

    def checks(self, member: str) -> Sequence[Check]:
        return self.found.checks(self.found.structure.member_index[member])

    def workings(self, *sets: tuple[Text, Sequence[Check]], shaded: bool = True) -> Block:
        if not (ratios := [check.ratio for _, checks in sets for check in checks]):
            return Paragraph(Message("No check applies, as nothing acts here."))
        capacity = Message("Allowable") if self.problem.settings.method == "asd" else Message("Capacity")
        return Workings(sets, self.amounts, capacity, max(ratios) if shaded else None)


def abridged(text: str) -> Paragraph:
    return Paragraph([Message("Abridged:"), " ", text], "abridged")


def first_rows(listing: Listing) -> Iterator[Block]:
    yield listing._replace(records=listing.records[:MOST_ROWS])
    if len(listing.records) > MOST_ROWS:
        count = number(len(listing.records))
        yield abridged(Message("the first {most} of {count} rows are shown.", most=MOST_ROWS, count=count))


def governing(checks: Sequence[Mapping[str, Any]]) -> Text:
    return Marked("check", max(checks, key=lambda check: check["ratio"])["name"] if checks else "")


def worst(rows: Mapping[str, Any], most: int | None, what: str) -> tuple[list[str], list[Block]]:
    """The names of all rows; or of those with the largest ratios, with a line that says so."""
    if most is None or len(rows) <= most:
        return list(rows), []
    note = Message(
        "The {most} {what} with the largest ratios, of {count:,}. --xlsx and --json hold all.",
        most=most,
        what=what,
        count=len(rows),
    )
    return worst_first(rows)[:most], [Paragraph(note, "lead")]
