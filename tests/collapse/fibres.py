"""A section as fibres with residual stress, and its stiffness, from its dimensions alone."""

from dataclasses import dataclass
from functools import cache
from math import atan2, cos, pi, sin, sqrt

import numpy as np

SPANDREL, SPANDREL_ARM = 1 - pi / 4, 0.2234  # a fillet's area / r², and its centroid / r from the corner
LAYERS = (-0.5 / sqrt(3), 0.5 / sqrt(3))  # two layers here have a plate's own inertia
# The peak residual stress over fy. That of a WF is ECCS's for a deep one. The others bring a pinned strut
# near to the AISC column curve, which is itself a mean of tests and not their floor.
RESIDUAL = {"WF": 0.3, "T": 0.15, "L": 0.2, "2L": 0.2, "SHS": 0.2, "RHS": 0.2, "PIPE": 0.2, "ROD": 0.0}


@dataclass(frozen=True, eq=False)
class Fibres:
    """`x` and `y` are along the principal axes, which lie `turn` anticlockwise of the section's own."""

    x: np.ndarray
    y: np.ndarray
    areas: np.ndarray
    residual: np.ndarray  # over fy, in balance, tension positive
    turn: float
    j: float
    cw: float

    @property
    def area(self):
        return self.areas.sum()

    @property
    def ix(self):
        return self.areas @ self.y**2

    @property
    def iy(self):
        return self.areas @ self.x**2


@cache
def fibres(section):
    shapes = {"SHS": _box, "RHS": _box, "PIPE": _pipe, "ROD": _rod, "WF": _wide_flange, "T": _tee}
    shapes |= {"L": _angle, "2L": _double_angle}
    if section.family not in shapes:
        raise NotImplementedError(f"sections of the family {section.family}")
    rows, j, cw = shapes[section.family](section)
    x, y, areas, residual = np.array(rows).T
    x, y = x - areas @ x / areas.sum(), y - areas @ y / areas.sum()
    product = areas @ (x * y)
    turn = 0.0
    if abs(product) > 1e-9 * (areas @ x**2):
        turn = atan2(2 * product, areas @ (x**2 - y**2)) / 2
    x, y = x * cos(turn) + y * sin(turn), y * cos(turn) - x * sin(turn)
    for plane in (np.ones_like(x), x, y):
        residual = residual - plane * (areas @ (plane * residual)) / (areas @ plane**2)
    return Fibres(x, y, areas, RESIDUAL[section.family] * residual, turn, j, cw)


def _plate(start, end, t, stresses, layers=LAYERS):
    """Fibres at three Gauss points along a plate, whose residual stress runs straight between `stresses`."""
    start, along = np.array(start), np.subtract(end, start)
    width = np.hypot(*along)
    across = np.array([-along[1], along[0]]) / width
    return [
        (
            *(start + at * along + layer * t * across),
            share * width * t / len(layers),
            np.interp(at, (0, 1), stresses),
        )
        for at, share in ((0.5 - sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + sqrt(0.15), 5 / 18))
        for layer in layers
    ]


def _mirrored(rows):
    return rows + [(-x, y, area, stress) for x, y, area, stress in rows]


def _upended(rows):
    return [(x, -y, area, stress) for x, y, area, stress in rows]


def _flange(s, top):
    """With its fillets. The tips cool first, and are left in compression (the pattern of ECCS)."""
    arm, middle = SPANDREL_ARM * s.root, top - s.tf / 2
    half = _plate((0, middle), (s.b / 4, middle), s.tf, (1, 0), (0,))
    half += _plate((s.b / 4, middle), (s.b / 2, middle), s.tf, (0, -1), (0,))
    if s.root:
        half.append((s.tw / 2 + arm, top - s.tf - arm, SPANDREL * s.root**2, 1))
    return _mirrored(half)


def _open_j(*plates):
    return sum(b * t**3 / 3 for b, t in plates)


