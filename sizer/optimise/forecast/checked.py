"""The forecast for any structure: give the members their joints, and ask the judge."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.core.facts import Facts
from sizer.optimise.core.forecast import Forecast, Trial
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.tables import Tables, TableSearch
from sizer.optimise.joints.fitter import Fitting, JointFitter

# Members that are overloaded this far will change, so their joints are not worth designing: at first, and once
# the joints' weight is known.
_ROUGH, _OVERLOADED = 1.5, 1.001
# The quick check merges a beam's forces on the safe side, so a near miss is no proof of failure. With joints at the
# nodes no proof rests on it, and only a miss within the usual error is worth the whole check.
_DOUBTFUL, _DOUBTFUL_WITH_JOINTS = 1.05, 1.0001
_UNJOINED = 1.01  # the least ratio that a design counts as while a joint is missing
_AT_HAND = 2  # assessments, as they are large


class Frozen(NamedTuple):
    """Ratios under the forces of one design. A *part* is a member's body or, counted on, its end plates."""

    ratios: Array  # [group, choice]; infinite where the choice is not on offer
    fixed: Array  # [group, choice]: of the checks that no lesser force would ease
    by_part: Array  # [part, choice]: of the others
    own: Array  # [part]: the same, of the design's own sections


@dataclass(eq=False)
class CheckedTrial(Trial):
    """Where time ran out before its check, `worst` is infinite, and only the last check can tell if it passes."""

    picks: Indices
    price: float
    worst: float
    failing: Mask  # [group]
    further: float  # see `further_ratio`
    design: Design
    fitting: Fitting | None  # None without joints, and where the members were not worth them
    beyond_pins: bool  # judged by more than the tables know
    mass: float = inf
    plate_charges: float = 0.0  # in its price. Other layouts of its joints might have shared more
    frozen: Array | None = None  # `at_frozen_forces`, once asked for

    def __post_init__(self) -> None:
        self.passes = self.worst <= PASS_LIMIT

    @property
    def distance(self) -> tuple[float, ...]:
        return len(self.fitting.failures) if self.fitting else inf, self.worst


