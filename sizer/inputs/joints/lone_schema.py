"""The tables of joints on their own. Dimensions are in the section unit."""

from math import inf
from typing import Annotated, Any

from pydantic import Field

from sizer.expressions import Scope
from sizer.inputs.fields import Count, Flag, KeyTable, Listed, Name, Names, Read, Stress, Text, number, whole

Thin = Annotated[float, number("section", least=2, most=200)]
Extent = Annotated[float, number("section", least=10, most=20_000)]
Gap = Annotated[float, number("section", least=0, most=1000)]
Thins = Annotated[list[Thin], Listed, Field(min_length=1, max_length=30)]
Extents = Annotated[list[Extent], Listed, Field(min_length=1, max_length=100)]
Rows = Annotated[int, whole(2, 100)]
Lines = Annotated[int, whole(1, 10)]
Magnitude = Annotated[float, number("force", least=0)]


def _reinforcement(given: Any, scope: Scope) -> float:
    return inf if str(given).strip().lower() == "design" else number("area", least=0).function(given, scope)


class ShearTable(KeyTable):
    """Factored forces as magnitudes. The others act with either axial force."""

    tension: Magnitude = 0.0
    compression: Magnitude = 0.0
    shear: Magnitude = 0.0


class MomentTable(ShearTable):
    moment_x: Annotated[float, number("moment", least=0)] = 0.0
    """About the strong axis, in either sense."""


class ShearRow(ShearTable):
    """The forces of one combination."""

    combination: Name | None = None


class MomentRow(MomentTable):
    """The forces of one combination."""

    combination: Name | None = None


class JointTable(KeyTable):
    material: Name | None = None
    """Of the member."""
    plate_material: Name | None = None
    """Of plates and angles, where it is another."""
    count: Count | None = None
    """How often the joint stands."""
    bolt_grade: Text | None = None
    bolt_diameters: Thins | None = None
    threads_in_plane: Flag = True
    clearance: Thin | None = None
    """From a bolt's centre to the steel beside it, in a new design."""


class PlatedTable(JointTable, MomentTable):
    section: Text
    forces: Annotated[list[MomentRow], Listed] = Field(default_factory=list)
    plates: Thins | None = None
    """The thicknesses in stock."""


class SlipTable(KeyTable):
    slip_critical: Flag = False
    surface: Text = "A"
    """The class of the faying surface."""


class PedestalTable(KeyTable):
    """The concrete, centred under the plate."""

    width: Extent
    length: Extent
    """Along the column's web."""
    depth: Extent = inf
    fc: Annotated[float, number("stress", least=10, most=150)]
    """The cylinder strength."""


class BuiltBasePlate(KeyTable):
    """Today's plate, with a row of anchors outside each flange."""

    width: Extent
    length: Extent
    thickness: Thin
    diameter: Thin
    anchors: Rows
    """In each row."""
    offset: Extent
    """Of each row from the column's axis."""
    spacing: Extent
    embedment: Extent


class BasePlateTable(PlatedTable):
    """A column's base plate and its anchors."""

    pedestal: PedestalTable
    anchor_reinforcement: Annotated[float, Read(_reinforcement, ("number", "string"))] = 0.0
    """The area at each row of anchors, or "design" to be told it."""
    reinforcement_fy: Stress = 400.0
    widths: Extents | None = None
    lengths: Extents | None = None
    anchors: Annotated[list[Rows], Listed, Field(min_length=1, max_length=20)] | None = None
    """The counts on offer for each row."""
    offsets: Extents | None = None
    embedments: Extents | None = None
    built: BuiltBasePlate | None = None


class BuiltFlange(KeyTable):
    """The plate on each flange, and its bolts on one side of the joint."""

    width: Extent
    thickness: Thin
    lines: Annotated[int, whole(2, 4)] = 2
    rows: Annotated[int, whole(1, 100)]
    pitch: Extent
    gauge: Extent
    """Across the web."""
    end_distance: Extent


class BuiltWebBolts(KeyTable):
    lines: Lines = 1
    rows: Rows
    pitch: Extent
    gauge: Extent | None = None
    """Between lines. The pitch, if left out."""
    eccentricity: Extent
    """To the centre of these bolts, from the middle of a splice or the face of a support."""


class BuiltWeb(BuiltWebBolts):
    """The plate on each face of the web, and the bolts on one side of the joint."""

    height: Extent
    thickness: Thin
    end_distance: Extent
    """From the last line to the plate's end."""


class BuiltSplice(KeyTable):
    """Today's splice."""

    diameter: Thin
    flange: BuiltFlange
    web: BuiltWeb


class SpliceTable(PlatedTable, SlipTable):
    """A bolted splice of an I-section."""

    gap: Gap = 10.0
    built: BuiltSplice | None = None


class BuiltEndPlate(KeyTable):
    """Today's plate, centred on the beam, with two lines of bolts."""

    width: Extent
    height: Extent
    thickness: Thin
    diameter: Thin
    rows: Rows
    """Between the flanges."""
    pitch: Extent
    gauge: Extent
    extension: Gap = 0.0
    """From each flange's outer face to a further row beyond it."""


class EndPlateTable(PlatedTable, SlipTable):
    """A moment end plate."""

    extended: Flag | None = None
    """Whether it has a row beyond each flange. Both kinds are tried, if left out."""
    support_thickness: Thin | None = None
    widths: Extents | None = None
    gauges: Extents | None = None
    built: BuiltEndPlate | None = None


class BuiltCleats(BuiltWebBolts):
    """Today's pair of angles."""

    angle: Text
    web_leg: Extent | None = None
    """The leg on the web. The longer one, if left out."""
    length: Extent
    diameter: Thin
    support_rows: Rows | None = None
    """In each angle. As many as in the web, if left out."""
    support_gauge: Extent
    """From the heel to the bolts in the support."""


class CleatsTable(JointTable, ShearTable, SlipTable):
    """Double web cleats: for a `section` with given forces, or at the ends of a `group` or some `members`."""

    section: Text | None = None
    forces: Annotated[list[ShearRow], Listed] = Field(default_factory=list)
    group: Name | None = None
    members: Names | None = None
    angles: Annotated[list[Text], Listed, Field(min_length=1)] | None = None
    """The candidates."""
    gap: Gap = 10.0
    """Between the beam's end and the support."""
    support_thickness: Thin | None = None
    built: BuiltCleats | None = None
