"""The forces that every design must carry, where the joints' unknown weight loads the truss."""

from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Mask
from sizer.optimise.bound.ranges import ForceRanges, interval
from sizer.optimise.forecast.tables import TableTrial

_UNKNOWN = 1e15  # N: the force in a redundant member may be anything
_ANY_MASS = 1e9  # kg that joints may weigh while no design is known


class RangesWithJoints(ForceRanges):
    """For designs priced at most `ceiling`. `count` [node] is how often a joint that is a load stands, or 0.

    Weight can relieve a member, as it does under uplift. But all that costs more than the cheapest members
    shares one allowance, so the relief is at most that of the whole allowance at the one best place.
    """

    def __init__(self, trial: TableTrial, count: Array, ceiling: float) -> None:
        space = trial.space
        self.ceiling, self.share = ceiling, np.divide(1.0, count, out=np.zeros(len(count)), where=count > 0)
        self._least = space.structure.problem.prices.least_for_a_kg
        self.further = self.share * _room(
            ceiling / self._least, space.least_price(space.offered) / self._least
        )
        super().__init__(trial, self.further)
        self._static = np.flatnonzero(self.static)
        # [static member, node]: the force from one kg of the total, were it in that node's joint.
        self._by_joint = np.zeros((len(self._static), 0))
        if space.has_weight and self.further.any():
            adjoint = (trial.adjoint(self._static) * trial.stiffness[self._static]).T
            self._by_joint = adjoint @ space.linear.node_weight.tocsr()[space.linear.truss.free] * self.share

    def demands(self, offered: Mask) -> tuple[Array, Array]:
        least, most = super().demands(offered)
        if self._by_joint.size:
            shared = self.space.demands(
                *self.least(sparse.eye_array(self.space.members, format="csr"), offered)
            )
            least[self._static] = np.maximum(least, shared)[self._static]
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
            room = _room(self.ceiling / self._least, float(count @ (self.trial.carried + lighter)))
            reach = room * np.array([each_kg.min(axis=1, initial=0.0), each_kg.max(axis=1, initial=0.0)])
            extremes = static @ self.influence @ lighter + reach
            if not self._by_joint.size:
                low, high = interval(static @ self.influence, *self.weights(offered))
                extremes = np.clip(extremes, low, high)
            fall, rise = np.sort(extremes[:, :, None] * space.structure.weight_factor, axis=0)
        unknown = _UNKNOWN * (abs(sums) @ (1.0 - self.static) > 0)[:, None]
        return envelope.high + fall - unknown, envelope.low + rise + unknown


def _room(mass: float, members: float) -> float:
    """In kg."""
    return min(max(mass - members, 0.0), _ANY_MASS) if members < np.inf else 0.0
