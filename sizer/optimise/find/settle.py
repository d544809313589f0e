"""Choose at frozen forces, check in full, and repeat until a design passes."""

from collections import Counter

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import Assessment
from sizer.model import PASS_LIMIT
from sizer.optimise.find.joints import WORTH_A_ROUND
from sizer.optimise.find.windows import or_else
from sizer.optimise.forecast.changes import Changes, Watch
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial, FullCheck
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.selection.model import Selection, cheapest

_SETTLING = 2
_ROOM = 0.98
_FREE_STEPS = 5
_MOST_STEPS = 20
_BLOCKED_STEPS = 3
_STUCK_STEPS, _STUCK_EFFORT = 7, 10.0  # with the same joints failing. Cheap steps go on
_CROWDED_STEPS = 4  # with the same joints overlapping, though each step shortens them
_NEARER = 0.95
_STIFFER = 1.5
_WORTH_HAVING = 1e-3  # of a row
_RELIEVED = 1.01  # a ratio that the weight which a whole pool saves may bring down to 1
_SHARED_AT_ONCE = 1000  # binaries
_SPREAD = np.array([0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40])


def settle(search: CheckedSearch) -> None:
    """From where the tables left off, today's design or its forces, or the cheapest."""
    space, refused = search.space, unforeseen(search)
    start = refused.picks if refused else space.picks(space.structure.problem.design)
    if start is None and space.today and not search.patient.over:
        start = resized(search, space.today)
    if start is None:
        start = cheapest(space, search.offered, search.patient)[0]
    search.hopeless = start is None or not first_design(search, start)
    # Where rules or charges tie groups together, a step's few choices of each seldom have a better design in common.
    # The ties that joints make are not among them: there a design's price is not its members'.
    tied = space.shop.couples and bool(space.structure.problem.fabrication)
    for limit in (PASS_LIMIT, _RELIEVED) if tied or space.shop.charges else ():
        before = None
        while (best := search.best) and best is not before and not search.done:
            before, start = best, resized(search, space.assessment(best), limit)
            if start is not None and space.price_of(start) < space.price_of(best.picks):
                first_design(search, start)


def settle_cheapest(search: CheckedSearch, steps: int = _MOST_STEPS) -> None:
    if (start := cheapest(search.space, search.offered, search.budget)[0]) is not None:
        first_design(search, start, steps)


def settle_heaviest(search: CheckedSearch) -> None:
    first_design(search, search.space.heaviest(search.offered))


def resized(search: CheckedSearch, found: Assessment, limit: float = PASS_LIMIT) -> Indices | None:
    """The cheapest design at this one's forces, with no regard to the price of joints."""
    space = search.space
    changes = Watch(space).about(found, forces=False)
    ratios = np.where(search.offered, changes.frozen.ratios, np.inf)
    passing = or_else((ratios <= limit) & space.holdable(found), ratios <= limit)
    return _choose(search, np.where(passing, space.price, np.inf), ratios, changes, 0.0)


def unforeseen(search: CheckedSearch) -> CheckedTrial | None:
    """A design that would have been the best, but for a check that the tables do not hold."""
    space = search.space
    if not space.facts.tables:
        return None
    failed = (each for each in space.tried.values() if not each.passes and each.price < search.price)
    if space.facts.joints_at_nodes:
        worth = search.price * (1 - WORTH_A_ROUND)
        refused = [each for each in failed if each.beyond_pins and each.price < worth]
        return min(refused, key=lambda each: each.worst, default=None)
    refused = [each for each in failed if TableTrial(space.tables, each.picks).passes]
    return refused[0 if search.best else -1] if refused else None


