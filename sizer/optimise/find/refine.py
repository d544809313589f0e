"""Steps by the full check. They see that a stiffer member draws force, steadies the others, or delays buckling."""

from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.errors import MechanismError
from sizer.model import PASS_LIMIT
from sizer.optimise.find.descent import Descent, Level
from sizer.optimise.find.settle import first_design, or_else, settle_cheapest
from sizer.optimise.find.step import Step
from sizer.optimise.forecast.changes import Changes, Watch
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial, FullCheck
from sizer.optimise.joints.fitter import Fitting
from sizer.optimise.selection.model import cheapest

_CHECKS, _EFFORT = 3, (2.5, 6.0)  # that of so many checks, within this range
_PERSISTENCE = 8  # while nothing passes, or for a proof, the search goes on for this many times as long
_A_START = 12  # checks that another start, or the kicks, must have room for
# A section that is this far overloaded after it has shed what force it can is unlikely to be saved by the others.
_HOPELESS, _HOPELESS_WITH_JOINTS = 1.6, 1.1
_KICKED = 3.0
_A_MODE = 0.15  # of a miss
_DEAR = 1.0  # effort of a check
_SLIGHT = 5e-5  # of the price, for each unit of that effort
_WORTH_MORE = 0.005  # a design that fails, but would save this much, doubles the effort
_ASTRAY = 1.5  # a ratio that no row foresaw
_PRICED = 10  # of a group's cheapest passing choices, whose joints may make up for their weight
_FARTHER = np.array([1.5, 2.5, 4, 7])  # times the reach
_SLACK_SHARE, _SLACK_STEPS = 0.15, 7
_KEPT = 4  # designs whose changes are at hand


