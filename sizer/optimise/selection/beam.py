"""Round a selection model's LP by a beam search.

The rows of a search step are dense, and HiGHS spends seconds on cuts for them. This takes milliseconds, and
gives many good designs at once. It proves nothing, and no bound rests on it.
"""

from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.core.charges import SectionCharges, share_out

_EXCESS = 0.1  # what a partial design is marked down for a ratio of 2, in prices of the design
_PRICED_EXCESS = 1.7  # and further, in prices of the row
_ROUND_OFF = 1e-6


class Knapsack(NamedTuple):
    """Each group takes one of its binaries, so that every row of `changes` [row, binary] sums to at most 0."""

    cost: Array
    changes: Array
    group: Indices  # of each binary, ascending
    section: Indices | None = None  # of each binary, where each different one costs the `charge`
    charge: float = 0.0

    def under(self, charges: SectionCharges | None, binaries: Mask) -> "Knapsack":
        """`binaries` marks them among the [group, choice]."""
        return self._replace(section=charges.section[binaries], charge=charges.each) if charges else self

    @property
    def starts(self) -> Indices:
        return np.flatnonzero(np.diff(self.group, prepend=-1))

    def only(self, binaries: Mask) -> "Knapsack":
        section = None if self.section is None else self.section[binaries]
        kept = self.cost[binaries], self.changes[:, binaries], self.group[binaries]
        return Knapsack(*kept, section, self.charge)


class _Opened:
    """The sections that each partial design has taken, and what it owes for them beyond its binaries' `shares`."""

    def __init__(self, model: Knapsack, reduced: Array) -> None:
        assert model.section is not None
        self._group, self._section = model.group, np.unique(model.section, return_inverse=True)[1]
        table = np.full((len(model.starts), self._section.max() + 1), np.inf)
        np.minimum.at(table, (model.group, self._section), reduced)
        self._of_group, self._unshared = share_out(model.charge, table)
        self.shares: Array = self._of_group[model.group, self._section]
        self.taken, self._borne = np.zeros((1, table.shape[1]), dtype=bool), np.zeros(1)

    def decide(self, binaries: Indices) -> Array:
        """[design, binary] of the next group. The shares that it would have had in other sections fall due."""
        self._unshared = self._unshared + self._of_group[self._group[binaries[0]]]
        sections = self._section[binaries]
        opening = ~self.taken[:, sections] * self._unshared[sections] - self.shares[binaries]
        return (self.taken @ self._unshared - self._borne)[:, None] + opening

    def keep(self, parent: Indices, binary: Indices) -> None:
        self.taken, self._borne = self.taken[parent], self._borne[parent] + self.shares[binary]
        self.taken[np.arange(len(parent)), self._section[binary]] = True


def beam_search(
    model: Knapsack, shares: Array, prices: Array, most: float, width: int, stretch: float | None = None
) -> Indices:
    """[design, group] -> binary: designs that cost less than `most`, the most promising first.

    Groups are decided one by one, while those still open stand at their `shares`. A design costs a constant,
    plus its binaries' reduced costs, plus each row's slack at its price. A partial design is charged for a
    row's slack or excess as far as the groups that move the row are decided. With `stretch` rows may be
    exceeded, at that cost.
    """
    starts, group = model.starts, model.group
    reduced = model.cost + prices @ model.changes
    if opened := _Opened(model, reduced) if model.charge else None:
        reduced = reduced + opened.shares
    least = np.minimum.reduceat(reduced, starts)
    reduced, spare = reduced - least[group], most - least.sum()
    if spare <= 0:
        return np.zeros((0, len(starts)), dtype=int)
    usable = reduced < spare
    level = np.add.reduceat(model.changes * shares, starts, axis=1)  # [row, group]
    moves = (model.changes - level[:, group]).T * usable[:, None]  # [binary, row]
    live = (prices > 0) | (level.sum(axis=1) + np.maximum.reduceat(moves, starts).sum(axis=0) > 0)
    moves, prices, state = moves[:, live], prices[live], level.sum(axis=1)[None, live].astype(np.float32)
    spread = np.add.reduceat(np.abs(moves), starts) / np.add.reduceat(usable * 1.0, starts)[:, None]
    # Coarse steps come first, so that the fine ones can make up for them.
    penalty = _EXCESS * float(model.cost @ shares)
    order = np.argsort(-spread @ (prices + 1e-6 * penalty), kind="stable")
    decided = np.cumsum(spread[order], axis=0) / (spread.sum(axis=0) + 1e-12)
    relief = np.minimum.reduceat(np.where(usable[:, None], moves, np.inf), starts)
    ceiling = (np.cumsum(relief[order], axis=0) - relief.sum(axis=0) + _ROUND_OFF).astype(np.float32)
    on_level = (decided * prices).astype(np.float32)
    on_excess = (decided * (_PRICED_EXCESS * prices + penalty)).astype(np.float32)
    options = np.split(np.flatnonzero(usable), np.cumsum(np.add.reduceat(usable * 1, starts))[:-1])
    moves, total, trail = moves.astype(np.float32), np.zeros(1), []
    for stage, own in enumerate(options[each] for each in order):
        owed = opened.decide(own) if opened else 0.0
        parent, option = np.nonzero(total[:, None] + reduced[own] + owed < spare)
        binary = own[option]
        total, state = total[parent] + reduced[binary], state[parent] + moves[binary]
        score = total + np.maximum(state, 0) @ on_excess[stage] - state @ on_level[stage]
        if isinstance(owed, np.ndarray):
            score += owed[parent, option]
        if stretch is None:
            score[(state > ceiling[stage]).any(axis=1)] = np.inf
        else:
            score += stretch * np.maximum(state - ceiling[stage], 0).sum(axis=1)
        kept = np.argsort(score, kind="stable")[: min(width, np.count_nonzero(score < np.inf))]
        if not len(kept):
            return np.zeros((0, len(starts)), dtype=int)
        total, state = total[kept], state[kept]
        trail.append((parent[kept], binary[kept]))
        if opened:
            opened.keep(*trail[-1])
    designs, at = np.empty((len(total), len(order)), dtype=int), np.arange(len(total))
    for each, (parent, binary) in zip(order[::-1], trail[::-1], strict=True):
        designs[:, each], at = binary[at], parent[at]
    charges = model.charge * opened.taken.sum(axis=1) if opened else 0.0
    return designs[model.cost[designs].sum(axis=1) + charges < most]
