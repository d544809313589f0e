"""Buckling lengths, from a member's own settings and from the nodes that are braced out of plane."""

from collections import defaultdict
from itertools import combinations
from math import cos, radians

import numpy as np

from sizer.arrays import Array
from sizer.errors import some
from sizer.model import Problem

# The straightest pair of members at a node is its chord. Any other pair must run straight through.
_CHORD_KINK = cos(radians(60))
_STRAIGHT = cos(radians(10))


def buckling_lengths(problem: Problem) -> tuple[Array, list[str]]:
    """[member, (about x, about y, twist, compression flange)], and what was assumed."""
    sideways, notes = _sideways_lengths(problem)
    lengths = np.empty((len(problem.members), 4))
    for row, member in enumerate(problem.members.values()):
        turn = (problem.groups[member.group].rotation + member.roll) % 180
        run = sideways.get(member.name, member.length)
        x, y, z = member.buckling_length
        # A lifted model shows its own sideways buckling, but not its members' twist.
        across = member.length if problem.settings.lift else run
        x = member.k * (member.length if turn == 0 else across) if x is None else x
        y = member.k * (member.length if turn == 90 else across) if y is None else y
        # A node that lets the member move sideways is not trusted to hold its twist or its flange.
        unheld = max(run, x if turn == 90 else y)
        z = max(member.k * run, x if turn == 90 else y) if z is None else z
        lengths[row] = x, y, z, unheld if member.unbraced_length is None else member.unbraced_length
    return lengths, notes


def _sideways_lengths(problem: Problem) -> tuple[dict[str, float], list[str]]:
    """The distance between braced nodes along each chord of a plane model."""
    if problem.dimension != 2:
        return {}, []
    if problem.braced is None:
        return {}, ["No braced nodes are listed, so every node is assumed to be braced out of the plane."]
    arms: dict[str, dict[str, Array]] = defaultdict(dict)
    for name, member in problem.members.items():
        assert member.nodes
        for near, far in (member.nodes, member.nodes[::-1]):
            if near not in problem.braced and near not in problem.supports:
                arms[near][name] = np.subtract(problem.nodes[far], problem.nodes[near]) / member.length
    runs = {name: {name} for name in problem.members}
    free_nodes = []
    for node, directions in arms.items():
        pairs = _running_through(directions)
        if not pairs:
            free_nodes.append(node)
        for first, second in pairs:
            joined = runs[first] | runs[second]
            runs.update(dict.fromkeys(joined, joined))
    overhanging = {name for node in free_nodes for name in arms[node]}
    lengths = {
        name: sum(problem.members[part].length for part in sorted(run)) * (2 if run & overhanging else 1)
        for name, run in runs.items()
    }
    notes = []
    if free_nodes and not problem.settings.lift:
        notes.append(
            f"Nothing braces {some(free_nodes)} out of the plane, and no chord runs through. The members "
            "there are taken as cantilevers (K = 2), which needs joints that are stiff sideways: brace "
            "these nodes, or confirm it with `lift = true`."
        )
    return lengths, notes


def _running_through(directions: dict[str, Array]) -> list[tuple[str, str]]:
    straightness = {(a, b): -float(directions[a] @ directions[b]) for a, b in combinations(directions, 2)}
    pairs: list[tuple[str, str]] = []
    for pair in sorted(straightness, key=lambda pair: -straightness[pair]):
        unused = not any(set(pair) & set(other) for other in pairs)
        if unused and straightness[pair] >= (_STRAIGHT if pairs else _CHORD_KINK):
            pairs.append(pair)
    return pairs
