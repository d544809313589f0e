"""Convex polygons, anticlockwise."""

from collections.abc import Iterable, Sequence
from math import cos, dist, sin

from sizer.connections.report import Point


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


def longest_outside(start: Point, stop: Point, polygons: Iterable[Sequence[Point]]) -> float:
    """The longest stretch of a line that lies neither in nor beside any of the polygons."""
    longest = reached = 0.0
    for first, last in sorted(filter(None, (_within(start, stop, each) for each in polygons))):
        longest, reached = max(longest, first - reached), max(reached, last)
    return max(longest, 1 - reached) * dist(start, stop)


def _within(start: Point, stop: Point, polygon: Sequence[Point]) -> tuple[float, float] | None:
    """The shares of a line's length between which it lies in a polygon, of either turning."""
    first, last, turning = 0.0, 1.0, 1 if area(polygon) > 0 else -1
    for (x0, y0), (x1, y1) in edges(polygon):
        near, far = (turning * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) + 1e-6 for x, y in (start, stop))
        if near < 0 and far < 0:
            return None
        if near < 0:
            first = max(first, near / (near - far))
        elif far < 0:
            last = min(last, near / (near - far))
    return (first, last) if first <= last else None


def perimeter(polygon: Sequence[Point]) -> float:
    return sum(dist(*edge) for edge in edges(polygon))


def tidied(polygon: Sequence[Point]) -> list[Point]:
    """Anticlockwise, and without the corners at which it does not turn."""
    points = [point for point, after in edges(polygon) if dist(point, after) > 1e-6]
    before, after = [points[-1], *points[:-1]], [*points[1:], points[0]]
    kept = [
        b for a, b, c in zip(before, points, after, strict=True) if abs(area([a, b, c])) > 1e-6 * dist(a, c)
    ]
    return kept if area(kept) > 0 else kept[::-1]


def notched(polygon: Sequence[Point], others: Iterable[Sequence[Point]]) -> list[list[Point]]:
    """What is left of it outside the others: one polygon, or several. These need not be convex."""
    import shapely

    left = shapely.Polygon(polygon).difference(shapely.union_all([shapely.Polygon(each) for each in others]))
    return [tidied(part.exterior.coords) for part in shapely.get_parts(left) if part.area > 1]


def shared_area(one: Sequence[Point], other: Sequence[Point]) -> float:
    import shapely

    return float(shapely.Polygon(one).intersection(shapely.Polygon(other)).area)


def outside_by(polygon: Sequence[Point], points: Iterable[Point]) -> float:
    """How far the worst of the points lies beyond an edge of a convex polygon."""
    sides = [(a, b, dist(a, b)) for a, b in edges(polygon)]
    return max(-2 * area([a, b, point]) / length for point in points for a, b, length in sides)


def farthest(polygon: Sequence[Point], low: float, high: float) -> float:
    """The greatest x of the polygon between these two y."""
    swapped = [(y, x) for x, y in polygon]
    return max(*(crossing(swapped, y)[1] for y in (low, high)), *(x for x, y in polygon if low <= y <= high))
