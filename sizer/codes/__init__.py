"""Design codes: one subpackage for each standard, behind one protocol."""

from sizer.codes.bolts import BOLT_GRADES, find_grade
from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.codes.protocol import DesignCode, Restraint
from sizer.codes.registry import CODE_NAMES, find_code

__all__ = [
    "BOLT_GRADES",
    "CODE_NAMES",
    "Bolt",
    "DesignCode",
    "JointRules",
    "Restraint",
    "Spacing",
    "find_code",
    "find_grade",
]
