"""The member at its end: net section, shear lag and block shear, and the plates that belong to it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.gusset.blocks import block_shear, flange_paths, paths
from sizer.connections.gusset.end import Resistance, Side
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.parts.bolts import times
from sizer.model import Limit, Strength

_SHORTEST = 1e-6  # a single row has no length


def member_strengths(layout: EndLayout, thickness: Numbers) -> Iterator[Resistance]:
    end, attachment = layout.end, layout.end.attachment
    rules = end.rules
    yield Resistance("rupture", net_section(layout, thickness))
    if attachment.is_closed:
        left = rules.plate_yield(end.steel, end.section.area - layout.hand_hole)
        yield Resistance("crushing", replace(left, name=said("hand-hole-crushing")))
    if end.has_covers:
        # What the covers do not take still leaves through the plies that the gussets hold.
        lagging = rules.member_rupture(end.steel, net_area(layout, thickness), shear_lag(layout))
        yield Resistance("tension", replace(lagging, name=said("shear-lag-rupture")))
    if not end.through:
        # A strut's force must also find its way from the whole section into the plies that are held.
        whole = end.section.area - attachment.cut - layout.hand_hole
        effective = np.maximum(shear_lag(layout) * whole, np.minimum(_connected(layout), whole))
        crushing = rules.plate_yield(end.steel, effective)
        yield Resistance("compression", replace(crushing, name=said("end-crushing")))
    if attachment.is_cut:
        left = rules.plate_yield(end.steel, end.section.area - attachment.cut)
        yield Resistance("tension", replace(left, name=said("cut-section")))
    if end.through or not (layout.diameter or attachment.is_divided):
        return
    edges = layout.edge_distances(attachment.flat)
    ways = flange_paths(layout, edges) if attachment.is_divided else paths(layout, edges, attachment.free)
    ply = end.ply(thickness), end.ply_steel()
    yield Resistance("tension", block_shear(said("block-shear-member"), layout, ways, *ply, attachment.plies))
    if end.has_slotted_plate:
        yield from _plate_section(said("slotted-plate"), layout, thickness, "member")
    if end.splice_plates:
        yield from _plate_section(said("splice-plate"), layout, thickness, "splice")
        ways = paths(layout, edges, (True, True))
        block = block_shear(said("block-shear-splice"), layout, ways, thickness, end.plate_steel, end.shares)
        yield Resistance("tension", block, "splice")


def net_section(layout: EndLayout, thickness: Numbers) -> Strength:
    """U is 1 where every element is connected: AISC Table D3.1, case 1."""
    end = layout.end
    return end.rules.member_rupture(
        end.steel, net_area(layout, thickness), 1.0 if end.has_covers else shear_lag(layout)
    )


def _plate_section(name: str, layout: EndLayout, thickness: Numbers, side: Side) -> Iterator[Resistance]:
    end, (gross, net) = layout.end, (width * thickness for width in plate_widths(layout))
    yielding = end.rules.plate_yield(end.plate_steel, gross)
    yield Resistance("either", times(yielding, said("{name}-yield", name=name), end.shares), side)
    rupture = end.rules.plate_rupture(end.plate_steel, gross, net)
    yield Resistance("tension", times(rupture, said("{name}-rupture", name=name), end.shares), side)


def plate_widths(layout: EndLayout) -> tuple[float, Numbers]:
    """Gross and net, of a splice plate or a slotted plate."""
    end, attachment = layout.end, layout.end.attachment
    width = attachment.beside_web
    # A solid rod is left whole, and its plate is slotted.
    slot = attachment.tube if end.section.family == "ROD" else 0.0
    return width, np.maximum(width - np.maximum(layout.row_of_holes, slot), 0.0)


def net_area(layout: EndLayout, thickness: Numbers) -> Numbers:
    """AISC B4.3, with all holes in one section. A slot is 2 mm wider than its plate."""
    end, attachment = layout.end, layout.end.attachment
    if end.section.family in ("SHS", "RHS", "PIPE") and attachment.faces == 1:
        lost = 2 * end.section.tw * (thickness + 2)
    else:
        lost = attachment.plies * attachment.thickness * layout.row_of_holes + attachment.cut
        lost = lost + attachment.drilled * layout.net_hole + layout.hand_hole
    return np.maximum(end.section.area - lost, 0.0)


def shear_lag(layout: EndLayout) -> Numbers:
    """U of AISC Table D3.1. The force in a continuous chord is spread over its whole section."""
    end, attachment, section = layout.end, layout.end.attachment, layout.end.section
    if end.through:
        return 1.0
    if end.has_slotted_plate or attachment.slotted:
        whole = (section.family == "PIPE") * (layout.weld_length >= 1.3 * section.depth)
        return end.rules.shear_lag(attachment.eccentricity * (1 - whole), layout.weld_length)
    length = np.maximum(layout.length, _SHORTEST)
    closed = section.family in ("BOX", "SHS", "RHS")
    floor: Numbers = 0.0 if closed else np.minimum(_connected(layout) / (section.area - attachment.cut), 1.0)
    if not layout.diameter:
        between_welds = 3 * length**2 / (3 * length**2 + layout.spread**2)
        lag = between_welds * end.rules.shear_lag(attachment.eccentricity, length)
        # A flat bar is all connected, yet lags between its two welds.
        return lag if section.family == "FLAT" else np.maximum(lag, floor)
    for rows, lag in attachment.tabulated:
        floor = np.maximum(floor, lag * (layout.rows >= rows))
    return end.rules.shear_lag(attachment.eccentricity, length, floor)


def _connected(layout: EndLayout) -> float:
    """The area of the plies that are bolted or welded along their length."""
    attachment = layout.end.attachment
    return 0.0 if attachment.is_tube else attachment.plies * attachment.thickness * attachment.width


def hole_limit(layout: EndLayout, thickness: Numbers) -> Limit | None:
    """The code's cap on the share of a tie that holes may take."""
    end = layout.end
    if not layout.diameter or end.has_slotted_plate:
        return None
    bolted = net_area(layout, thickness) + end.attachment.cut + layout.hand_hole
    return end.rules.hole_limit(end.section.area, bolted)
