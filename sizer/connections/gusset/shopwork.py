"""What the workshop does to a member at its joint: the cut, the holes, slots, copes and hand holes."""

from collections.abc import Iterator
from math import degrees, tan

from sizer.connections.gusset.attachment import LEG
from sizer.connections.gusset.elements import HAND_HOLE, STRIP, Element, about_hand_hole
from sizer.connections.gusset.end import End
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import REACH
from sizer.connections.gusset.pieces import cover_holes, overall
from sizer.connections.parts.bolts import rounded_up
from sizer.connections.report import EndCut, MemberHole
from sizer.messages import Message


def end_cut(joint: BuiltJoint, slot: int) -> EndCut:
    layout, (start, stop) = joint.layouts[slot], joint.along(slot)
    end, held, angle = layout.end, layout.end.attachment, 90.0
    holes = [
        (held.ply, x, held.body[1] - u if held.has_heel else u - sum(held.body) / 2, size)
        for x, u, size in joint.holes(slot)
    ]
    if end.has_slotted_plate:
        start, holes = stop + joint.beyond(slot) + end.clearance, []
    if joint.heel and end.slope:
        start, angle = joint.heel.tip, degrees(end.slope)
    covered = joint.covered.get(slot, [])
    for side in covered:
        element = side.cover.element
        ply = Message("other leg") if element.ply == LEG else element.ply
        lines = [(x, at, size) for x, u, size in cover_holes(side) for at in _set_out(end, element, u)]
        holes += [(ply, *hole) for hole in dict.fromkeys(lines)]
    reach = max(joint.reach(slot), stop, *(float(each.cover.length(each.extent)) for each in covered))
    start, hand = (
        0.0 if end.through else start,
        joint.node.arm(slot).back * (held.has_heel or end.section.family in ("C", "PI")),
    )
    work = tuple(_work(joint, slot, start))
    return EndCut(start, end.through, angle, tuple(MemberHole(*each) for each in holes), hand, work, reach)


def _set_out(end: End, element: Element, across: float) -> tuple[float, ...]:
    """From a plate's middle to a leg's heel or a stem's back, or else to the middle of the whole ply."""
    if element.ply == STRIP:
        return about_hand_hole(element, across)
    if element.heel is not None:
        return ((abs(across) if len(element.bays) == 2 else across) - element.heel,)
    return (across + (end.section.width - element.width) / 2 * end.attachment.is_cut,)


def _work(joint: BuiltJoint, slot: int, tip: float) -> Iterator[Message]:
    """Lengths are from the member's tip, or in a continuous chord from the work point."""
    layout, stop = joint.layouts[slot], joint.along(slot)[1]
    end, held = layout.end, layout.end.attachment
    reach = float(rounded_up(max(joint.reach(slot), stop) - tip + end.clearance))
    if held.is_cut:
        yield Message("flange cut back on the gusset's side for {length:g}", length=reach)
    nose = held.body[1] - held.body[0] - (joint.along(slot)[0] - tip) * tan(end.slope)
    if joint.heel and end.slope and nose > 2:
        yield Message("square nose {depth:.0f} deep, from the back", depth=nose)
    if held.is_tube:
        length = float(layout.weld_length) if end.has_slotted_plate else reach
        length = float(rounded_up(overall(joint)[0] + end.clearance)) if end.through else length
        yield Message("slot {width:g} wide and {length:g} long", width=joint.thickness + 2, length=length)
    for place in hand_holes(joint, slot):
        size = "{:g}×{:g}".format(*HAND_HOLE)
        yield Message(
            "hand hole {size} with round ends in the lower cover, its middle at {at:.0f}",
            size=size,
            at=place - tip,
        )
    if held.is_closed:
        ends = [each + HAND_HOLE[0] / 2 for each in hand_holes(joint, slot)]
        last = max(
            [stop, *ends, *(float(each.cover.length(each.extent)) for each in joint.covered.get(slot, ()))]
        )
        at = float(rounded_up(last + 50 - tip, 10))
        if end.through:
            yield Message("diaphragms, seal-welded, at {at:g} to each side", at=at)
        else:
            yield Message("diaphragm, seal-welded, at {at:g}", at=at)


def hand_holes(joint: BuiltJoint, slot: int) -> list[float]:
    """Their middles along the member: spread evenly over the bolts that its open end does not serve."""
    layout, (start, stop) = joint.layouts[slot], joint.along(slot)
    count, first = int(layout.hand_holes), start + REACH * layout.end.mouth
    places = (first + (n + 0.5) * (stop - first) / count for n in range(count))
    return [place if layout.end.through else max(place, start + HAND_HOLE[0] / 2 + 50) for place in places]
