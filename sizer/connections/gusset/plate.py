"""The gusset under one member end: the Whitmore section, buckling, a lap's moment and block shear."""

from collections.abc import Iterator
from math import inf, pi

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.gusset.blocks import block_shear, paths
from sizer.connections.gusset.end import Action, Resistance
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.parts.bolts import times
from sizer.connections.parts.rule import forces, moments, sizes
from sizer.messages import Message
from sizer.model import Strength

_SWAY_K = 1.2


def gusset_strengths(
    layout: EndLayout, thickness: Numbers, edges: tuple[float, float] = (-inf, inf)
) -> Iterator[Resistance]:
    """All but buckling. `edges` are the plate's, across the last row."""
    end = layout.end
    rules, steel, side = end.rules, end.plate_steel, end.gusset_side
    free = (False, False) if end.through or end.in_space else end.open
    ways = paths(layout, layout.edge_distances(layout.band), free)
    block = block_shear(said("block-shear-gusset"), layout, ways, thickness, steel, end.shares)
    yield Resistance("either" if end.through else "tension", block, side)
    if end.through:
        return
    width = whitmore_width(layout, edges)
    gross, net = width * thickness, np.maximum(width - layout.row_of_holes, 0.0) * thickness
    # In space no buckling check stands for the yield under a strut.
    action: Action = "either" if end.in_space else "tension"
    yielding, rupture = rules.plate_yield(steel, gross), rules.plate_rupture(steel, gross, net)
    yield Resistance(action, times(yielding, said("whitmore-yield"), end.shares), side)
    yield Resistance("tension", times(rupture, said("whitmore-rupture"), end.shares), side)


def buckling_strengths(
    layout: EndLayout, thickness: Numbers, free: Numbers, edges: tuple[float, float] = (-inf, inf)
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
        width = np.minimum(width, end.attachment.width)
        length = length + layout.length + layout.end_distance + end.clearance
    if end.has_slotted_plate or (end.attachment.lapped and not end.in_space):
        yield Resistance("compression", _lap(layout, width, thickness, length))


def whitmore_width(layout: EndLayout, edges: tuple[float, float] = (-inf, inf)) -> Numbers:
    """The force spreads at 30° from the first row to the last, as far as there is plate.

    Where the gusset splices a chord, the section is cut off on one side and so is loaded off its middle.
    Its width is then the one that a plastic rectangle gives: N/Np = √(1 + k²) − k, with k = 2e/width.
    In space the outline is not known, and the plate is taken as twice as wide as it is under the member.
    """
    end, half = layout.end, layout.whitmore_reach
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
    value = 2 / (total + np.sqrt(total**2 - 4 / (axial.value * euler)))
    clause = Message("mechanics of a swaying lap")
    formula = Message("P at which P/Pc + (P·e/2) / (Mc·(1 − P/Pe)) = 1")
    terms = sizes(b=width, t=thickness, L=length, e=offset)
    terms += forces(Pc=axial.value) + moments(Mc=bending.value) + forces(Pe=euler)
    return Strength(said("lap-bending"), clause, value, "force", formula, terms, axial.recalled)
