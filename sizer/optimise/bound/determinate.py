"""A statically determinate truss: its forces do not depend on its stiffnesses, so one model is exact."""

from collections.abc import Container, Sequence
from functools import cached_property
from math import inf
from typing import Any

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.bound.ranges import ForceRanges
from sizer.optimise.core.search import OPTIMAL_GAP, Search
from sizer.optimise.forecast.tables import Rows, TableSearch, TableStage, TableTrial
from sizer.optimise.selection.model import Selection
from sizer.optimise.selection.program import PLAIN_BRANCHING, Answer

_FEW_DESIGNS = 1e8  # a model of no more is solved to the last gram
_DEFLECTIONS = 6  # rows that join the model at a time
_NEGLIGIBLE = 1e-8  # of a deflection's limit
_EFFORT = 2e8  # nodes times coefficients, unless a proof is asked for
_LARGEST = 400_000  # coefficients of a model that is worth branching on, likewise
_NEW_ROWS = 200
_REFUSALS = 200


class ExactModel:
    """Limits as rows of a selection model, exact for every design of at most `ceiling`.

    Changes are measured from the trial of `ranges`. A deflection under self-weight is a product of weight and
    flexibility. For lines that are not among `exact`, a floor stands in for it: smaller, and still valid.
    """

    def __init__(
        self,
        ranges: ForceRanges,
        offered: Mask,
        labels: Sequence[Sequence[str]] | None = None,
        ceiling: float = inf,
        exact: Container[int] | None = None,
    ) -> None:
        self._ceiling, self._exact = ceiling, exact
        self.deflections: list[tuple[int, int]] = []  # each one's line, and its row in the program
        self.ranges, self.trial, self.space = ranges, ranges.trial, ranges.space
        self.selection = Selection(np.where(offered, self.space.price, inf), self.space.shop, labels)
        self._products: dict[int, tuple[Indices, Array, Mask]] = {}

    def add(self, rows: Rows) -> None:
        bars = rows.line < self.space.members
        if bars.any():
            self._add_strength(rows.take(bars))
        for row in np.flatnonzero(~bars):
            self._add_deflection(int(rows.line[row]), int(rows.demand[row]), rows.weights[row])

    def _add_strength(self, rows: Rows) -> None:
        """The force, which is linear in the members' weights, is at most the chosen section's capacity."""
        space, selection, count = self.space, self.selection, len(rows.line)
        force = self.trial.values(rows)
        row, binary = np.nonzero(space.group_of[rows.line][:, None] == selection.group)
        member = rows.line[row]
        capacity = space.capacity[member, selection.choice[binary], space.slot[member, rows.demand[row]]]
        # Capacity beyond the most that can be asked is of no use, and would only loosen the relaxation.
        most = np.maximum(self._most[rows.line, rows.demand], force)
        unit = np.maximum(np.abs(most), 1.0)
        useful = np.minimum(capacity * PASS_LIMIT, most[row] + 1e-6 * unit[row])
        terms: list[Any] = [(row, binary, -useful / unit[row])]
        if space.has_weight:
            factor = rows.weights @ space.linear.weight_factor / unit
            columns, scale = self._weights
            by_weight = self.ranges.influence[rows.line] * scale * factor[:, None]
            terms.append((np.arange(count)[:, None], columns, by_weight))
        selection.program.add_rows("strength", count, terms, upper=-force / unit)

    def _add_deflection(self, line: int, demand: int, weights: Array) -> None:
        """Virtual work: the sum of n N L / EA."""
        space, trial = self.space, self.trial
        adjoint = trial.adjoint(np.array([line]))[:, 0]
        virtual = space.linear.truss.compatibility @ adjoint
        work = space.gather @ (virtual * (trial.solved.forces @ weights))
        allowed, binaries = space.allowed[line - space.members, demand], np.arange(len(self._softening))
        terms: list[Any] = [(0, binaries, work[self.selection.group] * self._softening / allowed)]
        if factor := weights @ space.linear.weight_factor / allowed:
            columns, scale = self._weights
            terms.append((0, columns, factor * scale * (space.weight.T @ adjoint)))
            shift = space.gather @ (virtual[:, None] * self.ranges.influence)
            low, high = self.ranges.spread(shift, self.selection.offered, self._ceiling)
            if self._exact is None or line in self._exact:
                if line not in self._products:
                    self._products[line] = self._product(shift, low, high, _NEGLIGIBLE / abs(factor))
                terms.append((0, self._products[line][0], factor * self._products[line][1]))
                low, high = (np.where(self._products[line][2], 0.0, each) for each in (low, high))
            ends = factor * self._softening * np.array([low, high])[:, self.selection.group]
            terms.append((0, binaries, ends.min(axis=0)))
        present = adjoint @ (trial.loads[space.linear.truss.free] @ weights)
        (row,) = self.selection.program.add_rows("deflection", 1, terms, upper=PASS_LIMIT - present / allowed)
        self.deflections.append((line, row))

    def _product(self, shift: Array, low: Array, high: Array, least: float) -> tuple[Indices, Array, Mask]:
        """Columns and factors that sum to each group's softening times its change of work, and those groups.

        The change, `shift` [group, member] times the changes of weight, is spread over one column for each
        choice, and only the column of the choice that is taken can be other than 0. Groups whose product
        cannot vary by `least` are left out.
        """
        selection, program, (columns, scale) = self.selection, self.selection.program, self._weights
        span, varies = high - low, np.zeros(len(shift), dtype=bool)
        varies[selection.group[span[selection.group] * np.abs(self._softening) > least]] = True
        groups, binaries = np.flatnonzero(varies), np.flatnonzero(varies[selection.group])
        own, each = selection.group[binaries], np.arange(len(binaries))
        shares = program.add_columns("share_of_work", np.zeros(len(binaries)))
        program.add_rows("share_if_taken", len(each), [(each, shares, 1.0), (each, binaries, -1.0)], upper=0)
        terms = [
            (np.searchsorted(groups, own), shares, -1.0),
            (np.arange(len(groups))[:, None], columns, shift[groups] * scale / span[groups, None]),
        ]
        program.add_rows("work", len(groups), terms, low[groups] / span[groups], low[groups] / span[groups])
        factors = np.array([low[own], span[own]]) * self._softening[binaries]
        return np.concatenate([binaries, shares]), factors.ravel(), varies

    @cached_property
    def _most(self) -> Array:
        return self.ranges.demands(self.selection.offered)[1]

    @cached_property
    def _softening(self) -> Array:
        """[binary]: the share by which the choice is more flexible than the trial's."""
        group, size = self.selection.group, self.space.size
        return size[group, self.trial.picks[group]] / size[group, self.selection.choice] - 1

    @cached_property
    def _weights(self) -> tuple[Indices, Array]:
        """A column for each member's change of weight, and its unit in kg."""
        program, members = self.selection.program, np.arange(self.space.members)
        scale = np.abs(self.ranges.weights(self.selection.offered)).max(axis=0)
        columns = program.add_columns("heavier", np.zeros(len(members)), lower=-1.0)
        member, binary = self.space.incidence.pairs(self.selection.group)
        change = self.space.carried[member, self.selection.choice[binary]] - self.trial.carried[member]
        terms = [(member, binary, change / np.where(scale > 0, scale, 1.0)[member]), (members, columns, -1.0)]
        program.add_rows("weight", len(members), terms, 0.0, 0.0)
        return columns, scale


