"""The nodes of a truss, and the member ends and joints that a design makes of them."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import isfinite
from typing import NamedTuple

import numpy as np

from sizer.arrays import Mask
from sizer.codes.bolts import find_grade
from sizer.codes.endurance import endurance
from sizer.connections.gusset.arrangement import build_nodes
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.attachment import WALL, Attachment, attach, coped, off_the_fillet
from sizer.connections.gusset.elements import HAND_HOLE, Element
from sizer.connections.gusset.end import End
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import built
from sizer.connections.gusset.node import Node, between
from sizer.connections.gusset.records import EndDesign, Gusset, GussetDesign
from sizer.connections.gusset.rules import takes_covers, under_rules
from sizer.connections.gusset.splicing import with_covers
from sizer.connections.gusset.stack import EndsOnOffer
from sizer.connections.gusset.stock import Stock
from sizer.connections.kind import Misfit, Setting
from sizer.errors import InputError
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Choice, Member
from sizer.sections import Section


class Extras(NamedTuple):
    """What a joint has, wherever it can."""

    splice_plates: bool
    covers: bool
    heel: bool
    outline: bool


class GussetModel:
    """What no design changes, and the ends and tables that have been needed so far."""

    def __init__(self, joints: Mapping[str, Gusset], setting: Setting) -> None:
        self.problem = problem = setting.problem
        self.joints, self.setting, self.stock = under_rules(joints, problem.shop), setting, Stock()
        cycles = any(combination.limit_state == "fatigue" for combination in problem.combinations)
        self.endurance = endurance(setting.code, problem.settings.fatigue_cycles) if cycles else None
        self.nodes = build_nodes(problem, self.joints)
        self.may_cover = {name for name, node in self.nodes.items() if takes_covers(node, problem)}
        # Like ends share their records, by section. A record holds its section, so the id stays its own.
        shared: dict[object, dict[tuple[int, Extras], End]] = {}
        self._ends = {
            name: [shared.setdefault(self._alike(node, slot), {}) for slot in range(len(node.slots))]
            for name, node in self.nodes.items()
        }
        self._usual = Extras(True, problem.shop.full_splices, problem.shop.heels, problem.shop.round_plates)
        self._attachments: dict[Hashable, Attachment] = {}
        self._offered: dict[Hashable, tuple[object, EndsOnOffer]] = {}

    def end(self, node: Node, slot: int, section: Section, how: Extras | None = None) -> End:
        """Raises `Misfit` where the section cannot lie on this node's gussets."""
        known = self._ends[node.name][slot]
        if (key := (id(section), how or self._usual)) not in known:
            known[key] = self._new_end(node, slot, section, key[1])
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
            self._offered[key] = asked, EndsOnOffer(self.ends_of(node, slot, choices, offered))
        return self._offered[key][1]

    def ends_of(
        self, node: Node, slot: int, choices: Sequence[Choice], offered: Mask | None = None
    ) -> dict[int, End]:
        ends = {}
        for choice in range(len(choices)) if offered is None else np.flatnonzero(offered).tolist():
            with suppress(Misfit):
                ends[choice] = self.end(node, slot, choices[choice].section)
        return ends

    def _alike(self, node: Node, slot: int) -> tuple[object, ...]:
        """All that `_new_end` depends on, but for the section."""
        arm, joint = node.arm(slot), node.joint
        member = self.problem.members[arm.member]
        group = self.problem.groups[member.group]
        own = group.material, group.rotation, group.connected_leg, group.fatigue_category, member.roll
        role = arm.chord, arm.chord and node.through, arm.chord and node.spliced, arm.open
        plates = joint.steel, joint.gussets, joint.clearance, arm.chord and node.takes_splice_plates
        return own, joint.ends[arm.member], role, plates, joint.thicknesses, self._setting_out(node, slot)

    def _setting_out(self, node: Node, slot: int) -> tuple[bool, float | None, float | None]:
        """Whether a hand can enter the end; its angle to the tie at a heel; and the kink of a splice with covers."""
        place = node.slots[slot][0]
        slope = None if node.rafter is None else round(between(*node.arms)[0], 4) * (place == node.rafter)
        kink = round(node.kink, 3) if node.arms[place].chord and node.name in self.may_cover else None
        return node.joint.gussets + node.in_space > 1 and node.has_mouth(place), slope, kink

    def _new_end(self, node: Node, slot: int, section: Section, extras: Extras) -> End:
        arm, joint = node.arm(slot), node.joint
        member, fastening = self.problem.members[arm.member], joint.ends[arm.member]
        group, through = self.problem.groups[member.group], arm.chord and node.through
        how = self._on_side(member), group.connected_leg == "short", fastening.welded, through
        if (key := (id(section), joint.gussets, *how)) not in self._attachments:
            try:
                self._attachments[key] = attach(section, joint.gussets, *how)
            except Misfit:
                # In space the members at a node lie in several planes, each with plates to suit.
                if not node.in_space:
                    raise
                self._attachments[key] = attach(section, 0, *how)
        held, shop, others = self._attachments[key], self.problem.shop, tuple[Element, ...]()
        mouth, slope, kink = self._setting_out(node, slot)
        at_heel, bolted = extras.heel and slope is not None, not fastening.welded
        held = off_the_fillet(section, held) if extras.outline else held
        if not (arm.open[1] or node.in_space) or (at_heel and arm.chord):
            held = coped(section, held)
        if shop.hand_holes and bolted and held.ply == WALL and held.faces == 2:
            inner = section.depth - 2 * (section.tf + section.dims.get("inset", 0.0))
            held = replace(
                held, hand_hole=HAND_HOLE[1] * (section.tw if held.by_flats else section.tf), inner=inner
            )
        if extras.covers and kink is not None:
            held, others = with_covers(section, held, bolted, joint.thicknesses[-1])
        return End(
            section,
            group.material,
            joint.steel,
            fastening,
            held,
            joint.clearance,
            arm.chord,
            through,
            arm.chord and node.spliced,
            extras.splice_plates and arm.chord and node.takes_splice_plates,
            arm.open,
            node.in_space,
            self.setting.rules,
            self.problem.prices,
            shop,
            joint.thicknesses,
            self.endurance,
            group.fatigue_category in ("A", "B") and find_grade(fastening.grade).like != "A307",
            mouth,
            (slope or 0.0) * (at_heel and held.covers_back and not held.is_tube),
            others,
            kink or 0.0,
            section.unspaced is not None,
        )

    def _require_no_weaker(self, member: str, section: Section) -> None:
        """A section that its joint turns from how the model has it must be no weaker so than it was checked."""
        lengths, radii = self.setting.buckling[self.setting.row[member]], np.array([section.rx, section.ry])
        slenderer = (lengths / radii[::-1]).max() > (lengths / radii).max() * PASS_LIMIT
        if slenderer or self.problem.members[member].beam:
            raise Misfit(
                Message("goes on its gussets a quarter turn from how it is checked: change `rotation` by 90")
            )

    def depth_in_the_way(self, name: str, section: Section) -> float:
        """Of a member that a joint does not fix. Another part's is seen as it is turned, else by its larger side."""
        if not isfinite(section.depth):
            return 0.0
        if (member := self.problem.members[name]).same_as:
            return section.width if self._on_side(member) else section.depth
        return max(section.depth, section.width)

    def _on_side(self, member: Member) -> bool:
        return 45 < (self.problem.groups[member.group].rotation + member.roll) % 180 < 135

    def sections(self, node: Node, groups: Mapping[str, Choice]) -> list[Section]:
        """By arm."""
        return [groups[self.problem.members[arm.member].group].section for arm in node.arms]

    def assembly(self, node: Node, groups: Mapping[str, Choice], how: Extras | None = None) -> Assembly:
        """Raises `Misfit`, with a whole sentence."""
        sections, ends = self.sections(node, groups), []
        for slot, (place, *_) in enumerate(node.slots):
            try:
                ends.append(self.end(node, slot, sections[place], how))
            except Misfit as misfit:
                named = {"section": sections[place].name, "member": node.members[slot], "why": misfit.args[0]}
                raise Misfit(Message("{section} of member {member} {why}.", **named)) from None
        obstacles = {
            place: self.depth_in_the_way(node.arms[place].member, section)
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
        if chosen.bearing_plate and node.rafter is None:
            raise InputError(
                f"joint {name}: `bearing_plate` is for a heel, where a rafter and a tie alone meet over a support, "
                "at under 45° and on a single gusset."
            )
        if chosen.outline and node.in_space:
            raise InputError(f"joint {name}: a joint in space has no `outline`.")
        how = Extras(
            chosen.splice_plates,
            any(end.covers for end in chosen.ends.values()),
            chosen.bearing_plate > 0,
            chosen.outline is not None,
        )
        try:
            assembly = self.assembly(node, groups, how)
        except Misfit as why:
            raise InputError(f"joint {name}: {why}") from None
        if chosen.splice_plates and not any(end.splice_plates for end in assembly.ends):
            raise InputError(
                f"joint {name}: `splice_plates` are for a chord that is bolted to two gussets and spliced."
            )
        given = [_given(node, slot, end, chosen) for slot, end in enumerate(assembly.ends)]
        layouts, covers = tuple(map(built, assembly.ends, given)), tuple(each.covers for each in given)
        if how.covers and not assembly.covered:
            raise InputError(
                f"joint {name}: `covers` are for a straight splice between two sections of one shape."
            )
        if len({tuple(cover.thickness for cover in each) for each in covers if each}) > 1:
            raise InputError(
                f"joint {name}: a cover plate crosses the splice, so give it one thickness on both sides."
            )
        return BuiltJoint(
            assembly, layouts, chosen.thickness, covers * how.covers, chosen.bearing_plate, chosen.outline
        )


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
    if len(given.covers) != len(end.others):
        plies = ", ".join(f"the {each.ply}" for each in end.others)
        wanted = f"give `covers` for {plies}, in that order" if plies else "it takes no `covers`"
        raise InputError(f"{place}: {wanted}. They are for both sides of a straight splice.")
    if given.bolts and given.bolts.step and not (end.attachment.is_divided and given.bolts.lines > 2):
        raise InputError(f"{place}: `step` is for four or more lines in a flange.")
    if given.bolts and given.bolts.heel_distance and not end.attachment.has_heel:
        raise InputError(
            f"{place}: `heel_distance` is for the leg of an angle or the stem of a tee. The bolts in the "
            f"{end.attachment.ply} of {end.section.name} lie about its axis."
        )
    return given