class FullCheck(Forecast[CheckedTrial]):
    """No design is checked twice. `effort_of_one` is what the last check took."""

    def __init__(self, judge: Judge, today: Assessment | None = None) -> None:
        """`today` is the check of the problem's own design, whose analysis is then not repeated."""
        super().__init__(**vars(Candidates.of(judge.structure)))
        self.judge, self.joints = judge, JointFitter(judge, self.choices)
        self.shop.ties += self.joints.ties()
        self.tried: dict[bytes, CheckedTrial] = {}
        self.effort_of_one = 0.0
        self.on_tables: TableSearch | None = None  # of the members alone, which later stages take up
        self.today = today
        self.fitting: Fitting | None = None  # the last
        self.unchecked: Design | None = None  # a whole one, for which time ran out
        # From `try_lightest`: a bound in kg, and the price of the lightest design with that design.
        self.least_mass = float(self.mass.min(axis=1, where=self.offered, initial=inf).sum())
        self.lightest: tuple[float, Design] | None = None
        self._at_hand: list[Assessment] = []
        self._frozen: tuple[Response, Frozen] | None = None
        self._figures: dict[str, Array] = {}

    @cached_property
    def facts(self) -> Facts:
        structure, at_nodes = self.structure, len(self.joints.at_nodes)
        return Facts(
            bending=not structure.is_pin_jointed,
            slack_bars=any(member.tension_only for member in structure.members),
            second_order=structure.problem.settings.stability != "first-order",
            shared_members=not structure.real.all(),
            joints_at_nodes=at_nodes > 0,
            joints_on_members=len(self.joints.count) > at_nodes,
            self_weight=self.has_weight,
            redundancy=self.judge.truss.truss.redundancy if structure.is_pin_jointed else 0,
            members=self.members,
            by_mass=self.by_mass,
        )

    @cached_property
    def tables(self) -> Tables:
        """The quicker forecast of the same candidates, where the facts allow one."""
        return Tables.of_truss(self, self.judge.truss, self.joints.covered)

    def analyse(self, picks: Indices, budget: Budget) -> CheckedTrial:
        """No analysis begins once the grace is over, but for the one that a first design's or a truss's joints need."""
        if trial := self.tried.get(picks.tobytes()):
            return trial
        design, fitting, last = self.design(picks), None, budget.grace()
        if today := self.today if self.today and self.today.design.groups == design.groups else None:
            design = Design(today.design.groups)
            self._at_hand += [today] * (not self.joints.count)
        if self.joints.count and self._is_worth_joints(design, last, bool(today)):
            fitting = self.fitting = self.joints.fit(design, budget.stop)
            design = fitting.design
        joined = not fitting.failures if fitting else not self.joints.count
        if not (last.seconds_left or self._known(design)):
            self.unchecked = design if joined else self.unchecked
            return CheckedTrial(picks.copy(), inf, inf, picks < 0, 0.0, design, fitting, False)
        found = self._assessed(design, bool(fitting))
        doubtful = _DOUBTFUL_WITH_JOINTS if self.joints.at_nodes else _DOUBTFUL
        merged = found.response.bending is not None and all(
            each.ratio <= PASS_LIMIT for each in found.deflections
        )
        if joined and merged and PASS_LIMIT < found.max_ratio < doubtful and last.seconds_left:
            self._at_hand[-1] = found = self.judge.assess(design)
        worst = found.max_ratio if joined else max(found.max_ratio, _UNJOINED)
        figures = found.price, worst, found.group_ratio > PASS_LIMIT, further_ratio(found)
        sums = found.mass, found.plate_charges
        trial = CheckedTrial(picks.copy(), *figures, design, fitting, found.goes_beyond_pins, *sums)
        self.tried[picks.tobytes()], effort = trial, _effort(found)
        self.effort_of_one = effort if fitting or not self.fitting else self.effort_of_one
        budget.spend(effort, self.judge.take_count())
        return trial

    def assessment(self, trial: CheckedTrial) -> Assessment:
        return self._assessed(trial.design, bool(trial.fitting))

    def at_frozen_forces(self, trial: CheckedTrial) -> Array:
        if trial.frozen is None:
            trial.frozen = self.frozen(self.assessment(trial)).ratios
        return trial.frozen

    def frozen(self, found: Assessment) -> Frozen:
        """An end plate's strength is taken to grow as its thickness squared."""
        if self._frozen and self._frozen[0] is found.response:
            return self._frozen[1]
        structure, group_of = self.structure, self.group_of
        choices = [found.design.groups[group.name] for group in structure.groups]
        checks = MemberChecks(structure, found.response, found.sized.area, self.joints.covered)
        modulus = np.array([choice.section.sx for choice in choices], dtype=float)[group_of]
        checks.analysed_modulus = np.where([member.beam for member in structure.members], modulus, np.nan)
        fixed, by_force = self._ratios(checks, self._candidates(checks), self.carried.shape[1])
        own = self._ratios(checks, ((batch, 0 * batch.members) for batch in found.sized.batches), 1)[1, :, 0]
        plates = np.zeros(self.members)
        for name, further in found.response.member_checks.items():
            plates[structure.member_index[name]] = min(max(check.ratio for check in further), 100.0)
        thinner = np.array([choice.end_plate or 1.0 for choice in choices])[:, None] / self.plates()
        of_plates = plates[:, None] * thinner[group_of] ** 2
        ratios = self.by_group(np.maximum.reduce([fixed, by_force, of_plates]))
        frozen = Frozen(
            ratios, self.by_group(fixed), np.vstack([by_force, of_plates]), np.append(own, plates)
        )
        self._frozen = found.response, frozen
        return frozen

    def holdable(self, found: Assessment) -> Mask:
        """[group, choice]: what the joints could hold at all under this design's forces."""
        if not self.judge.joints.asking:
            return self.offered
        return self.joints.holdable(self.judge.joints.loads(found.response, found.sized))

    def member_ratios(self, checks: MemberChecks) -> Array:
        """[member, choice]: the largest ratio of any check."""
        return self._ratios(checks, self._candidates(checks), self.carried.shape[1]).max(axis=0)

    def by_group(self, ratios: Array) -> Array:
        """[group, choice]: the worst member; infinite where the choice is not on offer."""
        worst = np.where(self.offered, 0.0, inf)
        np.maximum.at(worst, self.group_of, ratios)
        return worst

    @cached_property
    def everywhere(self) -> list[tuple[Batch, Indices]]:
        """Every member with every choice, those that stand in for others too."""
        return list(candidate_batches(self.structure, self.choices, members=np.arange(self.members)))

    def figure(self, name: str) -> Array:
        """[group, choice]: one figure of every section."""
        return self._table(name, lambda choice: getattr(choice.section, name), np.nan)

    def plates(self) -> Array:
        """[group, choice]: the end plates' thickness, or 1 in a group that has none."""
        return self._table("end plate", lambda choice: choice.end_plate or 1.0, 1.0)

    def _table(self, name: str, figure: Callable[[Choice], float], blank: float) -> Array:
        if name not in self._figures:
            table = self._figures[name] = np.full(self.price.shape, blank)
            for group, choices in enumerate(self.choices):
                table[group, : len(choices)] = list(map(figure, choices))
            table.flags.writeable = False
        return self._figures[name]

    @cached_property
    def _batches(self) -> list[tuple[Batch, Indices]]:
        return list(candidate_batches(self.structure, self.choices))

    def _candidates(self, checks: MemberChecks) -> Iterable[tuple[Batch, Indices]]:
        buckling = checks.response.buckling_lengths
        return (
            self._batches if buckling is None else candidate_batches(self.structure, self.choices, buckling)
        )

    def _ratios(self, checks: MemberChecks, batches: Iterable[tuple[Batch, Indices]], width: int) -> Array:
        """[(of proportions, of forces), member, choice]"""
        ratios = np.zeros((2, self.members, width))
        for batch, picks in batches:
            for verdict in checks.verdicts(batch):
                at = batch.members[verdict.pairs], picks[verdict.pairs]
                np.maximum.at(ratios[int(verdict.by_force)], at, verdict.ratio)
        return ratios

    def _is_worth_joints(self, members: Design, last: Budget, analysed: bool) -> bool:
        """At first without what the joints ask of the members, which only their prices foresee."""
        if not last.seconds_left:
            return self.facts.tables or (not self.fitting and (analysed or not (self.today or self.tried)))
        if self.fitting and (self.facts.tables or not self.joints.at_nodes):
            return True
        bare = self._assessed(members, False)
        if self.fitting and any(check.ratio > _OVERLOADED for check in bare.deflections):
            return False
        if self.fitting:
            return bool(bare.member_ratio.max() <= _OVERLOADED)
        verdicts = (each for batch in bare.sized.batches for each in bare.member_checks.verdicts(batch))
        return not any((each.ratio > _ROUGH).any() for each in verdicts)

    def _known(self, design: Design) -> Assessment | None:
        alike = (each for each in self._at_hand if each.design.groups is design.groups)
        return next((each for each in alike if bool(each.design.joints) == bool(design.joints)), None)

    def _assessed(self, design: Design, fitted: bool) -> Assessment:
        """Members that wait for their joints bear the last ones that were fitted."""
        if (found := self._known(design)) is None:
            if fitted or not self.joints.count:
                found = self.judge.assess(design, details=False)
            else:
                found = self.judge.foresee(design, self.fitting.weight if self.fitting else None)
        self._at_hand = [*(each for each in self._at_hand if each is not found), found][-_AT_HAND:]
        return found


CheckedSearch = Search[FullCheck, CheckedTrial]


def further_ratio(found: Assessment) -> float:
    """The worst of the checks of the whole that are not of stability, and so have no row of their own."""
    known = [*found.response.checks, found.sway and found.sway.check]
    further = (check for check in found.of_the_whole if not any(check is each for each in known))
    return max((check.ratio for check in further), default=0.0)


def _effort(found: Assessment) -> float:
    structure = found.structure
    members, combinations = len(structure.members), len(structure.combinations)
    vehicles = sum(len(case.moving) for case in structure.problem.loads.values())
    solving = found.response.analyses * (0.5 + 0.02 * members)
    sideways = 10 + 0.2 * members if found.sway else 0
    checking = 4 + members * (0.01 * combinations + 0.2 * vehicles) + 25 * len(found.connections)
    return (solving + sideways + checking) / 1000
