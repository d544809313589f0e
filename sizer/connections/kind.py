"""What the judge and the search ask of any kind of joint, and all that they tell it.

Members and groups are numbered as in `Setting`. A price is that of one joint, by the problem's prices.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes import DesignCode, JointRules
from sizer.codes.protocol import Axis
from sizer.connections.forces import FatigueDetail, MemberForces, SumName
from sizer.connections.report import JointFindings
from sizer.model import Choice, Problem
from sizer.model.joints import JointDesign
from sizer.sections import Section

Stop = Callable[[], bool]  # true once the budget is over
Own = TypeVar("Own")


class Misfit(Exception):
    """No layout could join these sections. The one argument is a message that says why."""


class Setting(NamedTuple):
    """What no design changes."""

    problem: Problem
    code: DesignCode
    rules: JointRules
    row: Mapping[str, int]  # each member's number
    group: Mapping[str, int]  # by member, the number of its group
    buckling: Array  # [member, (x, y)]: the lengths over which it is checked
    implied: Collection[str]  # nodes whose brace is only assumed


class Site(NamedTuple):
    """The sections and forces of one design."""

    groups: Mapping[str, Choice]
    strengths: Array  # [member, (tension, compression)], on the gross section
    forces: MemberForces
    # By joint: the most that its ends may share, and the member that could bear no more. See `Hold`.
    limits: Mapping[str, tuple[float, str]] = MappingProxyType({})
    exceeds: Mapping[str, float] = MappingProxyType({})  # by joint: what they share must be larger than this
    details: bool = True  # else a check may leave out what only a report shows
    bolt: float = 0.0  # the job's one diameter, for a joint that is chosen or estimated. 0: any


class Offers(NamedTuple):
    """The sections that a search may choose."""

    choices: Sequence[tuple[Choice, ...]]  # by group
    strengths: Array  # [member, choice, (tension, compression)]
    wanted: Mask  # [group, choice]
    limits: Mapping[tuple[str, int, int], float] = MappingProxyType({})  # by joint, group and choice


@dataclass(frozen=True)
class Built(Generic[Own]):
    """One joint with a layout. `own` is whatever its kind wants to have back."""

    layout: JointDesign
    mass: float
    price: float
    own: Own
    shared: float = 0.0  # see `Hold`
    failure: str = ""  # from `cheapest`: what stops it, where it is only the nearest
    proven: bool = False  # from `cheapest`: every layout on offer was tried
    # Of a joint between nodes: the kg that each of its members, in one part, hands to its first and its second node.
    carried: Mapping[str, tuple[float, float]] = field(default_factory=dict)


class Offset(NamedTuple):
    """Of a member's force from its axis: `fixed`, and `share` of the size that the joint's ends share."""

    axis: Axis = "x"
    sign: int = 1  # of the moment in a strut
    fixed: float = 0.0
    share: float = 0.0

    def at(self, shared: Numbers) -> Numbers:
        return self.fixed + self.share * shared


class Hold(NamedTuple):
    """What a joint asks of a member whose end it holds, whatever its layout."""

    joint: str
    stock: tuple[float, ...]  # the sizes that its ends may share, such as a plate's thickness; rising
    fatigue: FatigueDetail | None  # the best that any layout has
    offset: Offset | None
    where: str  # the offset's place, in a report
    through: SumName | None  # the member runs on, and hands the joint only this sum
    runs_on: bool  # at its other end


class Range(NamedTuple):
    """By choice of one group: the least and the most of a size that all groups in a set must have in common."""

    group: int
    least: Array
    most: Array


class EndRestraint(NamedTuple):
    """How a joint at a node holds a member's end against turning."""

    member: str
    node: str
    spring: float  # out of the truss's plane, in N·mm per radian
    rigid: bool  # in the plane


