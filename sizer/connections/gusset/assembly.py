"""The members at a node, set back to clear each other and packed out to fit between the gussets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import cos, inf, pi, sin, tan
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.citation import said
from sizer.connections.gusset.attachment import Span
from sizer.connections.gusset.end import End, at_least
from sizer.connections.gusset.node import Arm, Node, between
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Limit, Strength

Sides = tuple[Any, Any]  # how far something reaches to an arm's right and to its left

SNUG = 2.0  # a gap of no more is drawn up by the bolts
_LEAST_SINE = 0.05


@dataclass(frozen=True)
class Assembly:
    """`ends` go by `node.slots`. `obstacles` are the depths of the arms that the joint does not fix."""

    node: Node
    ends: tuple[End, ...]
    obstacles: Mapping[int, float]

    @cached_property
    def bodies(self) -> list[Sides]:
        """By arm."""
        found: dict[int, Sides] = {place: (depth / 2, depth / 2) for place, depth in self.obstacles.items()}
        for slot, end in zip(self.node.slots, self.ends, strict=True):
            found |= {place: sides(self.node.arms[place], end.attachment.envelope) for place in slot}
        if self.covered:
            # The covers lie on the deeper of the two.
            one, other = self.node.chord
            found[one] = max(found[one][0], found[other][1]), max(found[one][1], found[other][0])
            found[other] = found[one][::-1]
        return [found[place] for place in range(len(self.node.arms))]

    @cached_property
    def setbacks(self) -> list[float]:
        """By slot: from the work point to the member's end."""
        return [setback(self.node, place, self.bodies[place], self.bodies) for place, *_ in self.node.slots]

    @cached_property
    def fillers(self) -> list[Array]:
        """By slot, on each plate in stock."""
        plates = np.array(self.node.joint.thicknesses)
        return [np.asarray(self.filler(slot, plates)) for slot in range(len(self.ends))]

    @cached_property
    def opposite(self) -> dict[int, int]:
        """By slot of a spliced chord: the other one."""
        slots = [slot for slot, end in enumerate(self.ends) if end.spliced]
        return dict(zip(slots, slots[::-1], strict=True))

    @cached_property
    def covered(self) -> bool:
        """Whether cover plates cross the splice."""
        forms = {self.ends[slot].spliced_as for slot in self.opposite}
        return len(forms) == 1 and all(forms)

    @cached_property
    def cover_share(self) -> float:
        """Of the force that crosses the splice: what the covers of both sides can take."""
        return min(self.ends[slot].cover_share for slot in self.opposite) if self.covered else 0.0

    def cover_fillers(self, slot: int) -> list[float]:
        """By element: under the covers, on the side that lies lower."""
        pairs = zip(self.ends[slot].others, self.ends[self.opposite[slot]].others, strict=True)
        steps = (b.level - a.level if a.plates == 1 else (b.thickness - a.thickness) / 2 for a, b in pairs)
        return [float(np.floor(step + 1e-6)) if step > SNUG else 0.0 for step in steps]

    def edge_before(self, slot: int) -> float:
        """How far from its axis lies the edge of the member that holds the gusset in front of this end."""
        held = holder(self.node, self.node.slots[slot][0])
        return float(self.bodies[held.place][not held.on_left]) if held else 0.0

    def unbraced(self, slot: int, held_at: float, above_bearing: float | None = None) -> float:
        """At a heel, no more than the rafter's cut lies above the bearing plate: by default, the least it can."""
        end = self.ends[slot]
        along = unbraced(self.node, self.node.slots[slot][0], self.setbacks[slot] - tip_of(end), held_at)
        if not end.slope:
            return along
        return min(along, above_bearing or sum(self.bodies[self.node.chord[0]]) + end.clearance)

    def spacing(self, thickness: Numbers) -> Numbers:
        """Clear between two gussets: as wide as fits inside the chord, or else as the widest member."""
        inside = min(end.attachment.inside for end in self.ends)
        return inside - 2 * thickness if inside < inf else max(end.attachment.outside for end in self.ends)

    def packing(self, slot: int, thickness: Numbers) -> tuple[Numbers, Numbers]:
        """Between the member and each gusset; and under its splice plates, where the other side's lie higher."""
        end, spacing = self.ends[slot], self.spacing(thickness)
        own = filler(end, thickness, spacing, spacing)
        if not end.splice_plates:
            return own, 0 * own
        other = self.ends[self.opposite[slot]]
        step = (
            filler(other, thickness, spacing, spacing)
            + other.attachment.thickness
            - own
            - end.attachment.thickness
        )
        return own, step * (step > SNUG)

    def filler(self, slot: int, thickness: Numbers) -> Numbers:
        """All that its bolts pass through."""
        own, under_splice = self.packing(slot, thickness)
        return own + under_splice

    def thickest_filler(self, thickness: Numbers) -> Numbers:
        fillers = [each for slot in range(len(self.ends)) for each in self.packing(slot, thickness)]
        fillers += [each for slot in self.opposite if self.covered for each in self.cover_fillers(slot)]
        return reduce(np.maximum, fillers)

    def fit(self, thickness: Numbers, offered: bool) -> Iterator[Limit]:
        """`offered`: by a search, which also keeps the shop's rules."""
        needed, inside = self._between_webs(thickness)
        if inside < inf:
            yield at_least(
                "gusset-fit", Message("fit"), needed, inside, "clear width between the chord's webs"
            )
        if not self.covered and any(end.has_covers for end in self.ends):
            alike = Message("the two sides of a splice are of one shape")
            yield Limit(2.0, Strength(said("splice-fit"), alike, 1.0, "number"))
        if offered and (most := self.ends[0].shop.filler) < inf:
            yield at_least(
                "filler", Message("shop rule"), self.thickest_filler(thickness), most, "thickest filler"
            )

    def misfit(self, thickness: Numbers) -> Numbers:
        """The largest ratio of `fit`, for a search."""
        ratios = (demand / np.maximum(allowed.value, 1e-9) for demand, allowed in self.fit(thickness, True))
        return reduce(np.maximum, ratios, 0 * thickness)

    def _between_webs(self, thickness: Numbers) -> tuple[Numbers, float]:
        """The width that two gussets need within a chord, and what it has."""
        needed = max(end.attachment.outside for end in self.ends) + 2 * thickness
        within = self.node.joint.gussets == 2 and not self.node.in_space
        return needed, min(end.attachment.inside for end in self.ends) if within else inf


