"""Traffic: axle trains and lane loads, in N and mm."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class VariableSpacing:
    """The train's `spacings[index]` may take any value up to `most`."""

    index: int
    most: float = inf


@dataclass(frozen=True)
class Wagons:
    """Any number of like wagons, or none, the first axle `gap` behind the train's last.

    The last of `spacings` leads to the next wagon's first axle.
    """

    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    gap: float = 0.0


@dataclass(frozen=True)
class UniformLoad:
    """An endless load from `gap` behind the last axle; with `ahead`, also before the first."""

    intensity: float
    gap: float = 0.0
    ahead: bool = False


@dataclass(frozen=True)
class LaneRange:
    """Up to this loaded length L, the lane load is constant + slope·L, or constant + inverse / L."""

    constant: float
    up_to: float = inf
    slope: float = 0.0
    inverse: float = 0.0


@dataclass(frozen=True)
class Train:
    """Axles from the front and the distances between them, with a lane load on the adverse lengths."""

    name: str
    axles: tuple[float, ...]
    spacings: tuple[float, ...]
    extent: VariableSpacing | Wagons | UniformLoad | None = None
    lane: tuple[LaneRange, ...] = ()  # by rising loaded length
    impact: float | None = None  # in place of the moving load's, where the code's rule differs by train


@dataclass(frozen=True)
class Vehicle:
    """The worst of several trains."""

    name: str
    trains: tuple[Train, ...]
    drop_relieving: bool = False  # axles and uniform load count only where they add to the effect
