"""Buckling lengths, from a member's own settings and from the nodes that hold it."""

from math import dist

import numpy as np

from sizer.arrays import Array
from sizer.errors import some
from sizer.evaluate.pieces import (
    Pair,
    arms_at,
    joined,
    run_length,
    running_through,
    straight_runs,
    unheld_runs,
)
from sizer.model import Problem


def buckling_lengths(problem: Problem) -> tuple[Array, list[str]]:
    """[member, (about x, about y, twist, compression flange)], and what was assumed."""
    sideways, notes = _sideways_lengths(problem)
    straight = straight_runs(problem)
    plane = problem.dimension == 2
    lengths = np.empty((len(problem.members), 4))
    for row, member in enumerate(problem.members.values()):
        turn = (problem.groups[member.group].rotation + member.roll) % 180
        run, ends = sideways.get(member.name, member.length), straight.get(member.name)
        whole = dist(*(problem.nodes[node] for node in ends)) if ends else member.length
        # A model in space, or lifted into it, shows its nodes' sideways buckling, but not its members' twist.
        across = whole if not plane else min(whole, run) if problem.settings.lift else run
        about_x = whole if turn == 0 else across if turn == 90 else max(whole, across)
        about_y = across if turn == 0 else whole if turn == 90 else about_x
        x, y, z = member.buckling_length
        x = member.k * about_x if x is None else x
        y = member.k * about_y if y is None else y
        # A node that lets the member move sideways is not trusted to hold its twist or its flange.
        unheld = max(run, x if turn == 90 else y)
        z = max(member.k * run, x if turn == 90 else y) if z is None else z
        lengths[row] = x, y, z, unheld if member.unbraced_length is None else member.unbraced_length
    return lengths, [*notes, *_of_pieces(problem, straight)]


def _of_pieces(problem: Problem, straight: dict[str, Pair]) -> list[str]:
    notes = []
    members = (problem.members[name] for name in straight)
    if unsaid := [each.name for each in members if None in each.buckling_length[:2] and not each.same_as]:
        notes.append(
            f"The beams {some(sorted(unsaid))} are pieces of longer ones, with nothing to hold them between, "
            "so they buckle over the whole length."
        )
    limited = {name for limit in problem.deflection_limits for name in limit.members}
    if pieces := sorted(limited & straight.keys()):
        notes.append(
            f"The deflection of {some(pieces)} is limited piece by piece, which does not limit that of the "
            "whole beam. Add a limit on its nodes."
        )
    return notes


def _sideways_lengths(problem: Problem) -> tuple[dict[str, float], list[str]]:
    """The distance between the nodes that hold a member sideways, where it is more than its length."""
    if problem.dimension == 3:
        return _in_space(problem)
    if not problem.dimension:
        return {}, []
    if problem.braced is None:
        return {}, ["No braced nodes are listed, so every node is assumed to be braced out of the plane."]
    held = problem.braced | problem.supports.keys()
    arms = arms_at(problem, (node for node in problem.nodes if node not in held))
    through = {node: running_through(directions) for node, directions in arms.items()}
    free_nodes = [node for node, pairs in through.items() if not pairs]
    overhanging = {name for node in free_nodes for name in arms[node]}
    runs = {name: {name} for name in overhanging} | joined(pair for each in through.values() for pair in each)
    lengths = {name: run_length(problem, run) * (2 if run & overhanging else 1) for name, run in runs.items()}
    notes = []
    if free_nodes and not problem.settings.lift:
        notes.append(
            f"Nothing braces {some(free_nodes)} out of the plane, and no chord runs through. The members "
            "there are taken as cantilevers (K = 2), which needs joints that are stiff sideways: brace "
            "these nodes, or confirm it with `lift = true`."
        )
    return lengths, notes


def _in_space(problem: Problem) -> tuple[dict[str, float], list[str]]:
    runs = unheld_runs(problem)
    notes = []
    if unsaid := sorted(name for name in runs if problem.members[name].unbraced_length is None):
        notes.append(
            f"Nothing holds {some(unsaid)} sideways where they meet, so their unbraced lengths run on to the "
            "next node that is held. Give `unbraced_length` where a deck or purlins brace them."
        )
    return {name: run_length(problem, run) for name, run in runs.items()}, notes
