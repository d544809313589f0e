"""What an engineer must know about the joints, beyond their checks."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from sizer.connections.forces import MemberForces
from sizer.connections.gusset.assembly import room_between
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.model import GussetModel
from sizer.errors import some
from sizer.messages import Message
from sizer.model import Problem

_THICK_FILLER = 20.0
_STOCK_LENGTH = 6000.0  # a chord that is no longer needs no splice

Sentences = Mapping[str, Callable[[Message], Message]]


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
    "filler": _sentence(
        "Fillers over {thick:g} mm thick are needed at {at}. They are weighed, and the bolts are weakened "
        "for them. A [[fits]] rule keeps the members' widths closer.",
        thick=_THICK_FILLER,
    ),
    "short": _sentence(
        "The gussets at the two ends of member {at} overlap. Make them one plate, which is not checked here."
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
    "no fatigue": _sentence("Fatigue of the joints at {at}: the code has no rule."),
    "fatigue": _sentence("Fatigue of the gussets at {at} between the members' ends, along the chord."),
    "space": _sentence(
        "The plates of the nodes in space ({at}): their outline, buckling and how they join. Each member end is "
        "checked on a plate of the stated thickness, twice as wide as the member, of which only the lap is "
        "weighed."
    ),
    "through": _sentence(
        "Splices between the nodes of the chords that run through {at}: none is checked or weighed."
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


class GussetNotes:
    """Gathers the places of each remark, so that each is said once."""

    def __init__(self, model: GussetModel, forces: MemberForces) -> None:
        self.problem, self.implied = model.problem, model.setting.implied
        self.slip_stands_in = model.setting.rules.slip_at_service and not forces.slip.any()
        self.fitted, self.long = _fitted(model.problem), _in_long_runs(model)
        self.places: dict[str, dict[str, None]] = defaultdict(dict)
        self.taken: dict[str, float] = defaultdict(float)  # of each member's length, by its two joints

    def add(self, joint: BuiltJoint, loads: NodeLoads) -> None:
        node, problem = joint.node, self.problem
        ends = joint.assembly.ends
        cycles = any(each.cycles for each in loads.ends)
        self._note("fittings", node.name, node.name in self.fitted)
        self._note("no fatigue", node.name, cycles and not ends[0].endurance)
        self._note("fatigue", node.name, cycles and bool(ends[0].endurance and loads.cuts))
        self._note("space", node.name, node.in_space)
        self._note("through", node.name, node.name in self.long)
        self._note("hung", node.name, bool(joint.assembly.obstacles))
        self._note("filler", node.name, max(joint.fillers) > _THICK_FILLER)
        self._note("slip", node.name, self.slip_stands_in and any(each.slip.force for each in loads.ends))
        for slot, name in node.held:
            self.taken[name] += joint.along(slot)[1]
            self._note("short", name, self.taken[name] > problem.members[name].length)
        for places, end, load in zip(node.slots, ends, loads.ends, strict=True):
            member, attachment = problem.members[node.arms[places[0]].member], end.attachment
            group, family = problem.groups[member.group], end.section.family
            assumed = problem.braced is None or node.name in self.implied
            single = attachment.faces == 1
            broken = node.runs_on(places[0]) or (end.chord and not node.through and not node.supported)
            self._note("hinge", node.name, broken and single and assumed and load.compression.force > 0)
            self._note("turned", group.name, attachment.turned and not node.in_space)
            self._note("opened", group.name, joint.thickness > room_between(end))
            self._note("one leg", group.name, family == "L" and group.connected_leg == "both")
            self._note("beam", group.name, member.beam)
            bears = end.bolted and not load.grips(end.fastening)
            cyclic = bears and load.cycles and bool(end.endurance)
            self._note("tight" if end.pretensioned else "loose", node.name, cyclic)
            self._note(
                "pulled lap", group.name, attachment.lapped and not end.through and load.tension.force > 0
            )
            self._note("closed", group.name, not single and family in ("BOX", "SHS", "RHS"))
            self._note("stands", group.name, attachment.slotted and attachment.ply == "flange")

    def warnings(self) -> tuple[Message, ...]:
        return self._sentences(_WARNINGS)

    def not_checked(self) -> tuple[Message, ...]:
        return self._sentences(_NOT_CHECKED)

    def _note(self, remark: str, place: str, applies: bool) -> None:
        if applies:
            self.places[remark][place] = None

    def _sentences(self, texts: Sentences) -> tuple[Message, ...]:
        return tuple(say(some(self.places[remark])) for remark, say in texts.items() if self.places[remark])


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


def _in_long_runs(model: GussetModel) -> set[str]:
    """The nodes that a chord runs through, if it is too long to come in one piece."""
    members, nodes = model.problem.members, model.nodes
    links = {
        name: [node.arms[place].member for place in node.chord]
        for name, node in nodes.items()
        if node.through
    }
    links |= {name: list(joint.ends) for name, joint in model.joints.items() if name not in nodes}
    runs: dict[str, frozenset[str]] = {}
    for pair in links.values():
        run = frozenset(pair).union(*(runs.get(member, ()) for member in pair))
        runs |= dict.fromkeys(run, run)
    lengths = {run: sum(members[member].length for member in run) for run in set(runs.values())}
    return {name for name, pair in links.items() if lengths[runs[pair[0]]] > _STOCK_LENGTH}
