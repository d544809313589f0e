"""Hand calculations of the branches and the masses that the worked cases do not reach."""

from math import pi, sqrt

import pytest
from pytest import approx

from tests.lone.cases import checked, checks, expect, joint, pried, says

M19 = pi * 19**2 / 4
BLOWOUT = 0.7 * 13 * sqrt((9 * 19**2 - M19) * 20)
EXTENDED = {"height": 560, "rows": 2, "pitch": 330, "extension": 40}


def bolts(count, diameter, grip):
    return count * 7.85e-6 * pi * diameter**2 / 4 * (grip + 5.5 * diameter)


@pytest.mark.parametrize(
    ("kind", "mass"),
    [
        ("base-plate", 27.977 + bolts(6, 19, 20 + 30 + 500 + 14.25) + 6 * 57 * 57 * 15 * 7.85e-6),
        ("splice", 26.596 + bolts(16, 16, 23) + bolts(16, 16, 24)),
        ("end-plate", 5.770 + bolts(14, 19, 20)),
        ("cleats", 2 * 2856 * 780 * 7.85e-6 + bolts(18, 22, 42) + bolts(16, 22, 24)),
    ],
)
def test_masses(kind, mass):
    assert checked(kind).mass == approx(mass, rel=3e-3 if kind == "cleats" else 1e-4)


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        (
            "splice",
            {"built": {"flange": {"gauge": 60}}},
            "32 mm is wanted so that the washer clears the web's fillet, and it has 26",
        ),
        ("splice", {"built": {"web": {"height": 160, "rows": 2}}}, "171 mm is wanted"),
        ("end-plate", {"built": {"width": 170}}, "175 mm is wanted"),
        (
            "end-plate",
            {"built": {"gauge": 40, "rows": 6}},
            "25 mm is wanted so that the washers clear the welds, and it has 16",
        ),
        ("cleats", {}, "44 mm is wanted"),
        ("cleats", {"built": {"length": 350, "rows": 4, "support_rows": 4}}, "394 mm is wanted"),
    ],
)
def test_what_is_hard_to_build_draws_a_warning(kind, changes, words):
    assert says(checked(kind, **changes), words)


def on(width, length, **changes):
    pedestal = {"width": width, "length": length}
    return checks(checked("base-plate", pedestal=pedestal, anchor_reinforcement=None, **changes))


def test_blowout_at_a_corner_and_along_a_side():
    assert on(400, 840, built={"spacing": 130})["side-face-blowout"][1] == approx(
        BLOWOUT * 3 * 70 * (1 + 200 / 70) / 4
    )
    assert on(400, 3000)["side-face-blowout"][1] == approx(BLOWOUT * 3 * 85)
    assert on(600, 880)["side-face-blowout"][1] == approx(BLOWOUT * 3 * (185 + 220) / 4)
    assert "side-face-blowout" not in on(650, 880)


@pytest.mark.parametrize(
    ("width", "length", "depth", "area", "edge"),
    [(400, 3000, 500, 400 * 1500, 85), (400, 1400, 320, 400 * 960, 85), (3000, 600, 500, 1730 * 600, 80)],
    ids=["two sides", "three edges", "two ends"],
)
def test_the_cone_is_cut_by_the_edges(width, length, depth, area, edge):
    cone = area / (9 * depth**2) * (0.7 + 0.2 * edge / depth) * 10 * sqrt(20) * depth**1.5
    assert on(width, length)["concrete-breakout"][1] == approx(0.7 * cone)


def test_rows_far_apart_have_cones_of_their_own():
    built = {"length": 1300, "offset": 600, "embedment": 350}
    found = on(5000, 5000, built=built, compression=None, moment_x=None, tension=100)
    assert found["concrete-breakout-both-rows"] == approx((100_000, 2 * found["concrete-breakout"][1]))


def test_one_line_of_bolts_tears_a_uniform_block():
    result = checked("splice", built={"web": {"lines": 1}})
    expect(result, {"web-plate-block-shear": (82_000, 0.75 * 16 * (0.6 * 240 * 255 + 370 * 31))})


def test_a_short_block_ruptures_in_shear():
    result = checked("splice", built={"web": {"lines": 1, "rows": 5, "pitch": 48, "height": 240}})
    found = checks(result)
    assert found["web-plate-block-shear"][1] == approx(0.75 * 16 * 370 * (0.6 * (216 - 4.5 * 18) + 31))
    assert found["web-plate-block-shear-axial"][1] == approx(0.75 * 16 * (0.6 * 240 * 80 + 370 * 30))
    lever = (240**2 / 4 - 18 * 48 * 6 - 18**2 / 4) / 150
    demand = sqrt((13_875 + (11.26e6 + 82_000 * 110) / lever) ** 2 + (82_000 / 0.6) ** 2)
    assert found["web-plate-rupture"][0] == approx(demand, rel=1e-3)


