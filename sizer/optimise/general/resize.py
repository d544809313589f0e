"""Choose at frozen forces, reanalyse, and repeat."""

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import Assessment
from sizer.model import PASS_LIMIT
from sizer.optimise.general.deflection import DeflectionRows
from sizer.optimise.general.frozen import predicted_ratios
from sizer.optimise.general.trials import Trials
from sizer.optimise.selection import Selection

_FREE_STEPS = 5
_MOST_STEPS = 30
_STIFFER = 1.5


def resize(trials: Trials, picks: Indices, offered: Mask) -> None:
    """After a few free steps, a choice that fails is not offered again, so that the steps cannot circle."""
    offered, rows = offered.copy(), np.arange(len(picks))
    stiffness = [np.nan_to_num(trials.figure(name), nan=1.0) for name in ("ix", "iy")] + [
        trials.plates() ** 3
    ]
    deflection = DeflectionRows(trials)
    for step in range(_MOST_STEPS):
        if trials.run.over and trials.nearest:
            return
        found = trials.assess(picks)
        trial = trials.tried(picks)
        if any(check.ratio > PASS_LIMIT for check in found.response.checks) and step:
            # No member is to blame for the buckling of the whole, so all grow stiffer.
            for table in stiffness:
                offered = _or_else(
                    offered & (table >= _STIFFER * table[rows, picks][:, None]),
                    offered & (table >= table[rows, picks][:, None]),
                    offered,
                )
        ratios = predicted_ratios(trials, found, picks)
        if step >= _FREE_STEPS and not trial.passes:
            failing = trial.ratios[: len(picks)] > PASS_LIMIT
            stronger = ratios < ratios[rows, picks][:, None]
            offered = _or_else(offered & (stronger | ~failing[:, None]), offered)
        margin = 1 - 0.003 * max(step - _FREE_STEPS, 0)
        proposal = _choose(trials, found, ratios, deflection.at(found, picks), offered, margin)
        if proposal is None or (trials.seen(proposal) and (trial.passes or trials.tried(proposal).passes)):
            return
        if step > 2 * _FREE_STEPS and trial.passes:
            return
        picks = proposal


def _choose(
    trials: Trials, found: Assessment, ratios: Array, rows: Array, offered: Mask, margin: float
) -> Indices | None:
    """The lightest design that the frozen forces pass. Where none does, the one that comes nearest."""
    ratios = np.where(offered, np.minimum(ratios, 1e3), np.inf)
    passing = ratios <= PASS_LIMIT
    costs = trials.fittings.priced(trials.mass, found, passing)
    scale = float(np.where(np.isfinite(trials.mass), trials.mass, 0).max(axis=1).sum())
    shortfall = trials.mass + scale * (1 + np.where(offered, ratios, 0))
    fits = passing & np.isfinite(costs)
    nearest = offered & (ratios <= np.maximum(ratios.min(axis=1, keepdims=True), 1))
    for fallback in (nearest & ~fits.any(axis=1, keepdims=True), offered):
        selection = Selection(
            np.where(fits, costs, np.where(fallback, shortfall, np.inf)), trials.fabrication
        )
        if len(rows):
            selection.add_rows("deflection", rows, margin, stretch=100 * scale)
        solution = selection.solve(trials.run, gap=1e-5, nodes=200)
        if solution.picks is not None:
            return solution.picks
    return None


def _or_else(*masks: Mask) -> Mask:
    """For each group, the first of these that leaves it a choice."""
    left = masks[-1]
    for mask in masks[-2::-1]:
        left = np.where(mask.any(axis=1, keepdims=True), mask, left)
    return left
