"""One member end before its bolts are chosen, and the form in which its strengths are given."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.codes.endurance import Endurance
from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.connections.gusset.attachment import SLOTTED_PLATE, Attachment
from sizer.connections.gusset.records import Fastening
from sizer.connections.kind import Offset
from sizer.model import Limit, Material, Piece, Prices, Strength
from sizer.sections import Section

# `rupture` is the member's own tension, and `slip` the force under which the bolts may not slip.
# `across` and `along` are the parts of the force that a continuous chord hands to its gusset.
# The cycles are the ranges of force in fatigue: on the plates, on the welds, and in the member itself.
Action = Literal[
    "tension",
    "compression",
    "either",
    "slip",
    "rupture",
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
    endurance: Endurance | None = None  # where fatigue is checked
    pretensioned: bool = False  # its bolts can be, and its group's category of fatigue says that they are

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

    def plate_price(self, mass: Numbers, count: Numbers = 0.0) -> Numbers:
        return self.prices.of(Piece("plate", "", count, mass, material=self.plate_steel.name))

    def ply_steel(self) -> Material:
        return self.plate_steel if self.has_slotted_plate else self.steel


def at_least(name: str, clause: str, needed: Numbers, there: Numbers, meaning: str, **values: str) -> Limit:
    """A detailing rule on a length. `name` and `meaning`, which says what is there, are templates."""
    return Limit(needed, Strength(said(name), clause, there, "section", said(meaning, **values)))
