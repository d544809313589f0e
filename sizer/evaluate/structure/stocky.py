"""Secondary moments: stiff joints bend a bar that is too stocky to be taken as pinned."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Mask
from sizer.evaluate.structure.batches import Batch, Sized
from sizer.evaluate.structure.compiled import Structure
from sizer.model import Problem

# A stub that is shorter than this lies within its gussets, and bends as no beam does.
STUB = 3.0
_HINGE = frozenset("xy")


def is_stocky(structure: Structure, batch: Batch, below: float | None = None) -> Mask:
    """By pair. The depth is that in a plane model's plane, and `below` the code's limit unless given."""
    below = below or batch.code.stability.pinned_from
    s, turn = batch.sections, structure.turns[batch.members]
    in_plane = np.abs(np.cos(turn)) * s.depth + np.abs(np.sin(turn)) * s.width
    depth = in_plane if structure.dimension == 2 else np.maximum(s.depth, s.width)
    return structure.is_bar[batch.members] & (batch.held.length < below * depth * (1 - 1e-9))


def stocky_members(structure: Structure, sized: Sized, below: float | None = None) -> Mask:
    found = np.zeros(len(structure.members), dtype=bool)
    for batch in sized.batches if structure.may_buckle else ():
        found[batch.members] = is_stocky(structure, batch, below)
    return found


def with_rigid_ends(problem: Problem, stiff: frozenset[tuple[str, str]]) -> Problem:
    """The problem in a first-order analysis, with these ends (member, node) of its bars rigid."""
    members = dict(problem.members)
    for name, member in problem.members.items():
        first, last = (frozenset[str]() if (name, node) in stiff else _HINGE for node in member.nodes or ())
        if not (member.beam or member.tension_only or (first and last)):
            members[name] = replace(member, beam=True, releases=(first, last))
    settings = replace(problem.settings, stability="first-order")
    return replace(problem, members=members, settings=settings, deflection_limits=())
