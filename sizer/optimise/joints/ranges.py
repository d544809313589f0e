"""The forces that every design must carry, where the joints' unknown weight loads the truss."""

import numpy as np

from sizer.arrays import Array, Mask
from sizer.optimise.ranges import ForceRanges, least_mass
from sizer.optimise.space import Trial

_ANY_MASS = 1e9  # kg that joints may weigh while no design is known


class RangesWithJoints(ForceRanges):
    """For designs of at most `mass`. `count` [node] is how often a joint that loads the truss stands, or 0.

    Weight can relieve a member, as it does under uplift. But all that is heavier than the lightest members
    shares one allowance, so the relief is at most that of the whole allowance at the one best place.
    """

    def __init__(self, trial: Trial, count: Array, mass: float) -> None:
        space = trial.space
        self.mass, self.share = mass, np.divide(1.0, count, out=np.zeros(len(count)), where=count > 0)
        self.further = self.share * _room(mass, least_mass(space, space.offered))
        super().__init__(trial, self.further)
        self._members = np.flatnonzero(self.static & space.has_weight & self.further.any())
        if len(self._members):
            adjoint = (trial.adjoint(self._members) * trial.stiffness[self._members]).T
            by_node = adjoint @ space.linear.node_weight.tocsr()[space.linear.truss.free]
            each_kg = np.hstack([by_node * self.share, self.influence / space.structure.count])
            self._each_kg = np.array([each_kg.min(axis=1, initial=0.0), each_kg.max(axis=1, initial=0.0)])

    def demands(self, offered: Mask) -> tuple[Array, Array]:
        least, most = super().demands(offered)
        if len(members := self._members):
            space, envelope = self.space, self.trial.envelope
            lighter = self.weights(offered)[0]
            room = _room(self.mass, float(space.structure.count @ (self.trial.carried + lighter)))
            extremes = self.influence @ lighter + self._each_kg * room
            fall, rise = np.sort(extremes[:, :, None] * space.structure.weight_factor, axis=0)
            shared = space.demands(envelope.high[members] + fall, envelope.low[members] + rise)
            least[members] = np.maximum(least[members], shared)
        return least, most


def _room(mass: float, members: float) -> float:
    return min(max(mass - members, 0.0), _ANY_MASS) if members < np.inf else 0.0
