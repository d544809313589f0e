"""The least that every design of a box must carry, in the form that the checks read."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from sizer.analysis.frame.spans import AXIAL, MOMENTS, SHEARS
from sizer.arrays import Array
from sizer.connections.forces import ForceEnvelope
from sizer.evaluate.frame.diagrams import FORCES
from sizer.evaluate.frame.rows import ForceRows
from sizer.evaluate.structure.response import Bending
from sizer.optimise.bound.statics import Least
from sizer.optimise.bound.whole.box import BoxRanges
from sizer.optimise.bound.whole.influence import Gauges, Influence
from sizer.optimise.bound.whole.members import UNKNOWN
from sizer.optimise.bound.whole.watched import Watched

_ANY_FORCE = 1e12  # N. Sums over parts would lose their digits beside anything greater
_SURE_OF_SIGN = 1.0  # N·mm


class LeastDemands:
    def __init__(self, influence: Influence) -> None:
        self._influence, self._places = influence, influence.frame.places
        self._structure = influence.structure
        self._bars = self._structure.is_bar & ~influence.table.bends
        self._sums: dict[int, tuple[Any, Gauges]] = {}
        self._each = sparse.eye_array(influence.space.members, format="csr")
        self._watched = Watched(influence) if len(self._places) else None

    def extremes(self, box: BoxRanges, sums: Any) -> tuple[Array, Array]:
        """[row, combination]: the lowest high and the highest low of sparse sums [row, member] of axial forces."""
        if id(sums) not in self._sums:
            influence = self._influence
            both = sparse.vstack([sums, -sums]) @ influence.picked(np.arange(sums.shape[1]))
            self._sums[id(sums)] = (
                sums,
                influence.gauges(both, influence.columns.placed(influence.lines(both))),
            )
        up, down = np.split(np.maximum(box.range(self._sums[id(sums)][1])[0], -_ANY_FORCE), 2)
        return up, -down

    def least(self, box: BoxRanges) -> Least:
        structure, ties = self._structure, self._influence.layout.tension_only
        high, low = self.extremes(box, self._each)
        low[ties] = np.maximum(low[ties], 0)
        own_swing = ForceEnvelope(high, low).range
        (high, more), (pushed, less) = structure.sharing.summed(high), structure.sharing.summed(-low)
        # A frame's check adds the ranges of a shared member's parts, and a truss's takes the range of their sum.
        swing = np.minimum(structure.sharing.summed(own_swing)[0], ForceEnvelope(high, -pushed).range)
        peaks, bending = np.zeros((FORCES, *high.shape)), None
        if (watched := self._watched) and len(watched.stations):
            member = self._places.member[watched.stations]
            ends = box.range(watched.forces).reshape(2, FORCES, len(member), -1)
            forces = np.clip(0, *ends)
            np.maximum.at(peaks.swapaxes(0, 1), member, np.abs(forces).swapaxes(0, 1))
            for axis, effect in enumerate(MOMENTS):
                # Another part's moment adds to this one, and takes its sign.
                sign = np.sign(forces[effect]) * (np.abs(forces[effect]) > _SURE_OF_SIGN)
                sign[~self._influence.layout.bends_about[member, axis]] = 1
                forces[effect] += sign * structure.sharing.summed(peaks[effect])[1][member]
            axial = np.maximum(ends[0, AXIAL] + more[member], 0), np.minimum(ends[1, AXIAL] - less[member], 0)
            bending = self._rows(watched, forces, *axial, self._cb(box, watched)[watched.stations])
        shear = peaks[SHEARS[0]] * (structure.strength | structure.in_state("slip"))
        return Least(high, -pushed, swing, bending, shear, peaks[MOMENTS[0]], self._bars)

    def _rows(self, watched: Watched, forces: Array, pulled: Array, pushed: Array, cb: Array) -> Bending:
        """Tables are [..., place, combination]. Other parts may both pull and push a member."""
        parts = []
        for axial, wanted in ((pulled, (pulled > 0) | (pushed == 0)), (pushed, pushed < 0)):
            at = row, combination = np.nonzero(wanted & self._structure.strength)
            own = np.vstack([axial[at], forces[1:, row, combination]])
            parts.append(ForceRows(watched.stations[row], combination, own, cb[at], 0.0 * row, str))
        bending = self._influence.frame.pruner.prune(ForceRows.join(parts)).as_bending(self._places)
        return replace(bending, member=self._structure.host[bending.member])

    def _cb(self, box: BoxRanges, watched: Watched) -> Array:
        """[station, combination]: the most that it may be. Where a vehicle acts it is 1, unless it is given."""
        influence, places, flanges = self._influence, self._places, self._influence.frame.flanges
        # One unbraced length may run through stations that are not watched.
        low, high = np.multiply.outer([-UNKNOWN, UNKNOWN], np.ones(watched.busy.shape))
        low[watched.unbraced], high[watched.unbraced] = box.range(watched.diagram)
        cb = flanges.cb(low - places.overshoot(-low), high + places.overshoot(high))
        cb = np.where(influence.linear & ~flanges.between_stations[:, None], cb, influence.table.most_cb)
        given = flanges.given_cb[places.member, None]
        return np.where(np.isnan(given), np.where(watched.busy, 1.0, cb), given)
