"""Gusseted joints, as the judge and the search see them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import inf

from sizer.connections.forces import FatigueDetail, MemberForces
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.breaches import breaches
from sizer.connections.gusset.choosing import Chooser, Joined
from sizer.connections.gusset.estimates import Estimates, Priced
from sizer.connections.gusset.fatigue import best_detail, member_detail
from sizer.connections.gusset.floors import GussetFloor
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.known import Known, Likeness
from sizer.connections.gusset.loads import Demands, NodeLoads, resultants
from sizer.connections.gusset.member import net_section
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.neighbours import overlaps
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.notes import notes_on
from sizer.connections.gusset.obstacles import FloorByDepth, deep_obstacles
from sizer.connections.gusset.offer import has_room
from sizer.connections.gusset.records import Gusset, GussetDesign
from sizer.connections.gusset.report import schedule_of, with_checks
from sizer.connections.gusset.rules import job_bolts, ranges
from sizer.connections.kind import (
    Built,
    EndRestraint,
    Floor,
    Hold,
    JointKind,
    Misfit,
    Offers,
    Range,
    Setting,
    Site,
    Stop,
)
from sizer.connections.report import JointFindings, JointReport
from sizer.messages import Message
from sizer.model import Check, Choice
from sizer.model.joints import JointDesign
from sizer.sections import Section


class GussetKind(JointKind[BuiltJoint]):
    """What the ends of a joint share is the thickness of its gussets."""

    checks_net_sections = True

    def __init__(self, joints: Mapping[str, Gusset], setting: Setting) -> None:
        self.model, self.setting, self.problem = GussetModel(joints, setting), setting, setting.problem
        self.nodes = nodes = self.model.nodes
        members, shop = self.problem.members, self.problem.shop
        self.bolts = job_bolts(joints, shop)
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
        self._chooser, self._prices = Chooser(self.model, self.loads, self.count), Known[Priced]()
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

    def loads(self, assembly: Assembly, site: Site) -> NodeLoads:
        return self.demands(assembly.node.name, site.forces).whole(site.strengths, assembly.cover_share)

    def check(self, site: Site, built: Mapping[str, Joined]) -> JointFindings:
        loaded = [(each.own, self.loads(each.own.assembly, site)) for each in built.values()]
        crowded = overlaps(self.problem, {name: each.own for name, each in built.items()})
        by_member: dict[str, tuple[Check, ...]] = defaultdict(tuple)
        reports = {}
        for joint, loads in loaded:
            report = with_checks(self._schedule(joint, loads), joint, loads, site.details)
            if (name := joint.node.name) in crowded and self.problem.shop.no_overlap:
                report = replace(report, checks=(*report.checks, crowded[name]))
            reports[name] = report
            for member, check in self._of_sections(joint, site.forces, loads):
                by_member[member] += (check,)
        warnings, not_checked = notes_on(self.model, site.forces, loaded, crowded)
        broken = tuple(breaches(self.model, self._chooser.images, loaded))
        return JointFindings(
            reports, by_member, (), warnings + broken, not_checked, breaks_shop_rules=bool(broken)
        )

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
        return self._chooser.cheapest(name, site, stop, keep)

    def together(self, site: Site, built: Mapping[str, Joined]) -> Mapping[str, Joined]:
        return self._chooser.together(site, built)

    def too_narrow(
        self, choices: Sequence[tuple[Choice, ...]], bolt: float
    ) -> Iterator[tuple[int, list[int]]]:
        seen = set()
        for node in self.nodes.values():
            for slot, member in enumerate(node.members):
                fastening, group = node.joint.ends[member], self.setting.group[member]
                if fastening.welded or (key := (group, fastening, len(node.slots[slot]))) in seen:
                    continue
                seen.add(key)
                diameters = (fastening.nearest(bolt),) if bolt else fastening.diameters
                ends = self.model.ends_of(node, slot, choices[group]).items()
                yield (
                    group,
                    [choice for choice, end in ends if end.bolted and not has_room(end, min(diameters))],
                )

    def ranges(self, choices: Sequence[tuple[Choice, ...]]) -> Iterator[list[Range]]:
        shop, width = self.problem.shop, max(map(len, choices))
        for name, node in self.nodes.items():
            packed = node.joint.gussets == 2 and not node.in_space and shop.filler < inf
            if packed or (shop.full_splices and name in self.model.may_cover):
                groups = [self.setting.group[member] for member in node.members]
                ends = [self.model.ends_of(node, slot, choices[group]) for slot, group in enumerate(groups)]
                yield from ranges(node, groups, ends, width)

    def estimate(self, name: str, site: Site, present: Joined | None, offers: Offers) -> Estimates:
        demands, known = self.demands(name, site.forces), Priced()
        wishes = self._chooser.wishes(name, site)
        if present:
            groups = (self.setting.group[member] for member in demands.node.members)
            like = Likeness.of(present.own.assembly, self.loads(present.own.assembly, site), groups)
            also = id(offers.choices), round(present.price, 6), wishes
            before, known = next(self._prices.near(name, like, *also), (like, known))
            if not like.equals(before):
                # A choice that failed by a hair may pass now.
                known = {key: price for key, price in known.items() if price < inf}
            self._prices.keep(name, before, known, *also)
        return Estimates(self.model, demands, site, present.own if present else None, offers, known, wishes)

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
