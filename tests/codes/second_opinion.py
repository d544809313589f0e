"""Whole catalogs against pyaisc360, whose formulas hold in any consistent units.

`python -m tests.codes.second_opinion` prints the full comparison; the tests take a sample of it.
"""

from collections import defaultdict
from itertools import product
from math import cos, sin, sqrt
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from pyaisc360 import chapter_b as b
from pyaisc360 import chapter_e as e
from pyaisc360 import chapter_f as f
from pyaisc360 import chapter_g as g
from pyaisc360.core.config import DesignSettings
from pyaisc360.core.enums import Axis
from pyaisc360.materials import Steel
from pyaisc360.utils import classify_flexural_element

from sizer.model import Material
from sizer.sections import SectionArray, find_section, select_sections
from tests.codes.support import LRFD, held

LENGTHS = (400.0, 900.0, 1500.0, 3000.0, 6000.0, 14_000.0)
GRADES = (240.0, 345.0, 460.0)
CB = 1.14
CATALOGS = {
    "jis": "WF C T L 2L 2C SHS RHS PIPE ROD FLAT",
    "aisc": "WF C T L 2L SHS RHS PIPE",
    "en": "WF",
}
# Thin enough to reach the branches that no rolled shape does.
MADE = [
    *(f"I {h}x{w}x{tw}x{tf}" for h, w, tw, tf in product((600, 1200), (250, 450), (7, 10, 16), (10, 16, 30))),
    *(
        f"I {h}x{w}x{tw}x{tf}"
        for h, w, tw, tf in product((700, 1100), ("400/260", "400/320"), (7, 12), ("20/16", "14/12"))
    ),
    *(
        f"BOX {h}x{w}x{tw}x{tf}"
        for h, w, tw, tf in product((400, 1000), (150, 380), (6, 10, 16), (6, 11, 20))
    ),
    *(f"PIPE 600x{t}" for t in (3.2, 4, 6, 9)),
    *(f"T 300x{w}x{t}x{t}" for w, t in product((200, 400), (6, 9, 12))),
    *(f"L 150x{w}x{t}" for w, t in product((100, 150), (5, 7))),
    *(f"2L 150x100x{t} gap {gap}" for t, gap in product((5, 7), (0, 10))),
    *(f"BOX 1000x{w}x6x6" for w in (60, 200)),
    *(f"L 150x{w}x12" for w in (90, 120)),
    "WF 300x400x8x7 r 13",
    "WF 900x300x8x20 r 25",
    "I 600x500/280x8x50/12",
    "I 600x300/170x12x20/20",
    "T 200x300x10x15",
    "2C 200x80x7.5x11 toes-in width 300",
]

_KINDS = {
    "flange": b.AxialElement.ROLLED_I_FLANGE,
    "web": b.AxialElement.I_WEB,
    "leg": b.AxialElement.ANGLE_LEG,
    "stem": b.AxialElement.TEE_STEM,
    "wall": b.AxialElement.RECTANGULAR_HSS_WALL,
    "cover": b.AxialElement.OTHER_STIFFENED,
    "round": b.AxialElement.ROUND_HSS,
}
_ELEMENT = b.FlexuralElement


class Opinion(NamedTuple):
    """`lower` says why our figure may be below theirs here."""

    value: float
    lower: str = ""


def sections(step=1):
    """By family: every `step`th of each catalog, and all that are made here."""
    families = defaultdict(list)
    for catalog, names in CATALOGS.items():
        for family in names.split():
            families[family] += select_sections([f"{catalog}:{family}"], {})[::step]
    for section in map(find_section, MADE):
        families[section.family].append(section)
    return families


def _figures(s, **changes):
    figures = {
        **{"Ag": s.area, "Ix": s.ix, "Iy": s.iy, "rx": s.rx, "ry": s.ry, "J": s.j, "Cw": s.cw},
        **{"Sx": s.sx, "Sy": s.sy, "Zx": s.zx, "Zy": s.zy, "d": s.depth, "Ht": s.depth, "D": s.h},
        **{"t": s.tw, "tw": s.tw, "tf": s.tf, "bf": s.b, "ho": s.h - s.tf},
        "rts": sqrt(sqrt(s.iy * s.cw) / s.sx),
    }
    return SimpleNamespace(name=s.name, **figures | changes)


