"""The least that each end of a node can cost, by choice and plate, whatever the other members are."""

from math import inf

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.connections.gusset.assembly import (
    SNUG,
    Sides,
    filler,
    holder,
    least_unbraced,
    setback,
    sides,
    unbraced,
)
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fan import Fan, FanPatch, patches
from sizer.connections.gusset.fronts import Front, Fronts
from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import Demands
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.rough import rough
from sizer.connections.gusset.search import fan_about
from sizer.connections.gusset.stock import Wanted
from sizer.connections.kind import Floor, Offers, Stop
from sizer.model import PASS_LIMIT

_AT_ONCE = 32  # choices, between which a search may stop


class GussetFloor(Floor):
    """The checks that do not separate by end are left out, and each end has the most obliging neighbours.

    The fan is exact at `near`. Without that it is drawn about the cheapest layouts that have been worked out.
    """

    def __init__(self, model: GussetModel, demands: Demands, offers: Offers, near: BuiltJoint | None) -> None:
        node = demands.node
        self.model, self.node, self.offers, self.near = model, node, offers, near
        self.demands, self.plates, width = demands, np.array(node.joint.thicknesses), offers.wanted.shape[1]
        self.groups = [model.setting.group[member] for member in node.members]
        self.ends = [
            model.on_offer(node, slot, offers.choices[group], offers.wanted[group])
            for slot, group in enumerate(self.groups)
        ]
        self.fan = fan_about(near) if near else Fan(node)
        self.fan.stands = any(ends.attachment.stands for _, ends in self.ends[0].stacks)
        (narrowest, self._widest), self._spacings = self._bodies(), self._spacing_range()
        # By slot, [choice] or [choice, plate]: the least setback, price of each mm of filler, lap and price.
        self._backs, self._packing = np.zeros((2, len(self.ends), width))
        self._laps, self._prices = np.zeros((2, len(self.ends), width, len(self.plates)))
        self._fronts: list[dict[int, Front]] = [{} for _ in self.ends]
        for slot, own in enumerate(self.ends):
            place, arm = node.slots[slot][0], node.arm(slot)
            backs = [setback(node, place, sides(arm, body), narrowest) for body in own.bodies]
            self._backs[slot, own.choices] = np.array(backs)[own.body]
            loads = demands.divided(slot, max((end.cover_share for end in own.end.values()), default=0.0))
            if (key := (node.joint.thicknesses, *(round(load.need, 4) for load in loads))) not in own.rough:
                own.rough[key] = [rough(ends, loads, self.plates) for _, ends in own.stacks]
            for (choices, _), (lap, price, packing) in zip(own.stacks, own.rough[key], strict=True):
                self._laps[slot, choices], self._prices[slot, choices] = lap.T, price.T
                self._packing[slot, choices] = _rounded_down(packing, 1.5)
        self.tables = [self._rough(self.fan, slot) for slot in range(len(self.ends))]

    def refine(self, wanted: Mask, stop: Stop) -> None:
        """Work out the layouts of these choices. Until then a choice has a cheap and lower floor."""
        known = sum(map(len, self._fronts))
        for slot, group in enumerate(self.groups):
            choices = self.ends[slot].choices
            new = [
                choice
                for choice in choices[wanted[group, choices]].tolist()
                if choice not in self._fronts[slot]
            ]
            for start in range(0, len(new), _AT_ONCE):
                if stop():
                    return
                self._work_out(slot, some := new[start : start + _AT_ONCE])
                self.tables[slot][some] = self._exact(self.fan, slot, some)
        is_new = sum(map(len, self._fronts)) > known
        if is_new and all(self._fronts) and not (self.near or self.node.in_space):
            self._centre()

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
        chords = (own.outside for slot, own in enumerate(self.ends) if self.node.arm(slot).chord)
        wider = min((each.min(where=each > spacing, initial=inf) for each in chords), default=inf)
        starts = np.array([0.0, spacing, *([wider] if wider < inf else [])])
        stops, tables = np.append(starts[1:], inf), []
        for own, packing in zip(self.ends, self._packing, strict=True):
            outside, inside = np.zeros((len(packing), 1)), np.full((len(packing), 1), inf)
            outside[own.choices, 0], inside[own.choices, 0] = own.outside, own.inside
            more = np.maximum(starts - np.maximum(outside, self._spacings[0].max()), 0.0) / 2
            more *= (inside == inf) & ((starts - outside) / 2 > SNUG)
            fits = (outside < stops) & (starts <= inside - 2 * self.plates[0] + 1e-6)
            tables.append(np.where(fits, packing[:, None] * more, inf))
        return tables

    def _rough(self, fan: Fan, slot: int) -> Array:
        table = np.full(self._laps[slot].shape, inf)
        for choices, ends in self.ends[slot].stacks:
            band, laps = ends.attachment.band_with(0.0), np.ascontiguousarray(self._laps[slot, choices].T)
            gusset = fan.price(ends, slot, self._backs[slot, choices], laps, band, self.plates[:, None])
            price = self._prices[slot, choices].T + gusset
            # One profile over the plates, raised by a few steps, lets many choices share their columns in a model.
            lowest = price.min(axis=1)
            table[choices] = lowest + _rounded_down((price.T - lowest).min(axis=1, keepdims=True), 1.6)
        return table

    def _exact(self, fan: Fan, slot: int, choices: list[int]) -> Array:
        fronts, end = (
            Fronts([self._fronts[slot][choice] for choice in choices]),
            self.ends[slot].end[choices[0]],
        )
        return fronts.least(fan, slot, self._backs[slot, choices], end)

    def _work_out(self, slot: int, choices: list[int]) -> None:
        node, own = self.node, self.ends[slot]
        strengths = self.offers.strengths
        loads = [self.demands.designed(slot, strengths[:, n], own.end[n].cover_share) for n in choices]
        wanted = [
            self._wanted(slot, own.end[choice], self._backs[slot, choice], each.compression.force > 0)
            for choice, each in zip(choices, loads, strict=True)
        ]
        every = self.model.stock.options(wanted, node.joint.thicknesses)
        for choice, each, packed in zip(choices, loads, every, strict=True):
            front, outside = packed.front(each), packed.options.end.attachment.outside
            fits = node.in_space | (outside <= self._spacings[1] * PASS_LIMIT + 1e-6)
            fits &= packed.fillers <= self.model.problem.shop.filler + 1e-6
            self._fronts[slot][choice] = front._replace(price=np.where(fits[front.plate], front.price, inf))
            self._packing[slot, choice] = front.packing.min() if len(front.packing) else 0.0

    def _wanted(self, slot: int, end: End, back: float, pushed: bool) -> Wanted:
        node, place, free = self.node, self.node.slots[slot][0], None
        if pushed:
            held = holder(node, place)
            edge = self._widest[held.place][not held.on_left] if held else 0.0
            own = least_unbraced(node, place, sides(node.arm(slot), end.attachment.body))
            free = end.clearance if end.slope else max(own, unbraced(node, place, back, edge))
        # The real forces may reverse where these do not.
        gripped = end.fastening.slip_critical != "never"
        return Wanted(end, np.asarray(filler(end, self.plates, *self._spacings)), free, gripped)

    def _centre(self) -> None:
        """Any fan is valid. The one about the cheapest layouts is kept if the node's floor rises by it."""
        worked, reference = [list(each) for each in self._fronts], dict[int, FanPatch]()
        by_plate = np.sum(
            [table[own].min(axis=0) for table, own in zip(self.tables, worked, strict=True)], axis=0
        )
        if by_plate[plate := by_plate.argmin()] == inf:
            return
        for slot, own in enumerate(worked):
            choice = own[self.tables[slot][own, plate].argmin()]
            fronts, back = Fronts([self._fronts[slot][choice]]), self._backs[slot, [choice]]
            costs = fronts.costs(self.fan, slot, back, self.ends[slot].end[choice])
            row = np.where(fronts.plate == plate, costs, inf).argmin()
            reference |= patches(
                self.node, slot, back[0], fronts.lap[row], (fronts.low[row], fronts.high[row])
            )
        fan, tables = Fan(self.node, reference, self.fan.stands), []
        for slot, own in enumerate(worked):
            is_whole = len(own) == len(self.ends[slot].choices)
            tables.append(self.tables[slot].copy() if is_whole else self._rough(fan, slot))
            tables[slot][own] = self._exact(fan, slot, own)
        if Floor(self.groups, tables).least > self.least:
            self.fan, self.tables = fan, tables

    def _bodies(self) -> tuple[list[Sides], list[Sides]]:
        """By arm: the narrowest on offer to each side, and the widest."""
        node, offers, found = self.node, self.offers, dict[int, list[Sides]]()
        for places, own in zip(node.slots, self.ends, strict=True):
            found |= {place: [sides(node.arms[place], body) for body in own.bodies] for place in places}
        for place in set(range(len(node.arms))) - set(found):
            group = self.model.setting.group[node.arms[place].member]
            sections = (
                offers.choices[group][choice].section for choice in np.flatnonzero(offers.wanted[group])
            )
            depths = {self.model.depth_in_the_way(node.arms[place].member, each) for each in sections}
            found[place] = [(depth / 2, depth / 2) for depth in depths]
        every = [list(zip(*(found[place] or [(0.0, 0.0)]), strict=True)) for place in range(len(node.arms))]
        return [(min(right), min(left)) for right, left in every], [
            (max(right), max(left)) for right, left in every
        ]

    def _spacing_range(self) -> tuple[Array, Array]:
        """[plate]: the least and the most that two gussets can be apart."""
        slots = [own for own in self.ends if len(own.choices)]
        most = min((own.inside.max() for own in slots), default=inf)
        # Any member that has the gussets inside it sets their spacing, and the narrowest of those is this.
        inside = min((own.inside.min() for own in slots), default=inf) - 2 * self.plates
        least = 0 * self.plates
        for own in slots:
            outside = own.outside.min(where=own.inside == inf, initial=inf)
            least = np.maximum(least, np.minimum(outside, inside) if own.inside.min() < inf else outside)
        return least, most - 2 * self.plates


def _rounded_down(values: Numbers, step: float) -> Array:
    """To powers of `step`, or to 0 far below the largest, so that many choices share a figure."""
    powers = np.floor(np.log(np.maximum(values, 1e-12)) / np.log(step))
    return np.where(values > max(0.1 * np.max(values), 1e-12), step**powers, 0.0)
