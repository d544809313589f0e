"""Joint rules that no published example reaches, against the standards' tables and hand calculations."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from sizer.codes import Bolt, find_code
from tests.codes.support import INCH, S350

AISC, AISC_2010, SNI, OLD, NEW = (
    find_code(name).joints
    for name in ("aisc360-16", "aisc360-10", "sni1729-2002", "aashto-1994", "aashto-2020")
)
M20, AREA = Bolt(20), 100 * pi


@pytest.mark.parametrize(
    ("d", "standard", "oversize", "edge", "a325", "a490"),
    [
        (12, 14, 16, 18, 49, 61),
        (16, 18, 20, 22, 91, 114),
        (20, 22, 24, 26, 142, 179),
        (22, 24, 28, 28, 176, 221),
        (24, 27, 30, 30, 205, 257),
        (27, 30, 35, 34, 267, 334),
        (30, 33, 38, 38, 326, 408),
        (36, 39, 44, 46, 475, 595),
    ],
)
def test_metric_sizes(d, standard, oversize, edge, a325, a490):
    assert [AISC.hole(Bolt(d)), AISC.hole(Bolt(d, hole="oversize"))] == [standard, oversize]
    assert [AISC.net_hole(Bolt(d)), NEW.net_hole(Bolt(d))] == [standard + 2, standard]
    assert AISC.spacing(Bolt(d), 10).least_edge == edge
    assert [NEW.slip(Bolt(d, grade), 1, "B").value / 500 for grade in ("A325", "A490")] == approx(
        [a325, a490]
    )


@pytest.mark.parametrize(
    ("d", "standard", "oversize", "edge"),
    [
        (8, 9, 10, 12),
        (10, 11, 13, 14),
        (12, 13, 15, 16),
        (14, 15, 17, 18),
        (16, 18, 20, 20),
        (18, 20, 23, 24),
        (20, 22, 25, 26),
        (22, 24, 27, 27.5),
        (24, 26, 29, 30),
    ],
)
def test_inch_sizes_in_sixteenths(d, standard, oversize, edge):
    bolt = Bolt(d * INCH / 16)
    found = [
        AISC.hole(bolt),
        AISC.net_hole(bolt),
        AISC.hole(Bolt(bolt.diameter, hole="oversize")),
        AISC.spacing(bolt, 10).least_edge,
    ]
    assert 16 * np.array(found) / INCH == approx([standard, standard + 1, oversize, edge], rel=0.001)


def test_sizes_between_and_beyond_the_tables():
    assert [AISC.spacing(Bolt(d), 10).least_edge for d in (19, 48)] == [25, 60]
    assert NEW.slip(Bolt(19), 1, "B").value / 0.5 == approx(49_000 * (19 / 12) ** 2)


def test_larger_holes():
    slot, wide = Bolt(20, hole="long-slot"), Bolt(20, hole="oversize")
    assert (AISC.hole(slot), AISC.spacing(slot, 10).least_edge) == (50, 26 + 15)
    assert [rules.spacing(slot, 10).least_pitch for rules in (AISC, SNI, NEW)] == [70] * 3
    assert [AISC.spacing(Bolt(d, hole="oversize"), 10).least_edge for d in (22, 24)] == approx([30, 33.2])
    assert [SNI.net_hole(wide), SNI.spacing(wide, 10).least_edge, OLD.net_hole(wide)] == approx(
        [24, 32, 25.6]
    )
    assert [SNI.hole(Bolt(d)) for d in (24, 25)] == [26, 28]
    assert [AISC.hole(Bolt(d, hole="oversize")) for d in (21, 25)] == [27, 33]
    assert AISC.spacing(Bolt(19.05, hole="oversize"), 10).least_edge == approx(27.4)


@pytest.mark.parametrize(
    ("rules", "pitch", "most_pitch", "edge", "most_edge"),
    [
        (AISC, 160 / 3, [192, 305], 26, [96, 150]),
        (SNI, 60, [120, 200], 30, [96, 150]),
        (NEW, 60, [132, 175], 26, [64, 125]),
    ],
)
def test_spacing(rules, pitch, most_pitch, edge, most_edge):
    found = rules.spacing(M20, np.array([8.0, 25.0]))
    assert [found.least_pitch, *found.most_pitch, found.least_edge, *found.most_edge] == approx(
        [pitch, *most_pitch, edge, *most_edge]
    )


def test_settings():
    found = [(rules.slip_at_service, rules.least_bolt, rules.least_gusset) for rules in (AISC, SNI, OLD, NEW)]
    assert found == [(False, 12, 0), (False, 12, 0), (True, 16, 8), (True, 16, 9.5)]


@pytest.mark.parametrize(
    ("rules", "grade", "threaded", "plain", "tension"),
    [
        (SNI, "A307", 0.75 * 0.4 * 410, 0.75 * 0.5 * 410, 0.75 * 0.75 * 410),
        (SNI, "A490", 0.75 * 0.4 * 1035, 0.75 * 0.5 * 1035, 0.75 * 0.75 * 1035),
        (OLD, "A307", 0.65 * 0.38 * 414, 0.65 * 0.38 * 414, 0.8 * 0.76 * 414),
        (OLD, "A325", 0.8 * 0.38 * 830, 0.8 * 0.48 * 830, 0.8 * 0.76 * 830),
        (NEW, "A307", 0.75 * 0.45 * 414, 0.75 * 0.45 * 414, 0.8 * 0.76 * 414),
        (NEW, "A490", 0.8 * 0.45 * 1035, 0.8 * 0.56 * 1035, 0.8 * 0.76 * 1035),
    ],
)
def test_bolt_stresses(rules, grade, threaded, plain, tension):
    found = [rules.bolt_shear(Bolt(20, grade, threads), 1).value for threads in (True, False)]
    assert [*found, rules.bolt_tension(Bolt(20, grade)).value] == approx(
        [AREA * each for each in (threaded, plain, tension)]
    )


def test_large_a325_bolts_were_weaker_in_1994():
    for d, grade, fub in [
        (27, "A325", 830),
        (28, "A325", 725),
        (30, "8.8", 725 * 800 / 830),
        (30, "A490", 1035),
    ]:
        assert OLD.bolt_shear(Bolt(d, grade), 1).value == approx(0.8 * 0.38 * fub * pi * d**2 / 4)


@pytest.mark.parametrize(
    ("grade", "like", "share"),
    [
        ("4.6", "A307", 400 / 414),
        ("8.8", "A325", 800 / 830),
        ("f8t", "A325", 800 / 830),
        ("10.9", "A490", 1000 / 1035),
        ("F10T", "A490", 1000 / 1035),
        ("A325M", "A325", 1),
        ("A490M", "A490", 1),
    ],
)
def test_a_weaker_grade_is_scaled_down(grade, like, share):
    for rules in (AISC, SNI, NEW):
        for d in (19, 19.05, 20):
            own, astm = (
                np.array(
                    [
                        rules.bolt_shear(bolt, 1).value,
                        rules.bolt_tension(bolt).value,
                        rules.slip(bolt, 1).value,
                    ]
                )
                for bolt in (Bolt(d, grade), Bolt(d, like))
            )
            assert own == approx(share * astm)


@pytest.mark.parametrize(
    ("rules", "longest", "share", "fillers"),
    [
        (AISC, 950, 0.833, [1, 1 - 0.0154 * 6, 0.85]),
        (OLD, 1270, 0.8, [1, 2.5 / 4, 6 / 11]),
        (NEW, 965, 0.83, [1, 2.5 / 4, 6 / 11]),
    ],
)
def test_long_joints_and_fillers(rules, longest, share, fillers):
    plain = rules.bolt_shear(M20, 1).value
    assert rules.bolt_shear(M20, 1, np.array([longest, longest + 1])).value / plain == approx([1, share])
    assert rules.bolt_shear(M20, 1, filler=np.array([5.9, 12, 40])).value / plain == approx(fillers)


@pytest.mark.parametrize(
    ("grade", "threads", "stress", "left"),
    [
        ("A325", True, 200, 807 - 1.9 * 200),
        ("A325", False, 200, 807 - 1.5 * 200),
        ("A490", True, 200, 807 - 1.9 * 200),
        ("A490", True, 10, 621),
        ("A307", False, 100, 410 - 1.9 * 100),
        ("A307", True, 10, 0.75 * 410),
        ("A325", True, 500, 0),
    ],
)
def test_tension_with_shear_under_sni_2002(grade, threads, stress, left):
    assert SNI.bolt_tension(Bolt(20, grade, threads), -stress * AREA).value == approx(0.75 * left * AREA)


def test_tension_with_shear_under_aashto():
    found = NEW.bolt_tension(M20, 0.45 * 830 * AREA * np.array([0.32, 0.34, -0.6, 0.9])).value
    assert found / (0.8 * 0.76 * 830 * AREA) == approx([1, sqrt(1 - (0.34 / 0.8) ** 2), sqrt(1 - 0.75**2), 0])


def test_slip():
    assert [NEW.slip(M20, 2, surface).value / 284_000 for surface in "ABCD"] == approx([0.3, 0.5, 0.3, 0.45])
    assert [OLD.slip(M20, 2, surface).value / 284_000 for surface in "abc"] == approx([0.33, 0.5, 0.33])
    assert [SNI.slip(M20, 2, surface).value / 284_000 / 1.13 for surface in "AB"] == approx([0.35, 0.35])
    assert [
        NEW.slip(Bolt(20, hole=hole), 1, "B").value / 71_000 for hole in ("oversize", "long-slot")
    ] == approx([0.85, 0.6])
    assert NEW.slip(M20, 1, "B", tension=np.array([-9e3, 42e3, 200e3])).value == approx([71_000, 50_000, 0])
    found = AISC.slip(Bolt(20, "A307"), 1)
    assert (found.value, "cannot be pretensioned" in found.clause) == (0, True)


def test_aashtos_bearing_and_thinnest_filler():
    assert NEW.bearing(M20, 10.0, S350, 50.0).value == approx(0.8 * 2.4 * 20 * 10 * 455)
    assert NEW.bolt_shear(M20, 1, filler=6.0).value / NEW.bolt_shear(M20, 1).value == approx(1.75 / 2.5)


def test_shear_lag():
    eccentricity, length = np.array([0.0, 10, 50, 50, 50]), np.array([0.0, 200, 200, 40, 0])
    assert AISC.shear_lag(eccentricity, length) == approx([1, 0.95, 0.75, 0, 0])
    assert AISC.shear_lag(eccentricity, length, 0.8) == approx([1, 0.95, 0.8, 0.8, 0.8])
    assert SNI.shear_lag(eccentricity, length, 0.8) == approx([0.9, 0.9, 0.75, 0, 0])
    assert SNI.shear_lag(50.0, 200.0, 1.0) == AISC.shear_lag(50.0, 200.0, 1.2) == 1


@pytest.mark.parametrize(
    ("rules", "phis"),
    [
        (AISC, [0.9, 0.75, 0.75 * 0.9, 0.6, 0.6, 0.75 * 0.6, 0.9, 0.75, 0.65]),
        (AISC_2010, [0.9, 0.75, 0.75 * 0.85, 0.6, 0.6, 0.75 * 0.6, 0.9, 0.75, 0.65]),
        (SNI, [0.9, 0.75, 0.75 * 0.85, 0.54, 0.54, 0.75 * 0.6, 0.9, 0.75, 0.65]),
        (OLD, [0.95, 0.8, 0.8 * 0.85, 0.58, 0.8 * 0.88 * 0.58, 0.8 * 0.58, 1.0, 0.8, 0.7]),
        (NEW, [0.95, 0.8, 0.8 * 0.85, 0.58, 0.8 * 0.88 * 0.58, 0.8 * 0.58, 1.0, 0.8, 0.7]),
    ],
)
def test_plates_of_unit_area(rules, phis):
    found = [
        rules.plate_yield(S350, 1.0).value / 350,
        rules.plate_rupture(S350, 1.0, 1.0).value / 455,
        rules.plate_rupture(S350, 1.0, 0.9).value / 455,
        rules.plate_shear_yield(S350, 1.0).value / 350,
        rules.plate_shear_yield(S350, 1.0, gusset=True).value / 350,
        rules.plate_shear_rupture(S350, 1.0).value / 455,
        rules.plate_bending(S350, 1.0).value / 350,
        rules.fillet_weld(6.0, 100.0, 483).value / (0.6 * 483 * 600 / sqrt(2)),
        rules.concrete_bearing(20, 1.0).value / 17,
    ]
    assert found == approx(phis)


@pytest.mark.parametrize(
    ("rules", "held", "share"),
    [(AISC, 0.65, 0.9 * 0.877), (SNI, 0.65, 0.85 / 1.25), (OLD, 0.65, 0.9 * 0.88), (NEW, 0.5, 0.75 * 0.877)],
)
def test_a_long_strip_buckles_elastically(rules, held, share):
    for sways, k in [(False, held), (True, 1.2)]:
        found = rules.plate_buckling(S350, 200.0, 10.0, 900.0, sways)
        assert found.value == approx(share * pi**2 * 200_000 * 200 * 10**3 / 12 / (k * 900) ** 2)
        assert found.recalled


def test_a_short_strip_yields():
    lengths = np.array([-5, 24.9, 25.1]) * 10 / sqrt(12) / 0.65
    assert AISC.plate_buckling(S350, 200.0, 10.0, lengths, False).value / 630_000 == approx(
        [1, 1, 0.954], rel=0.001
    )


def test_block_shear_of_1994_turns_on_the_larger_fracture():
    found = OLD.block_shear(S350, 1300.0, 1000.0, 700.0, np.array([570.0, 590.0])).value
    assert found == approx([0.8 * (0.58 * 455 * 1000 + 350 * 700), 0.8 * (0.58 * 350 * 1300 + 455 * 590)])


def test_free_edges_and_holes():
    demand, allowed = NEW.free_edge(S350, 600.0, 12.0)
    assert (demand, allowed.value) == approx((50, 2.06 * sqrt(200_000 / 350)))
    assert (
        AISC.free_edge(S350, 600.0, 12.0)
        is AISC.hole_limit(100.0, 50.0)
        is NEW.hole_limit(100.0, 50.0)
        is None
    )


def test_welds():
    thickness = np.array([5.9, 6, 6.1, 13, 13.1, 19, 19.1, 21])
    least, most = AISC.fillet_sizes(thickness, thickness)
    assert list(least) == [3, 3, 5, 5, 6, 6, 8, 8]
    assert most == approx([5.9, *thickness[1:] - 2])
    assert list(NEW.fillet_sizes(5.0, np.array([20, 20.1]))[0]) == [6, 8]
    full = AISC.fillet_weld(6.0, 100.0, 483).value / 600
    assert AISC.fillet_weld(6.0, 20.0, 483).value == approx(full * 5 * 20)
    assert AISC.fillet_weld(6.0, 3000.0, 483, end_loaded=False).value == approx(full * 6 * 3000)


def test_minimum_joint_strength():
    force = np.array([10.0, 70.0, 120.0])
    assert NEW.design_force(force, 100.0, False) == approx([75, 85, 120])
    assert SNI.design_force(force, 100.0, False) == approx([30, 70, 120])
    assert NEW.design_force(force, 100.0, True) is AISC.design_force(force, 100.0, False) is force


def test_layouts_and_thicknesses_broadcast():
    found = AISC.bearing(M20, np.array([[8.0, 10.0]]), S350, np.array([[20.0], [50.0]]))
    assert found.value == approx(0.75 * 455 * np.array([[24], [48]]) * [[8, 10]])
