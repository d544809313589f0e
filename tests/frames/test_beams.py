"""First-order beams and frames through the problem file, against textbook formulas."""

import json

import numpy as np
import pytest

import sizer
from sizer.errors import InputError, MechanismError
from sizer.evaluate.structure.sensitivities import Target
from tests.frames.build import IX, IY, A, E, G, J, column, find, limit, problem, respond, simple_beam

L, W, P = 6000.0, 10.0, 40_000.0
UNIFORM = {"Q": {"span": {"members": "AB", "load": [0, -W]}}}


def test_simple_span():
    source = simple_beam(L, UNIFORM, deflection_limits=[{"members": "AB", "length_over": 360}])
    result = sizer.check(source)
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(W * L**2 / 8)
    assert find(result, "AB", "shear")["demand"] == pytest.approx(W * L / 2)
    assert limit(result, "deflection")["demand"] == pytest.approx(5 * W * L**4 / (384 * E * IX), rel=1e-4)
    assert json.loads(json.dumps(dict(result), allow_nan=False))["beams"]["AB"]["at"][-1] == L


def test_peaks_between_stations_are_found():
    """A triangular load: M = wL²/(9√3) at 0.577 L, and the deflection is 0.006522 wL⁴/EI at 0.519 L."""
    loads = {"Q": {"span": {"members": "AB", "load": [0, 0], "end_load": [0, -W]}}}
    response = respond(simple_beam(L, loads, deflection_limits=[{"members": "AB", "length_over": 360}]))
    assert 1 <= response.bending.moment_x.max() / (W * L**2 / (9 * np.sqrt(3))) < 1.001
    assert response.sag[0, 0] == pytest.approx(0.006522 * W * L**4 / (E * IX), rel=3e-4)


def test_own_weight_is_a_line_load_and_gives_the_camber():
    result = sizer.check(simple_beam(L, {"D": {"self_weight": True}}))
    weight = A * 7.85e-6 * 9.80665
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(weight * L**2 / 8)
    assert result["camber"]["members"]["AB"] == pytest.approx(5 * weight * L**4 / (384 * E * IX), rel=1e-4)


@pytest.mark.parametrize(
    ("member", "cb"),
    [
        ({}, 1.136),
        ({"unbraced_length": L / 3}, 1.014),
        ({"unbraced_length": 0.4 * L}, 1),
        ({"cb": 1.05}, 1.05),
    ],
)
def test_cb_under_a_uniform_load(member, cb):
    """Table 3-1 of the AISC Manual. Where the braces' places are not known, Cb is 1."""
    bending = respond(simple_beam(L, UNIFORM, member)).bending
    assert bending.cb[bending.moment_x.argmax()] == pytest.approx(cb, abs=1e-3)


def test_a_cantilever_has_cb_and_cm_of_one():
    bending = respond(column(L, [1000, -P], "fixed")).bending
    assert np.abs(bending.moment_x).max() == pytest.approx(1000 * L)
    assert set(bending.cb) == set(bending.cm) == {1}


def test_end_moments_give_cb_and_cm():
    """A moment at one end of a pinned column: Cb = 1.67 and Cm = 0.6."""
    bending = respond(column(L, [0, -P, 5e6], "pin", ["x"])).bending
    assert (bending.cb[0], bending.cm[0]) == pytest.approx((5 / 3, 0.6))


def test_a_turned_section_bends_about_both_axes():
    bending = respond(simple_beam(L, UNIFORM, group={"rotation": 30})).bending
    assert (bending.moment_x.max(), bending.moment_y.max()) == pytest.approx(
        W * L**2 / 8 * np.array([0.75**0.5, 0.5])
    )


def test_an_angle_deflects_along_its_principal_axes():
    """Half of a vertical load bends an equal angle about each. Its tip moves towards the heel's side."""
    source = problem(
        {"A": [0, 0, 0], "B": [1000, 0, 0]},
        {"A": "fixed"},
        {"AB": {}},
        {"P": {"nodal": {"B": [0, 0, -100]}}},
        section="L 100x100x10",
    )
    section = sizer.load(source).groups["all"].section
    unit = 100 * 1000**3 / (6 * E)
    _, y, z = sizer.check(source)["load_cases"]["P"]["displacements"]["B"]
    assert z == pytest.approx(-unit * (1 / section.iv + 1 / section.iu))
    assert y == pytest.approx(-unit * (1 / section.iv - 1 / section.iu))


def test_a_purlin_between_nodes_bends_a_bar():
    nodes = {"A": [0, 0], "B": [L, 0], "C": [L / 2, -2000]}
    bars = {name: {"beam": False} for name in ("AB", "AC", "BC")}
    loads = {"Q": {"span": {"members": "AB", "force": [0, -P], "at": L / 3}}}
    result = sizer.check(problem(nodes, {"A": "pin", "B": "roller"}, bars, loads))
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(2 * P * L / 9)
    assert list(result["beams"]) == ["AB"]


