"""The `[joints]` table. A key that is left out keeps the value from the table above it."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from sizer.inputs.fields import Clearance, Flag, KeyTable, Keyword, Name, Size, Sizes, Stress, Text, whole

Some = Annotated[Sizes, Field(min_length=1)]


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
    weld: Size | None = None
    length: Size | None = None
    overhang: Clearance = 0.0
    """Of the gusset, beyond the chord's back."""


class BuiltTable(KeyTable):
    """A joint as built."""

    thickness: Size
    splice_plates: Flag = False
    ends: dict[Name, BuiltEnd]
    """By member."""


class JointsTable(NodeTable):
    """A gusseted joint at every node."""

    groups: dict[Name, FasteningTable] = Field(default_factory=dict)
    nodes: dict[Name, NodeTable] = Field(default_factory=dict)
    built: dict[Name, BuiltTable] = Field(default_factory=dict)
    """By node: today's joints, which `check` checks."""
