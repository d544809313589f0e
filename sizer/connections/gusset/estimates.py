"""What a joint would cost with each of a group's choices, all other groups staying as they are."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.fan import Fan
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import Demands, EndLoads
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.search import fan_about, options_in, priced
from sizer.connections.kind import Misfit, Offers, Site
from sizer.model import PASS_LIMIT
from sizer.sections import Section

# A choice that does not fit the other members may yet, once they change too. It costs this many times over.
_MISFIT = 10.0


class Estimates:
    """For a search, about the present joint. They bound nothing."""

    def __init__(
        self, model: GussetModel, node: Node, site: Site, joint: BuiltJoint | None, offers: Offers
    ) -> None:
        self.model, self.node, self.joint, self.offers = model, node, joint, offers
        self.demands = Demands(node, model.setting, site.forces)
        self.plates = np.array(node.joint.thicknesses)
        self.groups = [model.setting.group[member] for member in node.members]
        self.fan = fan_about(joint) if joint else Fan(node)
        self._moved: dict[tuple[int, float, bytes], Numbers] = {}
        if joint is None:
            return
        # By slot: how far within the chord's edge its bolts hold a strut's gusset.
        self.insets = [joint.assembly.edge_before(n) - joint.held_before(n) for n in range(len(node.slots))]
        self.present = []
        for slot, (member, group) in enumerate(zip(node.members, self.groups, strict=True)):
            choice = offers.choices[group].index(site.groups[model.problem.members[member].group])
            cost = self._cost(joint.assembly, slot, self.demands.designed(slot, offers.strengths[:, choice]))
            # An end that passes on no plate says nothing about the plate that the others should have.
            self.present.append(cost if np.isfinite(cost).any() else 0 * self.plates)

    def __iter__(self) -> Iterator[tuple[int, int, float]]:
        """Group, choice and price."""
        for group in dict.fromkeys(self.groups):
            slots = [slot for slot, own in enumerate(self.groups) if own == group]
            known: dict[tuple[object, ...], float] = {}
            for choice in np.flatnonzero(self.offers.wanted[group]).tolist():
                section = self.offers.choices[group][choice].section
                thickest = self.offers.limits.get((self.node.name, group, choice), inf)
                loads = [self.demands.designed(slot, self.offers.strengths[:, choice]) for slot in slots]
                if (key := (id(section), thickest, *loads)) not in known:
                    known[key] = self._price(section, slots, loads, thickest)
                yield group, choice, known[key]

    def _price(self, section: Section, slots: list[int], loads: list[EndLoads], thickest: float) -> float:
        try:
            ends = {slot: self.model.end(self.node, slot, section) for slot in slots}
        except Misfit:
            return inf
        if (joint := self.joint) is None:
            return 0.0
        before = joint.assembly.ends
        assembly = replace(joint.assembly, ends=tuple(ends.get(n, end) for n, end in enumerate(before)))
        own = sum(self._cost(assembly, slot, each) for slot, each in zip(slots, loads, strict=True))
        own = np.where(self.plates > thickest, inf, own)
        others = sum(self._neighbour(joint, assembly, n) for n in range(len(before)) if n not in ends)
        total = np.asarray(own + others)
        for needed, allowed in assembly.fit(self.plates):
            ratio = needed / allowed.value
            total = np.where(ratio > PASS_LIMIT, _MISFIT * ratio * total, total)
        if np.isfinite(snug := np.where(assembly.opens(self.plates), inf, total)).any():
            total = snug
        return float(total.min() if np.isfinite(total).any() else _MISFIT * np.min(own))

    def _cost(self, assembly: Assembly, slot: int, loads: EndLoads) -> Array:
        """[plate]: of the end's cheapest layout."""
        options = options_in(self.model.stock, assembly, slot, loads, self.insets[slot])
        back = assembly.setbacks[slot]
        return priced(self.fan, slot, back, options, options.passing(loads)).min(axis=0, initial=inf)

    def _neighbour(self, joint: BuiltJoint, assembly: Assembly, slot: int) -> Array:
        """[plate]: an end that keeps its section, but may be set further back and need other fillers."""
        layout = joint.layouts[slot]

        def price(among: Assembly) -> Numbers:
            back, fillers = among.setbacks[slot], among.filler(slot, self.plates)
            if (key := (slot, back, fillers.tobytes())) not in self._moved:
                gusset = self.fan.mass(slot, back, layout.lap, layout.band) * self.plates
                self._moved[key] = layout.end.plate_price(gusset) + layout.price(self.plates, fillers)
            return self._moved[key]

        return self.present[slot] + price(assembly) - price(joint.assembly)
