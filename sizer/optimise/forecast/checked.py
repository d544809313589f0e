"""The designs that a search has tried, each by the full check."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.structure.batches import Batch, all_choices
from sizer.model import PASS_LIMIT, Design
from sizer.optimise.core.budget import Run
from sizer.optimise.core.shop import Fabrication
from sizer.optimise.joints.fitter import Fitting, JointFitter

# Members that are overloaded this far will change, so their joints are not worth designing.
_ROUGH = 1.5
# The quick check merges a beam's forces on the safe side, so a near miss is no proof of failure.
_DOUBTFUL = 1.05


@dataclass(frozen=True)
class Trial:
    """`ratios` are each group's, then each deflection limit's, then that of the stability of the whole."""

    picks: Indices
    design: Design
    mass: float
    ratios: Array
    max_ratio: float
    reasons: tuple[str, ...]  # what stops its joints

    @property
    def passes(self) -> bool:
        return self.max_ratio <= PASS_LIMIT


class Trials:
    """A design is `picks`: the number of each group's choice. Arrays are [group, choice]."""

    def __init__(self, judge: Judge, run: Run) -> None:
        self.judge, self.run = judge, run
        self.structure = structure = judge.structure
        self.choices = all_choices(structure)
        names = [group.name for group in structure.groups]
        self.fabrication = Fabrication(
            structure.problem.fabrication, dict(zip(names, self.choices, strict=True))
        )
        self.batches = list(candidate_batches(structure, self.choices))
        self.mass: Array = np.where(self.fabrication.allowed, 0.0, inf)
        for batch, picks in self.batches:
            mass = structure.count[batch.members] * (batch.mass + batch.fittings)
            np.add.at(self.mass, (structure.group_of[batch.members], picks), mass)
        self.joints = JointFitter(judge, self.choices)
        self.fitting: Fitting | None = None  # of the last design; None until one is worth its joints
        self.best: Trial | None = None
        self.nearest: Trial | None = None
        # Grows with the size of the analyses, so that a search can stop by its work and not by the clock.
        self.work = 0.0
        self.work_of_one = 0.0
        self._tried: dict[bytes, Trial] = {}
        self._last: tuple[bytes, Assessment] | None = None

    @property
    def best_mass(self) -> float:
        return self.best.mass if self.best else inf

    @cached_property
    def everywhere(self) -> list[tuple[Batch, Indices]]:
        """As `batches`, with the members that stand in for others too."""
        return list(candidate_batches(self.structure, self.choices, stand_ins=True))

    def figure(self, name: str) -> Array:
        """One figure of every choice's section."""
        table = np.full(self.mass.shape, np.nan)
        for group, choices in enumerate(self.choices):
            table[group, : len(choices)] = [getattr(choice.section, name) for choice in choices]
        return table

    def plates(self) -> Array:
        """The end plates' thickness, or 1 in a group that has none."""
        table = np.ones(self.mass.shape)
        for group, choices in enumerate(self.choices):
            table[group, : len(choices)] = [choice.end_plate or 1.0 for choice in choices]
        return table

    def design(self, picks: Indices) -> Design:
        """The members alone."""
        groups = zip(self.structure.groups, self.choices, picks, strict=True)
        return Design({group.name: choices[pick] for group, choices, pick in groups})

    def seen(self, picks: Indices) -> bool:
        return picks.tobytes() in self._tried

    def tried(self, picks: Indices) -> Trial:
        if not self.seen(picks):
            self.assess(picks)
        return self._tried[picks.tobytes()]

    def assess(self, picks: Indices) -> Assessment:
        """Give these members their joints, and check the whole."""
        key = picks.tobytes()
        if self._last and self._last[0] == key:
            return self._last[1]
        found, complete = self._with_joints(self.design(picks))
        self._last = key, found
        deflections = [check.ratio for check in found.limits if check.name == "deflection"]
        stability = max((check.ratio for check in found.limits if check.name == "stability"), default=0.0)
        ratios = np.concatenate([found.group_ratio, deflections, [stability]])
        worst = found.max_ratio if complete else max(found.max_ratio, 1.01)
        self._tried[key] = trial = Trial(
            picks.copy(),
            found.design,
            found.mass,
            ratios,
            worst,
            self.fitting.reasons if self.fitting else (),
        )
        self.work_of_one = _work(found)
        self.work += self.work_of_one
        if trial.passes and trial.mass < self.best_mass:
            self.best = trial
        if self.nearest is None or trial.max_ratio < self.nearest.max_ratio:
            self.nearest = trial
        self.run.analyses, self.judge.analyses = self.run.analyses + self.judge.analyses, 0
        self.run.report("searching", mass=self.best_mass)
        return found

    def _with_joints(self, members: Design) -> tuple[Assessment, bool]:
        """The check, and whether every joint has a design."""
        judge = self.judge
        if self.joints.count and not self.fitting:
            bare = judge.assess(members, details=False)
            # Without what the joints ask of the members, which only their prices foresee.
            own = (each.ratio for batch in bare.sized.batches for each in bare.member_checks.verdicts(batch))
            if any((ratio > _ROUGH).any() for ratio in own):
                return bare, False
        if self.joints.count:
            self.fitting = self.joints.fit(members, lambda: self.run.over)
        design, complete = (
            (self.fitting.design, not self.fitting.failures) if self.fitting else (members, True)
        )
        found = judge.assess(design, details=False)
        if complete and found.response.bending is not None and PASS_LIMIT < found.max_ratio < _DOUBTFUL:
            found = judge.assess(design)
        return found, complete


def _work(found: Assessment) -> float:
    """Roughly the milliseconds of one check."""
    structure = found.structure
    members, combinations = len(structure.members), len(structure.combinations)
    vehicles = sum(len(case.moving) for case in structure.problem.loads.values())
    solving = found.response.analyses * (0.5 + 0.02 * members)
    sideways = 10 + 0.2 * members if found.sway else 0
    return (
        4
        + sideways
        + solving
        + members * (0.01 * combinations + 0.2 * vehicles)
        + 25 * len(found.connections)
    )
