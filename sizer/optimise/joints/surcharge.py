"""What each of a group's choices would cost in joints, all other groups staying as they are."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from sizer.arrays import Array, Mask
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.attachment import Misfit
from sizer.connections.gusset.fan import Fan
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import EndLoads
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.search import fan_about, options_in, priced
from sizer.evaluate import Structure
from sizer.evaluate.joints.loads import member_strengths
from sizer.evaluate.members.candidates import candidate_batches
from sizer.model import PASS_LIMIT, Choice
from sizer.optimise.joints.rounds import Fitter, Fitting
from sizer.optimise.joints.screen import Screen
from sizer.sections import Section

# A choice that does not fit the other members may yet, once they change too. It costs this many times over.
_MISFIT = 10.0


def choice_strengths(structure: Structure, choices: Sequence[tuple[Choice, ...]]) -> Array:
    """[member, choice, (tension, compression)]."""
    table = np.zeros((len(structure.members), max(map(len, choices)), 2))
    for batch, picks in candidate_batches(structure, choices):
        table[batch.members, picks] = member_strengths(structure, batch)
    return table


class Surcharges:
    """Estimates for a search, at the forces of one fitting. They bound nothing."""

    def __init__(self, fitter: Fitter, choices: Sequence[tuple[Choice, ...]]) -> None:
        self.fitter, self.model, self.structure, self.choices = (
            fitter,
            fitter.model,
            fitter.structure,
            choices,
        )
        self.strengths = choice_strengths(self.structure, choices)
        self.screen = Screen(self.model, choices)

    def at(self, fitting: Fitting, wanted: Mask, stop: Callable[[], bool]) -> Array:
        """[group, choice]: kg of all the joints that the group meets. Infinite where no layout passes.

        Only the `wanted` choices are priced; any other costs as much as its group's dearest.
        """
        possible = self.screen.passing(fitting.loads)
        extra, limits = np.where(possible, 0.0, inf), self.screen.thickest(fitting.loads, wanted & possible)
        for name, node in self.model.nodes.items():
            if stop():
                break
            prices = _NodePrices(self, node, fitting)
            for group, slots in prices.slots_of.items():
                for choice in np.flatnonzero(wanted[group] & np.isfinite(extra[group])).tolist():
                    thickest = limits.get((name, group, choice), inf)
                    extra[group, choice] += self.model.count[name] * prices.of(group, slots, choice, thickest)
        dearest = extra.max(axis=1, where=wanted & np.isfinite(extra), initial=0.0)
        return np.where(wanted | ~possible, extra, dearest[:, None])


class _NodePrices:
    def __init__(self, owner: Surcharges, node: Node, fitting: Fitting) -> None:
        self.owner, self.node, self.loads = owner, node, fitting.loads
        structure = owner.structure
        self.members = [structure.member_index[node.arms[places[0]].member] for places in node.slots]
        self.slots_of: dict[int, list[int]] = defaultdict(list)
        for slot, member in enumerate(self.members):
            self.slots_of[int(structure.group_of[member])].append(slot)
        self.forces = [fitting.loads.of_slot(node, slot) for slot in range(len(node.slots))]
        self.plates = np.array(node.joint.thicknesses)
        self.joint: BuiltJoint | None = fitting.joints.get(node.name)
        self.fan = fan_about(self.joint) if self.joint else Fan(node)
        self._known: dict[tuple[object, ...], float] = {}
        self._moved: dict[tuple[int, float, bytes], Array] = {}
        self.present = [0 * self.plates for _ in node.slots]
        # By slot: how far within the chord's edge its bolts hold a strut's gusset.
        self.insets: list[float] = []
        if joint := self.joint:
            self.insets = [
                joint.assembly.edge_before(n) - joint.held_before(n) for n in range(len(node.slots))
            ]
            for slot, member in enumerate(self.members):
                group = int(structure.group_of[member])
                choice = owner.choices[group].index(fitting.design.groups[structure.groups[group].name])
                cost = self._cost(joint.assembly, slot, self._designed(slot, choice))
                # An end that passes on no plate says nothing about the plate that the others should have.
                self.present[slot] = cost if np.isfinite(cost).any() else 0 * self.plates

    def of(self, group: int, slots: list[int], choice: int, thickest: float) -> float:
        section = self.owner.choices[group][choice].section
        loads = [self._designed(slot, choice) for slot in slots]
        key = id(section), thickest, *slots, *loads
        if key not in self._known:
            try:
                self._known[key] = self._price(section, slots, loads, thickest)
            except Misfit:
                self._known[key] = inf
        return self._known[key]

    def _designed(self, slot: int, choice: int) -> EndLoads:
        strength = self.owner.strengths[self.members[slot], choice]
        return self.loads.designed(self.forces[slot], self.node, slot, strength)

    def _price(self, section: Section, slots: list[int], loads: list[EndLoads], thickest: float) -> float:
        ends = {slot: self.owner.model.end(self.node, slot, section) for slot in slots}
        if (joint := self.joint) is None:
            return 0.0
        before = joint.assembly
        assembly = Assembly(
            self.node, tuple(ends.get(n, end) for n, end in enumerate(before.ends)), before.obstacles
        )
        own = sum(self._cost(assembly, slot, each) for slot, each in zip(slots, loads, strict=True))
        own = np.where(self.plates > thickest, inf, own)
        others = sum(
            self._neighbour(joint, assembly, slot) for slot in range(len(before.ends)) if slot not in ends
        )
        total = np.asarray(own + others)
        for needed, allowed in assembly.fit(self.plates):
            ratio = needed / allowed.value
            total = np.where(ratio > PASS_LIMIT, _MISFIT * ratio * total, total)
        if np.isfinite(snug := np.where(assembly.opens(self.plates), inf, total)).any():
            total = snug
        return float(total.min() if np.isfinite(total).any() else _MISFIT * np.min(own))

    def _cost(self, assembly: Assembly, slot: int, loads: EndLoads) -> Array:
        """[plate]: of the end's cheapest layout."""
        options = options_in(self.owner.fitter.stock, assembly, slot, loads, self.insets[slot])
        back = assembly.setbacks[self.node.slots[slot][0]]
        return priced(self.fan, slot, back, options, options.passing(loads)).min(axis=0, initial=inf)

    def _neighbour(self, joint: BuiltJoint, assembly: Assembly, slot: int) -> Array:
        """[plate]: an end that keeps its section, but may be set further back and need other fillers."""
        layout, place = joint.layouts[slot], self.node.slots[slot][0]

        def mass(among: Assembly) -> Array:
            back, fillers = among.setbacks[place], among.filler(slot, self.plates)
            if (key := (slot, back, fillers.tobytes())) not in self._moved:
                gusset = self.fan.mass(slot, back, layout.lap, layout.band) * self.plates
                self._moved[key] = gusset + layout.mass(self.plates, fillers)
            return self._moved[key]

        return self.present[slot] + mass(assembly) - mass(joint.assembly)
