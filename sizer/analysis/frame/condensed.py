"""Factorising a subdivided frame: each member's inner freedoms first, and then the far smaller rest."""

from typing import NamedTuple

import numpy as np

from sizer.analysis.cholesky import Factorisation, SymmetricPattern
from sizer.analysis.frame.mesh import scatter
from sizer.arrays import Array, Indices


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

        def entries(first: Indices, second: Indices) -> Indices:
            a, b = first[:, :, None], second[:, None, :]
            wanted = np.maximum(a, b) * (size + 1) + np.minimum(a, b)
            found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            return np.where(keys[found] == wanted, found, len(keys))

        self._own, self._coupling = entries(self.inner, self.inner), entries(self.inner, self.touched)
        self._padding = (self.inner == size)[:, :, None] * np.eye(self.inner.shape[1])
        first, second = np.broadcast_arrays(self.touched[:, :, None], self.touched[:, None, :])
        self._kept, self._lower = rows < self.outer, (first < size) & (first >= second)
        rows = np.append(rows[self._kept], first[self._lower])
        columns = np.append(columns[self._kept], second[self._lower])
        self._pattern = SymmetricPattern(self.outer, rows, columns)
        slots = self.touched.ravel()
        self.gather = scatter(slots % size, np.arange(len(slots)), slots < size, (self.outer, len(slots)))

    def definite(self, values: Array) -> Factorisation | None:
        """None unless the matrix is positive definite."""
        padded = np.append(values, 0.0)
        own, coupling = padded[self._own] + self._padding, padded[self._coupling]
        try:
            np.linalg.cholesky(own)
            inverse = np.linalg.inv(own)
        except np.linalg.LinAlgError:
            return None
        following = inverse @ coupling
        relief = coupling.transpose(0, 2, 1) @ following
        outer = self._pattern.definite(np.concatenate([values[self._kept], -relief[self._lower]]))
        return None if outer is None else _Condensed(self, inverse, following, outer)


class _Condensed(NamedTuple):
    pattern: CondensedPattern
    inverse: Array
    following: Array
    outer: Factorisation

    def solve(self, rhs: Array) -> Array:
        """Given the outer rows alone, it takes the others as 0 and leaves them out."""
        pattern, columns = self.pattern, rhs.shape[1]
        if len(rhs) == pattern.outer:
            return self.outer.solve(rhs)
        solution = np.zeros((len(rhs) + 1, columns))
        inner = np.vstack([rhs, solution[-1]])[pattern.inner]
        handed = (self.following.transpose(0, 2, 1) @ inner).reshape(-1, columns)
        solution[: pattern.outer] = self.outer.solve(rhs[: pattern.outer] - pattern.gather @ handed)
        solution[pattern.inner] = self.inverse @ inner - self.following @ solution[pattern.touched]
        return solution[:-1]


def _padded(owner: Indices, values: Indices, blank: int, owners: int = 0) -> Indices:
    """[owner, slot], from values that are sorted by owner."""
    counts = np.bincount(owner, minlength=owners)
    table = np.full((len(counts), max(counts.max(), 1)), blank)
    table[owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]] = values
    return table
