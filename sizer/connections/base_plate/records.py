"""What a file asks of a base plate, and what is chosen for it."""

from dataclasses import dataclass
from math import inf

from sizer.arrays import Numbers
from sizer.connections.parts.records import LoneJoint
from sizer.model.joints import JointDesign


@dataclass(frozen=True)
class Pedestal:
    """The concrete under a base plate, centred on it. `length` is along the column's web."""

    width: float
    length: float
    fc: float
    depth: float = inf


@dataclass(frozen=True, kw_only=True)
class BasePlate(LoneJoint):
    pedestal: Pedestal
    reinforcement: float = 0.0  # the area beside each row of anchors; infinite: as much as is needed
    reinforcement_fy: float = 400.0
    widths: tuple[float, ...] = ()
    lengths: tuple[float, ...] = ()
    anchors: tuple[int, ...] = (2, 3, 4, 5)
    offsets: tuple[float, ...] = ()
    embedments: tuple[float, ...] = ()


@dataclass(frozen=True)
class BasePlateDesign(JointDesign):
    """A row of anchors outside each flange."""

    width: Numbers
    length: Numbers
    thickness: Numbers
    diameter: float
    anchors: Numbers  # in each row
    offset: Numbers  # of a row from the column's axis
    spacing: Numbers
    embedment: Numbers
