"""One limit state over a batch: ratios for the search, and the same figures as checks for the report."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices
from sizer.model import Check


@dataclass(frozen=True)
class Verdict:
    """`pairs` are places in the batch. `check(i)` is the working behind `ratio[i]`."""

    pairs: Indices
    ratio: Array
    check: Callable[[int], Check]


def worst_rows(owner: Indices, ratio: Array) -> Indices:
    """For each owner that has a row with any demand, the row of its largest ratio. `owner` is sorted."""
    rows = np.flatnonzero(ratio > 0)
    if not len(rows):
        return rows
    starts = np.flatnonzero(np.diff(owner[rows], prepend=-1))
    peak = np.repeat(np.maximum.reduceat(ratio[rows], starts), np.diff(starts, append=len(rows)))
    rows = rows[ratio[rows] == peak]
    return rows[np.flatnonzero(np.diff(owner[rows], prepend=-1))]
