"""Single angles, AISC 360-16 F10, and the eccentric strut that E5 does not cover."""

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.aisc360.buckling import euler, principal
from sizer.codes.aisc360.flexure.common import Beam, angle_curve, yield_moment
from sizer.codes.citation import cite, said
from sizer.codes.working import Working, either, lesser, rule
from sizer.errors import listed
from sizer.sections import SectionArray

_LATERAL = cite("F10", "lateral-torsional buckling")


def leg_buckling(beam: Beam, article: str, upper: Working, sc: Array, ratio: Array) -> Working:
    """Of a leg whose toe is compressed, Eqs. F10-6 to F10-8."""
    fy, e, clause = beam.fy, beam.steel.E, cite(article, "leg local buckling")
    value = fy * sc * (2.43 - 1.72 * ratio / beam.root)
    line = rule(clause, "Fy·Sc·(2.43 − 1.72·λ·√(Fy/E))", value, Fy=fy, Sc=sc, λ=ratio, E=e)
    slender = rule(clause, "0.71·E·Sc/λ²", 0.71 * e * sc / ratio**2, E=e, Sc=sc, λ=ratio)
    return lesser(upper, either(ratio > 0.91 * beam.root, slender, line), ratio > 0.54 * beam.root)


def monosymmetry(s: SectionArray) -> Array:
    """βw, by Simpson's rule along the legs' centre lines, which is exact there."""
    total = np.zeros(len(s))
    toes: list[tuple[Array, Array]] = [(s.x0, s.h - s.cy), (s.b - s.cx, s.y0)]
    for x, y in toes:
        strip = s.tw * np.hypot(x - s.x0, y - s.y0) / 6
        for along, weight in ((0.0, 1), (0.5, 4), (1.0, 1)):
            u, v = principal(s, s.x0 + along * (x - s.x0), s.y0 + along * (y - s.y0))
            total = total + weight * strip * v * (u**2 + v**2)
    return total / s.iu - 2 * principal(s, s.x0, s.y0)[1]


def principal_strengths(beam: Beam) -> tuple[Working, Working]:
    """Mn about the major axis in its weaker sense, and about the minor, where sagging compresses the toes."""
    s, fy, t, cb = beam.s, beam.fy, beam.s.tw, np.minimum(beam.cb, 1.5)
    corners: list[tuple[Numbers, Numbers]] = [(0, s.h), (t, s.h), (s.b, 0), (s.b, t)]
    toe_u, toe_v = np.abs([principal(s, x - s.cx, y - s.cy) for x, y in corners]).max(axis=0)
    heel_u, ratio = np.abs(principal(s, -s.cx, -s.cy)[0]), np.maximum(s.h, s.b) / t

    def yielding(modulus: Array) -> Working:
        return rule(cite("F10", "yielding"), "1.5·Fy·S", 1.5 * fy * modulus, Fy=fy, S=modulus)

    beta = np.where(s.h == s.b, 0.0, -np.abs(monosymmetry(s)))
    u = 4.4 * beta * s.r_min / (beam.lb * t)
    value = 9 * beam.steel.E * s.area * s.r_min * t * cb / (8 * beam.lb) / (np.sqrt(1 + u**2) - u)
    formula = "9·E·Ag·rz·t·Cb/(8·Lb)·(√(1 + u²) + u); u = 4.4·βw·rz/(Lb·t)"  # Eq. F10-4
    terms = {"E": beam.steel.E, "Ag": s.area, "rz": s.r_min, "t": t, "Cb": cb, "Lb": beam.lb}
    mcr = rule(_LATERAL, formula, value, u=u, βw=beta, **terms)
    modulus, minor = s.iu / toe_v, yielding(s.iv / np.maximum(toe_u, heel_u))
    upper = lesser(yielding(modulus), angle_curve(fy * modulus, mcr))
    major = leg_buckling(beam, "F10", upper, modulus, ratio)
    return major, leg_buckling(beam, "F10", minor, s.iv / toe_u, ratio) if beam.sagging else minor


