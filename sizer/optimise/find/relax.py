"""A start for the search: the optimum if each group could take any area between its candidates."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.shop import ShopRules
from sizer.optimise.find.step import Step
from sizer.optimise.forecast.tables import Tables, TableTrial

_ROUNDS = 30
_FIRST_MOVE = 0.5  # in the logarithm of the area
_SETTLED = 1e-3
_OF_MASS = 0.01  # of the price


class Ladder:
    """Each group's choices by area. A rung is as strong as any below it; between rungs figures are linear."""

    def __init__(self, space: Tables, offered: Mask) -> None:
        self.space = space
        order = np.argsort(np.where(offered, space.size, np.inf), axis=1, kind="stable")
        self.top = offered.sum(axis=1, keepdims=True) - 1
        rungs = np.minimum(np.arange(self.top.max() + 1), self.top)
        self.order: Indices = np.take_along_axis(order, rungs, axis=1)
        self.size = np.take_along_axis(space.size, self.order, axis=1)
        self._price = np.take_along_axis(space.price, self.order, axis=1)
        if not space.by_mass:
            # A rung is as cheap as any above it, but for a little of its mass: steel may even be free.
            mass = np.take_along_axis(space.mass, self.order, axis=1)
            self._price = np.minimum.accumulate(self._price[:, ::-1], axis=1)[:, ::-1]
            self._price += _OF_MASS * (self._price[:, -1].sum() or 1.0) * mass / (mass[:, -1].sum() or 1.0)
        self._sets = np.arange(len(space.set_capacity))[:, None]
        capacity = space.set_capacity[self._sets, self.order[space.group_of_set], :-1]
        self._capacity = np.maximum.accumulate(capacity, axis=1).clip(max=1e30)

    def at(self, sizes: Array) -> Tables:
        """A space whose choices are these sizes [group, choice]."""
        space = self.space
        groups, members = np.arange(len(sizes))[:, None], np.arange(space.members)[:, None]
        below = ((self.size[:, None, :] <= sizes[:, :, None]).sum(axis=2) - 1).clip(0, self.top)
        rungs = np.array([below, np.minimum(below + 1, self.top)])
        low, high = self.size[groups, rungs]
        upper = np.divide(sizes - low, high - low, out=np.zeros(sizes.shape), where=high > low)
        shares, picks, own = np.array([1 - upper, upper]), self.order[groups, rungs], space.group_of
        by_set = space.group_of_set
        capacity = (self._capacity[self._sets, rungs[:, by_set]] * shares[:, by_set, :, None]).sum(axis=0)
        return replace(
            space,
            shop=ShopRules.free(*sizes.shape),
            price=(self._price[groups, rungs] * shares).sum(axis=0),
            stiffness=(space.stiffness[members, picks[:, own]] * shares[:, own]).sum(axis=0),
            carried=(space.carried[members, picks[:, own]] * shares[:, own]).sum(axis=0),
            set_capacity=np.concatenate([capacity, np.full((*capacity.shape[:2], 1), np.inf)], axis=2),
            reversible=np.ones(capacity.shape[:2], dtype=bool),
        )

    def optimum(self, size: Array, budget: Budget) -> TableTrial:
        """Sequential linear programs from these sizes. A group's move limit shrinks when it turns back."""
        move, last, here = np.full(len(size), _FIRST_MOVE), np.zeros(len(size)), np.ones(len(size), dtype=int)
        for _ in range(_ROUNDS):
            sizes = size[:, None] * np.exp(move[:, None] * [-1, 0, 1])
            sizes = sizes.clip(self.size[:, :1], self.size[:, -1:])
            trial = self.at(sizes).analyse(here, budget)
            relaxed = Step.on_tables(trial, np.ones(sizes.shape, dtype=bool), budget).relaxed()
            if relaxed is None or budget.over:
                break
            if abs(relaxed.cost / trial.price - 1) < _SETTLED and trial.worst < 1 + 10 * _SETTLED:
                break
            size = (relaxed.shares.reshape(sizes.shape) * sizes).sum(axis=1)
            step = np.log(size / sizes[:, 1])
            move = np.minimum(move * np.where(step * last < -1e-12, 0.5, 1.1), _FIRST_MOVE)
            last = step
        return trial
