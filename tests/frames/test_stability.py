"""Second-order analysis through the problem file, against closed forms."""

import numpy as np
import pytest

import sizer
from tests.frames.build import IX, IY, E, column, failure_load, find, limit, problem, respond
from tests.frames.test_pynite import random_frame

L, H = 9000.0, 2000.0
EULER = np.pi**2 * E * IX / (2 * L) ** 2  # of the cantilever
DIRECT, EFFECTIVE = {"stability": "direct"}, {"stability": "effective-length"}


def base_moment(lateral, axial, ei):
    k = np.sqrt(axial / ei)
    return lateral * np.tan(k * L) / k


def demand(source):
    return find(sizer.check(source), "AB", "flexure-x")["demand"]


def test_effective_length_method_is_of_second_order_at_full_stiffness():
    load = 0.5 * EULER
    assert demand(column(L, [H, -load], "fixed", design=EFFECTIVE)) == pytest.approx(
        base_moment(H, load, E * IX), rel=1e-4
    )


@pytest.mark.parametrize("way", [1, -1])
def test_direct_analysis_adds_notional_loads_in_the_worse_direction(way):
    load = 0.5 * EULER
    expected = base_moment(H + 0.002 * load, load, 0.8 * E * IX)
    assert demand(column(L, [way * H, -load], "fixed", design=DIRECT)) == pytest.approx(expected, rel=1e-4)


def test_asd_is_analysed_at_1_6_times_the_loads():
    load = 0.3 * EULER
    expected = base_moment(H + 0.002 * load, 1.6 * load, 0.8 * E * IX)
    assert demand(column(L, [H, -load], "fixed", design=DIRECT | {"method": "asd"})) == pytest.approx(
        expected, rel=1e-4
    )


def test_tau_b_softens_a_stocky_column():
    section = {"designation": "BOX 400x400x20x20", "area": 30400, "ix": 7.3e8}
    load, k = 0.75 * 250 * 30400, np.sqrt(0.75 * 250 * 30400 / (0.8 * 0.75 * E * 7.3e8))
    result = sizer.check(column(4000, [H, -load], "fixed", design=DIRECT, section=section))
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(
        (H + 0.002 * load) * np.tan(4000 * k) / k, rel=1e-4
    )
    assert limit(result, "stability")["ratio"] == pytest.approx((2 * 4000 * k / np.pi) ** 2, rel=1e-4)


