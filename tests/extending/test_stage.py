"""A bound is one function and one row of the plan. Each holds on every kind of problem that the plan gives it."""

from functools import cache
from math import inf

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.optimise import driver, plan
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from tests.optimise.test_frames import portal, trussed_beam
from tests.optimise.trusses import TUBES, by_kind, girder, judged_optimum, limited, random_truss

STAGES = {name: each for name, each in vars(plan).items() if callable(each) and hasattr(each, "__module__")}
FINDING = [name for name, each in STAGES.items() if each.__module__.startswith("sizer.optimise.find")]
# The others carry a search on the tables, and say what the facts are.
PROVING = [
    name
    for name, each in STAGES.items()
    if each.__module__.startswith("sizer.optimise.bound")
    and name not in ("search_members", "has_static_forces")
]


def crossed(seed):
    """Both diagonals of each panel can only pull, so one of them is slack."""
    source = girder(
        2 + seed % 2, lambda kind, _: kind.replace("bottom", "top"), TUBES[:4], crossed=True, load=25
    )
    for member in source["members"].values():
        member["tension_only"] = member["group"] == "diagonal"
    source["loads"]["D"]["self_weight"] = 1 + 10 * seed
    return limited(source, 2.5 + 2 * seed)


def one_tie(seed):
    """A bar that is slack in some designs or combinations."""
    source = random_truss(seed, True, groups=3)
    source["supports"]["L1"] = "pin"
    source["members"]["L0-L1"]["tension_only"] = True
    source["nodes"]["L0"][0] -= 0.2
    source["supports"]["L1"] = {"springs": {"x": 1e4}}
    return source


def pratt_with_rods(seed):
    source = girder(4, lambda kind, _: kind.replace("bottom", "top"), TUBES[:4], load=10 + 5 * seed)
    for member in source["members"].values():
        member["tension_only"] = member["group"] == "diagonal"
    return limited(source, 9)


def second_order(seed):
    source = random_truss(seed, True, groups=3)
    source["design"]["stability"] = "direct"
    return source


KINDS = {
    "determinate": lambda seed: random_truss(seed, False, groups=3),
    "redundant": lambda seed: random_truss(seed, True, groups=3),
    "crossed ties": crossed,
    "determinate with ties": pratt_with_rods,
    "one tie": one_tie,
    "second order": second_order,
    "trussed beam": lambda seed: trussed_beam(seed, [False, True, 8][seed]),
    "portal": lambda seed: portal(seed, ["first-order", "direct", "effective-length"][seed]),
}


@cache
def case(kind, seed):
    problem = sizer.load(KINDS[kind](seed))
    return problem, judged_optimum(problem)


def bound_of_one_stage(problem, stage, monkeypatch):
    """The search starts from the dearest design and finds nothing, so that no good design caps the bound."""
    ran = []

    def start(search):
        search.attempt(np.where(search.offered, search.space.price, -inf).argmax(axis=1))

    def noted(*arguments, **options):
        ran.append(stage)
        STAGES[stage](*arguments, **options)

    for name in FINDING + PROVING:
        monkeypatch.setattr(plan, name, start if name in ("resize", "settle") else lambda *_, **__: None)
    monkeypatch.setattr(plan, stage, noted)
    search = Search(FullCheck(Judge(problem)), Budget())
    plan.plan(search.space.facts, prove=True)(search)
    return search.bound if ran else None


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_no_stage_alone_proves_more_than_enumeration(kind, seed, monkeypatch):
    problem, least = case(kind, seed)
    bounds = {stage: bound_of_one_stage(problem, stage, monkeypatch) for stage in PROVING}
    given = {stage: bound for stage, bound in bounds.items() if bound is not None}
    assert len(given) > 2
    assert {stage: bound for stage, bound in given.items() if bound > least * (1 + 1e-9)} == {}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_plan_settles_a_small_problem(kind, seed):
    problem, least = case(kind, seed)
    result = sizer.size(problem)
    assert (result.status, result.mass) == (
        ("optimal", pytest.approx(least)) if least < inf else ("infeasible", None)
    )


def test_equilibrium_alone_nearly_settles_a_truss_of_crossed_ties(monkeypatch):
    problem, least = case("crossed ties", 0)
    assert 0.7 * least < bound_of_one_stage(problem, "bound_by_equilibrium", monkeypatch) < inf


def test_a_bound_of_ones_own_reaches_the_result(monkeypatch):
    source = girder(6, by_kind, ["jis:SHS"], crossed=True) | {
        "design": {"code": "aisc360-16", "stability": "direct"}
    }
    usual = sizer.size(source, time_limit=1e-6)
    claim = (usual.lower_bound + usual.mass) / 2

    def with_a_row(facts, prove):
        row = (facts.second_order, lambda search: True, "bounding", lambda search: search.prove(claim))
        return plan.in_turn((True, lambda search: True, "", plan.plan(facts, prove)), row)

    monkeypatch.setattr(driver, "plan", with_a_row)
    assert sizer.size(source, time_limit=1e-6).lower_bound == pytest.approx(claim)
