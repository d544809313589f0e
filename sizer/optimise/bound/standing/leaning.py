"""Enumerate the designs of a determinate truss that sways. Most are ruled out many at a time, by P-Δ."""

from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import NIL
from sizer.model import PASS_LIMIT
from sizer.optimise.bound.enumeration import cheaper_designs
from sizer.optimise.bound.standing.known import KnownModes, breaks
from sizer.optimise.core.search import OPTIMAL_GAP
from sizer.optimise.forecast.modes import DenseTruss

_MOST_DESIGNS = 1_000_000
_PARTIAL_EFFORT = 3.0  # where they are too many to reach the best
_BATCH = 500_000  # entries
_STEPS = 50  # more than the judge takes before it calls a design unstable
_BUCKLED = 1e30  # N
_SETTLED = 1e-4  # change in the forces, by the largest
# The judge's forces settle no closer than that, so a design must fail by more.
_OF_THE_LARGEST, _OF_THE_ADDED = 3 * _SETTLED, 0.01


def enumerate_leaning(known: KnownModes, least: float, extra: Array, thorough: bool) -> None:
    """Cheapest first. A passing design costs no less than `least` plus its entries in `extra` [group, choice]."""
    search, space, budget = known.search, known.search.space, known.budget
    ceiling = whole = min(search.price, space.most_price(search.offered) * (1 + 1e-9))
    while True:
        if budget.over or ceiling <= search.bound * (1 + OPTIMAL_GAP / 2):
            return
        rows = [(extra + least / len(extra)) / (ceiling * (1 + 1e-7)), *known.rows]
        if (designs := cheaper_designs(search, ceiling, _MOST_DESIGNS, rows)) is not None:
            break
        budget.spend(0.03 * len(extra))
        ceiling = search.bound + 0.6 * (ceiling - search.bound)
    if ceiling < whole and not thorough:
        budget = budget.allow(_PARTIAL_EFFORT)
    prices, leaning = space.price_of(designs), _Leaning(known)
    order = np.argsort(prices, kind="stable")
    designs = designs[order[prices[order] >= search.bound * (1 - 1e-7)]].astype(int)
    step = max(_BATCH // len(space.tables.linear.truss.free) ** 2, 1)

    def reached(picks: Indices) -> bool:
        """All before this design have failed. Returns whether to go on."""
        search.prove(float(space.price_of(picks)))
        return search.bound < search.price and not budget.over

    for batch in (designs[start : start + step] for start in range(0, len(designs), step)):
        if not reached(batch[0]):
            return
        for picks in leaning.sifted(batch):
            if not reached(picks):
                return
            if not breaks(known.rows, picks[None])[0]:
                known.attempt(picks)
    if search.budget.seconds_left:  # else the last check may have been cut short
        search.prove(inf if ceiling == whole else ceiling)


class _Leaning:
    """A part of what direct analysis asks: P-Δ under each static combination, with its notional loads of gravity.

    The imperfections in the modes of sway are left to the judge.
    """

    def __init__(self, known: KnownModes) -> None:
        self._known, self._ranges, self._space, self._budget = (
            known,
            known.ranges,
            known.ranges.space,
            known.budget,
        )
        self._structure, self._truss = self._space.structure, DenseTruss(self._space.linear.truss)
        self._refusals = dict.fromkeys(known.static, 0)

    def sifted(self, designs: Indices) -> Indices:
        """Those that may pass. Any that is not known to sway is held only to its first-order forces."""
        designs = designs[self._space.shop.holds(designs) & ~breaks(self._known.rows, designs)]
        keeps = np.ones(len(designs), dtype=bool)
        sways = breaks(self._known.swaying, designs) & (not self._known.search.space.facts.slack_bars)
        for leans in (False, True):
            for column in sorted(self._refusals, key=lambda column: -self._refusals[column]):
                left = np.flatnonzero(keeps & (sways | (not leans)))
                keeps[left] = self._bears(designs[left], column, leans)
                self._refusals[column] += int(np.count_nonzero(~keeps[left])) * leans
        return designs[keeps]

    def _bears(self, designs: Indices, column: int, leans: bool) -> Mask:
        space, trial, members = self._space, self._ranges.trial, np.arange(self._space.members)
        picks, count = designs[:, space.group_of], len(self._structure.combinations)
        high = low = first = np.tile(trial.envelope.low[members, column], (len(picks), 1))
        if space.has_weight:
            heavier = (space.carried[members, picks] - trial.carried) * self._structure.weight_factor[column]
            high = low = first = first + heavier @ self._ranges.influence.T
        if leans and len(designs):
            high, low = self._second_order(picks, column, first)
        room = NIL + (_OF_THE_LARGEST if leans else 1e-8) * np.abs(first).max(axis=1, keepdims=True)
        keeps = np.ones(len(designs), dtype=bool)
        for sign, force, demand in ((1, high, column), (-1, low, column + count)):
            capacity = space.set_capacity[space.sets.of, picks, space.slot[:, demand]]
            keeps &= (
                sign * force - _OF_THE_ADDED * np.abs(force - first) <= capacity * PASS_LIMIT + room
            ).all(axis=1)
        return keeps

    def _second_order(self, picks: Indices, column: int, first: Array) -> tuple[Array, Array]:
        """[design, member]: the highest and the lowest forces. They are endless where they do not settle."""
        space, structure, truss = self._space, self._structure, self._truss
        members, level = np.arange(space.members), structure.levels[column]
        reduced = structure.stability.stiffness_factor
        stiffness, loads = space.stiffness[members, picks], self._loads(space.carried[members, picks], column)
        elastic, size = reduced * truss.elastic(stiffness), loads.shape[1]
        (high, low), axial = np.multiply.outer([1, -1], np.full(first.shape, _BUCKLED)), first
        left = np.arange(len(picks))
        for _ in range(_STEPS):
            self._budget.spend(len(left) * (1e-5 + 3e-10 * size**2 * (space.members + size)), len(left))
            try:
                moved = np.linalg.solve(elastic[left] + truss.geometric(level * axial), loads[left])
            except np.linalg.LinAlgError:
                return first, first
            forces = reduced * stiffness[left, :, None] * (truss.along @ moved)
            used, axial, either_way = axial, forces[:, :, 0], np.abs(forces[:, :, 1:]).max(axis=2)
            settled = np.abs(axial - used).max(axis=1) <= _SETTLED * np.abs(axial).max(axis=1)
            high[left[settled]], low[left[settled]] = (
                (axial + either_way)[settled],
                (axial - either_way)[settled],
            )
            # Loads that do negative work show a stiffness that is not positive definite.
            buckled = ((loads[left] * moved).sum(axis=1) < 0).any(axis=1)
            left, axial = left[~(settled | buckled)], axial[~(settled | buckled)]
            if not len(left):
                break
        return high, low

    def _loads(self, carried: Array, column: int) -> Array:
        """[design, free direction, load]: the combination, then its notional loads along each horizontal axis."""
        structure, linear = self._structure, self._space.linear
        fixed = linear.basis[:, : linear.factors.shape[1]] @ linear.factors[column]
        applied = fixed + structure.weight_factor[column] * (linear.member_weight @ carried.T).T
        axes = structure.dimension
        lean = structure.stability.out_of_plumb(float(np.ptp(structure.coordinates[:, axes - 1])))
        loads = np.zeros((*applied.shape, axes))
        loads[:, :, 0] = applied
        for axis in range(axes - 1):
            loads[:, axis::axes, axis + 1] = lean * applied[:, axes - 1 :: axes]
        return loads[:, linear.truss.free]
