"""Members and joints together: the tables are searched in rounds, each choice surcharged with its joints."""

from dataclasses import replace
from functools import partial
from itertools import takewhile
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.evaluate.members.candidates import worst_checks
from sizer.model import PASS_LIMIT
from sizer.optimise.core.candidates import changed
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial
from sizer.optimise.forecast.tables import Tables, TableSearch, TableStage
from sizer.optimise.joints.fitter import Fitting

WORTH_A_ROUND = 0.002  # the least saving for which a redundant truss is searched again
_SHARES = 0.9, 0.75, 0.55  # of the members' strength, for a first design
_ROUNDS = 5
_ROUNDS_WITHOUT_DESIGN = 12
_PRICED_ENDS = 1200  # pairs of an end and a choice that one round prices
_POLISHED_NODES = 100  # joints that are designed for rival sections
_LIGHTER_NODES = 400  # groups times nodes, up to which each lighter section gets its own joints
_AT_ODDS = 4.0
_RIVALS = 6
_DOUBT = 0.02
_MISSED = 0.5
_WIDEST_GAP = 25.0


def search_in_rounds(search: CheckedSearch, optimise: TableStage) -> None:
    """From the one design tried so far. `optimise` is the whole search on the tables.

    A plate can thicken only if the gaps of all its pairs widen at once, which no estimate sees. So the gaps on
    offer are first taken one at a time, from the narrowest, for as long as that pays.
    """
    if not (first := search.centre.fitting):
        return
    drillable = search.space.joints.drillable(first)
    for among in _by_gap(search):
        before, members = search.best, _members(search, _loaded(search, first, among & drillable), resize)
        if members.started and not search.patient.over:
            _in_rounds(search, optimise, search.attempt(members.centre.picks), among)
        if before and search.best is before:
            break
    _in_rounds(search, optimise, search.centre)


def _by_gap(search: CheckedSearch) -> list[Mask]:
    """For each gap that a plate fills: the choices without the pairs of another, in the groups that offer several."""
    space = search.space
    paired = np.array(
        [
            [each.section.is_pair for each in own] + [False] * (space.shop.width - len(own))
            for own in space.choices
        ]
    )
    gaps = np.where(
        paired & search.offered & (space.figure("gap") <= _WIDEST_GAP), space.figure("gap"), np.nan
    )
    sizes = [np.unique(own[own == own]) for own in gaps]
    masks = []
    for gap in np.unique(np.concatenate([[], *(own for own in sizes if len(own) > 1)])):
        nearest = [
            own[min(int(np.searchsorted(own, gap)), len(own) - 1)] if len(own) else np.nan for own in sizes
        ]
        masks.append(np.isnan(gaps) | (gaps == np.array(nearest)[:, None]))
    return masks


def _like_gaps(search: CheckedSearch, trial: CheckedTrial) -> Mask:
    """The choices with this design's gaps, or all where those are mixed."""
    whole = (among for among in _by_gap(search) if among[np.arange(len(among)), trial.picks].all())
    return next(whole, np.ones(search.offered.shape, dtype=bool))


def _in_rounds(
    search: CheckedSearch, optimise: TableStage, tried: CheckedTrial, among: Mask | None = None
) -> None:
    """With only some choices, it gives up once the same joints fail again."""
    redundant = search.space.facts.redundancy > 0
    if not tried.fitting:
        return
    if among is None:
        _leave_room(search, tried)
    barred, rounds = np.zeros(search.offered.shape, dtype=bool), 0
    for _ in range(_ROUNDS_WITHOUT_DESIGN if among is None else _ROUNDS):
        if rounds >= _ROUNDS or search.patient.over:
            return
        rounds += search.best is not None
        tables = _loaded(search, _fitting(tried), among)
        price = np.where(barred, inf, _surcharged(search, tables, tried))
        # A group none of whose choices has joints keeps them all, so that the others can still move.
        joined = np.isfinite(price).any(axis=1, keepdims=True)
        tables = replace(tables, price=np.where(joined, price, tables.price))
        # Resizing gives a first design soonest. Where it finds none, the whole search may.
        members = _members(search, tables, resize) if redundant and not search.best else None
        # The exact model needs only some design that passes.
        start = None if redundant else (search.best if search.best and not tried.passes else tried).picks
        members = members if members and members.best else _members(search, tables, optimise, start)
        if not members.started:
            return
        known = search.space.tried.get(members.centre.picks.tobytes())
        if known and (search.best or not _bar(search, known, barred)):
            return
        before, last, tried = search.price, _fitting(tried).failures, search.attempt(members.centre.picks)
        if redundant and tried.passes and search.price > before * (1 - WORTH_A_ROUND):
            return
        if among is not None and last and last.keys() == _fitting(tried).failures.keys():
            return


