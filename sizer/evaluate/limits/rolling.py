"""A plane part whose braces all lie on one line can roll about it. Only a load that hangs below the line holds it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask
from sizer.evaluate.structure.compiled import Structure
from sizer.units import GRAVITY

_STRAIGHT = 1e-6  # of the line's length


class Roll(NamedTuple):
    """By member: the work of a turn of one radian, for each N of tension and for each kg of its own weight."""

    of_force: Array
    of_weight: Array


def rolls(structure: Structure, braced: Mask, clamped: Mask) -> Iterator[Roll]:
    """The masks are by node."""
    for part in np.unique(structure.pieces[braced]):
        own = structure.pieces == part
        held = structure.coordinates[own & braced]
        line = held[np.linalg.norm(held - held[0], axis=1).argmax()] - held[0]
        if clamped[own].any() or not (length := np.linalg.norm(line)):
            continue
        normal = line[::-1] * [-1, 1] / length
        offsets = (structure.coordinates - held[0]) @ normal * own
        if np.abs(offsets[braced]).max() <= _STRAIGHT * length < np.abs(offsets).max():
            hanging = -GRAVITY * normal[1] * offsets @ (structure.own_shares + structure.handed_shares)
            yield Roll(np.diff(offsets[structure.ends])[:, 0] ** 2 / structure.lengths, hanging)
