"""What `check` makes of hand holes, covers, heels and outlines, against hand calculations."""

from math import atan, cos, pi, sin, tan

import pytest
from pytest import approx

import sizer
from tests.joints.models import (
    M20,
    THREE,
    bar,
    built_post,
    capacities,
    end_checks,
    hub,
    king_post,
    node_checks,
)

BOX = "BOX 400x300x10x12"
BOX_AREA = 2 * 400 * 10 + 2 * 280 * 12


def box(rows, force, **more):
    end = {"diameter": 20, "lines": 2, "rows": rows, "pitch": 60, "end_distance": 30}
    document = bar(BOX, force, end, joints={"gussets": 2}, **more)
    document["nodes"]["B"] = [4, 0]
    return document


def rupture(rows, lost):
    """AISC Table D3.1, case 2. x̄ is from a wall to the centroid of half the box."""
    half = (400 * 10 * 145 + 2 * 140 * 12 * 70) / (BOX_AREA / 2)
    return 0.75 * 400 * (1 - (150 - half) / (60 * (rows - 1))) * (BOX_AREA - 4 * 24 * 10 - lost) / 1000


def test_bolts_beyond_the_reach_of_an_open_end_need_a_hand_hole_which_is_deducted():
    """The last of eight rows is 450 from the end, and that of nine 510."""
    assert capacities(box(8, 100))["tension-rupture"] == approx(rupture(8, 0))
    assert capacities(box(9, 100))["tension-rupture"] == approx(rupture(9, 150 * 12))
    assert capacities(box(9, 100, shop={"hand_holes": False}))["tension-rupture"] == approx(rupture(9, 0))
    assert capacities(box(9, -100))["hand-hole-crushing"] == approx(0.9 * 250 * (BOX_AREA - 1800) / 1000)
    assert sizer.check(box(9, 100))["connections"]["B"]["ends"]["1"]["hand_holes"] == 1


def test_a_hand_hole_is_a_category_c_detail():
    document = box(
        9,
        100,
        combinations={"U": {"factors": {"P": 1}}, "F": {"factors": {"P": 1}, "limit_state": "fatigue"}},
    )
    document["joints"]["slip_critical"] = True
    assert capacities(document)["fatigue-member"] == approx(69 * (BOX_AREA - 1800) / 1000)


def test_a_box_that_fails_at_its_hand_hole_is_told_what_would_mend_it():
    """Category C leaves 69 × 17,800 = 1,228 kN beside the hole, and B 110 × 20,800 without one."""
    combinations = {"U": {"factors": {"P": 2.5}}, "F": {"factors": {"P": 1}, "limit_state": "fatigue"}}
    document = box(9, 1300, combinations=combinations)
    document["groups"]["bar"]["section"] = "BOX 260x300x20x20"
    document["joints"] = {"gussets": 2, "slip_critical": True, "bolt_diameters": [16]}
    result = sizer.size(document)
    assert result["status"] == "infeasible"
    assert "offer open sections or heavier ones. `hand_holes = false`" in result["warnings"][0]
    assert sizer.size(document | {"shop": {"hand_holes": False}})["max_ratio"] <= 1


def test_where_one_end_is_slip_critical_all_are_checked_so():
    document = built_post()
    document["joints"]["groups"] = {"post": {"slip_critical": True}}
    assert end_checks(document, "D", "DB")["slip"]["capacity"] == approx(3 * 0.3 * 2 * 1.13 * 142)
    assert "slip" not in end_checks(document | {"shop": {"slip_throughout": False}}, "D", "DB")


def test_a_pretensioned_bolt_without_room_for_a_socket_is_warned_of():
    """An M20 needs 32 from the other leg, which is 6 thick."""

    def warned(heel_distance, slip_critical):
        end = {**THREE, "heel_distance": heel_distance}
        result = sizer.check(bar("L 75x75x6", 10, end, joints={"slip_critical": slip_critical}))
        assert result["status"] == "pass"
        return any("No socket fits" in line for line in result["warnings"])

    assert (warned(37, True), warned(38, True), warned(37, False)) == (True, False, False)


