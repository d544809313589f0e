"""Whether a gusset reaches the gussets or the members at the far ends of its own."""

from collections.abc import Iterator, Mapping
from math import dist, hypot, sqrt

from sizer.codes.citation import said
from sizer.connections.gusset import polygon
from sizer.connections.gusset.joint import BuiltJoint
from sizer.messages import Message
from sizer.model import Check, Problem
from sizer.model.prices import Point


def overlaps(problem: Problem, joints: Mapping[str, BuiltJoint]) -> dict[str, Check]:
    """By joint, the worst. It shows how far apart the two nodes would have to be, roughly."""
    found: dict[str, Check] = {}
    radius = {
        name: max(hypot(*point) for point in joint.outline) for name, joint in joints.items() if joint.plates
    }
    for name in radius:
        joint, here = joints[name], problem.nodes[name]
        ends = {
            end for arm in joint.node.arms if arm.fixed for end in problem.members[arm.member].nodes or ()
        }
        for far in sorted((ends - {name}) & radius.keys()):
            shift = problem.nodes[far][0] - here[0], problem.nodes[far][1] - here[1]
            for what, part in _parts(problem, joints[far], joint, shift, radius[name], radius[far]):
                if (depth := sqrt(polygon.shared_area(joint.outline, part))) > 1:
                    apart, rule = hypot(*shift), Message("no two parts in one place")
                    check = Check(
                        said("gusset-overlap"), rule, "", apart + depth, apart, "section", position=what
                    )
                    found[name] = max(found.get(name, check), check, key=lambda each: each.ratio)
    return found


def _parts(
    problem: Problem, far: BuiltJoint, own: BuiltJoint, shift: Point, radius: float, far_radius: float
) -> Iterator[tuple[Message, list[Point]]]:
    """Those of `far` that come within `radius` of `own`, which lies `shift` before it."""

    def moved(points: list[Point]) -> list[Point]:
        return [(x + shift[0], y + shift[1]) for x, y in points]

    if radius + far_radius > hypot(*shift):
        yield Message("the gusset at {node}", node=far.node.name), moved(far.outline)
    mine = {arm.member for arm in own.node.arms}
    for place, arm in enumerate(far.node.arms):
        if arm.fixed and arm.member not in mine:
            (right, left), start = far.assembly.bodies[place], max(far.along(far.slot_of(place))[0], 0.0)
            length = problem.members[arm.member].length
            ((x, y),) = polygon.turned([(-shift[0], -shift[1])], -arm.angle)
            if dist((x, y), (min(max(x, start), length), min(max(y, -right), left))) < radius:
                body = polygon.turned(polygon.rectangle((start, length), (-right, left)), arm.angle)
                yield Message("member {name}", name=arm.member), moved(body)
