"""Nominal shear strength, AISC 360-16 chapter G, without tension-field action."""

from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.aisc360.compression import plate_ratio, root
from sizer.codes.citation import cite, said
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.working import Terms, Working, rule
from sizer.model import Material
from sizer.sections import SectionArray

_UNSTIFFENED_KV = 1.2
_ARTICLES = {"flange": "G6", "leg": "G3", "stem": "G3"}


class Curve(NamedTuple):
    """A panel's share of its yield strength, with x = λ/√(kv·E/Fy): inelastic/x up to `slender`, then elastic/x²."""

    inelastic: float
    slender: float = np.inf
    elastic: float = 0.0


class WebRule(NamedTuple):
    article: str
    unstiffened_kv: float
    curve: Curve
    favours_rolled: bool = False  # with φ = 1 for a stocky web of a rolled I, as G2.1(a) does


CV1 = Curve(1.10)  # Eqs. G2-3 and G2-4
CV2 = Curve(1.10, 1.37, 1.51)  # Eqs. G2-9 to G2-11


def web_area(s: SectionArray) -> Array:
    return s.depth * s.tw * (2 if s.family == "2C" else 1)


def web_kv(s: SectionArray, held: Restraint, unstiffened: float) -> Array:
    """Eq. G2-5."""
    aspect = held.stiffener_spacing / (plate_ratio(s, "web") * s.tw)
    return np.where(aspect > 3, unstiffened, 5 + 5 / aspect**2)


def panel(clause: str, steel: Material, area: Numbers, ratio: Numbers, kv: Numbers, curve: Curve) -> Working:
    """Eq. G2-1 and its likes."""
    reach = np.sqrt(kv) * root(steel) / ratio
    cv = np.where(curve.slender * reach < 1, curve.elastic * reach**2, np.minimum(curve.inelastic * reach, 1))
    formula = said("0.6·Fy·Aw·Cv; Cv = that of λ and kv")
    return rule(clause, formula, 0.6 * steel.fy * area * cv, Fy=steel.fy, Aw=area, Cv=cv, λ=ratio, kv=kv)


def bar(s: SectionArray, steel: Material, held: Restraint, along: Axis, curve: Curve) -> Working:
    ratio = s.depth / s.width if along == "y" else s.width / s.depth
    return panel(said("G3 at a solid bar's peak stress"), steel, s.area / 1.5, ratio, _UNSTIFFENED_KV, curve)


def pi_shape(s: SectionArray, steel: Material, held: Restraint, along: Axis, curve: Curve) -> Working:
    if along == "x":
        return plated(s, steel, held, along, curve)
    clear, kv = s.depth - 2 * s.tf, np.where(plate_ratio(s, "web") > 0, 5.0, _UNSTIFFENED_KV)
    return panel(cite("G4", "shear"), steel, 2 * clear * s.tw, clear / s.tw, kv, curve)


def plated(s: SectionArray, steel: Material, held: Restraint, along: Axis, curve: Curve) -> Working:
    """G3, G4 and G6: the plates that lie along the force carry it."""
    plates = [plate for plate in s.plates if plate.along == along and plate.kind != "outstand"]
    area = sum(plate.count * plate.b * plate.t for plate in plates)
    kind = plates[0].kind
    article, kv = (_ARTICLES[kind], _UNSTIFFENED_KV) if kind in _ARTICLES else ("G4", 5.0)
    return panel(cite(article, "shear"), steel, area, plate_ratio(s, kind, along), kv, curve)


def pipe(s: SectionArray, steel: Material, held: Restraint, along: Axis, curve: Curve) -> Working:
    """Eqs. G5-1 and G5-2, with the whole length as Lv."""
    ratio = s.h / s.tw
    buckling = steel.E * np.maximum(1.6 / (np.sqrt(held.length / s.h) * ratio**1.25), 0.78 / ratio**1.5)
    fcr = np.minimum(buckling, 0.6 * steel.fy)
    formula = "Fcr·Ag/2; Fcr = min(0.6·Fy, E·max(1.6/(√(L/D)·λ^1.25), 0.78/λ^1.5))"
    terms: Terms = {"Fy": steel.fy, "E": steel.E, "L": held.length, "D": s.h, "λ": ratio}
    return rule(cite("G5", "shear"), formula, fcr * s.area / 2, Fcr=fcr, Ag=s.area, **terms)
