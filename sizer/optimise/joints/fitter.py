"""Joints for a given set of members, until the whole passes its check."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.truss.attachment import Misfit
from sizer.connections.truss.joint import BuiltJoint
from sizer.connections.truss.loads import NodeLoads
from sizer.errors import some
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.batches import size_members
from sizer.evaluate.joints import JointModel
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.shared_members import add_shared
from sizer.model import PASS_LIMIT, Design
from sizer.optimise.joints.node import Found, NodeSearch, worst_check
from sizer.optimise.joints.options import Stock

_FREE_ROUNDS = 2  # after these, a joint that passes is left as it is
_ROUNDS = 12
_SAME = 0.005  # a joint is not designed again for forces that fall by less
_NAMED_FAILURES = 3


class Fitting(NamedTuple):
    """Members with their joints. A node where nothing passes has the nearest joint, or none."""

    design: Design
    joints: Mapping[str, BuiltJoint]
    failures: Mapping[str, str]  # by node: the rule that stops it
    loads: JointLoads

    @property
    def reasons(self) -> tuple[str, ...]:
        nodes = list(self.failures)
        more = [f"No joint passes at {some(nodes[_NAMED_FAILURES:])} either."] * (
            len(nodes) > _NAMED_FAILURES
        )
        return (*(self.failures[node] for node in nodes[:_NAMED_FAILURES]), *more)


class Fitter:
    """Keeps what it has worked out, so that designs which differ in a few groups cost little."""

    def __init__(self, judge: Judge) -> None:
        self.judge, self.structure = judge, judge.structure
        self.model: JointModel = judge.joints
        self.stock = Stock()
        self._weight: Array = np.zeros(len(self.structure.nodes))
        self._known: dict[tuple[object, ...], tuple[Array, Found]] = {}

    def complete(self, members: Design) -> tuple[Assessment, Fitting]:
        """These members with their joints, and the check of the whole. It holds only without `failures`."""
        fitting = self.fit(members)
        return self.judge.assess(fitting.design, details=False), fitting

    def fit(self, members: Design) -> Fitting:
        """Design the joints, and analyse again while their own weight changes their forces."""
        structure, model = self.structure, self.model
        joints: dict[str, BuiltJoint] = {}
        for number in range(_ROUNDS):
            response = add_shared(structure, self.judge.respond(members, self._weight))
            loads = model.loads(response)
            strengths = model.strengths(size_members(structure, members, response.buckling_lengths))
            keep = joints if number >= _FREE_ROUNDS else {}
            joints, failures = self.at_nodes(model.nodes, members, loads, strengths, keep)
            weight, self._weight = self._weight, model.weights(members, joints.values())
            if np.array_equal(weight, self._weight) or (failures and number):
                break
        design = replace(members, joints={name: joint.design() for name, joint in joints.items()})
        return Fitting(design, joints, failures, loads)

    def at_nodes(
        self,
        names: Iterable[str],
        members: Design,
        loads: JointLoads,
        strengths: Array,
        keep: Mapping[str, BuiltJoint] | None = None,
    ) -> tuple[dict[str, BuiltJoint], dict[str, str]]:
        """The joints of these nodes under fixed forces, and why any of them fails."""
        joints, failures = {}, {}
        for name in names:
            node = self.model.nodes[name]
            forces = loads.at(node, strengths)
            if keep and name in keep and worst_check(keep[name], forces)[1].ratio <= PASS_LIMIT:
                joints[name] = keep[name]
                continue
            try:
                found = self._best(name, members, forces)
            except Misfit as why:
                failures[name] = f"No joint fits at {name}: {why}"
                continue
            joints[name] = found.joint
            if not found.passes:
                failures[name] = _failure(found.joint, forces)
        return joints, failures

    def _best(self, name: str, members: Design, loads: NodeLoads) -> Found:
        node, problem = self.model.nodes[name], self.structure.problem
        key = name, *(members.groups[problem.members[arm.member].group].section for arm in node.arms)
        needs = _needs(loads)
        if known := self._known.get(key):
            before, found = known
            if np.allclose(needs, before, rtol=1e-12, atol=0.0):
                return found
            near = found.passes and np.allclose(needs, before, rtol=_SAME, atol=0.0)
            if near and ((needs <= before).all() or worst_check(found.joint, loads)[1].ratio <= PASS_LIMIT):
                return found
        found = NodeSearch(self.stock, self.model.assembly(node, members), loads).best()
        self._known[key] = needs, found
        return found


def _needs(loads: NodeLoads) -> Array:
    ends = [load for end in loads.ends for load in end]
    cuts = [load for cut in loads.cuts for load in (cut.shear, cut.normal, *cut.members)]
    return np.array([load.need for load in (*ends, *cuts)])


def _failure(joint: BuiltJoint, loads: NodeLoads) -> str:
    node, (member, check) = joint.node, worst_check(joint, loads)
    where, mend = "the gusset", "thicker plates"
    if member is not None:
        slot = next(slot for slot, places in enumerate(node.slots) if node.arms[places[0]].member == member)
        where = f"member {member} ({joint.assembly.ends[slot].section.name})"
        mend = "other bolts or welds, thicker plates or other sections"
    if check.quantity == "section":
        amount = f"needs {check.demand:.0f} mm, and the {check.formula} is {check.capacity:.0f} mm"
        mend = "other sizes of bolt, weld or plate, or other sections"
    else:
        amount = f"is at {check.ratio:.2f} of its limit"
    return (
        f"No joint passes at {node.name}: in the nearest, on a {joint.thickness:g} mm plate, {check.name} "
        f"({check.clause}) of {where} {amount}. Offer {mend}."
    )