def doubtful_rows(ranges: ForceRanges, offered: Mask) -> Rows:
    """Each limit that the trial nearly reaches, or that some choice may break."""
    space, trial = ranges.space, ranges.trial
    doubtful = ranges.demands(offered)[1] > space.weakest(offered)
    own = trial.ratios[: space.members]
    doubtful &= own >= own.max(axis=1, keepdims=True, initial=0.0)
    return trial.rows(*np.nonzero(doubtful)).joined(trial.rows_above(0.97, _DEFLECTIONS, space.members))


def solve_determinate(search: TableSearch, polish: TableStage, thorough: bool = False) -> None:
    """Needs static forces. Solve, analyse, and add the limits that the answer breaks, until one passes."""
    ranges = ForceRanges(search.centre)
    search.keep_only(ranges.prune(search.offered, search.price))
    if search.bound >= search.price * (1 - 1e-12):
        return
    if search.best is not None and len(search.space.watched):
        # A design within a hair of the optimum lets the relaxation rule out nearly every choice.
        polish(search)
        ranges = ForceRanges(search.best)
        search.keep_only(ranges.prune(search.offered, search.price))
    ExactSolver(search, ranges, thorough).solve()


class ExactSolver:
    """Solves the exact model, with the rows that its earlier answers broke."""

    def __init__(self, search: Search[Any, Any], ranges: ForceRanges, thorough: bool) -> None:
        self.search, self.ranges, self.thorough = search, ranges, thorough
        self.rows = doubtful_rows(ranges, search.offered)
        self.exact: set[int] = set()
        self.refused: list[Indices] = []
        self.effort = _EFFORT

    @property
    def few(self) -> bool:
        return bool(np.log(self.search.offered.sum(axis=1).clip(min=1)).sum() <= np.log(_FEW_DESIGNS))

    @property
    def finished(self) -> bool:
        search = self.search
        return not search.offered.any() or search.budget.over or (search.done and not self.few)

    def solve(self) -> None:
        while not self.finished and len(self.refused) < _REFUSALS:
            model = self._model(self.search.offered)
            size = model.selection.program.size
            if size > _LARGEST * (10 if not self.exact else 1) and not self.thorough:
                return
            if self._narrow(model) or self.finished:
                continue
            if size > _LARGEST and not self.thorough:
                return
            if not self._branch(model):
                return

    def _branch(self, model: ExactModel) -> bool:
        """Solve, and try the answer. Returns whether to go on."""
        search = self.search
        solution = self._solved(model, 1e-9 if self.few else 0.9 * OPTIMAL_GAP)
        if solution.picks is None or solution.cost >= search.price * (1 - 1e-12):
            return False
        if not (trial := self._attempt(solution.picks)).passes:
            self._add_broken(trial)
            self.refused.append(trial.picks)
        return not trial.passes

    def _solved(self, model: ExactModel, gap: float) -> Answer:
        search, size = self.search, model.selection.program.size
        solution = model.selection.solve(
            search.budget,
            gap=gap,
            nodes=None if self.thorough else max(int(self.effort / size), 100),
            start=search.best.picks if search.best else None,
            options=PLAIN_BRANCHING,
        )
        search.prove_by_relaxation(solution.bound)
        return solution

    def _add_broken(self, trial: TableTrial) -> None:
        broken = trial.rows_above(PASS_LIMIT, _NEW_ROWS)
        moves = broken.line >= trial.space.members
        self.rows = self.rows.joined(broken := broken.take(~moves | (np.cumsum(moves) <= _DEFLECTIONS)))
        self.exact.update(broken.line[broken.line >= trial.space.members].tolist())

    def _attempt(self, picks: Indices) -> TableTrial:
        trial: TableTrial = self.search.attempt(picks)
        return trial

    def _learn(self, trial: TableTrial) -> bool:
        """Add the deflections that this design breaks. Returns whether any is new."""
        known = len(self.rows.line)
        if known < _NEW_ROWS + trial.space.members:
            self.rows = self.rows.joined(trial.rows_above(1.001, _DEFLECTIONS, trial.space.members))
        return len(self.rows.line) > known

    def _model(self, offered: Mask) -> ExactModel:
        model = ExactModel(self.ranges, offered, ceiling=self.search.price, exact=self.exact)
        model.add(self.rows)
        for picks in self.refused:
            model.selection.exclude(picks)
        return model

    def _narrow(self, model: ExactModel) -> bool:
        """Drop the choices whose reduced cost alone lifts the relaxation above the best price.

        Once that gains little, the deflections that bind become exact. Returns whether to build anew.
        """
        search, selection = self.search, model.selection
        relaxed = selection.solve(search.budget, relax=True)
        search.prove_by_relaxation(relaxed.bound)
        if relaxed.reduced is None or relaxed.duals is None:
            search.keep_only(search.offered & (relaxed.bound < inf))
            return False
        offered, before = selection.offered.copy(), np.count_nonzero(search.offered)
        least = relaxed.bound + relaxed.reduced[: len(selection.group)]
        offered[offered] = least <= search.price * (1 + 1e-7)
        search.keep_only(self.ranges.prune(offered, search.price))
        if np.count_nonzero(search.offered) < 0.85 * before:
            return True
        binding = {line for line, row in model.deflections if abs(relaxed.duals[row]) > 1e-9 * relaxed.bound}
        if relaxed.picks is not None and self._learn(self._attempt(relaxed.picks)):
            return True
        fresh = search.space.has_weight and not binding <= self.exact
        self.exact |= binding
        return fresh