def _ratio(s, kind):
    return max(plate.b / plate.t for plate in s.plates if plate.kind == kind)


def _effective_area(s, steel, stress):
    area = s.area
    for plate in (plate for plate in s.plates if plate.b):
        if plate.kind == "round":
            return min(e.round_hss_effective_area(area, plate.b, plate.t, steel.E, steel.Fy), area)
        kind = _KINDS[plate.kind]
        if plate.kind == "flange" and s.family == "I":
            kind = b.AxialElement.BUILT_UP_I_FLANGE
        if s.family == "2L" and plate.along == "x" and not s.gap:
            kind = b.AxialElement.ROLLED_I_FLANGE
        web = _ratio(s, "web") if s.family == "I" else None
        limit = b.limiting_width_to_thickness(kind, steel.E, steel.Fy, h_over_tw=web)
        c1, c2 = {"wall": (0.20, 1.38), "web": (0.18, 1.31), "cover": (0.18, 1.31)}.get(
            plate.kind, (0.22, 1.49)
        )
        width = e.effective_width(plate.b, plate.b / plate.t, limit, steel.Fy, stress, c1, c2)
        area -= plate.count * (plate.b - min(np.ravel(width)[0], plate.b)) * plate.t
    return area


def _column(s, steel, figures, *lengths, **how):
    member = e.CompressionMember(figures, steel, *lengths, **how)
    stress = e.compressive_strength(member, settings=DesignSettings(strict=False)).nominal / s.area
    return 0.9 * stress * _effective_area(s, steel, stress)


def compression(s, steel, how):
    lx, ly, lz = how.lx[0], how.ly[0], how.lz[0]
    if s.family == "L":
        return _angle(s, steel, how)
    if s.is_pair:
        shape = (
            "OTHER" if s.dims["toes_in"] else f"{'ANGLES' if s.family == '2L' else 'CHANNELS'}_BACK_TO_BACK"
        )
        connector = e.ConnectorType["SNUG_TIGHT_BOLTED" if how.snug_stitches else "WELDED_OR_PRETENSIONED"]
        pair = e.BuiltUpConfig(how.stitch_spacing[0], s.r_part, connector, e.BuiltUpShape[shape])
        ly = s.ry * e.built_up_modified_slenderness(ly / s.ry, pair)
    # pyaisc360 applies E4 to whatever has a length for it; the standard exempts these.
    if s.family in ("SHS", "RHS", "BOX", "PIPE", "ROD") or (s.family == "WF" and lz <= ly):
        lz = 0.0
    symmetry = e.Symmetry["SINGLY_X" if s.family == "C" else "SINGLY_Y" if s.y0 else "DOUBLY"]
    warps = s.family not in ("T", "2L")
    return Opinion(
        _column(s, steel, _figures(s), lx, ly, lz, symmetry=symmetry, xo=s.x0, yo=s.y0, include_warping=warps)
    )


def _angle(s, steel, how):
    length, long, short = how.length[0], max(s.h, s.b), min(s.h, s.b)
    thin = not e.single_angle_ftb_can_be_neglected(long / s.tw, steel.E, steel.Fy)
    figures = _figures(s, Ix=s.iu, Iy=s.iv, rx=sqrt(s.iu / s.area), ry=s.r_min)
    c, n = cos(s.alpha), sin(s.alpha)
    twist = {"symmetry": e.Symmetry.UNSYMMETRIC, "xo": s.x0 * c + s.y0 * n, "yo": s.y0 * c - s.x0 * n}
    angle = None
    if how.connected_leg != "both":
        by_short = how.connected_leg == "short" and long > short
        angle = e.AngleConfig(
            length,
            s.rx if by_short else s.ry,
            s.r_min,
            long,
            short,
            e.TrussType["BOX_OR_SPACE" if how.box_truss else "PLANAR"],
            e.ConnectedLeg["SHORTER" if by_short else "EQUAL_OR_LONGER"],
        )
    value = _column(s, steel, figures, length, length, length * thin, angle=angle, **twist)
    beyond = angle and (
        long >= 1.7 * short or e.single_angle_effective_slenderness(angle, strict=False) > 200
    )
    return Opinion(value, "beyond E5's limits, which pyaisc360 is told to pass over" if beyond else "")


