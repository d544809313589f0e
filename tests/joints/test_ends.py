"""How each family lies on its gussets, against hand calculations (Fy 250, Fu 400, LRFD, 24 mm for an M20)."""

from math import hypot, pi, sqrt

import pytest

import sizer
from sizer.errors import InputError
from sizer.evaluate import Judge
from tests.joints.models import M20, THREE, bar, capacities, end_checks

TWO_LINES = {**THREE, "lines": 2}
ON_SIDE, TWO_GUSSETS = {"group": {"rotation": 90}}, {"joints": {"gussets": 2}}
WELDED = {"joints": {"fastener": "welded"}}
BOX, WF = "BOX 400x300x10x12", "WF 200x200x8x12"
WF_CUT = (6353 + 200 * 8) / 2  # what is left of it when one side of both flanges is cut away


def weld(length, size=5):
    return {"weld": size, "length": length}


def kn(newtons):
    return pytest.approx(newtons / 1000, rel=0.002)


@pytest.mark.parametrize(
    ("section", "end", "more", "lag", "net"),
    [
        ("L 100x75x10", THREE, {}, 1 - 19.4 / 120, 1650 - 240),
        ("L 100x75x10", THREE, {"group": {"connected_leg": "short"}}, 1 - 31.7 / 120, 1650 - 240),
        ("L 200x200x15", {**THREE, "rows": 2}, {}, 185 * 15 / 5775, 5775 - 360),
        ("L 200x200x15", THREE, {}, 0.6, 5775 - 360),
        ("L 200x200x15", {**THREE, "rows": 4}, {}, 0.8, 5775 - 360),
        ("2L 75x75x6 gap 10", THREE, {}, 1 - 20.6 / 120, 1745 - 288),
        ("2L 75x75x6 gap 10", TWO_LINES, ON_SIDE, 1 - 20.6 / 120, 1745 - 288),
        ("T 150x200x12x12", THREE, {}, 1 - (12 * 200**2 + 138 * 12**2) / 4 / 4056 / 120, 4056 - 288),
        ("C 200x80x7.5x11", TWO_LINES, {}, 1 - 22.1 / 120, 3133 - 360),
        ("2C 200x80x7.5x11 gap 10", TWO_LINES, {}, 1 - 22.1 / 120, 6266 - 720),
        ("2C 200x80x7.5x11 toes-in width 300", TWO_LINES, TWO_GUSSETS, 1 - 22.1 / 120, 6266 - 720),
        (WF, TWO_LINES, {}, 1 - 243.8e3 / 6353 / 120, WF_CUT - 384),
        (WF, {**TWO_LINES, "rows": 2}, {}, 1 - 243.8e3 / 6353 / 60, WF_CUT - 384),
        ("WF 400x400x13x21", {**TWO_LINES, "rows": 4}, {}, 0.7, (21870 + 5200) / 2 - 624),
        ("WF 400x200x8x13", TWO_LINES, ON_SIDE | TWO_GUSSETS, 0.85, 8412 - 1248),
        (BOX, TWO_LINES, TWO_GUSSETS, 1 - (3600 * 75 + 3760 * 5) / 7360 / 120, 14720 - 960),
        (BOX, TWO_LINES, ON_SIDE | TWO_GUSSETS, 1 - (3600 * 6 + 3760 * 106) / 7360 / 120, 14720 - 1152),
        ("2C 200x80x7.5x11 gap 200", TWO_LINES, TWO_GUSSETS, 1 - 22.1 / 120, 6266 - 720),
        ("T 200x400x13x21", {**THREE, "rows": 4}, {}, 0.7, 10935 - 312),
        ("WF 400x400x13x21", {**TWO_LINES, "rows": 2}, {}, 358 * 13 / 13535, 13535 - 624),
        ("FLAT 100x10", THREE, {}, 1, 760),
        ("FLAT 100x10", weld(100), WELDED, 0.75, 1000),
        ("L 100x75x10", weld(200), WELDED, (1 - 19.4 / 200) * 12 / 13, 1650),
        ("L 100x75x10", weld(40), WELDED, 900 / 1650, 1650),
        ("PIPE 76.3x3.2", weld(95), WELDED, 1 - 76.3 / pi / 95, 734.9 - 6.4 * 14),
        ("PIPE 76.3x3.2", weld(100), WELDED, 1, 734.9 - 6.4 * 14),
        ("RHS 100x50x3.2", THREE | weld(100), {}, 1 - (50**2 + 2 * 50 * 100) / 600 / 100, 892.7 - 6.4 * 14),
    ],
)
def test_net_section_and_shear_lag(section, end, more, lag, net):
    assert capacities(bar(section, 10, end, **more))["tension-rupture"] == kn(0.75 * 400 * lag * net)


