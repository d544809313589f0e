"""A lower bound on the mass of a plain truss with its joints."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.connections.truss.joint import BuiltJoint
from sizer.evaluate.joints_loads import JointLoads
from sizer.optimise.determinate import ExactModel, doubtful_rows
from sizer.optimise.joints.fan import Fan
from sizer.optimise.joints.floors import NodeFloors
from sizer.optimise.joints.node import fan_about
from sizer.optimise.joints.surcharge import Surcharges
from sizer.optimise.ranges import ForceRanges, affordable, least_mass
from sizer.optimise.run import Run
from sizer.optimise.selection import Selection
from sizer.optimise.space import Rows, Space, Trial

_UNKNOWN = 1e15  # N: the force in a redundant member may be anything
_ANY_MASS = 1e9  # kg that joints may weigh while no design is known
_EXACT_ENDS = 20_000  # pairs of an end and a choice whose layouts are worked out
_NODES = 200


class JointBound:
    """Members by their selection model, and joints by their floors under the forces of any design.

    `mass` is that of a design that passes, and `joints` are its joints: heavier designs need no bound.
    """

    def __init__(
        self,
        prices: Surcharges,
        space: Space,
        picks: Indices,
        mass: float,
        joints: Mapping[str, BuiltJoint],
        run: Run,
    ) -> None:
        self.prices, self.space, self.mass, self.joints, self.run = prices, space, mass, joints, run
        self.model, self.structure = prices.model, space.structure
        self.trial = Trial(space, picks)
        run.analyses += 1
        # Any one node might carry all the weight that the members leave room for.
        self.further = np.zeros(len(self.structure.nodes))
        if self.structure.weighs_joints:
            room = min(max(mass - least_mass(space, space.offered), 0.0), _ANY_MASS)
            for name, count in self.model.count.items():
                self.further[self.structure.node_index[name]] = room / count
        self.ranges = ForceRanges(self.trial, self.further)
        self.offered = self.ranges.prune(space.offered, mass)

    def solve(self, members: float) -> tuple[float, Indices | None]:
        """The bound, and the choices at which it is reached. `members` is a bound on the members alone."""
        if not self.offered.any():
            return self.mass, None
        members = max(members, least_mass(self.space, self.offered))
        determinate = self.ranges.static.all() and not self.space.linear.truss.redundancy
        floors = self._floors(self.offered, determinate)
        if self.run.over:
            return members, None
        if not determinate:
            least = (
                np.sum([table.min(axis=0) for _, table in ends], axis=0).min() for ends in floors.values()
            )
            return members + float(sum(least)), None
        selection = self._selection(self._worth_keeping(floors))
        for name, ends in floors.items():
            selection.add_joint(name, np.zeros(ends[0][1].shape[1]), ends)
        solution = selection.solve(self.run, gap=1e-4 / 2, nodes=_NODES)
        return max(members, solution.bound), solution.picks

    def least_loads(self, offered: Mask) -> JointLoads:
        """The forces that every design of these choices must at least carry."""
        trial, count = self.trial, len(self.structure.combinations)
        least = np.clip(self.ranges.demands(offered)[0], -_UNKNOWN, _UNKNOWN)
        high, low = least[:, :count], -least[:, count : 2 * count]
        members = self.space.members
        fall, rise = high - trial.envelope.high[:members], low - trial.envelope.low[:members]
        matrix = self.model.resultants.matrix
        sums = self.space.linear.envelope(matrix @ trial.solved.forces)
        adds, takes = matrix.maximum(0), matrix.minimum(0)
        summed = sums.high + adds @ fall + takes @ rise, sums.low + adds @ rise + takes @ fall
        return JointLoads(self.structure, self.model.rules, self.model.resultants, (high, low), summed)

    def _floors(self, offered: Mask, about_design: bool) -> dict[str, list[tuple[int, Array]]]:
        """By node: each end's group, and its floor [choice, plate] for all copies of the node."""
        loads, exact, floors = self.least_loads(offered), self._exact(offered), {}
        for name, node in self.model.nodes.items():
            if self.run.over:
                break
            fan = fan_about(self.joints[name]) if about_design and name in self.joints else Fan(node)
            ends = NodeFloors(self.prices, node, loads, offered, fan)
            floors[name] = [
                (group, self.model.count[name] * ends.floor(slot, exact[group]))
                for slot, group in enumerate(ends.groups)
            ]
        return floors

    def _exact(self, offered: Mask) -> Mask:
        """The choices whose layouts are worked out: those too light to be ruled out by their own mass."""
        cost = np.where(offered, self.space.cost, inf)
        ends = sum(len(node.slots) for node in self.model.nodes.values())
        rank = np.argsort(np.argsort(cost, axis=1, kind="stable"), axis=1)
        exact = rank < max(_EXACT_ENDS // max(ends, 1), 8)
        if self.mass == inf:
            return exact
        share = np.zeros(len(cost))
        for name, joint in self.joints.items():
            for places in joint.node.slots:
                group = self.structure.group_of[
                    self.structure.member_index[joint.node.arms[places[0]].member]
                ]
                share[group] += self.model.count[name] * joint.mass / len(joint.node.slots)
        present = self.space.cost[np.arange(len(cost)), self.trial.picks]
        return exact & (cost <= (present + 2 * share)[:, None])

    def _worth_keeping(self, floors: Mapping[str, list[tuple[int, Array]]]) -> Mask:
        """Without the choices that exceed the known mass even where every other term is at its least."""
        cost = self.space.cost.copy()
        for group, table in (end for ends in floors.values() for end in ends):
            cost[group] += table.min(axis=1)
        return affordable(replace(self.space, cost=cost), self.offered & np.isfinite(cost), self.mass)

    def _selection(self, offered: Mask) -> Selection:
        if not offered.any():
            return Selection(np.full(offered.shape, inf))
        model = ExactModel(self.ranges, offered)
        rows = doubtful_rows(self.ranges, offered)
        model.add(rows.take(self._never_relieved(rows, offered)))
        return model.selection

    def _never_relieved(self, rows: Rows, offered: Mask) -> Mask:
        """The rows leave out the joints' weight, so only those hold that it can but worsen in any design."""
        space, trial = self.space, self.trial
        factor = rows.weights @ space.linear.weight_factor
        if not self.further.any() or not len(factor):
            return np.ones(len(factor), dtype=bool)
        truss = space.linear.truss
        loads = space.linear.node_weight[truss.free][:, np.flatnonzero(self.further)].toarray()
        moved = trial.solved.factorisation.solve(loads)
        force = trial.stiffness[:, None] * (truss.compatibility @ moved)  # [member, node], from one kg
        virtual = trial.stiffness[:, None] * (truss.compatibility @ trial.adjoint(rows.line))
        among = offered[space.group_of]
        stiffest = space.stiffness.max(axis=1, where=among, initial=0.0)[:, None]
        softest = space.stiffness.min(axis=1, where=among, initial=inf)[:, None]
        holds = np.ones(len(factor), dtype=bool)
        for row, line in enumerate(rows.line):
            if line < space.members:
                effect = factor[row] * force[line]
            else:
                work = factor[row] * virtual[:, row, None] * force
                effect = np.minimum(work / stiffest, work / softest).sum(axis=0)
            holds[row] = effect.min() >= -1e-12 * np.abs(effect).max()
        return holds
