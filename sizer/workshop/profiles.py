"""The profiles to cut, by their marks: S1, S2, and S3L and S3R for the two hands of one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from sizer.connections.bar_splice.stock import SHORT_BAR, bar_length
from sizer.connections.pieces import seams
from sizer.connections.report import EndCut, JointReport, MemberHole
from sizer.evaluate.assessment import Assessment
from sizer.messages import Message
from sizer.model import Group, Piece, Shop
from sizer.sections import Section
from sizer.sections.pairs import PAIRS
from sizer.sections.strips import Strip, strips
from sizer.units import LENGTHS
from sizer.workshop.lengths import SteelLength, steel_lengths


class Tip(NamedTuple):
    angle: float = 90.0  # as in `EndCut`
    work: tuple[str, ...] = ()
    is_detailed: bool = True  # else no joint is designed there, and it reaches to the node


class Workpiece(NamedTuple):
    """All that tells two marks apart, but for the hand. Places are measured from the tip of end A."""

    section: str
    material: str
    length: float
    ends: tuple[Tip, Tip] = (Tip(), Tip())
    holes: tuple[MemberHole, ...] = ()
    work: tuple[tuple[float, str], ...] = ()
    stitches: tuple[float, ...] = ()
    walls: str = (
        ""  # of a box or a rectangular tube in joints: `depth` or `width`, as lies in the truss's plane
    )


@dataclass
class MarkedProfile:
    """One of a pair, or a whole built-up, which is cut as its `strips`."""

    piece: Workpiece
    hand: int  # 1 left, -1 right, 0 neither
    mass: float  # of one
    bar: float  # the length in which it is sold
    strips: tuple[tuple[Strip, float], ...] = ()  # each with the mass of one
    seams: tuple[int, float] = (0, 0.0)  # the fillets along it, and their leg
    wall: float = 0.0  # the size of the piece's `walls`
    mark: str = ""
    count: float = 0.0
    places: dict[str, None] = field(default_factory=dict)  # its members or joints


def marked_profiles(found: Assessment) -> tuple[list[MarkedProfile], float]:
    """By section, longest first. With them comes the mass that the design counts, and that is cut away."""
    problem, marks, cut_away = found.structure.problem, dict[tuple[Workpiece, int], MarkedProfile](), 0.0
    step = LENGTHS["in"] / 16 if problem.units.section in ("in", "ft") else 1.0
    # Where the rule on bars is lifted, they are still sold in their usual lengths.
    shop = Shop() if problem.shop.bar_length == inf else problem.shop
    for steel in steel_lengths(found):
        group, count = problem.groups[steel.members[0].group], steel.members[0].count
        section = found.design.groups[group.name].section
        cut_away += count * group.material.density * section.weighed_area * steel.span
        for key in _parts(steel, section, group, step):
            if key not in marks:
                marks[key] = _weighed(*key, section, group, shop)
            marks[key].count += count
            marks[key].places.update(dict.fromkeys(each.piece_of or each.name for each in steel.members))
            cut_away -= count * marks[key].mass
    for name, joint in found.connections.items():
        for item in filter(is_cleat, joint.items):
            piece, mass = _cleat(joint, item), float(item.mass / item.count)
            cleat = marks.setdefault((piece, 0), MarkedProfile(piece, 0, mass, shop.bar_length or SHORT_BAR))
            cleat.count += joint.count * float(item.count)
            cleat.places[name] = None
    return _numbered(list(marks.values())), cut_away


def is_cleat(piece: Piece) -> bool:
    return piece.kind == "angle" and bool(piece.count and piece.length)


def _parts(
    steel: SteelLength, section: Section, group: Group, step: float
) -> Iterator[tuple[Workpiece, int]]:
    """Each piece with its hand. Turning one end for end in the truss's plane changes the side of its back."""
    ways = [_seen_from(end, steel, section, group, step) for end in (0, 1)]
    piece, family = min(ways), PAIRS.get(section.family, section.family)
    is_skew = any(tip.angle != 90 for tip in piece.ends) or not _is_even(piece.holes)
    # Stitch plates are welded on later, so they give a piece no hand.
    first, second = (way._replace(stitches=()) for way in ways)
    is_handed = first != second and (family == "L" or (family == "C" and is_skew))
    if section.is_pair:
        yield from ((piece, hand * is_handed) for hand in (1, -1))
    else:
        yield piece, is_handed * (steel.hand if piece == ways[0] else -steel.hand)


def _is_even(holes: tuple[MemberHole, ...]) -> bool:
    return set(holes) == {hole._replace(across=-hole.across) for hole in holes}


