"""Frames in the plane and in space: first order, second order and elastic buckling."""

from sizer.analysis.frame.buckling import Leaning, Modes, buckling_modes
from sizer.analysis.frame.loads import Loads
from sizer.analysis.frame.mesh import DIRECTIONS, Frame, Hinge, Mesh
from sizer.analysis.frame.restraint import idle_rotations
from sizer.analysis.frame.spans import Points, Stations
from sizer.analysis.frame.stiffness import MatrixMap, Rigidity, Solution, Stiffness

__all__ = [
    "DIRECTIONS",
    "Frame",
    "Hinge",
    "Leaning",
    "Loads",
    "MatrixMap",
    "Mesh",
    "Modes",
    "Points",
    "Rigidity",
    "Solution",
    "Stations",
    "Stiffness",
    "buckling_modes",
    "idle_rotations",
]
