"""Which members a load along a line of nodes runs over, and whether it must bear on them between the nodes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from math import dist

import numpy as np

from sizer.inputs.geometry import TRANSLATIONS, direction_of
from sizer.model import Member, Problem, Vector

_STRAIGHT = 1 + 1e-4  # the way through a node on a line, over the line's length
_PARALLEL = 0.95  # a cosine
_UNEVEN = 1.25  # one piece's length over the next one's
_PURLINS = 0.67  # of a member's length. A longer buckling length may only hold a K

Step = tuple[Member, str]  # a member, and the node at which it is left


class Bearing:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def _next(self) -> dict[str, dict[str, Member]]:
        """By node and neighbour: the member between them, if it can bend."""
        found: dict[str, dict[str, Member]] = defaultdict(dict)
        for member in self.problem.members.values():
            if member.nodes and not member.tension_only:
                first, last = member.nodes
                found[first][last] = found[last][first] = member
        return found

    def between(self, start: str, end: str) -> list[Step]:
        """The members that lead straight from one node to the other. Empty if none do."""
        steps: list[Step] = []
        while start != end:
            if (reached := end if end in self._next[start] else self._towards(start, end)) is None:
                return []
            steps.append((self._next[start][reached], reached))
            start = reached
        return steps

    def _towards(self, start: str, end: str) -> str | None:
        points = self.problem.nodes
        for node in self._next[start] if end in points else ():
            whole, left = dist(points[start], points[end]), dist(points[node], points[end])
            if left < whole and dist(points[start], points[node]) + left < _STRAIGHT * whole:
                return node
        return None

    def filled(self, path: Sequence[str]) -> tuple[str, ...] | None:
        """The path with every node on its way. None where members do not join it up."""
        steps = [self.between(*ends) for ends in pairwise(path)]
        return (path[0], *(node for step in steps for _, node in step)) if all(steps) else None

    def is_held(self, node: str, direction: Vector) -> bool:
        """Whether a support takes the whole of a force in this direction."""
        support, size = self.problem.supports.get(node), np.linalg.norm(direction)
        axes = zip(TRANSLATIONS[len(direction)], direction, strict=True)
        return support is not None and all(
            axis in support.held or axis in support.springs for axis, part in axes if abs(part) > 1e-6 * size
        )

    def is_across(self, member: Member, direction: Vector) -> bool:
        along = direction_of(member, self.problem.nodes)
        return bool(abs(along @ direction) < _PARALLEL * np.linalg.norm(direction))

    def missed(self, start: str, end: str, direction: Vector) -> Iterator[Member]:
        """The beams of a girder from one node to the other, which loads at those two would not bend."""
        steps = [member for member, _ in self.between(start, end)]
        braced = self._next[start].keys() & self._next[end].keys() - {
            node for m in steps for node in m.nodes or ()
        }
        if braced or not all(member.beam and self.is_across(member, direction) for member in steps):
            return
        hinged = steps and all(
            "x" in member.releases[(member.nodes or ()).index(node)]
            for member, node in ((steps[0], start), (steps[-1], end))
        )
        if hinged or all(
            self._is_borne(node, direction) or self._is_a_cut(node, direction) for node in (start, end)
        ):
            yield from steps

    def _is_a_cut(self, node: str, direction: Vector) -> bool:
        """Whether only unequal pieces of the girder meet there: a splice, as floor beams are evenly spaced."""
        meeting = self._next[node].values()
        lengths = [member.length for member in meeting if member.beam and self.is_across(member, direction)]
        return len(meeting) == len(lengths) == 2 and max(lengths) > _UNEVEN * min(lengths)

    def _is_borne(self, node: str, direction: Vector) -> bool:
        """By a support, or by a column that stands on one."""
        seen = {node}
        ahead = [node]
        while ahead:
            if self.is_held(node := ahead.pop(), direction):
                return True
            for far, member in self._next[node].items():
                if far not in seen and not self.is_across(member, direction):
                    seen.add(far)
                    ahead.append(far)
        return False

    def has_purlins(self, member: Member) -> bool:
        """Whether its lengths say that something holds it sideways between its nodes, and only sideways."""
        turned = (self.problem.groups[member.group].rotation + member.roll) % 180 == 90
        upright, sideways = member.buckling_length[1::-1] if turned else member.buckling_length[:2]
        shortest = min(
            length for length in (sideways, member.unbraced_length, member.length) if length is not None
        )
        return member.weight_in_plane and shortest < _PURLINS * min(upright or member.length, member.length)