def _junction_j(s):
    """What a web's junction adds to a flange, less its two tips (El Darwish and Johnston, 1965)."""
    web, root = s.tw / s.tf, s.root / s.tf
    circle = ((1 + root) ** 2 + web * (root + web / 4)) / (2 * root + 1)
    share = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * web * root - 0.0725 * web**2
    return (share * circle**4 - 0.21) * s.tf**4


def _wide_flange(s):
    half = _flange(s, s.h / 2) + _plate((0, 0), (0, s.h / 2 - s.tf), s.tw, (-1, 1), (0,))
    j = _open_j((2 * s.b, s.tf), (s.h - 2 * s.tf, s.tw)) + 2 * _junction_j(s)
    return half + _upended(half), j, s.tf * s.b**3 * (s.h - s.tf) ** 2 / 24


def _tee(s):
    middle = (s.h - s.tf) / 2
    stem = _plate((0, 0), (0, middle), s.tw, (-1, 0), (0,))
    stem += _plate((0, middle), (0, 2 * middle), s.tw, (0, 1), (0,))
    return _flange(s, s.h) + stem, _open_j((s.b, s.tf), (s.h - s.tf, s.tw)) + _junction_j(s), 0.0


def _angle(s):
    """Heel and toes are in compression. A rounded toe counts as a shorter leg."""
    t, arm = s.tw, SPANDREL_ARM * s.root
    h, b = (leg - SPANDREL * s.dims["toe"] ** 2 / t for leg in (s.h, s.b))
    rows = _plate((t / 2, 0), (t / 2, h / 2), t, (-1, 1)) + _plate((t / 2, h / 2), (t / 2, h), t, (1, -1))
    rows += _plate((t, t / 2), (b / 2, t / 2), t, (-1, 1)) + _plate((b / 2, t / 2), (b, t / 2), t, (1, -1))
    if s.root:
        rows.append((t + arm, t + arm, SPANDREL * s.root**2, -1))
    return rows, _open_j((s.h + s.b - t, t)), 0.0


def _double_angle(s):
    """The two act as one, whatever their stitches."""
    rows, j, _ = _angle(s)
    return _mirrored([(x + s.gap / 2, -y, area, stress) for x, y, area, stress in rows]), 2 * j, 0.0


def _box(s):
    """Cold forming leaves a wall's outside in tension, and its inside in compression."""
    t, quarter = s.tw, []
    r = max(s.root - t / 2, 0.0)
    x, y = (s.b - t) / 2 - r, (s.h - t) / 2 - r
    for layer, stress in zip(LAYERS, (-1, 1), strict=True):
        out = r + layer * t
        for at in (0.5 + offset for offset in LAYERS):
            quarter += [(at * x, y + out, x * t / 4, stress), (x + out, at * y, y * t / 4, stress)]
        if r:
            arm = 2 * out / pi
            quarter.append((x + arm, y + arm, pi * r * t / 4, stress))
    enclosed = (s.b - t) * (s.h - t) - 4 * SPANDREL * r**2
    return _mirrored(quarter + _upended(quarter)), 4 * enclosed**2 * t / (4 * (x + y) + 2 * pi * r), 0.0


def _ring(outer, inner, stress):
    radius, area = sqrt((outer**2 + inner**2) / 2), pi * (outer**2 - inner**2) / 12
    return [(radius * cos(a), radius * sin(a), area, stress) for a in np.arange(12) * pi / 6]


def _pipe(s):
    outer, middle, inner = s.h / 2, (s.h - s.tw) / 2, s.h / 2 - s.tw
    return _ring(outer, middle, 1) + _ring(middle, inner, -1), pi * (outer**4 - inner**4) / 2, 0.0


def _rod(s):
    return _ring(s.h / 2, s.h / 4, 0) + _ring(s.h / 4, 0, 0), pi * s.h**4 / 32, 0.0
