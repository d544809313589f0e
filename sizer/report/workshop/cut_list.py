"""The cut list: profiles, plates, bolts and welds, whose masses sum to the design's."""

from collections import defaultdict
from collections.abc import Iterator

from sizer.connections.pieces import STITCH_FILLET
from sizer.evaluate.result.plates import MarkedPlate, marked_plates
from sizer.messages import Message
from sizer.report.calculation.blocks import Block, Paragraph
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked, Text
from sizer.report.workshop.cells import (
    SheetRow,
    in_lines,
    lot_name,
    mass_of,
    names_of,
    size_of,
    sizes_of,
    table_of,
)
from sizer.workshop.fasteners import Lot
from sizer.workshop.profiles import MarkedProfile, Tip

_HANDS = (None, Message("left"), Message("right"))


def cut_list(
    subject: Subject, profiles: list[MarkedProfile], parts: list[Lot], cut_away: float
) -> Iterator[Block]:
    size, mass = subject.unit["section"], subject.unit["mass"]
    rows = [row for profile in profiles for row in _profile_rows(subject, profile)]
    rows += [_plate_row(subject, plate) for plate in marked_plates(subject.found)]
    rows += [_lot_row(subject, lot) for lot in parts]
    if subject.found.member_mass:
        label = Message("Not cut: between the cut ends and the work points, and rounding")
        rows.append({"what": Marked("long", label), "mass": mass_of(subject, round(cut_away, 9))})
    yield table_of(
        rows,
        mark=Message("Mark"),
        what=Message("Description"),
        steel=Message("Steel"),
        count=(Message("Pieces"), ""),
        length=(Message("Cut length"), size),
        width=(Message("Width"), size),
        thickness=(Message("Thickness"), size),
        first=Message("End A"),
        second=Message("End B"),
        hand=Message("Hand"),
        holes=(Message("Holes"), size),
        work=(Message("Further work"), size),
        each=(Message("Mass of one"), mass),
        mass=(Message("Mass"), mass),
        places=Message("Used in"),
    )
    yield Paragraph("")
    yield from map(Paragraph, _cut_notes(subject, profiles))


def _profile_rows(subject: Subject, profile: MarkedProfile) -> Iterator[SheetRow]:
    piece = profile.piece
    length = size_of(subject, piece.length)

    def weighed(count: float, each: float) -> SheetRow:
        return {"count": count, "each": mass_of(subject, each), "mass": mass_of(subject, count * each)}

    work: list[Text] = [
        Message("from the work point at {place}: {work}", place=sizes_of(subject, [at]), work=text)
        for at, text in piece.work
    ]
    if profile.wall:
        size = sizes_of(subject, [profile.wall])
        work.insert(0, Message("the walls are its sides of {size}, in the truss's plane", size=size))
    if piece.stitches:
        work.append(Message("stitches at {places}", places=sizes_of(subject, piece.stitches)))
    faults = list(_faults(subject, profile))
    yield {
        "mark": Marked("heading", profile.mark),
        "what": piece.section,
        "steel": piece.material,
        "length": length,
        "first": _tip(piece.ends[0]),
        "second": _tip(piece.ends[1]),
        "hand": _HANDS[profile.hand],
        "holes": in_lines(_holes(subject, profile)),
        "work": Marked("caution" * bool(faults), in_lines([*faults, *work])),
        "places": names_of(profile.places),
        **({"count": profile.count} if profile.strips else weighed(profile.count, profile.mass)),
    }
    for number, (strip, mass) in enumerate(profile.strips, start=1):
        yield {
            "mark": f"{profile.mark}.{number}",
            "what": Message("plate for the {part}", part=strip.name),
            "steel": piece.material,
            "length": length,
            "width": size_of(subject, strip.width),
            "thickness": size_of(subject, strip.thickness),
            "places": profile.mark,
            **weighed(profile.count * strip.number, mass),
        }
    if profile.seams[0]:
        count, leg = profile.seams
        seam = Message("seam, fillet {size}", size=sizes_of(subject, [leg]))
        yield {"what": seam, "count": profile.count * count, "length": length, "places": profile.mark}


def _faults(subject: Subject, profile: MarkedProfile) -> Iterator[Message]:
    length, truck = profile.piece.length, subject.problem.shop.truck_length
    if length <= 0:
        yield Message("NO LENGTH IS LEFT between its joints")
    if length > profile.bar:
        yield Message("LONGER THAN A BAR of {length}", length=sizes_of(subject, [profile.bar]))
    if length > truck:
        yield Message("LONGER THAN A TRUCK of {length}", length=sizes_of(subject, [truck]))


