"""One splice as it is made, by bolted covers or by a butt weld: its parts and its checks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, radians, tan

from sizer.codes.citation import in_turn, said
from sizer.codes.joint_protocol import JointRules
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.records import BarSpliceDesign
from sizer.connections.forces import FatigueDetail
from sizer.connections.gusset.covers import Cover
from sizer.connections.gusset.elements import HAND_HOLE, STRIP
from sizer.connections.parts.bolts import DENSITY
from sizer.messages import Message, joined
from sizer.model import PASS_LIMIT, Check, Material, Piece, Strength
from sizer.sections import Section

# Of its element's area. Where they lap, the covers then give back the stiffness that they lose over the gap.
LEAST_AREA = 2 / 3
_LOOSE = 1.0  # needs no filler
_ROOT, _GROOVE, _OVERFILL = 2.0, radians(60), 1.2
_BOTH_SIDES = 20.0  # a thicker part is bevelled on both
_BACKING = 25.0 * 4.0  # mm² of the strip
CLOSED = ("BOX", "SHS", "RHS", "PIPE")


def cover_area(cover: Cover) -> float:
    return cover.element.count * cover.element.plates * cover.width * cover.thickness


def filler_of(cover: Cover, section: Section) -> float:
    """Beside a plate in the gap of a pair."""
    left = section.gap - cover.thickness
    return left if cover.element.plies == 2 and left > _LOOSE else 0.0


def room_for(cover: Cover, flat: Cover, section: Section) -> float:
    """For a plate's thickness in the gap of a pair; or outside it, up to the washers in the `flat` element."""
    if cover.element.plies == 2:
        return section.gap
    if not (section.is_pair and cover.element.plates == 2):
        return inf
    bay = flat.element.bays[-1]
    return flat.places[-bay.lines] - bay.low - 0.9 * flat.diameter


def doubled(piece: Piece) -> Piece:
    count, mass, length, surface, cut = (
        2 * each for each in (piece.count, piece.mass, piece.length, piece.surface, piece.cut)
    )
    return replace(piece, count=count, mass=mass, length=length, surface=surface, cut=cut)


@dataclass(frozen=True, eq=False)
class HoledMember:
    """The member where these covers are bolted to it. Stagger is not counted on."""

    section: Section
    covers: tuple[Cover, ...]

    @cached_property
    def hand_hole(self) -> float:
        """The area that it takes."""
        return sum(HAND_HOLE[1] * each.element.thickness for each in self.covers if each.element.ply == STRIP)

    @cached_property
    def holes(self) -> float:
        return sum(each.element.drilled * each.rules.net_hole(each.bolt) for each in self.covers)

    @cached_property
    def hole_limit(self) -> Check | None:
        limit = self.covers[0].rules.hole_limit(self.section.area, self.section.area - self.holes)
        return limit.allowed.against(float(limit.demand)) if limit else None

    @cached_property
    def _strengths(self) -> tuple[Strength, Strength]:
        rules, steel, gross = self.covers[0].rules, self.covers[0].steel, self.section.area - self.hand_hole
        beside = replace(rules.plate_yield(steel, gross), name=said("hand-hole-section"))
        return rules.member_rupture(steel, gross - self.holes, 1.0), beside

    def checks(self, loads: SpliceLoads) -> Iterator[Check]:
        """Every element is connected, so U = 1: AISC Table D3.1, case 1."""
        if loads.rupture.force:
            yield loads.rupture.on(self._strengths[0])
            yield from filter(None, [self.hole_limit])
        if self.hand_hole and loads.largest.force:
            yield loads.largest.on(self._strengths[1])

    def detail(self, gripped: bool) -> FatigueDetail | None:
        if not (endurance := self.covers[0].endurance):
            return None
        area = max(self.section.area - self.hand_hole - self.holes * (not gripped), 0.0)
        details = [FatigueDetail(endurance.bolted(gripped, self.covers[0].pretensioned), area)]
        if self.hand_hole:
            details.append(FatigueDetail(endurance.cut_out(), self.section.area - self.hand_hole))
        return min(details, key=lambda each: float(each.allowed.value * each.area))