def test_a_hinge_at_which_both_beams_are_released_is_no_mechanism():
    """A three-hinged portal: the thrust is PL/4h."""
    nodes = {"A": [0, 0], "B": [0, 4000], "C": [L / 2, 4000], "D": [L, 4000], "E": [L, 0]}
    members = {"AB": {}, "BC": {"releases": "end"}, "CD": {"releases": "start"}, "DE": {}}
    source = problem(nodes, {"A": "pin", "E": "pin"}, members, {"P": {"nodal": {"C": [0, -P]}}})
    assert sizer.check(source)["load_cases"]["P"]["reactions"]["A"] == pytest.approx(
        [P * L / 16000, P / 2, 0]
    )
    source["loads"]["P"]["nodal"]["C"] = [0, -P, 1e6]
    with pytest.raises(MechanismError, match=r"C \(rz\).*moment"):
        sizer.check(source)
    members["AB"]["releases"] = "end"
    with pytest.raises(MechanismError, match=r"B \(x"):
        sizer.check(problem(nodes, {"A": "pin", "E": "pin"}, members, {"P": {"nodal": {"C": [0, -P]}}}))


def test_a_skew_beam_on_pins_may_spin():
    nodes = {"A": [0, 0, 0], "B": [1333.3, 1000, 0], "C": [4000, 3000, 0]}
    source = problem(
        nodes, {"A": "pin", "C": "pin"}, {"AB": {}, "BC": {}}, {"P": {"nodal": {"B": [0, 0, -P]}}}
    )
    result = sizer.check(source)
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(2 * P * 5000 / 9, rel=1e-4)
    assert any(each.startswith("Nothing holds AB, BC") for each in result["warnings"])


def bracket(**more):
    nodes = {"A": [0, 0, 0], "B": [2000, 0, 0], "C": [2000, 500, 0]}
    return problem(
        nodes, {"A": "fixed"}, {"AB": {}, "BC": {}}, {"P": {"nodal": {"C": [0, 0, -1000]}}}, **more
    )


def test_torque_is_held_below_shear_yield_and_the_rest_is_said():
    result = sizer.check(bracket())
    assert find(result, "AB", "torsion")["capacity"] == pytest.approx(0.9 * 0.6 * 250 * J / 13)
    assert any(note.startswith("Torsion of AB beside") for note in result["not_checked"])


def test_a_tube_that_would_yield_in_torsion_fails():
    """AISC 360-16 H3.1 has C = π (D - t)² t / 2. The bracket, 0.1 m out and 1 m across, hardly bends AB."""
    nodes = {"A": [0, 0, 0], "B": [100, 0, 0], "C": [100, 1000, 0]}
    loads = {"P": {"nodal": {"C": [0, 0, -10400]}}}
    result = sizer.check(problem(nodes, {"A": "fixed"}, {"AB": {}, "BC": {}}, loads, "PIPE 100x5"))
    assert result["members"]["AB"]["ratio"] == pytest.approx(10400e3 / (0.9 * 150 * np.pi * 95**2 * 5 / 2))


def test_a_limit_on_nodes_is_not_taken_for_one_on_the_span():
    result = sizer.check(simple_beam(L, UNIFORM, deflection_limits=[{"max": 1}]))
    assert any("between their nodes" in note for note in result["not_checked"])


def test_a_section_without_the_figure_that_is_needed():
    with pytest.raises(InputError, match=r"AB twists.*no `j`"):
        sizer.check(bracket(section={"area": A, "ix": IX, "iy": IY}))
    with pytest.raises(InputError, match=r"AB bends.*no `ix`"):
        sizer.check(simple_beam(L, UNIFORM, section={"area": A}))


def test_shares_of_a_deflection():
    source = bracket()
    source["groups"]["arm"], source["members"]["BC"]["group"] = source["groups"]["all"], "arm"
    shares = respond(source).sensitivities([Target(0, node=2, axis=2)]).work[0, :2]
    bending = 1000 / (3 * E * IX)
    expected = [[0, bending * 2000**3, 0, 1000 * 500**2 * 2000 / (G * J)], [0, bending * 500**3, 0, 0]]
    assert shares == pytest.approx(np.array(expected), abs=1e-9)
    source = simple_beam(L, UNIFORM, group={"rotation": 90}, deflection_limits=[{"members": "AB", "max": 9}])
    (shares,) = respond(source).sensitivities([Target(0, member=0)]).work
    assert shares[0] == pytest.approx([0, 0, 5 * W * L**4 / (384 * E * IY), 0], abs=1e-9)


def test_few_rows_stay_and_each_kind_of_combination_keeps_its_own():
    combinations = {f"U{n}": {"factors": {"Q": 1 + n / 10}} for n in range(6)}
    combinations["raised"] = {"factors": {"Q": 1}, "multiplier": 1.25}
    bending = respond(simple_beam(L, UNIFORM, combinations=combinations)).bending
    assert set(bending.combination) == {5, 6}
    assert len(bending.member) == 6  # the middle and both ends
