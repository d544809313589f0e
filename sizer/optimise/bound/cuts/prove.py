"""Raising the bound of a plain truss, by branching with energy cuts and equilibrium."""

from math import inf

import numpy as np

from sizer.arrays import Mask
from sizer.optimise.bound.cuts.model import Model
from sizer.optimise.bound.cuts.tree import Tree
from sizer.optimise.core.search import Search

_MOST_COLUMNS = 40_000  # choices over all groups, as each cut has a coefficient for each
_MOST_PAIRS = 500_000  # of a member and a choice
_MOST_WEIGHED = 2500  # members, as the influence of each one's weight on each force is a dense matrix


def prove(search: Search, offered: Mask) -> None:
    """Raise the search's bound until it is done. `offered` holds every design that could beat its best."""
    space, trial = search.space, search.best or search.nearest
    if not offered.any(axis=1).all():
        search.prove(inf)
        return
    too_large = (
        np.count_nonzero(offered) > _MOST_COLUMNS or np.count_nonzero(offered[space.group_of]) > _MOST_PAIRS
    )
    if search.done or too_large or (space.has_weight and space.members > _MOST_WEIGHED):
        return
    trial = trial or search.analyse(offered.argmax(axis=1))
    Tree(search, Model(trial, offered)).grow()
