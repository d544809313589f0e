"""Where the bolts and welds of a member end go."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import cached_property
from math import radians, tan
from typing import NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.gusset.elements import HAND_HOLE
from sizer.connections.gusset.end import End
from sizer.connections.gusset.gauges import two_gauges, usual_gauge
from sizer.connections.gusset.records import BoltLayout, EndDesign, Weld
from sizer.connections.parts.bolts import (
    bolt_piece,
    from_face,
    plate_piece,
    rounded_up,
    usual_spacing,
    weld_piece,
)
from sizer.messages import Message
from sizer.model import Piece

_SPREAD = tan(radians(30))  # of the force in a plate, after Whitmore
FILLER, SPLICE_PLATE, _END_PLATE = Message("filler"), Message("splice plate"), Message("end plate")
DIAPHRAGM = Message("diaphragm")
REACH = 500.0  # of a hand, from an opening


class LoosePlate(NamedTuple):
    name: str
    number: int
    length: Numbers
    width: Numbers
    thickness: Numbers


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
    given_step: float = 0.0  # 0: the usual one
    _: KW_ONLY
    offered: bool = False  # by a search, and so set out by the shop's rules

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
        wanted = heel - usual_gauge(heel - toe) if attachment.ply == "leg" else attachment.pull / 2
        if self.is_standard and attachment.ply == "leg":
            first, second = two_gauges(heel - toe)
            wanted = np.where((self.lines == 2) & (self.gauge == second), heel - first - second / 2, wanted)
        elif self.is_standard and attachment.has_heel:
            wanted = heel - self.gauge / 2 - 5 * np.round((heel - self.gauge / 2 - wanted) / 5)
        half, (low, high) = self.gauge / 2, room(self.end, self.diameter)
        if self.offered or not attachment.has_heel:
            # With room for a socket, as far as the edge distances allow. A design names the place only from a heel.
            near, far = room(self.end, self.diameter, True)
            fits = attachment.has_heel or far - near >= self.gauge
            wanted = np.where(fits, np.minimum(np.maximum(wanted, near + half), far - half), wanted)
        return np.minimum(np.maximum(wanted, low + half), high - half)

    @property
    def lever(self) -> Numbers:
        """From their centre to the line of the force: the axis, or where covers leave it, whichever is further."""
        return np.maximum(np.abs(self.centre), np.abs(self.centre - self.end.attachment.pull))

    @property
    def is_standard(self) -> bool:
        return self.offered and self.end.shop.standard_gauges

    @cached_property
    def hand_holes(self) -> Numbers:
        """How many a closed section needs, for every bolt to be in reach of one or of its open end."""
        if not (self.diameter and self.end.attachment.is_closed):
            return 0.0
        beyond = self.lap - self.end_distance - REACH * self.end.mouth
        return np.ceil(np.maximum(beyond, 0.0) / (2 * REACH + HAND_HOLE[0]))

    @property
    def hand_hole(self) -> Numbers:
        """The area that one takes."""
        return self.end.attachment.hand_hole * np.minimum(self.hand_holes, 1.0)

    @cached_property
    def step(self) -> Numbers:
        """Between neighbouring lines: even, unless a web in the middle is in the way."""
        even = self.gauge / np.maximum(self.lines - 1, 1)
        if not self.end.attachment.is_divided:
            return even
        beside = (self.gauge - straddle(self.end, self.diameter, self.offered)) / np.maximum(
            self.lines - 2, 1
        )
        step = np.minimum(even, beside)
        step = 5 * np.floor(step / 5 + 1e-9) if self.is_standard else step
        return np.where(self.lines > 2, self.given_step or step, even)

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
        step = float(self.step) if attachment.is_divided and lines > 2 else None
        bolts = BoltLayout(self.diameter, lines, rows, self.pitch, gauge, self.end_distance, heel, step)
        weld = Weld(float(self.weld_size), float(self.weld_length))
        return EndDesign(bolts if self.diameter else None, weld if weld.size else None, float(self.overhang))

    def grip(self, thickness: Numbers, filler: Numbers) -> Numbers:
        end = self.end
        return (
            end.attachment.plies_on_gusset * end.ply(thickness) + (1 + end.splice_plates) * thickness + filler
        )

    def loose_plates(self, thickness: Numbers, filler: Numbers, beyond: float = 0.0) -> list[LoosePlate]:
        """This end's own plates, the filler first. A tube ends `beyond` the lap, where the gusset is in its way."""
        end, held, section = self.end, self.end.attachment, self.end.section
        faces, flat = held.faces, self._cut_to(held.width)
        plates = [LoosePlate(FILLER, faces, self.lap, flat, filler)]
        if end.splice_plates:
            # Beside a web there is one on each side. Each is half of a plate that crosses the splice.
            sides, width = 1 + held.is_divided, held.beside_web
            half = self.lap + end.clearance / 2
            plates.append(
                LoosePlate(SPLICE_PLATE, faces * sides, half, self._cut_to(width / sides), thickness)
            )
        if end.has_slotted_plate:
            length = self.lap + beyond + end.clearance + self.weld_length
            plates.append(LoosePlate(held.ply, faces, length, flat, thickness))
        if end.in_space:
            plates.append(
                LoosePlate(_END_PLATE, faces, self.lap, held.covered[1] - held.covered[0], thickness)
            )
        if held.is_closed:
            # A built-up has its own plates at hand.
            own = np.minimum(section.tw, section.tf) if section.family == "BOX" else np.inf
            thinnest = np.minimum(own, end.stock[0])
            deep, wide = _to_enter(held.inner), _to_enter(section.width - 2 * section.tw)
            plates.append(LoosePlate(DIAPHRAGM, 1 + end.through, deep, wide, thinnest))
        return plates

    def _cut_to(self, width: Numbers) -> Numbers:
        return np.floor(width + 1e-6) if self.end.shop.round_plates else width

    def fasteners(self, thickness: Numbers, filler: Numbers) -> Iterator[Piece]:
        """The bolts and the welds, undescribed."""
        end = self.end
        if self.diameter:
            yield bolt_piece(end.bolt(self.diameter), self.bolts, self.grip(thickness, filler), end.tight)
        if end.welded:
            yield weld_piece(end.fillets, self.weld_size, self.weld_length)

    def price(self, thickness: Numbers, filler: Numbers) -> Numbers:
        """Of all but the gussets and covers. A filler is weighed but not counted, so that its price is linear."""
        packing, *plates = (loose_piece(self.end, each) for each in self.loose_plates(thickness, filler))
        pieces = *self.fasteners(thickness, filler), replace(packing, count=0.0), *plates
        return sum(map(self.end.prices.of, pieces))


