"""Candidates, the selection model, the search, and the lower bound."""

from sizer.optimise.driver import Progress, size
from sizer.optimise.export import selection_model

__all__ = ["Progress", "selection_model", "size"]
