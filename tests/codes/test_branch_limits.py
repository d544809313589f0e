"""Each clause changes its formula at the limit that the standard gives."""

from math import pi, sqrt

import pytest

from sizer.codes import find_code
from sizer.sections import build_section
from tests.codes.support import LRFD, S350, compression, flexure, section, shear, terms

AISC_2010, SNI = find_code("aisc360-10"), find_code("sni1729-2002")
ROOT = sqrt(200_000 / 350)
ANGLE, PAIR, TUBE = section("L 70x70x7"), section("2L 70x70x7"), section("RHS 200x100x9")


def rolled(flange):
    return build_section("WF", h=300, b=20 * flange, tw=12, tf=10, r=10)


def welded(flange=7.0, web=20.0, tw=10.0, tf=20.0, **more):
    return build_section("I", h=web * tw + 2 * tf, b=2 * tf * flange, tw=tw, tf=tf, **more)


def unlike(share):
    """Flanges so thick that the web adds nothing to Iy, the top one holding this share of it."""
    return build_section(
        "I", h=500, b=600 * share ** (1 / 3), tw=8, tf=30, b_bottom=600 * (1 - share) ** (1 / 3)
    )


def tee(flange=5.0, stem=12.0):
    return build_section("T", h=10 * stem, b=20 * flange, tw=10, tf=10)


def box(flange=20.0, inset=0.0):
    return build_section("BOX", h=300 + 20 * inset, b=20 + 10 * flange, tw=10, tf=10, inset=10 * inset)


def tube(wall):
    return build_section("RHS", h=200, b=30 + 10 * wall, t=10)


def angle(long, short=None):
    return build_section("L", h=10 * long, b=10 * (short or long), t=10)


def pushed(s, length=1000, code=LRFD, **how):
    found = compression(code, s, S350, length, **how)
    return found.clause, found.formula


def bent(s, lb=0, code=LRFD, **how):
    found = flexure(code, s, S350, lb, **how)
    return found.clause, found.formula


def q(s):
    return terms(compression(AISC_2010, s, S350, 10, connected_leg="both")).get("Q", 1)


def elastic_qs(s, ratio, constant):
    return q(s) == pytest.approx(constant * ROOT**2 / ratio**2)


LIMITS = {
    "E4, Lcz/Lcy": (1, lambda k: "E4" in pushed("WF 400x400x13x21", 1000, lz=1000 * k)[0]),
    "E5(a), L/ra": (80, lambda k: pushed(ANGLE, k * ANGLE.rx)),
    "E5(b), L/ra": (75, lambda k: pushed(ANGLE, k * ANGLE.rx, box_truss=True)),
    "E5, Lc/r": (200, lambda k: pushed(ANGLE, (k - 32) / 1.25 * ANGLE.rx)),
    "E5, legs": (1.7, lambda k: pushed(angle(6 * k, 6))),
    "E5, Lc/L": (1, lambda k: pushed(ANGLE, 2600, lx=2600 * k, ly=2600 * k)),
    "E6, a/ri": (40, lambda k: pushed(PAIR, 3000, lx=100, a=k * PAIR.r_part)),
    "F4, Iyc/Iy": (0.23, lambda k: bent(unlike(k))),
    "F4, J": (0.23, lambda k: terms(flexure(LRFD, unlike(k), S350, 50_000))["jc"] > 0),
    "F7, box flange": (1.49 * ROOT, lambda k: bent(box(k))),
    "F7, tube flange": (1.40 * ROOT, lambda k: bent(tube(k))),
    "F7, Lp": (0.13, lambda k: bent(TUBE, k * 200_000 * sqrt(TUBE.iy * TUBE.j) / (350 * TUBE.zx))),
    "F7, Ix/Iy": (1, lambda k: bent(build_section("RHS", h=100 * k, b=100, t=6), 50_000)),
    "F9, flange": (0.38 * ROOT, lambda k: bent(build_section("T", h=60, b=20 * k, tw=40, tf=10))),
    "F9, stem": (1.52 * ROOT, lambda k: bent(tee(stem=k), sagging=False)),
    "F11, elastic": (1.9 * ROOT**2, lambda k: bent("FLAT 100x10", k)),
    "F11, plastic": (0.08 * ROOT**2, lambda k: bent("FLAT 100x10", k)),
    "F13.2, h/tw": (0.4 * ROOT**2, lambda k: bent(welded(web=k))),
    "F13.2, aw": (10, lambda k: bent(welded(flange=1500 / (80 * k), web=150))),
    "F13.2, least Iyc/Iy": (0.1, lambda k: bent(unlike(k))),
    "F13.2, most Iyc/Iy": (0.9, lambda k: bent(unlike(k))),
    "G2, a/h": (
        3,
        lambda k: terms(shear(LRFD, welded(web=100), S350, stiffener_spacing=1000 * k))["kv"] == 5.34,
    ),
    "2010, flange": (0.56 * ROOT, lambda k: q(rolled(k)) < 1),
    "2010, elastic flange": (1.03 * ROOT, lambda k: elastic_qs(rolled(k), k, 0.69)),
    "2010, welded flange": (0.64 * ROOT * sqrt(0.76), lambda k: q(welded(k)) < 1),
    "2010, elastic welded flange": (1.17 * ROOT * sqrt(0.76), lambda k: elastic_qs(welded(k), k, 0.9 * 0.76)),
    "2010, leg": (0.45 * ROOT, lambda k: q(angle(k)) < 1),
    "2010, elastic leg": (0.91 * ROOT, lambda k: elastic_qs(angle(k), k, 0.53)),
    "2010, outstand": (0.45 * ROOT, lambda k: q(box(inset=k)) < 1),
    "2010, elastic outstand": (0.91 * ROOT, lambda k: elastic_qs(box(inset=k), k, 0.53)),
    "2010, stem": (0.75 * ROOT, lambda k: q(tee(stem=k)) < 1),
    "2010, elastic stem": (1.03 * ROOT, lambda k: elastic_qs(tee(stem=k), k, 0.69)),
    "2010, web": (1.49 * ROOT, lambda k: q(welded(web=k)) < 1),
    "2010, cover": (1.40 * ROOT, lambda k: q(box(k)) < 1),
    "2010, wall": (1.40 * ROOT, lambda k: q(tube(k)) < 1),
    "2010, bent stem": (1.03 * ROOT, lambda k: bent(tee(stem=k), code=AISC_2010, sagging=False)),
    "2002, λc": (0.25, lambda k: terms(compression(SNI, TUBE, S350, k * pi * ROOT * TUBE.ry))["ω"] == 1),
    "2002, plate girder": (2550 / sqrt(350), lambda k: bent(welded(web=k), code=SNI)),
}


@pytest.mark.parametrize("name", LIMITS)
def test_the_branch_changes_at_the_limit(name):
    limit, branch = LIMITS[name]
    assert branch(0.995 * limit) != branch(1.005 * limit)
