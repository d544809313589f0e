"""On random small trusses, against trying every design."""

from functools import cache
from math import inf

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.optimise import plan
from sizer.optimise.bound import equilibrium
from sizer.optimise.bound.determinate import ExactModel
from sizer.optimise.bound.ranges import ForceRanges
from sizer.optimise.bound.stiffness import bound_by_stiffness
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial
from tests.optimise.trusses import Uncapped, passing_designs, random_truss

SEEDS = range(10)


@cache
def case(seed, redundant):
    """The problem, its space, the designs that pass, and their least mass."""
    problem = sizer.load(random_truss(seed, redundant, groups=3, candidates=5))
    space, passing = passing_designs(problem)
    return problem, space, passing, min(map(space.price_of, passing), default=inf)


@pytest.mark.parametrize("redundant", [False, True])
def test_most_cases_have_a_design(redundant):
    found = [case(seed, redundant)[3] < inf for seed in SEEDS]
    assert len(SEEDS) / 2 < sum(found)


@pytest.mark.parametrize("redundant", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_size_finds_and_proves_the_least_mass(seed, redundant):
    problem, _, _, least = case(seed, redundant)
    result = sizer.size(problem)
    if least == inf:
        assert result.status == "infeasible"
        assert result.sizing.reasons
    else:
        assert result.status == "optimal"
        assert result.mass == pytest.approx(least, rel=1e-9)
        assert result.lower_bound <= least * (1 + 1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_arrays_and_the_judge_agree(seed):
    problem, space, passing, _ = case(seed, seed % 2 == 0)
    judge, random = Judge(problem), np.random.default_rng(seed)
    drawn = [np.array([random.choice(np.flatnonzero(own)) for own in space.offered]) for _ in range(4)]
    for picks in [*passing[:3], *drawn]:
        trial, found = TableTrial(space, picks), judge.assess(space.design(picks))
        assert (trial.passes, trial.price) == (found.passes, pytest.approx(found.mass))


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", SEEDS[:6])
def test_the_search_alone_is_near_the_least_mass_and_its_bound_below(seed, large, monkeypatch):
    problem, space, _, least = case(seed, True)
    monkeypatch.setattr(plan, "enumerate_on_tables", lambda *_, **__: None)
    if large:
        monkeypatch.setattr("sizer.optimise.find.large._MANY_GROUPS", 0)
        monkeypatch.setattr(equilibrium, "_FORCES", 1)
    search = Search(space, Budget())
    plan.on_tables(FullCheck(Judge(problem)).facts)(search)
    assert search.price == pytest.approx(least, rel=1e-9)
    assert search.bound <= least * (1 + 1e-9)


@pytest.mark.parametrize("by_work", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_equilibrium_bound_holds_from_any_design(seed, by_work, monkeypatch):
    """Without a best design to cap it."""
    _, space, _, least = case(seed, True)
    if by_work:
        monkeypatch.setattr(equilibrium, "_FORCES", 1)
    search = Uncapped(space)
    equilibrium.bound_by_equilibrium(search)
    assert 0 < search.bound <= least * (1 + 1e-9)


def test_the_stiffness_bound_holds_and_bites():
    shares = []
    for seed in range(6):
        source = random_truss(seed, True, groups=3, candidates=4)
        source["deflection_limits"][0]["max"] = f"{0.6 * (len(source['nodes']) / 2 - 1) ** 1.5} mm"
        space, passing = passing_designs(sizer.load(source))
        search = Uncapped(space)
        bound_by_stiffness(search)
        shares.append(search.bound / min(map(space.price_of, passing), default=inf))
    assert 0.6 < max(shares) <= 1 + 1e-9


@pytest.mark.parametrize("redundant", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_pruning_keeps_every_passing_design(seed, redundant):
    _, space, passing, least = case(seed, redundant)
    ranges = ForceRanges(TableTrial(space, space.offered.argmax(axis=1)))
    offered = ranges.prune(space.offered, 1.3 * least)
    for picks in passing:
        assert space.price_of(picks) > 1.3 * least or offered[np.arange(len(picks)), picks].all()


@pytest.mark.parametrize("exact", [None, ()])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_determinate_model_admits_each_passing_design(seed, exact):
    _, space, passing, _ = case(seed, False)
    trial = TableTrial(space, space.offered.argmax(axis=1))
    for picks in passing[:: max(len(passing) // 3, 1)]:
        model = ExactModel(ForceRanges(trial), space.offered, ceiling=space.price_of(picks), exact=exact)
        model.add(trial.rows_above(0.0))
        others = np.arange(space.price.shape[1]) != picks[:, None]
        model.selection.add_rows("this_design", others[None] * 1.0, 0.0)
        assert model.selection.solve(Budget(), relax=True).cost == pytest.approx(space.price_of(picks))
