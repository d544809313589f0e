"""The states of force that a frame can hold under no load: all that statics leaves open."""

import numpy as np
from scipy import linalg

from sizer.analysis.frame.mesh import STRAINS
from sizer.analysis.frame.stiffness import STRAINS_OF, Stiffness, block_diagonal
from sizer.arrays import Array, Mask
from sizer.evaluate.frame.layout import FrameLayout

ROUND_OFF = 1e-8


class SelfStress:
    """Members that misfit at random show every state. `stiffness` is any design's, without oblique sections."""

    def __init__(self, layout: FrameLayout, stiffness: Stiffness, oblique: Mask) -> None:
        """`oblique` marks the members whose two bending stiffnesses some choice would couple."""
        mesh, free = layout.mesh, layout.assembly.free
        self._layout, self._oblique = layout, oblique
        acts = np.zeros((len(mesh.member), STRAINS), dtype=bool)
        for kind, strains in enumerate(STRAINS_OF):
            acts[:, strains] = (kind == 0) | (mesh.bends[:, None] & (kind == 2 or not layout.plane))
        count = np.count_nonzero(acts) + np.count_nonzero(mesh.springs[free]) - len(free)
        # In the units that this gives, a force's square is its energy.
        both = acts[:, :, None] & acts[:, None, :]
        self._root = block_diagonal(
            np.linalg.cholesky(np.where(both, stiffness.blocks, np.eye(STRAINS))) * both
        )
        misfits = np.random.default_rng(0).normal(size=(acts.size, count + 2)) * acts.reshape(-1, 1)
        moved = stiffness.displace(mesh.gather @ (self._root @ misfits))
        basis, sizes, _ = linalg.svd(self._root.T @ (mesh.strain @ moved) - misfits, full_matrices=False)
        self._basis = basis[:, : min(count, np.count_nonzero(sizes > 100 * ROUND_OFF))]
        self.states: Array = self._root @ self._basis  # [element × strain, state]
        stressed = np.abs(self._basis).max(axis=1, initial=0.0).reshape(acts.shape) > ROUND_OFF
        by_element = np.array([stressed[:, strains].any(axis=1) for strains in STRAINS_OF])
        # [stiffness, member]: whether no force depends on it
        self.idle: Mask = ~np.logical_or.reduceat(by_element, mesh.first, axis=1)
        self.idle[2:, oblique] = self.idle[2:, oblique].all(axis=0)

    def drawn_by(self, moved: Array) -> Array:
        """[freedom, column]: the part of the loads behind these displacements whose forces depend on the design.

        A group's members change together. So of their strains only what is like a state of self-stress, within
        that group, can draw any. In a cross of like diagonals under shear, that is nothing.
        """
        layout, mesh = self._layout, self._layout.mesh
        alike, alone, idle = np.full((len(mesh.member), STRAINS), -2), -1, -2
        for kind, own in enumerate(STRAINS_OF):
            of_section = kind ^ (layout.cos == 0) if kind >= 2 else kind
            label = np.where(self._oblique & (kind >= 2), alone, 4 * layout.structure.group_of + of_section)
            alike[:, own] = np.where(self.idle[kind], idle, label)[mesh.member, None]
        labels, strains = alike.ravel(), self._root.T @ (mesh.strain @ moved)
        strains[labels == idle] = 0
        for label in np.unique(labels[labels >= 0]):
            rows = np.flatnonzero(labels == label)
            states, sizes, _ = linalg.svd(self._basis[rows], full_matrices=False)
            states = states[:, sizes > ROUND_OFF]
            strains[rows] = states @ (states.T @ strains[rows])
        return mesh.gather @ (self._root @ strains) + mesh.springs[:, None] * moved
