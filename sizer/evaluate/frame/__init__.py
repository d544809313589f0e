"""Beams, rigid joints, slack bars and stability: every model that is not a plain first-order truss."""

from sizer.evaluate.frame.extras import frame_record
from sizer.evaluate.frame.model import FrameModel

__all__ = ["FrameModel", "frame_record"]
