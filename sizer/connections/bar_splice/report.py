"""A splice between nodes as the result holds it: its schedule, its parts and its drawings."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from operator import attrgetter
from typing import Any

from sizer.codes.citation import said
from sizer.connections.bar_splice.joint import BarSplice, BoltedSplice, ButtWeld, doubled
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.making import Making
from sizer.connections.bar_splice.places import SplicePlace
from sizer.connections.gusset.covers import Cover
from sizer.connections.gusset.elements import HAND_HOLE, STRIP, about_hand_hole
from sizer.connections.gusset.polygon import rectangle
from sizer.connections.report import EndCut, EndReport, JointReport, MemberHole, Shape, Split, View
from sizer.messages import Message, joined
from sizer.model import Piece, Term
from sizer.model.prices import Pattern

_ARM = 500.0  # how far a hand reaches from the edge of its hole
_SHOWN = 80.0  # of the member, beyond the plates


def report_of(
    making: Making, splice: BarSplice, loads: SpliceLoads, on_site: bool, details: bool
) -> JointReport:
    """Until it is `placed`, its one end has no name."""
    if isinstance(splice, BoltedSplice):
        report = _bolted(splice, loads, details)
    else:
        report = _welded(making, splice, on_site, details)
    worst = {
        (check.position, check.name): check for check in sorted(splice.checks(loads), key=attrgetter("ratio"))
    }
    return replace(
        report, ends={"": replace(report.ends[""], checks=tuple(map(worst.__getitem__, sorted(worst))))}
    )


def placed(report: JointReport, place: SplicePlace, count: float) -> JointReport:
    where = Message("splice {distance:.0f} from {node}", distance=place.distance, node=place.node)
    return replace(
        report,
        description=joined([where, report.description]),
        ends={place.member: report.ends[""]},
        figures={said("node"): place.node, said("distance"): place.distance, **report.figures},
        count=count,
        split=Split(place.member, place.at),
    )


def _bolted(splice: BoltedSplice, loads: SpliceLoads, details: bool) -> JointReport:
    (first, rows, _), gripped = next(splice.plates), loads.slip.force > 0
    plates, how = list(splice.plates), first.fastening
    bolts = sum(2 * cover.element.count * cover.element.lines * rows for cover, rows, _ in plates)
    words = [f"{bolts} {_bolt_name(first)}", *[Message("slip-critical")] * gripped]
    words += [
        Message("{grid} each side in the {ply}", grid=f"{cover.element.lines}×{rows}", ply=cover.element.ply)
        for cover, rows, _ in plates
    ]
    of_end: dict[str, Any] = {
        said("bolts"): bolts,
        said("diameter"): first.diameter,
        said("grade"): how.grade,
    }
    of_end |= dict(zip((said("pitch"), said("end_distance")), first.spacing, strict=True))
    of_end |= {said("slip_critical"): gripped}
    for name, load in ((said("tension"), loads.tension), (said("compression"), loads.compression)):
        of_end |= {name: Term(name, load.force, "force")} if load.force else {}
    holes = tuple(
        MemberHole(cover.element.ply, x, u - (heel or 0.0), hole)
        for cover, rows, _ in plates
        for heel in [cover.element.heel]
        for x, u, hole in _holes(cover, rows)
        if x > 0 and (heel is None or u > heel)
    )
    cut = EndCut(first.back, holes=_about_hand_hole(splice, holes), work=_work(splice), reach=splice.reach)
    sizes = [f"{c.element.count * c.element.plates}×({_size(c, n)})" for c, n, _ in plates]
    return JointReport(
        Message("covers {sizes}", sizes=" + ".join(sizes)),
        bolts,
        first.thickness,
        tuple(_items(splice, gripped)),
        (),
        {"": EndReport(joined(words), of_end, cut=cut)},
        {said("plate_length"): 2 * float(first.length(rows)), said("plate_width"): first.width},
        tuple(_views(splice)) if details else (),
    )


def _holes(cover: Cover, rows: int) -> list[tuple[float, float, float]]:
    """From the middle of the plate."""
    along = [cover.back + cover.lead + row * cover.spacing[0] for row in range(rows)]
    hole = cover.rules.hole(cover.bolt)
    return [(side * x, u, hole) for side in (-1, 1) for x in along[::side] for u in cover.places]


def _about_hand_hole(splice: BoltedSplice, holes: tuple[MemberHole, ...]) -> tuple[MemberHole, ...]:
    """A strip's holes are measured from its own middle, and the member's from that of the whole wall."""
    strips = [cover.element for cover in splice.member.covers if cover.element.ply == STRIP]
    pairs = ((strip, hole) for strip in strips for hole in holes if hole.ply == STRIP)
    both = (hole._replace(across=at) for strip, hole in pairs for at in about_hand_hole(strip, hole.across))
    return (*(hole for hole in holes if hole.ply != STRIP), *both)


def _work(splice: BoltedSplice) -> tuple[Message, ...]:
    if not splice.member.hand_hole:
        return ()
    length, width = HAND_HOLE
    size, spacing = f"{length:g}×{width:g}", length + 2 * _ARM
    further = ceil((splice.reach - spacing / 2) / spacing)
    half = Message("half of a hand hole {size} in the underside, at the tip", size=size)
    centres = (spacing * (n + 1) for n in range(further))
    return half, *(Message("hand hole {size}, centred at {along:g}", size=size, along=at) for at in centres)


def _size(cover: Cover, rows: int) -> str:
    return f"{2 * cover.length(rows):g}×{cover.width:g}×{cover.thickness:g}"


def _bolt_name(cover: Cover) -> str:
    diameter = cover.diameter
    return f"{'M' if diameter == round(diameter) else '⌀'}{diameter:g} {cover.fastening.grade}"


def _items(splice: BoltedSplice, gripped: bool) -> Iterator[Piece]:
    for cover, rows, filler in splice.plates:
        plates, packs, bolts = map(doubled, cover.pieces(rows, filler))
        half, across, holes = (
            float(cover.length(rows)),
            (-cover.width / 2, cover.width / 2),
            _holes(cover, rows),
        )
        pattern = Pattern(tuple(rectangle((-half, half), across)), tuple(holes))
        yield replace(plates, description=Message("cover {size}", size=_size(cover, rows)), pattern=pattern)
        if packs.count:
            name = Message("filler {size}", size=f"{half - cover.back:g}×{cover.width:g}×{packs.size:g}")
            pattern = Pattern(tuple(rectangle((cover.back, half), across)), tuple(holes[len(holes) // 2 :]))
            yield replace(packs, description=name, pattern=pattern)
        yield replace(bolts, description=_bolt_name(cover), pretensioned=bolts.pretensioned or gripped)


def _views(splice: BoltedSplice) -> Iterator[View]:
    """Each cover from its face, on the two pieces."""
    far = splice.reach + _SHOWN
    for cover, rows, _ in splice.plates:
        element, half = cover.element, float(cover.length(rows))
        low = min(-element.width / 2, element.bays[0].low, element.heel or 0.0)
        body = (low, max(element.width / 2, element.bays[-1].high))
        if len(element.bays) == 2:
            body = element.bays[0].low, element.bays[1].high
        shapes = [
            Shape("member", tuple(rectangle(x, body))) for x in ((-far, -cover.back), (cover.back, far))
        ]
        shapes.append(Shape("plate", tuple(rectangle((-half, half), (-cover.width / 2, cover.width / 2)))))
        shapes += [Shape("bolt", ((x, u),), cover.diameter) for x, u, _ in _holes(cover, rows)]
        yield View(element.ply, tuple(shapes))


def _welded(making: Making, weld: ButtWeld, on_site: bool, details: bool) -> JointReport:
    items, depth = tuple(weld.pieces(on_site)), weld.section.depth
    words = Message("complete-penetration butt weld")
    electrode = Term("FEXX", max(making.joint.fastening.electrode, weld.steel.fu), "stress")
    figures: dict[str, Any] = {said("bolts"): 0, said("electrode"): electrode, said("on_site"): on_site}
    cut = EndCut(weld.reach, work=(Message("bevelled for a butt weld"),), reach=weld.reach)
    far, body = depth + _SHOWN, (-depth / 2, depth / 2)
    shapes = [Shape("member", tuple(rectangle(x, body))) for x in ((-far, -weld.reach), (weld.reach, far))]
    shapes.append(Shape("weld", ((0.0, body[0]), (0.0, body[1]))))
    end = EndReport(joined([words, *(each.description for each in items[1:])]), figures, cut=cut)
    views = (View(weld.section.name, tuple(shapes)),) * details
    return JointReport(items[0].description, 0, None, items, (), {"": end}, {}, views)
