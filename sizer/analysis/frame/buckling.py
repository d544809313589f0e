"""Elastic buckling: the factors λ at which K + λ Kg becomes singular, and their modes."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from sizer.analysis.frame.mesh import scatter
from sizer.analysis.frame.stiffness import MatrixMap, Stiffness
from sizer.arrays import Array, Indices

LARGEST_FACTOR = 1e6  # beyond it nothing buckles
_SETTLED = 1e-7  # change in 1/λ over one step, as a share of the lowest mode's
_MOST_VECTORS = 600

Operator = Callable[[Array], Array]


class Modes(NamedTuple):
    """The lowest factor first. There are none where nothing is compressed."""

    factors: Array
    shapes: Array  # [freedom, mode]


def buckling_modes(elastic: Stiffness, axial: Array, count: int) -> Modes:
    """Up to `count` modes under these axial forces of the elements."""
    assembly = elastic.assembly
    softening = assembly.matrix(assembly.entries(assembly.geometric_terms(-axial), 0.0))
    return _modes(elastic, softening.dot, count if axial.min() < 0 else 0, _SETTLED)


class Leaning:
    """P-Δ alone: what axial forces do when members lean, taken as straight between their nodes."""

    def __init__(self, assembly: MatrixMap, ends: Indices) -> None:
        """Each member leans as the line between its `ends` [member, 2], which may lie beyond its own nodes."""
        mesh = self._mesh = assembly.mesh
        count = len(mesh.member_length)
        rows = np.arange(2 * count).reshape(count, 2, 1, 1)
        columns = 6 * ends[:, None, :, None] + np.arange(3)
        slopes = mesh.across[mesh.first][:, :, None] * np.array([[-1], [1]])
        lengths = np.linalg.norm(np.diff(mesh.frame.coordinates[ends], axis=1), axis=2)
        # Sparse [member × (y, x), freedom]
        self.lean = scatter(rows, columns, slopes / lengths.reshape(-1, 1, 1, 1), (2 * count, mesh.size))
        self._free_lean = self.lean[:, assembly.free]
        self._free_push = self._free_lean.T.tocsr()
        links = scatter(mesh.frame.ends[:, 0], mesh.frame.ends[:, 1], 1.0, (len(mesh.frame.names),) * 2)
        self._part = connected_components(links, directed=False)[1][mesh.frame.ends[:, 0]]

    def modes(self, elastic: Stiffness, axial: Array, count: int, tolerance: float = _SETTLED) -> Modes:
        """Up to `count` modes under these axial forces of the members."""
        softening = self._softening(axial)[:, None]

        def push(shapes: Array) -> Array:
            return self._free_push @ (softening * (self._free_lean @ shapes))

        return _modes(elastic, push, count if axial.min() < 0 else 0, tolerance)

    def lowest_in_each_part(
        self, elastic: Stiffness, axial: Array, count: int, below: float, tolerance: float = _SETTLED
    ) -> Array:
        """[freedom, mode], with factors under `below`. One part's modes do not crowd out an unconnected one's."""
        found: list[Array] = []
        while not found or found[-1].shape[1] == count:
            factors, shapes = self.modes(elastic, axial, count, tolerance)
            found.append(shapes[:, factors < below])
            for shape in found[-1].T:
                moved = np.bincount(self._part, -self.work(shape))
                axial = np.where(self._part == moved.argmax(), 0.0, axial)
        return np.hstack(found)

    def loads(self, axial: Array, displacements: Array) -> Array:
        """[freedom]: what these axial forces of the members exert on nodes so displaced."""
        return self.lean.T @ (self._softening(axial) * (self.lean @ displacements))

    def work(self, shape: Array) -> Array:
        """[member]: how much a unit tension in it softens this shape."""
        return -self._mesh.member_length * ((self.lean @ shape) ** 2).reshape(-1, 2).sum(axis=1)

    def _softening(self, axial: Array) -> Array:
        return np.repeat(-axial * self._mesh.member_length, 2)


def _modes(elastic: Stiffness, softening: Operator, count: int, tolerance: float) -> Modes:
    assembly = elastic.assembly
    if not count or not len(assembly.free):
        return Modes(np.zeros(0), np.zeros((assembly.mesh.size, 0)))
    values, vectors = _largest_eigenvalues(softening, elastic, count, tolerance)
    real = values > 1 / LARGEST_FACTOR
    shapes = np.zeros((assembly.mesh.size, real.sum()))
    shapes[assembly.free] = vectors[:, real]
    return Modes(1 / values[real], shapes)


def _largest_eigenvalues(
    softening: Operator, elastic: Stiffness, count: int, tolerance: float
) -> tuple[Array, Array]:
    """Of `softening` φ = μ K φ, by Lanczos's method in blocks.

    Symmetric frames have repeated factors. A block finds them all, where ARPACK's one vector may not.
    """
    matrix, size = elastic.matrix, len(elastic.assembly.free)
    basis, projected = np.zeros((size, 0)), np.zeros((0, 0))
    values, vectors = np.zeros(0), np.zeros((0, 0))
    pushed = softening(np.random.default_rng(0).standard_normal((size, count + 1)))
    settled = 0
    while settled < 2 and basis.shape[1] < _MOST_VECTORS:
        block = _orthonormal(elastic.solve_free(pushed), basis, matrix)
        if not block.shape[1]:
            break
        pushed = softening(block)
        known, basis = basis.shape[1], np.hstack([basis, block])
        before, projected = projected, np.zeros((basis.shape[1],) * 2)
        projected[:known, :known], projected[known:] = before, pushed.T @ basis
        last, (values, vectors) = values, np.linalg.eigh(projected)
        values, vectors = values[::-1][:count], vectors[:, ::-1][:, :count]
        # A slender tie has large negative μ, which come first and hide the others for a while.
        ready = len(last) == len(values) and (values[0] > 0 or known > 40 * count)
        scale = max(values[0], 1 / LARGEST_FACTOR)
        change = np.abs(values - last) * np.where(np.arange(len(last)), 1e-3, 1) if ready else np.inf
        settled = settled + 1 if np.all(change <= tolerance * scale) else 0
    return values, basis @ vectors


def _orthonormal(block: Array, basis: Array, matrix: Any) -> Array:
    """What is new in the block, orthonormal to the basis and within itself under the matrix."""
    for _ in range(2):
        loads = matrix @ block
        size = np.sqrt(np.abs(np.einsum("ij,ij->j", block, loads))) + 1e-300
        block = (block - basis @ (basis.T @ loads)) / size
        values, vectors = np.linalg.eigh(block.T @ (matrix @ block))
        new = values > 1e-14
        block = block @ (vectors[:, new] / np.sqrt(values[new]))
    return block
