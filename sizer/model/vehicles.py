"""Traffic: axle trains and lane loads, in N and mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Train:
    """Axles from the front, and the distances between them."""

    name: str
    axles: tuple[float, ...]
    spacings: tuple[float, ...]


@dataclass(frozen=True)
class Vehicle:
    """The worst of several trains."""

    name: str
    trains: tuple[Train, ...]
