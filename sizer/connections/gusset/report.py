"""A built joint as the result holds it: its schedule, its parts and its drawing."""

from collections.abc import Iterator
from typing import Any

from sizer.connections.gusset import polygon
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.parts.bolts import weld_mass
from sizer.connections.report import EndReport, JointReport, Shape, View
from sizer.model import Check, Piece


def report_of(
    joint: BuiltJoint, loads: NodeLoads, ends: list[list[Check]], checks: list[Check], count: float
) -> JointReport:
    """Both members of a continuous chord show its bolts, and the first holds their checks."""
    node = joint.node
    reports = {}
    for slot, places in enumerate(node.slots):
        layout, names = joint.layouts[slot], [node.arms[place].member for place in places]
        figures = _figures(layout, joint.fillers[slot], loads.ends[slot].slip.force > 0)
        reports[names[0]] = EndReport(_describe(layout, figures), figures, tuple(ends[slot]))
        for name in names[1:]:
            shared = {**figures, "bolts": 0, "shared_with": names[0]}
            reports[name] = EndReport(f"continuous with {names[0]}", shared)
    figures = {
        "gussets": node.joint.gussets,
        "chord": "continuous" if node.through else "spliced" if node.spliced else None,
    }
    if not node.in_space:
        figures["plate_length"], figures["plate_width"] = _overall(joint)
    if node.joint.gussets == 2 and not node.in_space:
        figures["gusset_spacing"] = float(joint.assembly.spacing(joint.thickness))
    return JointReport(
        _title(joint),
        int(sum(layout.bolts for layout in joint.layouts)),
        joint.thickness,
        tuple(_items(joint)),
        tuple(checks),
        reports,
        figures,
        _views(joint),
        count,
    )


def _overall(joint: BuiltJoint) -> tuple[float, float]:
    """The gusset's size along the chord and across it."""
    node = joint.node
    along = node.arms[node.chord[0] if node.chord else node.slots[0][0]].angle
    xs, ys = zip(*polygon.turned(joint.outline, -along), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def _title(joint: BuiltJoint) -> str:
    node = joint.node
    if node.in_space:
        return f"member ends on {joint.thickness:g} mm plates"
    length, width = _overall(joint)
    chord = ", chord continuous" if node.through else ", chord spliced" if node.spliced else ""
    plates = "1 gusset" if node.joint.gussets == 1 else "2 gussets"
    return f"{plates} {length:.0f}×{width:.0f}×{joint.thickness:g}{chord}"


def _figures(layout: EndLayout, filler: float, slip: bool) -> dict[str, Any]:
    end, design = layout.end, layout.design()
    figures: dict[str, Any] = {"bolts": int(layout.bolts), "connected": end.attachment.ply}
    if design.bolts:
        figures |= {name: value for name, value in vars(design.bolts).items() if value is not None}
        figures |= {"grade": end.fastening.grade, "shear_planes": end.planes, "slip_critical": slip}
    if design.weld:
        figures |= {"welds": end.fillets, "weld": design.weld.size, "length": design.weld.length}
    extras = {"filler": filler, "overhang": design.overhang, "splice_plates": end.splice_plates}
    return figures | {name: value for name, value in extras.items() if value}


def _bolt_name(layout: EndLayout) -> str:
    diameter = layout.diameter
    size = f"M{diameter:g}" if diameter == round(diameter) else f"⌀{diameter:g}"
    return f"{size} {layout.end.fastening.grade}"


def _describe(layout: EndLayout, figures: dict[str, Any]) -> str:
    end, words = layout.end, []
    where = f"{'each' if end.attachment.faces == 2 else 'the'} {end.attachment.ply}"
    if layout.diameter:
        words.append(f"{figures['bolts']} {_bolt_name(layout)}, {layout.lines:g}×{layout.rows:g} in {where}")
    if figures.get("slip_critical"):
        words.append("slip-critical")
    if end.welded:
        words.append(f"{end.fillets} fillets {layout.weld_size:g}×{layout.weld_length:g}")
    if end.splice_plates:
        words.append("splice plates")
    if "filler" in figures:
        words.append(f"filler {figures['filler']:g}")
    if end.attachment.cut:
        words.append("flanges cut back on one side")
    return ", ".join(words)


def _items(joint: BuiltJoint) -> Iterator[Piece]:
    node, thickness = joint.node, joint.thickness
    if not node.in_space:
        length, width = _overall(joint)
        yield Piece(
            "plate", f"gusset {length:.0f}×{width:.0f}×{thickness:g}", node.joint.gussets, joint.gusset_mass
        )
    for layout, filler in zip(joint.layouts, joint.fillers, strict=True):
        end, pieces = layout.end, layout.end.attachment.faces
        for name, long, wide, deep in layout.loose_plates(thickness, filler):
            if deep:
                mass = float(pieces * long * wide * deep * end.plate_steel.density)
                yield Piece("plate", f"{name} {long:.0f}×{wide:.0f}×{deep:g}", pieces, mass)
        if layout.diameter:
            yield Piece(
                "bolt", _bolt_name(layout), float(layout.bolts), float(layout.bolt_mass(thickness, filler))
            )
        if end.welded:
            mass = end.fillets * float(weld_mass(layout.weld_size, layout.weld_length))
            yield Piece("weld", f"fillet {layout.weld_size:g}×{layout.weld_length:g}", end.fillets, mass)


def _views(joint: BuiltJoint) -> tuple[View, ...]:
    """One elevation of a plane joint; in space, one of each member end."""
    node, slots = joint.node, range(len(joint.layouts))
    if node.in_space:
        return tuple(
            View(
                node.arms[slot].member,
                (Shape("plate", tuple(joint.patches[slot])), *_end_shapes(joint, slot)),
            )
            for slot in slots
        )
    reach = 1.25 * max(joint.along(slot)[1] for slot in slots)
    shapes = [Shape("plate", tuple(joint.outline))]
    for place, depth in joint.assembly.obstacles.items():
        body = polygon.turned(
            polygon.rectangle((0.0, reach), (-depth / 2, depth / 2)), node.arms[place].angle
        )
        shapes.append(Shape("member", tuple(body), label=node.arms[place].member))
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
        far = max(
            far,
            *(
                abs(x) + 50
                for x, _ in polygon.turned(joint.outline, -joint.node.arms[joint.node.chord[0]].angle)
            ),
        )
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
