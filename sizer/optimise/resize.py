"""Resize at frozen forces and enlarge by virtual work, as commercial programs do: the baseline."""

import numpy as np

from sizer.arrays import Array, Indices
from sizer.model import PASS_LIMIT
from sizer.optimise.search import Search
from sizer.optimise.selection import Selection
from sizer.optimise.space import Space, Trial

_FREE_ROUNDS = 30  # after these, or once the designs go round in a circle, groups may only grow
_GROWING_ROUNDS = 100
_LATE_ROUNDS = 5  # that are still allowed when the run is over, so that there is a design to show
_DEFLECTIONS = 16  # met in one round
_NODES = 500


def resize(search: Search, start: Indices | None = None) -> Trial:
    """From `start`, or the heaviest sections. Returns the last design, which may fail."""
    space = search.space
    if start is None:
        start = choose(search, np.where(space.offered, -space.cost, np.inf), space.offered.argmax(axis=1))
    trial, seen = search.analyse(start), {start.tobytes()}
    for _ in range(_FREE_ROUNDS):
        picks = choose(search, _scores(space, space.choice_ratios(trial.demands)), trial.picks)
        if picks.tobytes() in seen or search.run.over:
            break
        seen.add(picks.tobytes())
        trial = search.analyse(picks)
    return enlarge(search, trial)


def enlarge(search: Search, trial: Trial) -> Trial:
    """Let groups grow until the design passes, or none can help."""
    space, late, seen = search.space, 0, {trial.picks.tobytes()}
    groups = np.arange(len(space.cost))
    for _ in range(_GROWING_ROUNDS):
        late += search.run.over
        if trial.passes or late > _LATE_ROUNDS * (search.best is None):
            break
        ratios = space.choice_ratios(trial.demands)
        strong = np.where(ratios <= PASS_LIMIT, space.cost, np.inf)
        least = _stiff_enough(trial, strong)
        shortfall = np.maximum(space.size[groups, least][:, None] / space.size - 1e-12, 0)
        # Strength comes first: a group keeps its stiffness only among the choices that are strong enough.
        scores = _scores(
            space, np.where(ratios > PASS_LIMIT, ratios + 1, np.minimum(shortfall, 2 - 1 / (1 + shortfall)))
        )
        picks = choose(search, scores, trial.picks)
        if picks.tobytes() in seen:
            break
        seen.add(picks.tobytes())
        trial = search.analyse(picks)
    return trial


def choose(search: Search, scores: Array, otherwise: Indices) -> Indices:
    """The least score [group, choice] that keeps the fabricator's rules."""
    fabrication, picks = search.space.fabrication, scores.argmin(axis=1)
    if fabrication.holds(picks):
        return picks
    offered = fabrication.coupled[:, None] | (np.arange(scores.shape[1]) == picks[:, None])
    offered = fabrication.undominated(scores, offered & np.isfinite(scores))
    solution = Selection(np.where(offered, scores, np.inf), fabrication).solve(search.run, nodes=_NODES)
    return otherwise if solution.picks is None else solution.picks


def _scores(space: Space, ratios: Array) -> Array:
    """The mass of a choice that passes. One that fails comes after all those, by how far it fails."""
    dearest = np.where(space.offered, space.cost, 0.0).max(axis=1)
    penalty = dearest.sum() if space.fabrication.couples else dearest[:, None]
    failing = (penalty + 1.0) * (1 + 10 * np.log(np.maximum(ratios, 1.0)))
    return np.where(space.offered & (ratios > PASS_LIMIT), failing, space.cost)


def _stiff_enough(trial: Trial, costs: Array) -> Indices:
    """Meet each excessive deflection in turn, growing first the groups that do most for their mass."""
    space, picks = trial.space, trial.picks
    groups = np.arange(len(picks))
    line, demand = np.nonzero(trial.ratios[space.members :] > PASS_LIMIT)
    worst = np.argsort(-trial.ratios[line + space.members, demand], kind="stable")[:_DEFLECTIONS]
    if not len(worst):
        return picks
    rows = trial.rows(line[worst] + space.members, demand[worst])
    virtual = space.linear.truss.compatibility @ trial.adjoint(rows.line)
    shares = space.gather @ (virtual * (trial.solved.forces @ rows.weights.T))  # [group, row]
    flexibility = space.size[groups, picks][:, None] / space.size
    for share, excess in zip(shares.T, (trial.demands - trial.limits)[rows.line, rows.demand], strict=True):
        now = flexibility[groups, picks]
        if (excess := excess + share @ (now - 1)) > 0:
            open_to = np.where((flexibility < now[:, None]) & (share > 0)[:, None], costs, np.inf)
            open_to[groups, picks] = np.where(
                np.isfinite(space.cost[groups, picks]), space.cost[groups, picks], 0
            )
            picks = _cheapest_gain(open_to, share[:, None] * (now[:, None] - flexibility), excess, picks)
    return picks


def _cheapest_gain(costs: Array, gains: Array, wanted: float, picks: Indices) -> Indices:
    """Take steps to stiffer choices in the order of their gain for each kg, until the gains suffice."""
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
