"""What a design code must answer about bolts, plates and welds. Any `Numbers` may be an array."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from sizer.arrays import Numbers
from sizer.model import Limit, Material, Strength


@dataclass(frozen=True)
class Bolt:
    """`grade` is `A307`, `A325` or `A490`, or a name that the rules know as one of them."""

    diameter: float
    grade: str = "A325"
    threads_in_plane: bool = True
    hole: Literal["standard", "oversize", "long-slot"] = "standard"


class Spacing(NamedTuple):
    """Limits on a layout, centre to centre and centre to edge."""

    least_pitch: float
    most_pitch: Numbers
    least_edge: float
    most_edge: Numbers
    clause: str


class JointRules(Protocol):
    """Strengths have φ or Ω applied. A bolt's strengths are for one bolt."""

    slip_at_service: bool  # slip is checked under the `slip` combinations, not the strength ones
    least_bolt: float
    least_gusset: float

    @property
    def recalled_details(self) -> tuple[str, ...]:
        """The rules on layout and least strength that were never compared with the standard's text."""

    def hole(self, bolt: Bolt) -> float:
        """The nominal hole."""

    def net_hole(self, bolt: Bolt) -> float:
        """The width that one hole takes from a net section."""

    def spacing(self, bolt: Bolt, thinnest: Numbers) -> Spacing: ...

    def bolt_shear(
        self, bolt: Bolt, planes: int, joint_length: Numbers = 0.0, filler: Numbers = 0.0
    ) -> Strength:
        """With the reductions for a long joint and for a filler of this thickness."""

    def bolt_tension(self, bolt: Bolt, shear: Numbers = 0.0) -> Strength:
        """Beside this shear force on each of the bolt's shear planes."""

    def bearing(self, bolt: Bolt, thickness: Numbers, steel: Material, clear: Numbers) -> Strength:
        """The lesser of bearing and tear-out in one ply, `clear` being from hole edge to the next edge."""

    def slip(
        self, bolt: Bolt, planes: int, surface: str = "A", fillers: int = 0, tension: Numbers = 0.0
    ) -> Strength:
        """With this many fillers, and beside this tension on the bolt."""

    def shear_lag(self, eccentricity: Numbers, length: Numbers, tabulated: Numbers = 0.0) -> Numbers:
        """U from x̄ and l. `tabulated` is the larger floor that AISC Table D3.1 gives this connection."""

    def member_rupture(self, steel: Material, net_area: Numbers, lag: Numbers) -> Strength:
        """`tension-rupture`."""

    def hole_limit(self, gross_area: Numbers, net_area: Numbers) -> Limit | None:
        """A cap on the share of a member that holes may take, where the code has one."""

    def plate_yield(self, steel: Material, gross_area: Numbers) -> Strength: ...

    def plate_rupture(self, steel: Material, gross_area: Numbers, net_area: Numbers) -> Strength: ...

    def plate_shear_yield(self, steel: Material, gross_area: Numbers, gusset: bool = False) -> Strength: ...

    def plate_shear_rupture(self, steel: Material, net_area: Numbers) -> Strength: ...

    def plate_bending(self, steel: Material, plastic_modulus: Numbers) -> Strength: ...

    def plate_buckling(
        self, steel: Material, width: Numbers, thickness: Numbers, length: Numbers, sways: bool
    ) -> Strength:
        """A gusset's Whitmore strip, or a splice plate, with the code's own K."""

    def free_edge(self, steel: Material, length: Numbers, thickness: Numbers) -> Limit | None:
        """A cap on a gusset's unstiffened edge, where the code has one."""

    def block_shear(
        self,
        steel: Material,
        shear_gross: Numbers,
        shear_net: Numbers,
        tension_gross: Numbers,
        tension_net: Numbers,
        ubs: float = 1.0,
    ) -> Strength: ...

    def fillet_weld(
        self, size: Numbers, length: Numbers, electrode: float, end_loaded: bool = True
    ) -> Strength:
        """One weld of this leg size; `electrode` is FEXX."""

    def fillet_sizes(self, thinner: Numbers, edge: Numbers) -> tuple[Numbers, Numbers]:
        """The least leg for the thinner part, and the largest along an edge this thick."""

    def concrete_bearing(self, fc: float, confinement: Numbers) -> Strength:
        """A stress; `confinement` is √(A2/A1)."""

    def design_force(self, force: Numbers, member_strength: Numbers, secondary: bool) -> Numbers:
        """The force that a member's joint must carry, with any minimum joint strength."""
