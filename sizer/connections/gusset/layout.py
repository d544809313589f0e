"""Where the bolts and welds of a member end go."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from math import radians, tan

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.gusset.end import End
from sizer.connections.gusset.records import BoltLayout, EndDesign, Weld
from sizer.connections.parts.bolts import bolt_mass, usual_spacing, weld_mass
from sizer.messages import Message
from sizer.model import Piece
from sizer.units import LENGTHS

_SPREAD = tan(radians(30))  # of the force in a plate, after Whitmore
_FILLER, _SPLICE_PLATE, _END_PLATE = Message("filler"), Message("splice plate"), Message("end plate")
_INCH = LENGTHS["in"]
# By leg: the AISC Manual's workable gauges, and those usual for JIS angles. Both are recalled.
_INCH_GAUGES = {2: 1.125, 2.5: 1.375, 3: 1.75, 3.5: 2.0, 4: 2.5, 5: 3.0, 6: 3.5, 7: 4.0, 8: 4.5}
_METRIC_GAUGES = {40: 22.0, 45: 25.0, 50: 30.0, 60: 35.0, 65: 35.0, 70: 40.0, 75: 40.0, 80: 45.0, 90: 50.0}


@dataclass(frozen=True)
class EndLayout:
    """One layout, or a set of them with one bolt size. Without bolts their figures are 0, and so for welds."""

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
        low, high = attachment.flat if attachment.is_tube else attachment.covered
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
        if not self.end.attachment.is_divided:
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

    def take(self, row: int) -> "EndLayout":
        """One of a set of layouts for one end."""
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        return replace(self, **{name: value[row] for name, value in values if isinstance(value, np.ndarray)})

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


def _from_face(end: End, diameter: float) -> Numbers:
    """The washer must clear the fillet, and the gusset or splice plate needs its edge distance."""
    return np.maximum(end.attachment.root + 0.9 * diameter, end.spacing(diameter).least_edge)


def room(end: End, diameter: float) -> tuple[Numbers, Numbers]:
    """Where the bolts' centres may lie."""
    (low, high), free = end.attachment.flat, end.attachment.free
    margins = [end.spacing(diameter).least_edge if side else _from_face(end, diameter) for side in free]
    return low + margins[0], high - margins[1]


def straddle(end: End, diameter: float) -> Numbers:
    """The least gauge across a web in the middle of the ply."""
    return end.attachment.divide + 2 * _from_face(end, diameter)


def usual_gauge(leg: Numbers) -> Numbers:
    """From an angle's heel to a single line of bolts, or to the middle of several."""
    if isinstance(leg, np.ndarray):
        legs, which = np.unique(leg, return_inverse=True)
        return np.array([usual_gauge(each) for each in legs.tolist()])[which]
    inches = round(leg / _INCH, 2)
    if inches in _INCH_GAUGES:
        return _INCH_GAUGES[inches] * _INCH
    return _METRIC_GAUGES.get(round(leg), 5.0 * round(0.55 * leg / 5))


def gauges(end: End, diameter: float, lines: Numbers) -> tuple[Numbers, Numbers]:
    """The tightest and the widest. The ply is too narrow where the first is the larger."""
    low, high = room(end, diameter)
    step = float(np.ceil(end.spacing(diameter).least_pitch))
    if end.attachment.is_divided:
        return np.ceil(np.maximum(straddle(end, diameter), step)) + (lines - 2) * step, np.floor(high - low)
    pitch, _ = usual_spacing(diameter, end.spacing(diameter))
    return (lines - 1) * step, np.minimum(np.floor(high - low), 2 * (lines - 1) * pitch)


def built(end: End, design: EndDesign) -> EndLayout:
    """The layout of a design, with the usual figures for those that it leaves out."""
    layout = EndLayout(end, overhang=design.overhang)
    if weld := design.weld:
        layout = replace(layout, weld_size=weld.size, weld_length=weld.length)
    if not (bolts := design.bolts):
        return layout
    pitch, distance = usual_spacing(bolts.diameter, end.spacing(bolts.diameter))
    gauge = max(map(float, gauges(end, bolts.diameter, bolts.lines))) if bolts.gauge is None else bolts.gauge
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


def slot_wall(end: End) -> float:
    """The thickness of the member under each weld."""
    section = end.section
    if not end.has_slotted_plate:
        return end.attachment.thickness
    return section.depth / 2 if section.family == "ROD" else section.tw
