"""Near-equal gussets, cut from one pattern. Each keeps its own holes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

from sizer.connections.gusset import polygon
from sizer.connections.gusset.blank import around, turned_over
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.records import Blank
from sizer.model import Material, Piece
from sizer.model.prices import Point

_NEAR = 0.1  # of the mass of the plates that join others
_SMALL = 2.0  # kg in the whole job: about what it costs to draw and set up one more shape


@dataclass
class _Family:
    """`points` are what its blank must hold, above its lower edge."""

    points: list[Point]
    area: float
    number: float  # of plates
    places: dict[str, tuple[int, float]]  # by joint: -1 where it is turned over, and its shift along x


def merged(joints: Mapping[str, BuiltJoint], numbers: Mapping[str, float]) -> Iterator[tuple[str, Blank]]:
    """The blanks of those that share one. `numbers` says how many plates each joint stands for.

    Near-equal plates come together first, and then families whose difference is not worth a shape.
    """
    blanks = {name: blank for name, joint in joints.items() if (blank := replace(joint, given=None).blank)}
    by_plate: dict[tuple[Material, float, bool], list[_Family]] = defaultdict(list)
    for name, (corners, (_, lift), angle) in blanks.items():
        joint = joints[name]
        points = [(x, y + lift) for x, y in polygon.turned(joint.needed, -angle)]
        alone = _Family(points, polygon.area(corners), numbers[name], {name: (1, 0.0)})
        # The plate of a straight chord would stand proud of a ridge or a corner.
        by_plate[joint.node.joint.steel, joint.thickness, joint.node.is_straight].append(alone)
    for (steel, thickness, _), families in by_plate.items():
        prices = next(iter(joints.values())).assembly.ends[0].prices
        a_kg = max(float(prices.of(Piece("plate", "", 0.0, 1.0, material=steel.name))), 1e-9)
        small = max(_SMALL, prices.set_up.plate_shape / a_kg) / steel.density / thickness
        for share in (0.0, 0.5, 1.0):
            families = _gathered(families, share * small)
        for family in (each for each in families if len(each.places) > 1):
            corners, (left, low) = around(family.points)
            for name, (flip, shift) in family.places.items():
                blank = Blank(corners, (shift - left, blanks[name].work_point[1] - low), blanks[name].angle)
                yield name, blank if flip > 0 else turned_over(blank)


def _gathered(families: list[_Family], small: float) -> list[_Family]:
    """From the largest down, each joins the one in which it wastes least, if that is `_NEAR` or a `small` area."""
    kept: list[_Family] = []
    for new in sorted(families, key=lambda each: -round(each.area)):
        allowed, best = max(_NEAR * new.number * new.area, small), None
        for family in (each for each in kept if new.number * (each.area - new.area) <= allowed):
            for flip, shift, both in _overlaid(family.points, new.points):
                shared = polygon.area(around(both)[0])
                waste = family.number * (shared - family.area) + new.number * (shared - new.area)
                if waste <= allowed:
                    allowed, best = waste - 1e-6, (family, flip, shift, both, shared)
        if best is None:
            kept.append(new)
            continue
        family, flip, shift, both, family.area = best
        family.points, family.number = polygon.hull(both), family.number + new.number
        family.places |= {name: (flip * own, flip * at + shift) for name, (own, at) in new.places.items()}
    return kept


def _overlaid(held: list[Point], points: list[Point]) -> Iterator[tuple[int, float, list[Point]]]:
    """Either way up, and flush at one end, at the other, or in the middle."""
    first, last = min(held)[0], max(held)[0]
    for flip, share in product((1, -1), (0.5, 0.0, 1.0)):
        xs = [flip * x for x, _ in points]
        shift = (1 - share) * (first - min(xs)) + share * (last - max(xs))
        yield flip, shift, [*held, *((flip * x + shift, y) for x, y in points)]
