"""Stiffness analysis and moving loads, on plain stiffnesses and loads. Knows no design code."""

from sizer.analysis.cholesky import Factorisation
from sizer.analysis.mechanism import require_stable
from sizer.analysis.truss import Truss, TrussSolution

__all__ = ["Factorisation", "Truss", "TrussSolution", "require_stable"]
