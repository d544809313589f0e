"""A whole joint as built: its gusset's outline, its mass and every check."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import cos, hypot, inf, pi, sin

from sizer.connections.forces import Load
from sizer.connections.gusset import polygon
from sizer.connections.gusset.assembly import Assembly, holder, sides
from sizer.connections.gusset.cut import ChordCut, cut_strengths
from sizer.connections.gusset.end import Resistance, Side
from sizer.connections.gusset.fasteners import detailing, fastener_strengths, is_eccentric, skewed_strengths
from sizer.connections.gusset.fatigue import fatigue_strengths
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import CutLoads, EndLoads, NodeLoads
from sizer.connections.gusset.member import hole_limit, member_strengths
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.plate import buckling_strengths, gusset_strengths, whitmore_width
from sizer.connections.gusset.records import GussetDesign
from sizer.connections.parts.rule import with_demand
from sizer.connections.report import Point
from sizer.model import PASS_LIMIT, Check, Limit, Term

_KEPT = 10_000  # strengths of the layouts last seen


@dataclass(frozen=True)
class BuiltJoint:
    """`layouts` go by `node.slots`. Points are in the truss's plane, from the work point."""

    assembly: Assembly
    layouts: tuple[EndLayout, ...]
    thickness: float

    @property
    def node(self) -> Node:
        return self.assembly.node

    @cached_property
    def fillers(self) -> list[float]:
        return [float(self.assembly.filler(slot, self.thickness)) for slot in range(len(self.layouts))]

    def along(self, slot: int) -> tuple[float, float]:
        """Where the member lies on the gusset, along the slot's first arm."""
        lap = float(self.layouts[slot].lap)
        start = -lap / 2 if self.layouts[slot].end.through else self.assembly.setbacks[slot]
        return start, start + lap

    def placed(self, slot: int, points: list[Point]) -> list[Point]:
        """From a slot's own axes, along the member and across its section."""
        arm = self.node.arm(slot)
        return polygon.turned(((x, arm.back * u) for x, u in points), arm.angle)

    @cached_property
    def patches(self) -> list[list[Point]]:
        """By slot: the plate under the member."""
        bands = enumerate((float(layout.band[0]), float(layout.band[1])) for layout in self.layouts)
        return [self.placed(slot, polygon.rectangle(self.along(slot), band)) for slot, band in bands]

    @cached_property
    def outline(self) -> list[Point]:
        """The convex hull of the patches and the work point. Over a support it runs on past the chord's end."""
        node, points = self.node, [(0.0, 0.0), *(point for patch in self.patches for point in patch)]
        if node.supported and len(node.chord) == 1:
            slot = self._slot_of(node.chord[0])
            low, high = map(float, self.layouts[slot].band)
            depth = self.layouts[slot].end.attachment.covered
            points += self.placed(slot, [((depth[0] - depth[1]) / 2, across) for across in (low, high)])
        if self.assembly.obstacles:
            points += (point for slot in range(len(self.layouts)) for point in self._footing(slot))
        return polygon.hull(points)

    def _footing(self, slot: int) -> list[Point]:
        """Where a gusset hangs on a member outside the joint, it keeps its width up to that member's face."""
        node = self.node
        if (held := holder(node, node.slots[slot][0])) is None or node.arms[held.place].fixed:
            return []
        (other, angle, on_left), start = held, self.along(slot)[0]
        face, towards = self.assembly.obstacles[other] / 2, node.arm(slot).back * (1 if on_left else -1)
        edges = [float(across) for across in self.layouts[slot].band]
        meets = [(face + towards * across * cos(angle)) / max(sin(angle), 1e-9) for across in edges]
        return self.placed(slot, [(min(max(x, 0.0), start), u) for x, u in zip(meets, edges, strict=True)])

    @cached_property
    def gusset_mass(self) -> float:
        """Of both, where there are two."""
        if self.node.in_space:
            return 0.0
        joint = self.node.joint
        return joint.gussets * polygon.area(self.outline) * self.thickness * joint.steel.density

    @cached_property
    def mass(self) -> float:
        ends = zip(self.layouts, self.fillers, strict=True)
        own = (sum(piece.mass for piece in layout.pieces(self.thickness, each)) for layout, each in ends)
        return self.gusset_mass + float(sum(own))

    @cached_property
    def price(self) -> float:
        ends = list(zip(self.layouts, self.fillers, strict=True))
        fillers = sum(layout.end.attachment.faces for layout, each in ends if each)
        gussets = 0 if self.node.in_space else self.node.joint.gussets
        own = sum(_price(layout, self.thickness, each) for layout, each in ends)
        return float(self.assembly.ends[0].plate_price(self.gusset_mass, gussets + fillers) + own)

    def design(self) -> GussetDesign:
        ends = {name: layout.design() for name, layout in zip(self.node.members, self.layouts, strict=True)}
        return GussetDesign(self.thickness, ends, any(end.splice_plates for end in self.assembly.ends))

    def end_checks(self, slot: int, loads: EndLoads, every: bool = True) -> list[Check]:
        """Rules of detailing are listed only where they are broken: a layout is drawn to just meet them.

        Without `every`, a strength is listed only where it governs or is exceeded.
        """
        layout, thickness, loaded = self.layouts[slot], self.thickness, []
        for action, strength, side in (*self.own_strengths(slot), *self.plate_strengths(slot, loads)):
            # An end that carries nothing still shows what its bolts or welds could take.
            if (load := loads.of(action, side)).force or action == "either":
                loaded.append((load, strength, side))
        if not every:
            ratios = [load.need / each.value if 0 < each.value < inf else inf for load, each, _ in loaded]
            least = min(max((each for each in ratios if each < inf), default=1.0), 1.0)
            loaded = [each for each, ratio in zip(loaded, ratios, strict=True) if not ratio < least]
        found = (
            load.on(each) if side == "member" else _of_share(load.on(each), side)
            for load, each, side in loaded
        )
        checks = [*_worst(found), *_breaches(layout, thickness)]
        if loads.rupture.force and (limit := hole_limit(layout, thickness)):
            checks.append(limit.allowed.against(float(limit.demand)))
        return checks

    def own_strengths(self, slot: int) -> tuple[Resistance, ...]:
        """Of an end's fasteners and its member."""
        of = self.layouts[slot], self.thickness
        return _kept(fastener_strengths, *of, self.fillers[slot]) + _kept(member_strengths, *of)

    def plate_strengths(self, slot: int, loads: EndLoads) -> Iterator[Resistance]:
        """What depends on the whole joint and its loads: the gusset's real edges and free length, and fatigue."""
        node, layout, edges = self.node, self.layouts[slot], self._edges[slot]
        if loads.tension.force or layout.end.through or node.in_space:
            yield from _kept(gusset_strengths, layout, self.thickness, edges)
        if loads.compression.force:
            free = self.assembly.unbraced(slot, self.held_before(slot))
            yield from _kept(buckling_strengths, layout, self.thickness, round(free, 6), edges)
        if loads.cycles:
            gripped = loads.grips(layout.end.fastening)
            yield from _kept(fatigue_strengths, layout, self.thickness, gripped, edges)
        if loads.along.force and loads.across.force and is_eccentric(layout):
            direction = loads.along.need / loads.tension.need, loads.across.need / loads.tension.need
            yield from skewed_strengths(layout, self.thickness, self.fillers[slot], direction)

    @cached_property
    def _edges(self) -> list[tuple[float, float]]:
        """By slot: the gusset's, across the last row."""
        if self.node.in_space:
            return [(-inf, inf)] * len(self.layouts)
        edges = []
        for slot, layout in enumerate(self.layouts):
            arm, last_row = self.node.arm(slot), self.assembly.setbacks[slot] + layout.end_distance
            right, left = polygon.crossing(polygon.turned(self.outline, -arm.angle), last_row)
            low, high = (right, left) if arm.back > 0 else (-left, -right)
            # ChordCut down to what can matter, and rounded, so that like ends find their strengths worked out.
            reach, centre = float(layout.whitmore_reach), float(layout.centre)
            edges.append((round(max(low, centre - reach), 6), round(min(high, centre + reach), 6)))
        return edges

    def held_before(self, slot: int) -> float:
        """How far from its holder's axis the gusset is held in front of this end."""
        held = holder(self.node, self.node.slots[slot][0])
        return self._held_at(held.place, not held.on_left) if held else 0.0

    def spring(self, slot: int) -> float:
        """Out of the plane, in N·mm per radian. A single gusset bends as a strip in front of the member."""
        layout, end, thickness = self.layouts[slot], self.assembly.ends[slot], self.thickness
        if end.through or end.attachment.faces == 2:
            return inf
        free = self.assembly.unbraced(slot, self.held_before(slot))
        reach = free / (1 + end.spliced) + max(float(layout.end_distance), 2 * thickness)
        if end.has_slotted_plate:
            reach += float(layout.lap) + end.clearance
        width = min(float(whitmore_width(layout)), 2 * float(layout.band[1] - layout.band[0]))
        return end.plate_steel.E * width * thickness**3 / 12 / reach

    def node_checks(self, loads: NodeLoads) -> list[Check]:
        """The fit between two gussets, their longest free edge, and each cut along the chord."""
        if self.node.in_space:
            return []
        checks = list(self._unloaded_checks)
        for cut, own in zip(self._cuts, loads.cuts, strict=True):
            checks += cut.checks(own)
        if self.layouts[0].end.attachment.stands and len(loads.cuts) == 2:
            checks += _worst(self._on_both_flanges(loads.cuts))
        return checks

    @cached_property
    def _unloaded_checks(self) -> list[Check]:
        checks, rules = list(_broken(self.assembly.fit(self.thickness))), self.assembly.ends[0].rules
        if limit := rules.free_edge(self.node.joint.steel, self.free_edge[0], self.thickness):
            checks.append(limit.allowed.against(float(limit.demand)))
        return checks

    def _on_both_flanges(self, cuts: tuple[CutLoads, ...]) -> Iterable[Check]:
        """A gusset cannot pass through an I, so each flange's welds carry the members on their own side."""
        for shear, normal, _ in cuts:
            if need := hypot(shear.need, normal.need):
                load = Load(need, max(shear, normal, key=lambda each: each.need).combination)
                direction = shear.need / need, normal.need / need
                for _, strength, _ in skewed_strengths(self.layouts[0], self.thickness, 0.0, direction):
                    yield load.on(strength)

    def _slot_of(self, place: int) -> int:
        return next(slot for slot, places in enumerate(self.node.slots) if place in places)

    def _held_at(self, place: int, on_left: bool) -> float:
        """How far to one side of this arm's axis it holds the gusset: by its outer bolts or weld, or its face."""
        arm = self.node.arms[place]
        if not arm.fixed:
            return float(self.assembly.bodies[place][on_left])
        layout = self.layouts[self._slot_of(place)]
        lines = layout.centre - layout.spread / 2, layout.centre + layout.spread / 2
        return float(sides(arm, lines)[on_left])

    @cached_property
    def free_edge(self) -> tuple[float, Point, Point]:
        """The longest edge that runs beside no member, and its two corners."""
        node = self.node
        owner = {
            point: -1 if node.arms[places[0]].chord else slot
            for slot, places in enumerate(node.slots)
            for point in self.patches[slot]
        }
        edges = [(a, b) for a, b in polygon.edges(self.outline) if owner.get(a, -1) != owner.get(b, -1)]
        # A hung gusset is also held along the member that it hangs on, which it meets within the clearance.
        held = list(self.patches) if self.assembly.obstacles else []
        for place, depth in self.assembly.obstacles.items():
            half, far = depth / 2 + node.joint.clearance, max(hypot(*point) for point in self.outline)
            held.append(polygon.turned(polygon.rectangle((0.0, far), (-half, half)), node.arms[place].angle))
        free = ((polygon.longest_outside(a, b, held), a, b) for a, b in edges)
        return max(free, default=(0.0, (0.0, 0.0), (0.0, 0.0)))

    def short_of_edge(self, slot: int) -> float:
        """By how much a member that passes over the longest free edge must lap further to hold it."""
        arm = self.node.arm(slot)
        edge = polygon.turned(self.free_edge[1:], -arm.angle - pi / 2)  # the arm now runs along -y
        if arm.chord or edge[0][0] * edge[1][0] >= 0:
            return 0.0
        right, left = sides(arm, self.layouts[slot].band)
        reach = max(-polygon.crossing(edge, float(across))[0] for across in (-right, left))
        return max(reach - self.along(slot)[1], 0.0)

    @cached_property
    def _cuts(self) -> list[ChordCut]:
        return [self._cut(side, webs) for side, webs in self.node.sides()]

    def _cut(self, side: int, webs: list[int]) -> ChordCut:
        """Along the chord's nearest bolts."""
        node, rules = self.node, self.assembly.ends[0].rules
        along = node.arms[node.chord[0]].angle
        held = (self._held_at(place, (side > 0) == (n == 0)) for n, place in enumerate(node.chord))
        offset = side * max(held)
        # Turned so that the cut is a line of constant x, which is the distance to the chord's left.
        low, high = polygon.crossing(polygon.turned(self.outline, -along - pi / 2), offset)
        length, middle = high - low, -(low + high) / 2
        chords = [self.layouts[slot] for slot in {self._slot_of(place) for place in node.chord}]
        holes = sum(each.rows * each.net_hole for each in chords)
        angles = (node.arms[place].angle - along for place in webs)
        levers = [abs(offset * cos(angle) - middle * sin(angle)) for angle in angles]
        return ChordCut(
            offset, middle, levers, *cut_strengths(rules, node.joint, length, float(holes), self.thickness)
        )


