"""Which members a load along a line of nodes runs over, and whether it must bear on them between the nodes."""

from collections import defaultdict
from collections.abc import Sequence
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

    def between(self, start: str, end: str) -> list[Member]:
        """The members that lead straight from one node to the other. Empty if none do."""
        return [self._next[near][far] for near, far in pairwise(self.filled((start, end)))]

    def _towards(self, start: str, end: str) -> str | None:
        points = self.problem.nodes
        for node in self._next[start] if end in points else ():
            whole, left = dist(points[start], points[end]), dist(points[node], points[end])
            if left < whole and dist(points[start], points[node]) + left < _STRAIGHT * whole:
                return node
        return None

    def filled(self, path: Sequence[str]) -> tuple[str, ...]:
        """The path with every node on its way. Empty where members do not join it up."""
        nodes = [path[0]]
        for end in path[1:]:
            while (start := nodes[-1]) != end:
                if (reached := end if end in self._next[start] else self._towards(start, end)) is None:
                    return ()
                nodes.append(reached)
        return tuple(nodes)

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

    def missed(self, start: str, end: str, direction: Vector) -> list[Member]:
        """The beams of a girder from one node to the other, which loads at those two would not bend."""
        steps = self.between(start, end)
        braced = self._next[start].keys() & self._next[end].keys() - set(self.filled((start, end)))
        if not steps or braced or not all(one.beam and self.is_across(one, direction) for one in steps):
            return []
        outer = ((steps[0], start), (steps[-1], end))
        hinged = all("x" in member.releases[(member.nodes or ()).index(node)] for member, node in outer)
        borne = (self._is_borne(node, direction) or self._is_a_cut(node, direction) for node in (start, end))
        return steps if hinged or all(borne) else []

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
        lengths = (sideways, member.unbraced_length, member.length)
        shortest = min(length for length in lengths if length is not None)
        return member.weight_in_plane and shortest < _PURLINS * min(upright or member.length, member.length)
