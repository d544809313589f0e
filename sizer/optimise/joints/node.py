"""The lightest joint at one node, for given members and forces."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.truss.assembly import Assembly, between, holder, unbraced
from sizer.connections.truss.fasteners import detailing
from sizer.connections.truss.joint import BuiltJoint
from sizer.connections.truss.layout import Layout, all_layouts
from sizer.connections.truss.loads import NodeLoads
from sizer.model import PASS_LIMIT, Check
from sizer.optimise.joints.fan import Fan, Patch, patches
from sizer.optimise.joints.options import Options, Stock, breach

_REPAIRS = 14  # steps to longer layouts, on one plate
_RIVALS = 4  # of the cheapest layouts of an end, which the real outline may rank otherwise
_MENDED_BY_NO_LAYOUT = ("gusset-fit", "free-edge")


class Found(NamedTuple):
    """A joint and its largest ratio. Where none passes, it is the nearest."""

    joint: BuiltJoint
    ratio: float

    @property
    def passes(self) -> bool:
        return self.ratio <= PASS_LIMIT


def fan_of(assembly: Assembly, laps: Iterable[tuple[float, tuple[float, float]]]) -> Fan:
    """About the layouts with these laps and bands."""
    node, reference = assembly.node, dict[int, Patch]()
    for slot, (lap, band) in enumerate(laps):
        reference |= patches(node, slot, assembly.setbacks[node.slots[slot][0]], lap, band)
    return Fan(node, reference)


def fan_about(joint: BuiltJoint) -> Fan:
    return fan_of(joint.assembly, ((float(each.lap), each.band) for each in joint.layouts))  # type: ignore[misc]


def priced(fan: Fan, slot: int, setback: float, options: Options, mass: Array) -> Array:
    """[row, plate]: `mass` with the end's share of the gussets."""
    band = options.end.attachment.covered[0], options.high
    return mass + fan.mass(slot, setback, options.lap, band) * np.array(fan.node.joint.thicknesses)


def options_in(stock: Stock, assembly: Assembly, slot: int, pushed: bool) -> Options:
    """With the fillers that this assembly needs, and its gusset held as far out as the chord's edge."""
    node, place = assembly.node, assembly.node.slots[slot][0]
    plates, held_at = node.joint.thicknesses, 0.0
    if (other := holder(node, place)) is not None:
        held_at = float(assembly.bodies[other][not between(node.arms[place], node.arms[other])[1]])
    free = unbraced(node, place, assembly.setbacks[place], held_at) if pushed else 0.0
    return stock.options(assembly.ends[slot], plates, assembly.filler(slot, np.array(plates)), free)


