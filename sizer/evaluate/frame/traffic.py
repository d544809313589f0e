"""Vehicles on a frame: their influence lines, and the forces that act together at their worst positions."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from sizer.analysis.frame.mesh import scatter
from sizer.analysis.frame.spans import EFFECTS, Points, Stations
from sizer.analysis.frame.stiffness import Loads, Solution, Stiffness
from sizer.analysis.moving import Peaks
from sizer.arrays import Array, Indices
from sizer.evaluate.frame.places import Places
from sizer.messages import joined
from sizer.model import MovingLoad
from sizer.units import Units

_NOTHING = 1e-10  # of the largest ordinate
_WORTH_A_SEARCH = 10_000  # ordinates, below which a search of their own costs more than it saves


@dataclass(frozen=True)
class Route:
    """A moving load, with a unit load in a column for each of its points."""

    case: str
    load: MovingLoad
    factors: Array  # [combination]
    distances: Array  # [point], along the path
    loads: Loads  # at the anchors
    middles: Indices  # points halfway between two others, where influence lines are curved

    @cached_property
    def panels(self) -> Indices:
        """[point]: which member of the path it is on. Two points stand at each node between members."""
        return np.cumsum(np.diff(self.distances, prepend=-1) < 1e-6)

    @cached_property
    def probes(self) -> Array:
        """[point, 2]: lines that give the same two sums by these are alike."""
        return np.random.default_rng(0).uniform(1, 2, (len(self.distances), 2))

    def simplified(self, lines: Array) -> Iterator[tuple[Indices, Indices]]:
        """Sets of lines, each with the points that describe them. Most are straight in all panels but one."""
        everything = np.arange(len(self.distances))
        if not self.load.on_members or lines.size < _WORTH_A_SEARCH:
            yield np.arange(len(lines)), everything
            return
        first = np.flatnonzero(np.diff(self.panels, prepend=-1))
        last = np.append(first[1:], len(everything)) - 1
        start, end = first[self.panels], last[self.panels]
        share = (self.distances - self.distances[start]) / (self.distances[end] - self.distances[start])
        off = np.abs(lines - lines[:, start] * (1 - share) - lines[:, end] * share)
        curved = np.maximum.reduceat(off, first, axis=1) > 1e-8
        # -1: straight in every panel. -2: curved in several.
        kind = np.select([curved.sum(axis=1) == 1, ~curved.any(axis=1)], [curved.argmax(axis=1), -1], -2)
        kind[np.bincount(kind + 2)[kind + 2] * len(everything) < _WORTH_A_SEARCH] = -2
        for each in np.unique(kind):
            needed = (everything == start) | (everything == end) | (self.panels == each) | (each == -2)
            yield np.flatnonzero(kind == each), np.flatnonzero(needed)


class Roads:
    """Influence lines are found at the anchors. Along a member that no wheel touches they are straight."""

    def __init__(self, places: Places) -> None:
        self.places, layout, structure = places, places.layout, places.structure
        self._layout = layout
        anchored = (layout.driven | layout.sag_limited | (layout.method != "first-order"))[places.member]
        anchored[places.piece_start] = anchored[places.piece_end] = True
        self.anchors: Indices = np.flatnonzero(anchored)
        at, every = self.anchors, places.stations
        self.stations = Stations(
            layout.mesh, every.member[at], every.fraction[at], every.after[at], every.lines
        )
        before = np.cumsum(anchored) - 1
        after = before + ~anchored
        left, right = places.fraction[at[before]], places.fraction[at[after]]
        share = (places.fraction - left) / np.where(anchored, 1, right - left)
        self.nearest: Indices = np.where(share > 0.5, after, before)  # [station]: an anchor
        # Sparse [station, anchor]. An envelope lies below the line between its ends, so this is safe.
        shape = len(places), len(at)
        self.between = scatter(np.arange(len(places)), [before, after], [1 - share, share], shape)
        self.routes: list[Route] = []
        for case, factors in zip(structure.cases, structure.factors, strict=True):
            for load in case.moving if factors.any() else ():
                route = self._route(case.name, load, factors)
                # Vehicles that push along one path in one way have the same influence lines.
                same = (each.loads for each in self.routes if _are_equal(each.loads, route.loads))
                self.routes.append(replace(route, loads=next(same, route.loads)))

    def _route(self, case: str, load: MovingLoad, factors: Array) -> Route:
        layout, (nodes, distances, forces) = self._layout, self._layout.structure.paths(load)
        forces = np.pad(forces, ((0, 0), (0, 3 - forces.shape[1])))
        if load.on_members:
            return Route(case, load, factors, *self._on_members(layout.lanes(case, load), distances, forces))
        count, mesh = nodes.shape[1], layout.mesh
        rows, columns = 6 * nodes[:, :, None] + np.arange(3), np.arange(count)[:, None]
        loads = Loads(
            scatter(rows, columns, forces[:, None], (mesh.size, count)),
            sparse.csr_array((mesh.strain.shape[0], count)),
            sparse.csr_array((EFFECTS * len(self.stations), count)),
        )
        return Route(case, load, factors, distances, loads, np.zeros(0, dtype=int))

    def _on_members(
        self, lanes: list[list[tuple[int, bool]]], nodes: Array, forces: Array
    ) -> tuple[Array, Loads, Indices]:
        distances: list[float] = []
        middles: list[int] = []
        points = []
        for panel, abreast in enumerate(zip(*lanes, strict=True)):
            at = np.unique(np.round(np.concatenate(list(self._station_fractions(abreast))), 12))
            at = at[np.append(True, np.diff(at) > 1e-9)]
            if not all(self._is_simple_span(row) for row, _ in abreast):
                at = np.interp(np.arange(2 * len(at) - 1) / 2, np.arange(len(at)), at)
                middles += range(len(distances) + 1, len(distances) + len(at), 2)
            columns = len(distances) + np.arange(len(at))
            for (row, forward), force in zip(abreast, forces, strict=True):
                fractions = at if forward else 1 - at
                points.append(Points(np.full(len(at), row), fractions, np.tile(force, (len(at), 1)), columns))
            distances += list(nodes[panel] + at * (nodes[panel + 1] - nodes[panel]))
        loads = self.stations.loads(Points.join(points), len(distances))
        return np.array(distances), loads, np.array(middles, dtype=int)

    def _station_fractions(self, abreast: tuple[tuple[int, bool], ...]) -> Iterator[Array]:
        for row, forward in abreast:
            fractions = self.places.fraction[self.places.member == row]
            yield fractions if forward else 1 - fractions

    def _is_simple_span(self, row: int) -> bool:
        """Whether a wheel on this member gives only straight influence lines between its stations."""
        layout = self._layout
        needed = {"x"} if layout.plane and not layout.sin[row] else {"x", "y"}
        hinged = all(needed <= end for end in layout.structure.members[row].releases) or not layout.beam[row]
        return hinged and layout.method == "first-order" and not layout.sag_limited[row]


def _are_equal(first: Loads, second: Loads) -> bool:
    pairs = zip(vars(first).values(), vars(second).values(), strict=True)
    return all(one.shape == other.shape and not (one != other).nnz for one, other in pairs)


class Worst:
    """The position of a vehicle that makes each influence line's effect largest.

    Lines that are alike but for their size share one search.
    """

    def __init__(self, route: Route, lines: Array) -> None:
        self._route = route
        size = np.abs(lines, order="F" if lines.shape[1] < 32 else "C").max(axis=1, initial=0.0)
        self._live = np.flatnonzero(size > _NOTHING * size.max(initial=0.0))
        shapes = lines.take(self._live, axis=0) / size[self._live, None]
        keys = np.rint(1e8 * (shapes @ route.probes)).astype(np.int64) @ np.array([1, 2**32 + 1])
        _, first, shape_of = np.unique(keys, return_index=True, return_inverse=True)
        shapes, count = shapes.take(first, axis=0), len(first)
        self._row = np.full(len(lines), count)  # the last row of the tables below is no load at all
        self._row[self._live] = shape_of
        self._weights = np.zeros((count + 1, lines.shape[1]))
        self._searches: list[Peaks] = []
        self._search, self._line, sign = np.zeros((3, count), dtype=int)
        for rows, points in route.simplified(shapes) if count else ():
            own = shapes.take(rows, axis=0).take(points, axis=1)
            ways = np.vstack([own, -own]) if route.load.reversible else own
            found = Peaks(route.distances[points], ways, route.load)
            backwards = found.value[-len(rows) :] > found.value[: len(rows)]
            self._search[rows], sign[rows] = len(self._searches), np.where(backwards, -1, 1)
            self._line[rows] = np.arange(len(rows)) + len(rows) * backwards
            self._weights[np.ix_(rows, points)] = sign[rows, None] * found.weights[self._line[rows]]
            self._searches.append(found)
        values = np.append(np.einsum("lp,lp->l", self._weights[:-1], shapes), 0)
        self._margins = np.ones(count + 1)
        if len(route.middles):
            bulge = self._bulge(sign[:, None] * shapes)
            margin = np.minimum(1 + bulge / np.maximum(values[:-1], 1e-300), 1.01)
            self._weights[:-1] *= margin[:, None]
            values[:-1] *= margin
            self._margins[:-1] = margin
        self.value: Array = size * values[self._row]

    @property
    def weights(self) -> Array:
        """[line, point]: the loads at the points that stand for the vehicle."""
        return self._weights.take(self._row, axis=0)

    @property
    def real_weights(self) -> Array:
        """The same without the allowance for what a curved line may add between the points."""
        return self.weights / self._margins[self._row, None]

    def describe(self, line: int, units: Units) -> str:
        if not self.value[line] > 0:
            return ""
        row = self._row[line]
        position = self._searches[self._search[row]].describe(int(self._line[row]), units)
        return joined([self._route.case, position], ": ")

    def _bulge(self, shapes: Array) -> Array:
        """What curved lines may add between their points: halving a step leaves a quarter of the bulge."""
        middles, weights = self._route.middles, np.abs(self._weights[:-1])
        bulge = np.maximum(shapes[:, middles] - (shapes[:, middles - 1] + shapes[:, middles + 1]) / 2, 0) / 4
        lifts = np.zeros(shapes.shape)
        for side in (-1, 0, 1):
            lifts[:, middles + side] = np.maximum(lifts[:, middles + side], bulge)
        return (lifts * weights).sum(axis=1)


class Crossing:
    """A route's influence lines under one stiffness."""

    def __init__(
        self, roads: Roads, route: Route, stiffness: Stiffness, load_factor: float, like: "Crossing | None"
    ) -> None:
        """It is `like` another whose route has the same loads."""
        self.roads, self.route, self.stiffness, self._like = roads, route, stiffness, like
        self.loads: Loads = (
            like.loads if like else route.loads.times(load_factor * np.eye(len(route.distances)))
        )
        self.solution: Solution = like.solution if like else stiffness.solve(self.loads)
        self._searched: dict[bytes, Worst] = {}
        self.placings: dict[Hashable, tuple[Array, Worst]] = {}  # kept for `Diagrams`, by the criteria

    @cached_property
    def effects(self) -> Array:
        """[effect, anchor, point], about the members' own axes."""
        if self._like:
            return self._like.effects
        return self.roads.stations.effects(self.stiffness, self.loads, self.solution)

    @cached_property
    def reached(self) -> Indices:
        """The anchors that the vehicle has any effect on. It has none on another part."""
        return np.flatnonzero(self.effects.any(axis=(0, 2)))

    @cached_property
    def between(self) -> sparse.csr_array:
        """`Roads.between`, for the reached anchors."""
        return self.roads.between[:, self.reached]

    @cached_property
    def heaviest(self) -> Array:
        """[freedom]: the vehicle's loads where it weighs most."""
        layout = self.roads.places.layout
        down = -self.loads.nodal[~layout.mesh.turns][layout.up :: 3].sum(axis=0)
        return self.loads.nodal @ self.either_way(down[None]).weights[0]

    def either_way(self, lines: Array) -> Worst:
        """For the lines and then their negatives. Runs that share this crossing ask for the same ones."""
        if (key := lines.tobytes()) not in self._searched:
            self._searched[key] = Worst(self.route, np.vstack([lines, -lines]))
        return self._searched[key]

    def signs(self, combinations: Indices) -> Iterator[tuple[int, Array]]:
        """Each sign that this load has among these combinations, with the size of its factors."""
        for sign in (1, -1):
            if (factors := np.maximum(sign * self.route.factors[combinations], 0)).any():
                yield sign, factors


