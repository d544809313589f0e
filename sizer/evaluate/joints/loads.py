"""The forces on the joints, from one analysis."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.connections.forces import ForceEnvelope, MemberForces, SumName
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Response


@dataclass(frozen=True, eq=False, kw_only=True)
class JointLoads(MemberForces):
    response: Response | None  # None: these are the forces that every design must at least carry


def joint_loads(
    structure: Structure,
    axial: ForceEnvelope,
    sums: Mapping[SumName, ForceEnvelope],
    response: Response | None = None,
    area: Array | None = None,
) -> JointLoads:
    """`area` is that of the members as analysed, by which a beam's range of stress counts as one of force."""
    beams = np.array([member.beam for member in structure.members], dtype=bool)
    cracks = beams | ~(axial.high <= NIL).all(axis=1)
    ranges, shear = axial.range, np.zeros(axial.high.shape)
    if response:
        for case in response.cases.values():
            cracks[structure.host[case.forces > NIL]] = True
        if response.stress_range is not None and area is not None:
            ranges = response.stress_range * area[:, None]
        if bending := response.bending:
            np.maximum.at(shear, (bending.member, bending.combination), np.abs(bending.shear_y))
    return JointLoads(
        combinations=structure.combinations,
        strength=structure.strength,
        slip=structure.in_state("slip"),
        fatigue=structure.fatigue,
        multiplier=structure.multiplier,
        applies=structure.applies,
        axial=axial,
        sums=sums,
        shear=shear,
        ranges=ranges * cracks[:, None],
        cracks=cracks,
        nil=NIL,
        aim=structure.aim,
        response=response,
    )


def member_strengths(structure: Structure, batch: Batch) -> Array:
    """[pair, (tension, compression)], on the gross section."""
    found = AxialStrengths(structure, batch, np.ones(len(structure.members), dtype=bool))
    return np.column_stack([found.tension, found.compression])
