"""The workshop's sheets: the cut list, the bars and bolts to buy, and the bill of quantities."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from sizer.connections.bar_splice.stock import TRIM
from sizer.connections.pieces import STITCH_FILLET
from sizer.errors import some
from sizer.evaluate import Result
from sizer.evaluate.result.plates import MarkedPlate, marked_plates
from sizer.evaluate.result.result import PASSING
from sizer.messages import Message, joined
from sizer.report.calculation.blocks import Block, Calculation, Field, Listing, Paragraph
from sizer.report.calculation.outlines import calculation, chapter
from sizer.report.calculation.quantities import bill_of_quantities
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked, Text, separated
from sizer.workshop.bars import KERF, CuttingPattern, bar_orders, cutting_patterns
from sizer.workshop.fasteners import NUT, SPARE, WASHER, Lot, lots
from sizer.workshop.profiles import MarkedProfile, Tip, marked_profiles

_MOST_NAMES = 200  # in one cell
_DO_NOT_BUILD = Message("THIS DESIGN DOES NOT PASS. Do not order or cut from this sheet.")
_HANDS = (None, Message("left"), Message("right"))
_Row = dict[str, Text]


def workshop_sheets(result: Result) -> Calculation:
    profiles, cut_away = marked_profiles(result.assessment)
    parts = lots(result.assessment)
    sheets = (
        chapter(Message("Cut list"), _flagged, _cut_list, profiles, parts, cut_away),
        chapter(Message("Bars to buy"), _flagged, _bars, profiles),
        chapter(Message("Bolts"), _flagged, _bolts, [lot for lot in parts if lot.is_bolt]),
        chapter(Message("RAB"), _flagged, bill_of_quantities),
    )
    return calculation(result, sheets)


def _flagged(subject: Subject, blocks: Callable[..., Iterable[Block]], *options: object) -> Iterator[Block]:
    """A sheet may go to the shop alone, so each says what is amiss with the design."""
    if subject.result.status not in PASSING:
        yield Paragraph(_DO_NOT_BUILD, "caution")
    yield from blocks(subject, *options)
    yield from (Paragraph(Marked("caution", each)) for each in left_out(subject.result))


def left_out(result: Result) -> Iterator[Message]:
    """What the structure will need, and the design does not hold."""
    found = result.assessment
    if found.undesigned_groups:
        yield Message(
            "Left out: the groups {names}, which have no section.", names=some(found.undesigned_groups)
        )
    if found.joints.undesigned:
        yield Message(
            "Left out: the plates, bolts and holes of the joints {names}, which are not designed.",
            names=some(found.joints.undesigned),
        )
    elif found.structure.members and not result.problem.node_joints:
        yield Message(
            "Left out: the plates, bolts and holes that join the members, as the file designs none."
        )
    if found.at_nodes and result.problem.dimension == 3:
        yield Message("Left out: the gussets, as joints in space are designed end by end.")


def _table(rows: Iterable[_Row], **columns: str | tuple[str, str]) -> Listing:
    """A column of numbers is given as its title and unit."""

    def column(key: str, title: str, unit: str | None = None) -> Field:
        return Field(title, lambda row: row.get(key), unit)

    fields = [column(key, *([each] if isinstance(each, str) else each)) for key, each in columns.items()]
    return Listing(fields, list(rows))


def _size(subject: Subject, size: float) -> float:
    return round(subject.amounts.value(size, "section"), 6)


def _sizes(subject: Subject, sizes: Iterable[float]) -> str:
    return ", ".join(f"{round(_size(subject, each), 4):.10g}" for each in sizes)


def _mass(subject: Subject, mass: float) -> Text:
    return Marked("amount", subject.amounts.value(mass, "mass"))


def _lines(lines: Iterable[Text]) -> Text:
    return Marked("long", separated(lines, "\n"))


def _names(names: Iterable[str]) -> Text:
    return Marked("long", some(names, _MOST_NAMES))


def _cut_list(
    subject: Subject, profiles: list[MarkedProfile], parts: list[Lot], cut_away: float
) -> Iterator[Block]:
    size, mass = subject.unit["section"], subject.unit["mass"]
    rows = [row for profile in profiles for row in _profile_rows(subject, profile)]
    rows += [_plate_row(subject, plate) for plate in marked_plates(subject.found)]
    rows += [_lot_row(subject, lot) for lot in parts]
    if subject.found.member_mass:
        label = Message("Not cut: between the cut ends and the work points, and rounding")
        rows.append({"what": Marked("long", label), "mass": _mass(subject, round(cut_away, 9))})
    yield _table(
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


def _profile_rows(subject: Subject, profile: MarkedProfile) -> Iterator[_Row]:
    piece = profile.piece
    length = _size(subject, piece.length)

    def weighed(count: float, each: float) -> _Row:
        return {"count": count, "each": _mass(subject, each), "mass": _mass(subject, count * each)}

    work: list[Text] = [
        Message("at {place}: {work}", place=_sizes(subject, [at]), work=text) for at, text in piece.work
    ]
    if piece.stitches:
        work.append(Message("stitch plates at {places}", places=_sizes(subject, piece.stitches)))
    faults = list(_faults(subject, profile))
    yield {
        "mark": Marked("heading", profile.mark),
        "what": piece.section,
        "steel": piece.material,
        "length": length,
        "first": _tip(piece.ends[0]),
        "second": _tip(piece.ends[1]),
        "hand": _HANDS[profile.hand],
        "holes": _lines(_holes(subject, profile)),
        "work": Marked("caution" * bool(faults), _lines([*faults, *work])),
        "places": _names(profile.places),
        **({"count": profile.count} if profile.strips else weighed(profile.count, profile.mass)),
    }
    for number, (strip, mass) in enumerate(profile.strips, start=1):
        yield {
            "mark": f"{profile.mark}.{number}",
            "what": Message("plate for the {part}", part=strip.name),
            "steel": piece.material,
            "length": length,
            "width": _size(subject, strip.width),
            "thickness": _size(subject, strip.thickness),
            "places": profile.mark,
            **weighed(profile.count * strip.number, mass),
        }
    if profile.seams[0]:
        count, leg = profile.seams
        seam = Message("seam, fillet {size}", size=_sizes(subject, [leg]))
        yield {"what": seam, "count": profile.count * count, "length": length, "places": profile.mark}


def _faults(subject: Subject, profile: MarkedProfile) -> Iterator[Message]:
    length, truck = profile.piece.length, subject.problem.shop.truck_length
    if length <= 0:
        yield Message("NO LENGTH IS LEFT between its joints")
    if length > profile.bar:
        yield Message("LONGER THAN A BAR of {length}", length=_sizes(subject, [profile.bar]))
    if length > truck:
        yield Message("LONGER THAN A TRUCK of {length}", length=_sizes(subject, [truck]))


def _tip(tip: Tip) -> Text:
    cut = Message("square") if tip.is_detailed else Message("square, not detailed")
    if tip.angle < 90:
        cut = Message("{angle:g}° to the axis, long at the back", angle=tip.angle)
    elif tip.angle > 90:
        cut = Message("{angle:g}° to the axis, short at the back", angle=round(180 - tip.angle, 1))
    return _lines([cut, *tip.work])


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
            diameter=_sizes(subject, [diameter]),
            gauges=_sizes(subject, gauges),
            places=_sizes(subject, row),
        )


def _plate_row(subject: Subject, plate: MarkedPlate) -> _Row:
    length, width = (_size(subject, round(each, 2)) or None for each in plate.size)
    diameters = [diameter for *_, diameter in plate.pattern.holes] if plate.pattern else []
    holes = (f"{diameters.count(each)} × Ø{_sizes(subject, [each])}" for each in sorted(set(diameters)))
    drawn = Message("as in the DXF") if plate.pattern else Message("not drawn")
    return {
        "mark": Marked("heading", plate.mark),
        "what": Marked("long", plate.description),
        "steel": plate.material,
        "count": plate.count,
        "length": length,
        "width": width,
        "thickness": _size(subject, plate.thickness) or None,
        "holes": ", ".join(holes),
        "work": drawn,
        "each": _mass(subject, plate.mass),
        "mass": _mass(subject, plate.count * plate.mass),
        "places": _names([*plate.joints, *plate.groups]),
    }


def _lot_name(subject: Subject, lot: Lot) -> str:
    piece = lot.piece
    if not (piece.size and lot.is_bolt):
        return piece.description
    size = _sizes(subject, [float(piece.size)])
    size = f"M{piece.size:g}" if piece.size == round(float(piece.size)) else f"Ø{size}"
    return joined([Message("bolt") if piece.kind == "bolt" else Message("anchor"), size], " ")


def _lot_row(subject: Subject, lot: Lot) -> _Row:
    work = Message("pretensioned") if lot.piece.pretensioned else None
    if lot.piece.kind == "weld":
        work = Message("welded on site") if lot.piece.on_site else Message("welded in the shop")
    return {
        "what": _lot_name(subject, lot),
        "steel": lot.piece.material,
        "count": lot.count or None,
        "length": _size(subject, lot.length) or None,
        "work": work,
        "each": _mass(subject, lot.mass / lot.count) if lot.count else None,
        "mass": _mass(subject, lot.mass),
        "places": _names(lot.joints),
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
    if any(piece.stitches for piece in pieces):
        yield Message(
            "Stitch plates are welded with fillets of {size}, a usual size that is neither checked nor weighed.",
            size=subject.amounts(STITCH_FILLET, "section", 3),
        )
    if any(group.end_plates for group in subject.found.structure.groups):
        yield Message(
            "A member's end plates lie within its length, and how they are fixed to it is not designed."
        )


def _bars(subject: Subject, profiles: list[MarkedProfile]) -> Iterator[Block]:
    def row(pattern: CuttingPattern) -> _Row:
        first = pattern.pieces[0][0]
        cuts = (
            f"{count} × {each.mark} ({_sizes(subject, [each.piece.length])})"
            for each, count in pattern.pieces
        )
        note: Text = Message("the whole bar, with nothing to trim") if pattern.is_untrimmed else None
        if pattern.length > first.bar:
            bar = _sizes(subject, [first.bar])
            note = Marked("caution", Message("LONGER THAN A BAR of {length}: order it to length", length=bar))
        return {
            "section": first.piece.section,
            "steel": first.piece.material,
            "length": _size(subject, pattern.length),
            "bars": pattern.bars,
            "cuts": Marked("long", ", ".join(cuts)),
            "offcut": _size(subject, pattern.offcut),
            "waste": Marked("share", pattern.waste),
            "mass": _mass(subject, pattern.mass),
            "note": note,
        }

    size, patterns = subject.unit["section"], cutting_patterns(profiles)
    yield _table(
        map(row, patterns),
        section=Message("Section"),
        steel=Message("Steel"),
        length=(Message("Bar length"), size),
        bars=(Message("Number of bars"), ""),
        cuts=(Message("Cut from each"), size),
        offcut=(Message("Offcut"), size),
        waste=(Message("Waste"), ""),
        mass=(Message("Mass bought"), subject.unit["mass"]),
        note=Message("Note"),
    )
    yield Paragraph("")
    for order in bar_orders(patterns):
        yield Paragraph(
            Message(
                "{section}, {steel}: buy {count} × {length}, {mass}, with {waste:.1%} waste.",
                section=order.section,
                steel=order.material,
                count=order.bars,
                length=subject.amounts(order.length, "section", 6),
                mass=subject.amounts(order.mass, "mass"),
                waste=order.waste,
            )
        )
    if patterns:
        kerf, trim = (subject.amounts(each, "section", 3) for each in (KERF, TRIM))
        yield Paragraph(
            Message("Each cut takes {kerf}, and {trim} is trimmed from each bar.", kerf=kerf, trim=trim)
        )
    yield Paragraph(Message("Plates and built-up members are cut from sheets: see the cut list."))


def _bolts(subject: Subject, bolts: list[Lot]) -> Iterator[Block]:
    def row(lot: Lot) -> _Row:
        tightening = Message("pretensioned") if lot.piece.pretensioned else Message("snug")
        return {
            "what": _lot_name(subject, lot),
            "diameter": _size(subject, float(lot.piece.size)) or None,
            "grade": lot.piece.material,
            "length": _size(subject, lot.length) or None,
            "grip": _sizes(subject, sorted(filter(None, lot.grips))),
            "tightening": tightening if lot.piece.kind == "bolt" else None,
            "count": lot.count,
            "spare": lot.spare,
            "buy": Marked("heading", lot.to_buy),
            "nuts": lot.nuts,
            "washers": lot.washers,
            "places": _names(lot.joints),
        }

    size = subject.unit["section"]
    yield _table(
        map(row, bolts),
        what=Message("Description"),
        diameter=(Message("Bolt diameter"), size),
        grade=Message("Grade"),
        length=(Message("Length"), size),
        grip=(Message("Grip"), size),
        tightening=Message("Tightening"),
        count=(Message("In the structure"), ""),
        spare=(Message("Spare"), ""),
        buy=(Message("To buy"), ""),
        nuts=(Message("Nuts"), ""),
        washers=(Message("Washers"), ""),
        places=Message("Used in"),
    )
    yield Paragraph("")
    if bolts:
        yield Paragraph(
            Message(
                "A length is the grip, {washer} for each washer and {nut:g} diameters for each nut, rounded up. "
                "{spare:.0%} of the bolts are spare.",
                washer=subject.amounts(WASHER, "section", 3),
                nut=NUT,
                spare=SPARE,
            )
        )
    if any(lot.piece.kind == "anchor" for lot in bolts):
        yield Paragraph(
            Message("An anchor stands in a wide hole, so its washer is a plate. That is not in the cut list.")
        )