@dataclass(frozen=True, eq=False)
class BoltedSplice:
    member: HoledMember
    rows: tuple[int, ...]  # by cover, in each piece

    @property
    def plates(self) -> Iterator[tuple[Cover, int, float]]:
        """Each cover with its rows and its filler."""
        for cover, rows in zip(self.member.covers, self.rows, strict=True):
            yield cover, rows, filler_of(cover, self.member.section)

    @property
    def reach(self) -> float:
        return max(float(cover.length(rows)) for cover, rows, _ in self.plates)

    def design(self) -> BarSpliceDesign:
        first, covers = (
            self.member.covers[0],
            tuple((cover.thickness, rows) for cover, rows, _ in self.plates),
        )
        outside = self.member.section.is_pair and first.element.plates == 2
        return BarSpliceDesign(first.diameter, covers, outside)

    def pieces(self, on_site: bool) -> list[Piece]:
        """Undescribed, by cover: its plates, fillers and bolts."""
        return [doubled(piece) for cover, rows, filler in self.plates for piece in cover.pieces(rows, filler)]

    def detail(self, gripped: bool) -> FatigueDetail | None:
        return self.member.detail(gripped)

    def member_checks(self, loads: SpliceLoads) -> Iterator[Check]:
        return self.member.checks(loads)

    def checks(self, loads: SpliceLoads) -> Iterator[Check]:
        for cover, rows, filler in self.plates:
            yield from cover.checks(rows, filler, loads.on_covers)
            needed, area = LEAST_AREA * cover.element.area, cover_area(cover)
            if loads.compression.force and needed > area * PASS_LIMIT:
                rule = Message("a strut runs on through its splice")
                there = Message("area of the covers, against 2/3 of the element's")
                yield Check(said("cover-area"), rule, "", needed, area, "area", there, (), cover.element.ply)
            yield from self._breaches(cover)

    def _breaches(self, cover: Cover) -> Iterator[Check]:
        """Of rules that every layout on offer keeps."""
        rules, room = cover.rules, room_for(cover, self.member.covers[-1], self.member.section)
        for name, rule, needed, there in (
            (said("cover-fit"), Message("room for the plates"), cover.thickness, room),
            (said("cover-thickness"), Message("thinnest plate"), rules.least_gusset, cover.thickness),
            (said("bolt-size"), Message("smallest bolt"), rules.least_bolt, cover.diameter),
        ):
            if needed > there * PASS_LIMIT:
                yield Check(name, rule, "", needed, max(there, 0.0), "section", position=cover.element.ply)


@dataclass(frozen=True, eq=False)
class ButtWeld:
    """Complete penetration with matching filler metal. It is as strong as the member, also in bending and shear."""

    section: Section
    steel: Material
    rules: JointRules
    allowed: Strength | None  # the range of stress

    reach = _ROOT / 2

    @property
    def is_backed(self) -> bool:
        return self.section.family in CLOSED

    def design(self) -> BarSpliceDesign:
        return BarSpliceDesign()

    def pieces(self, on_site: bool) -> list[Piece]:
        """The metal in a V, or in a double V; and a backing strip where only one side can be reached."""
        s = self.section
        thickness = min(s.depth, s.width) if s.family in ("ROD", "FLAT") else max(s.tw, s.tf)
        bevel = thickness / 2 if thickness > _BOTH_SIDES and not self.is_backed else thickness
        mass = _OVERFILL * DENSITY * s.weighed_area * (_ROOT + bevel * tan(_GROOVE / 2))
        name = joined([Message("butt weld on site") if on_site else Message("butt weld"), s.name])
        pieces = [
            Piece("weld", name, 1.0, mass, length := s.area / thickness, size=thickness, on_site=on_site)
        ]
        backing = self.steel.density * _BACKING * length
        strip = Piece("fitting", Message("backing strip"), 1.0, backing, length, self.steel.name)
        return pieces + [strip] * self.is_backed

    def detail(self, gripped: bool) -> FatigueDetail | None:
        return FatigueDetail(self.allowed, self.section.area) if self.allowed else None

    def member_checks(self, loads: SpliceLoads) -> Iterator[Check]:
        return iter(())

    @cached_property
    def _strength(self) -> Strength:
        """AISC Table J2.5: the base metal governs."""
        strength = self.rules.plate_yield(self.steel, self.section.area)
        clause = in_turn(", ", strength.against(0).clause, said("base metal at a complete-penetration weld"))
        return replace(strength, name=said("butt-weld"), clause=clause)

    def checks(self, loads: SpliceLoads) -> Iterator[Check]:
        yield loads.largest.on(self._strength)


BarSplice = BoltedSplice | ButtWeld


def section_checks(member: HoledMember | BarSplice, loads: SpliceLoads) -> Iterator[Check]:
    """Of the member itself, with fatigue as a range of force."""
    yield from member.checks(loads) if isinstance(member, HoledMember) else member.member_checks(loads)
    if loads.cycle.force and (detail := member.detail(loads.slip.force > 0)):
        yield loads.cycle.on(detail.strength("fatigue"))


def worst_check(splice: BarSplice, loads: SpliceLoads) -> Check:
    checks = (*splice.checks(loads), *section_checks(splice, loads))
    return max(checks, key=lambda check: check.ratio, default=Check("", "", "", 0.0, 0.0))
