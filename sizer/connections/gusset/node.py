"""The members that meet at a node: their directions, and which of them are the chord."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, permutations
from math import atan2, cos, pi, radians, sin, tau
from typing import NamedTuple

from sizer.connections.gusset.records import Gusset
from sizer.model import Problem

_STRAIGHT = radians(0.5)
_LARGEST_KINK = radians(25)  # two members that meet at more are not one chord


@dataclass(frozen=True)
class Arm:
    """A member as it leaves the node. Its left is anticlockwise."""

    member: str
    angle: float
    fixed: bool  # by this joint; else it is only in the way
    chord: bool = False
    back: int = 1  # 1 where the section's back is on the left, -1 on the right
    open: tuple[bool, bool] = (True, True)  # the gusset ends with it, on the toe's side and on the back's


class InTheWay(NamedTuple):
    """An arm that another must be set back to clear."""

    place: int
    on_left: bool
    sine: float
    cosine: float
    is_wide: bool  # their angle is over a right one
    shares: bool  # the two have half of the clearance each


@dataclass(frozen=True)
class Node:
    """`arms` run anticlockwise. In space they have no angles, and each end stands alone."""

    name: str
    joint: Gusset
    arms: tuple[Arm, ...]
    through: bool = False  # the chord is continuous
    supported: bool = False
    in_space: bool = False

    @cached_property
    def chord(self) -> tuple[int, ...]:
        return tuple(place for place, arm in enumerate(self.arms) if arm.chord)

    @cached_property
    def spliced(self) -> bool:
        return len(self.chord) == 2 and not self.through

    @cached_property
    def takes_splice_plates(self) -> bool:
        """Where a chord is spliced between two gussets, and bolted on both sides."""
        welded = any(self.joint.ends[self.arms[place].member].welded for place in self.chord)
        return self.spliced and self.joint.gussets == 2 and not welded

    @cached_property
    def slots(self) -> tuple[tuple[int, ...], ...]:
        """The arms that each set of bolts or welds serves: one, or both of a continuous chord."""
        alone = [place for place, arm in enumerate(self.arms) if arm.fixed]
        if not self.through:
            return tuple((place,) for place in alone)
        return (self.chord, *((place,) for place in alone if place not in self.chord))

    def arm(self, slot: int) -> Arm:
        """A slot's first."""
        return self.arms[self.slots[slot][0]]

    @cached_property
    def members(self) -> tuple[str, ...]:
        """By slot: that of its first arm."""
        return tuple(self.arms[places[0]].member for places in self.slots)

    @cached_property
    def held(self) -> list[tuple[int, str]]:
        """Every member that the joint fixes, with its slot."""
        return [(slot, self.arms[place].member) for slot, places in enumerate(self.slots) for place in places]

    @cached_property
    def in_the_way(self) -> list[list[InTheWay]]:
        """By arm."""
        found: list[list[InTheWay]] = [[] for _ in self.arms]
        for (own, arm), (place, other) in permutations(enumerate(() if self.in_space else self.arms), 2):
            angle, on_left = between(arm, other)
            # A chord gives way only to a member that carries on from it, round a corner.
            if not (arm.chord and not other.chord and (self.spliced or angle <= pi / 2 + 1e-9)):
                shares = arm.chord or (other.fixed and not other.chord)
                found[own].append(InTheWay(place, on_left, sin(angle), cos(angle), angle > pi / 2, shares))
        return found

    @cached_property
    def angles(self) -> list[tuple[float, ...]]:
        """By arm: those to all arms, which are the same in a mirror image of the node."""
        return [tuple(sorted(round(between(arm, other)[0], 9) for other in self.arms)) for arm in self.arms]

    def runs_on(self, place: int) -> bool:
        """Whether this arm ends here, and another that the joint fixes carries on from it nearly in line."""
        arm = self.arms[place]
        ends_here = not (self.in_space or (arm.chord and self.through))
        return ends_here and any(other.fixed and _kink(arm, other) < _LARGEST_KINK for other in self.arms)

    def sides(self) -> list[tuple[int, list[int]]]:
        """The web members on the left (1) and on the right (-1) of the chord's first arm."""
        if not self.chord:
            return []
        along = self.arms[self.chord[0]].angle
        webs = [(place, arm) for place, arm in enumerate(self.arms) if arm.fixed and not arm.chord]
        found = {
            side: [place for place, arm in webs if side * sin(arm.angle - along) > 0] for side in (1, -1)
        }
        return [(side, places) for side, places in found.items() if places]


