"""Numbers as a problem file writes them: bare, with their own unit, or as expressions of parameters."""

from sizer.expressions.scope import Scope, StressFormula
from sizer.expressions.syntax import names_in

__all__ = ["Scope", "StressFormula", "names_in"]
