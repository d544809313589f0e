"""Nodes, supports, groups and members."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field

from sizer.expressions import Scope, as_list
from sizer.inputs.fields import (
    Count,
    Distance,
    Flag,
    KeyTable,
    Keyword,
    Length,
    Listed,
    Name,
    Number,
    Positive,
    PositiveLength,
    Read,
    Short,
    Size,
    Sizes,
    Text,
    keyword,
    number,
    short,
    whole,
)
from sizer.inputs.schema.slenderness import SlendernessEntry
from sizer.inputs.schema.steel import Files, SectionEntry

Point = Annotated[list[Length], Field(min_length=2, max_length=3)]
Axis = Annotated[Literal["x", "y", "z"], Keyword]
Axes = Annotated[list[Axis], Listed]
Spring = Annotated[float, number("line_load", above=0)]
TurningSpring = Annotated[float, number("moment", above=0)]
GivenForce = Annotated[float, number("force", least=0)]
GivenMoment = Annotated[float, number("moment", least=0)]


class SpringsTable(KeyTable):
    """Force per length, and moment per radian."""

    x: Spring | None = None
    y: Spring | None = None
    z: Spring | None = None
    rx: TurningSpring | None = None
    ry: TurningSpring | None = None
    rz: TurningSpring | None = None


_SUPPORT_WORDS = {"pinned": "pin", "hinge": "pin", "sendi": "pin", "rol": "roller", "jepit": "fixed"}


def _held(given: Any, scope: Scope) -> tuple[str, ...]:
    known = ("pin", "roller", "fixed", "x", "y", "z", "rx", "ry", "rz")
    words: list[str] = []
    for item in as_list(given):
        for word in re.split(r"[\s,;+]+", str(item).strip().lower()):
            words += (
                word if re.fullmatch("[xyz]+", word) else [keyword(_SUPPORT_WORDS.get(word, word), known)]
            )
    return tuple(words)


class SupportTable(KeyTable):
    held: Annotated[tuple[str, ...], Read(_held, ("string", "array"))] = ()
    """pin, roller, fixed, or directions: x, y, z, rx, ry, rz."""
    springs: SpringsTable | None = None


SupportEntry = Annotated[SupportTable, short("held", "string", "array")]


class BucklingTable(KeyTable):
    """About the section's own axes, K included; z is twist. One number serves all three."""

    x: PositiveLength | None = None
    y: PositiveLength | None = None
    z: PositiveLength | None = None


class ReleasesTable(KeyTable):
    """Bending about the section's x and y, and twist z. "start", "end" and "both" are hinges in bending."""

    start: Axes = Field(default_factory=list)
    end: Axes = Field(default_factory=list)


def _all_axes(given: Any) -> Any:
    return given if isinstance(given, dict) else dict.fromkeys("xyz", given)


def _hinges(given: Any) -> Any:
    if isinstance(given, dict):
        return given
    word = keyword(given, ("start", "end", "both", "none"))
    return {end: ["x", "y"] for end in ("start", "end") if word in (end, "both")}


class Behaviour(KeyTable):
    """What a member may say for itself, or a group for all of its members."""

    length: PositiveLength | None = None
    """Of a member with given forces."""
    beam: Flag = False
    """Rigidly joined, and carrying bending."""
    releases: Annotated[ReleasesTable, Short(_hinges, ("string",))] | None = None
    tension_only: Flag = False
    buckling_length: Annotated[BucklingTable, Short(_all_axes, ("number", "string"))] | None = None
    k: Positive = 1.0
    """On the buckling lengths that are not given."""
    unbraced_length: Distance | None = None
    """Of the compression flange. 0: continuously braced."""
    braced_flange: Annotated[Literal["top", "bottom", "both"], Keyword] | None = None
    """That its braces hold. Unless given: both with `unbraced_length`, else the top, and neither of a column."""
    cb: Annotated[float, number(above=0, most=5)] | None = None
    roll: Number = 0.0
    """Degrees about the member's axis, added to the group's rotation."""


def _lap(given: Any, scope: Scope) -> float | None:
    if isinstance(given, str) and given.strip().lower() == "thickness":
        return None
    return number("section", least=0).function(given, scope)


class EndPlatesTable(KeyTable):
    """A flat plate at both ends of each member, in the unit of sections."""

    length: Size | None = None
    width: Size | None = None
    thickness: Size | None = None
    candidates: Sizes = Field(default_factory=list)
    lap: Annotated[float | None, Read(_lap, ("number", "string"))] = 0.0
    """The load's offset from the plate's middle, or "thickness"."""


class GroupTable(Behaviour):
    """Members that share one section. A name with * gives defaults to the groups that it matches."""

    material: Name | None = None
    """One of [materials], or a grade."""
    section: SectionEntry | None = None
    """Today's: what `check` checks."""
    candidates: Annotated[list[Text], Listed] = Field(default_factory=list)
    """Families, designations, patterns and the file's own catalogs."""
    rotation: Number = 0.0
    """Degrees about the members' axis."""
    effective_net_ratio: Annotated[float, number(above=0, most=1)] | None = None
    secondary: Flag = False
    slenderness: SlendernessEntry | None = None
    """As in [design], which it overrides."""
    stitches: Annotated[int, whole(0, 1000)] | None = None
    stitch_spacing: PositiveLength | None = None
    snug_stitches: Flag = False
    connected_leg: Annotated[Literal["long", "short", "both"], Keyword] = "long"
    box_truss: Flag = False
    """Single angles are web members of a box or space truss, and take AISC 360 E5(b)."""
    stiffener_spacing: PositiveLength | None = None
    fatigue_category: Text | None = None
    end_plates: EndPlatesTable | None = None


class Forces(KeyTable):
    """Factored, and positive."""

    tension: GivenForce = 0.0
    compression: GivenForce = 0.0
    moment_x: GivenMoment = 0.0
    moment_y: GivenMoment = 0.0
    shear: GivenForce = 0.0


class ForcesTable(Forces):
    """Forces that act together."""

    combination: Name | None = None


class MemberTable(Behaviour, Forces):
    """A bar or beam between two nodes, or a length with given forces."""

    nodes: Annotated[list[Name], Field(min_length=2, max_length=2)] | None = None
    group: Name | None = None
    """The member's own name unless given."""
    forces: Annotated[list[ForcesTable], Listed] = Field(default_factory=list)
    sagging: Flag | None = None
    """Whether the given `moment_x` compresses the top, such as a tee's flange. Unless given, the worse counts."""
    count: Count = 1
    """How many are weighed."""
    same_as: Name | None = None
    """The member of another part that is the same piece of steel."""
    unjoined: Flag = False
    """It passes the nodes that lie on it, and is not joined to them."""


class TablesTable(KeyTable):
    """Long tables, kept in CSV or Excel."""

    nodes: Files = Field(default_factory=list)
    supports: Files = Field(default_factory=list)
    groups: Files = Field(default_factory=list)
    members: Files = Field(default_factory=list)
    forces: Files = Field(default_factory=list)
    loads: Files = Field(default_factory=list)
