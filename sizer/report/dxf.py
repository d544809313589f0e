"""Plates as DXF, in mm at full size: outlines on CUT, holes on HOLES, and all else on MARK."""

import io
import re
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Any, NamedTuple

from sizer.model.prices import Pattern, Point
from sizer.report.languages import Language

_COLOURS = {"CUT": 7, "HOLES": 1, "MARK": 3}
_LONGEST_TEXT = 250
_LINE, _LETTER = 1.6, 1.0  # times the height of a text, at most
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\U00010000-\U0010ffff]")


class Template(NamedTuple):
    """One plate, with its origin at the lower left. The first of its lines is its title."""

    pattern: Pattern
    lines: Sequence[str]


def dxf(templates: Sequence[Template], heading: Sequence[str], language: Language) -> bytes:
    """Side by side in rows, the first plate at the origin, and the heading over them all."""
    import ezdxf
    from ezdxf import zoom

    drawing = ezdxf.new("R2000", units=ezdxf.units.MM)
    for name, colour in _COLOURS.items():
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()
    # Letters are a fortieth of the largest plate.
    height = max(round(max(max(corner) for each in templates for corner in each.pattern.outline) / 40), 4)
    texts = [[language.say(line) for line in each.lines] for each in templates]
    boxes = [_box(each.pattern, lines, height) for each, lines in zip(templates, texts, strict=True)]
    places = list(_in_rows(boxes, 4 * height))
    left, bottom = (place - low for place, low in zip(places[0], boxes[0][0], strict=True))
    corners = []
    for template, lines, (low, high), (x, y) in zip(templates, texts, boxes, places, strict=True):
        x, y = x - low[0] - left, y - low[1] - bottom
        _draw(space, template.pattern, x, y)
        _write(space, lines, (x, y + high[1]), height)
        corners += [(x + low[0], y + low[1]), (x + high[0], y + high[1])]
    said = [language.say(line) for line in heading]
    top = max(y for _, y in corners) + _LINE * height * (len(said) + 1)
    _write(space, said, (0.0, top), height)
    xs, ys = zip(*corners, (_LETTER * height * max(map(len, said), default=0), top), strict=True)
    space.dxf.extmin, space.dxf.extmax = (min(xs), min(ys), 0), (max(xs), max(ys), 0)
    zoom.window(space, (min(xs), min(ys)), (max(xs), max(ys)))
    stream = io.StringIO()
    drawing.write(stream)
    return drawing.encode(stream.getvalue())


def _box(pattern: Pattern, lines: Sequence[str], height: float) -> tuple[Point, Point]:
    """The lower left and upper right of a plate with its axes, and its lines above those."""
    xs, ys = zip(*pattern.outline, *(point for axis in pattern.axes for point in axis), strict=True)
    right = max(*xs, _LETTER * height * max(map(len, lines)))
    return (min(xs), min(ys)), (right, max(ys) + _LINE * height * (len(lines) + 0.5))


def _in_rows(boxes: Sequence[tuple[Point, Point]], gap: float) -> Iterator[Point]:
    """The lower left of each. The rows run downwards, and make a sheet that is somewhat wider than high."""
    sizes = [(high[0] - low[0] + gap, high[1] - low[1] + gap) for low, high in boxes]
    widest, x, top, deepest = sqrt(2 * sum(wide * high for wide, high in sizes)), 0.0, 0.0, 0.0
    for wide, high in sizes:
        if x and x + wide > widest:
            x, top, deepest = 0.0, top - deepest, 0.0
        yield x, top - high
        x, deepest = x + wide, max(deepest, high)


def _draw(space: Any, pattern: Pattern, right: float, up: float) -> None:
    def moved(x: float, y: float) -> Point:
        return round(x + round(right), 6), round(y + round(up), 6)

    space.add_lwpolyline([moved(*each) for each in pattern.outline], close=True, dxfattribs={"layer": "CUT"})
    for x, y, diameter in pattern.holes:
        space.add_circle(moved(x, y), diameter / 2, dxfattribs={"layer": "HOLES"})
    for start, stop in pattern.axes:
        space.add_line(moved(*start), moved(*stop), dxfattribs={"layer": "MARK"})
    for work_point in {start for start, _ in pattern.axes}:
        space.add_point(moved(*work_point), dxfattribs={"layer": "MARK"})


def _write(space: Any, lines: Sequence[str], top_left: Point, height: float) -> None:
    for row, line in enumerate(lines, start=1):
        place = top_left[0], top_left[1] - row * _LINE * height
        space.add_text(_literal(line), height=height, dxfattribs={"layer": "MARK", "insert": place})


def _literal(text: str) -> str:
    """So that no name is read as one of DXF's codes, which begin with %%, ^ or a backslash."""
    text = _UNPRINTABLE.sub("?", text)[:_LONGEST_TEXT].replace("\\", "\\U+005C").replace("^", "^ ")
    return text.replace("%", "%%%") if "%%" in text else text
