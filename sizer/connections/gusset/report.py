"""A built joint as the result holds it: its schedule, its parts and its drawing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import cos, tan
from typing import Any

from sizer.codes.citation import said
from sizer.connections.gusset import polygon
from sizer.connections.gusset.elements import FOOT, STRIP, Element
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.pieces import bolt_name, described_pieces, overall
from sizer.connections.gusset.shopwork import end_cut
from sizer.connections.report import EndCut, EndReport, JointReport, Shape, View, figures_of
from sizer.messages import Message, joined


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
        of_end = _figures(joint, slot, slips[slot])
        if name == first:
            reports[name] = EndReport(_describe(layout, of_end), of_end, cut=end_cut(joint, slot))
        else:
            shared = {**of_end, "bolts": 0, "shared_with": first}
            back = max((-x for x, _ in joint.seen_from(slot, joint.outline)), default=0.0)
            runs_on = Message("continuous with {member}", member=first)
            reports[name] = EndReport(runs_on, shared, cut=EndCut(0.0, True, reach=back))
    figures: dict[str, Any] = {
        said("gussets"): node.joint.gussets,
        said("chord"): said("continuous") if node.through else said("spliced") if node.spliced else None,
    }
    if not node.in_space:
        figures[said("plate_length")], figures[said("plate_width")] = overall(joint)
    if node.joint.gussets == 2 and not node.in_space:
        figures[said("gusset_spacing")] = float(joint.assembly.spacing(joint.thickness))
    if joint.heel:
        figures[said("bearing_plate")] = joint.bearing_plate
    items = tuple(described_pieces(joint, slips))
    bolts = round(sum(float(each.count) for each in items if each.kind == "bolt"))
    return JointReport(_title(joint), bolts, joint.thickness, items, (), reports, figures, count=count)


def _size(joint: BuiltJoint) -> str:
    return "{:.0f}×{:.0f}×{:g}".format(*overall(joint), joint.thickness)


def _title(joint: BuiltJoint) -> Message:
    node = joint.node
    if node.in_space:
        return Message("member ends on {thickness:g} mm plates", thickness=joint.thickness)
    plates = Message("1 gusset {size}", size=_size(joint))
    if node.joint.gussets == 2:
        plates = Message("2 gussets {size}", size=_size(joint))
    chord = [Message("chord continuous")] * node.through + [Message("chord spliced")] * node.spliced
    return joined([plates, *chord, *[Message("on a bearing plate")] * bool(joint.heel)])


def _figures(joint: BuiltJoint, slot: int, slip: bool) -> dict[str, Any]:
    layout, covered = joint.layouts[slot], joint.covered.get(slot, ())
    end, design = layout.end, layout.design()
    in_covers = sum(each.cover.element.count * each.cover.element.lines * each.extent for each in covered)
    figures: dict[str, Any] = {said("bolts"): int(layout.bolts), said("connected"): end.attachment.ply}
    if design.bolts:
        figures |= figures_of(design.bolts) | {said("grade"): end.fastening.grade}
        figures |= {said("shear_planes"): end.planes, said("slip_critical"): slip}
    if weld := design.weld:
        figures |= {said("welds"): end.fillets, said("weld"): weld.size, said("length"): weld.length}
    extras = {
        said("filler"): joint.fillers[slot],
        said("overhang"): design.overhang,
        said("splice_plates"): end.splice_plates,
        said("covers"): bool(covered),
        said("cover_bolts"): int(in_covers * end.bolted),
        said("hand_holes"): int(layout.hand_holes),
    }
    return figures | {name: value for name, value in extras.items() if value}


def _describe(layout: EndLayout, figures: dict[str, Any]) -> Message:
    end, words = layout.end, []
    if layout.diameter:
        bolts, grid = f"{figures['bolts']} {bolt_name(layout)}", f"{layout.lines:g}×{layout.rows:g}"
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
    if "covers" in figures:
        count = figures.get("cover_bolts")
        words.append(Message("covers with {count} bolts", count=count) if count else Message("welded covers"))
    if "hand_holes" in figures:
        words.append(Message("hand hole"))
    if end.slope:
        words.append(Message("cut on the slope"))
    if "filler" in figures:
        words.append(Message("filler {thickness:g}", thickness=figures["filler"]))
    if end.attachment.cut:
        words.append(Message("flanges cut back on one side"))
    return joined(words)


def _weld_size(layout: EndLayout) -> str:
    return f"{layout.weld_size:g}×{layout.weld_length:g}"


def _views(joint: BuiltJoint) -> tuple[View, ...]:
    """One elevation of a plane joint; in space, one of each member end."""
    node, slots = joint.node, range(len(joint.layouts))
    if node.in_space:
        plates = [Shape("plate", tuple(patch)) for patch in joint.patches]
        return tuple(View(node.members[slot], (plates[slot], *_end_shapes(joint, slot))) for slot in slots)
    reach = 1.25 * max(joint.along(slot)[1] for slot in slots)
    shapes = [Shape("plate", tuple(plate)) for plate in joint.plates]
    if heel := joint.heel:
        (x, y), half = heel.seat, heel.gusset / 2
        shapes.append(
            Shape(
                "plate",
                tuple(
                    polygon.rectangle(
                        (x - heel.inward * heel.half, x + heel.inward * heel.inner), (y - heel.plate, y)
                    )
                ),
            )
        )
        shapes.append(Shape("plate", tuple(polygon.rectangle((x - half, x + half), (y, y + heel.height)))))
        shapes += [Shape("plate", tuple(joint.placed(heel.rafter, heel.rib)))] if heel.rib else []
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
        tube = stop + joint.beyond(slot) + end.clearance
        welds = tube, tube + float(layout.weld_length)
        yield shape("plate", polygon.rectangle((start, welds[1]), body))
        weld_lines = [-end.attachment.tube / 2, end.attachment.tube / 2]
        body = weld_lines[0], weld_lines[1]
    covered = joint.covered.get(slot, ())
    covers = [float(each.cover.length(each.extent)) for each in covered]
    far = max(welds[1], stop, joint.reach(slot), *covers) + max(0.75 * (body[1] - body[0]), 80.0)
    if end.through:
        outline = polygon.turned(joint.outline, -joint.node.arms[joint.node.chord[0]].angle)
        far = max(far, *(abs(x) + 50 for x, _ in outline))
        yield shape("member", polygon.rectangle((-far, 0.0), body), label=names[1])
    corners = polygon.rectangle((0.0 if end.through else welds[0], far), body)
    if joint.heel and end.slope:
        tip = joint.heel.tip
        corners = polygon.tidied(
            [*corners[:3], (tip, body[1]), (tip, body[0] + (start - tip) * tan(end.slope))]
        )
    yield shape("member", corners, label=names[0])
    for (cover, _, filler), length in zip(covered, covers, strict=True):
        for face, way in _cover_faces(joint, slot, cover.element):
            yield shape(
                "plate",
                polygon.rectangle(
                    (0.0, length), (face + way * filler, face + way * (filler + cover.thickness))
                ),
            )
    if end.splice_plates:
        yield shape("plate", polygon.rectangle((0.0, stop), end.attachment.flat))
    yield shape("axis", [(-far if end.through else 0.0, 0.0), (far, 0.0)])
    for across in weld_lines if end.welded else ():
        yield shape("weld", [(welds[0], across), (welds[1], across)])
    yield from (shape("bolt", [(x, u)], layout.diameter) for x, u, _ in joint.holes(slot))


def _cover_faces(joint: BuiltJoint, slot: int, element: Element) -> list[tuple[float, int]]:
    """Where its plates lie across the member, and towards which side: those that an elevation shows."""
    if element.planes == 2:
        return [(way * element.thickness / 2, way) for way in (-1, 1)] if element.plates == 2 else []
    end, arm = joint.layouts[slot].end, joint.node.arm(slot)
    if end.attachment.is_closed:
        lower = -1 if arm.back * cos(arm.angle) > 0 else 1
        ways = [lower if element.ply == STRIP else -lower]
    elif end.attachment.proud[0]:
        ways = [-1, 1]
    else:
        ways = [-1 if element.ply == FOOT else 1]
    return [(way * element.level, way) for way in ways]
