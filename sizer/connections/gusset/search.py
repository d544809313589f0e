"""The cheapest joint at one node, for given members and forces."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.blank import squared
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fan import Fan, FanPatch, patches
from sizer.connections.gusset.fasteners import detailing
from sizer.connections.gusset.geometry import JointGeometry
from sizer.connections.gusset.joint import BuiltJoint, finished
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.gusset.loads import EndLoads, NodeLoads
from sizer.connections.gusset.offer import all_layouts
from sizer.connections.gusset.options import breach
from sizer.connections.gusset.pieces import gusset_pieces
from sizer.connections.gusset.stock import Stock, Wanted
from sizer.connections.gusset.verdict import worst_check
from sizer.connections.kind import Stop
from sizer.model import PASS_LIMIT

_REPAIRS = 12  # steps to larger layouts, on one plate
_SIDE_STEPS = 2  # of those, from which more plate is tried too
_CAUTION = 0.25  # a step is this power of the ratio that fails, so as not to overshoot
_WITHIN_REACH = 1.06  # what other layouts of a like estimate may save
_STUCK = 0.97  # of its last ratio
_RIVALS = 3  # of the cheapest layouts of an end, which the real outline may rank otherwise


class FoundGusset(NamedTuple):
    """A joint and its largest ratio. Where none passes, it is the nearest."""

    joint: BuiltJoint
    ratio: float

    @property
    def passes(self) -> bool:
        return self.ratio <= PASS_LIMIT


def fan_of(assembly: Assembly, laps: Iterable[tuple[Numbers, tuple[Numbers, Numbers]]]) -> Fan:
    """About the layouts with these laps and bands."""
    node, reference = assembly.node, dict[int, FanPatch]()
    for slot, (lap, band) in enumerate(laps):
        reference |= patches(node, slot, assembly.setbacks[slot], lap, band)
    return Fan(node, reference)


def fan_about(joint: BuiltJoint) -> Fan:
    return fan_of(joint.assembly, ((float(each.lap), each.band) for each in joint.layouts))


class Wishes(NamedTuple):
    """What a search asks of one joint, beyond its checks."""

    thicker: float = 0.0  # its plate is thicker than this
    thickest: float = inf
    bolt: float = 0.0  # the job's diameter. 0: any
    reach: float = inf  # from the work point: laps end within this, where they can


_NONE = Wishes()


def wanted_in(
    assembly: Assembly, slot: int, loads: EndLoads, wishes: Wishes = _NONE, inset: float = 0.0
) -> Wanted:
    """With the fillers that this assembly needs, and its gusset held `inset` within the chord's edge."""
    free = assembly.unbraced(slot, assembly.edge_before(slot) - inset) if loads.compression.force else None
    end = assembly.ends[slot]
    longest = 2 * wishes.reach if end.through else wishes.reach - assembly.setbacks[slot]
    bolt = end.fastening.nearest(wishes.bolt)
    return Wanted(end, assembly.fillers[slot], free, loads.grips(end.fastening), bolt, longest)