def test_flanges_that_are_cut_back_carry_nothing():
    assert capacities(bar(WF, 10, TWO_LINES))["cut-section"] == kn(0.9 * 250 * WF_CUT)
    assert capacities(bar(WF, -10, TWO_LINES))["end-crushing"] == kn(0.9 * 250 * 0.680 * WF_CUT)


def block(shear_planes, tension, thickness, web=0):
    """Of three rows: 150 long, and 90 between the holes."""
    gross, net = (shear_planes * thickness + web) * 150, shear_planes * thickness * 90 + web * 150
    return 0.75 * (0.6 * min(400 * net, 250 * gross) + 400 * tension * thickness)


@pytest.mark.parametrize(
    ("section", "end", "more", "strength"),
    [
        # The usual line is 55 from the heel.
        ("L 100x75x10", THREE, {}, block(1, 45 - 12, 10)),
        ("L 100x75x10", {**THREE, "heel_distance": 38}, {}, block(1, 62 - 12, 10)),
        ("C 200x80x7.5x11", {**TWO_LINES, "gauge": 100}, {}, block(2, 100 - 24, 7.5)),
        ("FLAT 200x10", {**THREE, "lines": 3, "gauge": 140}, {}, block(1, 170 - 60, 10)),
        ("FLAT 170x10", {**TWO_LINES, "gauge": 118}, {}, block(2, 52 - 24, 10)),
        ("FLAT 130x10", {**TWO_LINES, "gauge": 60}, {}, block(1, 95 - 36, 10)),
        (WF, {**TWO_LINES, "gauge": 140}, ON_SIDE | TWO_GUSSETS, 2 * block(2, 60 - 24, 12)),
        (WF, {**TWO_LINES, "gauge": 72}, ON_SIDE | TWO_GUSSETS, 2 * block(2, 72 - 24, 12, web=8)),
        ("T 120x300x12x12", {**THREE, "lines": 4, "gauge": 240}, ON_SIDE, block(2, 220 - 72, 12)),
        ("T 150x500x40x12", {**THREE, "lines": 4, "gauge": 210}, ON_SIDE, block(4, 118 - 48, 12)),
    ],
)
def test_block_shear_in_the_member(section, end, more, strength):
    assert capacities(bar(section, 10, end, **more))["block-shear-member"] == kn(strength)


@pytest.mark.parametrize(
    ("section", "end", "more", "fillets", "wall", "planes"),
    [
        ("L 100x75x10", weld(200), WELDED, 2, 10, 2),
        ("2L 75x75x6 gap 12", weld(200), WELDED, 4, 6, 2),
        (BOX, weld(200), {"joints": {"fastener": "welded", "gussets": 2}}, 4, 10, 4),
        ("PIPE 76.3x3.2", weld(200), WELDED, 4, 3.2, 2),
        ("ROD 20", weld(200), WELDED, 4, 10, 2),
        ("ROD 20", THREE | weld(200), {}, 4, 10, 2),
    ],
)
def test_welds_and_the_metal_beside_them(section, end, more, fillets, wall, planes):
    found = capacities(bar(section, 10, end, **more))
    assert found["weld"] == kn(fillets * 0.75 * 0.6 * 483 * 5 / sqrt(2) * 200)
    assert found["base-metal-member"] == kn(fillets * 0.75 * 0.6 * 400 * wall * 200)
    assert found["base-metal-plate"] == kn(planes * 0.75 * 0.6 * 400 * 12 * 200)


