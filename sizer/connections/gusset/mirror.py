"""Joints that are mirror images about the middle of the span, and so are one design."""

from collections.abc import Iterable, Mapping
from math import cos, sin
from typing import NamedTuple

from sizer.connections.forces import Load
from sizer.connections.gusset.arrangement import mirror_axes
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.blank import mirrored
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import CutLoads, EndLoads, NodeLoads
from sizer.connections.gusset.node import Node
from sizer.model import Problem

_SAME_ANGLE = 1e-4  # coordinates are typed to the millimetre


class Image(NamedTuple):
    """Of a node. `places` and `slots` give the image's for each of the node's own."""

    node: Node
    places: tuple[int, ...]
    slots: tuple[int, ...]

    def matches(self, own: Assembly, other: Assembly) -> bool:
        hung = {self.places[place]: depth for place, depth in own.obstacles.items()}
        return hung == other.obstacles and own.ends == tuple(other.ends[slot] for slot in self.slots)


def images(problem: Problem, nodes: Mapping[str, Node]) -> dict[str, Image]:
    """By node. One on the axis is its own image."""
    if problem.dimension != 2:
        return {}
    axes, found = mirror_axes(problem), {}
    level: dict[tuple[float, int], list[str]] = {}
    for name in nodes:
        level.setdefault((axes[name], round(problem.nodes[name][1] / 10)), []).append(name)
    for (axis, _), names in level.items():
        for name in names:
            other = min(
                names, key=lambda each: abs(problem.nodes[each][0] + problem.nodes[name][0] - 2 * axis)
            )
            is_opposite = abs(problem.nodes[other][0] + problem.nodes[name][0] - 2 * axis) < 2
            if is_opposite and (image := _image(nodes[name], nodes[other])):
                found[name] = image
    return {name: image for name, image in found.items() if image.node.name in found}


def _image(node: Node, other: Node) -> Image | None:
    places = tuple(
        place
        for arm in node.arms
        for place, each in enumerate(other.arms)
        if abs(cos(arm.angle) + cos(each.angle)) + abs(sin(arm.angle) - sin(each.angle)) < 10 * _SAME_ANGLE
        and (arm.fixed, arm.chord, -arm.back) == (each.fixed, each.chord, each.back)
    )
    stock = [
        (each.joint.thicknesses, each.joint.strength_share, each.supported, each.rafter is None)
        for each in (node, other)
    ]
    if (
        not len(places) == len(node.arms) == len(other.arms)
        or stock[0] != stock[1]
        or node.through != other.through
    ):
        return None
    slot_of = {place: slot for slot, own in enumerate(other.slots) for place in own}
    return Image(other, places, tuple(slot_of[places[own[0]]] for own in node.slots))


def envelope(node: Node, own: NodeLoads, image: Image, other: NodeLoads) -> NodeLoads:
    """Of a node's loads and those of its image."""
    ends = tuple(
        EndLoads(*_worse(end, other.ends[slot])) for end, slot in zip(own.ends, image.slots, strict=True)
    )
    cuts = []
    for (_, webs), cut in zip(node.sides(), own.cuts, strict=True):
        for (_, theirs), there in zip(image.node.sides(), other.cuts, strict=True):
            if image.places[webs[0]] in theirs:
                members = _worse(
                    cut.members, (there.members[theirs.index(image.places[each])] for each in webs)
                )
                shear, normal = _worse(cut[:2], there[:2])
                cuts.append(CutLoads(shear, normal, members))
    return NodeLoads(ends, tuple(cuts), _worse(own.bearing, other.bearing))


def _worse(one: Iterable[Load], other: Iterable[Load]) -> tuple[Load, ...]:
    return tuple(max(pair, key=lambda load: load.need) for pair in zip(one, other, strict=True))


def reflected(joint: BuiltJoint, assembly: Assembly, image: Image) -> BuiltJoint:
    """The joint of `assembly`, whose `image` has `joint`."""
    layouts = tuple(joint.layouts[slot] for slot in image.slots)
    covers = tuple(joint.covers[slot] for slot in image.slots) if joint.covers else ()
    blank = joint.blank and mirrored(joint.blank)
    return BuiltJoint(assembly, layouts, joint.thickness, covers, joint.bearing_plate, blank)
