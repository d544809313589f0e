"""The splices between the nodes of one group: where they may be needed, and what is chosen for them."""

from dataclasses import dataclass
from typing import NamedTuple

from sizer.connections.gusset.records import Fastening
from sizer.model import Material
from sizer.model.joints import Joint, JointDesign


class BarRun(NamedTuple):
    """Members that would be one piece of steel, in their order."""

    members: tuple[str, ...]
    nodes: tuple[str, ...]  # one more
    spare: tuple[float, float]  # by which its steel is sure to stop short of the first and the last node
    sines: tuple[tuple[float, float], ...]  # by member and end: of the sharpest angle to another member there


@dataclass(frozen=True)
class BarSplices(Joint):
    """All of a group's splices are made alike. Its section says how many there are, and where."""

    between_nodes = True
    group: str
    runs: tuple[BarRun, ...]
    fastening: Fastening
    steel: Material
    thicknesses: tuple[float, ...]
    gap: float  # between the ends of bolted pieces
    strength_share: float


@dataclass(frozen=True)
class BarSpliceDesign(JointDesign):
    """Without `covers`, a butt weld."""

    diameter: float = 0.0
    covers: tuple[
        tuple[float, int], ...
    ] = ()  # by element: the plates' thickness, and the rows in each piece
    outside: bool = False  # a pair has a plate on each side, and not one in its gap


def joint_name(group: str) -> str:
    return f"{group}:S"
