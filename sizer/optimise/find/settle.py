"""Choose at frozen forces, reanalyse, and repeat."""

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.limits.sideways import Sway
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.checked import Trials
from sizer.optimise.forecast.deflection import DeflectionRows
from sizer.optimise.forecast.frozen import predicted_ratios
from sizer.optimise.selection.model import Selection

_SETTLING = 2
_ROOM = 0.98
_FREE_STEPS = 5
_MOST_STEPS = 20
_BLOCKED_STEPS = 3
_STIFFER = 1.5
_WATCHED = 0.9  # a mode with a greater ratio becomes a row
_STIFFEST = 100.0
_WORTH_HAVING = 1e-3  # of a row
_SPREAD = np.array([0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40])


def resize(trials: Trials, picks: Indices, offered: Mask) -> bool:
    """After a few free steps, a choice that fails is not offered again, so that the steps cannot circle.

    Returns False where, step after step, no joint fits any section that some group could take,
    or where the structure falls over whatever its sections.
    """
    groups, deflection, blocked = np.arange(len(picks)), DeflectionRows(trials), 0
    modes = np.zeros((0, *trials.mass.shape))
    drawing = np.zeros(len(picks), dtype=bool)
    for step in range(_MOST_STEPS):
        if trials.run.over and trials.nearest:
            break
        found = trials.assess(picks)
        trial = trials.tried(picks)
        if trial.passes and step >= 2 * _FREE_STEPS:
            break
        if step and any(check.ratio > PASS_LIMIT for check in found.response.checks):
            offered = _stiffer(trials, picks, offered)
        if found.sway and found.sway.is_mechanism:
            return False
        if found.sway and found.sway.check.ratio > _WATCHED:
            modes = np.concatenate([modes, _mode_row(trials, found.sway)[None]])
        ratios = predicted_ratios(trials, found, picks)
        if step >= _FREE_STEPS and not trial.passes:
            failing = trial.ratios[: len(picks)] > PASS_LIMIT
            offered = _or_else(
                offered & ((ratios < ratios[groups, picks][:, None]) | ~failing[:, None]), offered
            )
        passing = offered & (ratios <= PASS_LIMIT)
        if step >= _SETTLING and not trials.best:
            # A group that has failed since the forces settled draws force as it grows, so it leaves some room.
            drawing |= trial.ratios[: len(picks)] > PASS_LIMIT
            passing = _or_else(passing & ((ratios <= _ROOM) | ~drawing[:, None]), passing)
        costs, blamed = trials.mass, np.zeros(len(picks), dtype=bool)
        if fitting := trials.fitting:
            costs = trials.joints.surcharged(costs, fitting, passing, lambda: trials.run.over)
            blamed = trials.joints.blamed(fitting, found)
        # A price is an estimate. Where the real joint has failed although the price was finite, the joint counts.
        refused = np.zeros(offered.shape, dtype=bool)
        refused[groups, picks] = blamed & np.isfinite(costs[groups, picks]) & passing[groups, picks]
        offered = _or_else(offered & ~refused, offered)
        fits = passing & offered & np.isfinite(costs)
        blocked = blocked + 1 if (passing.any(axis=1) & ~fits.any(axis=1)).any() else 0
        if blocked >= _BLOCKED_STEPS:
            return False
        margin = 1 - 0.003 * max(step - _FREE_STEPS, 0)
        rows, costs = np.concatenate([deflection.at(found, picks), modes]), np.where(fits, costs, np.inf)
        proposal = _choose(
            trials,
            _shortlist(trials, costs, rows) if len(modes) else costs,
            np.where(offered, ratios, np.inf),
            rows,
            margin,
        )
        if proposal is None or (trials.seen(proposal) and (trial.passes or trials.tried(proposal).passes)):
            break
        picks = proposal
    return True


def _mode_row(trials: Trials, sway: Sway) -> Array:
    """[group, choice]: each choice's part of a sum that exceeds 1 where this sideways mode buckles."""
    structure, row = trials.structure, np.full(trials.mass.shape, 1 / len(trials.mass))
    for batch, picks in trials.everywhere:
        np.subtract.at(row, (structure.group_of[batch.members], picks), sway.energy(batch))
    return np.clip(row, -_STIFFEST, _STIFFEST)


def _shortlist(trials: Trials, costs: Array, rows: Array) -> Array:
    """The costs of those few choices that do better in some row than any cheaper one. Modes make a hard model."""
    kept = np.full(costs.shape, np.inf)
    for group, own in enumerate(costs):
        order = np.argsort(own, kind="stable")[: np.count_nonzero(np.isfinite(own))]
        if not trials.fabrication.coupled[group]:
            best = np.minimum.accumulate(rows[:, group, order], axis=1)
            order = order[(np.diff(best, axis=1, prepend=np.inf) < -_WORTH_HAVING).any(axis=0)]
            order = order[_SPREAD[len(order) > _SPREAD]]
        kept[group, order] = own[order]
    return kept


def _stiffer(trials: Trials, picks: Indices, offered: Mask) -> Mask:
    """No member is to blame for the buckling of the whole, so all grow stiffer."""
    for table in (
        *(np.nan_to_num(trials.figure(name), nan=1.0) for name in ("ix", "iy")),
        trials.plates() ** 3,
    ):
        now = table[np.arange(len(picks)), picks][:, None]
        offered = _or_else(offered & (table >= _STIFFER * now), offered & (table >= now), offered)
    return offered


def _choose(trials: Trials, costs: Array, ratios: Array, rows: Array, margin: float) -> Indices | None:
    """The cheapest design of the choices with a finite cost. Where a group has none, what comes nearest."""
    on_offer = np.isfinite(trials.mass)
    ratios = np.where(on_offer, np.clip(ratios, 1, 1e3), np.inf)
    scale = float(np.where(on_offer, trials.mass, 0).max(axis=1).sum())
    shortfall, fits = trials.mass + scale * ratios, np.isfinite(costs)
    nearest = (ratios == ratios.min(axis=1, keepdims=True)) & ~fits.any(axis=1, keepdims=True)
    for fallback in (nearest, on_offer):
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
