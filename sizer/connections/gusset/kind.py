"""Gusseted joints, as the judge and the search see them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import inf, isclose

from sizer.connections.forces import FatigueDetail, MemberForces
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.breaches import breaches
from sizer.connections.gusset.estimates import Estimates, Priced
from sizer.connections.gusset.fatigue import best_detail, member_detail
from sizer.connections.gusset.floors import GussetFloor
from sizer.connections.gusset.joint import BuiltJoint, finished
from sizer.connections.gusset.known import Known, Likeness
from sizer.connections.gusset.loads import Demands, NodeLoads, resultants
from sizer.connections.gusset.member import net_section
from sizer.connections.gusset.merging import merged
from sizer.connections.gusset.mirror import envelope, images, reflected
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.neighbours import overlaps
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.notes import notes_on
from sizer.connections.gusset.obstacles import FloorByDepth, deep_obstacles
from sizer.connections.gusset.records import Gusset, GussetDesign
from sizer.connections.gusset.report import schedule_of, with_checks
from sizer.connections.gusset.rules import job_bolts, ranges
from sizer.connections.gusset.search import NodeSearch, failure, worst_check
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
        members, shop = self.problem.members, self.problem.shop
        self.bolts, self._images = job_bolts(joints, shop), images(self.problem, nodes) if shop.mirror else {}
        self._order = {name: place for place, name in enumerate(nodes)}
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
        self._chosen: dict[str, tuple[Site, Joined]] = {}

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
        broken = tuple(breaches(self.model, self._images, [joint for joint, _ in loaded]))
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
        """Of two mirror images the first is designed, for the worse of their loads."""
        assembly = self.model.assembly(self.nodes[name], site.groups)
        loads, limit, least = (
            self.loads(assembly, site),
            site.limits.get(name, (inf, "")),
            site.exceeds.get(name, 0.0),
        )
        if (other := self._image(assembly, site)) is None:
            return self._alone(assembly, site, loads, (least, *limit), stop, keep)
        image, first = self._images[name], other.node.name
        if self._order[first] < self._order[name]:
            seen, found = self._chosen.get(first, (None, None))
            found = found if found and seen is site else self.cheapest(first, site, stop)
            twin = reflected(found.own, assembly, image)
            if not found.failure and _passes(twin, loads):
                return _joined(twin)
            return self._alone(assembly, site, loads, (least, *limit), stop, None)
        both = envelope(assembly.node, loads, image, self.loads(other, site))
        limits = max(least, site.exceeds.get(first, 0.0)), *min(limit, site.limits.get(first, limit))
        self._chosen[name] = site, self._alone(assembly, site, both, limits, stop, keep)
        return self._chosen[name][1]

    def _image(self, assembly: Assembly, site: Site) -> Assembly | None:
        """Where that has the same members."""
        if (image := self._images.get(assembly.node.name)) is None:
            return None
        try:
            other = self.model.assembly(image.node, site.groups)
        except Misfit:
            return None
        return other if image.matches(assembly, other) else None

    def _alone(
        self,
        assembly: Assembly,
        site: Site,
        loads: NodeLoads,
        limits: tuple[float, float, str],
        stop: Stop,
        keep: Joined | None,
    ) -> Joined:
        """`limits`: its plate is thicker than the first, and no thicker than the second for that member's sake."""
        name, (least, thickest, lapped) = assembly.node.name, limits
        if keep and keep.shared <= thickest and _passes(keep.own, loads):
            return replace(keep, failure="")
        found = self._best(assembly, loads, (least, thickest), site.bolt, stop)
        if found.failure and thickest < inf:
            found = self._best(assembly, loads, (least, inf), site.bolt, stop)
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

    def _best(
        self, assembly: Assembly, loads: NodeLoads, between: tuple[float, float], bolt: float, stop: Stop
    ) -> Joined:
        name, like = assembly.node.name, Likeness.of(assembly, loads)
        for before, found in self._joints.near(name, like, between, bolt):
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
            twin = finished(assembly, tuple(layouts[slot] for slot in sorted(layouts)), found.shared, loads)
            if isclose(twin.price, found.price) and _passes(twin, loads):
                self._joints.keep(name, like, found := _joined(twin), between, bolt)
                return found
        best = NodeSearch(self.model.stock, assembly, loads, between, bolt).best(stop)
        found = _joined(best.joint, "" if best.passes else failure(best.joint, loads))
        if not stop():  # or a later stage, with time to spare, would be given this one
            self._joints.keep(name, like, found, between, bolt)
        return found

    def together(self, site: Site, built: Mapping[str, Joined]) -> Mapping[str, Joined]:
        """Near-equal gussets take one blank, where they pass with it. Any that reaches a neighbour fails."""
        shop, own = self.problem.shop, {name: each.own for name, each in built.items()}
        twins = {
            first: name
            for name, joint in own.items()
            if (image := self._images.get(name)) and self._order[first := image.node.name] < self._order[name]
            if first in own and reflected(own[first], joint.assembly, image) == joint
        }
        changed: dict[str, BuiltJoint] = {}
        if shop.merge_plates:
            alone = {name: joint for name, joint in own.items() if name not in twins.values()}
            numbers = {
                name: self.count[name] * joint.node.joint.gussets * (1 + (name in twins))
                for name, joint in alone.items()
            }
            for name, blank in merged(alone, numbers):
                both = {name: replace(own[name], given=blank)}
                if twin := twins.get(name):
                    both[twin] = reflected(both[name], own[twin].assembly, self._images[twin])
                if all(_passes(each, self.loads(each.assembly, site)) for each in both.values()):
                    changed |= both
        crowded = overlaps(self.problem, own | changed) if shop.no_overlap else {}
        if crowded and changed:
            near = {
                end for name in crowded for arm in own[name].node.arms for end in self._ends_of(arm.member)
            }
            near |= {each for pair in twins.items() if near.intersection(pair) for each in pair}
            changed = {name: joint for name, joint in changed.items() if name not in near}
            crowded = overlaps(self.problem, own | changed)
        found = {name: _joined(joint) for name, joint in changed.items()}
        return found | {
            name: replace(built[name], failure=_crowding(name, check)) for name, check in crowded.items()
        }

    def _ends_of(self, member: str) -> tuple[str, ...]:
        return self.problem.members[member].nodes or ()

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
        if present:
            groups = (self.setting.group[member] for member in demands.node.members)
            like = Likeness.of(present.own.assembly, self.loads(present.own.assembly, site), groups)
            also = id(offers.choices), round(present.price, 6), site.bolt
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


def _crowding(node: str, check: Check) -> Message:
    return Message(
        "No joint fits at {node}: its gusset overlaps {other}. Set the nodes further apart, or offer larger bolts or "
        "welds. `no_overlap = false` under [shop] lifts the rule.",
        node=node,
        other=check.position,
    )


def _passes(joint: BuiltJoint, loads: NodeLoads) -> bool:
    return worst_check(joint, loads)[1].ratio <= PASS_LIMIT
