"""A response with the forces of every `same_as` member moved to its host."""

from dataclasses import replace

import numpy as np

from sizer.arrays import taken
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response


def add_shared(structure: Structure, response: Response) -> Response:
    """Each part adds its own envelope."""
    if structure.real.all():
        return response
    summed = structure.sharing.summed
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
        hosted = replace(bending, member=structure.host[bending.member], **moments)
        bending = taken(hosted, rows, axial=axial, position=lambda row: hosted.position(int(rows[row])))
    response = replace(response, axial_high=high, axial_low=-low, leaning=response.axial_low - less)
    return replace(response, bending=bending, stress_range=stress_range)
