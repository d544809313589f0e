"""Settle a small problem by analysing every design that is lighter than the best."""

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.tables import Rows, Space, Trial

_MOST_DESIGNS = 300_000
_EFFORT = 6e7  # designs times the entries of one stiffness matrix
_BATCH = 500_000  # entries
_FIRST_ROWS = 12


def enumerate_lighter(search: Search, trial: Trial, offered: Mask, effort: float = 1.0) -> None:
    """Does nothing where they are too many. `effort` scales how many that is."""
    if search.bound >= search.mass or search.run.over:
        return
    space = search.space
    entries = max(len(space.linear.truss.free), 4) ** 2
    most = int(effort * min(_MOST_DESIGNS, _EFFORT / entries))
    designs = _lighter_designs(space, offered, search.mass, most) if entries <= _BATCH else None
    if designs is None:
        return
    costs = space.cost_of(designs)
    order = np.argsort(costs, kind="stable")
    designs = designs[order[costs[order] >= search.bound * (1 - 1e-7)]]
    designs = designs[space.fabrication.holds(designs)]
    rows, step = trial.rows_above(0.0, _FIRST_ROWS), _BATCH // entries
    for start in range(0, len(designs), step):
        batch = designs[start : start + step]
        search.prove(float(space.cost_of(batch[0])))
        if search.run.over:
            return
        ordinates = _ordinates(space, batch)
        search.run.analyses += len(batch)
        left = np.flatnonzero(_may_pass(space, batch, ordinates, rows))
        while len(left):
            if (trial := search.analyse(batch[left[0]].astype(int))).passes:
                search.prove(trial.cost)
                return
            broken, left = trial.rows_above(PASS_LIMIT, 2), left[1:]
            left = left[_may_pass(space, batch[left], ordinates[left], broken)]
            rows = rows.joined(broken)
    search.prove(search.mass)


def _lighter_designs(space: Space, offered: Mask, mass: float, most: int) -> Indices | None:
    """[design, group]. None where there are more than `most`."""
    lightest = space.cost.min(axis=1, where=offered, initial=np.inf)
    designs, spare = np.zeros((1, 0), dtype=np.int32), np.array([mass * (1 - 1e-12) - lightest.sum()])
    for group, among in enumerate(offered):
        choices = np.flatnonzero(among)
        choices = choices[np.argsort(space.cost[group, choices], kind="stable")]
        extra = space.cost[group, choices] - lightest[group]
        counts = np.searchsorted(extra, spare)
        if counts.sum() > most:
            return None
        parent = np.repeat(np.arange(len(spare)), counts)
        rank = np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]
        designs, spare = (
            np.column_stack([designs[parent], choices[rank].astype(np.int32)]),
            spare[parent] - extra[rank],
        )
    return designs


def _ordinates(space: Space, designs: Indices) -> Array:
    """[design, line, basis column], by dense solves."""
    linear, at = space.linear, (np.arange(space.members), designs[:, space.group_of])
    observer, stiffness = space.observer.toarray(), space.stiffness[at]
    compatibility = observer[: space.members]
    matrices = (compatibility.T * stiffness[:, None, :]) @ compatibility + np.diag(linear.truss.springs)
    loads = linear.loads(np.zeros(space.members), space.joint_mass)[linear.truss.free]
    loads = loads + (space.weight @ space.carried[at].T).T[:, :, None] * linear.weight_factor
    ordinates = observer @ np.linalg.solve(matrices, loads)
    ordinates[:, : space.members] *= stiffness[:, :, None]
    return ordinates


def _may_pass(space: Space, designs: Indices, ordinates: Array, rows: Rows) -> Mask:
    """Whether each design keeps these rows, with room for round-off: its own analysis then decides."""
    keeps = np.ones(len(designs), dtype=bool)
    for line, demand, weights in zip(*rows, strict=True):
        left = np.flatnonzero(keeps)
        if line < space.members:
            limit = space.capacity[line, designs[left, space.group_of[line]], space.slot[line, demand]]
        else:
            limit = space.allowed[line - space.members, demand]
        keeps[left] = ordinates[left, line] @ weights <= limit * (1 + 1e-6)
    return keeps
