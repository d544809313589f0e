"""What the views of a joint on its own are drawn with."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sizer.arrays import Numbers
from sizer.connections.parts.detail import Detail
from sizer.connections.parts.web import WebJoint
from sizer.connections.report import Shape
from sizer.model.prices import Pattern
from sizer.sections import Section, outline

Span = tuple[Numbers, Numbers]
BOTH = (-1, 1)


def about(length: Numbers, centre: Numbers = 0.0) -> Span:
    return centre - length / 2, centre + length / 2


def spaced(count: Numbers, step: Numbers) -> list[Numbers]:
    return [(place - (count - 1) / 2) * step for place in range(int(count))]


def _points(points: Iterable[Any]) -> tuple[tuple[float, float], ...]:
    return tuple((float(x), float(y)) for x, y in points)


def box(kind: Any, x: Span, y: Span) -> Shape:
    return Shape(kind, _points([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]))


def axis(start: Span, end: Span) -> Shape:
    return Shape("axis", _points([start, end]))


def bolts_at(detail: Detail, xs: Sequence[Numbers], ys: Sequence[Numbers]) -> Iterator[Shape]:
    return (Shape("bolt", _points([(x, y)]), detail.design.diameter) for x in xs for y in ys)


def drilled(plate: Shape, bolts: Iterable[Shape], hole: float) -> Pattern:
    """A plate that is drawn face on, with a hole for each of these bolts."""
    return Pattern(plate.points, tuple((*bolt.points[0], float(hole)) for bolt in bolts))


def web_bolts(detail: Detail, web: WebJoint, sign: int) -> Iterator[Shape]:
    layout = web.layout
    xs = [sign * (layout.eccentricity + x) for x in spaced(layout.lines, layout.gauge)]
    return bolts_at(detail, xs, spaced(layout.rows, layout.pitch))


def side_of(section: Section, x: Span) -> list[Shape]:
    return [box("member", x, about(section.h)), box("member", x, about(section.h - 2 * section.tf))]


def cut(section: Section, turned: bool = False) -> Iterator[Shape]:
    """The cross-section. A tube's hollow shows the plate behind it."""
    order = slice(None, None, -1 if turned else 1)
    for polygon in outline(section):
        yield Shape("member", _points(polygon.outer[:, order]), label=section.name)
        yield from (Shape("plate", _points(hole[:, order])) for hole in polygon.holes)
