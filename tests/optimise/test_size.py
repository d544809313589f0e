import os
import signal
from dataclasses import replace

import numpy as np
import pytest

import sizer
from sizer.errors import InputError
from sizer.optimise import selection_model
from tests.benchmarks.common import BEST_KNOWN, path_of, resized_mass
from tests.benchmarks.roof_grid import roof_grid
from tests.optimise.trusses import TUBES, by_bar, by_kind, enumerated, girder, limited


def hanger(areas, load=100, **more):
    """One vertical bar of 2 m, at 100 MPa."""
    return {
        "format": 1,
        "units": {"length": "mm", "force": "kN", "section": "mm", "stress": "MPa", "mass": "kg"},
        "design": {"code": "allowable-stress"},
        "materials": {
            "steel": {"E": 2e5, "density": 7.85e-6, "allowable_tension": 100, "allowable_compression": 100}
        },
        "catalogs": {"bars": {"sections": [{"name": f"A{area}", "area": area} for area in areas]}},
        "nodes": {"A": [0, 2000], "B": [0, 0]},
        "supports": {"A": "pin", "B": ["x"]},
        "groups": {"rod": {"material": "steel", "candidates": ["bars"]}},
        "members": {"1": {"nodes": ["A", "B"], "group": "rod"}},
        "loads": {"P": {"nodal": {"B": [0, -load]}}},
    } | more


def test_a_ratio_of_exactly_one_passes_and_a_hair_more_does_not():
    areas = [999.9999, 1000, 1001]
    assert sizer.size(hanger(areas))["groups"]["rod"]["section"] == "A1000"
    assert sizer.size(hanger(areas, load=100.000001))["groups"]["rod"]["section"] == "A1001"


def test_a_deflection_limit_that_is_just_met():
    """P L / E A = 100 kN × 2 m / (200 GPa × 2000 mm²) = 0.5 mm."""
    result = sizer.size(limited(hanger([1000, 1999.9999, 2000, 2500]), 0.5))
    rod = result["groups"]["rod"]
    assert (result.status, rod["section"]) == ("optimal", "A2000")
    assert (rod["next_lighter"]["section"], rod["next_lighter"]["check"]["name"]) == (
        "A1999.9999",
        "deflection",
    )


def test_where_nothing_fits_the_group_the_check_and_the_nearest_candidate_are_named():
    result = sizer.size(hanger([400, 800]))
    assert (result.status, result.design, result.mass) == ("infeasible", None, None)
    (reason,) = result.sizing.reasons
    assert all(word in reason for word in ("rod", "A800", "tension", "1.250"))


def test_a_deflection_that_no_candidate_meets():
    result = sizer.size(limited(hanger([1000, 2000]), 0.25))
    assert result.status == "infeasible"
    assert all(word in " ".join(result.sizing.reasons) for word in ("deflection", "2.000", "rod", "A2000"))


def test_a_size_limit_that_no_candidate_meets():
    result = sizer.size(girder(2, by_kind, TUBES) | {"size_limits": [{"dimension": "depth", "max": 30}]})
    assert result.status == "infeasible"
    assert any("size-limit" in reason for reason in result.sizing.reasons)


@pytest.mark.parametrize("name", list(BEST_KNOWN))
def test_the_best_known_design_passes_and_resizing_finds_one(name):
    problem, known = sizer.load(path_of(name)), BEST_KNOWN[name]
    square = problem.units.factor("area")
    groups = {
        key: replace(group, section=min(group.candidates, key=lambda s: abs(s.area - float(area) * square)))
        for (key, group), area in zip(problem.groups.items(), known["areas_by_group"].split(), strict=True)
    }
    result = sizer.check(replace(problem, groups=groups))
    assert (result.status, result.mass) == ("pass", pytest.approx(float(known["mass"]), abs=1e-3))
    assert result.assessment.mass * (1 - 1e-9) <= resized_mass(problem) < 1.2 * result.assessment.mass


@pytest.mark.parametrize("name", ["ten-bar-case2", "twenty-five-bar-case1", "fifty-two-bar"])
def test_the_best_known_mass_is_reached(name):
    result = sizer.size(path_of(name))
    assert result.mass == pytest.approx(float(BEST_KNOWN[name]["mass"]), abs=1e-3)
    assert 0 < result.lower_bound <= result.mass
    assert all(
        each["check"]["ratio"] > 1
        for group in result["groups"].values()
        if (each := group.get("next_lighter"))
    )


@pytest.mark.parametrize(
    ("name", "bar"),
    [
        ("ten-bar-case2", "1"),
        ("two-hundred-bar", "193"),
        ("seventy-two-bar-case1", "43"),  # which resizing leaves slack
    ],
)
def test_a_stretched_bar_that_can_only_pull_costs_neither_mass_nor_bound(name, bar):
    problem = sizer.load(path_of(name))
    members = {**problem.members, bar: replace(problem.members[bar], tension_only=True)}
    result, plain = sizer.size(replace(problem, members=members)), sizer.size(problem)
    assert result.mass == pytest.approx(float(BEST_KNOWN[name]["mass"]), abs=1e-3)
    assert plain.lower_bound * (1 - 1e-6) <= result.lower_bound < result.mass
    assert result["statistics"]["analyses"] < 2 * plain["statistics"]["analyses"]


