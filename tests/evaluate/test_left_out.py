"""Moments that a pin-jointed model leaves out, and the lines that say what was not checked."""

import pytest

import sizer
from tests.evaluate.cases import bar, checks_of, problem, warren
from tests.report.cases import html_report


@pytest.mark.parametrize(("push", "ratio"), [(1593, 1.146), (1342, 0.94), (200, None)])
def test_own_weight_counts_once_buckling_amplifies_it(push, ratio):
    """Pc = 1620 kN and Pe = 2082 kN. M = 8.85 kNm is only 4.3% of Mc = 206 kNm, but B1 = 1 / (1 - P / Pe)."""
    source = bar(
        "WF 300x300x10x15", -push / 1.2, 8, {"rotation": 90}, combinations={"U": {"factors": {"D": 1.2}}}
    )
    source["materials"] = {"steel": {"grade": "A572-50"}}
    found = checks_of(sizer.check(source), "m").get("interaction", {}).get("ratio")
    assert found == (ratio and pytest.approx(ratio, rel=0.015))


def test_size_sees_the_amplified_own_weight():
    group = {"rotation": 90, "candidates": ["WF 300x300x10x15", "WF 350x350x12x19"]}
    source = bar("WF 300x300x10x15", -1593 / 1.2, 8, group, combinations={"U": {"factors": {"D": 1.2}}})
    source["materials"] = {"steel": {"grade": "A572-50"}}
    result = sizer.size(source)
    assert (result.status, result["groups"]["g"]["section"]) == ("optimal", "WF 350x350x12x19")


def squat(scale=1, load=2550, **tables):
    """Two Warren panels of boxes, 250 mm deep and 1.5 to 1.8 m long."""
    nodes = {"A": [0, 0], "B": [1.8, 0], "C": [3.6, 0], "D": [0.9, 1.2], "E": [2.7, 1.2]}
    groups = {"AB": "bottom", "BC": "bottom", "DE": "top"} | dict.fromkeys(("AD", "DB", "BE", "EC"), "web")
    return problem(
        materials={"steel": {"grade": "SM400"}},
        design={"code": "aashto-2020"},
        braced="*",
        nodes={name: [scale * x, scale * y] for name, (x, y) in nodes.items()},
        supports={"A": "pin", "C": "roller"},
        groups={
            name: {"section": f"BOX 250x200x{t}x{t}"} for name, t in (("bottom", 9), ("top", 11), ("web", 9))
        },
        members={name: {"nodes": list(name), "group": group} for name, group in groups.items()},
        loads={"U": {"nodal": {"B": [0, -load]}}},
        **tables,
    )


WELDED = {"gussets": 2, "fastener": "welded", "plates": [20, 25]}


def test_stiff_joints_bend_stocky_members():
    """A rigid frame gives the inner diagonal 1469 kN and 51.5 kNm, against 1736 kN and 158.9 kNm."""
    result = sizer.size(squat(joints=WELDED))
    assert result.design is None
    check = checks_of(result, "DB")["interaction"]
    assert check["ratio"] == pytest.approx(1469 / 1736 + 8 / 9 * 51.5 / 158.9, rel=0.03)
    assert check["position"].startswith("with rigid joints")


def test_size_gives_stocky_members_room_for_their_moments():
    source = squat(joints=WELDED)
    for group in source["groups"].values():
        group["candidates"] = [f"BOX 250x200x{t}x{t}" for t in (9, 11, 12, 14, 16)]
    result = sizer.size(source)
    assert sizer.check(source, result.design).status == "pass"
    assert result["groups"]["web"]["section"] != "BOX 250x200x9x9"


def test_slender_members_keep_their_pins():
    assert "interaction" not in checks_of(sizer.size(squat(2, 1000, joints=WELDED)), "DB")


@pytest.mark.parametrize(("scale", "warned"), [(1, True), (2, False)])
def test_stocky_members_without_joints_are_named(scale, warned):
    warnings = sizer.check(squat(scale, 1000)).warnings
    assert any(each.startswith("Bars of bottom, top, web are under 10 times") for each in warnings) == warned


@pytest.mark.parametrize(("section", "named"), [("RHS 100x50x3.2", True), ("2L 60x60x5", False)])
def test_the_wall_of_a_tube_chord_is_named_as_not_checked(section, named):
    lines = sizer.check(warren(group={"section": section})).not_checked
    assert any(each.startswith("The chord's wall at B0, B1") for each in lines) == named


def test_each_line_names_what_it_concerns():
    source = warren()
    source["groups"] = {"chords": {"section": "2L 60x60x5"}, "webs": {"section": "L 50x50x5"}}
    for name, member in source["members"].items():
        member["group"] = "chords" if name[0] == name[3] else "webs"
    lines = sizer.check(source).not_checked
    assert all("chords" in each or "webs" in each or "T1" in each for each in lines)
    for words, group in (("stitches", "chords"), ("single angle", "webs")):
        assert {each.rpartition(". ")[2] for each in lines if words in each} == {f"This concerns {group}."}


def test_the_verdict_says_where_no_combination_is_of_strength():
    service = warren(combinations={"S": {"factors": {"P": 1}, "limit_state": "service"}})
    result = sizer.check(service)
    assert result.status == "pass"
    assert "strength was not checked" in html_report(result)
    assert "strength was not checked" not in html_report(sizer.check(warren()))
