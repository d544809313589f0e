"""Resize at frozen forces and enlarge by virtual work, as commercial programs do: the baseline."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.sensitivity import EXACT_UP_TO, virtual_work
from sizer.optimise.forecast.tables import Tables, TableSearch, TableTrial
from sizer.optimise.selection.model import Selection
from sizer.optimise.selection.program import PLAIN_BRANCHING

_FREE_ROUNDS = 30  # after these, or once the designs go round in a circle, groups may only grow
_SETTLED = 0.005  # the change of price that ends them on a large truss, where some group always moves
_GROWING_ROUNDS = 100
_DEFLECTIONS = 32  # met in one round
_LARGER = np.array([0, 1, 2, 3, 5, 8, 12, 20, 32, 64, 128, 10**6])  # the steps up that one round may take
_ALL_STEPS = 40_000  # groups times choices, up to which it may take any
_NODES = 500
_NO_JUMP = {"mip_heuristic_run_feasibility_jump": False}
_PLAIN = PLAIN_BRANCHING | {"presolve": "off"}  # ten times as quick among many ties
_TIED_BINARIES = 2000  # beyond which tied groups are first offered fewer choices
_TIED_CHOICES = 40, 120, 360
_FOR_TIES = 0.15  # of the least score: where fitting together costs more, more choices are offered
_POOL_BINARIES = 4000  # beyond which the sections that groups share are picked first, by a heuristic


def resize(search: TableSearch, start: Indices | None = None) -> TableTrial:
    """From `start`, or the heaviest sections. Returns the last design, which may fail."""
    space = search.space
    if start is None:
        start = choose(search, np.where(space.offered, -space.heft, np.inf), charged=False)
    trial, seen = search.attempt(start), {start.tobytes()}
    for _ in range(_FREE_ROUNDS):
        picks = choose(search, _scores(space, space.at_frozen_forces(trial)))
        if picks.tobytes() in seen or search.patient.over:
            break
        seen.add(picks.tobytes())
        before, trial = trial.price, search.attempt(picks)
        if space.members > EXACT_UP_TO and abs(trial.price - before) < _SETTLED * before:
            break
    return enlarge(search, trial)


def resize_todays(search: TableSearch) -> None:
    if (today := search.space.picks(search.space.structure.problem.design)) is not None:
        resize(search, today)


def resize_cheapest(search: TableSearch) -> None:
    resize(search, choose(search, search.space.price))


def enlarge(search: TableSearch, trial: TableTrial) -> TableTrial:
    """Let groups grow until the design passes, or none can help."""
    space, seen = search.space, {trial.picks.tobytes()}
    groups = np.arange(len(space.price))
    for _ in range(_GROWING_ROUNDS):
        if trial.passes or search.patient.over:
            break
        ratios = space.at_frozen_forces(trial)
        least = _stiff_enough(trial, space.offered & (ratios <= PASS_LIMIT))
        shortfall = np.maximum(space.size[groups, least][:, None] / space.size - 1e-12, 0)
        # Strength comes first: a group keeps its stiffness only among the choices that are strong enough.
        softness = np.minimum(shortfall, 2 - 1 / (1 + shortfall))
        picks = choose(search, _scores(space, np.where(ratios > PASS_LIMIT, ratios + 1, softness)))
        if picks.tobytes() in seen:
            break
        seen.add(picks.tobytes())
        trial = search.attempt(picks)
    return trial


def choose(search: TableSearch, scores: Array, charged: bool = True) -> Indices:
    """The least score [group, choice] that keeps the shop rules; failing that, the least of all.

    If `charged`, the scores are prices, and the sections' charges count too.
    """
    shop = search.space.shop
    if shop.holds(picks := shop.cheap(scores) if charged else scores.argmin(axis=1)):
        return picks
    shared = shop.charges.in_use(picks) & np.isfinite(scores) if charged and shop.charges else None
    offered = shop.coupled[:, None] | (np.arange(scores.shape[1]) == picks[:, None])
    offered &= np.isfinite(scores)
    for pool in shop.pools:
        if np.count_nonzero(offered[pool.groups]) > _POOL_BINARIES:
            offered[pool.groups] &= shop.palette(pool, np.where(offered, scores, np.inf))
    picks = np.where(offered, scores, np.inf).argmin(axis=1)
    if shared is None and offered.any(axis=1).all() and shop.holds(picks):
        return picks
    least = float(scores.min(axis=1).sum())
    picks = scores.argmin(axis=1)
    many = bool(shop.ties) and np.count_nonzero(offered) > _TIED_BINARIES
    for among in _widening(scores, offered) if many else [offered]:
        if many and not (among := shop.narrowed(among)).any(axis=1).all():
            continue
        among = shop.undominated(scores, among) | (False if shared is None else shared)
        selection = Selection(np.where(among, scores, np.inf), shop, charged=charged)
        found = selection.solve(search.patient, nodes=_NODES, options=_PLAIN if many else _NO_JUMP)
        if found.picks is not None:
            picks = found.picks
            if scores[np.arange(len(picks)), picks].sum() <= least + _FOR_TIES * abs(least):
                break
    return picks


def _widening(scores: Array, offered: Mask) -> Iterator[Mask]:
    """Each group's best scores first, as a few of them mostly fit together."""
    rank = ranks(np.where(offered, scores, np.inf))
    yield from (offered & (rank < most) for most in _TIED_CHOICES if most < offered.sum(axis=1).max())
    yield offered


