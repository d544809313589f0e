"""Which plies of a section lie on the gussets.

Places across the member are measured in the truss's plane from the centroid, and rise towards the
section's back: the cover of a π, the flange of a tee, the heel of an angle.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, pi
from typing import NamedTuple

import numpy as np

from sizer.arrays import Mask, Numbers
from sizer.codes.protocol import Axis
from sizer.connections.kind import Misfit
from sizer.connections.parts.bolts import rounded_up
from sizer.messages import Message
from sizer.sections import Section

Span = tuple[float, float]

FLANGE, WEB, LEG, STEM = Message("flange"), Message("web"), Message("leg"), Message("stem")
WALL, BAR, SLOTTED_PLATE = Message("wall"), Message("bar"), Message("slotted plate")
_TUBES = ("SHS", "RHS", "PIPE", "ROD")
_LEDGE, _SEAM = 15.0, 8.0
_ANGLES = ((3, 0.6), (4, 0.8))  # U of AISC Table D3.1, case 8
_SMALLEST_BOLTED_BOX = 250.0  # an arm must reach the nuts inside
_TOE_FREE, _BOTH_FREE = (True, False), (True, True)


class Lap(NamedTuple):
    """How a member that lies on one face of a gusset is bent by it."""

    axis: Axis
    face: float  # from the centroid to the gusset, without any slotted plate
    fibre: float  # from the centroid to the section's edge on that side
    sign: int = 1  # of the moment in a strut


@dataclass(frozen=True)
class Attachment:
    """`plies` like plies, each with the same bolts or welds, on `faces` gussets. In a `Stack` its sizes are arrays."""

    ply: Message
    thickness: float  # 0 for a slotted plate, which is as thick as the gusset
    body: Span  # the whole member
    flat: Span  # the ply, up to the faces of what stands on it
    eccentricity: float  # x̄ of AISC Table D3.1
    free: tuple[bool, bool] = (False, False)  # whether each side of `flat` is a free edge
    plies: int = 1
    faces: int = 1
    band: Span | None = None  # what the gusset covers, where that is not the whole body
    root: float = 0.0  # fillet at the sides that are not free
    divide: float = 0.0  # thickness of a web that stands in the middle of the ply
    gap: float = 0.0  # the part of `divide` that is the space between a pair
    tabulated: tuple[tuple[int, float], ...] = ()  # U from this many bolts in a line on
    cut: float = 0.0  # area that is cut away to pass the gusset
    outside: float = 0.0  # two gussets lie on faces this far apart
    inside: float = inf  # or between faces this far apart
    ledge: float = 0.0  # of gusset beside the member, for a fillet to lie on
    tube: float = 0.0  # depth of a slotted section, in its plate's plane
    turned: bool = False  # the joint needs the section a quarter turn from how the model has it
    slotted: bool = False  # the plate passes through the section, which is welded to it
    lap: Lap | None = None  # None for an angle too, whose own rules allow for its offset
    by_flats: bool = False  # the plies are the section's flanges, covers or leg b
    hand_hole: float = 0.0  # the area that one takes from a closed section
    inner: float = 0.0  # its clear depth
    drilled: float = 0.0  # the thickness that a row of bolts goes through, in the elements under cover plates
    shy: float = 0.0  # `flat` stops this short of each face, to pass the heads of the covers' bolts
    pull: float = 0.0  # where the force acts that those plates leave to these plies
    proud: Span = (0.0, 0.0)  # by how much those plates and their nuts stand out from the body

    @property
    def envelope(self) -> Span:
        """What other members must clear."""
        return self.body[0] - self.proud[0], self.body[1] + self.proud[1]

    @property
    def covered(self) -> Span:
        return self.band or self.body

    @property
    def width(self) -> float:
        return self.flat[1] - self.flat[0]

    @property
    def beside_web(self) -> float:
        """The width for plates on the ply's far face. They may ride on the thin edge of a web's fillet."""
        width = self.width - self.divide
        return 2 * ((width / 2 - 0.6 * self.root + 1e-9) // 1) if self.is_divided else width  # as cut

    @property
    def plies_on_gusset(self) -> int:
        return self.plies // self.faces

    def band_with(self, overhang: Numbers) -> tuple[Numbers, Numbers]:
        """The gusset under the member, which always reaches its axis."""
        high = self.covered[1]
        beyond = self.ledge * (high >= self.body[1]) + overhang
        return self.low, high * (high > 0) + beyond

    @cached_property
    def low(self) -> Numbers:
        """The gusset's edge on the toe's side, which no layout moves."""
        return self.covered[0] - self.ledge * (self.covered[0] <= self.body[0])

    @cached_property
    def is_divided(self) -> bool:
        return _holds(self.divide > 0)

    @cached_property
    def is_cut(self) -> bool:
        return _holds(self.cut != 0)

    @cached_property
    def is_closed(self) -> bool:
        return _holds(self.hand_hole > 0)

    @cached_property
    def is_tube(self) -> bool:
        return _holds(self.tube > 0)

    @cached_property
    def covers_back(self) -> bool:
        return _holds(self.covered[1] >= self.body[1])

    @property
    def lapped(self) -> bool:
        """One ply on one side of one gusset."""
        return self.plies == 1 and not self.slotted

    @property
    def has_heel(self) -> bool:
        """The ply has one free edge, and its bolts are set out from the section's back."""
        return self.free == _TOE_FREE

    @property
    def stands(self) -> bool:
        """The gusset stands on the flange of a continuous chord, with a fillet on each face."""
        return self.slotted and not self.is_tube


