"""Slenderness ratios of members and of the parts of a pair, for any code's limits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.citation import in_turn, said
from sizer.codes.protocol import Restraint
from sizer.codes.working import Basis, Working, either, rule
from sizer.messages import Message
from sizer.model import Limit, Material
from sizer.model.members import SlendernessLimits
from sizer.sections import Plate, SectionArray, traits

PlateRule = Callable[[SectionArray, Material, Plate], Numbers]  # the largest b/t

NAMED_LIMITS = {"arema": SlendernessLimits(100.0, 200.0, 120.0, Message("AREMA chapter 15"))}
PAIRS = ("2L", "2C")
_PLATES = {
    "flange": said("flange"),
    "web": said("web"),
    "leg": said("leg"),
    "stem": said("stem"),
    "wall": said("wall"),
    "cover": said("cover"),
    "outstand": said("outstand"),
    "round": said("round"),
}


class Bound(NamedTuple):
    """A ratio, the most that it may be, and where that holds."""

    ratio: Working
    most: Numbers
    applies: Mask | bool


def tightest(basis: Basis, name: str, bounds: list[Bound], recalled: bool) -> Limit:
    """One limit, by the bound that each element comes nearest to breaking."""
    demand, most = rule(said("sets no limit here"), "0", 0.0), bounds[0].most
    for ratio, cap, applies in bounds:
        worse = applies & (ratio.value / cap > demand.value / most)
        demand, most = either(worse, ratio, demand), np.where(worse, cap, most)
    return basis.limit(name, demand, most, recalled=recalled)


def plate_limit(
    basis: Basis, s: SectionArray, steel: Material, pushed: Mask, clause: str, most: PlateRule
) -> list[Limit]:
    """`plate-slenderness`, for a code that allows no slender plates in compression."""
    bounds = []
    for plate in s.plates:
        words = in_turn(", ", clause, _PLATES[plate.kind])
        ratio = rule(words, "b/t", plate.b / plate.t, b=plate.b, t=plate.t)
        bounds.append(Bound(ratio, most(s, steel, plate), pushed))
    return [tightest(basis, said("plate-slenderness"), bounds, recalled=True)] if bounds else []


def _may_be_skew(s: SectionArray) -> bool:
    """A section that is known by its figures alone may give a least radius of its own."""
    return traits(s.family).skew or s.family == "GENERAL"


def least_radius(s: SectionArray) -> Array:
    plain = np.minimum(s.rx, s.ry)
    return np.fmin(plain, s.r_min) if _may_be_skew(s) else plain


def member_ratio(s: SectionArray, lx: Array, ly: Array, symbol: str = "Lc") -> Working:
    """The largest length over radius. An oblique principal axis takes the longer of the two lengths."""

    def about(clause: str, length: Array, radius: Array) -> Working:
        return rule(clause, f"{symbol}/r", length / radius, **{symbol: length, "r": radius})

    x, y = about(said("about {axis}", axis="x"), lx, s.rx), about(said("about {axis}", axis="y"), ly, s.ry)
    ratio = either((y.value > x.value) | np.isnan(y.value), y, x)
    if not _may_be_skew(s):
        return ratio
    oblique = s.r_min < np.minimum(s.rx, s.ry) * (1 - 1e-9)
    return either(oblique, about(said("about the minor principal axis"), np.maximum(lx, ly), s.r_min), ratio)


def without_k(length: Array, held: Restraint) -> Array:
    """A buckling length with any K below 1 taken out again."""
    return np.maximum(length, np.minimum(length / np.minimum(held.k, 1.0), held.length))


def tie_ratio(s: SectionArray, held: Restraint, longest: Numbers = np.inf) -> Working:
    """L/r of a member in tension, between its braces."""
    lx, ly = (np.minimum(without_k(length, held), longest) for length in (held.lx, held.ly))
    return member_ratio(s, lx, ly, "L")


def connector_spacing(held: Restraint) -> Array:
    """A pair without stitches is still joined at its ends."""
    return np.fmin(held.stitch_spacing, held.length)


def part_ratio(s: SectionArray, held: Restraint, clause: str) -> Working:
    """a/ri of one part of a pair, between connectors."""
    a = connector_spacing(held)
    return rule(clause, "a/ri", a / s.r_part, a=a, ri=s.r_part)
