"""Joints on their own: what a file asks of each, and what is chosen for it.

An empty tuple of sizes stands for the usual range. While a search runs, the numbers of a design are arrays.
"""

from dataclasses import dataclass
from math import inf

from sizer.arrays import Numbers
from sizer.model.members import Material
from sizer.sections import Section


@dataclass(frozen=True)
class JointForces:
    """Forces that act together. Tension is positive; moment and shear act in either sense."""

    combination: str = "given"
    axial: float = 0.0
    moment: float = 0.0
    shear: float = 0.0
    multiplier: float = 1.0  # on allowable strength
    strength: bool = True  # which limit states are checked under them
    slip: bool = True


@dataclass(frozen=True, kw_only=True)
class LoneJoint:
    """What all kinds share."""

    section: Section
    steel: Material  # of the member
    plate_steel: Material
    forces: tuple[JointForces, ...]
    count: float = 1.0
    grade: str = "A325"
    diameters: tuple[float, ...] = (16.0, 20.0, 22.0, 24.0, 27.0, 30.0)
    threads_in_plane: bool = True
    thicknesses: tuple[float, ...] = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0, 50.0)
    surface: str | None = None  # the class of the faying surface, where the joint must not slip
    clearance: float | None = None  # from a bolt's centre to steel beside it; None: for washer and fillet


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
class BasePlateDesign:
    """A row of anchors outside each flange."""

    width: Numbers
    length: Numbers
    thickness: Numbers
    diameter: float
    anchors: Numbers  # in each row
    offset: Numbers  # of a row from the column's axis
    spacing: Numbers
    embedment: Numbers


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
class WebBolts:
    """Vertical lines of bolts through a beam's web."""

    lines: Numbers
    rows: Numbers
    pitch: Numbers
    gauge: Numbers  # between lines
    eccentricity: Numbers  # of their centre, from the middle of a splice or the face of a support


@dataclass(frozen=True)
class WebPlates:
    """A plate on each face of the web."""

    height: Numbers
    thickness: Numbers
    end_distance: Numbers


@dataclass(frozen=True)
class SpliceDesign:
    diameter: float
    flange: FlangePlate
    web: WebPlates
    web_bolts: WebBolts


@dataclass(frozen=True, kw_only=True)
class EndPlate(LoneJoint):
    support_thickness: float | None = None
    widths: tuple[float, ...] = ()
    gauges: tuple[float, ...] = ()
    extended: tuple[bool, ...] = (False, True)  # the kinds on offer


@dataclass(frozen=True)
class EndPlateDesign:
    """Two lines of bolts, centred on the beam."""

    width: Numbers
    height: Numbers
    thickness: Numbers
    diameter: float
    rows: Numbers  # between the flanges
    pitch: Numbers
    gauge: Numbers
    extension: Numbers = 0.0  # from each flange's outer face to a further row beyond it; 0: a flush plate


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
    """With `members`, their group's section and their forces take the place of those given here."""

    angles: tuple[Angle, ...]
    gap: float = 10.0
    support_thickness: float | None = None
    members: tuple[str, ...] = ()


@dataclass(frozen=True)
class CleatDesign:
    """A pair of angles, each with one line of bolts to the support."""

    angle: Angle
    length: Numbers
    diameter: float
    web_bolts: WebBolts
    support_rows: Numbers
    support_gauge: Numbers  # from the angle's heel


def is_linked(joint: LoneJoint) -> bool:
    """Whether the joint takes its section and forces from members of the model."""
    return isinstance(joint, Cleats) and bool(joint.members)