@dataclass
class Floor:
    """No joint that passes costs less than the sum of one figure from each table, all in the same column."""

    groups: list[int]  # by end
    tables: list[Array]  # by end: [choice, size that the ends share]; infinite where nothing passes

    def refine(self, wanted: Mask, stop: Stop) -> None:
        """Raise the figures of these choices [group, choice], which takes longer.

        It may also move price from one table to another, so earlier figures do not add to later ones.
        """

    @property
    def least(self) -> float:
        """Whatever the choices."""
        return float(np.sum([table.min(axis=0) for table in self.tables], axis=0).min())

    def shares(self, beside: Sequence[Numbers] | None = None) -> list[Array]:
        """By end, [choice]: figures that need no common column, and whose sum is a floor too.

        What a column costs beyond the best one is spread evenly over the ends, which leaves its sum as it is. The
        shares are tightest at the choices that are cheapest with what they cost `beside` this joint, by end.
        """
        others = zip(self.tables, beside or [0.0] * len(self.tables), strict=True)
        lowest = np.array([(table.T + own).min(axis=1) for table, own in others])
        if not (usable := np.isfinite(total := lowest.sum(axis=0))).any():
            return [np.full(len(table), np.inf) for table in self.tables]
        moved = lowest[:, [total.argmin()]] + (total[usable] - total.min()) / len(lowest) - lowest[:, usable]
        return [(table[:, usable] + each).min(axis=1) for table, each in zip(self.tables, moved, strict=True)]

    def terms(self) -> dict[str, list[Array]]:
        """`tables`, and any further sets of them that add to it, each with a column of its own choosing."""
        return {"": self.tables}


class JointKind(Protocol[Own]):
    """All the joints of one kind in a problem. It is made from them, by name, and a `Setting`.

    A class that inherits from this need only give `count`, `build`, `check` and `cheapest`.
    """

    count: Mapping[str, float]  # the joints that need a layout, and how often each stands
    sums: Mapping[SumName, Mapping[str, float]] = MappingProxyType({})  # factors on axial forces, by member
    ends: int = 0  # how many member ends `estimate` lays out, by which the search counts its effort
    bolts: tuple[float, ...] = ()  # the diameters, rising, of which `Site.bolt` is to be one
    checks_net_sections: bool = False  # so that none is assumed for the members
    asks_of_members: bool = False  # whether `holds` gives any

    def build(self, name: str, groups: Mapping[str, Choice], layout: JointDesign) -> Built[Own]:
        """Before the analysis. Raises `InputError` where the layout does not suit the joint."""

    def check(self, site: Site, built: Mapping[str, Built[Own]]) -> JointFindings:
        """Of those joints that have a layout."""

    def cheapest(self, name: str, site: Site, stop: Stop, keep: Built[Own] | None = None) -> Built[Own]:
        """Or the nearest; or it raises `Misfit`. It may hand back `keep`, if that still passes.

        Unless the joint stands at a node, proofs rely on this to try every layout until it is stopped.
        """

    def together(self, site: Site, built: Mapping[str, Built[Own]]) -> Mapping[str, Built[Own]]:
        """Those of its joints that must change, or that fail, for the sake of the others."""
        return {}

    def too_narrow(
        self, choices: Sequence[tuple[Choice, ...]], bolt: float
    ) -> Iterable[tuple[int, list[int]]]:
        """Groups, and their choices that have no room for this bolt, or for any if that is 0. It only saves time."""
        return ()

    def ranges(self, choices: Sequence[tuple[Choice, ...]]) -> Iterable[Sequence[Range]]:
        """Sets of groups whose sections must suit each other, or no layout joins them."""
        return ()

    def estimate(
        self, name: str, site: Site, present: Built[Own] | None, offers: Offers
    ) -> Iterable[tuple[int, int, float]]:
        """Group, wanted choice, and the joint's price with that one change. Infinite where nothing fits."""
        return ()

    def floor(self, name: str, least: MemberForces, offers: Offers, near: Built[Own] | None) -> Floor | None:
        """For any design of the wanted choices, which carries at least these forces. None is a floor of 0."""
        return None

    def holds(self, member: str, section: Section) -> Iterable[Hold]:
        return ()

    def restraints(self, built: Built[Own]) -> Iterable[EndRestraint]:
        return ()
