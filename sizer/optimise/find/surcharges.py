"""What the joints tell a step by the full check: each choice's price with them, and which choices they refuse."""

from math import inf

import numpy as np

from sizer.arrays import Array, Mask
from sizer.model import PASS_LIMIT
from sizer.optimise.core.budget import Budget
from sizer.optimise.find.windows import or_else
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial

_ASTRAY = 1.5  # a ratio that no row foresaw


class Surcharges:
    def __init__(self, search: CheckedSearch) -> None:
        self.search, self.space = search, search.space
        self._refused = np.zeros(search.offered.shape, dtype=bool)
        self._priced: tuple[CheckedTrial | None, Mask, Array] = None, search.offered, self.space.price
        for trial in self.space.tried.values():
            if trial.frozen is not None:
                self.is_astray(trial)

    def nearest(self, trial: CheckedTrial) -> CheckedTrial | None:
        """The design whose joints serve to price this one's neighbours."""
        best = self.search.best
        if trial.fitting and not (trial.fitting.failures and best):
            return trial
        known = [best] if best else reversed(self.space.tried.values())
        return next((each for each in known if each.fitting), None)

    def narrowed(self, trial: CheckedTrial, offered: Mask, ratios: Array) -> Mask:
        offered = or_else(offered & ~self._refused, offered)
        if (about := self.nearest(trial)) and about.fitting:
            offered = or_else(offered & self.space.joints.holdable(about.fitting.loads), offered)
            if about is self._priced[0] and not trial.fitting:
                # The members missed by a little, and pricing more choices is slow.
                offered = or_else(offered & self._priced[1] & (ratios <= PASS_LIMIT), offered)
        return offered

    def costs(self, about: CheckedTrial, window: Mask, budget: Budget) -> Array:
        """[group, choice]: each with its joints, so that the design `about` sums to its own price."""
        assert about.fitting
        space, own = self.space, np.arange(window.shape[1]) == about.picks[:, None]
        if self._priced[0] is not about:
            self._priced = about, np.zeros(window.shape, dtype=bool), np.zeros(window.shape)
        _, known, extra = self._priced
        if (wanted := (window | own) & ~known).any():
            extra[wanted] = space.joints.surcharges(about.fitting, wanted, budget.stop)[wanted]
            known |= wanted
        least = np.nan_to_num(extra.min(axis=1, where=known, initial=inf), posinf=0.0)
        now = np.where(extra[own] < inf, extra[own], least)
        joints = about.price - space.price_of(about.picks)
        return space.price + np.where(own, 0.0, extra - now[:, None]) + joints / len(own)

    def blame(self, trial: CheckedTrial, best: CheckedTrial) -> None:
        """A price is an estimate, and what a joint asks of a member has no row. So the real joint counts."""
        space, found = self.space, self.space.assessment(trial)
        blamed = np.zeros(len(trial.picks), dtype=bool)
        for member, checks in found.joints.member_checks.items():
            if any(check.ratio > PASS_LIMIT for check in checks):
                blamed[space.group_of[space.structure.member_index[member]]] = True
        if fitting := trial.fitting:
            failing = {name: "" for name, joint in found.connections.items() if joint.ratio > PASS_LIMIT}
            blamed |= space.joints.blamed(fitting._replace(failures={**fitting.failures, **failing}), found)
        else:
            self._refused |= blamed[:, None] & ~space.holdable(found)
        blamed &= trial.picks != best.picks
        self._refused[blamed, trial.picks[blamed]] = True

    def is_astray(self, trial: CheckedTrial) -> bool:
        """Whether its joints have overloaded a member far, as where they clamp a short bar that was a stub.

        No row foresees such a jump, so the choices that would fare as badly are refused.
        """
        if not ((best := self.search.best) and trial.fitting and _ASTRAY < trial.worst < inf):
            return False
        ratios = self.space.at_frozen_forces(trial)
        astray = (trial.own(ratios) > _ASTRAY) & (trial.picks != best.picks)
        self._refused |= astray[:, None] & (ratios > _ASTRAY)
        self._refused[np.arange(len(astray)), best.picks] = False
        return bool(astray.any())
