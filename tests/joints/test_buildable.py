"""Joints that would not be the ones that were checked, and forces that take a weaker way."""

from math import cos, pi, radians, sin, sqrt

import pytest

import sizer
from sizer.errors import InputError
from tests.joints.models import THREE, bar, built_post, capacities, end_checks, hub, king_post, node_checks

FLAT = ("FLAT 100x10", THREE)
HUNG = {"groups": {"chord": {"fastener": "none"}}}


def test_a_hanger_tears_the_chords_bolts_out_through_its_toes():
    # The bolts lie 32.5 from the heel, and so 42.5 from the toe. The gusset's edge is at the heel.
    document = built_post()
    document["joints"]["built"]["D"]["ends"]["AD"] = {**THREE, "heel_distance": 32.5}
    across = end_checks(document, "D", "DB")["bearing-across"]
    assert across["demand"] == pytest.approx(50)
    assert across["capacity"] == pytest.approx(3 * 0.75 * 1.2 * (32.5 - 11) * 10 * 400 / 1000)
    document["joints"]["built"]["D"]["thickness"] = 20
    found = capacities(document, "D", "DB")
    assert found["bearing-across"] == pytest.approx(3 * 0.75 * 1.2 * (42.5 - 11) * 12 * 400 / 1000)


def test_only_the_outer_line_tears_out_across_a_chord():
    chord = ("FLAT 120x6", {**THREE, "lines": 2, "gauge": 60})
    found = capacities(hub({0: chord, 180: chord, 90: FLAT}, [0, -20]), "O", "M0")
    assert found["bearing-across"] == pytest.approx(3 * 0.75 * 1.2 * (19 + 38) * 6 * 400 / 1000)


def test_a_hung_gusset_tears_out_to_its_free_edge():
    chord = ("WF 200x200x8x12", None)
    found = capacities(hub({0: chord, 180: chord, 90: FLAT}, [0, -20], joints=HUNG), "O", "M90")
    shear = 0.6 * min(400 * (150 - 2.5 * 24), 250 * 150)
    assert found["block-shear-gusset"] == pytest.approx(0.75 * 10 * (shear + 400 * (50 - 12)) / 1000)


def test_a_hung_gussets_edges_beside_a_member_are_not_free():
    # The brace starts where its near edge is 10 clear of the chord, and its far edge is free back to there.
    chord = ("WF 200x200x8x12", None)
    document = hub({0: chord, 180: chord, 30: FLAT}, [0, -20], joints=HUNG, code="aashto-1994")
    free = 100 * cos(radians(30)) / sin(radians(30))
    assert node_checks(document)["free-edge"]["demand"] == pytest.approx(free / 10)


def test_a_post_is_bolted_up_to_a_long_free_edge():
    """The edge between the diagonals is over 600 long, and 8 mm of plate may span 2.06 × 8 × √800 = 466."""
    arms = dict.fromkeys((0, 180), ("WF 400x400x13x21", None))
    arms |= dict.fromkeys((35, 90, 145), ("2L 100x100x10 gap 8", None))
    joints = {**HUNG, "plates": [8], "bolt_diameters": [20]}
    document = hub(arms, [0, -20], joints=joints, code="aashto-1994")
    del document["joints"]["built"]
    document["joints"]["nodes"] = {"N*": {"fastener": "none"}}
    for group in document["groups"].values():
        group["secondary"] = True
    joint = sizer.size(document)["connections"]["O"]
    assert max(check["ratio"] for check in joint["checks"]) <= 1
    assert joint["ends"]["M90"]["rows"] > joint["ends"]["M35"]["rows"] == 2


def test_the_chord_grows_where_only_a_wider_plate_holds_a_lapped_strut():
    chord = ("T 150x200x12x12", None)
    document = hub({0: chord, 180: chord, 40: ("L 75x75x6", None)}, [0, 0])
    document["supports"] = {"N0": "pin", "N180": ["y"], "O": ["y"], "N40": ["x"]}
    document["loads"]["P"]["nodal"] = {"N40": [0, -70]}
    document["joints"] = {"plates": [12], "bolt_diameters": [12, 16], "nodes": {"N*": {"fastener": "none"}}}
    document["groups"]["web40"]["buckling_length"] = 0.5
    assert sizer.size(document)["status"] in ("feasible", "optimal")


