"""One step of the search: the limits, modelled around a design, for a window of choices."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.forecast import Trial
from sizer.optimise.core.shop import ShopRules
from sizer.optimise.forecast.sensitivity import EXACT_UP_TO, row_changes
from sizer.optimise.forecast.tables import Rows, TableTrial
from sizer.optimise.selection.beam import Knapsack, beam_search
from sizer.optimise.selection.model import Selection
from sizer.optimise.selection.program import PLAIN_BRANCHING

_STRETCH = 3.0  # the cost of a ratio of 2, in prices of the design
_MODELLED_ABOVE = 0.2  # ratio, for the weakest choice in the window
_DRIFT = 0.005  # of the largest force: a force that is smaller may well change its sign
_PRICED_ABOVE = 0.85
_ROWS = 1500
_ROW_EFFORT = 4_000_000  # rows times members
_BEAM_EFFORT = 60_000  # binaries times rows, beyond which the beam narrows
_A_SIZE = 0.05  # what a misfit by one size counts as, in ratios
_BRANCHED_UP_TO = 60_000  # coefficients
_PAIRED_UP_TO = 1500  # binaries
_NODES = 200
_BRANCHING = PLAIN_BRANCHING | {"presolve": "on"}


class Relaxed(NamedTuple):
    shares: Array  # [binary]
    prices: Array  # [row]
    cost: float


class Step:
    """Each choice of the `window` is a binary of the `model`."""

    def __init__(
        self, trial: Trial, shop: ShopRules, costs: Array, window: Mask, changes: Array, budget: Budget
    ) -> None:
        """`costs` is [group, choice]. A design keeps a row of `changes` [row, binary] where it sums to at most 0."""
        self.trial, self.shop, self.costs, self.window, self.budget = trial, shop, costs, window, budget
        # Mirror images give the same row twice.
        key = (changes @ np.random.default_rng(0).random(changes.shape[1])).round(9)
        changes = changes[np.sort(np.unique(key, return_index=True)[1])]
        changes = np.vstack([changes, _tie_rows(shop, window)])
        model = Knapsack(costs[window], changes, np.nonzero(window)[0])
        self.model = _without_idle_rows(model.under(shop.charges, window))

    @staticmethod
    def on_tables(trial: TableTrial, window: Mask, budget: Budget, earlier: Rows | None = None) -> "Step":
        """`earlier` are rows to keep, with vehicles where they once governed."""
        space, members = trial.space, trial.space.members
        rows = trial.worst_rows(_within_reach(trial, window), min(_ROWS, _ROW_EFFORT // members))
        changes = row_changes(trial, rows if earlier is None else rows.joined(earlier), window)
        budget.spend(3e-3 + 3e-7 * len(changes) * members + 1e-7 * members * window.shape[1])
        budget.spend(4e-8 * min(members, EXACT_UP_TO) ** 2 + 3e-8 * changes.size)
        return Step(trial, space.shop, space.price, window, changes, budget)

    def relaxed(self) -> Relaxed | None:
        """The LP, whose rows may stretch."""
        return self._relaxed(self.model, self.window)

    def designs(self, ceiling: float, width: int, stretch: bool = False) -> Indices:
        """[design, group]: designs cheaper than `ceiling` that keep the model's rows, the best first."""
        shop = self.shop
        windows = self._palettes() if shop.pools else [self.window]
        found = np.concatenate([self._rounded(window, ceiling, width, stretch) for window in windows])
        if len(windows) > 1 and not stretch:
            found = found[np.argsort(self._cost_of(found), kind="stable")]
        return found[shop.holds(found)]

    def branch(self, ceiling: float, seen: Iterable[Indices]) -> Indices:
        """As `designs`, by HiGHS: slower, but it sees further where rules tie groups together."""
        none = np.zeros((0, len(self.window)), dtype=int)
        tight = _tightened(self.model, self.window, ceiling)
        if tight is None or tight[0].changes.size > _BRANCHED_UP_TO:
            return none
        model, window = tight
        selection = Selection(np.where(window, self.costs, inf), self.shop)
        changes = model.changes[:, selection.offered[window]]
        selection.add_rows("limits", np.where(np.abs(changes) > 1e-5, changes, 0.0), 0.0)
        if ceiling < inf:
            selection.cap(ceiling)
        for picks in seen:
            if self._cost_of(picks) < ceiling * (1 + 1e-6):
                selection.exclude(picks)
        found = selection.solve(self.budget, gap=1e-4, nodes=_NODES, options=_BRANCHING).picks
        self.budget.spend(0.2 + 5e-5 * changes.size)
        return none if found is None else found[None]

    def nearby(self, ceiling: float, most: int) -> Indices:
        """As `designs`, of all that differ from the present one in one group or two. The cheapest first."""
        model, choices = self.model, np.nonzero(self.window)[1]
        if len(choices) > _PAIRED_UP_TO:
            return np.zeros((0, len(self.window)), dtype=int)
        now = np.flatnonzero(self._standing(model, self.window))
        cost = model.cost + self.shop.added(choices[now])[self.window]
        extra, moves = cost - cost[now][model.group], model.changes - model.changes[:, now][:, model.group]
        usable = (model.group[:, None] < model.group) & (
            extra[:, None] + extra < ceiling - self._cost_of(choices[now])
        )
        first, second = np.nonzero(usable)
        for level, row in zip(model.changes[:, now].sum(axis=1), moves, strict=True):
            kept = level + row[first] + row[second] <= 0
            first, second = first[kept], second[kept]
        self.budget.spend(5e-8 * usable.size)
        order = np.argsort(extra[first] + extra[second], kind="stable")[:most]
        designs = np.tile(choices[now], (len(order), 1))
        for binary in first[order], second[order]:
            designs[np.arange(len(order)), model.group[binary]] = choices[binary]
        if self.shop.charges:  # the two may have traded sections
            designs = designs[self._cost_of(designs) < ceiling]
        return designs[self.shop.holds(designs)]

    def safest_first(self, designs: Indices) -> Indices:
        binary = np.cumsum(self.window).reshape(self.window.shape) - 1
        sums = self.model.changes[:, binary[np.arange(len(binary)), designs]].sum(axis=2)
        return designs[np.argsort(sums.max(axis=0, initial=-inf), kind="stable")]

    def _cost_of(self, designs: Indices) -> Array:
        return self.costs[np.arange(len(self.costs)), designs].sum(axis=-1) + self.shop.paid(designs)

    def _rounded(self, window: Mask, ceiling: float, width: int, stretch: bool) -> Indices:
        none, kept = np.zeros((0, len(window)), dtype=int), window[self.window]
        if not window.any(axis=1).all():
            return none
        model = self.model.only(kept)
        if (tight := (model, window) if stretch else _tightened(model, window, ceiling)) is None:
            return none
        model, window = tight
        if (relaxed := self._relaxed(model, window)) is None or relaxed.cost >= ceiling:
            return none
        # Halfway between the LP's answer and the present design: both small and large moves lie near it.
        present = self._present(window) / 2
        shares = present + relaxed.shares * (1 - np.add.reduceat(present, model.starts)[model.group])
        width = max(int(width * min(_BEAM_EFFORT / max(model.changes.size, 1), 1)), 4)
        self.budget.spend(5e-5 * len(window) + 3e-9 * width * model.changes.size)
        penalty = _STRETCH * self.trial.price if stretch else None
        return np.nonzero(window)[1][beam_search(model, shares, relaxed.prices, ceiling, width, penalty)]

    def _palettes(self) -> list[Mask]:
        """The window, cut down to the sections in use, and to those that the LP's prices favour."""
        shop, groups = self.shop, np.arange(len(self.window))
        in_use, favoured = self.window.copy(), self.window.copy()
        scores = np.full(self.window.shape, inf)
        relaxed = self.relaxed()
        scores[self.window] = self.model.cost + (relaxed.prices @ self.model.changes if relaxed else 0)
        # A choice that breaks a row by itself is no bargain, whatever the row's price.
        present = self._present(self.window)
        level = np.add.reduceat(self.model.changes * present, self.model.starts, axis=1)
        alone = self.model.changes + (level.sum(axis=1, keepdims=True) - level)[:, self.model.group]
        scores[self.window] += 0.1 * self.trial.price * alone.max(axis=0, initial=0.0)
        for pool in shop.pools:
            section = shop.section[pool.groups]
            in_use[pool.groups] &= np.isin(section, shop.section[groups, self.trial.picks][pool.groups])
            favoured[pool.groups] &= shop.palette(pool, np.where(favoured, scores, inf))
        if not shop.holds(self.trial.picks) or (in_use == favoured).all():
            return [favoured]
        return [in_use, favoured]

    def _present(self, window: Mask) -> Mask:
        group, choice = np.nonzero(window)
        return choice == self.trial.picks[group]

    def _standing(self, model: Knapsack, window: Mask) -> Mask:
        """A group that must leave its present choice stands at its heaviest one."""
        present = self._present(window)
        ends = np.append(model.starts[1:], len(present)) - 1
        present[ends[~np.logical_or.reduceat(present, model.starts)]] = True
        return present

    def _relaxed(self, model: Knapsack, window: Mask) -> Relaxed | None:
        """Rows far from their limit join only once the answer breaks them."""
        priced = model.changes @ self._standing(model, window) > _PRICED_ABOVE - 1
        for _ in range(3):
            selection = Selection(np.where(window, self.costs, inf))
            selection.add_charges(self.shop.charges)
            rows = selection.add_rows("limits", model.changes[priced], 0.0, _STRETCH * self.trial.price)
            answer = selection.program.solve(self.budget, relax=True, options={"presolve": "off"})
            self.budget.spend(1e-3 + len(model.cost) * len(rows) * (3e-7 + 4e-9 * len(rows)))
            self.budget.spend(2e-5 * len(model.cost) * bool(model.charge))
            if answer.values is None or answer.duals is None:
                return None
            shares, prices = answer.values[: len(model.group)], np.zeros(len(model.changes))
            prices[priced] = -answer.duals[rows]
            if not (broken := ~priced & (model.changes @ shares > 1e-3)).any():
                break
            priced |= broken
        return Relaxed(shares, prices.clip(min=0), answer.cost)


