"""`check` and the `Result`: a design becomes stiffnesses and weights, is analysed, and meets the code."""

from sizer.evaluate.assessment import Assessment
from sizer.evaluate.judge import Judge
from sizer.evaluate.members.candidates import Rejection
from sizer.evaluate.result.result import Result, Sizing, check
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.truss.bar_table import BarTable
from sizer.evaluate.truss.linear import LinearTruss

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
