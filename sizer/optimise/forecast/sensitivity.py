"""How every limit changes when one group alone takes another choice, from one factorisation."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.forecast.tables import Rows, TableTrial

# The exact changes need a solve for every member. Beyond this many, they are reciprocal in the area.
EXACT_UP_TO = 1200


class Sensitivity:
    """The Woodbury identity, diagonalised.

    With H = B K⁻¹ Bᵀ and D = diag(√(EA/L)), a group's block of D H D is U diag(λ) Uᵀ, with 0 <= λ <= 1.
    When its area grows by the share α, a response changes by -Σ (Uᵀ D a)(Uᵀ D e) α / (1 + α λ), where e are
    the members' elongations under the load and a those under the response's adjoint load.
    """

    def __init__(self, trial: TableTrial) -> None:
        self.trial, self.space = trial, trial.space

    def changes(self, rows: Rows, offered: Mask) -> Array:
        """[row, offered choice]: a design keeps a row where its choices' entries sum to at most 0.

        Entries are shares of the row's capacity. For the present design they sum to about its ratio - 1.
        """
        space, trial = self.space, self.trial
        group, choice = np.nonzero(offered)
        growth = space.size[group, choice] / space.size[group, trial.picks[group]] - 1
        member, column = space.incidence.pairs(group)
        rotation, spread = self._modes
        damping = 1 / (1 + growth[column] * spread[member])

        def by_choice(values: Array) -> Any:
            return sparse.csr_array((values, (column, member)), shape=(len(group), space.members))

        adjoint, root = trial.adjoint(rows.line), np.sqrt(trial.stiffness)[:, None]
        virtual = rotation @ (root * (space.linear.truss.compatibility @ adjoint))
        actual = (rotation @ (trial.solved.forces / root)) @ rows.weights.T
        change = by_choice(-growth[column] * damping) @ (virtual * actual)
        if space.has_weight:
            heavier = space.carried[member, choice[column]] - trial.carried[member]
            change += (by_choice(heavier) @ (space.weight.T @ adjoint)) * (
                rows.weights @ space.linear.weight_factor
            )
        change = np.ascontiguousarray(change.T)
        demand, limit = trial.values(rows), trial.limits[rows.line, rows.demand]
        moves = np.flatnonzero(rows.line >= space.members)
        change[moves] /= limit[moves, None]
        change[moves[:, None], np.flatnonzero(group == 0)] += (demand / limit - 1)[moves, None]
        bars = np.flatnonzero(rows.line < space.members)
        own = sparse.coo_array(rotation.T.power(2).tocsr()[rows.line[bars]] @ by_choice(damping).T)
        self._against_capacity(change, rows, bars[own.row], own.col, choice[own.col], own.data)
        return change

    def _against_capacity(
        self, change: Array, rows: Rows, row: Indices, column: Indices, choice: Indices, passed_on: Array
    ) -> None:
        """Set a member's elongation against what each choice of its own group allows.

        `passed_on` is how much of the other groups' effect reaches the member with that choice.
        """
        space, trial = self.space, self.trial
        member, demand = rows.line[row], rows.demand[row]
        elongation = trial.values(rows)[row] / trial.stiffness[member] + change[row, column]
        allowed = space.capacity[member, choice, space.slot[member, demand]] / space.stiffness[member, choice]
        change[row, column] = (elongation - allowed) / passed_on
        bars = np.flatnonzero(rows.line < space.members)
        at = rows.line[bars], rows.demand[bars]
        # A section that may carry nothing has no capacity to measure by.
        typical = 1e-3 * np.abs(trial.demands[: space.members]).max()
        unit = np.maximum(np.maximum(trial.limits[at], np.abs(trial.demands[at])), typical)
        change[bars] *= (trial.stiffness[at[0]] / unit)[:, None]

    @cached_property
    def _modes(self) -> tuple[Any, Array]:
        """Sparse Uᵀ of all groups, and λ. A group's modes take its members' numbers."""
        space, trial = self.space, self.trial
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
    space, adjoint = trial.space, trial.adjoint(rows.line) / trial.limits[rows.line, rows.demand]
    virtual = space.linear.truss.compatibility @ adjoint
    work = space.gather @ (virtual * (trial.solved.forces @ rows.weights.T))
    sag = space.gather @ (trial.carried[:, None] * (space.weight.T @ adjoint))
    return work, sag * (rows.weights @ space.linear.weight_factor)