def test_a_joint_for_a_share_of_its_members_strength():
    found = end_checks(bar("FLAT 100x10", 10, THREE, joints={"strength_share": 0.75}))
    assert found["bolt-shear"]["demand"] == approx(0.75 * 0.9 * 250 * 1000 / 1000)
    assert found["tension-rupture"]["demand"] == approx(10)


def spliced(covers):
    document = built_post("spliced")
    end = {**THREE, "covers": covers} if covers else THREE
    document["joints"]["built"]["D"]["ends"] |= {"AD": end, "DB": end}
    return document


def test_covers_take_the_share_of_their_elements_and_leave_no_shear_lag():
    """The tie has 66.7 kN, and half of its area is in the outstanding legs. Each has three bolts in single shear."""
    found, force = end_checks(spliced([{"thickness": 6, "rows": 3}]), "D", "AD"), 100 / 1.5
    assert found["cover-bolt-shear"]["ratio"] == approx(force / 2 / (6 * M20))
    assert found["cover-yield"]["ratio"] == approx(force / 2 / (0.9 * 250 * 2 * 75 * 6 / 1000))
    assert found["cover-rupture"]["ratio"] == approx(force / 2 / (0.75 * 400 * 2 * 51 * 6 / 1000))
    assert found["bolt-shear"]["demand"] == approx(force / 2)
    assert found["tension-rupture"]["capacity"] == approx(
        0.75 * 400 * (1745.4 - 4 * 24 * 6) / 1000, rel=0.003
    )


def test_a_splice_without_covers_has_all_of_its_force_in_the_gusset_and_a_warning():
    assert end_checks(spliced(None), "D", "AD")["bolt-shear"]["demand"] == approx(100 / 1.5)
    assert any("have no covers" in line for line in sizer.check(spliced(None))["warnings"])


def test_covers_pass_on_only_what_both_sides_have():
    """A pull of 40 at the node is in one half of the tie alone."""
    document = spliced([{"thickness": 6, "rows": 3}])
    document["loads"]["P"]["nodal"]["D"] = [40, -50]
    found = end_checks(document, "D", "AD")
    assert found["cover-bolt-shear"]["demand"] == approx(100 / 1.5)
    assert found["bolt-shear"]["demand"] == approx(100 / 1.5 / 2 + 40)


def heel(bearing, rafter="2L 75x75x6 gap 10"):
    document = king_post({"tie": ["2L 75x75x6 gap 10"], "rafter": [rafter], "post": ["L 75x75x6"]})
    for group in document["groups"].values():
        group["section"] = group.pop("candidates")[0]
    document["nodes"]["C"] = [2, 0.5]
    document["loads"]["P"]["nodal"]["A"] = [0, -12]
    built = {"thickness": 10, "bearing_plate": bearing, "ends": {"AD": THREE, "AC": THREE}}
    document["joints"]["built"] = {"A": built}
    return document


def test_a_bearing_plate_takes_the_whole_reaction():
    found = node_checks(heel(12), "A")["bearing-plate"]
    assert found["demand"] == approx(60 / 2 + 12)
    assert found["capacity"] == approx(40 * 0.9 * 250 * 12**2 / 4 / 1000)
    lifted = heel(12)
    lifted["combinations"] = {"up": {"factors": {"P": -0.5}}}
    assert node_checks(lifted, "A")["bearing-uplift"]["ratio"] == approx(21 / (8 * 0.9 * 250 * 36 / 1000))


