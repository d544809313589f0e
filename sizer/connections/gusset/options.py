"""What every layout of a member end costs and carries, on each plate in stock."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.working import quiet
from sizer.connections.gusset.end import End, Resistance
from sizer.connections.gusset.fasteners import detailing, fastener_strengths
from sizer.connections.gusset.fronts import Front
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import EndLoads, places_of
from sizer.connections.gusset.member import hole_limit, member_strengths
from sizer.connections.gusset.offer import Layouts, on_gusset, slot_welds
from sizer.connections.gusset.plate import gusset_strengths, whitmore_width
from sizer.connections.gusset.splicing import least_price
from sizer.connections.gusset.stack import Stack
from sizer.model import PASS_LIMIT, Limit

_CROWDED = 30.0

# Takes layouts, the plates' thickness, and one more figure for each layout.
Strengths = Callable[[EndLayout, Array, Array], Iterable[Resistance]]


@dataclass(frozen=True, eq=False)
class Options:
    """Rows are the layouts that keep the rules of detailing on some plate. None of it depends on the forces.

    The gusset is taken at its most favourable, so a layout that fails here fails in any joint.
    """

    end: End
    plates: tuple[float, ...]
    figures: Array  # as in `Layouts`
    lengthens: Mask
    sizes: Array  # [(lap, high, whitmore, packing, shear), row]
    price: Array  # [plate, row]: of all but the gussets and fillers; infinite where a rule is broken
    capacity: Array  # [field of `EndLoads`, plate, row]; the last fields only where the end has such a load
    welds: "Options | None" = None  # to a slotted plate. No check has both them and the bolts in it

    @property
    def lap(self) -> Array:
        return self.sizes[0]

    @property
    def high(self) -> Array:
        """The gusset's edge on the side of the section's back."""
        return self.sizes[1]

    @property
    def whitmore(self) -> Array:
        return self.sizes[2]

    def layout(self, row: int, weld: int = 0) -> EndLayout:
        figures = self.figures[:, row].tolist()
        if self.welds:
            figures[6:8] = self.welds.figures[6:8, weld].tolist()
        return EndLayout(self.end, *figures, offered=True)


class Packed(NamedTuple):
    """An end's options with its fillers, which cost steel and may weaken the bolts."""

    options: Options
    fillers: Array  # [plate]
    kept: Array | None = None  # [plate]: the most that any bolt keeps of its shear strength
    bolt: float = 0.0  # the one diameter that it may take. 0: any
    longest: float = np.inf  # a longer lap counts as dearer than it is

    def passing(self, loads: EndLoads) -> Array:
        """[plate, row]: the price where the layout carries these loads, and else infinite."""
        options, packing = self.options, self.options.sizes[3]
        price = options.price + packing * self.fillers[:, None] + self._of_welds(loads)[:, None]
        price = (price + self._of_covers(loads)) * np.where(options.lap > self.longest, _CROWDED, 1.0)
        return np.where(self._passes(loads), price, np.inf)

    def front(self, loads: EndLoads) -> Front:
        """The layouts that pass, and are no longer than they must be."""
        options, welds = self.options, self._of_welds(loads)
        passes = self._passes(loads)
        passes &= options.price < np.inf
        passes[:, 1:] &= ~(passes[:, :-1] & options.lengthens[1:])
        plate = (places := passes.ravel().nonzero()[0]) // passes.shape[1]
        row = places - plate * passes.shape[1]
        lap, high, _, packing, _ = options.sizes.take(row, axis=1)
        price = options.price.take(places) + packing * self.fillers[plate] + welds[plate]
        price = price + self._of_covers(loads)[row] if options.end.has_covers else price
        price = np.where(lap > self.longest, _CROWDED * price, price) if self.longest < np.inf else price
        return Front(plate, price, lap, options.end.attachment.low, high, packing)

    def nearest(self, plate: int, loads: EndLoads) -> int | None:
        """The cheapest row that passes, or else the strongest. None where none keeps the rules of detailing."""
        options = self.options
        if not np.isfinite(price := np.where(self._of_bolt, options.price[plate], np.inf)).any():
            return None
        needs = np.array([load.need for load in loads[: len(options.capacity)]])
        ratio = (needs[:, None] / np.maximum(options.capacity[:, plate], 1e-9)).max(axis=0, initial=1.0)
        if self.kept is not None:
            ratio = np.maximum(
                ratio, self._sheared(loads) / np.maximum(options.sizes[4] * self.kept[plate], 1e-9)
            )
        return int(np.lexsort((price, np.where(np.isfinite(price), ratio, np.inf)))[0])

    def weld(self, plate: int, loads: EndLoads) -> int | None:
        """The same, of the welds to any slotted plate."""
        return Packed(self.options.welds, self.fillers).nearest(plate, loads) if self.options.welds else 0

    def _passes(self, loads: EndLoads) -> Mask:
        capacity = self.options.capacity
        passes = np.ones(capacity.shape[1:], dtype=bool) & self._of_bolt
        for load, carried in zip(loads, capacity, strict=False):
            if load.force:
                passes &= carried >= load.need / PASS_LIMIT
        if self.kept is not None:
            passes &= self.options.sizes[4] * self.kept[:, None] >= self._sheared(loads) / PASS_LIMIT
        return passes

    @property
    def _of_bolt(self) -> Mask | bool:
        return self.options.figures[0] == self.bolt if self.bolt and self.options.end.bolted else True

    def _of_covers(self, loads: EndLoads) -> Array:
        """[row]: this side's half of them, without fillers."""
        end, diameters = self.options.end, self.options.figures[0]
        prices = np.zeros(len(diameters))
        for diameter in np.unique(diameters[self._of_bolt]).tolist() if end.has_covers else ():
            prices[diameters == diameter] = least_price(end, diameter, loads.covers)
        return prices

    def _sheared(self, loads: EndLoads) -> float:
        return loads.of("either", self.options.end.gusset_side).need

    def _of_welds(self, loads: EndLoads) -> Array:
        if self.options.welds is None:
            return np.zeros(len(self.fillers))
        return Packed(self.options.welds, 0 * self.fillers).passing(loads).min(axis=1, initial=np.inf)


