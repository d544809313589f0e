"""A pin-jointed truss under basis loads, from which every combination and vehicle position follows."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from sizer.analysis import Truss
from sizer.analysis.cholesky import any_buckles
from sizer.analysis.moving import Peaks
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.structure.batches import size_members
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Reactions, Response, StaticCase
from sizer.messages import joined
from sizer.model import Design, MovingLoad
from sizer.units import GRAVITY, Units


@dataclass(frozen=True)
class Traffic:
    """A moving load, and the basis columns of a unit load at each of its stations."""

    case: str
    load: MovingLoad
    stations: Array
    columns: slice
    factors: Array  # [combination]


class Envelope:
    """The extremes [row, combination] of responses that are given by their ordinates [row, basis column]."""

    def __init__(self, factors: Array, traffic: list[Traffic], ordinates: Array) -> None:
        self._factors, self._traffic, self._width = factors, traffic, ordinates.shape[1]
        self.high: Array = ordinates[:, : factors.shape[1]] @ factors.T
        self.low: Array = self.high.copy()
        self._peaks: list[Peaks] = []
        for moving in traffic:
            lines = ordinates[:, moving.columns]
            self._peaks.append(found := Peaks(moving.stations, np.vstack([lines, -lines]), moving.load))
            rising, falling = np.split(found.value[:, None] * np.abs(moving.factors), 2)
            if moving.load.reversible:
                rising = falling = np.maximum(rising, falling)
            self.high += np.where(moving.factors >= 0, rising, falling)
            self.low -= np.where(moving.factors >= 0, falling, rising)

    def weights(self, rows: Indices, combinations: Indices, high: Mask) -> Array:
        """[i, basis column]: the load that gives the high or low extreme of `rows[i]` in `combinations[i]`."""
        weights = np.zeros((len(rows), self._width))
        weights[:, : self._factors.shape[1]] = self._factors[combinations]
        for moving, found in zip(self._traffic, self._peaks, strict=True):
            lines, factors = self._governing(moving, found, rows, combinations, high)
            weights[:, moving.columns] = factors[:, None] * found.weights[lines]
        return weights

    def describe(self, row: int, combination: int, high: bool, units: Units) -> str:
        """Where the vehicles stand."""
        if not self._traffic:
            return ""
        places, asked = [], (np.array([row]), np.array([combination]), np.array([high]))
        for moving, found in zip(self._traffic, self._peaks, strict=True):
            (line,), (factor,) = self._governing(moving, found, *asked)
            if factor and found.value[line] > 0:
                places.append(joined([moving.case, found.describe(int(line), units)], ": "))
        return joined(places, "; ")

    def _governing(
        self, moving: Traffic, found: Peaks, rows: Indices, combinations: Indices, high: Mask
    ) -> tuple[Indices, Array]:
        factors, total = moving.factors[combinations], len(self.high)
        wanted = (factors >= 0) == high
        rises = found.value[rows] >= found.value[rows + total] if moving.load.reversible else wanted
        return np.where(rises, rows, rows + total), np.where(rises == wanted, factors, -factors)


class LinearTruss:
    """The basis columns are the load cases' static parts, then a unit load at each station of each vehicle.

    Loads are flat over all directions of all nodes (node × dimension + axis); `truss.free` picks the free ones.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        problem, dimension = structure.problem, structure.dimension
        held, springs = structure.supports(dimension)
        self.truss = Truss(structure.coordinates, structure.ends, held, springs, structure.nodes)
        self.cases = list(problem.loads)
        self.factors: Array = structure.factors.T.copy()  # [combination, case]
        self.traffic: list[Traffic] = []
        self.basis = self._basis()  # [direction, column], without self-weight
        self.weight_factor = np.zeros(self.basis.shape[1])  # [column]
        self.weight_factor[: len(self.cases)] = structure.self_weights
        down = np.zeros((dimension, 1))
        down[-1] = -GRAVITY
        # Sparse [direction, node] and [direction, member]: the load from one kg.
        self.node_weight: Any = sparse.csr_array(sparse.kron(sparse.eye_array(len(structure.nodes)), down))
        self.member_weight: Any = self.node_weight @ (structure.own_shares + structure.handed_shares)

    def loads(self, carried: Array, joint_mass: Array | None = None) -> Array:
        """The basis with the self-weight of these masses of members, and of joints by node."""
        weight = self.member_weight @ carried
        if joint_mass is not None:
            weight = weight + self.node_weight @ joint_mass
        return self.basis + np.outer(weight, self.weight_factor)

    def envelope(self, ordinates: Array) -> Envelope:
        return Envelope(self.factors, self.traffic, ordinates)

    def respond(
        self, design: Design, joint_mass: Array | None = None, load_factor: float = 1.0, linear: bool = False
    ) -> Response:
        """Of first order. Unless `linear`, it says whether the truss may sway too much for that."""
        structure = self.structure
        sized = size_members(structure, design)
        stiffness = structure.modulus * sized.area / structure.lengths
        solved = self.truss.solve(stiffness, load_factor * self.loads(sized.carried, joint_mass))
        forces, moves = self.envelope(solved.forces), self.envelope(solved.displacements)
        shape = len(structure.nodes), structure.dimension

        def combined(sums: Any) -> tuple[Array, Array]:
            envelope = self.envelope(sums @ solved.forces)
            return envelope.high, envelope.low

        def together(work: Array) -> Array:
            columns = np.arange(len(self.factors))
            placed = self.envelope(work[None] @ solved.forces).weights(0 * columns, columns, columns >= 0)
            return solved.forces @ placed.T

        screens = structure.may_buckle and not linear
        sways, screenings = self._sways(stiffness, forces.low) if screens else (False, 0)
        moved, reactions = (each.reshape(*shape, -1) for each in (solved.displacements, solved.reactions))
        cases = {
            case.name: StaticCase(solved.forces[:, column], moved[:, :, column], reactions[:, :, column])
            for column, case in enumerate(structure.cases)
            if case.nodal or case.self_weight or not case.moving
        }
        return Response(
            forces.high,
            forces.low,
            moves.high.reshape(*shape, -1),
            moves.low.reshape(*shape, -1),
            cases,
            lambda member, column, high: forces.describe(member, column, high, structure.problem.units),
            combined,
            together,
            reactions=lambda: self._reactions(reactions[structure.supported]),
            sways=sways,
            analyses=1 + screenings,
        )

    def _sways(self, stiffness: Array, low: Array) -> tuple[bool, int]:
        """Whether some combination's least forces may buckle the nodes, and how many factorisations told."""
        structure, told = self.structure, list[bool]()

        def bears(axial: Array) -> bool:
            told.append(self.truss.bears(stiffness, axial))
            return told[-1]

        states = structure.stability.first_order_limit * structure.levels * structure.sharing.with_others(low)
        return any_buckles(states[:, structure.strength], bears), len(told)

    def _reactions(self, ordinates: Array) -> Reactions:
        """From [support, axis, basis column]."""
        shape = *ordinates.shape[:2], -1
        lines, alone = ordinates.reshape(-1, ordinates.shape[2]), np.eye(len(self.cases))
        traffic = [replace(each, factors=alone[self.cases.index(each.case)]) for each in self.traffic]
        cases, combinations = (
            np.array([each.high.reshape(shape), each.low.reshape(shape)])
            for each in (Envelope(alone, traffic, lines), self.envelope(lines))
        )
        by_case = {each.case: cases[..., self.cases.index(each.case)] for each in traffic}
        return Reactions(by_case, combinations)

    def _basis(self) -> Array:
        structure, dimension, cases = self.structure, self.structure.dimension, self.structure.cases
        width = len(cases) + sum(len(load.path) for case in cases for load in case.moving)
        basis = np.zeros((len(structure.nodes), dimension, width))
        start = len(cases)
        for column, case in enumerate(cases):
            for node, force in case.nodal.items():
                basis[structure.node_index[node], :, column] += force[:dimension]
            for load in case.moving:
                nodes, stations, forces = structure.paths(load)
                for path, unit in zip(nodes, forces, strict=True):
                    basis[path, :, start + np.arange(len(path))] += unit
                columns = slice(start, start + len(load.path))
                self.traffic.append(Traffic(case.name, load, stations, columns, self.factors[:, column]))
                start = columns.stop
        return basis.reshape(-1, width)
