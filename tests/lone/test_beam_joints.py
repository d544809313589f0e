"""Splices, end plates and cleats against hand calculations."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from tests.lone.cases import AISC, checked, checks, expect, joint, pried

FLANGE, PUSH = 175_669, 175_669 - (39_000 - 13_875)
M22 = pi * 22**2 / 4
M19 = pi * 19**2 / 4


def block(fy, fu, thickness, shear, shear_net, tension_net, share=0.75):
    return share * thickness * (0.6 * min(fu * shear_net, fy * shear) + fu * tension_net)


def test_the_sheets_splice_passes():
    result = checked("splice")
    assert (result.status, joint(result)["bolts"]) == ("pass", 32)
    plates = [item.mass for item in result.assessment.connections["J"].items if item.kind == "plate"]
    assert plates == approx([10.02, 16.58], abs=0.01)
    moment, net = 11.26e6 + 82_000 * 60, 330 - 4 * 18
    along = 13_875 / 8 + (11.26e6 + 82_000 * 110) * 90 / 56_000
    lever = (330**2 / 4 - 18 * 240) / net
    expect(
        result,
        {
            "member-shear": (82_000, 414_720),
            "flange-bolt-shear": (FLANGE, 4 * 49_763),
            "flange-bolt-group": (FLANGE, 4 * 49_763),
            "flange-plate-bearing": (FLANGE, 4 * 106_560),
            "flange-plate-yield": (FLANGE, 475_200),
            "flange-plate-rupture": (FLANGE, 0.75 * 370 * 184 * 10),
            "flange-rupture": (FLANGE, 0.75 * 370 * 164 * 13),
            "flange-block-shear": (FLANGE, block(240, 370, 13, 200, 146, 62)),
            "flange-plate-block-shear": (FLANGE, block(240, 370, 10, 200, 146, 82)),
            "flange-plate-buckling": (PUSH, 0.85 * 240 * 2200),
            "web-bolt-shear": (44_520, 99_526),
            "web-bearing": (44_520, 85_248),
            "web-plate-bearing": (44_520, 2 * 85_248),
            "web-tear-out": (along, 85_248),
            "web-plate-tear-out": (along, 0.75 * 1.2 * 31 * 16 * 370),
            "web-plate-shear-yield": (82_000, 0.9 * 0.6 * 240 * 16 * 330),
            "web-plate-shear-rupture": (82_000, 0.75 * 0.6 * 370 * 16 * net),
            "web-plate-yield": (hypot(13_875 + 4 * moment / 330, 82_000 / 0.6), 0.9 * 240 * 16 * 330),
            "web-plate-rupture": (hypot(13_875 + moment / lever, 82_000 / 0.6), 0.75 * 370 * 16 * net),
            "web-plate-block-shear": (82_000, block(240, 370, 16, 255, 192, 113 / 2)),
            "web-plate-block-shear-axial": (13_875, block(240, 370, 16, 280, 226, 126)),
            "web-block-shear": (13_875, block(240, 370, 8, 310, 256, 126)),
            "web-shear-rupture": (82_000, 0.75 * 0.6 * 370 * 8 * 328),
            "web-rupture": (13_875, 0.75 * 370 * 8 * 302),
        },
    )
    slender = 0.65 * 120 * sqrt(12) / 8 / pi * sqrt(240 / 200_000)
    buckling = 0.85 * 240 * 16 * 330 * (1.6 - 0.67 * slender) / 1.43
    expect(result, {"web-plate-buckling": (4 * moment / 330 - 13_875, buckling)})


def test_two_bolts_a_flange_are_too_few():
    result = checked("splice", built={"flange": {"rows": 1}})
    assert result.status == "fail"
    expect(result, {"flange-bolt-shear": (FLANGE, 2 * 49_763)})


def test_a_thin_flange_plate_tears_out_at_its_end():
    result = checked("splice", built={"flange": {"thickness": 6, "end_distance": 25}})
    tear_out = 0.75 * 1.2 * 16 * 6 * 370
    expect(result, {"flange-bolt-group": (FLANGE, 2 * (tear_out + 49_763))})


def test_compression_loads_the_other_flange():
    result = checked("splice", tension=None, compression=39)
    assert checks(result)["flange-bolt-shear"][0] == approx(FLANGE, rel=1e-3)
    assert checks(result)["flange-plate-buckling"][0] == approx(FLANGE, rel=1e-3)
    assert checks(result)["flange-plate-yield"][0] == approx(PUSH, rel=1e-3)
    assert checks(result)["web-bolt-shear"][0] == approx(44_520, rel=1e-3)


def test_a_splice_has_the_codes_least_strength():
    raised = "given, raised to the code's least joint strength"
    demand, capacity = checks(checked("splice", moment_x=10), raised)["member-flexure"]
    assert demand == approx(0.3 * capacity)
    pulled = checks(checked("splice", moment_x=None), raised)["flange-plate-yield"][0]
    assert pulled == approx(0.3 * 0.9 * 240 * (8410 - 2992) / 2, rel=1e-3)
    assert not checks(checked("splice", AISC, moment_x=10), raised)


def test_slip():
    bolt = 0.5 * 1.13 * 91_000
    result = checked("splice", AISC, slip_critical=True, surface="B")
    expect(result, {"flange-slip": (FLANGE, 4 * bolt), "web-slip": (44_520, 2 * bolt)})
    result = checked("end-plate", AISC, slip_critical=True, tension=140, built={"diameter": 16})
    expect(result, {"slip": (354_000, 14 * 0.3 * (1.13 * 91_000 - 10_000))})
    result = checked("cleats", AISC, slip_critical=True, tension=160)
    expect(result, {"support-slip": (845_309, 16 * 0.3 * (1.13 * 176_000 - 10_000))})


def test_the_sheets_end_plate_fails():
    """Its two top rows stand 385 and 325 above the pressed flange, and s = 66.14."""
    lines = 87.5 * (385 / 20 + 325 / 66.14) + 0.02 * (385 * (20 + 45) + 325 * (66.14 + 15)) + 50
    result = checked("end-plate", support_thickness=8)
    assert result.status == "fail"
    assert result.assessment.connections["J"].items[0].mass == approx(5.77, abs=0.01)
    expect(
        result,
        {
            "bolt-tension": (58.3e6 / (2 * 710), 131_575),
            "plate-bending-without-prying": (1.1 * 58.3e6, 0.8 * 0.9 * 240 * 10**2 * lines),
            "bolt-shear": (25_286, 70_173),
            "bearing": (25_286, 64_935),
            "support-bearing": (25_286, 126_540 * 0.8),
            "plate-shear-yield": (354_000, 0.9 * 0.6 * 240 * 20 * 420),
            "plate-shear-rupture": (354_000, 0.75 * 0.6 * 370 * 20 * 273),
            "plate-block-shear": (354_000, block(240, 370, 20, 390, 253.5, 27)),
            "member-flexure": (58.3e6, 0.9 * 240 * (1750 * 410 + 8 * 400**2 / 4)),
        },
    )
    assert checked("end-plate", built={"thickness": 11}).status == "pass"


def test_the_sheets_end_plate_would_pry():
    found = pried()
    assert found["prying"] == approx((34_309, 34_309 * (10 / 12.33) ** 2), rel=1e-3)
    assert found["web-tension"] == approx((2 * 34_309, 0.9 * 240 * 8 * 60), rel=1e-3)


@pytest.mark.parametrize(("gauge", "thickness"), [(60, 8.29), (80, 10.50), (100, 12.33)])
def test_the_thickness_that_prying_needs(gauge, thickness):
    assert pried(built={"gauge": gauge})["needed"] == approx(thickness, abs=0.01)


def test_near_the_bolts_strength_prying_needs_a_stiffer_plate():
    tension = 34_309 * 200 / 58.3
    alpha = (beta := (131_575 / tension - 1) / (36.5 / 47)) / (0.65 * (1 - beta))
    needed = sqrt(4 * tension * 36.5 / (0.9 * 60 * 370 * (1 + 0.65 * alpha)))
    found = pried(moment_x=200, built={"thickness": needed})
    assert (found["needed"], *found["prying"]) == approx((needed, tension, tension), rel=1e-3)
    assert pried(built={"thickness": 60})["prying"] == approx((34_309, 131_575), rel=1e-3)


def test_few_rows_count_one_by_one():
    """Rows 360, 210 and 60 above the pressed edge, all in tension."""
    found = pried(tension=60, built={"rows": 3, "pitch": 150})
    area, width = 6 * M19, 131.25
    depth = (sqrt(area**2 + 2 * width * area * 210) - area) / width
    depth = max(depth, (sqrt((4 * M19) ** 2 + 2 * width * 4 * M19 * 285) - 4 * M19) / width)
    inertia = 2 * M19 * sum(max(row - depth, 0) ** 2 for row in (360, 210, 60)) + width * depth**3 / 3
    assert found["tension"] == approx(58.3e6 * (360 - depth) * M19 / inertia + 10_000)


def test_an_extended_plate_is_a_tee():
    built = {"height": 560, "rows": 2, "pitch": 330, "extension": 40, "thickness": 12}
    result = checked("end-plate", shear=50, tension=80, built=built)
    tension = (58.3e6 / 410 + 40_000) / 4
    plate = 0.9 * 370 * 87.5 * 12**2 / 4 * (2 - 21 / 87.5) / 30.5
    assert joint(result)["bolts"] == 8
    expect(
        result, {"prying": (tension, plate), "extension-shear": (2 * tension, 0.75 * 0.6 * 370 * 133 * 12)}
    )


def test_the_stringers_cleats():
    """fv = 138.98 and F'nt/Ω = 171.36. Eight bolts above the axis act on a lever of 360."""
    result = checked("cleats", support_thickness=18)
    twist = 845_309 * 81 / (18 * 30**2 + 2 * 90**2 * 60)
    along, across = twist * 360, 845_309 / 18 + twist * 30
    tension = 845_309 * 81 / (8 * 360)
    assert (result.status, joint(result)["bolts"]) == ("pass", 34)
    expect(
        result,
        {
            "support-bolt-shear": (138.98 * M22, 372 / 2 * M22),
            "support-bolt-tension": (tension, 171.36 * M22),
            "prying": (tension, 400 / 1.67 * 90 * 12**2 / 4 * (2 - 24 / 90) / 43),
            "web-bolt-shear": (hypot(along, across), 372 * M22),
            "web-bearing": (hypot(along, across), 1.2 * 36 * 18 * 400 / 2),
            "web-tear-out": (along, 1.2 * 29 * 18 * 400 / 2),
            "cleat-tear-out": (across, 1.2 * 18 * 24 * 400 / 2),
            "support-leg-bearing": (845_309 / 16, 2.4 * 22 * 12 * 400 / 2),
            "support-bearing": (845_309 / 16, 2.4 * 22 * 18 * 400 / 2),
            "support-leg-shear-rupture": (845_309, 0.6 * 400 * 24 * (780 - 8 * 26) / 2),
            "support-leg-block-shear": (845_309, block(250, 400, 24, 705, 510, 27, 0.5)),
        },
    )


