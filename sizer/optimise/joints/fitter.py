"""All that a search or a bound needs of the joints that depend on its members. Prices are the problem's."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask
from sizer.connections.gusset.fan import Fan
from sizer.connections.gusset.search import fan_about
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.joints.loads import Envelope, JointLoads
from sizer.evaluate.structure.shared_members import add_shared
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.optimise.joints.floors import NodeFloors as Floor
from sizer.optimise.joints.lone import cleat_masses, design_cleats
from sizer.optimise.joints.rounds import Fitter, Fitting
from sizer.optimise.joints.surcharge import Surcharges

__all__ = ["Fitting", "Floor", "JointFitter"]

Stop = Callable[[], bool]
# Pricing a joint is slow, so only so many of a group's cheapest passing choices are priced at a time.
_PRICED = 12


class JointFitter:
    """Keeps what it has worked out, so that designs which differ in a few groups cost little.

    `count` says how often each joint stands. `at_nodes` are the joints that stand at the node of their name:
    their weight may be a load, and where one fails, another layout than the one found might pass.
    """

    def __init__(self, judge: Judge, choices: Sequence[tuple[Choice, ...]]) -> None:
        self.judge, self.structure, self.choices = judge, judge.structure, choices
        problem = self.structure.problem
        self.count: dict[str, float] = {}
        self.loading: Mask = np.zeros(len(self.structure.nodes), dtype=bool)  # [node]: its joint is a load
        self.covered: Mask = np.zeros(len(self.structure.members), dtype=bool)  # no net section is assumed
        self.ends = 0  # of members, in the joints at nodes: what the effort of pricing a choice goes by
        if problem.joints:
            self._fitter, model = Fitter(judge), judge.joints
            self._surcharges = Surcharges(self._fitter, choices)
            self.count, self.loading, self.covered = dict(model.count), model.loading, model.covered()
            self.ends = sum(len(node.slots) for node in model.nodes.values())
        self.at_nodes = list(self.count)
        self.count |= {name: joint.count for name, joint in problem.lone_joints.items()}

    def fit(self, members: Design, stop: Stop) -> Fitting:
        """A joint for each place. The judge's verdict on the design holds only without `failures`."""
        judge, structure = self.judge, self.structure
        nothing = np.zeros(len(structure.nodes))
        fitting = Fitting(members, {}, {}, None, nothing)  # type: ignore[arg-type]
        if structure.problem.joints:
            fitting = self._fitter.fit(members)
        if structure.problem.lone_joints:
            design = fitting.design
            weight = judge.joints.masses(design) if design.joints else None
            self._response = add_shared(structure, judge.respond(design, weight))
            layouts, failures = design_cleats(structure, design, self._response)
            fitting = fitting._replace(
                design=replace(design, lone_joints=layouts), failures={**fitting.failures, **failures}
            )
        return fitting

    def met_by(self, group: int) -> list[str]:
        """The joints at the nodes of this group's members."""
        ends = (self.structure.members[member].nodes or () for member in self.structure.members_of[group])
        return list(dict.fromkeys(node for pair in ends for node in pair if node in self.count))

    def groups_in(self, joint: str) -> Indices:
        structure = self.structure
        return structure.group_of[[structure.member_index[m] for m in structure.problem.joints[joint].ends]]

    def refit(self, about: Fitting, picks: Indices, group: int, stop: Stop) -> float:
        """The price of the joints that one group meets, under the forces of `about`. Infinite where one fails."""
        structure = self.structure
        members = Design({each.name: self.choices[g][picks[g]] for g, each in enumerate(structure.groups)})
        strengths = self._surcharges.strengths[np.arange(len(structure.members)), picks[structure.group_of]]
        joints, failures = self._fitter.at_nodes(self.met_by(group), members, about.loads, strengths)
        return inf if failures else sum(self.count[name] * joint.mass for name, joint in joints.items())

    def holdable(self, loads: JointLoads) -> Mask:
        """[group, choice]: what the joints can hold at all under these forces, whatever their layouts."""
        return self._surcharges.screen.passing(loads)

    def surcharges(self, about: Fitting, wanted: Mask, stop: Stop) -> Array:
        """[group, choice]: an estimate of the price of all joints that the group meets. Infinite where none fits.

        Only the `wanted` choices are priced; any other costs as much as its group's dearest.
        """
        return self._surcharges.at(about, wanted, stop)

    def surcharged(self, price: Array, about: Fitting, passing: Mask, stop: Stop) -> Array:
        """[group, choice]: `price` with the surcharges of as many `passing` choices as it takes for one to fit."""
        if self.structure.problem.lone_joints:
            price = price + cleat_masses(self.structure, self._response, self.choices, passing)
        if not self.structure.problem.joints:
            return price
        costs, waiting = np.full(price.shape, inf), passing & np.isfinite(price)
        while waiting.any():
            rank = np.argsort(np.argsort(np.where(waiting, price, inf), axis=1, kind="stable"), axis=1)
            wanted = waiting & (rank < _PRICED)
            extra = self.surcharges(about, wanted, stop)
            costs = np.where(waiting, price + extra, costs)
            waiting &= ~wanted & ~np.isfinite(np.where(wanted, extra, inf)).any(axis=1, keepdims=True)
        return costs

    def blamed(self, fitting: Fitting, found: Assessment) -> Mask:
        """By group: whether its section is part of a joint that fails. `found` is the check of `fitting`."""
        structure, problem = self.structure, self.structure.problem
        members: list[str] = []
        for node in filter(problem.joints.__contains__, fitting.failures):
            ends = found.connections[node].ends if node in found.connections else {}
            failing = [
                name for name, end in ends.items() if any(check.ratio > PASS_LIMIT for check in end.checks)
            ]
            members += failing or problem.joints[node].ends
        for name, report in found.lone_joints.reports.items():
            members += problem.lone_joints[name].members if report.ratio > PASS_LIMIT else ()
        groups = structure.group_of[[structure.member_index[name] for name in members]]
        return np.isin(np.arange(len(structure.groups)), groups)

    def least_loads(self, least: Callable[[sparse.csr_array], Envelope]) -> JointLoads:
        """`least` gives the lowest high and highest low, in any design, of sums [row, member] of forces."""
        model, each = self.judge.joints, sparse.eye_array(len(self.structure.members), format="csr")
        axial, sums = least(each), least(model.resultants.matrix)
        return JointLoads(self.structure, model.rules, model.resultants, axial, sums)

    def floors(self, least: JointLoads, offered: Mask, near: Fitting | None, stop: Stop) -> dict[str, Floor]:
        """By joint, for designs of the `offered` choices, tightest at `near`. A joint left out has a floor of 0."""
        floors = {}
        for name, node in self.judge.joints.nodes.items():
            if stop():
                break
            joint = near.joints.get(name) if near else None
            fan = fan_about(joint) if joint else Fan(node)
            floors[name] = Floor(self._surcharges, node, least, offered, fan, joint)
        return floors
