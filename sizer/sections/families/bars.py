"""Solid bars: the rod and the flat. Neither has a plate that can buckle locally."""

from sizer.sections.families.tubes import round_section
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import circle, layered_figures, ring
from sizer.sections.section import Section
from sizer.sections.torsion import open_modulus, rectangle_j


def _flat(name: str, h: float, t: float) -> Section:
    require(h >= t, "its width comes first, then its thickness.")
    figures = layered_figures([(0, t / 2, h)])
    return Section(name, "FLAT", h, t, t, t, j=rectangle_j(h, t), cw=0.0, **figures)


ROD = Family(
    "ROD",
    ("d",),
    lambda name, d: round_section(name, "ROD", d, d / 2, ()),
    lambda s: [circle(s.h, s.h / 2)],
    example="ROD 19",
    traits=Traits(lambda s: s.j / (s.depth / 2), skew=False, sided=False, hangs=True),
    aliases=("RB", "ROUND", "ROUNDBAR", "Ø", "RODØ"),
)
FLAT = Family(
    "FLAT",
    ("h", "t"),
    _flat,
    lambda s: [ring([(0, 0, 0), (s.b, 0, 0), (s.b, s.h, 0), (0, s.h, 0)])],
    example="FLAT 100x9",
    traits=Traits(open_modulus, skew=False, sided=False, hangs=True),
    aliases=("FB", "FL", "FLATBAR", "PL", "PLATE", "PLAT", "PELAT", "STRIP"),
)
