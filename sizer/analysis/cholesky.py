"""Factorising many symmetric positive definite matrices that share one pattern."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import breadth_first_order, reverse_cuthill_mckee

from sizer.analysis.dissection import dissect
from sizer.analysis.fronts import FrontPattern
from sizer.arrays import Array, Indices

# A band's work grows with size x width². Past this width fronts are quicker, as on a large grid or with a hub.
WIDEST_BAND = 150
_NARROW = 64  # a band that is not worth narrowing further


class Factorisation(Protocol):
    """A matrix, ready to be solved with."""

    def solve(self, rhs: Array) -> Array:
        """The solution for each column of `rhs`."""


class BandFactorisation:
    """Cholesky's factor of the reordered matrix, in LAPACK's lower band storage."""

    def __init__(self, band: Array, order: Indices, rank: Indices) -> None:
        self._band, self._order, self._rank = band, order, rank

    def solve(self, rhs: Array) -> Array:
        """The solution for each column of `rhs`."""
        if rhs.size == 0:
            return np.zeros(rhs.shape)
        solution, _ = dpbtrs(self._band, rhs[self._order], lower=1, overwrite_b=1)
        return solution[self._rank]


class SymmetricPattern:
    """Where the entries of one triangle lie. Each pair off the diagonal is listed once; repeats add."""

    def __init__(self, size: int, rows: Indices, columns: Indices) -> None:
        self._size, self._rows, self._columns = size, rows, columns
        self._order = self._narrowest_order()
        self._rank = np.argsort(self._order)
        first, second = self._rank[rows], self._rank[columns]
        offsets = np.abs(first - second)
        self._width = int(offsets.max(initial=0)) + 1
        self._fronts: FrontPattern | None = None
        if self._width > WIDEST_BAND:
            self._fronts = FrontPattern(dissect(self._graph()), rows, columns)
        else:
            self._slots = np.minimum(first, second) * self._width + offsets

    def factorise(self, values: Array) -> Factorisation:
        """Raises `LinAlgError` unless the matrix is positive definite to working precision."""
        if self._fronts:
            return self._fronts.factorise(values)
        band: Array = np.bincount(self._slots, values, self._size * self._width).astype(float, copy=False)
        band = band.reshape(-1, self._width).T
        if self._size:
            band, failed = dpbtrf(band, lower=1, overwrite_ab=1)
            if failed:
                raise np.linalg.LinAlgError("The matrix is not positive definite.")
        return BandFactorisation(band, self._order, self._rank)

    def definite(self, values: Array) -> Factorisation | None:
        """None unless the matrix is positive definite."""
        try:
            return self.factorise(values)
        except np.linalg.LinAlgError:
            return None

    def _graph(self) -> sparse.csr_array:
        links = np.ones(len(self._rows)), (self._rows, self._columns)
        triangle = sparse.csr_array(links, shape=(self._size, self._size))
        return triangle + triangle.T

    def _narrowest_order(self) -> Indices:
        given = np.arange(self._size)
        if not self._size:
            return given
        graph = self._graph()
        orders = [given, reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)]
        if self._reach(orders[-1]) > _NARROW:
            # That may start in the middle of a long structure. The end of a sweep is at one end of it.
            for _ in range(3):
                orders.append(breadth_first_order(graph, orders[-1][-1], return_predecessors=False))
        return min((order for order in orders if len(order) == self._size), key=self._reach)

    def _reach(self, order: Indices) -> int:
        rank = np.argsort(order)
        return int(np.abs(rank[self._rows] - rank[self._columns]).max())


def uncleared(states: Indices, bears: Callable[[Indices], bool]) -> Iterator[int]:
    """In order, the states that the structure does not bear. `bears` is asked of several at their worst.

    One factorisation clears many states at once, since more compression never stiffens.
    """
    if len(states) and not bears(states):
        if len(states) == 1:
            yield int(states[0])
        else:
            for half in np.array_split(states, 2):
                yield from uncleared(half, bears)


def any_buckles(states: Array, bears: Callable[[Array], bool]) -> bool:
    """Whether any column of axial forces [member, state] is too much."""

    def bears_all(columns: Indices) -> bool:
        least = states[:, columns].min(axis=1)
        return least.min(initial=0.0) >= 0 or bears(least)

    return next(uncleared(np.arange(states.shape[1]), bears_all), None) is not None
