"""The exact model, with a row for each mode in which one of its answers has buckled."""

from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.bound.determinate import ExactModel, ExactSolver
from sizer.optimise.bound.ranges import ForceRanges
from sizer.optimise.bound.standing.known import CLEARLY, KnownModes, breaks, none_of
from sizer.optimise.bound.standing.leaning import enumerate_leaning
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import OPTIMAL_GAP
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.selection.beam import Knapsack, beam_search
from sizer.optimise.selection.model import Selection

_EFFORT = 25.0
_PER_SECOND = 6e6  # nodes times coefficients
_ROOT = 100  # nodes that a root is worth
_MANY_NODES = 400  # from which better branching repays a slower root
_LOOSE = 0.25  # of the search's gap: what an answer that may well be refused is solved to
_WIDTH, _TRIES = 400, 3  # of a beam, and how many of its designs are tried
_STEP = 1.2
_UNEXPLAINED = 3  # refusals that give no row, after which designs are enumerated
_DENSE_UP_TO = 600  # free directions


def solve_standing(search: CheckedSearch, thorough: bool = False) -> None:
    """Needs static forces, `equilibrium`, and no joints."""
    tables = search.space.tables
    if len(tables.linear.truss.free) > _DENSE_UP_TO:
        return
    ranges = ForceRanges(TableTrial(tables, search.centre.picks))
    budget, dearest = search.budget.allow(inf if thorough else _EFFORT), tables.most_price(search.offered)
    # Rows are as tight as the weights' range is narrow. So far below the best, designs are sought a step at a time.
    while tables.has_weight and 0 < search.bound * _STEP**2 < min(search.price, dearest):
        below = _Below(search, search.bound * _STEP)
        _solve(below, ranges, budget, thorough)
        if below.best:
            search.attempt(below.best.picks)
        search.prove(below.bound)
        if below.best or below.bound < below.price:
            return
    _solve(search, ranges, budget, thorough)


def _solve(search: CheckedSearch, ranges: ForceRanges, budget: Budget, thorough: bool) -> None:
    search.keep_only(ranges.prune(search.offered, search.price))
    if search.offered.any():
        solver = _StandingSolver(search, ranges, budget, thorough)
        # Where the first-order optimum gives no row, the model would only find its neighbours, one at a time.
        first, known = search.space.on_tables and search.space.on_tables.best, solver.known
        if first and known.attempt(first.picks).passes and known.buckles.get(first.picks.tobytes()) is False:
            solver.unexplained = _UNEXPLAINED
        solver.solve()
        if solver.unexplained >= _UNEXPLAINED and not search.done:
            enumerate_leaning(solver.known, *solver.relaxation(), thorough)


class _Below(CheckedSearch):
    """A search among the designs that are cheaper than a ceiling, as if it had one at that price."""

    def __init__(self, search: CheckedSearch, ceiling: float) -> None:
        super().__init__(search.space, search.budget)
        self.offered, self.bound, self._ceiling = search.offered, search.bound, ceiling

    @property
    def price(self) -> float:
        return min(super().price, self._ceiling)

    @property
    def done(self) -> bool:
        return super().done if self.best else self.budget.over or self.bound >= self._ceiling

    def prove_by_relaxation(self, bound: float) -> None:
        super().prove_by_relaxation(bound if self.best else min(bound, self._ceiling))


