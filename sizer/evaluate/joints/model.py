"""A problem's joints, of whatever kinds: their weight before the analysis, and their checks after it."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Mask
from sizer.connections.forces import ForceEnvelope
from sizer.connections.kind import Built, EndRestraint, JointKind, Setting, Site
from sizer.connections.registry import KINDS, all_joints
from sizer.connections.report import JointFindings
from sizer.errors import InputError
from sizer.evaluate.joints.beside import with_clearances, with_one_bolt
from sizer.evaluate.joints.demands import HeldEnds
from sizer.evaluate.joints.findings import gathered
from sizer.evaluate.joints.laps import Held, Laps
from sizer.evaluate.joints.loads import JointLoads, joint_loads, member_strengths
from sizer.evaluate.structure.batches import Batch, Sized
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.fittings_factor import node_masses
from sizer.evaluate.structure.response import Response
from sizer.model import Design
from sizer.model.joints import Joint

BuiltJoints = Mapping[str, Built[Any]]
# The high and the low of sums [row, member] of axial forces.
Extremes = Callable[[sparse.csr_array], tuple[Array, Array]]


class JointModel:
    """What no design changes. `kind`, `count` and `at_nodes` have the joints that need a layout.

    `at_nodes` are those that stand at a node, or between two and so hand their weight to both.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure, self.joints = structure, all_joints(structure.problem)
        self.kinds = list(_kinds(structure, self.joints))
        self.kind = {name: kind for kind in self.kinds for name in kind.count}
        self.count = {name: kind.count[name] for name, kind in self.kind.items()}
        joints = ((name, self.joints[name]) for name in self.kind)
        self.at_nodes = [name for name, joint in joints if joint.at_node or joint.between_nodes]
        self.asking = [kind for kind in self.kinds if kind.asks_of_members]
        self._sums = {name: factors for kind in self.kinds for name, factors in kind.sums.items()}
        entries = [
            (factor, row, structure.member_index[member])
            for row, factors in enumerate(self._sums.values())
            for member, factor in factors.items()
        ]
        values, *places = np.array(entries).reshape(-1, 3).T
        shape = len(self._sums), len(structure.members)
        self._matrix = sparse.csr_array((values, np.array(places, dtype=int)), shape=shape)
        # [node]: the least count of the joints whose weight is a load there, or 0. In a part that lies flat it goes
        # where its members' goes.
        self.loading: Array = np.zeros(len(structure.nodes))
        self._handed: dict[str, Array] = {}  # by joint at a node
        self._flat: dict[str, Array] = {}  # by member that may have joints along it
        for name in self.at_nodes if structure.weight_factor.any() else ():
            rows = [structure.member_index[member] for member in self.joints[name].members]
            if self.joints[name].between_nodes:
                self._load_along(rows)
            elif any(structure.members[row].weight_in_plane for row in rows):
                self._load(structure.node_index[name], self.count[name])
            elif own := [row for row in rows if structure.real[row]]:
                self._handed[name] = structure.handed_shares[:, own].mean(axis=1)

    def _load(self, node: int, count: float) -> None:
        self.loading[node] = min(self.loading[node] or count, count)

    def _load_along(self, rows: list[int]) -> None:
        for row in rows:
            if (member := self.structure.members[row]).weight_in_plane:
                for node in self.structure.ends[row].tolist():
                    self._load(node, member.count)
            else:
                self._flat[member.name] = self.structure.handed_shares[:, [row]].mean(axis=1)

    def covered(self, undesigned: Collection[str] = ()) -> Mask:
        """The members whose net section is checked at both ends. A joint that needs no layout has no holes."""
        checked = {
            (member, node)
            for node, joint in self.structure.problem.node_joints.items()
            if node not in self.kind or (self.kind[node].checks_net_sections and node not in undesigned)
            for member in joint.members
        }
        ends = ([(member.name, node) for node in member.nodes or ("",)] for member in self.structure.members)
        return np.array([checked.issuperset(each) for each in ends], dtype=bool)

    def held(self, batch: Batch) -> HeldEnds:
        members = self.structure.members
        ends = [
            Held(pair, hold)
            for kind in self.asking
            for pair, member in enumerate(batch.members.tolist())
            for hold in kind.holds(members[member].name, batch.sections[pair])
        ]
        return HeldEnds(batch, ends)

    def built(self, design: Design) -> BuiltJoints:
        """The joints that have a layout, and whose members have sections."""
        problem, built = self.structure.problem, {}
        for name, layout in design.joints.items():
            if name in self.kind and layout.at_node == self.joints[name].at_node:
                if all(problem.members[each].group in design.groups for each in self.joints[name].members):
                    built[name] = self.kind[name].build(name, design.groups, layout)
            elif layout.at_node and problem.node_joints:
                raise InputError(
                    f"joint {name}: no member ends in a joint here, so there is nothing to build."
                )
        return built

    def weights(self, sized: Sized, built: BuiltJoints) -> Array:
        """[node]: kg of joints that load the structure. Under a fittings factor, what it does not allow for."""
        structure, total = self.structure, 0.0
        masses = np.zeros(len(structure.nodes))
        for name, joint in built.items() if structure.weight_factor.any() else ():
            if joint.layout.at_node:
                row = structure.node_index[name]
                masses[row] += joint.mass * bool(self.loading[row])
                masses += joint.mass * self._handed.get(name, 0.0)
            for member, ends in joint.carried.items():
                if member in self._flat:
                    masses += sum(ends) * self._flat[member]
                else:
                    masses[structure.ends[structure.member_index[member]]] += ends
            total += self.count[name] * joint.mass * (joint.layout.at_node or bool(joint.carried))
        return node_masses(structure, sized, masses, total)

    def weight_shares(self) -> Any:
        """Sparse [node, place]: where one kg of the whole is a load, for each place at which a joint may have it."""
        members, loaded = self.structure.problem.members, np.flatnonzero(self.loading)
        handed = [shares / self.count[name] for name, shares in self._handed.items()]
        handed += [shares / members[name].count for name, shares in self._flat.items()]
        own = np.zeros((len(self.loading), len(loaded)))
        own[loaded, np.arange(len(loaded))] = 1 / self.loading[loaded]
        return sparse.csr_array(np.column_stack([own, *handed]))

    def restraints(self, built: BuiltJoints) -> Iterator[EndRestraint]:
        return (each for name, joint in built.items() for each in self.kind[name].restraints(joint))

    def loads(self, response: Response, sized: Sized) -> JointLoads:
        axial, sums = ForceEnvelope(response.axial_high, response.axial_low), self._named(response.combined)
        return joint_loads(self.structure, axial, sums, response, sized.area)

    def least_loads(
        self, least: Extremes | None = None, shear: Array | None = None, axial: ForceEnvelope | None = None
    ) -> JointLoads:
        """What every design must carry, by its lowest highs and highest lows. Without them, nothing.

        `shear` [member, combination] is the least that a beam's largest shear can be. `axial` stands for the members'
        own extremes, where other parts add to them.
        """

        def nothing(sums: sparse.csr_array) -> tuple[Array, Array]:
            return (np.zeros((sums.shape[0], len(self.structure.combinations))),) * 2

        least, each = least or nothing, sparse.eye_array(len(self.structure.members), format="csr")
        loads = joint_loads(self.structure, axial or ForceEnvelope(*least(each)), self._named(least))
        return loads if shear is None else replace(loads, shear=shear)

    def _named(self, extremes: Extremes) -> dict[tuple[str, str], ForceEnvelope]:
        envelopes = map(ForceEnvelope, *extremes(self._matrix)) if self._sums else ()
        return dict(zip(self._sums, envelopes, strict=True))

    def strengths(self, sized: Sized) -> Array:
        """[member, (tension, compression)]."""
        found = np.zeros((len(self.structure.members), 2))
        for batch in sized.batches:
            found[batch.members] = member_strengths(self.structure, batch)
        return found

    def check(
        self,
        design: Design,
        built: BuiltJoints,
        response: Response,
        sized: Sized,
        load_factor: float,
        details: bool,
    ) -> JointFindings:
        """`response` has the load factor in it already."""
        if not self.kinds:
            return JointFindings()
        structure = self.structure
        loads = replace(self.loads(response, sized), load_factor=load_factor, position=response.position)
        site, laps = (
            Site(design.groups, self.strengths(sized), loads, details=details),
            Laps(structure, loads),
        )
        found = [kind.check(site, {n: built[n] for n in built if n in kind.count}) for kind in self.kinds]
        shared = {name: joint.shared for name, joint in built.items()}
        held = (each for batch in sized.batches for each in self.held(batch).checks(laps, shared))
        asked = [(structure.members[row].name, check) for row, check in held]
        whole = gathered(found, asked, [name for name in self.kind if name not in built], structure.problem)
        return with_one_bolt(with_clearances(whole, structure.problem), structure.problem)


def _kinds(structure: Structure, every: Mapping[str, Joint]) -> Iterator[JointKind[Any]]:
    problem, code = structure.problem, structure.code
    if not problem.joints:
        return
    if code.joints is None:
        raise InputError(
            f"joints: {code.title} has no rules for bolts and plates. Choose another code, or leave out [joints]."
        )
    group = dict(zip(problem.members, structure.group_of.tolist(), strict=True))
    implied, lengths = structure.bracing.implied if problem.node_joints else (), structure.buckling[:, :2]
    setting = Setting(problem, code, code.joints, structure.member_index, group, lengths, implied)
    for record, kind in KINDS.items():
        if joints := {name: joint for name, joint in every.items() if type(joint) is record}:
            yield kind(joints, setting)
