"""Numbers as a problem file writes them: bare, with their own unit, or as expressions of parameters."""

from sizer.expressions.scope import Scope, StressFormula, as_list
from sizer.expressions.syntax import names_in

__all__ = ["Scope", "StressFormula", "as_list", "names_in"]
