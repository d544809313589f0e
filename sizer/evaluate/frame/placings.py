"""Vehicles placed to soften a frame's modes of sway, so that the forces which buckle it act together."""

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


def worst_placings(analysis: Analysis, run: Run, columns: Indices) -> list[Placing]:
    """For these columns. There are none where no vehicle can bring sway near.

    The members' largest compressions at once only suggest the modes. They leave out the ties that a vehicle
    tightens, which would make a through truss seem to overturn its portals.
    """
    if not len(columns):
        return []
    structure, sway = analysis.structure, analysis.layout.sway
    below, levels = structure.stability.first_order_limit, structure.levels[run.combination]
    least = (analysis.leaning(run, run.moving_axial.low) * levels)[:, columns].min(axis=1)
    if analysis.bears(run, below * least):
        return []
    (modes,) = sway.lowest_in_each_part(run.stiffness, least[None], _SUGGESTED_MODES, np.array([below]))
    found: list[Placing] = []
    for work, last in _refined(analysis, run, columns, list(modes.T)):
        # A placing that is already known may do nearly as much to this mode.
        if not any(work @ (known.axial - _NEARLY * last.axial)[:, last.column] >= 0 for known in found):
            found.append(last)
    return found


def _refined(
    analysis: Analysis, run: Run, columns: Indices, shapes: list[Array]
) -> list[tuple[Array, Placing]]:
    """By shape: the members' work in the mode that it leads to, and the placing for that. All go in step."""
    structure, sway = analysis.structure, analysis.layout.sway
    levels = structure.levels[run.combination]
    far = _FAR_FROM_SWAY * structure.stability.first_order_limit * levels
    works: dict[int, Array] = {}
    placings: dict[int, Placing] = {}
    moving = dict(enumerate(shapes))
    for left in reversed(range(_PLACINGS)):
        if not moving:
            break
        works |= {mode: sway.work(shape) for mode, shape in moving.items()}
        added = run.placed(np.array([structure.sharing.spread(works[mode]) for mode in moving]))
        forces = {}
        for mode, each in zip(moving, added, strict=True):
            axial = analysis.leaning(run, each)
            if mode not in placings or not np.allclose(axial, placings[mode].axial):
                column = int(columns[(works[mode] @ axial * levels)[columns].argmax()])
                placings[mode] = Placing(column, axial)
                if left and not analysis.bears(run, far[column] * axial[:, column]):
                    forces[mode] = axial[:, column]
        lowest = sway.modes(run.stiffness, np.array(list(forces.values())), 1) if forces else []
        moving = {mode: each.shapes.sum(axis=1) for mode, each in zip(forces, lowest, strict=True)}
    return [(works[mode], placing) for mode, placing in placings.items()]