def _holds(condition: bool | Mask) -> bool:
    """The ends of a stack are all alike in it."""
    return bool(condition.all() if isinstance(condition, np.ndarray) else condition)


def attach(
    section: Section, gussets: int, on_side: bool, short_leg: bool, welded: bool, through: bool
) -> Attachment:
    """`on_side`: the section's flanges are parallel to the truss's plane. `gussets` 0 leaves it to the shape.

    The message of a `Misfit` goes on from the section's name.
    """
    found = _by_family(section, gussets, on_side, short_leg, welded, through)
    return replace(found, ledge=_LEDGE) if welded and not found.slotted else found


def off_the_fillet(s: Section, stem: Attachment) -> Attachment:
    """A gusset as it is cut stops where the fillet under a tee's flange is a tenth of its radius thick."""
    if stem.ply != STEM:
        return stem
    flat = stem.flat[0], stem.flat[1] - (0.6 * s.root or _SEAM * s.welded)
    return replace(stem, flat=flat, band=flat, root=0.4 * s.root)


def coped(s: Section, stem: Attachment) -> Attachment:
    """A tee whose gusset runs on past its back has half of its flange cut away there."""
    return replace(stem, cut=(s.b - s.tw) / 2 * s.tf) if stem.ply == STEM else stem


def _by_family(
    s: Section, gussets: int, on_side: bool, short_leg: bool, welded: bool, through: bool
) -> Attachment:
    family = s.family
    closed = family in ("PI", "BOX") or bool(s.dims.get("toes_in"))
    if gussets == 2 or (gussets == 0 and closed):
        return _on_two_gussets(s, on_side, welded)
    if closed:
        raise Misfit(Message("needs a gusset on each web: set gussets = 2"))
    if family in _TUBES:
        return _tube(s, on_side, welded or through)
    if family in ("WF", "I"):
        return _i_by_its_web(s, on_side, through)
    if family in ("T", "2L") and on_side:
        return _by_its_flange(s)
    if family in ("L", "2L"):
        return _angle(s, family == "L" and (s.h > s.b) == short_leg)
    if family == "T":
        flat = (-s.cy, s.depth - s.cy - s.tf)
        stem = Attachment(STEM, s.tw, _upright(s), flat, _half(s), _TOE_FREE, band=flat, root=s.root)
        return replace(stem, tabulated=_rolled_web(s), lap=_by_its_middle(s))
    if family in ("C", "2C"):
        return _channels(s, 1, on_side)
    if family == "FLAT":
        body = _centred(max(s.depth, s.width))
        turned = s.depth > s.width if on_side else s.depth < s.width
        thickness = min(s.depth, s.width)
        lap = Lap("y" if s.depth > s.width else "x", thickness / 2, thickness / 2)
        return Attachment(BAR, thickness, body, body, 0.0, _BOTH_FREE, turned=turned, lap=lap)
    raise Misfit(Message("has no flange, web or leg to take bolts or welds"))


