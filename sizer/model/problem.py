"""Everything that a problem file says, resolved and in N, mm, MPa and kg."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from sizer.model.design import Choice, Design
from sizer.model.joints import Joint
from sizer.model.loading import Combination, DeflectionLimit, LoadCase, Vector
from sizer.model.members import Group, Member, Slenderness
from sizer.model.prices import ByMass, Prices
from sizer.model.shop import Shop
from sizer.model.tariffs import Tariff
from sizer.units import Units

Dimension = Literal["depth", "width", "gap", "h", "b", "tw", "tf"]


@dataclass(frozen=True)
class Support:
    """By direction: `x`, `y`, `z`, `rx`, `ry`, `rz`. A plane model has `x`, `y` and `rz`."""

    held: frozenset[str] = frozenset()
    springs: Mapping[str, float] = field(default_factory=dict)  # N/mm or N·mm/rad


@dataclass(frozen=True)
class Settings:
    """The `[design]` table."""

    code: Any = "aisc360-16"  # a name, or the user's own `DesignCode`
    method: Literal["lrfd", "asd"] = "lrfd"
    slenderness: Slenderness = True
    least_thickness: float = 0.0
    own_weight_bending: bool | None = None  # of bars; None: where it takes over 5% of the bending strength
    stability: Literal["first-order", "effective-length", "direct"] = "first-order"
    k_from_buckling: bool = False  # with `effective-length`
    lift: bool = False  # analyse a plane model in space, held sideways only at its braced nodes
    failure_load: bool = False  # also find the load factor at which the design first fails
    fatigue_cycles: float | None = None  # None: infinite life
    objective: Literal["mass", "cost", "carbon"] = "mass"
    max_ratio: float = 1.0  # that `size` keeps every strength ratio to

    @property
    def by_stress(self) -> bool:
        return self.code == "allowable-stress"


@dataclass(frozen=True)
class Variety:
    """At most this many different sections among these groups."""

    groups: tuple[str, ...]
    most: int


@dataclass(frozen=True)
class SizeLimit:
    """A range for one dimension of these groups' sections."""

    groups: tuple[str, ...]
    dimension: Dimension
    least: float = 0.0
    most: float = float("inf")


@dataclass(frozen=True)
class Fit:
    """least <= `outer`'s dimension - `inner`'s dimension <= most, as for a diagonal between a chord's webs."""

    inner: str
    inner_dimension: Dimension
    outer: str
    outer_dimension: Dimension
    least: float = 0.0
    most: float = float("inf")


@dataclass(frozen=True)
class Problem:
    """Plane parts stand side by side in one model, their nodes, members and groups named `PART/NAME`."""

    title: str = ""
    units: Units = field(default_factory=Units)
    settings: Settings = field(default_factory=Settings)
    nodes: Mapping[str, Vector] = field(default_factory=dict)  # plane: y up. Space: z up
    supports: Mapping[str, Support] = field(default_factory=dict)
    braced: frozenset[str] | None = None  # nodes of a plane model held out of its plane; None: not said
    groups: Mapping[str, Group] = field(default_factory=dict)
    members: Mapping[str, Member] = field(default_factory=dict)
    loads: Mapping[str, LoadCase] = field(default_factory=dict)
    combinations: tuple[Combination, ...] = ()
    deflection_limits: tuple[DeflectionLimit, ...] = ()
    fabrication: tuple[Variety | SizeLimit | Fit, ...] = ()
    joints: Mapping[str, Joint] = field(default_factory=dict)  # one at a node has its name
    shop: Shop = field(default_factory=Shop)  # for joints at nodes
    prices: Prices = field(default_factory=ByMass)  # what `size` minimises
    tariffs: Mapping[str, Tariff] = field(default_factory=dict)  # the `cost` and `carbon` that a result shows
    given: Design = field(default_factory=Design)  # today's joints
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    source: Any = field(default=None, compare=False, repr=False)  # what `inputs` read, to save or vary it

    @property
    def dimension(self) -> int:
        """2 in a plane, 3 in space, 0 with given forces."""
        return len(next(iter(self.nodes.values()), ()))

    @cached_property
    def node_joints(self) -> Mapping[str, Joint]:
        return {name: joint for name, joint in self.joints.items() if joint.at_node}

    @property
    def design(self) -> Design:
        """Today's design, as far as there is one."""
        choices = {
            name: Choice(
                group.section, group.stitches, group.end_plates.thickness if group.end_plates else None
            )
            for name, group in self.groups.items()
            if group.section is not None
        }
        return Design(choices, self.given.joints)
