"""The AISC Design Examples (v13 to v16) and Manual, by designation. In kips, inches and ksi, to 1%."""

from math import radians, tan

import pytest
from pytest import approx

from sizer.codes import Bolt
from tests.codes.support import (
    INCH,
    KIP,
    KIP_FT,
    KSI,
    LRFD,
    compression,
    flexure,
    interaction,
    one,
    section,
    shear,
    steel_in_ksi,
    terms,
)

JOINTS, GRADE_50 = LRFD.joints, steel_in_ksi(50)
THREE_QUARTER = Bolt(0.75 * INCH)
SQUARE = INCH**2


def inches(**lengths):
    return {name: value * INCH for name, value in lengths.items()}


@pytest.mark.parametrize(
    ("example", "name", "published"),
    [("D.1", "W8X21", 277), ("D.2", "L4X4X1/2", 169), ("D.3", "WT6X20", 263), ("D.4", "HSS6X4X3/8", 278)],
)
def test_tension_yield(example, name, published):
    (found,) = LRFD.tension(one(name), GRADE_50, None)
    assert (found.name, found.value[0] / KIP) == ("tension-yield", approx(published, rel=0.01))


@pytest.mark.parametrize(
    ("example", "name", "holes", "eccentricity", "lag", "published"),
    [("D.1", "W8X21", 4, 0.831, 0.908, 211), ("D.2", "L4X4X1/2", 1, 1.18, 0.869, 140)],
)
def test_rupture_at_bolts(example, name, holes, eccentricity, lag, published):
    s, found = section(name), JOINTS.shear_lag(eccentricity * INCH, 9 * INCH, 0.8)
    net = s.area - holes * JOINTS.net_hole(THREE_QUARTER) * s.tf
    assert found == approx(lag, abs=0.001)
    assert JOINTS.member_rupture(GRADE_50, net, found).value / KIP == approx(published, rel=0.01)


def test_d3_rupture_at_welds():
    lag = 3 * 16**2 / (3 * 16**2 + 8.01**2) * JOINTS.shear_lag(1.09, 16)
    assert LRFD.tension(one("WT6X20"), GRADE_50, lag)[1].value[0] / KIP == approx(245, rel=0.01)


def test_d4_rupture_of_a_slotted_tube():
    s, lag = section("HSS6X4X3/8"), JOINTS.shear_lag((4**2 + 2 * 4 * 6) / (4 * (4 + 6)), 16)
    found = JOINTS.member_rupture(steel_in_ksi(50, 62), s.area - 2 * 0.5625 * INCH * s.tw, lag)
    assert found.value / KIP == approx(242, rel=0.01)


@pytest.mark.parametrize(
    ("example", "name", "fy", "lengths", "published", "mode"),
    [
        ("E.1A", "W14X132", 50, {"length": 360}, 893, "E3, flexural buckling about y"),
        ("E.2", "I 431.8x203.2x6.35x25.4", 50, {"length": 180}, 500, "about y, with slender plates (E7)"),
        ("E.5", "2L4X3-1/2X3/8X3/4LLBB", 50, {"length": 96, "a": 32}, 157, "about x"),
        ("E.6", "2L5X3X1/4X3/4LLBB", 50, {"length": 96, "a": 32}, 73.8, "E4, flexural-torsional"),
        ("E.7", "WT7X34", 50, {"length": 240}, 128, "about x"),
        ("E.7", "WT7X34", 50, {"length": 240, "lx": 120}, 222, "E4, flexural-torsional"),
        ("E.10", "HSS12X8X3/16", 50, {"length": 216}, 177, "(E7)"),
        ("E.10", "HSS12X8X3/16", 50, {"length": 288}, 151, "(E7)"),
        ("E.10", "HSS12X8X3/16", 50, {"length": 480}, 74.8, "about y"),
        # With the r that the Manual prints, and in E.12 with the example's J = Σbt³/3.
        ("E.11", "Pipe10STD rx 93.47 ry 93.47", 35, {"length": 360, "ly": 180}, 221, "about x"),
        (
            "E.12",
            "I 304.8x203.2/127x9.525x19.05/19.05 j 837750",
            50,
            {"length": 168},
            280,
            "E4, flexural-torsional",
        ),
        # The example prints 52.3, after rounding Lc/r up from 126.6 to 127 and the strength down twice.
        ("E.14A", "L5X3X1/2", 50, {"length": 60}, 52.8, "E5(a)"),
    ],
)
def test_compression(example, name, fy, lengths, published, mode):
    found = compression(LRFD, name, steel_in_ksi(fy), **inches(**lengths))
    assert found.capacity / KIP == approx(published, rel=0.01)
    assert mode in found.clause
    assert not found.recalled


