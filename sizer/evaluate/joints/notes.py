"""What an engineer must know about the joints, beyond their checks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from sizer.connections.truss.assembly import room_between
from sizer.connections.truss.joint import BuiltJoint
from sizer.connections.truss.loads import NodeLoads
from sizer.connections.truss.node import Node
from sizer.errors import some
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.structure import Structure

_THICK_FILLER = 20.0

_WARNINGS = {
    "hinge": (
        "A single plate splices a compression chord at {}, and `braced` does not say that it is held out of the "
        "plane there. The plate is then a hinge, and the truss can fold sideways at a small share of the load "
        "checked here. Brace the node, or run the chord through it."
    ),
    "turned": (
        "The joints need the sections of {} a quarter turn from how the model has them. Change `rotation` "
        "(0 puts the web in the truss's plane, 90 the flanges parallel to it), so that they buckle as built."
    ),
    "opened": (
        "A gusset is thicker than the gap of the pair in {}. The pair must be opened to take it, with thicker "
        "stitch plates; the member was checked with the narrower gap."
    ),
    "filler": (
        f"Fillers over {_THICK_FILLER:g} mm thick are needed at {{}}. They are weighed, and the bolts are weakened "
        "for them. A [[fits]] rule keeps the members' widths closer."
    ),
    "short": (
        "The gussets at the two ends of member {} overlap. Make them one plate, which is not checked here."
    ),
    "one leg": 'The joints hold one leg of {}, but `connected_leg = "both"` checks the angle as loaded concentrically.',
    "slip": (
        'No combination has limit_state = "slip", so the strength combinations stand in for slip at {}.'
    ),
}
_NOT_CHECKED = {
    "always": (
        "At the joints: fatigue of plates, bolts and welds; the parts that bring loads, bearings and members "
        "of other planes into a gusset; and moments from the joints' stiffness."
    ),
    "space": (
        "The plates of the nodes in space ({}): their outline, buckling and how they join. Each member end is "
        "checked on a plate of the stated thickness, twice as wide as the member, of which only the lap is "
        "weighed."
    ),
    "through": "Splices between the nodes of the chords that run through {}: none is checked or weighed.",
    "hung": "How the gusset at {} is fixed to the members that its joint does not hold.",
    "beam": "Moments and shears at the ends of the beams in {}: their joints are checked for axial force.",
    "lap": "Bending of the members of {} from lying on one side of a single gusset.",
    "pulled lap": "The moment in the lapped plates of the ties in {}: tension straightens a lap, and none is counted.",
    "closed": "Hand holes and diaphragms at the ends of the closed sections of {}.",
    "stands": "The web of the chord in {}, under the gusset that stands on its flange.",
    "left": "The ends of {}, which no joint holds.",
}


class JointNotes:
    """Gathers the places of each remark, so that each is said once."""

    def __init__(
        self, structure: Structure, nodes: Mapping[str, Node], designed: frozenset[str], loads: JointLoads
    ) -> None:
        self.problem = problem = structure.problem
        self.undesigned = [name for name in nodes if name not in designed]
        self.slip_stands_in = loads.rules.slip_at_service and not structure.in_state("slip").any()
        self.places: dict[str, dict[str, None]] = defaultdict(dict)
        self.taken: dict[str, float] = defaultdict(float)  # of each member's length, by its two joints
        cleated = {name for joint in problem.lone_joints.values() for name in getattr(joint, "members", ())}
        for member in (each for each in problem.members.values() if each.name not in cleated):
            held = (
                node in problem.joints and member.name in problem.joints[node].ends
                for node in member.nodes or ()
            )
            self._note("left", member.group, member.same_as is None and not all(held))

    def add(self, joint: BuiltJoint, loads: NodeLoads) -> None:
        node, problem = joint.node, self.problem
        ends = joint.assembly.ends
        self._note("always", node.name, True)
        self._note("space", node.name, node.in_space)
        self._note("through", node.name, node.through)
        self._note("hung", node.name, bool(joint.assembly.obstacles))
        self._note("filler", node.name, max(joint.fillers) > _THICK_FILLER)
        self._note("slip", node.name, self.slip_stands_in and any(each.slip.force for each in loads.ends))
        for slot, places in enumerate(node.slots):
            for name in (node.arms[place].member for place in places):
                self.taken[name] += joint.along(slot)[1]
                self._note("short", name, self.taken[name] > problem.members[name].length)
        for places, end, load in zip(node.slots, ends, loads.ends, strict=True):
            member, attachment = problem.members[node.arms[places[0]].member], end.attachment
            group, family = problem.groups[member.group], end.section.family
            loose = problem.braced is None or node.name not in problem.braced
            single = attachment.faces == 1
            broken = node.runs_on(places[0]) or (end.chord and not node.through and not node.supported)
            self._note("hinge", node.name, broken and single and loose and load.compression.force > 0)
            self._note("turned", group.name, attachment.turned and not node.in_space)
            self._note("opened", group.name, joint.thickness > room_between(end))
            self._note("one leg", group.name, family == "L" and group.connected_leg == "both")
            self._note("beam", group.name, member.beam)
            self._note("lap", group.name, attachment.lapped and family != "L" and not end.has_slotted_plate)
            self._note(
                "pulled lap", group.name, attachment.lapped and not end.through and load.tension.force > 0
            )
            self._note("closed", group.name, not single and family in ("BOX", "SHS", "RHS"))
            self._note("stands", group.name, attachment.slotted and attachment.ply == "flange")

    def warnings(self) -> Iterator[str]:
        return self._sentences(_WARNINGS)

    def not_checked(self) -> Iterator[str]:
        if self.undesigned:
            yield (
                f"The joints at {some(self.undesigned)} have no bolts and plates yet, so they are neither checked "
                "nor weighed. Give them as built, or run `sizer size`."
            )
        yield from self._sentences(_NOT_CHECKED)

    def _note(self, remark: str, place: str, applies: bool) -> None:
        if applies:
            self.places[remark][place] = None

    def _sentences(self, texts: Mapping[str, str]) -> Iterator[str]:
        return (
            text.format(some(self.places[remark])) for remark, text in texts.items() if self.places[remark]
        )
