"""A gusset as a workshop cuts it: a rectangle in round sizes, less one or two of its corners."""

from collections.abc import Sequence

import numpy as np

from sizer.connections.gusset import polygon
from sizer.connections.gusset.records import Blank
from sizer.connections.parts.bolts import rounded_up
from sizer.model.prices import Point

STEP = 10.0
_SHORTEST_EDGE = 20.0
_WORTH_A_CUT, _LEAST_CORNER = 0.04, 2500.0  # of the rectangle, and in mm²
_FLIPS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])  # towards the inside, from each corner in turn


def cut_round(points: Sequence[Point], angle: float, close: bool = False) -> Blank:
    """About these points of the truss's plane. Its lower edge lies at `angle`, and touches them."""
    corners, (x, y) = around(polygon.turned(points, -angle), close)
    return Blank(corners, (-x, -y), angle)


def around(points: Sequence[Point], close: bool = False) -> tuple[tuple[Point, ...], Point]:
    """The corners from the lower left one of the rectangle, and where that is. No corner is sharper than a square.

    `close`: all four corners may be cut, however little that saves.
    """
    given = np.array(points)
    low, extent = given.min(axis=0), np.ptp(given, axis=0)
    size = np.array(rounded_up(extent - 1e-6, STEP))
    low[0] -= (size[0] - extent[0]) / 2
    box = (1 - _FLIPS) / 2 * size
    # [corner, leg along x, point]: the longest leg along y that leaves the point on the plate.
    inward = np.maximum((given - low - box[:, None]) * _FLIPS[:, None], 0.0)[:, None]
    legs = np.arange(0.0, max(size[0] - _SHORTEST_EDGE, 0.0) + 1, STEP)
    left = 1 - inward[..., 0] / np.maximum(legs, 1e-9)[:, None]
    tallest = np.where(left > 1e-9, inward[..., 1] / np.maximum(left, 1e-9), np.inf).min(axis=-1)
    tallest = STEP * np.floor(np.minimum(tallest, max(size[1] - _SHORTEST_EDGE, 0.0)) / STEP + 1e-6)
    cuts = np.zeros((4, 2))
    for _ in range(4 if close else 2):
        corner, leg = np.unravel_index((tallest * legs).argmax(), tallest.shape)
        if tallest[corner, leg] * legs[leg] / 2 < (
            STEP**2 if close else max(_WORTH_A_CUT * size.prod(), _LEAST_CORNER)
        ):
            break
        cuts[corner] = legs[leg], tallest[corner, leg]
        # The two corners beside it share an edge with it.
        tallest[corner], tallest[corner ^ 1, legs > size[0] - _SHORTEST_EDGE - legs[leg]] = 0.0, 0.0
        tallest[3 - corner] = np.minimum(tallest[3 - corner], size[1] - _SHORTEST_EDGE - cuts[corner, 1])
    corners: list[Point] = []
    for corner, ((x, y), (dx, dy)) in enumerate(zip(box.tolist(), (cuts * _FLIPS).tolist(), strict=True)):
        corners += [(x, y + dy), (x + dx, y)][:: 1 if corner % 2 == 0 else -1] if dx else [(x, y)]
    return tuple(corners), (float(low[0]), float(low[1]))


def in_place(blank: Blank) -> list[Point]:
    """In the truss's plane, from the work point."""
    x0, y0 = blank.work_point
    return polygon.turned(((x - x0, y - y0) for x, y in blank.corners), blank.angle)


def size_of(blank: Blank) -> tuple[float, float]:
    xs, ys = zip(*blank.corners, strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def squared(blank: Blank) -> Blank:
    """With all of its corners left on."""
    length, width = size_of(blank)
    return blank._replace(corners=tuple(polygon.rectangle((0.0, length), (0.0, width))))


def turned_over(blank: Blank) -> Blank:
    """About its own y axis."""
    length, (x0, y0) = size_of(blank)[0], blank.work_point
    return Blank(tuple((length - x, y) for x, y in blank.corners[::-1]), (length - x0, y0), blank.angle)


def mirrored(blank: Blank) -> Blank:
    """About the vertical."""
    return turned_over(blank)._replace(angle=-blank.angle)
