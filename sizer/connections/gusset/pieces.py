"""The plates, bolts and welds of a joint. A search only prices them; a result also names and draws them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import copysign, tan

from sizer.connections.gusset import polygon
from sizer.connections.gusset.blank import size_of
from sizer.connections.gusset.elements import STRIP
from sizer.connections.gusset.geometry import JointGeometry
from sizer.connections.gusset.heel import ANCHOR_HOLE, Heel
from sizer.connections.gusset.layout import (
    DIAPHRAGM,
    FILLER,
    SPLICE_PLATE,
    EndLayout,
    LoosePlate,
    loose_piece,
)
from sizer.connections.gusset.splicing import Covered
from sizer.connections.parts.bolts import plate_piece, weld_piece
from sizer.messages import Message, joined
from sizer.model import Material, Piece
from sizer.model.prices import Pattern, Point

Holes = list[tuple[float, float, float]]
# A piece, the slot whose bolts it is or -1, and what gives a plate its name and pattern.
Part = tuple[Piece, int, Callable[[], tuple[str, Pattern]] | None]

_SEAL = 5.0  # the fillet round a diaphragm
_GUSSET, _COVER_PLATE = Message("gusset"), Message("cover plate")
_BEARING_PLATE, _STIFFENER, _RIB = Message("bearing plate"), Message("stiffener"), Message("rib")


def plain_pieces(joint: JointGeometry) -> list[Piece]:
    return [piece for piece, _, _ in _parts(joint)]


def gusset_pieces(joint: JointGeometry) -> list[Piece]:
    own = joint.node.joint
    return [
        _shaped(own.steel, own.gussets, outline, joint.thickness, joint.weighed) for outline in joint.plates
    ]


def described_pieces(joint: JointGeometry, slips: Sequence[bool]) -> Iterator[Piece]:
    """`slips` says which ends are slip-critical."""
    for piece, slot, drawn in _parts(joint):
        if drawn:
            name, pattern = drawn()
            yield replace(
                piece,
                description=joined([name, _plate_size(joint, name, pattern, piece)], " "),
                pattern=pattern,
            )
        elif piece.kind == "bolt":
            tight = piece.pretensioned or slips[slot]
            yield replace(piece, description=bolt_name(joint.layouts[slot]), pretensioned=tight)
        else:
            size = f"{piece.size:g}×{piece.length / piece.count:g}"
            yield replace(piece, description=Message("fillet {size}", size=size))


def bolt_name(layout: EndLayout) -> str:
    diameter = layout.diameter
    size = f"M{diameter:g}" if diameter == round(diameter) else f"⌀{diameter:g}"
    return f"{size} {layout.end.fastening.grade}"


def overall(joint: JointGeometry) -> tuple[float, float]:
    """The gusset's size along the chord and across it."""
    if joint.blank:
        return size_of(joint.blank)
    node = joint.node
    return _extent(
        polygon.turned(joint.hull, -node.arms[node.chord[0] if node.chord else node.slots[0][0]].angle)
    )


