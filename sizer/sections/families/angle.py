"""The angle, equal or unequal."""

from sizer.arrays import Array
from sizer.messages import Message
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import polygon_figures, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import corner_junction_j, open_modulus, plate_j


def _outline(h: float, b: float, t: float, r: float, toe: float) -> Array:
    return ring([(0, 0, 0), (b, 0, 0), (b, t, toe), (t, t, r), (t, h, toe), (0, h, 0)])


def _build(name: str, h: float, b: float, t: float, r: float | None = None, toe: float = 0.0) -> Section:
    require(min(h, b) > 2 * t, "its legs must be more than twice as wide as they are thick.")
    root = r or 0.0
    lost = (t + toe) / 2  # of a leg's length, at the heel and at the rounded toe
    figures = polygon_figures(_outline(h, b, t, root, toe))
    figures["j"] = plate_j(h + b - t, t, 3) + corner_junction_j(t, t, root)
    figures["cw"] = t**3 * ((h - lost) ** 3 + (b - lost) ** 3) / 36
    figures["x0"], figures["y0"] = t / 2 - figures["cx"], t / 2 - figures["cy"]
    plates = Plate("leg", h, t, 1, "y"), Plate("leg", b, t, 1, "x")
    note = Message("{name} is in no catalog: computed with no root radius.", name=name) if r is None else ""
    return Section(name, "L", h, b, t, t, root=root, plates=plates, dims={"toe": toe}, note=note, **figures)


ANGLE = Family(
    "L",
    ("h", "b", "t"),
    _build,
    lambda s: [_outline(s.h, s.b, s.tw, s.root, s.dims["toe"])],
    example="L 50x50x5",
    traits=Traits(open_modulus),
    aliases=("SIKU", "ANGLE", "EA", "UA"),
    options=("r", "toe"),
    other_forms=(("h", "t"),),
    same={"b": "h"},
)
