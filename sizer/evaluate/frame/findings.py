"""The runs of an analysis, enveloped by combination."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from sizer.analysis.frame.spans import AXIAL, TORSION
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.diagrams import FORCES, Criteria, Diagrams, RunColumns
from sizer.evaluate.frame.flanges import Flanges
from sizer.evaluate.frame.rows import ForceRows
from sizer.evaluate.frame.runs import Analysis, Run

_Extremes = tuple[Run, Mask, Array, Array]  # a run, its columns that count, and high and low [row, column]


class Findings:
    """Each figure is the worst over all the columns, of all the runs, that belong to its combination."""

    def __init__(self, analysis: Analysis, runs: list[Run], flanges: Flanges) -> None:
        self._flanges = flanges
        self._properties, self._places = analysis.properties, analysis.properties.places
        self._layout, self._structure = analysis.layout, analysis.structure
        self._runs = [run for run in runs if run.gives_forces.any() or run.gives_deflections.any()]
        self._criteria = Criteria(self._properties)
        self._count = len(self._structure.combinations)
        self._positions: dict[tuple[int, int, bool], str] = {}

    def axial(self) -> tuple[Array, Array]:
        """(high, low) [member, combination], anywhere along each member."""
        places, (high, low) = self._places, self._envelope(len(self._layout.bends), self._axial())
        for rows in self.rows:
            at = places.member[rows.station] * self._count + rows.combination
            np.maximum.at(high.reshape(-1), at, rows.forces[AXIAL])
            np.minimum.at(low.reshape(-1), at, rows.forces[AXIAL])
        # Under vehicles every set of slack bars is tried at every position, where some would push.
        ties = self._layout.tension_only
        high[ties], low[ties] = np.maximum(high[ties], 0), np.maximum(low[ties], 0)
        return high, low

    def _axial(self) -> Iterator[_Extremes]:
        for number, run in enumerate(self._runs):
            along = self._effects[number][AXIAL] if len(self._places) else run.axial[:0]
            most = np.maximum(run.axial, self._places.by_member(along, -np.inf))
            least = np.minimum(run.axial, -self._places.by_member(-along, -np.inf))
            yield run, run.gives_forces, most + run.moving_axial.high, least + run.moving_axial.low

    def combined(self, sums: Any) -> tuple[Array, Array]:
        """The envelope of sums [row, member] of the mean axial forces."""
        found = (
            _with_vehicles(run, run.gives_forces, sums @ run.axial, [sums @ each for each in run.axial_lines])
            for run in self._runs
            if run.gives_forces.any()
        )
        return self._envelope(sums.shape[0], found)

    def together(self, work: Array) -> Array:
        """[member, combination]: first-order forces with the vehicles where they make their sum by `work` largest.

        They are 0 but in the strength combinations.
        """
        found, most = np.zeros((len(work), self._count)), np.full(self._count, -np.inf)
        for run in (each for each in self._runs if each.stiffness.axial is None):
            axial = run.axial + run.placed(work[None], self._structure.strength)[0]
            done = work @ axial
            for column in np.flatnonzero(run.gives_forces & self._structure.strength[run.combination]):
                if done[column] > most[combination := run.combination[column]]:
                    found[:, combination], most[combination] = axial[:, column], done[column]
        return found

    def reactions(self, freedoms: Indices) -> Array:
        """[(high, low), freedom, combination]"""
        found = []
        for run in self._runs:
            lines = [each.solution.reactions[freedoms] for each in run.crossings]
            found.append(_with_vehicles(run, run.gives_forces, run.solution.reactions[freedoms], lines))
        return np.array(self._envelope(len(freedoms), found))

    def position(self, member: int, combination: int, high: bool) -> str:
        """Where the vehicles stand for a member's extreme axial force."""
        if not self._structure.has_vehicles[combination]:
            return ""
        if (key := (int(member), int(combination), high)) not in self._positions:
            found = []
            for run, column in self._columns_of[int(combination)]:
                force = (
                    run.axial[member, column]
                    + (run.moving_axial.high if high else run.moving_axial.low)[member, column]
                )
                found.append((force if high else -force, run.moving_axial, column))
            _, moving, column = max(found, key=lambda each: each[0])
            self._positions[key] = moving.describe(member, column, high, self._structure.problem.units)
        return self._positions[key]

    @cached_property
    def _columns_of(self) -> list[list[tuple[Run, int]]]:
        """By combination: those that give its forces."""
        found: list[list[tuple[Run, int]]] = [[] for _ in range(self._count)]
        for run in self._runs:
            for column in np.flatnonzero(run.gives_forces).tolist():
                found[run.combination[column]].append((run, column))
        return found

    def displacements(self, watched: Mask) -> tuple[Array, Array]:
        """(high, low) [node, axis, combination]. Vehicles count at the `watched` nodes."""
        dimension = self._structure.dimension
        freedoms = (6 * np.arange(len(watched))[:, None] + np.arange(dimension)).ravel()
        rows, found = np.flatnonzero(np.repeat(watched, dimension)), []
        for run in (each for each in self._runs if each.gives_deflections.any()):
            lines = [each.solution.displacements[freedoms[rows]] for each in run.crossings]
            static = run.solution.displacements[freedoms]
            found.append(_with_vehicles(run, run.gives_deflections, static, lines, rows))
        high, low = self._envelope(len(freedoms), found)
        return high.reshape(len(watched), dimension, -1), low.reshape(len(watched), dimension, -1)

    @cached_property
    def rows(self) -> list[ForceRows]:
        """All that may govern, before pruning."""
        checked = self._structure.in_state("strength", "all", "slip")
        found = self._diagrams(checked, deflections=False)
        return [rows for diagrams in found for rows in diagrams.rows()]

    def sag(self, wanted: Mask) -> Array:
        """[member, combination], in the `wanted` combinations."""
        sag = np.zeros((len(self._layout.bends), self._count))
        for diagrams in self._diagrams(wanted, deflections=True):
            np.maximum.at(sag.T, diagrams.combination, self._places.by_member(diagrams.sag(), 0.0).T)
        return sag

    def stress_ranges(self, high: Array, low: Array) -> tuple[Array, Array]:
        """[member, combination], of the members' bodies and of their end plates."""
        places, fatigue = self._places, self._structure.fatigue
        forces = np.maximum(high, 0) - np.minimum(low, 0)
        ranges = np.vstack([forces, forces]) / self._properties.area[:, None]
        for diagrams in self._diagrams(fatigue, deflections=False):
            pieces = np.maximum.reduceat(diagrams.stress_range(), places.piece_start)
            np.maximum.at(ranges, (self._properties.of_piece[:, None], diagrams.combination), pieces)
        return ranges[: len(forces)], ranges[len(forces) :]

    def torsion(self) -> Array:
        """[piece]: the largest under any checked combination."""
        largest = np.zeros(len(self._places.piece_start))
        for rows in self.rows:
            np.maximum.at(largest, self._places.piece[rows.station], np.abs(rows.forces[TORSION]))
        return largest

    def strength_envelope(self) -> Array:
        """[(high, low), force, station] over the strength combinations."""
        places = self._places
        found = np.zeros((2, FORCES, len(places)))
        applies = self._structure.applies[places.member]
        for diagrams in self._diagrams(self._structure.strength, deflections=False):
            high, low = diagrams.envelope() * applies[:, diagrams.combination]
            found = np.array([np.maximum(found[0], high.max(axis=2)), np.minimum(found[1], low.min(axis=2))])
        return found

    @cached_property
    def _effects(self) -> list[Array]:
        return [run.effects(self._properties) for run in self._runs]

    def _diagrams(self, wanted: Mask, deflections: bool) -> Iterator[Diagrams]:
        """Runs without vehicles are taken together, and so are runs that share their influence lines."""
        if not len(self._places):
            return
        together: dict[tuple[int, bool], list[RunColumns]] = {}
        for run, effects in zip(self._runs, self._effects, strict=True):
            given = run.gives_deflections if deflections else run.gives_forces
            if len(columns := np.flatnonzero(given & wanted[run.combination])):
                key = id(run.crossings) if run.crossings else 0, run.needs_b1
                together.setdefault(key, []).append((run, effects, columns))
        for parts in together.values():
            yield Diagrams(self._properties, self._criteria, self._flanges, parts)

    def _envelope(self, rows: int, found: Iterable[_Extremes]) -> tuple[Array, Array]:
        """(high, low) [row, combination]"""
        high, low = np.full((rows, self._count), -np.inf), np.full((rows, self._count), np.inf)
        for run, columns, most, least in found:
            for column, at in zip(np.flatnonzero(columns), run.combination[columns], strict=True):
                high[:, at] = np.maximum(high[:, at], most[:, column])
                low[:, at] = np.minimum(low[:, at], least[:, column])
        return high, low


def _with_vehicles(
    run: Run, columns: Mask, static: Array, lines: list[Array], rows: Indices | slice = slice(None)
) -> _Extremes:
    """`lines` are the influence lines of these rows, by crossing."""
    moving, most, least = run.extremes(lines, len(static[rows])), static.copy(), static.copy()
    most[rows] += moving.high
    least[rows] += moving.low
    return run, columns, most, least