def loose_piece(end: End, plate: LoosePlate) -> Piece:
    name, number, length, width, thickness = plate
    halves = 2 if name == SPLICE_PLATE else 1
    return plate_piece(end.plate_steel, number / halves, length * halves, width, thickness, name != FILLER)


def _to_enter(clear: Numbers) -> Numbers:
    """In steps of 5 mm, with a gap all round that a seal weld closes."""
    return 5 * np.floor((clear - 2) / 5)


def _from_face(end: End, diameter: float, offered: bool) -> Numbers:
    least = from_face(diameter, end.attachment.root, end.spacing(diameter).least_edge, offered and end.socket)
    return (
        np.ceil(least - 1e-9) if offered and end.shop.standard_gauges and end.attachment.has_heel else least
    )


def room(end: End, diameter: float, offered: bool = False) -> tuple[Numbers, Numbers]:
    """Where the bolts' centres may lie; or where a search puts them."""
    (low, high), free = end.attachment.flat, end.attachment.free
    margins = [
        end.spacing(diameter).least_edge if side else _from_face(end, diameter, offered) for side in free
    ]
    return low + margins[0], high - margins[1]


def straddle(end: End, diameter: float, offered: bool = False) -> Numbers:
    """The least gauge across a web in the middle of the ply."""
    return end.attachment.divide + 2 * _from_face(end, diameter, offered)


def gauges(end: End, diameter: float, lines: Numbers, offered: bool = False) -> tuple[Numbers, Numbers]:
    """The tightest and the widest. The ply is too narrow where the first is the larger."""
    (low, high), unit = room(end, diameter, offered), 5.0 if offered and end.shop.standard_gauges else 1.0
    step = float(rounded_up(end.spacing(diameter).least_pitch, unit))
    if end.attachment.is_divided:
        across = rounded_up(np.maximum(straddle(end, diameter, offered), step), unit)
        return across + (lines - 2) * step, unit * np.floor((high - low) / unit)
    pitch, _ = usual_spacing(diameter, end.spacing(diameter))
    each = unit * np.maximum(lines - 1, 1) if unit > 1 else unit
    return (lines - 1) * step, np.minimum(each * np.floor((high - low) / each), 2 * (lines - 1) * pitch)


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
        given_step=bolts.step or 0.0,
    )


def slot_wall(end: End) -> float:
    """The thickness of the member under each weld."""
    section = end.section
    if not end.has_slotted_plate:
        return end.attachment.thickness
    return section.depth / 2 if section.family == "ROD" else section.tw
