"""Where to part a node in two."""

import numpy as np

from sizer.arrays import Array
from sizer.optimise.bound.cuts.model import Box
from sizer.optimise.bound.cuts.relaxation import Point

_SPREAD = 0.05  # how much a group counts for the spread of its shares alone


def parting(box: Box, centre: Array, point: Point) -> int:
    """The place, among the box's columns, of the first one of a group that goes to the upper child.

    The relaxation gains by mixing a small section with a large one. What it would have to pay for a section
    between them tells how much. But where strength governs, one light group's mixing soon stands in for
    another's, so the heavy groups that mix in the `centre` go first.
    """
    group, starts, by_strength = box.group, box.starts, box.model.by_strength
    shares = box.completed(centre, point.shares) if by_strength else box.completed(point.shares, centre)
    size, cost = box.model.size[box.columns], box.model.cost[box.columns]
    place, ends = np.arange(len(group)), np.append(starts[1:], len(group))
    first = box.least(np.where(shares > 0, place, len(place)))
    last = -box.least(np.where(shares > 0, -place, 1))
    mixed = first < last
    if not mixed.any():
        # No cut tells against this design. Shop rules may, or the groups with most left to choose.
        spread = -box.least(-cost) - box.least(cost) + box.model.space.shop.coupled * cost.sum()
        chosen = np.where(ends - starts > 1, spread, -1.0).argmax()
        return int(min(first[chosen] + 1, ends[chosen] - 1))
    mean = np.bincount(group, shares * size)[mixed]
    harmonic = 1 / np.bincount(group, shares / size)[mixed]
    middle = np.zeros(len(starts))
    middle[mixed] = np.sqrt(mean * harmonic)
    smaller = np.bincount(group[size <= middle[group]], minlength=len(starts))
    places = np.clip((starts + smaller)[mixed], first[mixed] + 1, last[mixed])
    price = np.bincount(group, shares * cost)[mixed]
    spread, between = price * (1 - harmonic / mean), (point.extra[places] + point.extra[places - 1]) / 2
    doubt = spread * price if by_strength else between + _SPREAD * spread
    return int(places[doubt.argmax()])
