"""AASHTO LRFD formulas that AISC 360 does not share."""

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.aisc360 import buckling
from sizer.codes.aisc360.compression import WidthRule, root, slender_factor, width_rule
from sizer.codes.aisc360.fatigue import find_category
from sizer.codes.citation import branching, cite, said
from sizer.codes.protocol import Axis, Restraint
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

# Tables 6.9.4.2.1-1 and 6.9.4.2.2b-1. Every tube is taken as cold-formed, as those of A500 and STKR are.
_COLD_FORMED = WidthRule(1.28, 0.22, 1.49)
_WELDED = WidthRule(1.09, 0.22, 1.74, 0.075)


def width_rule_2020(s: SectionArray, plate: Plate) -> WidthRule:
    """6.9.4.2.2. It departs from AISC's for plates between two cold-formed corners or two welds."""
    if plate.kind == "wall":
        return _COLD_FORMED
    if plate.kind in ("web", "cover") and s.family in ("I", "BOX", "PI"):
        return _WELDED
    return width_rule(s, plate)


def is_compact(s: SectionArray, steel: Material, axis: Axis) -> Mask:
    """Whether no plate buckles before the plastic moment about this axis: A6.2.1, A6.3.2 and 6.12.2.2."""
    compact, scale = np.ones(len(s), dtype=bool), root(steel)
    for plate in s.plates:
        width = plate.b
        if plate.kind == "round":
            most = 0.07 * scale**2
        elif plate.kind in ("flange", "outstand"):
            most = 0.38 * scale
        elif s.family in ("BOX", "SHS", "RHS"):
            most = (1.12 if plate.along == axis else 2.42) * scale
        elif s.family not in ("WF", "I", "C", "2C"):
            most = 0.0  # no rule, so it is not compact
        elif axis == "x":
            width, most = width + _lopsidedness(s), 3.76 * scale
        else:
            continue  # the web of an I or a channel lies along the axis
        compact &= width <= most * plate.t
    return compact


def _lopsidedness(s: SectionArray) -> Array | float:
    """What unequal flanges add to twice the web's depth in compression, 2·Dcp, in the worse sense."""
    if s.family != "I":
        return 0.0
    bottom = s.dim("tf_bottom")
    return np.minimum(np.abs(s.b * s.tf - s.dim("b_bottom") * bottom) / s.tw, s.depth - s.tf - bottom)


def column_curve_1994(steel: Material, fe: Working) -> Working:
    """Eqs. 6.9.4.1-1 and -2."""
    ratio = steel.fy / fe.value
    value = steel.fy * np.where(ratio <= 2.25, 0.66**ratio, 0.88 / ratio)
    return fe.feeds("Fe", "{}", branching("0.66^(Fy/Fe)·Fy", "Fy/Fe ≤ 2.25", "0.88·Fe"), value, Fy=steel.fy)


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
    clause = cite("{}", "built up ({source})", source="AASHTO 6.9.4.3")
    return plain.feeds("λo", clause, formula, value, a=a, rib=rib)


def stress_range(category: str, cycles: float | None, first_edition: bool = False) -> Working:
    """6.6.1.2.5. The first edition has one fatigue load, and half the threshold as a floor."""
    name, constant, threshold = find_category(category, _CATEGORIES)
    clause = said("category {name}", name=name)
    floor, share = ("FTH/2", 0.5) if first_edition else ("FTH", 1.0)
    if cycles is None:
        return rule(cite(clause, "infinite life"), floor, share * threshold, FTH=threshold)
    n = max(cycles, 1.0)
    finite = rule(clause, "(Cf/n)^(1/3)", (constant / n) ** (1 / 3), Cf=constant, n=n)
    floored = np.maximum(finite.value, share * threshold)
    return finite.feeds("Ft", "{}", f"max(Ft, {floor})", floored, FTH=threshold) if first_edition else finite
