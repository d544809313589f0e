"""How every limit changes when one group alone takes another choice, from one factorisation.

This is the Woodbury identity, diagonalised. With H = B K⁻¹ Bᵀ and D = diag(√(EA/L)), a group's block of
D H D is U diag(λ) Uᵀ, with 0 <= λ <= 1. When its area grows by the share α, a response changes by
-Σ (Uᵀ D a)(Uᵀ D e) α / (1 + α λ), where e are the members' elongations under the load and a those under the
response's adjoint load.
"""

from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Mask, distinct_rows
from sizer.optimise.forecast.tables import Rows, TableTrial

# The exact changes need a solve for every member. Beyond this many, they are reciprocal in the area.
EXACT_UP_TO = 1200


def row_changes(trial: TableTrial, rows: Rows, offered: Mask) -> Array:
    """[row, offered choice]: a design keeps a row where its choices' entries sum to at most 0.

    Entries are shares of the row's capacity. For the present design they sum to about its ratio - 1.
    """
    space, (group, choice) = trial.space, np.nonzero(offered)
    growth = trial.growth[offered] - 1
    member, column = space.incidence.pairs(group)
    rotation, spread = _modes(trial)
    damping = 1 / (1 + growth[column] * spread[member])

    def by_choice(values: Array) -> Any:
        return sparse.csr_array((values, (column, member)), shape=(len(group), space.members))

    adjoint, root = trial.adjoint(rows.line), np.sqrt(trial.stiffness)[:, None]
    virtual = rotation @ (root * (space.linear.truss.compatibility @ adjoint))
    actual = (rotation @ (trial.solved.forces / root)) @ rows.weights.T
    change = by_choice(-growth[column] * damping) @ (virtual * actual)
    if space.has_weight:
        heavier = by_choice(space.carried[member, choice[column]] - trial.carried[member])
        change += (heavier @ (space.weight.T @ adjoint)) * (rows.weights @ space.linear.weight_factor)
    change = np.ascontiguousarray(change.T)
    demand, limit = trial.values(rows), trial.limits[rows.line, rows.demand]
    moves = np.flatnonzero(rows.line >= space.members)
    change[moves] /= limit[moves, None]
    change[moves[:, None], np.flatnonzero(group == 0)] += (demand / limit - 1)[moves, None]

    # A member's elongation is set against what each choice of its own group allows.
    bars = np.flatnonzero(rows.line < space.members)
    at = rows.line[bars], rows.demand[bars]
    # How much of the other groups' effect reaches the member with that choice.
    passed_on = sparse.coo_array(rotation.T.power(2).tocsr()[at[0]] @ by_choice(damping).T)
    row, own = bars[passed_on.row], passed_on.col
    bar, slot = rows.line[row], space.slot[at][passed_on.row]
    elongation = demand[row] / trial.stiffness[bar] + change[row, own]
    allowed = space.set_capacity[space.sets.of[bar], choice[own], slot] / space.stiffness[bar, choice[own]]
    change[row, own] = (elongation - allowed) / passed_on.data
    # A section that may carry nothing has no capacity to measure by.
    typical = 1e-3 * np.abs(trial.demands[: space.members]).max()
    unit = np.maximum(np.maximum(trial.limits[at], np.abs(trial.demands[at])), typical)
    change[bars] *= (trial.stiffness[at[0]] / unit)[:, None]
    return change


def _modes(trial: TableTrial) -> tuple[Any, Array]:
    """Sparse Uᵀ of all groups, and λ. A group's modes take its members' numbers."""
    space = trial.space
    if space.members > EXACT_UP_TO or not space.linear.truss.redundancy:
        return sparse.eye_array(space.members, format="csr"), np.ones(space.members)
    compatibility, root = space.linear.truss.compatibility, np.sqrt(trial.stiffness)
    flexibility = compatibility @ trial.solved.factorisation.solve(compatibility.toarray().T)
    flexibility *= np.outer(root, root)
    spread, entries = np.empty(space.members), []
    for members in space.incidence.like_groups:
        down, across = np.broadcast_arrays(members[:, :, None], members[:, None, :])
        spread[members], vectors = np.linalg.eigh(flexibility[down, across])
        entries.append((vectors.ravel(), across.ravel(), down.ravel()))
    values, mode, member = (np.concatenate(part) for part in zip(*entries, strict=True))
    return sparse.csr_array((values, (mode, member)), shape=flexibility.shape), spread.clip(0, 1)


def virtual_work(trial: TableTrial, rows: Rows) -> tuple[Array, Array]:
    """[group, row]: how a deflection's ratio changes with a group's flexibility and weight, for each share."""
    space, adjoint = trial.space, trial.adjoint(rows.line)
    limits, (first, load) = trial.limits[rows.line, rows.demand], distinct_rows(rows.weights)
    # Members are summed into groups first, so that no array has a figure for each member and row.
    work = np.empty((len(trial.picks), len(limits)))
    for each, weights in enumerate(rows.weights[first]):
        by_group = space.weighted(trial.solved.forces @ weights) @ space.linear.truss.compatibility
        work[:, load == each] = by_group @ (adjoint[:, load == each] if len(first) > 1 else adjoint)
    sag = space.weighted(trial.carried) @ space.weight.T @ adjoint
    return work / limits, sag * (rows.weights @ space.linear.weight_factor) / limits
