"""Expected values are hand calculations by AISC Design Guide 1 and ACI 318-11 Appendix D."""

from math import pi, sqrt

import pytest
from pytest import approx

import sizer
from tests.lone.cases import AISC, checked, checks, expect, joint, says, sized

HEAD = (9 - pi / 4) * 19**2
FP = 0.65 * 0.85 * 20 * 600 / 540
NO_FORCES = {"compression": None, "moment_x": None, "shear": None}


def under(**forces):
    return checked("base-plate", **NO_FORCES | forces)


def test_the_sheets_plate_fails():
    result = checked("base-plate")
    assert result.status == "fail"
    assert result.max_ratio == approx(2.05, abs=0.005)
    assert joint(result)["anchor_tension"] == approx(177.653, rel=1e-4)
    assert joint(result)["required_thickness"] == approx(28.66, abs=0.01)
    assert joint(result)["required_reinforcement"] == approx(592.2, abs=0.1)
    assert (joint(result)["bolts"], joint(result)["plate_thickness"]) == (6, 20)
    assert result.assessment.connections["J"].items[0].mass == approx(27.98, abs=0.01)
    expect(
        result,
        {
            "concrete-bearing": (2 * (124_511_955 + 206_035 * 220) / (330 * 490**2), 12.278),
            "plate-bending": (12.278 * 330 * 85**2 / 2, 7_128_000),
            "plate-bending-at-anchors": (177_653 * 26.5, 7_128_000),
            "anchor-tension": (177_653, 3 * 131_575),
            "anchor-shear": (17_043, 70_173),
            "bearing": (17_043, 253_080),
            "pull-out": (177_653, 0.7 * 3 * 8 * HEAD * 20),
            "side-face-blowout": (177_653, 0.7 * 13 * sqrt(HEAD * 20) * 80 * (1 + 230 / 480)),
        },
    )


def test_a_thicker_plate_passes_on_stated_conditions():
    result = checked("base-plate", built={"thickness": 30})
    assert result.status == "pass"
    assert says(result, "holds only with 592.2 mm² of anchor reinforcement")
    assert says(result, "340.9 mm² of ties")
    assert says(result, "36.5 mm is wanted so that the washer clears")


def test_breakout_fails_without_enough_reinforcement():
    def with_steel(area):
        return checked("base-plate", built={"thickness": 30}, anchor_reinforcement=area)

    assert checks(with_steel(None))["concrete-breakout"] == approx((177_653, 33_500), rel=2e-3)
    assert says(with_steel(None), "592.2 mm² is needed")
    expect(with_steel(590), {"anchor-reinforcement": (177_653, 0.75 * 590 * 400)})
    assert [with_steel(area).status for area in (None, 590, 595)] == ["fail", "fail", "pass"]


def test_a_cone_that_holds_needs_no_reinforcement():
    result = checked("base-plate", pedestal={"width": 3000, "length": 3000}, anchor_reinforcement=1)
    cone = 0.7 * 1500 * (1500 + 230) / (9 * 500**2) * 10 * sqrt(20) * 500**1.5
    assert checks(result)["concrete-breakout"][1] == approx(cone)
    assert not {"anchor-reinforcement", "side-face-blowout"} & checks(result).keys()
    assert not says(result, "holds only")


def test_a_small_moment_pulls_no_anchor():
    result = under(compression=1000, moment_x=50, shear=400)
    pressure = 1e6 / (330 * 440)
    assert joint(result)["anchor_tension"] == 0
    expect(result, {"concrete-bearing": (pressure, FP)})
    expect(result, {"plate-bending": (pressure * 330 * 85**2 / 2, 7_128_000)})
    assert not says(result, "friction")
    assert says(under(compression=1000, shear=420), "friction")


def test_a_short_bearing_length_loads_only_the_cantilevers_tip():
    length = 490 - sqrt(490**2 - 2 * 30e6 / (FP * 330))
    expect(under(moment_x=30), {"plate-bending": (FP * 330 * length * (85 - length / 2), 7_128_000)})


def test_a_tight_plate_bends_between_the_flanges():
    built = {"width": 210, "length": 500, "spacing": 76}
    result = checked("base-plate", **NO_FORCES | {"compression": 1300}, built=built)
    expect(result, {"plate-bending": (1.3e6 / 500 * (400 * 200 / 16) / 2, 0.9 * 240 * 210 * 100)})


def test_a_heavy_load_beyond_the_anchors_has_no_balance():
    """The guide's quadratic has a root here, but the anchors would have to push."""
    result = checked("base-plate", compression=2150, moment_x=32.25, built={"thickness": 100})
    expect(result, {"concrete-bearing": (2.15e6 / (330 * 510), FP)})
    assert result.status == "fail"


