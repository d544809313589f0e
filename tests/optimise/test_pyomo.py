"""Other solvers through Pyomo, and the selection model as a user gets it."""

import json
import subprocess
import sys
from math import inf
from shutil import which

import numpy as np
import pyomo.environ as pyo
import pytest

import sizer
from sizer.optimise.core.budget import Budget
from sizer.optimise.selection import foreign
from sizer.optimise.selection.foreign import ForeignSolver
from sizer.optimise.selection.model import Selection
from tests.collapse.structures import structure
from tests.command import ROOT, run
from tests.joints.models import king_post
from tests.optimise.trusses import TUBES, by_bar, by_kind, enumerated, girder, limited, random_truss


def needing(name, program):
    return pytest.param(name, marks=pytest.mark.skipif(not which(program), reason=f"needs {program}"))


SOLVERS = ["highs", needing("cbc", "cbc"), needing("glpk", "glpsol")]
SMALL = limited(girder(3, by_kind, TUBES[1:5]), 3.5)


@pytest.mark.parametrize("solver", SOLVERS)
def test_another_solver_finds_the_enumerated_optimum(solver):
    called = 0
    for seed in range(6):
        problem = sizer.load(random_truss(seed, redundant=False))
        result, optimum = sizer.size(problem, solver=solver), enumerated(problem)
        assert result.status == ("optimal" if optimum < inf else "infeasible")
        assert optimum == inf or result.assessment.mass == pytest.approx(optimum)
        assert not any(warning.startswith("Solver") for warning in result.warnings)
        called += not any("was not called" in warning for warning in result.warnings)
    assert called


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_relaxation_with_coefficients_of_round_off_has_the_same_optimum_in_every_solver(solver):
    model = sizer.selection_model(limited(girder(5, by_bar, ["jis:SHS"]), 10))
    pyo.TransformationFactory("core.relax_integer_vars").apply_to(model)
    pyo.SolverFactory("highs").solve(model)
    least = pyo.value(model.mass)
    pyo.SolverFactory(solver).solve(model)
    assert pyo.value(model.mass) == pytest.approx(least, rel=1e-6)
    with pytest.raises(sizer.InputError, match="a design needs 0 or 1"):
        sizer.design_of(model)


def test_the_command_names_a_solver_that_it_cannot_find_and_keeps_json_clean(tmp_path):
    (file := tmp_path / "truss.json").write_text(json.dumps(SMALL))
    missing = run("size", file, "--solver", "no-such-solver")
    assert missing.returncode == 2
    assert "cannot find 'no-such-solver'" in " ".join(missing.stderr.split()) and "highs" in missing.stderr
    assert json.loads(run("size", file, "--solver", "highs", "--json").stdout)["status"] == "optimal"


def test_sizing_without_a_solver_imports_no_pyomo():
    script = "import sys, sizer; sizer.size(sys.argv[1]); sizer.design_of; assert 'pyomo' not in sys.modules"
    subprocess.run([sys.executable, "-c", script, ROOT / "problems/benchmarks/fifteen-bar.toml"], check=True)


def answered(monkeypatch, condition, values, bound, name="highs"):
    """One of two choices, at 1 or 2, by a solver that ends so."""
    solver = ForeignSolver("highs")
    solver._options = foreign._OPTIONS.get(name, foreign._Options())
    ending = condition and foreign._Ending(condition, values and np.array(values, float), bound, None)
    monkeypatch.setattr(solver, "_run", lambda *_: ending)
    return Selection(np.array([[1.0, 2.0]])).solve(Budget(solver=solver), gap=0.01), solver.warnings


@pytest.mark.parametrize(
    ("condition", "values", "reported", "proven"),
    [
        ("optimal", [1, 0], 1.0, 0.99),
        ("maxTimeLimit", [0, 1], 2.0, -inf),
        ("maxTimeLimit", [0, 1], 0.5, 0.5),
        ("feasible", [0, 1], 2.0, -inf),
        ("intermediateNonInteger", None, 1e50, -inf),
    ],
)
def test_a_solver_that_only_stopped_proves_nothing_by_it(monkeypatch, condition, values, reported, proven):
    assert answered(monkeypatch, condition, values, reported)[0].bound == pytest.approx(proven)


@pytest.mark.parametrize("condition", ["infeasible", "error", "optimal", None])
def test_highs_answers_where_a_solver_finds_nothing_or_fails(monkeypatch, condition):
    answer, warnings = answered(monkeypatch, condition, None, inf)
    assert (answer.cost, answer.picks.tolist()) == (pytest.approx(1), [0])
    assert bool(warnings) == (condition != "infeasible")


def test_a_solver_whose_gap_is_unknown_proves_nothing_and_the_result_says_so(monkeypatch):
    answer, (warning,) = answered(monkeypatch, "optimal", [0, 1], 2.0, name="other")
    assert answer.bound == -inf and "not taken as a proof" in warning


def solved(model, solver="highs"):
    pyo.SolverFactory(solver).solve(model)
    return sizer.design_of(model)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_constraint_of_ones_own_is_kept_and_the_design_passes(solver):
    model = sizer.selection_model(SMALL)
    assert sizer.check(SMALL, solved(model, solver)).mass == pytest.approx(enumerated(sizer.load(SMALL)))
    model.own = pyo.Constraint(
        expr=sum(model.width[each] * model.take[each] for each in model.choices["post"]) >= 100
    )
    with pytest.raises(sizer.InputError, match="break own"):
        sizer.design_of(model)
    result = sizer.check(SMALL, solved(model.clone(), solver))
    groups = SMALL["groups"] | {"post": {"material": "steel", "section": "SHS 100x100x3.2"}}
    assert result.status == "pass"
    assert result.mass == pytest.approx(enumerated(sizer.load(SMALL | {"groups": groups})))


@pytest.mark.parametrize(
    "source",
    [
        limited(girder(3, by_kind, TUBES, crossed=True), 3),
        structure(81),
        structure(3),
        king_post(["L 50x50x5", "L 65x65x6", "L 90x90x7"]),
    ],
    ids=["redundant", "buckling", "frame", "joints"],
)
def test_the_model_about_a_sized_design_leads_to_one_that_passes(source):
    sized = sizer.size(source)
    model = sizer.selection_model(source, sized.design)
    result = sizer.check(source, solved(model))
    assert (model.kind, result.status) == ("approximation", "pass")
    assert result.mass <= sized.mass * (1 + 1e-4)
    assert len(result["connections"]) == len(sized["connections"])


def test_a_model_says_what_it_is():
    given = {
        "format": 1,
        "groups": {"strut": {"material": "BJ37", "candidates": TUBES}},
        "members": {"1": {"group": "strut", "length": 2, "compression": 100}},
    }
    exact, relaxed = sizer.selection_model(given), sizer.selection_model(SMALL)
    assert (exact.kind, relaxed.kind) == ("exact", "relaxation") and "sway" in relaxed.doc
    assert solved(exact).groups == sizer.size(given).design.groups


def test_design_of_needs_a_solved_model_of_ours():
    with pytest.raises(sizer.InputError, match="holds no solution"):
        sizer.design_of(sizer.selection_model(SMALL))
    with pytest.raises(sizer.InputError, match="`selection_model` has made"):
        sizer.design_of(pyo.ConcreteModel())
