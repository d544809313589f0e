"""The cover plates on one element of a spliced member, on one side of the splice."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import ceil, floor, hypot
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.citation import said
from sizer.codes.endurance import Endurance
from sizer.codes.joint_protocol import Bolt, JointRules
from sizer.connections.forces import FatigueDetail, Load
from sizer.connections.gusset.elements import Bay, Element
from sizer.connections.gusset.records import Fastening
from sizer.connections.parts.bolts import (
    bolt_piece,
    from_face,
    plate_piece,
    rounded_up,
    through_grip,
    times,
    usual_spacing,
    weld_piece,
)
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Material, Piece, Strength

_ROWS = np.arange(2.0, 41.0)
_WELD_LENGTHS = np.unique(rounded_up(40 * 1.05 ** np.arange(80), 10))
_PULL = 0.15  # of a bolt's shear
_KEPT = 10_000
_LEDGE = 10.0  # of the element beside a welded plate


class CoverLoads(NamedTuple):
    """What crosses a splice, in the whole member."""

    tension: Load = Load()
    compression: Load = Load()
    slip: Load = Load()
    cycle: Load = Load()


@dataclass(frozen=True)
class Cover:
    """All but its `extent`: the rows of bolts, or without a `diameter` the length of a fillet along each edge.

    The element takes its `share` of the member's force, and strengths are given as forces in the whole member.
    """

    element: Element
    share: float
    steel: Material
    plate_steel: Material
    fastening: Fastening
    rules: JointRules
    diameter: float
    thickness: float
    back: float  # from the middle of the splice to the member's end
    socket: bool = False  # the bolts need room for one
    stagger: bool = False  # by half a pitch from the other elements' bolts, so that no two nuts meet
    kink: float = 0.0  # the sine of the angle by which each half of the plate is bent
    endurance: Endurance | None = None
    pretensioned: bool = False

    @cached_property
    def bolt(self) -> Bolt:
        how = self.fastening
        return Bolt(self.diameter, how.grade, how.threads_in_plane, how.hole)

    @cached_property
    def spacing(self) -> tuple[float, float]:
        """The pitch and the end distance."""
        if not self.diameter:
            return 0.0, 0.0
        return usual_spacing(self.diameter, self.rules.spacing(self.bolt, 1.0))

    @property
    def lead(self) -> float:
        """From the member's end to the first row."""
        pitch, end = self.spacing
        return end + self.stagger * float(rounded_up(pitch / 2))

    @property
    def width(self) -> float:
        return 5.0 * floor((self.element.width - 2 * _LEDGE * (not self.diameter)) / 5 + 1e-9)

    @property
    def extents(self) -> Array:
        return _ROWS if self.diameter else _WELD_LENGTHS[min(self.width, _WELD_LENGTHS[-1]) <= _WELD_LENGTHS]

    @cached_property
    def weld(self) -> float:
        """The largest fillet on offer that the plate's edge takes."""
        _, most = self.rules.fillet_sizes(min(self.element.thickness, self.thickness), self.thickness)
        sizes = self.fastening.weld_sizes
        return max((size for size in sizes if size <= min(float(most), _LEDGE - 2)), default=min(sizes))

    def length(self, extent: Numbers) -> Numbers:
        """Of this half of the plate."""
        pitch, end = self.spacing
        return self.back + (self.lead + (extent - 1) * pitch + end if self.diameter else extent)

    @cached_property
    def places(self) -> list[float]:
        """Of the lines of bolts, across the plate from its middle: in whole millimetres, and round steps."""
        found = []
        for bay in self.element.bays if self.diameter else ():
            low, high = self._room(bay)
            if bay.usual is not None and bay.lines == 1:
                found.append(min(max(bay.usual, low), high))
                continue
            widest = min(max(high - low, 0.0) / max(bay.lines - 1, 1), (bay.high - bay.low) / bay.lines)
            step = 5.0 * floor(widest / 5)
            found += [round((low + high) / 2) + step * (n - (bay.lines - 1) / 2) for n in range(bay.lines)]
        return found

    def _room(self, bay: Bay) -> tuple[float, float]:
        edge = self.rules.spacing(self.bolt, 1.0).least_edge
        face = float(from_face(self.diameter, self.element.root, edge, self.socket))
        low, high = (face if is_face else edge for is_face in bay.faces)
        first, last = max(bay.low + low, edge - self.width / 2), min(bay.high - high, self.width / 2 - edge)
        origin = bay.usual or 0.0
        return origin + ceil(first - origin - 1e-9), origin + floor(last - origin + 1e-9)

    @cached_property
    def fit(self) -> Check:
        """The bay that has least room for its bolts, or the plate's edge for its fillets."""
        name, ply = said("cover-fit"), self.element.ply
        if not self.diameter:
            least, _ = self.rules.fillet_sizes(min(self.element.thickness, self.thickness), self.thickness)
            return Check(name, Message("fillet size"), "", float(least), self.weld, "section", said("fillet"))
        spacing, checks = self.rules.spacing(self.bolt, 1.0), []
        for bay in self.element.bays:
            (low, high), width = self._room(bay), bay.high - bay.low
            needed = width - (high - low) + (bay.lines - 1) * float(rounded_up(spacing.least_pitch))
            meaning = said("flat width of the {ply}", ply=ply)
            checks.append(Check(name, spacing.clause, "", needed, width, "section", meaning))
        return max(checks, key=lambda check: check.ratio)

    def grip(self, filler: float) -> float:
        element = self.element
        return element.plies * element.thickness + element.core + element.plates * (self.thickness + filler)

    def checks(self, extent: float, filler: float, loads: CoverLoads) -> Iterator[Check]:
        for field, strength in _kept(self, extent, filler, loads.slip.force > 0):
            if (load := loads[field]).force:
                yield replace(load.on(strength), position=self.element.ply)
        if self.fit.ratio > PASS_LIMIT:
            yield self.fit

    def shortest(self, filler: float, loads: CoverLoads) -> tuple[float, bool]:
        """The least extent that passes, or else the strongest; and whether it passes."""
        # Sections that differ elsewhere share the table of an element.
        table = _table(self._bare, filler, loads.slip.force > 0) / self.share
        ratios = (np.array([[load.need] for load in loads]) / np.maximum(table, 1e-9)).max(axis=0)
        best = int(np.maximum(ratios, PASS_LIMIT).argmin())
        return float(self.extents[best]), max(ratios[best], self.fit.ratio) <= PASS_LIMIT

    @cached_property
    def _bare(self) -> "Cover":
        element, rules = (
            replace(self.element, area=0.0, level=0.0),
            getattr(self.rules, "figures_only", self.rules),
        )
        return replace(self, element=element, share=1.0, rules=rules)

    def __hash__(self) -> int:
        """Quick, as covers are looked up often. Equality tells the rest."""
        element = self.element
        return hash((element.width, element.thickness, self.share, self.diameter, self.thickness, self.back))

    def pieces(self, extent: float, filler: float) -> tuple[Piece, Piece, Piece]:
        """This half of the plates, their fillers, and the bolts or welds; undescribed."""
        element, length = self.element, float(self.length(extent))
        count = element.count * element.plates
        plates = plate_piece(self.plate_steel, count / 2, 2 * length, self.width, self.thickness)
        packs, deep = (element.count, element.core) if element.core else (count * bool(filler), filler)
        packed = plate_piece(self.plate_steel, packs, length - self.back, self.width, deep, False)
        if not self.diameter:
            return plates, packed, weld_piece(2 * count, self.weld, extent)
        tight = self.pretensioned or self.fastening.slip_critical == "always"
        bolts = element.count * element.lines * extent
        return plates, packed, bolt_piece(self.bolt, bolts, self.grip(filler), tight)

    def strengths(self, extent: Numbers, filler: float, gripped: bool) -> Iterator[tuple[int, Strength]]:
        """Each with its field of `CoverLoads`."""
        element, rules, steel, width = self.element, self.rules, self.plate_steel, max(self.width, 1.0)
        reach, count = self.back + self.lead, element.count * element.plates
        bent = straightness(reach * self.kink, self.thickness)
        holes = element.lines * rules.net_hole(self.bolt) if self.diameter else 0.0
        gross, net = width * self.thickness, max(width - holes, 0.0) * self.thickness

        def of(
            fields: tuple[int, ...], name: str, strength: Strength, n: Numbers
        ) -> list[tuple[int, Strength]]:
            return [(field, times(strength, name, n / self.share, "n/β")) for field in fields]

        yield from of((0,), said("cover-yield"), rules.plate_yield(steel, gross), count * bent)
        yield from of((0,), said("cover-rupture"), rules.plate_rupture(steel, gross, net), count)
        strut = rules.plate_buckling(steel, width, self.thickness, 2 * reach, False)
        yield from of((1,), said("cover-buckling"), strut, count * bent)
        for each in self._bolts(extent, filler) if self.diameter else self._welds(extent):
            yield from of(*each)
        if self.endurance:
            allowed = self.endurance.welded(self.thickness)
            if self.diameter:
                allowed = self.endurance.bolted(gripped, self.pretensioned)
            # The kink's moment is elastic here.
            area = (gross if gripped else net) / (1 + 3 * reach * self.kink / self.thickness)
            yield from of((3,), said("fatigue-cover"), FatigueDetail(allowed, area).strength(""), count)
            if not self.diameter:
                throat = FatigueDetail(self.endurance.throat(), self.weld / 2**0.5 * extent)
                yield from of((3,), said("fatigue-cover-weld"), throat.strength(""), 2 * count)

    def _bolts(
        self, rows: Numbers, filler: float
    ) -> Iterator[tuple[tuple[int, ...], str, Strength, Numbers]]:
        element, rules, bolt, (pitch, end) = self.element, self.rules, self.bolt, self.spacing
        # A bent plate pulls on its first row. Where that pull is more than a little, the row takes no shear.
        count, hole = element.count * element.lines * (rows - (rows * self.kink > _PULL)), rules.hole(bolt)
        shear = rules.bolt_shear(bolt, element.planes, (rows - 1) * pitch, filler)
        yield (0, 1), said("cover-bolt-shear"), through_grip(shear, bolt, self.grip(filler)), count
        if self.fastening.slip_critical != "never":
            yield (2,), said("cover-slip"), rules.slip(bolt, element.planes, self.fastening.surface), count
        plies = (
            (element.plies * element.thickness, self.steel),
            (element.plates * self.thickness, self.plate_steel),
        )
        for thickness, steel in plies:
            # Every bolt counts for no more than the one at the end.
            for field, clear in enumerate((min(end - hole / 2, pitch - hole), pitch - hole)):
                yield (field,), said("cover-bearing"), rules.bearing(bolt, thickness, steel, clear), count
            for block in self._blocks(rows, thickness, steel):
                yield (0,), said("cover-block-shear"), block, element.count

    def _blocks(self, rows: Numbers, thickness: float, steel: Material) -> Iterator[Strength]:
        """Between the outer lines, out to the nearer edge, and out to both."""
        (pitch, end), hole, places = self.spacing, self.rules.net_hole(self.bolt), self.places
        gross = (rows - 1) * pitch + end
        net, spread, lines = gross - (rows - 0.5) * hole, places[-1] - places[0], len(places)
        outer = self.element.bays[-1]
        half = self.width / 2 if outer.faces[1] else min(self.width / 2, outer.high)
        edges = places[0] + half, half - places[-1]
        paths = [(2, spread, lines - 1.0), (1, spread + min(edges), lines - 0.5), (2, sum(edges), 1.0)]
        for planes, across, holes in paths[: 2 + (lines == 2)]:
            along, torn = planes * thickness, thickness * max(across - holes * hole, 0.0)
            yield self.rules.block_shear(steel, along * gross, along * net, thickness * across, torn)

    def _welds(self, length: Numbers) -> Iterator[tuple[tuple[int, ...], str, Strength, Numbers]]:
        element, rules = self.element, self.rules
        fillets = 2 * element.count * element.plates
        yield (
            (0, 1),
            said("cover-weld"),
            rules.fillet_weld(self.weld, length, self.fastening.electrode),
            fillets,
        )
        plies = (element.thickness / element.plates, self.steel), (self.thickness, self.plate_steel)
        for thickness, steel in plies:
            yield (
                (0, 1),
                said("cover-base-metal"),
                rules.plate_shear_rupture(steel, thickness * length),
                fillets,
            )
        # AISC Table D3.1, case 4.
        area, lag = self.width * self.thickness, 3 * length**2 / (3 * length**2 + self.width**2)
        yield (
            (0,),
            said("cover-rupture"),
            rules.plate_rupture(self.plate_steel, area, lag * area),
            fillets / 2,
        )


