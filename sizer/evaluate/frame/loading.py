"""The static load cases as loads on the mesh."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from sizer.analysis.frame.spans import Points
from sizer.analysis.frame.stiffness import Loads
from sizer.arrays import Array
from sizer.evaluate.frame.places import Places
from sizer.model import SpanLoad, Vector
from sizer.units import GRAVITY


def _in_space(vector: Vector) -> Array:
    return np.pad(np.array(vector, dtype=float), (0, 3 - len(vector)))


class Loading:
    """The basis has a column for each case, then for a kg of each member, then for a kg at each node."""

    def __init__(self, places: Places) -> None:
        self._places, self._layout = places, places.layout
        structure = self._structure = places.structure
        self._cases = len(structure.cases)
        self._down = -GRAVITY * np.eye(3)[self._layout.up]
        self._width = self._cases + len(structure.members) + len(structure.nodes)
        self._nodal = np.zeros((len(structure.nodes), 6, self._cases))
        directions = [0, 1, 5] if structure.dimension == 2 else list(range(6))
        points: list[Points] = []
        for column, case in enumerate(structure.cases):
            for node, load in case.nodal.items():
                self._nodal[structure.node_index[node], directions[: len(load)], column] += load
            for span in case.spans:
                points += self._span_load(span, column)
        spans = places.stations.loads(Points.join([*points, *self._own_weights()]), self._width)
        self.basis = Loads(spans.nodal + self._at_nodes(), spans.fixed, spans.local)
        self.weights = self.basis.take(slice(self._cases, self._cases + len(structure.members)))

    def case_loads(self, member_mass: Array, node_mass: Array, load_factor: float) -> Loads:
        """A column for each case."""
        weights = np.outer(np.concatenate([member_mass, node_mass]), self._structure.self_weights)
        return self.basis.times(load_factor * np.vstack([np.eye(self._cases), weights]))

    def _span_load(self, span: SpanLoad, column: int) -> Iterator[Points]:
        structure = self._structure
        row, force = structure.member_index[span.member], _in_space(span.force)
        length = structure.lengths[row]
        start = span.start / length
        if span.end is not None:
            last = force if span.end_force is None else _in_space(span.end_force)
            if (stop := min(span.end / length, 1.0)) > start:
                yield self._places.stations.spread(row, start, stop, force, last, column)
        elif 1e-6 < start < 1 - 1e-6:
            yield Points(np.array([row]), np.array([start]), force[None], np.array([column]))
        else:
            self._nodal[structure.ends[row, round(start)], :3, column] += force

    def _own_weights(self) -> Iterator[Points]:
        structure = self._structure
        weighed = self._layout.bends & (structure.own_shares.sum(axis=0) > 0) & structure.self_weights.any()
        for row in np.flatnonzero(weighed).tolist():
            line = self._down / structure.lengths[row]
            yield self._places.stations.spread(row, 0.0, 1.0, line, line, self._cases + row)

    def _at_nodes(self) -> sparse.csr_array:
        structure, mesh = self._structure, self._layout.mesh
        shares = structure.own_shares.multiply(~self._layout.bends) + structure.handed_shares
        masses = sparse.hstack([shares, sparse.eye_array(len(structure.nodes))])
        weights = sparse.kron(masses, np.pad(self._down, (0, 3))[:, None])
        cases = sparse.csr_array(self._nodal.reshape(mesh.node_freedoms, self._cases))
        loads = sparse.csr_array(sparse.hstack([cases, weights]))
        loads.resize(mesh.size, self._width)
        return loads
