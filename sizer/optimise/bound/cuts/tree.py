"""Branch and cut over ranges of each group's choices, the lowest bound first."""

import heapq
from contextlib import suppress
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Indices
from sizer.errors import MechanismError
from sizer.model import PASS_LIMIT
from sizer.optimise.bound.cuts.branching import parting
from sizer.optimise.bound.cuts.energy import Separator
from sizer.optimise.bound.cuts.model import Box, Cut, Model
from sizer.optimise.bound.cuts.relaxation import Point, Relaxation, Start
from sizer.optimise.bound.cuts.statics import Statics
from sizer.optimise.forecast.tables import TableSearch

_STATICS_UP_TO = 500  # bars
_STATICS_WORTH = 0.7  # of the bound with energy cuts
_ROOT_STALL = 0.02  # of the gap, which so many rounds must gain
_ROUNDS = 10  # of cuts at a node; the root takes so many again and again
_STALL = 0.02  # of the node's gap: a round of cuts that gains less is the last
_TOLERANCE = 1e-4  # the ratio by which a row must be broken to be added
_CUTS = 3  # energy cuts in a round
_MEMORY = 300e6  # bytes in open nodes, beyond which the search goes depth first
_INWARD = 9.0  # parts of the best design to one of the point
_TIE = 1e-9  # prices this close are equal
_MOST_COLUMNS = 40_000  # choices over all groups, as each cut has a coefficient for each
_MOST_PAIRS = 500_000  # of a member and a choice
_MOST_WEIGHED = 2500  # members, as the influence of each one's weight on each force is a dense matrix


class Branch(NamedTuple):
    bound: float
    number: int
    columns: Indices
    start: Start

    @property
    def bytes(self) -> int:
        """Roughly. Each child counts its parent's rows in full, which allows for those of earlier nodes."""
        return 1000 + 4 * len(self.columns) + 20 * len(self.start.rows) + self.start.bytes


