"""Candidates, the selection model, the search, and the lower bound."""

from sizer.optimise.driver import Progress, size
from sizer.optimise.export.choose import selection_model
from sizer.optimise.export.written import design_of

__all__ = ["Progress", "design_of", "selection_model", "size"]
