"""Buckling of a plane structure out of its plane, with each member's exact stability functions.

A node moves across the plane, and has a slope along x and along y. A member has four strains: its twist,
each end's slope from its chord, and the slope of the chord.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from sizer.analysis.cholesky import SymmetricPattern
from sizer.analysis.frame.mesh import scatter
from sizer.arrays import Array, Indices, Mask

_TRACE = 1e-9  # of the members' stiffness: it holds whatever nothing holds and nothing pushes


class Bars(NamedTuple):
    """By member, or by any pairing of members with sections."""

    length: Array
    ei: Array
    gj: Array
    play: Array  # [member, end]: the flexibility of its joint, over L / EI. 0 is rigid
    axial: Array  # tension is positive
    bowing: Array  # the share of a compression that bends it between its ends

    def blocks(self) -> Array:
        """[member, strain, strain]. No member is taken past its own pinned buckling load, so only modes in
        which nodes move can have negative energy.
        """
        stiffness = self.ei / self.length
        pinned = np.pi**2 * stiffness / self.length
        square = np.minimum(-self.axial * np.where(self.axial < 0, self.bowing, 1), pinned)
        square = square * self.length / (4 * stiffness)  # (kL / 2)²
        u = np.sqrt(np.maximum(np.abs(square), 1e-6))
        single = np.where(square > 0, u / np.tan(u), u / np.tanh(u))
        double = u**2 / np.abs(1 - single)
        near, far = double + single, double - single
        # In series with the joints: (K⁻¹ + F)⁻¹, written so that K may be singular.
        first, last, determinant = *self.play.T, 4 * double * np.maximum(single, 0)
        scale = stiffness / (1 + near * (first + last) + determinant * first * last)
        blocks = np.zeros((len(stiffness), 4, 4))
        blocks[:, 0, 0] = stiffness * self.gj / (self.ei + self.gj * (first + last))
        blocks[:, 1, 1], blocks[:, 2, 2] = (scale * (near + determinant * other) for other in (last, first))
        blocks[:, 1, 2] = blocks[:, 2, 1] = scale * far
        blocks[:, 3, 3] = self.axial * self.length
        return blocks

    def energy(self, strains: Array) -> Array:
        """[member]: twice what these strains [member, strain] store, less the work of its axial force."""
        return np.einsum("mi,mij,mj->m", strains, self.blocks(), strains)


class Grillage:
    """`held` nodes do not move. `springs` [node] hold their slopes, and may be infinite."""

    def __init__(self, coordinates: Array, ends: Indices, held: Mask, springs: Array) -> None:
        run = np.diff(coordinates[ends], axis=1)[:, 0]
        self._length = length = np.linalg.norm(run, axis=1)
        along = run / length[:, None]
        self._strain = strain = np.zeros((len(ends), 4, 6))
        strain[:, 0, 4:] = along[:, ::-1] * [-1, 1]
        strain[:, 0, 1:3] = -strain[:, 0, 4:]
        strain[:, 1, 1:3] = strain[:, 2, 4:] = along
        strain[:, 3, 0], strain[:, 3, 3] = -1 / length, 1 / length
        strain[:, 1:3] -= strain[:, 3:]
        fixed = np.isinf(springs)
        self._free = np.flatnonzero(~np.column_stack([held, fixed, fixed]).ravel())
        self._moves = self._free % 3 == 0
        self._springs = np.where(self._moves, 0.0, springs[self._free // 3])
        self._trace = _TRACE / np.where(self._moves, length.mean() ** 2, 1)
        self._freedoms = (3 * ends[:, :, None] + np.arange(3)).reshape(-1, 6)
        self._size = 3 * len(held)
        rank, diagonal = np.full(self._size, -1), np.arange(len(self._free))
        rank[self._free] = diagonal
        rows, columns = np.broadcast_arrays(rank[self._freedoms][:, :, None], rank[self._freedoms][:, None])
        self._lower = (columns >= 0) & (rows >= columns)
        self._at = np.append(rows[self._lower], diagonal), np.append(columns[self._lower], diagonal)
        self._pattern = SymmetricPattern(len(diagonal), *self._at)

    def stands(self, bars: Bars) -> bool:
        """Whether the stiffness matrix is positive definite."""
        return self._pattern.definite(self._entries(bars)) is not None

    def modes(self, bars: Bars, count: int) -> Array:
        """[mode, node, (movement, two slopes)]: the softest, then up to `count` in all that are unstable."""
        from scipy.sparse.linalg import splu

        moves, turns = np.flatnonzero(self._moves), np.flatnonzero(~self._moves)
        lower = scatter(*self._at, self._entries(bars), (len(self._free),) * 2)
        matrix = sparse.csc_array(lower + lower.T - sparse.diags_array(lower.diagonal()))
        moved = matrix[:, moves].toarray()
        coupling = moved[turns]
        following = -splu(matrix[:, turns][turns]).solve(coupling) if len(turns) else coupling
        values, vectors = np.linalg.eigh(moved[moves] + coupling.T @ following)
        vectors = vectors[:, : np.clip(np.count_nonzero(values < 0), 1, count)]
        shapes = np.zeros((self._size, vectors.shape[1]))
        shapes[self._free[moves]], shapes[self._free[turns]] = vectors, following @ vectors
        return shapes.T.reshape(shapes.shape[1], -1, 3)

    def strains(self, shape: Array) -> Array:
        """[member, strain]"""
        return np.einsum("msf,mf->ms", self._strain, shape.ravel()[self._freedoms])

    def supported(self, shape: Array) -> tuple[float, float]:
        """What the springs add to the members' energy, and what the trace adds for each unit of their EI / L."""
        squares = shape.ravel()[self._free] ** 2
        return float(self._springs @ squares), float(self._trace @ squares) / len(self._length)

    def _entries(self, bars: Bars) -> Array:
        entries = (self._strain.transpose(0, 2, 1) @ bars.blocks() @ self._strain)[self._lower]
        return np.append(entries, self._springs + np.mean(bars.ei / bars.length) * self._trace)