def _tie_rows(shop: ShopRules, window: Mask) -> Array:
    """[tie, binary]: each counts the sizes by which the small group exceeds the large one."""
    ties = shop.ties
    rows = np.zeros((len(ties), *window.shape))
    for row, tie in zip(rows, ties, strict=True):
        sizes = np.unique(tie.above[window[tie.large]])
        row[tie.small] = np.searchsorted(sizes, tie.below) - 0.01
        row[tie.large] = -np.searchsorted(sizes, tie.above)
    return _A_SIZE * rows[:, window]


def _within_reach(trial: TableTrial, window: Mask) -> Mask:
    """[line, demand]: whether a design in the window might come near the limit."""
    space, forces = trial.space, trial.demands[: trial.space.members]
    strength = forces + _DRIFT * np.abs(forces).max(initial=0.0) > _MODELLED_ABOVE * space.weakest(window)
    return np.vstack([strength, trial.ratios[space.members :] > _MODELLED_ABOVE])


def _tightened(model: Knapsack, window: Mask, ceiling: float) -> tuple[Knapsack, Mask] | None:
    """Without the choices that are too heavy, or break a row whatever the rest. None if a group has none."""
    window = window.copy()
    while True:
        starts = model.starts
        least, lightest = (np.minimum.reduceat(each, starts, axis=-1) for each in (model.changes, model.cost))
        room = 1e-9 - least.sum(axis=1, keepdims=True)
        possible = (model.changes - least[:, model.group] <= room).all(axis=0)
        possible &= model.cost - lightest[model.group] < ceiling - lightest.sum()
        if possible.all():
            return model, window
        if not np.logical_or.reduceat(possible, starts).all():
            return None
        window[window] = possible
        model = _without_idle_rows(model.only(possible))


def _without_idle_rows(model: Knapsack) -> Knapsack:
    reach = np.maximum.reduceat(model.changes, model.starts, axis=1).sum(axis=1)
    return model._replace(changes=model.changes[reach > 0])
