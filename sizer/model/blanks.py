"""When two plates are cut alike: for the charge on each different plate, and for the workshop's marks."""

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from math import floor, hypot

from sizer.model.prices import Piece, Point

_STEP = 0.1  # mm
_OFF_ROUND = 0.4871  # round sizes and their halves must not lie where the rounding turns


def blank_of(plate: Piece) -> Hashable:
    """Equal for plates of one steel, thickness and outline, however they lie. Holes do not count."""
    outline = _laid_flat(plate.pattern.outline) if plate.pattern else str(plate.description)
    return plate.material, float(plate.size), outline


@lru_cache(maxsize=4096)
def _laid_flat(outline: tuple[Point, ...]) -> tuple[tuple[int, int], ...]:
    """The first in order, of all the ways to lay an edge along x, either face up."""
    corners = _corners(outline)
    over = [(-x, y) for x, y in reversed(corners)]
    ways = (tuple(_from_first(face[n:] + face[:n])) for face in (corners, over) for n in range(len(face)))
    return min(ways, default=())


def _corners(outline: Sequence[Point]) -> list[Point]:
    """Without repeated points, and those that lie on a straight edge."""
    corners = [(float(x), float(y)) for x, y in outline]
    for n in reversed(range(len(corners))):
        (ax, ay), (x, y), (bx, by) = corners[n - 1], corners[n], corners[(n + 1) % len(corners)]
        if abs((x - ax) * (by - ay) - (y - ay) * (bx - ax)) <= _STEP / 10 * hypot(bx - ax, by - ay):
            del corners[n]
    return corners


def _from_first(corners: Sequence[Point]) -> Iterator[tuple[int, int]]:
    (x0, y0), (x1, y1) = corners[:2]
    edge = hypot(x1 - x0, y1 - y0)
    cos, sin = (x1 - x0) / edge, (y1 - y0) / edge
    for x, y in corners:
        along, across = (x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin
        yield floor(along / _STEP + _OFF_ROUND), floor(across / _STEP + _OFF_ROUND)
