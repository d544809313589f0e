"""Steps by the full check. They see that a stiffer member draws force, steadies the others, or delays buckling."""

from contextlib import suppress
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.errors import MechanismError
from sizer.model import PASS_LIMIT
from sizer.optimise.find.descent import MOST_GROUPS, Descent, Level
from sizer.optimise.find.settle import first_design, settle_cheapest
from sizer.optimise.find.step import Step
from sizer.optimise.find.surcharges import Surcharges
from sizer.optimise.find.windows import around, for_charges, or_else, unbeaten
from sizer.optimise.forecast.changes import Changes, Watch
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial, FullCheck
from sizer.optimise.selection.model import cheapest

_CHECKS, _EFFORT = 3, (2.1, 6.0)  # that of so many checks, within this range
_PERSISTENCE = 8  # while nothing passes, or for a proof, the search goes on for this many times as long
_WORTH_MORE = 0.005  # a design that fails with its joints, but would save this much, doubles the effort
_A_START = 12  # checks that another start, or the kicks, must have room for
_DEAR = 1.0  # effort of a check
_SLIGHT = 5e-5  # of the price, for each unit of that effort
# Of a section that has shed what force it can: the ratio beyond which the other groups are unlikely to save it.
_HOPELESS, _HOPELESS_WITH_JOINTS, _HOPELESS_KICK = 1.6, 1.1, 3.0
_PRICED = 10  # of a group's cheapest passing choices, whose joints may make up for their weight
_FARTHER = np.array([1.5, 2.5, 4, 7])  # times the reach
_A_MODE = 0.15  # of a miss
_SLACK_SHARE, _SLACK_STEPS = 0.15, 7
_KEPT = 4  # designs whose changes are at hand


