"""What is known of the forces whatever the design, and the choices that this rules out."""

from math import inf
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.core.candidates import affordable
from sizer.optimise.core.facts import Facts
from sizer.optimise.forecast.tables import TableSearch, TableTrial

# The influence of each member's weight on each force is a dense matrix.
_DENSE_UP_TO = 16_000_000
# Two analyses of one design differ by round-off, which must never rule it out.
_ROUND_OFF = 1e-8
_UNKNOWN = 1e15  # N: the force in a redundant member may be anything
_ANY_MASS = 1e9  # kg that joints may weigh while no design is known


class ForceRanges:
    """A member is `static` where no self-stress runs through it: its force follows from the loads alone.

    Only self-weight then makes it depend on the design.
    """

    def __init__(self, trial: TableTrial) -> None:
        self.trial, self.space = trial, trial.space
        space = self.space
        self.static = _static(trial)
        if space.has_weight and np.count_nonzero(self.static) * space.members > _DENSE_UP_TO:
            self.static[:] = False
        members = np.flatnonzero(self.static & space.has_weight)
        self._adjoint = (trial.adjoint(members) * trial.stiffness[members]).T
        self.influence: Array = self._adjoint @ space.weight  # [static member, member]: force from one kg
        self._further = np.zeros((2, len(members)))  # the least and the most force from any other weight

    def weights(self, offered: Mask) -> tuple[Array, Array]:
        """[member]: how much less and more each may weigh than in the trial, as changes in kg."""
        carried, among = self.space.carried, offered[self.space.group_of]
        lightest = carried.min(axis=1, where=among, initial=inf)
        heaviest = carried.max(axis=1, where=among, initial=-inf)
        return lightest - self.trial.carried, heaviest - self.trial.carried

    def spread(self, matrix: Array, offered: Mask, ceiling: float) -> tuple[Array, Array]:
        """The range of matrix · (the members' changes of weight), over designs of at most this price."""
        space, members = self.space, np.arange(self.space.members)
        low, high = interval(matrix, *self.weights(offered))
        if ceiling == np.inf:
            return low, high
        # The price beyond the cheapest choices does most if it all goes to one group.
        cost = np.where(offered, space.price, np.inf)
        lightest = space.carried[members, cost.argmin(axis=1)[space.group_of]]
        extra = (cost - cost.min(axis=1, keepdims=True))[space.group_of]
        rate = (np.abs(space.carried - lightest[:, None]) / extra.clip(min=1e-9)).max(axis=1)
        reach = (space.gather @ (np.abs(matrix) * rate).T).max(axis=0)
        reach *= space.spare(offered, ceiling * (1 + _ROUND_OFF))
        start = matrix @ (lightest - self.trial.carried)
        return np.maximum(low, start - reach), np.minimum(high, start + reach)

    def demands(self, offered: Mask) -> tuple[Array, Array]:
        """[member, demand]: the least and the most in any design of these choices. Each group must have one."""
        space, static = self.space, np.flatnonzero(self.static)
        high, low = self.trial.envelope.high[static], self.trial.envelope.low[static]
        fall, rise = np.zeros((2, *high.shape))
        if space.has_weight:
            extremes = np.array(interval(self.influence, *self.weights(offered))) + self._further
            fall, rise = np.sort(extremes[:, :, None] * space.structure.weight_factor, axis=0)
        least, most = np.full(space.slot.shape, -np.inf), np.full(space.slot.shape, np.inf)
        least[static] = space.demands(high + fall, low + rise)
        most[static] = space.demands(high + rise, low + fall)
        return least, most

    def prune(self, offered: Mask, ceiling: float = np.inf) -> Mask:
        """Without choices that are in no passing design of at most this price. All false where there is none."""
        space = self.space
        while True:
            before = np.count_nonzero(offered)
            offered = affordable(space.price, space.shop.narrowed(offered), ceiling, space.shop.charges)
            if not offered.any(axis=1).all():
                return np.zeros_like(offered)
            if self.static.any():
                offered = offered & (space.choice_ratios(self.demands(offered)[0]) <= PASS_LIMIT + _ROUND_OFF)
            if np.count_nonzero(offered) == before:
                return offered


