"""Sizing, saving, cleats that follow a model, and bad input."""

import pickle
from dataclasses import replace
from itertools import product

import pytest
from pytest import approx

import sizer
from sizer.errors import InputError
from sizer.model import Design
from tests.lone.cases import AISC, PROBLEMS, TABLES, checked, checks, document, joint, merged, says, sized

CODES = [AISC, AISC | {"method": "asd"}, {"code": "aashto-2020"}, {"code": "aashto-1994"}]


@pytest.mark.parametrize("kind", TABLES)
def test_each_example_sizes_to_optimal_and_saves(kind, tmp_path):
    problem = pickle.loads(pickle.dumps(sizer.load(PROBLEMS / f"{kind}.toml")))
    result = sizer.size(problem)
    assert (result.status, result.gap) == ("optimal", 0)
    # Today's base plate is far too weak.
    assert (result.mass < result["today"]["mass"]) == (kind != "base-plate")
    assert not says(result, "hard to build")
    sizer.save(result, tmp_path / "saved.toml")
    again = sizer.check(sizer.load(tmp_path / "saved.toml"))
    assert (again.status, again.mass, again.max_ratio) == ("pass", result.mass, result.max_ratio)
    (report,) = result.assessment.connections.values()
    assert len(report.views) == 2
    assert all(check.clause and check.formula and check.terms for check in report.checks)


@pytest.mark.parametrize("design", CODES, ids=lambda design: "-".join(design.values()))
@pytest.mark.parametrize("kind", TABLES)
def test_every_code_sizes_every_kind(kind, design):
    forces = {"shear": 150} | ({} if kind == "cleats" else {"moment_x": 40})
    assert sized(kind, design, **forces, plates=None, bolt_diameters=None, built=None).status == "optimal"


def test_no_design_that_passes_the_check_is_lighter():
    lists = {"widths": [175, 200], "gauges": [65, 80, 100], "plates": [8, 10, 12], "bolt_diameters": [16, 19]}
    problem = sizer.load(document("end-plate", **lists, extended=False, built=None, moment_x=70))
    best, masses = sizer.size(problem), []
    for width, gauge, thickness, diameter, rows in product(*lists.values(), range(4, 8)):
        pitch = (400 - 2 * (diameter + 6)) // (rows - 1)
        sizes = {"width": width, "gauge": gauge, "thickness": thickness, "diameter": diameter}
        design = replace(best.design.joints["J"], **sizes, rows=rows, pitch=pitch)
        result = sizer.check(problem, Design(joints={"J": design}))
        masses += [result.mass] * (result.status == "pass")
    assert 0 < len(masses) < 100
    assert best.mass == approx(min(masses))


def test_todays_design_competes_only_if_its_sizes_are_on_offer():
    built = {"width": 175, "height": 420, "thickness": 8, "diameter": 16, "rows": 5, "pitch": 88, "gauge": 55}
    today = {"built": built, "moment_x": 50}
    assert joint(sized("end-plate", **today))["height"] == 420
    assert joint(sized("end-plate", **today, plates=10))["plate_thickness"] == 10
    assert joint(sized("end-plate", **today, bolt_diameters=19))["diameter"] == 19


def test_a_large_moment_takes_an_extended_plate():
    assert joint(sized("end-plate", moment_x=180, shear=100))["extension"] > 0
    assert sized("end-plate", moment_x=180, shear=100, extended=False, plates=[12, 14]).status == "infeasible"


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        ("base-plate", {"anchor_reinforcement": None}, "is strong enough for J on WF 400x200x8x13"),
        ("base-plate", {"anchor_reinforcement": None}, "fails concrete-breakout"),
        ("base-plate", {"pedestal": {"length": 560}}, "fails anchor-cover"),
        ("base-plate", {"pedestal": {"depth": 300}}, "fails pedestal-depth"),
        ("splice", {"section": "WF 150x75x5x7", "moment_x": 5}, "No layout on offer fits J"),
        ("cleats", {"angles": "L 50x50x5"}, "edge-distance"),
    ],
)
def test_where_nothing_fits_the_rule_is_named(kind, changes, words):
    result = sized(kind, **changes)
    assert (result.status, result.mass) == ("infeasible", None)
    assert says(result, words)


def test_a_joint_without_a_design_never_passes():
    result = checked("splice", built=None)
    assert result.status == "fail"
    assert says(result, "have no design and were not checked: J")


def test_counts_and_combinations():
    one = sized("splice")
    assert sized("splice", count=3).mass == approx(3 * one.mass)
    assert sized("splice", count=3).status == "optimal"
    result = checked("end-plate", forces=[{"combination": "wind", "moment_x": 116.6}])
    assert checks(result, "wind")["bolt-tension"][0] == approx(116.6e6 / (2 * (385 + 325)))
    assert "bolt-shear" in checks(result)


def test_the_failure_load_scales_the_given_forces():
    result = checked("end-plate", {"code": "sni1729-2002", "failure_load": True})
    assert result["failure_load_factor"] == approx(0.72 * 240 * 10**2 * 3192 / (1.1 * 58.3e6), rel=2e-3)