class Extremes:
    """What the vehicles add to some responses, at most (`high`) and at least (`low`), by column."""

    def __init__(
        self, crossings: list[Crossing], lines: list[Array], combinations: Indices, rows: int
    ) -> None:
        self._rows, self._combinations = rows, combinations
        self.high, self.low = np.zeros((2, rows, len(combinations)))
        self._found = []
        for crossing, each in zip(crossings, lines, strict=True):
            self._found.append((crossing, worst := crossing.either_way(each)))
            for sign, factors in crossing.signs(combinations):
                rising, falling = worst.value.reshape(2, rows)[::sign]
                self.high += np.outer(rising, factors)
                self.low -= np.outer(falling, factors)

    def placed(self, row: int, column: int, high: bool) -> Iterator[tuple[Crossing, Array]]:
        """Each vehicle's loads at its points, factored, for one extreme."""
        for crossing, worst, line, factor in self._lines(row, column, high):
            yield crossing, factor * worst.weights[line]

    def beside(self, lines: list[Array], count: int) -> Array:
        """[row, line, column]: what the vehicles add to `count` other responses, where they make each row highest."""
        added = np.zeros((self._rows, count, len(self._combinations)))
        for (crossing, worst), each in zip(self._found, lines, strict=True):
            for sign, factors in crossing.signs(self._combinations):
                weights = worst.weights.reshape(2, self._rows, -1)[int(sign < 0)]
                added += (weights @ each.T)[:, :, None] * (sign * factors)
        return added

    def describe(self, row: int, column: int, high: bool, units: Units) -> str:
        found = (worst.describe(line, units) for _, worst, line, _ in self._lines(row, column, high))
        return joined(filter(None, found), "; ")

    def _lines(self, row: int, column: int, high: bool) -> Iterator[tuple[Crossing, Worst, int, float]]:
        for crossing, worst in self._found:
            if factor := crossing.route.factors[self._combinations[column]]:
                yield crossing, worst, row + self._rows * ((factor > 0) != high), factor
