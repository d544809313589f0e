"""Loads between the nodes, and the forces and deflections that follow along a member.

A point load is the only kind: three of them at Gauss's points stand exactly for a linearly varying load,
as long as it is cut at every station. Each element carries its loads as a simple span, and the moments
that hold its ends are added to that.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sizer.analysis.frame.mesh import END_SLOPES, STRAINS, STRETCH, TWIST, Mesh, scatter
from sizer.analysis.frame.stiffness import Loads, Solution, Stiffness
from sizer.arrays import Array, Indices, Mask

# What a station shows, in the member's own axes. Moments about x and y compress the +y and the +x side;
# the shears are their slopes; deflections towards y and x are from a line between two nodes.
EFFECTS = 8
AXIAL, TORSION = 0, 5
MOMENTS, SHEARS, DEFLECTIONS = (1, 2), (3, 4), (6, 7)

_GAUSS = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 18
_SAME_PLACE = 1e-9


class Points(NamedTuple):
    """Point loads in global axes, each in one column of `Loads`."""

    member: Indices
    fraction: Array
    force: Array  # [load, 3]
    column: Indices

    @staticmethod
    def join(parts: Sequence["Points"]) -> "Points":
        none = Points(np.zeros(0, dtype=int), np.zeros(0), np.zeros((0, 3)), np.zeros(0, dtype=int))
        return Points(*map(np.concatenate, zip(none, *parts, strict=True)))


class Stations:
    """Places along members, sorted by member and fraction. A load at a station has been passed if `after`.

    Deflections are from `lines`: by member, two nodes, and where its own ends lie between them.
    """

    def __init__(
        self, mesh: Mesh, member: Indices, fraction: Array, after: Mask, lines: tuple[Indices, Array]
    ) -> None:
        self.mesh, self.member, self.fraction, self.after, self.lines = mesh, member, fraction, after, lines
        self.element, self.place = mesh.locate(member, fraction, after)
        self.force_operator = self._force_operator()  # sparse [force × station, element × strain]
        self._bow = self._bow_operator()
        self._drift = self._drift_operator()

    def __len__(self) -> int:
        return len(self.member)

    def spread(
        self, member: int, start: float, stop: float, first: Array, last: Array, column: int
    ) -> Points:
        """A load per mm that varies from `first` to `last` between two fractions of a member."""
        mesh = self.mesh
        rows = slice(*np.searchsorted(self.member, [member, member + 1]))
        cuts = np.concatenate([self.fraction[rows], mesh.start[mesh.first[member] : mesh.last[member] + 1]])
        edges = np.unique([start, stop, *cuts[(cuts > start) & (cuts < stop)]])
        widths = np.diff(edges)[:, None]
        fraction = (edges[:-1, None] + widths * _GAUSS[0]).ravel()
        intensity = first + np.outer((fraction - start) / (stop - start), last - first)
        force = intensity * (widths * _GAUSS[1]).reshape(-1, 1) * mesh.member_length[member]
        return Points(np.full(len(fraction), member), fraction, force, np.full(len(fraction), column))

    def loads(self, points: Points, columns: int) -> Loads:
        """These loads. On a bar they reach the nodes, and do no more."""
        mesh = self.mesh
        element, a = mesh.locate(points.member, points.fraction, np.ones(len(points.member), dtype=bool))
        shares = np.column_stack([1 - a, a])[:, :, None] * points.force[:, None]
        freedoms = mesh.corner[element][:, :, None] + np.arange(3)
        nodal = scatter(freedoms, points.column[:, None, None], shares, (mesh.size, columns))
        across = np.einsum("pij,pj->pi", mesh.across[element], points.force)
        work = mesh.bends[element, None] * mesh.length[element, None] * _end_shapes(a)
        rows = STRAINS * element[:, None, None] + np.array(END_SLOPES)
        shape = STRAINS * len(mesh.member), columns
        fixed = scatter(rows, points.column[:, None, None], across[:, :, None] * work[:, None], shape)
        along = np.einsum("pj,pj->p", mesh.along[element], points.force)
        return Loads(nodal, fixed, self._simple_spans(element, a, along, across, points.column, columns))

    def effects(self, stiffness: Stiffness, loads: Loads, solution: Solution) -> Array:
        """[effect, station, column]. With a geometric stiffness the moments are of second order."""
        columns = loads.nodal.shape[1]
        effects = loads.local.reshape(EFFECTS, len(self), columns).copy()
        bow = self.clamped_deflections(stiffness, effects[DEFLECTIONS[0] :])
        bow += (self._bow @ solution.strains.reshape(-1, columns)).reshape(bow.shape)
        forces = effects[: DEFLECTIONS[0]]
        forces += (self.force_operator @ solution.forces.reshape(-1, columns)).reshape(forces.shape)
        effects[DEFLECTIONS[0] :] = bow + (self._drift @ solution.displacements).reshape(bow.shape)
        if stiffness.axial is not None:
            effects[MOMENTS[0] : MOMENTS[1] + 1] += stiffness.axial[self.element, None] * bow
        return effects

    def clamped_deflections(self, stiffness: Stiffness, local: Array) -> Array:
        """[(y, x), station, column]: of elements with both ends fixed, from the last two `local` effects."""
        rigidity = stiffness.rigidity
        eix, eiy, eixy = (each[self.element, None] for each in (rigidity.eix, rigidity.eiy, rigidity.eixy))
        determinant = eix * eiy - eixy**2
        y, x = local
        return np.array([(eiy * y - eixy * x) / determinant, (eix * x - eixy * y) / determinant])

    @cached_property
    def deflection_operator(self) -> Any:
        """Sparse [(y, x) × station, freedom]: the part of each deflection that the freedoms give."""
        return self._bow @ self.mesh.strain + self._drift

    def _rows(self, effect: Any) -> Indices:
        return np.add.outer(np.arange(len(self)), np.multiply(effect, len(self)))

    def _force_operator(self) -> Any:
        t, base, length = self.place[:, None], STRAINS * self.element[:, None], self.mesh.length[self.element]
        shape = 6 * len(self), STRAINS * len(self.mesh.member)
        operator = scatter(self._rows([AXIAL, TORSION]), base + np.array([STRETCH, TWIST]), 1.0, shape)
        for moment, shear, slopes in zip(MOMENTS, SHEARS, END_SLOPES, strict=True):
            operator += scatter(self._rows([moment]), base + slopes, np.hstack([t - 1, t]), shape)
            operator += scatter(self._rows([shear]), base + slopes, 1 / length[:, None], shape)
        return operator

    def _bow_operator(self) -> Any:
        """Deflections from each element's own chord, out of its strains."""
        columns = STRAINS * self.element[:, None, None] + np.array(END_SLOPES)
        values = self.mesh.length[self.element, None] * _end_shapes(self.place)
        shape = 2 * len(self), STRAINS * len(self.mesh.member)
        return scatter(self._rows([[0], [1]]), columns, values[:, None], shape)

    def _drift_operator(self) -> Any:
        """How far each element's chord lies from its member's line, out of the displacements."""
        mesh, t, (nodes, shares) = self.mesh, self.place, (each[self.member] for each in self.lines)
        s = shares[:, 0] + self.fraction * (shares[:, 1] - shares[:, 0])
        corners = np.column_stack([mesh.corner[self.element], 6 * nodes])
        weights = np.column_stack([1 - t, t, s - 1, -s])
        values = weights[:, None, :, None] * mesh.across[self.element][:, :, None]
        columns = corners[:, None, :, None] + np.arange(3)
        return scatter(self._rows([0, 1])[:, :, None, None], columns, values, (2 * len(self), mesh.size))

    def _simple_spans(
        self, element: Indices, place: Array, along: Array, across: Array, column: Indices, columns: int
    ) -> Any:
        loads = scatter(np.arange(len(element)), element, 1.0, (len(element), len(self.mesh.member)))
        stations = scatter(self.element, np.arange(len(self)), 1.0, (len(self.mesh.member), len(self)))
        load, station = (loads @ stations).nonzero()
        a, t, length = place[load], self.place[station], self.mesh.length[element[load]]
        passed = np.where(np.abs(t - a) < _SAME_PLACE, self.after[station], t > a)
        shear = np.where(passed, a, a - 1)
        near, far = np.where(passed, 1 - t, t), np.where(passed, a, 1 - a)
        clamped = length**3 * far**2 * near**2 * (3 * (1 - far) - (3 - 2 * far) * near) / 6
        y, x = across[load].T
        moment = -length * near * far
        bending = (each * side for each in (moment, shear, clamped) for side in (y, x))
        values = np.array([-shear * along[load], *bending])
        rows = np.array([AXIAL, *MOMENTS, *SHEARS, *DEFLECTIONS])[:, None] * len(self) + station
        return scatter(rows, column[load], values, (EFFECTS * len(self), columns))


def _end_shapes(place: Array) -> Array:
    """[place, end]: the deflection, per length, of an element with a unit slope at that end."""
    return np.column_stack([place * (1 - place) ** 2, -(place**2) * (1 - place)])