def test_a_single_row_tears_out_of_the_weaker_ply():
    result = checked("splice", built={"flange": {"rows": 1, "thickness": 6, "end_distance": 25}})
    assert checks(result)["flange-bolt-group"][1] == approx(2 * 0.75 * 1.2 * 16 * 6 * 370)


def test_inner_rows_bear_on_the_thin_ply():
    result = checked("splice", built={"flange": {"rows": 4, "thickness": 4, "end_distance": 25}})
    assert checks(result)["flange-bolt-group"][1] == approx(2 * 0.75 * 4 * 370 * (1.2 * 16 + 3 * 2.4 * 16))


def test_a_plate_bears_no_further_than_beside_the_flange():
    def tension(width, height):
        return pried(built={"width": width, "height": height})["tension"]

    assert tension(260, 500) == tension(195, 440) < tension(194, 440) < tension(194, 438)


@pytest.mark.parametrize(("rows", "pitch"), [(5, 60), (6, 57)])
def test_rows_that_all_pull(rows, pitch):
    """In a deep beam every row lies above the neutral axis. The strip of six adds a twelfth of a pitch squared."""
    built = {"rows": rows, "pitch": pitch, "height": 900}
    result = checked("end-plate", section="I 900x175x8x10", built=built)
    area, width = 2 * rows * M19, 131.25
    depth = (sqrt(area**2 + 2 * width * area * 450) - area) / width
    inertia = area * ((450 - depth) ** 2 + pitch**2 * (rows**2 - (rows < 6)) / 12) + width * depth**3 / 3
    top = 450 + (rows - 1) * pitch / 2
    assert joint(result)["bolt_tension"] * 1000 == approx(58.3e6 * (top - depth) * M19 / inertia)


@pytest.mark.parametrize(
    ("built", "length"),
    [
        ({"rows": 3, "pitch": 150, "gauge": 88}, 3.5 * 40),
        (EXTENDED | {"pitch": 320, "gauge": 200}, 1.75 * 40 + 50),
        (EXTENDED | {"pitch": 320, "gauge": 100}, 50 + 1.75 * 40),
    ],
)
def test_a_bolt_calls_on_a_limited_length_of_plate(built, length):
    result = checked(
        "end-plate", section="I 420x300x8x10", shear=10, built=built | {"width": 300, "thickness": 6}
    )
    assert checks(result)["prying"][1] == approx(0.9 * 370 * 6**2 / 4 * (2 * length - 21) / 30.5)


def test_holes_across_a_flange_tear_towards_each_other():
    built = EXTENDED | {"extension": 25, "pitch": 360, "height": 600}
    assert checks(checked("end-plate", built=built))["bearing"][1] == approx(0.75 * 1.2 * 34 * 10 * 370)


def test_a_bolt_with_little_to_spare_still_allows_full_prying():
    """β is about 1.5, so α = 1 and the thickness grows with the root of the force."""
    needed = pried(moment_x=58.3 * 1.77)["needed"]
    assert needed == approx(12.33 * sqrt(1.77), rel=1e-3)


def test_close_holes_make_a_block_rupture():
    result = checked("splice", built={"flange": {"pitch": 48, "end_distance": 24}})
    assert checks(result)["flange-block-shear"][1] == approx(0.75 * 13 * 370 * (0.6 * (144 - 3 * 18) + 62))
    result = checked("cleats", built={"pitch": 60, "length": 480, "rows": 8})
    assert checks(result)["support-leg-block-shear"][1] == approx(
        24 * 400 * (0.6 * (450 - 7.5 * 26) + 27) / 2
    )


def test_a_thin_flange_plate_buckles_across_the_gap():
    slender = 0.65 * 90 * sqrt(12) / 6 / pi * sqrt(240 / 200_000)
    capacity = checks(checked("splice", built={"flange": {"thickness": 6}}))["flange-plate-buckling"][1]
    assert capacity == approx(0.85 * 240 * 220 * 6 * (1.6 - 0.67 * slender) / 1.43)


