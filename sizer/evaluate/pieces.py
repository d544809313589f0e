"""How a model's members continue each other: beams in pieces, chords, and cantilevers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import cos, dist, radians, sin

import numpy as np

from sizer.arrays import Array
from sizer.model import Member, Problem

Arms = dict[str, dict[str, Array]]  # by node and member: the unit vector along it, away from the node
Pair = tuple[str, str]

_PLUMB = 1e-3  # a member that leans less than this is vertical
# The straightest pair of members at a node is its chord. Any other pair must run straight through.
_CHORD_KINK = cos(radians(60))
_STRAIGHT = cos(radians(10))
_ONE_LINE = cos(radians(1))
_ACROSS = sin(radians(15))  # a member holds a beam sideways if it leaves the plane of the web by this much


def arms_at(problem: Problem, nodes: Iterable[str]) -> Arms:
    arms: Arms = {node: {} for node in nodes}
    for name, member in problem.members.items():
        assert member.nodes
        for near, far in (member.nodes, member.nodes[::-1]):
            if near in arms:
                arms[near][name] = np.subtract(problem.nodes[far], problem.nodes[near]) / member.length
    return arms


def running_through(directions: dict[str, Array]) -> list[Pair]:
    """The pairs of members that continue each other at a node."""
    straightness = {(a, b): -float(directions[a] @ directions[b]) for a, b in combinations(directions, 2)}
    pairs: list[Pair] = []
    for pair in sorted(straightness, key=lambda pair: -straightness[pair]):
        unused = not any(set(pair) & set(other) for other in pairs)
        if unused and straightness[pair] >= (_STRAIGHT if pairs else _CHORD_KINK):
            pairs.append(pair)
    return pairs


def joined(pairs: Iterable[Pair]) -> dict[str, set[str]]:
    """For each member in these pairs, all that they chain it to."""
    runs: dict[str, set[str]] = {}
    for first, second in pairs:
        run = runs.get(first, {first}) | runs.get(second, {second})
        runs.update(dict.fromkeys(run, run))
    return runs


def run_length(problem: Problem, run: set[str]) -> float:
    return sum(problem.members[name].length for name in sorted(run))


def overhangs(problem: Problem) -> dict[str, str]:
    """The members of cantilevers, each with the node that it hangs from: beyond it there is no support."""
    far_ends: dict[str, dict[str, str]] = defaultdict(dict)
    for name, member in problem.members.items():
        assert member.nodes
        for near, far in (member.nodes, member.nodes[::-1]):
            far_ends[near][name] = far
    roots = {}
    tips = list(far_ends)
    while tips:
        if len(far_ends[tip := tips.pop()]) == 1 and tip not in problem.supports:
            name, root = far_ends[tip].popitem()
            roots[name] = root
            del far_ends[root][name]
            tips.append(root)
    return roots


def straight_runs(problem: Problem) -> dict[str, Pair]:
    """For each piece of a straight beam, the nodes at which the whole begins and ends, in its own sense."""
    pairs = (
        pair
        for node, pair, arms, holding in _splices(problem)
        if not holding
        and -arms[pair[0]] @ arms[pair[1]] >= _ONE_LINE
        and not any(_is_hinged(problem.members[name], node) for name in pair)
    )
    found = {}
    for name, run in joined(pairs).items():
        start, end = (np.array(problem.nodes[node]) for node in problem.members[name].nodes or ())
        nodes = sorted(
            (node for piece in sorted(run) for node in problem.members[piece].nodes or ()),
            key=lambda node: (end - start) @ problem.nodes[node],
        )
        # Many slight kinks make an arch.
        if dist(problem.nodes[nodes[0]], problem.nodes[nodes[-1]]) >= _ONE_LINE * run_length(problem, run):
            found[name] = nodes[0], nodes[-1]
    return found


def unheld_runs(problem: Problem) -> dict[str, set[str]]:
    """In space: the beams that continue each other through nodes at which nothing holds them sideways."""

    def is_held(name: str, holding: list[Array]) -> bool:
        sideways = _flange_direction(problem, problem.members[name])
        return any(abs(sideways @ arm) >= _ACROSS for arm in holding)

    return joined(
        pair for _, pair, _, holding in _splices(problem) if not all(is_held(name, holding) for name in pair)
    )


def _splices(problem: Problem) -> Iterator[tuple[str, Pair, dict[str, Array], list[Array]]]:
    """Where two beams continue each other off the supports: the node, its arms, and those that could hold it."""
    beams = {name for name, member in problem.members.items() if member.beam and member.nodes}
    if not beams:
        return
    roots = overhangs(problem)
    for node, arms in arms_at(
        problem, (node for node in problem.nodes if node not in problem.supports)
    ).items():
        for pair in running_through({name: arm for name, arm in arms.items() if name in beams}):
            holding = [arm for name, arm in arms.items() if name not in pair and roots.get(name) != node]
            yield node, pair, arms, holding


def _is_hinged(member: Member, node: str) -> bool:
    assert member.nodes
    return bool(member.releases[member.nodes.index(node)] & {"x", "y"})


def upward_axes(along: Array, up: int) -> Array:
    """[member, 3]: y points up in the vertical plane through a member, and along x in a vertical one."""
    vertical = np.linalg.norm(np.delete(along, up, axis=1), axis=1) < _PLUMB
    guide = np.eye(3)[np.where(vertical, 0, up)]
    y = guide - along * (guide * along).sum(axis=1, keepdims=True)
    return y / np.linalg.norm(y, axis=1, keepdims=True)


def _flange_direction(problem: Problem, member: Member) -> Array:
    start, end = (problem.nodes[node] for node in member.nodes or ())
    along = np.subtract(end, start) / member.length
    (y,) = upward_axes(along[None], 2)
    turn = radians(problem.groups[member.group].rotation + member.roll)
    return cos(turn) * np.cross(y, along) + sin(turn) * y
