"""A node's linear program, kept warm, and a bound from its duals that owes nothing to the solver's tolerances."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from sizer.arrays import Array, Indices, Mask, Numbers
from sizer.optimise.bound.cuts.model import Box, Cut, Model
from sizer.optimise.core.budget import Budget
from sizer.optimise.selection.program import pass_model, silent_highs

_TOTAL = 100.0  # what the solver sees as the price to beat
_PENALTY = 1e3 * _TOTAL  # for breaking every row by one unit: the program then always has a solution
_IDLE = 8  # solves, after which a row that has had no price is no longer handed down
_KINDS = highspy.HighsBasisStatus
_STATUS = np.array([_KINDS.kLower, _KINDS.kBasic, _KINDS.kUpper], dtype=object)
_OPTIONS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}


class Start(NamedTuple):
    """What a node hands to its children."""

    rows: Sequence[Cut] = ()
    idle: Indices = np.zeros(0, dtype=int)  # [row]: for how many solves it has had no price
    basic: Indices | None = None  # the basic columns, by the model's numbers
    loose: Mask | None = None  # [group, then row]: whether its slack is basic
    bytes: int = 0  # of the rows that the node itself made


class Point(NamedTuple):
    """Arrays are by the box's columns. No passing design that takes a column is below `bound` + its `extra`."""

    bound: float
    extra: Array
    shares: Array


