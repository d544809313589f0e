"""The selection model, the sensitivities and the beam, each against brute force."""

from itertools import product
from math import inf

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget, Clock
from sizer.optimise.core.charges import SectionCharges
from sizer.optimise.core.shop import ShopRules, Tie
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.sensitivity import row_changes
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.selection import model as selection_model
from sizer.optimise.selection.beam import Knapsack, beam_search
from sizer.optimise.selection.model import Selection
from tests.benchmarks.common import path_of


@pytest.mark.parametrize("seed", range(5))
def test_joints_choose_their_thickness_with_the_sections(seed):
    random = np.random.default_rng(seed)
    costs, tables = random.uniform(1, 3, (2, 4)), random.uniform(0, 3, (3, 4, 3))
    tables[random.random(tables.shape) < 0.2] = inf
    selection = Selection(costs)
    selection.add_joint("A", list(zip([0, 1, 1], tables, strict=True)))
    totals = {
        (a, b, k): costs[0, a] + costs[1, b] + tables[0, a, k] + tables[1:, b, k].sum()
        for a, b, k in product(range(4), range(4), range(3))
    }
    solution = selection.solve(Budget())
    assert tuple(solution.picks) == min(totals, key=totals.get)[:2]
    assert solution.bound == pytest.approx(min(totals.values()))


@pytest.mark.parametrize("seed", range(12))
def test_a_tied_model_that_is_solved_from_its_relaxation_has_the_enumerated_optimum(seed, monkeypatch):
    """A knapsack's row keeps the relaxation from being whole. Some have charges, a start, or no solution."""
    monkeypatch.setattr(selection_model, "_TIED_AT_ONCE", 0)
    monkeypatch.setattr(selection_model, "_TIED_FIRST", 5)
    random, shop, groups = np.random.default_rng(seed), ShopRules.free(4, 12), np.arange(4)
    costs, sizes = random.uniform(1, 3, (4, 12)), random.integers(10, size=(2, 4, 12)) * 1.0
    for size, (one, other) in product(sizes, [(0, 1), (1, 2), (2, 3)]):
        shop.ties += [Tie(a, size[a], b, size[b] + 2) for a, b in ((one, other), (other, one))]
    shop.charges = SectionCharges(0.4, np.tile(np.arange(12), (4, 1))) if seed % 2 else None
    row, most = 3 - costs + random.uniform(0, 1, costs.shape), [5.0, 4.0, 2.5][seed % 3]
    designs = np.array(list(product(range(12), repeat=4)))
    designs = designs[shop.holds(designs) & (row[groups, designs].sum(axis=1) <= most)]
    totals = costs[groups, designs].sum(axis=1) + shop.paid(designs)
    selection = Selection(costs, shop)
    selection.add_rows("limit", row[None], most)
    answer = selection.solve(Budget(), gap=1e-9, start=designs[0] if len(designs) and seed > 5 else None)
    assert (answer.cost, answer.bound) == pytest.approx((totals.min(initial=inf),) * 2)


def test_rows_stretch_at_a_price_and_designs_can_be_excluded():
    costs, row = np.array([[1.0, 2.0, 4.0]]), np.array([[[1.5, 1.2, 1.1]]])
    rigid, elastic = Selection(costs), Selection(costs)
    rigid.add_rows("limit", row, 1.0)
    elastic.add_rows("limit", row, 1.0, stretch=10.0)
    assert (rigid.solve(Budget()).picks, rigid.solve(Budget()).bound) == (None, inf)
    assert elastic.solve(Budget()).cost == pytest.approx(2 + 10 * 0.2)
    elastic.exclude(np.array([1]))
    assert elastic.solve(Budget()).cost == pytest.approx(4 + 10 * 0.1)


def test_a_run_that_is_over_proves_nothing():
    solution = Selection(np.ones((1, 2))).solve(Budget(Clock(0)))
    assert (solution.picks, solution.bound) == (None, -inf)


def test_the_change_from_one_group_is_exact():
    space = FullCheck(Judge(sizer.load(path_of("twenty-five-bar-case2")))).tables
    trial = TableTrial(space, np.array([3, 5, 8, 2, 4, 6, 7, 9]))
    rows = trial.rows_above(0.0)
    changes = row_changes(trial, rows, space.offered).reshape(len(rows.line), *space.price.shape)
    for group, choice in [(1, 0), (2, 15), (5, 3), (7, 1)]:
        picks = np.where(np.arange(8) == group, choice, trial.picks)
        modelled = changes[:, np.arange(8), picks].sum(axis=1)
        excess = TableTrial(space, picks).ratios[rows.line, rows.demand] - 1
        moves = rows.line >= space.members
        assert modelled[moves] == pytest.approx(excess[moves])
        assert (np.sign(modelled) == np.sign(excess)).all()


@pytest.mark.parametrize("seed", range(5))
def test_a_beam_that_holds_every_design_finds_the_least(seed):
    random = np.random.default_rng(seed)
    cost = random.uniform(1, 2, 12)
    model = Knapsack(cost, 1.5 - cost + random.normal(0, 0.1, (3, 12)), np.repeat(np.arange(4), 3))
    designs = np.array(list(product(*np.arange(12).reshape(4, 3))))
    keeping = designs[(model.changes[:, designs].sum(axis=2) <= 0).all(axis=0)]
    found = beam_search(model, np.full(12, 1 / 3), random.uniform(0, 0.3, 3), inf, 81)
    assert len(found) == len(keeping) > 0
    assert cost[found[0]].sum() == pytest.approx(cost[keeping].sum(axis=1).min())


def test_a_row_that_is_not_a_number_is_never_dropped_in_silence():
    selection = Selection(np.ones((1, 2)))
    selection.add_rows("limit", np.array([[[np.nan, 2.0]]]), 1.0)
    with pytest.raises(ArithmeticError):
        selection.solve(Budget())
