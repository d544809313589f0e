"""Where a run is spliced. That follows from its geometry and the section alone, so no force moves a splice."""

from functools import lru_cache
from math import floor
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.bar_splice.records import BarRun
from sizer.connections.bar_splice.runs import cut_length
from sizer.connections.parts.bolts import rounded_up
from sizer.model import Problem
from sizer.sections import Section

_STEP = 50.0
# What counts against a splice, beside its straying from the best distance to a node. Each outweighs those after it.
_ANOTHER, _BY_A_SUPPORT, _CRAMPED, _UNBRACED = 1e5, 100.0, 10.0, 1.0
_LONG_PIECES = 0.01  # leave the shortest offcuts


class SplicePlace(NamedTuple):
    member: str
    at: float  # from the member's first node
    node: str  # the nearer one
    distance: float  # from that
    on_site: bool = False  # the truck does not take the pieces on both sides as one


class _Shape(NamedTuple):
    """All that a run's splices depend on, so that like runs are worked out once."""

    lengths: tuple[float, ...]
    supported: tuple[bool, ...]  # by node
    braced: tuple[bool, ...]
    spare: tuple[float, float]
    sines: tuple[tuple[float, float], ...]
    level: bool


class _Spot(NamedTuple):
    along: float  # the run
    against: float
    member: int  # these two are counted along the run
    node: int
    distance: float


def size_of(section: Section) -> float:
    """Its larger side, or that of one part of a pair."""
    return max(section.h, section.b) if section.is_pair else max(section.depth, section.width)


def size_class(section: Section) -> float:
    """Rounded up, so that many sections share their places."""
    return float(rounded_up(size := size_of(section), 25.0 if size <= 100 else 100.0))


def _room(size: float, sine: float = 1.0) -> float:
    """From a node to a splice, for half of the covers and for the gusset, which a sharp angle makes long."""
    return max(600.0, 5 * size, 250 + 2.5 * size / sine)


def places_in(run: BarRun, problem: Problem, longest: float, size: float) -> list[SplicePlace]:
    """The fewest that leave no piece over `longest`; symmetric, where so few can be."""
    if cut_length(run, problem) <= longest + 1e-6:
        return []
    shape = _Shape(
        tuple(round(problem.members[name].length, 7) for name in run.members),
        tuple(node in problem.supports for node in run.nodes),
        tuple(problem.braced is None or node in problem.braced for node in run.nodes),
        run.spare,
        run.sines,
        abs(problem.nodes[run.nodes[0]][-1] - problem.nodes[run.nodes[-1]][-1]) < 1e-3,
    )
    spots, places, start = _best_spots(shape, longest, size), [], run.spare[0]
    ends = [*(spot.along for spot in spots[1:]), sum(shape.lengths) - run.spare[1]]
    for spot, end in zip(spots, ends, strict=True):
        member, node = problem.members[run.members[spot.member]], run.nodes[spot.node]
        at = spot.distance if member.nodes and node == member.nodes[0] else member.length - spot.distance
        on_site = end - start > problem.shop.truck_length + 1e-6
        places.append(SplicePlace(member.name, at, node, spot.distance, on_site))
        start = spot.along if on_site else start
    return places


@lru_cache(maxsize=1024)
def _best_spots(shape: _Shape, longest: float, size: float) -> tuple[_Spot, ...]:
    spots, total = _spots(shape, longest, size), sum(shape.lengths)
    along = np.array([shape.spare[0], *(spot.along for spot in spots), total - shape.spare[1]])
    against = np.array([0.0, *(spot.against for spot in spots), 0.0])
    shortest = min(2 * _room(size), longest / 3)
    costs, before = _cheapest_ways(along, against, shortest, longest)

    def way_to(last: int) -> list[int]:
        way: list[int] = []
        while last:
            way, last = [last, *way], int(before[last])
        return way

    way = way_to(len(along) - 1)[:-1]
    # Only a level chord can be its own mirror image. The middle of a lone member is its worst place.
    if shape.level and len(shape.lengths) > 1 and np.allclose(along + along[::-1], total):
        middle = total - 2 * along  # the piece between a splice and its mirror image
        halves = 2 * costs - _LONG_PIECES * (middle / longest) ** 2 - against * (abs(middle) < 1e-3)
        halves[((middle < shortest) & (abs(middle) > 1e-3)) | (middle > longest + 1e-6)] = np.inf
        half = way_to(int(halves.argmin()))
        both = sorted({*half, *(len(along) - 1 - each for each in half)})
        if halves.min() < np.inf and against[both].sum() < against[way].sum() + _BY_A_SUPPORT / 2:
            way = both
    return tuple(spots[each - 1] for each in way)


def _spots(shape: _Shape, longest: float, size: float) -> list[_Spot]:
    """At round distances from each node, from a quarter of the panel on to its middle."""
    spots: dict[float, _Spot] = {}
    start = 0.0
    for member, length in enumerate(shape.lengths):
        half = _STEP * floor(length / 2 / _STEP + 1e-9) or length / 2
        for node, sense, sine in zip((member, member + 1), (1, -1), shape.sines[member], strict=True):
            room = _room(size, sine)
            best = min(_STEP * round(max(length / 4, room) / _STEP), _STEP * floor(longest / 4 / _STEP), half)
            fixed = _ANOTHER + _UNBRACED * (not shape.braced[node])
            fixed += _BY_A_SUPPORT * (any(shape.supported[member : member + 2]) + shape.supported[node])
            for distance in np.arange(best, half + 1e-6, _STEP).tolist():
                against = fixed + distance / best - 1 + _CRAMPED * max(1 - distance / room, 0.0)
                along = start + length * (sense < 0) + sense * distance
                if (key := round(along, 3)) not in spots or against < spots[key].against:
                    spots[key] = _Spot(along, against, member, node, distance)
        start += length
    return [spots[key] for key in sorted(spots)]


def _cheapest_ways(along: Array, against: Array, shortest: float, longest: float) -> tuple[Array, Array]:
    """To each spot from the first: what counts against the best way, and the spot before on that."""
    costs, before = np.zeros(len(along)), np.zeros(len(along))
    for spot, first in enumerate(np.searchsorted(along, along - longest - 1e-6).tolist()):
        if spot:
            pieces = along[spot] - along[first:spot]
            ways = costs[first:spot] - _LONG_PIECES * (pieces / longest) ** 2
            # A run's ends have no splice to keep clear of.
            ways[(pieces < shortest) & (against[first:spot] > 0) & (against[spot] > 0)] = np.inf
            best = int(ways.round(9).argmin())
            costs[spot], before[spot] = ways[best] + against[spot], first + best
    return costs, before
