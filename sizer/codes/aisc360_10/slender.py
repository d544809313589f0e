"""The reduction Q = Qs·Qa for slender plates, AISC 360-10 E7."""

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.aisc360.compression import critical_stress, flange_kc, root, round_share
from sizer.model import Material
from sizer.sections import Plate, SectionArray

# Eqs. E7-4 to E7-15, with x = (b/t)·√(Fy/E). Qs is 1 up to the first figure, a − b·x up to the second,
# and c/x² beyond.
_UNSTIFFENED = {
    "flange": (0.56, 1.03, 1.415, 0.74, 0.69),
    "leg": (0.45, 0.91, 1.34, 0.76, 0.53),
    "outstand": (0.45, 0.91, 1.34, 0.76, 0.53),
    "stem": (0.75, 1.03, 1.908, 1.22, 0.69),
}
_WELDED_FLANGE = (0.64, 1.17, 1.415, 0.65, 0.90)
# Eqs. E7-17 and E7-18: the (b/t)·√(f/E) from which width is lost, and the constant in be.
_STIFFENED = {"web": (1.49, 0.34), "cover": (1.40, 0.38), "wall": (1.40, 0.38)}


def _qs(s: SectionArray, steel: Material, plate: Plate) -> Array:
    x, figures = plate.b / plate.t / root(steel), _UNSTIFFENED[plate.kind]
    if plate.kind == "flange" and s.family == "I":
        x, figures = x / np.sqrt(flange_kc(s)), _WELDED_FLANGE
    stocky, elastic, a, b, c = figures
    return np.where(x <= stocky, 1.0, np.minimum(np.where(x <= elastic, a - b * x, c / x**2), 1))


def _lost_area(steel: Material, plate: Plate, stress: Numbers) -> Array:
    limit, c = _STIFFENED[plate.kind]
    x = plate.b / plate.t * np.sqrt(np.divide(stress, steel.E))
    kept = np.where(x < limit, 1.0, np.minimum(1.92 / x * (1 - c / x), 1))
    return plate.count * plate.b * plate.t * (1 - kept)


def reduction(s: SectionArray, steel: Material, fe: Numbers) -> Array:
    """Q of a member with this elastic buckling stress."""
    plates, qs = s.plates, np.ones(len(s))
    for plate in plates:
        if plate.kind == "round":
            return round_share(steel, plate.b / plate.t)
        if plate.kind in _UNSTIFFENED:
            qs = np.minimum(qs, _qs(s, steel, plate))

    def qa(stress: Numbers) -> Array:
        lost = sum(_lost_area(steel, plate, stress) for plate in plates if plate.kind in _STIFFENED)
        return 1 - lost / s.area

    if not any(plate.kind == "wall" for plate in plates):
        return qs * qa(critical_stress(steel.fy, fe))
    # A tube's walls take f = Pn/Ae. From f = Fy, every step stays on the safe side of the answer.
    q = qa(steel.fy)
    for _ in range(4):
        q = qa(critical_stress(q * steel.fy, fe) / q)
    return q