def test_service_deflections_are_at_full_stiffness():
    load = 0.3 * EULER
    source = column(
        L,
        [H, -load],
        "fixed",
        design=DIRECT,
        deflection_limits=[{"nodes": "B", "directions": "x", "max": 99}],
    )
    expected = (base_moment(H, load, E * IX) - H * L) / load
    assert limit(sizer.check(source), "deflection")["demand"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("details", [True, False])
@pytest.mark.parametrize(("design", "critical"), [(DIRECT, 0.8), (EFFECTIVE, 1), ({}, 0.8)])
def test_beyond_buckling_is_a_failure_and_not_a_number(design, critical, details):
    """Past the buckling load the equations still have a solution, with small moments of the wrong sign."""
    response = respond(column(L, [H, -1.5 * EULER], "fixed", design=design), details=details)
    (check,) = response.checks
    assert (check.name, check.position) == ("stability", "along x at B")
    assert check.ratio == pytest.approx(1.5 / critical, rel=1e-3)
    assert np.abs(response.bending.moment_x).max() == pytest.approx(H * L)


@pytest.mark.parametrize("details", [True, False])
def test_a_first_order_run_does_not_leave_out_sway_that_matters(details):
    load = 0.2 * 3 * E * IX / L**2
    response = respond(column(L, [H, -load], "fixed"), details=details)
    assert np.abs(response.bending.moment_x).max() >= base_moment(H, load, 0.8 * E * IX)
    assert not details or any('`stability = "direct"`' in each for each in response.warnings)


def test_slight_sway_is_left_out_and_said_so():
    result = sizer.check(column(L, [H, -3 * E * IX / L**2 / 21], "fixed"))
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(H * L)
    assert any("sway" in note for note in result["not_checked"])


def test_a_given_k_stands_where_sway_matters():
    held = {"k": 2, "buckling_length": {"y": 100, "z": 100}}
    swaying, light = (sizer.check(column(L, [0, -load], "fixed", member=held)) for load in (0.2 * EULER, 1))
    assert any('"effective-length"' in each for each in swaying.warnings)
    assert find(swaying, "AB", "compression")["capacity"] == find(light, "AB", "compression")["capacity"]


def test_too_small_a_k_does_not_hide_sway():
    lengths = respond(column(L, [0, -0.2 * EULER], "fixed", member={"k": 1.2})).buckling_lengths
    assert lengths[0, 0] == pytest.approx(2 * L, rel=1e-3)


def sway_portal(**design):
    """Pinned feet and a beam as stiff as the columns: kL tan kL = 6, so K = 2.328."""
    nodes = {"A": [0, 0], "B": [0, L], "C": [L, L], "D": [L, 0]}
    loads = {"P": {"nodal": {"B": [0, -1e5], "C": [0, -1e5]}}}
    return problem(
        nodes, {"A": "pin", "D": "pin"}, {"AB": {}, "BC": {}, "CD": {}}, loads, design=EFFECTIVE | design
    )


def test_k_from_the_buckling_analysis():
    lengths = respond(sway_portal(k_from_buckling=True)).buckling_lengths
    assert lengths[[0, 2], 0] == pytest.approx(2.328 * L, rel=2e-3)
    assert np.isnan(lengths[1, 0])
    assert np.isnan(lengths[:, 1]).all()


def test_a_frame_that_sways_is_not_left_with_k_of_one():
    source = sway_portal()
    assert respond(source).buckling_lengths[[0, 2], 0] == pytest.approx(2.328 * L, rel=2e-3)
    source["groups"]["all"]["k"] = 1.2
    assert any("AB, CD a longer buckling length" in each for each in sizer.check(source)["warnings"])


def test_modes_in_space():
    nodes, loads = {"A": [0, 0, 0], "B": [0, 0, L]}, {"P": {"nodal": {"B": [0, 0, -1000]}}}
    modes = sizer.check(problem(nodes, {"A": "fixed"}, {"AB": {}}, loads, design=DIRECT))["buckling"]["modes"]
    assert [mode["factor"] for mode in modes[:3]] == pytest.approx(
        EULER / 1000 * np.array([IY, 9 * IY, IX]) / IX, rel=2e-3
    )
    assert [modes[n]["shape"]["B"] for n in (0, 2)] == [[0, 1, 0], [1, 0, 0]]


def test_a_spring_is_reduced_with_the_members():
    """A rigid strut on a spring buckles at k L."""
    source = column(L, [0, -1e4], "pin", {"springs": {"x": 10}}, {"beam": False}, design=DIRECT)
    assert limit(sizer.check(source), "stability")["ratio"] == pytest.approx(1e4 / (0.8 * 10 * L))


def test_a_column_in_two_members_gains_little_over_the_column_curve():
    """K = 1 then means half the length, so the imperfection at the middle node has to do the rest."""
    nodes, loads = {"A": [0, 0], "B": [0, 2250], "C": [0, 4500]}, {"P": {"nodal": {"C": [0, -1000]}}}
    section = {"designation": "SHS 100x100x4", "area": 1500, "ix": 2.26e6, "iy": 2.26e6}
    source = problem(nodes, {"A": "pin", "C": ["x"]}, {"AB": {}, "BC": {}}, loads, section, design=DIRECT)
    curve = 0.9 * 1500 * 250 * 0.658 ** (250 * 1500 * 4500**2 / (np.pi**2 * E * 2.26e6)) / 1000
    assert failure_load(source, 100, 300) == pytest.approx(curve, rel=0.05)


def test_a_lifted_chord_buckles_between_its_braces():
    """Two bars in line, pinned in the plane, are one strut out of it."""
    nodes, loads = {"A": [0, 0], "B": [L / 2, 0], "C": [L, 0]}, {"P": {"nodal": {"C": [-1000, 0]}}}
    members = {"AB": {"beam": False}, "BC": {"beam": False}}
    source = problem(
        nodes | {"D": [L / 2, -L]},
        {"A": "pin", "C": "roller", "D": "pin"},
        members | {"BD": {"beam": False, "tension_only": True}},
        loads,
        design={"lift": True},
        braced=[],
    )
    mode = sizer.check(source)["buckling"]["modes"][0]
    assert mode["description"] == "sideways at B"
    assert mode["factor"] == pytest.approx(np.pi**2 * E * IY / L**2 / 1000, rel=1e-3)


def test_a_large_frame_is_condensed_to_the_same_answer(monkeypatch):
    source = random_frame(1)
    source["design"] |= DIRECT
    results = []
    for least in (0, 10**9):
        monkeypatch.setattr("sizer.analysis.frame.stiffness._WORTH_CONDENSING", least)
        results.append(respond(source))
    condensed, whole = results
    assert condensed.checks[0].ratio == pytest.approx(whole.checks[0].ratio, rel=1e-6)
    assert condensed.displacement_high == pytest.approx(whole.displacement_high, rel=1e-6)
    monkeypatch.setattr("sizer.analysis.frame.stiffness._WORTH_CONDENSING", 0)
    assert respond(source, load_factor=1.2 / whole.checks[0].ratio).checks[0].ratio > 1
