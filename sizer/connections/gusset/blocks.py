"""Block shear: the paths along which the bolts or welds can tear a piece out of a ply."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.parts.bolts import times
from sizer.model import Material, Strength


class Path(NamedTuple):
    """`planes` shear planes along the lines, and a tension plane across `holes` holes."""

    planes: float
    across: Numbers
    holes: Numbers
    web: float = 0.0  # thickness of a web that must shear off the block as well
    exists: bool | np.ndarray = True


def paths(layout: EndLayout, edges: tuple[Numbers, Numbers], free: tuple[bool, bool]) -> Iterator[Path]:
    """In a plain ply whose sides lie `edges` beyond the outer lines."""
    lines, spread = layout.lines, layout.spread
    yield Path(2, spread, np.maximum(lines - 1, 0))
    for edge, is_free in zip(edges, free, strict=True):
        if is_free:
            yield Path(1, spread + edge, np.maximum(lines - 0.5, 0))
    if all(free) and layout.diameter:
        yield Path(2, edges[0] + edges[1] + spread - layout.step, lines - 1, exists=np.asarray(lines > 1))


def flange_paths(layout: EndLayout, edges: tuple[Numbers, Numbers]) -> Iterator[Path]:
    """In a flange with a web in its middle. The first tears it off whole, at the toe of the web's fillet."""
    attachment, lines = layout.end.attachment, layout.lines
    web, width = attachment.divide - attachment.gap, attachment.width - attachment.gap
    yield Path(0, width + web * attachment.root / attachment.thickness, lines, web)
    if layout.diameter:
        beside = (lines / 2 - 1) * layout.step
        yield Path(2, layout.spread - attachment.gap, np.maximum(lines - 1, 0), web)
        yield Path(2, edges[0] + edges[1] + 2 * beside, lines - 1)
        yield Path(4, 2 * beside, lines - 2, exists=np.asarray(lines > 2))


def block_shear(
    name: str, layout: EndLayout, ways: Iterator[Path], thickness: Numbers, steel: Material, plies: float
) -> Strength:
    """The weakest path, in `plies` like plies."""
    hole, gross = layout.net_hole, layout.length + layout.end_distance
    net = gross - np.maximum(layout.rows - 0.5, 0) * hole
    found = []
    for path in ways:
        areas = (
            (path.planes * thickness + path.web) * gross,
            path.planes * thickness * net + path.web * gross,
            thickness * path.across,
            thickness * np.maximum(path.across - path.holes * hole, 0.0),
        )
        strength = layout.end.rules.block_shear(steel, *areas)
        found.append(replace(strength, value=np.where(path.exists, strength.value, np.inf)))
    least = reduce(np.minimum, (each.value for each in found))
    # The working shown is that of the weakest path, which only one layout at one thickness has.
    weakest = found[0] if np.ndim(least) else min(found, key=lambda each: float(each.value))
    return times(replace(weakest, value=least), name, plies)
