"""How stiffly the joints as built hold their members, out of the truss's plane and in it."""

from collections.abc import Iterable, Iterator
from math import inf

from sizer.connections.gusset.assembly import unbraced
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.plate import whitmore_width

MemberEnd = tuple[str, str]  # the member, and the node


def plate_springs(joints: Iterable[BuiltJoint]) -> dict[MemberEnd, float]:
    """Out of the plane, in N·mm per radian. A single gusset bends as a strip in front of the member."""
    return {end: _spring(joint, slot) for joint, slot, end in _ends(joints)}


def stiff_ends(joints: Iterable[BuiltJoint]) -> frozenset[MemberEnd]:
    """In the plane. Only bolts in bearing on a single gusset slip enough to let a member turn."""
    return frozenset(
        end
        for joint, slot, end in _ends(joints)
        for held in [joint.layouts[slot].end]
        if held.through
        or not held.bolted
        or held.attachment.faces == 2
        or held.fastening.slip_critical == "always"
    )


def _ends(joints: Iterable[BuiltJoint]) -> Iterator[tuple[BuiltJoint, int, MemberEnd]]:
    for joint in joints:
        for slot, places in enumerate(joint.node.slots):
            yield from ((joint, slot, (joint.node.arms[place].member, joint.node.name)) for place in places)


def _spring(joint: BuiltJoint, slot: int) -> float:
    layout, place, thickness = joint.layouts[slot], joint.node.slots[slot][0], joint.thickness
    end = layout.end
    if end.through or end.attachment.faces == 2:
        return inf
    free = unbraced(joint.node, place, joint.assembly.setbacks[place], joint.held_before(slot))
    reach = free / (1 + end.spliced) + max(float(layout.end_distance), 2 * thickness)
    if end.has_slotted_plate:
        reach += float(layout.lap) + end.clearance
    width = min(float(whitmore_width(layout)), 2 * float(layout.band[1] - layout.band[0]))
    return end.plate_steel.E * width * thickness**3 / 12 / reach
