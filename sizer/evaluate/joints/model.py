"""The joints of a truss: their weight before the analysis, and their checks after it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import isfinite

import numpy as np

from sizer.arrays import Array, Mask
from sizer.codes.endurance import endurance
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.attachment import Misfit
from sizer.connections.gusset.end import End, make_end
from sizer.connections.gusset.fatigue import member_detail
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import built
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.member import net_section
from sizer.connections.gusset.node import Node, build_nodes
from sizer.connections.gusset.records import EndDesign, GussetDesign
from sizer.connections.gusset.report import report_of
from sizer.connections.report import JointFindings
from sizer.errors import InputError
from sizer.evaluate.joints.demands import HeldEnds, fatigue_check
from sizer.evaluate.joints.laps import Held, Laps
from sizer.evaluate.joints.loads import Envelope, JointLoads, Resultants, member_strengths
from sizer.evaluate.joints.notes import JointNotes
from sizer.evaluate.structure.batches import Batch, Sized
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.fittings_factor import node_masses
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Check, Design
from sizer.sections import Section


class JointModel:
    """What no design changes. `count` says how often each joint stands in the whole structure."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        if (rules := structure.code.joints) is None:
            raise InputError(
                f"joints: {structure.code.title} has no rules for bolts and plates. "
                "Choose another code, or leave out [joints]."
            )
        self.rules = rules
        cycles = structure.problem.settings.fatigue_cycles
        self.endurance = endurance(structure.code, cycles) if structure.fatigue.any() else None
        self.nodes = build_nodes(structure.problem)
        # By member: its ends at which a joint may ask more of it. Nothing is lapped between two gussets.
        self._asking: dict[int, list[tuple[Node, int]]] = defaultdict(list)
        for node in self.nodes.values():
            if self.endurance or node.in_space or node.joint.gussets == 1:
                for slot, places in enumerate(node.slots):
                    for place in places:
                        self._asking[structure.member_index[node.arms[place].member]].append((node, slot))
        self.asks_of_members = bool(self._asking)
        self.resultants = Resultants(structure, self.nodes)
        # Like ends share their records, by section. A record holds its section, so the id stays its own.
        shared: dict[object, dict[tuple[int, bool], End]] = {}
        self._ends = {
            name: [shared.setdefault(self._alike(node, slot), {}) for slot in range(len(node.slots))]
            for name, node in self.nodes.items()
        }
        members = structure.problem.members
        self.count = {
            name: max(members[member].count for member in node.joint.ends)
            for name, node in self.nodes.items()
        }
        # [node]: whether its joint's weight is a load. In a part that lies flat it goes where its members' goes.
        self.loading: Mask = np.zeros(len(structure.nodes), dtype=bool)
        self._handed: dict[str, Array] = {}
        for name, node in self.nodes.items() if structure.weight_factor.any() else ():
            rows = [structure.member_index[member] for member in node.joint.ends]
            if any(structure.members[row].weight_in_plane for row in rows):
                self.loading[structure.node_index[name]] = True
            elif own := [row for row in rows if structure.real[row]]:
                self._handed[name] = structure.handed_shares[:, own].mean(axis=1)

    def covered(self, designed: frozenset[str] | None = None) -> Mask:
        """The members whose net section is checked at both ends, when these joints (or all) are designed."""
        joints = self.structure.problem.joints

        def checked(member: str, node: str) -> bool:
            plain = node not in self.nodes  # a continuous chord with nothing on it has no holes
            return (
                node in joints
                and member in joints[node].ends
                and (plain or designed is None or node in designed)
            )

        return np.array(
            [all(checked(m.name, node) for node in m.nodes or ()) for m in self.structure.members]
        )

    def end(self, node: Node, slot: int, section: Section, splice_plates: bool = True) -> End:
        """Raises `Misfit` where the section cannot lie on this node's gussets."""
        known = self._ends[node.name][slot]
        if (key := (id(section), splice_plates)) not in known:
            problem, place = self.structure.problem, node.slots[slot][0]
            member = problem.members[node.arms[place].member]
            group = problem.groups[member.group]
            known[key] = make_end(
                node, place, section, group, member.roll, self.rules, splice_plates, self.endurance
            )
        if known[key].attachment.turned and not node.in_space:
            for place in node.slots[slot]:
                self._require_no_weaker(node.arms[place].member, section)
        return known[key]

    def held(self, batch: Batch) -> HeldEnds:
        """Without the sections that cannot lie on their gussets."""
        ends = []
        for pair, member in enumerate(batch.members.tolist()):
            places = self._asking.get(member, [])
            for node, slot in places:
                runs_on = any(far is not node and len(far.slots[there]) == 2 for far, there in places)
                with suppress(Misfit):
                    ends.append(Held(pair, node, self.end(node, slot, batch.sections[pair]), runs_on))
        return HeldEnds(batch, ends)

    def _require_no_weaker(self, member: str, section: Section) -> None:
        """A section that its joint turns from how the model has it must be no weaker so than it was checked."""
        row = self.structure.member_index[member]
        lengths, radii = self.structure.buckling[row, :2], np.array([section.rx, section.ry])
        slenderer = (lengths / radii[::-1]).max() > (lengths / radii).max() * PASS_LIMIT
        if slenderer or self.structure.members[row].beam:
            raise Misfit("goes on its gussets a quarter turn from how it is checked: change `rotation` by 90")

    def _alike(self, node: Node, slot: int) -> tuple[object, ...]:
        """All that an end depends on, but for its section."""
        problem, arm, joint = self.structure.problem, node.arms[node.slots[slot][0]], node.joint
        member = problem.members[arm.member]
        kind = self.structure.kind_of[self.structure.group_index[member.group]]
        role = arm.chord, arm.chord and node.through, arm.chord and node.spliced, arm.open
        plates = joint.steel, joint.gussets, joint.clearance, arm.chord and node.takes_splice_plates
        return kind, member.roll, joint.ends[arm.member], role, plates

    def assembly(self, node: Node, design: Design, splice_plates: bool = True) -> Assembly:
        """Raises `Misfit`, with a whole sentence."""
        members = self.structure.problem.members
        sections = [design.groups[members[arm.member].group].section for arm in node.arms]
        ends = []
        for slot, (place, *_) in enumerate(node.slots):
            try:
                ends.append(self.end(node, slot, sections[place], splice_plates))
            except Misfit as why:
                raise Misfit(f"{sections[place].name} of member {node.arms[place].member} {why}.") from None
        # How a member of another part is turned is not known here, so its larger side is kept clear.
        obstacles = {
            place: max(section.depth, section.width) if isfinite(section.depth) else 0.0
            for place, section in enumerate(sections)
            if not node.arms[place].fixed
        }
        return Assembly(node, tuple(ends), obstacles)

    def built(self, design: Design) -> Iterator[BuiltJoint]:
        """The joints that have a design."""
        for name, chosen in design.joints.items():
            if (node := self.nodes.get(name)) is None:
                raise InputError(
                    f"joint {name}: no member ends in a joint here, so there is nothing to build."
                )
            if loose := [member for member in chosen.ends if member not in node.joint.ends]:
                raise InputError(
                    f"joint {name}: member {loose[0]} is given bolts or welds, but is not part of it."
                )
            try:
                assembly = self.assembly(node, design, chosen.splice_plates)
            except Misfit as why:
                raise InputError(f"joint {name}: {why}") from None
            if chosen.splice_plates and not any(end.splice_plates for end in assembly.ends):
                raise InputError(
                    f"joint {name}: `splice_plates` are for a chord that is bolted to two gussets and spliced."
                )
            layouts = (built(end, _given(node, slot, end, chosen)) for slot, end in enumerate(assembly.ends))
            yield BuiltJoint(assembly, tuple(layouts), chosen.thickness)

    def masses(self, design: Design) -> Array:
        return self.weights(design, self.built(design))

    def weights(self, members: Design, joints: Iterable[BuiltJoint]) -> Array:
        """[node]: kg of joints that load the structure. Under a fittings factor, what it does not allow for."""
        structure, total = self.structure, 0.0
        masses = np.zeros(len(structure.nodes))
        for joint in joints if structure.weight_factor.any() else ():
            row, total = (
                structure.node_index[joint.node.name],
                total + self.count[joint.node.name] * joint.mass,
            )
            masses[row] += joint.mass * self.loading[row]
            masses += joint.mass * self._handed.get(joint.node.name, 0.0)
        return node_masses(structure, members, masses, total)

    def loads(self, response: Response, positions: bool = False, area: Array | None = None) -> JointLoads:
        matrix, nothing = self.resultants.matrix, np.zeros((0, len(self.structure.combinations)))
        sums: Envelope = response.combined(matrix) if matrix.shape[0] else (nothing, nothing)
        axial, position = (response.axial_high, response.axial_low), response.position if positions else None
        return JointLoads(self.structure, self.rules, self.resultants, axial, sums, position, response, area)

    def strengths(self, sized: Sized) -> Array:
        """[member, (tension, compression)]."""
        found = np.zeros((len(self.structure.members), 2))
        for batch in sized.batches:
            found[batch.members] = member_strengths(self.structure, batch)
        return found

    def check(self, design: Design, response: Response, sized: Sized) -> JointFindings:
        structure = self.structure
        joints = list(self.built(design))
        designed = frozenset(joint.node.name for joint in joints)
        loads, strengths = self.loads(response, True, sized.area), self.strengths(sized)
        notes, reports = JointNotes(structure, self.nodes, designed, loads), {}
        found = list(self._of_laps_and_undesigned(joints, loads, sized))
        for joint in joints:
            node, forces = joint.node, loads.at(joint.node, strengths)
            ends = [joint.end_checks(slot, each) for slot, each in enumerate(forces.ends)]
            reports[node.name] = report_of(
                joint, forces, ends, joint.node_checks(forces), self.count[node.name]
            )
            notes.add(joint, forces)
            found += self._of_sections(joint, loads, forces)
        by_member: dict[str, tuple[Check, ...]] = defaultdict(tuple)
        for member, check in found:
            by_member[structure.members[member].name] += (check,)
        covered = self.covered(designed)
        return JointFindings(
            reports,
            dict(by_member),
            frozenset(member.name for member, is_so in zip(structure.members, covered, strict=True) if is_so),
            tuple(name for name in self.nodes if name not in designed),
            warnings=tuple(notes.warnings()),
            not_checked=tuple(notes.not_checked()),
        )

    def _of_sections(
        self, joint: BuiltJoint, loads: JointLoads, forces: NodeLoads
    ) -> Iterator[tuple[int, Check]]:
        """The holes or welds on a continuous chord weaken both of its members, each under its own force."""
        node = joint.node
        for places, layout, own in zip(node.slots, joint.layouts, forces.ends, strict=True):
            for member in (self.structure.member_index[node.arms[place].member] for place in places):
                if (load := loads.rupture(member)).force:
                    yield member, load.on(net_section(layout, joint.thickness))
                if self.endurance:
                    detail = member_detail(
                        layout, self.endurance, joint.thickness, own.grips(layout.end.fastening)
                    )
                    if check := fatigue_check(loads, member, detail, node.name):
                        yield member, check

    def _of_laps_and_undesigned(
        self, joints: list[BuiltJoint], loads: JointLoads, sized: Sized
    ) -> Iterator[tuple[int, Check]]:
        """A joint that has no design yet asks of its members the least that any would."""
        plates = {joint.node.name: joint.thickness for joint in joints}
        laps, undesigned = Laps(loads), frozenset(self.nodes.keys() - plates.keys())
        for held in map(self.held, sized.batches if self.asks_of_members else ()):
            thickness = [plates.get(each.node.name, each.node.joint.thicknesses[0]) for each in held.lapped]
            yield from laps.checks(held.batch, held.lapped, np.array(thickness))
            if undesigned:
                yield from held.least_fatigue(loads, undesigned)


