"""The least that each end of a node can weigh, by choice and plate, whatever the other members are."""

from collections.abc import Sequence
from math import inf

import numpy as np

from sizer.arrays import Array, Mask
from sizer.connections.truss.assembly import Sides, filler, least_unbraced, setback, sides
from sizer.connections.truss.attachment import Misfit
from sizer.connections.truss.end import End
from sizer.connections.truss.loads import EndLoads
from sizer.connections.truss.node import Node
from sizer.evaluate.joints_loads import JointLoads
from sizer.model import PASS_LIMIT
from sizer.optimise.joints.fan import Fan
from sizer.optimise.joints.node import priced
from sizer.optimise.joints.surcharge import Surcharges


class NodeFloors:
    """`loads` are those that every design must carry, and `offered` [group, choice] all that a design may take.

    The checks that do not separate by end are left out, and each end has the most obliging neighbours on offer.
    """

    def __init__(self, prices: Surcharges, node: Node, loads: JointLoads, offered: Mask, fan: Fan) -> None:
        self.prices, self.node, self.loads, self.fan = prices, node, loads, fan
        structure = prices.structure
        self.plates = np.array(node.joint.thicknesses)
        self.members = [structure.member_index[node.arms[places[0]].member] for places in node.slots]
        self.groups: list[int] = structure.group_of[self.members].tolist()
        self.ends = [self._ends(slot, offered[group]) for slot, group in enumerate(self.groups)]
        self._width = offered.shape[1]
        self._bodies = self._least_bodies()
        self._spacings = self._spacing_range()

    def floor(self, slot: int, exact: Mask) -> Array:
        """[choice, plate], infinite where nothing passes. A choice that is not `exact` gets a cheap, low figure."""
        node, table = self.node, np.full((self._width, len(self.plates)), inf)
        forces, known = self.loads.of_slot(node, slot), dict[tuple[int, EndLoads], Array]()
        for choice, end in self.ends[slot].items():
            loads = self.loads.designed(forces, node, slot, self.prices.strengths[self.members[slot], choice])
            if not exact[choice]:
                table[choice] = self._rough(slot, end)
                continue
            if (key := (id(end.section), loads)) not in known:
                known[key] = self._exact(slot, end, loads)
            table[choice] = known[key]
        return table

    def _rough(self, slot: int, end: End) -> Array:
        """As though it needed no bolts at all."""
        return self.fan.mass(slot, self._setback(slot, end), 0.0, end.attachment.band_with(0.0)) * self.plates

    def _exact(self, slot: int, end: End, loads: EndLoads) -> Array:
        node, place = self.node, self.node.slots[slot][0]
        own = sides(node.arms[place], end.attachment.body)
        free = least_unbraced(node, place, own) if loads.compression.force else None
        fillers = filler(end, self.plates, *self._spacings)
        options = self.prices.fitter.stock.options(end, node.joint.thicknesses, fillers, free)
        cost = priced(self.fan, slot, self._setback(slot, end), options, options.passing(loads))
        fits = node.in_space or end.attachment.outside <= self._spacings[1] * PASS_LIMIT + 1e-6
        return np.where(fits, cost.min(axis=0, initial=inf), inf)

    def _setback(self, slot: int, end: End) -> float:
        place = self.node.slots[slot][0]
        return float(
            setback(self.node, place, sides(self.node.arms[place], end.attachment.body), self._bodies)
        )

    def _ends(self, slot: int, offered: Mask) -> dict[int, End]:
        ends, choices = {}, self.prices.choices[self.groups[slot]]
        for choice in np.flatnonzero(offered).tolist():
            try:
                ends[choice] = self.prices.model.end(self.node, slot, choices[choice].section)
            except Misfit:
                continue
        return ends

    def _least_bodies(self) -> Sequence[Sides]:
        bodies: list[Sides] = [(0.0, 0.0)] * len(self.node.arms)
        for places, ends in zip(self.node.slots, self.ends, strict=True):
            for place in places if ends else ():
                right, left = zip(
                    *(sides(self.node.arms[place], end.attachment.body) for end in ends.values()), strict=True
                )
                bodies[place] = min(right), min(left)
        return bodies

    def _spacing_range(self) -> tuple[Array, Array]:
        """[plate]: the least and the most that two gussets can be apart."""
        slots = [[end.attachment for end in ends.values()] for ends in self.ends if ends]
        most = min((max(each.inside for each in slot) for slot in slots), default=inf)
        # Any member that has the gussets inside it sets their spacing, and the narrowest of those is this.
        inside = min((each.inside for slot in slots for each in slot), default=inf) - 2 * self.plates
        least = 0 * self.plates
        for slot in slots:
            outside = min((each.outside for each in slot if each.inside == inf), default=inf)
            has_inside = any(each.inside < inf for each in slot)
            least = np.maximum(least, np.minimum(outside, inside) if has_inside else outside)
        return least, most - 2 * self.plates
