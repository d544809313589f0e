"""The plates that tie the two parts of a pair together."""

import numpy as np

from sizer.arrays import Array
from sizer.sections import SectionArray

_WIDEST_FILLER = 25.0


def stitch_plates(s: SectionArray) -> tuple[Array, Array, Array, Array]:
    """The number, length, width and thickness of one stitch's plates, by usual practice: a filler in a narrow gap,
    else a batten on both faces.

    A filler is 60 mm long and stands 10 mm proud on both sides, for its welds. A batten spans the
    member's width, is three quarters of that long, and a fiftieth of it thick, at least 8 mm.
    """
    fills = s.gap <= _WIDEST_FILLER
    return (
        np.where(fills, 1.0, 2.0),
        np.where(fills, 60.0, 0.75 * s.width),
        np.where(fills, s.h + 20, s.width),
        np.where(fills, s.gap, np.maximum(8, s.width / 50)),
    )


def stitch_volume(s: SectionArray) -> Array:
    number, length, width, thickness = stitch_plates(s)
    return number * length * width * thickness
