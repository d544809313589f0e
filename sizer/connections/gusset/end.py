"""One member end before its bolts are chosen, and the form in which its strengths are given."""

from dataclasses import dataclass
from functools import cached_property
from math import sin
from typing import Literal, NamedTuple

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.codes.endurance import Endurance
from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.connections.gusset.attachment import SLOTTED_PLATE, Attachment
from sizer.connections.gusset.covers import Cover, matching
from sizer.connections.gusset.elements import Element
from sizer.connections.gusset.records import Fastening
from sizer.connections.kind import Offset
from sizer.model import Limit, Material, Prices, Shop, Strength
from sizer.sections import Section

# `rupture` is the member's own tension, `crushing` its own compression, and `slip` the force under which the bolts
# may not slip.
# `across` and `along` are the parts of the force that a continuous chord hands to its gusset.
# The cycles are the ranges of force in fatigue: on the plates, on the welds, and in the member itself.
Action = Literal[
    "tension",
    "compression",
    "either",
    "slip",
    "rupture",
    "crushing",
    "across",
    "along",
    "cycle",
    "weld_cycle",
    "member_cycle",
]
# Splice plates divide the force, so that the gusset's side and theirs each have their own.
Side = Literal["member", "gusset", "splice"]


class Resistance(NamedTuple):
    """A strength of the whole end, to be set against the member's force of this kind."""

    action: Action
    strength: Strength
    side: Side = "member"


@dataclass(frozen=True)
class End:
    """All that the strengths at a member end depend on, but for its layout and the plates' thickness."""

    section: Section
    steel: Material
    plate_steel: Material
    fastening: Fastening
    attachment: Attachment
    clearance: float
    chord: bool
    through: bool  # a continuous chord, which hands the gusset only the change in its force
    spliced: bool
    splice_plates: bool
    open: tuple[bool, bool]  # on the toe's side and on the back's: the gusset ends with this member
    in_space: bool
    rules: JointRules
    prices: Prices
    shop: Shop
    stock: tuple[float, ...]  # the thicknesses of its joint's plates
    endurance: Endurance | None = None  # where fatigue is checked
    pretensioned: bool = False  # its bolts can be, and its group's category of fatigue says that they are
    mouth: bool = False  # a hand can enter its end
    slope: float = 0.0  # of a rafter that is cut along its tie: the angle between them
    others: tuple[Element, ...] = ()  # at a splice: the elements that take cover plates
    kink: float = 0.0  # of that splice
    opens: bool = False  # it is a pair whose gap is only assumed, and so follows its gussets

    def __hash__(self) -> int:
        """Quick, as ends are looked up often. Equality tells the rest."""
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.section.name, self.chord, self.through, self.spliced, self.open))

    @property
    def bolted(self) -> bool:
        return not (self.fastening.welded or self.attachment.slotted)

    @property
    def has_slotted_plate(self) -> bool:
        return self.attachment.ply == SLOTTED_PLATE

    @property
    def welded(self) -> bool:
        return self.has_slotted_plate or not self.bolted

    @property
    def must_fit(self) -> bool:
        return self.shop.fit_gap and not self.opens

    @property
    def has_covers(self) -> bool:
        return bool(self.others)

    @cached_property
    def cover_share(self) -> float:
        return sum(each.area for each in self.others) / self.section.area

    @property
    def tight(self) -> bool:
        """Its bolts are pretensioned, whatever the forces."""
        return self.pretensioned or self.fastening.slip_critical == "always"

    @property
    def socket(self) -> bool:
        """Its bolts may be pretensioned, and so are given room for a socket."""
        return self.shop.wrench_room and (self.pretensioned or self.fastening.slip_critical != "never")

    def covers(self, diameter: float) -> tuple[Cover, ...]:
        """By element, each on the plate that matches it."""
        if diameter not in self._covers:
            self._covers[diameter] = tuple(self._cover(each, diameter) for each in self.others)
        return self._covers[diameter]

    def _cover(self, element: Element, diameter: float) -> Cover:
        bare = Cover(
            element,
            element.area / self.section.area,
            self.steel,
            self.plate_steel,
            self.fastening,
            self.rules,
            diameter,
            thickness=0.0,
            back=self.clearance / 2,
            socket=self.socket,
            stagger=self.section.family in ("L", "2L"),
            kink=sin(self.kink / 2),
            endurance=self.endurance,
            pretensioned=self.pretensioned,
        )
        return matching(bare, self.cover_stock(element))

    def cover_stock(self, element: Element) -> tuple[float, ...]:
        """A plate between the parts of a pair fills their gap."""
        return (self.section.gap,) if element.plies == 2 else self.stock

    @cached_property
    def spliced_as(self) -> tuple[tuple[str, int, int], ...]:
        """Two ends can share their covers if this is the same."""
        return tuple((each.ply, each.count, len(each.bays)) for each in self.others)

    @cached_property
    def _covers(self) -> dict[float, tuple[Cover, ...]]:
        return {}

    @property
    def planes(self) -> int:
        """Of each bolt."""
        return self.attachment.plies_on_gusset + self.splice_plates

    @property
    def gusset_side(self) -> Side:
        return "gusset" if self.splice_plates else "member"

    @property
    def shares(self) -> int:
        """How many plates share the force: the gussets, and any splice plates."""
        return self.attachment.faces * (1 + self.splice_plates)

    @property
    def fillets(self) -> int:
        return 4 if self.attachment.is_tube else 2 * self.attachment.plies

    def bolt(self, diameter: float) -> Bolt:
        return Bolt(diameter, self.fastening.grade, self.fastening.threads_in_plane, self.fastening.hole)

    def spacing(self, diameter: float) -> Spacing:
        """For the least distances, which no thickness changes."""
        if diameter not in self._spacings:
            self._spacings[diameter] = self.rules.spacing(self.bolt(diameter), 1.0)
        return self._spacings[diameter]

    @cached_property
    def _spacings(self) -> dict[float, Spacing]:
        return {}

    def ply(self, thickness: Numbers) -> Numbers:
        """The thickness of what is bolted to a gusset this thick."""
        return thickness if self.has_slotted_plate else self.attachment.thickness

    @cached_property
    def offset(self) -> Offset:
        """From a lapped member's axis to the middle of its gusset. A slotted plate is as thick as that."""
        if (lap := self.attachment.lap) is None:
            return Offset()
        return Offset(lap.axis, lap.sign, lap.face, 1.0 if self.has_slotted_plate else 0.5)

    def ply_steel(self) -> Material:
        return self.plate_steel if self.has_slotted_plate else self.steel


def at_least(name: str, clause: str, needed: Numbers, there: Numbers, meaning: str, **values: str) -> Limit:
    """A detailing rule on a length. `name` and `meaning`, which says what is there, are templates."""
    return Limit(needed, Strength(said(name), clause, there, "section", said(meaning, **values)))