def room_between(end: End) -> float:
    """The thickest gusset that goes between the parts of a pair."""
    attachment = end.attachment
    return end.section.gap * PASS_LIMIT if (attachment.plies, attachment.faces) == (2, 1) else inf


def filler(end: End, thickness: Numbers, least_spacing: Numbers, most_spacing: Numbers) -> Numbers:
    """The thinnest packing between this member and a gusset, for any spacing in the range."""
    attachment = end.attachment
    if attachment.faces == 1:
        gap = end.section.gap - thickness if attachment.plies == 2 else 0.0
    elif end.in_space:
        gap = 0.0
    elif attachment.inside < inf:
        gap = (attachment.inside - 2 * thickness - most_spacing) / 2
    else:
        gap = (least_spacing - attachment.outside) / 2
    if isinstance(gap, np.ndarray):
        return np.where(gap > SNUG, gap, 0.0)
    return (gap if gap > SNUG else 0.0) + 0 * thickness


def tip_of(end: End) -> float:
    """How far the axis of a rafter that is cut on the slope runs on beyond its toe, and stiffens the gusset."""
    return -end.attachment.body[0] / tan(end.slope) if end.slope else 0.0


def sides(arm: Arm, span: Span | tuple[Numbers, Numbers]) -> Sides:
    """A span across the section, as seen along the arm."""
    low, high = span
    return (-low, high) if arm.back > 0 else (high, -low)


def setback(node: Node, place: int, own: Sides, bodies: Sequence[Sides]) -> float:
    """Of an arm this wide, among these others. It grows with every one of their widths."""
    arm, gap = node.arms[place], node.joint.clearance / 2
    if not arm.fixed or (arm.chord and node.through):
        return 0.0
    needed = gap
    for other, on_left, sine, cosine, is_wide, shares in node.in_the_way[place]:
        share = gap * shares
        near, far = own[on_left] + share, bodies[other][not on_left] + 2 * gap - share
        # Back to where the two edges cross; at a wide angle, past the other's corner is far enough.
        edges_cross = (far + near * cosine) / max(sine, 1e-9 if is_wide else _LEAST_SINE)
        needed = max(needed, min(edges_cross, far * sine + gap) if is_wide else edges_cross)
    return float(needed)


class Holder(NamedTuple):
    """An arm, as `between` sees it from another."""

    place: int
    angle: float
    on_left: bool


def holder(node: Node, place: int) -> Holder | None:
    """The arm that holds the gusset in front of a web member: the nearest chord or obstacle."""
    arm = node.arms[place]
    if place in node.leading or node.in_space:
        return None
    rows = (row for row, other in enumerate(node.arms) if row in node.leading or not other.fixed)
    holders = (Holder(row, *between(arm, node.arms[row])) for row in rows)
    return min(holders, key=lambda each: each.angle, default=None)


def unbraced(node: Node, place: int, back: float, held_at: float) -> float:
    """From a member's end, set `back` from the work point, to a line `held_at` from its holder's axis."""
    arm, gap = node.arms[place], node.joint.clearance / 2
    if arm.chord and node.spliced:
        return 2 * back
    if (other := holder(node, place)) is None:
        return back
    return max(back - held_at / max(sin(other.angle), _LEAST_SINE), gap)


def least_unbraced(node: Node, place: int, own: Sides) -> float:
    """Whatever the other members are."""
    nothing: list[Sides] = [(0.0, 0.0)] * len(node.arms)
    gap, other = node.joint.clearance / 2, holder(node, place)
    if other is None:
        return unbraced(node, place, setback(node, place, own, nothing), 0.0)
    _, angle, on_left = other
    if angle > pi / 2:
        return gap
    return max((gap + (float(own[on_left]) + gap) * cos(angle)) / max(sin(angle), _LEAST_SINE), gap)