@quiet
def tabulate(ends: Sequence[End], plates: tuple[float, ...]) -> list[Options]:
    """Of ends of one form, without buckling or fatigue."""
    stack = Stack(ends)
    tables = list(_tables(stack, on_gusset(stack), plates, False))
    if not ends[0].has_slotted_plate:
        return tables
    welds = _tables(stack, slot_welds(stack), plates, True)
    return [replace(table, welds=own) for table, own in zip(tables, welds, strict=True)]


@quiet
def limited(
    tables: Sequence[Options], strengths: Strengths, how: Array, welds: bool = False
) -> list[Options]:
    """Tables of one form with further strengths. `how` has a figure for each."""
    stack, counts = Stack([each.end for each in tables]), [len(each.lap) for each in tables]
    owner, thickness = np.repeat(np.arange(len(tables)), counts), np.array(tables[0].plates)[:, None]
    capacity = np.concatenate([each.capacity for each in tables], axis=-1)
    for rows, layouts in Layouts(owner, np.hstack([each.figures for each in tables])).sets(stack):
        found = strengths(_marked(layouts), thickness, how[owner[rows]])
        capacity[..., rows] = _least(capacity[..., rows], found, welds)
    parts = np.split(capacity, np.cumsum(counts)[:-1], axis=-1)
    slots = [each.welds for each in tables if each.welds]
    own = limited(slots, strengths, how, True) if slots else [None] * len(tables)
    return [
        replace(each[0], capacity=each[1].copy(), welds=each[2])
        for each in zip(tables, parts, own, strict=True)
    ]


