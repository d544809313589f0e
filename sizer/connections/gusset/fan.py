"""An underestimate of a gusset's area that is a sum over its member ends.

The gusset is convex and holds the work point and the far corners of each member's patch. So it holds a fan
of triangles from the work point: one across each patch's far edge, and one in each gap between neighbours.
A fixed ray divides each gap, and a corner is drawn in so as not to cross it. The triangles are therefore
disjoint in every layout.

With a corner's distances u along that ray and v from it, the triangle in a gap has the area
(u₁v₂ + v₁u₂)/2. For shares a and b of the figures in a reference layout, ab ≥ g(a) + g(b) with
g(a) = 1 − (2 − a)²/2, and g = 1 beyond a = 2. That separates the two neighbours, is exact at the
reference, and errs by the second order near it. Every term grows with the reach of its patch.

A gap of half a turn or more has instead the triangle on the side of each patch. That lies within a quarter turn
of its arm, and its area is the same however far the member is set back.
"""

from collections.abc import Mapping
from math import atan2, cos, inf, pi, sin, tan
from typing import NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.gusset.assembly import sides
from sizer.connections.gusset.end import End
from sizer.connections.gusset.node import Node, turn
from sizer.model import Piece

_NEARLY = 0.97  # the triangles on the sides are exact for any layout, and so are worth a little more


class FanPatch(NamedTuple):
    """The plate under a member: its far edge's distance from the work point, and the two halves of that edge."""

    reach: Numbers
    right: Numbers
    left: Numbers
    length: Numbers  # of the patch, back from that edge


class _Side(NamedTuple):
    angle: float  # from the arm to the dividing ray
    own: tuple[Numbers, Numbers] = (0.0, 0.0)  # u and v in the reference
    other: tuple[Numbers, Numbers] = (0.0, 0.0)  # the neighbour's
    flank: bool = False  # the gap has the triangle on the patch's side, and none to the neighbour


class Fan:
    """`reference` is by arm. Without one, the gaps between neighbours count for nothing.

    A gusset that `stands` on a flange does not reach the work point, and only its patches count.
    """

    def __init__(
        self, node: Node, reference: Mapping[int, FanPatch] | None = None, stands: bool = False
    ) -> None:
        self.node, self.stands = node, stands
        self._sides: dict[tuple[int, bool], _Side] = {}
        places = [place for place, arm in enumerate(node.arms) if arm.fixed and not node.in_space]
        for first, second in zip(places, places[1:] + places[:1], strict=True):
            gap = turn(node.arms[first], node.arms[second])
            alone = _Side(min(gap, pi) / 2, flank=gap > pi - 1e-9)
            self._sides[first, True] = self._sides[second, False] = alone
            if reference is None or gap > pi + 1e-9:
                continue
            one, two = reference[first], reference[second]
            flanks = one.length * one.left + two.length * two.right
            if alone.flank and flanks >= _NEARLY * (one.reach * two.right + two.reach * one.left):
                continue
            corners = (float(one.reach), float(one.left)), (float(two.reach), float(two.right))
            seen = [atan2(width, reach) for reach, width in corners]
            angle = min(max((gap + seen[0] - seen[1]) / 2, gap - pi / 2, 0.0), pi / 2, gap)
            near, far = _about_ray(*corners[0], angle), _about_ray(*corners[1], gap - angle)
            self._sides[first, True] = _Side(angle, near[:2], far[:2])
            self._sides[second, False] = _Side(gap - angle, far[:2], near[:2])

    def area(self, place: int, patch: FanPatch) -> Numbers:
        """One arm's share."""
        total: Numbers = 0.0
        for on_left, width in enumerate((patch.right, patch.left)):
            side = self._sides[place, bool(on_left)]
            u, v, width = _about_ray(patch.reach, width, side.angle)
            total = total + (patch.reach + side.flank * patch.length) * width / 2
            for figure, own, other in zip((u, v), side.own, side.other[::-1], strict=True):
                if own * other > 1e-6:
                    total = total + own * other / 2 * (1 - np.maximum(2 - figure / own, 0.0) ** 2 / 2)
        return total

    def price(
        self,
        end: End,
        slot: int,
        setback: Numbers,
        lap: Numbers,
        band: tuple[Numbers, Numbers],
        thickness: Numbers,
    ) -> Numbers:
        """A slot's share of the gussets. Their edge is at least as long as that of any patch."""
        node, steel = self.node, self.node.joint.steel
        if node.in_space:
            return 0 * lap * thickness
        if self.stands:
            area = lap * (band[1] - band[0]) * (not node.arm(slot).chord)
        else:
            area = sum(self.area(*each) for each in patches(node, slot, setback, lap, band).items())
        area, count = area * node.joint.gussets, node.joint.gussets / len(node.slots)
        cut = count * 2 * (lap + (band[1] - band[0]) * (not self.stands)) * thickness
        mass = area * thickness * steel.density
        return end.prices.of(
            Piece("plate", "", count, mass, 0.0, steel.name, size=thickness, surface=2 * area, cut=cut)
        )


def patches(
    node: Node, slot: int, setback: Numbers, lap: Numbers, band: tuple[Numbers, Numbers]
) -> dict[int, FanPatch]:
    """By arm. Half of a continuous chord's patch lies on each of its arms."""
    places, length = node.slots[slot], lap / len(node.slots[slot])
    return {place: FanPatch(setback + length, *sides(node.arms[place], band), length) for place in places}


def _about_ray(reach: Numbers, width: Numbers, angle: float) -> tuple[Numbers, Numbers, Numbers]:
    """u and v of a corner, and its width once it is drawn in."""
    width = np.minimum(width, reach * tan(angle) if angle < pi / 2 - 1e-9 else inf)
    return reach * cos(angle) + width * sin(angle), reach * sin(angle) - width * cos(angle), width
