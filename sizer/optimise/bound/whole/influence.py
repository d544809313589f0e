"""Any force of a frame as a line over all that may load it, and over the few redundants that statics leaves open."""

from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, sparse

from sizer.analysis.frame.mesh import STRAINS, STRETCH, scatter
from sizer.analysis.frame.spans import AXIAL, MOMENTS, SHEARS, TORSION
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.diagrams import FORCES
from sizer.optimise.bound.whole.columns import LoadColumns, Position
from sizer.optimise.bound.whole.members import BENDING, COMPRESSION, TENSION, TWISTING, UNKNOWN, MemberLimits
from sizer.optimise.bound.whole.self_stress import ROUND_OFF, SelfStress
from sizer.optimise.forecast.checked import FullCheck

_ENTRIES = 20_000_000


class Gauges(NamedTuple):
    """Sums of forces, each with the vehicles at one position."""

    reading: Any  # sparse [gauge, element × strain]
    local: Array  # [gauge, column]: of the loads between the nodes
    released: Array  # [gauge, column]: the whole of it, where the redundants are 0
    redundant: Array  # [gauge, redundant]
    bowed: Any  # sparse [gauge, member]: how often it holds that member's moment of P-δ
    positions: list[Position]

    def take(self, rows: Indices) -> "Gauges":
        return Gauges._make(
            [*(each[rows] for each in self[:-1]), [each.take(rows) for each in self.positions]]
        )


