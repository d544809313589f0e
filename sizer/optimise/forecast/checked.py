"""The forecast for any structure: give the members their joints, and ask the judge."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.batches import Batch
from sizer.model import PASS_LIMIT, Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.core.facts import Facts
from sizer.optimise.core.forecast import Forecast, Trial
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.tables import Tables, TableSearch
from sizer.optimise.joints.fitter import Fitting, JointFitter

# Members that are overloaded this far will change, so their joints are not worth designing.
_ROUGH = 1.5
# The quick check merges a beam's forces on the safe side, so a near miss is no proof of failure.
_DOUBTFUL = 1.05
_UNJOINED = 1.01  # the least ratio that a design counts as while a joint is missing


@dataclass(eq=False)
class CheckedTrial(Trial):
    """`ratios` are each group's, then each deflection limit's, then the worst of the checks of the whole."""

    picks: Indices
    price: float
    worst: float
    ratios: Array
    design: Design
    fitting: Fitting | None  # None without joints, and until some design has been worth them
    beyond_pins: bool  # judged by more than the tables know

    def __post_init__(self) -> None:
        self.passes = self.worst <= PASS_LIMIT

    @property
    def distance(self) -> tuple[float, ...]:
        return len(self.fitting.failures) if self.fitting else inf, self.worst


class FullCheck(Forecast[CheckedTrial]):
    """No design is checked twice. `effort_of_one` is what the last check took."""

    def __init__(self, judge: Judge) -> None:
        super().__init__(**vars(Candidates.of(judge.structure)))
        self.judge, self.joints = judge, JointFitter(judge, self.choices)
        self.tried: dict[bytes, CheckedTrial] = {}
        self.effort_of_one = 0.0
        self.on_tables: TableSearch | None = None  # of the members alone, which later stages take up
        self._fitted = False
        self._last: tuple[Design, Assessment] | None = None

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
        )

    @cached_property
    def tables(self) -> Tables:
        """The quicker forecast of the same candidates, where the facts allow one."""
        return Tables.of_truss(self, self.judge.truss, self.joints.covered)

    def analyse(self, picks: Indices, budget: Budget) -> CheckedTrial:
        if trial := self.tried.get(picks.tobytes()):
            return trial
        design, fitting = self.design(picks), None
        if self.joints.count and (self._fitted or not (self._is_rough(design) or budget.over)):
            self._fitted, fitting = True, self.joints.fit(design, budget.stop)
            design = fitting.design
        joined = not fitting.failures if fitting else not self.joints.count
        found = self._assessed(design, joined)
        whole = max((check.ratio for check in found.of_the_whole), default=0.0)
        ratios = np.concatenate([found.group_ratio, [check.ratio for check in found.deflections], [whole]])
        worst = found.max_ratio if joined else max(found.max_ratio, _UNJOINED)
        beyond_pins = found.goes_beyond_pins
        trial = CheckedTrial(picks.copy(), found.price, worst, ratios, design, fitting, beyond_pins)
        self.tried[picks.tobytes()], self.effort_of_one = trial, _effort(found)
        budget.spend(self.effort_of_one, self.judge.take_count())
        return trial

    def assessment(self, trial: CheckedTrial) -> Assessment:
        """Only the last one is kept, as they are large."""
        return self._assessed(trial.design, trial.passes)

    def at_frozen_forces(self, trial: CheckedTrial) -> Array:
        """An end plate's strength is taken to grow as its thickness squared."""
        structure, found = self.structure, self.assessment(trial)
        checks = MemberChecks(structure, found.response, found.sized.area, self.joints.covered)
        modulus = trial.own(self.figure("sx"))[structure.group_of]
        checks.analysed_modulus = np.where([member.beam for member in structure.members], modulus, np.nan)
        ratios = self.by_group(self.member_ratios(checks))
        if found.response.member_checks:
            plates, now = self.plates(), np.zeros(len(trial.picks))
            for name, further in found.response.member_checks.items():
                group = structure.group_of[structure.member_index[name]]
                now[group] = max([now[group], *(min(check.ratio, 100.0) for check in further)])
            ratios = np.maximum(ratios, now[:, None] * (trial.own(plates)[:, None] / plates) ** 2)
        return ratios

    def member_ratios(self, checks: MemberChecks) -> Array:
        """[member, choice]: the largest ratio of any check."""
        buckling, ratios = checks.response.buckling_lengths, np.zeros(self.carried.shape)
        own = self._batches if buckling is None else candidate_batches(self.structure, self.choices, buckling)
        for batch, picks in own:
            for verdict in checks.verdicts(batch):
                np.maximum.at(ratios, (batch.members[verdict.pairs], picks[verdict.pairs]), verdict.ratio)
        return ratios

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
        table = np.full(self.price.shape, np.nan)
        for group, choices in enumerate(self.choices):
            table[group, : len(choices)] = [getattr(choice.section, name) for choice in choices]
        return table

    def plates(self) -> Array:
        """[group, choice]: the end plates' thickness, or 1 in a group that has none."""
        table = np.ones(self.price.shape)
        for group, choices in enumerate(self.choices):
            table[group, : len(choices)] = [choice.end_plate or 1.0 for choice in choices]
        return table

    @cached_property
    def _batches(self) -> list[tuple[Batch, Indices]]:
        return list(candidate_batches(self.structure, self.choices))

    def _is_rough(self, members: Design) -> bool:
        """Without what the joints ask of the members, which only their prices foresee."""
        bare = self._assessed(members, False)
        verdicts = (each for batch in bare.sized.batches for each in bare.member_checks.verdicts(batch))
        return any((each.ratio > _ROUGH).any() for each in verdicts)

    def _assessed(self, design: Design, may_pass: bool) -> Assessment:
        if not (self._last and self._last[0] is design):
            found = self.judge.assess(design, details=False)
            if may_pass and found.response.bending is not None and PASS_LIMIT < found.max_ratio < _DOUBTFUL:
                found = self.judge.assess(design)
            self._last = design, found
        return self._last[1]


CheckedSearch = Search[FullCheck, CheckedTrial]


def _effort(found: Assessment) -> float:
    structure = found.structure
    members, combinations = len(structure.members), len(structure.combinations)
    vehicles = sum(len(case.moving) for case in structure.problem.loads.values())
    solving = found.response.analyses * (0.5 + 0.02 * members)
    sideways = 10 + 0.2 * members if found.sway else 0
    checking = 4 + members * (0.01 * combinations + 0.2 * vehicles) + 25 * len(found.connections)
    return (solving + sideways + checking) / 1000
