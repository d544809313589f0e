"""What the judge adds around the clauses. Expected values are hand calculations."""

import json
from math import inf, nan, pi

import numpy as np
import pytest

import sizer
from sizer.arrays import ratio_of
from sizer.model import Check
from sizer.sections import find_section
from tests.evaluate.cases import bar, checks_of, one_member, problem, warren

PLAIN = {"area": 1000, "rx": 40, "ry": 20}


@pytest.mark.parametrize(
    ("demand", "capacity"), [(nan, 1), (1, nan), (inf, inf), (1, inf), (1, 0), (1, -1), (0, nan)]
)
def test_no_unsound_number_passes(demand, capacity):
    assert Check("", "", "", demand, capacity).ratio == inf
    assert ratio_of(np.array([demand]), np.array([capacity]))[0] == inf


def test_rupture_takes_three_quarters_of_the_area_and_says_so():
    result = one_member(PLAIN, length=2, tension=200)
    assert checks_of(result, "m")["tension-rupture"]["capacity"] == pytest.approx(0.75 * 400 * 750 / 1000)
    assert any("0.75 Ag" in warning for warning in result.warnings)
    given = one_member(PLAIN, {"effective_net_ratio": 0.6}, length=2, tension=200)
    assert given.max_ratio == pytest.approx(200 / 180)
    assert given.status == "fail"
    assert not any("0.75 Ag" in warning for warning in given.warnings)


def test_a_member_with_both_forces_passes_both_checks():
    checks = checks_of(one_member(PLAIN, length=3, tension=100, compression=80), "m")
    assert checks["tension-yield"]["ratio"] == pytest.approx(100 / 225)
    assert checks["compression"]["capacity"] == pytest.approx(0.9 * 0.877 * pi**2 * 200000 / 150**2)
    assert checks["slenderness"]["ratio"] == pytest.approx(150 / 200)


def test_a_member_that_carries_nothing_is_held_to_a_ties_slenderness():
    result = sizer.check(bar(PLAIN, 0, length=6.3))
    assert result.max_ratio == pytest.approx(315 / 300)
    assert sizer.check(bar(PLAIN, 0, length=6.3, design={"slenderness": False})).status == "pass"


def test_a_moment_that_no_rule_covers_fails():
    result = one_member(PLAIN, length=2, moment_x=1)
    assert result.status == "fail"
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["max_ratio"] > 1


def test_a_group_without_a_section_never_passes():
    groups = {"a": {"section": PLAIN}, "b": {"candidates": ["jis:SHS"]}}
    members = {name: {"group": name, "length": 1, "tension": 1} for name in groups}
    result = sizer.check(problem(groups=groups, members=members))
    assert (result.status, list(result["members"])) == ("fail", ["a"])
    assert any("no section" in line and line.endswith(" b.") for line in result.not_checked)


def test_least_thickness():
    result = one_member("SHS 100x100x3.2", design={"least_thickness": 4}, length=1, tension=1)
    assert result.max_ratio == pytest.approx(4 / 3.2)


def test_the_multiplier_raises_the_strength_of_its_own_combination_alone():
    combinations = {"A": {"factors": {"D": 1}}, "B": {"factors": {"D": 1.2}, "multiplier": 1.25}}
    check = checks_of(sizer.check(bar(PLAIN, 180, 2, combinations=combinations)), "m")["tension-yield"]
    assert (check["combination"], check["ratio"]) == ("A", pytest.approx(180 / 225))
    combinations["B"]["factors"]["D"] = 1.5
    check = checks_of(sizer.check(bar(PLAIN, 180, 2, combinations=combinations)), "m")["tension-yield"]
    assert (check["combination"], check["ratio"]) == ("B", pytest.approx(270 / (1.25 * 225)))


@pytest.mark.parametrize("pull", [150, -30])
def test_own_weight_bends_a_long_bar(pull):
    s = find_section("SHS 100x100x4.5")
    moment = s.area * 7850e-9 * 9.80665 * 7000**2 / 8
    euler = pi**2 * 200000 * s.ix / 7000**2
    axial = 150e3 / (0.9 * 250 * s.area) if pull > 0 else 30e3 / (0.9 * 0.877 * euler)
    amplified = moment if pull > 0 else moment / (1 - 30e3 / euler)
    result = sizer.check(bar(s.name, pull, 7))
    assert checks_of(result, "m")["interaction"]["ratio"] == pytest.approx(
        axial + 8 / 9 * amplified / (0.9 * 250 * s.zx)
    )


def test_slight_own_weight_bending_is_left_out_and_said_so():
    result = sizer.check(bar("SHS 100x100x4.5", 150, 3))
    assert "interaction" not in checks_of(result, "m")
    assert any("own weight" in line for line in result.not_checked)
    assert "interaction" in checks_of(
        sizer.check(bar("SHS 100x100x4.5", 150, 3, design={"own_weight_bending": True})), "m"
    )


def slenderness(member, **tables):
    return checks_of(sizer.check(warren(design={"slenderness": True}, **tables)), member)["slenderness"][
        "demand"
    ]