class Influence:
    """The *forces* are numbered: each member's mean axial force, and then those at the stations, about the sections'
    axes. Vehicles are placed, and places are watched, for the design of `picks`.
    """

    def __init__(self, space: FullCheck, picks: Indices) -> None:
        self.space, self.structure, self.picks = space, space.structure, picks
        self.frame, self.layout = space.judge.frame, space.judge.frame.layout
        self.table, self.columns = MemberLimits(space, self.layout), LoadColumns(space)
        self.kg: Array = self.table.profiles[np.arange(len(picks)), picks]
        self.stiffness = self.table.matrix(self.table.own(self.table.stiffest, picks))
        solution = self.stiffness.solve(self.columns.loads)
        self.moved, self.forces = (
            solution.displacements,
            solution.forces.reshape(self.columns.loads.fixed.shape),
        )
        self.stress = SelfStress(self.layout, self.stiffness, self.table.oblique)
        self.drawing = self.stress.drawn_by(self.moved)
        self._number_forces()
        self._choose_redundants()
        self._find_parts()
        self.axial = self.gauges(self.picked(np.arange(space.members)), [])
        first_order = self.structure.has_vehicles | (self.layout.method == "first-order")
        # By combination: whether `check` judges its forces of first order, whatever else it judges
        self.linear: Mask = np.where(self.structure.strength, first_order, ~self.frame.limited)

    def at(self, effect: Any, stations: Indices) -> Indices:
        """The numbers of these forces."""
        return self.space.members + np.multiply(effect, len(self.frame.places)) + stations

    def picked(self, numbers: Indices) -> Any:
        """Sparse [gauge, force]: each of these forces alone."""
        return scatter(np.arange(numbers.size), numbers.ravel(), 1.0, (numbers.size, len(self._arms)))

    def lines(self, sums: Any) -> Array:
        """[gauge, column], in the design of the picks."""
        return (sums @ self._reading) @ self.forces + (sums @ self._local).toarray()

    def gauges(self, sums: Any, positions: list[Position]) -> Gauges:
        """`sums` is sparse [gauge, force]."""
        reading, local = sparse.csr_array(sums @ self._reading), (sums @ self._local).toarray()
        redundant = reading @ self._unit_states
        noise = ROUND_OFF * (abs(sums) @ self._arms)[:, None] / self._arms[self._redundants]
        redundant[np.abs(redundant) < noise] = 0
        released = reading @ self.forces + local - redundant @ self._redundant_lines
        return Gauges(
            reading, local, released, redundant, sparse.csr_array(abs(sums) @ self._bowed), positions
        )

    def _number_forces(self) -> None:
        layout, mesh, places, members = self.layout, self.layout.mesh, self.frame.places, self.space.members
        stations, size = np.arange(len(places)), FORCES * len(places)
        stretches = STRAINS * np.arange(len(mesh.member)) + STRETCH
        means = scatter(mesh.member, stretches, mesh.stop - mesh.start, (members, mesh.strain.shape[0]))
        cos, sin = layout.cos[places.member], layout.sin[places.member]
        terms = [(each, each, np.ones(len(places))) for each in (AXIAL, TORSION)]
        for first, second in (MOMENTS, SHEARS):
            terms += [(first, first, cos), (first, second, -sin), (second, first, sin), (second, second, cos)]
        to, of, factors = map(np.array, zip(*terms, strict=True))
        shape = members + size, size
        turn = scatter(
            self.at(to[:, None], stations), self.at(of[:, None], stations) - members, factors, shape
        )
        self._reading = (
            turn @ places.stations.force_operator + sparse.eye_array(members + size, members) @ means
        )
        self._local = turn @ self.columns.loads.local[:size]
        self._arms = np.ones(members + size)  # by force: its size beside one of 1 N
        self._arms[self.at(np.array([*MOMENTS, TORSION])[:, None], stations)] = self.structure.lengths.mean()
        inner, unknown = (places.fraction > 0) & (places.fraction < 1), np.full(len(places), UNKNOWN)
        across = self.at(np.array([*MOMENTS, *SHEARS])[:, None], stations)
        self._bowed = scatter(
            across, places.member, [inner, inner, unknown, unknown], (members + size, members)
        )

    def _choose_redundants(self) -> None:
        """Of the forces that a check limits, those that leave the states of self-stress least room."""
        places, members, states = self.frame.places, np.arange(self.space.members), self.stress.states
        ends = np.append(places.piece_start, places.piece_end)
        numbers = np.append(members, self.at(np.array([*MOMENTS, TORSION])[:, None], ends))
        member = np.append(members, np.tile(places.member[ends], 3))
        kinds = [[each, *BENDING, TWISTING] for each in (COMPRESSION, TENSION)]
        limits = np.repeat(kinds, [len(members), *[len(ends)] * 3], axis=1)
        room = (
            self.table.own(self.table.strength, self.picks)[limits, member].sum(axis=0) / self._arms[numbers]
        )
        usual = max(np.median(room[members]), 1.0)
        effects = self._reading[numbers] @ states
        scaled = effects / (np.clip(room, 1e-3 * usual, 1e3 * usual) * self._arms[numbers])[:, None]
        chosen = (
            linalg.qr(scaled.T, mode="r", pivoting=True)[1][: states.shape[1]] if states.size else members[:0]
        )
        self._redundants, self._unit_states = numbers[chosen], np.linalg.solve(effects[chosen].T, states.T).T
        self._redundant_lines = self.lines(self.picked(self._redundants))
        # By redundant: its member, and the strengths that limit it from below and from above
        self.redundant_member, self.redundant_limits = member[chosen], limits[:, chosen]

    def _find_parts(self) -> None:
        """A part is a piece of the model that no member ties to another."""
        mesh, by_node = self.layout.mesh, self.structure.pieces
        self.part: Indices = by_node[self.structure.ends[:, 0]]  # by member
        by_strain = np.repeat(self.part[mesh.member], STRAINS)
        # Sparse [part, element × strain] and [part, freedom]
        self.strains_of = scatter(
            by_strain, np.arange(len(by_strain)), 1.0, (by_node.max() + 1, len(by_strain))
        )
        self.freedoms_of = (self.strains_of @ abs(mesh.strain) > 0) * 1.0


def can_be_tabulated(space: FullCheck) -> bool:
    """Whether the tables stay small. Lapped end plates add couples that depend on the forces, and have none."""
    structure = space.structure
    if not structure.dimension or any(group.end_plates for group in structure.groups):
        return False
    if (columns := len(structure.nodes) + 2 * space.members) * STRAINS * space.members > _ENTRIES:
        return False
    frame = space.judge.frame
    columns += len(structure.combinations) + sum(len(route.distances) for route in frame.roads.routes)
    return columns * (frame.layout.mesh.strain.shape[0] + FORCES * len(frame.places)) <= _ENTRIES
