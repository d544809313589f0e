"""The bolts and welds of a member end: their strengths, and the rules on where they may go."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.gusset.end import Action, End, Resistance, at_least
from sizer.connections.gusset.layout import EndLayout, room, slot_wall, straddle
from sizer.connections.parts.bolts import socket_room, through_grip, times
from sizer.connections.parts.eccentric import corner_bolt, corner_weld
from sizer.connections.parts.rule import forces, numbers
from sizer.messages import Message
from sizer.model import Limit, Material, Strength, Term

Direction = tuple[float, float]  # the shares of a force along the member and across it

_ALONG: Direction = 1.0, 0.0
_HAND = 100.0


def fastener_strengths(layout: EndLayout, thickness: Numbers, filler: Numbers) -> Iterator[Resistance]:
    """The force on a continuous chord's gusset may have any direction, which `skewed_strengths` allows for."""
    end, share = layout.end, concentric_share(layout)
    if layout.diameter:
        yield from _bolts(layout, thickness, filler, share)
    if end.welded:
        yield from _welds(layout, thickness, "either", 1.0 if end.through else share)
        if end.through and is_eccentric(layout):
            yield from _welds(layout, thickness, "along", share)
    if end.attachment.stands:
        yield Resistance("along", _web_under_gusset(layout, (1.0, 0.0)))
        yield Resistance("across", _web_under_gusset(layout, (0.0, 1.0)))


def skewed_strengths(
    layout: EndLayout, thickness: float, filler: float, direction: Direction
) -> Iterator[Resistance]:
    """On a continuous chord, under the force across it and the moment of the force along it together."""
    share = concentric_share(layout, direction)
    if layout.diameter:
        yield from _bolts(layout, thickness, filler, share)
    else:
        yield from _welds(layout, thickness, "either", share)
    if layout.end.attachment.stands:
        yield Resistance("either", _web_under_gusset(layout, direction))


def is_eccentric(layout: EndLayout) -> bool:
    """AISC J1.7 exempts angles. A gusset that is welded to a continuous one is no end connection."""
    end = layout.end
    exempt = end.attachment.ply == "leg" and (end.bolted or not end.through)
    return not exempt and bool(np.any(layout.lever))


def concentric_share(layout: EndLayout, direction: Direction = _ALONG) -> Numbers:
    """What is left of bolts or welds off the member's axis, under a force through the work point."""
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
    lever = layout.lever
    if not layout.diameter:
        return corner_weld(layout.spread, layout.weld_length, lever)
    # A lone bolt, which `bolt-count` fails, has no polar moment.
    rows = np.where(layout.lines * layout.rows > 1, layout.rows, 2.0)
    across, along = corner_bolt((layout.lines, layout.step, rows, layout.pitch), 0.0, 1.0, lever)
    return layout.lines * rows * across, layout.lines * rows * along


def _web_under_gusset(layout: EndLayout, direction: Direction) -> Strength:
    """AISC eq. J10-2, with the φ of a plate. A moment M on the weld counts as a force 4·M/l across it."""
    end, length, (along, across) = layout.end, layout.weld_length, direction
    loaded = 5 * (end.attachment.thickness + end.section.root) + length
    web = end.rules.plate_yield(end.steel, end.section.tw * loaded)
    share = 1 / (across + 4 * along * np.abs(layout.centre) / length)
    strength = times(web, said("chord-web-yield"), share, "C")
    return replace(strength, clause=Message("AISC 360 J10.2, web local yielding"), recalled=True)