class CheckedDescent(Descent[FullCheck, CheckedTrial]):
    brief = (Level(6, 0.0, 200),)
    thorough = (*brief, *(Level(12, 0.0, 400, slack < 0.01, slack) for slack in (0.003, 0.03, 0.15)))
    patience = 3.0
    tries = 1

    def __init__(self, search: CheckedSearch, effort: float) -> None:
        super().__init__(search, effort)
        self._longer = search.budget.allow(2 * effort)
        self.watch = Watch(search.space)
        self._changes: dict[CheckedTrial, Changes] = {}
        self._priced: tuple[Fitting | None, Mask, Array] = None, self.offered, search.space.price
        self._refused = np.zeros(self.offered.shape, dtype=bool)
        self._seen |= {key: trial.picks for key, trial in search.space.tried.items()}
        for trial in search.space.tried.values():
            if trial.frozen is not None:
                self._learn(trial)

    @property
    def has_room(self) -> bool:
        return not self.spent and self.budget.effort_left > _A_START * self.search.space.effort_of_one

    def near(self, trial: CheckedTrial, reach: int) -> Mask:
        ratios = self._about(trial).alone
        return _neighbours(
            self._useful(
                ratios, self.offered & (ratios <= _KICKED) & (self._about(trial).frozen.fixed <= PASS_LIMIT)
            ),
            self.search.space,
            trial.picks,
            [*range(reach + 1)],
        )

    def model(self, trial: CheckedTrial, offered: Mask, level: Level) -> Step:
        space, best = self.search.space, self.search.best
        trial = best if best and self._learn(trial) else trial
        changes = self._about(trial)
        fitting = trial.fitting if trial.fitting and not (trial.fitting.failures and best) else None
        fitting = fitting or (best.fitting if best else space.fitting)
        ratios, offered = changes.alone, or_else(offered & ~self._refused, offered)
        if fitting:
            offered = or_else(offered & space.joints.holdable(fitting.loads), offered)
        if fitting is self._priced[0] is not None and not trial.fitting:
            # The members missed by a little, and pricing joints is slow.
            offered = or_else(offered & self._priced[1] & (ratios <= PASS_LIMIT), offered)
        offered = or_else(offered & (changes.unmoved <= PASS_LIMIT), offered)
        least = ratios.min(axis=1, where=offered, initial=inf, keepdims=True).clip(min=1)
        hopeful = offered & (ratios <= (_HOPELESS_WITH_JOINTS if fitting else _HOPELESS) * least)
        passing = np.where(hopeful & (ratios <= least * PASS_LIMIT), space.price, inf)
        useful = hopeful if level.slack else self._useful(ratios, hopeful)
        reach = level.reach // (3 if fitting else 1)
        steps = [*range(reach + 1), *(reach * _FARTHER).astype(int)]
        window = _neighbours(useful, space, trial.picks, steps) | _neighbours(
            useful, space, passing.argmin(axis=1), steps
        )
        for each in trial, best or trial:
            window |= hopeful & (np.arange(offered.shape[1]) == each.picks[:, None])
        costs = space.price
        if fitting:
            window |= (ranks(passing) < _PRICED) & (passing < inf)
            costs = self._with_joints(fitting, window)
            window = or_else(window & (costs < inf), window)
            costs = np.where(costs < inf, costs, space.price)
        rows = changes.rows(window) - level.slack / len(window)
        self.budget.spend(2e-3 + 3e-7 * rows.size, space.judge.take_count())
        return Step(trial, space.shop, costs, window, rows, self.budget)

    def miss(self, trial: CheckedTrial) -> float:
        """Modes are many, and each that fails is a row for good."""
        return _A_MODE if self.watch.modes and trial.beyond_pins else 1.0

    def designs(self, step: Step, level: Level, below: float) -> Indices:
        """A dear check is worth the model's very best design, and no slight gain."""
        if (effort := self.search.space.effort_of_one) < _DEAR:
            found = super().designs(step, level, below)
            if not (self.watch.modes or self._all_seen(found)):
                return found
            # The farther a design lies, the likelier it has a mode that is no row yet.
            near = step.nearby(below, level.width)
            return np.vstack([found, near] if step.trial.passes else [near, found])
        below *= 1 - _SLIGHT * effort
        found = step.branch(below, self._seen.values())
        return found if len(found) else step.designs(below, level.width)

    def analysed(self, picks: Indices) -> CheckedTrial | None:
        search, space = self.search, self.search.space
        try:
            trial = search.attempt(picks)
        except MechanismError:
            return None
        if trial.passes or not (search.best and space.joints.count):
            return trial
        if trial.fitting and trial.price < search.price * (1 - _WORTH_MORE):
            self.budget = self._longer
        # A price is an estimate, and what a joint asks of a member has no row. So the real joint counts.
        found = space.assessment(trial)
        blamed = np.zeros(len(picks), dtype=bool)
        for member, checks in found.joints.member_checks.items():
            blamed[space.group_of[space.structure.member_index[member]]] |= any(
                each.ratio > PASS_LIMIT for each in checks
            )
        if not (fitting := trial.fitting):
            self._refused |= blamed[:, None] & ~space.holdable(found)
        else:
            failing = {name: "" for name, joint in found.connections.items() if joint.ratio > PASS_LIMIT}
            blamed |= space.joints.blamed(fitting._replace(failures={**fitting.failures, **failing}), found)
        blamed &= picks != search.best.picks
        self._refused[blamed, picks[blamed]] = True
        return trial

    def _learn(self, trial: CheckedTrial) -> bool:
        """Whether its joints have overloaded a member far, as where they clamp a short bar that was a stub.

        No row foresees such a jump, so the choices that would fare as badly are refused.
        """
        if not (self.search.best and trial.fitting and _ASTRAY < trial.worst < inf):
            return False
        ratios, best = self.search.space.at_frozen_forces(trial), self.search.best
        astray = (trial.own(ratios) > _ASTRAY) & (trial.picks != best.picks)
        self._refused |= astray[:, None] & (ratios > _ASTRAY)
        self._refused[np.arange(len(astray)), best.picks] = False
        return bool(astray.any())

    def _about(self, trial: CheckedTrial) -> Changes:
        space = self.search.space
        if trial not in self._changes:
            self._changes[trial] = self.watch.about(space.assessment(trial), forces=True)
            self.budget.spend(min(space.effort_of_one, 0.03 + 0.2 * space.effort_of_one))
            for old in [each for each in self._changes if each is not self.search.best][:-_KEPT]:
                del self._changes[old]
        return self._changes[trial]

    def _useful(self, ratios: Array, hopeful: Mask) -> Mask:
        """Those that are stronger, or stiffer in some way, than all that are cheaper. Shop rules may need any."""
        space = self.search.space
        merits = np.nan_to_num(
            [-np.minimum(ratios, 1e3), space.figure("ix"), space.figure("iy"), space.plates()]
        )
        order = np.argsort(space.price, axis=1, kind="stable")[None]
        best = np.maximum.accumulate(
            np.take_along_axis(np.where(hopeful, merits, -1e4), order, axis=2), axis=2
        )
        ahead = np.zeros(hopeful.shape, dtype=bool)
        np.put_along_axis(ahead, order[0], (np.diff(best, axis=2, prepend=-1e4) > 0).any(axis=0), axis=1)
        return hopeful & (ahead | space.shop.coupled[:, None])

    def _with_joints(self, fitting: Fitting, window: Mask) -> Array:
        """[group, choice]: each with its joints, so that the design of the `fitting` sums to its own price."""
        space, picks = self.search.space, self.search.space.picks(fitting.design)
        assert picks is not None
        own = np.arange(window.shape[1]) == picks[:, None]
        if self._priced[0] is not fitting:
            self._priced = fitting, np.zeros(window.shape, dtype=bool), np.zeros(window.shape)
        _, known, extra = self._priced
        if (wanted := (window | own) & ~known).any():
            extra[wanted] = space.joints.surcharges(fitting, wanted, self.budget.stop)[wanted]
            known |= wanted
        least = np.nan_to_num(extra.min(axis=1, where=known, initial=inf), posinf=0.0)
        now = np.where(extra[own] < inf, extra[own], least)
        joints = space.tried[picks.tobytes()].price - space.price_of(picks)
        return space.price + np.where(own, 0.0, extra - now[:, None]) + joints / len(picks)


