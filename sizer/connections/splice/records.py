"""What a file asks of a splice, and what is chosen for it."""

from dataclasses import dataclass

from sizer.arrays import Numbers
from sizer.connections.parts.records import LoneJoint, WebBolts
from sizer.model.joints import JointDesign


@dataclass(frozen=True, kw_only=True)
class Splice(LoneJoint):
    gap: float = 10.0


@dataclass(frozen=True)
class FlangePlate:
    """The outer plate of each flange, and its bolts on one side of the joint."""

    width: Numbers
    thickness: Numbers
    lines: Numbers  # 2, or 4 with a pitch between the two on each side of the web
    rows: Numbers
    pitch: Numbers
    gauge: Numbers  # across the web
    end_distance: Numbers


@dataclass(frozen=True)
class WebPlates:
    """A plate on each face of the web."""

    height: Numbers
    thickness: Numbers
    end_distance: Numbers


@dataclass(frozen=True)
class SpliceDesign(JointDesign):
    diameter: float
    flange: FlangePlate
    web: WebPlates
    web_bolts: WebBolts