@pytest.mark.parametrize(
    ("section", "end", "more", "rule", "needed", "there"),
    [
        ("L 100x75x10", weld(200, 4), WELDED, "least-weld", 5, 4),
        ("L 100x75x10", weld(200, 9), WELDED, "most-weld", 9, 8),
        ("L 100x75x10", weld(19), WELDED, "weld-length", 20, 19),
        ("RHS 100x50x3.2", weld(90), WELDED, "slot-length", 100, 90),
        ("RHS 100x50x3.2", weld(100), WELDED | {"thickness": 45}, "slot-width", 45, 43.6),
        ("L 75x75x6", {**THREE, "diameter": 10}, {}, "bolt-size", 12, 10),
        ("L 75x75x6", {**THREE, "rows": 1}, {}, "bolt-count", 2, 1),
        ("L 75x75x6", {**THREE, "pitch": 150}, {}, "most-pitch", 150, 24 * 6),
        # 26 to a free edge; a washer of 1.8 d clears the fillet.
        ("L 100x75x10", TWO_LINES, {}, "bolt-fit", 26 + 54 + 28, 90),
        ("C 200x80x7.5x11", {**TWO_LINES, "gauge": 130}, {}, "bolt-fit", 130 + 2 * 30, 178),
        (WF, {**TWO_LINES, "gauge": 130}, {}, "bolt-fit", 130 + 2 * 31, 176),
        ("T 100x230x12x12", TWO_LINES, {}, "bolt-fit", 54 + 2 * 26, 88),
        (BOX, {**TWO_LINES, "gauge": 330}, TWO_GUSSETS, "bolt-fit", 330 + 2 * 26, 376),
        ("SHS 300x300x9", {**TWO_LINES, "gauge": 220}, TWO_GUSSETS, "bolt-fit", 220 + 2 * 26, 264),
        ("PI 400x550/100x16x20 gap 430", {**TWO_LINES, "gauge": 320}, TWO_GUSSETS, "bolt-fit", 372, 360),
        ("SHS 75x75x3.2", {**TWO_LINES, "gauge": 70} | weld(100), {}, "bolt-fit", 122, 120),
        ("SHS 50x50x3.2", TWO_LINES | weld(100), {}, "bolt-fit", 106, 80),
        ("PIPE 52x3", TWO_LINES | weld(100), {}, "bolt-fit", 106, 90),
        ("SHS 100x100x3.2", {**TWO_LINES, "gauge": 100} | weld(100), {}, "bolt-fit", 152, 150),
        ("BOX 400x300x10x12 inset 20", {**TWO_LINES, "gauge": 300}, TWO_GUSSETS, "bolt-fit", 352, 336),
        ("FLAT 100x20", {**THREE, "rows": 2, "pitch": 150}, {"thickness": 6}, "most-pitch", 150, 24 * 6),
        ("FLAT 100x20", {**THREE, "rows": 2, "pitch": 50}, {}, "least-pitch", 160 / 3, 50),
        ("FLAT 200x10", {**TWO_LINES, "gauge": 50}, {}, "least-gauge", 160 / 3, 50),
        ("T 120x300x12x12", {**THREE, "lines": 4, "gauge": 50}, ON_SIDE, "web-clearance", 64, 50),
        ("I 400x300/200x10x20/16", {**TWO_LINES, "gauge": 160}, ON_SIDE | TWO_GUSSETS, "bolt-fit", 212, 200),
        ("FLAT 300x10", THREE, {}, "most-edge", 150, 12 * 10),
        ("L 100x75x10", weld(200, 2), WELDED | {"thickness": 6}, "least-weld", 3, 2),
        ("T 120x300x12x12", {**THREE, "lines": 3, "gauge": 200}, ON_SIDE, "web-clearance", 64, 0),
        (WF, {**TWO_LINES, "gauge": 60}, ON_SIDE | TWO_GUSSETS, "web-clearance", 8 + 2 * 31, 60),
        ("2L 75x75x6 gap 10", {**TWO_LINES, "gauge": 60}, ON_SIDE, "web-clearance", 22 + 2 * 26.5, 60),
        ("T 120x300x12x12", {**THREE, "lines": 4, "gauge": 164}, ON_SIDE, "least-gauge", 160 / 3, 50),
    ],
)
def test_what_a_broken_rule_needs(section, end, more, rule, needed, there):
    check = end_checks(bar(section, 1, end, **more))[rule]
    assert (check["demand"], check["capacity"]) == pytest.approx((needed, there))


