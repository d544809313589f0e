"""Split the choices into branches, and narrow each: the least of their bounds holds for every design."""

from contextlib import suppress
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from math import inf

import numpy as np

from sizer.arrays import Mask
from sizer.errors import MechanismError
from sizer.optimise.bound.joints import bound_by_floors
from sizer.optimise.bound.statics import LIMIT
from sizer.optimise.bound.whole.influence import can_be_tabulated
from sizer.optimise.bound.whole.narrowing import Narrowing, Subset
from sizer.optimise.bound.whole.shaving import shave
from sizer.optimise.forecast.checked import CheckedSearch

_SHAVING, _EFFORT = 1.5, 1.3
_OF_JOINTS = 0.02
_WIDE = 0.05  # a branch with a greater gap is first split by price
_TOWARDS = 0.7  # of the way from its bound to its ceiling
_FEWEST = 16  # boxes that are worth a tree
_MOST_BRANCHES = 50_000


def bound_by_forces(search: CheckedSearch, thorough: bool = False) -> None:
    """Needs no facts. If `thorough`, it goes on until time is up."""
    if not can_be_tabulated(search.space):
        bound_by_floors(search)
        return
    narrowing = Narrowing(search)
    root = narrowing.narrowed(Subset(search.offered, search.price))
    if not _recorded(search, root):
        return
    root = shave(narrowing, root, search.budget.allow(inf if thorough else _SHAVING), thorough)
    if search.space.joints.count and not (root.empty or search.budget.over):
        narrowing.add_floors(root)
    root = narrowing.narrowed(root)
    if not _recorded(search, root):
        return
    # What is left of a small gap is the joints', which no branch narrows.
    if not search.space.facts.joints_at_nodes or root.bound < (1 - _OF_JOINTS) * search.price:
        _Tree(search, narrowing).grow(root, inf if thorough else _EFFORT)


def _recorded(search: CheckedSearch, root: Subset) -> bool:
    """What rules out the best design is in error, and proves nothing."""
    if (best := search.best) and not (
        best.own(1.0 * root.offered).all() and root.bound <= best.price * LIMIT
    ):
        return False
    search.keep_only(root.offered)
    search.prove(root.bound)
    return True


class _Tree:
    """The branch with the lowest bound goes first."""

    def __init__(self, search: CheckedSearch, narrowing: Narrowing) -> None:
        self._search, self._narrowing = search, narrowing
        self._flexibility = narrowing.flexibility
        self._open: list[tuple[float, int, Subset]] = []
        self._order = count()

    def grow(self, root: Subset, effort: float) -> None:
        search, budget = self._search, self._search.budget.allow(effort)
        if effort < _FEWEST * self._narrowing.effort:
            return
        self._keep(root)
        while self._open:
            branch = heappop(self._open)[2]
            search.prove(branch.bound)
            if search.done or budget.over or len(self._open) > _MOST_BRANCHES:
                return
            branch = self._narrowing.within(
                replace(branch, ceiling=min(branch.ceiling, search.price)), branch.offered
            )
            if branch.empty:
                continue
            if (branch.offered.sum(axis=1) > 1).any():
                self._split(branch)
            elif not self._tried(branch):
                return
        search.prove(inf)

    def _keep(self, branch: Subset) -> None:
        if not branch.empty:
            heappush(self._open, (branch.bound, next(self._order), branch))

    def _split(self, branch: Subset) -> None:
        """A low ceiling leaves few heavy sections, and so narrow ranges. After that, the widest stiffness is halved."""
        offered, ceiling, narrowed = branch.offered, branch.ceiling, self._narrowing.narrowed
        if ceiling == self._search.price < inf and branch.bound < (1 - _WIDE) * ceiling:
            lower = branch.bound + _TOWARDS * (ceiling - branch.bound)
            self._keep(replace(branch, bound=lower))
            self._keep(narrowed(replace(branch, ceiling=lower * (1 + 1e-9))))
            return
        softest = self._flexibility.max(axis=1, where=offered, initial=0.0)
        stiffest = self._flexibility.min(axis=1, where=offered, initial=inf)
        width = self._search.centre.own(self._search.space.price) * np.log(softest / stiffest)
        group = int(np.where(offered.sum(axis=1) > 1, width, -1).argmax())
        soft = self._flexibility[group] > np.sqrt(softest[group] * stiffest[group])
        if not (offered[group] & soft).any() or not (offered[group] & ~soft).any():
            soft = np.arange(len(soft)) <= offered[group].argmax()
        for half in (soft, ~soft):
            self._keep(narrowed(replace(branch, offered=_with(offered, group, half))))

    def _tried(self, branch: Subset) -> bool:
        """Whether the check of its one design settles it. Joints at nodes might have a better layout."""
        search, picks = self._search, branch.offered.argmax(axis=1)
        if search.space.shop.holds(picks):
            with suppress(MechanismError):  # `check` refuses that design too
                search.attempt(picks)
        return not (search.space.facts.joints_at_nodes or search.budget.over)


def _with(offered: Mask, group: int, choices: Mask) -> Mask:
    return offered & (choices | (np.arange(len(offered)) != group)[:, None])
