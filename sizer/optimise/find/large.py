"""The search on thousands of bars or groups, where a row for each member would cost too much.

Only deflections have rows. Strength limits each group's choices at frozen forces, and one adjoint solve
for each combination prices the force that a stiffer group sends to, or takes from, all the others.
"""

from math import inf, log

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.find.resize import choose, enlarge
from sizer.optimise.find.windows import or_else
from sizer.optimise.forecast.sensitivity import EXACT_UP_TO, virtual_work
from sizer.optimise.forecast.tables import TableSearch, TableTrial
from sizer.optimise.selection.lagrange import Deflections

# Each stage is a number of steps, how far one may change the logarithm of an area, and the frozen ratio that
# it lets through. That starts above 1, as a member that shrinks sheds force, which frozen forces never show.
_STAGES = ((8, 0.5, 1.3), (8, 0.3, 1.1), (6, 0.2, 1.03), (6, 0.12, 1.0))
_MANY_GROUPS = 60
_REPAIRS = 12
_OPTIONS = 12  # for each group in one step
_ROWS = 160
_MODELLED_ABOVE = 0.9
_MARGIN = 1e-4  # on deflections, when a design is being mended
_FORCE_STEP = 1.25  # over which the price that a force costs is averaged
_MEMORY = 0.5  # the share of the last step's prices of stiffness that is kept


def is_large(search: TableSearch) -> bool:
    groups = int(np.count_nonzero(search.offered.sum(axis=1) > 1))
    return groups > _MANY_GROUPS or search.space.members > EXACT_UP_TO


def step_large(search: TableSearch) -> None:
    """Step with ever smaller moves. After each stage, let groups grow until the design passes."""
    if not is_large(search):
        return
    trial, steps = search.centre, _Steps(search)
    for count, move, ease in _STAGES:
        for _ in range(count):
            picks = steps.next(trial, move, ease)
            if search.done or (picks == trial.picks).all():
                break
            trial = search.attempt(picks)
        mended = trial
        for _ in range(_REPAIRS):
            if mended.passes or mended.price >= search.price or search.done:
                break
            picks = steps.next(mended, move, grow=True)
            if (picks == mended.picks).all():
                break
            mended = search.attempt(picks)
        if mended.price < search.price and not search.done:
            enlarge(search, mended)
        if search.done:
            return


