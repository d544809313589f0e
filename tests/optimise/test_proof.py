"""The proof against enumeration: no row removes a passing design, and no bound exceeds the optimum."""

from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.optimise.bound.cheapest import bound_by_cheapest
from sizer.optimise.bound.cuts import relaxation, tree
from sizer.optimise.bound.cuts.covers import broken_covers
from sizer.optimise.bound.cuts.energy import Fields, Separator, energy_cut
from sizer.optimise.bound.cuts.mechanisms import Mechanisms
from sizer.optimise.bound.cuts.model import Box, Model
from sizer.optimise.core.budget import Budget, Clock
from sizer.optimise.core.search import OPTIMAL_GAP, Search
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial
from tests.optimise.trusses import TUBES, by_kind, enumerated, girder, random_truss

BENCHMARKS = Path(__file__).parents[2] / "problems" / "benchmarks"
SEEDS = range(16)


@cache
def tried(seed):
    """A random truss's space, and the analysis of each design in it that passes."""
    space = FullCheck(Judge(sizer.load(random_truss(seed, redundant=seed % 6 > 0)))).tables
    trials = [TableTrial(space, np.array(picks)) for picks in product(*map(np.flatnonzero, space.offered))]
    return space, trials, [trial for trial in trials if trial.passes]


def optimum(seed):
    return min((trial.price for trial in tried(seed)[2]), default=np.inf)


def proven(space, budget=None, start=None, listener=lambda *_: None):
    """By the cuts alone, from this design or the first."""
    search = Search(space, budget or Budget(), listener)
    bound_by_cheapest(search)
    if not search.done:
        search.attempt(space.offered.argmax(axis=1) if start is None else start.picks)
        tree.prove_by_cuts(search)
    return search


def mixtures(seed):
    """Random boxes, random shares in them, and the passing designs inside as rows of zeros and ones."""
    space, trials, passing = tried(seed)
    if not passing:
        return
    random, model = np.random.default_rng(seed), Model(trials[0], space.offered)
    for trial in trials[::20]:
        model.meet(trial.rows_above(1.0, 3))
    taken = np.array([trial.picks[model.group] == model.choice for trial in passing])
    for _ in range(12):
        kept = taken[random.integers(len(taken))] | (random.random(len(model.cost)) < 0.7)
        mass = passing[random.integers(len(passing))].price * random.choice([1, 10])
        box = Box(model, np.flatnonzero(kept), mass)
        shares = random.random(len(box.columns)) ** random.choice([1, 4, 40]) / model.size[kept] ** 2
        inside = [i for i, trial in enumerate(passing) if trial.price <= mass and not taken[i, ~kept].any()]
        shares /= np.bincount(box.group, shares)[box.group]
        yield box, shares, taken[inside], [passing[i] for i in inside]


def test_no_energy_cut_removes_a_passing_design():
    made = 0
    for seed in SEEDS:
        for box, shares, taken, _ in mixtures(seed):
            for row, _ in Separator(box, box.mixture(shares)).cuts(6, 1e-4):
                assert (taken[:, row.columns] @ row.values <= row.upper).all(), seed
                made += len(taken) > 0
    assert made > 100


def room(box, trial, taken, carried, random):
    """How far a design keeps a cut made at its own stiffness, for a random limit that it just meets."""
    model, solve = box.model, trial.solved.factorisation.solve
    state = random.integers(len(model.weight_factor))
    own, load = (model.loads_with(weights)[:, state] for weights in (trial.carried, carried))
    mix = random.normal(size=len(load)) * np.abs(own).max()
    forces = np.append(trial.stiffness, model.springs) * (model.stretch @ solve(mix - load))
    guess = solve(own) * random.uniform(-3, 3)
    row = energy_cut(box, state, carried, Fields(solve(mix + load), forces, mix @ solve(own), guess))
    return (row.upper - taken[row.columns] @ row.values) / (mix @ solve(mix) + own @ solve(own))


def test_a_cut_is_exact_for_one_design_and_allows_for_the_weight_of_others():
    random = np.random.default_rng(0)
    for seed in SEEDS:
        for box, shares, taken, trials in mixtures(seed):
            for own, trial in zip(taken[::5], trials[::5], strict=True):
                alone = Box(box.model, np.flatnonzero(own))
                assert 0 <= room(alone, trial, own, trial.carried, random) < 1e-6
                assert room(box, trial, own, box.mixture(shares).carried, random) >= 0


def test_no_mechanism_and_no_cover_of_one_removes_a_passing_design():
    made = 0
    for seed in SEEDS:
        mechanisms = None
        for box, shares, taken, _ in mixtures(seed):
            mechanisms = mechanisms or Mechanisms(box.model, Budget())
            mechanisms.look(box, shares)
            assert (taken @ mechanisms.absorbed >= 1).all(), seed
            for row, _ in mechanisms.rows(box, shares, 30):
                assert (taken[:, row.columns] @ row.values <= row.upper).all(), seed
                made += len(taken) > 0
    assert made > 100


