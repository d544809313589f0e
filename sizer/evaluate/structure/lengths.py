"""Buckling lengths, from a member's own settings and from the nodes that hold it."""

from collections import Counter
from collections.abc import Iterator
from math import dist

import numpy as np

from sizer.arrays import Array
from sizer.errors import some
from sizer.evaluate.structure.bracing import Bracing
from sizer.messages import Message


def buckling_lengths(bracing: Bracing) -> Array:
    """[member, (about x, about y, twist, the +y flange in compression, the -y flange)]"""
    problem = bracing.problem
    plane = problem.dimension == 2
    lengths = np.empty((len(problem.members), 5))
    for row, member in enumerate(problem.members.values()):
        turn = bracing.turn(member) % 180
        run, ends = bracing.length(member, bracing.runs), bracing.straight.get(member.name)
        whole = dist(*(problem.nodes[node] for node in ends)) if ends else member.length
        # A model in space, or lifted into it, shows its nodes' sideways buckling, but not its members' twist.
        across = whole if not plane else min(whole, run) if problem.settings.lift else run
        about_x = whole if turn == 0 else across if turn == 90 else max(whole, across)
        about_y = across if turn == 0 else whole if turn == 90 else about_x
        x, y, z = member.buckling_length
        x = member.k * about_x if x is None else x
        y = member.k * about_y if y is None else y
        # A node that lets the member move sideways is not trusted to hold its twist or its flange.
        sideways, flanges = x if turn == 90 else y, bracing.held_flanges(member)
        twisting = run if all(flanges) else bracing.length(member, bracing.twist_runs)
        z = max(member.k * twisting, sideways) if z is None else z
        held = max(run, sideways) if member.unbraced_length is None else member.unbraced_length
        free = max(twisting, sideways, held)
        lengths[row] = x, y, z, held if flanges[0] else free, held if flanges[1] else free
    return lengths


def assumed_lengths(bracing: Bracing) -> Iterator[str]:
    problem = bracing.problem
    if problem.dimension == 2 and problem.braced is None:
        yield Message("No braced nodes are listed, so every node is assumed to be braced out of the plane.")
        beams = [member for member in problem.members.values() if member.beam]
        meeting = Counter(node for beam in beams for node in beam.nodes or ())
        inner = {node for node, count in meeting.items() if count > 1 and node not in bracing.unbraced}
        if braced := [m.name for m in beams if m.unbraced_length is None and inner & {*(m.nodes or ())}]:
            yield Message(
                "The top flanges of the beams {members} are taken as braced at their nodes. If they are not, "
                "their unbraced length is longer.",
                members=some(braced),
            )
        if cuts := list(bracing.unbraced):
            yield Message(
                "Only a beam passes through {nodes}, so no brace is assumed there, and its unbraced length "
                "runs on. List the nodes that are held in `braced`.",
                nodes=some(cuts),
            )
    if bracing.tips and not problem.settings.lift:
        yield Message(
            "Nothing braces {nodes} out of the plane, and no chord runs through. The members there are taken "
            "as cantilevers (K = 2), which needs joints that are stiff sideways: brace these nodes, or "
            "confirm it with `lift = true`.",
            nodes=some(bracing.tips),
        )
    unsaid = sorted(name for name in bracing.runs if problem.members[name].unbraced_length is None)
    if problem.dimension == 3 and unsaid:
        yield Message(
            "Nothing holds {members} sideways where they meet, so their unbraced lengths run on to the next "
            "node that is held. Give `unbraced_length` where a deck or purlins brace them.",
            members=some(unsaid),
        )
    pieces = (problem.members[name] for name in bracing.straight)
    if unsaid := sorted(m.name for m in pieces if None in m.buckling_length[:2] and not m.same_as):
        yield Message(
            "The beams {members} are pieces of longer ones, with nothing to hold them between, so they "
            "buckle over the whole length.",
            members=some(unsaid),
        )
