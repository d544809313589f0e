"""Design codes: a folder for each standard, and beside them the protocols and what they share."""

from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.codes.protocol import DesignCode, Restraint
from sizer.codes.registry import CODE_NAMES, find_code

__all__ = ["CODE_NAMES", "Bolt", "DesignCode", "JointRules", "Restraint", "Spacing", "find_code"]
