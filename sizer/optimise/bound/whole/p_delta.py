"""The most that P-Δ and P-δ can add to a frame's equilibrium, as no member is strained beyond its strength."""

import numpy as np

from sizer.analysis.frame.mesh import STRAINS, scatter
from sizer.analysis.frame.stiffness import STRAINS_OF
from sizer.arrays import Array, Mask
from sizer.optimise.bound.whole.influence import Influence
from sizer.optimise.bound.whole.members import COMPRESSION, UNKNOWN
from sizer.optimise.bound.whole.weights import Weights

# An element bends a little otherwise than the moments at its stations say, and the iteration stops just short.
_MESH, _SETTLED = 1.05, 1e-3
_ROUND_OFF = 1e-9


class PDelta:
    """By virtual work, a member turns by no more than the forces of a unit couple do on the greatest strains."""

    def __init__(self, influence: Influence) -> None:
        self._influence, columns, mesh = influence, influence.columns, influence.layout.mesh
        arm = influence.structure.lengths.mean()
        unit = np.abs(influence.forces[:, columns.couples]).reshape(len(mesh.member), STRAINS, -1)
        work = np.array([unit[:, strains].mean(axis=1) * mesh.length[:, None] for strains in STRAINS_OF])
        work[work < _ROUND_OFF * np.array([1, arm, arm, arm])[:, None, None]] = 0
        self._work = np.add.reduceat(work, mesh.first, axis=1)  # [stiffness, member, couple]
        # No check limits the give of a spring.
        self._on_springs = arm * (mesh.springs @ np.abs(influence.moved[:, columns.couples])) > _ROUND_OFF
        cuts, freedoms = np.arange(len(mesh.inner))[:, None], mesh.corner[mesh.inner, :1] + np.arange(3)
        along = scatter(cuts, freedoms, mesh.along[mesh.inner], (len(cuts), mesh.size)) @ columns.loads.nodal
        self._along = np.zeros((influence.space.members, along.shape[1]))
        np.add.at(self._along, mesh.member[mesh.inner], np.abs(along))

    def variation(self, weights: Weights) -> Array:
        """[member, combination]: by how much its axial force may rise and fall along it, in all."""
        columns, factor = self._influence.columns, self._influence.structure.weight_factor
        weight = self._along[:, columns.groups] @ weights.least + weights.most(self._along)
        return self._along[:, columns.combinations] + np.outer(weight, np.abs(factor))

    def moments(self, offered: Mask, axial: Array, variation: Array) -> tuple[Array, Array]:
        """[couple, combination], and [member, combination] between its ends, where no force exceeds `axial`."""
        influence, structure, table = self._influence, self._influence.structure, self._influence.table
        rules, length, levels = structure.stability, structure.lengths[:, None], structure.levels
        strains = _MESH * table.most(table.strain, offered)[:, :, None] * structure.multiplier
        axial = levels * (axial + _SETTLED * axial.max(axis=0))
        if influence.layout.method == "direct":
            allowed = table.most(table.strength[COMPRESSION] / table.squash, offered)[:, None]
            reached = axial / table.least(table.squash, offered)[:, None]
            strains /= rules.stiffness_factor
            strains[2:] /= rules.bending_factor(np.minimum(reached, allowed * levels * structure.multiplier))
        strains = np.where(structure.strength & structure.applies, strains, UNKNOWN)
        turns = np.tensordot(self._work, strains, ([0, 1], [0, 1])) + UNKNOWN * self._on_springs[:, None]
        drifts = turns.reshape(-1, *axial.shape) * length  # [side, member, combination]
        sags = np.where(influence.layout.bends[:, None], strains[2 : 2 + len(drifts)], 0) * length**2 / 8
        couples = axial * drifts + 2 * levels * variation * sags
        bows = (axial * sags + levels * variation * (2 * sags + drifts)).sum(axis=0)
        return (couples * ~influence.linear).reshape(turns.shape), bows * ~influence.linear
