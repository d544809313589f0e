"""Every layout that a search may choose for a member end."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask, Numbers
from sizer.connections.gusset.end import End
from sizer.connections.gusset.gauges import flange_gauge, two_gauges
from sizer.connections.gusset.layout import EndLayout, gauges, room, slot_wall
from sizer.connections.gusset.stack import Stack
from sizer.connections.parts.bolts import rounded_up, usual_spacing

_ROWS = np.arange(2.0, 31.0)
_ROOMY = 8  # diameters: a ply this wide needs no second look
_FEW_ROWS = 10
_MOST_LINES = 10
_WELD_LENGTHS = np.unique(rounded_up(40 * 1.05 ** np.arange(90), 10))
_SLOT_LENGTHS = np.array([1.0, 1.3, 1.6, 2.0, 3.0, 4.0, 6.0])  # of the tube's depth


class Layouts(NamedTuple):
    """Of a stack of ends, end by end. Those that differ only in length follow each other, the shortest first."""

    owner: Indices  # [row]: its end
    figures: Array  # [field of `EndLayout`, from `diameter` to `overhang`, row]

    def sets(self, stack: Stack) -> Iterator[tuple[Indices, EndLayout]]:
        """The rows of each bolt size, and their layouts."""
        for diameter in dict.fromkeys((0.0, *stack.ends[0].fastening.diameters)):
            if len(rows := np.flatnonzero(self.figures[0] == diameter)):
                own = self.figures[:, rows]
                yield (
                    rows,
                    EndLayout(stack.take(self.owner[rows]), *own[:3, 0].tolist(), *own[3:], offered=True),
                )

    @property
    def lengthens(self) -> Mask:
        """[row]: it is the row before, but for more rows of bolts or a longer weld."""
        kept = self.figures[[0, 3, 5, 6, 8]]
        return np.append(False, (kept[:, 1:] == kept[:, :-1]).all(axis=0) & (np.diff(self.owner) == 0))


def all_layouts(end: End) -> Iterator[EndLayout]:
    """Of one end, as arrays: one set for each bolt size."""
    stack = Stack([end])
    layouts = on_gusset(stack)
    if end.has_slotted_plate:
        welds = slot_welds(stack).figures[6:8]
        figures = np.repeat(layouts.figures, welds.shape[1], axis=1)
        figures[6:8] = np.tile(welds, len(layouts.owner))
        layouts = Layouts(np.zeros(figures.shape[1], dtype=int), figures)
    return (replace(each, end=end) for _, each in layouts.sets(stack))


def on_gusset(stack: Stack) -> Layouts:
    """The bolts, or else the welds.

    The narrowest is among them even where it does not fit, so that the rule which stops it can be named.
    """
    ends = stack.take(np.arange(len(stack)))
    overhangs = _overhangs(ends)
    if not ends.bolted:
        sizes = np.array(ends.fastening.weld_sizes)
        shape = len(stack), len(sizes), overhangs.shape[1], len(_WELD_LENGTHS)
        owner, size, overhang, length = np.indices(shape).reshape(4, -1)
        return _layouts(owner, *[0.0] * 6, sizes[size], _WELD_LENGTHS[length], overhangs[owner, overhang])
    parts = [_bolts(ends, diameter, overhangs) for diameter in dict.fromkeys(ends.fastening.diameters)]
    owner, figures = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
    order = np.argsort(owner, kind="stable")
    return Layouts(owner[order], figures[:, order])


def slot_welds(stack: Stack) -> Layouts:
    """Between a tube and its slotted plate. Any goes with any of the bolts, so the fewest stand in for those."""
    ends = stack.take(np.arange(len(stack)))
    section, sizes, diameter = (
        ends.section,
        np.array(ends.fastening.weld_sizes),
        min(ends.fastening.diameters),
    )
    useful = sizes <= np.maximum(1.5 * np.array(slot_wall(ends)), max(sizes.min(), 5.0))[:, None]
    owner, size, share = np.nonzero(useful[..., None] & (_SLOT_LENGTHS > 0))
    depth = np.maximum(np.maximum(section.depth, section.width), 40.0)
    bolts = diameter, *usual_spacing(diameter, ends.spacing(diameter)), 1.0, 2.0, 0.0
    return _layouts(owner, *bolts, sizes[size], rounded_up(_SLOT_LENGTHS[share] * depth[owner], 10), 0.0)


def line_counts(end: End) -> Array:
    """A web in the middle has as many lines on one side as on the other."""
    fewest = 2 if end.attachment.is_divided else 1
    return np.arange(fewest, _MOST_LINES + 1.0, fewest)


def has_room(end: End, diameter: float) -> bool:
    """For the fewest lines."""
    if end.attachment.width - end.attachment.divide > _ROOMY * diameter:
        return True
    tight, wide = gauges(end, diameter, 2.0 if end.attachment.is_divided else 1.0)
    return bool(tight <= wide)


def _bolts(ends: End, diameter: float, overhangs: Array) -> Layouts:
    counts = line_counts(ends)
    tight, wide = (each.T for each in np.broadcast_arrays(*gauges(ends, diameter, counts[:, None], True)))
    if ends.shop.standard_gauges:
        usual = np.reshape(_tabulated(ends), (-1, 1)) * (counts == 2)
        fits = (usual > 0) & (tight <= usual)
        low, high = room(ends, diameter, True)
        fits &= usual <= np.reshape(high - low, (-1, 1))
        tight, wide = np.where(fits, usual, tight), np.where(fits, usual, wide)
    there = np.stack([(tight <= wide) | (counts == counts[0]), wide > tight], axis=-1)  # [end, lines, gauge]
    # Beyond a few rows, more bolts than would shear at twice the member's yield force are of no use.
    one = float(ends.rules.bolt_shear(ends.bolt(diameter), ends.planes).value)
    bolts = counts[:, None] * _ROWS * ends.attachment.faces
    yields = np.array(2 * ends.section.area * ends.steel.fy)[:, None, None]
    useful = (_ROWS <= _FEW_ROWS) | (bolts * one <= yields)
    offered = there[..., None, None] & useful[:, :, None, None] & np.ones((overhangs.shape[1], 1), dtype=bool)
    owner, lines, way, overhang, rows = np.nonzero(offered)
    gauge = np.where(way, wide[owner, lines], tight[owner, lines])
    bolting = diameter, *usual_spacing(diameter, ends.spacing(diameter)), counts[lines], _ROWS[rows], gauge
    return _layouts(owner, *bolting, 0.0, 0.0, overhangs[owner, overhang])


def _tabulated(ends: End) -> Numbers:
    """Between two lines in a leg or a flange. 0 where there is no standard."""
    low, high = ends.attachment.body
    if ends.attachment.ply == "leg":
        return two_gauges(high - low)[1]
    return flange_gauge(high - low) * (ends.attachment.is_divided and ends.section.family != "2L")


def _overhangs(ends: End) -> Array:
    """[end, overhang]. A gusset may stand proud of a member at its edge whose whole force it takes.

    That is a chord, or on a single gusset any member: the rafter at a heel, or a brace.
    Its back must have no cover or flange in the way.
    """
    attachment = ends.attachment
    low, high = attachment.covered
    at_edge = ends.open[1] and (ends.chord or (attachment.faces == 1 and not ends.in_space))
    proud = at_edge and not (ends.through or ends.splice_plates) and attachment.covers_back
    return np.array(rounded_up(np.outer(high - low, [0.0, 0.5, 1.0] if proud else [0.0]), 10))


def _layouts(owner: Indices, *figures: float | Array) -> Layouts:
    table = np.empty((len(figures), len(owner)))
    for row, figure in zip(table, figures, strict=True):
        row[:] = figure
    return Layouts(owner, table)
