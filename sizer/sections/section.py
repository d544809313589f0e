"""A cross-section's figures, alone and stacked into arrays.

x is parallel to the flanges and y to the web, both through the centroid. The flange of a tee, the
cover of a π and the outstanding legs of a double angle are at the top (+y). A single angle has its
heel at the bottom left and its leg `h` along y. A channel has its web on the left.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from math import nan, sin, sqrt
from typing import Literal

import numpy as np

from sizer.arrays import Array, Indices, Numbers
from sizer.messages import joined

PlateKind = Literal["flange", "web", "leg", "stem", "wall", "cover", "outstand", "round"]


@dataclass(frozen=True)
class Plate:
    """`count` like elements, with the width `b` and thickness `t` of AISC 360-16 B4.1.

    `flange`: half an I's or tee's flange, or a channel's whole one. `web`: clear depth, less fillets.
    `leg`: an angle's whole leg. `stem`: a tee's whole depth. `wall`: a tube's side, less 3t. `cover`:
    a plate's clear width between two webs. `outstand`: any other free edge. `round`: the diameter.
    `along` is the axis that the width is parallel to.
    """

    kind: PlateKind
    b: Numbers
    t: Numbers
    count: int
    along: Literal["x", "y"]


@dataclass(frozen=True, eq=False)
class Section:
    """One profile, in mm. A figure that is not known is NaN, as most are in the family `GENERAL`.

    `h`, `b`, `tw` and `tf` are as in the designation, so for a pair they describe one part. A tube, an
    angle and a flat have tw = tf = t; a pipe and a rod have h = b = D. Thicknesses are design values.
    `depth` and `width` are overall, along y and x. `dims` holds what only some families have. Every
    section of a family lists the same kinds of plates in the same order, with b = 0 for an absent one.
    """

    name: str
    family: str  # a code of `FAMILIES` or `PAIRS`, or GENERAL
    h: float = nan
    b: float = nan
    tw: float = nan
    tf: float = nan
    _: KW_ONLY
    area: float
    ix: float = nan
    iy: float = nan
    root: float = 0.0  # root fillet, or a tube's outer corner radius
    gap: float = 0.0  # clear distance between the parts of a pair, or between the webs of a π or box
    depth: float = nan
    width: float = nan
    cx: float = nan  # centroid from the left edge
    cy: float = nan  # centroid from the bottom edge
    zx: float = nan
    zy: float = nan
    j: float = nan
    cw: float = nan
    x0: float = 0.0  # shear centre from the centroid
    y0: float = 0.0
    iu: float = nan  # major principal axis
    iv: float = nan  # minor principal axis
    alpha: float = 0.0  # from x to u, anticlockwise, in radians
    r_part: float = nan  # least radius of gyration of one part of a pair
    part: str = field(default="", compare=False)  # the name of one part of a pair
    nominal_area: float = nan  # what is weighed, where the design thickness is less than the nominal
    welded: bool = False
    plates: tuple[Plate, ...] = ()
    dims: Mapping[str, float] = field(default_factory=dict)
    unspaced: "Section | None" = field(
        default=None, compare=False, repr=False
    )  # of a pair with no gap given: its part
    note: str = field(default="", compare=False)  # for the result's warnings, such as a resolved trade name

    def __eq__(self, other: object) -> bool:
        """Two unknown figures are alike, although NaN equals nothing."""
        if not isinstance(other, Section):
            return NotImplemented
        if self is other or self.name != other.name:
            return self is other
        pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self) if f.compare)
        return all(a == b or (a != a and b != b) for a, b in pairs)

    def __hash__(self) -> int:
        return hash((self.name, self.family))

    @property
    def ixy(self) -> float:
        return (self.iv - self.iu) / 2 * sin(2 * self.alpha)

    @property
    def rx(self) -> float:
        return sqrt(self.ix / self.area)

    @property
    def ry(self) -> float:
        return sqrt(self.iy / self.area)

    @property
    def r_min(self) -> float:
        return sqrt(self.iv / self.area)

    @property
    def sx_top(self) -> float:
        return self.ix / (self.depth - self.cy)

    @property
    def sx_bottom(self) -> float:
        return self.ix / self.cy

    @property
    def sx(self) -> float:
        return min(self.sx_top, self.sx_bottom)

    @property
    def sy(self) -> float:
        return self.iy / max(self.cx, self.width - self.cx)

    @property
    def weighed_area(self) -> float:
        return self.nominal_area if self.nominal_area > 0 else self.area

    @property
    def has_shape(self) -> bool:
        return self.family != "GENERAL"

    @property
    def is_pair(self) -> bool:
        return self.family in ("2L", "2C")


def noted(section: Section, *notes: str) -> Section:
    return replace(section, note=joined(filter(None, notes), " "))


class SectionArray:
    """Sections of one family. Each number of `Section` is here a one-dimensional array by that name."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self.family = sections[0].family
        self._sections = sections
        self._columns: dict[str, Array] = {}
        self._rows: Indices = np.arange(len(sections))

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, row: int) -> Section:
        return self._sections[self._rows[row]]

    def __getattr__(self, name: str) -> Array:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._columns:
            self._columns[name] = np.array([getattr(section, name) for section in self._sections])
        self.__dict__[name] = column = self._columns[name][self._rows]
        return column

    def dim(self, name: str, default: float = nan) -> Array:
        """One of the family's own dimensions."""
        return np.array([section.dims.get(name, default) for section in self._sections])[self._rows]

    def each(self, figures: Callable[[Section], Sequence[float]]) -> Array:
        """[figure, row]: what a function says of each section."""
        return np.array([figures(section) for section in self._sections]).T[:, self._rows]

    @cached_property
    def plates(self) -> tuple[Plate, ...]:
        def stacked(like: Sequence[Plate]) -> Plate:
            b, t = np.array([plate.b for plate in like]), np.array([plate.t for plate in like])
            return Plate(like[0].kind, b[self._rows], t[self._rows], like[0].count, like[0].along)

        return tuple(map(stacked, zip(*(section.plates for section in self._sections), strict=True)))

    def take(self, rows: Indices) -> "SectionArray":
        """These rows, which may repeat."""
        taken = SectionArray(self._sections)
        taken._columns, taken._rows = self._columns, self._rows[rows]
        return taken
