"""How a model's members continue each other: beams in pieces, chords, and cantilevers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from math import cos, radians, sin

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


def arms_at(problem: Problem, nodes: Iterable[str]) -> Arms:
    arms: Arms = {node: {} for node in nodes}
    for name, member in problem.members.items() if arms else ():
        assert member.nodes
        for near, far in (member.nodes, member.nodes[::-1]):
            if near in arms:
                arms[near][name] = np.subtract(problem.nodes[far], problem.nodes[near]) / member.length
    return arms


def straightest_first(directions: dict[str, Array]) -> dict[Pair, float]:
    """Each pair of members at a node, with the cosine of its kink."""
    straightness = {(a, b): -float(directions[a] @ directions[b]) for a, b in combinations(directions, 2)}
    return dict(sorted(straightness.items(), key=lambda each: -each[1]))


def running_through(directions: dict[str, Array]) -> list[Pair]:
    """The pairs of members that continue each other at a node."""
    pairs: list[Pair] = []
    for pair, straightness in straightest_first(directions).items():
        unused = not any(set(pair) & set(other) for other in pairs)
        if unused and straightness >= (_STRAIGHT if pairs else _CHORD_KINK):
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


def in_order(problem: Problem, run: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """A run's members from one end to the other, and whether each is passed from its first node."""
    left = {name: problem.members[name].nodes or ("", "") for name in sorted(run)}
    nodes = [node for ends in left.values() for node in ends]
    at = min(nodes, key=nodes.count)
    while left:
        name = next((name for name, ends in left.items() if at in ends), next(iter(left)))
        start, end = left.pop(name)
        yield name, at == start
        at = end if at == start else start


def run_ends(problem: Problem, run: Iterable[str]) -> list[tuple[str, str]]:
    """Its first and its last member, each with the node at which the run ends there."""
    order = list(in_order(problem, run))
    return [
        (name, (problem.members[name].nodes or ("", ""))[forward == last])
        for (name, forward), last in ((order[0], False), (order[-1], True))
    ]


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
        for node, pair, arms, holding in splices(problem)
        if not holding
        and -arms[pair[0]] @ arms[pair[1]] >= _ONE_LINE
        and not any(is_hinged(problem.members[name], node) for name in pair)
    )
    found = {}
    for name, run in joined(pairs).items():
        (_, first), (_, last) = run_ends(problem, run)
        start, end = (problem.nodes[node] for node in problem.members[name].nodes or ())
        whole = np.subtract(problem.nodes[last], problem.nodes[first])
        # Many slight kinks make an arch.
        if np.linalg.norm(whole) >= _ONE_LINE * run_length(problem, run):
            found[name] = (first, last) if whole @ np.subtract(end, start) > 0 else (last, first)
    return found


def girders(problem: Problem) -> Iterator[str]:
    """The members that have given moments, or that bend and close no triangle."""
    bent = {span.member for case in problem.loads.values() for span in case.spans}
    bent |= {name for name, member in problem.members.items() if member.beam}
    driven = (load.path for case in problem.loads.values() for load in case.moving if load.on_members)
    panels = {frozenset(panel) for path in driven for panel in pairwise(path)}
    beside: dict[str, set[str]] = defaultdict(set)
    joining = (member.nodes for member in problem.members.values() if member.nodes)
    for start, end in joining if bent or panels else ():
        beside[start].add(end)
        beside[end].add(start)
    for name, member in problem.members.items():
        if member.nodes is None:
            if any(each.moment_x or each.moment_y for each in member.forces):
                yield name
        elif not (member.tension_only or beside[member.nodes[0]] & beside[member.nodes[1]]) and (
            name in bent or frozenset(member.nodes) in panels
        ):
            yield name


def splices(problem: Problem) -> Iterator[tuple[str, Pair, dict[str, Array], dict[str, Array]]]:
    """Where two beams continue each other off the supports: the node, its arms, and those that could hold it."""
    beams = {name for name, member in problem.members.items() if member.beam and member.nodes}
    if not beams:
        return
    roots, unsupported = overhangs(problem), (node for node in problem.nodes if node not in problem.supports)
    for node, arms in arms_at(problem, unsupported).items():
        for pair in running_through({name: arm for name, arm in arms.items() if name in beams}):
            holding = {name: arms[name] for name in arms if name not in pair and roots.get(name) != node}
            yield node, pair, arms, holding


def is_hinged(member: Member, node: str) -> bool:
    assert member.nodes
    return bool(member.releases[member.nodes.index(node)] & {"x", "y"})


def upward_axes(along: Array, up: int) -> Array:
    """[member, 3]: y points up in the vertical plane through a member, and along x in a vertical one."""
    vertical = np.linalg.norm(np.delete(along, up, axis=1), axis=1) < _PLUMB
    guide = np.eye(3)[np.where(vertical, 0, up)]
    y = guide - along * (guide * along).sum(axis=1, keepdims=True)
    return y / np.linalg.norm(y, axis=1, keepdims=True)


def section_axes(problem: Problem, member: Member) -> tuple[Array, Array]:
    """In space: the directions of its section's x and y."""
    start, end = (problem.nodes[node] for node in member.nodes or ())
    along = np.subtract(end, start) / member.length
    (y,) = upward_axes(along[None], 2)
    turn = radians(problem.groups[member.group].rotation + member.roll)
    x = np.cross(y, along)
    return cos(turn) * x + sin(turn) * y, cos(turn) * y - sin(turn) * x