class CheckedDescent(Descent[FullCheck, CheckedTrial]):
    brief = (Level(6, 0.0, 200),)
    thorough = (*brief, *(Level(12, 0.0, 400, slack < 0.01, slack) for slack in (0.003, 0.03, 0.15)))
    patience, tries = 3.0, 1

    def __init__(self, search: CheckedSearch, effort: float) -> None:
        super().__init__(search, effort)
        self.watch, self._joints = Watch(search.space), Surcharges(search)
        self._longer = search.budget.allow(2 * effort)
        self._changes: dict[CheckedTrial, Changes] = {}
        self._seen |= {key: trial.picks for key, trial in search.space.tried.items()}

    @property
    def has_room(self) -> bool:
        return not self.spent and self.budget.effort_left > _A_START * self.search.space.effort_of_one

    def near(self, trial: CheckedTrial, reach: int) -> Mask:
        space, changes = self.search.space, self._about(trial)
        hopeful = self.offered & (changes.alone <= _HOPELESS_KICK) & (changes.frozen.fixed <= PASS_LIMIT)
        return around(unbeaten(space, changes.alone, hopeful), space.price, trial.picks, range(reach + 1))

    def model(self, trial: CheckedTrial, offered: Mask, level: Level) -> Step:
        space, best = self.search.space, self.search.best
        trial = best if best and self._joints.is_astray(trial) else trial
        changes, jointed, costs = self._about(trial), self._joints.nearest(trial), space.price
        offered = self._joints.narrowed(trial, offered, changes.alone)
        offered = or_else(offered & (changes.unmoved <= PASS_LIMIT), offered)
        window = self._window(trial, changes.alone, offered, level, bool(jointed))
        if jointed:
            costs = self._joints.costs(jointed, window, self.budget)
            window, costs = or_else(window & (costs < inf), window), np.where(costs < inf, costs, space.price)
        rows = changes.rows(window) - level.slack / len(window)
        self.budget.spend(2e-3 + 3e-7 * rows.size, space.judge.take_count())
        return Step(trial, space.shop, costs, window, rows, self.budget)

    def miss(self, trial: CheckedTrial) -> float:
        """Modes are many, and each that fails is a row for good."""
        return _A_MODE if self.watch.modes and trial.beyond_pins else 1.0

    def designs(self, step: Step, level: Level, below: float) -> Indices:
        """A dear check is worth the model's very best design, and no slight gain."""
        if (effort := self.search.space.effort_of_one) >= _DEAR:
            below *= 1 - _SLIGHT * effort
            found = step.branch(below, self._seen.values())
            return found if len(found) else step.designs(below, level.width)
        found = super().designs(step, level, below)
        if not (self.watch.modes or self._all_seen(found)):
            return found
        # The farther a design lies, the likelier it has a mode that is no row yet.
        near = step.nearby(below, level.width)
        return np.vstack([found, near] if step.trial.passes else [near, found])

    def analysed(self, picks: Indices) -> CheckedTrial | None:
        try:
            trial = self.search.attempt(picks)
        except MechanismError:
            return None
        if (best := self.search.best) and best.fitting and not (trial.passes or self.search.budget.over):
            self._joints.blame(trial, best)
            if trial.fitting and trial.price < best.price * (1 - _WORTH_MORE):
                self.budget = self._longer
        return trial

    def _about(self, trial: CheckedTrial) -> Changes:
        space = self.search.space
        if trial not in self._changes:
            self._changes[trial] = self.watch.about(space.assessment(trial), forces=True)
            self.budget.spend(min(space.effort_of_one, 0.03 + 0.2 * space.effort_of_one))
            for old in [each for each in self._changes if each is not self.search.best][:-_KEPT]:
                del self._changes[old]
        return self._changes[trial]

    def _window(self, trial: CheckedTrial, ratios: Array, offered: Mask, level: Level, jointed: bool) -> Mask:
        """Around the present choice, and around the cheapest that would pass. Narrower where each needs joints."""
        space = self.search.space
        least = ratios.min(axis=1, where=offered, initial=inf, keepdims=True).clip(min=1)
        hopeful = offered & (ratios <= (_HOPELESS_WITH_JOINTS if jointed else _HOPELESS) * least)
        passing = np.where(hopeful & (ratios <= least * PASS_LIMIT), space.price, inf)
        useful = hopeful if level.slack else unbeaten(space, ratios, hopeful)
        reach = level.reach // (3 if jointed else 1)
        steps = [*range(reach + 1), *(reach * _FARTHER).astype(int)]
        window = (ranks(passing) < _PRICED * jointed) & (passing < inf)
        for picks in trial.picks, passing.argmin(axis=1):
            window |= around(useful, space.price, picks, steps)
        for each in trial, self.search.best or trial:
            window |= around(hopeful, space.price, each.picks, [0])
        if space.shop.charges:
            growth = space.mass.clip(min=1e-9) / trial.own(space.mass).clip(min=1e-9)[:, None]
            window |= for_charges(space, trial.picks, window, np.where(hopeful, ratios, inf), growth)
        return window


def refine(search: CheckedSearch, thorough: bool = False) -> None:
    """Descend from the best design. Where checks are cheap, also from other starts, and kick the best."""
    space = search.space
    if np.count_nonzero(search.offered.sum(axis=1) > 1) > MOST_GROUPS:
        return
    effort = float(np.clip(_CHECKS * space.effort_of_one, *_EFFORT))
    descent = CheckedDescent(search, effort * (1 if search.best and not thorough else _PERSISTENCE))
    if not descent.descend(search.centre, descent.brief) or descent.has_room:
        descent.descend(search.centre, descent.thorough[1:])
    # Settling among modes is slow.
    if descent.has_room and not (descent.watch.modes and search.best):
        for start in cheapest(space, search.offered, search.budget)[0], space.heaviest(search.offered):
            with suppress(MechanismError):
                trial = first_design(search, start) if start is not None and descent.has_room else None
                if trial and trial.passes:
                    descent.settle(trial)
    if descent.has_room:
        descent.escape()


def try_slack(search: CheckedSearch) -> None:
    """Whether letting bars go slack beats the best taut design, for a part of the effort that it took."""
    budget = search.budget.allow(_SLACK_SHARE * search.budget.clock.effort)
    settle_cheapest(search, _SLACK_STEPS)
    descent = CheckedDescent(search, budget.effort_left)
    descent.descend(search.centre, descent.brief)
