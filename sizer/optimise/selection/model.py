"""The selection model: one binary for each group and choice, and whatever rows a search adds."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask, Numbers
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import Candidates, affordable
from sizer.optimise.core.charges import SectionCharges
from sizer.optimise.core.shop import ShopRules, Tie
from sizer.optimise.selection.program import Answer, Program

_SHARED_UP_TO = 5000  # binaries of a model that has the charges for sections
_TIED_AT_ONCE, _TIED_FIRST = 600, 150  # binaries


class Selection:
    """Each group takes one choice, at least cost. `costs` is [group, choice], infinite where not on offer."""

    def __init__(
        self,
        costs: Array,
        shop: ShopRules | None = None,
        labels: Sequence[Sequence[str]] | None = None,
        charged: bool = True,
    ) -> None:
        """Unless `charged`, the shop's rules hold and its charges do not: the costs are then no prices."""
        self.offered = np.isfinite(costs) if shop is None else shop.narrowed(np.isfinite(costs))
        self.program = Program()
        self.group, self.choice = np.nonzero(self.offered)  # of each binary
        names = [labels[group][choice] for group, choice in np.argwhere(self.offered)] if labels else None
        binaries = self.program.add_columns("take", costs[self.offered], integer=True, labels=names)
        self.column = np.full(costs.shape, -1)
        self.column[self.offered] = binaries
        self.program.add_rows("one_choice", len(costs), [(self.group, binaries, 1.0)], 1.0, 1.0)
        self._stretch: list[Indices] = []
        self._ladders, self._sizes = False, dict[tuple[int, bytes], Indices]()
        if shop is not None:
            for tie in shop.ties:
                self._add_tie(tie)
            for pool in shop.pools:
                used = self._in_use(pool.groups, shop.section, 0.0)
                self.program.add_rows("variety", 1, [(0, used, 1.0)], upper=float(pool.most))
            self.add_charges(shop.charges if charged else None)

    def add_charges(self, charges: SectionCharges | None) -> None:
        if charges:
            self._in_use(np.arange(len(self.offered)), charges.section, charges.each)

    def add_rows(self, name: str, coefficients: Any, upper: Numbers, stretch: float | None = None) -> Indices:
        """sum(coefficients × binaries) <= upper. Write rows in ratios, so that they are of the order of 1.

        `coefficients` is an array [row, group, choice], or [row, binary] (dense or sparse) in the order of
        `offered`'s true elements. With `stretch` a row may be exceeded, at that cost for each unit.
        """
        matrix = sparse.coo_array(coefficients[:, self.offered] if coefficients.ndim == 3 else coefficients)
        size = matrix.shape[0]
        terms: list[tuple[Any, Any, Any]] = [(matrix.row, matrix.col, matrix.data)]
        if stretch is not None:
            excess = self.program.add_columns(f"{name}_excess", np.full(size, stretch), upper=inf)
            self._stretch.append(excess)
            terms.append((np.arange(size), excess, -1.0))
        return self.program.add_rows(name, size, terms, upper=upper)

    def exclude(self, picks: Indices) -> None:
        """Forbid this design."""
        columns = self.column[np.arange(len(picks)), picks]
        if (columns >= 0).all():
            self.program.add_rows("not_again", 1, [(0, columns, 1.0)], upper=len(columns) - 1.0)

    def cap(self, most: float) -> None:
        """Demand that all that was added so far, but for stretch, costs at most this."""
        cost, scale = self.program.cost, abs(most) or 1.0
        for columns in self._stretch:
            cost[columns] = 0.0
        self.program.add_rows("lighter", 1, [(0, np.arange(len(cost)), cost / scale)], upper=most / scale)

    def add_ladders(self) -> None:
        """A binary for each choice says "this or a dearer one", so that a branch parts a group's choices evenly."""
        count, self._ladders = len(self.group), True
        order, rung = np.lexsort([self.program.cost[:count], self.group]), np.arange(count)
        above = self.program.add_columns("at_least", np.zeros(count), integer=True)
        inner = np.flatnonzero(np.diff(self.group) == 0)
        terms = [(rung, above, 1.0), (rung, order, -1.0), (inner, above[inner + 1], -1.0)]
        self.program.add_rows("ladder", count, terms, 0.0, 0.0)

    def add_joint(self, node: str, ends: Sequence[tuple[int, Array]]) -> None:
        """The node takes one of the sizes that its ends share, such as a plate's thickness.

        Each end is its group and a cost [choice, thickness], infinite where nothing fits.
        """
        plate = self.program.add_columns(f"plate_{node}", np.zeros(ends[0][1].shape[1]), integer=True)
        self.program.add_rows("one_plate", 1, [(0, plate, 1.0)], 1.0, 1.0)
        for group in dict.fromkeys(group for group, _ in ends):
            choices = np.flatnonzero(self.offered[group])
            cost = np.sum([table[choices] for own, table in ends if own == group], axis=0)
            # Choices with one row of costs share their columns, which carry them to the thicknesses.
            kinds, kind = np.unique(cost, axis=0, return_inverse=True)
            fitting, thickness = np.nonzero(np.isfinite(kinds))
            pair = self.program.add_columns(f"end_{node}", kinds[fitting, thickness])
            to_choices = [(fitting, pair, 1.0), (kind.ravel(), self.column[group, choices], -1.0)]
            self.program.add_rows("end_choice", len(kinds), to_choices, 0.0, 0.0)
            to_plates = [(thickness, pair, 1.0), (np.arange(len(plate)), plate, -1.0)]
            self.program.add_rows("end_plate", len(plate), to_plates, 0.0, 0.0)

    def solve(
        self,
        budget: Budget,
        *,
        gap: float = 1e-6,
        nodes: int | None = None,
        relax: bool = False,
        start: Indices | None = None,
        options: dict[str, Any] | None = None,
    ) -> Answer:
        """See `Program.solve`. `start` is a design to begin from. One may add rows and solve again."""
        if not self.offered.any(axis=1).all():
            return Answer(None, inf, inf)
        begin = None if start is None else (start[self.group] == self.choice) * 1.0
        if self._ladders:
            options = {**(options or {}), "presolve": "off"}  # which would take them out again
        solve = partial(self.program.solve, budget, gap=gap, nodes=nodes, start=begin)
        if self._sizes and len(self.group) > _TIED_AT_ONCE and not budget.solver:
            answer = self._solve_tied(solve, relax, gap, begin, {**(options or {}), "presolve": "off"})
        else:
            answer = solve(relax=relax, options=options)
        if answer.values is None:
            return answer
        shares = np.zeros(self.offered.shape)
        shares[self.offered] = answer.values[: len(self.group)]
        return replace(answer, picks=shares.argmax(axis=1))

    def _solve_tied(
        self,
        solve: Callable[..., Answer],
        relax: bool,
        gap: float,
        begin: Array | None,
        options: dict[str, Any],
    ) -> Answer:
        """Presolve takes minutes over thousands of tied binaries, while their relaxation is nearly whole.

        So the binaries of least reduced cost are solved first, and then all those that could still be better.
        """
        relaxed = solve(relax=True, options=options)
        if relax or relaxed.reduced is None:
            return relaxed
        reduced = relaxed.reduced[: len(self.group)]
        reduced = reduced if begin is None else np.where(begin > 0, 0.0, reduced)
        margin = max(float(np.sort(reduced)[_TIED_FIRST]), 0.0)
        first = solve(options=options, without=np.flatnonzero(reduced > margin))
        if (needed := first.cost * (1 - gap) - relaxed.bound) <= margin:
            return replace(first, bound=min(first.bound, relaxed.bound + margin))
        rest = solve(options=options, without=np.flatnonzero(reduced > needed), start=first.values)
        bound = max(relaxed.bound, min(rest.bound, relaxed.bound + needed))
        return replace(rest if rest.cost <= first.cost else first, bound=bound)

    def _add_tie(self, tie: Tie) -> None:
        """For each size: if the small group takes at least that, so does the large one."""
        small, large = np.flatnonzero(self.offered[tie.small]), np.flatnonzero(self.offered[tie.large])
        if not len(small) or not len(large):
            return
        sizes, needs = np.unique(tie.above[large]), np.unique(tie.below[small])
        steps, first = np.unique(np.searchsorted(sizes, needs), return_index=True)
        steps, first = steps[steps > 0], first[steps > 0]
        if not len(steps):
            return
        rows, met = np.arange(len(steps)), steps < len(sizes)
        terms = [(rows, self._at_least(tie.small, tie.below)[first], 1.0)]
        terms.append((rows[met], self._at_least(tie.large, tie.above)[steps[met]], -1.0))
        self.program.add_rows("fit", len(steps), terms, upper=0.0)

    def _at_least(self, group: int, size: Array) -> Indices:
        """A column for each size on offer, rising: the group takes that or more. All ties on one size share them."""
        choices = np.flatnonzero(self.offered[group])
        sizes, rank = np.unique(size[choices], return_inverse=True)
        if (key := (group, rank.tobytes())) not in self._sizes:
            rows = np.arange(len(sizes))
            above = self._sizes[key] = self.program.add_columns("size_at_least", np.zeros(len(sizes)))
            terms = [
                (rows, above, 1.0),
                (rows[:-1], above[1:], -1.0),
                (rank, self.column[group, choices], -1.0),
            ]
            self.program.add_rows("size", len(sizes), terms, 0.0, 0.0)
        return self._sizes[key]

    def _in_use(self, groups: Indices, section: Indices, charge: float) -> Indices:
        """A binary for each section says that one of these groups takes it."""
        binaries = np.flatnonzero(np.isin(self.group, groups))
        sections, which = np.unique(section[self.group[binaries], self.choice[binaries]], return_inverse=True)
        used = self.program.add_columns("in_use", np.full(len(sections), charge), integer=True)
        pairs, row = np.unique(self.group[binaries] * len(sections) + which, return_inverse=True)
        terms = [(row, binaries, 1.0), (np.arange(len(pairs)), used[pairs % max(len(sections), 1)], -1.0)]
        self.program.add_rows("uses", len(pairs), terms, upper=0.0)
        return used


def cheapest(candidates: Candidates, offered: Mask, budget: Budget) -> tuple[Indices | None, float]:
    """The cheapest design of these choices that keeps the shop rules, and a bound on its price."""
    shop, price = candidates.shop, np.where(offered, candidates.price, inf)
    if (bound := candidates.least_price(offered)) == inf:
        return None, inf
    if shop.holds(picks := shop.cheap(price)):
        if (ceiling := float(candidates.price_of(picks))) <= bound * (1 + 1e-9):
            return picks, bound
        price = np.where(affordable(price, offered, ceiling, shop.charges), price, inf)
    charged = int(np.count_nonzero(price < inf)) <= _SHARED_UP_TO
    if not charged and shop.holds(picks):
        return picks, bound
    solution = Selection(price, shop, charged=charged).solve(budget, nodes=5000)
    if solution.picks is None and solution.bound < inf:
        return picks, bound
    return solution.picks, max(bound, solution.bound)
