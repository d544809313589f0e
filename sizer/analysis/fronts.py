"""Cholesky's factor of a large sparse matrix as dense blocks, by the multifrontal method."""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from sizer.analysis.dissection import Dissection
from sizer.arrays import Array, Indices


class FrontPlan(NamedTuple):
    """A block's rows, then the later rows that its elimination changes, as one dense matrix."""

    own: slice
    later: Indices
    entries: slice  # of the matrix's distinct entries
    slots: Indices  # where those go in the flattened front
    children: list[Indices]  # for each child, the last first: where its later rows are in this front


class FrontFactorisation:
    """For each front, its own triangle of the factor, and the factor's rows below that."""

    def __init__(self, pattern: "FrontPattern", blocks: list[tuple[Array, Array]]) -> None:
        self._pattern, self._blocks = pattern, blocks

    def solve(self, rhs: Array) -> Array:
        """The solution for each column of `rhs`."""
        if rhs.size == 0:
            return np.zeros(rhs.shape)
        x = np.ascontiguousarray(rhs[self._pattern.order].reshape(len(rhs), -1), dtype=float)
        steps = list(zip(self._pattern.fronts, self._blocks, strict=True))
        for front, (triangle, below) in steps:
            if (own := x[front.own]).any():  # unit loads reach few fronts
                own[:] = dtrsm(1.0, triangle, own.T, side=1, lower=1, trans_a=1, overwrite_b=1).T
                x[front.later] -= below @ own
        for front, (triangle, below) in reversed(steps):
            own = x[front.own] - below.T @ x[front.later]
            x[front.own] = dtrsm(1.0, triangle, own.T, side=1, lower=1, overwrite_b=1).T
        return x[self._pattern.rank].reshape(rhs.shape)


class FrontPattern:
    """The fronts of matrices with entries at these `rows` and `columns` of one triangle."""

    def __init__(self, dissection: Dissection, rows: Indices, columns: Indices) -> None:
        self.order, size = dissection.order, len(dissection.order)
        self.rank = np.argsort(self.order)
        first, second = self.rank[rows], self.rank[columns]
        places = np.minimum(first, second) * size + np.maximum(first, second)
        places, self._entry = np.unique(places, return_inverse=True)
        column, row = np.divmod(places, size)
        edges = np.append(0, np.cumsum(dissection.sizes))
        starts = np.searchsorted(column, edges)
        handed: list[list[Indices]] = [[] for _ in edges]
        self.fronts: list[FrontPlan] = []
        for block, parent in enumerate(dissection.parents):
            own, entries = slice(*edges[block : block + 2]), slice(*starts[block : block + 2])
            whole = np.unique(np.concatenate([np.arange(own.start, own.stop), row[entries], *handed[block]]))
            later = whole[own.stop - own.start :]
            slots = (column[entries] - own.start) * len(whole) + np.searchsorted(whole, row[entries])
            children: list[Indices] = [np.searchsorted(whole, each) for each in reversed(handed[block])]
            self.fronts.append(FrontPlan(own, later, entries, slots, children))
            if len(later):
                handed[parent].append(later)
        heights = np.column_stack([dissection.sizes, [len(front.later) for front in self.fronts]])
        self._ends = np.cumsum(dissection.sizes[:, None] * heights)

    def factorise(self, values: Array) -> FrontFactorisation:
        """Raises `LinAlgError` unless the matrix is positive definite."""
        summed, blocks, updates = np.bincount(self._entry, values), [], list[Array]()
        # One large array is mapped much quicker than thousands of small ones.
        stores = np.split(np.empty(self._ends[-1]), self._ends[:-1])
        for front, own, beside in zip(self.fronts, stores[::2], stores[1::2], strict=True):
            count = front.own.stop - front.own.start
            size = count + len(front.later)
            flat = np.zeros(size * size)
            flat[front.slots] = summed[front.entries]
            for at in front.children:
                np.add.at(flat, (at[:, None] * size + at).ravel(), updates.pop().ravel("F"))
            dense = flat.reshape(size, size).T  # only its lower triangle counts
            triangle, below = own.reshape(count, count).T, beside.reshape(count, -1).T
            triangle[:], below[:] = dense[:count, :count], dense[count:, :count]
            triangle, failed = dpotrf(triangle, lower=1, clean=0, overwrite_a=1)
            if failed:
                raise np.linalg.LinAlgError("The matrix is not positive definite.")
            below = dtrsm(1.0, triangle, below, side=1, lower=1, trans_a=1, overwrite_b=1)
            if len(front.later):
                updates.append(dsyrk(-1.0, below, 1.0, dense[count:, count:], lower=1))
            blocks.append((triangle, below))
        return FrontFactorisation(self, blocks)
