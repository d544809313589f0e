"""Rule out of a box the choices that fail under its own ranges, which narrows those in turn."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from math import inf

import numpy as np

from sizer.arrays import Array, Mask, ranks
from sizer.connections.forces import ForceEnvelope
from sizer.evaluate.joints.loads import JointLoads
from sizer.optimise.bound.statics import LIMIT, Least, passing
from sizer.optimise.bound.whole.box import BoxRanges, Service
from sizer.optimise.bound.whole.deflection import DeflectionCuts
from sizer.optimise.bound.whole.demands import LeastDemands
from sizer.optimise.bound.whole.influence import Influence
from sizer.optimise.bound.whole.p_delta import PDelta
from sizer.optimise.bound.whole.weights import Weights
from sizer.optimise.core.candidates import affordable
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.selection.model import Selection

_ROUNDS = 8
_WORTH_A_ROUND = 0.7, 1.002  # of the choices that were left, and of their least price
_NO_GAIN = 1.001  # of the bound: what a relaxation might make of it by sharing the charges out better
_NEARLY = 0.8  # of a limit on deflection
_LAID_OUT = 2500  # pairs of an end and a choice at a time, with 3 to 10 choices of each group
_LAYING_ROUNDS = 3


@dataclass(frozen=True)
class Subset:
    """Its designs are of the choices on offer, and cost at most the `ceiling`. None that passes costs under `bound`."""

    offered: Mask
    ceiling: float
    bound: float = 0.0
    service: dict[int, Service] = field(default_factory=dict)  # by combination: what holds for all of them

    @property
    def empty(self) -> bool:
        return self.bound >= self.ceiling


class Narrowing:
    """No design costs less than the sum of its `cost` [group, choice], which comes to hold the joints' floors."""

    def __init__(self, search: CheckedSearch) -> None:
        self._budget, self._space, self.cost = search.budget, search.space, search.space.price
        self.influence = influence = Influence(self._space, search.centre.picks)
        self._p_delta = None if influence.layout.method == "first-order" else PDelta(influence)
        self._demands, self._cuts = LeastDemands(influence), DeflectionCuts(influence)
        # A lap's moment adds to those of the analysis, which the joints' least loads do not hold.
        self._bends = np.bincount(self._space.group_of, influence.layout.bends)[:, None] > 0
        self.effort = 0.01 + 2e-7 * influence.forces.size  # of one box, without its checks

    @cached_property
    def flexibility(self) -> Array:
        """[group, choice]: its share of the strain energy under the static loads, were the forces to stay."""
        influence, table, columns = self.influence, self.influence.table, self.influence.columns
        energy = influence.stiffness.energies(
            columns.weighed(influence.moved, influence.kg)[:, columns.combinations]
        )
        energy = (energy / np.maximum(energy.sum(axis=(0, 1)), 1e-300)).sum(axis=2)
        energy[0] += 1e-9
        by_member = (energy * table.own(table.stiffest, influence.picks))[:, :, None] / table.softest
        shares = np.zeros(self.cost.shape)
        np.add.at(shares, self._space.group_of, by_member.sum(axis=0))
        return shares

    def narrowed(self, branch: Subset) -> Subset:
        branch = self.within(replace(branch, service=dict(branch.service)), branch.offered)
        for _ in range(_ROUNDS):
            if branch.empty or self._budget.over:
                break
            before, box = branch, self._box(branch, branch.offered)
            branch = self.within(branch, self._passing(box, branch.offered))
            if not (branch.empty or self._gained(before, branch)):
                branch = self._stiff_enough(branch, box)
            if not self._gained(before, branch):
                break
        return branch

    def shaved(self, branch: Subset, slices: Mask) -> Subset:
        """Without those of the `slices` that fail even under the ranges of a box which has only their own slice.

        The groups that have a slice must not change each other's forces, but by their weight.
        """
        box = self._box(
            replace(branch, service={}), np.where(slices.any(axis=1, keepdims=True), slices, branch.offered)
        )
        return self.within(branch, branch.offered & (self._passing(box, slices) | ~slices))

    def within(self, branch: Subset, offered: Mask) -> Subset:
        """With these choices alone, and of those only what its ceiling affords."""
        shop = self._space.shop
        offered = affordable(self.cost, shop.narrowed(offered), branch.ceiling, shop.charges)
        return replace(branch, offered=offered, bound=max(branch.bound, self._least(offered)))

    def add_floors(self, root: Subset) -> None:
        """`root` holds every design that matters. Layouts are worked out for what is cheapest, until that stays so."""
        joints, price, stop = self._space.joints, self._space.price, self._budget.stop
        box = self._box(root, root.offered)
        floors = joints.floors(self._joint_loads(box, self._demands.least(box)), root.offered, None, stop)
        refined, count = ~root.offered, np.clip(_LAID_OUT // max(joints.ends, 1), 3, 10)
        for _ in range(min(count // 3, _LAYING_ROUNDS)):
            cost = np.where(root.offered, joints.floored(price, floors), inf)
            waiting = ~refined & (cost < cost.min(axis=1, where=refined, initial=inf, keepdims=True))
            if stop() or not (wanted := waiting & (ranks(np.where(waiting, cost, inf)) < count)).any():
                break
            for floor in floors.values():
                floor.refine(wanted, stop)
            refined |= wanted
        self.cost = joints.floored(price, floors)

    def _box(self, branch: Subset, offered: Mask) -> BoxRanges:
        weights = Weights(self.influence, self.cost, branch.offered, branch.ceiling)
        return BoxRanges(self.influence, self._p_delta, offered, weights, branch.service)

    def _passing(self, box: BoxRanges, wanted: Mask) -> Mask:
        space, least = self._space, self._demands.least(box)
        passes = passing(space, least, self.influence.table.batches, wanted)
        if space.joints.count:
            passes &= space.joints.holdable(self._joint_loads(box, least), passes) | self._bends
        self._budget.spend(self.effort + 6e-6 * np.count_nonzero(wanted[space.group_of]), box.factorisations)
        return passes

    def _least(self, offered: Mask) -> float:
        return self._space.shop.least(self.cost, offered)

    def _gained(self, before: Subset, after: Subset) -> bool:
        left, price = _WORTH_A_ROUND
        fewer = np.count_nonzero(after.offered) < left * np.count_nonzero(before.offered)
        return bool(fewer) or self._least(after.offered) > price * self._least(before.offered)

    def _joint_loads(self, box: BoxRanges, least: Least) -> JointLoads:
        axial = ForceEnvelope(least.high, least.low)
        loads = self._space.joints.least_loads(partial(self._demands.extremes, box), least.shear, axial)
        return replace(loads, ranges=least.swing * loads.cracks[:, None])

    def _stiff_enough(self, branch: Subset, box: BoxRanges) -> Subset:
        """Deflections give rows at the cheapest design, and then where the relaxation moves to."""
        shop, rows = self._space.shop, np.zeros((0, *self.cost.shape))
        picks = shop.cheap(np.where(branch.offered, self.cost, inf))
        shared = self.cost[np.arange(len(picks)), picks].sum() + shop.paid(picks) <= branch.bound * _NO_GAIN
        if not len(found := self._cuts.rows(box, picks, 1.0)) and shop.holds(picks) and shared:
            return branch
        for _ in range(2):
            rows = np.concatenate([rows, found])
            own = np.where(branch.offered, rows, inf)
            easiest = own.min(axis=2, keepdims=True)
            possible = (own - easiest + easiest.sum(axis=1, keepdims=True) <= LIMIT).all(axis=0)
            if (branch := self.within(branch, branch.offered & possible)).empty:
                break
            selection = Selection(np.where(branch.offered, self.cost, inf), shop)
            selection.add_rows("deflection", rows, LIMIT)
            relaxed = selection.solve(self._budget, relax=True)
            branch = replace(branch, bound=max(branch.bound, relaxed.bound))
            self._budget.spend(self.effort / 2, 1)
            if (
                branch.empty
                or relaxed.picks is None
                or not len(found := self._cuts.rows(box, relaxed.picks, _NEARLY))
            ):
                break
        return branch
