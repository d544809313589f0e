"""A statically determinate truss: its forces do not depend on its stiffnesses, so one model is exact."""

from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import Any

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.descent import polish
from sizer.optimise.ranges import ForceRanges, interval, least_mass
from sizer.optimise.run import OPTIMAL_GAP
from sizer.optimise.search import Search
from sizer.optimise.selection import Selection
from sizer.optimise.space import Rows, Trial

_FEW_BINARIES = 300  # a model of no more is solved to the last gram
_EFFORT = 20_000_000  # nodes times binaries, unless a proof is asked for
_NEW_ROWS = 200
_REFUSALS = 200


class ExactModel:
    """Limits as rows of a selection model, exact for every design. Changes are measured from a trial."""

    def __init__(
        self, ranges: ForceRanges, offered: Mask, labels: Sequence[Sequence[str]] | None = None
    ) -> None:
        self.ranges, self.trial, self.space = ranges, ranges.trial, ranges.space
        self.selection = Selection(np.where(offered, self.space.cost, inf), self.space.fabrication, labels)
        # Each member with each binary of its group.
        self._member, self._binary = self.space.layout.pairs(self.selection.group)
        self._choice = self.selection.choice[self._binary]
        self._products: dict[int, tuple[Indices, Array]] = {}

    def add(self, rows: Rows) -> None:
        bars = rows.line < self.space.members
        if bars.any():
            self._add_strength(rows.take(bars))
        for row in np.flatnonzero(~bars):
            self._add_deflection(int(rows.line[row]), int(rows.demand[row]), rows.weights[row])

    def _add_strength(self, rows: Rows) -> None:
        """The force, which is linear in the members' weights, is at most the chosen section's capacity."""
        space, selection, count = self.space, self.selection, len(rows.line)
        force = np.einsum("rb,rb->r", self.trial.solved.forces[rows.line], rows.weights)
        row, binary = np.nonzero(space.group_of[rows.line][:, None] == selection.group)
        member = rows.line[row]
        capacity = space.capacity[member, selection.choice[binary], space.slot[member, rows.demand[row]]]
        # Capacity beyond the most that can be asked is of no use, and would only loosen the relaxation.
        most = np.maximum(self._most[rows.line, rows.demand], force)
        unit = np.maximum(np.abs(most), 1.0)
        terms: list[Any] = [
            (row, binary, -np.minimum(capacity * PASS_LIMIT, most[row] + 1e-6 * unit[row]) / unit[row])
        ]
        if space.has_weight:
            factor = rows.weights @ space.linear.weight_factor / unit
            columns, scale = self._weights
            terms.append(
                (
                    np.arange(count)[:, None],
                    columns,
                    self.ranges.influence[rows.line] * scale * factor[:, None],
                )
            )
        selection.program.add_rows("strength", count, terms, upper=-force / unit)

    def _add_deflection(self, line: int, demand: int, weights: Array) -> None:
        """Virtual work: the sum of n N L / EA."""
        space, trial = self.space, self.trial
        adjoint = trial.adjoint(np.array([line]))[:, 0]
        virtual = space.linear.truss.compatibility @ adjoint
        work = space.gather @ (virtual * (trial.solved.forces @ weights))
        allowed, binaries = space.allowed[line - space.members, demand], np.arange(len(self._softening))
        terms = [(0, binaries, work[self.selection.group] * self._softening / allowed)]
        if factor := weights @ space.linear.weight_factor / allowed:
            columns, scale = self._weights
            terms.append((0, columns, factor * scale * (space.weight.T @ adjoint)))
            if line not in self._products:
                self._products[line] = self._product(
                    space.gather @ (virtual[:, None] * self.ranges.influence)
                )
            terms.append((0, self._products[line][0], factor * self._products[line][1]))
        present = adjoint @ (trial.loads[space.linear.truss.free] @ weights)
        self.selection.program.add_rows("deflection", 1, terms, upper=PASS_LIMIT - present / allowed)

    def _product(self, work: Array) -> tuple[Indices, Array]:
        """Columns and their factors that sum to each group's softening times its change of work.

        The change, `work` [group, member] times the changes of weight, is spread over one column for each
        choice. Only the column of the choice that is taken can be other than 0.
        """
        selection, program, (columns, scale) = self.selection, self.selection.program, self._weights
        low, high = interval(work, *self.ranges.weights(selection.offered))
        span, binaries, groups = high - low, np.arange(len(selection.group)), np.arange(len(work))
        shares = program.add_columns("share_of_work", np.zeros(len(binaries)))
        program.add_rows(
            "share_if_taken", len(shares), [(binaries, shares, 1.0), (binaries, binaries, -1.0)], upper=0.0
        )
        varies = span > 1e-12 * span.max(initial=0.0)
        per_span = np.divide(1.0, span, out=np.zeros(len(span)), where=varies)
        terms = [
            (selection.group, shares, -1.0),
            (groups[:, None], columns, work * scale * per_span[:, None]),
        ]
        program.add_rows("work", len(work), terms, low * per_span, low * per_span)
        factors = np.concatenate(
            [low[selection.group] * self._softening, span[selection.group] * self._softening]
        )
        return np.concatenate([binaries, shares]), factors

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
        change = self.space.carried[self._member, self._choice] - self.trial.carried[self._member]
        terms = [
            (self._member, self._binary, change / np.where(scale > 0, scale, 1.0)[self._member]),
            (members, columns, -1.0),
        ]
        program.add_rows("weight", len(members), terms, 0.0, 0.0)
        return columns, scale


