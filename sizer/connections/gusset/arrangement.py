"""From a truss to its nodes: which members are the chord at each, and which way every member faces."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, permutations
from math import atan2, copysign, cos, pi, radians, sin, tau

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sizer.connections.gusset.node import LARGEST_KINK, Arm, Node, kink_of, turn
from sizer.connections.gusset.records import Gusset
from sizer.model import Problem

_STRAIGHT = radians(0.5)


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
    nodes = [_node(problem, name, joint, members[name]) for name, joint in joints.items()]
    if problem.dimension == 2:
        backs = _backs(problem, nodes)
        nodes = [
            replace(node, arms=tuple(_faced(problem, node, arm, backs) for arm in node.arms))
            for node in nodes
        ]
    return {node.name: node for node in nodes if not (node.through and len(node.slots) == 1)}


def _node(problem: Problem, name: str, joint: Gusset, members: list[str]) -> Node:
    if problem.dimension == 3:
        return Node(name, joint, tuple(Arm(member, 0.0, True) for member in joint.ends), in_space=True)
    arms = [Arm(member, _angle(problem, name, member), member in joint.ends) for member in members]
    arms.sort(key=lambda arm: arm.angle)
    chord = _chord(arms)
    groups = {problem.members[arm.member].group for arm in chord}
    through = joint.continuous and len(chord) == 2 and len(groups) == 1 and kink_of(*chord) < _STRAIGHT
    support = problem.supports.get(name)
    borne = support is not None and "y" in (*support.held, *support.springs)
    return Node(name, joint, _placed(arms, chord), through, support is not None, borne)


def _angle(problem: Problem, node: str, member: str) -> float:
    far = next(end for end in problem.members[member].nodes or () if end != node)
    (x, y), (far_x, far_y) = problem.nodes[node], problem.nodes[far]
    return atan2(far_y - y, far_x - x) % tau


def _chord(arms: list[Arm]) -> tuple[Arm, ...]:
    """The flattest pair that is nearly in line, else the flattest member.

    There is none where the gusset hangs on a member that this joint does not fix.
    """
    fixed = [arm for arm in arms if arm.fixed]
    if pairs := [pair for pair in combinations(fixed, 2) if kink_of(*pair) < LARGEST_KINK]:
        return min(
            pairs, key=lambda pair: round(sum(abs(sin(arm.angle)) for arm in pair) + kink_of(*pair), 9)
        )
    return (min(fixed, key=lambda arm: round(abs(sin(arm.angle)), 9)),) if len(fixed) == len(arms) else ()


def _placed(arms: list[Arm], chord: tuple[Arm, ...]) -> tuple[Arm, ...]:
    """With their backs to the left, for now."""
    placed: list[Arm] = []
    for place, arm in enumerate(arms):
        following, preceding, in_chord = arms[(place + 1) % len(arms)], arms[place - 1], arm in chord
        # Towards a member that the joint does not fix, the gusset is no wider than under this one.
        left = turn(arm, following) > pi - LARGEST_KINK or not (in_chord or following.fixed)
        right = turn(preceding, arm) > pi - LARGEST_KINK or not (in_chord or preceding.fixed)
        placed.append(replace(arm, chord=in_chord, open=(right, left)))
    return tuple(placed)


def _backs(problem: Problem, nodes: list[Node]) -> dict[str, int]:
    """By member: 1 where its back is on the left as it leaves its first node. It is so along its whole length.

    A chord turns its back on the web members. Any other member has it uppermost, or away from the middle of the span.
    """
    links: dict[str, list[tuple[str, int]]] = defaultdict(list)
    votes: dict[str, float] = defaultdict(float)
    middles = mirror_axes(problem)
    for node in nodes:
        outward = 1 if problem.nodes[node.name][0] <= middles[node.name] + 1 else -1
        for arm in node.arms:
            upper = round(cos(arm.angle), 9) or outward * sin(arm.angle)
            edge = arm.chord * (arm.open[1] - arm.open[0]) * len(node.chord)
            votes[arm.member] += _sense(problem, node, arm) * (edge + 1e-6 * copysign(1, upper))
        for one, other in permutations((node.arms[place] for place in node.chord), 2):
            links[one.member].append(
                (other.member, -_sense(problem, node, one) * _sense(problem, node, other))
            )
    backs: dict[str, int] = {}
    for first in (member for member in votes if member not in backs):
        run, waiting = {first: 1}, [first]
        for member in waiting:
            for linked, like in (each for each in links[member] if each[0] not in run):
                run[linked] = like * run[member]
                waiting.append(linked)
        side = 1 if sum(votes[member] * like for member, like in run.items()) >= 0 else -1
        backs |= {member: side * like for member, like in run.items()}
    return backs


def _sense(problem: Problem, node: Node, arm: Arm) -> int:
    return 1 if (problem.members[arm.member].nodes or ("",))[0] == node.name else -1


def _faced(problem: Problem, node: Node, arm: Arm, backs: Mapping[str, int]) -> Arm:
    back = backs[arm.member] * _sense(problem, node, arm)
    return replace(arm, back=back, open=arm.open if back > 0 else (arm.open[1], arm.open[0]))


def mirror_axes(problem: Problem) -> dict[str, float]:
    """By node: x at the middle of all that it is connected to."""
    number = {name: row for row, name in enumerate(problem.nodes)}
    pairs = np.array([[number[end] for end in member.nodes or ()] for member in problem.members.values()])
    _, piece = connected_components(coo_array((np.ones(len(pairs)), pairs.T), shape=(len(number),) * 2))
    x = np.array([point[0] for point in problem.nodes.values()])
    middles = [(x[piece == each].min() + x[piece == each].max()) / 2 for each in range(piece.max() + 1)]
    return {name: float(middles[each]) for name, each in zip(number, piece, strict=True)}
