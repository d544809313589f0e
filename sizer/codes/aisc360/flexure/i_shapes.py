"""I-shapes and channels, AISC 360-16 F2 to F6."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.aisc360.buckling import built_up_ratio
from sizer.codes.aisc360.compression import flange_kc, plate_ratio
from sizer.codes.aisc360.flexure.common import Beam, inelastic, noncompact, plastic_moment
from sizer.codes.citation import cite, said
from sizer.codes.slenderness import connector_spacing
from sizer.codes.working import Working, either, lesser, refusal, rule

# No channel of uniform thickness has a smaller Cw/(Iy·ho²/4).
_CHANNEL_WARPING = 0.69


class Girder(NamedTuple):
    """An I seen from its compression flange, in the symbols of F4."""

    bf: Array
    tf: Array
    ho: Array
    hc: Array
    hp: Array
    sxc: Array
    sxt: Array
    share: Array  # Iyc/Iy
    aw: Array
    rt: Array
    symmetric: Mask


def _girder(beam: Beam) -> Girder:
    s = beam.s
    top = s.b, s.tf
    bottom = (s.dim("b_bottom"), s.dim("tf_bottom")) if s.family == "I" else top
    (bf, tf), (bt, tt) = (top, bottom) if beam.sagging else (bottom, top)
    clear = s.depth - tf - tt
    fillets = clear - plate_ratio(s, "web") * s.tw
    hc = np.maximum(2 * ((s.depth - s.cy if beam.sagging else s.cy) - tf) - fillets, 0)
    hp = np.clip(clear + (bt * tt - bf * tf) / s.tw - fillets, 1e-9, 2 * clear)
    aw = hc * s.tw / (bf * tf)
    sxt = s.sx_bottom if beam.sagging else s.sx_top
    rt, share = bf / np.sqrt(12 + 2 * aw), tf * bf**3 / 12 / s.iy
    ho, symmetric = clear + (tf + tt) / 2, (bf == bt) & (tf == tt)
    return Girder(bf, tf, ho, hc, hp, beam.compressed, sxt, share, aw, rt, symmetric)


def _lateral(
    beam: Beam, article: str, mp: Numbers, fl: Numbers, sx: Array, lp: Array, rt: Array, j: Array
) -> tuple[Working, Array]:
    """Eqs. F2-2 to F2-6, and F4-2 to F4-8, with jc = J·c/(Sx·ho). Also the Lb above which they apply."""
    e, clause = beam.steel.E, cite(article, "lateral-torsional buckling")
    lr = 1.95 * rt * e / fl * np.sqrt(j + np.sqrt(j**2 + 6.76 * (fl / e) ** 2))
    square = (beam.lb / rt) ** 2
    value = beam.cb * np.pi**2 * e / square * np.sqrt(1 + 0.078 * j * square) * sx
    formula = "Cb·π²·E/(Lb/rts)²·√(1 + 0.078·jc·(Lb/rts)²)·Sx"
    elastic = rule(clause, formula, value, Cb=beam.cb, E=e, Lb=beam.lb, rts=rt, jc=j, Sx=sx)
    line = inelastic(clause, beam, mp, fl * sx, lp, lr, beam.cb)
    return either(beam.lb > lr, elastic, line), np.minimum(lp, lr)


def _f2(beam: Beam, mp: Working, iy: Array, j: Array, cw: Array, article: str = "F2") -> Working:
    """Lateral-torsional buckling with these Iy, J and Cw, which for a pair are those of both parts."""
    s = beam.s
    ho = s.depth - s.tf
    c = ho / 2 * np.sqrt(iy / cw) if s.family in ("C", "2C") else 1.0
    lp, rts = 1.76 * np.sqrt(iy / s.area) * beam.root, np.sqrt(np.sqrt(iy * cw) / s.sx)
    jc = j * c / (s.sx * ho)
    buckled, beyond = _lateral(beam, article, beam.fy * s.zx, 0.7 * beam.fy, s.sx, lp, rts, jc)
    return lesser(mp, buckled, beam.lb > beyond)


def _flange(
    beam: Beam, article: str, upper: Working, mp: Numbers, fl: Numbers, sx: Array, ratio: Array
) -> Working:
    """Eqs. F3-1 and F3-2, and their likes in F4 and F5."""
    kc, e, clause = flange_kc(beam.s), beam.steel.E, cite(article, "flange local buckling")
    compact, most = 0.38 * beam.root, 0.95 * np.sqrt(kc * e / fl) if beam.s.family == "I" else beam.root
    slender = rule(clause, "0.9·E·kc·Sx/λ²", 0.9 * e * kc * sx / ratio**2, E=e, kc=kc, Sx=sx, λ=ratio)
    buckled = either(ratio > most, slender, noncompact(clause, mp, fl * sx, ratio, compact, most))
    return lesser(upper, buckled, ratio > compact)


def _compact_web(beam: Beam) -> Working:
    """F2 and F3."""
    s, mp = beam.s, plastic_moment(beam, "F2")
    if s.family == "2C":
        # The pair buckles as a whole, eased by the shearing of its stitches (E6), or a channel does alone.
        whole = built_up_ratio(s, replace(beam.held, ly=beam.lb)).value
        strength = _f2(beam, mp, s.area * (beam.lb / whole) ** 2, s.j, s.cw)
        between = replace(beam.held, unbraced=np.minimum(beam.held.unbraced, connector_spacing(beam.held)))
        iy = s.area * s.r_part**2
        cw = _CHANNEL_WARPING * iy * (s.depth - s.tf) ** 2 / 4
        strength = _f2(replace(beam, held=between, cb=1.0), strength, iy, s.j, cw, said("F2 for one channel"))
    else:
        strength = _f2(beam, mp, s.iy, s.j, s.cw)
    return _flange(beam, "F3", strength, mp.value, 0.7 * beam.fy, s.sx, plate_ratio(s, "flange"))


def _noncompact_web(beam: Beam, g: Girder) -> Working:
    """F4."""
    s, fy = beam.s, beam.fy
    mp, ratio, most = fy * np.minimum(s.zx, 1.6 * s.sx), g.hc / s.tw, 5.7 * beam.root
    lopsided = np.minimum(g.hc / g.hp * beam.root / (0.54 * mp / (fy * s.sx) - 0.09) ** 2, most)
    compact = np.where(g.symmetric, 3.76 * beam.root, lopsided)

    def plastified(clause: str, sx: Array) -> Working:
        """Rpc·Myc or Rpt·Myt, Eqs. F4-9, F4-10 and F4-16."""
        full = rule(clause, "Mp", mp, Mp=mp)
        part = lesser(full, noncompact(clause, mp, fy * sx, ratio, compact, most), ratio > compact)
        return either(g.share > 0.23, part, rule(clause, "Fy·Sx", fy * sx, Fy=fy, Sx=sx))

    upper = plastified(cite("F4", "compression flange yielding"), g.sxc)
    fl = fy * np.clip(g.sxt / g.sxc, 0.5, 0.7)
    j = np.where(g.share > 0.23, s.j, 0.0) / (g.sxc * g.ho)
    buckled, beyond = _lateral(beam, "F4", upper.value, fl, g.sxc, 1.1 * g.rt * beam.root, g.rt, j)
    strength = lesser(upper, buckled, beam.lb > beyond)
    strength = _flange(beam, "F4", strength, upper.value, fl, g.sxc, g.bf / (2 * g.tf))
    return lesser(strength, plastified(cite("F4", "tension flange yielding"), g.sxt), g.sxt < g.sxc)


def bend_buckling(beam: Beam, aw: Array, ratio: Array) -> Array:
    """Rpg, Eq. F5-6."""
    aw = np.minimum(aw, 10)
    return np.minimum(1 - aw / (1200 + 300 * aw) * (ratio - 5.7 * beam.root), 1)


def _slender_web(beam: Beam, g: Girder) -> Working:
    """F5."""
    fy, e, clause = beam.fy, beam.steel.E, cite("F5", "lateral-torsional buckling")
    my = rule(cite("F5", "compression flange yielding"), "Fy·Sx", fy * g.sxc, Fy=fy, Sx=g.sxc)
    lp, lr = 1.1 * g.rt * beam.root, np.pi * g.rt * np.sqrt(e / (0.7 * fy))
    value = beam.cb * np.pi**2 * e / (beam.lb / g.rt) ** 2 * g.sxc
    elastic = rule(clause, "Cb·π²·E/(Lb/rt)²·Sx", value, Cb=beam.cb, E=e, Lb=beam.lb, rt=g.rt, Sx=g.sxc)
    line = inelastic(clause, beam, my.value, 0.7 * my.value, lp, lr, beam.cb)
    flange = lesser(my, either(beam.lb > lr, elastic, line), beam.lb > lp)
    flange = lesser(flange, _flange(beam, "F5", my, my.value, 0.7 * fy, g.sxc, g.bf / (2 * g.tf)))
    rpg = bend_buckling(beam, g.aw, g.hc / beam.s.tw)
    strength = flange.feeds("Mc", "{}", "Rpg·Mc", rpg * flange.value, Rpg=rpg)
    return lesser(strength, rule(cite("F5", "tension flange yielding"), "Fy·Sx", fy * g.sxt, Fy=fy, Sx=g.sxt))


def major_axis(beam: Beam) -> Working:
    s = beam.s
    strength, web = _compact_web(beam), plate_ratio(s, "web")
    stocky = web <= 3.76 * beam.root
    if s.family in ("C", "2C"):
        return either(stocky, strength, refusal(said("F2 does not cover a channel with a noncompact web")))
    g = _girder(beam)
    if np.all(plain := stocky & g.symmetric):
        return strength
    thin = either(g.hc / s.tw > 5.7 * beam.root, _slender_web(beam, g), _noncompact_web(beam, g))
    spacing = beam.held.stiffener_spacing / (web * s.tw)
    most = np.where(spacing <= 1.5, 12 * beam.root, 0.4 * beam.root**2)
    most = np.where(spacing > 3, np.minimum(most, 260), most)
    thin = either((web > most) | (g.aw > 10), refusal(said("F13.2 does not allow so slender a web")), thin)
    uneven = ~g.symmetric & ((g.share < 0.1) | (g.share > 0.9))
    thin = either(uneven, refusal(said("F13.2 does not allow flanges so unlike")), thin)
    return either(plain, strength, thin)


def outstanding(beam: Beam, article: str, upper: Working, mp: Numbers, ratio: Array) -> Working:
    """Local buckling of plates whose free edge is most compressed, Eqs. F6-2 to F6-4."""
    e, modulus, clause = beam.steel.E, beam.elastic, cite(article, "flange local buckling")
    slender = rule(clause, "0.69·E·S/λ²", 0.69 * e * modulus / ratio**2, E=e, S=modulus, λ=ratio)
    line = noncompact(clause, mp, 0.7 * beam.fy * modulus, ratio, 0.38 * beam.root, beam.root)
    return lesser(upper, either(ratio > beam.root, slender, line), ratio > 0.38 * beam.root)


def minor_axis(beam: Beam) -> Working:
    mp = plastic_moment(beam, "F6", capped=True)
    return outstanding(beam, "F6", mp, mp.value, plate_ratio(beam.s, "flange"))
