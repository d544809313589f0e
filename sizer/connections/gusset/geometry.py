"""Where the parts of a joint lie, and the outline of its gusset."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, hypot, pi, sin, tan

from sizer.connections.gusset import polygon
from sizer.connections.gusset.assembly import Assembly, holder, sides
from sizer.connections.gusset.blank import cut_round, in_place
from sizer.connections.gusset.heel import Heel
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.records import Blank, CoverDesign
from sizer.connections.gusset.splicing import Covered, as_built
from sizer.model.prices import Point

_FAR = 1e5
_HOLDS = 30.0  # a member holds an edge of the gusset that is no further from its lap


@dataclass(frozen=True)
class JointGeometry:
    """`layouts` and `covers` go by `node.slots`. Points are in the truss's plane, from the work point."""

    assembly: Assembly
    layouts: tuple[EndLayout, ...]
    thickness: float
    covers: tuple[tuple[CoverDesign, ...], ...] = ()
    bearing_plate: float = 0.0
    given: Blank | None = None

    @property
    def node(self) -> Node:
        return self.assembly.node

    @property
    def offered(self) -> bool:
        """By a search, and so bound by every shop rule."""
        return self.layouts[0].offered

    @cached_property
    def fillers(self) -> list[float]:
        return [float(self.assembly.filler(slot, self.thickness)) for slot in range(len(self.layouts))]

    @cached_property
    def covered(self) -> dict[int, list[Covered]]:
        """By slot, where it has covers."""
        having = ((slot, each) for slot, each in enumerate(self.covers) if each)
        return {
            slot: list(as_built(self.assembly, slot, self.layouts[slot].diameter, each))
            for slot, each in having
        }

    @cached_property
    def heel(self) -> Heel | None:
        return (
            Heel(self.assembly, self.layouts, self.thickness, self.bearing_plate)
            if self.bearing_plate
            else None
        )

    def along(self, slot: int) -> tuple[float, float]:
        """Where the member is fixed to the gusset, along the slot's first arm."""
        lap = float(self.layouts[slot].lap)
        start = -lap / 2 if self.layouts[slot].end.through else self.assembly.setbacks[slot]
        return start, start + lap

    def placed(self, slot: int, points: list[Point]) -> list[Point]:
        """From a slot's own axes, along the member and across its section."""
        arm = self.node.arm(slot)
        return polygon.turned(((x, arm.back * u) for x, u in points), arm.angle)

    def seen_from(self, slot: int, points: list[Point]) -> list[Point]:
        """The other way."""
        arm = self.node.arm(slot)
        return [(x, arm.back * y) for x, y in polygon.turned(points, -arm.angle)]

    def holes(self, slot: int) -> list[tuple[float, float, float]]:
        """In the slot's own axes, each with its diameter."""
        layout, (start, _) = self.layouts[slot], self.along(slot)
        if not layout.diameter:
            return []
        hole, places = layout.end.rules.hole(layout.end.bolt(layout.diameter)), layout.places()
        rows = (start + layout.end_distance + row * layout.pitch for row in range(int(layout.rows)))
        return [(x, u, hole) for x in rows for u in places]

    @cached_property
    def patches(self) -> list[list[Point]]:
        """By slot: the plate under the member."""
        bands = enumerate((float(layout.band[0]), float(layout.band[1])) for layout in self.layouts)
        return [self.placed(slot, polygon.rectangle(self.along(slot), band)) for slot, band in bands]

    @cached_property
    def hull(self) -> list[Point]:
        """Of the patches and the work point. Over a support it runs on past the chord's end."""
        node, points = self.node, [(0.0, 0.0), *(point for patch in self.patches for point in patch)]
        if self.heel:
            points += self.heel.points()
        elif node.supported and len(node.chord) == 1:
            slot = self.slot_of(node.chord[0])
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
    def needed(self) -> list[Point]:
        """What a blank must hold. One that stands on a flange ends there."""
        if not (self.layouts[0].end.attachment.stands and len(self.node.sides()) == 1):
            return self.hull
        face = self.placed(0, [(x, float(self.layouts[0].band[0])) for x in self.along(0)])
        return polygon.hull([*face, *(point for patch in self.patches[1:] for point in patch)])

    @cached_property
    def blank(self) -> Blank | None:
        """Its lower edge lies along the chord's back or on a bearing plate. At a ridge or a corner it may be level."""
        node = self.node
        if self.given or node.in_space or not (self.offered and self.layouts[0].end.shop.round_plates):
            return self.given
        arms = [node.arms[place] for place in (node.chord[:1] or range(len(node.arms)))]
        angles = [arm.angle + pi * (arm.back > 0) for arm in arms]
        level = 0.0 if self.heel or cos(angles[0]) > 0 else pi
        is_ridge = not node.is_straight and abs(sum(cos(node.arms[n].angle) for n in node.leading)) < 1e-3
        if self.heel or (is_ridge and len(node.leading) == 2):
            angles = [level]
        elif node.chord and not node.is_straight:
            angles.append(level)
        # A corner would stand in the way of a tube, whose plate must then be longer and weaker.
        close = any(end.has_slotted_plate for end in self.assembly.ends)
        blanks = (cut_round(self.needed, angle, close) for angle in angles)
        return min(blanks, key=lambda each: round(polygon.area(each.corners), 3))

    @cached_property
    def plates(self) -> list[list[Point]]:
        """The gusset, notched where a flange crosses its plane. A chord may so part it in two."""
        if self.node.in_space:
            return []
        if self.blank is None:
            return [self.hull]
        whole = in_place(self.blank)
        in_the_way = [
            each for slot in range(len(self.layouts)) if (each := self._across_the_gusset(slot, whole))
        ]
        if not in_the_way:
            return [whole]
        held = [patch for patch in self.patches if polygon.area(patch)]
        parts = polygon.notched(whole, in_the_way)
        return [part for part in parts if any(polygon.shared_area(part, patch) > 1 for patch in held)]

    def _across_the_gusset(self, slot: int, whole: list[Point]) -> list[Point] | None:
        end, edge = self.layouts[slot].end, self.layouts[slot].end.attachment.covered[1]
        held, beyond = end.attachment, _FAR
        if held.stands:
            edge, beyond = held.body
        elif held.covers_back or held.is_cut:
            return None
        start = -_FAR if end.through else self.along(slot)[0] - end.clearance / 2
        if not any(u > edge + 1e-3 for _, u in self.seen_from(slot, whole)):
            return None
        # At a kink no spike is left between the two.
        lean = tan(self.node.kink) if end.spliced else 0.0
        start -= (start + abs(edge) * lean / 2 + 0.01) * bool(end.spliced)
        return self.placed(
            slot, [(start, edge), (_FAR, edge), (_FAR, beyond), (start - (beyond - edge) * lean, beyond)]
        )

    @cached_property
    def weighed(self) -> float:
        """How many times its area counts. Notches, like holes, take nothing off the hull, on which the floors rest."""
        if self.blank is None or self.layouts[0].end.attachment.stands:
            return 1.0
        return max(polygon.area(self.hull) / sum(map(polygon.area, self.plates)), 1.0)

    @cached_property
    def outline(self) -> list[Point]:
        """As the checks take it."""
        return self.plates[0] if len(self.plates) == 1 else self.hull

    def reach(self, slot: int, span: tuple[float, float] | None = None) -> float:
        """From the work point to where the gusset leaves this member, or this span across it."""
        low, high = span or self.layouts[slot].end.attachment.body
        return max(
            (polygon.farthest(self.seen_from(slot, each), low, high) for each in self.plates), default=0.0
        )

    def beyond(self, slot: int) -> float:
        """How much longer a slotted plate must be, for its tube to end clear of the gusset."""
        end = self.layouts[slot].end
        if not (self.blank and end.has_slotted_plate):
            return 0.0
        half = end.attachment.tube / 2
        return 5 * -(-max(self.reach(slot, (-half, half)) - self.along(slot)[1] - 1e-6, 0.0) // 5)

    def slot_of(self, place: int) -> int:
        return next(slot for slot, places in enumerate(self.node.slots) if place in places)

    @cached_property
    def free_edge(self) -> tuple[float, Point, Point]:
        """The longest span of the hull that runs beside no member, and its two corners."""
        node = self.node
        owner = {
            point: -1 if node.arms[places[0]].chord else slot
            for slot, places in enumerate(node.slots)
            for point in self.patches[slot]
        }
        edges = [(a, b) for a, b in polygon.edges(self.hull) if owner.get(a, -1) != owner.get(b, -1)]
        held = [*self.patches, *self._hung_on] if self.assembly.obstacles else []
        free = ((polygon.longest_outside(a, b, held), a, b) for a, b in edges)
        return max(free, default=(0.0, (0.0, 0.0), (0.0, 0.0)))

    @cached_property
    def _hung_on(self) -> list[list[Point]]:
        """A hung gusset is also held along the member that it hangs on, which it meets within the clearance."""
        node, far = self.node, 2 * max(hypot(*point) for point in self.outline)
        halves = {place: depth / 2 + node.joint.clearance for place, depth in self.assembly.obstacles.items()}
        return [
            polygon.turned(
                polygon.rectangle((-far * bool(self.blank), far), (-half, half)), node.arms[place].angle
            )
            for place, half in halves.items()
        ]

    @cached_property
    def longest_free_edge(self) -> float:
        """Of the hull, or of the plate as it is cut. A chord holds that along its whole length."""
        if self.blank is None:
            return self.free_edge[0]
        held = list(self._hung_on)
        for slot, layout in enumerate(self.layouts):
            (start, stop), (low, high) = self.along(slot), map(float, layout.band)
            along = (-_FAR, _FAR) if layout.end.chord else (start - _HOLDS, stop + _HOLDS)
            held.append(self.placed(slot, polygon.rectangle(along, (low - _HOLDS, high + _HOLDS))))
        return max(
            self.free_edge[0], *(polygon.longest_outside(*edge, held) for edge in polygon.edges(self.outline))
        )

    def short_of_edge(self, slot: int) -> float:
        """By how much a member that passes over the longest free edge must lap further to hold it."""
        arm = self.node.arm(slot)
        edge = polygon.turned(self.free_edge[1:], -arm.angle - pi / 2)  # the arm now runs along -y
        if arm.chord or edge[0][0] * edge[1][0] >= 0:
            return 0.0
        right, left = sides(arm, self.layouts[slot].band)
        reach = max(-polygon.crossing(edge, float(across))[0] for across in (-right, left))
        return max(reach - self.along(slot)[1], 0.0)