def _bolts(layout: EndLayout, thickness: Numbers, filler: Numbers, share: Numbers) -> Iterator[Resistance]:
    end, rules, side = layout.end, layout.end.rules, layout.end.gusset_side
    bolt, count = end.bolt(layout.diameter), layout.bolts * share
    symbol = "n" if np.all(share == 1) else "C"
    shear = rules.bolt_shear(bolt, end.planes, 0.0 if end.through else layout.length, filler)
    shear = through_grip(shear, bolt, layout.grip(thickness, filler))
    yield Resistance("either", times(shear, said("bolt-shear"), count, symbol), side)
    if end.fastening.slip_critical != "never":
        slip = rules.slip(bolt, end.planes, end.fastening.surface)
        yield Resistance("slip", times(slip, "slip", count, symbol), side)
    hole = rules.hole(bolt)
    in_member = end.ply(thickness) * end.attachment.plies_on_gusset, end.ply_steel()
    in_gusset = thickness * (1 + end.splice_plates), end.plate_steel
    (member, member_end), (gusset, gusset_end) = (
        [rules.bearing(bolt, *ply, clear) for clear in (layout.pitch - hole, layout.end_distance - hole / 2)]
        for ply in (in_member, in_gusset)
    )
    # Only tension tears a bolt out towards an end, and a continuous chord has none.
    if end.through:
        member_end = member
    torn: Action = "either" if end.through else "tension"
    in_row = count / layout.rows
    yield Resistance(torn, _bearing(said("bearing-member"), member, member_end, in_row, layout.rows))
    yield Resistance(torn, _bearing(said("bearing-gusset"), gusset, gusset_end, in_row, layout.rows), side)
    inner = np.minimum(shear.value, np.minimum(member.value, gusset.value))
    first, last = (np.minimum(inner, each.value) for each in (member_end, gusset_end))
    pulled = np.where(layout.rows > 1, first + last + (layout.rows - 2) * inner, np.minimum(first, last))
    formula = said("Σ min(shear, bearing, tear-out) over the bolts")
    terms, recalled = (
        (Term(symbol, count), Term("R,inner", inner, "force")),
        shear.recalled or member.recalled,
    )
    group = Strength(said("bolt-group"), member.clause, in_row * pulled, "force", formula, terms, recalled)
    ends = Term("R,first", first, "force"), Term("R,last", last, "force")
    yield Resistance(torn, replace(group, terms=group.terms + ends))
    if end.through:
        yield Resistance("across", _across(layout, thickness))
    else:
        yield Resistance("compression", replace(group, value=count * inner))


def _across(layout: EndLayout, thickness: Numbers) -> Strength:
    """A force square to a continuous chord tears its bolts out sideways: through a toe, or the gusset's edge."""
    end, attachment = layout.end, layout.end.attachment
    bolt = end.bolt(layout.diameter)
    hole = end.rules.hole(bolt)
    toes: Numbers = np.inf
    for free, distance in zip(attachment.free, layout.edge_distances(attachment.flat), strict=True):
        toes = np.minimum(toes, distance) if free else toes

    def row(deep: Numbers, steel: Material, edge: Numbers) -> Numbers:
        inner = end.rules.bearing(bolt, deep, steel, layout.step - hole).value
        return end.rules.bearing(bolt, deep, steel, edge - hole / 2).value + (layout.lines - 1) * inner

    member = row(attachment.thickness * attachment.plies_on_gusset, end.steel, toes)
    gusset = row(thickness, end.plate_steel, layout.edge_distances(layout.band)[1])
    count, like = layout.rows * attachment.faces, end.rules.bearing(bolt, thickness, end.plate_steel, np.inf)
    clause, value = np.ravel(np.asarray(like.clause, object))[0], count * np.minimum(member, gusset)
    terms = numbers(n=count) + forces(Rm=member, Rg=gusset)
    return Strength(said("bearing-across"), clause, value, "force", "n × min(Rm, Rg)", terms, like.recalled)


def _bearing(name: str, inner: Strength, at_end: Strength, in_row: Numbers, rows: Numbers) -> Strength:
    terms = Term("n", in_row), Term("rows", rows), Term("R,end", at_end.value, "force")
    formula = f"n × (R,end + (rows − 1) × [{inner.formula if np.ndim(inner.formula) == 0 else ''}])"
    value = in_row * (at_end.value + (rows - 1) * inner.value)
    return replace(inner, name=name, value=value, formula=formula, terms=terms + inner.terms)


def _welds(layout: EndLayout, thickness: Numbers, action: Action, share: Numbers) -> Iterator[Resistance]:
    end, rules = layout.end, layout.end.rules
    length, symbol = layout.weld_length, "n" if np.all(share == 1) else "C"
    weld = rules.fillet_weld(layout.weld_size, length, end.fastening.electrode, not end.through)
    yield Resistance(action, times(weld, said("weld"), end.fillets * share, symbol))
    base = rules.plate_shear_rupture(end.steel, slot_wall(end) * length)
    yield Resistance(action, times(base, said("base-metal-member"), end.fillets * share, symbol))
    base = rules.plate_shear_rupture(end.plate_steel, thickness * length)
    yield Resistance(action, times(base, said("base-metal-plate"), weld_planes(end) * share, symbol))


def weld_planes(end: End) -> int:
    """Of shear in the gussets. Two fillets on opposite faces of a plate share one."""
    return 2 * end.attachment.faces if end.fillets > 2 or end.attachment.lapped else 1


