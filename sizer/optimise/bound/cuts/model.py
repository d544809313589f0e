"""What the proof knows of a truss: its bars, their choices as columns, and the loads that it has met."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.tables import Rows, Tables, TableTrial

UNLIMITED = 1e30  # finite, so that a share of 0 of it is 0
_DENSE_UP_TO = 20_000  # entries, below which a dense product is quicker than a sparse one
_PICKED_UP_TO = 2_000_000  # and below which rows are picked from a dense copy
_MOST_STATES = 48
_GOVERNS = 0.9  # the ratio from which a deflection has a say in the design


class Cut(NamedTuple):
    """values · (the columns' values) <= upper, in every passing design of the node that made it."""

    columns: Indices
    values: Array
    upper: float


class Model:
    """A *column* is one choice of one group; they run group by group, by rising area.

    The *bars* are the members and then the springs. A *state* is one combination with its vehicles placed,
    or for fatigue the difference of two placings: a single load that every line must bear both ways.
    """

    def __init__(self, trial: TableTrial, offered: Mask) -> None:
        self.space: Tables = trial.space
        self.trial = trial
        space, truss = self.space, self.space.linear.truss
        group, choice = np.nonzero(offered)
        order = np.lexsort((space.price[group, choice], space.size[group, choice], group))
        self.group, self.choice = group[order], choice[order]
        self.cost: Array = space.price[self.group, self.choice]
        self.size: Array = space.size[self.group, self.choice]
        self.members, self.groups = space.members, len(offered)
        self.by_strength = bool(trial.ratios[self.members :].max(initial=0.0) < _GOVERNS)

        sprung = np.flatnonzero(truss.springs)
        self.springs: Array = truss.springs[sprung]
        free = sparse.eye_array(len(truss.free), format="csr")
        self.stretch = _quickest(sparse.vstack([truss.compatibility, free[sprung]]))  # [bar, free direction]
        self.balance = _quickest(sparse.csr_array(self.stretch).T)
        self.weight = _quickest(space.weight)
        self.observer = _quickest(space.observer)
        self._picked = _quickest(space.observer, _PICKED_UP_TO)
        # [line]: the observer's row for each member's force, then for its elongation and each watched displacement.
        self.observed: Indices = np.append(np.arange(self.members), np.arange(space.observer.shape[0]))
        self.bars = self.members + len(sprung)

        # [member, choice, slot]
        self.capacity: Array = np.minimum(space.capacity * PASS_LIMIT, UNLIMITED)
        self._known: dict[bytes, int] = {}
        self.loads: Array = np.zeros((len(truss.free), 0))  # [free direction, state], without the members
        self.weight_factor: Array = np.zeros(0)  # [state]
        self.slots: Indices = np.zeros((2, self.members, 0), dtype=int)  # [high or low, member, state]
        self.allowed: Array = np.zeros((2, len(space.watched), 0))  # [high or low, watched, state]
        self.misses: Indices = np.zeros(0, dtype=int)  # [state]: how often in a row it has given no cut
        self.leading: dict[int, Indices] = {}  # by state: the limits that its last cut mixed
        for first_line, most in ((0, _MOST_STATES // 3), (self.members, _MOST_STATES // 2)):
            self.meet(trial.rows_above(0.0, 20 * _MOST_STATES, first_line), most)

    def meet(self, rows: Rows, most: int = _MOST_STATES) -> None:
        """Take up the states behind these rows, while there is room."""
        space, count = self.space, len(self.space.structure.combinations)
        for demand, weights in zip(rows.demand.tolist(), rows.weights, strict=True):
            sides = [demand, demand] if demand >= 2 * count else [demand % count, demand % count + count]
            weights = weights if demand == sides[0] else -weights
            key = (np.append(weights, sides).round(9) + 0.0).tobytes()
            if key in self._known or len(self._known) >= most:
                continue
            self._known[key] = len(self._known)
            self.loads = np.column_stack([self.loads, space.fixed_loads @ weights])
            self.weight_factor = np.append(self.weight_factor, weights @ space.linear.weight_factor)
            self.misses = np.append(self.misses, 0)
            self.slots = np.dstack([self.slots, space.slot[:, sides].T])
            allowed = np.minimum(space.allowed[:, sides].T * PASS_LIMIT, UNLIMITED)
            self.allowed = np.dstack([self.allowed, allowed])

    def loads_with(self, carried: Array) -> Array:
        """[free direction, state], where the members weigh this."""
        if not self.space.has_weight:
            return self.loads
        return self.loads + np.outer(self.weight @ carried, self.weight_factor)

    def unit_loads(self, lines: Indices) -> Array:
        """[free direction, i]: whose work is the elongation or displacement behind `lines[i]`."""
        rows = self._picked[self.observed[lines]]
        return (rows.toarray() if sparse.issparse(rows) else rows).T

    @cached_property
    def influence(self) -> Array:
        """[bar, member]: forces in equilibrium with one kg of a member."""
        moved = self.trial.solved.factorisation.solve(self.space.weight.toarray())
        stiffness = np.append(self.trial.stiffness, self.springs)[:, None]
        return np.asfortranarray(stiffness * (self.stretch @ moved))

    @cached_property
    def reach(self) -> Array:
        return np.abs(self.influence)


class Mixture(NamedTuple):
    """Each member's figures, averaged over its choices by their shares."""

    shares: Array  # [column of the box]
    stiffness: Array
    flexibility: Array
    carried: Array
    force: Array  # [high or low, member, state], the limits
    elongation: Array


class Box:
    """The designs of at most `ceiling` that take only these columns, of which each group has some.

    A *pair* is a member in one of its group's columns.
    """

    def __init__(self, model: Model, columns: Indices, ceiling: float = UNLIMITED) -> None:
        self.model, self.columns, self.ceiling = model, columns, ceiling
        self.group = model.group[columns]
        self.starts = np.searchsorted(self.group, np.arange(model.groups))
        self.member, self.place = model.space.incidence.pairs(self.group)
        self._at = at = self.member, model.choice[columns][self.place]
        self.stiffness: Array = model.space.stiffness[at]
        self.carried: Array = model.space.carried[at]
        self._limits: dict[int, Array] = {}

    def least(self, values: Array) -> Array:
        """[group], of values by column."""
        return np.minimum.reduceat(values, self.starts)

    def total(self, values: Array) -> Array:
        """[column], of values by pair."""
        return np.asarray(np.bincount(self.place, values, len(self.columns)), dtype=float)

    def limits(self, state: int) -> Array:
        """[high or low, pair]: how far the member may stretch and shorten."""
        if state not in self._limits:
            slots = self.model.slots[:, self.member, state]
            self._limits[state] = self.model.capacity[*self._at, slots] / self.stiffness
        return self._limits[state]

    def span(self, values: Array) -> tuple[Array, Array]:
        """[member]: the least and the most of values by pair."""
        least, most = np.full(self.model.members, np.inf), np.full(self.model.members, -np.inf)
        np.minimum.at(least, self.member, values)
        np.maximum.at(most, self.member, values)
        return least, most

    @cached_property
    def weight_forces(self) -> Array:
        """[least or most, bar]: of the model's `influence` times the members' weights."""
        model, (lightest, heaviest) = self.model, self.span(self.carried)
        start = model.influence @ lightest
        middle, spread = model.influence @ (heaviest - lightest) / 2, model.reach @ (heaviest - lightest) / 2
        # The price beyond the cheapest choices does most if it all goes to one group.
        cost = model.cost[self.columns]
        least = self.least(cost)
        beyond = (cost - least[self.group])[self.place]
        rate = self.span((self.carried - lightest[self.member]) / beyond.clip(min=1e-9))[1]
        by_group = model.space.gather * rate * max(self.ceiling - least.sum(), 0.0)
        signed, whole = by_group @ model.influence.T / 2, by_group @ model.reach.T / 2
        low = np.maximum(middle - spread, (signed - whole).min(axis=0))
        high = np.minimum(middle + spread, (signed + whole).max(axis=0))
        return start + np.array([low, high])

    def completed(self, shares: Array, otherwise: Array) -> Array:
        """The shares, scaled to add up to 1 in each group. One that has none takes `otherwise`, or all alike."""
        for spare in (otherwise, 1.0):
            totals = np.add.reduceat(shares, self.starts)
            if totals.all():
                break
            shares = shares + spare * (totals == 0)[self.group]
        return shares / np.add.reduceat(shares, self.starts)[self.group]

    def mixture(self, shares: Array) -> Mixture:
        """`shares` by column, which add up to 1 in each group."""
        model, share = self.model, shares[self.place]
        used = np.flatnonzero(share)
        used = used[np.argsort(self.member[used], kind="stable")]
        member, stiffness = self.member[used], self.stiffness[used, None]
        capacity = model.capacity[member, self._at[1][used]]
        figures = [capacity, capacity / stiffness, stiffness, 1 / stiffness, self.carried[used, None]]
        members = np.arange(model.members)
        mean = np.add.reduceat(np.hstack(figures) * share[used, None], np.searchsorted(member, members))
        force, elongation = (mean[members[:, None], model.slots + first] for first in (0, capacity.shape[1]))
        return Mixture(shares, mean[:, -3], mean[:, -2], mean[:, -1], force, elongation)


def _quickest(matrix: Any, dense_up_to: int = _DENSE_UP_TO) -> Any:
    return matrix.toarray() if matrix.shape[0] * matrix.shape[1] <= dense_up_to else sparse.csr_array(matrix)
