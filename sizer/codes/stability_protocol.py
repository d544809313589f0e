"""What a design code must answer about the stability of a structure, and the analysis that shows it."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from sizer.arrays import Array
from sizer.codes.working import Article


class SwayLimit(NamedTuple):
    """The buckling factor in sway below which a method ends, and the clause that says so."""

    factor: float
    clause: str


class Face(NamedTuple):
    """One plane of the interaction surface: the weights of the two ratios, from this axial ratio on."""

    axial: float
    bending: float
    start: float = 0.0

    def of(self, axial: Array, bending: Array) -> Array:
        return self.axial * axial + self.bending * bending


class StabilityRules(Protocol):
    checks_the_whole: bool  # for buckling, also where the problem does not ask
    first_order_limit: float  # the buckling factor in sway below which a first-order analysis ends
    unit_k_limit: float  # the same for K = 1 in the effective length method
    effective_length_limit: SwayLimit
    stiffness_factor: float  # on every stiffness in direct analysis
    reduced_stiffness: str  # that and `bending_factor`, as a formula prints them
    interaction_faces: Sequence[Face]  # to place vehicles and merge rows; the highest `start` first
    pinned_from: float  # the length over depth at which a bar's secondary moments may be left out
    bracing: Article  # where `brace` stands

    def clause(self, method: str) -> str:
        """Of `direct`, of `effective-length`, and of `sway`: the check of `effective_length_limit`."""

    def bending_factor(self, squashed: Array) -> Array:
        """The further factor on EI in direct analysis, at this share of the squash load."""

    def out_of_plumb(self, height: float) -> float:
        """The lean that notional loads stand for. A structure that lies flat has a height of 0."""

    def moment_gradient(self, largest: Array, quarters: Array) -> Array:
        """Cb, from the sizes of the largest moment and of those at the quarter points [..., 3, column]."""

    def equivalent_moment(self, end_ratio: Array) -> Array:
        """Cm, from the smaller end moment over the larger. That is 1 under a uniform moment."""

    def amplification(self, euler_share: Array, cm: Array) -> Array:
        """B1, at this share of the member's Euler load. It is at least 1, and infinite from a share of 1."""

    def brace(
        self, thrust: Array, flange: Array, reverses: Array, length: Array, asd: bool
    ) -> tuple[Array, Array]:
        """The force and stiffness that a point brace must supply, for a thrust and a flange's force M/ho."""