def try_other_bolts(search: CheckedSearch, optimise: TableStage | None) -> None:
    """The job's diameter steps down, and then up, for as long as that pays. With `optimise` the sections follow."""
    space, joints = search.space, search.space.joints
    if not (search.best and search.best.fitting and len(offered := joints.bolts) > 1):
        return
    place = offered.index(search.best.fitting.bolt)
    for steps in (offered[:place][::-1], offered[place + 1 :]):
        for bolt in takewhile(lambda _: not search.budget.over, steps):
            best, known = search.best, space.tried
            joints.bolts, space.tried = (bolt,), {}
            trial = search.attempt(best.picks)
            # Only a smaller bolt lets in sections that were too narrow.
            doubt = _DOUBT * (bolt < offered[place])
            if optimise and not (trial.passes and trial.price > best.price * (1 + doubt)):
                _in_rounds(search, optimise, trial, _like_gaps(search, trial))
            if search.best is best:
                space.tried = known
                break
        if _fitting(search.best).bolt != offered[place]:
            break
    joints.bolts = (_fitting(search.best).bolt,)


def try_rivals(search: CheckedSearch) -> None:
    """Estimates miss what only a whole node shows. So each group's nearest rivals get real joints."""
    joints, left = search.space.joints, _POLISHED_NODES
    while (best := search.best) and left > 0 and not search.budget.over:
        tables, picks = _loaded(search, _fitting(best)), best.picks
        price = _surcharged(search, tables, best)
        ratios = tables.at_frozen_forces(tables.analyse(picks, search.budget))
        for group in np.argsort(-best.own(tables.price), kind="stable").tolist():
            pick, now = picks[group], _local_price(search, best, picks, group)
            added = tables.shop.added(picks)[group]
            # An estimate may err by a share of the joints' price, and by what it misses in the present ones.
            doubt = _DOUBT * (now - tables.price[group, pick]) + _MISSED * max(now - price[group, pick], 0.0)
            close = (ratios[group] <= PASS_LIMIT) & (
                price[group] + added <= price[group, pick] + added[pick] + doubt
            )
            close[pick] = False
            for choice in _distinct(tables, group, np.where(close, price[group] + added, inf), picks):
                if left <= 0 or search.budget.over:
                    break
                rival, left = changed(picks, group, choice), left - len(joints.met_by(group))
                local = _local_price(search, best, rival, group)
                if (
                    local + added[choice] < (now + added[picks[group]]) * (1 - 1e-9)
                    and tables.analyse(rival, search.budget).passes
                ):
                    picks, now = rival, local
        search.attempt(picks)
        if search.best is best:
            return


def try_next_lighter(search: CheckedSearch) -> None:
    """Give joints of its own to each group's next lighter section, where that is strong enough."""
    space, before = search.space, None
    while (best := search.best) and best is not before:
        before, lighter = best, space.lighter_than(best.design)
        if len(lighter) * len(space.joints.count) > _LIGHTER_NODES:
            return
        choices = {group: space.choices[group][choice] for group, choice in lighter.items()}
        frozen = worst_checks(space.assessment(best).member_checks, choices)
        for group, choice in lighter.items():
            picks = changed(best.picks, group, choice)
            strong = group not in frozen or frozen[group].check.ratio <= PASS_LIMIT
            if strong and space.shop.holds(picks) and not search.budget.over:
                search.attempt(picks)


