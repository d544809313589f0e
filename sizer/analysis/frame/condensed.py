"""Factorising a subdivided frame: each member's inner freedoms first, and then the far smaller rest."""

from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs

from sizer.analysis.cholesky import Factorisation, SymmetricPattern
from sizer.analysis.frame.mesh import scatter
from sizer.arrays import Array, Indices

_MANY_COLUMNS = 12  # beyond them, products with the inverse are quicker than substitution


class CondensedPattern:
    """A `SymmetricPattern` whose last rows belong to one `owner` each, and touch no other owner's rows.

    The entries are those of the lower triangle, each listed once and sorted by row and column.
    """

    def __init__(self, size: int, rows: Indices, columns: Indices, owner: Indices) -> None:
        self.outer = size - len(owner)
        owner = np.unique(owner, return_inverse=True)[1]
        # [owner, slot], padded with `size`: its inner rows, and the outer rows that they touch
        self.inner = _padded(owner, np.arange(self.outer, size), size)
        mixed = (rows >= self.outer) & (columns < self.outer)
        pairs = np.unique(owner[rows[mixed] - self.outer] * size + columns[mixed])
        self.touched = _padded(pairs // size, pairs % size, size, len(self.inner))
        keys = rows * (size + 1) + columns

        def entries(a: Indices, b: Indices) -> Indices:
            wanted = np.maximum(a, b) * (size + 1) + np.minimum(a, b)
            found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            return np.where(keys[found] == wanted, found, len(keys))

        # The inner rows of all owners are one narrow band: [slot, slots below it].
        slots, width = self.inner.ravel(), (rows - columns)[columns >= self.outer].max() + 1
        below = np.append(slots, np.full(width, size))[np.add.outer(np.arange(len(slots)), np.arange(width))]
        self._band = entries(slots[:, None], below)
        self._band[slots == size, 0] = len(keys) + 1
        self._coupling = entries(self.touched.T[:, :, None], self.inner).reshape(-1, len(slots))
        first, second = np.broadcast_arrays(self.touched[:, :, None], self.touched[:, None, :])
        self._kept = np.flatnonzero(rows < self.outer)
        self._lower = np.flatnonzero((first < size) & (first >= second))
        rows = np.append(rows[self._kept], first.take(self._lower))
        columns = np.append(columns[self._kept], second.take(self._lower))
        self._pattern = SymmetricPattern(self.outer, rows, columns)
        slots = self.touched.ravel()
        self.gather = scatter(slots % size, np.arange(len(slots)), slots < size, (self.outer, len(slots)))

    def definite(self, values: Array) -> Factorisation | None:
        """None unless the matrix is positive definite."""
        padded = np.append(values, [0.0, 1.0])
        band, failed = dpbtrf(padded[self._band].T, lower=1, overwrite_ab=1)
        if failed:
            return None
        coupling, _ = dtbtrs(band, padded[self._coupling].T, uplo="L", overwrite_b=1)
        coupling = coupling.reshape(*self.inner.shape, -1)
        relief = coupling.mT @ coupling
        outer = self._pattern.definite(np.concatenate([values[self._kept], -relief.take(self._lower)]))
        return None if outer is None else _Condensed(self, band, coupling, outer)


class _Condensed:
    """`band` is Cholesky's factor L of the inner rows, and `coupling` [owner, inner, touched] has L⁻¹ in it."""

    def __init__(self, pattern: CondensedPattern, band: Array, coupling: Array, outer: Factorisation) -> None:
        self._pattern, self._band, self._coupling, self._outer = pattern, band, coupling, outer

    def solve(self, rhs: Array) -> Array:
        """Given the outer rows alone, it takes the others as 0 and leaves them out."""
        pattern, columns = self._pattern, rhs.shape[1]
        if len(rhs) == pattern.outer:
            return self._outer.solve(rhs)
        solution, many = np.zeros((len(rhs) + 1, columns)), columns > _MANY_COLUMNS
        solution[:-1] = rhs
        inner: Array = solution.take(pattern.inner, axis=0)
        inner = self._inverse @ inner if many else self._substituted(inner, "N")
        handed = (self._coupling.mT @ inner).reshape(-1, columns)
        solution[: pattern.outer] = self._outer.solve(rhs[: pattern.outer] - pattern.gather @ handed)
        inner -= self._coupling @ solution.take(pattern.touched, axis=0)
        solution[pattern.inner] = self._inverse.mT @ inner if many else self._substituted(inner, "T")
        return solution[:-1]

    @cached_property
    def _inverse(self) -> Array:
        owners, slots = self._pattern.inner.shape
        return np.ascontiguousarray(self._substituted(np.tile(np.eye(slots), (owners, 1, 1)), "N"))

    def _substituted(self, inner: Array, transposed: str) -> Array:
        found, _ = dtbtrs(self._band, inner.reshape(-1, inner.shape[2]), uplo="L", trans=transposed)
        return found.reshape(inner.shape)


def _padded(owner: Indices, values: Indices, blank: int, owners: int = 0) -> Indices:
    """[owner, slot], from values that are sorted by owner."""
    counts = np.bincount(owner, minlength=owners)
    table = np.full((len(counts), max(counts.max(), 1)), blank)
    table[owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]] = values
    return table