def refine(search: CheckedSearch, thorough: bool = False) -> None:
    """Descend from the best design. Where checks are cheap, also from another start, and kick the best."""
    space = search.space
    effort = float(np.clip(_CHECKS * space.effort_of_one, *_EFFORT))
    descent = CheckedDescent(search, effort * (1 if search.best and not thorough else _PERSISTENCE))
    if (found := descent.descend(search.centre, descent.brief)) and descent.has_room:
        descent.descend(found, descent.thorough[1:])
    elif not found:
        descent.descend(search.centre, descent.thorough[1:])
    starts = cheapest(space, search.offered, search.budget)[0], space.dearest(search.offered)
    for start in () if descent.watch.modes and search.best else starts:
        if start is not None and descent.has_room and (trial := first_design(search, start)) and trial.passes:
            descent.settle(trial)
    if descent.has_room:
        descent.escape()


def try_slack(search: CheckedSearch) -> None:
    """Whether letting bars go slack beats the best taut design, for a part of the effort that it took."""
    budget = search.budget.allow(_SLACK_SHARE * search.budget.clock.effort)
    settle_cheapest(search, _SLACK_STEPS)
    descent = CheckedDescent(search, budget.effort_left)
    descent.descend(search.centre, descent.brief)


def _neighbours(useful: Mask, space: FullCheck, picks: Indices, steps: list[int]) -> Mask:
    """The useful choices that are so many steps from these, in the order of their prices."""
    counted = useful | (np.arange(useful.shape[1]) == picks[:, None])
    rank = ranks(np.where(counted, space.price, inf))
    return useful & np.isin(np.abs(rank - rank[np.arange(len(picks)), picks][:, None]), steps)
