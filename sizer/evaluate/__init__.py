"""`check` and the `Result`: a design becomes stiffnesses and weights, is analysed, and meets the code."""

from sizer.evaluate.assessment import Assessment
from sizer.evaluate.bar_table import BarTable
from sizer.evaluate.candidates import Rejection
from sizer.evaluate.judge import Judge
from sizer.evaluate.result import Result, Sizing, check
from sizer.evaluate.structure import NIL, Structure
from sizer.evaluate.truss import LinearTruss

__all__ = [
    "NIL",
    "Assessment",
    "BarTable",
    "Judge",
    "LinearTruss",
    "Rejection",
    "Result",
    "Sizing",
    "Structure",
    "check",
]
