"""Load cases with their traffic and wind, combinations, and deflection limits."""

from typing import Annotated, Any, Literal

from pydantic import Field

from sizer.errors import InputError
from sizer.expressions import Scope
from sizer.inputs.fields import (
    Distance,
    Flag,
    Force,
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
    Read,
    Text,
    number,
)
from sizer.inputs.schema.structure import Axes
from sizer.loads import TYPES

LoadType = Annotated[Literal[TYPES], Keyword]  # type: ignore[valid-type]


def _self_weight(given: Any, scope: Scope) -> float:
    word = str(given).strip().lower()
    if word in ("true", "false"):
        return float(word == "true")
    factor = scope.number(given)
    if factor < 0:
        raise InputError("write true, or a factor for the fittings such as 1.15. It acts downwards.")
    return factor


class Spread(KeyTable):
    """A load by length."""

    load: list[Raw] | None = None
    """Force per length, by axis. With `width`, force per area."""
    width: PositiveLength | None = None
    """Of the strip that is carried."""
    projected: Flag = False
    """Per length as seen along the load, as for snow."""
    local: Flag = False
    """The first number acts along the member, and the others across it."""


class LineTable(Spread):
    """A load along a line of nodes, each of which takes half of the lengths beside it."""

    nodes: Names
    load: list[Raw]


class SpanTable(Spread):
    """A load between a member's nodes: `force` at a distance `at`, or `load` by length."""

    members: Names = Field(default_factory=list)
    groups: Names = Field(default_factory=list)
    force: list[Force] | None = None
    at: Distance | None = None
    """From the first node."""
    start: Distance | None = None
    end: Distance | None = None
    end_load: list[Raw] | None = None
    """Where the load varies linearly."""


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


class LoadTable(KeyTable):
    """One load case."""

    self_weight: Annotated[float, Read(_self_weight, ("boolean", "number", "string"))] = 0.0
    """true, or a fittings factor above 1, which stands in for joints that weigh less."""
    nodal: dict[Name, list[Raw]] = Field(default_factory=dict)
    """Forces by axis, then any moments. A key may be a node, a pattern, a range or a list with commas."""
    line: Annotated[list[LineTable], Listed] = Field(default_factory=list)
    span: Annotated[list[SpanTable], Listed] = Field(default_factory=list)
    moving: Annotated[list[MovingTable], Listed] = Field(default_factory=list)
    wind: Annotated[list[WindTable], Listed] = Field(default_factory=list)
    type: LoadType | None = None
    """What a named set of combinations takes it for."""
    reversible: Flag | None = None
    """false keeps a named set from reversing it, as for uplift on a roof."""


class CombinationTable(KeyTable):
    factors: dict[Name, Annotated[list[Number], Field(min_length=1), Listed]]
    """By load case. A list holds alternatives, each of which is checked."""
    limit_state: Annotated[Literal["strength", "service", "slip", "fatigue", "all"], Keyword] = "strength"
    multiplier: Annotated[float, number(above=0, most=3)] = 1.0
    """On allowable strength."""
    joint_multiplier: Annotated[float, number(above=0, most=3)] | None = None
    """The same, for bolts and plates. As `multiplier` unless given."""
    groups: Names | None = None
    """The only groups that it applies to."""


class SetTable(KeyTable):
    """A named set of combinations, applied by each load case's type."""

    set: Text
    parameters: dict[str, Annotated[float, number(least=0, most=10)]] = Field(default_factory=dict)
    groups: dict[Name, Names] = Field(default_factory=dict)
    """By combination: the only groups that it applies to."""


class DeflectionTable(KeyTable):
    """On nodes; or on members, across the line between their ends."""

    nodes: Names | None = None
    directions: Axes | None = None
    members: Names = Field(default_factory=list)
    groups: Names = Field(default_factory=list)
    combinations: Names | None = None
    max: PositiveLength | None = None
    length_over: Positive | None = None
    """For members: 360 allows each its length / 360."""
