"""The search on a redundant structure: a sequence of small selection models, each around the last design."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from math import inf
from typing import Generic, NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.core.candidates import changed
from sizer.optimise.core.forecast import T
from sizer.optimise.core.search import F, Search
from sizer.optimise.find.large import is_large
from sizer.optimise.find.relax import Ladder
from sizer.optimise.find.resize import choose
from sizer.optimise.find.step import Step
from sizer.optimise.find.windows import window
from sizer.optimise.forecast.tables import Rows, Tables, TableSearch, TableTrial


class Level(NamedTuple):
    reach: int  # neighbours on either side
    stride: float  # the least step between them, in the logarithm of the area
    width: int  # of the beam
    branches: bool = False  # where the beam finds nothing, and rules tie groups together
    slack: float = 0.0  # by which a modelled ratio may exceed 1, as the model may err


_POLISH = (Level(8, 0.0, 200),)
_MISSES = 3  # failing steps in a row, before the window widens
_DETOUR = 0.01  # how much heavier than the best a kicked design may be
_KICKS_A_START = 8
_EFFORT = 10.0
MOST_GROUPS = 400  # for a model with a row for each member
_POSITIONS = 48
_SEED = 0


class Descent(ABC, Generic[F, T]):
    """Descents that share one budget, and never try a design twice."""

    brief: tuple[Level, ...]
    thorough: tuple[Level, ...]
    patience: float  # kicks without a gain, for each group
    tries: int  # designs analysed in one step

    def __init__(self, search: Search[F, T], effort: float) -> None:
        self.search, self.offered = search, search.offered
        self.budget = search.budget.allow(effort)
        self._random = np.random.default_rng(_SEED)
        self._seen: dict[bytes, Indices] = {}

    @abstractmethod
    def model(self, trial: T, offered: Mask, level: Level) -> Step: ...

    @abstractmethod
    def near(self, trial: T, reach: int) -> Mask:
        """[group, choice]: what to kick a group to."""

    @abstractmethod
    def analysed(self, picks: Indices) -> T | None:
        """None for a mechanism."""

    @property
    def spent(self) -> bool:
        return self.budget.over or self.search.done

    def settle(self, trial: T) -> None:
        """Descend briefly, and thoroughly if that comes near the best."""
        found = self.descend(trial, self.brief)
        if found is None or found.price <= self.search.price * (1 + _DETOUR):
            self.descend(found or trial, self.thorough[found is not None :])

    def escape(self, restart: Callable[[], None] | None = None) -> None:
        """Kick the best design, and now and then `restart`, until that has long gained nothing."""
        search, free = self.search, np.count_nonzero(self.offered.sum(axis=1) > 1)
        best, idle, kicks = search.best, 0, self._kicks()
        while idle < self.patience * free and not self.spent:
            if kick := next(kicks, None) if idle % _KICKS_A_START or not restart else None:
                self._kick(*kick)
            elif restart:
                restart()
            else:
                break
            idle += 1
            if search.best is not best:
                best, idle, kicks = search.best, 1, self._kicks()

    def descend(
        self, trial: T, levels: tuple[Level, ...], offered: Mask | None = None, ceiling: float = inf
    ) -> T | None:
        """Move to each step's answer even if it fails. Returns the lightest that passed, below the ceiling."""
        best = trial if trial.passes and trial.price < ceiling else None
        offered, level, misses = self.offered if offered is None else offered, 0, 0.0
        while level < len(levels) and not self.spent:
            below = best.price * (1 - 1e-9) if best else ceiling
            tried = self._step(trial, offered, levels[level], below)
            # Its joints may weigh more than they were priced at.
            if tried and tried[-1].passes and tried[-1].price < below * (1 + 1e-9):
                trial = best = tried[-1]
                level, misses = 0, 0.0
                continue
            trial = min(tried, key=lambda each: each.worst, default=trial)
            misses += 1.0 if levels[level].slack else self.miss(trial)
            if not tried or misses >= _MISSES * (1 if best or ceiling < inf else 3):
                trial, level, misses = best or trial, level + 1, 0
        return best

    def miss(self, trial: T) -> float:
        """What a failing step counts as."""
        return 1.0

    def designs(self, step: Step, level: Level, below: float) -> Indices:
        designs = step.designs(below, level.width)
        if level.branches and step.shop.couples and self._all_seen(designs):
            return step.branch(below, self._seen.values())
        return designs

    def visit(self, picks: Indices) -> T | None:
        self._seen[picks.tobytes()] = picks
        return self.analysed(picks)

    def _kick(self, group: int, choice: int) -> None:
        """Force one group to another choice, let the others follow, and then let it go."""
        best, offered = self.search.centre, self.offered.copy()
        offered[group] = np.arange(offered.shape[1]) == choice
        kicked = self.analysed(changed(best.picks, group, choice))
        if found := kicked and self.descend(kicked, self.brief, offered, best.price * (1 + _DETOUR)):
            self.descend(found, self.brief)
        if self.search.centre is not best:
            self.descend(self.search.centre, self.thorough[1:])

    def _kicks(self) -> Iterator[tuple[int, int]]:
        """Groups and choices near the best design: the nearest first, and those in random order."""
        if (best := self.search.best) is None:
            return
        done = np.arange(self.offered.shape[1]) == best.picks[:, None]
        for reach in (1, 2, 3):
            near = self.near(best, reach) & ~done
            done |= near
            yield from map(tuple, self._random.permutation(np.argwhere(near)).tolist())

    def _step(self, trial: T, offered: Mask, level: Level, below: float) -> list[T]:
        """Analyse the model's best new designs, until one passes."""
        step = self.model(trial, offered, level)
        designs = self.designs(step, level, below)
        if below == inf and self._all_seen(designs):
            designs = step.designs(below, level.width, stretch=True)
        elif level.slack:
            designs = step.safest_first(designs)
        tried: list[T] = []
        for picks in designs:
            if (
                picks.tobytes() not in self._seen
                and not self.search.budget.over
                and (found := self.visit(picks))
            ):
                tried.append(found)
                if found.passes or len(tried) == self.tries:
                    break
        return tried

    def _all_seen(self, designs: Indices) -> bool:
        return all(picks.tobytes() in self._seen for picks in designs)


