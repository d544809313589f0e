"""The charge for each different section, which a job pays once however many groups take that section."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import Choice

_ASCENTS = 12
_TURNS = 4  # times that each section in use may give way to another


class Shares(NamedTuple):
    """The charges, shared out so that sums over groups can bound them. No design pays less than its groups' shares."""

    of_group: Array  # [group, section]
    left: Array  # [section]: of its charge, what no group bears


@dataclass(frozen=True)
class SectionCharges:
    """Choosing under them is the problem of locating facilities: sections are opened, and groups are served."""

    each: float
    section: Indices  # [group, choice], numbered alike in all groups

    @staticmethod
    def of(each: float, choices: Sequence[Sequence[Choice]], width: int) -> "SectionCharges":
        section, numbers, rows = np.zeros((len(choices), width), dtype=int), dict[str, int](), {}
        for group, own in enumerate(choices):
            if id(own) not in rows:
                rows[id(own)] = [numbers.setdefault(choice.section.name, len(numbers)) for choice in own]
            section[group, : len(own)] = rows[id(own)]
        return SectionCharges(each, section)

    def taken(self, picks: Indices) -> Indices:
        """The sections of designs [..., group], which may lack their last groups."""
        return self.section[np.arange(picks.shape[-1]), picks]

    def paid(self, picks: Indices) -> Array:
        """By designs [..., group]."""
        return self.each * (1 + np.count_nonzero(np.diff(np.sort(self.taken(picks)), axis=-1), axis=-1))

    def in_use(self, picks: Indices) -> Mask:
        """[group, choice]: whether any group of this design takes its section."""
        return np.isin(self.section, self.taken(picks))

    def added(self, picks: Indices) -> Array:
        """[group, choice]: what it adds to the charges of the design's other groups."""
        taken = self.taken(picks)
        users = np.bincount(taken, minlength=self.section.max() + 1)
        return self.each * (users[self.section] == (self.section == taken[:, None]))

    def shares(self, costs: Array) -> Shares:
        """Such that the least of `costs` [group, choice] plus shares is high. Each group must have a finite cost."""
        return share_out(self.each, self._by_section(costs))

    def floored(self, costs: Array) -> tuple[Array, Array]:
        """[group, choice]: the costs with their shares; and what a design with that choice pays beyond all shares."""
        if not np.isfinite(costs).any(axis=1).all():
            return costs, np.zeros(costs.shape)
        shares = self.shares(costs)
        return costs + np.take_along_axis(shares.of_group, self.section, axis=1), shares.left[self.section]

    def owed(self, shares: Shares, begun: Indices) -> Array:
        """[design]: the least that it pays beyond its shares, whatever the groups take that are not yet `begun`."""
        taken, decided = self.taken(begun), begun.shape[1]
        unshared, ordered = self.each - shares.of_group[decided:].sum(axis=0), np.sort(taken)
        opened = (unshared[ordered] * (np.diff(ordered, axis=1, prepend=-1) > 0)).sum(axis=1)
        return opened - shares.of_group[np.arange(decided), taken].sum(axis=1)

    def palette(self, costs: Array) -> Mask:
        """[group, choice]: the sections of a design that is cheap with its charges. It is not proven the cheapest."""
        table = self._by_section(costs)
        if not len(table := table[np.isfinite(table).any(axis=1)]):
            return np.zeros(costs.shape, dtype=bool)
        table = table - table.min(axis=1, keepdims=True)
        # A group would rather pay for a section of its own than lose more than that.
        useful = np.flatnonzero((table <= self.each).any(axis=0))
        table = np.minimum(table[:, useful].T, self.each * (1 + 1e-6))
        bounding = np.flatnonzero(share_out(self.each, table.T).left <= 1e-3 * self.each).tolist()
        found = [self._improved(table, start) for start in ([], bounding)]
        best = min(found, key=lambda taken: table[taken].min(axis=0).sum() + self.each * len(taken))
        return np.isin(self.section, useful[best])

    def cheap(self, costs: Array) -> Indices:
        """The best design of the `palette`."""
        return np.where(self.palette(costs), costs, inf).argmin(axis=1)

    def _improved(self, table: Array, taken: list[int]) -> list[int]:
        """Sections are added while that pays. Then each in turn goes, or gives way. `table` is [section, group]."""
        alone = self.each * (1 + 1e-6)

        def best_beside(others: list[int]) -> list[int]:
            rest = table[others].min(axis=0, initial=alone)
            gains = np.maximum(rest - table, 0.0).sum(axis=1)
            return [int(gains.argmax())] if gains.max() > self.each else []

        for _ in range(_TURNS):
            before = sorted(taken)
            for _ in before:
                taken = taken[1:] + best_beside(taken[1:])
            while more := best_beside(taken):
                taken = taken + more
            if sorted(taken) == before:
                break
        return taken

    def _by_section(self, costs: Array) -> Array:
        """[group, section]: the least of its choices."""
        table, finite = np.full((len(costs), self.section.max() + 1), inf), np.isfinite(costs)
        np.minimum.at(table, (np.nonzero(finite)[0], self.section[finite]), costs[finite])
        return table


def share_out(charge: float, costs: Array) -> Shares:
    """Dual ascent on `costs` [group, section]. Each group bears what its rising level exceeds a section's cost by.

    In each round, what is left of a charge is parted evenly among the groups that might reach that section.
    """
    above = costs - costs.min(axis=1, keepdims=True)
    reached = np.flatnonzero((above < charge).any(axis=0))
    shares, left = np.zeros(costs.shape), np.full(costs.shape[1], float(charge))
    above, level = above[:, reached], np.zeros((len(costs), 1))
    for _ in range(_ASCENTS if len(reached) else 0):
        below, spare = np.maximum(above - level, 0.0), left[reached]
        most = (below + spare).min(axis=1, keepdims=True)
        if most.max() <= 1e-9 * charge:
            break
        sharing = np.count_nonzero((below < most) & (most > 1e-9 * charge), axis=0)
        level = level + (most > 1e-9 * charge) * (below + spare / sharing.clip(min=1)).min(
            axis=1, keepdims=True
        )
        shares[:, reached] = np.maximum(level - above, 0.0)
        left = np.maximum(charge - shares.sum(axis=0), 0.0)
    return Shares(shares, left)
