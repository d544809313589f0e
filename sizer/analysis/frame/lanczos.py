"""The largest μ of G φ = μ K φ, for many G under one K, by Lanczos's method in blocks.

Symmetric frames have repeated factors. A block finds them all, where ARPACK's one vector may not.
Each vector is kept both as a shape φ and as the loads K φ that give it, so K is only ever solved with.
Arrays of vectors are [case, vector, freedom].
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Numbers

SMALLEST = 1e-6  # a μ below it is none
_MOST_VECTORS = 600
_AT_ONCE = 60_000  # figures in one block of all cases: with more, the bases no longer fit the cache


def largest_eigenvalues(
    solve: Callable[[Array], Array], slopes: sparse.csr_array, weights: Array, start: Array, tolerance: float
) -> list[tuple[Array, Array]]:
    """By case: the values, falling, and the loads [freedom, mode] that give their shapes.

    G is slopesᵀ diag(weights[case]) slopes. `start` [freedom, vector] has one vector more than the values
    that are wanted. `tolerance` is on the change over one step, as a share of the largest value.
    """
    shares = np.array_split(weights, min(len(weights) * start.size // _AT_ONCE + 1, len(weights)))
    return [each for share in shares for each in _together(solve, slopes, share, start, tolerance)]


def _together(
    solve: Callable[[Array], Array], slopes: sparse.csr_array, weights: Array, start: Array, tolerance: float
) -> list[tuple[Array, Array]]:
    (size, width), push = start.shape, slopes.T

    def softened(shapes: Array) -> Array:
        leans = (slopes @ shapes.reshape(-1, size).T).reshape(-1, len(shapes), width) * weights.T[:, :, None]
        return np.ascontiguousarray((push @ leans.reshape(len(leans), -1)).T).reshape(shapes.shape)

    cases, found = np.arange(len(weights)), {}
    basis = _Basis(len(cases), size)
    pushed = softened(np.tile(start.T, (len(cases), 1, 1)))
    projected: Array = np.zeros((len(cases), 0, 0))
    coupling: Array = np.zeros((len(cases), width, 0))
    values: Array = np.zeros((len(cases), 0))
    settled = np.zeros(len(cases), dtype=int)
    while len(cases):
        known = basis.count
        block = basis.extend(pushed, coupling, solve)
        pushed, spent = softened(block), np.count_nonzero(block, axis=2) == 0
        coupling = pushed @ basis.shapes.mT
        before, projected = projected, np.zeros((len(cases), basis.count, basis.count))
        projected[:, :known, :known], projected[:, known:] = before, coupling
        projected[:, known:, known:] -= SMALLEST * spent[:, None] * np.eye(width)
        last, values = values, np.linalg.eigvalsh(projected)[:, :-width:-1]
        if known:
            # A slender tie has large negative μ, which come first and hide the others for a while.
            ready = (values[:, 0] > 0) | (known > 40 * (width - 1))
            change = np.abs(values - last) * np.where(np.arange(width - 1), 1e-3, 1)
            still = ready & (change.max(axis=1) <= tolerance * np.maximum(values[:, 0], SMALLEST))
            settled = (settled + 1) * still
        done = (settled >= 2) | spent.all(axis=1) | (basis.count >= _MOST_VECTORS)
        if done.any():
            for row, vectors in zip(np.flatnonzero(done), np.linalg.eigh(projected[done])[1], strict=True):
                found[cases[row]] = values[row], basis.loads[row].T @ vectors[:, :-width:-1]
            basis.keep(left := np.flatnonzero(~done))
            cases, weights, values, settled = cases[left], weights[left], values[left], settled[left]
            pushed, coupling, projected = pushed[left], coupling[left], projected[left]
    return [found[case] for case in sorted(found)]


class _Basis:
    """Vectors that are orthonormal under K, or are 0 where a case had nothing new to add."""

    def __init__(self, cases: int, size: int) -> None:
        self.count = 0
        self._store = np.empty((2, cases, 0, size))

    @property
    def shapes(self) -> Array:
        return self._store[0, :, : self.count]

    @property
    def loads(self) -> Array:
        return self._store[1, :, : self.count]

    def extend(self, loads: Array, coupling: Array, solve: Callable[[Array], Array]) -> Array:
        """Add what is new in these loads, whose work on the shapes so far is `coupling`. Returns the new shapes."""
        width, size = loads.shape[1:]
        loads = loads - coupling @ self.loads
        loads -= (loads @ self.shapes.mT) @ self.loads  # once more, for what rounding has left
        shapes = np.ascontiguousarray(solve(loads.reshape(-1, size).T).T).reshape(loads.shape)
        block, removed = np.array([shapes, loads]), (coupling**2).sum(axis=2)
        block, is_exact = _normalised(block, removed)
        if not is_exact:
            block, _ = _normalised(block - (block[1] @ self.shapes.mT) @ self._store[:, :, : self.count], 0.0)
        if self.count + width > self._store.shape[2]:
            before, self._store = self._store, np.empty((2, len(loads), 2 * self.count + 16 * width, size))
            self._store[:, :, : self.count] = before[:, :, : self.count]
        self._store[:, :, self.count : self.count + width] = block
        self.count += width
        return block[0]

    def keep(self, cases: Indices) -> None:
        for row, case in enumerate(cases.tolist()):
            if row != case:
                self._store[:, row, : self.count] = self._store[:, case, : self.count]
        self._store = self._store[:, : len(cases)]


def _normalised(block: Array, removed: Numbers) -> tuple[Array, bool]:
    """[(shapes, loads), ...], orthonormal among themselves, and whether that has magnified no rounding.

    `removed` is the energy that each vector has already lost.
    """
    gram = block[0] @ block[1].mT
    energy = np.abs(gram.diagonal(axis1=1, axis2=2)) + removed
    scale = 1 / np.sqrt(np.where(energy > 0, energy, np.inf))[:, None]
    values, vectors = np.linalg.eigh(gram * scale * scale.mT)
    values = np.where(values > 1e-14, values, np.inf)
    return (vectors.mT * scale / np.sqrt(values)[:, :, None]) @ block, bool(values.min() > 1e-5)
