"""Tees and double angles, AISC 360-16 F9."""

import numpy as np

from sizer.codes.aisc360.compression import plate_ratio
from sizer.codes.aisc360.flexure.angles import leg_buckling
from sizer.codes.aisc360.flexure.common import (
    Beam,
    angle_curve,
    critical_moment,
    inelastic,
    noncompact,
    plastic_moment,
    yield_moment,
)
from sizer.codes.aisc360.flexure.i_shapes import minor_axis
from sizer.codes.citation import cite, said
from sizer.codes.working import Working, either, lesser, rule

_LATERAL = cite("F9", "lateral-torsional buckling")


def _critical(beam: Beam) -> Working:
    """Eqs. F9-10 to F9-12."""
    s, e = beam.s, beam.steel.E
    b = 2.3 * s.depth / beam.lb * np.sqrt(s.iy / s.j)
    rising = b + np.sqrt(1 + b**2)
    value = 1.95 * e / beam.lb * np.sqrt(s.iy * s.j) * (rising if beam.sagging else 1 / rising)
    formula = "1.95·E/Lb·√(Iy·J)·(B + √(1 + B²))"
    return rule(_LATERAL, formula, value, E=e, Lb=beam.lb, Iy=s.iy, J=s.j, B=b if beam.sagging else -b)


def _stem_in_tension(beam: Beam) -> Working:
    s, fy, e, sxc = beam.s, beam.fy, beam.steel.E, beam.compressed
    mp = plastic_moment(beam, "F9", capped=True)
    lp, e_fy = 1.76 * s.ry * beam.root, beam.root**2
    lr = 1.95 * e_fy * np.sqrt(s.iy * s.j) / s.sx * np.sqrt(2.36 * s.depth * s.sx / (e_fy * s.j) + 1)
    line = inelastic(_LATERAL, beam, mp.value, fy * s.sx, lp, lr, 1.0)
    buckled = either(beam.lb > lr, _critical(beam), line)
    strength = lesser(mp, buckled, beam.lb > np.minimum(lp, lr))
    if s.family == "2L":
        return leg_buckling(beam, "F9", strength, sxc, s.b / s.tw)
    ratio, clause = plate_ratio(s, "flange"), cite("F9", "flange local buckling")
    line = noncompact(clause, mp.value, 0.7 * fy * sxc, ratio, 0.38 * beam.root, beam.root)
    slender = rule(clause, "0.7·E·Sc/λ²", 0.7 * e * sxc / ratio**2, E=e, Sc=sxc, λ=ratio)
    return lesser(strength, either(ratio > beam.root, slender, line), ratio > 0.38 * beam.root)


def _stem_in_compression(beam: Beam) -> Working:
    s, fy, e, unbraced = beam.s, beam.fy, beam.steel.E, beam.held.unbraced > 0
    ratio, clause = s.depth / s.tw, cite("F9", "stem local buckling")
    if s.family == "2L":
        strength = lesser(yield_moment(beam, "F9", 1.5), angle_curve(fy * s.sx, _critical(beam)), unbraced)
        return leg_buckling(beam, "F9", strength, s.sx, ratio)
    value = (1.43 - 0.515 * ratio / beam.root) * fy * s.sx
    line = rule(clause, "(1.43 − 0.515·λ·√(Fy/E))·Fy·S", value, λ=ratio, Fy=fy, E=e, S=s.sx)
    slender = rule(clause, "1.52·E·S/λ²", 1.52 * e * s.sx / ratio**2, E=e, S=s.sx, λ=ratio)
    strength = lesser(yield_moment(beam, "F9"), _critical(beam), unbraced)
    return lesser(strength, either(ratio > 1.52 * beam.root, slender, line), ratio > 0.84 * beam.root)


def in_plane(beam: Beam) -> Working:
    return _stem_in_tension(beam) if beam.sagging else _stem_in_compression(beam)


def tee_sideways(beam: Beam) -> Working:
    """F9 leaves this out. The flange follows F6, and may tip like an angle if y is the stronger axis."""
    mcr = critical_moment(beam, cite(said("F10's curve"), "lateral-torsional buckling"), 0.0, 1.0)
    tips = (beam.s.iy > beam.s.ix) & (beam.held.unbraced > 0)
    return lesser(minor_axis(beam), angle_curve(beam.fy * beam.elastic, mcr), tips)