@lru_cache(_KEPT)
def _price(layout: EndLayout, thickness: float, filler: float) -> float:
    return float(layout.price(thickness, filler))


@lru_cache(_KEPT)
def _kept(strengths: Callable[..., Iterable[Resistance]], *of: object) -> tuple[Resistance, ...]:
    return tuple(strengths(*of))


@lru_cache(_KEPT)
def _breaches(layout: EndLayout, thickness: float) -> tuple[Check, ...]:
    return tuple(_broken(detailing(layout, thickness)))


def _worst(checks: Iterable[Check]) -> Iterable[Check]:
    """Of each name."""
    worst: dict[str, Check] = {}
    for check in checks:
        worst[check.name] = max(worst.get(check.name, check), check, key=lambda each: each.ratio)
    return worst.values()


def _of_share(check: Check, side: Side) -> Check:
    """One side of a splice shows twice its share of the force, against the strength of both sides."""
    share = Term(f"P,{side}", check.demand / 2, "force")
    return replace(
        check, formula=with_demand(check.formula, f"2·{share.symbol}"), terms=(*check.terms, share)
    )


def _broken(limits: Iterator[Limit]) -> Iterator[Check]:
    for demand, allowed in limits:
        if demand > 0 and not demand <= allowed.value * PASS_LIMIT:
            yield allowed.against(float(demand))