def test_a_determinate_truss_with_hundreds_of_candidates_and_a_deflection_limit_is_proven():
    source = limited(girder(6, by_kind, ["jis:SHS", "jis:L", "jis:PIPE"]), 14)
    result = sizer.size(source)
    assert result.status == "optimal"
    assert result.mass < resized_mass(source)
    assert sizer.check(source, result.design).status == "pass"


@pytest.mark.parametrize("crossed", [False, True])
def test_variety_and_fit_hold_and_cost_mass(crossed):
    source = girder(3, by_bar if not crossed else by_kind, ["jis:SHS"], crossed=crossed, load=40)
    fit = {
        "inner": "diagonal*",
        "inner_dimension": "width",
        "outer": "bottom*",
        "outer_dimension": "width",
        "min": 15,
    }
    free, ruled = sizer.size(source), sizer.size(source | {"variety": [{"max": 2}], "fits": [fit]})
    sections = {name: choice.section for name, choice in ruled.design.groups.items()}
    widths = [
        [each.width for name, each in sections.items() if kind in name] for kind in ("diagonal", "bottom")
    ]
    assert len({each.name for each in sections.values()}) == 2
    assert max(widths[0]) + 15 <= min(widths[1])
    assert ruled.mass > free.mass


@pytest.mark.parametrize("groups", [None, 80])
def test_a_grid_of_many_groups_beats_resizing(groups, monkeypatch):
    monkeypatch.setattr("sizer.optimise.find.descent._EFFORT", 0.2)
    source = roof_grid(7, 8, groups, limit=30)
    result = sizer.size(source)
    assert result.status == "feasible"
    assert result.lower_bound < result.mass < resized_mass(source)


def test_the_same_input_gives_the_same_design():
    first, second = (sizer.size(path_of("twenty-five-bar-case2")) for _ in range(2))
    assert first.design == second.design
    assert first["statistics"]["analyses"] == second["statistics"]["analyses"]


def test_a_time_limit_gives_the_best_design_so_far():
    result = sizer.size(path_of("two-hundred-bar"), time_limit=1e-6)
    assert (result.status, result.max_ratio <= 1) == ("feasible", True)
    assert any("time limit" in warning for warning in result.warnings)


@pytest.mark.parametrize("limit", [0, -1, float("nan"), "soon"])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        sizer.size(hanger([1000]), time_limit=limit)


def test_ctrl_c_gives_the_best_design_so_far():
    heard = []

    def progress(now):
        if now.phase == "searching" and not any(each.phase == "searching" for each in heard):
            os.kill(os.getpid(), signal.SIGINT)
        heard.append(now)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = sizer.size(path_of("two-hundred-bar"), progress=progress)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.status == "feasible"
    assert any("interrupted" in warning for warning in result.warnings)
    assert (np.diff([each.mass for each in heard]) <= 0).all()


def test_todays_design_is_kept_when_there_is_no_time_to_beat_it():
    problem = sizer.load(path_of("ten-bar-case1"))
    best = sizer.size(problem)
    groups = {
        name: replace(group, section=best.design.groups[name].section)
        for name, group in problem.groups.items()
    }
    assert sizer.size(replace(problem, groups=groups), time_limit=1e-6).mass == pytest.approx(best.mass)


def test_a_design_that_only_the_arrays_pass_is_never_returned(monkeypatch):
    """As if the tables of capacities were a little too generous."""
    monkeypatch.setattr("sizer.optimise.forecast.tables.PASS_LIMIT", 1.2)
    monkeypatch.setattr("sizer.optimise.find.resize.PASS_LIMIT", 1.2)
    result = sizer.size(hanger([900, 1000, 1100]))
    assert (result.status, result["groups"]["rod"]["section"]) == ("optimal", "A1000")


@pytest.mark.parametrize("crossed", [False, True])
def test_pyomo_solves_the_exported_model(crossed):
    import pyomo.environ as pyo

    problem = sizer.load(limited(girder(3, by_kind, TUBES[1:5], crossed=crossed), 3.5))
    model = selection_model(problem)
    pyo.SolverFactory("highs").solve(model, options={"threads": 1})
    taken = [label for label in model.take if model.take[label].value > 0.5]
    assert sorted(label.partition(":")[0] for label in taken) == sorted(problem.groups)
    if crossed:
        assert 0 < pyo.value(model.mass) <= enumerated(problem)
    else:
        assert pyo.value(model.mass) == pytest.approx(enumerated(problem))