class Relaxation:
    """Each group takes shares of its columns. After the model's columns comes one (-1) for the excess."""

    def __init__(self, model: Model, budget: Budget, ceiling: float) -> None:
        self.model, self.budget = model, budget
        self._scale = _TOTAL / ceiling
        self._excess = len(model.cost)
        self._cost = np.append(model.cost * self._scale, _PENALTY)
        self._solver = silent_highs(_OPTIONS)

    def load(self, box: Box, start: Start) -> None:
        model, self._box = self.model, box
        chosen = len(box.columns)
        self._local = np.full(self._excess + 1, -1, dtype=np.int32)
        self._local[box.columns] = self._local[self._excess] = 0
        # Basic columns that the branch has ruled out stay, held at 0, so that the basis is still one.
        gone = box.columns[:0] if start.basic is None else start.basic[self._local[start.basic] < 0]
        self._columns = np.concatenate([box.columns, [self._excess], gone])
        self._local[self._columns] = np.arange(len(self._columns))
        self._rows, self._idle, self._inherited = list(start.rows), start.idle, len(start.rows)
        self._row, self._column, self._value, self._upper = self._entries(start.rows)

        width = len(self._columns)
        lower, upper = np.zeros(width), np.full(width, np.inf)
        upper[width - len(gone) :] = 0.0
        group = np.concatenate([box.group, model.group[gone]])
        order = np.argsort(group, kind="stable")
        row = np.concatenate([group[order], self._row + model.groups])
        starts = np.searchsorted(row, np.arange(model.groups + len(self._rows) + 1))
        column = np.concatenate([order + (order >= chosen), self._column])
        value, ones = np.append(np.ones(len(group)), self._value), np.ones(model.groups)
        row_limits = np.append(ones, np.full(len(self._rows), -np.inf)), np.append(ones, self._upper)
        cost, integer = self._cost[self._columns], np.zeros(width, dtype=bool)
        pass_model(self._solver, cost, integer, [lower, upper, *row_limits], (value, column, starts))
        if start.basic is not None and start.loose is not None:
            status = np.zeros(width, dtype=int)
            status[self._local[start.basic]] = 1
            basis = highspy.HighsBasis()
            basis.col_status = _STATUS[status].tolist()
            basis.row_status = _STATUS[2 - start.loose].tolist()
            basis.valid, basis.alien = True, False
            self._solver.setBasis(basis)

    def add(self, found: Sequence[tuple[Cut, float]]) -> None:
        """Rows, each with the amount by which it is broken when its limits are exceeded by 100%."""
        rows = [
            Cut(np.append(columns, -1).astype(np.int32), np.append(values / unit, -1.0), upper / unit)
            for (columns, values, upper), unit in found
        ]
        row, column, value, upper = self._entries(rows)
        starts = np.searchsorted(row, np.arange(len(rows))).astype(np.int32)
        self._solver.addRows(len(rows), np.full(len(rows), -np.inf), upper, len(row), starts, column, value)
        self._row = np.concatenate([self._row, row + len(self._rows)])
        self._column = np.concatenate([self._column, column])
        self._value = np.concatenate([self._value, value])
        self._upper = np.concatenate([self._upper, upper])
        self._idle = np.concatenate([self._idle, np.zeros(len(rows), dtype=int)])
        self._rows += rows

    def solve(self) -> Point | None:
        """None where the solver gave nothing of use."""
        solver, box, chosen = self._solver, self._box, len(self._box.columns)
        solver.setOptionValue("time_limit", solver.getRunTime() + min(self.budget.seconds_left, 5.0))
        solver.run()
        solution = solver.getSolution()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        if len(duals) != self.model.groups + len(self._rows):
            return None
        # Lagrange's bound holds at any prices that are not negative, however they were found.
        prices = np.maximum(-duals[self.model.groups :], 0.0)
        self._idle = (self._idle + 1) * (prices == 0)
        reduced = np.bincount(self._column, self._value * prices[self._row], len(self._columns))
        reduced = reduced[:chosen] + self._cost[box.columns]
        shared, beyond = self._charges(reduced / self._scale)
        reduced = reduced + shared * self._scale
        least = box.least(reduced)
        bound = float(least.sum() - prices @ self._upper) / self._scale
        shares = np.where(values[:chosen] > 1e-9, values[:chosen], 0.0)
        totals = np.add.reduceat(shares, box.starts)
        if not (np.isfinite(bound) and totals.min() > 0.5):
            return None
        extra = (reduced - least[box.group]) / self._scale + beyond
        return Point(bound, extra, shares / totals[box.group])

    def start(self) -> Start:
        """The rows that still matter, and the basis, after a solve that gave a point."""
        groups = self.model.groups
        basic = self._solver.getBasicVariables()[1]
        loose = np.zeros(groups + len(self._rows), dtype=bool)
        loose[-1 - basic[basic < 0]] = True
        idle = np.where(loose[groups:], self._idle, 0)
        kept = np.flatnonzero(idle <= _IDLE)
        return Start(
            [self._rows[row] for row in kept.tolist()],
            idle[kept],
            self._columns[basic[basic >= 0]],
            np.concatenate([loose[:groups], loose[groups + kept]]),
            sum(self._rows[row].values.nbytes for row in kept[kept >= self._inherited].tolist()) * 3 // 2,
        )

    def _charges(self, reduced: Array) -> tuple[Numbers, Numbers]:
        """[column of the box]: its share of the sections' charges, and what a design with it pays beyond all shares."""
        if not (charges := self.model.space.shop.charges):
            return 0.0, 0.0
        table, at = (
            np.full(charges.section.shape, np.inf),
            (self._box.group, self.model.choice[self._box.columns]),
        )
        table[at] = reduced
        floored, beyond = charges.floored(table)
        return floored[at] - reduced, beyond[at]

    def _entries(self, rows: Sequence[Cut]) -> tuple[Indices, Indices, Array, Array]:
        """Each coefficient's row, column and value, and each row's limit."""
        if not rows:
            return np.zeros(0, dtype=int), np.zeros(0, dtype=np.int32), np.zeros(0), np.zeros(0)
        columns, values, upper = zip(*rows, strict=True)
        row = np.repeat(np.arange(len(rows)), [len(each) for each in columns])
        column = self._local[np.concatenate(columns)]
        kept = column >= 0
        return row[kept], column[kept], np.concatenate(values)[kept], np.array(upper)
