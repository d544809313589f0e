"""The stations along each member that bends, and the peaks of a diagram between them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import ceil

import numpy as np

from sizer.analysis.frame.spans import Stations
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.structure.continuity import overhangs
from sizer.messages import Message

_APART = 1e-6  # stations nearer than this share of a member are one
_MOST_SEGMENTS = 16


class Places:
    """Stations run in stretches over which every static diagram is smooth; two stations share each break.

    Stretches make up segments (between braces of the flange), and segments make up pieces (a member's
    body, or an end plate). `piece`, `segment` and `member` number each station's.
    """

    def __init__(self, layout: FrameLayout) -> None:
        self.layout = layout
        structure = self.structure = layout.structure
        self.overhangs: Mask = np.isin(list(structure.member_index), list(overhangs(structure.problem)))
        self._segments = self._segment_counts()
        breaks: dict[int, list[float]] = defaultdict(list)
        for span in (span for case in structure.cases for span in case.spans):
            row = structure.member_index[span.member]
            breaks[row] += [at / structure.lengths[row] for at in (span.start, span.end) if at is not None]
        bent = np.flatnonzero(layout.bends).tolist()
        rows = [each for row in bent for each in self._stations(row, breaks[row])]
        member, self.fraction, after, stretch, segment, part = np.array(rows).reshape(-1, 6).T
        self.member: Indices = member.astype(int)
        self.stations = Stations(layout.mesh, self.member, self.fraction, after > 0, structure.sag_lines[:2])
        self.piece, self.piece_start = _runs(member, part)
        self.segment, self.segment_start = _runs(member, part, segment)
        self.piece_end: Indices = np.append(self.piece_start[1:], len(member))[: len(self.piece_start)] - 1
        self.piece_member: Indices = self.member[self.piece_start]
        self.piece_is_plate: Mask = part[self.piece_start] != 1
        _, self.member_start = _runs(member)
        self.members: Indices = self.member[self.member_start]
        self._smooth = np.diff(_runs(member, stretch)[0]) == 0
        self._step = np.where(self._smooth, np.diff(self.fraction), 1.0)[:, None]
        ranges = np.split(np.arange(len(member)), self.segment_start[1:]) if len(member) else []
        # [segment, 3]: the stations at its quarter points
        self.quarters: Indices = np.array([self._quarters(rows) for rows in ranges], dtype=int).reshape(-1, 3)
        self.knows_cb: Mask = self._segments[self.member] > 0  # [station]

    def __len__(self) -> int:
        return len(self.member)

    def overshoot(self, values: Array, envelope: bool = False) -> Array:
        """[station, column]: how far a diagram rises above a station before it reaches the next.

        The parabola through both takes the sharper of the curvatures beside it. That is exact under a
        uniform load. An `envelope` of axles is scalloped, so it takes the sharpest in the piece.
        """
        step, smooth = self._step, self._smooth[:, None]
        slope = np.diff(values, axis=0) / step
        hump = np.zeros(values.shape)
        hump[1:-1] = (slope[:-1] - slope[1:]) * (2 * (smooth[:-1] & smooth[1:]) / (step[:-1] + step[1:]))
        if envelope:
            curvature = np.maximum.reduceat(hump, self.piece_start)[self.piece[:-1]]
        else:
            curvature = np.maximum(hump[:-1], hump[1:])
        spare = curvature * (smooth * step / 2) - np.abs(slope)
        station, column = np.nonzero((spare > 1e-6 * curvature * step) & smooth)
        slope, above = slope[station, column], spare[station, column] ** 2 / (2 * curvature[station, column])
        rise = np.zeros(values.shape)
        # Both stations take the peak, as either may have the worse axial force. The nearer wins a tie.
        farther = 0.999999 * (above + np.abs(slope) * step[station, 0])
        np.maximum.at(rise, (station + (slope <= 0), column), farther)
        np.maximum.at(rise, (station + (slope > 0), column), above)
        return rise

    def peaked(self, values: Array) -> Array:
        """The diagram [station, column], with each peak or trough moved to the stations beside it."""
        return values + self.overshoot(values) * (values >= 0) - self.overshoot(-values) * (values <= 0)

    def from_own_ends(self, deflections: Array) -> Array:
        """[..., station]: from the line between each member's own ends."""
        first = np.repeat(self.member_start, counts := np.diff(self.member_start, append=len(self)))
        last = first + np.repeat(counts, counts) - 1
        start, end = deflections[..., first], deflections[..., last]
        return deflections - start * (1 - self.fraction) - end * self.fraction

    def by_member(self, values: Array, initial: float) -> Array:
        """[member, column]: the largest value along each. `initial` stands for those that do not bend."""
        largest = np.full((len(self.layout.bends), values.shape[1]), initial)
        if len(self):
            largest[self.members] = np.maximum.reduceat(values, self.member_start)
        return largest

    def describe(self, station: int) -> str:
        structure, member = self.structure, self.member[station]
        units, (start, end) = structure.problem.units, structure.members[member].nodes or ("", "")
        if (fraction := self.fraction[station]) in (0, 1):
            return Message("at {node}", node=end if fraction else start)
        distance = fraction * structure.lengths[member] / units.factor("length")
        return Message("{distance:.4g} {unit} from {node}", distance=distance, unit=units.length, node=start)

    def _segment_counts(self) -> Indices:
        """By member: how many equal unbraced lengths it is made of, or 0 where that is unsure."""
        counts = self.structure.lengths / np.maximum(self.structure.buckling[:, 3:].min(axis=1), 1e-9)
        whole = np.round(counts)
        sure = (np.abs(counts - whole) <= 0.005 * whole) & (whole <= _MOST_SEGMENTS)
        return np.where(sure & ~self.overhangs & (self.layout.plate == 0), whole, 0).astype(int)

    def _stations(self, row: int, loads: list[float]) -> Iterator[tuple[float, ...]]:
        layout, plate, segments = self.layout, self.layout.plate[row], max(self._segments[row], 1)
        fine = layout.spanned[row] or layout.driven[row] or layout.sag_limited[row]
        least = 16 if fine else 4 if layout.method == "first-order" else 12
        grid = np.linspace(plate, 1 - plate, 4 * segments * ceil(least / (4 * segments)) + 1)
        breaks = [0.0, 1.0]
        for at in (plate, 1 - plate, *loads, *np.arange(1, segments) / segments):
            if 0 < at < 1 and min(abs(at - other) for other in breaks) > _APART:
                breaks.append(at)
        for stretch, (start, stop) in enumerate(pairwise(sorted(breaks))):
            middle = (start + stop) / 2
            inner = grid[(grid > start + _APART) & (grid < stop - _APART)]
            labels = stretch, int(middle * segments), int(middle > plate) + int(middle > 1 - plate)
            # A wheel at the very end of a member is still on it.
            yield row, start, start > 0, *labels
            yield from ((row, at, False, *labels) for at in (inner if len(inner) else [middle]))
            yield row, stop, stop == 1, *labels

    def _quarters(self, rows: Indices) -> Indices:
        at = self.fraction[rows]
        wanted = at[0] + (at[-1] - at[0]) * np.array([0.25, 0.5, 0.75])
        return rows[np.abs(at - wanted[:, None]).argmin(axis=1)]


def _runs(*labels: Array) -> tuple[Indices, Indices]:
    """A number for each run of equal labels, and the row at which each run starts."""
    starts = np.ones(len(labels[0]), dtype=bool)
    starts[1:] = (np.diff(labels, axis=1) != 0).any(axis=0)
    return np.cumsum(starts) - 1, np.flatnonzero(starts)
