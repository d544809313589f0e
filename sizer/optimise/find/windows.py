"""Which choices one step of the search may take. Catalogs are not ordered: capacity need not rise with area."""

from collections.abc import Sequence

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.model import PASS_LIMIT
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial

_FURTHEST = 1.5  # times its area, that a group may grow in one step to fit another
_SHARED = 12  # the most sections of other groups that one is offered
_SHAREABLE = 1.5  # the most that its ratio with such a section may be, at frozen forces
_HOPELESS = 100.0  # a ratio that no shift of the forces mends


def window(trial: TableTrial, offered: Mask, reach: int, stride: float) -> Mask:
    """[group, choice]: up to `reach` useful neighbours on either side, about `stride` apart in log area.

    Useful for strength is a choice that no lighter one beats under the trial's forces. Useful for
    stiffness is one that is strong enough, or makes as much of its area as the present one.
    """
    space, at = trial.space, (np.arange(len(trial.picks)), trial.picks)
    ratios = np.where(offered, space.at_frozen_forces(trial), np.inf)
    strong = ratios < _before(np.minimum.accumulate(ratios, axis=1), np.inf)
    strong &= ratios <= _HOPELESS * np.maximum(ratios.min(axis=1, keepdims=True), 1.0)
    stress = ratios * space.size
    stiff = offered & ((ratios <= PASS_LIMIT) | (stress <= 1.05 * stress[at][:, None]))
    near = _neighbours(trial, strong, reach, stride) | _neighbours(trial, stiff, reach, stride)
    if not space.by_mass:
        near |= _for_prices(trial, ratios, stiff, reach, stride)
    near[at] = offered[at]
    if space.shop.charges:
        near |= for_charges(space, trial.picks, near, ratios, trial.growth)
    return near | _for_shop_rules(trial, near, ratios) if space.shop.couples else near


def for_charges(space: Candidates, picks: Indices, near: Mask, ratios: Array, growth: Array) -> Mask:
    """Sections that groups could share: those in use or `near` their dearest users, and a cheap set at these forces."""
    charges = space.shop.charges
    assert charges
    shared = space.worth_sharing(np.where(ratios <= PASS_LIMIT, space.price, np.inf), picks)
    distance = np.where(ratios <= _SHAREABLE, np.abs(np.log(growth)), np.inf)
    of_leaders = _of_leaders(space, picks, near, np.arange(len(picks)), charges.section)
    # Once it has moved, a group saves at most a charge. So a far dearer choice is of use for its stiffness alone.
    dearer = space.price - space.price[np.arange(len(picks)), picks][:, None] > charges.each
    distance[dearer & (growth > _FURTHEST)] = np.inf
    found = [np.where(among, distance, np.inf) for among in (shared, of_leaders)]
    return np.logical_or.reduce([(each < np.inf) & (ranks(each) < _SHARED) for each in found])


def unbeaten(space: FullCheck, ratios: Array, among: Mask) -> Mask:
    """The choices that are stronger, or stiffer in bending, than all that are cheaper. Shop rules may need any."""
    merits = np.nan_to_num([-np.minimum(ratios, 1e3), space.figure("ix"), space.figure("iy"), space.plates()])
    order = np.argsort(space.price, axis=1, kind="stable")
    in_order = np.take_along_axis(np.where(among, merits, -1e4), order[None], axis=2)
    gains = np.diff(np.maximum.accumulate(in_order, axis=2), axis=2, prepend=-1e4) > 0
    return among & (
        np.take_along_axis(gains.any(axis=0), ranks(space.price), axis=1) | space.shop.coupled[:, None]
    )


def around(useful: Mask, price: Array, picks: Indices, steps: Sequence[int]) -> Mask:
    """The useful choices that are so many steps from these, in the order of their prices."""
    counted = useful | (np.arange(useful.shape[1]) == picks[:, None])
    rank = ranks(np.where(counted, price, np.inf))
    return useful & np.isin(np.abs(rank - rank[np.arange(len(picks)), picks][:, None]), steps)


def or_else(*masks: Mask) -> Mask:
    """For each group, the first of these that leaves it a choice."""
    left = masks[-1]
    for mask in masks[-2::-1]:
        left = np.where(mask.any(axis=1, keepdims=True), mask, left)
    return left


def _neighbours(trial: TableTrial, useful: Mask, reach: int, stride: float) -> Mask:
    """The lightest useful choice of each band of area, from the nearest bands. Choices come lightest first."""
    band, groups = np.round(np.log(trial.growth) / max(stride, 1e-9)), np.arange(len(trial.picks))
    last = np.maximum.accumulate(np.where(useful, np.arange(band.shape[1]), -1), axis=1)
    previous = _before(last, -1).astype(int)
    kept = useful & ((previous < 0) | (np.take_along_axis(band, previous, axis=1) != band))
    kept[groups, trial.picks] = True
    rank = np.cumsum(kept, axis=1)
    return kept & useful & (np.abs(rank - rank[groups, trial.picks][:, None]) <= reach)


def _for_prices(trial: TableTrial, ratios: Array, stiff: Mask, reach: int, stride: float) -> Mask:
    """The neighbours that nothing cheaper beats, in strength or in stiffness. A lighter choice may be the dearer."""
    space, order = trial.space, np.argsort(trial.space.price, axis=1, kind="stable")
    hopeful = ratios <= _HOPELESS * np.maximum(ratios.min(axis=1, keepdims=True), 1.0)
    found = np.zeros(stiff.shape, dtype=bool)
    for demerit in (np.where(hopeful, ratios, np.inf), np.where(stiff, -space.size, np.inf)):
        in_order, best = np.take_along_axis(demerit, order, axis=1), np.zeros(stiff.shape, dtype=bool)
        np.put_along_axis(best, order, in_order < _before(np.minimum.accumulate(in_order, axis=1), np.inf), 1)
        found |= _neighbours(trial, best, reach, stride)
    return found


def _of_leaders(space: Candidates, picks: Indices, near: Mask, groups: Indices, section: Indices) -> Mask:
    """[one of these groups, choice]: the sections in use, and those near the dearest group that uses each."""
    order = groups[np.argsort(-space.price[groups, picks[groups]], kind="stable")]
    leaders = order[np.unique(section[order, picks[order]], return_index=True)[1]]
    return np.isin(section[groups], section[leaders][near[leaders]])


def _for_shop_rules(trial: TableTrial, near: Mask, ratios: Array) -> Mask:
    """A rule may let a group move only together with others: to another depth, or a section that they share."""
    space, shop = trial.space, trial.space.shop
    more, growth = np.zeros_like(near), trial.growth
    if tied := [group for tie in shop.ties for group in (tie.small, tie.large)]:
        passing = (ratios <= PASS_LIMIT) & (growth <= _FURTHEST)
        for among in (passing, passing & (growth >= 1)):
            more[tied] |= shop.undominated(space.price, among)[tied]
    for pool in shop.pools:
        shared = _of_leaders(space, trial.picks, near, pool.groups, shop.section)
        shared &= ratios[pool.groups] <= _SHAREABLE
        distance = np.where(shared, np.abs(np.log(growth[pool.groups])), np.inf)
        more[pool.groups] |= shared & (ranks(distance) < _SHARED)
    return more


def _before(values: Array, first: float) -> Array:
    return np.hstack([np.full((len(values), 1), first), values[:, :-1]])