def _on_two_gussets(s: Section, on_side: bool, welded: bool) -> Attachment:
    if s.family in ("WF", "I"):
        return _i_by_its_flanges(s, on_side)
    if s.family == "2C":
        return _channels(s, 2, on_side)
    if s.family == "PI":
        band = (-s.cy, s.depth - s.cy - s.tf)
        flat = (band[0] + s.tf, band[1])
        webs = Attachment(WEB, s.tw, _upright(s), flat, _from_the_webs(s), plies=2, faces=2, band=band)
        return replace(webs, inside=s.gap, turned=on_side)
    if s.family not in ("BOX", "SHS", "RHS"):
        raise Misfit(Message("goes on a single gusset: set gussets = 1"))
    if not welded and min(s.depth, s.width) < _SMALLEST_BOLTED_BOX:
        raise Misfit(Message("is too small to be bolted from inside: weld it, or set gussets = 1"))
    # A box whose side plates stand proud of its covers can lie on the gussets by those side plates only.
    inset = s.dims.get("inset", 0.0)
    by_covers = on_side and not inset
    depth, across, half = (s.width, s.depth, s.zx / s.area) if by_covers else (s.depth, s.width, _half(s))
    held, other = (s.tf, s.tw) if by_covers else (s.tw, s.tf)
    flat = _centred(depth - 2 * max(s.root, other + inset))
    walls = Attachment(WALL, held, _centred(depth), flat, across / 2 - half, plies=2, faces=2)
    return replace(walls, outside=across, turned=on_side and not by_covers, by_flats=by_covers)


def _i_by_its_flanges(s: Section, on_side: bool) -> Attachment:
    """Of unlike flanges, the narrower and the thinner count for both."""
    width, thickness = min(s.b, s.dims.get("b_bottom", s.b)), min(s.tf, s.dims.get("tf_bottom", s.tf))
    lag, tabulated = s.depth / 2 - s.zx / s.area, () if s.welded else _rolled_flange(width, s.depth)
    body, flat = _centred(s.width), _centred(width)
    both = Attachment(FLANGE, thickness, body, flat, lag, _BOTH_FREE, plies=2, faces=2)
    both = replace(both, root=s.root, divide=s.tw, tabulated=tabulated, by_flats=True)
    return replace(both, outside=s.depth, turned=not on_side)


def _i_by_its_web(s: Section, on_side: bool, through: bool) -> Attachment:
    """The flanges are cut back on the gusset's side. On a chord that runs through, it stands on a flange."""
    body = _upright(s)
    if through:
        return Attachment(FLANGE, s.tf, body, body, 0.0, band=(body[0], 0.0), turned=on_side, slotted=True)
    flat = (body[0] + s.dims.get("tf_bottom", s.tf), body[1] - s.tf)
    web = Attachment(WEB, s.tw, body, flat, _half(s), root=s.root, tabulated=_rolled_web(s))
    return replace(web, cut=(s.area - s.depth * s.tw) / 2, turned=on_side, lap=_by_its_middle(s))


def _by_its_middle(s: Section) -> Lap:
    """A web or stem on the axis of symmetry."""
    return Lap("y", s.tw / 2, s.width / 2)


def _rolled_web(s: Section) -> tuple[tuple[int, float], ...]:
    return () if s.welded else ((4, 0.7),)


