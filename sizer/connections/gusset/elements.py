"""The flat elements of a section, as the cover plates of a splice see them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from sizer.connections.gusset.attachment import BAR, FLANGE, LEG, STEM, WALL, WEB
from sizer.connections.gusset.gauges import usual_gauge
from sizer.connections.parts.bolts import rounded_up
from sizer.messages import Message
from sizer.sections import Section

COVER, FOOT, STRIP = Message("cover"), Message("foot"), Message("cover beside the hand hole")
HAND_HOLE = 300.0, 150.0  # along the member and across it
_WIDEST_GAP = 25.0  # that one plate fills
_SEAM = 8.0  # the room for a fillet in the corner of a welded section
_FOR_GUSSETS = 50.0  # inside each web of a π
_BOLTED_OUTSTAND = 80.0  # of its cover, beyond the webs


class Bay(NamedTuple):
    """Where bolts may stand, across the plate from its middle. A side is a face, or else a free edge."""

    low: float
    high: float
    faces: tuple[bool, bool] = (False, False)
    usual: float | None = None  # the place of a single line, by an angle's standard gauge

    @property
    def lines(self) -> int:
        """As many as stand easily, whatever their diameter."""
        return max(int((self.high - self.low + 60) // 130), 1 + (self.high - self.low >= 170))


@dataclass(frozen=True)
class Element:
    """`count` like elements, each of which lies under `plates` plates of this width."""

    ply: Message
    count: int
    area: float  # of them all
    thickness: float
    width: float
    bays: tuple[Bay, ...]
    root: float = 0.0  # fillet at the faces
    plates: int = 1
    plies: int = 1  # 2: a pair's, whose plate lies between them
    level: float = 0.0  # from the centroid to the face that a single plate lies on
    heel: float | None = (
        None  # the place of a leg's heel or a stem's back; of the second, where a pair has two
    )
    core: float = 0.0  # the gap of a pair that has its plates outside, which is packed

    @property
    def lines(self) -> int:
        return sum(bay.lines for bay in self.bays)

    @property
    def planes(self) -> int:
        return self.plates + self.plies - 1

    @property
    def drilled(self) -> float:
        """The thickness that one row of bolts goes through, in them all."""
        return self.count * self.lines * self.plies * self.thickness


class Elements(NamedTuple):
    """Their areas sum to the section's."""

    upright: tuple[Element, ...]  # parallel to the y axis: webs, stems, and an angle's leg h
    flat: tuple[Element, ...]


def elements(s: Section) -> Elements:
    """None in a pipe, a rod, or a section without a shape."""
    root = s.root or _SEAM * s.welded
    if s.family in ("L", "2L"):
        return _of_angles(s)
    if s.family in ("C", "2C"):
        return _of_channels(s)
    if s.family in ("WF", "I", "T"):
        flanges = [(s.b, s.tf, s.depth - s.cy)]
        flanges += [(s.dims.get("b_bottom", s.b), s.dims.get("tf_bottom", s.tf), s.cy)] * (s.family != "T")
        flat = tuple(
            Element(FLANGE, 1, b * t, t, b, _beside(s.tw, b), root, level=level) for b, t, level in flanges
        )
        clear = s.depth - sum(t + root for _, t, _ in flanges)
        web = Element(WEB, 1, _rest(s, flat), s.tw, clear, _whole(clear), plates=2)
        return Elements((replace(web, ply=STEM, heel=clear / 2 - s.depth) if s.family == "T" else web,), flat)
    if s.family in ("BOX", "SHS", "RHS"):
        return _of_boxes(s)
    if s.family == "PI":
        foot, under = s.dims["c"], _whole(s.gap - 2 * _FOR_GUSSETS, True)
        left, right = _beside(s.gap + 2 * s.tw, s.b)
        bays = (left, *under, right) if right.high - right.low >= _BOLTED_OUTSTAND else under
        cover = Element(COVER, 1, s.b * s.tf, s.tf, s.b, bays, root, level=s.depth - s.cy)
        feet = Element(FOOT, 2, 2 * foot * s.tf, s.tf, foot, _outstand(s.tw, foot), root, level=s.cy)
        clear = s.h - 2 * (s.tf + root)
        return Elements(
            (Element(WEB, 2, _rest(s, (cover, feet)), s.tw, clear, _whole(clear)),), (cover, feet)
        )
    if s.family == "FLAT":
        wide, thick = max(s.depth, s.width), min(s.depth, s.width)
        return Elements((Element(BAR, 1, s.area, thick, wide, _whole(wide), plates=2),), ())
    return Elements((), ())