def test_a_cover_removes_its_shares_but_no_design_that_keeps_the_row():
    space, trials, _ = tried(1)
    model, random, stronger = Model(trials[0], space.offered), np.random.default_rng(0), 0
    box = Box(model, np.arange(len(model.cost)))
    taken = np.array([trial.picks[model.group] == model.choice for trial in trials])
    for _ in range(40):
        rows = random.exponential(size=(len(model.cost), 20)) ** 2 / model.groups - 0.05
        shares = box.completed(random.random(len(model.cost)) ** 4, 0.0)
        for number, cover in broken_covers(rows, box, shares, 20).items():
            keeping = taken[taken @ rows[:, number] >= 1]
            assert (keeping[:, cover.columns] @ cover.values <= cover.upper).all()
            assert shares[cover.columns] @ cover.values > cover.upper
            stronger += shares @ rows[:, number] >= 1
    assert stronger > 20


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proof_alone_finds_the_optimum_or_that_nothing_passes(seed):
    bounds = []
    search = proven(tried(seed)[0], listener=lambda phase, price, bound: bounds.append(bound))
    assert search.price == pytest.approx(optimum(seed), rel=OPTIMAL_GAP)
    assert search.done and max(bounds) <= optimum(seed) * (1 + 1e-9)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_proven_mass_is_the_least_that_check_passes(seed):
    problem = tried(seed)[0].structure.problem
    assert proven(tried(seed)[0]).price == pytest.approx(enumerated(problem), rel=OPTIMAL_GAP)


def test_a_lighter_design_replaces_the_one_given():
    seeds = [seed for seed in SEEDS if len(tried(seed)[2]) > 1]
    assert len(seeds) > 6
    for seed in seeds:
        ranked = sorted(tried(seed)[2], key=lambda trial: trial.price)
        for start in (ranked[1], ranked[-1]):
            assert proven(tried(seed)[0], start=start).price == pytest.approx(optimum(seed), rel=OPTIMAL_GAP)


class Hurried(Clock):
    """Its time is up after it has been read so often."""

    def __init__(self, looks):
        super().__init__(60.0)
        self.looks = looks

    @property
    def seconds(self):
        self.looks -= 1
        return 0.0 if self.looks > 0 else 60.0


@pytest.mark.parametrize("looks", [1, 3, 4, 9, 14, 25, 40])
def test_a_run_cut_short_leaves_a_valid_bound(looks):
    for seed in SEEDS[:10]:
        assert proven(tried(seed)[0], Budget(Hurried(looks))).bound <= optimum(seed) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (tree, "_MEMORY", 0),
        (tree, "_MECHANISMS_UP_TO", 0),
        (relaxation.Relaxation, "solve", lambda _: None),
        (relaxation, "_OPTIONS", relaxation._OPTIONS | {"dual_feasibility_tolerance": 5.0}),
    ],
    ids=["out of memory", "too large for equilibrium", "a solver that fails", "a careless solver"],
)
def test_the_optimum_is_proven_in_spite_of(monkeypatch, owner, name, value):
    monkeypatch.setattr(owner, name, value)
    for seed in SEEDS[:4]:
        search = proven(tried(seed)[0])
        assert search.done and search.price == pytest.approx(optimum(seed), rel=OPTIMAL_GAP)


@pytest.mark.parametrize(
    ("name", "pounds"), [("fifteen-bar", 105.735 / 0.45359237), ("twenty-five-bar-case3", 551.137)]
)
def test_the_published_optimum_is_found_and_proven(name, pounds):
    space = FullCheck(Judge(sizer.load(BENCHMARKS / f"{name}.toml"))).tables
    search = proven(space)
    assert search.done and search.price == pytest.approx(pounds * 0.45359237, rel=1e-5)


@pytest.mark.parametrize("case", ["fixed groups", "no load", "every node held"])
def test_trusses_with_little_to_choose_or_to_carry(case):
    source = girder(2, by_kind, TUBES[1:4], crossed=True)
    if case == "fixed groups":
        for name in ("top", "post"):
            source["groups"][name] = {"material": "steel", "section": TUBES[4]}
    elif case == "no load":
        source["loads"] = {name: {"nodal": {"L0": [0, -1]}} for name in "DL"}
    else:
        source["supports"] = dict.fromkeys(source["nodes"], "pin")
    problem = sizer.load(source)
    search = proven(FullCheck(Judge(problem)).tables)
    assert search.done and search.price == pytest.approx(enumerated(problem), rel=OPTIMAL_GAP)
