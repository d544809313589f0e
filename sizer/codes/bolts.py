"""Bolt grades, and the sizes that go with a diameter (AISC 360-16 Tables J3.1, J3.3 and J3.4)."""

from math import isclose, pi
from typing import NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.joint_protocol import Bolt
from sizer.errors import InputError, suggest
from sizer.units import FORCES, LENGTHS

_INCH, _KIP, _KN = LENGTHS["in"], FORCES["kip"], FORCES["kN"]


class BoltGrade(NamedTuple):
    """The ASTM grade whose rules apply, and the share of its strength that this one has."""

    like: str
    share: float = 1.0


# A grade with less tensile strength than its ASTM counterpart is scaled down, and none is scaled up.
BOLT_GRADES = {
    "A307": BoltGrade("A307"),
    "A325": BoltGrade("A325"),
    "A490": BoltGrade("A490"),
    "A325M": BoltGrade("A325"),
    "A490M": BoltGrade("A490"),
    "4.6": BoltGrade("A307", 400 / 414),
    "8.8": BoltGrade("A325", 800 / 830),
    "10.9": BoltGrade("A490", 1000 / 1035),
    "F8T": BoltGrade("A325", 800 / 830),
    "F10T": BoltGrade("A490", 1000 / 1035),
}

# Diameter: least edge distance, and least pretension of A325 and of A490. In mm and kN.
_METRIC = {
    12: (18, 49, 61),
    16: (22, 91, 114),
    20: (26, 142, 179),
    22: (28, 176, 221),
    24: (30, 205, 257),
    27: (34, 267, 334),
    30: (38, 326, 408),
    36: (46, 475, 595),
}
# The same by eighths of an inch, in inches and kips.
_INCHES = {
    4: (0.75, 12, 15),
    5: (0.875, 19, 24),
    6: (1.0, 28, 35),
    7: (1.125, 39, 49),
    8: (1.25, 51, 64),
    9: (1.5, 64, 80),
    10: (1.625, 81, 102),
    11: (1.72, 97, 121),
    12: (1.875, 118, 148),
}
# Until 2015 an A325 bolt over 1 in. had 105 ksi, not 120. Its pretension in kips (recalled).
_OLD_A325 = {9: 56, 10: 71, 11: 85, 12: 103}


def find_grade(name: str) -> BoltGrade:
    if (grade := BOLT_GRADES.get(name.strip().upper())) is None:
        raise InputError(f"'{name}' is not a known bolt grade. {suggest(name, BOLT_GRADES)}")
    return grade


def shank_area(bolt: Bolt) -> float:
    return pi * bolt.diameter**2 / 4


def _eighths(bolt: Bolt) -> int | None:
    """The diameter in eighths of an inch, if this is an inch bolt."""
    eighths = round(8 * bolt.diameter / _INCH)
    exact = isclose(eighths * _INCH / 8, bolt.diameter, abs_tol=0.03)
    return eighths if exact and eighths in _INCHES else None


def nominal_hole(bolt: Bolt) -> float:
    """Table J3.3. A long slot counts with its length both ways, as its direction is not known."""
    d, eighths = bolt.diameter, _eighths(bolt)
    if bolt.hole == "long-slot":
        return 2.5 * d
    if eighths is None:
        if bolt.hole == "standard":
            return d + (2 if d < 24 else 3)
        return d + (4 if d <= 20 else 6 if d <= 24 else 8)
    if bolt.hole == "standard":
        return d + _INCH / (16 if eighths < 8 else 8)
    return d + _INCH / 16 * (2 if eighths == 4 else 3 if eighths < 8 else 4 if eighths == 8 else 5)


def damage_allowance(bolt: Bolt) -> float:
    """What B4.3b adds to a hole in a net section."""
    return 2.0 if _eighths(bolt) is None else _INCH / 16


def edge_increment(bolt: Bolt) -> float:
    """Table J3.5: what a larger hole adds to the least edge distance."""
    d = bolt.diameter
    return {"standard": 0.0, "oversize": 2.0 if d < 24 else 3.2, "long-slot": 0.75 * d}[bolt.hole]


def least_edge(bolt: Bolt) -> float:
    """Table J3.4, interpolated between its sizes."""
    if (eighths := _eighths(bolt)) is not None:
        return _INCHES[eighths][0] * _INCH + edge_increment(bolt)
    listed = float(np.interp(bolt.diameter, list(_METRIC), [row[0] for row in _METRIC.values()]))
    return max(listed, 1.25 * bolt.diameter) + edge_increment(bolt)


def long_grip(bolt: Bolt, grip: Numbers) -> Numbers:
    """The share of its strength that an A307 bolt keeps: 1% less for each 2 mm (1/16 in.) beyond 5 diameters.

    Table J3.2, note c. AASHTO 6.13.2.7 has the same rule (recalled).
    """
    if find_grade(bolt.grade).like != "A307":
        return 1.0
    step = 2.0 if _eighths(bolt) is None else _INCH / 16
    return np.clip(1 - 0.01 * (grip - 5 * bolt.diameter) / step, 0.0, 1.0)


def pretension(bolt: Bolt, before_2015: bool = False) -> float:
    """Table J3.1. A size that it lacks takes the table's least pretension per shank area; A307 takes none."""
    like, share = find_grade(bolt.grade)
    if like == "A307":
        return 0.0
    column = 1 if like == "A325" else 2
    if (eighths := _eighths(bolt)) is not None:
        old = before_2015 and like == "A325" and eighths in _OLD_A325
        return share * (_OLD_A325[eighths] if old else _INCHES[eighths][column]) * _KIP
    if bolt.diameter in _METRIC:
        return share * _METRIC[int(bolt.diameter)][column] * _KN
    return share * bolt.diameter**2 * min(row[column] * _KN / d**2 for d, row in _METRIC.items())