def perforated(walls: Element) -> tuple[Element, Element]:
    """Two opposite walls of a box, where the second has a hand hole, and so a strip on each side of that."""
    (bay,), width = walls.bays, (walls.width - HAND_HOLE[1]) / 2
    beside = Bay(bay.low + HAND_HOLE[1] / 2 + width / 2, width / 2, (bay.faces[0], False))
    whole = replace(walls, count=1, area=walls.area / 2)
    return whole, replace(whole, ply=STRIP, count=2, width=width, bays=(beside,))


def about_hand_hole(strip: Element, across: float) -> tuple[float, float]:
    """From a place on a strip to those on both strips, from the middle of their wall."""
    place = across - (strip.width + HAND_HOLE[1]) / 2
    return place, -place


def clasped(paired: Element, s: Section) -> Element:
    """The two plies of a pair with a plate outside each, where one in their gap would be too thin."""
    (bay,) = paired.bays
    low, high = bay.low + paired.root, bay.high - paired.root * bay.faces[1]
    middle = (low + high) / 2
    usual, heel = (None if each is None else each - middle for each in (bay.usual, paired.heel))
    bays = (Bay(bay.low - middle, bay.high - middle, bay.faces, usual),)
    both = replace(paired, thickness=2 * paired.thickness, plies=1, plates=2, core=s.gap)
    return replace(both, width=high - low, bays=bays, heel=heel)


def _of_angles(s: Section) -> Elements:
    share, paired = s.area / (s.h + s.b), s.family == "2L"

    def leg(width: float, thickness: float, other: float, heel: float) -> Element:
        bay = Bay(heel + other, heel + width, (True, False), heel + float(usual_gauge(width)))
        return Element(LEG, 1, share * width, thickness, width, (bay,), s.root, heel=heel)

    upright, flat = leg(s.h, s.tw, s.tf, -s.h / 2), leg(s.b, s.tf, s.tw, s.gap / 2 if paired else -s.b / 2)
    if not paired:
        return Elements((replace(upright, level=s.cx),), (replace(flat, level=s.cy),))
    (bay,) = flat.bays
    bays = Bay(-bay.high, -bay.low, (False, True), bay.usual and -bay.usual), bay
    # A plate that stopped short of the toes would lose its edge distance.
    flat = replace(flat, width=float(rounded_up(s.width)), bays=bays, level=s.depth - s.cy)
    return Elements((replace(upright, plies=2),), (flat,))


def _of_channels(s: Section) -> Elements:
    parts = 1 + (s.family == "2C")
    area, bays = 2 * parts * (s.b - s.tw) * s.tf, _outstand(s.tw, s.b)
    flanges = Element(FLANGE, 2 * parts, area, s.tf, s.b, bays, s.root, level=s.h / 2)
    webs = Element(WEB, parts, s.area - area, s.tw, s.h, _whole(s.h - 2 * s.tf, True), s.root)
    if parts == 2 and s.gap <= _WIDEST_GAP and not s.dims["toes_in"]:
        webs = replace(webs, count=1, plies=2)
    return Elements((webs,), (flanges,))


def _of_boxes(s: Section) -> Elements:
    inset = s.dims.get("inset", 0.0)
    wide, deep = s.width - 2 * max(s.root, s.tw), s.depth - 2 * max(s.root, s.tf + inset)
    # A plate ends at a round corner, and between side plates that stand proud.
    width = wide - 2 * _SEAM if inset else wide if s.root else s.width
    area, bays = 2 * (s.width - 2 * s.tw) * s.tf, _whole(min(wide, width), True)
    covers = Element(COVER, 2, area, s.tf, width, bays, level=s.depth / 2 - inset)
    height = deep if s.root else s.depth
    walls = Element(WALL, 2, s.area - area, s.tw, height, _whole(deep, True), level=s.width / 2)
    return Elements((walls,), (covers,))


def _rest(s: Section, others: tuple[Element, ...]) -> float:
    return s.area - sum(each.area for each in others)


def _whole(width: float, between_faces: bool = False) -> tuple[Bay]:
    return (Bay(-width / 2, width / 2, (between_faces, between_faces)),)


def _outstand(thickness: float, width: float) -> tuple[Bay]:
    """From the face of what it stands on to its toe."""
    return (Bay(thickness - width / 2, width / 2, (True, False)),)


def _beside(web: float, width: float) -> tuple[Bay, Bay]:
    return Bay(-width / 2, -web / 2, (False, True)), Bay(web / 2, width / 2, (True, False))
