"""The bars and bolts to buy."""

from collections.abc import Iterator

from sizer.connections.bar_splice.stock import TRIM
from sizer.messages import Message
from sizer.report.calculation.blocks import Block, Paragraph
from sizer.report.calculation.subject import Subject
from sizer.report.calculation.text import Marked, Text
from sizer.report.workshop.cells import SheetRow, lot_name, mass_of, names_of, size_of, sizes_of, table_of
from sizer.workshop.bars import KERF, CuttingPattern, bar_orders, cutting_patterns
from sizer.workshop.fasteners import NUT, SPARE, WASHER, Lot
from sizer.workshop.profiles import MarkedProfile


def bars_to_buy(subject: Subject, profiles: list[MarkedProfile]) -> Iterator[Block]:
    def row(pattern: CuttingPattern) -> SheetRow:
        first = pattern.pieces[0][0]
        cuts = (
            f"{count} × {each.mark} ({sizes_of(subject, [each.piece.length])})"
            for each, count in pattern.pieces
        )
        note: Text = Message("the whole bar, with nothing to trim") if pattern.is_untrimmed else None
        if pattern.length > first.bar:
            bar = sizes_of(subject, [first.bar])
            note = Marked("caution", Message("LONGER THAN A BAR of {length}: order it to length", length=bar))
        return {
            "section": first.piece.section,
            "steel": first.piece.material,
            "length": size_of(subject, pattern.length),
            "bars": pattern.bars,
            "cuts": Marked("long", ", ".join(cuts)),
            "offcut": size_of(subject, pattern.offcut),
            "waste": Marked("share", pattern.waste),
            "mass": mass_of(subject, pattern.mass),
            "note": note,
        }

    size, patterns = subject.unit["section"], cutting_patterns(profiles)
    yield table_of(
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


def bolt_list(subject: Subject, bolts: list[Lot]) -> Iterator[Block]:
    def row(lot: Lot) -> SheetRow:
        tightening = Message("pretensioned") if lot.piece.pretensioned else Message("snug")
        return {
            "what": lot_name(subject, lot),
            "diameter": size_of(subject, float(lot.piece.size)) or None,
            "grade": lot.piece.material,
            "length": size_of(subject, lot.length) or None,
            "grip": sizes_of(subject, sorted(filter(None, lot.grips))),
            "tightening": tightening if lot.piece.kind == "bolt" else None,
            "count": lot.count,
            "spare": lot.spare,
            "buy": Marked("heading", lot.to_buy),
            "nuts": lot.nuts,
            "washers": lot.washers,
            "places": names_of(lot.joints),
        }

    size = subject.unit["section"]
    yield table_of(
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
    if subject.problem.supports:
        yield Paragraph(
            Message("The anchors at the structure's supports are listed only where a base plate is designed.")
        )
    if any(lot.piece.kind == "anchor" for lot in bolts):
        yield Paragraph(
            Message("An anchor stands in a wide hole, so its washer is a plate. That is not in the cut list.")
        )
