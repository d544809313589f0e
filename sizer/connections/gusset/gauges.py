"""Standard gauges: the AISC Manual's workable ones, and those usual for JIS sections. All are recalled."""

from collections.abc import Callable

import numpy as np

from sizer.arrays import Numbers
from sizer.units import LENGTHS

_INCH = LENGTHS["in"]
# By leg: from the heel to a single line.
_INCH_LEGS = {2: 1.125, 2.5: 1.375, 3: 1.75, 3.5: 2.0, 4: 2.5, 5: 3.0, 6: 3.5, 7: 4.0, 8: 4.5}
_METRIC_LEGS = {40: 22.0, 45: 25.0, 50: 30.0, 60: 35.0, 65: 35.0, 70: 40.0, 75: 40.0, 80: 45.0, 90: 50.0}
# By leg: from the heel to the first of two lines, and on to the second.
_INCH_PAIRS = {5.0: (2.0, 1.75), 6: (2.25, 2.5), 7: (2.5, 3.0), 8: (3.0, 3.0)}
_METRIC_PAIRS = {
    125: (50.0, 35.0),
    130: (50.0, 40.0),
    150: (55.0, 55.0),
    175: (60.0, 70.0),
    200: (60.0, 90.0),
}
# By the width of a flange: between its two lines.
_FLANGES = {100: 60.0, 125: 75.0, 150: 90.0, 175: 105.0, 200: 120.0, 250: 150.0}
_NOMINAL = 5.0  # a flange is within this of the width that names it


def usual_gauge(leg: Numbers) -> Numbers:
    """From an angle's heel to a single line of bolts, or to the middle of several."""
    return _each(_single, leg)


def two_gauges(leg: Numbers) -> tuple[Numbers, Numbers]:
    """Both are 0 where the leg has none."""
    return _each(lambda each: _pair(each)[0], leg), _each(lambda each: _pair(each)[1], leg)


def flange_gauge(width: Numbers) -> Numbers:
    """0 where the flange has none."""
    return _each(lambda each: sum(g for b, g in _FLANGES.items() if abs(each - b) <= _NOMINAL), width)


def _single(leg: float) -> float:
    if (inches := round(leg / _INCH, 2)) in _INCH_LEGS:
        return _INCH_LEGS[inches] * _INCH
    return _METRIC_LEGS.get(round(leg), 5.0 * round(0.55 * leg / 5))


def _pair(leg: float) -> tuple[float, float]:
    if inches := _INCH_PAIRS.get(round(leg / _INCH, 2)):
        return inches[0] * _INCH, inches[1] * _INCH
    return _METRIC_PAIRS.get(round(leg), (0.0, 0.0))


def _each(gauge: Callable[[float], float], size: Numbers) -> Numbers:
    if not isinstance(size, np.ndarray):
        return gauge(size)
    sizes, which = np.unique(size, return_inverse=True)
    return np.array([gauge(each) for each in sizes.tolist()], dtype=float)[which]