def _rolled_flange(width: float, depth: float) -> tuple[tuple[int, float], ...]:
    """AISC Table D3.1, case 7."""
    return ((3, 0.9 if width >= 2 * depth / 3 else 0.85),)


def _by_its_flange(s: Section) -> Attachment:
    """For U, a tee's depth is that of the I from which it is cut (recalled)."""
    body, face = _centred(s.width), s.depth - s.cy
    flange = Attachment(FLANGE, s.tf, body, body, face, _BOTH_FREE, root=s.root, lap=Lap("x", face, face))
    flange = replace(flange, by_flats=True)
    if s.family == "2L":
        return replace(flange, divide=s.gap + 2 * s.tw, gap=s.gap, tabulated=_ANGLES)
    return replace(flange, divide=s.tw, tabulated=() if s.welded else _rolled_flange(s.width, 2 * s.depth))


def _angle(s: Section, by_leg_b: bool) -> Attachment:
    if s.family == "2L":
        leg, to_heel, lag = s.h, s.depth - s.cy, _half(s) - s.gap / 2
    else:
        leg, to_heel, lag = (s.b, s.cx, s.cy) if by_leg_b else (s.h, s.cy, s.cx)
    body, flat = (to_heel - leg, to_heel), (to_heel - leg, to_heel - s.tf)
    plies = 2 if s.family == "2L" else 1
    return Attachment(
        LEG, s.tw, body, flat, lag, _TOE_FREE, plies, root=s.root, tabulated=_ANGLES, by_flats=by_leg_b
    )


def _channels(s: Section, faces: int, on_side: bool) -> Attachment:
    web = Attachment(WEB, s.tw, _centred(s.h), _centred(s.h - 2 * s.tf), s.cx, root=s.root, turned=on_side)
    if s.family == "C":
        return replace(web, lap=Lap("y", s.cx, s.cx, -1))
    pair = replace(web, plies=2, faces=faces)
    if s.dims["toes_in"]:
        return replace(pair, eccentricity=s.width / 2 - _half(s), outside=s.width)
    return replace(pair, eccentricity=_half(s) - s.gap / 2, inside=s.gap if faces == 2 else inf)


def _tube(s: Section, on_side: bool, on_gusset: bool) -> Attachment:
    """Slotted over the gusset itself, or over a plate that is bolted to it. AISC Table D3.1, cases 5 and 6."""
    deep, wide = (s.width, s.depth) if on_side else (s.depth, s.width)
    lag = {"ROD": 0.0, "PIPE": deep / pi}.get(s.family, (wide**2 + 2 * wide * deep) / (4 * (wide + deep)))
    if on_gusset:
        body, wall = _centred(deep), deep / 2 if s.family == "ROD" else s.tw
        band = _centred(deep + 2 * _LEDGE)
        return Attachment(WALL, wall, body, body, lag, band=band, tube=deep, slotted=True)
    plate = _centred(float(rounded_up(max(deep + 2 * _LEDGE, 1.5 * deep, 80.0), 10)))
    lap = Lap("x" if on_side else "y", 0.0, wide / 2)
    return Attachment(SLOTTED_PLATE, 0.0, plate, plate, lag, _BOTH_FREE, tube=deep, lap=lap)


def _from_the_webs(s: Section) -> float:
    """A π's mean distance from its gussets.

    The centroid of one half would not do for x̄: cover and foot lie on opposite sides, and would cancel.
    """
    inside, foot = s.gap / 2, s.dims["c"]
    moment = s.tf * (inside**2 + (s.b / 2 - inside) ** 2 + foot**2) + (s.h - 2 * s.tf) * s.tw**2
    return moment / (s.tf * (s.b + 2 * foot) + 2 * (s.h - 2 * s.tf) * s.tw)


def _half(s: Section) -> float:
    """From the y axis to the centroid of one half of a symmetric section."""
    return s.zy / s.area


def _upright(s: Section) -> Span:
    return -s.cy, s.depth - s.cy


def _centred(width: float) -> Span:
    return -width / 2, width / 2
