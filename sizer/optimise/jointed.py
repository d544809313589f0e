"""The route for a plain truss with joints: members and joints are chosen together."""

from bisect import bisect_left
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import Assessment, BarTable, Judge, Rejection
from sizer.evaluate.limits.shop import fabrication_breaches
from sizer.evaluate.members.candidates import worst_checks
from sizer.model import PASS_LIMIT, Check
from sizer.optimise import truss
from sizer.optimise.bound.joints import JointBound
from sizer.optimise.bound.ranges import least_mass
from sizer.optimise.core.budget import Outcome, Run, Silent, settled
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.tables import Space, Trial
from sizer.optimise.joints.fitter import Fitting, JointFitter

_SHARES = 0.9, 0.75, 0.55  # of the members' strength, for a first design
_ROUNDS = 5
_LATE_ROUNDS = 2  # that are still allowed when the run is over, so that there is a design to show
_WORTH_A_ROUND = 0.002  # the least saving for which a redundant truss is searched again
_ROUNDS_WITHOUT_DESIGN = 12
_PRICED_ENDS = 1000  # pairs of an end and a choice that one round prices
_POLISHED_NODES = 100  # joints that are designed for rival sections
_EXPLAINED_NODES = 400  # groups times nodes, up to which each lighter section gets its own joints
_RIVALS = 6
_DOUBT = 0.02
_MISSED = 0.5


class Tried(NamedTuple):
    picks: Indices
    found: Assessment
    fitting: Fitting

    @property
    def passes(self) -> bool:
        return self.found.passes and not self.fitting.failures


class _Unhurried(Silent):
    """For resizing, which is quick, and which would hand back the heaviest sections if it were cut short."""

    @property
    def remaining(self) -> float:
        return inf


def search(judge: Judge, run: Run, prove: bool = False) -> Outcome:
    return JointSearch(judge, run, prove).outcome()