class RangesWithJoints(ForceRanges):
    """For designs priced at most `ceiling`. `count` [node] is how often a joint that is a load stands, or 0.

    Weight can relieve a member, as it does under uplift. But all that costs more than the cheapest members
    shares one allowance, so the relief is at most that of the whole allowance at the one best place.
    """

    def __init__(self, trial: TableTrial, count: Array, ceiling: float) -> None:
        super().__init__(trial)
        space, share = trial.space, np.divide(1.0, count, out=np.zeros(len(count)), where=count > 0)
        self.ceiling, self._least = ceiling, space.structure.problem.prices.least_for_a_kg
        self.further = share * self._room(space.least_price(space.offered))  # [node]: kg that it may carry
        by_node, self._static = self._adjoint @ space.node_weight, np.flatnonzero(self.static)
        self._further = np.array([by_node.clip(max=0) @ self.further, by_node.clip(min=0) @ self.further])
        # [static member, node]: the force from one kg of the total, were it in that node's joint.
        self._by_joint = by_node * share if self.further.any() else by_node[:, :0]

    def demands(self, offered: Mask) -> tuple[Array, Array]:
        least, most = super().demands(offered)
        if self._by_joint.size:
            high, low = self.least(sparse.eye_array(self.space.members, format="csr"), offered)
            least[self._static] = np.maximum(least, self.space.demands(high, low))[self._static]
        return least, most

    def least(self, sums: Any, offered: Mask) -> tuple[Array, Array]:
        """[row, combination]: the lowest high and the highest low of sparse sums [row, member] of forces."""
        space = self.space
        envelope = space.linear.envelope(sums @ self.trial.solved.forces)
        fall, rise = np.zeros((2, *envelope.high.shape))
        if space.has_weight:
            static, count = sums[:, self._static], space.structure.count
            lighter = self.weights(offered)[0]
            each_kg = np.hstack([static @ self._by_joint, static @ self.influence / count])
            heavier = space.weighted(count) @ (space.carried - (self.trial.carried + lighter)[:, None])
            room = self._room(space.shop.least(space.price - self._least * heavier, offered))
            reach = room * np.array([each_kg.min(axis=1, initial=0.0), each_kg.max(axis=1, initial=0.0)])
            extremes = static @ self.influence @ lighter + reach
            if not self._by_joint.size:
                low, high = interval(static @ self.influence, *self.weights(offered))
                extremes = np.clip(extremes, low, high)
            fall, rise = np.sort(extremes[:, :, None] * space.structure.weight_factor, axis=0)
        unknown = _UNKNOWN * (abs(sums) @ (1.0 - self.static) > 0)[:, None]
        return envelope.high + fall - unknown, envelope.low + rise + unknown

    def _room(self, spent: float) -> float:
        """The most kg that the rest of the price can buy."""
        return kg_for(self.ceiling - spent, self._least) if spent < np.inf else 0.0


def has_static_forces(facts: Facts) -> bool:
    """Whether `ForceRanges` knows every member's force."""
    too_large = facts.self_weight and facts.members**2 > _DENSE_UP_TO
    return facts.tables and not (facts.redundancy or too_large)


def rule_out_by_ranges(search: TableSearch) -> None:
    """Needs only equilibrium."""
    search.keep_only(ForceRanges(search.centre).prune(search.offered, search.price))


def kg_for(price: float, for_a_kg: float) -> float:
    """The most steel that this price can buy, which may be free."""
    return min(max(price, 0.0) / for_a_kg, _ANY_MASS) if for_a_kg else _ANY_MASS


def interval(matrix: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The range of matrix · x, for x between `low` and `high`."""
    middle, spread = matrix @ (low + high) / 2, np.abs(matrix) @ (high - low) / 2
    return middle - spread, middle + spread


def _static(trial: TableTrial) -> Mask:
    """Give every member a wrong length: those that stay free of force are in no state of self-stress."""
    truss = trial.space.linear.truss
    if not truss.redundancy:
        return np.ones(trial.space.members, dtype=bool)
    root = np.sqrt(trial.stiffness)[:, None]
    misfit = np.random.default_rng(0).uniform(1, 2, (len(root), 3))
    moved = trial.solved.factorisation.solve(truss.compatibility.T @ (root * misfit))
    return np.abs(root * (truss.compatibility @ moved) - misfit).max(axis=1) < 1e-10
