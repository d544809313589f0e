"""What a joint would cost with each of a group's choices, all other groups staying as they are."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.fan import Fan
from sizer.connections.gusset.fronts import Fronts
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import Demands, EndLoads
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.search import Wishes, fan_about, wanted_in
from sizer.connections.kind import Misfit, Offers, Site
from sizer.model import PASS_LIMIT

# A choice that does not fit the other members may yet, once they change too. It costs this many times over.
_MISFIT = 10.0
_AT_ONCE = 32  # choices, between which a search may stop

Priced = dict[tuple[int, int, float], float]


class _Change(NamedTuple):
    """One group with another section."""

    assembly: Assembly
    loads: list[EndLoads]  # on each of its ends
    thickest: float


class Estimates:
    """For a search, about the present joint. They bound nothing.

    `known` has the prices by group, choice and thickest plate that are worked out already, and gains the others.
    """

    def __init__(
        self,
        model: GussetModel,
        demands: Demands,
        site: Site,
        joint: BuiltJoint | None,
        offers: Offers,
        known: Priced,
        wishes: Wishes,
    ) -> None:
        self.model, self.demands, self.joint, self.offers, self.known = model, demands, joint, offers, known
        self.node = node = demands.node
        self.plates = np.array(node.joint.thicknesses)
        self.groups = [model.setting.group[member] for member in node.members]
        self._strengths, self._present = site.strengths, dict[int, tuple[Array, Numbers]]()
        self._wishes = wishes

    def __iter__(self) -> Iterator[tuple[int, int, float]]:
        """Group, choice and price."""
        offers = self.offers
        for group in dict.fromkeys(self.groups):
            choices = np.flatnonzero(offers.wanted[group]).tolist()
            keys = [(group, n, offers.limits.get((self.node.name, group, n), inf)) for n in choices]
            for some in (keys[start : start + _AT_ONCE] for start in range(0, len(keys), _AT_ONCE)):
                self._work_out(group, [key for key in some if key not in self.known])
                yield from ((group, key[1], self.known[key]) for key in some)

    def _work_out(self, group: int, keys: list[tuple[int, int, float]]) -> None:
        slots, joint = [slot for slot, own in enumerate(self.groups) if own == group], self.joint
        changes: dict[tuple[object, ...], _Change] = {}
        standing = {}
        for key in keys:
            _, choice, thickest = key
            section = self.offers.choices[group][choice].section
            try:
                ends = {slot: self.model.end(self.node, slot, section) for slot in slots}
            except Misfit:
                self.known[key] = inf
                continue
            self.known[key] = 0.0
            if joint:
                every = tuple(ends.get(slot, end) for slot, end in enumerate(joint.assembly.ends))
                assembly, strengths = replace(joint.assembly, ends=every), self.offers.strengths[:, choice]
                loads = [self.demands.designed(slot, strengths, assembly.cover_share) for slot in slots]
                standing[key] = like = (id(section), thickest, *loads)
                changes[like] = _Change(assembly, loads, thickest)
        if joint and changes:
            prices = dict(zip(changes, self._prices(joint, slots, list(changes.values())), strict=True))
            self.known |= {key: prices[like] for key, like in standing.items()}

    def _prices(self, joint: BuiltJoint, slots: list[int], changes: list[_Change]) -> list[float]:
        assemblies, plates = [each.assembly for each in changes], self.plates
        own = np.where(plates > np.array([[each.thickest] for each in changes]), inf, 0.0)
        for place, slot in enumerate(slots):
            own += self._costs(joint, assemblies, slot, [each.loads[place] for each in changes])
        others = (self._neighbour(joint, assemblies, n) for n in range(len(self.groups)) if n not in slots)
        total = own + sum(others)
        misfit = np.array([each.misfit(plates) for each in assemblies])
        total *= np.where(misfit > PASS_LIMIT, _MISFIT * misfit, 1.0)
        price = total.min(axis=1)
        return list(np.where(price < inf, price, _MISFIT * own.min(axis=1)).tolist())

    def _costs(
        self, joint: BuiltJoint, assemblies: list[Assembly], slot: int, loads: list[EndLoads]
    ) -> Array:
        """[assembly, plate]: of the end's cheapest layout."""
        # Its bolts hold a strut's gusset within the chord's edge.
        inset = joint.assembly.edge_before(slot) - joint.held_before(slot)
        pairs = zip(assemblies, loads, strict=True)
        wanted = [wanted_in(among, slot, each, self._wishes, inset) for among, each in pairs]
        packed = self.model.stock.options(wanted, self.node.joint.thicknesses)
        fronts = Fronts([each.front(own) for each, own in zip(packed, loads, strict=True)])
        return fronts.least(
            self._fan, slot, np.array([each.setbacks[slot] for each in assemblies]), wanted[0].end
        )

    def _neighbour(self, joint: BuiltJoint, assemblies: list[Assembly], slot: int) -> Array:
        """[assembly, plate]: an end that keeps its section, but may be set further back and need other fillers."""
        layout, among = joint.layouts[slot], [joint.assembly, *assemblies]
        if slot not in self._present:
            loads = self.demands.designed(slot, self._strengths, joint.assembly.cover_share)
            cost = self._costs(joint, among[:1], slot, [loads])[0]
            packing = layout.price(self.plates[0], 1.0) - layout.price(self.plates[0], 0.0)
            # An end that passes on no plate says nothing about the plate that the others should have.
            self._present[slot] = cost if np.isfinite(cost).any() else 0 * self.plates, packing
        cost, packing = self._present[slot]
        backs, fillers = (
            np.array([[each.setbacks[slot]] for each in among]),
            np.array([each.fillers[slot] for each in among]),
        )
        price = (
            self._fan.price(layout.end, slot, backs, layout.lap, layout.band, self.plates) + packing * fillers
        )
        return np.asarray(cost + price[1:] - price[0])

    @cached_property
    def _fan(self) -> Fan:
        return fan_about(self.joint) if self.joint else Fan(self.node)
