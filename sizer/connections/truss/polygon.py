"""Convex polygons, anticlockwise."""

from collections.abc import Iterable, Sequence
from math import cos, sin

Point = tuple[float, float]


def turned(points: Iterable[Point], angle: float) -> list[Point]:
    c, s = cos(angle), sin(angle)
    return [(c * x - s * y, s * x + c * y) for x, y in points]


def rectangle(along: tuple[float, float], across: tuple[float, float]) -> list[Point]:
    (near, far), (right, left) = along, across
    return [(near, right), (far, right), (far, left), (near, left)]


def hull(points: Iterable[Point]) -> list[Point]:
    """Andrew's monotone chain."""
    ordered = sorted(set(points), key=lambda point: (round(point[0], 6), point[1]))
    chains = []
    for run in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for x, y in run:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 1e-6:
                    break
                chain.pop()
            chain.append((x, y))
        chains += chain[:-1]
    return chains


def edges(polygon: Sequence[Point]) -> Iterable[tuple[Point, Point]]:
    return zip(polygon, [*polygon[1:], polygon[0]], strict=True)


def area(polygon: Sequence[Point]) -> float:
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges(polygon)) / 2


def crossing(polygon: Sequence[Point], x: float) -> tuple[float, float]:
    """The least and the greatest y of the polygon at this x. Both are 0 where it does not reach there."""
    found = []
    for (x0, y0), (x1, y1) in edges(polygon):
        if abs(x0 - x) < 1e-6:
            found.append(y0)
        elif (x0 - x) * (x1 - x) < 0:
            found.append(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    return min(found, default=0.0), max(found, default=0.0)
