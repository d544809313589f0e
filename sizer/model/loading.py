"""Load cases, their combinations, and the limits on deflection."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sizer.model.vehicles import Vehicle

Vector = tuple[float, ...]
LimitState = Literal["strength", "service", "slip", "fatigue", "all"]


@dataclass(frozen=True)
class SpanLoad:
    """A load between a member's nodes, in global axes. Distances run from the first node.

    With `end` it is distributed, per mm of the member, from `force` at `start` to `end_force` at `end`
    (None: uniform). Without `end` it is a point load at `start`.
    """

    member: str
    force: Vector
    start: float
    end: float | None = None
    end_force: Vector | None = None


@dataclass(frozen=True)
class MovingLoad:
    """A vehicle that runs both ways along a line of nodes."""

    vehicle: Vehicle
    path: tuple[str, ...]
    direction: Vector  # unit vector of the axle loads, in global axes
    share: float = 1.0  # of the whole vehicle, to this path
    impact: float = 0.0  # on the axles
    lane_impact: float = 0.0  # on distributed load
    on_members: bool = False  # the wheels bear on the beams between the nodes, else the lever rule holds
    reversible: bool = False  # the loads may also act against `direction`, as braking and nosing do
    beside: tuple[tuple[tuple[str, ...], float], ...] = ()  # other paths loaded abreast, with their shares

    @property
    def paths(self) -> tuple[tuple[str, ...], ...]:
        return (self.path, *(path for path, _ in self.beside))


@dataclass(frozen=True)
class LoadCase:
    """Static loads, and vehicles whose envelopes add to them."""

    name: str
    nodal: Mapping[str, Vector] = field(default_factory=dict)  # forces by axis, then any moments
    spans: tuple[SpanLoad, ...] = ()
    self_weight: float = 0.0  # factor on the members' weight, fittings included
    weighs_joints: bool = True  # False where a fittings factor stands in for joints and stitch plates
    moving: tuple[MovingLoad, ...] = ()

    @property
    def has_load(self) -> bool:
        spans = (force for span in self.spans for force in (span.force, span.end_force or ()))
        return bool(self.self_weight or self.moving) or any(map(any, (*self.nodal.values(), *spans)))


@dataclass(frozen=True)
class Combination:
    """One explicit sum of load cases. Alternatives (larger or smaller, either sign) each have their own.

    `slip` is the service state at which AASHTO checks slip. `all` serves strength and service both.
    """

    name: str
    factors: Mapping[str, float]
    limit_state: LimitState = "strength"
    multiplier: float = 1.0  # on allowable strength
    joint_multiplier: float = 1.0  # the same, for bolts and plates
    groups: frozenset[str] | None = None  # the groups that it applies to; None: all


@dataclass(frozen=True)
class DeflectionLimit:
    """On nodes, each direction on its own; or on members, across the line between their ends."""

    combinations: tuple[str, ...]
    limit: float  # mm; with `per_length`, a fraction of each member's length
    nodes: tuple[str, ...] = ()
    axes: tuple[int, ...] = ()
    members: tuple[str, ...] = ()
    per_length: bool = False