def test_other_units_give_the_same_joint(tmp_path):
    table = {"section": "WF 400x200x8x13", "material": "BJ37", "shear": "82 kN", "moment_x": "76.5 kN*m"}
    plain = sizer.size(sizer.load({"splices": {"J": table}}))
    problem = sizer.load({"units": {"section": "in", "force": "kip"}, "splices": {"J": table}})
    result = sizer.size(problem)
    assert joint(result)["flange_width"] * 25.4 == approx(joint(plain)["flange_width"])
    sizer.save(result, tmp_path / "inches.toml")
    again = sizer.check(sizer.load(tmp_path / "inches.toml"))
    assert (again.status, again.mass) == ("pass", approx(plain.mass))


BEAM = {
    "materials": {"steel": {"grade": "BJ37"}},
    "nodes": {"A": [0, 0], "M": [4, 0], "B": [8, 0]},
    "supports": {"A": "pin", "B": "roller"},
    "groups": {"beam": {"section": "WF 600x200x11x17", "beam": True, "unbraced_length": 0}},
    "members": {"1": {"nodes": ["A", "M"], "group": "beam"}, "2": {"nodes": ["M", "B"], "group": "beam"}},
    "loads": {"D": {"span": [{"groups": ["beam"], "load": [0, -40]}]}, "W": {"nodal": {"B": [30, 0]}}},
    "combinations": {"U": {"factors": {"D": 1, "W": 1}}},
    "cleats": {"J": {"group": "beam"}},
}


def beam(**changes):
    return sizer.size(sizer.load(merged(BEAM, changes)))


def test_cleats_take_their_beams_section_and_forces():
    given = {"section": "WF 600x200x11x17", "material": "BJ37", "shear": 160, "tension": 30}
    alone, result = sizer.size(sizer.load({"cleats": {"J": given}})), beam()
    assert (result.status, joint(result)["count"]) == ("optimal", 2)
    assert result.mass == approx(result.member_mass + 2 * alone.mass)
    assert checks(result, "U") == {name: approx(pair) for name, pair in checks(alone).items()}


def test_linked_cleats_follow_the_joint_multiplier_and_skip_service_loads():
    more = {"U": {"joint_multiplier": 1.25}, "S": {"factors": {"D": 3}, "limit_state": "service"}}
    design = beam().design
    plain, raised = (
        sizer.check(sizer.load(merged(BEAM, each)), design) for each in ({}, {"combinations": more})
    )
    demand, capacity = checks(plain, "U")["web-bolt-shear"]
    assert checks(raised, "U")["web-bolt-shear"] == approx((demand, 1.25 * capacity))
    assert beam(combinations={"U": {"joint_multiplier": 2}}).mass < plain.mass


def test_a_beam_that_takes_no_cleats_is_passed_over():
    """The lighter beam is strong enough, but its web is too shallow for two of these bolts."""
    group = {"section": None, "candidates": ["WF 150x75x5x7", "WF 200x100x5.5x8"]}
    light = {"groups": {"beam": group}, "loads": {"D": {"span": [{"groups": ["beam"], "load": [0, -1]}]}}}
    assert beam(**light, cleats=None)["groups"]["beam"]["section"] == "WF 150x75x5x7"
    result = beam(**light, cleats={"J": {"bolt_diameters": 22}})
    assert (result.status, result["groups"]["beam"]["section"]) == ("optimal", "WF 200x100x5.5x8")


def test_cleats_at_a_held_end_draw_a_warning():
    assert says(beam(supports={"A": "fixed"}), "holds their members rigidly at A")
    assert not says(beam(), "rigidly")


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        ("splice", {"section": "SHS 100x100x4.5"}, "splices.J.section: this joint is for an I-section"),
        ("splice", {"section": "I 600x300/200x10x20/16"}, "equal flanges"),
        ("splice", {"tension": None, "moment_x": None, "shear": None}, "no force on this joint"),
        ("splice", {"built": {"flange": {"lines": 3}}}, "Write 2 or 4"),
        ("splice", {"bolt_grade": "A235"}, "not a known bolt grade"),
        ("splice", {"shear": -1}, "must be at least 0"),
        ("base-plate", {"pedestal": {"width": 0.4}}, "pedestal.width: must be at least 10"),
        ("cleats", {"moment_x": 5}, "unknown key 'moment_x'"),
        ("cleats", {"angles": "WF 100x*"}, "a cleat is a single angle"),
        ("cleats", {"section": None}, "give one of"),
        ("cleats", {"built": {"web_leg": 120}}, "neither leg"),
    ],
)
def test_bad_input_is_refused(kind, changes, words):
    with pytest.raises(InputError, match=words):
        sizer.load(document(kind, **changes))


def test_clashes_are_refused():
    with pytest.raises(InputError, match="another joint is called 'J'"):
        sizer.load(document("splice") | {"end_plates": document("end-plate")["end_plates"]})
    with pytest.raises(InputError, match="from their members"):
        beam(cleats={"J": {"shear": 5}})
    with pytest.raises(InputError, match="serve 1 already"):
        beam(cleats={"K": {"members": "1"}})
    many = list(range(500, 600))
    with pytest.raises(InputError, match="Shorten them"):
        sized("base-plate", widths=many, lengths=many, offsets=many)