def test_in_space_a_long_lap_does_not_widen_the_plate():
    document = bar("FLAT 100x20", 50, {**THREE, "rows": 10})
    document |= {
        "nodes": {"A": [0, 0, 0], "B": [1, 0, 0]},
        "supports": {"A": "pin", "B": ["y", "z"]},
        "loads": {"P": {"nodal": {"B": [50, 0, 0]}}},
    }
    found = capacities(document)
    assert found["whitmore-yield"] == pytest.approx(0.9 * 250 * 200 * 12 / 1000)
    assert found["whitmore-rupture"] == pytest.approx(0.75 * 400 * (200 - 24) * 12 / 1000)
    document["joints"]["built"]["B"] = {"thickness": 12, "ends": {"1": THREE}}
    assert capacities(document)["whitmore-yield"] == pytest.approx(0.9 * 250 * 240 / sqrt(3) * 12 / 1000)
    lap = 7.85e-6 * (180 * 100 * 12 + 3 * pi * 100 * (32 + 110))
    assert sizer.check(document)["connections"]["B"]["mass"] == pytest.approx(lap)


def test_a_rod_takes_its_width_from_the_slotted_plate():
    found = capacities(bar("ROD 40", 50, {**THREE, "weld": 6, "length": 100}))
    assert found["slotted-plate-rupture"] == pytest.approx(0.75 * 400 * (80 - 40) * 12 / 1000)


@pytest.mark.parametrize("section", ["WF 200x100x5.5x8", "C 200x80x7.5x11", "FLAT 100x20"])
def test_a_section_is_not_checked_about_a_stronger_axis_than_its_joint_gives_it(section):
    """Its web lies on the gusset, so its weak axis takes the 3 m out of the plane, not the 1 m in it."""
    with pytest.raises(InputError, match="change `rotation` by 90"):
        sizer.check(bar(section, -10, THREE, group={"rotation": 90, "buckling_length": {"x": 3, "y": 1}}))
    warnings = sizer.check(bar(section, -10, THREE, group={"rotation": 90}))["warnings"]
    assert any("a quarter turn" in line for line in warnings)
    assert not any("a quarter turn" in line for line in sizer.check(bar(section, -10, THREE))["warnings"])


def test_oversize_holes_need_a_joint_that_does_not_slip():
    with pytest.raises(InputError, match="Set slip_critical = true"):
        sizer.load(bar("L 75x75x6", 50, THREE, joints={"hole": "oversize"}))
    found = capacities(bar("L 75x75x6", 50, THREE, joints={"hole": "oversize", "slip_critical": True}))
    assert found["slip"] == pytest.approx(3 * 0.85 * 0.3 * 1.13 * 142)


def test_a_gusset_fits_the_gap_of_its_pairs_unless_that_rule_is_lifted():
    def sized(plates, **shop):
        pair = ["2L 90x90x10 gap 8"]
        offered = {"tie": pair, "rafter": pair, "post": ["2L 90x90x10 gap 12"]}
        return sizer.size(king_post(offered, 160, {"plates": plates, "bolt_diameters": [20]}, shop=shop))

    assert {joint["plate_thickness"] for joint in sized([8, 12])["connections"].values()} == {8}
    refused = sized([12])
    assert refused["status"] == "infeasible"
    assert any("gusset-fit" in line and "gap of the pair is 8 mm" in line for line in refused["warnings"])
    opened = sized([12], fit_gap=False)
    assert opened["status"] in ("feasible", "optimal")
    assert any("must be opened" in line for line in opened["warnings"])


def test_a_gusset_thicker_than_the_gap_of_a_pair_cannot_be_assembled():
    assert sizer.check(bar("2L 75x75x6 gap 10", 10, THREE, 10))["status"] == "pass"
    assert end_checks(bar("2L 75x75x6 gap 10", 10, THREE, 12))["gusset-fit"]["ratio"] == pytest.approx(1.2)
    lifted = sizer.check(bar("2L 75x75x6 gap 10", 10, THREE, 12, shop={"fit_gap": False}))
    assert lifted["status"] == "pass"
    assert any("must be opened" in line for line in lifted["warnings"])


def test_a_strut_that_crosses_a_chord_on_one_plate_is_a_hinge_too():
    document = hub({0: FLAT, 180: FLAT, 90: FLAT, 270: FLAT}, [0, -5])
    assert any("is then a hinge" in line for line in sizer.check(document)["warnings"])


def test_a_lighter_section_is_not_blamed_for_the_bolts_of_a_heavier():
    """In a frame. The lighter angle is too slender as a rafter. As a post it is too narrow for any bolt on offer."""
    both = ["L 40x40x4", "L 75x75x6"]
    document = king_post({"tie": ["L 75x75x6"], "rafter": both, "post": both}, 1)
    document["groups"]["tie"]["beam"] = True
    groups = sizer.size(document)["groups"]
    assert groups["rafter"]["next_lighter"]["check"]["name"] == "slenderness"
    # AISC Table J3.4M keeps the smallest, an M16, 22 mm from the toe.
    stopped = groups["post"]["next_lighter"]["check"]
    assert (stopped["name"], stopped["demand"]) == ("toe-edge", 22)
    document["groups"]["post"]["candidates"] = both[:1]
    assert sizer.size(document).design is None
