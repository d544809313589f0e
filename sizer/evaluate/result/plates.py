"""The plates of a design by their marks: P1, P2 for different blanks, and P1a, P1b for one drilled in several ways."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sizer.connections.stitches import stitch_plates
from sizer.evaluate.assessment import Assessment
from sizer.messages import Message
from sizer.model import Piece
from sizer.model.blanks import blank_of
from sizer.model.prices import Pattern, Point
from sizer.sections import SectionArray
from sizer.units import Units

_NEAR = 0.2  # mm, within which two corners or holes are the same


@dataclass
class MarkedPlate:
    """`pattern` lies on one of its edges, with the origin at the lower left. A kind of joint may give none."""

    description: str
    material: str
    thickness: float
    mass: float  # of one, before it is drilled
    pattern: Pattern | None
    mark: str = ""
    blank: str = ""
    count: float = 0.0  # in the whole structure
    joints: Counter[str] = field(default_factory=Counter)  # how many each has
    groups: list[str] = field(default_factory=list)  # whose members have it

    @property
    def size(self) -> Point:
        """Overall, along x and y."""
        return _overall(self.pattern) if self.pattern else (0.0, 0.0)


def marked_plates(found: Assessment) -> list[MarkedPlate]:
    """The heaviest first. A plate and its mirror image are one mark, turned over."""
    blanks: dict[Hashable, list[MarkedPlate]] = {}
    seen: dict[Hashable, MarkedPlate] = {}

    def counted(piece: Piece, times: float) -> MarkedPlate:
        if (key := (piece.material, float(piece.size), piece.pattern or piece.description)) not in seen:
            seen[key] = _among(blanks.setdefault(blank_of(piece), []), piece)
        seen[key].count += times * float(piece.count)
        return seen[key]

    for name, joint in found.connections.items():
        for piece in filter(is_marked, joint.items):
            counted(piece, joint.count).joints[name] += int(piece.count)
    for groups, piece in _of_members(found):
        counted(piece, 1.0).groups.extend(groups)
    in_order = sorted(blanks.values(), key=lambda drilled: -round(drilled[0].mass, 6))
    for number, drilled in enumerate(in_order, start=1):
        for place, plate in enumerate(drilled):
            plate.blank = f"P{number}"
            plate.mark = plate.blank + _letters(place) * (len(drilled) > 1)
    return [plate for drilled in in_order for plate in drilled]


def is_marked(piece: Piece) -> bool:
    return piece.kind == "plate" and bool(piece.count and piece.mass)


def add_plates(record: dict[str, Any], found: Assessment, units: Units) -> None:
    """The result's `plates`, and those of each joint."""

    def shown(rows: Any) -> list[list[float]]:
        return [[each / units.factor("section") for each in row] for row in rows]

    record["plates"] = {}
    for joint in record["connections"].values():
        joint["plates"] = {}
    for plate in marked_plates(found):
        outline, holes, _ = plate.pattern or Pattern(())
        record["plates"][plate.mark] = {
            "blank": plate.blank,
            "description": plate.description,
            "material": plate.material,
            "thickness": plate.thickness / units.factor("section"),
            "count": plate.count,
            "mass": plate.mass / units.factor("mass"),
            "outline": shown(outline),
            "holes": shown(holes),
        }
        for name, count in plate.joints.items():
            record["connections"][name]["plates"][plate.mark] = count


