"""The forces on cleats that belong to members of the model."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Response
from sizer.model.lone_joints import Cleats, JointForces


def linked(joint: Cleats, structure: Structure, response: Response) -> Cleats:
    """Among combinations that are checked alike, the largest shear acts with either largest axial force."""
    members = structure.host[[structure.member_index[name] for name in joint.members]]
    shear = np.zeros(len(structure.combinations))
    if (bending := response.bending) is not None:
        rows = np.isin(bending.member, members)
        np.maximum.at(shear, bending.combination[rows], np.abs(bending.shear_y[rows]))
    applies = structure.applies[members].any(axis=0)
    strength, slip = structure.strength & applies, structure.in_state("slip") & applies
    assert structure.code.joints is not None
    if not (structure.code.joints.slip_at_service and slip.any()):
        slip = strength
    alike: dict[tuple[float, bool, bool], list[int]] = defaultdict(list)
    for column in np.flatnonzero(strength | (slip & bool(joint.surface))):
        multiplier = structure.combinations[column].joint_multiplier
        alike[multiplier, bool(strength[column]), bool(slip[column])].append(int(column))
    forces = []
    for (multiplier, *states), columns in alike.items():
        worst = columns[int(shear[columns].argmax())]
        at = np.ix_(members, np.array(columns))
        pull, push = response.axial_high[at].max(), response.axial_low[at].min()
        name = structure.combinations[worst].name
        for axial in [pull] * bool(pull > NIL) + [push] * bool(push < -NIL) or [0.0]:
            forces.append(JointForces(name, float(axial), 0.0, float(shear[worst]), multiplier, *states))
    return replace(joint, forces=tuple(forces))
