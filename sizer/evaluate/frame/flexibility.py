"""How a design's gauges answer a change of one group's stiffness or weight, from the factorisations in hand.

Let a part's stiffness k grow by the share α. A gauge changes by -α aᵀk (1 + αH)⁻¹ e, where e are the part's strains
under the load, a those under the gauge's adjoint load less its own dislocation, and H = B K⁻¹ Bᵀk. One number λ stands
for H here: aᵀkHe / aᵀke. So the change is exact to second order in α, and altogether where the part is statically
determinate (λ = 1) or has one way to draw force.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from sizer.analysis.frame.mesh import END_SLOPES, STRAINS, STRETCH, TWIST, scatter
from sizer.analysis.frame.stiffness import Loads, Stiffness
from sizer.arrays import Array, Indices
from sizer.evaluate.frame import gauges
from sizer.evaluate.frame.findings import Findings
from sizer.evaluate.frame.gauges import Gauge
from sizer.evaluate.frame.runs import Analysis, Run
from sizer.evaluate.frame.second_order import Margin
from sizer.evaluate.structure.sensitivities import STIFFNESSES, Sensitivities, Target

_ENTRIES = 2_000_000  # strains times the terms that get a solve for their λ. The others are reciprocal
_SLIGHT = 2e-3  # of its row: a term whose λ does not matter
_MOST_SPREAD = 1.5


@dataclass(frozen=True)
class Flexibility:
    """One design, analysed. `runs` are the first-order ones first, and `weights` the loads of a kg of each member."""

    analysis: Analysis
    runs: list[Run]
    findings: Findings
    margins: Sequence[Margin]
    weights: Loads

    def sensitivities(self, targets: Sequence[Target], ratios: Array | None = None) -> Sensitivities:
        """Forces get rows only where the parts' `ratios` are given."""
        analysis, mesh = self.analysis, self.analysis.layout.mesh
        found = [
            gauges.of_deflection(analysis, self.runs, each)
            if each.work is None
            else gauges.of_work(self.runs, each.combination, each.work)
            for each in targets
        ]
        found += [gauges.of_buckling(self.runs, margin, analysis.structure.aim) for margin in self.margins]
        value, part = np.array([each.value for each in found]), np.full(len(found), -1)
        weight, pulls = np.zeros((2, len(found), len(analysis.structure.members)))
        for row, target in enumerate(targets):
            pulls[row] = 0.0 if target.work is None else target.work
        stretches, pulls = (
            STRAINS * np.arange(len(mesh.member)) + STRETCH,
            pulls[:, mesh.member] * (mesh.stop - mesh.start),
        )
        reading = scatter(
            np.arange(len(found))[:, None], stretches, pulls, (len(found), mesh.strain.shape[0])
        )
        if ratios is not None:
            forces = gauges.critical_forces(analysis, self.findings, ratios)
            own, local = gauges.readings(analysis, forces)
            found += gauges.of_forces(analysis, self.runs, forces)
            value, part = np.append(value, forces.value), np.append(part, forces.part)
            reading = sparse.vstack([reading, own], format="csr")
            weight = np.vstack([weight, (local @ self.weights.local - own @ self.weights.fixed).toarray()])
        terms = _terms(analysis)
        work, spread = np.zeros((2, len(found), terms.shape[0]))
        equivalent, factors = self.weights.equivalent(mesh).T, analysis.structure.weight_factor
        for stiffness in {id(each.run.stiffness): each.run.stiffness for each in found}.values():
            rows = np.flatnonzero([each.run.stiffness is stiffness for each in found])
            most = _ENTRIES * len(rows) // (len(found) * terms.shape[1])
            own_gauges = [found[row] for row in rows]
            adjoint, work[rows], spread[rows] = _under(
                stiffness, own_gauges, reading[rows], value[rows], terms, most
            )
            weight[rows] += (equivalent @ adjoint).T
        weight *= np.reshape(
            [(each.column >= 0) * factors[each.run.combination[each.column]] for each in found], (-1, 1)
        )
        shape = len(found), terms.shape[0] // len(STIFFNESSES), len(STIFFNESSES)
        return Sensitivities(
            value, part, work.reshape(shape), spread.reshape(shape), analysis.load_factor * weight
        )


def _terms(analysis: Analysis) -> Any:
    """Sparse [part of a group × stiffness, element × strain]: which strains each stiffness resists."""
    layout, structure, member = analysis.layout, analysis.structure, analysis.layout.mesh.member
    part = structure.group_of[member] + len(structure.groups) * layout.in_plate
    turned = (np.abs(layout.sin) > np.abs(layout.cos))[member] & ~layout.in_plate
    strains: Indices = np.array([STRETCH, *END_SLOPES[0], *END_SLOPES[1], TWIST])
    kinds = np.where(turned[:, None], [0, 2, 2, 1, 1, 3], [0, 1, 1, 2, 2, 3])
    shape = 2 * len(structure.groups) * len(STIFFNESSES), STRAINS * len(member)
    columns = STRAINS * np.arange(len(member))[:, None] + strains
    return scatter(len(STIFFNESSES) * part[:, None] + kinds, columns, 1.0, shape)


def _under(
    stiffness: Stiffness, found: list[Gauge], reading: Any, values: Array, terms: Any, most: int
) -> tuple[Array, Array, Array]:
    """Of gauges that share a stiffness: their adjoint displacements [freedom, gauge], work and spread [gauge, term]."""
    mesh = stiffness.assembly.mesh
    elastic = Stiffness(stiffness.assembly, stiffness.rigidity).blocks

    def forces(blocks: Array, strains: Array) -> Array:
        return (blocks @ strains.reshape(len(blocks), STRAINS, -1)).reshape(strains.shape)

    dislocation = reading.toarray().T
    loads = mesh.gather @ forces(stiffness.blocks, dislocation)
    for column, gauge in enumerate(found):
        loads[:, column] += 0.0 if gauge.unit_load is None else gauge.unit_load
    adjoint = stiffness.displace(loads)
    virtual = mesh.strain @ adjoint - dislocation
    actual = forces(elastic, mesh.strain @ np.column_stack([gauge.displacements for gauge in found]))
    products = virtual * actual
    clamped = np.zeros(products.shape)
    for column, (element, side, sag) in enumerate(gauge.clamped for gauge in found):
        clamped[STRAINS * element + END_SLOPES[side][0], column] = sag
    work, between = (terms @ (products + clamped)).T, (terms @ clamped).T
    spread, share = np.ones(work.shape), np.abs(work) / np.maximum(np.abs(values), 1e-9)[:, None]
    largest = np.argsort(-share, axis=None, kind="stable")[: min(most, np.count_nonzero(share > _SLIGHT))]
    row, term = np.unravel_index(largest, work.shape)
    if len(row):
        within = terms[term].toarray().T
        following = mesh.strain @ stiffness.displace(mesh.gather @ (within * actual[:, row]))
        second = np.einsum("st,st->t", within * forces(elastic, virtual)[:, row], following)
        spread[row, term] = np.clip((second + between[row, term]) / work[row, term], 0, _MOST_SPREAD)
    return adjoint, work, spread
