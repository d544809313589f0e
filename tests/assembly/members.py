"""The members of a truss, cut and drilled as each `EndCut` says."""

import re
from dataclasses import dataclass, field
from math import atan2, cos, dist, isclose, pi, radians, sqrt, tan

from sizer.connections.gusset.arrangement import build_nodes
from sizer.workshop.lengths import steel_lengths
from tests.assembly.profiles import TUBES, extent, is_turned, lying
from tests.assembly.solids import CHORDS, WEBS, Frame, Hole, Part, Prism

FAR = 3000.0
STRIP = "cover beside the hand hole"
_SAME = {"other leg": "leg", "outstanding leg": "leg", "top flange": "flange", "bottom flange": "flange"}


@dataclass
class Tip:
    """A member as it leaves a node or a splice. Its flats lie where they are built."""

    joint: str
    member: str
    section: object
    part: Part
    frame: Frame
    flats: list
    cut: object
    figures: dict
    toe: float  # where its whole section begins
    stage: int = CHORDS  # a member may be the chord at one of its ends only
    holes: dict = field(default_factory=dict)  # by flat: each one's s, and its place across
    hand_holes: list = field(default_factory=list)  # from and to, along s
    diaphragms: list = field(default_factory=list)

    @property
    def on_gussets(self):
        return [each for each in self.flats if each.normal == "z"]

    @property
    def lower(self):
        """The sign of u on its underside."""
        return -1 if self.frame.back * cos(self.frame.angle) > 0 else 1

    @property
    def is_closed(self):
        return self.section.family in ("BOX", *TUBES)


def lay_members(model):
    """The tips of each joint, in the order of its report. A splice has two of one member."""
    problem, reports = model.problem, model.reports
    nodes = build_nodes(problem, problem.node_joints)
    arms = {(arm.member, name): arm for name, node in nodes.items() for arm in node.arms}
    parts = {name: Part(f"member {name}", WEBS) for name in problem.members}
    for node in nodes.values():
        chord = [parts[node.arms[place].member] for place in node.chord]
        if node.through:
            parts = {name: chord[0] if part is chord[1] else part for name, part in parts.items()}
    tips = {name: [] for name in reports}
    for name, member in problem.members.items():
        for tip in _lay(model, member, parts[name], arms[name, member.nodes[0]].back):
            is_web = (arm := arms.get((name, tip.joint))) and not arm.chord
            tip.stage = WEBS if is_web else CHORDS
            tips[tip.joint].append(tip)
    model.parts += dict.fromkeys(parts.values())
    for name, own in tips.items():
        own.sort(key=lambda tip, order=tuple(reports[name].ends): order.index(tip.member))
        for tip in own:
            _work(model, tip)
            _drill(model, tip)
    return tips


def lay_stitches(model, found):
    """Those in a pair's gap, where the cut list has them. Each is 60 long, and stands 10 proud on both sides."""
    at_nodes = {(tip.member, name): tip for name, own in model.tips.items() for tip in own}
    for run, stitches in _runs(found):
        nodes, start = [set(each.nodes) for each in run], 0.0
        node = (nodes[0] - nodes[1]).pop() if len(run) > 1 else run[0].nodes[0]
        for member in run:
            tip = at_nodes[member.name, node]
            if tip.section.is_pair and tip.section.gap <= 25:
                webs = tip.flats[:2]
                gap = sorted(place for each in webs for place in each.through)[1:3]
                across = webs[0].across[0] - 10, webs[0].across[1] + 10
                for s in (at - start for at in stitches if start <= at < start + member.length):
                    near = min(
                        (tip, at_nodes[member.name, _far(member, node)]),
                        key=lambda each: dist(each.frame.origin, tip.frame.at(s, 0)),
                    )
                    moved = near.flats[0].through[0] - webs[0].through[0]
                    slab = tip.frame.slab(
                        webs[0].normal, (s - 30, s + 30), across, [each + moved for each in gap]
                    )
                    model.parts.append(
                        Part(f"stitch of {member.name} at {near.joint}", tip.part.stage, [slab])
                    )
            start, node = start + member.length, _far(member, node)


