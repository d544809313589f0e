"""Design codes: one subpackage for each standard, behind one protocol."""

from sizer.codes.joint_protocol import Bolt, JointRules, Spacing
from sizer.codes.protocol import DesignCode, Restraint

__all__ = ["Bolt", "DesignCode", "JointRules", "Restraint", "Spacing"]
