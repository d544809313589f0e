"""AASHTO LRFD Bridge Design Specifications, first (1994) and ninth (2020) editions."""

from sizer.codes.aashto.members import Aashto1994, Aashto2020

__all__ = ["Aashto1994", "Aashto2020"]