def _seen_from(end: int, steel: SteelLength, section: Section, group: Group, step: float) -> Workpiece:
    setbacks = [cut.setback if cut else 0.0 for cut in steel.ends]

    def rounded(size: float, step: float = step) -> float:
        """Round-off must not part two mirror images."""
        return round(round(round(size, 4) / step) * step, 6) + 0.0

    def placed(along: float) -> float:
        return rounded((steel.span - along if end else along) - setbacks[end])

    near, far = (_tip(steel.ends[each]) for each in (end, 1 - end))
    holes = {
        MemberHole(ply, placed(along), rounded(across, step / 2), round(diameter, 6))
        for ply, along, across, diameter in _in_one_part(steel.holes, section, group)
    }
    return Workpiece(
        section.part or section.name,
        group.material.name,
        rounded(steel.span - sum(setbacks)),
        (near, far),
        tuple(sorted(holes)),
        tuple(sorted({(placed(at), text) for at, text in steel.work})),
        tuple(sorted(map(placed, steel.stitches))),
        _walls(steel, section, group),
    )


def _walls(steel: SteelLength, section: Section, group: Group) -> str:
    """A box whose webs stand proud of its covers lies on the gussets by those webs, however it is turned."""
    if section.family not in ("BOX", "RHS") or not any(steel.ends):
        return ""
    on_side = 45 < (group.rotation + steel.members[0].roll) % 180 < 135
    return "width" if on_side and not section.dims.get("inset") else "depth"


def _tip(cut: EndCut | None) -> Tip:
    return Tip(round(cut.angle, 1), cut.work) if cut else Tip(is_detailed=False)


def _in_one_part(holes: tuple[MemberHole, ...], section: Section, group: Group) -> Iterator[MemberHole]:
    """An angle's holes are set out from its own heel, in a leg that is named by its size where the two differ."""
    if PAIRS.get(section.family, section.family) != "L":
        yield from holes
        return
    sizes = (section.h, section.b) if section.is_pair else sorted((section.h, section.b), reverse=True)
    on_gusset, outstanding = sizes[::-1] if not section.is_pair and group.connected_leg == "short" else sizes
    astride = {hole.ply for hole in holes if hole.across < 0} if section.is_pair else set()
    for hole in holes:
        if hole.ply in astride:
            hole = hole._replace(across=abs(hole.across) - section.gap / 2)
        leg, other = (on_gusset, outstanding) if hole.ply == "leg" else (outstanding, on_gusset)
        if leg != other:
            hole = hole._replace(ply=Message("long leg") if leg > other else Message("short leg"))
        yield hole


def _weighed(piece: Workpiece, hand: int, section: Section, group: Group, shop: Shop) -> MarkedProfile:
    of_an_area = group.material.density * piece.length
    cut_as = strips(section)
    if piece.walls:  # named as its joints name them
        names = (Message("wall"), Message("cover"))[:: 1 if piece.walls == "depth" else -1]
        cut_as = tuple(each._replace(name=name) for each, name in zip(cut_as, names, strict=False))
    plates = tuple((each, of_an_area * each.width * each.thickness) for each in cut_as)
    wall = getattr(section, piece.walls) if piece.walls else 0.0
    rolled = of_an_area * section.weighed_area / (1 + section.is_pair)
    mass = sum(each.number * mass for each, mass in plates) or rolled
    return MarkedProfile(piece, hand, mass, bar_length(section, shop), plates, seams(section), wall)


def _cleat(joint: JointReport, item: Piece) -> Workpiece:
    """Its pattern is the angle opened flat, with the heel along x and the leg on the beam's web above that."""
    legs = Message("leg on the support"), Message("leg on the web")
    drilled = item.pattern.holes if item.pattern else ()
    holes = tuple(sorted(MemberHole(legs[y > 0], x, abs(y), diameter) for x, y, diameter in drilled))
    section = joint.figures.get("angle", item.description)
    return Workpiece(section, item.material, float(item.length / item.count), holes=holes)


def _numbered(profiles: list[MarkedProfile]) -> list[MarkedProfile]:
    """The heaviest section comes first."""
    of_section: dict[str, float] = defaultdict(float)
    for each in profiles:
        of_section[each.piece.section] += each.count * each.mass
    profiles.sort(key=lambda each: (each.piece.section, -each.piece.length, each.piece, -each.hand))
    profiles.sort(key=lambda each: -of_section[each.piece.section])
    numbers: dict[Workpiece, int] = {}
    for each in profiles:
        each.mark = f"S{numbers.setdefault(each.piece, len(numbers) + 1)}{('', 'L', 'R')[each.hand]}"
    return profiles
