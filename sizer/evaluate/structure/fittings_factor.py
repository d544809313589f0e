"""A factor on the members' weight stands in for joints and stitch plates, unless they weigh more."""

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.structure.batches import size_members
from sizer.evaluate.structure.compiled import Structure
from sizer.model import Design


def node_masses(
    structure: Structure, members: Design, joints: Array | None = None, total: float = 0.0
) -> Array:
    """[node]: the kg that load the structure beside its members' own, before the load case's factor.

    `joints` is by node, and `total` their mass in the whole structure.
    """
    joints = np.zeros(len(structure.nodes)) if joints is None else joints
    if structure.weighs_joints or not structure.weight_factor.any():
        return joints
    factor, sized = structure.fittings_factor, size_members(structure, members)
    allowed, real = (
        (factor - 1) * float(structure.count @ sized.mass),
        total + float(structure.count @ sized.fittings),
    )
    if real <= allowed:
        return 0 * joints
    plates = (structure.own_shares + structure.handed_shares) @ sized.fittings
    return (joints + plates) * (1 - allowed / real) / factor
