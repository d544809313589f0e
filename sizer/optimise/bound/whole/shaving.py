"""Rule out a redundant group's cheapest choices, a few at a time.

A box of all choices says little of a brace's force, as the softest brace would shed it. One in which that group is
about as stiff as its cheapest choice says much. Groups in parts that do not touch are tried in the same box.
"""

from math import inf

import numpy as np

from sizer.arrays import Mask
from sizer.optimise.bound.whole.narrowing import Narrowing, Subset
from sizer.optimise.core.budget import Budget

_WIDTHS = 2.0, 1.2  # of a slice: by how much a choice's flexibility may differ from that of the cheapest
_WORTH_IT = 1e-3  # of the whole: what a group must have to gain, and a round


def shave(narrowing: Narrowing, branch: Subset, budget: Budget, thorough: bool) -> Subset:
    """Unless `thorough`, it ends with the first round that gains little."""
    influence, groups = narrowing.influence, np.arange(len(branch.offered))
    # [group, part]: where it stands, and where it draws force. At second order every stiffness does.
    stands, draws = np.zeros((2, len(groups), influence.strains_of.shape[0]), dtype=bool)
    at = influence.space.group_of, influence.part
    stands[at] = True
    np.logical_or.at(
        draws, at, ~influence.stress.idle.all(axis=0) | (influence.layout.method != "first-order")
    )
    own, misses = narrowing.cost[groups, influence.picks], np.where(draws.any(axis=1), 0, len(_WIDTHS))
    while not (branch.empty or budget.over):
        cheapest = np.where(branch.offered, narrowing.cost, inf).argmin(axis=1)
        gain = (own - narrowing.cost[groups, cheapest]) * (misses < len(_WIDTHS))
        chosen: list[int] = []
        for group in sorted(
            np.flatnonzero(gain > _WORTH_IT * branch.bound).tolist(), key=lambda g: (misses[g], -gain[g])
        ):
            if not ((draws[chosen] & stands[group]).any() or (stands[chosen] & draws[group]).any()):
                chosen.append(group)
        if not chosen:
            break
        slices: Mask = np.zeros(branch.offered.shape, dtype=bool)
        for group in chosen:
            apart = np.abs(
                np.log(narrowing.flexibility[group] / narrowing.flexibility[group, cheapest[group]])
            )
            slices[group] = branch.offered[group] & (apart <= np.log(_WIDTHS[misses[group]]))
        before, branch = branch, narrowing.shaved(branch, slices)
        if not thorough and branch.bound < (1 + _WORTH_IT) * before.bound:
            break
        misses[chosen] += branch.offered[chosen, cheapest[chosen]]
    return branch
