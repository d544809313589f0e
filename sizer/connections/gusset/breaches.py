"""The shop rules that a given design breaks, although it can be assembled. `size` would not offer it."""

from collections.abc import Iterator, Mapping

from sizer.connections.gusset.fasteners import wrench_room
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.mirror import Image
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.notes import Loaded
from sizer.connections.gusset.pieces import bolt_name
from sizer.connections.gusset.rules import has_one_bolt
from sizer.errors import some
from sizer.messages import Message
from sizer.model import PASS_LIMIT


def breaches(model: GussetModel, images: Mapping[str, Image], loaded: Loaded) -> Iterator[Message]:
    joints = [joint for joint, _ in loaded]
    shop, by_name = model.problem.shop, {joint.node.name: joint for joint in joints}
    bolted = [layout for joint in joints for layout in joint.layouts if layout.diameter]
    if len({layout.diameter for layout in bolted}) > 1 and has_one_bolt(model.joints, shop):
        yield Message(
            "The job has several sizes of bolt: {bolts}.", bolts=some(sorted(set(map(bolt_name, bolted))))
        )
    if at := [
        name
        for name, joint in by_name.items()
        if joint.assembly.thickest_filler(joint.thickness) > shop.filler
    ]:
        yield Message(
            "Fillers over {thick:g} mm thick are needed at {at}. They are weighed, and the bolts are weakened "
            "for them.",
            thick=shop.filler,
            at=some(at),
        )
    if at := [
        name for name, joint in by_name.items() if shop.round_plates and joint.plates and not joint.blank
    ]:
        yield Message(
            "The gussets at {at} have no `outline`, and are taken as the tightest convex ones.", at=some(at)
        )
    if at := [joint.node.name for joint, loads in loaded if _is_cramped(joint, loads)]:
        yield Message(
            "No socket fits on some pretensioned bolts at {at}, which must be tightened with an open spanner.",
            at=some(at),
        )
    bare = (name for name in by_name if name in model.may_cover and not by_name[name].covered)
    if at := [name for name in bare if shop.full_splices and _has_others(model, by_name[name])]:
        yield Message(
            "The splices at {at} have no covers, so only the plies on the gussets are connected. The chord is checked "
            "with shear lag.",
            at=some(at),
        )
    heels = (name for name, joint in by_name.items() if joint.node.rafter is not None and not joint.heel)
    if at := [name for name in heels if shop.heels]:
        yield Message(
            "The heels at {at} have no `bearing_plate`, and their rafters are taken as cut square.",
            at=some(at),
        )
    if at := [name for name, joint in by_name.items() if _differs(joint, images.get(name), by_name)]:
        yield Message("The joints at {at} differ from their mirror images.", at=some(at))


def _is_cramped(joint: BuiltJoint, loads: NodeLoads) -> bool:
    ends = zip(joint.layouts, loads.ends, strict=True)
    tight = (
        each
        for each, load in ends
        if each.diameter and each.end.socket and (each.end.tight or load.slip.force)
    )
    return any(needed > there.value * PASS_LIMIT for each in tight for needed, there in wrench_room(each))


def _has_others(model: GussetModel, joint: BuiltJoint) -> bool:
    ends = joint.assembly.ends
    return any(model.end(joint.node, slot, ends[slot].section).has_covers for slot in joint.assembly.opposite)


def _differs(joint: BuiltJoint, image: Image | None, joints: Mapping[str, BuiltJoint]) -> bool:
    if image is None or (other := joints.get(image.node.name, joint)) is joint:
        return False
    theirs = tuple(other.layouts[slot] for slot in image.slots)
    return image.matches(joint.assembly, other.assembly) and (joint.thickness, joint.layouts) != (
        other.thickness,
        theirs,
    )