def _tables(stack: Stack, offered: Layouts, plates: tuple[float, ...], welds: bool) -> Iterator[Options]:
    """`welds`: only what the welds to a slotted plate cost and carry. Else all but that."""
    thickness, count = np.array(plates)[:, None], len(offered.owner)
    sizes, price = np.zeros((5, count)), np.zeros((len(plates), count))
    capacity = np.zeros((_fields(stack.ends[0]), len(plates), count))
    for rows, layouts in offered.sets(stack):
        marked, shape = _marked(layouts), (len(plates), len(rows))
        fasteners = list(fastener_strengths(marked, thickness, 0.0))
        others = (*member_strengths(marked, thickness), *gusset_strengths(marked, thickness))
        least = _least(np.full((len(capacity), *shape), np.inf), (*fasteners, *others), welds)
        if limit := hole_limit(layouts, thickness):
            least[places_of("rupture", "member")] *= breach([limit], shape) <= PASS_LIMIT
        capacity[..., rows], own = least, layouts.price(thickness, 0.0)
        if welds:
            own = own - replace(layouts, weld_size=0.0, weld_length=0.0).price(thickness, 0.0)
        rules = (
            each
            for each in detailing(marked, thickness)
            if _of_slot(each.demand, each.allowed.value) == welds
        )
        price[:, rows] = np.where(breach(rules, shape) <= PASS_LIMIT, own, np.inf)
        packing = layouts.price(plates[0], 1.0) - layouts.price(plates[0], 0.0)
        shear = next((each.value for _, each, _ in fasteners if each.name == "bolt-shear"), np.inf)
        shear = np.max(shear, axis=0) if np.ndim(shear) == 2 else shear  # a thin plate grips least
        for row, size in zip(
            sizes, (layouts.lap, layouts.band[1], whitmore_width(layouts), packing, shear), strict=True
        ):
            row[rows] = size
    kept = np.flatnonzero(np.isfinite(price).any(axis=0))
    sound = Layouts(offered.owner[kept], offered.figures[:, kept])
    lengthens, starts = sound.lengthens[: len(kept)], np.searchsorted(sound.owner, np.arange(len(stack) + 1))
    for end, start, stop in zip(stack.ends, starts, starts[1:], strict=False):
        of_end = partial(np.take, indices=kept[start:stop], axis=-1)
        yield Options(
            end,
            plates,
            of_end(offered.figures),
            lengthens[start:stop],
            *map(of_end, (sizes, price, capacity)),
        )


def _marked(layouts: EndLayout) -> EndLayout:
    """The welds to a slotted plate get a third axis, by which all that depends on them is known."""
    if not layouts.end.has_slotted_plate:
        return layouts
    size, length = (np.reshape(each, (1, 1, -1)) for each in (layouts.weld_size, layouts.weld_length))
    return replace(layouts, weld_size=size, weld_length=length)


def _of_slot(*figures: Numbers) -> bool:
    return any(getattr(each, "ndim", 0) == 3 for each in figures)


def _fields(end: End) -> int:
    if end.splice_plates:
        last = "splice_cycle" if end.endurance else "splice_compression"
    else:
        last = "member_cycle" if end.endurance else "along" if end.through else "crushing"
    return EndLoads._fields.index(last) + 1


def _least(capacity: Array, resistances: Iterable[Resistance], welds: bool) -> Array:
    for action, strength, side in resistances:
        if _of_slot(strength.value) == welds:
            least = capacity[places_of(action, side)]
            np.minimum(least, strength.value, out=least)
    return capacity


def breach(limits: Iterable[Limit], shape: tuple[int, ...]) -> Array:
    """The largest ratio among these rules."""
    worst = np.zeros((1, *shape))
    for demand, allowed in limits:
        np.maximum(worst, demand / np.maximum(allowed.value, 1e-9), out=worst)
    return worst[0]
