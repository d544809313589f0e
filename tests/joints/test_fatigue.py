"""Fatigue by the joint that is chosen, and what the result says is left out at the joints."""

from dataclasses import dataclass
from math import radians, sqrt, tan

import pytest
from pytest import approx

import sizer
from sizer.codes.aisc360 import Aisc360
from sizer.codes.working import Basis
from tests.joints.models import THREE, bar, built_post, end_checks, king_post
from tests.joints.test_offsets import member_checks, on_a_chord
from tests.joints.test_search import enumerated

PAIR, AREA = "2L 65x65x6 gap 12", 1505.4
WELD, WELDED, GRIPPED = {"weld": 4, "length": 110}, {"fastener": "welded"}, {"slip_critical": True}
CYCLIC = {"U": {"factors": {"P": 1.3}}, "F": {"factors": {"P": 1}, "limit_state": "fatigue"}}


def cycled(section, force, end, joints=None, **more):
    return bar(section, force, end, joints=joints or {}, combinations=CYCLIC, **more)


@pytest.mark.parametrize(
    ("force", "end", "joints", "code", "area", "allowed"),
    [
        (150, THREE, GRIPPED, "aisc360-16", AREA, 110),
        (157.5, THREE, {}, "aisc360-16", AREA - 2 * 24 * 6, 48),
        (157.5, WELD, WELDED, "aisc360-16", AREA, 31),
        (25, WELD, WELDED, "aisc360-10", AREA, 31),
        (25, WELD, WELDED, "aashto-1994", AREA, 31 / 2),
        (25, THREE, {}, "aashto-1994", AREA - 2 * 23.2 * 6, 48.3 / 2),
        (25, WELD, WELDED, "aashto-2020", AREA * (1 - 18.1 / 110), 17.9),
        (25, THREE, GRIPPED, "aashto-2020", AREA * (1 - 18.1 / 120), 110),
    ],
)
@pytest.mark.parametrize("group", [{}, {"fatigue_category": "B"}])
def test_the_joint_decides_the_category_and_the_area(force, end, joints, code, area, allowed, group):
    found = member_checks(cycled(PAIR, force, end, joints, code=code, group=group))["fatigue"]
    if group and end is THREE and not joints:  # category B says that they are pretensioned
        allowed = 110 / (2 if code == "aashto-1994" else 1)
    assert (found["demand"], found["capacity"]) == approx((1000 * force / area, allowed), rel=0.003)


def test_bolts_that_cannot_be_pretensioned_stay_in_category_d():
    document = cycled(PAIR, 30, THREE, {"bolt_grade": "A307"}, group={"fatigue_category": "B"})
    assert member_checks(document)["fatigue"]["capacity"] == approx(48)


def test_a_worse_category_of_the_group_still_holds():
    found = member_checks(cycled(PAIR, 30, THREE, GRIPPED, group={"fatigue_category": "E"}))
    assert found["fatigue"]["capacity"] == approx(31)


def test_a_thick_welded_end_is_a_category_lower():
    assert member_checks(cycled("2L 150x150x15 gap 12", 30, WELD, WELDED))["fatigue"]["capacity"] == approx(
        18
    )


@pytest.mark.parametrize(
    ("cycles", "throat", "plate"), [(None, 55, 31), (1e5, 690 * 1.5e-5**0.167, 6900 * 1.1e-5**0.333)]
)
def test_the_welds_throat_and_the_gusset(cycles, throat, plate):
    document = cycled(PAIR, 25, WELD, WELDED)
    document["design"] |= {"fatigue_cycles": cycles} if cycles else {}
    found = end_checks(document)
    assert found["fatigue-weld"]["capacity"] == approx(throat * 4 * 110 * 4 / sqrt(2) / 1000)
    # The plate has a ledge of 15 on each side of the leg.
    assert found["fatigue-gusset"]["capacity"] == approx(plate * 95 * 12 / 1000)


def test_a_bolted_gusset_counts_its_holes_unless_it_is_slip_critical():
    width = 2 * 120 * tan(radians(30))
    loose, gripped = (end_checks(cycled("FLAT 160x10", 10, THREE, each)) for each in ({}, GRIPPED))
    assert loose["fatigue-gusset"]["capacity"] == approx(48 * (width - 24) * 12 / 1000)
    assert gripped["fatigue-gusset"]["capacity"] == approx(110 * width * 12 / 1000)


def test_a_lap_adds_its_bending_stress():
    """A flat of 10 on a gusset of 12: P/A + P·11/S."""
    found = member_checks(cycled("FLAT 160x10", 10, THREE, GRIPPED))["fatigue"]
    assert found["demand"] == approx(10e3 / 1600 + 10e3 * 11 / (160 * 100 / 6))


def test_a_slotted_plate_is_checked_at_its_bolts_and_its_welds():
    found = end_checks(cycled("SHS 75x75x3.2", 10, THREE | WELD, GRIPPED))
    assert found["fatigue-slotted-plate"]["capacity"] == approx(31 * 120 * 12 / 1000)


def test_splice_plates_take_half_of_the_range():
    document = king_post(["WF 200x200x8x12"], 300, {"gussets": 2, "chord": "spliced", **GRIPPED})
    document |= {"combinations": CYCLIC, "shop": {"full_splices": False}}
    joint = sizer.size(document)["connections"]["D"]
    check = next(each for each in joint["ends"]["AD"]["checks"] if each["name"] == "fatigue-splice-plate")
    width = 2 * 88  # (200 − 8)/2 less 0.6 of the root radius of 13, in whole mm
    assert check["ratio"] == approx(200e3 / 2 / (2 * width * joint["plate_thickness"]) / 110)


