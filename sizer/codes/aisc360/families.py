"""Nominal flexural strength, AISC 360-16 chapter F."""

from collections.abc import Callable

from sizer.codes.aisc360.flexure import angles, elastic, i_shapes, tees, tubes
from sizer.codes.aisc360.flexure.common import Beam
from sizer.codes.working import Working

_Clause = Callable[[Beam], Working]

# By family: about x, and about y.
_CLAUSES: dict[str, tuple[_Clause, _Clause]] = {
    "WF": (i_shapes.major_axis, i_shapes.minor_axis),
    "I": (i_shapes.major_axis, i_shapes.minor_axis),
    "C": (i_shapes.major_axis, i_shapes.minor_axis),
    "2C": (i_shapes.major_axis, elastic.by_stress),
    "T": (tees.in_plane, tees.tee_sideways),
    "2L": (tees.in_plane, elastic.by_stress),
    "L": (angles.single_angle, angles.single_angle),
    "SHS": (tubes.rectangular, tubes.rectangular),
    "RHS": (tubes.rectangular, tubes.rectangular),
    "BOX": (tubes.rectangular, tubes.rectangular),
    "PIPE": (tubes.pipe, tubes.pipe),
    "ROD": (tubes.bar, tubes.bar),
    "FLAT": (tubes.bar, tubes.bar),
    "PI": (elastic.by_stress, elastic.by_stress),
}


def nominal_moment(beam: Beam) -> Working:
    return _CLAUSES[beam.s.family][beam.axis == "y"](beam)


def is_elastic(beam: Beam) -> bool:
    """Whether the strength comes from F12."""
    return _CLAUSES[beam.s.family][beam.axis == "y"] is elastic.by_stress
