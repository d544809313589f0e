"""The column curve and slender plates, AISC 360-16 E3 and E7."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.aisc360.buckling import coupled, coupled_formula, polar_radius_squared
from sizer.codes.citation import branching, cite, said
from sizer.codes.working import Working, either, lesser, refusal
from sizer.model import Material
from sizer.sections import Plate, SectionArray

# Table B4.1a: λr/√(E/Fy).
_SLENDER = {
    "flange": 0.56,
    "leg": 0.45,
    "outstand": 0.45,
    "stem": 0.75,
    "web": 1.49,
    "wall": 1.4,
    "cover": 1.4,
}
# Table E7.1: c1 and c2.
_STIFFENED = {"web": (0.18, 1.31), "cover": (0.18, 1.31), "wall": (0.20, 1.38)}
_UNSTIFFENED = (0.22, 1.49)

CURVE = branching("0.658^(Fy/Fe)·Fy", "Fy/Fe ≤ 2.25", "0.877·Fe")


def root(steel: Material) -> float:
    """√(E/Fy), the scale of every width-to-thickness limit."""
    return float(np.sqrt(np.divide(steel.E, steel.fy)))


def critical_stress(fy: Numbers, fe: Numbers) -> Array:
    """Eqs. E3-2 and E3-3."""
    return np.where(fy > 2.25 * fe, 0.877 * fe, 0.658 ** np.divide(fy, fe) * fy)


def column_curve(steel: Material, fe: Working) -> Working:
    return fe.feeds("Fe", "{}", CURVE, critical_stress(steel.fy, fe.value), Fy=steel.fy)


def tee_column(s: SectionArray, steel: Material, about_x: Working, about_y: Working, clause: str) -> Working:
    """Pn of a tee or double angle from its Fcrx and Fcry, as older codes have it: AISC 360-10 Eq. E4-2."""
    twist = steel.G * s.j / (s.area * (ro2 := polar_radius_squared(s)))
    value, h = coupled(s, about_y.value, twist)
    both = about_y.feeds("Fcry", clause, coupled_formula("Fcry", "Fcrz"), value, H=h)
    both = both.noting("Fcrz = G·J/(Ag·ro²)", Fcrz=twist, G=steel.G, J=s.j, Ag=s.area, ro=np.sqrt(ro2))
    return on_gross_area(s, lesser(about_x, both))


def on_gross_area(s: SectionArray, fcr: Working) -> Working:
    """Eq. E3-1."""
    return fcr.feeds("Fcr", "{}", "Fcr·Ag", fcr.value * s.area, Ag=s.area)


def plate_ratio(s: SectionArray, kind: str, along: str = "xy") -> Array:
    """The largest b/t among a section's plates of this kind."""
    return np.array([p.b / p.t for p in s.plates if p.kind == kind and p.along in along]).max(axis=0)


def flange_kc(s: SectionArray) -> Array:
    """Table B4.1a, note a."""
    return np.clip(4 / np.sqrt(plate_ratio(s, "web")), 0.35, 0.76)


def slender_factor(s: SectionArray, plate: Plate) -> Numbers:
    """λr/√(E/Fy) in uniform compression, Table B4.1a."""
    if plate.kind == "flange" and s.family == "I":
        return 0.64 * np.sqrt(flange_kc(s))
    if plate.kind == "leg" and s.family == "2L" and plate.along == "x":
        return np.where(s.gap > 0, _SLENDER["leg"], _SLENDER["flange"])
    return _SLENDER["web" if plate.kind == "cover" and s.family == "BOX" else plate.kind]


class WidthRule(NamedTuple):
    """λr/√(E/Fy) of a plate, and the constants of its effective width. Only AASHTO has a c3."""

    limit: Numbers
    c1: float
    c2: float
    c3: float = 0.0


Widths = Callable[[SectionArray, Plate], WidthRule]


def width_rule(s: SectionArray, plate: Plate) -> WidthRule:
    """Tables B4.1a and E7.1."""
    return WidthRule(slender_factor(s, plate), *_STIFFENED.get(plate.kind, _UNSTIFFENED))


def round_share(steel: Material, ratio: Numbers) -> Array:
    """Ae/Ag of a pipe with this D/t, Eq. E7-7. It is 1 at the limit of Table B4.1a."""
    return np.minimum(0.038 * steel.E / (steel.fy * ratio) + 2 / 3, 1)


def effective_area(s: SectionArray, steel: Material, stress: Numbers, widths: Widths) -> Array:
    """Ae at this stress, Eqs. E7-2 to E7-7."""
    area = s.area
    for plate in s.plates:
        ratio = plate.b / plate.t
        if plate.kind == "round":
            area = area * round_share(steel, ratio)
            continue
        limit, c1, c2, c3 = widths(s, plate)
        reach = limit * np.sqrt(np.divide(steel.E, stress))
        if np.any(slender := ratio > reach):
            k = c2 * reach / ratio
            lost = np.where(slender, np.maximum(1 - (1 - c1 * k) * k + c3, 0), 0)
            area = area - plate.count * lost * plate.b * plate.t
    return area


def on_effective_area(s: SectionArray, steel: Material, fcr: Working, widths: Widths) -> Working:
    """Pn, Eqs. E3-1 and E7-1."""
    area = effective_area(s, steel, fcr.value, widths)
    whole = on_gross_area(s, fcr)
    reduced = fcr.feeds("Fcr", cite("{}", "with slender plates (E7)"), "Fcr·Ae", fcr.value * area, Ae=area)
    return unless_too_thin(s, steel, either(area < s.area, reduced, whole), "E7")


def unless_too_thin(s: SectionArray, steel: Material, strength: Working, clause: str) -> Working:
    if s.family != "PIPE":
        return strength
    beyond = refusal(said("{article} does not cover a pipe with D/t of 0.45·E/Fy or more", article=clause))
    return either(s.h / s.tw >= 0.45 * root(steel) ** 2, beyond, strength)
