"""What the check of any joint hands to the result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from sizer.codes.citation import said
from sizer.model import Check, Piece
from sizer.model.prices import Point


@dataclass(frozen=True)
class Shape:
    """A polygon, a line (`axis`, `weld`), or a bolt's centre and diameter. In mm, y up."""

    kind: Literal["plate", "member", "concrete", "bolt", "weld", "axis"]
    points: tuple[Point, ...]
    diameter: float = 0.0
    label: str = ""


@dataclass(frozen=True)
class View:
    """One drawing of a joint, back to front."""

    title: str
    shapes: tuple[Shape, ...]


class MemberHole(NamedTuple):
    """In each ply of this name."""

    ply: str
    along: float  # the member, from the work point
    across: float  # from a leg's heel or a stem's back, and in any other ply from its middle
    diameter: float


class EndCut(NamedTuple):
    """What the workshop does to a member at a joint."""

    setback: float  # from the work point to the member's tip. 0 where it runs through
    through: bool = False
    angle: float = 90.0  # of the cut to the member's axis, in degrees
    holes: tuple[MemberHole, ...] = ()
    hand: int = 0  # 1 or -1: a section with a back has it on the left or the right, looking from the joint
    work: tuple[str, ...] = ()  # slots, copes and hand holes
    reach: float = 0.0  # from the work point along the member, to where the joint's plates leave it


class Split(NamedTuple):
    """The middle of a splice between nodes. It is the work point of both tips, which are mirror images."""

    member: str
    at: float  # from the member's first node


@dataclass(frozen=True)
class EndReport:
    """One member end. In `figures` a float is a section dimension in mm, and a `Term` has its own quantity."""

    description: str
    figures: Mapping[str, Any]
    checks: tuple[Check, ...] = ()
    cut: EndCut | None = None


@dataclass(frozen=True)
class JointReport:
    """One joint, which stands `count` times in the structure. `checks` are those that no end holds."""

    description: str
    bolts: int
    plate_thickness: float | None
    items: tuple[Piece, ...]
    checks: tuple[Check, ...]
    ends: Mapping[str, EndReport] = field(default_factory=dict)
    figures: Mapping[str, Any] = field(default_factory=dict)  # as in `EndReport`
    views: tuple[View, ...] = ()
    count: float = 1.0
    split: Split | None = None  # where the joint divides a member, and so stands at no node

    @property
    def mass(self) -> float:
        return sum(float(item.mass) for item in self.items)

    @property
    def all_checks(self) -> tuple[Check, ...]:
        return self.checks + tuple(check for end in self.ends.values() for check in end.checks)

    @property
    def ratio(self) -> float:
        return max((check.ratio for check in self.all_checks), default=0.0)


@dataclass(frozen=True)
class JointFindings:
    """The check of all joints of one kind. The judge joins them, and adds `undesigned`."""

    reports: Mapping[str, JointReport] = field(default_factory=dict)
    member_checks: Mapping[str, tuple[Check, ...]] = field(default_factory=dict)  # that its ends bring about
    undesigned: tuple[str, ...] = ()  # joints that have no bolts and plates yet
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    left_out: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # what is not checked at each joint
    breaks_shop_rules: bool = False  # it may pass, but `size` would not offer it


def figures_of(record: object, part: str = "") -> dict[str, Any]:
    """The plain numbers of a layout or of one `part` of it. Each field's name is a template."""
    numbers = {said(key): value for key, value in vars(record).items() if isinstance(value, int | float)}
    return {said("{part}_{key}", part=part, key=key) if part else key: size for key, size in numbers.items()}
