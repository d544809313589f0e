"""The worst lengths for a lane load, whose intensity may fall as the loaded length grows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sizer.analysis.moving_line import InfluenceLine, positive_part
from sizer.arrays import Array, Indices
from sizer.model.vehicles import LaneRange

_TILT = 1e-8  # of the peak: given to level segments, so that each height has one loaded length
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class LaneStand:
    """For each influence line."""

    intensity: Array
    length: Array
    weights: Array  # [row, station]


class _Pieces(NamedTuple):
    """Stretches of the loaded length L, over each of which the area A is one parabola."""

    ends: Array  # [(least, most), piece]
    origin: Array  # the length at which it has this area and this height
    area: Array
    height: Array
    slope: Array

    def take(self, picks: Indices) -> "_Pieces":
        return _Pieces(*(each.take(picks, axis=-1) for each in self))

    def parabola(self, length: Array) -> tuple[Array, Array]:
        """The area, and the height."""
        now = self.height - self.slope * (length - self.origin)
        return self.area + (length - self.origin) * (self.height + now) / 2, now


def load_lane(line: InfluenceLine, ordinates: Array, ranges: tuple[LaneRange, ...]) -> LaneStand:
    """Load every adverse length; or only the highest parts, where their greater intensity gives more."""
    first, last = ordinates[:, :-1], ordinates[:, 1:]
    start, end = positive_part(first, last)
    intensity = np.full(len(ordinates), ranges[0].constant)
    if len(ranges) > 1 or ranges[0].slope or ranges[0].inverse:
        peak = ordinates.max(1, keepdims=True)
        scale = np.where(peak > 0, peak, 1.0)
        top = np.maximum(np.maximum(first, last), 0.0) / scale
        drop = np.maximum(top - np.maximum(np.minimum(first, last), 0.0) / scale, _TILT)
        level, intensity = _best_level(top, drop, (end - start) * line.widths, ranges)
        loaded = (end - start) * np.clip((top - level[:, None]) / drop, 0.0, 1.0)
        start, end = np.where(first >= last, (start, start + loaded), (end - loaded, end))
    return LaneStand(intensity, (end - start) @ line.widths, intensity[:, None] * line.spread(start, end))


def _best_level(top: Array, drop: Array, widths: Array, ranges: tuple[LaneRange, ...]) -> tuple[Array, Array]:
    """The height above which to load each line, and the intensity that follows.

    Of all patterns of one length L, the part above some height has the most area A. Between two heights
    at which segments start or end, that height falls linearly with L, so A is a parabola in L.
    """
    heights = np.hstack([top, top - drop])
    order = np.argsort(-heights, axis=1, kind="stable")
    heights = np.take_along_axis(heights, order, 1)
    rates = np.take_along_axis(np.hstack([widths / drop, -widths / drop]), order, 1).cumsum(1)[:, :-1]
    falls = -np.diff(heights)
    steps = np.maximum(rates, 0.0) * falls
    gains = steps * (heights[:, :-1] - falls / 2)
    lengths, areas = steps.cumsum(1) - steps, gains.cumsum(1) - gains

    real = np.flatnonzero(steps > 0)
    rows, steps, lengths = real // steps.shape[1], steps.take(real), lengths.take(real)
    figures = lengths, areas.take(real), heights.take(real + rows), falls.take(real) / steps

    best, level, intensity = np.zeros(len(top)), np.ones(len(top)), np.zeros(len(top))
    shortest = 1e-6
    for lane in ranges:
        ends = np.array([np.maximum(lengths, shortest), np.minimum(lengths + steps, lane.up_to)])
        at = np.flatnonzero(ends[1] > ends[0])
        row, pieces = rows[at], _Pieces(ends, *figures).take(at)
        covered = pieces.parabola(pieces.ends)[0]
        values = _intensity(lane, pieces.ends) * covered
        length, value = np.where(values[1] > values[0], pieces.ends[1], pieces.ends[0]), values.max(0)
        np.maximum.at(best, row, value)
        if lane.slope or lane.inverse:
            # Only a piece whose greatest intensity on its greatest area beats the best end can hold the peak.
            heaviest = lane.constant + (lane.slope * pieces.ends).max(0) + (lane.inverse / pieces.ends).max(0)
            hopeful = np.flatnonzero(heaviest * covered[1] >= best[row])
            length[hopeful], value[hopeful] = _peak(lane, pieces.take(hopeful))
            np.maximum.at(best, row, value)
        wins = np.flatnonzero(value == best[row])
        level[row[wins]] = pieces.take(wins).parabola(length[wins])[1]
        intensity[row[wins]] = _intensity(lane, length[wins])
        shortest = lane.up_to
    return level, intensity


def _intensity(lane: LaneRange, length: Array) -> Array:
    return lane.constant + lane.slope * length + lane.inverse / length


def _peak(lane: LaneRange, pieces: _Pieces) -> tuple[Array, Array]:
    """The greatest q(L)·A(L) between two lengths, and its L.

    Its third derivative keeps one sign, so Newton's method reaches any inner peak from one of the two ends.
    """
    (least, most), parabola, slope = pieces.ends, pieces.parabola, pieces.slope
    length = ends = pieces.ends
    for _ in range(_NEWTON_STEPS):
        (covered, now), load = parabola(length), _intensity(lane, length)
        hyperbola = lane.inverse / (length * length)
        change = lane.slope - hyperbola
        bend = 2 * (hyperbola / length * covered + change * now) - load * slope
        step = np.divide(change * covered + load * now, bend, out=np.zeros(bend.shape), where=bend < 0)
        before, length = length, np.minimum(np.maximum(length - step, least), most)
        if np.array_equal(before, length):
            break
    length = np.vstack([ends, length])
    values = _intensity(lane, length) * parabola(length)[0]
    return length[values.argmax(0), np.arange(len(least))], values.max(0)