def _leave_room(search: CheckedSearch, tried: CheckedTrial) -> None:
    """Members with strength to spare give a sound design sooner than pricing their joints does."""
    first, grow = _fitting(tried), partial(resize, start=tried.picks)
    for share in _SHARES:
        if search.best or search.patient.over:
            return
        tables = _loaded(search, first, search.space.joints.drillable(first))
        if found := _members(search, replace(tables, set_capacity=share * tables.set_capacity), grow).best:
            failures = _fitting(search.attempt(found.picks)).failures
            # Where bolts do not fit, strength to spare is no help.
            if failures and failures.keys() == first.failures.keys():
                return


def _members(
    search: CheckedSearch, tables: Tables, stage: TableStage, start: Indices | None = None
) -> TableSearch:
    members: TableSearch = search.aside(tables)
    if tables.offered.any(axis=1).all():
        if start is not None and tables.offered[np.arange(len(start)), start].all():
            members.attempt(start)
        stage(members)
    return members


def _fitting(trial: CheckedTrial) -> Fitting:
    """Once one design has been given joints, every later one is."""
    assert trial.fitting
    return trial.fitting


def _loaded(search: CheckedSearch, fitting: Fitting, among: Mask | None = None) -> Tables:
    tables = search.space.tables
    price = tables.price if among is None else np.where(among, tables.price, inf)
    return replace(tables, joint_mass=fitting.weight, price=price)


def _bar(search: CheckedSearch, tried: CheckedTrial, barred: Mask) -> bool:
    """The estimates keep leading to a joint that fails, so its sections are taken off the list."""
    before = np.count_nonzero(barred)
    for groups in map(search.space.joints.groups_in, _fitting(tried).failures):
        barred[groups, tried.picks[groups]] = True
    return bool(np.count_nonzero(barred) > before)


def _surcharged(search: CheckedSearch, tables: Tables, tried: CheckedTrial) -> Array:
    """[group, choice]. The choices priced are the present one and the nearest that are strong enough."""
    joints, fitting, at = search.space.joints, _fitting(tried), (np.arange(len(tried.picks)), tried.picks)
    ratios = tables.at_frozen_forces(tables.analyse(tried.picks, search.budget))
    strong = (ratios <= 1.02) & joints.holdable(fitting.loads) & joints.drillable(fitting) & tables.offered
    distance = np.where(strong, np.abs(tables.price - tables.price[at][:, None]), inf)
    # A choice that needs other groups to change with it, to fit or to pass, is the less likely.
    distance *= np.where(tables.shop.open_to(tried.picks) & (ratios <= PASS_LIMIT), 1.0, _AT_ODDS)
    if charges := tables.shop.charges:  # a section that is in use may save a charge
        distance -= charges.each * charges.in_use(tried.picks)
    most = max(_PRICED_ENDS // max(joints.ends, 1), 6) * (1 if search.best else len(search.space.tried))
    wanted = (ranks(distance) < most) & np.isfinite(distance)
    wanted[at] = True
    return tables.price + joints.surcharges(fitting, wanted, search.patient.stop)


def _distinct(tables: Tables, group: int, price: Array, picks: Indices) -> list[int]:
    """The cheapest few that keep the shop rules, one for each section."""
    order = np.argsort(price, kind="stable")[: np.count_nonzero(np.isfinite(price))]
    sections: dict[int, int] = {}
    for choice in order[: 20 * _RIVALS].tolist():
        if len(sections) < _RIVALS and tables.shop.holds(changed(picks, group, choice)):
            sections.setdefault(id(tables.choices[group][choice].section), choice)
    return list(sections.values())


def _local_price(search: CheckedSearch, about: CheckedTrial, picks: Indices, group: int) -> float:
    """Of one group and the joints that it meets, under the forces of `about`."""
    joints = search.space.joints.refit(_fitting(about), picks, group, search.budget.stop)
    return float(search.space.price[group, picks[group]]) + joints
