"""A truss joint as built, from its table and back."""

from collections.abc import Mapping
from dataclasses import fields
from math import degrees, radians, remainder
from typing import Any

from sizer.connections.gusset import polygon
from sizer.connections.gusset.records import Blank, BoltLayout, CoverDesign, EndDesign, GussetDesign, Weld
from sizer.errors import InputError, some
from sizer.inputs.fields import written
from sizer.inputs.joints.gusset_schema import BuiltEnd, BuiltOutline, BuiltTable
from sizer.inputs.part import Part
from sizer.units import Units

_LIKELY = (2.0, 150.0)  # mm, for a bolt, a plate or a fillet


def require_likely(size: float, place: str) -> None:
    if not _LIKELY[0] <= size <= _LIKELY[1]:
        raise InputError(
            f"{place}: {size:g} mm is not between {_LIKELY[0]:g} and {_LIKELY[1]:g} mm. "
            'Bare numbers here are in the section unit; one may also write "20 mm".'
        )


def read_built(table: BuiltTable, members: Mapping[str, str], part: Part, place: str) -> GussetDesign:
    require_likely(table.thickness, f"{place}.thickness")
    ends = {}
    for name, end in table.ends.items():
        member = members[part.one(name, members, "member at this node named", f"{place}.ends")]
        ends[member] = _end(end, f"{place}.ends.{name}")
    if table.bearing_plate:
        require_likely(table.bearing_plate, f"{place}.bearing_plate")
    outline = _outline(table.outline, f"{place}.outline") if table.outline else None
    return GussetDesign(table.thickness, ends, table.splice_plates, outline, table.bearing_plate)


def _end(table: BuiltEnd, place: str) -> EndDesign:
    given = table.model_fields_set
    for together, optional in (
        (("diameter", "lines", "rows"), ("pitch", "gauge", "end_distance", "heel_distance", "step")),
        (("weld", "length"), ()),
    ):
        if given & {*together, *optional} and (missing := [key for key in together if key not in given]):
            raise InputError(f"{place}: give {some(missing)} as well.")
    bolts = weld = None
    if table.diameter and table.lines and table.rows:
        require_likely(table.diameter, f"{place}.diameter")
        if table.lines == 1 and table.gauge:
            raise InputError(
                f"{place}.gauge: this is the distance between the outer lines, and there is only one."
            )
        bolts = BoltLayout(*(getattr(table, each.name) for each in fields(BoltLayout)))
    if table.weld and table.length:
        require_likely(table.weld, f"{place}.weld")
        weld = Weld(table.weld, table.length)
    covers, key = [], "rows" if bolts else "length"
    for number, cover in enumerate(table.covers, 1):
        require_likely(cover.thickness, f"{place}.covers[{number}].thickness")
        if cover.model_fields_set != {"thickness", key}:
            raise InputError(
                f"{place}.covers[{number}]: give `thickness` and `{key}`, as for the end itself."
            )
        covers.append(CoverDesign(cover.thickness, float(getattr(cover, key))))
    return EndDesign(bolts, weld, table.overhang, tuple(covers))


def _outline(table: BuiltOutline, place: str) -> Blank:
    corners = [(x, y) for x, y in table.corners]
    corners = corners if polygon.area(corners) > 0 else corners[::-1]
    if (
        len(set(corners)) < len(corners)
        or polygon.area(corners) <= 0
        or polygon.outside_by(corners, corners) > 1e-6
    ):
        raise InputError(f"{place}.corners: give those of a convex polygon, each once and in turn.")
    return Blank(tuple(corners), (table.work_point[0], table.work_point[1]), radians(table.angle))


def written_joint(joint: GussetDesign, prefix: str, units: Units) -> dict[str, Any]:
    """`prefix` is that of its part."""

    def size(value: float) -> float:
        return written(round(value, 10), "section", units)

    table: dict[str, Any] = {"thickness": size(joint.thickness)}
    if joint.splice_plates:
        table["splice_plates"] = True
    if joint.bearing_plate:
        table["bearing_plate"] = size(joint.bearing_plate)
    if blank := joint.outline:
        table["outline"] = {
            "corners": [list(map(size, corner)) for corner in blank.corners],
            "work_point": list(map(size, blank.work_point)),
            "angle": written(round(remainder(degrees(blank.angle), 360), 12), "number", units),
        }
    return table | {
        "ends": {name.removeprefix(prefix): _written(end, units) for name, end in joint.ends.items()}
    }


def _written(end: EndDesign, units: Units) -> dict[str, Any]:
    def sized(figures: Mapping[str, Any]) -> dict[str, Any]:
        counts = ("lines", "rows")
        return {
            key: int(each) if key in counts else written(each, "section", units)
            for key, each in figures.items()
            if each
        }

    figures = {**(vars(end.bolts) if end.bolts else {}), "overhang": end.overhang}
    if end.weld:
        figures |= {"weld": end.weld.size, "length": end.weld.length}
    covers = [
        sized({"thickness": each.thickness, "rows" if end.bolts else "length": each.extent})
        for each in end.covers
    ]
    return sized(figures) | ({"covers": covers} if covers else {})
