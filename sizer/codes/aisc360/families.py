"""Which clauses of AISC 360-16 chapters E to H each family of sections takes."""

from collections.abc import Callable
from typing import NamedTuple

from sizer.codes.aisc360 import shear
from sizer.codes.aisc360.buckling import doubly_symmetric, flexural_only, singly_symmetric
from sizer.codes.aisc360.flexure import angles, elastic, i_shapes, tees, tubes
from sizer.codes.aisc360.flexure.common import Beam
from sizer.codes.aisc360.shear import Curve
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.working import Working
from sizer.model import Material
from sizer.sections import SectionArray


class Clauses(NamedTuple):
    """Nominal strengths. What a family leaves out has no rule, and so has a family that is not listed."""

    buckling: Callable[[SectionArray, Material, Restraint, Working], Working]  # Fe
    flexure: tuple[Callable[[Beam], Working], ...] = ()  # about x, and about y
    shear: Callable[[SectionArray, Material, Restraint, Axis, Curve], Working] | None = None  # but for G2
    plastic: bool = False  # it has the reserve about x and y that H1 counts on


_I_SHAPE = i_shapes.major_axis, i_shapes.minor_axis
_TUBE = Clauses(flexural_only, (tubes.rectangular,) * 2, shear.plated, plastic=True)

CLAUSES = {
    "WF": Clauses(doubly_symmetric, _I_SHAPE, shear.plated, plastic=True),
    "I": Clauses(singly_symmetric, _I_SHAPE, shear.plated, plastic=True),
    "C": Clauses(singly_symmetric, _I_SHAPE, shear.plated, plastic=True),
    "2C": Clauses(singly_symmetric, (i_shapes.major_axis, elastic.by_stress), shear.plated, plastic=True),
    "T": Clauses(singly_symmetric, (tees.in_plane, tees.tee_sideways), shear.plated, plastic=True),
    "2L": Clauses(singly_symmetric, (tees.in_plane, elastic.by_stress), shear.plated, plastic=True),
    "L": Clauses(flexural_only, (angles.single_angle,) * 2, shear.plated),  # `column` adds E4 and E5
    "SHS": _TUBE,
    "RHS": _TUBE,
    "BOX": _TUBE,
    "PIPE": Clauses(flexural_only, (tubes.pipe,) * 2, shear.pipe, plastic=True),
    "ROD": Clauses(flexural_only, (tubes.bar,) * 2, shear.bar, plastic=True),
    "FLAT": Clauses(singly_symmetric, (tubes.bar,) * 2, shear.bar, plastic=True),
    "PI": Clauses(singly_symmetric, (elastic.by_stress,) * 2, shear.pi_shape),
    "GENERAL": Clauses(flexural_only),
}
