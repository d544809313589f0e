"""What every layout of a member end costs and carries, on each plate in stock.

None of it depends on the forces, so one table serves every node and round that has such an end.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sizer.arrays import Array, Indices
from sizer.connections.gusset.end import End, Resistance
from sizer.connections.gusset.fasteners import detailing, fastener_strengths
from sizer.connections.gusset.fatigue import fatigue_strengths
from sizer.connections.gusset.layout import EndLayout, all_layouts
from sizer.connections.gusset.loads import EndLoads, places_of
from sizer.connections.gusset.member import hole_limit, member_strengths
from sizer.connections.gusset.plate import buckling_strengths, gusset_strengths, whitmore_width
from sizer.model import PASS_LIMIT, Limit

_KEPT_TABLES = 1500


@dataclass(frozen=True, eq=False)
class Options:
    """Rows are the layouts that keep the rules of detailing on some plate; columns are the plates.

    The gusset is taken at its most favourable, so a layout that fails here fails in any joint.
    """

    end: End
    plates: tuple[float, ...]
    sets: tuple[EndLayout, ...]
    source: Indices  # [row, (set, place in it)]
    lap: Array  # [row, 1], as are the next four
    high: Array  # the gusset's edge on the side of the section's back
    whitmore: Array
    packing: Array  # the price of each mm of filler
    shear: Array  # the bolts' strength without fillers
    price: Array  # of all but the gussets; infinite where a rule is broken
    capacity: Array  # [field of `EndLoads`, row, plate]; the last fields only where the end has such a load

    def layout(self, row: int) -> EndLayout:
        number, place = self.source[row]
        return self.sets[number].take(int(place))

    def passing(self, loads: EndLoads) -> Array:
        """The price where the layout carries these loads, and else infinite."""
        price = self.price
        for load, capacity in zip(loads, self.capacity, strict=False):
            if load.force:
                price = np.where(capacity >= load.need / PASS_LIMIT, price, np.inf)
        return price

    def ratio(self, loads: EndLoads) -> Array:
        needs = np.array([load.need for load in loads[: len(self.capacity)]])
        return (needs[:, None, None] / np.maximum(self.capacity, 1e-9)).max(axis=0)


class Stock:
    """The tables that a search has needed so far."""

    def __init__(self) -> None:
        self._plain = lru_cache(_KEPT_TABLES)(_plain)
        self._limited = lru_cache(2 * _KEPT_TABLES)(_limited)
        self._weakening = lru_cache(_KEPT_TABLES)(_weakening)

    def options(
        self, end: End, plates: tuple[float, ...], fillers: Array, free: float | None, gripped: bool
    ) -> Options:
        """`fillers` go by plate. A strut's gusset is unbraced for at least `free` in front of it.

        `gripped` says whether the bolts are slip-critical, for fatigue.
        """
        options = self._plain(end, plates)
        if not options.sets:
            return options
        if end.endurance:
            options = self._limited(options, fatigue_strengths, gripped)
        if free is not None:
            options = self._limited(options, buckling_strengths, 10 * (free // 10))
        if not fillers.any():
            return options
        capacity = options.capacity
        if end.bolted and (shares := self._weakening(end, tuple(fillers.tolist()))).min() < 1:
            capacity = capacity.copy()
            sheared = capacity[places_of("either", end.gusset_side)]
            np.minimum(sheared, options.shear * shares, out=sheared)
        return replace(options, price=options.price + options.packing * fillers, capacity=capacity)


def _weakening(end: End, fillers: tuple[float, ...]) -> Array:
    """[plate]: the most that any bolt keeps of its shear strength."""
    bolts, packed = map(end.bolt, end.fastening.diameters), np.array([0.0, *fillers])
    strengths = (end.rules.bolt_shear(bolt, end.planes, 0.0, packed).value for bolt in bolts)
    return np.max([np.divide(each[1:], each[0]) for each in map(np.asarray, strengths)], axis=0)


def _limited(options: Options, strengths: Callable[..., Iterable[Resistance]], how: float) -> Options:
    """`strengths` takes the layouts, the plates and `how`."""
    plates, columns = options.plates, [layouts.column() for layouts in options.sets]
    found = [_capacities(strengths(each, np.array(plates), how), each, plates) for each in columns]
    return replace(options, capacity=np.minimum(options.capacity, np.concatenate(found, axis=1)))


def _plain(end: End, plates: tuple[float, ...]) -> Options:
    """Without fillers, buckling or fatigue."""
    thickness, sets = np.array(plates), list[EndLayout]()
    figures, prices = [np.zeros((0, 7))], [np.zeros((0, len(plates)))]
    capacities: list[Array] = [np.zeros((_fields(end), 0, len(plates)))]
    for layouts in all_layouts(end):
        sound = breach(detailing(layouts.column(), thickness), layouts, plates) <= PASS_LIMIT
        if not len(kept := np.flatnonzero(sound.any(axis=1))):
            continue
        sets.append(layouts.take(kept))
        column = sets[-1].column()
        fasteners = list(fastener_strengths(column, thickness, 0.0))
        others = (*member_strengths(column, thickness), *gusset_strengths(column, thickness))
        capacities.append(_capacities((*fasteners, *others), column, plates))
        if limit := hole_limit(column, thickness):
            capacities[-1][places_of("rupture", "member")] *= breach([limit], column, plates) <= PASS_LIMIT
        prices.append(np.where(sound[kept], column.price(thickness, 0.0), np.inf))
        packing = column.price(plates[0], 1.0) - column.price(plates[0], 0.0)
        shear = next((each.value for _, each, _ in fasteners if each.name == "bolt-shear"), np.inf)
        shear = np.max(shear, axis=1, keepdims=True) if np.ndim(shear) else shear  # a thin plate grips least
        place = len(sets) - 1, np.arange(len(kept))[:, None]
        sizes = column.lap, column.band[1], whitmore_width(column)
        figures.append(np.hstack(np.broadcast_arrays(*place, *sizes, packing, shear)))
    numbers, lap, high, whitmore, packing, shear = np.hsplit(np.concatenate(figures), range(2, 7))
    source, price, capacity = numbers.astype(int), np.concatenate(prices), np.concatenate(capacities, axis=1)
    return Options(end, plates, tuple(sets), source, lap, high, whitmore, packing, shear, price, capacity)


def _fields(end: End) -> int:
    if end.splice_plates:
        last = "splice_cycle" if end.endurance else "splice_compression"
    else:
        last = "member_cycle" if end.endurance else "along" if end.through else "rupture"
    return EndLoads._fields.index(last) + 1


def _rows(layouts: EndLayout) -> int:
    return np.size(layouts.overhang)


def _capacities(resistances: Iterable[Resistance], layouts: EndLayout, plates: tuple[float, ...]) -> Array:
    capacity = np.full((_fields(layouts.end), _rows(layouts), len(plates)), np.inf)
    for action, strength, side in resistances:
        least = capacity[places_of(action, side)]
        np.minimum(least, strength.value, out=least)
    return capacity


def breach(limits: Iterable[Limit], layouts: EndLayout, plates: tuple[float, ...]) -> Array:
    """[row, plate]: the largest ratio among these rules."""
    worst = np.zeros((_rows(layouts), len(plates)))
    for demand, allowed in limits:
        np.maximum(worst, demand / np.maximum(allowed.value, 1e-9), out=worst)
    return worst
