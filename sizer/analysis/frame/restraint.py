"""Telling a real mechanism from a rotation that nothing holds and nothing needs."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpstrf
from scipy.sparse.csgraph import connected_components

from sizer.analysis.frame.mesh import Frame, Mesh
from sizer.analysis.frame.stiffness import MatrixMap, Rigidity, Stiffness
from sizer.analysis.mechanism import require_stable
from sizer.arrays import Indices

# Beams that are in line to within the root of this, in radians, can spin about that line.
_NO_PIVOT = 1e-6


def idle_rotations(frame: Frame) -> Indices:
    """Freedoms to leave out, one for each way in which joints can turn while no node moves.

    Such are the rotation of a node where only bars or hinges meet, and the spin of a pin-ended beam.
    Holding them changes no force. Raises `MechanismError` if a node can move without straining a member.
    """
    length = float(Mesh(frame).length.mean())
    springs = (frame.springs > 0) * np.repeat([1, length**2], 3)
    mesh = Mesh(replace(frame, springs=springs))
    # Every member is made equally stiff, so that the answer depends on geometry alone.
    ei = length**2 * mesh.length
    assembly = MatrixMap(mesh, np.zeros(0, dtype=int))
    matrix = Stiffness(assembly, Rigidity(mesh.length, ei, ei, ei, 0 * ei)).matrix
    turns = np.flatnonzero(mesh.turns[assembly.free])
    idle = turns[_dependent(matrix[turns][:, turns] / length**2)]
    kept = np.setdiff1d(np.arange(len(assembly.free)), idle)
    require_stable(matrix[kept][:, kept], [mesh.label(freedom) for freedom in assembly.free[kept]])
    return assembly.free[idle]


def _dependent(matrix: sparse.csr_array) -> Indices:
    """The rows that a Cholesky factorisation with pivoting leaves over, in each connected block."""
    matrix.eliminate_zeros()
    _, blocks = connected_components(matrix, directed=False)
    sizes = np.bincount(blocks)
    unheld = matrix.diagonal() <= _NO_PIVOT
    for block in np.flatnonzero(sizes > 1):
        rows = np.flatnonzero((blocks == block) & ~unheld)
        if len(rows):
            _, pivots, rank, _ = dpstrf(matrix[rows][:, rows].toarray(), tol=_NO_PIVOT)
            unheld[rows[pivots[rank:] - 1]] = True
    return np.flatnonzero(unheld)
