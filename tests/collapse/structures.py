"""`structure(seed)`: a small problem of one of the kinds, which come in turn."""

from tests.collapse import frames, trusses
from tests.collapse.sketch import Sketch

KINDS = (
    trusses.girder,
    trusses.sparse_girder,
    trusses.roof,
    frames.portal,
    trusses.lattice_column,
    trusses.half_through,
    trusses.mast,
    frames.gable,
    trusses.underslung,
    trusses.tied_arch,
    trusses.arch,
    frames.two_storeys,
    trusses.tower,
    trusses.with_joints,
    trusses.grid,
    trusses.under_a_vehicle,
    trusses.space_girder,
    frames.crossed_frame,
    trusses.crossed_girder,
    trusses.sparse_girder,
)


def kind_of(seed):
    return KINDS[seed % len(KINDS)].__name__.replace("_", "-")


def structure(seed):
    sketch = Sketch(seed)
    KINDS[seed % len(KINDS)](sketch)
    return sketch.finished(kind_of(seed))
