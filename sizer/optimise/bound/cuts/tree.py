"""Branch and cut over ranges of each group's choices, the lowest bound first."""

import heapq
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.errors import MechanismError
from sizer.model import PASS_LIMIT
from sizer.optimise.bound.cuts.branching import parting
from sizer.optimise.bound.cuts.cutters import ByEnergy, ByMechanisms, Cutter
from sizer.optimise.bound.cuts.mechanisms import Mechanisms
from sizer.optimise.bound.cuts.model import Box, Model
from sizer.optimise.bound.cuts.relaxation import Point, Relaxation, Start
from sizer.optimise.forecast.tables import TableSearch

_MECHANISMS_UP_TO = 500  # bars
_MECHANISMS_WORTH = 0.8  # of the root's bound with energy cuts
_FEWEST = 2  # rounds of cuts, before a node waits
_AHEAD = 0.1  # of its gap: a node that has gained this much waits until it is the lowest again
_MEMORY = 300e6  # bytes in open nodes, beyond which the search goes depth first
_TIE = 1e-9  # prices this close are equal
_MOST_COLUMNS = 40_000  # choices over all groups, as each cut has a coefficient for each
_MOST_PAIRS = 500_000  # of a member and a choice
_MOST_WEIGHED = 2500  # members, as the influence of each one's weight on each force is a dense matrix


class Branch(NamedTuple):
    bound: float
    number: int
    columns: Indices
    start: Start
    centre: Array  # [column]: shares near the relaxation's optimum, where its cuts are made

    def within(self, kept: Mask) -> "Branch":
        return self._replace(columns=self.columns[kept], centre=self.centre[kept])

    @property
    def bytes(self) -> int:
        """Roughly. Each child counts its parent's rows in full, which allows for those of earlier nodes."""
        return 1000 + 12 * len(self.columns) + 20 * len(self.start.rows) + self.start.bytes