class JointSearch:
    """The members' own search runs in rounds, each choice surcharged with what its joints would weigh."""

    def __init__(self, judge: Judge, run: Run, prove: bool) -> None:
        self.judge, self.run, self.prove, self.structure = judge, run, prove, judge.structure
        self.space = Space.of(judge.truss, BarTable(self.structure, judge.joints.covered()))
        self.joints = JointFitter(judge, self.space.choices)
        self.redundant = bool(judge.truss.truss.redundancy)
        self.tried: dict[bytes, Tried] = {}
        self.best: Tried | None = None

    @property
    def mass(self) -> float:
        return self.best.found.mass if self.best else inf

    def outcome(self) -> Outcome:
        members = self._members(self.space, quick=self.redundant)
        if (start := members.best or members.nearest) is None:
            return Outcome(None, members.bound)
        # The joints' weight may relieve a member, so what is proven without it does not hold with it.
        loaded = self.space.has_weight
        if members.bound == inf and not loaded:
            return Outcome(None, inf, self.space.design(start.picks))
        first = self._try(start.picks)
        self._leave_room(first)
        self._rounds(first)
        self._polish()
        if self.redundant and not loaded and not self.run.over:
            members = self._members(self.space, prove=self.prove)
        nearest = self.best or min(
            self.tried.values(), key=lambda each: (len(each.fitting.failures), each.found.max_ratio)
        )
        bound = self._bound(nearest, least_mass(self.space, self.space.offered) if loaded else members.bound)
        refused = (
            each.found
            for each in self.tried.values()
            if each.found.goes_beyond_pins
            and not each.found.passes
            and each.found.mass < self.mass * (1 - _WORTH_A_ROUND)
        )
        unseen = min(refused, key=lambda found: found.max_ratio, default=None)
        start_again = unseen.design if unseen else None
        if self.best:
            lighter = self._lighter(self.best)
            return Outcome(self.best.found.design, min(bound, self.mass), lighter=lighter, unseen=start_again)
        return Outcome(None, bound, nearest.found.design, nearest.fitting.reasons, unseen=start_again)

    def _bound(self, about: Tried, members: float) -> float:
        """`members` is a bound on the members alone. The choices at which the bound is reached are tried."""
        if self.run.over or settled(self.mass, members):
            return members
        self.run.report("bounding", self.mass, members)
        near, mass = self.best.fitting if self.best else None, self.mass
        bound, picks = JointBound(self.joints, self.space, about.picks, mass, near, Silent(self.run)).solve(
            members
        )
        if picks is not None and not self.run.over and self.space.fabrication.holds(picks):
            self._try(picks)
        # A design that passes lies within the model, so a bound above one is a fault of round-off.
        return bound if bound <= self.mass * (1 + 1e-6) else members

    def _lighter(self, best: Tried) -> dict[str, Rejection]:
        """Why each group's next lighter section does not do, even with joints of its own."""
        space, structure, lighter = self.space, self.structure, {}
        for group, choices in enumerate(space.choices):
            area = choices[best.picks[group]].section.weighed_area * (1 - 1e-9)
            if below := bisect_left(choices, area, key=lambda choice: choice.section.weighed_area):
                lighter[group] = below - 1
        frozen = worst_checks(best.found.member_checks, {g: space.choices[g][c] for g, c in lighter.items()})
        affordable = len(lighter) * len(self.joints.count) <= _EXPLAINED_NODES
        rejections = {}
        for group, choice in lighter.items():
            found, picks = frozen.get(group), _with(best.picks, group, choice)
            if found is None or found.check.ratio <= PASS_LIMIT:
                found = self._rejection(picks, group, best) if affordable and not self.run.over else None
            if found:
                rejections[structure.groups[group].name] = found
        # One of them may have turned out to be lighter after all.
        return rejections if self.best is best or self.best is None else self._lighter(self.best)

    def _rejection(self, picks: Indices, group: int, best: Tried) -> Rejection | None:
        name = self.space.choices[group][picks[group]].section.name
        if breach := next(fabrication_breaches(self.structure, self.space.design(picks)), None):
            return Rejection(name, breach, breach.position)
        tried = self._try(picks)
        if not tried.found.passes and (governing := tried.found.governing):
            return Rejection(name, governing[1], governing[0])
        heavier = Check(
            "mass", "its joints weigh more than it saves", "", tried.found.mass, best.found.mass, "mass"
        )
        return Rejection(name, heavier, "the whole") if tried.passes else None

    def _members(self, space: Space, quick: bool = False, prove: bool = False) -> Search:
        quick = quick or self.run.over
        found = Search(space, (_Unhurried if quick else Silent)(self.run))
        if not quick:
            truss.optimise(found, (), prove)
        elif (least := least_mass(space, space.offered)) == inf:
            found.prove(least)
        else:
            resize(found)
        return found

    def _try(self, picks: Indices) -> Tried:
        if (key := picks.tobytes()) not in self.tried:
            fitting = self.joints.fit(self.space.design(picks), lambda: self.run.over)
            self.tried[key] = tried = Tried(picks, self.judge.assess(fitting.design, details=False), fitting)
            if tried.passes and tried.found.mass < self.mass:
                self.best = tried
            self.run.report("fitting joints", self.mass)
        return self.tried[key]

    def _loaded(self, tried: Tried) -> Space:
        return replace(self.space, joint_mass=tried.fitting.weight)

    def _leave_room(self, tried: Tried) -> None:
        """Members with strength to spare give a sound design sooner than pricing their joints does."""
        for share in _SHARES:
            if self.best or self.run.over:
                return
            space = replace(self._loaded(tried), capacity=share * self.space.capacity)
            if found := self._members(space, quick=True).best:
                failures = self._try(found.picks).fitting.failures
                # Where bolts do not fit, strength to spare is no help.
                if failures and failures.keys() == tried.fitting.failures.keys():
                    return

    def _rounds(self, tried: Tried) -> None:
        barred = np.zeros(self.space.cost.shape, dtype=bool)
        rounds = late = 0
        for _ in range(_ROUNDS_WITHOUT_DESIGN):
            late += self.run.over
            if rounds >= _ROUNDS or late > (0 if self.best else _LATE_ROUNDS):
                return
            rounds += self.best is not None
            space = self._loaded(tried)
            cost = np.where(barred, inf, self._surcharged(space, tried))
            # A group none of whose choices has joints keeps them all, so that the others can still move.
            cost = np.where(np.isfinite(cost).any(axis=1, keepdims=True), cost, space.cost)
            # Resizing gives a first design soonest. Where it finds none, the whole search may.
            found = self._members(replace(space, cost=cost), quick=self.redundant and not self.best)
            if self.redundant and not (self.best or found.best):
                found = self._members(replace(space, cost=cost))
            if (trial := found.best or found.nearest) is None:
                return
            known = self.tried.get(trial.picks.tobytes())
            if known and (self.best or not self._bar(known, barred)):
                return
            before, tried = self.mass, self._try(trial.picks)
            if self.redundant and tried.passes and self.mass > before * (1 - _WORTH_A_ROUND):
                return

    def _bar(self, tried: Tried, barred: Mask) -> bool:
        """The estimates keep leading to a joint that fails, so its sections are taken off the list."""
        before = np.count_nonzero(barred)
        for groups in map(self.joints.groups_in, tried.fitting.failures):
            barred[groups, tried.picks[groups]] = True
        return bool(np.count_nonzero(barred) > before)

    def _surcharged(self, space: Space, tried: Tried) -> Array:
        """[group, choice]. The choices priced are the present one and the lightest that are strong enough."""
        trial = Trial(space, tried.picks)
        self.run.analyses += 1
        groups = np.arange(len(space.cost))
        present = space.cost[groups, tried.picks][:, None]
        strong = (space.choice_ratios(trial.demands) <= 1.02) & self.joints.holdable(tried.fitting.loads)
        distance = np.where(strong, np.abs(space.cost - present), inf)
        most = max(_PRICED_ENDS // max(self.joints.ends, 1), 6) * (1 if self.best else len(self.tried))
        wanted = (np.argsort(np.argsort(distance, axis=1, kind="stable"), axis=1) < most) & np.isfinite(
            distance
        )
        wanted[groups, tried.picks] = True
        return space.cost + self.joints.surcharges(
            tried.fitting, wanted, lambda: bool(self.best) and self.run.over
        )

    def _polish(self) -> None:
        """Estimates miss what only a whole node shows. So each group's nearest rivals get real joints."""
        budget = _POLISHED_NODES
        while self.best and budget > 0 and not self.run.over:
            best, space = self.best, self._loaded(self.best)
            cost, picks = self._surcharged(space, best), best.picks
            ratios = space.choice_ratios(Trial(space, picks).demands)
            self.run.analyses += 1
            for group in np.argsort(-space.cost[np.arange(len(picks)), picks], kind="stable").tolist():
                nodes, pick = self.joints.met_by(group), picks[group]
                now = self._local_mass(best, picks, group)
                # An estimate may err by a share of the joints' mass, and by what it misses in the present ones.
                doubt = _DOUBT * (now - space.cost[group, pick]) + _MISSED * max(now - cost[group, pick], 0.0)
                close = (ratios[group] <= PASS_LIMIT) & (cost[group] <= cost[group, pick] + doubt)
                close[pick] = False
                rivals = np.where(close, cost[group], inf)
                for choice in self._distinct(group, rivals, picks):
                    if budget <= 0 or self.run.over:
                        break
                    changed = _with(picks, group, choice)
                    budget -= len(nodes)
                    if (mass := self._local_mass(best, changed, group)) < now * (1 - 1e-9):
                        self.run.analyses += 1
                        if Trial(space, changed).passes:
                            picks, now = changed, mass
            self._try(picks)
            if self.best is best:
                return

    def _distinct(self, group: int, cost: Array, picks: Indices) -> list[int]:
        """The cheapest few that keep the fabricator's rules, one for each section."""
        order = np.argsort(cost, kind="stable")[: np.count_nonzero(np.isfinite(cost))]
        sections: dict[int, int] = {}
        for choice in order[: 20 * _RIVALS].tolist():
            if len(sections) < _RIVALS and self.space.fabrication.holds(_with(picks, group, choice)):
                sections.setdefault(id(self.space.choices[group][choice].section), choice)
        return list(sections.values())

    def _local_mass(self, about: Tried, picks: Indices, group: int) -> float:
        """Of one group and the joints that it meets, under the forces of `about`."""
        joints = self.joints.refit(about.fitting, picks, group, lambda: self.run.over)
        return float(self.space.cost[group, picks[group]]) + joints


def _with(picks: Indices, group: int, choice: int) -> Indices:
    changed = picks.copy()
    changed[group] = choice
    return changed