def test_a_chord_buckles_between_its_braced_nodes():
    s = find_section("RHS 100x50x3.2")
    assert slenderness("T1-T2") == pytest.approx(3000 / s.ry)
    assert slenderness("T1-T2", braced=["B*", "T1", "T3", "T4"]) == pytest.approx(6000 / s.ry)
    assert slenderness("T3-T4", braced=["B*", "T1", "T3", "T4"]) == pytest.approx(3000 / s.ry)
    assert slenderness("T1-T2", braced=["B*", "T1", "T4"], group={"rotation": 90}) == pytest.approx(
        9000 / s.rx
    )
    # Round the hips, from support to support.
    assert slenderness("T2-T3", braced=["B*"]) == pytest.approx((9000 + 2 * 2500) / s.ry)


def test_assumed_bracing_is_said():
    assert any("braced" in warning for warning in sizer.check(warren()).warnings)
    assert not any("braced" in warning for warning in sizer.check(warren(braced=["B*", "T*"])).warnings)


def test_stitch_plates_are_counted_and_weighed():
    result = one_member("2L 50x50x5 gap 10", {"stitches": 3}, length=2, compression=10)
    assert result["members"]["m"]["stitches"] == 3
    assert result.mass - result.member_mass == pytest.approx(3 * 10 * 70 * 60 * 7850e-9)
    assert one_member("2L 50x50x5 gap 10", {"stitches": 0}, length=2, compression=10).status == "fail"
    assert one_member("2L 50x50x5 gap 10", length=2, compression=10).status == "pass"


def test_fatigue_takes_the_range_on_the_gross_section():
    combinations = {"U": {"factors": {"D": 1}}, "F": {"factors": {"D": 0.5}, "limit_state": "fatigue"}}
    result = sizer.check(bar(PLAIN, 120, 2, {"fatigue_category": "D"}, combinations=combinations))
    assert checks_of(result, "m")["fatigue"]["ratio"] == pytest.approx(60 / 48)
    unrated = sizer.check(bar(PLAIN, 120, 2, combinations=combinations))
    assert any(line.startswith("Fatigue of g") for line in unrated.not_checked)


def test_deflection_limit_takes_either_sign():
    limits = [{"directions": ["x"], "max": "1 mm"}]
    for pull in (50, -50):
        (limit,) = sizer.check(bar(PLAIN, pull, 2, deflection_limits=limits))["limits"]
        assert limit["ratio"] == pytest.approx(50e3 * 2000 / (200000 * 1000))


def test_the_load_at_first_failure():
    result = sizer.check(bar(PLAIN, 50, 2, design={"failure_load": True}))
    assert result["failure_load_factor"] == pytest.approx(225 / 50, rel=1e-3)
    assert result["failure_load_factor"] <= 225 / 50


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        ({"variety": [{"max": 1}]}, "different-sections"),
        ({"size_limits": [{"dimension": "depth", "max": 90}]}, "size-limit"),
        (
            {"fits": [{"inner": "a", "inner_dimension": "width", "outer": "b", "outer_dimension": "width"}]},
            "fit",
        ),
    ],
)
def test_check_holds_a_design_to_the_fabricators_rules(rule, name):
    groups = {"a": {"section": "SHS 100x100x4.5"}, "b": {"section": "SHS 50x50x2.3"}}
    members = {group: {"group": group, "length": 1, "tension": 1} for group in groups}
    result = sizer.check(problem(groups=groups, members=members, **rule))
    assert (result.status, [limit["name"] for limit in result["limits"]]) == ("fail", [name])


def test_a_chord_in_two_parts_is_weighed_once_and_carries_the_sum():
    def part(member, case, pull):
        return {
            "nodes": {"A": [0, 0], "B": [2, 0]},
            "supports": {"A": "pin", "B": "roller"},
            "members": {"m": {"nodes": ["A", "B"], **member}},
            "loads": {case: {"nodal": {"B": [pull, 0]}}},
        }

    parts = {
        "main": part({"group": "g"}, "D", 30) | {"count": 2},
        "wind": part({"same_as": "main/m"}, "W", 50),
    }
    combinations = {"U": {"factors": {"D": 1, "W": [1, -1]}}}
    result = sizer.check(problem(groups={"g": {"section": PLAIN}}, parts=parts, combinations=combinations))
    assert result.mass == pytest.approx(2 * 2 * 7.85)
    member = result["members"]["main/m"]
    assert (member["tension"], member["compression"]) == pytest.approx((80, 20))


def test_a_given_moment_on_a_tee_takes_the_worse_sense_unless_told():
    def strength(**sense):
        tee = problem(
            units={"length": "ft", "force": "kip", "stress": "ksi"},
            groups={"g": {"section": "WT5X6"}},
            members={"m": {"group": "g", "length": 6, "unbraced_length": 0, "moment_x": 1, **sense}},
        )
        tee["materials"] = {"steel": {"grade": "A992"}}
        return checks_of(sizer.check(tee), "m")["flexure-x"]["capacity"]

    assert strength(sagging=True) == pytest.approx(7.32, rel=0.01)  # AISC Design Example F.10
    assert strength() == strength(sagging=False) < 0.9 * 50 * 1.22 / 12
