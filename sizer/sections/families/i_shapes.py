"""The rolled wide flange, and the welded I, whose flanges may differ."""

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.sections.family import Family, Traits, require
from sizer.sections.geometry import layered_figures, mirrored, polygon_figures, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import open_modulus, plate_j, tee_junction_j

Flange = tuple[float, float]  # width and thickness


def _outline(h: float, tw: float, top: Flange, bottom: Flange, r: float) -> Array:
    right = [
        (bottom[0] / 2, 0, 0),
        (bottom[0] / 2, bottom[1], 0),
        (tw / 2, bottom[1], r),
        (tw / 2, h - top[1], r),
        (top[0] / 2, h - top[1], 0),
        (top[0] / 2, h, 0),
    ]
    return ring(mirrored(right, max(top[0], bottom[0])))


def _rings(s: Section) -> list[Array]:
    bottom = (s.dims.get("b_bottom", s.b), s.dims.get("tf_bottom", s.tf))
    return [_outline(s.h, s.tw, (s.b, s.tf), bottom, s.root)]


def _require_proportions(h: float, tw: float, top: Flange, bottom: Flange) -> None:
    require(h - top[1] - bottom[1] > tw, "its flanges leave no room for a web.")
    require(min(top[0], bottom[0]) > tw, "its web is as thick as a flange is wide.")
    require(top[0] > top[1] and bottom[0] > bottom[1], "a flange is as thick as it is wide.")


def _torsion(h: float, tw: float, top: Flange, bottom: Flange, r: float) -> tuple[float, float, float]:
    """J, Cw, and the shear centre's height."""
    j = plate_j(h - top[1] - bottom[1], tw)
    j += sum(plate_j(b, tf, 2) + tee_junction_j(tw, tf, r) for b, tf in (top, bottom))
    upper, lower = top[1] * top[0] ** 3 / 12, bottom[1] * bottom[0] ** 3 / 12
    lever = h - (top[1] + bottom[1]) / 2
    share = upper / (upper + lower)
    return j, lever**2 * lower * share, bottom[1] / 2 + lever * share


def _rolled(name: str, h: float, b: float, tw: float, tf: float, r: float | None = None) -> Section:
    if r is None:
        raise InputError("a rolled shape outside the catalogs needs its root radius, r.")
    _require_proportions(h, tw, (b, tf), (b, tf))
    figures = polygon_figures(_outline(h, tw, (b, tf), (b, tf), r))
    j, cw, _ = _torsion(h, tw, (b, tf), (b, tf), r)
    plates = (Plate("flange", b / 2, tf, 4, "x"), Plate("web", h - 2 * (tf + r), tw, 1, "y"))
    return Section(name, "WF", h, b, tw, tf, root=r, j=j, cw=cw, plates=plates, **figures)


def _welded(
    name: str,
    h: float,
    b: float,
    tw: float,
    tf: float,
    b_bottom: float | None = None,
    tf_bottom: float | None = None,
) -> Section:
    top, bottom = (b, tf), (b if b_bottom is None else b_bottom, tf if tf_bottom is None else tf_bottom)
    require(bottom[1] > 0, "its bottom flange has no thickness.")
    _require_proportions(h, tw, top, bottom)
    web = h - tf - bottom[1]
    figures = layered_figures([(0, bottom[0] / 2, bottom[1]), (0, tw / 2, web), (0, b / 2, tf)])
    j, cw, shear_centre = _torsion(h, tw, top, bottom, 0.0)
    figures |= {"j": j, "cw": cw, "y0": 0.0 if top == bottom else shear_centre - figures["cy"]}
    upper, lower = (Plate("flange", width / 2, t, 2, "x") for width, t in (top, bottom))
    plates = upper, Plate("web", web, tw, 1, "y"), lower
    dims = {"b_bottom": bottom[0], "tf_bottom": bottom[1]}
    return Section(name, "I", h, b, tw, tf, welded=True, plates=plates, dims=dims, **figures)


WF = Family(
    "WF",
    ("h", "b", "tw", "tf"),
    _rolled,
    _rings,
    example="WF 400x200x8x13",
    traits=Traits(open_modulus, skew=False, sided=False),
    aliases=("IWF", "H", "HB", "HBEAM", "HWF"),
    options=("r",),
)
WELDED_I = Family(
    "I",
    ("h", "b", "tw", "tf"),
    _welded,
    _rings,
    example="I 1200x300x18x34",
    traits=Traits(open_modulus, skew=False),
    aliases=("WELDEDI", "BH"),
    options=("b_bottom", "tf_bottom"),
)