class Tree:
    """Every passing design that is cheaper than the search's best is in one of the open nodes."""

    def __init__(self, search: TableSearch, model: Model) -> None:
        self.search, self.model = search, model
        self._dearest = search.space.most_price(search.offered)
        self._numbers = count()
        self._mechanisms = Mechanisms(model, search.budget) if model.bars <= _MECHANISMS_UP_TO else None
        self._relaxation = Relaxation(model, search.budget, self.cutoff or 1.0)

    @property
    def cutoff(self) -> float:
        """Only designs below this price are still wanted."""
        return min(self.search.price * (1 - _TIE), self._dearest * (1 + 1e-6))

    def grow(self) -> None:
        search, heap = self.search, self._plant()
        stack: list[Branch] = []
        held = sum(node.bytes for node in heap)
        while heap or stack:
            search.prove(min(node.bound for node in heap[:1] + stack))
            if search.done:
                return
            node = stack.pop() if stack else heapq.heappop(heap)
            children = self._visit(node, patient=bool(stack)) if node.bound < self.cutoff else []
            held += sum(child.bytes for child in children) - node.bytes
            if stack or held > _MEMORY:
                stack += children
            else:
                for child in children:
                    heapq.heappush(heap, child)
        search.prove(inf)

    def _plant(self) -> list[Branch]:
        """Cut the root by mechanisms, and then by energy. The mechanisms are dropped if energy does far better."""
        model, mechanisms = self.model, self._mechanisms
        centre = np.asarray(self.search.centre.picks[model.group] == model.choice, dtype=float)
        root = Branch(0.0, next(self._numbers), np.arange(len(model.cost), dtype=np.int32), Start(), centre)
        bounds = []
        for cutter in ([ByMechanisms(mechanisms)] if mechanisms else []) + [
            ByEnergy(model.groups, mechanisms)
        ]:
            cut, _ = self._tighten(root, cutter)
            if cut is None:
                return []
            root = cut
            bounds.append(root.bound)
            self.search.prove(root.bound)
            if self.search.done:
                break
        if mechanisms:
            mechanisms.drop_unused()
        if bounds[0] < _MECHANISMS_WORTH * root.bound:
            self._mechanisms = None
        return [root]

    def _visit(self, node: Branch, patient: bool) -> list[Branch]:
        enough = inf if patient else node.bound + _AHEAD * (self.cutoff - node.bound)
        cut, point = self._tighten(node, ByEnergy(self.model.groups, self._mechanisms), enough)
        if cut is None:
            return []
        columns = cut.columns
        if len(columns) == self.model.groups:
            self._try(columns)
            return []
        if cut.bound > enough:
            return [cut]
        return self._split(cut, point or Point(cut.bound, np.zeros(len(columns)), np.zeros(len(columns))))

    def _tighten(
        self, node: Branch, cutter: Cutter, enough: float = inf
    ) -> tuple[Branch | None, Point | None]:
        """The node with more cuts, a higher bound and fewer columns; None where nothing in it is wanted."""
        model, relaxation = self.model, self._relaxation
        allowed = self._fabricable(node.columns)
        if allowed is None:
            return None, None
        node = node.within(allowed)
        if len(node.columns) == model.groups:
            return node, None
        box, bound, bounds = Box(model, node.columns, self.cutoff), node.bound, list[float]()
        floor = np.full(len(box.columns), bound)  # by column, of the designs that take it
        relaxation.load(box, node.start)
        cutter.centre = node.centre
        while point := relaxation.solve():
            floor = np.maximum(floor, point.bound + point.extra)
            bound = max(bound, float(box.least(floor).max()))
            if bound >= self.cutoff:
                return None, None
            bounds.append(point.bound)
            ahead = bound > enough and len(bounds) > _FEWEST
            if ahead or cutter.stalled(bounds, self.cutoff) or self.search.budget.over:
                break
            if not (rows := cutter.rows(box, point.shares)):
                break
            relaxation.add(rows)
        kept, start = floor < self.cutoff, relaxation.start() if point else Start()
        node = node._replace(bound=bound, start=start, centre=cutter.centre).within(kept)
        return node, point and point._replace(extra=floor[kept] - bound, shares=point.shares[kept])

    def _fabricable(self, columns: Indices) -> Mask | None:
        """Which of these columns the shop rules allow, given the others."""
        model, shop = self.model, self.model.space.shop
        if not shop.couples:
            return np.ones(len(columns), dtype=bool)
        offered, at = np.zeros_like(shop.allowed), (model.group[columns], model.choice[columns])
        offered[at] = True
        offered = shop.narrowed(offered)
        for pool in shop.pools:
            section, own = shop.section[pool.groups], offered[pool.groups]
            taken = np.unique(section[own & (own.sum(axis=1) == 1)[:, None]])
            if len(taken) >= pool.most:
                offered[pool.groups] &= np.isin(section, taken[: pool.most])
        return offered[at] if offered.any(axis=1).all() else None

    def _try(self, columns: Indices) -> None:
        """Analyse this design, and learn from it the loads that it fails under."""
        picks, space = self.model.choice[columns], self.model.space
        if space.price_of(picks) < self.search.price and space.shop.holds(picks):
            try:
                trial = self.search.attempt(picks)
            except MechanismError:
                return  # `check` refuses it too
            if not trial.passes:
                self.model.meet(trial.rows_above(PASS_LIMIT, 2))

    def _split(self, node: Branch, point: Point) -> list[Branch]:
        columns, taken = node.columns, np.flatnonzero(point.shares)
        box = Box(self.model, columns)
        if np.array_equal(box.group[taken], np.arange(self.model.groups)):
            self._try(columns[taken])
            if node.bound >= self.cutoff:
                return []
        place = parting(box, node.centre, point)
        own, below = box.group == box.group[place], np.arange(len(columns)) < place
        return [
            node.within(side | ~own)._replace(
                bound=node.bound + point.extra[own & side].min(), number=next(self._numbers)
            )
            for side in (below, ~below)
        ]


def prove_by_cuts(search: TableSearch) -> None:
    """Needs a `taut` truss. Raises the bound until the search is done."""
    space, offered = search.space, search.offered
    columns, pairs = np.count_nonzero(offered), np.count_nonzero(offered[space.group_of])
    weighed = space.members if space.has_weight else 0
    if columns <= _MOST_COLUMNS and pairs <= _MOST_PAIRS and weighed <= _MOST_WEIGHED:
        Tree(search, Model(search.centre, offered)).grow()