def test_only_the_welds_of_a_strut_that_is_never_pulled():
    document = cycled(PAIR, -60, WELD, WELDED)
    assert {name for name in end_checks(document) if "fatigue" in name} == {"fatigue-weld"}
    assert "fatigue" not in member_checks(document)
    document["loads"]["D"] = {"nodal": {"B": [5, 0]}}
    document["combinations"] = {**CYCLIC, "U": {"factors": {"P": 1.3, "D": 1}}}
    assert member_checks(document)["fatigue"]["ratio"] == approx(60e3 / AREA / 31, rel=0.003)


def test_bolts_that_grip_under_reversal_count_only_where_the_force_reverses():
    document = cycled(PAIR, 30, THREE, {"slip_critical": "reversal"})
    assert member_checks(document)["fatigue"]["capacity"] == approx(48)
    assert any("bolts at A, B carry a cyclic load" in line for line in sizer.check(document)["warnings"])
    document["combinations"] = {**CYCLIC, "back": {"factors": {"P": -1}}}
    assert member_checks(document)["fatigue"]["capacity"] == approx(110)
    assert not any("cyclic load" in line for line in sizer.check(document)["warnings"])


def test_the_holes_in_a_continuous_chord_count_under_its_own_force():
    found = member_checks(built_post(combinations=CYCLIC), "DB")["fatigue"]
    assert found["demand"] == approx(100e3 / 1.5 / (1745.4 - 2 * 24 * 6), rel=0.003)


def test_the_throat_of_a_weld_on_a_flange_sees_the_moment():
    """Never less than the true stress, and here at most 5% more, as the worst direction is taken."""
    document = on_a_chord("WF 500x200x10x16", 60, 0) | {"combinations": CYCLIC}
    true = 60e3 * sqrt(1 + 3**2) / (2 * 500 * 6 / sqrt(2)) / 55
    assert true <= end_checks(document, "O", "M0")["fatigue-weld"]["ratio"] <= 1.05 * true


@pytest.mark.parametrize(
    ("joints", "allowed", "beam"),
    [(WELDED, 31, False), (WELDED, 31, True), ({}, 48, False), (GRIPPED, 110, False)],
)
def test_sizing_allows_for_the_joints_fatigue(joints, allowed, beam):
    stout = ["2L 100x100x10 gap 16"]
    offered = {"tie": ["jis:2L gap 16"], "post": stout, "rafter": stout}
    document = king_post(
        offered, 120, {"bolt_diameters": [16], "weld_sizes": [5], **joints}, combinations=CYCLIC
    )
    document["groups"]["post"]["beam"] = beam
    result = sizer.size(document)
    assert result["status"] in ("feasible", "optimal")
    assert 1 <= result["groups"]["tie"]["area"] / (80e3 / allowed) < 1.5


def test_the_design_and_its_bound_agree_with_enumeration():
    offered = {
        "tie": ["L 65x65x6", "L 75x75x9", "L 90x90x10"],
        "post": ["L 75x75x9"],
        "rafter": ["L 90x90x7"],
    }
    document = king_post(offered, 60, {"plates": [10, 16], "bolt_diameters": [16]}, combinations=CYCLIC)
    result, least = sizer.size(document), enumerated(document)
    assert result["groups"]["tie"]["section"] == "L 75x75x9"
    assert result["member_mass"] < result["lower_bound"] <= least
    assert result["mass"] == approx(least, rel=0.005)


def test_a_code_of_ones_own_without_category_f_takes_e_on_the_throat():
    @dataclass(frozen=True)
    class Office(Aisc360):
        def fatigue(self, category, cycles):
            if category == "F":
                raise sizer.InputError("no such category")
            return super().fatigue(category, cycles)

    problem = sizer.load(cycled(PAIR, 25, WELD, WELDED), code=Office(Basis("Office", "lrfd")))
    assert end_checks(problem)["fatigue-weld"]["capacity"] == approx(31 * 4 * 110 * 4 / sqrt(2) / 1000)


def left_out(document, word):
    return [line for line in sizer.check(document)["not_checked"] if word in line]


def test_fatigue_is_listed_as_left_out_only_where_there_is_some_and_no_rule():
    assert left_out(bar(PAIR, 25, THREE), "atigue") == []
    assert left_out(cycled(PAIR, 25, THREE), "Fatigue of the joints") == []
    (line,) = left_out(cycled(PAIR, 25, THREE, code="sni1729-2002"), "Fatigue of the joints")
    assert "at A, B" in line


def test_only_a_chord_longer_than_stock_may_need_a_splice():
    document = built_post()
    assert not any("no splices" in line for line in sizer.check(document)["warnings"])
    document["nodes"] |= {"A": [-2, 0], "B": [6, 0]}
    assert any("have no splices: A..B" in line for line in sizer.check(document)["warnings"])


def test_fittings_are_left_out_only_at_loaded_supported_or_braced_nodes():
    document = built_post(braced=["A", "B", "C"])
    assert left_out(document, "bring loads")[0].endswith("at D.")
    del document["loads"]["P"]["nodal"]["D"]
    assert left_out(document, "bring loads") == []
