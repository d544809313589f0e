"""The nodes of a truss, and the member ends and joints that a design makes of them."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from math import isfinite

import numpy as np

from sizer.arrays import Mask
from sizer.codes.bolts import find_grade
from sizer.codes.endurance import endurance
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.attachment import Attachment, attach
from sizer.connections.gusset.end import End
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import built
from sizer.connections.gusset.node import Node, build_nodes
from sizer.connections.gusset.records import EndDesign, Gusset, GussetDesign
from sizer.connections.gusset.stack import EndsOnOffer
from sizer.connections.gusset.stock import Stock
from sizer.connections.kind import Misfit, Setting
from sizer.errors import InputError
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Choice
from sizer.sections import Section


class GussetModel:
    """What no design changes, and the ends and tables that have been needed so far."""

    def __init__(self, joints: Mapping[str, Gusset], setting: Setting) -> None:
        self.joints, self.setting, self.stock = joints, setting, Stock()
        self.problem = problem = setting.problem
        cycles = any(combination.limit_state == "fatigue" for combination in problem.combinations)
        self.endurance = endurance(setting.code, problem.settings.fatigue_cycles) if cycles else None
        self.nodes = build_nodes(problem, joints)
        # Like ends share their records, by section. A record holds its section, so the id stays its own.
        shared: dict[object, dict[tuple[int, bool], End]] = {}
        self._ends = {
            name: [shared.setdefault(self._alike(node, slot), {}) for slot in range(len(node.slots))]
            for name, node in self.nodes.items()
        }
        self._attachments: dict[Hashable, Attachment] = {}
        self._offered: dict[Hashable, tuple[object, EndsOnOffer]] = {}

    def end(self, node: Node, slot: int, section: Section, splice_plates: bool = True) -> End:
        """Raises `Misfit` where the section cannot lie on this node's gussets."""
        known = self._ends[node.name][slot]
        if (key := (id(section), splice_plates)) not in known:
            known[key] = self._new_end(node, slot, section, splice_plates)
        if known[key].attachment.turned and not node.in_space:
            for place in node.slots[slot]:
                self._require_no_weaker(node.arms[place].member, section)
        return known[key]

    def on_offer(self, node: Node, slot: int, choices: Sequence[Choice], offered: Mask) -> EndsOnOffer:
        """Those of a group's `offered` choices that can lie on the gussets."""
        members = [node.arms[place].member for place in node.slots[slot]]
        rows, beam = (
            [self.setting.row[name] for name in members],
            [self.problem.members[name].beam for name in members],
        )
        key = id(self._ends[node.name][slot]), self.setting.group[members[0]], node.in_space, *beam
        asked = self.setting.buckling[rows].round(6).tobytes(), offered.tobytes(), choices
        if key not in self._offered or self._offered[key][0] != asked:
            ends = {}
            for choice in np.flatnonzero(offered).tolist():
                with suppress(Misfit):
                    ends[choice] = self.end(node, slot, choices[choice].section)
            self._offered[key] = asked, EndsOnOffer(ends)
        return self._offered[key][1]

    def _alike(self, node: Node, slot: int) -> tuple[object, ...]:
        """All that `_new_end` depends on, but for the section."""
        arm, joint = node.arm(slot), node.joint
        member = self.problem.members[arm.member]
        group = self.problem.groups[member.group]
        own = group.material, group.rotation, group.connected_leg, group.fatigue_category, member.roll
        role = arm.chord, arm.chord and node.through, arm.chord and node.spliced, arm.open
        plates = joint.steel, joint.gussets, joint.clearance, arm.chord and node.takes_splice_plates
        return own, joint.ends[arm.member], role, plates

    def _new_end(self, node: Node, slot: int, section: Section, splice_plates: bool) -> End:
        arm, joint = node.arm(slot), node.joint
        member, fastening = self.problem.members[arm.member], joint.ends[arm.member]
        group, through = self.problem.groups[member.group], arm.chord and node.through
        on_side = 45 < (group.rotation + member.roll) % 180 < 135
        how = on_side, group.connected_leg == "short", fastening.welded, through
        if (key := (id(section), joint.gussets, *how)) not in self._attachments:
            try:
                self._attachments[key] = attach(section, joint.gussets, *how)
            except Misfit:
                # In space the members at a node lie in several planes, each with plates to suit.
                if not node.in_space:
                    raise
                self._attachments[key] = attach(section, 0, *how)
        return End(
            section,
            group.material,
            joint.steel,
            fastening,
            self._attachments[key],
            joint.clearance,
            arm.chord,
            through,
            arm.chord and node.spliced,
            splice_plates and arm.chord and node.takes_splice_plates,
            arm.open,
            node.in_space,
            self.setting.rules,
            self.problem.prices,
            self.endurance,
            group.fatigue_category in ("A", "B") and find_grade(fastening.grade).like != "A307",
        )

    def _require_no_weaker(self, member: str, section: Section) -> None:
        """A section that its joint turns from how the model has it must be no weaker so than it was checked."""
        lengths, radii = self.setting.buckling[self.setting.row[member]], np.array([section.rx, section.ry])
        slenderer = (lengths / radii[::-1]).max() > (lengths / radii).max() * PASS_LIMIT
        if slenderer or self.problem.members[member].beam:
            raise Misfit(
                Message("goes on its gussets a quarter turn from how it is checked: change `rotation` by 90")
            )

    def sections(self, node: Node, groups: Mapping[str, Choice]) -> list[Section]:
        """By arm."""
        return [groups[self.problem.members[arm.member].group].section for arm in node.arms]

    def assembly(self, node: Node, groups: Mapping[str, Choice], splice_plates: bool = True) -> Assembly:
        """Raises `Misfit`, with a whole sentence."""
        sections, ends = self.sections(node, groups), []
        for slot, (place, *_) in enumerate(node.slots):
            try:
                ends.append(self.end(node, slot, sections[place], splice_plates))
            except Misfit as misfit:
                named = {"section": sections[place].name, "member": node.members[slot], "why": misfit.args[0]}
                raise Misfit(Message("{section} of member {member} {why}.", **named)) from None
        obstacles = {
            place: obstacle_depth(section)
            for place, section in enumerate(sections)
            if not node.arms[place].fixed
        }
        return Assembly(node, tuple(ends), obstacles)

    def built(self, name: str, groups: Mapping[str, Choice], chosen: GussetDesign) -> BuiltJoint:
        node = self.nodes[name]
        if loose := [member for member in chosen.ends if member not in node.joint.ends]:
            raise InputError(
                f"joint {name}: member {loose[0]} is given bolts or welds, but is not part of it."
            )
        try:
            assembly = self.assembly(node, groups, chosen.splice_plates)
        except Misfit as why:
            raise InputError(f"joint {name}: {why}") from None
        if chosen.splice_plates and not any(end.splice_plates for end in assembly.ends):
            raise InputError(
                f"joint {name}: `splice_plates` are for a chord that is bolted to two gussets and spliced."
            )
        layouts = (built(end, _given(node, slot, end, chosen)) for slot, end in enumerate(assembly.ends))
        return BuiltJoint(assembly, tuple(layouts), chosen.thickness)


def obstacle_depth(section: Section) -> float:
    """How a member of another part is turned is not known here, so its larger side is kept clear."""
    return max(section.depth, section.width) if isfinite(section.depth) else 0.0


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
