"""A whole joint as built: its mass, its price and every check."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from math import cos, hypot, inf, pi, sin

from sizer.codes.citation import said
from sizer.connections.forces import Load
from sizer.connections.gusset import polygon
from sizer.connections.gusset.assembly import SNUG, Assembly, holder, sides
from sizer.connections.gusset.blank import in_place, size_of
from sizer.connections.gusset.cut import ChordCut, cut_strengths
from sizer.connections.gusset.end import Resistance, Side
from sizer.connections.gusset.fasteners import (
    detailing,
    fastener_strengths,
    is_eccentric,
    skewed_strengths,
)
from sizer.connections.gusset.fatigue import fatigue_strengths
from sizer.connections.gusset.geometry import JointGeometry
from sizer.connections.gusset.heel import bearing_plate
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import CutLoads, EndLoads, NodeLoads
from sizer.connections.gusset.member import hole_limit, member_strengths
from sizer.connections.gusset.pieces import plain_pieces
from sizer.connections.gusset.plate import buckling_strengths, gusset_strengths, whitmore_width
from sizer.connections.gusset.records import GussetDesign
from sizer.connections.gusset.splicing import choose_covers
from sizer.connections.parts.rule import with_demand
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Limit, Piece, Term

_KEPT = 10_000  # strengths of the layouts last seen


class BuiltJoint(JointGeometry):
    @cached_property
    def _pieces(self) -> list[Piece]:
        return plain_pieces(self)

    @cached_property
    def mass(self) -> float:
        return float(sum(piece.mass for piece in self._pieces))

    @cached_property
    def price(self) -> float:
        return float(sum(map(self.assembly.ends[0].prices.of, self._pieces)))

    def design(self) -> GussetDesign:
        covers = self.covers or [()] * len(self.layouts)
        slots = zip(self.node.members, self.layouts, covers, strict=True)
        ends = {name: replace(layout.design(), covers=own) for name, layout, own in slots}
        spliced = any(end.splice_plates for end in self.assembly.ends)
        return GussetDesign(self.thickness, ends, spliced, self.blank, self.bearing_plate)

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
        checks = [*_worst(found), *_worst(self.cover_checks(slot, loads)), *_breaches(layout, thickness)]
        if loads.rupture.force and (limit := hole_limit(layout, thickness)):
            checks.append(limit.allowed.against(float(limit.demand)))
        return checks

    def cover_checks(self, slot: int, loads: EndLoads) -> Iterator[Check]:
        for cover, extent, filler in self.covered.get(slot, ()):
            yield from cover.checks(extent, filler, loads.covers)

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
            free = self.unbraced(slot) + self.beyond(slot)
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
            # Cut down to what can matter, and rounded, so that like ends find their strengths worked out.
            reach, centre = float(layout.whitmore_reach), float(layout.centre)
            edges.append((round(max(low, centre - reach), 6), round(min(high, centre + reach), 6)))
        return edges

    def held_before(self, slot: int) -> float:
        """How far from its holder's axis the gusset is held in front of this end."""
        held = holder(self.node, self.node.slots[slot][0])
        return self._held_at(held.place, not held.on_left) if held else 0.0

    def unbraced(self, slot: int) -> float:
        """The gusset's free length in front of this end."""
        above = self.heel.cut[1] - self.heel.seat[1] if self.heel else None
        return self.assembly.unbraced(slot, self.held_before(slot), above)

    def spring(self, slot: int) -> float:
        """Out of the plane, in N·mm per radian. A single gusset without covers bends as a strip before the member."""
        layout, end, thickness = self.layouts[slot], self.assembly.ends[slot], self.thickness
        if end.through or end.attachment.faces == 2 or slot in self.covered:
            return inf
        free = self.unbraced(slot)
        reach = free / (1 + end.spliced) + max(float(layout.end_distance), 2 * thickness)
        if end.has_slotted_plate:
            reach += float(layout.lap) + self.beyond(slot) + end.clearance
        width = min(float(whitmore_width(layout)), 2 * float(layout.band[1] - layout.band[0]))
        return end.plate_steel.E * width * thickness**3 / 12 / reach

    def node_checks(self, loads: NodeLoads) -> list[Check]:
        """The fit of the parts, the longest free edge, a heel's bearing plate, and each cut along the chord."""
        if self.node.in_space:
            return []
        checks = [*self._unloaded_checks, *(self.heel.checks(*loads.bearing) if self.heel else ())]
        for cut, own in zip(self._cuts, loads.cuts, strict=True):
            checks += cut.checks(own)
        if self.layouts[0].end.attachment.stands and len(loads.cuts) == 2:
            checks += _worst(self._on_both_flanges(loads.cuts))
        return checks

    @cached_property
    def _unloaded_checks(self) -> list[Check]:
        checks, rules = (
            list(_broken(self.assembly.fit(self.thickness, self.offered))),
            self.assembly.ends[0].rules,
        )
        if rules.free_edge(steel := self.node.joint.steel, 1.0, self.thickness):
            limit = rules.free_edge(steel, self.longest_free_edge, self.thickness)
            checks += [limit.allowed.against(float(limit.demand))] if limit else []
        if self.given and (short := polygon.outside_by(in_place(self.given), self.needed)) > SNUG:
            there, rule = min(size_of(self.given)), Message("the gusset lies under every lap")
            checks.append(Check(said("gusset-outline"), rule, "", there + short, there, "section"))
        return checks

    def _on_both_flanges(self, cuts: tuple[CutLoads, ...]) -> Iterable[Check]:
        """A gusset cannot pass through an I, so each flange's welds carry the members on their own side."""
        for shear, normal, _ in cuts:
            if need := hypot(shear.need, normal.need):
                greater = max(shear, normal, key=lambda each: each.need)
                load = Load(need * greater.aim, greater.combination, aim=greater.aim)
                direction = shear.need / need, normal.need / need
                for _, strength, _ in skewed_strengths(self.layouts[0], self.thickness, 0.0, direction):
                    yield load.on(strength)

    def _held_at(self, place: int, on_left: bool) -> float:
        """How far to one side of this arm's axis it holds the gusset: by its outer bolts or weld, or its face."""
        arm = self.node.arms[place]
        if not arm.fixed:
            return float(self.assembly.bodies[place][on_left])
        layout = self.layouts[self.slot_of(place)]
        lines = layout.centre - layout.spread / 2, layout.centre + layout.spread / 2
        return float(sides(arm, lines)[on_left])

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
        chords = [self.layouts[slot] for slot in {self.slot_of(place) for place in node.chord}]
        holes = sum(each.rows * each.net_hole for each in chords)
        angles = (node.arms[place].angle - along for place in webs)
        levers = [abs(offset * cos(angle) - middle * sin(angle)) for angle in angles]
        return ChordCut(
            offset, middle, levers, *cut_strengths(rules, node.joint, length, float(holes), self.thickness)
        )


def finished(
    assembly: Assembly, layouts: tuple[EndLayout, ...], thickness: float, loads: NodeLoads
) -> BuiltJoint:
    """With the covers and the bearing plate that these layouts need."""
    covers = {}
    if assembly.covered:
        diameters = {slot: layouts[slot].diameter for slot in assembly.opposite}
        covers = choose_covers(assembly, diameters, {slot: loads.ends[slot].covers for slot in diameters})
    by_slot = tuple(covers.get(slot, ()) for slot in range(len(layouts))) if covers else ()
    is_heel = assembly.node.rafter is not None and assembly.ends[0].shop.heels
    return BuiltJoint(
        assembly,
        layouts,
        thickness,
        by_slot,
        bearing_plate(assembly, layouts, thickness, loads.bearing) if is_heel else 0.0,
    )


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
