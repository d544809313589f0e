"""Which nodes hold the members sideways, and which hold their twist."""

from functools import cached_property
from math import cos, radians, sin

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.structure.continuity import (
    Pair,
    arms_at,
    is_hinged,
    joined,
    run_length,
    running_through,
    section_axes,
    splices,
    straight_runs,
    straightest_first,
)
from sizer.model import Member, Problem

_ACROSS = sin(radians(15))  # a member holds a beam in a direction if it leans that way by this much
_HAS_A_TOP = cos(radians(60))  # a steeper member has no upper flange


class Bracing:
    """A run is the set of members that continue each other from one holding node to the next."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.straight = straight_runs(problem)
        inner = ({*(problem.members[name].nodes or ())} - {*ends} for name, ends in self.straight.items())
        self.cuts = set[str]().union(*inner)  # the nodes within straight beams
        self._splices = list(splices(problem))
        # The nodes of a plane model that nothing holds out of its plane, with the members that run through.
        self._arms = arms_at(problem, self._unbraced()) if problem.dimension == 2 else {}
        self.unbraced = {node: running_through(arms) for node, arms in self._arms.items()}
        self.tips = [node for node, pairs in self.unbraced.items() if not pairs]
        self._cantilevered = {name for node in self.tips for name in self._arms[node]}
        unheld = [pair for pairs in self.unbraced.values() for pair in pairs] + self._unheld_in_space()
        self.runs = joined(unheld)
        self.twist_runs = joined([*unheld, *self._free_to_twist()])

    def length(self, member: Member, runs: dict[str, set[str]]) -> float:
        """Of the member's run. One that ends where nothing holds it counts twice, as a cantilever."""
        run = runs.get(member.name)
        if run is None:
            return member.length * (1 + (member.name in self._cantilevered))
        return run_length(self.problem, run) * (1 + bool(run & self._cantilevered))

    def held_flanges(self, member: Member) -> tuple[bool, bool]:
        """Whether its braces hold the section's +y flange, and its -y flange."""
        side = member.braced_flange
        if side == "both" or (side is None and (member.unbraced_length is not None or not member.beam)):
            return True, True
        if side is None and not self._has_a_top(member):
            return False, False
        upright = cos(radians(self.turn(member))) > -1e-9
        return (True, False) if (side != "bottom") == upright else (False, True)

    def turn(self, member: Member) -> float:
        return self.problem.groups[member.group].rotation + member.roll

    def given_sideways(self, member: Member) -> float | None:
        """The buckling length out of a plane model that the problem gives."""
        x, y, _ = self.problem.members[member.same_as or member.name].buckling_length
        if turn := self.turn(member) % 180:
            return x if turn == 90 else None if x is None or y is None else max(x, y)
        return y

    @cached_property
    def implied(self) -> list[str]:
        """Unbraced nodes whose chord is given, on both sides, a length that only a brace there could give it.

        A length of just one panel may be a slip, so it counts only for one piece of steel that runs through.
        """
        found, joints = [], self.problem.node_joints
        for node, arms in self._arms.items():
            pair = [self.problem.members[name] for name in next(iter(straightest_first(arms)), ())]
            whole = self.unbraced[node] and len({member.group for member in pair}) == 1
            share = 1.001 if whole and (node not in joints or joints[node].continuous) else 0.9
            longest = share * max((member.length for member in pair), default=0.0)
            if pair and all((self.given_sideways(member) or np.inf) <= longest for member in pair):
                found.append(node)
        return found

    @cached_property
    def loose(self) -> list[str]:
        """The nodes that the members alone must hold in the plane."""
        return [node for node in self.unbraced if node not in self.implied]

    def _unbraced(self) -> list[str]:
        problem = self.problem
        if problem.braced is not None:
            held = {*problem.braced, *problem.supports}
            return [node for node in problem.nodes if node not in held]
        # Every node is assumed to be braced, but a mere cut in a beam is no place for a brace.
        return [node for node in problem.nodes if node in self.cuts]

    def _unheld_in_space(self) -> list[Pair]:
        def is_held(name: str, holding: dict[str, Array]) -> bool:
            sideways, _ = section_axes(self.problem, self.problem.members[name])
            return any(abs(sideways @ arm) >= _ACROSS for arm in holding.values())

        spliced = self._splices if self.problem.dimension == 3 else ()
        return [pair for _, pair, _, holding in spliced if not all(is_held(name, holding) for name in pair)]

    def _free_to_twist(self) -> list[Pair]:
        """Beams that continue each other where no member in the plane of their web, and no rigid joint, meets them."""
        problem = self.problem

        def holds(node: str, beam: str, other: Member, arm: Array) -> bool:
            if other.tension_only or problem.dimension == 2:
                return not other.tension_only
            _, web = section_axes(problem, problem.members[beam])
            return bool(abs(web @ arm) >= _ACROSS) or (other.beam and not is_hinged(other, node))

        return [
            pair
            for node, pair, _, holding in self._splices
            if not any(holds(node, pair[0], problem.members[name], arm) for name, arm in holding.items())
        ]

    def _has_a_top(self, member: Member) -> bool:
        if member.nodes is None:
            return True
        start, end = (self.problem.nodes[node] for node in member.nodes)
        level = float(np.linalg.norm(np.subtract(end, start)[:-1])) / member.length
        return bool(member.weight_in_plane and level * abs(cos(radians(self.turn(member)))) >= _HAS_A_TOP)