def _resolved(beam: Beam) -> Working:
    """The moment split onto the principal axes, whose shares add up by H2."""
    major, minor = principal_strengths(beam)
    cu, cv = np.abs(principal(beam.s, *((1.0, 0.0) if beam.axis == "x" else (0.0, 1.0))))
    value = 1 / (cu / major.value + cv / minor.value)
    clause = cite(listed(["F10", "H2"]), "on the principal axes ({clause})")
    return major.feeds("Mnu", clause, "1/(cu/Mnu + cv/Mnv)", value, cu=cu, cv=cv, Mnv=minor.value)


def equal_legs(beam: Beam) -> Working:
    """An equal angle without lateral restraint, Eqs. F10-5a and F10-5b."""
    s, e, cb = beam.s, beam.steel.E, np.minimum(beam.cb, 1.5)
    sign, modulus = -1 if beam.sagging else 1, 0.8 * beam.elastic
    value = 0.58 * e * s.b**4 * s.tw * cb / beam.lb**2
    value = value * (np.sqrt(1 + 0.88 * (beam.lb * s.tw / s.b**2) ** 2) + sign)
    formula = f"0.58·E·b⁴·t·Cb/Lb²·(√(1 + 0.88·(Lb·t/b²)²) {'−' if beam.sagging else '+'} 1)"
    mcr = rule(_LATERAL, formula, value, E=e, b=s.b, t=s.tw, Cb=cb, Lb=beam.lb)
    my = beam.fy * modulus
    strength = lesser(rule(cite("F10", "yielding"), "1.5·My", 1.5 * my, My=my), angle_curve(my, mcr))
    return leg_buckling(beam, "F10", strength, modulus, s.b / s.tw) if beam.sagging else strength


def single_angle(beam: Beam) -> Working:
    """About a geometric axis. Sagging compresses the toe of the leg that stands in the plane of bending.

    F10's short rule for equal angles holds only without axial compression, so the principal axes count too.
    """
    s = beam.s
    free = lesser(_resolved(beam), equal_legs(beam), s.h == s.b)
    braced = yield_moment(beam, "F10", 1.5)
    standing, lying = (s.h, s.b) if beam.axis == "x" else (s.b, s.h)
    if beam.sagging:
        braced = leg_buckling(beam, "F10", braced, beam.elastic, standing / s.tw)
    else:
        heel = beam.inertias[0] / (s.cy if beam.axis == "x" else s.cx)
        braced = leg_buckling(beam, "F10", braced, heel, lying / s.tw)
    return either(beam.held.unbraced > 0, free, braced)


def eccentric_strut(beam: Beam, concentric: Numbers) -> Working:
    """Pn by H2 of a pin-ended angle, loaded at the middle of one leg through a gusset as thick as that leg.

    It is the root of P/Pc + P·m/(1 − P/Pe) = 1, with m = ev/Mnu + eu/Mnv.
    """
    s = beam.s
    upright = (s.h >= s.b) == (beam.held.connected_leg == "long")
    x, y = np.where(upright, -s.tw / 2, s.b / 2), np.where(upright, s.h / 2, -s.tw / 2)
    eu, ev = np.abs(principal(s, x - s.cx, y - s.cy))
    major, minor = (strength.value for strength in principal_strengths(beam))
    pe = s.area * euler(beam.steel, beam.lb / s.r_min)
    total = 1 / concentric + 1 / pe + ev / major + eu / minor
    clause = cite("H2", "angle loaded through one leg, beyond E5's limits on Lc/r or leg ratio")
    formula = said("root of {formula}", formula="Rn/Pc + Rn·(ev/Mnu + eu/Mnv)/(1 − Rn/Pe) − 1")
    value = 2 / (total + np.sqrt(total**2 - 4 / (concentric * pe)))
    return rule(clause, formula, value, Pc=concentric, Pe=pe, eu=eu, ev=ev, Mnu=major, Mnv=minor)
