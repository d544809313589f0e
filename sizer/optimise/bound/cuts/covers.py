"""Knapsack covers: a row made stronger by the fact that each group takes one whole choice.

Let the groups' values add up to 1 or more, and give each group any *level*. If the levels fall short of 1, the
groups must make that up by rising above them, and none can be of more use than the whole shortfall. So a small
share of a huge section no longer stands in for a middling one.
"""

import numpy as np

from sizer.arrays import Array
from sizer.optimise.bound.cuts.model import Box, Cut

_LEVELS = (1e-7, 0.04, 0.12, 0.25, 0.5, 0.75)  # the part of a group's shares that lies below its level
_SHORT = 1e-6  # the least shortfall that is more than round-off
_BROKEN = 3e-4
_EACH_GROUP = 2  # covers that lean most on the same group, in one round
_NOISE = 1e-9


def cover(box: Box, values: Array, levels: Array) -> Cut:
    """`values` by the box's columns, and `levels` by group, which add up to less than 1."""
    rise = np.clip((values - levels[box.group]) / (1 - levels.sum()), 0.0, 1.0)
    kept = rise > _NOISE
    return Cut(box.columns[kept], -rise[kept], 2 * _NOISE * len(levels) - 1.0)


def broken_covers(rows: Array, box: Box, shares: Array, most: int) -> dict[int, Cut]:
    """Of rows [column, row], those with a cover that the shares break most, and that cover."""
    taken = np.flatnonzero(shares)
    group, values = box.group[taken], rows[box.columns[taken]]
    starts = np.searchsorted(group, np.arange(box.model.groups))
    lowest = np.minimum.reduceat(values, starts)
    short = np.flatnonzero(lowest.sum(axis=0) < 1 - _SHORT)
    lowest, rise = lowest[:, short], values[:, short] - lowest[group][:, short]
    room = 1 - lowest.sum(axis=0)

    # An entry is a row and a group whose shares differ in it. Its rises are in order, with their shares.
    owner, row = np.nonzero(np.maximum.reduceat(rise, starts) > _NOISE)
    counts = np.bincount(group)[owner, None]
    slot = np.arange(counts.max(initial=1))
    place = starts[owner, None] + np.where(slot < counts, slot, 0)
    rise, share = rise[place, row[:, None]], shares[taken][place] * (slot < counts)
    order = rise.argsort(axis=1)
    rise, share = np.take_along_axis(rise, order, 1), np.take_along_axis(share, order, 1)
    below, entries = share.cumsum(axis=1)[:, :-1], np.arange(len(row))

    depth, raised = np.zeros(len(short)), np.zeros(len(row))
    for part in _LEVELS:
        level = rise[entries, (below < part).sum(axis=1)]
        shortfall = room - np.bincount(row, level, len(short))
        made_up = (np.clip(rise - level[:, None], 0.0, shortfall[row, None]) * share).sum(axis=1)
        missing = shortfall - np.bincount(row, made_up, len(short))
        deep = np.where(shortfall > _SHORT, missing / np.sqrt(shortfall.clip(min=_SHORT)), 0.0)
        raised, depth = np.where((deep > depth)[row], level, raised), np.maximum(deep, depth)
    lowest[owner, row] += raised

    found: dict[int, Cut] = {}
    leaned = np.zeros(box.model.groups, dtype=int)
    for best in np.argsort(-depth)[: np.count_nonzero(depth > _BROKEN)].tolist():
        levels, number = lowest[:, best], int(short[best])
        main = ((values[:, number] - levels[group]) * shares[taken]).argmax()
        leaned[group[main]] += 1
        if leaned[group[main]] <= _EACH_GROUP:
            found[number] = cover(box, rows[box.columns, number], levels)
            if len(found) == most:
                break
    return found
