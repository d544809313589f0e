"""The workshop's sheets, each with what is amiss with the design."""

from collections.abc import Callable, Iterable, Iterator

from sizer.errors import some
from sizer.evaluate import Result
from sizer.evaluate.result.result import PASSING
from sizer.messages import Message
from sizer.report.calculation.blocks import Block, Calculation, Paragraph
from sizer.report.calculation.outlines import calculation, chapter
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked
from sizer.report.workshop.buying import bars_to_buy, bolt_list
from sizer.report.workshop.cut_list import cut_list
from sizer.report.workshop.quantities import bill_of_quantities
from sizer.workshop.fasteners import lots
from sizer.workshop.profiles import marked_profiles

_DO_NOT_BUILD = Message("THIS DESIGN DOES NOT PASS. Do not order or cut from this sheet.")


def workshop_sheets(result: Result) -> Calculation:
    profiles, cut_away = marked_profiles(result.assessment)
    parts = lots(result.assessment)
    sheets = (
        chapter(Message("Cut list"), _flagged, cut_list, profiles, parts, cut_away),
        chapter(Message("Bars to buy"), _flagged, bars_to_buy, profiles),
        chapter(Message("Bolts"), _flagged, bolt_list, [lot for lot in parts if lot.is_bolt]),
        chapter(Message("RAB"), _flagged, bill_of_quantities),
    )
    return calculation(result, sheets)


def _flagged(subject: Subject, blocks: Callable[..., Iterable[Block]], *options: object) -> Iterator[Block]:
    """A sheet may go to the shop alone, so each says what is amiss with the design."""
    if subject.result.status not in PASSING:
        yield Paragraph(_DO_NOT_BUILD, "caution")
    yield from blocks(subject, *options)
    yield from (Paragraph(Marked("caution", each)) for each in left_out(subject.result))


def left_out(result: Result) -> Iterator[Message]:
    """What the structure will need, and the design does not hold."""
    found = result.assessment
    if found.undesigned_groups:
        yield Message(
            "Left out: the groups {names}, which have no section.", names=some(found.undesigned_groups)
        )
    if found.joints.undesigned:
        yield Message(
            "Left out: the plates, bolts and holes of the joints {names}, which are not designed.",
            names=some(found.joints.undesigned),
        )
    elif found.structure.members and not result.problem.node_joints:
        yield Message(
            "Left out: the plates, bolts and holes that join the members, as the file designs none."
        )
    if found.at_nodes and result.problem.dimension == 3:
        yield Message("Left out: the gussets, as joints in space are designed end by end.")
