"""The gussets, bolts and cleats that go with a choice of members."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sizer.arrays import Array, Mask
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.structure.shared_members import add_shared
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.optimise.core.budget import Run

# Pricing a joint is slow, so only so many of a group's lightest passing choices are priced at a time.
_PRICED = 12
# Members that are overloaded this far will change, so their joints are not worth designing.
_ROUGH = 1.5
# The quick check merges a beam's forces on the safe side, so a near miss is no proof of failure.
_DOUBTFUL = 1.05


class Fittings:
    """`reasons` says what stops the joints of the last design."""

    def __init__(self, judge: Judge, choices: Sequence[tuple[Choice, ...]], run: Run) -> None:
        self.judge, self.choices, self.run = judge, choices, run
        self._fitting: Any = None
        self._rough = bool(judge.structure.problem.joints or judge.structure.problem.lone_joints)
        self.reasons: tuple[str, ...] = ()
        self.covered: Mask = np.zeros(len(judge.structure.members), dtype=bool)
        if judge.structure.problem.joints:
            from sizer.optimise.joints.fitter import Fitter
            from sizer.optimise.joints.surcharge import Surcharges

            self._fitter = Fitter(judge)
            self._surcharges = Surcharges(self._fitter, choices)
            self.covered = judge.joints.covered()

    def complete(self, design: Design) -> tuple[Assessment, bool]:
        """The check of these members with their joints, and whether every joint has a design."""
        judge, structure = self.judge, self.judge.structure
        if self._rough:
            bare = judge.assess(design, details=False)
            # Without what the joints ask of the members, which only their prices foresee.
            own = (each.ratio for batch in bare.sized.batches for each in bare.member_checks.verdicts(batch))
            if any((ratio > _ROUGH).any() for ratio in own):
                return bare, False
            self._rough = False
        reasons: tuple[str, ...] = ()
        if structure.problem.joints:
            self._fitting = self._fitter.fit(design)
            design, reasons = self._fitting.design, self._fitting.reasons
        if structure.problem.lone_joints:
            from sizer.optimise.joints.lone import design_cleats

            joint_mass = judge.joints.masses(design) if design.joints else None
            cleats, stopped = design_cleats(
                structure, design, add_shared(structure, judge.respond(design, joint_mass))
            )
            design, reasons = replace(design, lone_joints=cleats), (*reasons, *stopped)
        self.reasons = reasons
        found = judge.assess(design, details=False)
        if not reasons and found.response.bending is not None and PASS_LIMIT < found.max_ratio < _DOUBTFUL:
            found = judge.assess(design)
        return found, not reasons

    def priced(self, mass: Array, found: Assessment, passing: Mask) -> Array:
        """[group, choice]: with the joints' mass at the forces of the last design. Infinite where none fits."""
        structure = self.judge.structure
        if self._rough:
            return mass
        if structure.problem.lone_joints:
            from sizer.optimise.joints.lone import cleat_masses

            mass = mass + cleat_masses(structure, found.response, self.choices, passing)
        if not structure.problem.joints:
            return mass
        costs, waiting = np.full(mass.shape, np.inf), passing & np.isfinite(mass)
        while waiting.any():
            rank = np.argsort(np.argsort(np.where(waiting, mass, np.inf), axis=1, kind="stable"), axis=1)
            wanted = waiting & (rank < _PRICED)
            extra = self._surcharges.at(self._fitting, wanted, self.run)
            costs = np.where(waiting, mass + extra, costs)
            # A group goes on down its list until some joint fits.
            waiting &= ~wanted & ~np.isfinite(np.where(wanted, extra, np.inf)).any(axis=1, keepdims=True)
        return costs

    def blamed(self, found: Assessment) -> Mask:
        """By group: whether its section is part of a joint that fails in the last design."""
        structure, problem = self.judge.structure, self.judge.structure.problem
        members: list[str] = []
        for node in self._fitting.failures if self._fitting else ():
            ends = found.connections[node].ends if node in found.connections else {}
            failing = [
                name for name, end in ends.items() if any(check.ratio > PASS_LIMIT for check in end.checks)
            ]
            members += failing or problem.joints[node].ends
        for name, report in found.lone_joints.reports.items():
            members += problem.lone_joints[name].members if report.ratio > PASS_LIMIT else ()
        groups = structure.group_of[[structure.member_index[name] for name in members]]
        return np.isin(np.arange(len(structure.groups)), groups)
