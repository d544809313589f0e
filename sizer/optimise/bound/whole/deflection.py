"""Deflection limits as rows that every passing design of a box keeps.

With C(g) the compliance under g, a displacement is q·u = [C(t f + q / t) - C(t f - q / t)] / 4. Potential energy
bounds the first from below and complementary energy the second from above, each by a sum over the members. At first
order both are exact at the design whose displacements and forces they take.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sizer.analysis.frame.spans import DEFLECTIONS
from sizer.analysis.frame.stiffness import Stiffness
from sizer.arrays import Array, Indices, Mask, largest_rows
from sizer.model import DeflectionLimit
from sizer.optimise.bound.whole.box import BoxRanges
from sizer.optimise.bound.whole.influence import Influence

_PLACES = 3  # of each limit on nodes; a limit on members has its worst member of each group
_NEAR = 0.25  # a limit that the watched design uses less of is left out


class _Place(NamedTuple):
    """Its figures are in shares of the limit."""

    combination: int
    state: Array  # [column]: the combination, with its vehicles placed
    unit_load: Array  # [freedom]
    clamped: Array  # [column]: the sag of an element with fixed ends, times its EI. A node has none
    member: int
    side: int


class DeflectionCuts:
    """Where no bar can go slack. At second order they need a combination without vehicles, and no shared members."""

    def __init__(self, influence: Influence) -> None:
        self._influence, self._table, structure = influence, influence.table, influence.structure
        self._linear = influence.layout.method == "first-order"
        known = self._linear | ~(structure.has_vehicles | structure.sharing.shared.any())
        limits = () if influence.layout.tension_only.any() else structure.problem.deflection_limits
        # The bars of a pin-jointed truss are taken not to sag.
        limits = tuple(limit for limit in limits if not (limit.members and structure.is_pin_jointed))
        self._places = [each for limit in limits for each in self._worst(limit, known)]

    def rows(self, box: BoxRanges, picks: Indices, above: float) -> Array:
        """[row, group, choice]: each choice's part of a ratio that passes up to 1.

        They are closest at `picks`, and only for the limits of which that design uses more than `above`.
        """
        influence, columns, rows = self._influence, self._influence.columns, list[Array]()
        if self._places:
            own = self._table.own(self._table.stiffest, picks)
            stiffness, applied = self._table.matrix(own), columns.weighed(columns.applied, box.weights.least)
        for place in self._places:
            loads = np.column_stack([applied @ place.state, place.unit_load])
            moved, clamped = stiffness.displace(loads), self._clamped(box, place)
            group, work = influence.space.group_of[place.member], np.einsum("fl,fl->l", loads, moved)
            if place.unit_load @ moved[:, 0] + clamped[picks[group]] > above:
                scale = (max(work[1], 1e-30) / max(work[0], 1e-30)) ** 0.25
                for row in self._between_nodes(box, place, stiffness, own, moved * [scale, 1 / scale]):
                    row[group] += clamped
                    rows.append(np.where(box.offered, row, 0.0))
        return np.array(rows).reshape(-1, *box.offered.shape)

    def _between_nodes(
        self, box: BoxRanges, place: _Place, stiffness: Stiffness, own: Array, moved: Array
    ) -> list[Array]:
        """One row or none. `moved` [freedom, 2] is under t f and q / t, with the stiffnesses `own`."""
        influence, table, mesh = self._influence, self._table, self._influence.layout.mesh
        service = None if self._linear else box.in_service(place.combination)
        if not (self._linear or service):
            return []
        both, left = moved @ [[1, 1], [1, -1]], service.left if service else 1.0
        energy = stiffness.energies(both)
        stiffer, softer = table.stiffest / own[:, :, None], own[:, :, None] / table.softest
        # Where a stiffness draws no force, its energy is known exactly.
        first = np.where(influence.stress.idle[:, :, None] & self._linear, 1 / stiffer, 2 - stiffer)
        parts = (energy[..., :1] * first - energy[..., 1:] * softer / left).sum(axis=0) / 4
        fixed = mesh.springs @ both**2 @ [1, -1 / left] / 4
        if service:
            stiffened = table.matrix(0 * own, service.pulled)
            strains = mesh.strains(both[:, :1])
            fixed -= (strains * (stiffened.blocks @ strains)).sum() / 4
        if influence.structure.weight_factor[place.combination]:
            between = service.between if service else box.first_order
            fixed += between.from_weight(place.unit_load, box.weights)[place.combination]
        row = np.full(box.offered.shape, fixed / len(box.offered))
        np.add.at(row, influence.space.group_of, parts)
        return [row]

    def _clamped(self, box: BoxRanges, place: _Place) -> Array:
        """[choice]: the least that the member's own loads add between the ends of an element."""
        least = self._influence.columns.weighed(place.clamped, box.weights.least) @ place.state
        least += box.weights.effects(place.clamped[None])[0, 0, place.combination]
        return least / self._table.stiffest[2 + place.side, place.member]

    def _worst(self, limit: DeflectionLimit, known: Mask) -> Iterator[_Place]:
        influence, structure, columns = self._influence, self._influence.structure, self._influence.columns
        units, clamped, member, side = self._along_members(limit) if limit.members else self._at_nodes(limit)
        wanted = known & np.isin([each.name for each in structure.combinations], limit.combinations)
        if not (len(member) and wanted.any()):
            return
        allowed = limit.limit * (structure.sag_lines[2][member] if limit.per_length else np.ones(len(member)))
        bending = self._table.own(self._table.stiffest, influence.picks)[2 + side, member, None]
        lines = columns.weighed(units @ influence.moved + clamped / bending, influence.kg) / allowed[:, None]
        positions = columns.placed(lines := np.vstack([lines, -lines]))
        ratios = columns.under(lines, positions) * wanted
        worst = ratios.max(axis=1)
        rows: Indices = np.argsort(-worst, kind="stable")[:_PLACES]
        if limit.members:
            rows = largest_rows(np.tile(structure.group_of[member], 2), worst)
        for row in rows[worst[rows] > _NEAR].tolist():
            combination, (way, at) = int(ratios[row].argmax()), divmod(row, len(member))
            state, scale = np.eye(1, lines.shape[1], combination)[0], (1 - 2 * way) / allowed[at]
            for points, loads, factors in positions:
                state[points] += factors[combination] * loads[row]
            unit_load = scale * units[[at]].toarray()[0]
            yield _Place(combination, state, unit_load, scale * clamped[at], member[at], side[at])

    def _along_members(self, limit: DeflectionLimit) -> tuple[Any, Array, Indices, Indices]:
        """By place: sparse unit loads, and the rest as in `_Place`."""
        influence, places = self._influence, self._influence.frame.places
        members = [influence.structure.member_index[name] for name in limit.members]
        stations = np.flatnonzero(np.isin(places.member, members) & ~self._table.oblique[places.member])
        side, stations = np.repeat([0, 1], len(stations)), np.tile(stations, 2)
        units = sparse.csr_array(places.stations.deflection_operator)[stations + side * len(places)]
        clamped = influence.columns.loads.local[(DEFLECTIONS[0] + side) * len(places) + stations]
        return units, clamped.toarray(), places.member[stations], side

    def _at_nodes(self, limit: DeflectionLimit) -> tuple[Any, Array, Indices, Indices]:
        size, width = self._influence.moved.shape
        nodes = np.array([self._influence.structure.node_index[name] for name in limit.nodes], dtype=int)
        freedoms = (6 * nodes[:, None] + np.array(limit.axes)).ravel()
        units = sparse.eye_array(size, format="csr")[freedoms]
        return units, np.zeros((len(freedoms), width)), 0 * freedoms, 0 * freedoms
