"""The worst place of a train that runs towards the end of a path. Exact: only breakpoints are tried.

Axles on a piecewise-linear line give an effect that is linear until one of them reaches a station. Dropping
an axle where the line is negative adds only kinks that open upwards, so no peak lies at those.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sizer.analysis.moving_line import AFTER, BEFORE, SAME_PLACE, InfluenceLine, area, distinct, positive_part
from sizer.arrays import Array, Indices
from sizer.model.vehicles import Train, UniformLoad, VariableSpacing, Wagons

_IN_CACHE, _FEWEST_LINES = 40_000, 16


class Stand(NamedTuple):
    """Where a train stands for each influence line, and its effect there."""

    value: Array  # [row]
    places: Array  # [row, axle]
    sides: Indices  # [row, axle], or [row, 1]
    loads: Array  # [row, axle]; 0 for a wagon that is left behind

    def take(self, rows: Indices) -> "Stand":
        return Stand(self.value[rows], self.places[rows], self.sides[rows], self.loads[rows])


class Placements:
    """A rigid group of axles in many places, prepared to give its effect on any influence lines."""

    def __init__(
        self, line: InfluenceLine, places: Array, sides: Indices, loads: Array, dropping: bool
    ) -> None:
        self.places, self.sides = places, sides[:, None]
        self._points = None
        if dropping and places.size:
            points = np.stack(np.broadcast_arrays(places.round(7), self.sides), -1).reshape(-1, 2)
            points, columns = np.unique(points, axis=0, return_inverse=True)
            self._points = line.lever(points[:, :1], points[:, 1:].astype(int))
            starts = np.arange(len(places) + 1) * len(loads)
            self._loads = sparse.csr_array((np.tile(loads, len(places)), columns.ravel(), starts))
        else:
            lever = line.lever(places, self.sides, loads)
            self._loads = lever.toarray() if 12 * lever.nnz > np.prod(lever.shape) else lever

    def effects(self, ordinates: Array) -> Array:
        """[placement, row]."""
        if self._points is None:
            return self._loads @ ordinates.T
        return self._loads @ np.maximum(self._points @ ordinates.T, 0.0)


class Runner:
    """A train of fixed length, on one path."""

    def __init__(self, line: InfluenceLine, train: Train, dropping: bool) -> None:
        self.line, self.train, self.dropping = line, train, dropping
        self.loads = np.array(train.axles, float)
        self.offsets = np.cumsum([0.0, *train.spacings])[: len(self.loads)]
        self._prepare()
        # Lines at a time, so that their effects in every place stay in the cache.
        self.at_once = max(_IN_CACHE // len(self._front.places), _FEWEST_LINES)

    def worst(self, ordinates: Array) -> Stand:
        """The place of the greatest effect on each row."""
        value, best = _greatest(self._front.effects(ordinates))
        places = self._front.places[best]
        return Stand(value, places, self._front.sides[best], self._for_each(best))

    def weights(self, stand: Stand, ordinates: Array) -> Array:
        """[row, station]: the train as loads at the stations."""
        loads = stand.loads
        if self.dropping:
            segment, fraction, _ = self.line.locate(stand.places, stand.sides)
            first, last = (np.take_along_axis(ordinates, segment + step, 1) for step in (0, 1))
            loads = loads * (first + fraction * (last - first) > 0)
        return self.line.levered(stand.places, stand.sides, loads)

    def _prepare(self) -> None:
        self._front = self._place(self.line.breakpoints(self.offsets), self.offsets, self.loads)

    def _for_each(self, rows: Indices) -> Array:
        return self.loads[None].repeat(len(rows), axis=0)

    def _place(self, fronts: Array, offsets: Array, loads: Array) -> Placements:
        places = fronts[:, None] - offsets
        rows, sides = self.line.with_sides(places)
        return Placements(self.line, places[rows], sides, loads, self.dropping)


class VariableRunner(Runner):
    """Two rigid groups. At the peak each is at a breakpoint of its own, or the spacing is at a limit."""

    def _prepare(self) -> None:
        spacing = self.train.extent
        assert isinstance(spacing, VariableSpacing)
        split = spacing.index + 1
        ahead, behind = self.offsets[:split], self.offsets[split:] - self.offsets[split]
        least = self.offsets[split]
        limits = np.array([least, ahead[-1] + min(spacing.most, least + 2 * self.line.length)])
        own, other = self.line.breakpoints(ahead), self.line.breakpoints(behind)
        fronts = distinct(np.append(own, other[:, None] + limits))
        self._front = self._place(fronts, ahead, self.loads[:split])
        rears = distinct(np.append(other, own[:, None] - limits))
        self._rear = self._place(rears, behind, self.loads[split:])
        reach = self._front.places[:, :1] - limits[::-1] + [-SAME_PLACE, SAME_PLACE]
        self._windows = np.searchsorted(self._rear.places[:, 0], reach)

    def worst(self, ordinates: Array) -> Stand:
        rear = self._rear.effects(ordinates)
        within = _greatest_within(rear, self._windows)
        value, front = _greatest(self._front.effects(ordinates) + within)
        numbers, (first, last) = np.arange(len(rear))[:, None], self._windows[front].T
        behind = np.where((numbers >= first) & (numbers < last), rear, -np.inf).argmax(0)
        groups = ((self._front, front), (self._rear, behind))
        places = np.hstack([group.places[best] for group, best in groups])
        sides = np.hstack([group.sides[best].repeat(group.places.shape[1], 1) for group, best in groups])
        return Stand(value, places, sides, self._for_each(front))


class WagonRunner(Runner):
    """Places a whole number of wagons apart form a series, in which wagons add up as a running sum."""

    def _prepare(self) -> None:
        wagons = self.train.extent
        assert isinstance(wagons, Wagons)
        pitch, axles = sum(wagons.spacings), np.array(wagons.axles, float)
        first = self.offsets[-1] + wagons.gap if len(self.loads) else 0.0
        wagon = first + np.cumsum([0.0, *wagons.spacings[:-1]])
        self._steps = int((self.line.length + first) // pitch) + 4
        offsets = np.concatenate([self.offsets, wagon])
        series = distinct(self.line.breakpoints(offsets) % pitch)
        fronts = series + pitch * np.arange(-1, self._steps - 1)[:, None]
        rows, sides = self.line.with_sides((fronts.T[:, :, None] - offsets).reshape(len(series), -1))
        self._fronts, sides = fronts[:, rows].ravel(), np.tile(sides, self._steps)
        self._front, self._wagon = (
            Placements(self.line, self._fronts[:, None] - behind, sides, loads, self.dropping)
            for behind, loads in ((self.offsets, self.loads), (wagon, axles))
        )
        self._all_offsets = np.append(self.offsets, wagon + pitch * np.arange(self._steps)[:, None])
        self._all_loads = np.append(self.loads, np.tile(axles, self._steps))
        self._numbers = np.append(0 * self.loads, np.arange(1, self._steps + 1).repeat(len(axles)))

    def worst(self, ordinates: Array) -> Stand:
        rows = np.arange(len(ordinates))
        # The first step lies before the path, so each running sum starts from zero.
        wagons = self._wagon.effects(ordinates).reshape(self._steps, -1, len(rows))
        wagons[0], none = 0.0, np.zeros(wagons.shape[1:])
        for before, added in pairwise(wagons):
            np.maximum(np.add(before, added, out=added), none, out=added)
        effects = self._front.effects(ordinates)
        value, best = _greatest(np.add(effects, wagons.reshape(effects.shape), out=effects))
        step, series = np.divmod(best, wagons.shape[1])
        steps = np.arange(self._steps)[:, None]
        count = step - np.where((wagons[:, series, rows] == 0) & (steps <= step), steps, 0).max(0)
        loads = self._all_loads * (self._numbers <= count[:, None])
        return Stand(value, self._fronts[best, None] - self._all_offsets, self._front.sides[best], loads)


class UniformRunner(Runner):
    """Axles with a uniform load, whose effect is curved between breakpoints and may peak there."""

    def _prepare(self) -> None:
        uniform = self.train.extent
        assert isinstance(uniform, UniformLoad)
        self._intensity = uniform.intensity
        # The load covers all that lies behind the first edge, and all that lies ahead of any second.
        self._edges = np.array([self.offsets[-1] + uniform.gap, -uniform.gap][: 1 + uniform.ahead])
        self._signs = np.array([1.0, -1.0])[: len(self._edges)]
        offsets = np.append(self.offsets, self._edges)
        self._fronts = self.line.breakpoints(offsets)
        self._front = self._place(self._fronts, self.offsets, self.loads)
        self._front_of = np.searchsorted(self._fronts, self._front.places[:, 0])
        self._starts = self.line.locate(self._fronts[:-1, None] - offsets, AFTER)
        self._ends = self.line.locate(self._fronts[1:, None] - offsets, BEFORE)

    def worst(self, ordinates: Array) -> Stand:
        rows, axles = np.arange(len(ordinates)), len(self.loads)
        spans = np.diff(self._fronts)
        first, last = self._ordinates(ordinates, rows[:, None, None], (slice(None), slice(axles, None)))
        gains = area(first, last, self.dropping) @ self._signs * spans
        whole = area(ordinates[:, :-1], ordinates[:, 1:], self.dropping) @ self.line.widths
        start = whole * (len(self._edges) - 1)
        uniform = self._intensity * np.column_stack([start, gains]).cumsum(1)
        effects = self._front.effects(ordinates) + uniform.T[self._front_of]
        value, best = _greatest(effects)
        fronts, sides = self._fronts[self._front_of[best]], self._front.sides[best]

        # Only where the curve can bulge above the best breakpoint is it searched.
        at_fronts = np.maximum.reduceat(effects, np.flatnonzero(np.diff(self._front_of, prepend=-1))).T
        bulge = self._intensity * np.abs(last - first).sum(2) * spans / 8
        row, span = np.nonzero(np.maximum(at_fronts[:, :-1], at_fronts[:, 1:]) + bulge > value[:, None])
        first, last = self._ordinates(ordinates, row[:, None], span)
        inner, fraction = self._between(first, last, spans[span])
        inner += uniform[row, span]
        better = np.flatnonzero(inner > value[row] + 1e-12 * np.abs(value[row]))
        np.maximum.at(value, row[better], inner[better])
        better = better[inner[better] == value[row[better]]]
        fronts[row[better]] = (self._fronts[span] + fraction * spans[span])[better]
        sides[row[better], 0] = np.where(fraction[better] < 0.5, AFTER, BEFORE)
        return Stand(value, fronts[:, None] - self.offsets, sides, self._for_each(rows))

    def weights(self, stand: Stand, ordinates: Array) -> Array:
        start: Array = np.zeros(ordinates[:, 1:].shape)
        end: Array = np.ones(start.shape)
        if self.dropping:
            start, end = positive_part(ordinates[:, :-1], ordinates[:, 1:])
        behind, *ahead = (self.line.fractions(stand.places[:, 0] - edge) for edge in self._edges)
        uniform = self.line.spread(start, np.minimum(end, behind))
        for edge in ahead:
            uniform += self.line.spread(np.maximum(start, edge), end)
        return super().weights(stand, ordinates) + self._intensity * uniform

    def _ordinates(
        self, ordinates: Array, rows: Indices, which: Indices | tuple[slice, slice]
    ) -> list[Array]:
        """Under the axles and edges, at the start and at the end of the spans between breakpoints."""
        found: list[Array] = []
        for located in (self._starts, self._ends):
            segment, fraction, on = located[0][which], located[1][which], located[2][which]
            before, after = ordinates[rows, segment], ordinates[rows, segment + 1]
            found.append(on * ((1 - fraction) * before + fraction * after))
        return found

    def _between(self, first: Array, last: Array, spans: Array) -> tuple[Array, Array]:
        """The peak within each span and its fraction: a parabola holds until some ordinate changes sign."""
        axles = len(self.loads)

        def effect(fractions: Array) -> Array:
            now = first[:, None] + fractions[..., None] * (last - first)[:, None]
            before = np.broadcast_to(first[:, None, axles:], now[..., axles:].shape)
            gain = area(before, now[..., axles:], self.dropping) @ self._signs * fractions * spans[:, None]
            under = np.maximum(now[..., :axles], 0.0) if self.dropping else now[..., :axles]
            return under @ self.loads + self._intensity * gain

        cuts = np.tile([0.0, 1.0], (len(spans), 1))
        if self.dropping:
            start, end = positive_part(first, last)
            cuts = np.sort(np.hstack([cuts, np.where(first > 0, end, start)]))
        middles = (cuts[:, :-1] + cuts[:, 1:]) / 2
        at_cuts = effect(cuts)
        bend = 2 * effect(middles) - at_cuts[:, :-1] - at_cuts[:, 1:]
        shift = np.divide(np.diff(at_cuts), 4 * bend, out=np.zeros(bend.shape), where=bend > 0)
        vertices = middles + np.clip(shift, -0.5, 0.5) * np.diff(cuts)
        value, best = _greatest(effect(vertices).T)
        return value, vertices[np.arange(len(spans)), best]


def _greatest(effects: Array) -> tuple[Array, Indices]:
    best = effects.argmax(0)
    return effects[best, np.arange(effects.shape[1])], best


def _greatest_within(effects: Array, windows: Indices) -> Array:
    """[window, row]: over the placements from each window's first up to its last, as two spans that overlap."""
    found, spans, length = np.empty((len(windows), effects.shape[1])), effects, 1
    first, last = windows.T
    while len(own := np.flatnonzero(last - first >= length)):
        if len(own := own[last[own] - first[own] < 2 * length]):
            found[own] = np.maximum(spans[first[own]], spans[last[own] - length])
        spans, length = np.maximum(spans[:-length], spans[length:]), 2 * length
    return found


_RUNNERS = {VariableSpacing: VariableRunner, Wagons: WagonRunner, UniformLoad: UniformRunner}


@lru_cache(maxsize=256)
def runner(stations: tuple[float, ...], train: Train, dropping: bool) -> Runner:
    """All that depends on the stations and the train alone."""
    kind = Runner if train.extent is None else _RUNNERS[type(train.extent)]
    return kind(InfluenceLine(np.array(stations)), train, dropping)
