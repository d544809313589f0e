"""Finding the ways in which a structure can move without strain, and saying them."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy import sparse

from sizer.analysis.cholesky import Factorisation
from sizer.arrays import Array, Indices
from sizer.errors import MechanismError, some

Label = tuple[str, str]  # a node and a direction

_SHIFTS = (1e-14, 1e-12, 1e-9)  # added to a diagonal near 1, so that a singular matrix can be factorised
_NO_STIFFNESS = 1e-14  # of a matrix with a unit diagonal: rounding leaves about 1e-16 in a true mechanism
_STILL = 1e-4  # of the largest movement


def require_stable(stiffness: sparse.sparray, labels: Sequence[Label]) -> None:
    """Raise `MechanismError` if a symmetric stiffness matrix is singular, whatever its units.

    `labels` holds the node and the direction of each row.
    """
    if not labels:
        return
    diagonal = stiffness.diagonal()
    largest = diagonal.max() or 1.0
    scale = sparse.diags_array(np.where(diagonal > 1e-22 * largest, diagonal, largest) ** -0.5)
    scaled = scale @ stiffness @ scale
    identity = sparse.eye_array(len(labels))
    mode = softest_mode(lambda shift: _factorise_sparse(scaled + shift * identity), len(labels))
    if mode @ (scaled @ mode) < _NO_STIFFNESS:
        raise mechanism_error(labels[row] for row in moving_rows(mode))


def _factorise_sparse(matrix: sparse.sparray) -> Factorisation:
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


def softest_mode(factorise_shifted: Callable[[float], Factorisation], size: int) -> Array:
    """A unit vector that mixes all of a matrix's softest modes, by inverse iteration.

    The argument factorises the matrix with a number added to its diagonal.
    """
    for shift in _SHIFTS:
        try:
            factorisation = factorise_shifted(shift)
            break
        except np.linalg.LinAlgError:
            if shift == _SHIFTS[-1]:
                raise
    mode: Array = np.random.default_rng(0).standard_normal(size)
    for _ in range(3):
        mode = factorisation.solve(mode)
        mode /= np.linalg.norm(mode)
    return mode


def moving_rows(mode: Array) -> Indices:
    """The rows that take part in this mode."""
    movement = np.abs(mode)
    return np.flatnonzero(movement > _STILL * movement.max())


def mechanism_error(moving: Iterable[Label], cause: str = "") -> MechanismError:
    """The error that names these nodes and directions."""
    directions: dict[str, list[str]] = {}
    for node, direction in moving:
        directions.setdefault(node, []).append(direction)
    listed = some(f"{node} ({', '.join(axes)})" for node, axes in directions.items())
    nodes = "node" if len(directions) == 1 else "nodes"
    mend = cause or "Look for a missing support, a panel without a diagonal, or a part that is not joined."
    return MechanismError(
        f"The structure is a mechanism: {nodes} {listed} can move without straining a member. {mend}"
    )