class Tree:
    """Every passing design that is cheaper than the search's best is in one of the open nodes."""

    def __init__(self, search: TableSearch, model: Model) -> None:
        self.search, self.model = search, model
        self._heaviest = float(search.space.price_of(search.space.dearest(search.offered)))
        self._numbers = count()
        self._statics = Statics(model) if model.bars <= _STATICS_UP_TO else None
        self._relaxation = self._new_relaxation()
        self._planted = False

    @property
    def cutoff(self) -> float:
        """Only designs below this price are still wanted."""
        return min(self.search.price * (1 - _TIE), self._heaviest * (1 + 1e-6))

    def grow(self) -> None:
        search, heap = self.search, self._plant()
        stack: list[Branch] = []
        held = sum(node.bytes for node in heap)
        while heap or stack:
            search.prove(min(node.bound for node in heap[:1] + stack))
            if search.done:
                return
            node = stack.pop() if stack else heapq.heappop(heap)
            children = self._visit(node) if node.bound < self.cutoff else []
            held += sum(child.bytes for child in children) - node.bytes
            if stack or held > _MEMORY:
                stack += children
            else:
                for child in children:
                    heapq.heappush(heap, child)
        search.prove(inf)

    def _new_relaxation(self) -> Relaxation:
        free = (self._statics.width, self._statics.largest) if self._statics else (0, 0.0)
        return Relaxation(self.model, self.search.budget, self.cutoff or 1.0, *free)

    def _plant(self) -> list[Branch]:
        """Cut the root until that stalls: by equilibrium first, which is dropped if energy does far better."""
        root = Branch(0.0, next(self._numbers), np.arange(len(self.model.cost), dtype=np.int32), Start())
        by_statics = 0.0
        for energy in (False, True) if self._statics else (True,):
            while not self.search.done:
                before, (cut, point) = root.bound, self._tighten(root, -1.0, energy)
                if cut is None:
                    return []
                root = cut
                self.search.prove(root.bound)
                if point is None or root.bound - before <= _ROOT_STALL * (self.cutoff - root.bound):
                    break
            by_statics = by_statics or root.bound
        if self._statics and by_statics < _STATICS_WORTH * root.bound:
            self._statics = None
            self._relaxation = self._new_relaxation()
            rows = [row for row in root.start.rows if row.columns.max() < len(self.model.cost)]
            root = root._replace(start=Start(rows, np.zeros(len(rows), dtype=int)))
        self._planted = True
        return [root]

    def _visit(self, node: Branch) -> list[Branch]:
        cut, point = self._tighten(node, _STALL)
        if cut is None:
            return []
        columns = cut.columns
        if len(columns) == self.model.groups:
            self._try(columns)
            return []
        if point is None:
            group = self.model.group[columns]
            point = Point(cut.bound, np.zeros(len(columns)), 1 / np.bincount(group)[group], np.zeros(0))
        return self._split(cut, point)

    def _tighten(self, node: Branch, stall: float, energy: bool = True) -> tuple[Branch | None, Point | None]:
        """The node with more cuts, a higher bound and fewer columns; None where nothing in it is wanted."""
        model, relaxation = self.model, self._relaxation
        columns = self._fabricable(node.columns)
        if columns is None:
            return None, None
        if len(columns) == model.groups:
            return node._replace(columns=columns), None
        box, bound, before = Box(model, columns, self.cutoff), node.bound, -inf
        floor = np.full(len(columns), bound)  # by column, of the designs that take it
        relaxation.load(box, node.start)
        if self._statics and not node.start.rows and (definitions := self._statics.definitions()):
            relaxation.add(definitions, lasting=True)
        for turn in range(_ROUNDS + 1):
            point = relaxation.solve()
            if point is None:
                break
            floor = np.maximum(floor, point.bound + point.extra)
            bound = max(bound, float(box.least(floor).max()))
            if bound >= self.cutoff:
                return None, None
            stalled = point.bound - before < stall * (self.cutoff - bound)
            if turn == _ROUNDS or stalled or self.search.budget.over:
                break
            before, rows = point.bound, self._separate(box, point, energy)
            if not rows:
                break
            relaxation.add(rows)
        kept = floor < self.cutoff
        if point is None:
            return node._replace(bound=bound, columns=columns[kept], start=Start()), None
        point = point._replace(extra=floor[kept] - bound, shares=point.shares[kept])
        return node._replace(bound=bound, columns=columns[kept], start=relaxation.start()), point

    def _separate(self, box: Box, point: Point, energy: bool) -> list[tuple[Cut, float]]:
        mixtures = [box.mixture(point.shares)]
        rows = self._statics.rows(box, mixtures[0], point.free, _TOLERANCE) if self._statics else []
        if not energy:
            return rows
        if not self._planted and (best := self.search.best):
            # The root's first points are far from any good design, so cut near the best one too.
            shares = point.shares + _INWARD * (best.picks[box.group] == self.model.choice[box.columns])
            mixtures.append(box.mixture(shares / np.bincount(box.group, shares)[box.group]))
        for mixture in mixtures:
            with suppress(MechanismError):  # a mixture may be too uneven to factorise
                rows += Separator(box, mixture).cuts(_CUTS, _TOLERANCE)
        return rows

    def _fabricable(self, columns: Indices) -> Indices | None:
        """Without the columns that the shop rules forbid, given the others."""
        model, shop = self.model, self.model.space.shop
        if not shop.couples:
            return columns
        offered, at = np.zeros_like(shop.allowed), (model.group[columns], model.choice[columns])
        offered[at] = True
        offered = shop.narrowed(offered)
        for pool in shop.pools:
            section, own = shop.section[pool.groups], offered[pool.groups]
            taken = np.unique(section[own & (own.sum(axis=1) == 1)[:, None]])
            if len(taken) >= pool.most:
                offered[pool.groups] &= np.isin(section, taken[: pool.most])
        return columns[offered[at]] if offered.any(axis=1).all() else None

    def _try(self, columns: Indices) -> None:
        """Analyse this design, and learn from it the loads that it fails under."""
        picks, space = self.model.choice[columns], self.model.space
        if self.model.cost[columns].sum() < self.search.price and space.shop.holds(picks):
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
        place = parting(box, point)
        own, below = box.group == box.group[place], np.arange(len(columns)) < place
        children = ((point.extra[own & side].min(), columns[side | ~own]) for side in (below, ~below))
        return [Branch(node.bound + extra, next(self._numbers), kept, node.start) for extra, kept in children]


def prove_by_cuts(search: TableSearch) -> None:
    """Needs a `taut` truss. Raises the bound until the search is done."""
    space, offered = search.space, search.offered
    columns, pairs = np.count_nonzero(offered), np.count_nonzero(offered[space.group_of])
    weighed = space.members if space.has_weight else 0
    if columns <= _MOST_COLUMNS and pairs <= _MOST_PAIRS and weighed <= _MOST_WEIGHED:
        Tree(search, Model(search.centre, offered)).grow()
