"""Tubes, boxes and solid bars, AISC 360-16 F7, F8 and F11."""

import numpy as np

from sizer.codes.aisc360.compression import plate_ratio, unless_too_thin
from sizer.codes.aisc360.flexure.common import Beam, inelastic, plastic_moment
from sizer.codes.aisc360.flexure.i_shapes import bend_buckling, outstanding
from sizer.codes.citation import cite, said
from sizer.codes.working import Working, either, lesser, rule
from sizer.sections import Plate


def _flange_buckling(beam: Beam, flange: Plate) -> Working:
    """Eqs. F7-2 to F7-5. Se leaves the lost width out of both flanges, as the Design Examples do."""
    s, fy, clause = beam.s, beam.fy, cite("F7", "flange local buckling")
    ratio, mp = flange.b / flange.t, fy * beam.plastic
    most, c = (1.49, 0.34) if s.family == "BOX" else (1.40, 0.38)
    value = mp - (mp - fy * beam.elastic) * (3.57 * ratio / beam.root - 4)
    formula = "Mp − (Mp − Fy·S)·(3.57·λ·√(Fy/E) − 4)"
    line = rule(clause, formula, value, Mp=mp, Fy=fy, S=beam.elastic, λ=ratio, E=beam.steel.E)
    lost = np.maximum(flange.b - 1.92 * flange.t * beam.root * (1 - c * beam.root / ratio), 0)
    depth = s.depth if beam.axis == "x" else s.width
    se = beam.elastic - lost * flange.t * ((depth - flange.t) ** 2 + flange.t**2 / 3) / depth
    return either(ratio > most * beam.root, rule(clause, "Fy·Se", fy * se, Fy=fy, Se=se), line)


def _web_buckling(beam: Beam, flange: Plate, web: Plate) -> Working:
    """Eqs. F7-6 to F7-9."""
    fy, e, modulus, clause = beam.fy, beam.steel.E, beam.elastic, cite("F7", "web local buckling")
    ratio, mp = np.asarray(web.b / web.t), fy * beam.plastic
    value = mp - (mp - fy * modulus) * (0.305 * ratio / beam.root - 0.738)
    formula = "Mp − (Mp − Fy·S)·(0.305·λ·√(Fy/E) − 0.738)"
    line = rule(clause, formula, value, Mp=mp, Fy=fy, S=modulus, λ=ratio, E=e)
    rpg = bend_buckling(beam, np.asarray(2 * web.b * web.t / (flange.b * flange.t)), ratio)
    value = rpg * modulus * np.minimum(fy, 3.6 * e * (flange.t / flange.b) ** 2)
    formula = "Rpg·S·min(Fy, 3.6·E/(b/t)²)"
    slender = rule(clause, formula, value, Rpg=rpg, S=modulus, Fy=fy, E=e, b=flange.b, t=flange.t)
    return either(ratio > 5.7 * beam.root, slender, line)


def rectangular(beam: Beam) -> Working:
    """F7."""
    s, e, strength = beam.s, beam.steel.E, plastic_moment(beam, "F7")
    mp, mr, plates = strength.value, 0.7 * beam.fy * beam.elastic, s.plates
    walls = [plate for plate in plates if plate.kind != "outstand"]
    flange = next(plate for plate in walls if plate.along == beam.axis)
    web = next(plate for plate in walls if plate.along != beam.axis)
    strength = lesser(strength, _flange_buckling(beam, flange), flange.b > 1.12 * beam.root * flange.t)
    strength = lesser(strength, _web_buckling(beam, flange, web), web.b > 2.42 * beam.root * web.t)
    if len(walls) < len(plates):
        edges = said("F6 for a box's projecting edges")
        strength = outstanding(beam, edges, strength, mp, plate_ratio(s, "outstand"))
    # Eqs. F7-10 to F7-13, with E·ry·√(J·Ag) written as E·√(I·J).
    major, lateral = beam.inertias
    stiffness, clause = e * np.sqrt(lateral * s.j), cite("F7", "lateral-torsional buckling")
    lp, lr, value = 0.13 * stiffness / mp, 2 * stiffness / mr, 2 * beam.cb * stiffness / beam.lb
    elastic = rule(clause, "2·Cb·E·√(I·J)/Lb", value, Cb=beam.cb, E=e, I=lateral, J=s.j, Lb=beam.lb)
    buckled = either(beam.lb > lr, elastic, inelastic(clause, beam, mp, mr, lp, lr, beam.cb))
    return lesser(strength, buckled, (beam.lb > lp) & (major > lateral * (1 + 1e-9)))


def pipe(beam: Beam) -> Working:
    """F8."""
    fy, e, modulus, clause = beam.fy, beam.steel.E, beam.elastic, cite("F8", "local buckling")
    ratio = beam.s.h / beam.s.tw
    value = (0.021 * e / ratio + fy) * modulus
    line = rule(clause, "(0.021·E/λ + Fy)·S", value, E=e, λ=ratio, Fy=fy, S=modulus)
    slender = rule(clause, "0.33·E·S/λ", 0.33 * e * modulus / ratio, E=e, S=modulus, λ=ratio)
    buckled = either(ratio > 0.31 * beam.root**2, slender, line)
    strength = lesser(plastic_moment(beam, "F8"), buckled, ratio > 0.07 * beam.root**2)
    return unless_too_thin(beam.s, beam.steel, strength, "F8")


def bar(beam: Beam) -> Working:
    """F11."""
    s, fy, e, clause = beam.s, beam.fy, beam.steel.E, cite("F11", "lateral-torsional buckling")
    d, t = (s.depth, s.width) if beam.axis == "x" else (s.width, s.depth)
    ratio = rule(clause, "Lb·d/t²", beam.lb * d / t**2, Lb=beam.lb, d=d, t=t)
    terms = {"Cb": beam.cb, "E": e, "S": beam.elastic}
    value = beam.cb * (1.52 - 0.274 * ratio.value / beam.root**2) * fy * beam.elastic
    line = ratio.feeds("λ", "{}", "Cb·(1.52 − 0.274·λ·Fy/E)·Fy·S", value, Fy=fy, **terms)
    elastic = ratio.feeds("λ", "{}", "1.9·E·Cb·S/λ", 1.9 * e * beam.cb * beam.elastic / ratio.value, **terms)
    buckled = either(ratio.value > 1.9 * beam.root**2, elastic, line)
    return lesser(
        plastic_moment(beam, "F11", capped=True), buckled, (d > t) & (ratio.value > 0.08 * beam.root**2)
    )
