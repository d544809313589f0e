"""Where the bolts and welds of a member end go, and all the ways in which they can."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import count
from math import radians, tan
from typing import Any

import numpy as np

from sizer.arrays import Indices, Numbers
from sizer.connections.gusset.attachment import Span
from sizer.connections.gusset.end import End
from sizer.connections.gusset.records import BoltLayout, EndDesign, Weld
from sizer.connections.parts.bolts import bolt_mass, rounded_up, usual_spacing, weld_mass
from sizer.messages import Message
from sizer.model import Piece
from sizer.units import LENGTHS

_SPREAD = tan(radians(30))  # of the force in a plate, after Whitmore
MOST_ROWS = 30
_FEW_ROWS = 10
_MOST_LINES = 10
_WELD_LENGTHS = np.unique(rounded_up(40 * 1.05 ** np.arange(90), 10))
_SLOT_LENGTHS = np.array([1.0, 1.3, 1.6, 2.0, 3.0, 4.0, 6.0])  # of the tube's depth
_FILLER, _SPLICE_PLATE, _END_PLATE = Message("filler"), Message("splice plate"), Message("end plate")
_INCH = LENGTHS["in"]
# By leg: the AISC Manual's workable gauges, and those usual for JIS angles. Both are recalled.
_INCH_GAUGES = {2: 1.125, 2.5: 1.375, 3: 1.75, 3.5: 2.0, 4: 2.5, 5: 3.0, 6: 3.5, 7: 4.0, 8: 4.5}
_METRIC_GAUGES = {40: 22.0, 45: 25.0, 50: 30.0, 60: 35.0, 65: 35.0, 70: 40.0, 75: 40.0, 80: 45.0, 90: 50.0}


@dataclass(frozen=True)
class EndLayout:
    """One layout, or a column of them with one bolt size. Without bolts their figures are 0, and so for welds."""

    end: End
    diameter: float = 0.0
    pitch: float = 0.0
    end_distance: float = 0.0
    lines: Numbers = 0.0
    rows: Numbers = 0.0
    gauge: Numbers = 0.0  # between the outer lines
    weld_size: Numbers = 0.0
    weld_length: Numbers = 0.0
    overhang: Numbers = 0.0
    heel_distance: float = 0.0  # 0: the usual place

    @cached_property
    def bolts(self) -> Numbers:
        return self.lines * self.rows * self.end.attachment.faces

    @cached_property
    def length(self) -> Numbers:
        """From the first bolt to the last, or of the welds on the gusset."""
        return (self.rows - 1) * self.pitch if self.diameter else self.weld_length

    @cached_property
    def lap(self) -> Numbers:
        """How far the member lies on the gusset."""
        return self.length + 2 * self.end_distance

    @cached_property
    def spread(self) -> Numbers:
        """Between the outer bolt lines, or the welds."""
        if self.diameter:
            return self.gauge
        attachment = self.end.attachment
        low, high = attachment.flat if attachment.tube else attachment.covered
        return 0.0 if attachment.stands else high - low

    @cached_property
    def centre(self) -> Numbers:
        """Of the bolts or welds. Bolts lie as near as the ply allows to the centroid, or to an angle's gauge."""
        attachment = self.end.attachment
        toe, heel = attachment.body
        if not self.diameter:
            return toe if attachment.stands else sum(attachment.covered) / 2
        if self.heel_distance:
            return heel - self.heel_distance - self.gauge / 2
        wanted = heel - usual_gauge(heel - toe) if attachment.ply == "leg" else 0.0
        low, high = room(self.end, self.diameter)
        return np.minimum(np.maximum(wanted, low + self.gauge / 2), high - self.gauge / 2)

    @cached_property
    def step(self) -> Numbers:
        """Between neighbouring lines: even, unless a web in the middle is in the way."""
        even = self.gauge / np.maximum(self.lines - 1, 1)
        if not self.end.attachment.divide:
            return even
        beside = (self.gauge - straddle(self.end, self.diameter)) / np.maximum(self.lines - 2, 1)
        return np.where(self.lines > 2, np.minimum(even, beside), even)

    @cached_property
    def band(self) -> tuple[Numbers, Numbers]:
        """The gusset under this member, across it."""
        return self.end.attachment.band_with(self.overhang)

    @property
    def whitmore_reach(self) -> Numbers:
        """To each side of the bolts' middle, in a plate without edges."""
        return self.spread / 2 + self.length * _SPREAD

    @property
    def net_hole(self) -> float:
        return self.end.rules.net_hole(self.end.bolt(self.diameter)) if self.diameter else 0.0

    @property
    def row_of_holes(self) -> Numbers:
        """The width that one row takes from a ply."""
        return self.lines * self.net_hole

    def edge_distances(self, span: tuple[Numbers, Numbers]) -> tuple[Numbers, Numbers]:
        """From the outer bolt lines or welds to the two sides of a plate."""
        return self.centre - self.spread / 2 - span[0], span[1] - self.centre - self.spread / 2

    def places(self) -> list[float]:
        """Of one layout's bolt lines, across the member."""
        lines, outer, step = int(self.lines), float(self.gauge) / 2, float(self.step)
        half = [outer - line * step for line in range(lines // 2)]
        across = [*half, *[0.0] * (lines % 2), *(-place for place in half)]
        return sorted(float(self.centre) + place for place in across)

    def column(self) -> "EndLayout":
        """The same, to broadcast against a row of thicknesses."""
        return self.take(np.s_[:, None])

    def take(self, rows: Indices | int | tuple[slice, None]) -> "EndLayout":
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        return replace(self, **{name: value[rows] for name, value in values if np.ndim(value)})

    def design(self) -> EndDesign:
        """Of one layout."""
        attachment, gauge = self.end.attachment, float(self.gauge)
        heel = round(attachment.body[1] - float(self.centre) - gauge / 2, 9) if attachment.has_heel else None
        lines, rows = int(self.lines), int(self.rows)
        bolts = BoltLayout(self.diameter, lines, rows, self.pitch, gauge, self.end_distance, heel)
        weld = Weld(float(self.weld_size), float(self.weld_length))
        return EndDesign(bolts if self.diameter else None, weld if weld.size else None, float(self.overhang))

    def grip(self, thickness: Numbers, filler: Numbers) -> Numbers:
        end = self.end
        return (
            end.attachment.plies_on_gusset * end.ply(thickness) + (1 + end.splice_plates) * thickness + filler
        )

    def loose_plates(self, thickness: Numbers, filler: Numbers) -> list[tuple[str, Numbers, float, Numbers]]:
        """Name, length, width and thickness of this end's own plates. Each gusset has one of each."""
        end, attachment, flat = self.end, self.end.attachment, self.end.attachment.width
        plates: list[tuple[str, Numbers, float, Numbers]] = [(_FILLER, self.lap, flat, filler)]
        if end.splice_plates:
            plates.append((_SPLICE_PLATE, self.lap + end.clearance / 2, flat - attachment.divide, thickness))
        if end.has_slotted_plate:
            plates.append((attachment.ply, self.lap + end.clearance + self.weld_length, flat, thickness))
        if end.in_space:
            plates.append((_END_PLATE, self.lap, attachment.covered[1] - attachment.covered[0], thickness))
        return plates

    def pieces(self, thickness: Numbers, filler: Numbers) -> tuple[Piece, Piece, Piece]:
        """The bolts, the welds and the loose plates, undescribed. A filler is weighed, but not counted."""
        end, loose = self.end, self.loose_plates(thickness, filler)
        bolts = self.bolts * bolt_mass(self.diameter, self.grip(thickness, filler))
        welds = end.fillets * weld_mass(self.weld_size, self.weld_length)
        steel, faces = end.plate_steel, end.attachment.faces
        plates = steel.density * faces * sum(length * width * deep for _, length, width, deep in loose)
        return (
            Piece("bolt", "", self.bolts, bolts, material=end.fastening.grade),
            Piece("weld", "", end.fillets * end.welded, welds, end.fillets * self.weld_length),
            Piece("plate", "", faces * (len(loose) - 1), plates, material=steel.name),
        )

    def price(self, thickness: Numbers, filler: Numbers) -> Numbers:
        """Of all but the gussets."""
        bolts, welds, plates = map(self.end.prices.of, self.pieces(thickness, filler))
        return bolts + welds + plates


def _from_face(end: End, diameter: float) -> float:
    """The washer must clear the fillet, and the gusset or splice plate needs its edge distance."""
    return max(end.attachment.root + 0.9 * diameter, end.spacing(diameter).least_edge)


def room(end: End, diameter: float) -> Span:
    """Where the bolts' centres may lie."""
    (low, high), free = end.attachment.flat, end.attachment.free
    margins = [end.spacing(diameter).least_edge if side else _from_face(end, diameter) for side in free]
    return low + margins[0], high - margins[1]


def straddle(end: End, diameter: float) -> float:
    """The least gauge across a web in the middle of the ply."""
    return end.attachment.divide + 2 * _from_face(end, diameter)


def usual_gauge(leg: float) -> float:
    """From an angle's heel to a single line of bolts, or to the middle of several."""
    inches = round(leg / _INCH, 2)
    if inches in _INCH_GAUGES:
        return _INCH_GAUGES[inches] * _INCH
    return _METRIC_GAUGES.get(round(leg), 5.0 * round(0.55 * leg / 5))


def _gauges(end: End, diameter: float, lines: int) -> tuple[float, float]:
    """The tightest and the widest. The ply is too narrow where the first is the larger."""
    low, high = room(end, diameter)
    step = float(np.ceil(end.spacing(diameter).least_pitch))
    if end.attachment.divide:
        return float(np.ceil(max(straddle(end, diameter), step))) + (lines - 2) * step, np.floor(high - low)
    pitch, _ = usual_spacing(diameter, end.spacing(diameter))
    return (lines - 1) * step, min(np.floor(high - low), 2 * (lines - 1) * pitch)


def built(end: End, design: EndDesign) -> EndLayout:
    """The layout of a design, with the usual figures for those that it leaves out."""
    layout = EndLayout(end, overhang=design.overhang)
    if weld := design.weld:
        layout = replace(layout, weld_size=weld.size, weld_length=weld.length)
    if not (bolts := design.bolts):
        return layout
    pitch, distance = usual_spacing(bolts.diameter, end.spacing(bolts.diameter))
    gauge = max(_gauges(end, bolts.diameter, bolts.lines)) if bolts.gauge is None else bolts.gauge
    return replace(
        layout,
        diameter=bolts.diameter,
        pitch=bolts.pitch or pitch,
        end_distance=bolts.end_distance or distance,
        lines=float(bolts.lines),
        rows=float(bolts.rows),
        gauge=gauge if bolts.lines > 1 else 0.0,
        heel_distance=bolts.heel_distance or 0.0,
    )


def all_layouts(end: End) -> Iterator[EndLayout]:
    """Every layout that a search may choose, as arrays: one set for each bolt size.

    The narrowest is among them even where it does not fit, so that the rule which stops it can be named.
    """
    overhangs = _overhangs(end)
    if not end.bolted:
        size, length, overhang = _product(np.array(end.fastening.weld_sizes), _WELD_LENGTHS, overhangs)
        yield EndLayout(end, weld_size=size, weld_length=length, overhang=overhang)
        return
    sizes, lengths = _slot_welds(end)
    for diameter in end.fastening.diameters:
        across = np.array(list(_lines_and_gauges(end, diameter)))
        way, rows, size, length, overhang = _product(
            np.arange(len(across)), np.arange(2.0, MOST_ROWS + 1), sizes, lengths, overhangs
        )
        lines, gauge = across[way].T
        pitch, distance = usual_spacing(diameter, end.spacing(diameter))
        layouts = EndLayout(end, diameter, pitch, distance, lines, rows, gauge, size, length, overhang)
        # Beyond a few rows, more bolts than would shear at twice the member's yield force are of no use.
        one = float(end.rules.bolt_shear(end.bolt(diameter), end.planes).value)
        useful = layouts.bolts * one <= 2 * end.section.area * end.steel.fy
        yield layouts.take(np.flatnonzero((rows <= _FEW_ROWS) | useful))


def _lines_and_gauges(end: End, diameter: float) -> Iterator[tuple[int, float]]:
    fewest = 2 if end.attachment.divide else 1
    for lines in count(fewest, fewest):
        tight, wide = _gauges(end, diameter, lines)
        if lines > _MOST_LINES or (tight > wide and lines > fewest):
            return
        yield lines, tight
        if wide > tight:
            yield lines, wide


def _slot_welds(end: End) -> tuple[Numbers, Numbers]:
    """Sizes and lengths of the welds between a tube and its slotted plate."""
    if not end.has_slotted_plate:
        return np.zeros(1), np.zeros(1)
    section, sizes = end.section, np.array(end.fastening.weld_sizes)
    useful = sizes[sizes <= max(1.5 * slot_wall(end), sizes.min(), 5.0)]
    return useful, rounded_up(_SLOT_LENGTHS * max(section.depth, section.width, 40.0), 10)


def slot_wall(end: End) -> float:
    """The thickness of the member under each weld."""
    section = end.section
    if not end.has_slotted_plate:
        return end.attachment.thickness
    return section.depth / 2 if section.family == "ROD" else section.tw


def _overhangs(end: End) -> Numbers:
    """A gusset may stand proud of a member at its edge whose whole force it takes, but not of a cover or flange.

    That is a chord, or on a single gusset any member: the rafter at a heel, or a brace.
    """
    attachment = end.attachment
    low, high = attachment.covered
    at_edge = end.open[1] and (end.chord or (attachment.faces == 1 and not end.in_space))
    if at_edge and not (end.through or end.splice_plates) and high >= attachment.body[1]:
        return rounded_up(np.array([0.0, 0.5, 1.0]) * (high - low), 10)
    return np.zeros(1)


def _product(*axes: Numbers | Indices) -> list[Any]:
    return [grid.ravel() for grid in np.meshgrid(*axes, indexing="ij")]