def _classed(element, ratio, steel, **more):
    compact, most = b.flexural_limits(element, steel.E, steel.Fy, **more)
    compact *= 1 - 1e-12  # pyaisc360 refuses λp = λr, which the standard allows
    return classify_flexural_element(ratio, compact, most), compact, most


def _moment(s, steel, shape, lb, axis="x", figures=None, member=None, **how):
    beam = f.FlexuralMember(
        figures or _figures(s),
        steel,
        f.ShapeType[shape],
        lb,
        CB,
        Axis["MAJOR" if axis == "x" else "MINOR"],
        **member or {},
    )
    return f.flexural_strength(beam, **how).available


def _i_shape(s, steel, lb, axis, sagging):
    shape = {"WF": "ROLLED_I", "I": "BUILT_UP_I", "C": "CHANNEL"}[s.family]
    ratio, web = _ratio(s, "flange"), _ratio(s, "web")
    if axis == "y":
        kind, compact, most = _classed(_ELEMENT.MINOR_AXIS_FLANGE, ratio, steel)
        return Opinion(
            _moment(s, steel, shape, lb, axis, flange_class=kind, lam=ratio, lam_pf=compact, lam_rf=most)
        )
    flanges = [(s.b, s.tf), (s.dims.get("b_bottom", s.b), s.dims.get("tf_bottom", s.tf))]
    (bc, tc), (_, tt) = flanges if sagging else flanges[::-1]
    sxc, sxt = (s.sx_top, s.sx_bottom) if sagging else (s.sx_bottom, s.sx_top)
    hc = 2 * (s.ix / sxc - tc) if s.y0 else web * s.tw
    ratio = bc / (2 * tc) if s.y0 else ratio
    element = _ELEMENT.BUILT_UP_I_FLANGE if s.family == "I" else _ELEMENT.ROLLED_I_FLANGE
    kind, compact, most = _classed(element, ratio, steel, h_over_tw=web, FL=f.FL_stress(steel.Fy, sxt, sxc))
    if s.y0:
        hp = 2 * (s.area / 2 - bc * tc) / s.tw
        shares = {"Mp_over_My": min(s.zx / s.sx, 1.6), "hc_over_hp": hc / max(hp, 1e-9)}
        web_kind, *web_limits = _classed(_ELEMENT.SINGLY_SYMMETRIC_I_WEB, hc / s.tw, steel, **shares)
    else:
        web_kind, *web_limits = _classed(_ELEMENT.I_WEB, web, steel)
    how = {"flange_class": kind, "web_class": web_kind, "lam_pf": compact, "lam_rf": most}
    if web_kind.name == "COMPACT" and not s.y0:
        c = (s.h - s.tf) / 2 * sqrt(s.iy / s.cw) if s.family == "C" else 1.0
        return Opinion(_moment(s, steel, shape, lb, **how, lam=ratio, h_over_tw=web, c=c))
    how |= {
        "Sxc": sxc,
        "Sxt": sxt,
        "hc": hc,
        "bfc": bc,
        "tfc": tc,
        "tw": s.tw,
        "lam_f": ratio,
        "lam_w": hc / s.tw,
    }
    if web_kind.name != "SLENDER":
        how |= {"web_class": type(kind).NONCOMPACT, "lam_pw": web_limits[0], "lam_rw": web_limits[1]}
        how |= {"Iyc_over_Iy": tc * bc**3 / 12 / s.iy, "ho": s.h - (tc + tt) / 2}
    share, aw = tc * bc**3 / 12 / s.iy, hc * s.tw / (bc * tc)
    if web > 0.4 * steel.E / steel.Fy or aw > 10 or not 0.1 <= share <= 0.9:  # F13.2
        return Opinion(0.0)
    return Opinion(_moment(s, steel, shape, lb, **how))


