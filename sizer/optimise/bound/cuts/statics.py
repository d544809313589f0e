"""Equilibrium as rows: in each state some forces that balance the load are within capacity."""

import numpy as np
from scipy import linalg, sparse

from sizer.arrays import Array
from sizer.optimise.bound.cuts.model import Box, Cut, Mixture, Model

_MOST_REDUNDANTS = 400  # over all states
_MOST_ROWS = 150  # in one round
_NOISE = 1e-12
_ROUND_OFF = 1e-9


class Statics:
    """The force method: a determinate base carries the loads, and each other bar's force is a free column.

    Those columns follow the model's, state by state, in units of `unit` N. With self-weight a column for each
    group's weight follows, as a share of its heaviest, which keeps the rows short.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        balance = sparse.csr_array(model.balance).toarray()
        order = linalg.qr(balance, mode="r", pivoting=True)[1]
        base, others = order[: len(balance)], order[len(balance) :]
        self.redundant = others
        self._carrying = np.zeros(balance.T.shape)  # [bar, free direction]
        self._carrying[base] = linalg.inv(balance[:, base])
        self._stresses = -self._carrying @ balance[:, others]  # [bar, redundant]
        self._stresses[others, np.arange(len(others))] = 1.0
        self._stresses[np.abs(self._stresses) < _NOISE] = 0.0
        self._by_weight = self._carrying @ model.space.weight  # [bar, member]
        self.states = min(len(model.weight_factor), max(_MOST_REDUNDANTS // max(len(others), 1), 1))
        self._forces = self.states * len(others)
        self.width = self._forces + model.groups * model.space.has_weight
        self._fixed = self._carrying @ model.loads[:, : self.states]
        self.unit = float(np.abs(model.trial.demands[: model.members]).max()) or 1.0

        # The true forces have the least complementary energy of all that balance the load, which limits them.
        whole = Box(model, np.arange(len(model.cost)))
        stiffness = np.concatenate([whole.stiffness, model.springs])
        weight = np.outer(np.abs(self._by_weight) @ whole.span(whole.carried)[1], np.abs(model.weight_factor))
        largest = np.linalg.norm(np.abs(self._fixed) + weight[:, : self.states], axis=0).max(initial=0.0)
        self.largest = max(float(largest * np.sqrt(stiffness.max() / stiffness.min()) / self.unit), 1.0)

        # Each member's weight is its part of its group's, give or take a rest that is nearly always nil.
        weights = whole.total(whole.carried)
        self.weights: Array = weights / (-whole.least(-weights)).clip(min=1e-9)[model.group]  # [column]
        self._part = whole.span(whole.carried)[1]
        least, most = whole.span(whole.carried - self._part[whole.member] * self.weights[whole.place])
        self._rest = (least + most) / 2, (most - least) / 2

    def definitions(self) -> list[tuple[Cut, float]]:
        """The rows that tie each group's weight to its choice, from both sides."""
        model, rows = self.model, []
        for group in range(self.width - self._forces):
            own = np.flatnonzero(model.group == group)
            columns = np.append(own, len(model.cost) + self._forces + group)
            rows += [(Cut(columns, sign * np.append(self.weights[own], -1.0), 0.0), 1.0) for sign in (1, -1)]
        return rows

    def rows(self, box: Box, mixture: Mixture, free: Array, tolerance: float) -> list[tuple[Cut, float]]:
        """The rows that these values of the free columns break by more than this ratio, each with its unit."""
        model, states = self.model, self.states
        redundants = free[: self._forces].reshape(states, len(self.redundant)).T
        forces = self._fixed + self._stresses @ redundants * self.unit
        forces += np.outer(self._by_weight @ mixture.carried, model.weight_factor[:states])
        forces, limits = forces[: model.members], mixture.force[:, :, :states]
        excess = (np.array([forces, -forces]) - limits) / (limits + 1e-3 * self.unit)
        # Only the worst of a group in a state: the others often follow.
        side, member, state = np.nonzero(excess > tolerance)
        order = np.argsort(-excess[side, member, state], kind="stable")
        first = np.unique((model.space.group_of[member] * states + state)[order], return_index=True)[1]
        worst = np.column_stack([side, member, state])[order[np.sort(first)[:_MOST_ROWS]]]
        return [(self._row(box, *at), limits[*at] + 0.1 * self.unit) for at in worst.tolist()]

    def _row(self, box: Box, side: int, member: int, state: int) -> Cut:
        model, sign = self.model, 1.0 - 2.0 * side
        free, upper = np.zeros(self.width), _ROUND_OFF * self.unit - sign * self._fixed[member, state]
        count = len(self.redundant)
        free[state * count : (state + 1) * count] = sign * self.unit * self._stresses[member]
        if factor := model.weight_factor[state]:
            influence = sign * factor * self._by_weight[member]
            free[self._forces :] = np.bincount(model.space.group_of, influence * self._part)
            upper += np.abs(influence) @ self._rest[1] - influence @ self._rest[0]
        own, used = np.flatnonzero(box.member == member), np.flatnonzero(free)
        # No force exceeds `largest`, so a higher capacity would add nothing but bad scaling.
        capacity = np.minimum(box.limits(state)[side, own] * box.stiffness[own], self.largest * self.unit)
        columns = np.concatenate([box.columns[box.place[own]], len(model.cost) + used])
        return Cut(columns, np.concatenate([-capacity, free[used]]), upper)
