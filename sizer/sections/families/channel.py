"""The hot-rolled channel, with tapered flanges."""

from dataclasses import dataclass
from math import atan, pi, tan

from sizer.arrays import Array
from sizer.errors import InputError, listed
from sizer.messages import Message
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import polygon_figures, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import corner_junction_j, hat_warping, open_modulus, plate_j

JIS_SLOPE = 8.75  # per cent: 5°
LIPPED = (
    "a cold-formed lipped channel (CNP) is outside the codes that sizer checks; it needs SNI 7971 or "
    "AISI S100. For a hot-rolled channel write, say, UNP 150x75x6.5x10."
)
_STRIPS = 6  # to a flange


class LippedChannelError(InputError):
    """A refusal that no other reading of the name may take the place of."""


@dataclass(frozen=True)
class _Shape:
    h: float
    b: float
    tw: float
    tf: float
    r: float
    toe: float
    slope: float  # per cent
    tf_at: float  # from the toe

    def thickness(self, x: float) -> float:
        return self.tf + self.slope / 100 * (self.b - self.tf_at - x)

    def outline(self) -> Array:
        h, b, tw = self.h, self.b, self.tw
        lower = [(0, 0, 0), (b, 0, 0), (b, self.thickness(b), self.toe), (tw, self.thickness(tw), self.r)]
        return ring(lower + [(x, h - y, r) for x, y, r in reversed(lower)])

    def clear_web(self) -> float:
        fillet = self.r * tan(pi / 4 - atan(self.slope / 100) / 2)
        return self.h - 2 * (self.thickness(self.tw) + fillet)

    def j(self) -> float:
        tip, root = self.thickness(self.b), self.thickness(self.tw)
        taper = (self.b - self.tw) * (tip + root) * (tip**2 + root**2) / 12 - 0.105 * tip**4
        # The junction's fit is for parallel flanges, so it takes the thickness where the fillet ends.
        neck = self.thickness(self.tw + self.r)
        corner = plate_j(self.tw, root, 1) + corner_junction_j(self.tw, neck, self.r)
        return plate_j(self.h - 2 * root, self.tw) + 2 * (taper + corner)

    def warping(self) -> tuple[float, float]:
        """The shear centre's distance behind the web's centre line, and Cw."""
        step = (self.b - self.tw / 2) / _STRIPS
        strips = [((self.h - self.thickness(self.tw)) / 2, 0.0, self.tw)]
        for strip in range(1, _STRIPS + 1):
            x = self.tw / 2 + strip * step
            strips.append(((self.h - self.thickness(x)) / 2, -strip * step, self.thickness(x - step / 2)))
        return hat_warping(strips)


def _build(
    name: str,
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float | None = None,
    toe: float = 0.0,
    slope: float | None = None,
    tf_at: float | None = None,
) -> Section:
    # A lipped channel is also typed with four numbers: depth, width, lip and thickness.
    if tw > 2 * tf:
        raise LippedChannelError(f"this reads as depth, width, lip and thickness, and {LIPPED}")
    require(b > 2 * max(tw, tf) and h > 2 * tf + tw, "its plates are too thick for its depth or width.")
    assumed: list[str] = [Message("no root radius")] if r is None else []
    if slope is None:
        slope = JIS_SLOPE if tf > tw else 0.0
        assumed.append(Message("flanges that taper by 5°") if slope else Message("parallel flanges"))
    shape = _Shape(h, b, tw, tf, r or 0.0, toe, slope, (b - tw) / 2 if tf_at is None else tf_at)
    require(shape.tf_at <= b - tw, "tf_at lies beyond its flange.")
    require(shape.thickness(b) > 0 and shape.clear_web() > 0, "its flanges taper too much; give a slope.")
    figures = polygon_figures(shape.outline())
    behind, cw = shape.warping()
    figures |= {"j": shape.j(), "cw": cw, "x0": tw / 2 - behind - figures["cx"]}
    plates = Plate("flange", b, tf, 2, "x"), Plate("web", shape.clear_web(), tw, 1, "y")
    dims = {"toe": toe, "slope": slope, "tf_at": shape.tf_at}
    remark = Message("{name} is in no catalog: computed with {assumed}.", name=name, assumed=listed(assumed))
    note = remark if assumed else ""
    return Section(name, "C", h, b, tw, tf, root=shape.r, plates=plates, dims=dims, note=note, **figures)


def _rings(s: Section) -> list[Array]:
    return [_Shape(s.h, s.b, s.tw, s.tf, s.root, s.dims["toe"], s.dims["slope"], s.dims["tf_at"]).outline()]


CHANNEL = Family(
    "C",
    ("h", "b", "tw", "tf"),
    _build,
    _rings,
    example="C 200x80x7.5x11",
    traits=Traits(open_modulus, skew=False, lapped=True),
    aliases=("UNP", "U", "CHANNEL", "KANALU", "KANAL"),
    options=("r", "toe", "slope", "tf_at"),
)
