"""The plates that tie the two parts of a pair together."""

import numpy as np

from sizer.arrays import Array
from sizer.sections import SectionArray

_WIDEST_FILLER = 25.0


def stitch_volume(s: SectionArray) -> Array:
    """One stitch, by usual practice: a filler in a narrow gap, else a batten on both faces.

    A filler is 60 mm long and stands 10 mm proud on both sides, for its welds. A batten spans the
    member's width, is three quarters of that long, and a fiftieth of it thick, at least 8 mm.
    """
    filler = s.gap * (s.h + 20) * 60
    battens = 2 * s.width * 0.75 * s.width * np.maximum(8, s.width / 50)
    return np.where(s.gap <= _WIDEST_FILLER, filler, battens)