class NodeSearch:
    """Tries the plates in the order of their estimates, until an estimate exceeds the best real mass.

    On one plate each end has a ladder of layouts. All start on the cheapest rung, and climb while the real
    outline fails a check that the tables could not see.
    """

    def __init__(self, stock: Stock, assembly: Assembly, loads: NodeLoads) -> None:
        self.assembly, self.loads, self.node = assembly, loads, assembly.node
        self.plates = self.node.joint.thicknesses
        self.options = [
            options_in(stock, assembly, n, each.compression.force > 0) for n, each in enumerate(loads.ends)
        ]
        self.masses = [each.passing(load) for each, load in zip(self.options, loads.ends, strict=True)]
        self._layouts: dict[tuple[int, int], Layout] = {}

    def best(self) -> Found:
        possible = np.all([np.isfinite(mass).any(axis=0) for mass in self.masses], axis=0)
        if not possible.any():
            return self._nearest()
        fan = Fan(self.node)
        for _ in range(0 if self.node.in_space else 2):
            costs = self._costs(fan)
            fan = self._fan_at(costs, int(self._estimates(costs).argmin()))
        costs = self._costs(fan)
        estimates, found = self._estimates(costs), list[Found]()
        for plate in np.argsort(estimates, kind="stable").tolist():
            lightest = min((each.joint.mass for each in found if each.passes), default=inf)
            if estimates[plate] >= lightest:
                break
            ladders = [self._ladder(slot, cost[:, plate]) for slot, cost in enumerate(costs)]
            found += self._climb(plate, ladders, lightest)
        return min(found, key=lambda each: (0, each.joint.mass) if each.passes else (1, each.ratio))

    def _costs(self, fan: Fan) -> list[Array]:
        backs = (self.assembly.setbacks[places[0]] for places in self.node.slots)
        return [
            priced(fan, slot, back, self.options[slot], self.masses[slot]) for slot, back in enumerate(backs)
        ]

    @staticmethod
    def _estimates(costs: list[Array]) -> Array:
        return np.sum([cost.min(axis=0) for cost in costs], axis=0)

    def _fan_at(self, costs: list[Array], plate: int) -> Fan:
        rows = ((options, cost[:, plate].argmin()) for options, cost in zip(self.options, costs, strict=True))
        laps = ((each.lap[row, 0], (each.end.attachment.covered[0], each.high[row, 0])) for each, row in rows)
        return fan_of(self.assembly, laps)

    def _ladder(self, slot: int, cost: Array) -> list[int]:
        """By rising cost, the layouts that are longer or spread the force wider than all cheaper ones."""
        options = self.options[slot]
        rows = np.flatnonzero(np.isfinite(cost))
        rows = rows[np.lexsort((-options.whitmore[rows, 0], cost[rows]))]
        kept = np.arange(len(rows)) < _RIVALS
        for figure in (options.lap[rows, 0], options.whitmore[rows, 0]):
            kept[1:] |= figure[1:] > np.maximum.accumulate(figure)[:-1]
        return rows[kept].tolist()

    def _joint(self, plate: int, rows: Iterable[int]) -> BuiltJoint:
        layouts = []
        for key in enumerate(rows):
            if key not in self._layouts:
                self._layouts[key] = self.options[key[0]].layout(key[1])
            layouts.append(self._layouts[key])
        return BuiltJoint(self.assembly, tuple(layouts), self.plates[plate])

    def _climb(self, plate: int, ladders: list[list[int]], lightest: float) -> list[Found]:
        """The joint that this plate leads to, unless that is no lighter than `lightest`."""

        def at(rungs: Sequence[int]) -> BuiltJoint:
            return self._joint(plate, (ladder[rung] for ladder, rung in zip(ladders, rungs, strict=True)))

        rungs = [0] * len(ladders)
        for slot, ladder in enumerate(ladders if not self.node.in_space else ()):
            rivals = ([*rungs[:slot], rung, *rungs[slot + 1 :]] for rung in range(min(_RIVALS, len(ladder))))
            rungs = min(rivals, key=lambda each: at(each).mass)
        failed: list[Found] = []
        for step in range(_REPAIRS):
            if (joint := at(rungs)).mass >= lightest:
                break
            ratio, blamed = self._judge(joint)
            if ratio <= PASS_LIMIT:
                return [self._trimmed(Found(joint, ratio), rungs, at)]
            failed.append(Found(joint, ratio))
            stride = 1 + step // 3
            higher = [min(r + stride * (n in blamed), len(ladders[n]) - 1) for n, r in enumerate(rungs)]
            if higher == rungs:
                break
            rungs = higher
        return failed

    def _trimmed(self, found: Found, rungs: list[int], at: Callable[[list[int]], BuiltJoint]) -> Found:
        """Ends climb together and in strides, so each may be able to step down again."""
        for slot in range(len(rungs)):
            for rung in range(rungs[slot] - 1, max(rungs[slot] - 1 - _RIVALS, -1), -1):
                lower = [*rungs[:slot], rung, *rungs[slot + 1 :]]
                if (joint := at(lower)).mass < found.joint.mass and (
                    ratio := self._judge(joint)[0]
                ) <= PASS_LIMIT:
                    found, rungs = Found(joint, ratio), lower
        return found

    def _judge(self, joint: BuiltJoint) -> tuple[float, set[int]]:
        """The largest ratio that the tables do not know, and the ends whose growth could mend a failure."""
        ratios = [
            max(
                loads.of(action).need / max(float(strength.value), 1e-9)
                for action, strength in joint.plate_strengths(slot)
            )
            for slot, loads in enumerate(self.loads.ends)
        ]
        blamed = {slot for slot, ratio in enumerate(ratios) if ratio > PASS_LIMIT}
        checks = joint.node_checks(self.loads)
        failing = [check.name for check in checks if check.ratio > PASS_LIMIT]
        if any(name in _MENDED_BY_NO_LAYOUT for name in failing):
            blamed = set()
        elif failing:
            blamed |= {slot for slot, places in enumerate(self.node.slots) if self.node.arms[places[0]].chord}
        return max([*ratios, *(check.ratio for check in checks)]), blamed

    def _nearest(self) -> Found:
        """On each plate the strongest layouts, or those that come nearest to fitting. The least bad of them."""
        found = []
        for plate, thickness in enumerate(self.plates):
            layouts = (self._least_bad(slot, plate) for slot in range(len(self.options)))
            joint = BuiltJoint(self.assembly, tuple(layouts), thickness)
            found.append(Found(joint, worst_check(joint, self.loads)[1].ratio))
        return min(found, key=lambda each: each.ratio)

    def _least_bad(self, slot: int, plate: int) -> Layout:
        options, thickness = self.options[slot], self.plates[plate]
        mass = options.mass[:, plate]
        if np.isfinite(mass).any():
            ratio = np.maximum(options.ratio(self.loads.ends[slot])[:, plate], 1.0)
            return options.layout(int(np.lexsort((mass, np.where(np.isfinite(mass), ratio, inf)))[0]))
        misfits = [
            (breach(detailing(each.column(), thickness), each, (thickness,)), each)
            for each in all_layouts(options.end)
        ]
        ratios, layouts = min(misfits, key=lambda each: each[0].min())
        return layouts.take(int(ratios.argmin()))


def worst_check(joint: BuiltJoint, loads: NodeLoads) -> tuple[str | None, Check]:
    """And the member at whose end it is. A layout that does not fit comes first, as its strength means nothing."""
    node = joint.node
    checks: list[tuple[str | None, Check]] = [(None, check) for check in joint.node_checks(loads)]
    for slot, each in enumerate(loads.ends):
        checks += [(node.arms[node.slots[slot][0]].member, check) for check in joint.end_checks(slot, each)]
    return max(
        checks, key=lambda each: (each[1].ratio > PASS_LIMIT and not each[1].combination, each[1].ratio)
    )
