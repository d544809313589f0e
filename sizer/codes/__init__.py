"""Design codes: a folder for each standard, and beside them the protocols and what they share."""

from sizer.codes.bolts import BOLT_GRADES, find_grade
from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.codes.protocol import DesignCode, Restraint
from sizer.codes.registry import CODE_NAMES, find_code
from sizer.codes.stability_protocol import StabilityRules

__all__ = [
    "BOLT_GRADES",
    "CODE_NAMES",
    "Bolt",
    "DesignCode",
    "JointRules",
    "Restraint",
    "Spacing",
    "StabilityRules",
    "find_code",
    "find_grade",
]