@lru_cache(_KEPT)
def _table(cover: Cover, filler: float, gripped: bool) -> Array:
    """[field of `CoverLoads`, extent]"""
    table = np.full((len(CoverLoads._fields), len(cover.extents)), np.inf)
    for field, strength in cover.strengths(cover.extents, filler, gripped):
        np.minimum(table[field], strength.value, out=table[field])
    return table


@lru_cache(_KEPT // 10)
def _kept(cover: Cover, extent: float, filler: float, gripped: bool) -> list[tuple[int, Strength]]:
    """The least of each name and field."""
    falling = sorted(cover.strengths(extent, filler, gripped), key=lambda each: -each[1].value)
    return list({(each[0], each[1].name): each for each in falling}.values())


def straightness(offset: float, thickness: float) -> float:
    """N/Np of a plate that is bent out of line by `offset` between its fixings: a plastic rectangle under N·e/2."""
    return hypot(1, offset / thickness) - offset / thickness


def matching(cover: Cover, stock: tuple[float, ...]) -> Cover:
    """With the thinnest plate that yields no sooner than its element does, or else the thickest."""
    element, offset = cover.element, (cover.back + cover.lead) * cover.kink
    needed = element.area * cover.steel.fy / cover.plate_steel.fy / element.count / element.plates
    usable = [each for each in stock if each >= cover.rules.least_gusset] or [stock[-1]]
    enough = (each for each in usable if cover.width * each * straightness(offset, each) >= 0.95 * needed)
    return replace(cover, thickness=next(enough, usable[-1]))
