"""Candidates, the selection model, the search, and the lower bound."""

from sizer.optimise.core.budget import Progress
from sizer.optimise.driver import size
from sizer.optimise.export import selection_model

__all__ = ["Progress", "selection_model", "size"]
