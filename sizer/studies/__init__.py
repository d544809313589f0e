"""Comparisons and sweeps: many runs of `size`, side by side."""

from sizer.studies.comparison import compare
from sizer.studies.sweeping import sweep

__all__ = ["compare", "sweep"]
