"""ANSI/AISC 360-10 and SNI 1729:2015, in LRFD and ASD."""

from sizer.codes.aisc360_10.members import Aisc2010

__all__ = ["Aisc2010"]
