"""A cross-section to scale, with its overall size and its axes."""

import numpy as np

from sizer.report.amounts import Amounts
from sizer.report.drawing.canvas import Canvas, Drawing, path
from sizer.sections import Section, outline

_SIZE = 90.0  # of the longer side, on the sheet


def draw_section(section: Section, amounts: Amounts) -> Drawing | None:
    """None for a section that is known only by its figures."""
    scale = _SIZE / max(section.depth, section.width)
    rings = [ring * [scale, -scale] for piece in outline(section) for ring in (piece.outer, *piece.holes)]
    if not rings:
        return None
    canvas = Canvas()
    canvas.include(np.concatenate(rings))
    (left, top), (right, bottom) = canvas.bounds
    canvas.trace("".join(path(ring, closed=True) for ring in rings), "steel")
    canvas.lines(np.array([[(left - 7, 0), (right + 4, 0)], [(0, top - 7), (0, bottom + 4)]]), "axis")
    canvas.write("x", np.array([left - 12, 0]), style="measure")
    canvas.write("y", np.array([0, top - 14]), style="measure")
    width, depth = amounts.bare(section.width, "section"), amounts.bare(section.depth, "section")
    canvas.dimension([(left, bottom), (right, bottom)], np.array([0, 13]), [width])
    canvas.dimension([(right, top), (right, bottom)], np.array([13, 0]), [depth])
    return canvas.finish()