def _tube(s, steel, lb, axis, sagging):
    flange, web = s.plates[:2] if axis == "x" else s.plates[1::-1]
    box, ratios = s.family == "BOX", {"b_over_t": flange.b / flange.t, "h_over_tw": web.b / web.t}
    kind = _classed(
        _ELEMENT.BOX_FLANGE if box else _ELEMENT.RECTANGULAR_HSS_FLANGE, ratios["b_over_t"], steel
    )[0]
    web_kind = _classed(_ELEMENT.RECTANGULAR_HSS_WEB, ratios["h_over_tw"], steel)[0]
    turned = {"Ix": s.iy, "ry": s.rx, "Sx": s.sy, "Zx": s.zy, "Ht": s.width} if axis == "y" else {}
    major = (s.ix - s.iy) * (1 if axis == "x" else -1) > 1e-6 * s.ix
    how = {"flange_class": kind, "web_class": web_kind, "b": flange.b, "t": flange.t, **ratios}
    if web_kind.name == "SLENDER" and (not box or s.tw != s.tf):
        return None  # pyaisc360 has one thickness for a box, and no tube with a slender web
    value = _moment(
        s, steel, "BOX" if box else "RECTANGULAR_HSS", lb * major, figures=_figures(s, **turned), **how
    )
    return Opinion(value, "Se leaves the lost width out of both flanges" if kind.name == "SLENDER" else "")


def _tee(s, steel, lb, axis, sagging):
    if axis == "y":
        return None
    pair = s.family == "2L"
    ratio = s.b / s.tw if pair else _ratio(s, "flange")
    kind, compact, most = _classed(_ELEMENT.ROLLED_I_FLANGE, ratio if sagging and not pair else 1.0, steel)
    how = {"flange_class": kind, "lam_f": ratio, "lam_pf": compact, "lam_rf": most, "d_over_tw": s.h / s.tw}
    if pair and not sagging:
        # pyaisc360 gives a pair the tee's Eq. F9-13, where F9.2(b) sends it to F10.
        mcr = f.Mcr_F9(1.0, lb, steel.E, s.iy, s.j, s.h, stem_in_compression=True) if lb else None
        return Opinion(_leg(s, steel, steel.Fy * s.sx, s.sx, s.h / s.tw, np.ravel(mcr)[0]))
    beam = f.FlexuralMember(
        _figures(s),
        steel,
        f.ShapeType["DOUBLE_ANGLE" if pair else "TEE"],
        lb,
        stem_in_compression=not sagging,
    )
    value = f.flexural_strength(beam, d=s.h, Sxc=s.sx_top, **how).available
    return Opinion(min(value, _leg(s, steel, 1e30, s.sx_top, ratio, None)) if pair else value)


def _leg(s, steel, my, sc, ratio, mcr, toe=True):
    kind = _classed(_ELEMENT.ANGLE_LEG, ratio, steel)[0]
    how = {"My": my, "Sc": sc, "b_over_t": ratio, "leg_class": kind, "Mcr": mcr, "toe_in_compression": toe}
    return _moment(s, steel, "SINGLE_ANGLE", 0.0, **how)


def _single_angle(s, steel, lb, axis, sagging):
    modulus, ratio = (s.sx, s.h / s.tw) if axis == "x" else (s.sy, s.b / s.tw)
    if not lb:
        if sagging:
            return Opinion(_leg(s, steel, steel.Fy * modulus, modulus, ratio, None))
        heel, ratio = (s.ix / s.cy, s.b / s.tw) if axis == "x" else (s.iy / s.cx, s.h / s.tw)
        return Opinion(_leg(s, steel, steel.Fy * modulus, heel, ratio, None))
    if s.h != s.b:
        return None
    mcr = f.Mcr_F10_geometric(CB, steel.E, s.b, s.tw, lb, compression_at_toe=sagging)
    value = _leg(s, steel, 0.8 * steel.Fy * modulus, 0.8 * modulus, ratio, mcr, sagging)
    return Opinion(value, "the principal axes are checked too, as axial compression requires")


def _pipe(s, steel, lb, axis, sagging):
    kind = _classed(_ELEMENT.ROUND_HSS, s.h / s.tw, steel)[0]
    return Opinion(_moment(s, steel, "ROUND_HSS", lb, D_over_t=s.h / s.tw, wall_class=kind))


def _bar(s, steel, lb, axis, sagging):
    moduli = {"Z": s.zx, "S": s.sx} if axis == "x" else {"Z": s.zy, "S": s.sy}
    shape = "ROUND_BAR" if s.family == "ROD" or s.h == s.b else "RECTANGULAR_BAR"
    return Opinion(_moment(s, steel, shape, lb, axis, d=s.h, t=s.b, **moduli))


