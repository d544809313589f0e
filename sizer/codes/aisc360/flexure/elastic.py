"""Shapes without a clause of their own, by their elastic stress: AISC 360-16 F12.

F12 leaves the buckling stresses to analysis. Here the elastic ones pass through the column curve, which
lies below every beam curve of chapter F, and no plate may lose width as it would in uniform compression.
"""

import numpy as np

from sizer.arrays import Array
from sizer.codes.aisc360.buckling import flexural
from sizer.codes.aisc360.compression import column_curve, slender_factor
from sizer.codes.aisc360.flexure.common import Beam, critical_moment, yield_moment
from sizer.codes.citation import cite
from sizer.codes.slenderness import PAIRS, part_ratio
from sizer.codes.working import Working, lesser, rule
from sizer.sections import SectionArray

_LATERAL = cite("F12", "lateral-torsional buckling")


def monosymmetry(s: SectionArray) -> Array:
    """βx of a π whose cover is compressed, from its rectangles."""
    inner, foot = s.gap / 2, s.dim("c")
    halves = [
        (0 * inner, s.b / 2, s.depth - s.tf, s.depth),
        (inner, inner + s.tw, s.tf, s.depth - s.tf),
        (inner, inner + foot, 0 * inner, s.tf),
    ]
    total = np.zeros(len(s))
    for left, right, bottom, top in halves:
        y1, y2 = bottom - s.cy, top - s.cy
        total = total + (right**3 - left**3) * (y2**2 - y1**2) / 3 + (right - left) * (y2**4 - y1**4) / 2
    return 2 * s.y0 - total / s.ix


def _critical(beam: Beam) -> Working:
    """Under uniform moment, whatever Cb: it can be unsafe for a monosymmetric section."""
    s, steel = beam.s, beam.steel
    if beam.axis == "y":
        return critical_moment(beam, _LATERAL, 0.0 if s.family == "2L" else s.cw, 1.0)
    pe, beta = np.pi**2 * steel.E * s.iy / beam.lb**2, monosymmetry(s) * (1 if beam.sagging else -1)
    value = pe * (beta / 2 + np.sqrt(beta**2 / 4 + s.cw / s.iy + steel.G * s.j / pe))
    formula = "Pe·(βx/2 + √(βx²/4 + Cw/Iy + G·J/Pe))"
    return rule(_LATERAL, formula, value, Pe=pe, βx=beta, Cw=s.cw, Iy=s.iy, G=steel.G, J=s.j)


def by_stress(beam: Beam) -> Working:
    s, steel, sc = beam.s, beam.steel, beam.compressed

    def at(fe: Working, modulus: Array) -> Working:
        fcr = column_curve(steel, fe)
        return fcr.feeds("Fcr", "{}", "Fcr·Sc", fcr.value * modulus, Sc=modulus)

    mcr = _critical(beam)
    lateral = at(mcr.feeds("Mcr", "{}", "Mcr/Sc", mcr.value / sc), sc)
    strength = lesser(yield_moment(beam, "F12"), lateral, beam.held.unbraced > 0)
    if s.family in PAIRS:
        part = part_ratio(s, beam.held, cite("F12", "buckling of one part between stitches"))
        # A part is pushed by the stress at its own centroid, which lies Zy/A from the pair's.
        strength = lesser(strength, at(flexural(steel, part, "{}"), s.iy * s.area / s.zy))
    for plate in s.plates:
        ratio, limit = plate.b / plate.t, slender_factor(s, plate)
        value = steel.E * (limit / ratio) ** 2 * sc
        local = rule(cite("F12", "local buckling"), "E·(c/λ)²·Sc", value, E=steel.E, c=limit, λ=ratio, Sc=sc)
        strength = lesser(strength, local, ratio > 0)
    return strength