def first_design(search: CheckedSearch, picks: Indices, steps: int = _MOST_STEPS) -> CheckedTrial | None:
    """The first that passes, or the last that was tried.

    After a few free steps, a choice that fails is not offered again, so that the steps cannot circle. None where,
    step after step, no joint fits any section that some group could take or the same joints fail, or where the
    structure falls over whatever its sections.
    """
    space, offered = search.space, search.offered
    groups, watch, blocked = np.arange(len(picks)), Watch(space), 0
    drawing, stuck = np.zeros(len(picks), dtype=bool), list[CheckedTrial]()
    crowded = Counter[frozenset[str]]()
    for step in range(steps):
        trial = search.attempt(picks)
        if search.patient.over or trial.passes:
            break
        stuck = [*stuck, trial] if stuck and _no_nearer(trial, stuck[0]) else [trial]
        if len(stuck) >= _STUCK_STEPS and len(stuck) * space.effort_of_one > _STUCK_EFFORT:
            return None
        if trial.fitting and trial.fitting.crowded:
            crowded[nodes := frozenset(trial.fitting.failures)] += 1
            if crowded[nodes] >= _CROWDED_STEPS and crowded[nodes] * space.effort_of_one > _STUCK_EFFORT:
                return None
        found = space.assessment(trial)
        if step >= _FREE_STEPS and any(check.ratio > PASS_LIMIT for check in found.response.checks):
            offered = _stiffer(space, trial, offered)
        if found.sway and found.sway.is_mechanism:
            return None
        changes = watch.about(found, forces=False)
        ratios, failing = space.at_frozen_forces(trial), trial.failing
        if step >= _FREE_STEPS and not trial.passes:
            offered = or_else(offered & ((ratios < trial.own(ratios)[:, None]) | ~failing[:, None]), offered)
        passing = offered & (ratios <= PASS_LIMIT)
        if not trial.fitting:
            passing = or_else(passing & space.holdable(found), passing)
        if step >= _SETTLING:
            # A group that has failed since the forces settled draws force as it grows, so it leaves some room.
            drawing |= failing
            passing = or_else(passing & ((ratios <= _ROOM) | ~drawing[:, None]), passing)
        costs, blamed = space.price, np.zeros(len(picks), dtype=bool)
        if fitting := trial.fitting or space.fitting:
            costs = space.joints.surcharged(costs, fitting, passing, search.patient.stop)
        if trial.fitting:
            blamed = space.joints.blamed(trial.fitting, found)
        # A price is an estimate. Where the real joint has failed although the price was finite, the joint counts.
        refused = np.zeros(offered.shape, dtype=bool)
        refused[groups, picks] = blamed & np.isfinite(costs[groups, picks]) & passing[groups, picks]
        offered = or_else(offered & ~refused, offered)
        fits = passing & offered & np.isfinite(costs)
        blocked = blocked + 1 if (passing.any(axis=1) & ~fits.any(axis=1)).any() else 0
        if blocked >= _BLOCKED_STEPS:
            return None
        room, costs = 0.003 * max(step - _FREE_STEPS, 0), np.where(fits, costs, np.inf)
        proposal = _choose(search, costs, np.where(offered, ratios, np.inf), changes, room)
        if proposal is None or search.patient.over:
            break
        picks = proposal
    return trial


def _no_nearer(trial: CheckedTrial, earlier: CheckedTrial) -> bool:
    """Whether its members pass, and the joints that failed before fail about as far."""
    if not (trial.fitting and earlier.fitting and earlier.fitting.failures) or trial.failing.any():
        return False
    return (
        earlier.fitting.failures.keys() <= trial.fitting.failures.keys()
        and trial.worst > _NEARER * earlier.worst
    )


def _shortlist(space: FullCheck, costs: Array, rows: Array) -> Array:
    """The costs of those few choices that do better in some row than any cheaper one. Modes make a hard model."""
    kept = np.full(costs.shape, np.inf)
    if space.shop.charges:
        kept = np.where(space.shop.charges.palette(costs), costs, kept)
    for group, own in enumerate(costs):
        order = np.argsort(own, kind="stable")[: np.count_nonzero(np.isfinite(own))]
        if not space.shop.coupled[group]:
            best = np.minimum.accumulate(rows[:, group, order], axis=1)
            order = order[(np.diff(best, axis=1, prepend=np.inf) < -_WORTH_HAVING).any(axis=0)]
            order = order[_SPREAD[len(order) > _SPREAD]]
        kept[group, order] = own[order]
    return kept


def _stiffer(space: FullCheck, trial: CheckedTrial, offered: Mask) -> Mask:
    """Where the rows of its modes have not ended the buckling of the whole, all members grow stiffer."""
    inertias = [np.nan_to_num(space.figure(name), nan=1.0) for name in ("ix", "iy")]
    for table in (*inertias, space.plates() ** 3):
        now = trial.own(table)[:, None]
        offered = or_else(offered & (table >= _STIFFER * now), offered & (table >= now), offered)
    return offered


def _choose(
    search: CheckedSearch, costs: Array, ratios: Array, changes: Changes, room: float
) -> Indices | None:
    """The cheapest design of the choices with a finite cost. Where a group has none, what comes nearest."""
    space, on_offer = search.space, search.space.offered
    whole = changes.rows(on_offer)
    rows = np.zeros((len(whole), *on_offer.shape))
    rows[:, on_offer] = whole
    costs = _shortlist(space, costs, rows) if changes.watch.modes else costs
    ratios = np.where(on_offer, np.clip(ratios, 1, 1e3), np.inf)
    scale = space.most_price(on_offer) or 1.0
    shortfall, fits = space.price + scale * ratios, np.isfinite(costs)
    nearest = (ratios == ratios.min(axis=1, keepdims=True)) & ~fits.any(axis=1, keepdims=True)

    def solved(table: Array, charged: bool) -> Indices | None:
        selection = Selection(table, space.shop, charged=charged)
        if len(rows):
            selection.add_rows("whole", rows, -room, stretch=100 * scale)
        solution = selection.solve(search.patient, gap=1e-5, nodes=200)
        search.budget.spend(0.01 + 0.02 * len(changes.watch.modes))
        return solution.picks

    for fallback in (nearest, on_offer):
        table = np.where(fits, costs, np.where(fallback, shortfall, np.inf))
        # Among many choices the charges make a slow model, so a first answer without them picks the sections.
        at_once = not space.shop.charges or int(np.count_nonzero(table < np.inf)) <= _SHARED_AT_ONCE
        if (picks := solved(table, at_once)) is not None:
            shared = (
                None if at_once else solved(np.where(space.worth_sharing(table, picks), table, np.inf), True)
            )
            return picks if shared is None else shared
    return None
