"""Joints for a given set of members, until the whole passes its check."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.gusset.attachment import Misfit
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.options import Stock
from sizer.connections.gusset.search import FoundGusset, NodeSearch, worst_check
from sizer.errors import some
from sizer.evaluate import Judge
from sizer.evaluate.joints.laps import Laps
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.joints.model import JointModel
from sizer.evaluate.structure.batches import batches, size_members
from sizer.evaluate.structure.shared_members import add_shared
from sizer.model import PASS_LIMIT, Design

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
    weight: Array  # [node]: kg of joints that load the structure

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
        self._known: dict[tuple[object, ...], tuple[Array, FoundGusset]] = {}

    def fit(self, members: Design) -> Fitting:
        """Design the joints, and analyse again while their own weight changes their forces."""
        structure, model = self.structure, self.model
        joints: dict[str, BuiltJoint] = {}
        for number in range(_ROUNDS):
            response = add_shared(structure, self.judge.respond(members, self._weight))
            sized = size_members(structure, members, response.buckling_lengths)
            loads, strengths = model.loads(response, area=sized.area), model.strengths(sized)
            keep = joints if number >= _FREE_ROUNDS else {}
            joints, failures = self.at_nodes(model.nodes, members, loads, strengths, keep)
            weight, self._weight = self._weight, model.weights(members, joints.values())
            if np.array_equal(weight, self._weight) or (failures and number):
                break
        design = replace(members, joints={name: joint.design() for name, joint in joints.items()})
        return Fitting(design, joints, failures, loads, self._weight)

    def at_nodes(
        self,
        names: Collection[str],
        members: Design,
        loads: JointLoads,
        strengths: Array,
        keep: Mapping[str, BuiltJoint] | None = None,
    ) -> tuple[dict[str, BuiltJoint], dict[str, str]]:
        """The joints of these nodes under fixed forces, and why any of them fails."""
        joints, failures = {}, {}
        limits = self._thickest(names, members, loads)
        for name in names:
            node, (thickest, lapped) = self.model.nodes[name], limits.get(name, (inf, ""))
            forces, kept = loads.at(node, strengths), (keep or {}).get(name)
            if kept and kept.thickness <= thickest and worst_check(kept, forces)[1].ratio <= PASS_LIMIT:
                joints[name] = kept
                continue
            try:
                found = self._best(name, members, forces, thickest)
                if not found.passes and thickest < inf:
                    found = self._best(name, members, forces, inf)
            except Misfit as why:
                failures[name] = f"No joint fits at {name}: {why}"
                continue
            joints[name] = found.joint
            if not found.passes:
                failures[name] = _failure(found.joint, forces)
            elif found.joint.thickness > thickest:
                failures[name] = (
                    f"No joint passes at {name}: member {lapped} lies on one face of a {found.joint.thickness:g} mm "
                    "gusset, and fails under the moment of that offset. Offer a pair, or a stiffer section."
                )
        return joints, failures

    def _thickest(
        self, names: Collection[str], design: Design, loads: JointLoads
    ) -> dict[str, tuple[float, str]]:
        """By node: the thickest plate that its lapped members can bear, and the one that can bear least."""
        structure, limits = self.structure, dict[str, tuple[float, str]]()
        if not (self.model.asks_of_members and names):
            return limits
        members = np.unique(
            [structure.member_index[m] for name in names for m in self.model.nodes[name].joint.ends]
        )
        groups, picks = np.unique(structure.group_of[members], return_inverse=True)
        choices, laps = [design.groups[structure.groups[group].name] for group in groups], Laps(loads)
        for batch in batches(structure, members, choices, picks, loads.buckling_lengths):
            for held, plate in self.model.held(batch).thickest(laps):
                limit = plate, structure.members[batch.members[held.pair]].name
                limits[held.node.name] = min(limits.get(held.node.name, limit), limit)
        return limits

    def _best(self, name: str, members: Design, loads: NodeLoads, thickest: float) -> FoundGusset:
        node, problem = self.model.nodes[name], self.structure.problem
        key = (
            name,
            thickest,
            *(members.groups[problem.members[arm.member].group].section for arm in node.arms),
        )
        needs = _needs(loads)
        if known := self._known.get(key):
            before, found = known
            if np.allclose(needs, before, rtol=1e-12, atol=0.0):
                return found
            near = found.passes and np.allclose(needs, before, rtol=_SAME, atol=0.0)
            if near and ((needs <= before).all() or worst_check(found.joint, loads)[1].ratio <= PASS_LIMIT):
                return found
        found = NodeSearch(self.stock, self.model.assembly(node, members), loads, thickest).best()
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
