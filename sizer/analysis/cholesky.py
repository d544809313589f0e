"""Factorising many symmetric positive definite matrices that share one pattern."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import reverse_cuthill_mckee

from sizer.arrays import Array, Indices

# A band's work grows with size x width². Past this width a sparse LU is quicker, as where one hub joins all.
WIDEST_BAND = 450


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
        self._slots = np.minimum(first, second) * self._width + offsets

    def factorise(self, values: Array) -> Factorisation:
        """Raises `LinAlgError` where the matrix is singular to working precision."""
        if self._width > WIDEST_BAND:
            return factorise_sparse(self._matrix(values))
        band: Array = np.bincount(self._slots, values, self._size * self._width).astype(float, copy=False)
        band = band.reshape(-1, self._width).T
        if self._size:
            band, failed = dpbtrf(band, lower=1, overwrite_ab=1)
            if failed:
                raise np.linalg.LinAlgError("The matrix is not positive definite.")
        return BandFactorisation(band, self._order, self._rank)

    def definite(self, values: Array) -> Factorisation | None:
        """None unless the matrix is positive definite, which a sparse LU alone would not tell."""
        try:
            found: Any = self.factorise(values)
        except np.linalg.LinAlgError:
            return None
        return None if hasattr(found, "U") and not (found.U.diagonal() > 0).all() else found

    def _matrix(self, values: Array) -> sparse.csr_array:
        halved = np.where(self._rows == self._columns, values / 2, values)
        triangle = sparse.csr_array((halved, (self._rows, self._columns)), shape=(self._size, self._size))
        return triangle + triangle.T

    def _narrowest_order(self) -> Indices:
        given = np.arange(self._size)
        if not self._size:
            return given
        order = reverse_cuthill_mckee(self._matrix(np.ones(len(self._rows))), symmetric_mode=True)
        rank = np.argsort(order)
        reordered = np.abs(rank[self._rows] - rank[self._columns]).max()
        return order.astype(np.intp) if reordered < np.abs(self._rows - self._columns).max() else given


def any_buckles(states: Array, bears: Callable[[Array], bool]) -> bool:
    """Whether any column of axial forces [member, state] is too much.

    One factorisation clears many states at once, since more compression never stiffens.
    """
    if not states.size or states.min() >= 0 or bears(states.min(axis=1)):
        return False
    return states.shape[1] == 1 or any(any_buckles(half, bears) for half in np.array_split(states, 2, axis=1))


def factorise_sparse(matrix: sparse.sparray) -> Factorisation:
    """SuperLU without pivoting. Raises `LinAlgError` on a zero pivot."""
    from scipy.sparse.linalg import splu

    try:
        return splu(
            sparse.csc_matrix(matrix),
            permc_spec="COLAMD",  # MMD_AT_PLUS_A fills a roof grid five times as much
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