def _given(node: Node, slot: int, end: End, design: GussetDesign) -> EndDesign:
    """One end's design, if it is of the kind that this section needs."""
    names = [node.arms[place].member for place in node.slots[slot]]
    found = {design.ends[name] for name in names if name in design.ends}
    place = f"joint {node.name}, member {' or '.join(names)}"
    if len(found) > 1:
        raise InputError(
            f'{place}: the chord is continuous here, so give one layout, or set chord = "spliced".'
        )
    if not found:
        raise InputError(
            f"{place}: no bolts or weld are given. A joint as built needs them for every member."
        )
    given = found.pop()
    if (given.bolts is not None, given.weld is not None) != (end.bolted, end.welded):
        bolts, weld = "diameter, lines and rows", "weld and length"
        wanted = f"{bolts}, and also {weld}" if end.has_slotted_plate else bolts if end.bolted else weld
        raise InputError(
            f"{place}: give {wanted} for this end of {end.section.name}, or change its `fastener`."
        )
    if given.bolts and given.bolts.heel_distance and not end.attachment.has_heel:
        raise InputError(
            f"{place}: `heel_distance` is for the leg of an angle or the stem of a tee. The bolts in the "
            f"{end.attachment.ply} of {end.section.name} lie about its axis."
        )
    return given
