"""What every type of template produces, in mm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import dist

Point = tuple[float, ...]


@dataclass(frozen=True)
class Bar:
    role: str
    start: str
    end: str

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"


@dataclass(frozen=True)
class Patch:
    """A piece of a surface, whose load its nodes share equally."""

    nodes: tuple[str, ...]
    inward: Point  # unit normal, the way that a pressure pushes
    length: float | None = None
    area: float | None = None


@dataclass
class Skeleton:
    fold: Callable[[Point], Point]  # gives mirror images the same position
    nodes: dict[str, Point] = field(default_factory=dict)
    bars: list[Bar] = field(default_factory=list)
    supports: dict[str, str | list[str]] = field(default_factory=dict)
    surfaces: dict[str, list[Patch]] = field(default_factory=dict)

    def row(self, letter: str, points: dict[int, Point]) -> list[str]:
        """Add numbered nodes, and give their names."""
        named = {f"{letter}{index}": point for index, point in points.items()}
        self.nodes |= named
        return list(named)

    def chain(self, role: str, *nodes: str) -> None:
        self.bars += [Bar(role, start, end) for start, end in pairwise(nodes)]

    def strip(self, name: str, nodes: Sequence[str]) -> None:
        """A plane truss's surface through these nodes, from left to right."""
        self.surfaces[name] = []
        for start, end in pairwise(nodes):
            (x0, y0), (x1, y1) = self.nodes[start], self.nodes[end]
            length = dist((x0, y0), (x1, y1))
            self.surfaces[name].append(Patch((start, end), ((y1 - y0) / length, (x0 - x1) / length), length))

    def halves(self, name: str) -> None:
        """`left` and `right`: this surface on either side of midspan. A middle panel is in both, by half."""
        patches = self.surfaces[name]
        half = len(patches) // 2
        middle = [replace(p, length=p.length / 2) for p in patches[half : len(patches) - half] if p.length]
        self.surfaces |= {"left": patches[:half] + middle, "right": middle + patches[len(patches) - half :]}

    def node_sets(self) -> dict[str, list[str]]:
        """The nodes of each surface in order, and the supports."""
        sets = {
            name: list(dict.fromkeys(node for patch in patches for node in patch.nodes))
            for name, patches in self.surfaces.items()
        }
        return sets | {"supports": list(self.supports)}


def simple_span(span: float, first: str, last: str) -> Skeleton:
    """An empty plane layout on a pin and a roller."""
    return Skeleton(
        lambda point: (min(point[0], span - point[0]), point[1]), supports={first: "pin", last: "roller"}
    )
