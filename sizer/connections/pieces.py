"""What the workshop buys, cuts, welds and paints for one member."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import sqrt

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.connections.parts.bolts import plate_piece, weld_mass
from sizer.connections.stitches import stitch_plates
from sizer.model import Group, Material, Piece
from sizer.sections import Section, SectionArray
from sizer.sections.outlines import outline
from sizer.sections.strips import strips

_GIRTH_OF_AN_AREA = 9.2  # times its root: an equal angle whose legs are ten times their thickness
STITCH_FILLET = 5.0


def profile_pieces(
    s: SectionArray, steel: Material, length: Array, mass: Array, share: Numbers
) -> Iterator[Piece]:
    """Rolled and built-up ones apart, as a family may have both. Each is nothing in the other's rows."""
    count, girth, edges, weld = s.each(_work)
    cut = 2 * share * s.weighed_area + edges * length
    for welded in np.unique(s.welded).tolist():
        own = s.welded == welded
        yield Piece(
            "profile",
            "",
            own * share * count,
            own * mass,
            own * length,
            steel.name,
            s.family,
            surface=own * girth * length,
            cut=own * cut,
            welded=welded,
            weld=own * weld * length,
        )


def fitting_pieces(s: SectionArray, group: Group, stitches: Array, end_plates: Numbers) -> Iterator[Piece]:
    if s[0].is_pair:
        number, length, width, thickness = stitch_plates(s)
        # Four fillets as long as it hold a filler, and two each batten.
        fillets = stitches * weld_mass(STITCH_FILLET, 4 * length)
        plates = plate_piece(group.material, stitches * number * (thickness > 0), length, width, thickness)
        yield replace(plates, kind="fitting", weld=fillets)
    if ends := group.end_plates:
        yield replace(plate_piece(group.material, 2.0, ends.length, ends.width, end_plates), kind="fitting")


def seams(section: Section) -> tuple[int, float]:
    """The fillets along a built-up section, and their leg."""
    if not (plates := strips(section)):
        return 0, 0.0
    leg = 6.0 if max(each.thickness for each in plates) <= 20 else 8.0
    return 2 if sum(each.number for each in plates) == 2 else 4, leg


@lru_cache(maxsize=1 << 16)
def _work(section: Section) -> tuple[float, float, float, float]:
    """Its pieces; and for each mm of length the mm² to paint, the mm² of edges to cut, and the kg of seams.

    The inside of a closed section is not painted.
    """
    rings = [part.outer for part in outline(section)]
    girth = sum(float(np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum()) for ring in rings)
    girth = girth or _GIRTH_OF_AN_AREA * sqrt(section.area)
    if not (plates := strips(section)):
        return 1.0 + section.is_pair, girth, 0.0, 0.0
    count, edges = (
        sum(each.number for each in plates),
        sum(2 * each.number * each.thickness for each in plates),
    )
    fillets, leg = seams(section)
    return count, girth, edges, float(weld_mass(leg, fillets))