def _far(member, node):
    return member.nodes[member.nodes[0] == node]


def _runs(found):
    """The members of each chord or web member in their order, and its stitches from its start."""
    run, stitches, span = {}, [], 0.0
    for piece in steel_lengths(found):
        run |= {each.name: each for each in piece.members}
        stitches, span = stitches + [span + at for at in piece.stitches], span + piece.span
        if isclose(span, sum(each.length for each in run.values())):
            yield list(run.values()), stitches
            run, stitches, span = {}, [], 0.0


def _lay(model, member, part, back):
    problem, name, length = model.problem, member.name, member.length
    section, (first, last) = model.design.groups[member.group].section, map(problem.nodes.get, member.nodes)
    ahead = Frame(first, atan2(last[1] - first[1], last[0] - first[0]), back)
    stations = [(0.0, member.nodes[0], 1), (length, member.nodes[1], -1)]
    splits = ((joint, each.split) for joint, each in model.reports.items() if each.split)
    stations += [(split.at, joint, way) for joint, split in splits if split.member == name for way in (-1, 1)]
    stations.sort(key=lambda each: (each[0], each[2]))
    gussets = model.reports[member.nodes[0]].figures["gussets"]
    flats, fillets = lying(section, is_turned(section, problem.groups[member.group], gussets))
    ends = [model.reports[joint].ends[name] for _, joint, _ in stations]
    # Gussets of two thicknesses put its ends a little out of line. It changes over in its longest free stretch.
    clear = [at + way * end.cut.reach for (at, _, way), end in zip(stations, ends, strict=True)]
    change = sum(max(zip(clear[::2], clear[1::2], strict=True), key=lambda each: each[1] - each[0])) / 2
    shifts = [_shift(section, flats, model.reports[node], name) for node in member.nodes]
    for n, ((at, joint, way), end) in enumerate(zip(stations, ends, strict=True)):
        shift, middle = shifts[int(at > change)], (clear[n] + clear[n ^ 1]) / 2
        frame = Frame(ahead.at(at, 0.0), ahead.angle + pi * (way < 0), back * way)
        own, s = [_shifted(each, shift) for each in flats], (end.cut.setback, way * (middle - at))
        stub = Part("", 0, [frame.slab(each.normal, s, each.across, each.through) for each in own])
        stub.prisms += [frame.box(s, u, (z[0] + shift, z[1] + shift)) for u, z in fillets]
        tip = Tip(joint, name, section, part, frame, own, end.cut, end.figures, end.cut.setback)
        if end.cut.hand not in (0, frame.back):
            model.fault("papers", joint, f"member {name} has its back on either side")
        if end.cut.angle != 90:
            stub.cut_out(_slope(model, tip))
        part.prisms += stub.prisms
        yield tip


def _shifted(flat, z):
    if flat.normal == "z":
        return flat._replace(through=(flat.through[0] + z, flat.through[1] + z))
    return flat._replace(across=(flat.across[0] + z, flat.across[1] + z), origin=flat.origin + z)


def _shift(section, flats, report, member):
    """Of the centroid from the middle of the gussets. Lapped members all lie on one face, and so does a filler."""
    figures, thickness = report.ends[member].figures, report.plate_thickness
    plies = [each.through for each in flats if each.normal == "z"]
    if figures["connected"] == "slotted plate":
        return thickness
    stands = section.family in ("WF", "I") and figures["connected"] == "flange"
    if report.figures["gussets"] == 2 or section.family in TUBES or stands:
        return 0.0
    return figures.get("filler", 0.0) / 2 if len(set(plies)) == 2 else thickness / 2 - plies[0][0]


def _slope(model, tip):
    """What is cut away from a rafter: by the drawing, which the cut list must agree with."""
    low, high = extent(tip.flats, "u")
    drawn = next(each for each in model.reports[tip.joint].views[0].shapes if each.label == tip.member)
    corners = [Frame((0.0, 0.0), *tip.frame[1:]).seen(*point) for point in drawn.points]
    toe, slope = min(s for s, u in corners if u < low + 0.1), tan(radians(tip.cut.angle))
    tip.toe = toe
    nose = high - low - (toe - tip.cut.setback) * slope
    if nose > 2 and not any(f"{nose:.0f}" in each or "nose" in each for each in tip.cut.work):
        model.fault("papers", tip.joint, f"the cut list lacks the square nose of member {tip.member}", nose)
    return tip.frame.prism(
        [(toe + 1 / slope, low - 1), (toe - FAR / slope, low + FAR), (-FAR, low - 1)], (-FAR, FAR)
    )


