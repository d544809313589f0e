"""Vehicles placed to soften a frame's modes of sway, so that the forces which buckle it act together."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.frame.runs import Analysis, Run

_SUGGESTED_MODES = 4
_PLACINGS = 4  # of the vehicles for one mode, each for the shape that the last one gave
_FAR_FROM_SWAY = 3.0  # a placing that bears this many times the factor sought is not refined
_NEARLY = 0.97


class Placing(NamedTuple):
    column: int | None  # of the run: the one that it softens most. None: every member is at its own worst
    axial: Array  # [member, column]: the forces that the members lean with


def is_near_sway(analysis: Analysis, run: Run, placing: Placing) -> bool:
    structure, (column, axial) = analysis.structure, placing
    level = structure.levels[run.combination[column]]
    return not analysis.bears(run, structure.stability.first_order_limit * level * axial[:, column])


def worst_placings(analysis: Analysis, run: Run, columns: Indices) -> Iterator[Placing]:
    """For these columns. There are none where no vehicle can bring sway near.

    The members' largest compressions at once only suggest the modes. They leave out the ties that a vehicle
    tightens, which would make a through truss seem to overturn its portals.
    """
    if not len(columns):
        return
    structure, sway = analysis.structure, analysis.layout.sway
    below, levels = structure.stability.first_order_limit, structure.levels[run.combination]
    least = (analysis.leaning(run, run.moving_axial.low) * levels)[:, columns].min(axis=1)
    if analysis.bears(run, below * least):
        return
    found: list[Placing] = []
    (shapes,) = sway.lowest_in_each_part(run.stiffness, least[None], _SUGGESTED_MODES, np.array([below]))
    for shape in shapes.T:
        last = None
        for _ in range(_PLACINGS):
            work = sway.work(shape)
            axial = analysis.leaning(run, run.placed(structure.sharing.spread(work)))
            if last and np.allclose(axial, last.axial):
                break
            column = int(columns[(work @ axial * levels)[columns].argmax()])
            last = Placing(column, axial)
            if analysis.bears(run, _FAR_FROM_SWAY * below * levels[column] * axial[:, column]):
                break
            shape = sway.modes(run.stiffness, axial[None, :, column], 1)[0].shapes.sum(axis=1)
        # A placing that is already known may do nearly as much to this mode.
        if last and not any(
            work @ (known.axial - _NEARLY * last.axial)[:, last.column] >= 0 for known in found
        ):
            found.append(last)
            yield last
