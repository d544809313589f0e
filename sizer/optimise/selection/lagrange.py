"""A selection model with thousands of groups and few rows, solved through its dual."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from sizer.arrays import Array, Indices
from sizer.optimise.selection.beam import Knapsack, beam_search

_STRETCH = 3.0  # the dearest that a row may be, in prices of the design
_SMOOTHING = 0.004  # of the dual, in shares of a group's price
_EVALUATIONS = 60
_DOUBTFUL = 150  # groups that the beam decides
_WIDTH = 60


@dataclass(frozen=True)
class Deflections:
    """The least `cost`, while excess + work · softer + sag · heavier <= 0 in each row."""

    cost: Array  # [group, option]; infinite where there is no such option
    softer: Array  # [group, option]
    heavier: Array  # [group, option]
    work: Array  # [group, row]
    sag: Array  # [group, row]
    excess: Array  # [row]
    present: Array  # [group]: the design's prices

    def dual(self, prices: Array) -> Array:
        """From these, the rows' prices that maximise the Lagrangian, smoothed so that it has a gradient."""
        if not len(prices):
            return prices
        from scipy.optimize import minimize

        unit = self.present.sum() / len(prices) ** 0.5

        def negated(scaled: Array) -> tuple[float, Array]:
            value, shares = self._shares(scaled * unit)
            return -(value / unit + scaled @ self.excess), -self._sums(shares)

        bounds = [(0.0, _STRETCH * self.present.sum() / unit)] * len(prices)
        options = {"maxfun": _EVALUATIONS, "ftol": 1e-10, "gtol": 1e-4, "maxcor": 30}
        found = minimize(negated, prices / unit, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return unit * found.x

    def rounded(self, prices: Array) -> Indices:
        """[group]: each takes its best option at these prices, but the closest calls are made together."""
        reduced = self._reduced(prices)
        picks = reduced.argmin(axis=1)
        if not len(prices):
            return picks
        options = np.argsort(reduced, axis=1, kind="stable")[:, :3]
        best = np.take_along_axis(reduced, options, axis=1)
        doubtful = np.sort(np.argsort((best[:, 1] - best[:, 0]) / self._smoothing, kind="stable")[:_DOUBTFUL])
        group, place = np.nonzero(np.isfinite(best[doubtful]))
        at = doubtful[group], options[doubtful[group], place]
        taken = np.arange(reduced.shape[1]) == picks[:, None]
        taken[doubtful] = False
        changes = self.work[at[0]].T * self.softer[at] + self.sag[at[0]].T * self.heavier[at]
        changes[:, group == 0] += self._sums(taken * 1.0)[:, None]
        shares = self._shares(prices)[1][at]
        shares /= np.bincount(group, shares)[group]
        model = Knapsack(self.cost[at], changes, group)
        designs = beam_search(model, shares, prices, inf, _WIDTH, _STRETCH * self.present.sum())
        picks[doubtful] = at[1][designs[0]]
        return picks

    @cached_property
    def _smoothing(self) -> Array:
        return _SMOOTHING * self.present.clip(min=1e-9)

    def _reduced(self, prices: Array) -> Array:
        work, sag = (self.work @ prices)[:, None], (self.sag @ prices)[:, None]
        return self.cost + work * self.softer + sag * self.heavier

    def _shares(self, prices: Array) -> tuple[float, Array]:
        """The smoothed least reduced cost, and each option's share in it."""
        reduced = self._reduced(prices)
        least = reduced.min(axis=1)
        shares = np.exp(np.maximum((least[:, None] - reduced) / self._smoothing[:, None], -50))
        total = shares.sum(axis=1)
        return float((least - self._smoothing * np.log(total)).sum()), shares / total[:, None]

    def _sums(self, shares: Array) -> Array:
        softer, heavier = ((shares * each).sum(axis=1) for each in (self.softer, self.heavier))
        return self.excess + softer @ self.work + heavier @ self.sag
