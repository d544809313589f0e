"""A truss joint: what the file allows at a node, and what is chosen for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sizer.model.joints import Joint, JointDesign
from sizer.model.members import Material
from sizer.model.prices import Point


@dataclass(frozen=True)
class Fastening:
    """How one member end may be fixed to its gussets."""

    welded: bool = False
    grade: str = "A325"
    diameters: tuple[float, ...] = (16.0, 20.0, 22.0, 24.0)
    threads_in_plane: bool = True
    hole: Literal["standard", "oversize", "long-slot"] = "standard"
    # `joint`: only where another end of its joint is.
    slip_critical: Literal["never", "joint", "reversal", "always"] = "never"
    surface: str = "A"
    electrode: float = 483.0  # FEXX
    weld_sizes: tuple[float, ...] = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0)

    def nearest(self, diameter: float) -> float:
        """To the job's, among its own. 0 stands for any."""
        return diameter and min(self.diameters, key=lambda each: abs(each - diameter))


@dataclass(frozen=True)
class Gusset(Joint):
    """One node. A member that meets it and is not in `ends` is not fixed by this joint."""

    at_node = True
    ends: Mapping[str, Fastening]
    steel: Material
    thicknesses: tuple[float, ...]  # the stocked plates, rising
    gussets: int = 1
    clearance: float = 10.0  # between members
    strength_share: float = 0.0  # of each member's strength, which its end must carry at least


@dataclass(frozen=True)
class BoltLayout:
    """The bolts in one flange, web or leg: `lines` along the member, each of `rows` bolts."""

    diameter: float
    lines: int
    rows: int
    pitch: float | None = None  # None, here and below: the usual one
    gauge: float | None = None  # between the two outer lines
    end_distance: float | None = None
    heel_distance: float | None = None  # to the nearest line in an angle's leg or a tee's stem
    step: float | None = None  # between neighbouring lines on one side of a web


@dataclass(frozen=True)
class Weld:
    """Each of the fillets along the member."""

    size: float
    length: float


class CoverDesign(NamedTuple):
    """The plates on one element of a spliced chord, on this side of the splice."""

    thickness: float
    extent: float  # rows of bolts, or the length of each fillet


class Blank(NamedTuple):
    """A gusset as it is cut. Its own x axis lies at `angle` in the truss's plane."""

    corners: tuple[Point, ...]  # convex, anticlockwise
    work_point: Point
    angle: float


@dataclass(frozen=True)
class EndDesign:
    """Bolts or welds. A bolted tube has both: it is welded to a slotted plate, which takes the bolts."""

    bolts: BoltLayout | None = None
    weld: Weld | None = None
    overhang: float = 0.0  # of the gusset, beyond the back of a chord that ends on it
    covers: tuple[CoverDesign, ...] = ()  # on each element that the gussets do not hold


@dataclass(frozen=True)
class GussetDesign(JointDesign):
    """A continuous chord has one entry in `ends`, under either of its two members."""

    at_node = True
    thickness: float
    ends: Mapping[str, EndDesign]
    splice_plates: bool = False  # on the far face of a chord that is spliced between two gussets
    outline: Blank | None = None  # None: the tightest convex one
    bearing_plate: float = 0.0  # its thickness, at a heel whose rafter is cut on the slope
