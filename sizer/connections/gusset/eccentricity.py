"""What is left of bolts or welds that lie off the member's axis, by the elastic method."""

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.parts.eccentric import corner_bolt, corner_weld

Direction = tuple[float, float]  # the shares of a force along the member and across it

ALONG: Direction = 1.0, 0.0


def is_eccentric(layout: EndLayout) -> bool:
    """AISC J1.7 exempts angles. A gusset that is welded to a continuous one is no end connection."""
    end = layout.end
    exempt = end.attachment.ply == "leg" and (end.bolted or not end.through)
    return not exempt and bool(np.any(layout.centre))


def concentric_share(layout: EndLayout, direction: Direction = ALONG) -> Numbers:
    """Under a force through the work point."""
    if not is_eccentric(layout):
        return 1.0
    (sideways, lengthwise), (along, across) = _peak(layout), direction
    return 1 / np.hypot(along * lengthwise, along * sideways + across)


def least_share(layout: EndLayout) -> Numbers:
    """In the worst direction, which on a continuous chord may be any. That is a largest singular value."""
    if not (layout.end.through and is_eccentric(layout)):
        return concentric_share(layout)
    sideways, lengthwise = _peak(layout)
    return 2 / (np.hypot(lengthwise + 1, sideways) + np.hypot(lengthwise - 1, sideways))


def _peak(layout: EndLayout) -> tuple[Numbers, Numbers]:
    """At the worst corner under a force along the axis: across and along, in multiples of the mean."""
    lever = np.abs(layout.centre)
    if not layout.diameter:
        return corner_weld(layout.spread, layout.weld_length, lever)
    # A lone bolt, which `bolt-count` fails, has no polar moment.
    rows = np.where(layout.lines * layout.rows > 1, layout.rows, 2.0)
    across, along = corner_bolt((layout.lines, layout.step, rows, layout.pitch), 0.0, 1.0, lever)
    return layout.lines * rows * across, layout.lines * rows * along
