"""Limits on deflection."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.limits.shop import SET_IN_THE_PROBLEM
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response
from sizer.messages import Message
from sizer.model import Check, DeflectionLimit


def deflections(
    structure: Structure, response: Response, limit: DeflectionLimit
) -> tuple[Array, Array, Indices]:
    """Deflections [node or member, axis, combination], what is allowed [node or member], and the combinations."""
    columns = np.flatnonzero([each.name in limit.combinations for each in structure.combinations])
    if limit.members:
        rows = np.array([structure.member_index[name] for name in limit.members])
        sag = np.zeros(response.axial_high.shape) if response.sag is None else response.sag
        allowed = limit.limit * (structure.sag_lines[2][rows] if limit.per_length else np.ones(len(rows)))
        return sag[np.ix_(rows, columns)][:, None, :], allowed, columns
    at = np.ix_(np.array([structure.node_index[name] for name in limit.nodes]), np.array(limit.axes), columns)
    moves = np.maximum(response.displacement_high[at], -response.displacement_low[at])
    return moves, np.full(len(moves), limit.limit), columns


def deflection_checks(structure: Structure, response: Response) -> Iterator[Check]:
    """The worst place of each limit."""
    for limit in structure.problem.deflection_limits:
        moves, allowed, columns = deflections(structure, response, limit)
        if not moves.size:
            continue
        row, axis, column = np.unravel_index(np.argmax(moves / allowed[:, None, None]), moves.shape)
        yield Check(
            Message("deflection"),
            SET_IN_THE_PROBLEM,
            structure.combinations[columns[column]].name,
            float(moves[row, axis, column]),
            float(allowed[row]),
            "length",
            position=Message("member {name}", name=limit.members[row])
            if limit.members
            else along(limit.nodes[row], limit.axes[axis]),
        )


def along(node: str, axis: int) -> Message:
    return Message("node {name}, {axis}", name=node, axis="xyz"[axis])