def test_more_geometry():
    def broken(kind, **changes):
        return checks(checked(kind, **changes), "")

    assert broken("base-plate", pedestal={"depth": 570})["pedestal-depth"] == (578, 570)
    assert broken("end-plate", built=EXTENDED | {"extension": 15})["nut-clearance"] == (15.85, 15)
    flange = {"rows": 1, "lines": 4, "pitch": 20, "gauge": 60}
    assert broken("splice", built={"flange": flange})["least-flange-pitch"] == (48, 20)
    assert not broken("splice", built={"flange": flange | {"lines": 2}})
    assert broken("splice", built={"web": {"thickness": 6}})["most-web-gauge"] == (100, 90)


def test_a_cleats_end_bolt_has_less_plate_to_pry():
    capacity = checks(checked("cleats", built={"support_rows": 9}))["prying"][1]
    assert capacity == approx(400 / 1.67 * 12**2 / 4 * (2 * (45 + 30) - 24) / 43)


def test_close_lines_rupture_under_axial_force():
    web = {"gauge": 48, "end_distance": 24, "eccentricity": 60}
    capacity = checks(checked("splice", built={"web": web}))["web-plate-block-shear-axial"][1]
    assert capacity == approx(0.75 * 16 * 370 * (0.6 * (144 - 3 * 18) + 126))


def test_a_row_blows_out_once_it_is_deep_for_its_edge():
    assert on(3000, 800)["side-face-blowout"][1] == approx(BLOWOUT * (180 + 230 / 6))


def test_the_working_and_the_bill_show_what_was_used():
    report = checked("base-plate", anchor_reinforcement=None).assessment.connections["J"]
    (cone,) = (check for check in report.checks if check.name == "concrete-breakout")
    terms = {term.symbol: term.value for term in cone.terms}
    assert (terms["ANc"] / terms["ANco"], terms["ψed"], terms["Nb"]) == approx(
        (0.222, 0.746, 288_700), rel=1e-3
    )
    items = checked("cleats").assessment.connections["J"].items
    assert [(item.kind, item.count) for item in items] == [("angle", 2), ("bolt", 18), ("bolt", 16)]
    (bolt,) = (
        each
        for each in checked("splice").assessment.connections["J"].checks
        if each.name == "web-bearing" and each.combination == "given"
    )
    assert [term.value for term in bolt.terms if term.symbol in ("x", "y")] == [50, 90]


def test_prying_counts_no_edge_beyond_a_quarter_more_than_the_lever():
    tension, rho = 34_309 * 220 / 58.3, 16.5 / (1.25 * 26 + 9.5)
    alpha = (beta := (131_575 / tension - 1) / rho) / (0.65 * (1 - beta))
    needed = joint(checked("end-plate", moment_x=220, built={"gauge": 60}))["required_thickness"]
    assert needed == approx(sqrt(4 * tension * 16.5 / (0.9 * 60 * 370 * (1 + 0.65 * alpha))), rel=1e-3)


def test_a_wide_extension_with_a_short_end():
    result = checked("end-plate", built=EXTENDED | {"width": 260, "height": 550})
    assert checks(result, "")["least-end-distance"] == (28.5, 25)
    assert checks(result)["extension-shear"][1] == approx(0.9 * 0.6 * 240 * 195 * 10)


def test_a_lightly_loaded_plate_bends_less_between_the_flanges():
    built = {"width": 210, "length": 440, "spacing": 76}
    x = 4 * 400 * 200 / 600**2 * 900_000 / (0.65 * 0.85 * 20 * 600 * 210)
    span = 2 * sqrt(x) / (1 + sqrt(1 - x)) * sqrt(400 * 200) / 4
    result = checked("base-plate", compression=900, moment_x=None, built=built)
    assert checks(result)["plate-bending"][0] == approx(900_000 / 440 * span**2 / 2)


def test_plain_anchors_far_apart():
    pedestal, built = {"width": 5000, "length": 5000}, {"embedment": 200, "spacing": 700, "anchors": 2}
    result = checked(
        "base-plate", bolt_grade="A307", pedestal=pedestal, anchor_reinforcement=None, built=built
    )
    assert checks(result, "")["embedment"] == (228, 200)
    assert checks(result)["concrete-breakout"][1] == approx(2 * 0.7 * 10 * sqrt(20) * 200**1.5)


def test_close_holes_weaken_the_members_plies():
    built = {"web": {"gauge": 48, "eccentricity": 53}, "flange": {"pitch": 48}}
    found = checks(checked("splice", built=built))
    assert found["web-block-shear"][1] == approx(0.75 * 8 * 370 * (0.6 * (144 - 3 * 18) + 126))
    assert found["flange-bearing"][1] == approx(4 * 0.75 * 1.2 * 30 * 13 * 370)
