"""ANSI/AISC 360-16 and SNI 1729:2020, in LRFD and ASD."""

from sizer.codes.aisc360.joints import AiscJoints
from sizer.codes.aisc360.members import Aisc360

__all__ = ["Aisc360", "AiscJoints"]