class TableDescent(Descent[Tables, TableTrial]):
    brief = (Level(2, 0.02, 150),)
    thorough = (Level(2, 0.02, 100), Level(2, 0.0, 400, True), Level(4, 0.04, 1000))
    patience, tries = 1.5, 2

    def __init__(self, search: TableSearch) -> None:
        super().__init__(search, _EFFORT)
        self._positions: Rows | None = None  # of vehicles, under which a design failed

    def model(self, trial: TableTrial, offered: Mask, level: Level) -> Step:
        near = window(trial, offered, level.reach, level.stride)
        return Step.on_tables(trial, near, self.budget, self._positions)

    def near(self, trial: TableTrial, reach: int) -> Mask:
        return window(trial, self.search.offered, reach, 0.1)

    def analysed(self, picks: Indices) -> TableTrial:
        return self.search.attempt(picks)

    def visit(self, picks: Indices) -> TableTrial:
        space, trial = self.search.space, super().visit(picks)
        assert trial
        self.budget.spend(3e-4 + 3e-6 * space.members * len(space.linear.weight_factor))
        if space.linear.traffic and not trial.passes:
            rows = trial.rows_above(PASS_LIMIT, _POSITIONS // 6)
            rows = rows if self._positions is None else rows.joined(self._positions)
            self._positions = rows.take(slice(_POSITIONS))
        return trial

    def restart(self, size: Array) -> None:
        """Descend from the continuous optimum that these sizes lead to."""
        space = self.search.space
        relaxed = self._ladder.optimum(size, self.budget.allow(self.budget.effort_left / 3))
        # The nearest choice in area that is about as strong for its area as the forces need.
        growth = space.size / relaxed.space.size[:, 1:2]
        distance = np.abs(np.log(growth)) + np.log(np.maximum(space.at_frozen_forces(relaxed) * growth, 1))
        if not space.by_mass:
            # In prices, so that cheap families and shared sections count.
            unit = relaxed.space.price[:, 1:2] + space.shop.paid(self.search.centre.picks) / len(size)
            distance = distance * unit + space.price / growth
        picks = choose(self.search, np.where(self.offered, distance, inf))
        if picks.tobytes() not in self._seen:
            self.settle(self.visit(picks))

    def scatter(self, start: TableTrial) -> None:
        size = (self.search.best or start).own(self.search.space.size)
        self.restart(size * np.exp(self._random.normal(size=len(size))))

    @cached_property
    def _ladder(self) -> Ladder:
        return Ladder(self.search.space, self.offered)


def descend(search: TableSearch) -> None:
    """Descend from several starts, and kick the best design."""
    start, restarts = search.centre, not is_large(search)
    if np.count_nonzero(search.offered.sum(axis=1) > 1) > MOST_GROUPS:
        return
    descent = TableDescent(search)
    if restarts:
        descent.restart(start.own(search.space.size))
    if not start.passes and search.space.has_pushed and search.space.linear.truss.redundancy:
        if search.best is None:
            return  # its tension-only bars may well have to go slack
        start = search.best
    descent.settle(start)
    descent.escape(partial(descent.scatter, start) if restarts else None)


def polish(search: TableSearch) -> None:
    """Descend once from the best design."""
    TableDescent(search).descend(search.centre, _POLISH)