def _scores(space: Tables, ratios: Array) -> Array:
    """The price of a choice that passes. One that fails comes after all those, by how far it fails."""
    dearest = np.where(space.offered, space.price, 0.0).max(axis=1)
    penalty = dearest.sum() if space.shop.couples else dearest[:, None]
    if charges := space.shop.charges:
        penalty = dearest.sum() + charges.each * len(dearest)
    failing = (penalty + 1.0) * (1 + 10 * np.log(np.maximum(ratios, 1.0)))
    failing -= 1e-9 * np.where(space.offered, space.heft, 0.0)  # of those that fail alike, the heaviest
    return np.where(space.offered & (ratios > PASS_LIMIT), failing, space.price)


def _stiff_enough(trial: TableTrial, strong: Mask) -> Indices:
    """Meet each excessive deflection in turn, growing first the groups that do most for their price."""
    space, groups = trial.space, np.arange(len(trial.picks))
    rows = trial.rows_above(PASS_LIMIT, _DEFLECTIONS, space.members)
    if not len(rows.line):
        return trial.picks
    works, sags = virtual_work(trial, rows)  # [group, row]
    # The present choice, then some of the stiffer ones that are strong enough.
    stiffer = strong & (space.size > trial.own(space.size)[:, None])
    steps = np.arange(stiffer.shape[1]) if stiffer.size <= _ALL_STEPS else _LARGER
    places = np.minimum(steps, np.maximum(stiffer.sum(axis=1, keepdims=True) - 1, 0))
    options = np.take_along_axis(np.argsort(~stiffer, axis=1, kind="stable"), places, axis=1)
    options = np.where(stiffer.any(axis=1, keepdims=True), options, trial.picks[:, None])
    options = np.column_stack([trial.picks, options])
    costs, sizes = (np.take_along_axis(each, options, axis=1) for each in (space.price, space.size))
    costs = np.where(costs < np.inf, costs, 0.0)  # the present choice may have been withdrawn
    growth, at = sizes / sizes[:, :1], np.zeros(len(groups), dtype=int)
    for work, sag, ratio in zip(works.T, sags.T, trial.ratios[rows.line, rows.demand], strict=True):
        now = growth[groups, at]
        if (excess := ratio - 1 + work @ (1 / now - 1) + sag @ (now - 1)) > 0:
            gains = -work.clip(min=0)[:, None] / growth - sag.clip(min=0)[:, None] * growth
            at = _cheapest_gain(costs, gains, excess, at)
    return options[groups, at]


def _cheapest_gain(costs: Array, gains: Array, wanted: float, picks: Indices) -> Indices:
    """Take steps to stiffer choices in the order of their gain for their price, until the gains suffice."""
    steps, at, picks = [], picks.copy(), picks.copy()
    groups = np.arange(len(picks))
    while len(groups):
        gain = gains[groups] - gains[groups, at[groups]][:, None]
        extra = costs[groups] - costs[groups, at[groups]][:, None]
        price = np.where(gain > 0, extra / np.where(gain > 0, gain, 1.0), np.inf)
        rows, to = np.arange(len(groups)), price.argmin(axis=1)
        moves = np.isfinite(price[rows, to])
        steps.append(np.column_stack([price[rows, to], gain[rows, to], groups, to])[moves])
        groups = groups[moves]
        at[groups] = to[moves]
    price, gain, group, to = np.concatenate(steps).T
    order = np.argsort(price, kind="stable")
    taken = order[: np.searchsorted(np.cumsum(gain[order]), wanted) + 1]
    picks[group[taken].astype(int)] = to[taken].astype(int)
    return picks
