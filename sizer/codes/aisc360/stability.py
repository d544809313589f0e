"""The stability of a structure, AISC 360-16 chapter C and Appendices 6 to 8."""

from collections.abc import Sequence

import numpy as np

from sizer.arrays import Array, ratio_of
from sizer.codes.citation import cite, said
from sizer.codes.stability_protocol import Face, SwayLimit
from sizer.codes.working import Article
from sizer.errors import listed

H1_1A, H1_1B = Face(1.0, 8 / 9, start=0.2), Face(0.5, 1.0)


def _appendix(number: str) -> str:
    return said("AISC 360-16 Appendix {number}", number=number)


class AiscStability:
    checks_the_whole = True
    first_order_limit = 20.0  # sway grows by 5%. The standard has no such limit
    unit_k_limit = 11.0  # sway grows 1.1 times, 7.2.3
    effective_length_limit = SwayLimit(3.0, "AISC 360-16 7.2.1")  # sway grows 1.5 times
    stiffness_factor = 0.8  # C2.3(a)
    reduced_stiffness: str = listed(["0.8 EA", "0.8 τb EI"])
    interaction_faces: Sequence[Face] = H1_1A, H1_1B
    pinned_from = 10.0  # from AASHTO LRFD 6.14.2.3
    bracing = Article(_appendix("6"), recalled=True)

    def clause(self, method: str) -> str:
        if method == "sway":
            factor = f"{self.effective_length_limit.factor:g}"
            return cite(_appendix("7.2.1"), "at {factor} times the loads", factor=factor)
        return "AISC 360-16 C2" if method == "direct" else _appendix("7.2")

    def bending_factor(self, squashed: Array) -> Array:
        """τb, Eq. C2-2."""
        share = np.clip(squashed, 0.5, 0.99)
        return 4 * share * (1 - share)

    def out_of_plumb(self, height: float) -> float:
        """Eq. C2-1."""
        return 0.002

    def moment_gradient(self, largest: Array, quarters: Array) -> Array:
        """Eq. F1-1."""
        below = 2.5 * largest + np.einsum("q,...qc->...c", [3, 4, 3], quarters)
        return np.clip(12.5 * largest / np.maximum(below, 1e-300), 1, 3)

    def equivalent_moment(self, end_ratio: Array) -> Array:
        """Eq. A-8-4."""
        return 0.6 + 0.4 * end_ratio

    def amplification(self, euler_share: Array, cm: Array) -> Array:
        """Eq. A-8-3."""
        return np.maximum(ratio_of(cm, np.maximum(1 - euler_share, 0)), 1)

    def brace(
        self, thrust: Array, flange: Array, reverses: Array, length: Array, asd: bool
    ) -> tuple[Array, Array]:
        """Eqs. A-6-3 and A-6-4 for a strut, and A-6-7 and A-6-8 for a beam, which add (6.4)."""
        flange, safety = flange * (1 + reverses), 2.0 if asd else 1 / 0.75  # Cd, and Ω or 1/φ
        return 0.01 * thrust + 0.02 * flange, safety * (8 * thrust + 10 * flange) / length