def _tip(tip: Tip) -> Text:
    cut = Message("square") if tip.is_detailed else Message("square, not detailed")
    if tip.angle < 90:
        cut = Message("{angle:g}° to the axis, long at the back", angle=tip.angle)
    elif tip.angle > 90:
        cut = Message("{angle:g}° to the axis, short at the back", angle=round(180 - tip.angle, 1))
    return in_lines([cut, *tip.work])


def _holes(subject: Subject, profile: MarkedProfile) -> Iterator[Message]:
    """Gauge lines that are drilled alike share a line."""
    along, across = defaultdict(list), defaultdict(list)
    for hole in profile.piece.holes:
        along[hole.ply, hole.diameter, hole.across].append(hole.along)
    for (ply, diameter, gauge), places in along.items():
        across[ply, diameter, tuple(places)].append(gauge)
    for (ply, diameter, row), gauges in across.items():
        yield Message(
            "{ply}, Ø{diameter}, gauge {gauges}: {places}",
            ply=ply,
            diameter=sizes_of(subject, [diameter]),
            gauges=sizes_of(subject, gauges),
            places=sizes_of(subject, row),
        )


def _plate_row(subject: Subject, plate: MarkedPlate) -> SheetRow:
    length, width = (size_of(subject, round(each, 2)) or None for each in plate.size)
    diameters = [diameter for *_, diameter in plate.pattern.holes] if plate.pattern else []
    holes = (f"{diameters.count(each)} × Ø{sizes_of(subject, [each])}" for each in sorted(set(diameters)))
    drawn = Message("as in the DXF") if plate.pattern else Message("not drawn")
    return {
        "mark": Marked("heading", plate.mark),
        "what": Marked("long", plate.description),
        "steel": plate.material,
        "count": plate.count,
        "length": length,
        "width": width,
        "thickness": size_of(subject, plate.thickness) or None,
        "holes": ", ".join(holes),
        "work": drawn,
        "each": mass_of(subject, plate.mass),
        "mass": mass_of(subject, plate.count * plate.mass),
        "places": names_of([*plate.joints, *plate.groups]),
    }


def _lot_row(subject: Subject, lot: Lot) -> SheetRow:
    work = Message("pretensioned") if lot.piece.pretensioned else None
    if lot.piece.kind == "weld":
        work = Message("welded on site") if lot.piece.on_site else Message("welded in the shop")
    return {
        "what": lot_name(subject, lot),
        "steel": lot.piece.material,
        "count": lot.count or None,
        "length": size_of(subject, lot.length) or None,
        "work": work,
        "each": mass_of(subject, lot.mass / lot.count) if lot.count else None,
        "mass": mass_of(subject, lot.mass),
        "places": names_of(lot.joints),
    }


def _cut_notes(subject: Subject, profiles: list[MarkedProfile]) -> Iterator[Text]:
    pieces = [each.piece for each in profiles]
    yield Message(
        "The masses sum to the design's, which counts members from node to node. Holes and bevels are not deducted."
    )
    if any(not tip.is_detailed for piece in pieces for tip in piece.ends):
        yield Message(
            "An end that is not detailed reaches to its node, or to the length that the file gives. "
            "Take off what its joint needs before cutting."
        )
    if any(piece.holes or piece.stitches for piece in pieces):
        yield Message(
            "Places are measured from the tip of end A. Gauges are from the back of an angle or a tee, and else from "
            "the middle. Both of two like webs or flanges are drilled."
        )
    if any(tip.work for piece in pieces for tip in piece.ends):
        yield Message("The work on an end is measured from its own tip, in mm.")
    if any(each.hand for each in profiles):
        yield Message(
            "Hands: lay a piece with end A towards you, and the leg or web that meets the gusset flat on the bench. "
            "A left one has its back on your left."
        )
    if any(each.strips for each in profiles):
        yield Message(
            "A built-up member is cut as the plates under its mark, which carry its mass. Drill it after welding."
        )
        yield Message("Its seams are of a usual size, and are neither checked nor weighed.")
        yield Message(
            "A plate that is longer than the sheets in stock needs a butt weld, which is not listed."
        )
    if any(piece.stitches for piece in pieces):
        yield Message(
            "Stitches are welded with fillets of {size}, a usual size that is neither checked nor weighed.",
            size=subject.amounts(STITCH_FILLET, "section", 3),
        )
    if any(group.end_plates for group in subject.found.structure.groups):
        yield Message(
            "A member's end plates lie within its length, and how they are fixed to it is not designed."
        )
