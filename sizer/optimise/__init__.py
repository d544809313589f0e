"""Candidates, the selection model, the search, and the lower bound."""

from sizer.optimise.driver import size
from sizer.optimise.export import selection_model
from sizer.optimise.run import Progress

__all__ = ["Progress", "selection_model", "size"]
