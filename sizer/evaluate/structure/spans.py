"""The span that a limit on a member's deflection speaks of: a whole beam, or a cantilever from its root."""

from collections.abc import Iterator
from math import cos, radians, sin
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.structure.continuity import (
    arms_at,
    is_hinged,
    joined,
    overhangs,
    run_ends,
    running_through,
    upward_axes,
)
from sizer.model import Problem

_BEARS = sin(radians(15))  # a member or support holds a node in a direction if it leans that way by this much
_IN_LINE = cos(radians(15))
_COLUMN = cos(radians(30))


class Span(NamedTuple):
    start: str
    end: str
    root: str | None  # of a cantilever, or of a column whose head sways


class Spans:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._arms = problem, arms_at(problem, problem.nodes)
        self._roots = overhangs(problem)
        self._borne: dict[tuple[str, bytes], bool] = {}
        self._runs = joined(self._continuing())

    def of(self, name: str) -> Span:
        members, ends = self._problem.members, run_ends(self._problem, self._runs.get(name, {name}))
        start, end = (node for _, node in ends)
        if start == end:
            return Span(*(members[name].nodes or ("", "")), None)
        hung = (node for piece, node in ends if self._roots.get(piece) == node)
        borne = [(piece, node) for piece, node in ends if self._is_borne(node, piece)]
        held = (node for piece, node in borne if len(borne) == 1 and self._is_a_root(piece, node))
        return Span(start, end, next(hung, None) or next(held, None))

    def _continuing(self) -> Iterator[tuple[str, str]]:
        """Beams in line where nothing bears them. Of two that cross, either may be the one that bears the other."""
        for node, arms in self._arms.items():
            pairs = [(a, b) for a, b in running_through(self._rigid(node)) if -arms[a] @ arms[b] >= _IN_LINE]
            for pair in pairs:
                if (len(pairs) == 1 or self._is_a_column(pair[0])) and not self._is_borne(node, pair[0]):
                    yield pair

    def _is_a_root(self, name: str, node: str) -> bool:
        """Whether the member could stand out from this end alone."""
        rigid, clamped = self._rigid(node), any(each[0] == "r" for each in self._held(node))
        return self._is_a_column(name) or (name in rigid and (clamped or len(rigid) > 1))

    def _held(self, node: str) -> tuple[str, ...]:
        """The directions in which a support holds it, firmly or by a spring."""
        support = self._problem.supports.get(node)
        return (*support.held, *support.springs) if support else ()

    def _rigid(self, node: str) -> dict[str, Array]:
        """The arms of the beams that are not hinged there."""
        members, arms = self._problem.members, self._arms[node]
        beams = (name for name in arms if members[name].beam)
        return {name: arms[name] for name in beams if not is_hinged(members[name], node)}

    def _is_a_column(self, name: str) -> bool:
        return bool(abs(self._along(name)[-1]) >= _COLUMN)

    def _along(self, name: str) -> Array:
        return self._arms[(self._problem.members[name].nodes or ("", ""))[0]][name]

    def _is_borne(self, node: str, name: str) -> bool:
        """Whether posts, struts or hangers lead from the node to a support that holds it across this member."""
        dimension = self._problem.dimension
        along = np.pad(self._along(name), (0, 3 - dimension))
        across = upward_axes(along[None], dimension - 1)[0, :dimension]
        way, seen, ahead, found = np.round(np.abs(across), 3).tobytes(), {node}, [node], False
        if (node, way) in self._borne:
            return self._borne[node, way]
        bearing = {axis for axis, part in zip("xyz", across, strict=False) if abs(part) >= _BEARS}
        while ahead and not found:
            found = not bearing.isdisjoint(self._held(at := ahead.pop()))
            for other, arm in self._arms[at].items():
                far = {*(self._problem.members[other].nodes or ())} - seen
                if abs(arm @ across) >= _BEARS:
                    seen |= far
                    ahead += far
        self._borne[node, way] = found
        return found
