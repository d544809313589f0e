"""The π: a cover b × tf, two webs tw thick, and under each a foot c × tf that runs outward."""

from sizer.arrays import Array
from sizer.messages import Message
from sizer.sections.family import Family, Traits, number_text, require
from sizer.sections.geometry import layered_figures, mirrored, ring
from sizer.sections.section import Plate, Section
from sizer.sections.torsion import hat_warping, open_modulus, plate_j

_FOOT_SETBACK = 25.0  # of a foot's tip from the cover's edge, where no web spacing is given
_LEAST_FOOT = 0.2  # of the web's depth, to hold its lower edge: the least lip of EN 1993-1-3, 5.2


def _build(
    name: str, h: float, b: float, c: float, tw: float, tf: float, gap: float | None = None
) -> Section:
    note = ""
    if gap is None:
        gap = b - 2 * (c + _FOOT_SETBACK)
        require(gap > 0, "its feet are too wide to lie under its cover; give the webs' clear distance, gap.")
        note = Message(
            "{name}: the webs are taken {gap} mm apart, clear, so that the feet end {setback:g} mm inside the "
            "cover's edges. Add `gap` and the distance if it differs.",
            name=name,
            gap=number_text(gap),
            setback=_FOOT_SETBACK,
        )
    web, overhang = h - 2 * tf, (b - gap) / 2 - tw
    require(web > tw, "its cover and feet leave no room for webs.")
    require(gap > 0 and overhang >= 0, "its webs must stand apart, and under its cover.")
    require(c >= tw, "a foot is narrower than the web on it.")
    inner = gap / 2
    figures = layered_figures([(inner, inner + c, tf), (inner, inner + tw, web), (0, b / 2, tf)])
    middle, lever = inner + tw / 2, h - tf
    above_cover, cw = hat_warping(
        [(middle, 0, tf), (middle, -lever, tw), (inner + c, -lever, tf)], tf * (b**3 / 8 - middle**3) / 3
    )
    j = plate_j(b + 2 * c - tw, tf) + 2 * plate_j(lever, tw)
    figures |= {"j": j, "cw": cw, "y0": h - tf / 2 + above_cover - figures["cy"]}
    held = c >= _LEAST_FOOT * web and c > tw
    plates = (
        Plate("cover", gap, tf, 1, "x"),
        Plate("outstand", overhang, tf, 2, "x"),
        Plate("web", web if held else 0.0, tw, 2, "y"),
        Plate("outstand", c - tw, tf, 2, "x"),
        Plate("outstand", 0.0 if held else lever, tw, 2, "y"),
    )
    return Section(
        name, "PI", h, b, tw, tf, gap=gap, welded=True, plates=plates, dims={"c": c}, note=note, **figures
    )


def _rings(s: Section) -> list[Array]:
    inner, under = s.gap / 2, s.h - s.tf
    tip, face = inner + s.dims["c"], inner + s.tw
    right = [(inner, under), (inner, 0), (tip, 0), (tip, s.tf), (face, s.tf), (face, under)]
    right += [(s.b / 2, under), (s.b / 2, s.h)]
    return [ring(mirrored([(x, y, 0) for x, y in dict.fromkeys(right)], s.width))]


PI = Family(
    "PI",
    ("h", "b", "c", "tw", "tf"),
    _build,
    _rings,
    example="PI 479x654/87x30x32",
    traits=Traits(open_modulus, skew=False),
    aliases=("Π",),
    options=("gap",),
    separators="x/xx",
)
