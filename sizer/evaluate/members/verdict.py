"""One limit state over a batch: ratios for the search, and the same figures as checks for the report."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices, largest_rows
from sizer.model import Check


@dataclass(frozen=True)
class Verdict:
    """`pairs` are places in the batch. `check(i)` is the working behind `ratio[i]`."""

    pairs: Indices
    ratio: Array
    check: Callable[[int], Check]
    by_force: bool = True  # or the ratio is of proportions, whatever the size of the force

    def aimed(self, aim: float) -> "Verdict":
        """With `aim` counting as a ratio of 1, if it is of strength."""
        if aim == 1 or not self.by_force:
            return self
        return Verdict(self.pairs, self.ratio / aim, lambda i: self.check(i).aimed(aim))


def worst_rows(owner: Indices, ratio: Array) -> Indices:
    """For each owner that has a row with any demand, the row of its largest ratio."""
    rows = np.flatnonzero(ratio > 0)
    return rows[largest_rows(owner[rows], ratio[rows])]
