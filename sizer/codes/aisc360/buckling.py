"""Elastic buckling stress Fe of a member, AISC 360-16 E3 to E6."""

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.citation import cite, said
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.slenderness import PAIRS, connector_spacing, member_ratio, without_k
from sizer.codes.working import Terms, Working, either, lesser, rule
from sizer.model import Material
from sizer.sections import SectionArray

# Keeps Fe finite where a member is braced all along.
SHORTEST = 1e-3

_FLEXURAL = cite("E3", "flexural buckling {clause}")
_COUPLED = cite("E4", "flexural-torsional buckling")


def euler(steel: Material, slenderness: Numbers) -> Numbers:
    """Eq. E3-4."""
    return np.pi**2 * steel.E / np.maximum(slenderness, SHORTEST) ** 2


def flexural(steel: Material, ratio: Working, clause: str = _FLEXURAL) -> Working:
    return ratio.feeds("λ", clause, "π²·E/λ²", euler(steel, ratio.value), E=steel.E)


def axis_ratio(s: SectionArray, held: Restraint, axis: Axis) -> Working:
    length, radius = (held.lx, s.rx) if axis == "x" else (held.ly, s.ry)
    return rule(said("about {axis}", axis=axis), "Lc/r", length / radius, Lc=length, r=radius)


def built_up_ratio(s: SectionArray, held: Restraint) -> Working:
    """(Lc/r)m about y, where buckling shears a pair's connectors: Eqs. E6-1 and E6-2."""
    plain, a = axis_ratio(s, held, "y"), connector_spacing(held)
    ki: Numbers = 1.0
    if not held.snug_stitches:
        # Channels that stand back to back have their centroids nearer than those that stand toe to toe.
        ki = 0.5 if s.family == "2L" else np.where(s.dim("toes_in", 0.0) > 0, 0.86, 0.75)
    value = np.hypot(plain.value, ki * a / s.r_part)
    clause = cite("{}", "built up ({source})", source="E6")
    modified = plain.feeds("λo", clause, "√(λo² + (Ki·a/ri)²)", value, Ki=ki, a=a, ri=s.r_part)
    return either(held.snug_stitches | ~(a / s.r_part <= 40), modified, plain)


def polar_radius_squared(s: SectionArray) -> Array:
    """About the shear centre, Eq. E4-9."""
    return s.x0**2 + s.y0**2 + (s.ix + s.iy) / s.area


def twisting(s: SectionArray, steel: Material, held: Restraint) -> Working:
    """Fez, Eq. E4-7. Tees and double angles leave out Cw, as the note to E4 says."""
    ro2 = polar_radius_squared(s)
    terms: Terms = {"G": steel.G, "J": s.j, "Ag": s.area, "ro": np.sqrt(ro2)}
    clause, uniform = cite("E4", "torsional buckling"), steel.G * s.j
    if s.family in ("T", "2L"):
        return rule(clause, "G·J/(Ag·ro²)", uniform / (s.area * ro2), **terms)
    length = np.maximum(held.lz, SHORTEST)
    value = (np.pi**2 * steel.E * s.cw / length**2 + uniform) / (s.area * ro2)
    return rule(clause, "(π²·E·Cw/Lcz² + G·J)/(Ag·ro²)", value, E=steel.E, Cw=s.cw, Lcz=length, **terms)


def coupled(s: SectionArray, bending: Numbers, twist: Numbers) -> tuple[Array, Array]:
    """Eq. E4-3, in a form that loses no digits when one stress dwarfs the other, and its H."""
    h = 1 - (s.x0**2 + s.y0**2) / polar_radius_squared(s)
    total = bending + twist
    return 2 * bending * twist / (total + np.sqrt(np.maximum(total**2 - 4 * bending * twist * h, 0))), h


def coupled_formula(bending: str, twist: str) -> str:
    return f"({bending} + {twist})/(2·H)·(1 − √(1 − 4·{bending}·{twist}·H/({bending} + {twist})²))"


def flexural_only(s: SectionArray, steel: Material, held: Restraint, about_y: Working) -> Working:
    """Fe of a shape that does not twist. Here and below, `about_y` is its Lc/r about y."""
    return flexural(steel, member_ratio(s, held.lx, held.ly))


def doubly_symmetric(s: SectionArray, steel: Material, held: Restraint, about_y: Working) -> Working:
    """E4 applies to a rolled doubly symmetric shape only if it can twist over more than it can sway."""
    bending = lesser(flexural(steel, axis_ratio(s, held, "x")), flexural(steel, about_y))
    return lesser(bending, twisting(s, steel, held), held.lz > held.ly * (1 + 1e-9))


