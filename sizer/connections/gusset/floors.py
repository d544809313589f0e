"""The least that each end of a node can cost, by choice and plate, whatever the other members are."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.connections.forces import MemberForces
from sizer.connections.gusset.assembly import SNUG, Sides, filler, least_unbraced, setback, sides
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fan import Fan
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import Demands, EndLoads
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.node import Node
from sizer.connections.gusset.search import fan_about, priced
from sizer.connections.kind import Floor, Misfit, Offers, Stop
from sizer.connections.parts.bolts import usual_spacing
from sizer.model import PASS_LIMIT


class GussetFloor(Floor):
    """The checks that do not separate by end are left out, and each end has the most obliging neighbours."""

    def __init__(
        self, model: GussetModel, node: Node, least: MemberForces, offers: Offers, near: BuiltJoint | None
    ) -> None:
        self.model, self.node, self.offers, self.near = model, node, offers, near
        self.demands, self.fan = Demands(node, model.setting, least), fan_about(near) if near else Fan(node)
        self.plates, offered = np.array(node.joint.thicknesses), offers.wanted
        self.groups = [model.setting.group[member] for member in node.members]
        self.ends = [self._ends(slot, offered[group]) for slot, group in enumerate(self.groups)]
        self._bodies = self._least_bodies()
        self._spacings = self._spacing_range()
        self.tables = [np.full((offered.shape[1], len(self.plates)), inf) for _ in self.ends]
        # By slot, [choice]: the least price of each mm of filler.
        self._packing = np.zeros((len(self.ends), offered.shape[1]))
        for slot, ends in enumerate(self.ends):
            if ends:
                self.tables[slot][list(ends)], self._packing[slot, list(ends)] = self._rough(slot)

    def refine(self, wanted: Mask, stop: Stop) -> None:
        """Work out the layouts of these choices. Until then a choice has a cheap and lower floor."""
        for slot, group in enumerate(self.groups):
            known: dict[tuple[int, EndLoads], tuple[Array, float]] = {}
            for choice in filter(self.ends[slot].__contains__, np.flatnonzero(wanted[group]).tolist()):
                if stop():
                    return
                end = self.ends[slot][choice]
                loads = self.demands.designed(slot, self.offers.strengths[:, choice])
                if (key := (id(end.section), loads)) not in known:
                    known[key] = self._exact(slot, end, loads)
                self.tables[slot][choice], self._packing[slot, choice] = known[key]

    def terms(self) -> dict[str, list[Array]]:
        node, near = self.node, self.near
        if node.joint.gussets != 2 or node.in_space or near is None:
            return {"": self.tables}
        return {"": self.tables, " spacing": self._fillers(float(near.assembly.spacing(near.thickness)))}

    def _fillers(self, spacing: float) -> list[Array]:
        """By slot, [choice, range]: the price of filler beyond that in `tables`, by how far two gussets are apart.

        The ranges start at 0, at `spacing`, and at the next width that a chord has. A member is barred from
        those that it cannot fit.
        """
        chords = (end for ends in self.ends for end in ends.values() if end.chord)
        wider = [end.attachment.outside for end in chords if end.attachment.outside > spacing]
        starts = np.array([0.0, spacing, *([min(wider)] if wider else [])])
        stops, tables = np.append(starts[1:], inf), []
        for ends, packing in zip(self.ends, self._packing, strict=True):
            outside, inside = np.zeros((len(packing), 1)), np.full((len(packing), 1), inf)
            outside[list(ends), 0] = [end.attachment.outside for end in ends.values()]
            inside[list(ends), 0] = [end.attachment.inside for end in ends.values()]
            more = np.maximum(starts - np.maximum(outside, self._spacings[0].max()), 0.0) / 2
            more *= (inside == inf) & ((starts - outside) / 2 > SNUG)
            fits = (outside < stops) & (starts <= inside - 2 * self.plates[0] + 1e-6)
            tables.append(np.where(fits, packing[:, None] * more, inf))
        return tables

    def _rough(self, slot: int) -> tuple[Array, Array]:
        """From the bolts' shear alone, with as many lines as the ply could hold."""
        ends, forces = list(self.ends[slot].values()), self.demands.analysed[slot]
        rows = [
            (
                self._setback(slot, end),
                *end.attachment.band_with(0.0),
                end.attachment.width - end.attachment.divide,
                end.attachment.faces * end.planes,
                end.splice_plates,
                end.bolted,
                end.attachment.divide > 0,
            )
            for end in ends
        ]
        back, low, high, flat, planes, splices, bolted, divided = np.array(rows, dtype=float).T
        end, laps = ends[0], []
        for diameter in end.fastening.diameters:
            bolt, spacing = end.bolt(diameter), end.spacing(diameter)
            pitch, distance = usual_spacing(diameter, spacing)
            # A web in the middle may stand in for one gap between lines.
            lines = np.maximum(flat - 2 * spacing.least_edge, 0.0) // spacing.least_pitch + 1 + divided
            needed = forces.of("either").need / end.rules.bolt_shear(bolt, 1).value
            if forces.slip.force:
                slip = end.rules.slip(bolt, 1, end.fastening.surface).value
                needed = max(needed, forces.slip.need / max(slip, 1.0))
            laps.append(np.maximum(np.ceil(needed / (planes * lines) - 1e-6) - 1, 1) * pitch + 2 * distance)
        lap = np.min(laps, axis=0) * bolted
        plate = 2 * lap * flat * end.plate_steel.density  # a splice plate or filler on both gussets
        each_mm = end.plate_price(self.fan.mass(slot, back, lap, (low, high)) + splices * plate)
        return np.outer(_rounded_down(each_mm, 1.1), self.plates), _rounded_down(end.plate_price(plate), 1.5)

    def _exact(self, slot: int, end: End, loads: EndLoads) -> tuple[Array, float]:
        node, place = self.node, self.node.slots[slot][0]
        own = sides(node.arm(slot), end.attachment.body)
        free = least_unbraced(node, place, own) if loads.compression.force else None
        fillers = filler(end, self.plates, *self._spacings)
        # The real forces may reverse where these do not.
        gripped = end.fastening.slip_critical != "never"
        options = self.model.stock.options(end, node.joint.thicknesses, fillers, free, gripped)
        cost = priced(self.fan, slot, self._setback(slot, end), options, options.passing(loads))
        fits = node.in_space or end.attachment.outside <= self._spacings[1] * PASS_LIMIT + 1e-6
        packing = options.packing[np.isfinite(cost).any(axis=1)]
        least = float(packing.min()) if packing.size else 0.0
        return np.where(fits, cost.min(axis=0, initial=inf), inf), least

    def _setback(self, slot: int, end: End) -> float:
        own = sides(self.node.arm(slot), end.attachment.body)
        return setback(self.node, self.node.slots[slot][0], own, self._bodies)

    def _ends(self, slot: int, offered: Mask) -> dict[int, End]:
        ends, choices = {}, self.offers.choices[self.groups[slot]]
        for choice in np.flatnonzero(offered).tolist():
            with suppress(Misfit):
                ends[choice] = self.model.end(self.node, slot, choices[choice].section)
        return ends

    def _least_bodies(self) -> Sequence[Sides]:
        bodies: list[Sides] = [(0.0, 0.0)] * len(self.node.arms)
        for places, ends in zip(self.node.slots, self.ends, strict=True):
            for place in places if ends else ():
                own = [sides(self.node.arms[place], end.attachment.body) for end in ends.values()]
                bodies[place] = min(right for right, _ in own), min(left for _, left in own)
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


def _rounded_down(values: Numbers, step: float) -> Array:
    """To powers of `step`, so that many choices share a figure, and with it their columns in the model."""
    powers = np.log(np.maximum(np.abs(values), 1e-12)) / np.log(step)
    return np.where(values > 1e-12, step ** np.floor(powers), -(step ** np.ceil(powers)) * (values < 0))
