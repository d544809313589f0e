"""The welded box: two webs h × tw, and two cross plates tf thick, flush or set in from the webs' edges."""

from sizer.arrays import Array
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import layered_figures, mirrored, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import closed_modulus, plate_j


def _build(name: str, h: float, b: float, tw: float, tf: float, inset: float = 0.0) -> Section:
    gap, clear = b - 2 * tw, h - 2 * (inset + tf)
    require(gap > 0 and clear > 0, "its plates leave no hollow between them.")
    edge, cross = (gap / 2, b / 2, inset), (0, b / 2, tf)
    figures = layered_figures([edge, cross, (gap / 2, b / 2, clear), cross, edge])
    across, down = gap + tw, clear + tf
    bredt = 2 * (across * down) ** 2 / (across / tf + down / tw)
    figures |= {"j": bredt + 2 * (plate_j(across, tf) + plate_j(down + 2 * inset, tw)), "cw": 0.0}
    plates = (
        Plate("cover", gap, tf, 2, "x"),
        Plate("web", clear, tw, 2, "y"),
        Plate("outstand", inset, tw, 4, "y"),
    )
    dims = {"inset": inset}
    return Section(name, "BOX", h, b, tw, tf, gap=gap, welded=True, plates=plates, dims=dims, **figures)


def _rings(s: Section) -> list[Array]:
    inset, inner = s.dims["inset"], s.gap / 2
    lower = [(inner, inset), (inner, 0), (s.b / 2, 0)] if inset else [(s.b / 2, 0)]
    outer = [(x, y, 0) for x, y in lower] + [(x, s.h - y, 0) for x, y in reversed(lower)]
    hole = [(inner, inset + s.tf, 0), (inner, s.h - inset - s.tf, 0)]
    return [ring(mirrored(outer, s.b)), ring(mirrored(hole, s.b))]


BOX = Family(
    "BOX",
    ("h", "b", "tw", "tf"),
    _build,
    _rings,
    example="BOX 450x600x18x22",
    traits=Traits(closed_modulus, skew=False),
    options=("inset",),
)