class NodeSearch:
    """Tries the plates in the order of their estimates, until an estimate exceeds the best real price.

    On one plate each end starts with its cheapest layout, and grows while the real outline fails a check
    that the tables could not see.
    """

    def __init__(self, stock: Stock, assembly: Assembly, loads: NodeLoads, wishes: Wishes = _NONE) -> None:
        self.assembly, self.loads, self.node = assembly, loads, assembly.node
        self.plates = self.node.joint.thicknesses
        wanted = (wanted_in(assembly, slot, each, wishes) for slot, each in enumerate(loads.ends))
        self.packed = [stock.options([each], self.plates)[0] for each in wanted]
        self.options = [each.options for each in self.packed]
        plates = np.array(self.plates)
        allowed = (
            (wishes.thicker < plates) & (plates <= wishes.thickest) & (assembly.misfit(plates) <= PASS_LIMIT)
        )
        barred = np.where(allowed, 0.0, inf)[:, None]
        self.prices = [self.packed[slot].passing(each) + barred for slot, each in enumerate(loads.ends)]
        self._layout = [cache(each.layout) for each in self.options]
        self._weld = cache(lambda slot, plate: self.packed[slot].weld(plate, loads.ends[slot]))
        self._quick_price = cache(self._price_as_cut)
        self._joints: dict[tuple[int, ...], BuiltJoint] = {}

    def best(self, stop: Stop) -> FoundGusset:
        """Once stopped, the best so far, as soon as one passes."""
        possible = np.all([np.isfinite(price).any(axis=1) for price in self.prices], axis=0)
        if not possible.any():
            return self._nearest(stop)
        fan = Fan(self.node)
        for _ in range(0 if self.node.in_space else 2):
            costs = self._costs(fan)
            fan = self._fan_at(costs, int(self._estimates(costs).argmin()))
        costs = self._costs(fan)
        estimates, found = self._estimates(costs), list[FoundGusset]()
        for plate in np.argsort(estimates, kind="stable").tolist():
            passing = [each.joint for each in found if each.passes]
            cheapest = min((joint.price for joint in passing), default=inf)
            if passing and stop():
                break
            if estimates[plate] < cheapest:
                found += self._climb(plate, [cost[plate] for cost in costs], cheapest)
        if self.node.chord and not any(each.passes for each in found):
            # A longer chord widens the plate under every other member too.
            plate = int(np.flatnonzero(possible)[-1])
            found += self._climb(plate, [cost[plate] for cost in costs], inf, with_chord=True)
        return min(found, key=lambda each: (0, each.joint.price) if each.passes else (1, each.ratio))

    def _costs(self, fan: Fan) -> list[Array]:
        """By slot, [plate, row]: with the end's share of the gussets."""
        costs = []
        for slot, (back, options) in enumerate(zip(self.assembly.setbacks, self.options, strict=True)):
            band, plates = (options.end.attachment.low, options.high), np.array(self.plates)[:, None]
            costs.append(self.prices[slot] + fan.price(options.end, slot, back, options.lap, band, plates))
        return costs

    @staticmethod
    def _estimates(costs: list[Array]) -> Array:
        return np.sum([cost.min(axis=1) for cost in costs], axis=0)

    def _fan_at(self, costs: list[Array], plate: int) -> Fan:
        rows = ((options, cost[plate].argmin()) for options, cost in zip(self.options, costs, strict=True))
        laps = ((each.lap[row], (each.end.attachment.low, each.high[row])) for each, row in rows)
        return fan_of(self.assembly, laps)

    def _rivals(self, slot: int, cost: Array, longer: float = 0.0, wider: float = 0.0) -> list[int]:
        """The cheapest layouts with more than this lap and this Whitmore width. Of equals, the widest."""
        lap, whitmore = self.options[slot].lap, self.options[slot].whitmore
        rows = np.flatnonzero(np.isfinite(cost) & (lap > longer) & (whitmore > wider))
        rows = rows[np.lexsort((-whitmore[rows], cost[rows]))]
        return rows[np.unique(cost[rows], return_index=True)[1][:_RIVALS]].tolist()

    def _layouts(self, plate: int, rows: Sequence[int]) -> tuple[EndLayout, ...]:
        return tuple(self._layout[n](row, self._weld(n, plate)) for n, row in enumerate(rows))

    def _price_as_cut(self, plate: int, rows: tuple[int, ...]) -> float:
        """The ends by their tables, and the gusset as it is cut. It leaves out a heel's own plates."""
        thickness, end = self.plates[plate], self.assembly.ends[0]
        bearing = thickness * (self.node.rafter is not None and end.shop.heels)
        joint = JointGeometry(self.assembly, self._layouts(plate, rows), thickness, (), bearing)
        ends = sum(prices[plate, row] for prices, row in zip(self.prices, rows, strict=True))
        return float(ends + sum(map(end.prices.of, gusset_pieces(joint))))

    def _joint(self, plate: int, rows: list[int]) -> BuiltJoint:
        if (key := (plate, *rows)) not in self._joints:
            self._joints[key] = finished(
                self.assembly, self._layouts(plate, rows), self.plates[plate], self.loads
            )
        return self._joints[key]

    def _climb(
        self, plate: int, costs: list[Array], cheapest: float, with_chord: bool = False
    ) -> list[FoundGusset]:
        """The joint that this plate leads to, unless that is no cheaper than `cheapest`."""
        rivals = [self._rivals(slot, cost) for slot, cost in enumerate(costs)]
        rows = [each[0] for each in rivals]
        if self._quick_price(plate, tuple(rows)) >= cheapest * _WITHIN_REACH:
            return []
        for slot in range(0 if self.node.in_space else len(rows)):
            others = (_with(rows, slot, row) for row in rivals[slot])
            rows = min(others, key=lambda each: self._quick_price(plate, tuple(each)))
        tried, visited, before = list[FoundGusset](), [rows], [inf] * len(rows)
        for _ in range(_REPAIRS):
            if (joint := self._joint(plate, rows)).price >= cheapest:
                break
            found, ends, whole, failing = self._judge(joint)
            if found.passes:
                return [*tried, self._trimmed(found, plate, visited)]
            tried.append(found)
            for other in (
                self._side_steps(joint, plate, rows, costs, ends) if len(visited) <= _SIDE_STEPS else ()
            ):
                if other.price < cheapest and (wider := self._judge(other)[0]).passes:
                    tried, cheapest = [wider], other.price
            whole = found.ratio if with_chord else whole
            if "free-edge" in failing:
                rows = [self._to_edge(joint, slot, row, costs[slot]) for slot, row in enumerate(rows)]
            else:
                stuck, before = [now > _STUCK * last for now, last in zip(ends, before, strict=True)], ends
                rows = [self._grown(n, row, costs[n], ends[n], whole, stuck[n]) for n, row in enumerate(rows)]
            if any(name.startswith(("cover-", "bearing-")) for name in failing) or rows == visited[-1]:
                break
            visited.append(rows)
        return tried

    def _side_steps(
        self, joint: BuiltJoint, plate: int, rows: list[int], costs: list[Array], ends: list[float]
    ) -> Iterator[BuiltJoint]:
        """More plate may be all that it lacks: the corners that were cut off, or an overhang at the failing ends."""
        if joint.blank and len(joint.blank.corners) > 4:
            yield replace(joint, given=squared(joint.blank))
        prouder = [
            self._prouder(n, row, costs[n], True) if ends[n] > PASS_LIMIT else row
            for n, row in enumerate(rows)
        ]
        if prouder != rows:
            yield self._joint(plate, prouder)

    def _prouder(self, slot: int, row: int, cost: Array, as_long: bool) -> int:
        options = self.options[slot]
        among = (options.high > options.high[row]) & (options.lap >= options.lap[row] * as_long)
        return next(iter(self._rivals(slot, np.where(among, cost, inf))), row)

    def _grown(self, slot: int, row: int, cost: Array, own: float, whole: float, stuck: bool) -> int:
        """An end that fails spreads its force wider. The chord grows longer where the cut along it fails.

        `stuck`: its last step did not help, so the plate's edge is in the way.
        """
        options = self.options[slot]
        lengthen = whole > PASS_LIMIT and options.end.chord
        if own <= PASS_LIMIT and not lengthen:
            return row
        if stuck and own > PASS_LIMIT and (prouder := self._prouder(slot, row, cost, False)) != row:
            return prouder
        lap, whitmore = options.lap[row], options.whitmore[row]
        longer = lap * min(whole, 3.0) ** _CAUTION if lengthen else 0.0
        wider = whitmore * min(own, 3.0) ** _CAUTION if own > PASS_LIMIT else 0.0
        dearer = np.where(cost >= cost[row], cost, inf)
        return next(iter(self._rivals(slot, dearer, longer, wider) or self._rivals(slot, dearer, lap)), row)

    def _to_edge(self, joint: BuiltJoint, slot: int, row: int, cost: Array) -> int:
        """A member that is fixed right up to a free edge divides it."""
        if (short := joint.short_of_edge(slot)) < 1:
            return row
        return next(iter(self._rivals(slot, cost, self.options[slot].lap[row] + short)), row)

    def _trimmed(self, found: FoundGusset, plate: int, visited: list[list[int]]) -> FoundGusset:
        """Ends grow together, so one of them may be able to go back a step."""
        rows = visited[-1]
        for slot in range(len(rows)):
            for row in list(dict.fromkeys(each[slot] for each in visited[::-1]))[1:]:
                cheaper, *_ = self._judge(self._joint(plate, _with(rows, slot, row)))
                if not cheaper.passes or cheaper.joint.price >= found.joint.price:
                    break
                found, rows = cheaper, _with(rows, slot, row)
        return found

    def _judge(self, joint: BuiltJoint) -> tuple[FoundGusset, list[float], float, set[str]]:
        """By what the tables cannot know. Also each end's ratio, the node's, and which of the node's checks fail."""
        ends = []
        for slot, loads in enumerate(self.loads.ends):
            # With fillers the tables know the bolts' shear, but not how it combines with bearing.
            own = joint.own_strengths(slot) if joint.fillers[slot] else ()
            strengths = (*own, *joint.plate_strengths(slot, loads))
            needs = ((loads.of(action, side).need, float(each.value)) for action, each, side in strengths)
            ends.append(max((need / max(strength, 1e-9) for need, strength in needs), default=0.0))
        checks = joint.node_checks(self.loads)
        checks += (each for slot in joint.covered for each in joint.cover_checks(slot, self.loads.ends[slot]))
        failing = {check.name for check in checks if check.ratio > PASS_LIMIT}
        whole = max((check.ratio for check in checks), default=0.0)
        return FoundGusset(joint, max(*ends, whole)), ends, whole, failing

    def _nearest(self, stop: Stop) -> FoundGusset:
        """The strongest layouts, or those that come nearest to fitting, on the plates that most ends could take."""
        found, fits = [], self.assembly.misfit(np.array(self.plates)) <= PASS_LIMIT
        takers = fits + np.sum([np.isfinite(each.price).any(axis=1) for each in self.options], axis=0)
        plates = np.flatnonzero(takers == takers.max()).tolist()
        for plate in dict.fromkeys([plates[-1], plates[len(plates) // 2], plates[0]]):
            layouts = (self._least_bad(slot, plate) for slot in range(len(self.options)))
            joint = finished(self.assembly, tuple(layouts), self.plates[plate], self.loads)
            found.append(FoundGusset(joint, worst_check(joint, self.loads)[1].ratio))
            if stop():
                break
        return min(found, key=lambda each: each.ratio)

    def _least_bad(self, slot: int, plate: int) -> EndLayout:
        row, weld = self.packed[slot].nearest(plate, self.loads.ends[slot]), self._weld(slot, plate)
        if row is not None and weld is not None:
            return self.options[slot].layout(row, weld)
        return _least_unfit(self.options[slot].end, self.packed[slot].bolt, self.plates[plate])


@lru_cache(1000)
def _least_unfit(end: End, bolt: float, thickness: float) -> EndLayout:
    """Of an end none of whose layouts keeps the rules of detailing."""
    sets = (each for each in all_layouts(end) if each.diameter in (0.0, bolt or each.diameter))
    misfits = [(breach(detailing(each, thickness), np.shape(each.rows)), each) for each in sets]
    ratios, layouts = min(misfits, key=lambda each: each[0].min())
    return layouts.take(int(ratios.argmin()))


def _with(rows: list[int], slot: int, row: int) -> list[int]:
    return [*rows[:slot], row, *rows[slot + 1 :]]
