"""The column curve, plate limits and beam rules of SNI 03-1729-2002."""

import numpy as np

from sizer.arrays import Mask
from sizer.codes.aisc360.compression import flange_kc, plate_ratio
from sizer.codes.aisc360.flexure.common import Beam, critical_moment, inelastic, noncompact, plastic_moment
from sizer.codes.citation import branching, cite
from sizer.codes.working import Working, either, lesser, rule
from sizer.model import Material
from sizer.sections import Plate, SectionArray

# Table 7.5-1: λr·√fy in uniform compression.
_SLENDER = {"flange": 250, "leg": 200, "outstand": 200, "stem": 335, "web": 665, "wall": 625, "cover": 625}

_OMEGA = branching(
    "Fy/ω; ω = 1", "λc ≤ 0.25", branching("1.43/(1.6 − 0.67·λc)", "λc < 1.2", "1.25·λc²; λc = √(Fy/Fe)")
)


def column_curve(steel: Material, fe: Working) -> Working:
    """7.6.2."""
    ratio = np.sqrt(steel.fy / fe.value)
    omega = np.where(ratio <= 0.25, 1.0, np.where(ratio < 1.2, 1.43 / (1.6 - 0.67 * ratio), 1.25 * ratio**2))
    return fe.feeds("Fe", "{}", _OMEGA, steel.fy / omega, Fy=steel.fy, ω=omega, λc=ratio)


def most_slender(s: SectionArray, steel: Material, plate: Plate) -> float:
    """Table 7.5-1."""
    if plate.kind == "round":
        return 22_000 / steel.fy
    return _SLENDER["wall" if s.family == "BOX" and plate.kind == "web" else plate.kind] / np.sqrt(steel.fy)


def is_plain_beam(s: SectionArray, steel: Material) -> Mask:
    """Where 8.2 and 8.3 apply: flanges alike, and a web that is not slender."""
    return (s.y0 == 0) & (plate_ratio(s, "web") <= 2550 / np.sqrt(steel.fy))


def major_axis(beam: Beam) -> Working:
    """An I or a channel, 8.2 and 8.3."""
    s, steel, fy, cb = beam.s, beam.steel, beam.fy, np.minimum(beam.cb, 2.3)
    mp, fl = plastic_moment(beam, "8.2"), fy - (115 if s.family == "I" else 70)
    mr, clause = fl * s.sx, cite("8.3", "lateral-torsional buckling")
    x1 = np.pi / s.sx * np.sqrt(steel.E * steel.G * s.j * s.area / 2)
    x2 = 4 * (s.sx / (steel.G * s.j)) ** 2 * s.cw / s.iy
    lp, lr = 1.76 * s.ry * beam.root, s.ry * x1 / fl * np.sqrt(1 + np.sqrt(1 + x2 * fl**2))
    line = inelastic(clause, beam, mp.value, mr, lp, lr, cb)
    buckled = either(beam.lb > lr, critical_moment(beam, clause, s.cw, cb), line)
    strength = lesser(mp, buckled, beam.lb > np.minimum(lp, lr))

    ratio, compact, clause = plate_ratio(s, "flange"), 170 / np.sqrt(fy), cite("8.2", "flange local buckling")
    most = (420 * np.sqrt(flange_kc(s)) if s.family == "I" else 370) / np.sqrt(fl)
    slender = rule(clause, "Mr·(λr/λ)²", mr * (most / ratio) ** 2, Mr=mr, λr=most, λ=ratio)
    flange = either(ratio > most, slender, noncompact(clause, mp.value, mr, ratio, compact, most))
    strength = lesser(strength, flange, ratio > compact)

    ratio, compact = plate_ratio(s, "web"), 1680 / np.sqrt(fy)
    web = noncompact(cite("8.2", "web local buckling"), mp.value, mr, ratio, compact, 2550 / np.sqrt(fy))
    return lesser(strength, web, ratio > compact)