def meeting(problem: Problem) -> dict[str, list[str]]:
    """The members at each node."""
    members: dict[str, list[str]] = {name: [] for name in problem.nodes}
    for member in problem.members.values():
        for node in member.nodes or ():
            members[node].append(member.name)
    return members


def build_nodes(problem: Problem, joints: Mapping[str, Gusset]) -> dict[str, Node]:
    """Every node that has a joint. A continuous chord with nothing on it has none."""
    members = meeting(problem)
    nodes = (_node(problem, name, joint, members[name]) for name, joint in joints.items())
    return {node.name: node for node in nodes if not (node.through and len(node.slots) == 1)}


def turn(first: Arm, second: Arm) -> float:
    """The angle from one arm anticlockwise to the other; a whole turn to itself."""
    return tau if first is second else (second.angle - first.angle) % tau


def between(arm: Arm, other: Arm) -> tuple[float, bool]:
    """The smaller angle between two arms, and whether the other lies to the left."""
    angle = turn(arm, other)
    return min(angle, tau - angle), angle <= pi


def _node(problem: Problem, name: str, joint: Gusset, members: list[str]) -> Node:
    if problem.dimension == 3:
        return Node(name, joint, tuple(Arm(member, 0.0, True) for member in joint.ends), in_space=True)
    arms = [Arm(member, _angle(problem, name, member), member in joint.ends) for member in members]
    arms.sort(key=lambda arm: arm.angle)
    chord = _chord(arms)
    groups = {problem.members[arm.member].group for arm in chord}
    through = joint.continuous and len(chord) == 2 and len(groups) == 1 and _kink(*chord) < _STRAIGHT
    return Node(name, joint, _placed(arms, chord), through, name in problem.supports)


def _angle(problem: Problem, node: str, member: str) -> float:
    far = next(end for end in problem.members[member].nodes or () if end != node)
    (x, y), (far_x, far_y) = problem.nodes[node], problem.nodes[far]
    return atan2(far_y - y, far_x - x) % tau


def _kink(first: Arm, second: Arm) -> float:
    return abs(turn(first, second) - pi)


def _chord(arms: list[Arm]) -> tuple[Arm, ...]:
    """The flattest pair that is nearly in line, else the flattest member.

    There is none where the gusset hangs on a member that this joint does not fix.
    """
    fixed = [arm for arm in arms if arm.fixed]
    if pairs := [pair for pair in combinations(fixed, 2) if _kink(*pair) < _LARGEST_KINK]:
        return min(pairs, key=lambda pair: round(sum(abs(sin(arm.angle)) for arm in pair) + _kink(*pair), 9))
    return (min(fixed, key=lambda arm: round(abs(sin(arm.angle)), 9)),) if len(fixed) == len(arms) else ()


def _placed(arms: list[Arm], chord: tuple[Arm, ...]) -> tuple[Arm, ...]:
    """A chord turns its back on the web members, and any other member has it uppermost."""
    placed: list[Arm] = []
    for place, arm in enumerate(arms):
        following, preceding, in_chord = arms[(place + 1) % len(arms)], arms[place - 1], arm in chord
        # Towards a member that the joint does not fix, the gusset is no wider than under this one.
        left = turn(arm, following) > pi - _LARGEST_KINK or not (in_chord or following.fixed)
        right = turn(preceding, arm) > pi - _LARGEST_KINK or not (in_chord or preceding.fixed)
        back_left = left if in_chord and left != right else round(cos(arm.angle), 9) >= 0
        if in_chord and (partner := next((each for each in placed if each.chord), None)):
            back_left = partner.back < 0
        back, opens = (1, (right, left)) if back_left else (-1, (left, right))
        placed.append(replace(arm, chord=in_chord, back=back, open=opens))
    return tuple(placed)
