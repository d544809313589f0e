"""A built joint as the result holds it: its schedule, its parts and its drawing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from sizer.codes.citation import said
from sizer.connections.gusset import polygon
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.report import EndCut, EndReport, JointReport, MemberHole, Shape, View, figures_of
from sizer.messages import Message, joined
from sizer.model import Piece
from sizer.model.prices import Pattern


def with_checks(report: JointReport, joint: BuiltJoint, loads: NodeLoads, details: bool) -> JointReport:
    """The first member of a continuous chord holds the checks of its bolts."""
    ends = dict(report.ends)
    for slot, name in enumerate(joint.node.members):
        checks = tuple(joint.end_checks(slot, loads.ends[slot], every=details))
        ends[name] = replace(ends[name], checks=checks)
    views = _views(joint) if details else ()
    return replace(report, checks=tuple(joint.node_checks(loads)), ends=ends, views=views)


def schedule_of(joint: BuiltJoint, slips: Sequence[bool], count: float) -> JointReport:
    """Without checks or drawings. `slips` says which ends are slip-critical."""
    node = joint.node
    reports = {}
    for slot, name in node.held:
        layout, first = joint.layouts[slot], node.members[slot]
        of_end = _figures(layout, joint.fillers[slot], slips[slot])
        if name == first:
            reports[name] = EndReport(_describe(layout, of_end), of_end, cut=_cut(joint, slot))
        else:
            shared = {**of_end, "bolts": 0, "shared_with": first}
            runs_on = Message("continuous with {member}", member=first)
            reports[name] = EndReport(runs_on, shared, cut=EndCut(0.0, True))
    figures: dict[str, Any] = {
        said("gussets"): node.joint.gussets,
        said("chord"): said("continuous") if node.through else said("spliced") if node.spliced else None,
    }
    if not node.in_space:
        figures[said("plate_length")], figures[said("plate_width")] = _overall(joint)
    if node.joint.gussets == 2 and not node.in_space:
        figures[said("gusset_spacing")] = float(joint.assembly.spacing(joint.thickness))
    bolts, items = int(sum(layout.bolts for layout in joint.layouts)), tuple(_items(joint))
    return JointReport(_title(joint), bolts, joint.thickness, items, (), reports, figures, count=count)


def _cut(joint: BuiltJoint, slot: int) -> EndCut:
    layout, (start, _) = joint.layouts[slot], joint.along(slot)
    held = layout.end.attachment
    holes = tuple(
        MemberHole(held.ply, x, held.body[1] - u if held.has_heel else u, hole)
        for x, u, hole in _holes(joint, slot)
    )
    return EndCut(max(start, 0.0), layout.end.through, 90.0, holes, joint.node.arm(slot).back * held.has_heel)


def _holes(joint: BuiltJoint, slot: int) -> list[tuple[float, float, float]]:
    layout, (start, _) = joint.layouts[slot], joint.along(slot)
    if not layout.diameter:
        return []
    hole = layout.end.rules.hole(layout.end.bolt(layout.diameter))
    rows = (start + layout.end_distance + row * layout.pitch for row in range(int(layout.rows)))
    return [(x, u, hole) for x in rows for u in layout.places()]


def _overall(joint: BuiltJoint) -> tuple[float, float]:
    """The gusset's size along the chord and across it."""
    node = joint.node
    along = node.arms[node.chord[0] if node.chord else node.slots[0][0]].angle
    xs, ys = zip(*polygon.turned(joint.outline, -along), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def _size(joint: BuiltJoint) -> str:
    return "{:.0f}×{:.0f}×{:g}".format(*_overall(joint), joint.thickness)


def _title(joint: BuiltJoint) -> Message:
    node = joint.node
    if node.in_space:
        return Message("member ends on {thickness:g} mm plates", thickness=joint.thickness)
    plates = Message("1 gusset {size}", size=_size(joint))
    if node.joint.gussets == 2:
        plates = Message("2 gussets {size}", size=_size(joint))
    chord = [Message("chord continuous")] * node.through + [Message("chord spliced")] * node.spliced
    return joined([plates, *chord])


def _figures(layout: EndLayout, filler: float, slip: bool) -> dict[str, Any]:
    end, design = layout.end, layout.design()
    figures: dict[str, Any] = {said("bolts"): int(layout.bolts), said("connected"): end.attachment.ply}
    if design.bolts:
        figures |= figures_of(design.bolts) | {said("grade"): end.fastening.grade}
        figures |= {said("shear_planes"): end.planes, said("slip_critical"): slip}
    if weld := design.weld:
        figures |= {said("welds"): end.fillets, said("weld"): weld.size, said("length"): weld.length}
    extras = {
        said("filler"): filler,
        said("overhang"): design.overhang,
        said("splice_plates"): end.splice_plates,
    }
    return figures | {name: value for name, value in extras.items() if value}


def _bolt_name(layout: EndLayout) -> str:
    diameter = layout.diameter
    size = f"M{diameter:g}" if diameter == round(diameter) else f"⌀{diameter:g}"
    return f"{size} {layout.end.fastening.grade}"


def _describe(layout: EndLayout, figures: dict[str, Any]) -> Message:
    end, words = layout.end, []
    if layout.diameter:
        bolts, grid = f"{figures['bolts']} {_bolt_name(layout)}", f"{layout.lines:g}×{layout.rows:g}"
        named = {"bolts": bolts, "grid": grid, "ply": end.attachment.ply}
        if end.attachment.faces == 2:
            words.append(Message("{bolts}, {grid} in each {ply}", **named))
        else:
            words.append(Message("{bolts}, {grid} in the {ply}", **named))
    if figures.get("slip_critical"):
        words.append(Message("slip-critical"))
    if end.welded:
        words.append(Message("{count} fillets {size}", count=end.fillets, size=_weld_size(layout)))
    if end.splice_plates:
        words.append(Message("splice plates"))
    if "filler" in figures:
        words.append(Message("filler {thickness:g}", thickness=figures["filler"]))
    if end.attachment.cut:
        words.append(Message("flanges cut back on one side"))
    return joined(words)


def _weld_size(layout: EndLayout) -> str:
    return f"{layout.weld_size:g}×{layout.weld_length:g}"


def _items(joint: BuiltJoint) -> Iterator[Piece]:
    node, thickness, steel = joint.node, joint.thickness, joint.node.joint.steel
    if not node.in_space:
        name = Message("gusset {size}", size=_size(joint))
        slots = range(len(joint.layouts))
        holes = tuple((*joint.placed(n, [(x, u)])[0], hole) for n in slots for x, u, hole in _holes(joint, n))
        gusset = Piece("plate", name, node.joint.gussets, joint.gusset_mass, material=steel.name)
        yield replace(gusset, size=thickness, pattern=Pattern(tuple(joint.outline), holes))
    for layout, filler in zip(joint.layouts, joint.fillers, strict=True):
        faces, (bolts, welds, _) = layout.end.attachment.faces, layout.pieces(thickness, filler)
        for plate, long, wide, deep in layout.loose_plates(thickness, filler):
            if deep:
                name = joined([plate, f"{long:.0f}×{wide:.0f}×{deep:g}"], " ")
                mass = float(faces * long * wide * deep * steel.density)
                blank = Pattern(tuple(polygon.rectangle((0.0, float(long)), (0.0, wide))))
                yield Piece("plate", name, faces, mass, material=steel.name, size=deep, pattern=blank)
        if layout.diameter:
            yield replace(
                bolts,
                description=_bolt_name(layout),
                size=layout.diameter,
                grip=layout.grip(thickness, filler),
            )
        if layout.end.welded:
            name = Message("fillet {size}", size=_weld_size(layout))
            yield replace(welds, description=name, size=layout.weld_size)


def _views(joint: BuiltJoint) -> tuple[View, ...]:
    """One elevation of a plane joint; in space, one of each member end."""
    node, slots = joint.node, range(len(joint.layouts))
    if node.in_space:
        plates = [Shape("plate", tuple(patch)) for patch in joint.patches]
        return tuple(View(node.members[slot], (plates[slot], *_end_shapes(joint, slot))) for slot in slots)
    reach = 1.25 * max(joint.along(slot)[1] for slot in slots)
    shapes = [Shape("plate", tuple(joint.outline))]
    for place, depth in joint.assembly.obstacles.items():
        arm, body = node.arms[place], polygon.rectangle((0.0, reach), (-depth / 2, depth / 2))
        shapes.append(Shape("member", tuple(polygon.turned(body, arm.angle)), label=arm.member))
    return (View(node.name, (*shapes, *(shape for slot in slots for shape in _end_shapes(joint, slot)))),)


def _end_shapes(joint: BuiltJoint, slot: int) -> Iterator[Shape]:
    layout, (start, stop) = joint.layouts[slot], joint.along(slot)
    end, names = layout.end, [joint.node.arms[place].member for place in joint.node.slots[slot]]
    body, welds = end.attachment.body, (start, stop)
    weld_lines = [float(layout.centre + side * layout.spread / 2) for side in (-1, 1)]

    def shape(kind: Any, points: list[polygon.Point], diameter: float = 0.0, label: str = "") -> Shape:
        return Shape(kind, tuple(joint.placed(slot, points)), diameter, label)

    if end.has_slotted_plate:
        welds = stop + end.clearance, stop + end.clearance + float(layout.weld_length)
        yield shape("plate", polygon.rectangle((start, welds[1]), body))
        weld_lines = [-end.attachment.tube / 2, end.attachment.tube / 2]
        body = weld_lines[0], weld_lines[1]
    far = max(welds[1], stop) + max(0.75 * (body[1] - body[0]), 80.0)
    if end.through:
        outline = polygon.turned(joint.outline, -joint.node.arms[joint.node.chord[0]].angle)
        far = max(far, *(abs(x) + 50 for x, _ in outline))
        yield shape("member", polygon.rectangle((-far, 0.0), body), label=names[1])
    yield shape("member", polygon.rectangle((0.0 if end.through else welds[0], far), body), label=names[0])
    if end.splice_plates:
        yield shape("plate", polygon.rectangle((0.0, stop), end.attachment.flat))
    yield shape("axis", [(-far if end.through else 0.0, 0.0), (far, 0.0)])
    for across in weld_lines if end.welded else ():
        yield shape("weld", [(welds[0], across), (welds[1], across)])
    for across in layout.places() if layout.diameter else ():
        for row in range(int(layout.rows)):
            yield shape("bolt", [(start + layout.end_distance + row * layout.pitch, across)], layout.diameter)