_FLEXURE = {
    **dict.fromkeys(("WF", "I", "C"), _i_shape),
    **dict.fromkeys(("SHS", "RHS", "BOX"), _tube),
    **{"T": _tee, "2L": _tee, "L": _single_angle, "PIPE": _pipe, "ROD": _bar, "FLAT": _bar},
}


def shear(s, steel, how, along):
    def strength(element, figures=None, ratio=0.0, member=None, **more):
        panel = g.ShearMember(figures or _figures(s), steel, g.ShearElement[element], ratio, **member or {})
        return g.shear_strength(panel, **more).available

    if s.family == "PIPE":
        return Opinion(strength("ROUND_HSS", Lv=how.length[0]))
    if not s.plates:
        return None
    plates = [plate for plate in s.plates if plate.along == along and plate.b]
    first = plates[0]
    if first.kind in ("wall", "cover") or s.family == "BOX":
        return Opinion(strength("RECTANGULAR_HSS", ratio=first.b / first.t, Aw=2 * first.b * first.t))
    if first.kind == "web":
        aspect = how.stiffener_spacing / first.b if how.stiffener_spacing < np.inf else None
        member = {"rolled": s.family == "WF", "a_over_h": aspect}
        return Opinion(first.count * strength("I_WEB", ratio=first.b / first.t, member=member))
    total = sum(p.count * strength("ANGLE_LEG_OR_TEE_STEM", _figures(s, b=p.b, t=p.t)) for p in plates)
    return Opinion(total)


def _restraints(family, length):
    yield held(length, a=length / 3)
    if family == "L":
        for leg, box_truss in [("short", False), ("both", False), ("long", True), ("short", True)]:
            yield held(length, connected_leg=leg, box_truss=box_truss)
    else:
        yield held(length, ly=length / 2, lz=length, a=length / 3, snug_stitches=True)


def comparisons(family, members):
    """(what, section, ours, their Opinion) for every length and grade."""
    s = SectionArray(members)

    def each(what, ours, opinion):
        for member, value in zip(members, ours.value, strict=True):
            if (theirs := opinion(member)) is not None:
                yield what, member.name, value, theirs

    def wide(how):
        return type(how)(
            **{k: v + 0 * s.area if isinstance(v, np.ndarray) else v for k, v in vars(how).items()}
        )

    for fy in GRADES:
        ours, steel = Material("", fy=fy, fu=600), Steel("", fy, 600, "", E=200_000, G=77_200)
        for how in (how for length in LENGTHS for how in _restraints(family, length)):
            found = LRFD.compression(s, ours, wide(how))
            yield from each("compression", found, lambda m, how=how, steel=steel: compression(m, steel, how))
        senses = [
            ("x", True),
            ("y", True),
            *([("x", False), ("y", False)] if family in ("I", "T", "2L", "L") else []),
        ]
        for lb, (axis, sagging) in product((0.0, *LENGTHS), senses if family in _FLEXURE else ()):
            found, args = (
                LRFD.flexure(s, ours, wide(held(3000, lb=lb)), axis, sagging, CB),
                (steel, lb, axis, sagging),
            )
            yield from each("flexure", found, lambda m, args=args: _FLEXURE[family](m, *args))
        for along, spacing in [("y", np.inf), ("y", 1500.0), ("x", np.inf)]:
            how = held(6000 if along == "y" else 30_000, stiffener_spacing=spacing)
            found, args = LRFD.shear(s, ours, wide(how), along), (steel, how, along)
            yield from each("shear", found, lambda m, args=args: shear(m, *args))


def main():
    found = defaultdict(list)
    families = sections()
    for family, members in families.items():
        for what, name, ours, (theirs, lower) in comparisons(family, members):
            found[what, lower].append((round(float(ours / theirs if theirs else 1 + ours), 4), name))
    print(sum(map(len, families.values())), "sections")
    for (what, lower), ratios in sorted(found.items()):
        off = sum(abs(ratio - 1) > 0.01 for ratio, _ in ratios)
        print(f"{what}: {len(ratios)} cases, {off} beyond 1%, ratio {min(ratios)} to {max(ratios)}. {lower}")


if __name__ == "__main__":
    main()
