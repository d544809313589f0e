"""`[template]`: the usual trusses from a few parameters."""

from sizer.inputs.templates.expansion import expand
from sizer.inputs.templates.keys import TYPES, TemplateTable
from sizer.inputs.templates.starter import starter

__all__ = ["TYPES", "TemplateTable", "expand", "starter"]
