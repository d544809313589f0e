"""Fatigue at a member end: of the member, its plates and its welds, by how they are fixed.

Bolts in shear have no check of their own. Both AISC and AASHTO judge them by the steel that they clamp.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, sqrt

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.codes.endurance import Endurance
from sizer.connections.forces import FatigueDetail
from sizer.connections.gusset.end import End, Resistance
from sizer.connections.gusset.fasteners import least_share, weld_planes
from sizer.connections.gusset.layout import EndLayout, slot_wall
from sizer.connections.gusset.member import net_area, plate_widths
from sizer.connections.gusset.plate import whitmore_width


def fatigue_strengths(
    layout: EndLayout, thickness: Numbers, gripped: bool, edges: tuple[float, float] = (-inf, inf)
) -> Iterator[Resistance]:
    """`gripped`: the bolts are slip-critical. `edges` are the gusset's, across the last row."""
    end = layout.end
    if (rules := end.endurance) is None:
        return
    member = member_detail(layout, rules, thickness, gripped)
    yield Resistance("member_cycle", member.strength(said("fatigue-member")))
    gusset = _gusset(layout, rules, thickness, gripped, edges)
    yield Resistance("cycle", gusset.strength(said("fatigue-gusset")), end.gusset_side)
    if end.welded:
        throat = end.fillets * layout.weld_size / sqrt(2) * layout.weld_length * least_share(layout)
        yield Resistance("weld_cycle", FatigueDetail(rules.throat(), throat).strength(said("fatigue-weld")))
    if not (end.has_slotted_plate or end.splice_plates):
        return
    gross, net = (width * thickness * end.shares for width in plate_widths(layout))
    at_bolts = FatigueDetail(rules.bolted(gripped, end.pretensioned), gross if gripped else net)
    if end.splice_plates:
        yield Resistance("cycle", at_bolts.strength(said("fatigue-splice-plate")), "splice")
    else:
        for detail in (at_bolts, FatigueDetail(rules.welded(thickness), gross)):
            yield Resistance("cycle", detail.strength(said("fatigue-slotted-plate")))


def member_detail(layout: EndLayout, rules: Endurance, thickness: Numbers, gripped: bool) -> FatigueDetail:
    """Only slip-critical bolts leave the gross section. AASHTO 2020 takes U = 1 − x̄/l of an angle or tee."""
    end = layout.end
    allowed, area = best_detail(end, rules, thickness, gripped)
    if end.welded or not gripped:
        area = area * net_area(layout, thickness) / (end.section.area - end.attachment.cut)
    if _lags(end, rules):
        area = area * end.rules.shear_lag(end.attachment.eccentricity, layout.length)
    if not np.any(layout.hand_holes):
        return FatigueDetail(allowed, area)
    opening, left = rules.cut_out(), end.section.area - layout.hand_hole
    worse = (layout.hand_holes > 0) & (opening.value * left < allowed.value * area)
    value, area = np.where(worse, opening.value, allowed.value)[()], np.where(worse, left, area)[()]
    return FatigueDetail(replace(opening if np.all(worse) else allowed, value=value), area)


def best_detail(end: End, rules: Endurance, thickness: Numbers, gripped: bool) -> FatigueDetail:
    """What no layout betters. The stress includes that of a lap's offset, as AISC Appendix 3.2 asks."""
    section, lap, lags = end.section, end.attachment.lap, _lags(end, rules)
    area: Numbers = section.area - end.attachment.cut
    if lap and not (end.through or lags):
        inertia = section.ix if lap.axis == "x" else section.iy
        area = area / (1 + section.area * end.offset.at(thickness) * lap.fibre / inertia)
    if not end.welded:
        return FatigueDetail(rules.bolted(gripped, end.pretensioned), area)
    return FatigueDetail(rules.welded(thickness if end.through else slot_wall(end), end.through, lags), area)


def _lags(end: End, rules: Endurance) -> bool:
    return end.section.family in rules.details.lagging and not end.through


def _gusset(
    layout: EndLayout, rules: Endurance, thickness: Numbers, gripped: bool, edges: tuple[float, float]
) -> FatigueDetail:
    """Its Whitmore section. Along a continuous chord, the plate beside the bolts or welds."""
    end = layout.end
    plates: Numbers = end.shares
    if end.through:
        width, holes = layout.lap, layout.rows * layout.net_hole
        plates = least_share(layout) * (end.shares if end.bolted else weld_planes(end))
    else:
        width, holes = whitmore_width(layout, edges), layout.row_of_holes
    allowed = rules.bolted(gripped, end.pretensioned) if end.bolted else rules.welded(thickness)
    return FatigueDetail(allowed, plates * thickness * np.maximum(width - (0.0 if gripped else holes), 0.0))
