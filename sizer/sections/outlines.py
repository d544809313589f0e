"""A section's outline, for drawing to scale and for stresses at its corners."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.sections.families.registry import FAMILIES
from sizer.sections.pairs import PAIRS
from sizer.sections.section import Section


@dataclass(frozen=True, eq=False)
class Polygon:
    """One piece of steel. Each ring is an (n, 2) array of x and y from the centroid, anticlockwise."""

    outer: Array
    holes: tuple[Array, ...] = ()


def outline(section: Section) -> tuple[Polygon, ...]:
    """One polygon, two for a pair, and none for a section known only by its figures."""
    centroid = np.array([section.cx, section.cy])
    if section.is_pair:
        return tuple(Polygon(points - centroid) for points in _pair_rings(section))
    if section.family not in FAMILIES:
        return ()
    outer, *holes = (points - centroid for points in FAMILIES[section.family].rings(section))
    return (Polygon(outer, tuple(holes)),)


def _pair_rings(section: Section) -> tuple[Array, Array]:
    (part,) = FAMILIES[PAIRS[section.family]].rings(section)
    if section.family == "2L":
        part = (part * [1, -1] + [0, section.h])[::-1]
    if section.dims["toes_in"]:
        part = (part * [-1, 1] + [section.b, 0])[::-1]
    right = part + np.array([section.b + section.gap, 0])
    return (right * [-1, 1] + [section.width, 0])[::-1], right
