"""A factor on the members' weight stands in for joints and stitch plates, unless they weigh more."""

from sizer.arrays import Array
from sizer.evaluate.structure.batches import Sized
from sizer.evaluate.structure.compiled import Structure


def node_masses(structure: Structure, sized: Sized, joints: Array, total: float) -> Array:
    """[node]: the kg that load the structure beside its members' own, before the load case's factor.

    `joints` is by node, and `total` their mass in the whole structure.
    """
    if structure.weighs_joints or not structure.weight_factor.any():
        return joints
    factor = structure.fittings_factor
    allowed = (factor - 1) * float(structure.count @ sized.mass)
    real = total + float(structure.count @ sized.fittings)
    if real <= allowed:
        return 0 * joints
    plates = (structure.own_shares + structure.handed_shares) @ sized.fittings
    return (joints + plates) * (1 - allowed / real) / factor
