"""One piece of steel that stands in several plane parts carries the sum of their forces."""

from collections import defaultdict
from dataclasses import fields, replace

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.response import Bending, Response
from sizer.evaluate.structure import Structure


def add_shared(structure: Structure, response: Response) -> Response:
    """Move the forces of every `same_as` member to its host.

    Stand-ins within one part are different copies of the host, such as the windward and the leeward
    chord, so the worse of them counts. Different parts add, each with its own envelope.
    """
    if structure.real.all():
        return response
    parts: dict[tuple[int, str], list[int]] = defaultdict(list)
    for row, member in enumerate(structure.members):
        parts[structure.host[row], member.name.partition("/")[0] if member.same_as else ""].append(row)
    # A copy of the host may have no stand-in, so a stand-in never relieves it.
    floor = np.where(structure.real, -np.inf, 0.0)[:, None]

    def summed(values: Array) -> tuple[Array, Array]:
        """Each host's total, and for each member what the other parts add to it."""
        total, own = np.zeros(values.shape), np.maximum(values, floor)
        for (host, _), rows in parts.items():
            own[rows] = own[rows].max(axis=0)
            total[host] += own[rows[0]]
        return total, total[structure.host] - own

    (high, more), (low, less) = summed(response.axial_high), summed(-response.axial_low)
    stress_range = None if response.stress_range is None else summed(response.stress_range)[0]
    bending = response.bending
    if bending is not None:
        at = bending.member, bending.combination
        moments = {}
        for name in ("moment_x", "moment_y"):
            moment, peak = getattr(bending, name), np.zeros(high.shape)
            np.maximum.at(peak, at, np.abs(moment))
            moments[name] = moment + np.where(moment < 0, -1, 1) * summed(peak)[1][at]
        spread = np.flatnonzero(more[at] != -less[at])
        rows = np.concatenate([np.arange(len(bending.member)), spread])
        axial = np.concatenate([bending.axial + more[at], (bending.axial - less[at])[spread]])
        bending = _taken(replace(bending, member=structure.host[bending.member], **moments), rows)
        bending = replace(bending, axial=axial)
    return replace(response, axial_high=high, axial_low=-low, bending=bending, stress_range=stress_range)


def _taken(bending: Bending, rows: Indices) -> Bending:
    columns = {
        each.name: getattr(bending, each.name)[rows] for each in fields(bending) if each.name != "position"
    }
    return Bending(**columns, position=lambda row: bending.position(int(rows[row])))
