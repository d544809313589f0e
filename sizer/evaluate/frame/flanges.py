"""Cb, also of unbraced lengths that run over several members, or past the braces of the other flange."""

from dataclasses import replace
from math import isclose
from typing import NamedTuple

import numpy as np

from sizer.analysis.frame.spans import MOMENTS
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.places import Places
from sizer.evaluate.frame.rows import ForceRows
from sizer.evaluate.structure.continuity import in_order, run_length


class _Span(NamedTuple):
    sense: int  # of the moment about x that compresses the flange
    members: Indices
    stations: Indices
    quarters: Indices  # the stations nearest to its quarter points
    alone: bool  # the other flange is braced within it
    exact: bool  # those stations are at its quarter points


class Flanges:
    def __init__(self, places: Places) -> None:
        self._places, structure = places, places.structure
        bracing, spans = structure.bracing, dict[tuple[int, frozenset[str], bool], None]()
        for row in places.members.tolist():
            name, (above, below) = structure.members[row].name, structure.buckling[row, 3:]
            for sense, length, alone in ((1, above, above > below), (-1, below, below > above)):
                for run in (bracing.runs.get(name, {name}), bracing.twist_runs.get(name, {name})):
                    if (len(run) > 1 or alone) and isclose(run_length(structure.problem, run), length):
                        spans[sense, frozenset(run), bool(alone)] = None
        self._spans = [self._span(*each) for each in spans]
        self.given_cb: Array = np.array([member.cb for member in structure.members], dtype=float)
        # A stand-in is checked over its host's unbraced lengths. Its own tell nothing of the gradient in those.
        foreign = ~np.isclose(
            structure.buckling[:, 3:], structure.buckling[structure.host, 3:], rtol=0.01
        ).all(axis=1)
        self.given_cb[foreign & np.isnan(self.given_cb)] = 1.0
        # [station]: its length's quarter points are no stations, so Cb depends a little on where those are
        self.between_stations: Mask = np.zeros(len(places), dtype=bool)
        for span in self._spans:
            self.between_stations[span.stations] |= not span.exact

    def cb(self, low: Array, high: Array) -> Array:
        """[station, column]: the most for any diagram of moments about x that lies between these two.

        A length over several members has its own. Where the other flange is braced, a moment that compresses that
        one does nothing to buckle this one.
        """
        places, gradient = self._places, self._places.structure.stability.moment_gradient
        moment, most = np.clip(0, low, high), np.maximum(high, -low)
        cb = gradient(np.maximum.reduceat(most, places.segment_start), np.abs(moment[places.quarters]))
        above, below = places.structure.buckling[places.member, 3:].T[:, :, None]
        # A segment is a length of the flange that is held. It tells nothing of a longer one of the other.
        is_segment = places.knows_cb[:, None] & np.where(moment > 0, above <= below, below <= above)
        cb = np.where(is_segment, cb[places.segment], 1.0)
        for sense, members, stations, quarters, alone, _ in self._spans:
            if places.layout.bends[members].all() and not places.overhangs[members].any():
                along = sense * (high if sense > 0 else low)[stations]
                at_quarters = sense * moment[quarters]
                largest = np.maximum(along, 0) if alone else most[stations]
                found = gradient(
                    largest.max(axis=0), np.maximum(at_quarters, 0) if alone else np.abs(at_quarters)
                )
                cb[stations] = np.where(sense * moment[stations] > 0, found, cb[stations])
        return cb

    def stepped(self, rows: ForceRows, inertia: Array) -> ForceRows:
        """Where the section changes within a length, each piece must bear the length's largest moment.

        A light piece cannot hold the twist of a heavy one, however small its own moment. Cb carries that.
        """
        if not (spans := [span for span in self._spans if np.ptp(inertia[span.members])]):
            return rows
        moment = rows.forces[MOMENTS[0]]
        cell = 2 * self._places.member[rows.station] + (moment > 0)
        largest = np.zeros(2 * len(inertia))  # by member, and the sense of the moment
        np.maximum.at(largest, cell, np.abs(moment))
        share = np.ones(len(largest))
        for sense, members, *_ in spans:
            own = 2 * members + (sense > 0)
            share[own] *= largest[own] / max(largest[own].max(), 1e-300)
        return replace(rows, cb=rows.cb * np.where(moment == 0, 1.0, share[cell]))

    def _span(self, sense: int, run: frozenset[str], alone: bool) -> _Span:
        places, structure = self._places, self._places.structure
        members, stations, distances, start = [], [], [], 0.0
        for name, forward in in_order(structure.problem, run):
            members.append(row := structure.member_index[name])
            stations.append(own := np.flatnonzero(places.member == row))
            shares = places.fraction[own] if forward else 1 - places.fraction[own]
            distances.append(start + shares * structure.lengths[row])
            start += structure.lengths[row]
        every, wanted = np.concatenate(stations), start * np.array([[0.25], [0.5], [0.75]])
        off = np.abs(np.concatenate(distances) - wanted)
        exact = bool(off.min(axis=1).max() < 1e-6 * start)
        return _Span(sense, np.array(members), every, every[off.argmin(axis=1)], alone, exact)