def test_a_rafter_that_is_cut_on_the_slope_leaves_little_of_the_gusset_free():
    """Square, its end is where its toe clears the tie's, and the plate is free from there to the tie's bolts."""

    def free(document):
        result = sizer.check(document).assessment.connections["A"].ends["AC"]
        check = next(each for each in result.checks if each.name == "gusset-buckling")
        return next(term.value for term in check.terms if term.symbol == "l")

    angle, heel_to_axis = atan(0.25), 20.6
    toe, bolts = 75 - heel_to_axis, 40 - heel_to_axis
    square = (toe + 10 + toe * cos(angle) - bolts) / sin(angle)
    assert free(heel(0)) == approx(square + 30, abs=1)
    assert square - toe / tan(angle) > 75 + 10 + 15  # so the height above the bearing plate governs
    assert free(heel(12)) == approx(75 + 10 + 15 + 30, abs=1)


def test_a_rafter_on_one_face_of_its_gusset_has_a_rib_on_the_other():
    def names(document):
        return [
            item.description.split()[0] for item in sizer.check(document).assessment.connections["A"].items
        ]

    assert "rib" in names(heel(12, "L 100x100x10"))
    assert "rib" not in names(heel(12))


def outlined(corners, work_point=(100, 20.6)):
    document = built_post()
    document["joints"]["built"]["D"]["outline"] = {"corners": corners, "work_point": list(work_point)}
    return document


def test_a_gusset_is_checked_and_weighed_as_it_is_cut():
    document = outlined([[0, 0], [200, 0], [200, 280], [0, 280]], (100, 21))
    joint = sizer.check(document)["connections"]["D"]
    assert (joint["plate_length"], joint["plate_width"]) == (200, 280)
    bolts = 6 * pi * 100 * (22 + 110)
    assert joint["mass"] == approx(7.85e-6 * (200 * 280 * 10 + bolts))
    assert node_checks(document, "D")["cut-normal-yield"]["capacity"] == approx(0.9 * 250 * 200 * 10 / 1000)


def test_an_outline_that_misses_a_lap_fails():
    document = outlined([[0, 0], [200, 0], [200, 200], [0, 200]])
    assert node_checks(document, "D")["gusset-outline"]["ratio"] > 1


def test_gussets_that_overlap_fail():
    def status(length, **more):
        document = bar("FLAT 100x10", 10, THREE, **more)
        document["nodes"]["B"] = [length, 0]
        return sizer.check(document)["status"]

    assert (status(0.38), status(0.36), status(0.36, shop={"no_overlap": False})) == ("pass", "fail", "pass")


def test_a_tee_between_other_members_is_coped_for_the_gusset():
    arms = {0: ("FLAT 100x10", THREE), 180: ("FLAT 100x10", None), 60: ("T 150x200x12x12", THREE)}
    found = end_checks(hub(arms | {120: ("FLAT 100x10", THREE)}, [0, -20]), "O", "M60")
    assert found["cut-section"]["capacity"] == approx(0.9 * 250 * (200 * 12 + 138 * 12 - 94 * 12) / 1000)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (outlined([[0, 0], [200, 0], [100, 50], [200, 280], [0, 280]]), r"outline.corners: .*convex"),
        (spliced([{"thickness": 6, "length": 100}]), r"covers\[1\]: give `thickness` and `rows`"),
        (spliced([{"thickness": 6, "rows": 3}] * 2), "give `covers` for the leg"),
        (bar("L 75x75x6", 10, {**THREE, "covers": [{"thickness": 6, "rows": 2}]}), "takes no `covers`"),
        (bar("L 75x75x6", 10, {**THREE, "step": 50}), "`step` is for"),
    ],
)
def test_a_wrong_detail_is_named(document, words):
    with pytest.raises(sizer.InputError, match=words):
        sizer.check(document)


def test_a_bearing_plate_is_for_a_heel():
    document = built_post()
    document["joints"]["built"]["D"]["bearing_plate"] = 12
    with pytest.raises(sizer.InputError, match="joint D: `bearing_plate` is for a heel"):
        sizer.check(document)