@pytest.mark.parametrize(
    ("section", "diameter", "lines", "more", "figures"),
    [
        ("FLAT 200x10", 22, 2, {}, (70, 35, 140)),  # two pitches a line
        ("FLAT 200x10", 20, 3, {}, (60, 30, 148)),  # as wide as fits
        ("FLAT 200x10", 30, 2, {}, (90, 45, 124)),
        ("T 120x300x12x12", 20, 2, ON_SIDE, (60, 30, 248)),
        ("T 150x100x12x12", 20, 4, ON_SIDE, (60, 30, 64 + 2 * 54)),  # the tightest, which does not fit
    ],
)
def test_the_usual_pitch_end_distance_and_gauge(section, diameter, lines, more, figures):
    document = bar(section, 1, {"diameter": diameter, "lines": lines, "rows": 3}, **more)
    end = sizer.check(document)["connections"]["B"]["ends"]["1"]
    assert (end["pitch"], end["end_distance"], end["gauge"]) == figures


def test_two_lines_off_the_centroid():
    # The upper line is 38 under the face, and the lower 60 below it. The centroid is 36.62 under the face.
    twist = (68 - 36.62) / (6 * 30**2 + 4 * 60**2)
    found = capacities(bar("T 150x200x12x12", 50, {**TWO_LINES, "gauge": 60}))
    assert found["bolt-shear"] == pytest.approx(M20 / hypot(1 / 6 + twist * 30, twist * 60), rel=1e-4)


@pytest.mark.parametrize(
    ("section", "end", "more", "places"),
    [
        ("FLAT 300x10", {"lines": 5, "gauge": 240}, {}, [-120, -60, 0, 60, 120]),
        ("T 120x300x12x12", {"lines": 4, "gauge": 180}, ON_SIDE, [-90, -32, 32, 90]),
        ("T 150x200x12x12", {"lines": 2, "gauge": 60}, {}, [36.62 - 98, 36.62 - 38]),
    ],
)
def test_where_the_lines_of_bolts_are_drawn(section, end, more, places):
    (view,) = sizer.check(bar(section, 1, THREE | end, **more)).assessment.connections["A"].views
    across = {round(shape.points[0][1], 6) for shape in view.shapes if shape.kind == "bolt"}
    assert sorted(across) == pytest.approx(places, abs=0.01)


def test_a_rotation_and_a_roll_add_up():
    document = bar("T 150x200x12x12", 1, TWO_LINES, group={"rotation": 180})
    for rotation, roll, ply in ((180, 0, "stem"), (45, 45, "flange"), (180, 90, "flange"), (315, 0, "stem")):
        document["groups"]["bar"]["rotation"], document["members"]["1"]["roll"] = rotation, roll
        assert sizer.check(document)["connections"]["B"]["ends"]["1"]["connected"] == ply


def test_a_box_must_be_wide_enough_both_ways_to_be_bolted():
    with pytest.raises(InputError, match="too small to be bolted"):
        sizer.check(bar("BOX 400x240x10x10", 1, TWO_LINES, **TWO_GUSSETS))
    assert "bolt-shear" in capacities(bar("BOX 250x250x10x10", 1, TWO_LINES, **TWO_GUSSETS))


def test_a_welded_gusset_has_a_ledge_on_both_sides():
    found = capacities(bar("FLAT 100x10", 10, weld(100), **WELDED))
    assert found["whitmore-yield"] == kn(0.9 * 250 * 130 * 12)


def test_a_welded_stem_tears_its_gusset_out_beside_the_flange():
    # The gusset ends under the flange, 138 from the other weld, and has 15 of ledge beyond that one.
    found = capacities(bar("T 150x200x12x12", 10, weld(200), **WELDED))
    assert found["block-shear-gusset"] == kn(0.75 * 12 * (0.6 * 250 * 200 + 400 * 138))


def test_the_holes_in_a_cut_section_are_a_share_of_the_whole():
    check = end_checks(bar(WF, 10, TWO_LINES, code="sni1729-2002"))["hole-limit"]
    assert check["ratio"] == pytest.approx(2 * 22 * 8 / 6353 / 0.15)


@pytest.mark.parametrize(
    ("section", "more", "bolts", "planes"),
    [("2C 200x80x7.5x11 gap 12", {}, 6, 2), ("PI 400x550/100x16x20 gap 430", TWO_GUSSETS, 12, 1)],
)
def test_bolts_and_their_planes(section, more, bolts, planes):
    end = sizer.check(bar(section, 1, TWO_LINES, **more))["connections"]["B"]["ends"]["1"]
    assert (end["bolts"], end["shear_planes"]) == (bolts, planes)


def test_of_unlike_flanges_the_thinner_counts_for_both():
    found = capacities(bar("I 400x300/200x10x20/16", 1, TWO_LINES, **ON_SIDE, **TWO_GUSSETS))
    assert found["bearing-member"] == kn(4 * 0.75 * 1.2 * (19 + 2 * 38) * 16 * 400)


