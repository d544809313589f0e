"""Steel as unions of prisms: a polygon in the truss's plane, and a range of z across it. All in mm."""

from dataclasses import dataclass, field
from math import cos, dist, radians, sin
from typing import NamedTuple

import numpy as np
import shapely

TOLERANCE = 1.0
CHORDS, GUSSETS, WEBS = range(3)  # the order of erection


class Prism(NamedTuple):
    shape: shapely.Polygon
    low: float
    high: float


class Frame(NamedTuple):
    """Its s runs along a member, and its u across that towards the section's back: to the left if `back` is 1."""

    origin: tuple
    angle: float = 0.0
    back: int = 1

    def at(self, s, u):
        c, n = cos(self.angle), sin(self.angle)
        return self.origin[0] + c * s - n * self.back * u, self.origin[1] + n * s + c * self.back * u

    def seen(self, x, y):
        c, n, x, y = cos(self.angle), sin(self.angle), x - self.origin[0], y - self.origin[1]
        return c * x + n * y, self.back * (c * y - n * x)

    def prism(self, corners, z):
        return Prism(shapely.polygons([self.at(*each) for each in corners]), min(z), max(z))

    def box(self, s, u, z):
        return self.prism([(s[0], u[0]), (s[1], u[0]), (s[1], u[1]), (s[0], u[1])], z)

    def slab(self, normal, s, across, through):
        """A flat whose thickness lies along u or along z."""
        return self.box(s, across, through) if normal == "z" else self.box(s, through, across)

    def line(self, normal, s, across, through):
        """The two ends of a hole in such a flat."""
        return np.array(
            [(*self.at(s, across), n) if normal == "z" else (*self.at(s, n), across) for n in through]
        )


@dataclass(eq=False)
class Part:
    name: str
    stage: int
    prisms: list = field(default_factory=list)

    def cut_out(self, tool):
        left = []
        for shape, low, high in self.prisms:
            if high <= tool.low or low >= tool.high or not shape.intersects(tool.shape):
                left.append(Prism(shape, low, high))
                continue
            first, last = max(low, tool.low), min(high, tool.high)
            left += [Prism(shape, a, b) for a, b in ((low, first), (last, high)) if b - a > 1e-6]
            rest = shapely.get_parts(shape.difference(tool.shape))
            left += [Prism(each, first, last) for each in rest if each.area > 1e-3]
        self.prisms = left

    def holds(self, points):
        inside = np.zeros(len(points), bool)
        for shape, low, high in self.prisms:
            level = ~inside & (low <= points[:, 2]) & (points[:, 2] <= high)
            inside[level] = shapely.intersects_xy(shape, points[level, :2])
        return inside


class Hole(NamedTuple):
    part: Part
    joint: str
    ends: np.ndarray


def cylinder(start, stop, radius):
    """One that lies in the plane is three boxes inside it."""
    if abs(stop[2] - start[2]) > 1e-6:
        turn = np.radians(np.arange(0, 360, 22.5))
        ring = start[:2] + radius * np.column_stack([np.cos(turn), np.sin(turn)])
        return [Prism(shapely.polygons(ring), *sorted((start[2], stop[2])))]
    frame, s = Frame(start[:2], np.arctan2(*(stop - start)[1::-1])), (0.0, dist(start, stop))
    halves = ((radius * cos(radians(each)), radius * sin(radians(each))) for each in (15, 45, 75))
    return [frame.box(s, (-u, u), (start[2] - z, start[2] + z)) for u, z in halves]


def overlap(one, other):
    """The least size of what two prisms share."""
    shared = one.shape.intersection(other.shape)
    if shared.area < 0.1 or shared.buffer(-TOLERANCE / 2).is_empty:
        return 0.0
    a, b, c = shapely.oriented_envelope(shared).exterior.coords[:3]
    return min(dist(a, b), dist(b, c), min(one.high, other.high) - max(one.low, other.low))


class Space:
    """The parts that stand so far."""

    def __init__(self):
        self._prisms, self._bounds = [], np.empty((6, 1024))

    def add(self, part):
        for prism in part.prisms:
            if len(self._prisms) == self._bounds.shape[1]:
                self._bounds = np.hstack([self._bounds, self._bounds])
            self._bounds[:, len(self._prisms)] = _bounds(prism)
            self._prisms.append((part, prism))

    def met_by(self, prisms, stage=WEBS, but=()):
        """How deep, by part."""
        found, bounds = {}, self._bounds[:, : len(self._prisms)]
        for prism in prisms:
            own = _bounds(prism)
            near = (bounds + np.roll(own, 3)[:, None] < -TOLERANCE).all(axis=0)
            for part, other in map(self._prisms.__getitem__, np.flatnonzero(near)):
                if (
                    part.stage <= stage
                    and part not in but
                    and (deep := overlap(prism, other)) > TOLERANCE + 1e-6
                ):
                    found[part] = max(found.get(part, 0.0), deep)
        return found


def _bounds(prism):
    """The least x, y and z, and the greatest with their signs turned."""
    left, bottom, right, top = prism.shape.bounds
    return np.array([left, bottom, prism.low, -right, -top, -prism.high])
