"""What the report says, for every kind of result."""

import re

import pytest

import sizer
from sizer.report.amounts import number, ratio
from tests.command import ROOT, run
from tests.report.cases import Page, grid, html_report, offered, triangle

# An area of 1000 mm² yields at 0.9 × 240 × 1000 = 216 kN, and weighs 7.85 kg/m.
BY_AREA = {
    "catalogs": {"stock": {"sections": [{"name": "S1", "area": 1000, "rx": 40, "ry": 40}]}},
    "section": "S1",
}


def page(result, lang="en"):
    found = Page(html_report(result, lang))
    found.assert_sound()
    return found


def test_the_working_has_the_hand_calculation():
    report = page(sizer.check(triangle(**BY_AREA)))
    assert "φ·Rn; Rn = Fy·Ag" in report.text
    assert re.search(r"Tension yield AISC 360-16 D2\(a\), yielding P 40 kN 216 kN 0\.185", report.text)
    assert "Fy = 240 MPa Ag = 1000 mm²" in report.text
    assert "profile S1 BJ37 3 18 141.3" in report.text
    assert "P A 0 30 P B 0 30" in report.text
    assert {"+40", "−50", "60", "8 m", "3 m"} <= set(report.drawn)
    assert "known by its figures only" in report.text
    assert f"sizer {sizer.__version__}" in report.text


def test_us_units():
    units = {"length": "ft", "force": "kip", "section": "in", "stress": "ksi", "mass": "lb"}
    groups = {"bars": {"material": "A992", "section": "W8X31"}}
    text = page(sizer.check(triangle(units=units, groups=groups))).text
    # The AISC Manual's Table 5-1 gives a W8X31, with 9.13 in², 411 kips.
    assert re.search(r"40 kip 410\.\d kip", text)
    assert "Fy = 50 ksi Ag = 9.13 in²" in text
    assert not re.search(r"\d (kN|MPa|mm²|kg)\b", text)


def test_verdict_and_notes_come_before_any_drawing():
    result = sizer.check(triangle(load=600, not_checked=["Wind."]))
    first = Page(html_report(result).partition("<svg")[0]).text
    assert "FAIL The design does not pass." in first
    assert all(sentence in first for sentence in result.warnings + result.not_checked)
    assert page(result).count("path", "band4") == 2 + 1  # both rafters, and the legend


def test_sizing_gives_the_saving_and_the_next_lighter_section():
    sections = [{"name": f"S{area}", "area": area, "rx": 100, "ry": 100} for area in (200, 400, 800)]
    groups = {"bars": {"material": "BJ37", "section": "S800", "candidates": ["stock"]}}
    text = page(sizer.size(triangle(catalogs={"stock": {"sections": sections}}, groups=groups))).text
    assert "OPTIMAL" in text and "Saving 50.0%" in text and "Gap 0.00%" in text
    assert re.search(
        r"next lighter candidate, S200, fails this check .*? Compression .*? 50 kN .*? FAIL", text
    )


def test_an_infeasible_result_says_that_its_design_fails():
    text = page(sizer.size(offered(["SHS 50x50x2.3"]))).text
    assert "INFEASIBLE" in text and "Nothing fits group bars" in text and "do not build it" in text
    assert "Of the nearest design, which does not pass." in text


def test_a_ratio_without_a_finite_value():
    catalogs = {"stock": {"sections": [{"name": "S1", "area": 1000}]}}
    report = page(sizer.check(triangle(section="S1", catalogs=catalogs)))
    assert "∞ FAIL" in report.text and "∞" in report.drawn and "1000000000" not in report.text


def test_given_forces_with_a_group_that_has_no_section():
    groups = {
        "tie": {"material": "BJ37", "section": "L 50x50x5"},
        "strut": {"material": "BJ37", "candidates": ["jis:L"]},
    }
    members = {
        "1": {"group": "tie", "length": 2, "tension": 30},
        "2": {"group": "strut", "length": 2, "compression": 30},
    }
    report = page(sizer.check({"format": 1, "groups": groups, "members": members}))
    assert "FAIL" in report.text and "were not checked: strut" in report.text and "30 kN" in report.text
    assert report.count("svg") == report.count("path", "steel") == 1


