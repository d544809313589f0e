"""What serves thousands of bars, tried on a few hundred."""

import numpy as np
import pytest

import sizer
from sizer.analysis import cholesky
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.evaluate.members import candidates
from sizer.evaluate.truss import bar_table
from sizer.optimise.core.budget import Budget
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.sensitivity import virtual_work
from sizer.optimise.forecast.tables import TableTrial
from tests.benchmarks.roof_grid import roof_grid


def dented(groups=10, **more):
    """Its groups hold bars that are alike, and bars that are not."""
    source = roof_grid(4, 4, groups, **more)
    source["nodes"]["T2_1"][2] -= 0.4
    return source


def middling(source):
    full = FullCheck(Judge(sizer.load(source)))
    return full, full.tables.analyse(np.full(len(full.price), 90), Budget())


def test_sets_of_like_members_pass_the_choices_that_the_members_checks_pass(monkeypatch):
    monkeypatch.setattr(candidates, "_PAIRS_AT_ONCE", 2000)
    full, trial = middling(dented())
    assert len(full.price) < len(full.tables.set_capacity) < full.members
    checks = full.judge.assess(full.design(trial.picks)).member_checks
    passing = full.by_group(full.member_ratios(checks)) <= 1
    assert min(passing.sum(), (~passing).sum()) > 100
    assert ((full.tables.offered & (full.tables.at_frozen_forces(trial) <= 1)) == passing).all()


def test_virtual_work_gives_the_slope_of_a_reanalysis():
    source = dented()
    source["combinations"]["S2"] = {"factors": {"D": 0.5, "W": 1.0}, "limit_state": "service"}
    _, trial = middling(source)
    space, rows = trial.space, trial.rows_above(0.0, first_line=trial.space.members)
    assert len(np.unique(rows.weights, axis=0)) > 1
    work, sag = virtual_work(trial, rows)
    for table in (space.stiffness, space.carried):
        table[space.group_of == 3] *= 1 + 1e-6
    slope = (TableTrial(space, trial.picks).ratios - trial.ratios)[rows.line, rows.demand] / 1e-6
    assert sag[3] - work[3] == pytest.approx(slope, abs=1e-6)


def test_a_time_limit_stops_the_setting_up_once_a_design_passes(monkeypatch):
    monkeypatch.setattr(bar_table, "_QUICK", 0)
    monkeypatch.setattr(bar_table.BarTable, "_enter", lambda *_: pytest.fail("The table was worked on."))
    problem = sizer.load(dented())
    result = sizer.size(problem, time_limit=1e-6)
    assert result.status == "feasible"
    assert sizer.check(problem, result.design).status == "pass"
    assert any("time limit" in warning for warning in result.warnings)


def test_fronts_find_that_a_grid_can_slide(monkeypatch):
    monkeypatch.setattr(cholesky, "WIDEST_BAND", 0)
    source = roof_grid(8, 8, 10)
    source["supports"] = {node: {"held": ["y", "z"]} for node in source["supports"]}
    with pytest.raises(MechanismError, match=r"T0_0 \(x\)"):
        sizer.size(sizer.load(source))
