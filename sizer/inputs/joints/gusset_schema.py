"""The `[joints]` table. A key that is left out keeps the value from the table above it."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from sizer.inputs.fields import (
    Clearance,
    Flag,
    KeyTable,
    Keyword,
    Name,
    Number,
    Size,
    Sizes,
    Stress,
    Text,
    number,
    whole,
)

Some = Annotated[Sizes, Field(min_length=1)]
Place = Annotated[list[Annotated[float, number("section")]], Field(min_length=2, max_length=2)]


def _when(given: Any) -> Any:
    return {True: "always", False: "never"}[given] if isinstance(given, bool) else given


class FasteningTable(KeyTable):
    """How member ends are fixed."""

    fastener: Annotated[Literal["bolted", "welded", "none"], Keyword] | None = None
    """`none` leaves the end out of the joint, unchecked."""
    bolt_grade: Text | None = None
    bolt_diameters: Some | None = None
    threads_in_plane: Flag | None = None
    hole: Annotated[Literal["standard", "oversize", "long-slot"], Keyword] | None = None
    slip_critical: (
        Annotated[Literal["never", "reversal", "always"], Keyword, BeforeValidator(_when)] | None
    ) = None
    """`reversal`: where the force changes sign."""
    surface: Text | None = None
    """The class of the faying surface."""
    electrode: Stress | None = None
    """FEXX."""
    weld_sizes: Some | None = None


class NodeTable(FasteningTable):
    """The plates of a node, and how the ends that meet there are fixed."""

    material: Name | None = None
    plates: Some | None = None
    """The thicknesses in stock."""
    gussets: Annotated[int, whole(1, 2)] | None = None
    chord: Annotated[Literal["continuous", "spliced"], Keyword] | None = None
    """Only a straight chord of one group can be continuous."""
    clearance: Clearance | None = None
    """Between members."""
    strength_share: Annotated[float, number(least=0, most=1)] | None = None
    """Of a member's strength, which its end must carry however small its force."""


class BuiltCover(KeyTable):
    """The plates on one element of a spliced chord, on this side of the splice."""

    thickness: Size
    rows: Annotated[int, whole(2, 200)] | None = None
    length: Size | None = None
    """Of each fillet, on a welded end."""


class BuiltOutline(KeyTable):
    """The gusset as it is cut."""

    corners: Annotated[list[Place], Field(min_length=3, max_length=50)]
    """Of a convex polygon."""
    work_point: Place
    """Where the members' axes meet, in the same coordinates."""
    angle: Number = 0.0
    """Of its x axis in the truss's plane, in degrees."""


class BuiltEnd(KeyTable):
    """The bolts in one flange, web or leg, or each of the fillets."""

    diameter: Size | None = None
    lines: Annotated[int, whole(1, 50)] | None = None
    rows: Annotated[int, whole(1, 200)] | None = None
    pitch: Size | None = None
    gauge: Clearance | None = None
    """Between the two outer lines."""
    end_distance: Size | None = None
    heel_distance: Size | None = None
    """From the heel of an angle, or the back of a tee, to the nearest line."""
    step: Size | None = None
    """Between neighbouring lines on one side of a web."""
    weld: Size | None = None
    length: Size | None = None
    overhang: Clearance = 0.0
    """Of the gusset, beyond the chord's back."""
    covers: list[BuiltCover] = Field(default_factory=list)
    """At a splice: on each element that the gussets do not hold."""


class BuiltTable(KeyTable):
    """A joint as built."""

    thickness: Size
    splice_plates: Flag = False
    bearing_plate: Clearance = 0.0
    """Its thickness, at a heel whose rafter is cut on the slope."""
    outline: BuiltOutline | None = None
    ends: dict[Name, BuiltEnd]
    """By member."""


class JointsTable(NodeTable):
    """A gusseted joint at every node."""

    groups: dict[Name, FasteningTable] = Field(default_factory=dict)
    nodes: dict[Name, NodeTable] = Field(default_factory=dict)
    built: dict[Name, BuiltTable] = Field(default_factory=dict)
    """By node: today's joints, which `check` checks."""