def test_the_floor_beams_cleats():
    """fv = 150.33 and F'nt/Ω = 152.44. Ten bolts above the axis act on a lever of 540."""
    built = {"rows": 12, "support_rows": 11, "length": 1090}
    result = checked("cleats", section="I 1200x300x18x34", shear=1257.24, built=built)
    assert checks(result)["support-bolt-shear"][0] == approx(150.33 * M22, rel=1e-3)
    expect(result, {"support-bolt-tension": (1_257_240 * 81 / 5400, 152.44 * M22)})


def test_axial_force_on_cleats():
    pulled, pushed = (checks(checked("cleats", **{key: 160})) for key in ("tension", "compression"))
    tension = 845_309 * 81 / (8 * 360)
    assert pulled["support-bolt-tension"][0] == approx(tension + 10_000)
    assert pushed["support-bolt-tension"][0] == approx(tension)
    assert pushed["cleat-buckling"] == approx((80_000, 250 * 780 * 12 / 1.67))
    assert "cleat-buckling" not in pulled


@pytest.mark.parametrize(
    ("kind", "built", "rule", "needed", "present"),
    [
        ("base-plate", {"width": 190, "anchors": 2}, "plate-width", 200, 190),
        ("base-plate", {"width": 410}, "pedestal-width", 410, 400),
        ("base-plate", {"length": 610}, "pedestal-length", 610, 600),
        ("base-plate", {"offset": 212}, "nut-clearance", 15.85, 12),
        ("base-plate", {"length": 490}, "least-end-distance", 28.5, 25),
        ("base-plate", {"width": 280}, "least-edge-distance", 28.5, 25),
        ("base-plate", {"spacing": 70}, "anchor-spacing", 76, 70),
        ("base-plate", {"offset": 235}, "anchor-cover", 68.5, 65),
        ("base-plate", {"embedment": 320}, "embedment", 323, 320),
        ("splice", {"flange": {"pitch": 45}}, "least-flange-pitch", 48, 45),
        ("splice", {"flange": {"pitch": 160}}, "most-flange-pitch", 160, 150),
        ("splice", {"flange": {"gauge": 160}}, "least-flange-edge-distance", 24, 20),
        ("splice", {"flange": {"lines": 4}}, "least-flange-edge-distance", 24, -20),
        ("splice", {"flange": {"width": 160}}, "least-flange-plate-edge-distance", 24, 20),
        ("splice", {"flange": {"end_distance": 125}}, "most-flange-end-distance", 125, 120),
        ("splice", {"flange": {"gauge": 30}}, "nut-clearance", 13.6, 11),
        ("splice", {"web": {"height": 350}}, "web-plate-height", 350, 342),
        ("splice", {"web": {"gauge": 125, "eccentricity": 130}}, "most-web-gauge", 125, 120),
        ("splice", {"web": {"eccentricity": 75}}, "least-web-end-distance", 24, 20),
        ("splice", {"web": {"pitch": 95}}, "least-web-plate-end-distance", 24, 22.5),
        ("splice", {"web": {"height": 72}}, "least-web-plate-end-distance", 24, -54),
        ("end-plate", {"height": 410}, "plate-height", 420, 410),
        ("end-plate", {"pitch": 62}, "nut-clearance", 15.85, 14),
        ("end-plate", {"pitch": 55}, "least-pitch", 57, 55),
        ("end-plate", {"gauge": 55}, "least-gauge", 57, 55),
        ("end-plate", {"gauge": 125}, "least-edge-distance", 28.5, 25),
        ("end-plate", {"extension": 25, "height": 540}, "least-pitch-across-flange", 57, 55),
        ("cleats", {"length": 800}, "cleat-length", 800, 788),
        ("cleats", {"eccentricity": 95}, "least-cleat-edge-distance", 28, 25),
        ("cleats", {"support_gauge": 75}, "least-support-leg-edge-distance", 28, 25),
        ("cleats", {"support_gauge": 28}, "nut-clearance", 18.1, 16),
    ],
)
def test_broken_geometry_fails(kind, built, rule, needed, present):
    result = checked(kind, built=built)
    assert result.status == "fail"
    assert checks(result, "")[rule] == approx((needed, present))
