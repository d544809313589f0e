"""What a file asks of a pair of cleats, and what is chosen for it."""

from dataclasses import dataclass

from sizer.arrays import Numbers
from sizer.connections.parts.records import LoneJoint, WebBolts
from sizer.model.joints import JointDesign
from sizer.sections import Section


@dataclass(frozen=True)
class Angle:
    """A cleat's profile, turned one way."""

    name: str
    web_leg: Numbers
    support_leg: Numbers
    thickness: Numbers
    root: Numbers
    area: Numbers

    @staticmethod
    def of(section: Section, long_on_web: bool = True) -> "Angle":
        legs = sorted((section.h, section.b), reverse=long_on_web)
        return Angle(section.name, legs[0], legs[1], section.tw, section.root, section.weighed_area)


@dataclass(frozen=True, kw_only=True)
class Cleats(LoneJoint):
    angles: tuple[Angle, ...]
    gap: float = 10.0
    support_thickness: float | None = None


@dataclass(frozen=True)
class CleatDesign(JointDesign):
    """A pair of angles, each with one line of bolts to the support."""

    angle: Angle
    length: Numbers
    diameter: float
    web_bolts: WebBolts
    support_rows: Numbers
    support_gauge: Numbers  # from the angle's heel
