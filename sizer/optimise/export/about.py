"""The selection model of any structure, about one design."""

from contextlib import suppress
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.errors import InputError, MechanismError
from sizer.evaluate import Assessment
from sizer.model import PASS_LIMIT, Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.export.written import Written, labels
from sizer.optimise.forecast.changes import Watch
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.joints.fitter import Fitting
from sizer.optimise.selection.model import Selection

_CAUTION = 0.15  # of each change, that is added on the unsafe side
_MOST_CAUTION = 0.5
_ROUNDS, _ROUNDS_WITH_JOINTS = 8, 2
_NODES = 300
_PRICED = 12  # of a group's cheapest passing choices, whose joints are estimated
_DOC = (
    "An approximation about one design: each check changes by the sum of what each group's change would do alone, "
    "taken on the safe side. Its optimum is no bound, and the further it lies from that design, the likelier it is "
    "to fail `check`."
)


def model_about(space: FullCheck, design: Design) -> Written:
    """Its own optimum is tried a few times, and what fails is shut out. If all fail, so is every lighter choice."""
    if (picks := space.picks(design)) is None:
        raise InputError("selection_model: `design` must give every group one of its candidates.")
    fitting = space.joints.fit(Design(design.groups), lambda: False) if space.joints.count else None
    if fitting and not design.joints.keys() >= space.joints.count.keys():
        design = fitting.design
    joints = {name: layout for name, layout in design.joints.items() if name in space.joints.count}
    design = Design(space.design(picks).groups, joints)
    model = _About(space, picks, space.judge.assess(design), fitting)
    if not (space.structure.dimension or fitting):
        return Written(model.selection(), "exact", "Exact: a design passes `check` if it keeps these rows.")
    for _ in range(_ROUNDS_WITH_JOINTS if fitting else _ROUNDS):
        answer = model.selection().solve(Budget(), gap=1e-4, nodes=_NODES, start=picks).picks
        if answer is None or (model.passes and (answer == picks).all()) or not model.refuses(answer):
            break
    else:
        model.no_lighter = model.passes
    return Written(model.selection(), "approximation", _DOC, design)


class _About:
    def __init__(self, space: FullCheck, picks: Indices, found: Assessment, fitting: Fitting | None) -> None:
        self._space, self._picks, self.passes = space, picks, found.passes
        self._own: Mask = np.arange(space.price.shape[1]) == picks[:, None]
        self._watch, self._caution, self._refused = Watch(space), _CAUTION, list[Indices]()
        self.no_lighter = False  # whether no group may take a lighter choice than the design's
        self._changes = self._watch.about(found, forces=True)
        self._weak: Mask = space.offered & ((self._changes.unmoved > PASS_LIMIT) | ~space.holdable(found))
        self._costs = self._with_joints(fitting, found.price) if fitting else space.price

    def selection(self) -> Selection:
        space = self._space
        selection = Selection(self._costs, space.shop, labels(space))
        weak = (self._weak & ~(self._own & self.passes))[selection.offered]
        selection.add_rows("strength", weak[None] * 1.0, 0.0)
        if len(rows := self._changes.rows(space.offered)):
            # Each row at this design, and what each other choice adds to it.
            present = rows[:, self._own[space.offered]]
            change = (rows - present[:, np.nonzero(space.offered)[0]])[:, selection.offered[space.offered]]
            room = np.maximum(-present.sum(axis=1), 0.0 if self.passes else -inf)
            change = np.nan_to_num(change + self._caution * np.abs(change), nan=1e3).clip(-1e3, 1e3)
            selection.add_rows("ratio", change, room)
        if self.no_lighter:
            heft = self._costs if space.by_mass else space.mass
            lighter = (heft <= heft[self._own][:, None]) & ~self._own
            selection.add_rows("no_lighter", lighter[None] * 1.0, 0.0)
        for picks in self._refused:
            selection.exclude(picks)
        return selection

    def refuses(self, picks: Indices) -> bool:
        """Check this answer in full. If it fails, the model grows more cautious."""
        space = self._space
        with suppress(MechanismError):
            if (trial := space.analyse(picks, Budget())).passes:
                return False
            found, blamed = space.assessment(trial), trial.failing
            if found.sway:
                self._watch.about(found, forces=False)
            if trial.fitting:
                failing = {name: "" for name, joint in found.connections.items() if joint.ratio > PASS_LIMIT}
                blamed = blamed | space.joints.blamed(
                    trial.fitting._replace(failures={**trial.fitting.failures, **failing}), found
                )
            blamed = blamed & (picks != self._picks)
            self._weak[blamed, picks[blamed]] = True
        self._refused.append(picks)
        self._caution = min(1.5 * self._caution, _MOST_CAUTION)
        return True

    def _with_joints(self, fitting: Fitting, price: float) -> Array:
        """[group, choice]: with an estimate of its joints, so that this design sums to its own price."""
        space = self._space
        passing = np.where(~self._weak & (self._changes.alone <= 1.1), space.price, inf)
        wanted = self._own | ((ranks(passing) < _PRICED) & (passing < inf))
        extra = space.joints.surcharges(fitting, wanted, lambda: False)
        self._weak |= space.offered & (extra == inf)
        known = np.isfinite(extra) & np.isfinite(extra[self._own])[:, None]
        more = np.where(known, extra, 0.0) - np.where(known, extra[self._own][:, None], 0.0)
        joints = (price - space.price_of(self._picks)) / len(self._picks)
        return space.price + more + _CAUTION * np.abs(more) + joints