def test_a_structure_without_force_in_any_member():
    on_a_support = {"P": {"nodal": {"A": [0, -1]}}}
    assert "PASS" in page(sizer.check(triangle(loads=on_a_support))).text


def test_a_beam_has_its_moment_on_the_tension_side():
    beam = triangle(
        nodes={"A": [0, 0], "B": [8, 0]},
        groups={"bars": {"material": "BJ37", "section": "WF 400x200x8x13", "beam": True}},
        members={"AB": {"nodes": ["A", "B"], "group": "bars"}},
        loads={"D": {"span": {"members": ["AB"], "load": [0, -10]}}},
    )
    report = page(sizer.check(beam))
    assert {"80", "40", "−40", "10 kN/m"} <= set(report.drawn)  # wL²/8 and wL/2
    for style in ("diagram", "moved"):
        outline = next(found["d"] for _, found in report.tags if found.get("class") == style)
        below = [float(y) for y in outline.strip("MZ").split()[1::2]]
        assert min(below) == 0 and max(below) > 15


def test_a_member_that_buckles_between_its_nodes_is_drawn_bowed():
    column = triangle(
        design={"stability": "direct"},
        nodes={"A": [0, 0], "B": [0, 5]},
        supports={"A": "pin", "B": ["x"]},
        groups={"bars": {"material": "BJ37", "section": "SHS 100x100x6", "beam": True}},
        members={"AB": {"nodes": ["A", "B"], "group": "bars"}},
        loads={"P": {"nodal": {"B": [0, -60]}}},
    )
    report = page(sizer.check(column))
    outline = [found["d"] for _, found in report.tags if found.get("class") == "moved"][-1]
    aside = [abs(float(x)) for x in outline.strip("M").split()[::2]]
    assert aside[0] == aside[-1] == 0 and max(aside) == aside[len(aside) // 2] > 15
    assert "member AB bows between its nodes" in report.text


def test_joints_are_drawn_with_their_bolts():
    result = sizer.size(offered(["2L 90x90x7"], joints={}))
    report = page(result)
    assert (
        report.count("circle", "bolt") == sum(joint["bolts"] for joint in result["connections"].values()) > 0
    )
    assert {"#joint-0", "#joint-1", "#joint-2"} <= report.links


@pytest.mark.parametrize("name", ["base-plate", "splice", "end-plate", "cleats"])
def test_a_lone_joint(name):
    result = sizer.check(ROOT / "problems" / f"{name}.toml")
    (joint,) = result["connections"].values()
    report = page(result)
    assert report.count("svg") == 2 and report.count("circle", "bolt") > 0
    assert all(check["clause"] in report.text for check in joint["checks"])


def test_a_space_structure_has_a_plan_elevations_and_an_oblique_view():
    report = page(sizer.check(grid(2)))
    assert all(view in report.text for view in ("Oblique view", "Plan", "Elevation", "End elevation"))
    assert {f"#member-{row}" for row in range(32)} <= report.links
    assert "Abridged" not in report.text


def test_ten_thousand_bars_each_in_a_group_of_its_own():
    result = sizer.check(grid(36, "member"))
    html = html_report(result, "id")
    assert len(result["groups"]) == 10_368 and len(html.encode()) < 10e6
    assert "Diringkas:" in html
    worst = max(range(10_368), key=result.assessment.member_ratio.__getitem__)
    assert f'<article id="member-{worst}">' in html
    assert len(set(re.findall(r' id="member-\d+"', html))) == 10_368


def test_the_command_writes_both_files_for_a_design_that_fails(tmp_path):
    report, book = tmp_path / "out.html", tmp_path / "out.xlsx"
    done = run("check", "problems/base-plate.toml", "--report", report, "--xlsx", book, "--lang", "id")
    assert done.returncode == 1, done.stderr
    assert "GAGAL" in report.read_text(encoding="utf-8") and book.read_bytes().startswith(b"PK")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234.56, "1235"),
        (71386.2, "71\u202f386"),
        (-0.012345678, "−0.01235"),
        (1.208e9, "1.208×10⁹"),
        (-0.0, "0"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_ratio_that_fails_never_prints_as_one():
    assert ratio(1.0001) == "1.001"
