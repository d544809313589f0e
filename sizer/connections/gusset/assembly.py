"""The members at a node, set back to clear each other and packed out to fit between the gussets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, inf, pi, sin
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.connections.gusset.attachment import Span
from sizer.connections.gusset.end import End, at_least
from sizer.connections.gusset.node import Arm, Node, between
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Limit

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
            found |= {place: sides(self.node.arms[place], end.attachment.body) for place in slot}
        return [found[place] for place in range(len(self.node.arms))]

    @cached_property
    def setbacks(self) -> list[float]:
        """By slot: from the work point to the member's end."""
        return [setback(self.node, place, self.bodies[place], self.bodies) for place, *_ in self.node.slots]

    @cached_property
    def fillers(self) -> list[Array]:
        """By slot, on each plate in stock."""
        plates = np.array(self.node.joint.thicknesses)
        spacing = self.spacing(plates)
        return [np.asarray(filler(end, plates, spacing, spacing)) for end in self.ends]

    def edge_before(self, slot: int) -> float:
        """How far from its axis lies the edge of the member that holds the gusset in front of this end."""
        held = holder(self.node, self.node.slots[slot][0])
        return float(self.bodies[held.place][not held.on_left]) if held else 0.0

    def unbraced(self, slot: int, held_at: float) -> float:
        return unbraced(self.node, self.node.slots[slot][0], self.setbacks[slot], held_at)

    def spacing(self, thickness: Numbers) -> Numbers:
        """Clear between two gussets: as wide as fits inside the chord, or else as the widest member."""
        inside = min(end.attachment.inside for end in self.ends)
        return inside - 2 * thickness if inside < inf else max(end.attachment.outside for end in self.ends)

    def filler(self, slot: int, thickness: Numbers) -> Numbers:
        spacing = self.spacing(thickness)
        return filler(self.ends[slot], thickness, spacing, spacing)

    def opens(self, thickness: Numbers) -> Mask:
        """Whether a gusset this thick is too thick for the gap of some pair."""
        return np.greater(thickness, min(map(room_between, self.ends)))

    def fit(self, thickness: Numbers) -> Iterator[Limit]:
        needed, inside = self._between_webs(thickness)
        if inside < inf:
            yield at_least(
                "gusset-fit", Message("fit"), needed, inside, "clear width between the chord's webs"
            )

    def misfit(self, thickness: Numbers) -> Numbers:
        """The ratio of `fit`."""
        needed, inside = self._between_webs(thickness)
        return needed / max(inside, 1e-9)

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
    if arm.chord or node.in_space:
        return None
    rows = (row for row, other in enumerate(node.arms) if other.chord or not other.fixed)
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
