"""Two views of each joint on its own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import singledispatch
from typing import Any

from sizer.arrays import Numbers
from sizer.connections.base_plate.anchorage import FOOT, FOOT_THICKNESS
from sizer.connections.base_plate.checks import GROUT
from sizer.connections.lone import BasePlateDetail, CleatDetail, Detail, EndPlateDetail, SpliceDetail
from sizer.connections.parts.web import WebJoint
from sizer.connections.report import Shape, View
from sizer.sections import Section, outline

Span = tuple[Numbers, Numbers]
_BOTH = (-1, 1)


@singledispatch
def views(detail: Detail) -> tuple[View, ...]:
    raise TypeError(type(detail))


@views.register
def _(plate: BasePlateDetail) -> tuple[View, ...]:
    design, column, pedestal = plate.design, plate.section, plate.joint.pedestal
    rows, foot = [side * design.offset for side in _BOTH], -GROUT - design.embedment
    plan = (
        _box("concrete", _about(pedestal.length), _about(pedestal.width)),
        _box("plate", _about(design.length), _about(design.width)),
        *_cut(column, turned=True),
        *_bolts(plate, rows, _spaced(design.anchors, design.spacing)),
    )
    head = FOOT_THICKNESS * design.diameter
    side = [
        _box("concrete", _about(pedestal.length), (max(foot - 150, -GROUT - pedestal.depth), -GROUT)),
        _box("concrete", _about(design.length), (-GROUT, 0)),
        _box("plate", _about(design.length), (0, design.thickness)),
        _box("member", _about(column.depth), (design.thickness, design.thickness + column.depth / 2)),
    ]
    for x in rows:
        side.append(_box("plate", _about(FOOT * design.diameter, x), (foot - head, foot)))
        side.append(_line((x, foot - head - design.diameter), (x, design.thickness + 2 * design.diameter)))
    return View("Plan", plan), View("Elevation", tuple(side))


@views.register
def _(splice: SpliceDetail) -> tuple[View, ...]:
    flange, beam, gap = splice.design.flange, splice.section, splice.joint.gap / 2
    reach = max(splice.flange_length, splice.web_length) / 2 + 60
    rows = [
        side * (gap + flange.end_distance + row * flange.pitch)
        for side in _BOTH
        for row in range(int(flange.rows))
    ]
    side, plan = [], []
    for sign in _BOTH:
        side += _beam(beam, (sign * gap, sign * reach))
        plan.append(_box("member", (sign * gap, sign * reach), _about(beam.b)))
        plan.append(_box("member", (sign * gap, sign * reach), _about(beam.tw)))
    side.append(_box("plate", _about(splice.web_length), _about(splice.web.height)))
    for sign in _BOTH:
        face = sign * beam.h / 2
        side.append(_box("plate", _about(splice.flange_length), (face, face + sign * flange.thickness)))
        side += _web_bolts(splice, splice.web, sign)
        side += [
            _line((x, face - sign * (beam.tf + 15)), (x, face + sign * (flange.thickness + 15))) for x in rows
        ]
    lines = sorted({sign * gauge / 2 for sign in _BOTH for gauge in (flange.gauge, splice.outer_gauge)})
    plan += [_box("plate", _about(splice.flange_length), _about(flange.width)), *_bolts(splice, rows, lines)]
    return View("Elevation", tuple(side)), View("Plan", tuple(plan))


@views.register
def _(plate: EndPlateDetail) -> tuple[View, ...]:
    design, beam = plate.design, plate.section
    rows = _spaced(design.rows, design.pitch)
    rows += [sign * (beam.h / 2 + design.extension) for sign in _BOTH if design.extension]
    face = (
        _box("plate", _about(design.width), _about(design.height)),
        *_cut(beam),
        *_bolts(plate, _spaced(2, design.gauge), rows),
    )
    side = (
        *_beam(beam, (design.thickness, beam.h / 2)),
        _box("plate", (0, design.thickness), _about(design.height)),
        *(_line((-30, y), (design.thickness + 25, y)) for y in rows),
    )
    return View("End view", face), View("Elevation", side)


@views.register
def _(cleats: CleatDetail) -> tuple[View, ...]:
    design, beam, angle = cleats.design, cleats.section, cleats.design.angle
    length, web = _about(design.length), beam.tw / 2
    rows = _spaced(design.support_rows, design.web_bolts.pitch)
    side = (
        _box("member", (-(cleats.joint.support_thickness or angle.thickness), 0), _about(beam.h + 60)),
        *_beam(beam, (cleats.joint.gap, angle.web_leg + 120)),
        _box("plate", (0, angle.web_leg), length),
        _box("plate", (0, angle.thickness), length),
        *_web_bolts(cleats, cleats.web, 1),
        *(_line((-30, y), (angle.thickness + 20, y)) for y in rows),
    )
    legs = [
        (sign * web, sign * (web + leg)) for sign in _BOTH for leg in (angle.support_leg, angle.thickness)
    ]
    face = (
        *(_box("plate", leg, length) for leg in legs),
        *_cut(beam),
        *_bolts(cleats, _spaced(2, 2 * (web + design.support_gauge)), rows),
    )
    return View("Elevation", side), View("End view", face)


def _about(length: Numbers, centre: Numbers = 0.0) -> Span:
    return centre - length / 2, centre + length / 2


def _spaced(count: Numbers, step: Numbers) -> list[Numbers]:
    return [(place - (count - 1) / 2) * step for place in range(int(count))]


def _points(points: Iterable[Any]) -> tuple[tuple[float, float], ...]:
    return tuple((float(x), float(y)) for x, y in points)


def _box(kind: Any, x: Span, y: Span) -> Shape:
    return Shape(kind, _points([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]))


def _line(start: Span, end: Span) -> Shape:
    return Shape("axis", _points([start, end]))


def _bolts(detail: Detail, xs: Sequence[Numbers], ys: Sequence[Numbers]) -> Iterator[Shape]:
    return (Shape("bolt", _points([(x, y)]), detail.design.diameter) for x in xs for y in ys)


def _web_bolts(detail: Detail, web: WebJoint, sign: int) -> Iterator[Shape]:
    layout = web.layout
    xs = [sign * (layout.eccentricity + x) for x in _spaced(layout.lines, layout.gauge)]
    return _bolts(detail, xs, _spaced(layout.rows, layout.pitch))


def _beam(section: Section, x: Span) -> list[Shape]:
    return [_box("member", x, _about(section.h)), _box("member", x, _about(section.h - 2 * section.tf))]


def _cut(section: Section, turned: bool = False) -> Iterator[Shape]:
    """The cross-section. A tube's hollow shows the plate behind it."""
    order = slice(None, None, -1 if turned else 1)
    for polygon in outline(section):
        yield Shape("member", _points(polygon.outer[:, order]), label=section.name)
        yield from (Shape("plate", _points(hole[:, order])) for hole in polygon.holes)
