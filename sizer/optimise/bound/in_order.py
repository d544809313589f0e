"""Try every design in order of mass: the one proof that holds whatever the analysis."""

from heapq import heappop, heappush

import numpy as np

from sizer.arrays import Mask
from sizer.optimise.core.budget import OPTIMAL_GAP
from sizer.optimise.forecast.checked import Trials

# Designs that fabrication rules refuse cost no analysis, but there may be very many.
_SKIPPING = 0.02


def lighter_designs(trials: Trials, offered: Mask, most: int) -> int:
    """How many designs have members lighter than the best design, counted up to `most` + 1."""
    masses = [np.sort(mass[own]) for mass, own in zip(trials.mass, offered, strict=True)]
    room = trials.best_mass - sum(mass[0] for mass in masses)
    extra = np.zeros(1)
    for mass in masses:
        extra = np.add.outer(extra, mass - mass[0]).ravel()
        extra = extra[extra < room]
        if len(extra) > most:
            return most + 1
    return len(extra)


def enumerate_designs(trials: Trials, offered: Mask, budget: float) -> float:
    """Returns the bound: every design with lighter members than this fails, or is heavier than the best."""
    order = [
        np.flatnonzero(own)[np.argsort(mass[own], kind="stable")]
        for mass, own in zip(trials.mass, offered, strict=True)
    ]
    groups = np.arange(len(order))

    def entry(ranks: tuple[int, ...], first: int) -> tuple[float, tuple[int, ...], int]:
        picks = [own[rank] for own, rank in zip(order, ranks, strict=True)]
        return float(trials.mass[groups, picks].sum()), ranks, first

    waiting = [entry((0,) * len(order), 0)]
    while waiting and waiting[0][0] < trials.best_mass * (1 - OPTIMAL_GAP / 100):
        if trials.run.over or trials.work > budget:
            return waiting[0][0]
        mass, ranks, first = heappop(waiting)
        picks = np.array([own[rank] for own, rank in zip(order, ranks, strict=True)])
        trials.work += _SKIPPING * len(order)
        if trials.fabrication.holds(picks):
            trials.tried(picks)
            trials.run.report("proving", bound=mass)
        # Raising only groups from `first` on reaches each design by one path.
        for group in range(first, len(order)):
            if ranks[group] + 1 < len(order[group]):
                heappush(waiting, entry((*ranks[:group], ranks[group] + 1, *ranks[group + 1 :]), group))
    return trials.best_mass
