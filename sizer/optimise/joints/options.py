"""What every layout of a member end weighs and carries, on each plate in stock.

None of it depends on the forces, so one table serves every node and round that has such an end.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sizer.arrays import Array, Indices, Numbers
from sizer.connections.truss.end import End, Resistance
from sizer.connections.truss.fasteners import detailing, fastener_strengths
from sizer.connections.truss.gusset import gusset_strengths, restraint_length, whitmore_width
from sizer.connections.truss.layout import Layout, all_layouts
from sizer.connections.truss.loads import EndLoads
from sizer.connections.truss.member import hole_limit, member_strengths
from sizer.model import PASS_LIMIT, Limit

ACTIONS = ("tension", "compression", "slip", "rupture")
_KEPT_TABLES = 1500


@dataclass(frozen=True)
class Options:
    """Rows are the layouts that keep the rules of detailing on some plate; columns are the plates.

    The gusset is taken at its most favourable, so a layout that fails here fails in any joint.
    """

    end: End
    sets: tuple[Layout, ...]
    source: Indices  # [row, (set, place in it)]
    lap: Array  # [row, 1], as are the next two
    high: Array  # the gusset's edge on the side of the section's back
    whitmore: Array
    mass: Array  # of all but the gussets; infinite where a rule is broken
    capacity: Array  # [action, row, plate]

    def layout(self, row: int) -> Layout:
        number, place = self.source[row]
        return self.sets[number].take(int(place))

    def passing(self, loads: EndLoads) -> Array:
        """The mass where the layout carries these loads, and else infinite."""
        mass = self.mass
        for action, capacity in zip(ACTIONS, self.capacity, strict=True):
            if need := getattr(loads, action).need:
                mass = np.where(need <= capacity * PASS_LIMIT, mass, np.inf)
        return mass

    def ratio(self, loads: EndLoads) -> Array:
        needs = np.array([getattr(loads, action).need for action in ACTIONS])
        return (needs[:, None, None] / np.maximum(self.capacity, 1e-9)).max(axis=0)


class Stock:
    """The tables that a search has needed so far."""

    def __init__(self) -> None:
        self._own = lru_cache(_KEPT_TABLES)(_without_gusset)
        self._whole = lru_cache(_KEPT_TABLES)(self._with_gusset)

    def options(self, end: End, plates: tuple[float, ...], fillers: Array, free: float) -> Options:
        """`fillers` go by plate. `free` is at least how far the gusset is unbraced in front of the member."""
        return self._whole(end, plates, tuple(fillers.tolist()), 10 * (free // 10))

    def _with_gusset(
        self, end: End, plates: tuple[float, ...], fillers: tuple[float, ...], free: float
    ) -> Options:
        own = self._own(end, plates, fillers)
        columns = [layouts.column() for layouts in own.sets]
        found = [
            _capacities(gusset_strengths(each, np.array(plates), restraint_length(each, free)), each, plates)
            for each in columns
        ]
        return (
            replace(own, capacity=np.minimum(own.capacity, np.concatenate(found, axis=1))) if found else own
        )


def _without_gusset(end: End, plates: tuple[float, ...], fillers: tuple[float, ...]) -> Options:
    thickness, filler = np.array(plates), np.array(fillers)
    sets, masses, capacities = [], [np.zeros((0, len(plates)))], [np.zeros((len(ACTIONS), 0, len(plates)))]
    for layouts in all_layouts(end):
        sound = breach(detailing(layouts.column(), thickness), layouts, plates) <= PASS_LIMIT
        if not len(kept := np.flatnonzero(sound.any(axis=1))):
            continue
        sets.append(layouts.take(kept))
        column = sets[-1].column()
        strengths = (*fastener_strengths(column, thickness, filler), *member_strengths(column, thickness))
        capacity = _capacities(strengths, column, plates)
        if limit := hole_limit(column, thickness):
            capacity[ACTIONS.index("rupture")] *= breach([limit], column, plates) <= PASS_LIMIT
        masses.append(np.where(sound[kept], column.mass(thickness, filler), np.inf))
        capacities.append(capacity)

    def joined(figures: Iterator[Numbers]) -> Array:
        parts = (figure + np.zeros(_rows(each)) for figure, each in zip(figures, sets, strict=True))
        return np.concatenate([np.zeros(0), *parts])[:, None]

    numbers, places = joined(iter(range(len(sets)))), joined(np.arange(float(_rows(each))) for each in sets)
    return Options(
        end,
        tuple(sets),
        np.hstack([numbers, places]).astype(int),
        joined(each.lap for each in sets),
        joined(each.band[1] for each in sets),
        joined(whitmore_width(each) for each in sets),
        np.concatenate(masses),
        np.concatenate(capacities, axis=1),
    )


def _rows(layouts: Layout) -> int:
    return np.size(layouts.overhang)


def _capacities(resistances: Iterable[Resistance], layouts: Layout, plates: tuple[float, ...]) -> Array:
    capacity = np.full((len(ACTIONS), _rows(layouts), len(plates)), np.inf)
    for action, strength in resistances:
        least = capacity[:2] if action == "either" else capacity[ACTIONS.index(action)]
        np.minimum(least, strength.value, out=least)
    return capacity


def breach(limits: Iterable[Limit], layouts: Layout, plates: tuple[float, ...]) -> Array:
    """[row, plate]: the largest ratio among these rules."""
    worst = np.zeros((_rows(layouts), len(plates)))
    for demand, allowed in limits:
        np.maximum(worst, demand / np.maximum(allowed.value, 1e-9), out=worst)
    return worst
