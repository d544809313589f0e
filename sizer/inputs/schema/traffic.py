"""Moving loads, wind by rule, and named sets of combinations."""

from typing import Annotated, Literal

from pydantic import Field

from sizer.inputs.fields import (
    Distance,
    Flag,
    KeyTable,
    Keyword,
    Length,
    Listed,
    Name,
    Names,
    Number,
    Positive,
    PositiveLength,
    Raw,
    Short,
    Text,
    number,
)
from sizer.loads import TYPES

LoadType = Annotated[Literal[TYPES], Keyword]  # type: ignore[valid-type]


class BesideTable(KeyTable):
    """Another path that the vehicle loads abreast of the first, node for node."""

    path: Names
    share: Positive


class LeverTable(KeyTable):
    """The lever rule, which gives this truss its part of the roadway."""

    spacing: PositiveLength
    """Between the two trusses."""
    kerb: Length | None = None
    """From this truss to the nearer kerb. The roadway is central unless given."""


class MovingTable(KeyTable):
    """A vehicle that runs both ways along a line of nodes."""

    vehicle: Text
    """One of `[vehicles]`, or a shipped one."""
    path: Names
    share: Positive = 1.0
    """Of the vehicle, to this path."""
    width: PositiveLength | None = None
    """Of the roadway, all of whose lanes may then be loaded."""
    lever: LeverTable | None = None
    impact: Raw = None
    """A fraction of the axle loads, or a rule's name. The vehicle's own rule unless given."""
    lane_impact: Annotated[float, number(least=0, most=2)] = 0.0
    span: PositiveLength | None = None
    """For the impact rule."""
    direction: list[Number] | None = None
    """By axis. Down unless given; for braking along the path, and for nosing across it."""
    reversible: Flag | None = None
    on_members: Flag | None = None
    """The wheels bear on the beams between the nodes. Unless given, only where they would else miss a girder."""
    beside: Annotated[list[BesideTable], Listed] = Field(default_factory=list)


class WindTable(KeyTable):
    """Wind on both trusses of a bridge, along a line of nodes."""

    rule: Text
    nodes: Names
    exposed: PositiveLength
    """The area of one truss, per length of the bridge."""
    height: Distance
    """Above the ground or water."""
    terrain: Text = "open"
    speed: Positive | None = None
    """At 10 m, in km/h. The rule's base speed unless given."""
    share: Positive = 1.0
    direction: list[Number] | None = None
    """By axis. Across the line unless given."""


class SetTable(KeyTable):
    """A named set of combinations, applied by each load case's type."""

    set: Text
    parameters: dict[str, Annotated[float, number(least=0, most=10)]] = Field(default_factory=dict)
    groups: dict[Name, Names] = Field(default_factory=dict)
    """By combination: the only groups that it applies to."""


NamedSet = Annotated[
    SetTable, Short(lambda given: given if isinstance(given, dict) else {"set": given}, ("string",))
]