def test_a_force_that_reverses_shows_the_worse_sense_and_the_weakest_path():
    document = bar("L 75x75x6", 50, THREE)
    document["loads"]["uplift"] = {"nodal": {"B": [-52, 0]}}
    assert end_checks(document)["bolt-group"]["demand"] == pytest.approx(50)
    checks = sizer.check(document).assessment.connections["B"].ends["1"].checks
    terms = next(check.terms for check in checks if check.name == "block-shear-member")
    assert {term.symbol: term.value for term in terms}["Ant"] == pytest.approx((35 - 12) * 6)


def test_bolts_in_a_strut_bear_but_do_not_tear_out_at_the_end():
    assert capacities(bar("L 75x75x6", -50, THREE))["bolt-group"] == kn(3 * 0.75 * 1.2 * 38 * 6 * 400)


def test_two_rows_each_tear_out_of_their_own_ply():
    found = capacities(bar("FLAT 100x8", 50, {**THREE, "rows": 2}, thickness=6))
    assert found["bolt-group"] == kn(0.75 * 1.2 * 19 * (8 + 6) * 400)


def test_one_row_tears_out_of_the_thinner_ply():
    found = capacities(bar("FLAT 200x10", 50, {**TWO_LINES, "rows": 1}, thickness=6))
    assert found["bolt-group"] == kn(2 * 0.75 * 1.2 * 19 * 6 * 400)


def test_a_tubes_plate_and_its_gusset_sway_over_the_whole_lap():
    tube = bar("SHS 50x50x3.2", -10, THREE | weld(100))
    load = 1000 * capacities(tube)["lap-bending"]
    # 80×12, from the work point to the tube: 5 + 180 + 10.
    slender = 1.2 * 195 * sqrt(12) / 12
    euler = pi**2 * 200_000 / slender**2
    axial, bending = 0.9 * 0.658 ** (250 / euler) * 250 * 960, 0.9 * 250 * 80 * 12**2 / 4
    assert load / axial + load * 6 / bending / (1 - load / (0.9 * euler * 960)) == pytest.approx(1)
    assert load < axial
    tube["joints"]["built"]["B"]["ends"]["1"]["overhang"] = 40
    assert capacities(tube)["lap-bending"] == kn(load)  # a wider gusset does not help the tube's plate
    assert capacities(tube)["slotted-plate-yield"] == kn(0.9 * 250 * 960)


@pytest.mark.parametrize(
    ("section", "end", "more", "gusset", "rest"),
    [
        # The gusset runs from half its depth behind the support to the end of a lap that starts 5 before it.
        ("FLAT 100x10", THREE, {}, 100 * (50 + 185), 3 * pi * 100 * (22 + 110)),
        ("FLAT 100x10", {**THREE, "overhang": 40}, {}, 140 * (50 + 185), 3 * pi * 100 * (22 + 110)),
        ("FLAT 100x10", weld(100), WELDED, 130 * (50 + 105), 2 * 12.5 * 100),
        ("PIPE 76.3x3.2", weld(100), WELDED, 106.3 * (53.15 + 105), 4 * 12.5 * 100),
        ("2L 75x75x6 gap 20", THREE, {}, 75 * (37.5 + 185), 3 * pi * 100 * (32 + 110) + 180 * 69 * 8),
        ("SHS 50x50x3.2", THREE | weld(100), {}, 80 * (40 + 185), 3 * pi * 100 * 134 + 5000 + 290 * 80 * 12),
        # A diaphragm of the thinnest plate, with a 5 mm fillet all round, seals the box.
        (
            BOX,
            TWO_LINES,
            TWO_GUSSETS,
            2 * 400 * (200 + 185),
            12 * pi * 100 * (22 + 110) + 370 * 275 * 6 + 12.5 * 1290,
        ),
    ],
)
def test_the_mass_of_an_end(section, end, more, gusset, rest):
    problem, mass = sizer.load(bar(section, 1, end, **more)), 7.85e-6 * (12 * gusset + rest)
    result = sizer.check(problem)
    assert result["connections"]["B"]["mass"] == pytest.approx(mass)
    # The search weighs a joint without listing its parts.
    assert [joint.mass for joint in Judge(problem).joints.built(result.design).values()] == pytest.approx(
        [mass] * 2
    )