def test_e11_and_e12_are_a_little_lower_with_the_catalogs_own_figures():
    """The Manual's r of this pipe is 1.6% above its √(I/A), and Σbt³/3 is 4.7% above the true J."""
    pipe = compression(LRFD, "Pipe10STD", steel_in_ksi(35), **inches(length=360, ly=180))
    welded = compression(LRFD, "I 304.8x203.2/127x9.525x19.05/19.05", GRADE_50, 168 * INCH)
    assert 0.988 < pipe.capacity / KIP / 221 < 1
    assert 0.988 < welded.capacity / KIP / 280 < 1


def test_e6_shows_the_published_working():
    found = terms(compression(LRFD, "2L5X3X1/4X3/4LLBB", GRADE_50, **inches(length=96, a=32)))
    shown = [found["λ"], found["Fez"] / KSI, found["Fe"] / KSI, found["Fcr"] / KSI, found["Ae"] / SQUARE]
    assert shown == approx([76.3, 37.8, 26.8, 22.9, 3.58], rel=0.012)


@pytest.mark.parametrize(
    ("example", "name", "fy", "axis", "lb", "cb", "published", "state"),
    [
        ("F.1-2", "W18X50", 50, "x", 140, 1.01, 305, "F2, lateral-torsional"),
        ("F.1-3", "W18X50", 50, "x", 210, 1.3, 288, "F2, lateral-torsional"),
        ("F.2-2", "C15X33.9", 36, "x", 60, 1.0, 131, "F2, lateral-torsional"),
        ("Manual", "W10X12", 50, "x", 0, 1.0, 46.9, "F3, flange local"),
        ("F.5", "W12X58", 50, "y", 0, 1.0, 122, "F6, yielding"),
        ("F.6", "HSS3-1/2X3-1/2X1/8", 50, "x", 0, 1.0, 7.21, "F7, flange local"),
        ("F.8", "HSS8X8X3/16", 46, "x", 0, 1.0, 42.5, "F7, flange local"),
        ("F.10", "WT5X6", 50, "x", 0, 1.0, 7.32, "F9, yielding"),
        ("F.11A", "L4X4X1/4", 36, "x", 72, 1.14, 2.91, "F10"),
    ],
)
def test_flexure(example, name, fy, axis, lb, cb, published, state):
    found = flexure(LRFD, name, steel_in_ksi(fy), lb * INCH, axis, cb=cb)
    assert (found.name, found.capacity / KIP_FT) == (f"flexure-{axis}", approx(published, rel=0.01))
    assert state in found.clause


def test_g1_shear():
    assert shear(LRFD, "W24X62", GRADE_50).capacity / KIP == approx(306, rel=0.01)


def test_h1_interaction():
    strengths = [compression(LRFD, "W14X99", GRADE_50, 168 * INCH).capacity / KIP]
    strengths += [flexure(LRFD, "W14X99", GRADE_50, 168 * INCH, axis).capacity / KIP_FT for axis in "xy"]
    assert strengths == approx([1130, 642, 311], rel=0.01)
    ratios = [demand / strength for demand, strength in zip([400, 250, 80], strengths, strict=True)]
    assert interaction(LRFD, "W14X99", *ratios).ratio == approx(0.929, rel=0.01)


def test_j3_tension_with_shear():
    assert JOINTS.bolt_tension(THREE_QUARTER, 8 * KIP).value / KIP == approx(25.5, rel=0.01)


@pytest.mark.parametrize(
    ("example", "hole", "published"), [("J.4A", "standard", 19.0), ("J.4B", "long-slot", 13.3)]
)
def test_slip(example, hole, published):
    assert JOINTS.slip(Bolt(0.75 * INCH, hole=hole), 2).value / KIP == approx(published, rel=0.01)


def test_iic1_bolts_of_a_truss_support():
    bolt, ply = Bolt(0.875 * INCH), 0.625 * INCH
    end = JOINTS.bearing(bolt, ply, GRADE_50, 1.5 * INCH - JOINTS.hole(bolt) / 2)
    inner = JOINTS.bearing(bolt, ply, GRADE_50, 3 * INCH - JOINTS.hole(bolt))
    found = [end.value / KIP, inner.value / KIP, JOINTS.bolt_shear(bolt, 1).value / KIP]
    assert found == approx([37.7, 63.9, 24.3], rel=0.005)
    assert end.clause.endswith("tear-out")
    assert inner.clause.endswith("bearing")


def test_iic1_whitmore_section():
    area = (4 + 2 * 8 * tan(radians(30))) * 0.5 * SQUARE
    assert JOINTS.plate_yield(GRADE_50, area).value / KIP == approx(297, rel=0.01)


def test_iic2_block_shear():
    found = JOINTS.block_shear(GRADE_50, 8.6 * SQUARE, 8.6 * SQUARE, 1.72 * SQUARE, 1.72 * SQUARE)
    assert found.value / KIP == approx(278, rel=0.01)


def test_the_manuals_weld_strength_for_each_sixteenth_and_inch():
    assert JOINTS.fillet_weld(INCH / 4, 10 * INCH, 70 * KSI).value / KIP == approx(1.392 * 4 * 10, rel=0.001)
