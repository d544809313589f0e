"""What a file asks of an end plate, and what is chosen for it."""

from dataclasses import dataclass

from sizer.arrays import Numbers
from sizer.connections.parts.records import LoneJoint
from sizer.model.joints import JointDesign


@dataclass(frozen=True, kw_only=True)
class EndPlate(LoneJoint):
    support_thickness: float | None = None
    widths: tuple[float, ...] = ()
    gauges: tuple[float, ...] = ()
    extended: tuple[bool, ...] = (False, True)  # the kinds on offer


@dataclass(frozen=True)
class EndPlateDesign(JointDesign):
    """Two lines of bolts, centred on the beam."""

    width: Numbers
    height: Numbers
    thickness: Numbers
    diameter: float
    rows: Numbers  # between the flanges
    pitch: Numbers
    gauge: Numbers
    extension: Numbers = 0.0  # from each flange's outer face to a further row beyond it; 0: a flush plate