def singly_symmetric(s: SectionArray, steel: Material, held: Restraint, about_y: Working) -> Working:
    """Twist couples with bending about the axis of symmetry, which is y but in a channel."""
    x, y = flexural(steel, axis_ratio(s, held, "x")), flexural(steel, about_y)
    twist = twisting(s, steel, held)
    symbol, bending, other = ("Fex", x, y) if s.family == "C" else ("Fey", y, x)
    value, h = coupled(s, bending.value, twist.value)
    clause = cite("E4", "flexural-torsional buckling of a pair (E6)") if s.family in PAIRS else _COUPLED
    both = bending.feeds(symbol, clause, coupled_formula(symbol, "Fez"), value, H=h)
    both = both.noting(f"Fez = {twist.formulas[0]}", Fez=twist.value, **twist.terms)
    return lesser(other, either(h > 1 - 1e-12, lesser(bending, twist), both))


def principal(s: SectionArray, x: Numbers, y: Numbers) -> tuple[Array, Array]:
    """A point's u and v, from its x and y."""
    cos, sin = np.cos(s.alpha), np.sin(s.alpha)
    return x * cos + y * sin, y * cos - x * sin


def unsymmetric(s: SectionArray, steel: Material, held: Restraint) -> Working:
    """The least root of Eq. E4-4, on the principal axes."""
    length = np.maximum(held.lx, held.ly)
    major, minor = (euler(steel, length / np.sqrt(inertia / s.area)) for inertia in (s.iu, s.iv))
    twist = twisting(s, steel, held)
    (u0, v0), ro2 = principal(s, s.x0, s.y0), polar_radius_squared(s)
    # In 1/Fe the equation is the characteristic one of a symmetric matrix, whose largest root is wanted.
    a, b, c = 1 / major, 1 / minor, 1 / twist.value
    ac, bc = a * c * u0**2 / ro2, b * c * v0**2 / ro2
    mean = (a + b + c) / 3
    a, b, c = a - mean, b - mean, c - mean
    scale = np.sqrt((a**2 + b**2 + c**2 + 2 * (ac + bc)) / 6)
    angle = np.arccos(np.clip((a * b * c - b * ac - a * bc) / (2 * scale**3), -1, 1)) / 3
    cubic = "(Fe − Fex)·(Fe − Fey)·(Fe − Fez) − Fe²·((Fe − Fey)·xo² + (Fe − Fex)·yo²)/ro²"
    terms: Terms = {"Fex": major, "Fey": minor, "Fez": twist.value, "xo": u0, "yo": v0, "ro": np.sqrt(ro2)}
    value = 1 / (mean + 2 * scale * np.cos(angle))
    return rule(_COUPLED, said("least root of {formula}", formula=cubic), value, **terms)


def angle_ratio(s: SectionArray, held: Restraint) -> Working:
    """The effective Lc/r of a single angle that is loaded through one leg, Eqs. E5-1 to E5-4."""
    length = without_k(np.maximum(held.lx, held.ly), held)
    long, short = np.maximum(s.h, s.b), np.minimum(s.h, s.b)
    ra = np.maximum(s.rx, s.ry) if held.connected_leg == "short" else np.minimum(s.rx, s.ry)
    article = "E5(b)" if held.box_truss else "E5(a)"
    clause = cite(article, "angle loaded through its long leg")
    if held.connected_leg == "short":
        clause = cite(article, "angle loaded through its short leg")

    def line(start: float, slope: float) -> Working:
        return rule(clause, f"{start} + {slope}·L/ra", start + slope * length / ra, L=length, ra=ra)

    if held.box_truss:
        ratio, extra, floor = either(length / ra <= 75, line(60, 0.8), line(45, 1)), 6, 0.82
    else:
        ratio, extra, floor = either(length / ra <= 80, line(72, 0.75), line(32, 1.25)), 4, 0.95
    if held.connected_leg == "short":
        value = np.maximum(ratio.value + extra * ((long / short) ** 2 - 1), floor * length / s.r_min)
        formula = f"max(λo + {extra}·((bl/bs)² − 1), {floor}·L/rz)"
        raised = ratio.feeds("λo", "{}", formula, value, bl=long, bs=short, rz=s.r_min)
        ratio = either(long > short, raised, ratio)
    # E5 counts on end restraint, which a member that buckles over more than its own length lacks.
    plain = member_ratio(s, held.lx, held.ly).cited(_FLEXURAL)
    return either((length > held.length * (1 + 1e-9)) & (plain.value > ratio.value), plain, ratio)


def within_e5(s: SectionArray, ratio: Working) -> Mask:
    """Whether E5 lets an angle's eccentricity be ignored."""
    return (np.maximum(s.h, s.b) < 1.7 * np.minimum(s.h, s.b)) & (ratio.value <= 200)


def strut_ratio(s: SectionArray, held: Restraint) -> Working:
    """The Lc/r that a slenderness limit in compression applies to."""
    if s.family == "L" and held.connected_leg != "both":
        return angle_ratio(s, held).cited(said("by {source}", source="AISC 360 {}"))
    return member_ratio(s, held.lx, held.ly)
