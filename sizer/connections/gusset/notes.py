"""What an engineer must know about the joints, beyond their checks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping

from sizer.connections.forces import MemberForces
from sizer.connections.gusset.assembly import room_between
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.pieces import bolt_name
from sizer.connections.gusset.rules import MOST_BENT, has_one_bolt
from sizer.errors import some
from sizer.messages import Message
from sizer.model import Problem

Sentences = Mapping[str, Callable[[Message], Message]]
Loaded = list[tuple[BuiltJoint, NodeLoads]]


def _sentence(template: str, **values: float) -> Callable[[Message], Message]:
    """One that waits for its places."""
    return lambda at: Message(template, at=at, **values)


_WARNINGS: Sentences = {
    "hinge": _sentence(
        "A single plate splices a strut at {at}. The plate is then a hinge, so the brace that is only assumed there "
        "must be built: without it the truss folds sideways. List the nodes that are held in `braced`."
    ),
    "turned": _sentence(
        "The joints need the sections of {at} a quarter turn from how the model has them. Change `rotation` "
        "(0 puts the web in the truss's plane, 90 the flanges parallel to it), so that they buckle as built."
    ),
    "opened": _sentence(
        "A gusset is thicker than the gap of the pair in {at}. The pair must be opened to take it, with thicker "
        "stitch plates; the member was checked with the narrower gap."
    ),
    "short": _sentence(
        "The gussets at {at} overlap their neighbours. Make each pair one plate, which is not checked here."
    ),
    "bearing plate": _sentence("The bearing plates at {at} are thicker than any that `plates` lists."),
    "bolts": _sentence(
        "The file leaves no one bolt for the whole job, which has {at}. They must not be swapped on site."
    ),
    "two shapes": _sentence(
        "The chord at {at} changes its shape or how it is fixed, so the gussets alone splice it, with shear lag."
    ),
    "one leg": _sentence(
        "The joints hold one leg of {at}, so a strut is checked as loaded through it, "
        'despite `connected_leg = "both"`.'
    ),
    "loose": _sentence(
        "The bolts at {at} carry a cyclic load and are not slip-critical, so fatigue takes category D on the net "
        "section. AISC asks that they be pretensioned, and slip-critical under reversal; AASHTO that they be "
        "slip-critical. Set slip_critical = true."
    ),
    "tight": _sentence(
        "The bolts at {at} bear under a cyclic load. Their group's category B is taken on the net section, which holds "
        "only if they are pretensioned, on surfaces that are prepared as for a slip-critical joint."
    ),
    "slip": _sentence(
        'No combination has limit_state = "slip", so the strength combinations stand in for slip at {at}.'
    ),
}
_NOT_CHECKED: Sentences = {
    "fittings": _sentence("The parts that bring loads, bearings or braces into the gussets at {at}."),
    "anchors": _sentence(
        "The anchors of the bearing plates at {at}, any horizontal reaction there, and the supports."
    ),
    "no fatigue": _sentence("Fatigue of the joints at {at}: the code has no rule."),
    "fatigue": _sentence("Fatigue of the gussets at {at} between the members' ends, along the chord."),
    "space": _sentence(
        "The plates of the nodes in space ({at}): their outline, buckling and how they join. Each member end is "
        "checked on a plate of the stated thickness, twice as wide as the member, of which only the lap is "
        "weighed."
    ),
    "hung": _sentence("How the gusset at {at} is fixed to the members that its joint does not hold."),
    "beam": _sentence(
        "Moments and shears at the ends of the beams in {at}: their joints are checked for axial force."
    ),
    "pulled lap": _sentence(
        "The moment in the lapped plates of the ties in {at}: tension straightens a lap, and none is counted."
    ),
    "closed": _sentence("Hand holes and diaphragms at the ends of the closed sections of {at}."),
    "stands": _sentence(
        "Crippling of the web of the chord in {at}, under the gusset that stands on its flange."
    ),
}


def notes_on(
    model: GussetModel, forces: MemberForces, joints: Loaded, crowded: Iterable[str]
) -> Iterator[tuple[Message, ...]]:
    """The warnings, and then what is not checked. Each remark is said once, with all its places."""
    places: dict[str, dict[str, None]] = defaultdict(dict)
    places["short"] = {} if model.problem.shop.no_overlap else dict.fromkeys(crowded)
    for remark, place, applies in _remarks(model, forces, joints):
        if applies:
            places[remark][place] = None
    for sentences in (_WARNINGS, _NOT_CHECKED):
        yield tuple(say(some(places[remark])) for remark, say in sentences.items() if places[remark])


def _remarks(model: GussetModel, forces: MemberForces, joints: Loaded) -> Iterator[tuple[str, str, bool]]:
    """Each remark, a place, and whether it applies there."""
    problem, fitted = model.problem, _fitted(model.problem)
    slip_stands_in = model.setting.rules.slip_at_service and not forces.slip.any()
    bolted = [layout for joint, _ in joints for layout in joint.layouts if layout.diameter]
    several = len({layout.end.fastening.grade for layout in bolted}) > 1 or (
        len({layout.diameter for layout in bolted}) > 1 and not has_one_bolt(model.joints, problem.shop)
    )
    for joint, loads in joints:
        node, cycles = joint.node, any(each.cycles for each in loads.ends)
        yield "fittings", node.name, node.name in fitted
        yield "no fatigue", node.name, cycles and not model.endurance
        yield "fatigue", node.name, cycles and bool(model.endurance and loads.cuts)
        yield "space", node.name, node.in_space
        yield "hung", node.name, bool(joint.assembly.obstacles)
        yield "bearing plate", node.name, joint.bearing_plate > node.joint.thicknesses[-1]
        yield "anchors", node.name, bool(joint.heel)
        bare = node.spliced and node.kink < MOST_BENT and node.name not in model.may_cover
        yield "two shapes", node.name, bare and problem.shop.full_splices
        yield "slip", node.name, slip_stands_in and any(each.slip.force for each in loads.ends)
        assumed = problem.braced is None or node.name in model.setting.implied
        for layout in (each for each in joint.layouts if each.diameter and problem.shop.one_bolt):
            yield "bolts", bolt_name(layout), several
        for places, end, load in zip(node.slots, joint.assembly.ends, loads.ends, strict=True):
            member, attachment = problem.members[node.arms[places[0]].member], end.attachment
            group, family, single = problem.groups[member.group], end.section.family, attachment.faces == 1
            broken = node.runs_on(places[0]) or (end.chord and not node.through and not node.supported)
            yield (
                "hinge",
                node.name,
                broken and single and assumed and not end.has_covers and load.compression.force > 0,
            )
            yield "turned", group.name, attachment.turned and not node.in_space
            yield "opened", group.name, joint.thickness > room_between(end) and not end.must_fit
            yield "one leg", group.name, family == "L" and group.connected_leg == "both"
            yield "beam", group.name, member.beam
            bears = end.bolted and not load.grips(end.fastening)
            cyclic = bears and load.cycles and bool(end.endurance)
            yield "tight" if end.pretensioned else "loose", node.name, cyclic
            yield "pulled lap", group.name, attachment.lapped and not end.through and load.tension.force > 0
            yield (
                "closed",
                group.name,
                not single and family in ("BOX", "SHS", "RHS") and not attachment.is_closed,
            )
            yield "stands", group.name, attachment.stands


def _fitted(problem: Problem) -> set[str]:
    """The nodes that are loaded, supported or braced."""
    nodes = set(problem.supports)
    if problem.dimension == 2:
        nodes.update(problem.nodes if problem.braced is None else problem.braced)
    for case in problem.loads.values():
        nodes.update(case.nodal)
        for load in case.moving:
            nodes.update(load.path, *(path for path, _ in load.beside))
    return nodes