def doubtful_rows(ranges: ForceRanges, offered: Mask) -> Rows:
    """Each limit that the trial nearly reaches, or that some choice may break."""
    space, trial = ranges.space, ranges.trial
    weakest = space.capacity.min(axis=1, where=offered[space.group_of][:, :, None], initial=inf)
    doubtful = ranges.demands(offered)[1] > np.take_along_axis(weakest, space.slot, axis=1)
    own, moves = trial.ratios[: space.members], trial.ratios[space.members :]
    doubtful &= own >= own.max(axis=1, keepdims=True, initial=0.0)
    return trial.rows(*np.nonzero(np.vstack([doubtful, moves >= max(moves.max(initial=0.0), 0.9)])))


def solve_determinate(search: Search, ranges: ForceRanges, thorough: bool = False) -> None:
    """Solve, analyse, and add the limits that the answer breaks, until one passes."""
    space, run = search.space, search.run
    offered = ranges.prune(space.offered, search.mass)
    search.prove(least_mass(space, offered))
    if search.bound >= search.mass * (1 - 1e-12):
        return
    if search.best is not None and len(space.watched):
        # A design within a hair of the optimum lets the relaxation rule out nearly every choice.
        polish(search, offered)
        offered = ranges.prune(offered, search.mass)
        ranges = ranges if search.best is ranges.trial else ForceRanges(search.best)
    rows, refused = doubtful_rows(ranges, offered), []
    while not run.over and len(refused) < _REFUSALS:
        model, narrower = _model(ranges, offered, rows, refused), offered
        if search.best is not None:
            narrower = ranges.prune(_within_reach(search, model.selection), search.mass)
            search.prove(least_mass(space, narrower))
        binaries = np.count_nonzero(narrower)
        if not binaries or (search.done and binaries > _FEW_BINARIES):
            return
        if binaries < 0.8 * np.count_nonzero(offered):
            offered = narrower
            continue
        solution = model.selection.solve(
            run,
            gap=1e-9 if binaries <= _FEW_BINARIES else 0.9 * OPTIMAL_GAP,
            nodes=None if thorough else max(_EFFORT // binaries, 100),
            start=search.best.picks if search.best else None,
        )
        search.prove(solution.bound)
        if solution.picks is None or solution.cost >= search.mass * (1 - 1e-12):
            return
        if (trial := search.analyse(solution.picks)).passes:
            return
        rows = rows.joined(_broken_rows(trial))
        refused.append(trial.picks)


def _model(ranges: ForceRanges, offered: Mask, rows: Rows, refused: list[Indices]) -> ExactModel:
    model = ExactModel(ranges, offered)
    model.add(rows)
    for picks in refused:
        model.selection.exclude(picks)
    return model


def _broken_rows(trial: Trial) -> Rows:
    rows = trial.rows_above(PASS_LIMIT, _NEW_ROWS)
    moves = rows.line >= trial.space.members
    return rows.take(~moves | (np.cumsum(moves) <= 2))


def _within_reach(search: Search, selection: Selection) -> Mask:
    """Without the choices whose reduced cost alone lifts the relaxation above the best mass."""
    relaxed, offered = selection.solve(search.run, relax=True), selection.offered.copy()
    search.prove(relaxed.bound)
    if relaxed.bound == inf:
        return np.zeros_like(offered)
    if relaxed.answer is not None and relaxed.answer.reduced is not None:
        offered[offered] = relaxed.bound + relaxed.answer.reduced[: len(selection.group)] <= search.mass * (
            1 + 1e-7
        )
    return offered