def test_uplift_pulls_both_rows():
    result = checked("base-plate", **NO_FORCES | {"tension": 100, "moment_x": 11}, anchor_reinforcement=None)
    depth = 440 / 3
    cone = 600 * 400 / (9 * depth**2) * (0.7 + 0.3 * 80 / 220) / (1 + 110 / 220) * 10 * sqrt(20) * depth**1.5
    expect(
        result,
        {
            "anchor-tension": (75_000, 3 * 0.75 * 0.75 * 825 * pi * 19**2 / 4),
            "plate-bending-at-anchors": (75_000 * 26.5, 0.9 * 240 * 3 * 53 * 100),
            "concrete-breakout-both-rows": (100_000, 0.7 * cone),
        },
    )
    assert "plate-bending" not in checks(result)


def test_uplift_with_a_large_moment_still_bears():
    pulled = under(tension=50, moment_x=60)["connections"]["J"]["anchor_tension"] * 1000
    length = (pulled - 50_000) / (FP * 330)
    assert pulled * 220 + FP * 330 * length * (540 - length) / 2 == approx(60e6)


def test_shear_takes_from_the_anchors_tension():
    area = pi * 19**2 / 4
    capacity = checks(checked("base-plate", shear=360))["anchor-tension"][1]
    assert capacity == approx(3 * 0.75 * (807 - 1.9 * 60_000 / area) * area)


@pytest.mark.parametrize(("section", "span"), [("SHS 200x200x9", 175), ("PIPE 216.3x8.2", 183.48)])
def test_tubes_have_their_own_yield_lines(section, span):
    result = checked("base-plate", **NO_FORCES | {"compression": 500}, section=section)
    expect(result, {"plate-bending": (500_000 / 540 * span**2 / 2, 7_128_000)})


def test_service_loads_are_factored_for_the_concrete():
    result = checked("base-plate", AISC | {"method": "asd"})
    assert checks(result)["pull-out"][1] == approx(0.7 * 3 * 8 * HEAD * 20 / 1.6)
    assert joint(result)["required_reinforcement"] == approx(joint(result)["anchor_tension"] * 1600 / 300)


def test_the_references_optimum():
    """Over its own sizes, with the sheet's anchors, 20 mm from the flange."""
    lists = {"widths": list(range(220, 401, 10)), "lengths": list(range(500, 601, 10)), "offsets": 220}
    result = sized("base-plate", **lists, clearance=20, bolt_diameters=19, embedments=500, anchors=3)
    found = joint(result)
    assert (result.status, found["width"], found["length"], found["plate_thickness"]) == (
        "optimal",
        230,
        500,
        22,
    )
    assert found["anchor_tension"] == approx(218.065, rel=1e-4)
    assert found["required_thickness"] == approx(21.57, abs=0.01)
    assert result.assessment.connections["J"].items[0].mass == approx(19.86, abs=0.01)


def test_shear_bends_the_anchors():
    """Design Guide 1, 3rd edition, Example 4.7-6: 18.4 + 9.5 × 0.594 / 0.237 = 42.2 ksi, here on A307's stresses."""
    built = {"width": 12, "length": 19, "thickness": 1, "diameter": 1.125, "anchors": 2}
    base = {"section": "W10X45", "material": "A572-50", "tension": 73.2, "shear": 38}
    base |= {"pedestal": {"width": 48, "length": 48, "fc": 4}, "anchor_reinforcement": "design"}
    base["built"] = built | {"offset": 7, "spacing": 6, "embedment": 18}
    units = {"length": "in", "section": "in", "force": "kip", "stress": "ksi"}
    result = sizer.check({"format": 1, "units": units, "base_plates": {"J": base}})
    (bending,) = (each for each in joint(result)["checks"] if each["name"] == "anchor-bending")
    assert bending["demand"] / (pi * 1.125**2 / 4) == approx(42.2, rel=0.005)
    assert (result.status, result.max_ratio) == ("fail", approx(1.51, abs=0.02))
    assert says(result, "plate washer")


def test_friction_spares_the_anchors_their_bending():
    held, sliding = under(compression=1000, shear=400), under(compression=1000, shear=420)
    assert "anchor-bending" not in checks(held)
    assert not says(held, "pry-out")
    assert says(sliding, "pry-out")
    assert checks(sliding)["anchor-bending"][0] == approx(70_000 * (20 + 3.5) / 2 * 1.5 * pi / 19)


def test_sizing_allows_for_the_anchors_bending():
    found = joint(sized("base-plate", **NO_FORCES | {"tension": 50, "shear": 150}))
    diameter, count = found["diameter"], found["bolts"]
    area, lever = pi * diameter**2 / 4, found["plate_thickness"] / 2 + diameter / 12
    stress = 50_000 / count / area + 150_000 / count * lever / (diameter**3 / 6)
    assert stress <= 0.75 * 621
