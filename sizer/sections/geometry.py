"""Area, inertia and plastic modulus of plane figures."""

from collections.abc import Sequence
from math import acos, atan2, cos, hypot, pi, sin, tan
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError

Figures = dict[str, Any]  # fields of a Section
XY = tuple[float, float]  # along or about x, and y
Corner = tuple[float, float, float]  # x, y and the radius that rounds it
Layer = tuple[float, float, float]  # from x, to x, height; and its mirror image about x = 0

_CHORDS = 10  # to a rounded corner


def ring(corners: Sequence[Corner]) -> Array:
    """The points of a closed outline, with its corners rounded."""
    points: list[tuple[float, float]] = []
    cuts = []
    for index, corner in enumerate(corners):
        cut, arc = _rounded(corners[index - 1], corner, corners[(index + 1) % len(corners)])
        cuts.append(cut)
        points += arc
    for index, (x, y, _) in enumerate(corners):
        before = corners[index - 1]
        if cuts[index - 1] + cuts[index] > hypot(x - before[0], y - before[1]) + 1e-9:
            raise InputError("its radii are too large for its plates.")
    return np.array(points)


def _rounded(before: Corner, corner: Corner, after: Corner) -> tuple[float, list[tuple[float, float]]]:
    """How much the arc cuts from each side, and its points."""
    x, y, radius = corner
    if radius == 0:
        return 0.0, [(x, y)]
    heading = atan2(y - before[1], x - before[0])
    turn = (atan2(after[1] - y, after[0] - x) - heading + pi) % (2 * pi) - pi
    cut = radius * tan(abs(turn) / 2)
    signed = radius if turn > 0 else -radius
    centre_x = x - cut * cos(heading) - signed * sin(heading)
    centre_y = y - cut * sin(heading) + signed * cos(heading)
    angles = [heading + turn * step / _CHORDS for step in range(_CHORDS + 1)]
    return cut, [(centre_x + signed * sin(a), centre_y - signed * cos(a)) for a in angles]


def mirrored(right: Sequence[Corner], width: float) -> list[Corner]:
    """A whole outline from the corners right of its axis, listed upwards; x then starts at the left edge."""
    half = width / 2
    return [(half + x, y, r) for x, y, r in right] + [(half - x, y, r) for x, y, r in reversed(right)]


def circle(diameter: float, centre: float) -> Array:
    angles = np.linspace(0, 2 * pi, 96, endpoint=False)
    return centre + diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])


def principal_axes(ix: float, iy: float, ixy: float = 0.0) -> Figures:
    """Mohr's circle. `ixy` is zero or, as for an angle with its heel at the bottom left, negative."""
    if ixy == 0:
        return {"iu": max(ix, iy), "iv": min(ix, iy), "alpha": 0.0 if ix >= iy * (1 - 1e-12) else pi / 2}
    radius = hypot((ix - iy) / 2, ixy)
    mean = (ix + iy) / 2
    return {"iu": mean + radius, "iv": mean - radius, "alpha": acos((ix - iy) / 2 / radius) / 2}


def plane_figures(area: float, size: XY, centroid: XY, inertia: XY, plastic: XY, ixy: float = 0.0) -> Figures:
    names = "area", "width", "depth", "cx", "cy", "ix", "iy", "zx", "zy"
    values = area, *size, *centroid, *inertia, *plastic
    return dict(zip(names, values, strict=True)) | principal_axes(*inertia, ixy)


def polygon_figures(points: Array) -> Figures:
    """By Green's theorem, for an anticlockwise outline that touches both axes."""
    x, y = points.T
    x2, y2 = np.concatenate([points[1:], points[:1]]).T
    cross = x * y2 - x2 * y
    area = float(cross.sum()) / 2
    cx, cy = float(cross @ (x + x2)) / (6 * area), float(cross @ (y + y2)) / (6 * area)
    ix = float(cross @ (y * y + y * y2 + y2 * y2)) / 12 - area * cy**2
    iy = float(cross @ (x * x + x * x2 + x2 * x2)) / 12 - area * cx**2
    ixy = float(cross @ (x * y2 + 2 * x * y + 2 * x2 * y2 + x2 * y)) / 24 - area * cx * cy
    plastic = _plastic_modulus(x, y, x2, y2, area, cy), _plastic_modulus(-y, x, -y2, x2, area, cx)
    skew = ixy if abs(ixy) > 1e-9 * (ix + iy) else 0.0
    return plane_figures(area, (float(x.max()), float(y.max())), (cx, cy), (ix, iy), plastic, skew)


def _plastic_modulus(x: Array, y: Array, x2: Array, y2: Array, area: float, centroid: float) -> float:
    """∫|y − yp| dA, with yp halving the area. Each edge adds the strip between itself and x = 0."""
    rising = np.abs(y2 - y) > 1e-9
    x, y, x2, y2 = x[rising], y[rising], x2[rising], y2[rising]
    slope = (x2 - x) / (y2 - y)
    foot = x - slope * y
    levels = np.sort(np.concatenate([y, [y2.max()]]))[:, None]
    start, end = np.minimum(y, levels), np.minimum(y2, levels)
    below = ((end - start) * (foot + slope * (start + end) / 2)).sum(axis=1)
    neutral = float(np.interp(area / 2, below, levels[:, 0]))
    start, end = np.minimum(y - neutral, 0), np.minimum(y2 - neutral, 0)
    moment_below = (foot + slope * neutral) @ (end**2 - start**2) / 2 + slope @ (end**3 - start**3) / 3
    return area * (centroid - neutral) - 2 * float(moment_below)


def layered_figures(layers: Sequence[Layer]) -> Figures:
    """For plates symmetric about y, given as layers from the bottom up."""
    area = moment = inertia = iy = zy = level = reach = 0.0
    for inner, outer, height in layers:
        part, middle = 2 * (outer - inner) * height, level + height / 2
        area += part
        moment += part * middle
        inertia += part * (middle * middle + height * height / 12)
        iy += part * (outer * outer + outer * inner + inner * inner) / 3
        zy += part * (outer + inner) / 2
        level += height
        if outer > reach:
            reach = outer
    cy = moment / area
    ix, zx = inertia - moment * cy, moment - 2 * _moment_of_lowest(layers, area / 2)
    return plane_figures(area, (2 * reach, level), (reach, cy), (ix, iy), (zx, zy))


def _moment_of_lowest(layers: Sequence[Layer], area: float) -> float:
    """The first moment, about the bottom edge, of the lowest `area`."""
    moment = level = 0.0
    for inner, outer, height in layers:
        width = 2 * (outer - inner)
        if width * height >= area:
            return moment + area * (level + area / width / 2)
        moment += width * height * (level + height / 2)
        area -= width * height
        level += height
    return moment
