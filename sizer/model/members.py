"""Steel, groups and members."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, nan
from typing import Literal

from sizer.arrays import Array
from sizer.messages import Message
from sizer.sections import Section


@dataclass(frozen=True)
class Material:
    """MPa, and kg/mm³."""

    name: str
    E: float = 200_000.0
    G: float = 77_200.0
    density: float = 7.85e-6
    fy: float = nan
    fu: float = nan
    allowable_tension: float = nan
    # A stress, or a picklable function of area, least radius of gyration and buckling length.
    allowable_compression: float | Callable[[Array, Array, Array], Array] = nan


@dataclass(frozen=True)
class EndPlates:
    """A flat plate at both ends of each member, weak out of the truss's plane."""

    length: float
    width: float
    thickness: float | None = None  # today's
    candidates: tuple[float, ...] = ()
    lap: float | None = 0.0  # offset of the load from the plate's middle; None: the plate's own thickness


@dataclass(frozen=True)
class SlendernessLimits:
    """The largest L/r; 0 where none is set. `bracing` is in compression, for a secondary group."""

    compression: float = 0.0
    tension: float = 0.0
    bracing: float = 0.0
    source: str = ""  # of a named set

    def of_strut(self, secondary: bool) -> float:
        return self.bracing if secondary and self.bracing else self.compression


# Or whether to keep the limits that a code only advises.
Slenderness = SlendernessLimits | bool


@dataclass(frozen=True)
class Group:
    """Members that share one section."""

    name: str
    material: Material
    section: Section | None = None  # today's
    candidates: tuple[Section, ...] = ()  # empty: the group is fixed
    rotation: float = 0.0  # degrees about the member's axis; at 0 the web lies in the vertical plane
    effective_net_ratio: float | None = None  # Ae/Ag, where no joint gives it
    secondary: bool = False  # bracing, for the codes whose slenderness limits tell the two apart
    stitches: int | None = None
    stitch_spacing: float | None = None
    snug_stitches: bool = False  # else welded or pretensioned
    connected_leg: Literal["long", "short", "both"] = "long"  # of a single angle; `both`: concentric
    stiffener_spacing: float = inf
    fatigue_category: str | None = None
    end_plates: EndPlates | None = None
    box_truss: bool = False  # its single angles are web members of a box or space truss, as E5(b) has them
    slenderness: Slenderness | None = None  # None: the problem's

    def slenderness_rules(self, usual: Slenderness) -> tuple[Slenderness, ...]:
        """The first that sets a limit holds. So the problem's fills in what the group's own table leaves out."""
        if self.slenderness is None:
            return (usual,)
        return (self.slenderness,) if isinstance(self.slenderness, bool) else (self.slenderness, usual)


@dataclass(frozen=True)
class GivenForces:
    """Factored magnitudes from another analysis. The moments act with either axial force."""

    combination: str = Message("given")
    tension: float = 0.0
    compression: float = 0.0
    moment_x: float = 0.0
    moment_y: float = 0.0
    shear: float = 0.0


@dataclass(frozen=True)
class Member:
    """A bar or beam between two nodes, or a length with given forces.

    A member that is the `same_as` another stands for that piece of steel in a second plane part. It
    has that one's group, weighs nothing, and is checked under its own forces plus that one's axial force.
    """

    name: str
    group: str
    length: float
    nodes: tuple[str, str] | None = None
    forces: tuple[GivenForces, ...] = ()
    sagging: bool | None = None  # the sense of the given moments about x; None: either
    beam: bool = False
    # At each end, of `x` and `y` (bending about the section's axes) and `z` (twist).
    releases: tuple[frozenset[str], frozenset[str]] = (frozenset(), frozenset())
    roll: float = 0.0  # degrees, added to the group's rotation
    tension_only: bool = False
    buckling_length: tuple[float | None, float | None, float | None] = (None, None, None)  # x, y, twist
    k: float = 1.0  # on the buckling lengths that are not given
    unbraced_length: float | None = None
    cb: float | None = None
    count: float = 1.0  # how often it stands in the whole structure
    same_as: str | None = None
    piece_of: str | None = None  # the file's member, where nodes that lie on it divide it
    weight_in_plane: bool = True  # False in a part that lies flat, such as a wind truss
    weight_to: tuple[tuple[str, float], ...] = ()  # nodes of other parts that take these shares of its weight
    # That its braces hold. None: both with `unbraced_length`, else the top.
    braced_flange: Literal["top", "bottom", "both"] | None = None