def _extent(points: Iterable[Point]) -> tuple[float, float]:
    xs, ys = zip(*points, strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def _plate_size(joint: JointGeometry, name: str, pattern: Pattern, piece: Piece) -> str:
    length, width = overall(joint) if name == _GUSSET else _extent(pattern.outline)
    return f"{length:.0f}×{width:.0f}×{piece.size:g}"


def _parts(joint: JointGeometry) -> Iterator[Part]:
    for piece, outline in zip(gusset_pieces(joint), joint.plates, strict=True):
        yield piece, -1, partial(_gusset, joint, outline)
    for slot, layout in enumerate(joint.layouts):
        yield from ((each, slot, None) for each in layout.fasteners(joint.thickness, joint.fillers[slot]))
        own, under_splice = map(float, joint.assembly.packing(slot, joint.thickness))
        plates = layout.loose_plates(joint.thickness, own, joint.beyond(slot))
        for plate in plates:
            if plate.name == SPLICE_PLATE:
                plate = plate._replace(name=FILLER, length=layout.lap, thickness=under_splice)
            if plate.thickness:
                yield loose_piece(layout.end, plate), -1, partial(_loose, joint, slot, plate)
            if plate.name == DIAPHRAGM:
                seal = min(layout.end.fastening.weld_sizes, key=lambda size: abs(size - _SEAL))
                yield weld_piece(plate.number, seal, 2 * (plate.length + plate.width)), -1, None
    if any(layout.end.splice_plates for layout in joint.layouts):
        yield from _splice_plates(joint)
    if joint.covered:
        yield from _covers(joint)
    if joint.heel:
        yield from _of_heel(joint.heel, joint.node.joint.steel)


def _shaped(
    steel: Material, count: float, outline: Sequence[Point], thickness: float, weighed: float = 1.0
) -> Piece:
    area, cut = count * weighed * polygon.area(outline), count * polygon.perimeter(outline) * thickness
    mass = area * thickness * steel.density
    return Piece("plate", "", count, mass, 0.0, steel.name, size=thickness, surface=2 * area, cut=cut)


def _gusset(joint: JointGeometry, outline: list[Point]) -> tuple[str, Pattern]:
    slots, seen = range(len(joint.layouts)), polygon.hull(outline)
    holes = [(*joint.placed(slot, [(x, u)])[0], size) for slot in slots for x, u, size in joint.holes(slot)]
    holes = [hole for hole in holes if len(joint.plates) == 1 or polygon.outside_by(seen, [hole[:2]]) < 0]
    ends = [(slot, x) for slot in slots for x in joint.along(slot)[not joint.layouts[slot].end.through :]]
    axes = tuple(((0.0, 0.0), joint.placed(slot, [(x, 0.0)])[0]) for slot, x in ends)
    return _GUSSET, Pattern(tuple(outline), tuple(holes), axes)


def _rectangle(name: str, length: float, width: float, holes: Holes | None = None) -> tuple[str, Pattern]:
    """`holes` are measured from the middle of its first end."""
    return name, Pattern(tuple(polygon.rectangle((0.0, length), (-width / 2, width / 2))), tuple(holes or ()))


def _loose(joint: JointGeometry, slot: int, plate: LoosePlate) -> tuple[str, Pattern]:
    """It lies along the middle of the ply, or beside a web along the edge of one half."""
    held, start = joint.layouts[slot].end.attachment, joint.along(slot)[0]
    width, span = float(plate.width), held.covered if plate.name == "end plate" else held.flat
    is_strip = plate.number > held.faces and held.is_divided
    middle = span[1] - width / 2 if is_strip else sum(span) / 2
    holes = [(x - start, u - middle, size) for x, u, size in joint.holes(slot) if abs(u - middle) < width / 2]
    return _rectangle(plate.name, float(plate.length), width, [] if plate.name == DIAPHRAGM else holes)


def _splice_plates(joint: JointGeometry) -> Iterator[Part]:
    """Each crosses the splice, and on each side is as wide as that ply allows. Beside a web there are two."""
    slots = [slot for slot, layout in enumerate(joint.layouts) if layout.end.splice_plates]
    halves, angle = [_splice_plate(joint.layouts[slot]) for slot in slots], joint.node.arm(slots[0]).angle
    strips, ((_, towards),) = (
        max(each.number for each in halves) // 2,
        joint.seen_from(slots[0], joint.placed(slots[1], [(1.0, 0.0)])),
    )
    bend = copysign(tan(joint.node.kink / 2), towards)
    for side in (1, -1)[:strips]:
        corners, holes = list[Point](), Holes()
        for slot, half, way in zip(slots, halves, (1, -1), strict=True):
            flat, width = (
                joint.layouts[slot].end.attachment.flat,
                float(half.width) * half.number / 2 / strips,
            )
            middle = sum(flat) / 2 + side * (strips - 1) * (flat[1] - flat[0] - width) / 2
            low, high, far = middle - width / 2, middle + width / 2, joint.along(slot)[1]
            corners += joint.placed(
                slot, [(low * bend, low), (far, low), (far, high), (high * bend, high)][::way]
            )
            holes += [
                (*joint.placed(slot, [(x, u)])[0], size) for x, u, size in joint.holes(slot) if low < u < high
            ]
        outline = polygon.tidied(polygon.turned(corners, -angle))
        drilled = tuple((*polygon.turned([(x, y)], -angle)[0], size) for x, y, size in holes)
        piece = _shaped(joint.node.joint.steel, 2, outline, joint.thickness)
        yield piece, -1, partial(_named, SPLICE_PLATE, Pattern(tuple(outline), drilled))


def _named(name: str, pattern: Pattern) -> tuple[str, Pattern]:
    return name, pattern


def _splice_plate(layout: EndLayout) -> LoosePlate:
    return next(each for each in layout.loose_plates(0.0, 0.0) if each.name == SPLICE_PLATE)


def _covers(joint: JointGeometry) -> Iterator[Part]:
    """Each plate is as wide as the wider of its two elements."""
    for pair in zip(*joint.covered.values(), strict=True):
        first = pair[0].cover
        length, width = (
            sum(float(each.cover.length(each.extent)) for each in pair),
            max(each.cover.width for each in pair),
        )
        plate = plate_piece(
            first.plate_steel, first.element.count * first.element.plates, length, width, first.thickness
        )
        yield plate, -1, partial(_cover, pair, length, width)
        for slot, (cover, extent, filler) in zip(joint.covered, pair, strict=True):
            _, packing, fasteners = cover.pieces(extent, filler)
            yield fasteners, slot, None
            if filler:
                holes = cover_holes(Covered(cover, extent, filler), -cover.back)
                yield (
                    packing,
                    -1,
                    partial(_rectangle, FILLER, float(cover.length(extent)) - cover.back, cover.width, holes),
                )


def cover_holes(side: Covered, shift: float = 0.0) -> Holes:
    """From the middle of the splice, and across the plate from its middle."""
    cover, extent, _ = side
    if not cover.diameter:
        return []
    rows = (shift + cover.back + cover.lead + row * cover.spacing[0] for row in range(int(extent)))
    return [(x, u, cover.rules.hole(cover.bolt)) for x in rows for u in cover.places]


def _cover(pair: Sequence[Covered], length: float, width: float) -> tuple[str, Pattern]:
    """Elements of two widths line up at their heels, at the hand hole, or else along their middles."""
    middle, holes = float(pair[0].cover.length(pair[0].extent)), Holes()
    for side, way in zip(pair, (-1, 1), strict=True):
        element = side.cover.element
        at_heel = len(element.bays) == 1 and element.bays[0].faces == (True, False)
        shift = (width - side.cover.width) / 2 * (1 if element.ply == STRIP else -1 if at_heel else 0)
        holes += [(middle + way * x, u + shift, size) for x, u, size in cover_holes(side)]
    return _rectangle(_COVER_PLATE, length, width, holes)


def _of_heel(heel: Heel, steel: Material) -> Iterator[Part]:
    side = 2 * heel.half
    anchors = [(heel.half / 2 - 5, way * (heel.half / 2 + 5), ANCHOR_HOLE) for way in (-1, 1)]
    plates = [
        (_BEARING_PLATE, 1, heel.half + heel.inner, side, heel.plate, anchors),
        (_STIFFENER, 2, heel.height, heel.stiffener, heel.gusset, []),
    ]
    welds = [(2, heel.half + heel.inner), (4, heel.stiffener), (4, heel.height)]
    if heel.rib:
        rib = round(_extent(heel.rib)[0], 6)
        plates.append((_RIB, 1, rib, heel.rib_height, heel.assembly.node.joint.thicknesses[0], []))
        welds.append((1, rib))
    for name, count, length, width, thickness, holes in plates:
        yield (
            plate_piece(steel, count, length, width, thickness),
            -1,
            partial(_rectangle, name, length, width, holes),
        )
    yield from ((weld_piece(count, heel.weld, length), -1, None) for count, length in welds)
