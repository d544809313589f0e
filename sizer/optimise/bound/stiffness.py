"""A bound from the deflection limits, where they cover every loaded direction.

The loads f then do the work f·u <= Σ |f| δ. By the least of potential energy, f·u >= 2 f·v - vᵀ K v for any
displacement v. So every passing design has vᵀ K v >= 2 f·v - Σ |f| δ, which is linear in its choices.
"""

import numpy as np

from sizer.arrays import Array
from sizer.optimise.bound.equilibrium import least_to_absorb
from sizer.optimise.forecast.tables import TableSearch

_ROUNDS = 25
_WORTH_TRYING = 0.8  # the deflection's ratio
_ROUND_OFF = 1e-8


def bound_by_stiffness(search: TableSearch) -> None:
    """For the load under which the design comes nearest to a limit. Slack bars only add work, so it holds then."""
    space, trial = search.space, search.centre
    rows = trial.rows_above(_WORTH_TRYING, 1, space.members)
    if not len(rows.line):
        return
    truss, weights = space.linear.truss, rows.weights[0]
    load, weight = space.fixed_loads @ weights, space.weight * (weights @ space.linear.weight_factor)
    limits = np.full(len(load), np.inf)
    limits[space.watched] = space.allowed[:, rows.demand[0]] * (1 + _ROUND_OFF)
    loaded = (load != 0) | (abs(weight).sum(axis=1) > 0)
    if not loaded.any() or not np.isfinite(limits[loaded]).all():
        return
    limits[~loaded] = 0.0
    moved = _evenly_strained(search, load, weight, limits)
    strain, by_weight = (truss.compatibility @ moved) ** 2, abs(weight).T @ limits - 2 * weight.T @ moved
    absorbed = space.weighted(strain) @ space.stiffness + space.weighted(by_weight) @ space.carried
    work = 2 * load @ moved - np.abs(load) @ limits - truss.springs @ moved**2
    search.prove_by_relaxation(least_to_absorb(search, absorbed, work))


def _evenly_strained(search: TableSearch, load: Array, weight: Array, limits: Array) -> Array:
    """The displacement that gives the best bound: that of the cheapest design whose loads do just that work."""
    space, truss, trial = search.space, search.space.linear.truss, search.centre
    least = trial.growth.min(axis=1, where=search.offered, initial=np.inf)
    most = trial.growth.max(axis=1, where=search.offered, initial=0.0)
    price, growth = trial.own(space.price).clip(min=1e-9), np.ones(len(least))
    for _ in range(_ROUNDS):
        stiffness = trial.stiffness * growth[space.group_of]
        force = load + weight @ (trial.carried * growth[space.group_of])
        moved = truss.factorise(stiffness).solve(force[:, None])[:, 0]
        search.budget.spend(analyses=1)
        energy = space.gather @ (stiffness * (truss.compatibility @ moved) ** 2) * growth
        spare = np.abs(force) @ limits - truss.springs @ moved**2
        if search.budget.over or not energy.any():
            break
        # At frozen forces the cheapest areas go as √(energy / price), with the factor that uses up the work.
        shape, low, high = np.sqrt(energy / price / (energy / price).max()), 1e-4, 1e4
        for _ in range(25):
            growth = (shape * (factor := (low * high) ** 0.5)).clip(least, most)
            low, high = (factor, high) if (energy / growth).sum() > spare else (low, factor)
    return moved
