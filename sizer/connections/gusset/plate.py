"""The gusset under one member end: the Whitmore section, buckling, a lap's moment and block shear."""

from collections.abc import Iterator
from math import inf, pi, radians, tan

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.gusset.blocks import block_shear, paths
from sizer.connections.gusset.end import Action, Resistance
from sizer.connections.gusset.fasteners import edge_distances
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.member import row_of_holes
from sizer.connections.parts.bolts import times
from sizer.messages import Message
from sizer.model import Strength, Term

_SPREAD = tan(radians(30))
_SWAY_K = 1.2


def gusset_strengths(
    layout: EndLayout, thickness: Numbers, edges: tuple[float, float] = (-inf, inf)
) -> Iterator[Resistance]:
    """All but buckling. `edges` are the plate's, across the last row."""
    end = layout.end
    rules, steel = end.rules, end.plate_steel
    free = (False, False) if end.through or end.in_space else end.open
    ways = paths(layout, edge_distances(layout, layout.band), free)
    block = block_shear(said("block-shear-gusset"), layout, ways, thickness, steel, end.shares)
    yield Resistance("either" if end.through else "tension", block, end.gusset_side)
    if end.through:
        return
    width = whitmore_width(layout, edges)
    gross, net = width * thickness, np.maximum(width - row_of_holes(layout), 0.0) * thickness
    # In space no buckling check stands for the yield under a strut.
    action: Action = "either" if end.in_space else "tension"
    yield Resistance(
        action, times(rules.plate_yield(steel, gross), said("whitmore-yield"), end.shares), end.gusset_side
    )
    yield Resistance(
        "tension",
        times(rules.plate_rupture(steel, gross, net), said("whitmore-rupture"), end.shares),
        end.gusset_side,
    )


def buckling_strengths(
    layout: EndLayout, thickness: Numbers, free: float, edges: tuple[float, float] = (-inf, inf)
) -> Iterator[Resistance]:
    """`free` is how far the gusset is unbraced in front of the member's end."""
    end = layout.end
    if end.through:
        return
    width = whitmore_width(layout, edges)
    # From the last row. A splice has one on both sides.
    length: Numbers = free + layout.end_distance * (1 + end.spliced)
    if not end.in_space:
        strip = end.rules.plate_buckling(end.plate_steel, width, thickness, length, end.attachment.faces == 1)
        yield Resistance("compression", times(strip, said("gusset-buckling"), end.shares), end.gusset_side)
    if end.has_slotted_plate:
        # The tube does not stiffen the lap, so both plates sway over their whole length.
        width = np.minimum(width, end.attachment.flat[1] - end.attachment.flat[0])
        length = length + layout.length + layout.end_distance + end.clearance
    if end.has_slotted_plate or (end.attachment.lapped and not end.in_space):
        yield Resistance("compression", _lap(layout, width, thickness, length))


def whitmore_reach(layout: EndLayout) -> Numbers:
    """To each side of the bolts' middle, in a plate without edges."""
    return layout.spread / 2 + layout.length * _SPREAD


def whitmore_width(layout: EndLayout, edges: tuple[float, float] = (-inf, inf)) -> Numbers:
    """The force spreads at 30° from the first row to the last, as far as there is plate.

    Where the gusset splices a chord, the section is cut off on one side and so is loaded off its middle.
    Its width is then the one that a plastic rectangle gives: N/Np = √(1 + k²) − k, with k = 2e/width.
    In space the outline is not known, and the plate is taken as twice as wide as it is under the member.
    """
    end = layout.end
    half = whitmore_reach(layout)
    if end.in_space:
        return np.minimum(2 * half, 2 * (layout.band[1] - layout.band[0]))
    low, high = (
        band if is_open else edge for band, edge, is_open in zip(layout.band, edges, end.open, strict=True)
    )
    below, above = np.minimum(half, layout.centre - low), np.minimum(half, high - layout.centre)
    if not end.spliced:
        return below + above
    return np.hypot(below + above, below - above) - np.abs(below - above)


def _lap(layout: EndLayout, width: Numbers, thickness: Numbers, length: Numbers) -> Strength:
    """The compression P at which P/Pc + (P e/2) / (Mc (1 − P/Pe)) = 1 in a lapped plate that is free to sway.

    The offset's moment P e is shared by the hinges at the two ends of the plate. Pe is reduced as yield is.
    """
    rules, steel = layout.end.rules, layout.end.plate_steel
    width, length = np.maximum(width, 1e-3), np.maximum(length, 1e-3)
    offset = (thickness + layout.end.ply(thickness)) / 2
    axial = rules.plate_buckling(steel, width, thickness, length, True)
    bending = rules.plate_bending(steel, width * thickness**2 / 4)
    reduction = rules.plate_yield(steel, 1.0).value / steel.fy
    euler = reduction * pi**2 * steel.E * width * thickness**3 / 12 / (_SWAY_K * length) ** 2
    total = 1 / axial.value + offset / (2 * bending.value) + 1 / euler
    return Strength(
        said("lap-bending"),
        Message("mechanics of a swaying lap"),
        2 / (total + np.sqrt(total**2 - 4 / (axial.value * euler))),
        formula=Message("P at which P/Pc + (P·e/2) / (Mc·(1 − P/Pe)) = 1"),
        terms=(
            Term("b", width, "section"),
            Term("t", thickness, "section"),
            Term("L", length, "section"),
            Term("e", offset, "section"),
            Term("Pc", axial.value, "force"),
            Term("Mc", bending.value, "moment"),
            Term("Pe", euler, "force"),
        ),
        recalled=axial.recalled,
    )
