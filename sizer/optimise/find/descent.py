"""The search on a redundant truss: a sequence of small selection models, each around the last design."""

from collections.abc import Iterator
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.core.candidates import changed
from sizer.optimise.find.large import is_large
from sizer.optimise.find.relax import Ladder
from sizer.optimise.find.resize import choose
from sizer.optimise.find.step import Step
from sizer.optimise.find.windows import window
from sizer.optimise.forecast.tables import Rows, TableSearch, TableTrial


class Level(NamedTuple):
    reach: int  # neighbours on either side
    stride: float  # the least step between them, in the logarithm of the area
    width: int  # of the beam
    branches: bool = False  # where the beam finds nothing, and rules tie groups together


_THOROUGH = (Level(2, 0.02, 100), Level(2, 0.0, 400, True), Level(4, 0.04, 1000))
_BRIEF = (Level(2, 0.02, 150),)
_POLISH = (Level(8, 0.0, 200),)
_MISSES = 3  # failing steps in a row, before the window widens
_TRIES = 2  # designs analysed in one step
_DETOUR = 0.01  # how much heavier than the best a kicked design may be
_PATIENCE = 1.5  # kicks without a gain, for each group
_KICKS_A_START = 8
_EFFORT = 10.0
_MOST_GROUPS = 400  # for a model with a row for each member
_POSITIONS = 48
_SEED = 0


class Descent:
    """Descents that share one budget, and never try a design twice."""

    def __init__(self, search: TableSearch) -> None:
        self.search, self.offered = search, search.offered
        self.budget = search.budget.allow(_EFFORT)
        self._seen: dict[bytes, Indices] = {}
        self._positions: Rows | None = None  # of vehicles, under which a design failed

    @property
    def spent(self) -> bool:
        return self.budget.over or self.search.done

    def restart(self, size: Array) -> None:
        """Descend from the continuous optimum that these sizes lead to."""
        space = self.search.space
        relaxed = self._ladder.optimum(size, self.budget.allow(self.budget.effort_left / 3))
        # The nearest choice in area that is about as strong for its area as the forces need.
        growth = space.size / relaxed.space.size[:, 1:2]
        distance = np.abs(np.log(growth)) + np.log(np.maximum(space.at_frozen_forces(relaxed) * growth, 1))
        picks = choose(self.search, np.where(self.offered, distance, inf))
        if picks.tobytes() not in self._seen:
            self.settle(self._visit(picks))

    def settle(self, trial: TableTrial) -> None:
        """Descend briefly, and thoroughly if that comes near the best."""
        found = self._descend(trial, self.offered, _BRIEF)
        if found is None or found.price <= self.search.price * (1 + _DETOUR):
            self._descend(found or trial, self.offered, _THOROUGH[found is not None :])

    def kick(self, group: int, choice: int) -> None:
        """Force one group to another choice, let the others follow, and then let it go."""
        best, offered = self.search.centre, self.offered.copy()
        offered[group] = np.arange(offered.shape[1]) == choice
        picks = changed(best.picks, group, choice)
        found = self._descend(self.search.attempt(picks), offered, _BRIEF, best.price * (1 + _DETOUR))
        if found is not None:
            self._descend(found, self.offered, _BRIEF)
        if self.search.centre is not best:
            self._descend(self.search.centre, self.offered, _THOROUGH[1:])

    def _descend(
        self, trial: TableTrial, offered: Mask, levels: tuple[Level, ...], ceiling: float = inf
    ) -> TableTrial | None:
        """Move to each step's answer even if it fails. Returns the lightest that passed, below the ceiling."""
        best = trial if trial.passes and trial.price < ceiling else None
        level = misses = 0
        while level < len(levels) and not self.spent:
            tried = self._step(trial, offered, levels[level], best.price * (1 - 1e-9) if best else ceiling)
            if tried and tried[-1].passes:
                trial = best = tried[-1]
                level = misses = 0
                continue
            trial, misses = min(tried, key=lambda each: each.worst, default=trial), misses + 1
            if not tried or misses >= _MISSES * (1 if best or ceiling < inf else 3):
                trial, level, misses = best or trial, level + 1, 0
        return best

    def _step(self, trial: TableTrial, offered: Mask, level: Level, below: float) -> list[TableTrial]:
        """Analyse the model's best new designs, until one passes."""
        step = Step(trial, window(trial, offered, level.reach, level.stride), self.budget, self._positions)
        designs = step.designs(below, level.width)
        if level.branches and trial.space.shop.couples and self._all_seen(designs):
            designs = step.branch(below, self._seen.values())
        if below == inf and self._all_seen(designs):
            designs = step.designs(below, level.width, stretch=True)
        tried: list[TableTrial] = []
        for picks in designs:
            if picks.tobytes() not in self._seen:
                tried.append(self._visit(picks))
                if tried[-1].passes or len(tried) == _TRIES:
                    break
        return tried

    @cached_property
    def _ladder(self) -> Ladder:
        return Ladder(self.search.space, self.offered)

    def _all_seen(self, designs: Indices) -> bool:
        return all(picks.tobytes() in self._seen for picks in designs)

    def _visit(self, picks: Indices) -> TableTrial:
        self._seen[picks.tobytes()] = picks
        space = self.search.space
        self.budget.spend(3e-4 + 3e-6 * space.members * len(space.linear.weight_factor))
        trial = self.search.attempt(picks)
        if space.linear.traffic and not trial.passes:
            rows = trial.rows_above(PASS_LIMIT, _POSITIONS // 6)
            rows = rows if self._positions is None else rows.joined(self._positions)
            self._positions = rows.take(slice(_POSITIONS))
        return trial


def descend(search: TableSearch) -> None:
    """Descend from several starts, and kick the best design until that has long gained nothing."""
    start, restarts = search.centre, not is_large(search)
    if (free := np.count_nonzero(search.offered.sum(axis=1) > 1)) > _MOST_GROUPS:
        return
    descent, random = Descent(search), np.random.default_rng(_SEED)
    if restarts:
        descent.restart(start.own(search.space.size))
    descent.settle(start)
    best, idle, kicks = search.best, 0, _kicks(search, random)
    while idle < _PATIENCE * free and not descent.spent:
        kick = next(kicks, None) if idle % _KICKS_A_START or not restarts else None
        if kick is None and not restarts:
            break
        if kick is None:
            size = (search.best or start).own(search.space.size)
            descent.restart(size * np.exp(random.normal(size=len(size))))
        else:
            descent.kick(*kick)
        idle += 1
        if search.best is not best:
            best, idle, kicks = search.best, 1, _kicks(search, random)


def polish(search: TableSearch) -> None:
    """Descend once from the best design."""
    Descent(search)._descend(search.centre, search.offered, _POLISH)


def _kicks(search: TableSearch, random: np.random.Generator) -> Iterator[tuple[int, int]]:
    """Groups and choices near the best design: the nearest first, and those in random order."""
    if (best := search.best) is None:
        return
    done = np.arange(search.offered.shape[1]) == best.picks[:, None]
    for reach in (1, 2, 3):
        near = window(best, search.offered, reach, 0.1) & ~done
        done |= near
        yield from map(tuple, random.permutation(np.argwhere(near)).tolist())