def detailing(layout: EndLayout, thickness: Numbers) -> Iterator[Limit]:
    """Rules that hold whatever the force."""
    end, least = layout.end, layout.end.rules.least_gusset
    yield at_least("gusset-thickness", Message("least plate"), least, thickness, "plate's thickness")
    if end.must_fit and (end.attachment.plies, end.attachment.faces) == (2, 1):
        yield at_least("gusset-fit", Message("fit"), thickness, end.section.gap, "gap of the pair")
    if end.section.family == "PI" and not (end.open[1] or end.in_space):
        crosses = Message("a gusset must end at the cover of a π")
        yield Limit(2.0, Strength(said("gusset-clash"), crosses, 1.0, "number"))
    if not (end.attachment.covers_back or end.attachment.is_cut):
        yield at_least("gusset-clash", Message("fit"), layout.overhang, 0.0, "room behind the flange")
    if layout.diameter:
        yield from _bolt_detailing(layout, thickness)
    if end.welded:
        yield from _weld_detailing(layout, thickness)


def wrench_room(layout: EndLayout) -> Iterator[Limit]:
    """For a socket, from a pretensioned bolt to each face beside it."""
    attachment, needed = layout.end.attachment, socket_room(layout.diameter)
    edges = zip(attachment.free, layout.edge_distances(attachment.flat), strict=True)
    clear = [distance + attachment.shy for is_free, distance in edges if not is_free]
    if attachment.is_divided:
        clear.append((layout.gauge - (layout.lines - 2) * layout.step - attachment.divide) / 2)
    for each in clear:
        yield at_least("wrench-room", Message("room for a socket"), needed, each, "distance to the face")


def _bolt_detailing(layout: EndLayout, thickness: Numbers) -> Iterator[Limit]:
    end, attachment, diameter = layout.end, layout.end.attachment, layout.diameter
    spacing = end.rules.spacing(end.bolt(diameter), np.minimum(end.ply(thickness), thickness))
    clause, count, has_pitch = spacing.clause, layout.lines * layout.rows, layout.rows > 1
    yield at_least("bolt-size", Message("least bolt"), end.rules.least_bolt, diameter, "bolt's diameter")
    yield Limit(2.0, Strength(said("bolt-count"), Message("two bolts an end"), count, "number", "n"))
    (low, high), flat = room(end, diameter), attachment.width
    needed = layout.gauge + flat - (high - low)
    yield at_least("bolt-fit", clause, needed, flat, "flat width of the {ply}", ply=attachment.ply)
    if layout.offered and end.socket:
        yield from wrench_room(layout)
    if end.shop.hand_holes and end.section.family == "2C" and attachment.faces == 2:
        yield at_least("hand-room", Message("room for a hand"), _HAND, end.section.gap, "gap of the pair")
    if layout.heel_distance:
        toe, least = layout.edge_distances(attachment.flat)[0], attachment.body[1] - high
        yield at_least("heel-clearance", clause, least, layout.heel_distance, "heel distance")
        yield at_least("toe-edge", clause, spacing.least_edge, np.maximum(toe, 0.0), "distance to the toe")
    if attachment.is_divided:
        across = layout.gauge - (layout.lines - 2) * np.maximum(layout.step, 0.0)
        beside = np.where(layout.lines % 2, 0.0, across)
        yield at_least("web-clearance", clause, straddle(end, diameter), beside, "gauge across the web")
    yield at_least("least-pitch", clause, spacing.least_pitch * has_pitch, layout.pitch, "pitch")
    yield at_least("least-gauge", clause, spacing.least_pitch * (layout.lines > 1), layout.step, "gauge")
    yield at_least("most-pitch", clause, layout.pitch * has_pitch, spacing.most_pitch, "largest pitch")
    yield at_least("least-edge", clause, spacing.least_edge, layout.end_distance, "end distance")
    farthest: Numbers = layout.end_distance
    for free, distance in zip(attachment.free, layout.edge_distances(attachment.flat), strict=True):
        farthest = np.maximum(farthest, distance * free)
    yield at_least("most-edge", clause, farthest, spacing.most_edge, "largest edge distance")


def _weld_detailing(layout: EndLayout, thickness: Numbers) -> Iterator[Limit]:
    end, size, length = layout.end, layout.weld_size, layout.weld_length
    wall, section = slot_wall(end), end.section
    edge = wall if any(end.attachment.free) else thickness
    least, most = end.rules.fillet_sizes(np.minimum(wall, thickness), edge)
    yield at_least("least-weld", Message("fillet size"), least, size, "fillet")
    yield at_least("weld-length", Message("fillet length"), 4 * size, length, "weld's length")
    if not (end.has_slotted_plate or end.attachment.slotted):
        yield at_least("most-weld", Message("fillet size"), size, most, "largest fillet along the edge")
    elif end.attachment.is_tube:
        yield at_least("slot-length", "AISC Table D3.1", end.attachment.tube, length, "weld's length")
        if section.family != "ROD":
            inside = np.minimum(section.depth, section.width) - 2 * section.tw
            yield at_least("slot-width", Message("fit"), thickness, inside, "inside width of the tube")