class _StandingSolver(ExactSolver):
    search: CheckedSearch

    def __init__(self, search: CheckedSearch, ranges: ForceRanges, budget: Budget, thorough: bool) -> None:
        super().__init__(search, ranges, thorough)
        self.budget = budget
        self.known = KnownModes(search, ranges, self.budget)
        # The ranges have seen to most of strength, and each row would keep choices from being dominated.
        self.rows = self.rows.take(self.rows.line >= ranges.space.members)
        self.unexplained, self._nodes, self._tight = 0, 0, False

    @property
    def finished(self) -> bool:
        return super().finished or self.search.done or self.budget.over or self.unexplained >= _UNEXPLAINED

    def relaxation(self) -> tuple[float, Array]:
        """A price, and a table [group, choice]: a design that keeps the rows costs at least that plus its entries."""
        selection = self._model(self.search.offered).selection
        relaxed, table = selection.solve(self.search.budget, relax=True), np.zeros(selection.offered.shape)
        if relaxed.reduced is None or relaxed.values is None:
            return 0.0, table
        table[selection.offered] = reduced = relaxed.reduced[: len(selection.group)]
        return relaxed.bound - float(reduced @ relaxed.values[: len(reduced)]), table

    def _attempt(self, picks: Indices) -> TableTrial:
        return self.known.attempt(picks)

    def _model(self, offered: Mask) -> ExactModel:
        model = super()._model(offered)
        if len(gains := self.known.gains()):
            model.selection.add_rows("stability", -gains, -1.0)
        self.budget.spend(2e-6 * model.selection.program.size)
        return model

    def _branch(self, model: ExactModel) -> bool:
        search, least, offered = self.search, 1e-9 if self.few else 0.9 * OPTIMAL_GAP, self._undominated()
        if self._beam_tells(offered):
            return True
        gap = least if self._tight else max(_LOOSE * (1 - search.bound / search.price), least)
        model, self.effort = self._model(offered), self.budget.effort_left * _PER_SECOND
        if self._nodes > _MANY_NODES:
            model.selection.add_ladders()
        if not search.best and search.price < inf:
            model.selection.cap(search.price)
        solution = self._solved(model, gap)
        self._nodes = max(self._nodes, solution.nodes)
        self.budget.spend((_ROOT + solution.nodes) * model.selection.program.size / _PER_SECOND)
        if solution.picks is None or solution.cost >= search.price * (1 - 1e-12):
            self._tight = True
            return gap > least and solution.bound < inf
        trial = self._attempt(solution.picks)
        if search.best and trial.price >= search.price * (1 - 1e-9):
            return gap > least
        known = len(self.rows.line), len(self.exact)
        self._add_broken(trial)
        learnt = known != (len(self.rows.line), len(self.exact))
        if not (learnt or breaks(self.known.rows, trial.picks[None], CLEARLY)[0]):
            self.known.rows.append(none_of(trial))
            self.unexplained += trial.passes and not self.known.buckles.get(trial.picks.tobytes())
        return True

    def _beam_tells(self, offered: Mask) -> bool:
        """Try what a beam finds for the modes alone, far sooner than a solver. Returns whether that gained."""
        search, known, price = self.search, self.known, self.search.price
        selection, count = Selection(np.where(offered, search.space.price, inf)), len(known.rows)
        selection.add_charges(charges := search.space.shop.charges)
        changes = 1 / len(offered) - known.gains()[:, offered]
        rows = selection.add_rows("stability", changes, 0.0)
        relaxed = selection.solve(search.budget, relax=True)
        if not len(rows) or relaxed.values is None or relaxed.duals is None:
            return False
        self.budget.spend(2e-6 * changes.size)
        model = Knapsack(search.space.price[offered], changes, selection.group).under(charges, offered)
        shares, prices = relaxed.values[: len(model.cost)], -relaxed.duals[rows]
        binaries = beam_search(model, shares, prices.clip(min=0), price * (1 - 1e-9), _WIDTH)
        designs, tried = selection.choice[binaries], len(known.buckles)
        for picks in designs[np.argsort(search.space.price_of(designs), kind="stable")]:
            if len(known.buckles) >= tried + _TRIES or self.finished or search.price < price:
                break
            if not breaks(known.rows, picks[None])[0]:
                known.attempt(picks)
        return search.price < price or len(known.rows) > count

    def _undominated(self) -> Mask:
        """Without each choice that another equals or beats in price and in every row of the model as it stands."""
        search, tables, offered = self.search, self.ranges.space, self.search.offered.copy()
        figures = np.concatenate([tables.price[None], -self.known.gains(), *self._figures()]).transpose(
            1, 2, 0
        )
        for group in np.flatnonzero(~tables.shop.coupled):
            own = np.flatnonzero(offered[group])
            own = own[np.lexsort([figures[group, own].sum(axis=1), tables.price[group, own]])]
            beats = np.triu((figures[group, own, None] <= figures[group, own]).all(axis=2), 1)
            if charges := tables.shop.charges:
                # Another group may share the dearer section.
                section, price = charges.section[group, own], tables.price[group, own]
                beats &= (section[:, None] == section) | (price[:, None] + charges.each <= price)
            offered[group, own] = ~beats.any(axis=0)
        if search.best:
            offered[np.arange(len(offered)), search.best.picks] = True
        return offered

    def _figures(self) -> list[Array]:
        """[figure, group, choice]: all that the rows of strength and deflection know of a choice. Less is better."""
        tables, rows = self.ranges.space, self.rows
        figures = np.zeros((2, len(rows.line), *tables.price.shape))
        for row, (line, demand, weights) in enumerate(zip(*rows, strict=True)):
            if line < tables.members:
                capacity = tables.set_capacity[tables.sets.of[line], :, tables.slot[line, demand]]
                figures[0, row, tables.group_of[line]] = -capacity
                if factor := weights @ tables.linear.weight_factor:
                    forces = factor * self.ranges.influence[line, :, None] * tables.carried
                    figures[1, row] = tables.gather @ forces
        alike = np.array([tables.size, tables.gather @ tables.carried * tables.has_weight])
        return [*figures, *[alike, -alike] * bool((rows.line >= tables.members).any())]
