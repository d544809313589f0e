"""Equilibrium as rows: on any displacement, the loads do no more work than the members can absorb."""

import highspy
import numpy as np
from scipy import sparse

from sizer.arrays import Array
from sizer.optimise.bound.cuts.covers import broken_covers
from sizer.optimise.bound.cuts.model import UNLIMITED, Box, Cut, Model
from sizer.optimise.core.budget import Budget
from sizer.optimise.selection.program import pass_model, silent_highs

_OPTIONS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
_MOST_ENTRIES = 5_000_000  # mechanisms times columns
_COLLAPSES = 1 - 1e-4  # the load factor below which a mechanism is of use
_ROUND_OFF = 1e-9  # of a row's terms, by which it is eased
_RIGID = 1e3  # times the largest force


class Mechanisms:
    """The ways of collapse that have been met. Each deforms few groups, and so makes strong covers.

    `absorbed` is [column, mechanism], scaled so that the columns of a passing design add up to 1 or more.
    """

    def __init__(self, model: Model, budget: Budget) -> None:
        self.model, self._budget = model, budget
        self._whole = Box(model, np.arange(len(model.cost)))
        self._unit = float(np.abs(model.trial.demands[: model.members]).max()) or 1.0
        self._solver = silent_highs(_OPTIONS)
        self._known: set[bytes] = set()
        self.absorbed: Array = np.zeros((len(model.cost), 0))
        self._used = np.zeros(0, dtype=bool)

    def look(self, box: Box, shares: Array) -> None:
        """Add the mechanisms by which this mixture of designs collapses."""
        model, mixture, found = self.model, box.mixture(shares), list[Array]()
        for state, load in enumerate(model.loads_with(mixture.carried).T):
            if self._budget.over or self.absorbed.size + len(found) * len(model.cost) > _MOST_ENTRIES:
                break
            capacity = self._whole.limits(state) * self._whole.stiffness
            # A member without a limit would absorb any work on the round-off of its elongation.
            if capacity.max() < UNLIMITED / 2:
                for moved in self._collapses(load, mixture.force[:, :, state]):
                    row = self._row(state, capacity, moved)
                    if (key := row.round(6).tobytes()) not in self._known:
                        self._known.add(key)
                        found.append(row)
        self.absorbed = np.column_stack([self.absorbed, *found])
        self._used = np.append(self._used, np.zeros(len(found), dtype=bool))

    def rows(self, box: Box, shares: Array, most: int) -> list[tuple[Cut, float]]:
        """The covers that these shares break most, each with its unit."""
        found = broken_covers(self.absorbed, box, shares, most)
        self._used[list(found)] = True
        return [(row, 1.0) for row in found.values()]

    def drop_unused(self) -> None:
        self.absorbed, self._used = np.ascontiguousarray(self.absorbed[:, self._used]), self._used[self._used]

    def _collapses(self, load: Array, limits: Array) -> list[Array]:
        """Displacements on which the load does unit work, and members of these limits absorb less.

        Each is the dual of the highest load factor. The group that absorbs most is then made rigid.
        """
        model, solver, members = self.model, self._solver, np.arange(self.model.members, dtype=np.int32)
        matrix = sparse.hstack([sparse.csr_array(model.balance), -load[:, None] / self._unit], format="csr")
        cost, nil = np.append(np.zeros(model.bars), -1.0), np.zeros(len(load))
        reach = np.append(np.full(model.bars, np.inf), 2.0)
        rows = matrix.data, matrix.indices, matrix.indptr
        pass_model(solver, cost, np.zeros(len(cost), dtype=bool), [-reach, reach, nil, nil], rows)
        limits, found = limits / self._unit, list[Array]()
        for _ in range(model.groups):
            solver.changeColsBounds(len(members), members, -limits[1], limits[0])
            solver.run()
            solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if not solved or -solver.getObjectiveValue() > _COLLAPSES:
                break
            moved = np.where(model.space.linear.truss.springs > 0, 0.0, solver.getSolution().row_dual)
            if not (work := moved @ load):
                break
            found.append(moved / work)
            stretched = (model.stretch @ found[-1])[members]
            absorbed = np.abs(stretched) * np.where(stretched > 0, *limits)
            weakest = np.bincount(model.space.group_of, absorbed).argmax()
            limits[:, model.space.group_of == weakest] = _RIGID
        return found

    def _row(self, state: int, capacity: Array, moved: Array) -> Array:
        """[column]. Any displacement that leaves the springs alone gives a valid row."""
        model, whole = self.model, self._whole
        stretched = (model.stretch @ moved)[whole.member]
        absorbed = whole.total(np.abs(stretched) * np.where(stretched > 0, *capacity))
        lowered = model.weight_factor[state] * whole.total(
            whole.carried * (moved @ model.weight)[whole.member]
        )
        work = model.loads[:, state] * moved
        ease = _ROUND_OFF * (absorbed + np.abs(lowered) + np.abs(work).sum())
        return absorbed - lowered + ease + (1 - work.sum()) / model.groups
