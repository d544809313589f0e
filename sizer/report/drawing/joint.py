"""A view of a joint: plates, members, bolts and welds, with the leading dimensions."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import Shape, View
from sizer.report.amounts import Amounts
from sizer.report.drawing.canvas import Canvas, Drawing, across, text_width, unit

# The room for one view, by how many the joint has.
_ROOM = {1: (520.0, 300.0), 2: (280.0, 270.0)}
_LEAST_ROOM = 170.0, 140.0
_MOST_LINES = 14


def draw_joint(views: Sequence[View], amounts: Amounts, length: float | None = None) -> list[Drawing]:
    """All views at one scale. `length` is the main plate's along its chord, which may slope."""
    extents = np.array([np.ptp(_corners(view.shapes), axis=0) for view in views]).reshape(-1, 2)
    scale = float((_ROOM.get(len(views), _LEAST_ROOM) / extents.max(axis=0, initial=1.0)).min())
    return [_draw_view(view, scale, amounts, length) for view in views]


def _draw_view(view: View, scale: float, amounts: Amounts, length: float | None) -> Drawing:
    canvas, flip = Canvas(), np.array([scale, -scale])
    for shape in view.shapes:
        points = np.array(shape.points) * flip
        if shape.kind == "bolt":
            radius = max(shape.diameter * scale / 2, 1.0)
            canvas.circle(points[0], radius, "bolt")
            canvas.reserve(points[0], points[0], 2 * radius)
        else:
            style = "profile" if shape.kind == "member" else shape.kind
            canvas.line(points, style, closed=shape.kind not in ("axis", "weld"))
    if plates := [np.array(shape.points) * flip for shape in view.shapes if shape.kind == "plate"]:
        plate = max(plates, key=lambda corners: np.ptp(corners, axis=0).prod())
        bolts = np.array([shape.points[0] for shape in view.shapes if shape.kind == "bolt"]).reshape(-1, 2)
        if len(bolts) != np.prod([len(np.unique(each.round(3))) for each in bolts.T]):
            bolts = bolts[:0]  # only a regular grid is dimensioned; the ends' tables give the rest
        along = _along(view, plate, flip, length and length * scale)
        everything = _corners(view.shapes) * flip
        for direction, out in ((along, -across(along)), (across(along), along)):
            stations = _chains(plate @ direction, (bolts * flip) @ direction, scale, amounts)
            base = (everything @ out).max() * out
            for level, (chain, texts) in enumerate(stations):
                canvas.dimension([base + at * direction for at in chain], (13 + 19 * level) * out, texts)
    for shape in view.shapes:
        if shape.label not in ("", view.title):
            _name(canvas, shape, np.array(shape.points) * flip)
    return canvas.finish()


def _along(view: View, plate: Array, flip: Array, length: float | None) -> Array:
    """Level, unless the plate has the given length along the axis of one of its members."""
    axes = [np.diff(shape.points, axis=0)[0] * flip for shape in view.shapes if shape.kind == "axis"]
    for direction in map(unit, [(1.0, 0.0), *axes]):
        if length and abs(np.ptp(plate @ direction) - length) < 1e-6 * length:
            return direction if direction[0] >= 0 else -direction
    return np.array([1.0, 0.0])


def _chains(plate: Array, bolts: Array, scale: float, amounts: Amounts) -> list[tuple[Array, list[str]]]:
    """The plate's edges, and before them its lines of bolts where there is room for the figures."""
    edges = np.array([plate.min(), plate.max()])
    lines = np.unique(np.concatenate([edges, bolts[(bolts > edges[0]) & (bolts < edges[1])]]).round(6))
    chains = []
    for chain in (lines, edges) if 2 < len(lines) <= _MOST_LINES else (edges,):
        texts = [amounts.bare((end - start) / scale, "section") for start, end in pairwise(chain)]
        inner = zip(texts[1:-1], np.diff(chain)[1:-1], strict=True)
        if all(text_width(text) < step + 2 for text, step in inner):
            chains.append((chain, texts))
    return chains


def _name(canvas: Canvas, shape: Shape, points: Array) -> None:
    """Inside the shape, towards its far end, where no bolts are."""
    if len(points) > 4:  # a cross-section has no room for its name
        low, _ = canvas.bounds
        canvas.write(shape.label, np.array([points[:, 0].mean(), low[1] - 8]), style="name")
        return
    centre = points.mean(axis=0)
    far = points[np.argsort(-np.linalg.norm(points, axis=1))[:2]].mean(axis=0)
    places = [far + share * (centre - far) for share in (0.3, 0.15, 0.5, 1.0)]
    if not canvas.label(shape.label, places, style="name"):
        canvas.label_near(shape.label, far, far - centre, "name")


def _corners(shapes: Sequence[Shape]) -> Array:
    return np.concatenate([np.array(shape.points, dtype=float) for shape in shapes])