def _of_members(found: Assessment) -> Iterator[tuple[list[str], Piece]]:
    """For like groups: all their stitch plates, and all their end plates."""
    structure, alike = found.structure, defaultdict(list)
    for row in np.unique(structure.group_of[found.sized.fittings > 0]).tolist():
        choice = found.design.groups[structure.groups[row].name]
        alike[structure.kind_of[row], id(choice.section), choice.end_plate].append(row)
    for rows in alike.values():
        group, members = (
            structure.groups[rows[0]],
            np.concatenate([structure.members_of[row] for row in rows]),
        )
        choice, count = found.design.groups[group.name], structure.count[members]
        sizes: list[tuple[Any, ...]] = []
        if choice.section.is_pair:
            number, *size = (each.item() for each in stitch_plates(SectionArray([choice.section])))
            sizes.append((Message("stitch plate"), number * (count @ found.sized.stitches[members]), *size))
        if ends := group.end_plates:
            sizes.append((Message("end plate"), 2 * count.sum(), ends.length, ends.width, choice.end_plate))
        for name, number, length, width, thickness in sizes:
            if mass := number * length * width * (thickness or 0.0) * group.material.density:
                blank = Pattern(((0.0, 0.0), (length, 0.0), (length, width), (0.0, width)))
                steel = group.material.name
                yield (
                    [structure.groups[row].name for row in rows],
                    Piece("plate", name, number, mass, 0.0, steel, size=thickness, pattern=blank),
                )


def _among(drilled: list[MarkedPlate], piece: Piece) -> MarkedPlate:
    """The one of this blank that has the piece's holes, or else a new one that lies as the first does."""
    ways = list(_ways(piece.pattern)) if piece.pattern else []
    if drilled and (first := drilled[0].pattern):
        astray = [_astray(way.outline, first.outline) for way in ways]
        ways = [
            way._replace(outline=first.outline)
            for way, by in zip(ways, astray, strict=True)
            if by <= min(astray) + _NEAR
        ]
    for plate in drilled:
        if plate.pattern is None or any(_drilled_alike(way, plate.pattern) for way in ways):
            return plate
    mass, pattern = float(piece.mass / piece.count), min(ways, key=_awkwardness, default=None)
    drilled.append(MarkedPlate(piece.description, piece.material, float(piece.size), mass, pattern))
    return drilled[-1]


def _ways(pattern: Pattern) -> Iterator[Pattern]:
    """Lying on each edge, either face up."""
    for face in (1, -1):
        corners = [complex(face * x, y) for x, y in pattern.outline][::face]
        for start, stop in zip(corners, corners[1:] + corners[:1], strict=True):
            if abs(stop - start) > _NEAR:
                yield _laid(pattern, face, abs(stop - start) / (stop - start))


def _laid(pattern: Pattern, face: int, turn: complex) -> Pattern:
    corners = [complex(face * x, y) * turn for x, y in pattern.outline]
    origin = complex(min(each.real for each in corners), min(each.imag for each in corners))

    def placed(x: float, y: float) -> Point:
        point = complex(face * x, y) * turn - origin
        return round(point.real, 6) + 0.0, round(point.imag, 6) + 0.0

    return Pattern(
        tuple(placed(*corner) for corner in pattern.outline)[::face],
        tuple(sorted((*placed(x, y), float(diameter)) for x, y, diameter in pattern.holes)),
        tuple((placed(*start), placed(*stop)) for start, stop in pattern.axes),
    )


def _overall(pattern: Pattern) -> Point:
    xs, ys = zip(*pattern.outline, strict=True)
    return max(xs), max(ys)


def _awkwardness(way: Pattern) -> tuple[int, int, int, float]:
    """Best is the way in which it is set out in whole millimetres, then that which takes the least sheet, then that
    with the first member level.
    """
    length, width = _overall(way)
    odd = sum(abs(each - round(each)) > 1e-3 for corner in way.outline for each in corner)
    tilt = sum(round(abs(stop[1] - start[1])) for start, stop in way.axes[:1])
    return odd, round(length * width), tilt, round(width, 3)


def _astray(points: Any, others: Any) -> float:
    """The farthest that any of either lies from the nearest of the other."""
    apart = np.linalg.norm(np.array(points)[:, None] - np.array(others), axis=2)
    return float(max(apart.min(axis=0).max(), apart.min(axis=1).max()))


def _drilled_alike(first: Pattern, second: Pattern) -> bool:
    if len(first.holes) != len(second.holes):
        return False
    return not first.holes or _astray(first.holes, second.holes) <= _NEAR


def _letters(place: int) -> str:
    """a to z, then aa."""
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("a") + place % 26)