class _Steps:
    def __init__(self, search: TableSearch) -> None:
        self.search, self.space, self.offered = search, search.space, search.offered
        self._prices = np.zeros((len(self.space.watched), self.space.allowed.shape[1]))
        self._groups = np.arange(len(self.offered))
        # The price that the other groups gain for each unit of softening; and the same through the deflections.
        self._worth, self._deflecting = np.zeros((2, len(self.offered)))

    def next(self, trial: TableTrial, move: float, ease: float = 1.0, grow: bool = False) -> Indices:
        """The design to try after this one. With `grow` no group may shrink."""
        space, at = self.space, (self._groups, trial.picks)
        ratios = np.where(self.offered, space.at_frozen_forces(trial) / ease, inf)
        softening = space.size[at][:, None] / space.size - 1
        rows = trial.rows_above(_MODELLED_ABOVE, _ROWS, space.members)
        work, sag = virtual_work(trial, rows)
        if not grow:
            worth = self._force_prices(trial, ratios, softening)
            self._worth = _MEMORY * self._worth + (1 - _MEMORY) * worth
        options, usable = self._options(trial, self._shared(trial, ratios, softening, grow), move, grow)
        cost, heft, softer = (
            np.take_along_axis(each, options, axis=1) for each in (space.price, space.heft, softening)
        )
        heavier = np.where(usable, heft / space.heft[at][:, None].clip(min=1e-12) - 1, 0.0)
        priced = np.where(usable, cost + self._worth[:, None] * softer, inf)
        excess = trial.ratios[rows.line, rows.demand] - 1 + _MARGIN * grow
        present = (space.price[at] + space.shop.paid(trial.picks) / len(self._groups)).clip(min=1e-9)
        model = Deflections(priced, softer, heavier, work, sag, excess, present)
        where = rows.line - space.members, rows.demand
        prices = model.dual(self._prices[where])
        self._prices[:] = 0
        self._prices[where] = prices
        self._deflecting = work @ prices
        if not space.shop.couples:
            return options[self._groups, model.rounded(prices)]
        scores = self._values(softening)
        scores += trial.price * (np.log(ratios.clip(1, 1e9)) + (ratios > PASS_LIMIT) + grow * (softening > 0))
        return choose(self.search, np.where(self.offered, scores, inf))

    def _shared(self, trial: TableTrial, ratios: Array, softening: Array, grow: bool) -> Array:
        """The ratios, but infinite for the sections that are not worth their charge."""
        if not (charges := self.space.shop.charges):
            return ratios
        strong = ratios <= np.maximum(ratios.min(axis=1, keepdims=True), PASS_LIMIT)
        strong = or_else(strong & ((softening <= 0) | (not grow)), strong)
        shared = charges.palette(np.where(strong, self._values(softening), inf))
        return np.where(charges.in_use(trial.picks) & grow | shared, ratios, inf)

    def _values(self, softening: Array) -> Array:
        """[group, choice]: its price, and what its softening costs the other groups."""
        return self.space.price + (self._deflecting + self._worth).clip(min=0)[:, None] * softening

    def _force_prices(self, trial: TableTrial, ratios: Array, softening: Array) -> Array:
        """[group]: the price that the whole needs for strength, for each unit by which this group softens."""
        space = self.space
        value = self._values(softening)
        more = value.min(axis=1, where=ratios * _FORCE_STEP <= 1, initial=inf)
        less = value.min(axis=1, where=ratios / _FORCE_STEP <= 1, initial=inf)
        present = trial.own(space.price)
        slope = ((more - np.where(less < inf, less, 0)) / (2 * log(_FORCE_STEP))).clip(0, 1.5 * present)
        own = trial.ratios[: space.members]
        demand, ratio = own.argmax(axis=1), own.max(axis=1).clip(min=0)
        # A group's slope is shared among the members that govern it.
        share = (ratio / space.incidence.largest(ratio).clip(min=1e-12)[space.group_of]) ** 20
        share *= (slope / (space.gather @ share).clip(min=1e-12))[space.group_of]
        members = np.flatnonzero((share > 1e-6 * share.max()) & (ratio > 0.3))
        rows = trial.rows(members, demand[members])
        # The price of each member's force, spread over the basis columns that make it up.
        priced = np.zeros(trial.solved.forces.shape)
        priced[members] = (share[members] / trial.demands[members, demand[members]])[:, None] * rows.weights
        compatibility = space.linear.truss.compatibility
        adjoint = trial.solved.factorisation.solve(compatibility.T @ (trial.stiffness[:, None] * priced))
        return space.gather @ ((compatibility @ adjoint - priced) * trial.solved.forces).sum(axis=1)

    def _options(self, trial: TableTrial, ratios: Array, move: float, grow: bool) -> tuple[Indices, Mask]:
        """[group, option]: strong enough choices within the move limit, and which of them are real."""
        groups, growth = self._groups, np.log(trial.growth)
        allowed = self.offered & (growth >= 0) if grow else self.offered
        ratios = np.where(allowed, ratios, inf)
        strong = ratios <= np.maximum(ratios.min(axis=1, keepdims=True), PASS_LIMIT)
        # However coarse the catalog, a group may reach the next choice on either side.
        up = np.maximum(growth.min(axis=1, where=strong & (growth > 1e-9), initial=inf), move)
        down = np.minimum(growth.max(axis=1, where=strong & (growth < -1e-9), initial=-inf), -move)
        near = strong & (growth <= up[:, None]) & (growth >= down[:, None])
        counts = near.sum(axis=1, keepdims=True)
        # Where they are too many, they are thinned evenly.
        places = np.arange(_OPTIONS - 1) * np.maximum((counts - 1) / (_OPTIONS - 2), 1)
        places = np.minimum(places.round().astype(int), counts - 1)
        options = np.take_along_axis(np.argsort(~near, axis=1, kind="stable"), places, axis=1)
        usable = (np.diff(places, axis=1, prepend=-1) > 0) & (options != trial.picks[:, None])
        return np.column_stack([trial.picks, options]), np.column_stack([near[groups, trial.picks], usable])
