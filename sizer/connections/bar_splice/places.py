"""Where a run is spliced. That follows from its geometry and the section alone, so no force moves a splice."""

from math import ceil, floor
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.bar_splice.records import BarRun
from sizer.connections.bar_splice.runs import cut_length
from sizer.model import Problem
from sizer.sections import Section

_STEP = 50.0
# What counts against a splice, beside its straying from the best distance to a node. Each outweighs those after it.
_ANOTHER, _BY_A_SUPPORT, _CRAMPED, _UNBRACED = 1e5, 100.0, 2.0, 1.0
_LONG_PIECES = 0.01  # leave the shortest offcuts


class SplicePlace(NamedTuple):
    member: str
    at: float  # from the member's first node
    node: str  # the nearer one
    distance: float  # from that
    on_site: bool = False  # the truck does not take the pieces on both sides as one


class _Spot(NamedTuple):
    along: float  # the run
    against: float
    place: SplicePlace


def size_of(section: Section) -> float:
    """Its larger side, or that of one part of a pair."""
    return max(section.h, section.b) if section.is_pair else max(section.depth, section.width)


def wanted_room(section: Section) -> float:
    """From a node to a splice, for the gusset and half of the covers. In steps, so that many sections share it."""
    return max(600.0, 500.0 * ceil(size_of(section) / 100))


def places_in(run: BarRun, problem: Problem, longest: float, room: float) -> list[SplicePlace]:
    """The fewest that leave no piece over `longest`; symmetric, where so few can be."""
    if cut_length(run, problem) <= longest + 1e-6:
        return []
    run = _oriented(run, problem)
    spots, total = _spots(run, problem, longest, room), sum(problem.members[m].length for m in run.members)
    along = np.array([run.spare[0], *(spot.along for spot in spots), total - run.spare[1]])
    against = np.array([0.0, *(spot.against for spot in spots), 0.0])
    shortest = min(2 * room, longest / 3)
    costs, before = _cheapest_ways(along, against, shortest, longest)

    def way_to(last: int) -> list[int]:
        way: list[int] = []
        while last:
            way, last = [last, *way], int(before[last])
        return way

    way = way_to(len(along) - 1)[:-1]
    # Only a level chord can be its own mirror image. The middle of a lone member is its worst place.
    level = abs(problem.nodes[run.nodes[0]][-1] - problem.nodes[run.nodes[-1]][-1]) < 1e-3
    if level and len(run.members) > 1 and np.allclose(along + along[::-1], total):
        middle = total - 2 * along  # the piece between a splice and its mirror image
        halves = 2 * costs - _LONG_PIECES * (middle / longest) ** 2 - against * (abs(middle) < 1e-6)
        halves[((middle < shortest) & (abs(middle) > 1e-6)) | (middle > longest + 1e-6)] = np.inf
        half = way_to(int(halves.argmin()))
        both = sorted({*half, *(len(along) - 1 - each for each in half)})
        if halves.min() < np.inf and against[both].sum() < against[way].sum() + _BY_A_SUPPORT / 2:
            way = both
    places, start = [], along[0]
    for spot, following in zip(way, [*way[1:], -1], strict=True):
        on_site = bool(along[following] - start > problem.shop.truck_length + 1e-6)
        places.append(spots[spot - 1].place._replace(on_site=on_site))
        start = along[spot] if on_site else start
    return places


def _oriented(run: BarRun, problem: Problem) -> BarRun:
    """A run and its mirror image are taken from like ends."""
    middle = (min(at[0] for at in problem.nodes.values()) + max(at[0] for at in problem.nodes.values())) / 2

    def seen(way: BarRun) -> tuple[object, ...]:
        lengths = [round(problem.members[name].length, 3) for name in way.members]
        nodes = [(node not in problem.supports, round(problem.nodes[node][-1], 3)) for node in way.nodes]
        return nodes, lengths, -round(abs(problem.nodes[way.nodes[0]][0] - middle), 3)

    return min(run, BarRun(run.members[::-1], run.nodes[::-1], (run.spare[1], run.spare[0])), key=seen)


def _spots(run: BarRun, problem: Problem, longest: float, room: float) -> list[_Spot]:
    """At round distances from each node, from a quarter of the panel on to its middle."""
    spots: dict[float, _Spot] = {}
    start = 0.0
    for number, name in enumerate(run.members):
        member, nodes = problem.members[name], run.nodes[number : number + 2]
        length, supported = member.length, any(node in problem.supports for node in nodes)
        half = _STEP * floor(length / 2 / _STEP + 1e-9) or length / 2
        best = min(_STEP * round(max(length / 4, room) / _STEP), _STEP * floor(longest / 4 / _STEP), half)
        for distance in np.arange(best, half + 1e-6, _STEP).tolist():
            for node, along in zip(nodes, (distance, length - distance), strict=True):
                against = _ANOTHER + distance / best - 1 + _CRAMPED * max(1 - distance / room, 0.0)
                against += _BY_A_SUPPORT * supported * (1 + (node in problem.supports))
                against += _UNBRACED * (problem.braced is not None and node not in problem.braced)
                at = distance if member.nodes and node == member.nodes[0] else length - distance
                spot = _Spot(start + along, round(against, 9), SplicePlace(name, at, node, distance))
                known = spots.get(key := round(spot.along, 3), spot)
                spots[key] = min(known, spot, key=lambda each: each.against)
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
