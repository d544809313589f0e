"""Settle a small problem by trying every design that is cheaper than the best, the cheapest first."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.errors import MechanismError
from sizer.model import PASS_LIMIT
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.forecast import T
from sizer.optimise.core.search import F, Search
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import Rows, Tables, TableSearch, TableTrial

_MOST_DESIGNS = 300_000
_TABLE_EFFORT = 6e7  # designs times the entries of one stiffness matrix
_BATCH = 500_000  # entries
_FIRST_ROWS = 12
_CHECK_EFFORT = 8.0
_UNSHARED = 4  # times as many designs may be listed, before their charges rule most out
_FEW = 50_000  # and so many in any case
_MOST_WITH_JOINTS, _JOINTS_EFFORT = 300, 3.0
_JOINTS_SAVED = 0.5  # of the best design's joints: the most that a rival's are taken to cost less
_NEARLY = 1.01  # a ratio that the weight of other joints may mend
_TIE = 1e-12


def enumerate_on_tables(search: TableSearch, effort: float = 1.0) -> None:
    """Needs a `taut` truss. `effort` scales how many designs are few enough."""
    space = search.space
    entries = max(len(space.linear.truss.free), 4) ** 2
    most = int(effort * min(_MOST_DESIGNS, _TABLE_EFFORT / entries))
    if entries > _BATCH or (designs := cheaper_designs(search, search.price, most)) is None:
        return
    rows = search.centre.rows_above(0.0, _FIRST_ROWS)

    def sift(batch: Indices) -> None:
        """Dense solves rule most designs out. Each that fails all the same adds its rows to that test."""
        nonlocal rows
        ordinates = _ordinates(space, batch)
        search.budget.spend(analyses=len(batch))
        left = np.flatnonzero(_may_pass(space, batch, ordinates, rows))
        while len(left) and not (trial := search.attempt(batch[left[0]].astype(int))).passes:
            broken, left = trial.rows_above(PASS_LIMIT, 2), left[1:]
            left = left[_may_pass(space, batch[left], ordinates[left], broken)]
            rows = rows.joined(broken)

    unrefuted = designs[space.price_of(designs) >= search.bound * (1 - 1e-7)]
    _in_order(search, search.budget, unrefuted, search.price, _BATCH // entries, sift)


def enumerate_by_full_check(search: CheckedSearch, thorough: bool = False) -> None:
    """Holds whatever the analysis, but needs joints that are solved exactly. If `thorough`, goes as far as it can."""
    space, offered, ceiling = search.space, search.offered, search.price
    most = _MOST_DESIGNS if thorough else int(_CHECK_EFFORT / space.effort_of_one)
    least, dearest = space.least_price(offered), space.most_price(offered)
    while (designs := cheaper_designs(search, ceiling, most)) is None:
        ceiling = least + 0.7 * (min(ceiling, dearest) - least)
        if not thorough or ceiling <= max(least * (1 + 1e-6), 1e-9 * dearest):
            return

    def sift(batch: Indices) -> None:
        with suppress(MechanismError):  # `check` refuses that design too
            search.attempt(batch[0].astype(int))

    _in_order(search, search.budget.allow(inf if thorough else 2 * _CHECK_EFFORT), designs, ceiling, 1, sift)


def enumerate_with_joints(search: CheckedSearch) -> None:
    """No estimate has the charges for different plates. So where the rivals are few, each gets real joints.

    It proves nothing: a design might have better layouts than those that are found for it.
    """
    space, best = search.space, search.best
    if not (best and best.fitting):
        return
    saved = _JOINTS_SAVED * (best.price - float(space.price_of(best.picks)))
    few: CheckedSearch = search.aside(space)
    few.offered, tables = search.offered, None
    if space.facts.tables:
        tables = replace(space.tables, joint_mass=best.fitting.weight)
        if not space.facts.redundancy:
            few.offered = few.offered & (tables.at_frozen_forces(TableTrial(tables, best.picks)) <= _NEARLY)
    ceiling = float(space.price_of(best.picks)) + saved
    if (designs := cheaper_designs(few, ceiling, _MOST_WITH_JOINTS)) is None:
        return
    designs, budget = designs[space.shop.holds(designs)].astype(int), search.budget.allow(_JOINTS_EFFORT)
    for picks in designs[np.argsort(space.price_of(designs), kind="stable")]:
        if budget.over:
            return
        with suppress(MechanismError):  # `check` refuses that design too
            if not tables or tables.analyse(picks, budget).worst <= _NEARLY:
                search.attempt(picks)


def _in_order(
    search: Search[F, T],
    budget: Budget,
    designs: Indices,
    ceiling: float,
    step: int,
    sift: Callable[[Indices], object],
) -> None:
    """`designs` are all below the `ceiling`. Of a batch, `sift` must attempt any that could be the best."""
    designs = designs[search.space.shop.holds(designs)]
    prices = search.space.price_of(designs)
    order = np.argsort(prices, kind="stable")
    for start in range(0, len(designs), step):
        if (price := float(prices[order[start]])) >= search.price * (1 - _TIE):
            break
        search.prove(price)
        if budget.over:
            return
        sift(designs[order[start : start + step]])
        if not search.patient.seconds_left:
            return  # the last design's joints may have been cut short
    search.prove(ceiling)


def cheaper_designs(
    search: Search[F, T], ceiling: float, most: int, rows: Sequence[Array] = ()
) -> Indices | None:
    """[design, group], by the members' price and their sections' charges. None where there are more than `most`.

    A design's entries in each of `rows` [group, choice] must sum to at most 1.
    """
    price, charges = np.where(search.offered, search.space.price, inf), search.space.shop.charges
    owed: Array = np.zeros(1)
    shares = None
    if charges and np.isfinite(price).any(axis=1).all():
        shares = charges.shares(price)
        price = price + np.take_along_axis(shares.of_group, charges.section, axis=1)
    designs = np.zeros((1, 0), dtype=np.int32)
    spare = np.array([ceiling * (1 - _TIE) - price.min(axis=1).sum()])
    for own in price:
        choices = np.argsort(own, kind="stable")[: np.count_nonzero(own < inf)]
        extra = own[choices] - own.min()
        counts = np.searchsorted(extra, spare - owed)
        if counts.sum() > (max(_UNSHARED * most, _FEW) if shares else most):
            return None
        parent = np.repeat(np.arange(len(spare)), counts)
        rank = np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]
        designs = np.column_stack([designs[parent], choices[rank].astype(np.int32)])
        spare, done = spare[parent] - extra[rank], designs.shape[1]
        for row in rows:
            rest = row[done:].min(axis=1, where=search.offered[done:], initial=inf).sum()
            keeps = row[np.arange(done), designs].sum(axis=1) + rest <= 1 + 1e-9
            designs, spare = designs[keeps], spare[keeps]
        owed = np.zeros(len(designs))
        if charges and shares:
            owed = charges.owed(shares, designs)
            designs, spare, owed = (each[owed < spare] for each in (designs, spare, owed))
            if len(designs) > (most if done == len(price) else max(most, _FEW)):
                return None
    return designs


def _ordinates(space: Tables, designs: Indices) -> Array:
    """[design, line, basis column], by dense solves."""
    linear, at = space.linear, (np.arange(space.members), designs[:, space.group_of])
    observer, stiffness = space.observer.toarray(), space.stiffness[at]
    compatibility = observer[: space.members]
    matrices = (compatibility.T * stiffness[:, None, :]) @ compatibility + np.diag(linear.truss.springs)
    loads = space.fixed_loads + (space.weight @ space.carried[at].T).T[:, :, None] * linear.weight_factor
    ordinates = observer @ np.linalg.solve(matrices, loads)
    ordinates[:, : space.members] *= stiffness[:, :, None]
    return ordinates


def _may_pass(space: Tables, designs: Indices, ordinates: Array, rows: Rows) -> Mask:
    """Whether each design keeps these rows, with room for round-off: its own analysis then decides."""
    keeps = np.ones(len(designs), dtype=bool)
    for line, demand, weights in zip(*rows, strict=True):
        left = np.flatnonzero(keeps)
        if line < space.members:
            limit = space.capacity[line, designs[left, space.group_of[line]], space.slot[line, demand]]
        else:
            limit = space.allowed[line - space.members, demand]
        keeps[left] = ordinates[left, line] @ weights <= limit * (1 + 1e-6)
    return keeps
