"""One plane part, or a space structure from one side, projected onto the sheet."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import cos, radians, sin

import numpy as np

from sizer.arrays import Array, Indices
from sizer.messages import Message
from sizer.model import Problem
from sizer.report.drawing.canvas import Canvas, across, reading_angle, text_width, unit

_WIDTH, _HEIGHT = 620.0, 300.0
_TALLEST = 460.0  # of a structure that is taller than wide, or has many members
_FEW, _MOST_LABELLED = 100, 400  # members
_ROOMY = 22.0  # the distance between members at which lines have their full weight
_LEADING = 12
_LARGEST_VIEW = 2.5  # times the scale of the oblique one
_MOST_LINKS = 2000
_TURN, _TILT = radians(20), radians(32)
# The sheet's right and down, in the model's axes.
_PLANE = np.array([[1.0, 0], [0, -1]])
_SPACE: dict[str, Array] = {
    Message("Oblique view"): np.array(
        [[cos(_TURN), sin(_TURN), 0], [sin(_TURN) * sin(_TILT), -cos(_TURN) * sin(_TILT), -cos(_TILT)]]
    ),
    Message("Plan"): np.array([[1.0, 0, 0], [0, -1, 0]]),
    Message("Elevation"): np.array([[1.0, 0, 0], [0, 0, -1]]),
    Message("End elevation"): np.array([[0, 1.0, 0], [0, 0, -1]]),
}


class Scene:
    """`nodes` and `members` are the problem's numbers of those shown; other arrays follow their order."""

    def __init__(self, problem: Problem, part: str, view: str, nodes: Indices, zoom: float = 1.0) -> None:
        self.problem, self.part, self.view, self.nodes = problem, part, view, nodes
        self.projection: Array = _SPACE.get(view, _PLANE)
        names = list(problem.nodes)
        self.place = {names[node]: place for place, node in enumerate(nodes)}
        members = list(problem.members.values())
        shown = [row for row, member in enumerate(members) if member.nodes and member.nodes[0] in self.place]
        self.members: Indices = np.array(shown, dtype=int)
        self.records = [members[row] for row in shown]
        ends = [[self.place[node] for node in member.nodes or ()] for member in self.records]
        self.ends: Indices = np.array(ends, dtype=int).reshape(-1, 2)
        self.coordinates: Array = np.array([problem.nodes[name] for name in self.place], dtype=float)
        flat = self.coordinates @ self.projection.T
        wide, high = np.maximum(np.ptp(flat, axis=0), 1e-9)
        dense = (high > wide or len(shown) > _FEW) and (view != "Plan" or self.is_flat)
        self.scale = zoom * min(_WIDTH / wide, (_TALLEST if dense else _HEIGHT) / high)
        self.points: Array = (flat - flat.min(axis=0)) * self.scale
        self.size: Array = self.points.max(axis=0)
        self.segments: Array = self.points[self.ends]
        self.lengths: Array = np.linalg.norm(self.segments[:, 1] - self.segments[:, 0], axis=1)
        seen = self.lengths[self.lengths > 1]
        self.usual_length = float(np.median(seen)) if len(seen) else _WIDTH
        apart = {tuple(np.sort(each, axis=0).ravel()) for each in self.segments.round()}
        room = np.maximum(self.size, 100).prod() / (max(len(apart), 1) * self.usual_length) / _ROOMY
        self.weight = float(np.clip(min(self.usual_length / 55, room), 0.3, 1.0))
        # Whether there is room for labels at the nodes, and for one on every member.
        self.labelled = len(shown) <= _MOST_LABELLED
        self.roomy = len(apart) <= _MOST_LABELLED and room > 0.75

    def worth_a_label(self, sizes: Array) -> Indices:
        """The members' places, the largest first: all of them, or in a dense drawing a few that differ."""
        order = np.argsort(-sizes, kind="stable")
        if self.roomy:
            return order
        step = (sizes[np.isfinite(sizes)].max(initial=0.0) or 1.0) / 20
        return order[np.unique(-np.ceil(sizes[order] / step - 1e-9), return_index=True)[1][:_LEADING]]

    @property
    def is_flat(self) -> bool:
        """A space structure that is clearest in plan, such as a roof grid."""
        extent = np.ptp(self.coordinates, axis=0)
        return len(extent) == 3 and bool(extent[2] < 0.3 * extent[:2].min())

    def smaller(self, zoom: float) -> "Scene":
        return Scene(self.problem, self.part, self.view, self.nodes, zoom)

    def short(self, name: str) -> str:
        """A name without its part, which the caption gives."""
        return name.removeprefix(f"{self.part}/") if self.part else name

    def project(self, vectors: Array) -> Array:
        return np.asarray(vectors)[..., : self.problem.dimension] @ self.projection.T

    @cached_property
    def outward(self) -> Array:
        """[node]: the side of each that is clearest of members."""
        pull = np.zeros(self.points.shape)
        along = (self.segments[:, 1] - self.segments[:, 0]) / np.maximum(self.lengths, 1e-9)[:, None]
        np.add.at(pull, self.ends[:, 0], along)
        np.add.at(pull, self.ends[:, 1], -along)
        return np.array([0, -1e-3]) - pull

    def member_axes(self, place: int) -> tuple[Array, Array]:
        """A member's own x and y in space: y is up in its vertical plane, or along X if it is plumb."""
        start, end = np.pad(self.coordinates[self.ends[place]], ((0, 0), (0, 3 - self.problem.dimension)))
        z, up = unit(end - start), np.eye(3)[self.problem.dimension - 1]
        lean = up - (up @ z) * z
        y = unit(lean) if np.linalg.norm(lean) > 1e-3 else np.eye(3)[0]
        return np.cross(y, z), y

    def canvas(self, style: str = "") -> Canvas:
        """A sheet that holds the structure, with the members drawn in `style` if there is one."""
        canvas = Canvas(many_links=len(self.members) > _MOST_LINKS)
        canvas.include(self.points)
        if style:
            canvas.lines(self.segments, style)
        return canvas

    def label_member(
        self, canvas: Canvas, place: int, text: str, offsets: Sequence[float], style: str = "", link: str = ""
    ) -> None:
        """Along the member, at the first of `offsets` to its upper side that has room."""
        start, end = self.segments[place]
        if self.roomy and text_width(text) > self.lengths[place] + 4:
            canvas.crowded = True
            return
        angle = reading_angle(end - start)
        upper = across((cos(radians(angle)), sin(radians(angle))))
        along = [start + share * (end - start) for share in (0.5, 0.32, 0.68)]
        places = [point + offset * upper for point in along for offset in offsets]
        canvas.label(text, places, angle, style, link)


def scenes(problem: Problem) -> list[Scene]:
    """Each plane part; or a space structure's oblique view, then its plan and elevations."""
    if problem.dimension == 3:
        every = np.arange(len(problem.nodes))
        views = [Scene(problem, "", view, every) for view in _SPACE]
        most = _LARGEST_VIEW * views[0].scale
        return [view if view.scale <= most else view.smaller(most / view.scale) for view in views]
    declared: Mapping[str, object] = getattr(problem.source, "document", {}).get("parts", {})
    parts: dict[str, list[int]] = {}
    for row, name in enumerate(problem.nodes):
        part, slash, _ = name.partition("/")
        parts.setdefault(part if slash and part in declared else "", []).append(row)
    return [Scene(problem, part, "", np.array(rows)) for part, rows in parts.items()]
