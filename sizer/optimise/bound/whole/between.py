"""What any design does whose elements lie between those of a soft design and a stiff one.

The least potential energy under a load f and a misfit w is a quadratic form in the two. It only rises with any
element's stiffness, the geometric one too. Its cross term is the force that works on w. So that force lies within
½ √(ΔC ΔH) of the mean of the two designs', where ΔC is the difference between their compliances under f, and ΔH
that between their energies under w. A unit load in the place of w gives the same for a displacement.
"""

from functools import cached_property

import numpy as np

from sizer.analysis.frame.stiffness import Stiffness, block_diagonal
from sizer.arrays import Array
from sizer.optimise.bound.whole.influence import Gauges, Influence
from sizer.optimise.bound.whole.weights import Weights

_ROUND_OFF = 1e-11


class Between:
    """Both designs must be stable."""

    def __init__(self, influence: Influence, weights: Weights, soft: Stiffness, stiff: Stiffness) -> None:
        self._influence, self._weights, self._designs = influence, weights, (soft, stiff)
        columns, strain = influence.columns, influence.layout.mesh.strain
        self._applied = columns.weighed(columns.applied, weights.least)
        self._moved = [each.displace(self._applied) for each in self._designs]
        self._blocks = [block_diagonal(each.blocks) for each in self._designs]
        of_soft, of_stiff = (k @ (strain @ u) for k, u in zip(self._blocks, self._moved, strict=True))
        self._forces = (of_soft + of_stiff) / 2 - columns.weighed(columns.loads.fixed, weights.least)

    def forces(self, gauges: Gauges) -> Array:
        """(low, high) [gauge, combination]"""
        influence, columns, layout = self._influence, self._influence.columns, self._influence.layout
        energies = []
        for design, blocks in zip(self._designs, self._blocks, strict=True):
            held = gauges.reading @ blocks
            loads, whole = (
                (held @ layout.mesh.strain).toarray().T[layout.assembly.free],
                held * gauges.reading,
            )
            energies.append(whole.sum(axis=1) - np.einsum("fg,fg->g", loads, design.solve_free(loads)))
        misfit = np.sqrt(np.maximum(energies[1] - energies[0], 0) + _ROUND_OFF * np.abs(whole.sum(axis=1)))
        parts = (abs(gauges.reading) @ influence.strains_of.T).toarray() > 0
        spread = misfit[:, None] / 2 * (parts @ self._of_drawing)
        radius = columns.under(spread, [each._replace(loads=np.abs(each.loads)) for each in gauges.positions])
        lines = gauges.reading @ self._forces + columns.weighed(gauges.local, self._weights.least)
        centre = columns.under(lines, gauges.positions)
        return np.array([centre - radius, centre + radius]) + self._weights.effects(lines, spread)

    def from_weight(self, unit_load: Array, weights: Weights) -> Array:
        """[combination]: the least that weight beyond the least adds to the displacement that this load works on."""
        lines = unit_load[None] @ (self._moved[0] + self._moved[1]) / 2
        return weights.effects(lines, self._compliances(unit_load[:, None]).T @ self._of_loads / 2)[0, 0]

    @cached_property
    def _of_loads(self) -> Array:
        return self._compliances(self._applied, self._moved)

    @cached_property
    def _of_drawing(self) -> Array:
        """At first order, only a part of the loads gives forces that depend on the design."""
        if self._designs[0].axial is not None:
            return self._of_loads
        drawing = self._influence.columns.weighed(self._influence.drawing, self._weights.least)
        return self._compliances(drawing) + 100 * _ROUND_OFF * self._of_loads

    def _compliances(self, loads: Array, moved: list[Array] | None = None) -> Array:
        """[part, column]: √ΔC."""
        moved = moved or [each.displace(loads) for each in self._designs]
        soft, stiff = (self._influence.freedoms_of @ (loads * each) for each in moved)
        return np.sqrt(np.maximum(soft - stiff, 0) + _ROUND_OFF * np.abs(soft))
