"""Limits on the whole structure: deflection, and what the fabricator asked for."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.response import Response
from sizer.evaluate.structure import Structure
from sizer.model import Check, DeflectionLimit, Design, Fit, SizeLimit, Variety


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
            "deflection",
            "set in the problem",
            structure.combinations[columns[column]].name,
            float(moves[row, axis, column]),
            float(allowed[row]),
            "length",
            position=f"member {limit.members[row]}"
            if limit.members
            else f"node {limit.nodes[row]}, {'xyz'[limit.axes[axis]]}",
        )


def fabrication_breaches(structure: Structure, design: Design) -> Iterator[Check]:
    """Only the rules that are broken: one that is just met says nothing of the design's strength."""
    sections = {
        name: choice.section for name, choice in design.groups.items() if name in structure.group_index
    }
    for rule in structure.problem.fabrication:
        if isinstance(rule, Variety):
            used = len({sections[name].name for name in rule.groups if name in sections})
            if used > rule.most:
                yield Check("different-sections", "set in the problem", "", used, rule.most, "number")
        elif isinstance(rule, SizeLimit):
            for name in rule.groups:
                if name in sections:
                    size = getattr(sections[name], rule.dimension)
                    yield from _outside(
                        "size-limit", f"{rule.dimension} of {name}", size, rule.least, rule.most
                    )
        elif isinstance(rule, Fit) and rule.inner in sections and rule.outer in sections:
            inner = getattr(sections[rule.inner], rule.inner_dimension)
            outer = getattr(sections[rule.outer], rule.outer_dimension)
            where = f"{rule.inner_dimension} of {rule.inner} in {rule.outer_dimension} of {rule.outer}"
            yield from _outside("fit", where, outer, inner + rule.least, inner + rule.most)


def _outside(name: str, where: str, size: float, least: float, most: float) -> Iterator[Check]:
    if not size >= least - 1e-6:
        yield Check(name, "set in the problem", "", least, size, "section", position=where)
    elif size > most + 1e-6:
        yield Check(name, "set in the problem", "", size, most, "section", position=where)
