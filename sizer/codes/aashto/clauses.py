"""AASHTO LRFD formulas that AISC 360 does not share."""

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.aisc360 import buckling
from sizer.codes.aisc360.compression import root, slender_factor
from sizer.codes.aisc360.fatigue import find_category
from sizer.codes.protocol import Restraint
from sizer.codes.slenderness import connector_spacing
from sizer.codes.working import Working, rule
from sizer.model import Material
from sizer.sections import Plate, SectionArray

LEAST_THICKNESS = 8.0  # 6.7.3

# Tables 6.6.1.2.5-1 and -3: A in MPa³, and the threshold in MPa.
_CATEGORIES = {
    "A": (82.0e11, 165.0),
    "B": (39.3e11, 110.0),
    "B'": (20.0e11, 82.7),
    "C": (14.4e11, 69.0),
    "C'": (14.4e11, 82.7),
    "D": (7.21e11, 48.3),
    "E": (3.61e11, 31.0),
    "E'": (1.28e11, 17.9),
}


def column_curve_1994(steel: Material, fe: Working) -> Working:
    """Eqs. 6.9.4.1-1 and -2."""
    ratio = steel.fy / fe.value
    value = steel.fy * np.where(ratio <= 2.25, 0.66**ratio, 0.88 / ratio)
    return fe.feeds("Fe", "{}", "0.66^(Fy/Fe)·Fy if Fy/Fe ≤ 2.25 else 0.88·Fe", value, Fy=steel.fy)


def most_slender_1994(s: SectionArray, steel: Material, plate: Plate) -> Numbers:
    """Table 6.9.4.2-1, which but for tubes and cover plates is AISC's B4.1a."""
    own = {"round": 2.8, "wall": 1.7, "cover": 1.4}
    return root(steel) * (own[plate.kind] if plate.kind in own else slender_factor(s, plate))


def built_up_ratio(s: SectionArray, held: Restraint) -> Working:
    """Eq. 6.9.4.3.1-1, in which α²/(1 + α²) = 1 − (rib/r)². It needs welded or pretensioned connectors."""
    if held.snug_stitches:
        return buckling.built_up_ratio(s, held)
    plain, a = buckling.axis_ratio(s, held, "y"), connector_spacing(held)
    # A part's centroid lies Zy/A from the pair's.
    rib = np.sqrt(np.maximum(s.ry**2 - (s.zy / s.area) ** 2, s.r_part**2))
    value = np.sqrt(plain.value**2 + 0.82 * (1 - (rib / s.ry) ** 2) * (a / rib) ** 2)
    formula = "√(λo² + 0.82·(1 − (rib/r)²)·(a/rib)²)"
    return plain.feeds("λo", "{}, built up (AASHTO 6.9.4.3)", formula, value, a=a, rib=rib)


def stress_range(category: str, cycles: float | None, first_edition: bool) -> Working:
    """6.6.1.2.5. The first edition has one fatigue load, and half the threshold as a floor."""
    name, constant, threshold = find_category(category, _CATEGORIES)
    floor, share = ("FTH/2", 0.5) if first_edition else ("FTH", 1.0)
    if cycles is None:
        return rule(f"category {name}, infinite life", floor, share * threshold, FTH=threshold)
    n = max(cycles, 1.0)
    finite = rule(f"category {name}", "(Cf/n)^(1/3)", (constant / n) ** (1 / 3), Cf=constant, n=n)
    if not first_edition:
        return finite
    return finite.feeds(
        "Ft", "{}", f"max(Ft, {floor})", np.maximum(finite.value, share * threshold), FTH=threshold
    )
