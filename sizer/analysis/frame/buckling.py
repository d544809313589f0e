"""Elastic buckling: the factors λ at which K + λ Kg becomes singular, and their modes."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sizer.analysis.frame.lanczos import SMALLEST, largest_eigenvalues
from sizer.analysis.frame.mesh import scatter
from sizer.analysis.frame.stiffness import MatrixMap, Stiffness
from sizer.arrays import Array, Indices

LARGEST_FACTOR = 1 / SMALLEST  # beyond it nothing buckles
_SETTLED = 1e-7  # change in 1/λ over one step, as a share of the lowest mode's


class Modes(NamedTuple):
    """The lowest factor first. There are none where nothing is compressed."""

    factors: Array
    shapes: Array  # [freedom, mode]


def buckling_modes(elastic: Stiffness, axial: Array, count: int) -> list[Modes]:
    """By case: up to `count` modes under these axial forces [case, element]."""
    slopes, element = elastic.assembly.slopes
    return _modes(elastic, slopes, -(axial * elastic.assembly.mesh.length)[:, element], count, _SETTLED)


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
        self._free_lean = self.lean[:, assembly.free[: assembly.outer]]
        links = scatter(mesh.frame.ends[:, 0], mesh.frame.ends[:, 1], 1.0, (len(mesh.frame.names),) * 2)
        self._part = connected_components(links, directed=False)[1][mesh.frame.ends[:, 0]]

    def modes(self, elastic: Stiffness, axial: Array, count: int, tolerance: float = _SETTLED) -> list[Modes]:
        """By case: up to `count` modes under these axial forces [case, member]."""
        return _modes(elastic, self._free_lean, self._softening(axial), count, tolerance)

    def lowest_in_each_part(
        self, elastic: Stiffness, axial: Array, count: int, below: Array, tolerance: float = _SETTLED
    ) -> list[Array]:
        """By case: [freedom, mode], with factors under its `below`.

        One part's modes do not crowd out an unconnected one's.
        """
        found: list[Array] = [np.zeros((self._mesh.size, 0))] * len(axial)
        axial, cases = axial.copy(), list(range(len(axial)))
        while cases:
            modes, tried, cases = self.modes(elastic, axial[cases], count, tolerance), cases, []
            for case, (factors, shapes) in zip(tried, modes, strict=True):
                low = shapes[:, factors < below[case]]
                found[case] = np.hstack([found[case], low])
                if low.shape[1] == count:
                    cases.append(case)
                    for shape in low.T:
                        axial[case, self._part == np.bincount(self._part, -self.work(shape)).argmax()] = 0
        return found

    def loads(self, axial: Array, displacements: Array) -> Array:
        """[freedom]: what these axial forces of the members exert on nodes so displaced."""
        return self.lean.T @ (self._softening(axial) * (self.lean @ displacements))

    def work(self, shape: Array) -> Array:
        """[member]: how much a unit tension in it softens this shape."""
        return -self._mesh.member_length * ((self.lean @ shape) ** 2).reshape(-1, 2).sum(axis=1)

    def _softening(self, axial: Array) -> Array:
        return np.repeat(-axial * self._mesh.member_length, 2, axis=-1)


def _modes(
    elastic: Stiffness, slopes: sparse.csr_array, weights: Array, count: int, tolerance: float
) -> list[Modes]:
    """Each of the `slopes`, squared, softens by its weight [case, slope]. They are of the first free freedoms."""
    free, size = elastic.assembly.free, slopes.shape[1]
    modes = [Modes(np.zeros(0), np.zeros((elastic.assembly.mesh.size, 0)))] * len(weights)
    if not size or not len(pushed := np.flatnonzero((weights > 0).any(axis=1))):
        return modes
    start = np.random.default_rng(0).standard_normal((size, count + 1))
    found = largest_eigenvalues(elastic.solve_free, slopes, weights[pushed], start, tolerance)
    loads = np.zeros((elastic.assembly.mesh.size, len(pushed) * count))
    loads[free[:size]] = np.hstack([each for _, each in found])
    shapes = np.hsplit(elastic.displace(loads), len(pushed))
    for case, (values, _), own in zip(pushed, found, shapes, strict=True):
        modes[case] = Modes(1 / values[values > SMALLEST], own[:, values > SMALLEST])
    return modes
