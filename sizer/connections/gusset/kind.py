"""Gusseted joints, as the judge and the search see them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from math import inf, isclose

from sizer.connections.forces import FatigueDetail, MemberForces
from sizer.connections.gusset.estimates import Estimates, Priced
from sizer.connections.gusset.fatigue import best_detail, member_detail
from sizer.connections.gusset.floors import GussetFloor
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.known import Known, Likeness
from sizer.connections.gusset.loads import Demands, NodeLoads, resultants
from sizer.connections.gusset.member import net_section
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.notes import notes_on
from sizer.connections.gusset.obstacles import FloorByDepth, deep_obstacles
from sizer.connections.gusset.records import Gusset, GussetDesign
from sizer.connections.gusset.report import schedule_of, with_checks
from sizer.connections.gusset.search import NodeSearch, failure, worst_check
from sizer.connections.kind import (
    Built,
    EndRestraint,
    Floor,
    Hold,
    JointKind,
    Misfit,
    Offers,
    Setting,
    Site,
    Stop,
)
from sizer.connections.report import JointFindings, JointReport
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Choice
from sizer.model.joints import JointDesign
from sizer.sections import Section

Joined = Built[BuiltJoint]


class GussetKind(JointKind[BuiltJoint]):
    """What the ends of a joint share is the thickness of its gussets."""

    checks_net_sections = True

    def __init__(self, joints: Mapping[str, Gusset], setting: Setting) -> None:
        self.model, self.setting, self.problem = GussetModel(joints, setting), setting, setting.problem
        self.nodes = nodes = self.model.nodes
        members = self.problem.members
        self.count = {name: max(members[each].count for each in joints[name].ends) for name in nodes}
        self.ends = sum(len(node.slots) for node in nodes.values())
        self.sums = {
            (name, which): {node.arms[place].member: factor for place, factor in factors.items()}
            for name, node in nodes.items()
            for which, factors in resultants(node)
        }
        # By member: its ends at which a joint may ask more of it. Nothing is lapped between two gussets.
        self._asking: dict[str, list[tuple[Node, int, Message]]] = defaultdict(list)
        for name, node in nodes.items():
            if self.model.endurance or node.in_space or node.joint.gussets == 1:
                where = Message("lapped on the gusset at {node}", node=name)
                for slot, member in node.held:
                    self._asking[member].append((node, slot, where))
        self.asks_of_members = bool(self._asking)
        self._details: dict[tuple[int, float], FatigueDetail] = {}
        self._joints, self._prices = Known[Joined](), Known[Priced]()
        # By node, the last of each.
        self._built: dict[str, tuple[object, Joined]] = {}
        self._schedules: dict[str, tuple[object, JointReport]] = {}
        self._demands: dict[str, Demands] = {}

    def build(self, name: str, groups: Mapping[str, Choice], layout: JointDesign) -> Joined:
        assert isinstance(layout, GussetDesign)
        given = self.model.sections(self.nodes[name], groups), layout
        if name not in self._built or self._built[name][0] != given:
            joint = self.model.built(name, groups, layout)
            self._built[name] = given, Built(layout, joint.mass, joint.price, joint, joint.thickness)
        return self._built[name][1]

    def demands(self, name: str, forces: MemberForces) -> Demands:
        if name not in self._demands or self._demands[name].forces is not forces:
            self._demands[name] = Demands(self.nodes[name], self.setting, forces)
        return self._demands[name]

    def loads(self, name: str, site: Site) -> NodeLoads:
        return self.demands(name, site.forces).whole(site.strengths)

    def check(self, site: Site, built: Mapping[str, Joined]) -> JointFindings:
        loaded = [(each.own, self.loads(name, site)) for name, each in built.items()]
        by_member: dict[str, tuple[Check, ...]] = defaultdict(tuple)
        reports = {}
        for joint, loads in loaded:
            reports[joint.node.name] = with_checks(self._schedule(joint, loads), joint, loads, site.details)
            for member, check in self._of_sections(joint, site.forces, loads):
                by_member[member] += (check,)
        warnings, not_checked = notes_on(self.model, site.forces, loaded)
        return JointFindings(reports, by_member, warnings=warnings, not_checked=not_checked)

    def _schedule(self, joint: BuiltJoint, loads: NodeLoads) -> JointReport:
        name, slips = joint.node.name, [each.slip.force > 0 for each in loads.ends]
        if name not in self._schedules or self._schedules[name][0] != (joint, slips):
            self._schedules[name] = (joint, slips), schedule_of(joint, slips, self.count[name])
        return self._schedules[name][1]

    def _of_sections(
        self, joint: BuiltJoint, forces: MemberForces, loads: NodeLoads
    ) -> Iterator[tuple[str, Check]]:
        """The holes or welds on a continuous chord weaken both of its members, each under its own force."""
        node, endurance = joint.node, self.model.endurance
        for slot, member in node.held:
            layout, row = joint.layouts[slot], self.setting.row[member]
            if (load := forces.rupture(row)).force:
                yield member, load.on(net_section(layout, joint.thickness))
            if endurance:
                gripped = loads.ends[slot].grips(layout.end.fastening)
                detail = member_detail(layout, endurance, joint.thickness, gripped)
                if check := forces.fatigue_check(row, detail, node.name):
                    yield member, check

    def cheapest(self, name: str, site: Site, stop: Stop, keep: Joined | None = None) -> Joined:
        loads, (thickest, lapped) = self.loads(name, site), site.limits.get(name, (inf, ""))
        if keep and keep.shared <= thickest and _passes(keep.own, loads):
            return replace(keep, failure="")
        found = self._best(name, site, loads, thickest, stop)
        if found.failure and thickest < inf:
            found = self._best(name, site, loads, inf, stop)
        if found.failure or found.shared <= thickest:
            return found
        too_thick = Message(
            "No joint passes at {node}: member {member} lies on one face of a {thickness:g} mm "
            "gusset, and fails under the moment of that offset. Offer a pair, or a stiffer section.",
            node=name,
            member=lapped,
            thickness=found.shared,
        )
        return replace(found, failure=too_thick)

    def _best(self, name: str, site: Site, loads: NodeLoads, thickest: float, stop: Stop) -> Joined:
        assembly = self.model.assembly(self.nodes[name], site.groups)
        like, between = Likeness.of(assembly, loads), (site.exceeds.get(name, 0.0), thickest)
        for before, found in self._joints.near(name, like, between):
            is_own = found.own.node is assembly.node and like.slots == before.slots
            if is_own and like.equals(before):
                return found
            if found.failure:
                continue
            if is_own:
                if (like.needs <= before.needs).all() or _passes(found.own, loads):
                    return found
                continue
            layouts = dict(zip(like.slots, (found.own.layouts[slot] for slot in before.slots), strict=True))
            twin = BuiltJoint(assembly, tuple(layouts[slot] for slot in sorted(layouts)), found.shared)
            if isclose(twin.price, found.price) and _passes(twin, loads):
                self._joints.keep(name, like, found := _joined(twin), between)
                return found
        best = NodeSearch(self.model.stock, assembly, loads, between).best(stop)
        found = _joined(best.joint, "" if best.passes else failure(best.joint, loads))
        if not stop():  # or a later stage, with time to spare, would be given this one
            self._joints.keep(name, like, found, between)
        return found

    def estimate(self, name: str, site: Site, present: Joined | None, offers: Offers) -> Estimates:
        demands, known = self.demands(name, site.forces), Priced()
        if present:
            groups = (self.setting.group[member] for member in demands.node.members)
            like = Likeness.of(present.own.assembly, demands.whole(site.strengths), groups)
            also = id(offers.choices), round(present.price, 6)
            before, known = next(self._prices.near(name, like, *also), (like, known))
            if not like.equals(before):
                # A choice that failed by a hair may pass now.
                known = {key: price for key, price in known.items() if price < inf}
            self._prices.keep(name, before, known, *also)
        return Estimates(self.model, demands, site, present.own if present else None, offers, known)

    def floor(self, name: str, least: MemberForces, offers: Offers, near: Joined | None) -> Floor:
        among = partial(GussetFloor, self.model, self.demands(name, least), near=near.own if near else None)
        if not (deep := deep_obstacles(self.model, self.nodes[name], offers)):
            return among(offers)
        wanted = offers.wanted.copy()
        wanted[list(deep)] = list(deep.values())
        return FloorByDepth(among(offers._replace(wanted=wanted)), among(offers), deep, offers.wanted)

    def holds(self, member: str, section: Section) -> Iterator[Hold]:
        """None where the section cannot lie on the gussets. Bolts count as slip-critical wherever they may be."""
        places = self._asking.get(member, [])
        # An angle's own rules allow for its offset, unless the group claims that both legs are held.
        group = self.problem.groups[self.problem.members[member].group]
        claimed = section.family == "L" and group.connected_leg == "both"
        for node, slot, where in places:
            try:
                end = self.model.end(node, slot, section)
            except Misfit:
                continue
            stock, gripped = node.joint.thicknesses, end.fastening.slip_critical != "never"
            if (key := (id(end), stock[0])) not in self._details and end.endurance:
                self._details[key] = best_detail(end, end.endurance, stock[0], gripped)
            offset = end.offset if claimed or end.attachment.lap else None
            through = (node.name, "change") if end.through else None
            runs_on = any(far is not node and len(far.slots[there]) == 2 for far, there, _ in places)
            yield Hold(node.name, stock, self._details.get(key), offset, where, through, runs_on)

    def restraints(self, built: Joined) -> Iterator[EndRestraint]:
        """In the plane, only bolts in bearing on a single gusset slip enough to let a member turn."""
        joint = built.own
        for slot, member in joint.node.held:
            end = joint.assembly.ends[slot]
            grips = not end.bolted or end.fastening.slip_critical == "always"
            rigid = end.through or end.attachment.faces == 2 or grips
            yield EndRestraint(member, joint.node.name, joint.spring(slot), rigid)


def _joined(joint: BuiltJoint, why: str = "") -> Joined:
    return Built(joint.design(), joint.mass, joint.price, joint, joint.thickness, why)


def _passes(joint: BuiltJoint, loads: NodeLoads) -> bool:
    return worst_check(joint, loads)[1].ratio <= PASS_LIMIT