def _work(model, tip):
    frame, start, whole = tip.frame, tip.cut.setback, (-FAR, FAR)
    for text in tip.cut.work:
        sizes = [float(each) for each in re.findall(r"-?\d+\.?\d*", text)]
        if text.startswith("flange cut back"):
            s = (-sizes[0] if tip.cut.through else start - 1, start + sizes[0])
            tip.part.cut_out(frame.box(s, whole, (-FAR, tip.on_gussets[0].through[0])))
        elif text.startswith("slot"):
            middle, s = sum(extent(tip.flats, "z")) / 2, (start - 1, start + sizes[1])
            if tip.cut.through:
                outline = model.reports[tip.joint].items[0].pattern.outline
                along = [Frame((0.0, 0.0), frame.angle).seen(*point)[0] for point in outline]
                s = [(min(along) + max(along) + way * sizes[1]) / 2 for way in (-1, 1)]
            tip.part.cut_out(frame.box(s, whole, (middle - sizes[0] / 2, middle + sizes[0] / 2)))
        elif text.startswith("half of a hand hole"):
            _hand_hole(tip, 0.0, *sizes[:2])
        elif text.startswith("hand hole"):
            _hand_hole(tip, sizes[2] + start * ("middle at" in text), *sizes[:2])
        elif text.startswith("diaphragm"):
            tip.diaphragms += [start + sizes[0], *[-sizes[0]] * tip.cut.through]
        else:
            assert "butt weld" in text or "nose" in text, f"the model cannot make this: {text}"


def _hand_hole(tip, middle, length, width):
    radius, middle_z = width / 2, sum(extent(tip.flats, "z")) / 2
    wall = next(each for each in tip.flats if each.normal == "u" and each.out == tip.lower)
    for z in (radius * share for share in (0.25, 0.6, 0.85, 1.0)):
        half = length / 2 - radius + sqrt(radius**2 - z**2)
        shape, *_ = tip.frame.box(
            (middle - half, middle + half), (wall.through[0] - 0.1, wall.through[1] + 0.1), (0, 0)
        )
        tip.part.cut_out(Prism(shape, middle_z - z, middle_z + z))
    tip.hand_holes.append((middle - length / 2, middle + length / 2))


def _drill(model, tip):
    """At a node, the holes for the gussets come first."""
    at_node, pierced = not model.reports[tip.joint].split, any(each.ply == STRIP for each in tip.cut.holes)
    for_gussets = tip.figures.get("lines", 0) * tip.figures.get("rows", 0) * at_node
    for n, (ply, s, across, _) in enumerate(tip.cut.holes):
        flats = tip.on_gussets if n < for_gussets else _named(tip, ply, at_node, pierced)
        for each in flats:
            place = each.origin + each.way * across
            if n < for_gussets and ply == "flange" and tip.section.is_pair:
                place = across
                if not each.across[0] < place < each.across[1]:
                    continue
            if (s, place) not in tip.holes.setdefault(each, []):
                tip.holes[each].append((s, place))
                model.holes.append(
                    Hole(tip.part, tip.joint, tip.frame.line(each.normal, s, place, each.through))
                )


def _named(tip, ply, at_node, pierced):
    flats = [each for each in tip.flats if each.normal == "u" or not at_node]
    if ply == STRIP:
        return [each for each in flats if each.normal == "u" and each.out == tip.lower]
    flats = [each for each in flats if each.name == _SAME.get(ply, ply)]
    if ply.endswith("leg"):
        return [each for each in flats if (each.normal == "z") == (ply == "leg")]
    if ply.endswith(" flange"):
        return flats[:1] if ply == "top flange" else flats[1:]
    return [each for each in flats if not (pierced and each.normal == "u" and each.out == tip.lower)]
