"""Double angles and double channels, from one part's figures."""

from collections.abc import Iterable
from dataclasses import replace

from sizer.errors import InputError
from sizer.messages import Message
from sizer.sections.family import number_text
from sizer.sections.geometry import plane_figures
from sizer.sections.section import Section, noted

PAIRS = {"2L": "L", "2C": "C"}
PAIR_OPTIONS = ("gap", "width", "toes_in", "short_legs")

# The thinnest usual gusset: a thicker one only stiffens the pair.
DEFAULT_GAP = 6.0
_ASSUMED = Message(
    "A pair with no `gap` in its name is taken {gap:g} mm apart, the thinnest usual gusset. "
    "Add `gap` and the distance if it differs.",
    gap=DEFAULT_GAP,
)


def pair(part: Section, gap: float | None, width: float | None, toes_in: bool, short_legs: bool) -> Section:
    """Two of `part`, `gap` apart or `width` overall, named as the designation that gives them.

    Channels stand back to back unless `toes_in`. Angles have their legs h back to back unless `short_legs`.
    """
    name = f"2{part.name}"
    if part.family not in PAIRS.values():
        raise InputError(f"{name}: only angles and channels come in pairs.")
    if (toes_in and part.family == "L") or (short_legs and part.family == "C"):
        raise InputError(f"{name}: `toes-in` is for channels, and `SLBB` for angles.")
    if gap is not None and width is not None:
        raise InputError(f"{name}: give `gap` or `width`, not both.")
    if short_legs and part.h > part.b:
        part, name = _turned(part), f"{name} SLBB"
    name += " toes-in" if toes_in else ""
    if width is not None:
        gap, name = round(width - 2 * part.b, 6), f"{name} width {number_text(width)}"
        if gap < 0:
            raise InputError(f"{name}: its two parts alone are {number_text(2 * part.b)} mm wide.")
    elif gap is not None:
        name += f" gap {number_text(gap)}"
    elif toes_in:
        raise InputError(f"{name}: add its `width` over the webs, or the `gap` between the toes.")
    else:
        assumed = _joined(noted(part, part.note, _ASSUMED), DEFAULT_GAP, False)
        return replace(assumed, name=name, unspaced=part)
    return replace(_joined(part, gap, toes_in), name=name)


def spaced(section: Section, gaps: Iterable[float]) -> list[Section]:
    """A pair whose name gives no gap, with each of these. Any other section stays as it is."""
    if not (part := section.unspaced) or section.name.removesuffix(" SLBB") != f"2{part.name}":
        return [section]
    return [replace(_joined(part, gap, False), name=f"{section.name} gap {number_text(gap)}") for gap in gaps]


def _turned(angle: Section) -> Section:
    """The angle with its legs exchanged."""
    upright, flat = angle.plates
    return replace(
        angle,
        h=angle.b,
        b=angle.h,
        ix=angle.iy,
        iy=angle.ix,
        zx=angle.zy,
        cx=angle.cy,
        cy=angle.cx,
        y0=angle.x0,
        depth=angle.width,
        plates=(replace(flat, along="y"), replace(upright, along="x")),
    )


def _joined(part: Section, gap: float, toes_in: bool) -> Section:
    """The connectors are credited with no stiffness in torsion: each part twists and warps on its own."""
    arm = gap / 2 + (part.b - part.cx if toes_in else part.cx)
    ix, iy = 2 * part.ix, 2 * (part.iy + part.area * arm**2)
    if part.family == "L":
        cy, y0, cw = part.h - part.cy, -part.y0, 2 * part.cw
    else:
        # About the pair's axis, each channel also bends in the plane of its web.
        shear_centre = arm - part.x0 if toes_in else arm + part.x0
        cy, y0, cw = part.cy, 0.0, 2 * (part.cw + part.ix * shear_centre**2)
    size, plastic = (2 * part.b + gap, part.depth), (2 * part.zx, 2 * part.area * arm)
    return replace(
        part,
        family=f"2{part.family}",
        nominal_area=2 * part.nominal_area if part.nominal_area > 0 else part.nominal_area,
        gap=gap,
        j=2 * part.j,
        cw=cw,
        x0=0.0,
        y0=y0,
        r_part=part.r_min,
        part=part.name,
        plates=tuple(replace(plate, count=2 * plate.count) for plate in part.plates),
        dims={**part.dims, "part_area": part.area, "part_cx": part.cx, "toes_in": float(toes_in)},
        **plane_figures(2 * part.area, size, (part.b + gap / 2, cy), (ix, iy), plastic),
    )
