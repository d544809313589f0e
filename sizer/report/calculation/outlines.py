"""Which chapters each report has, and in which form. A further report is a further outline."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from sizer.evaluate import Result
from sizer.evaluate.result.result import Worded
from sizer.messages import Message
from sizer.report.calculation import analysis, costs, design, inputs, joints, members, summary
from sizer.report.calculation.blocks import Block, Calculation, Chapter
from sizer.report.calculation.subject import PROGRAM, Subject

Outline = Sequence[Callable[[Subject], Chapter]]


def calculation(result: Result, outline: Outline) -> Calculation:
    """A chapter that has nothing to say is left out."""
    subject, source = Subject(Worded(result)), result.problem.source
    chapters = [made for each in outline if (made := each(subject)).blocks]
    file = Path(source.name).name if source else ""
    return Calculation(result["title"], file, subject.result["code"], PROGRAM, chapters)


def chapter(
    title: str, blocks: Callable[..., Iterable[Block]], *options: object, anchor: str = ""
) -> Callable[[Subject], Chapter]:
    """An outline's entry: `blocks` is given the subject, then the options."""
    return lambda subject: Chapter(title, list(blocks(subject, *options)), anchor)


def _design(subject: Subject) -> Chapter:
    blocks = list(design.overview(subject, "link any_today section mass ratio check member"))
    return Chapter(Message("Design"), blocks, "design", Message("Nearest design") if subject.nearest else "")


_MOST = 120  # groups, and joints, on a screen
TERMINAL: Outline = (
    chapter("", analysis.load_totals),
    chapter("", design.groups, "name any_today with_fittings mass ratio check_in_member", _MOST),
    chapter("", joints.joints, "name_once member parts bolts mass ratio check", _MOST),
    chapter("", design.limits),
    chapter("", costs.by_item),
    chapter("", summary.closing),
)
PAGE: Outline = (
    chapter("", summary.opening, anchor="summary"),
    _design,
    chapter(Message("Structure and loads"), analysis.structure_and_loads, anchor="model"),
    chapter(Message("Analysis"), analysis.response, anchor="analysis"),
    chapter(Message("Limits on the whole"), design.limits_worked, anchor="limits"),
    chapter(Message("Members"), members.members_worked, anchor="members"),
    chapter(Message("Joints"), joints.joints_worked, anchor="joints"),
    chapter(Message("Bill of materials"), design.bill_with_total, anchor="bill"),
    chapter(Message("Cost and carbon"), costs.worked, anchor="cost"),
    chapter(Message("Inputs"), inputs.inputs, anchor="inputs"),
)
# Programs read these sheets. Each is there for every result, if only with its header, and none is abridged.
_GROUPS = "name section today material area end_plate mass ratio verdict governing_member check"
_JOINTS = "name end description count bolts plate mass_of_one ratio verdict"
WORKBOOK: Outline = (
    chapter(Message("Summary"), summary.itemised),
    chapter(Message("Groups"), design.groups, f"{_GROUPS} lighter its_check its_ratio"),
    chapter(Message("Checks"), design.every_check),
    chapter(
        Message("Joints"), joints.joints, f"{_JOINTS} end_bolts diameter pitch gauge end_distance weld length"
    ),
    chapter(Message("Forces"), members.forces),
    chapter(Message("Reactions"), analysis.reactions),
    chapter(Message("Bill of materials"), design.bill),
    chapter(Message("Cost and carbon"), costs.by_item, True),  # only where the result has them
)
