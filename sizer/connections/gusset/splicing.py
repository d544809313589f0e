"""A chord that is spliced at a node: cover plates on the elements that its gussets do not hold."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import inf
from typing import NamedTuple

from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.attachment import Attachment
from sizer.connections.gusset.covers import Cover, CoverLoads
from sizer.connections.gusset.elements import FOOT, Bay, Element, elements, perforated
from sizer.connections.gusset.end import End
from sizer.connections.gusset.records import CoverDesign
from sizer.sections import Section

_HEAD = 25.0  # of a cover's bolt, with its washer
_HOLE, _WIDTHS = 25.0, 20.0
_BESIDE_A_FLANGE = 45.0  # a splice plate and the heads on it
_KEPT = 20_000


class Covered(NamedTuple):
    """One element, on one side of the splice."""

    cover: Cover
    extent: float
    filler: float


def with_covers(
    s: Section, held: Attachment, bolted: bool, thickest: float
) -> tuple[Attachment, tuple[Element, ...]]:
    """The attachment with room for the covers, and the elements that take them. A slotted tube has none."""
    others = () if held.is_tube else elements(s)[not held.by_flats]
    if not others:
        return held, ()
    if held.is_closed:
        others = perforated(others[0])
    elif held.is_cut:
        others = tuple(map(_half, others))
    elif s.family == "2L" and not held.by_flats:
        others = (_by_leg(others[0], s),)
    elif bolted and held.faces == 2 and held.is_divided:
        width = others[0].width - 2 * max(_BESIDE_A_FLANGE - s.root, 0.0)
        others = (replace(others[0], width=width, bays=(Bay(-width / 2, width / 2),)),)
    # Where the thickest plate cannot match an element, all covers take less alike, and so stay in balance.
    plates = (
        each.count * each.plates * (each.width - _HOLE * each.lines * bolted) * thickest for each in others
    )
    share = min(1.0, *(max(area, 1.0) / each.area for area, each in zip(plates, others, strict=True)))
    others = tuple(replace(each, area=share * each.area) for each in others)
    outer = [each.area / each.count / max(each.width, 1.0) for each in others if each.planes == 1]
    nut = min(max(0.2 * (held.body[1] - held.body[0]), 25.0), 55.0) * bolted
    proud = 1.25 * max(outer) + 4 + nut if outer else 0.0
    shy = _HEAD * (bolted and not any(held.free) and not held.is_divided)
    flat, on_one_side = (held.flat[0] + shy, held.flat[1] - shy), s.family in ("L", "2L", "T", "PI")
    if shy and held.is_closed:
        # Boxes of one depth mostly have one width of splice plate so, which then needs no step.
        half = _WIDTHS * (flat[1] // _WIDTHS)
        flat = -half, half
    # Covers on one side of the axis leave the rest of the force to act on the other. Angles are exempt.
    moment = sum(each.area * each.level * (-1 if each.ply == FOOT else 1) for each in others)
    pull = (
        -moment / (s.area - sum(each.area for each in others)) if s.family in ("T", "PI") and outer else 0.0
    )
    held = replace(held, pull=pull)
    drilled = sum(each.drilled for each in others) * bolted
    return replace(
        held, flat=flat, shy=shy, drilled=drilled, proud=(proud * (not on_one_side), proud)
    ), others


def _half(flange: Element) -> Element:
    """What is left of it beside the gusset."""
    low, high, faces, _ = flange.bays[-1]
    width = high - low
    return replace(
        flange,
        area=flange.area * width / flange.width,
        width=width,
        bays=(Bay(-width / 2, width / 2, faces),),
    )


def _by_leg(legs: Element, s: Section) -> Element:
    """A plate on each of a pair's outstanding legs, so that the gusset may stand proud between them."""
    (low, high, faces, usual), middle = legs.bays[-1], (s.gap + s.b) / 2
    bay = Bay(low - middle, high - middle, faces, usual and usual - middle)
    return replace(legs, count=2, width=s.b, bays=(bay,), heel=-s.b / 2)


def least_price(end: End, diameter: float, loads: CoverLoads) -> float:
    """Of one side's covers, whatever the other side is."""
    total = 0.0
    for cover in end.covers(diameter):
        best, element = inf, cover.element
        ply = (
            element.plies
            * element.thickness
            * max(end.steel.fu / end.plate_steel.fu, end.steel.fy / end.plate_steel.fy)
        )
        for thickness in (each for each in end.cover_stock(element) if each >= cover.thickness):
            own = _cover(cover, thickness, cover.back)
            extent, passes = own.shortest(0.0, loads)
            best = min(best, _price(end, own, extent)) if passes else best
            # Once the element is the weaker ply, a thicker plate saves no bolt. It may still save weld.
            if passes and (extent == own.extents[0] or (diameter and element.plates * thickness >= ply)):
                break
        total += best
    return total


def choose_covers(
    assembly: Assembly, diameters: dict[int, float], loads: dict[int, CoverLoads]
) -> dict[int, tuple[CoverDesign, ...]]:
    """By slot of the chord. Each plate is the thinnest that matches both sides and passes."""
    slots = list(diameters)
    found: dict[int, tuple[CoverDesign, ...]] = dict.fromkeys(slots, ())
    for place, pair in enumerate(zip(*(assembly.ends[n].covers(diameters[n]) for n in slots), strict=True)):
        stock = min(
            (assembly.ends[n].cover_stock(each.element) for n, each in zip(slots, pair, strict=True)), key=len
        )
        for thickness in [each for each in stock if each >= max(cover.thickness for cover in pair)] or stock[
            -1:
        ]:
            sides = [
                _cover(cover, thickness, assembly.setbacks[n]).shortest(
                    assembly.cover_fillers(n)[place], loads[n]
                )
                for n, cover in zip(slots, pair, strict=True)
            ]
            if all(passes for _, passes in sides):
                break
        for slot, (extent, _) in zip(slots, sides, strict=True):
            found[slot] += (CoverDesign(thickness, extent),)
    return found


def as_built(
    assembly: Assembly, slot: int, diameter: float, designs: tuple[CoverDesign, ...]
) -> Iterator[Covered]:
    covers, fillers = assembly.ends[slot].covers(diameter), assembly.cover_fillers(slot)
    for cover, (thickness, extent), filler in zip(covers, designs, fillers, strict=True):
        yield Covered(_cover(cover, thickness, assembly.setbacks[slot]), extent, filler)


@lru_cache(_KEPT)
def _cover(cover: Cover, thickness: float, back: float) -> Cover:
    """One object for each, as it keeps its table of strengths."""
    return replace(cover, thickness=thickness, back=back)


def _price(end: End, cover: Cover, extent: float) -> float:
    return float(sum(map(end.prices.of, cover.pieces(extent, 0.0))))
