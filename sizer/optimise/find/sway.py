"""Let a truss grow until it also bears the forces and deflections that its sway adds."""

from dataclasses import replace

import numpy as np

from sizer.evaluate import Assessment, Judge
from sizer.optimise.core.budget import Run
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import enlarge
from sizer.optimise.forecast.tables import Trial

_ROUNDS = 12
_ROOM = 0.001  # that each round adds, so that the rounds end


def allow_for_sway(judge: Judge, run: Run, trial: Trial, judged: Assessment) -> Assessment:
    """`trial` passes at first order. Returns the last design, which fails if it buckles or nothing helps."""
    space = trial.space
    watched, groups = space.linear.truss.free[space.watched], np.arange(len(trial.picks))
    for step in range(_ROUNDS):
        response = judged.response
        if judged.passes or not response.sways or any(check.ratio > 1 for check in response.checks):
            break
        high, low = (
            np.vstack([forces, moves.reshape(-1, forces.shape[1])[watched]])
            for forces, moves in (
                (response.axial_high, response.displacement_high),
                (response.axial_low, response.displacement_low),
            )
        )
        demands = space.demands(high, low) * (1 + step * _ROOM)
        ratios = np.where(space.offered, space.choice_ratios(demands), np.inf)
        weak = (
            (ratios > 1)
            & (ratios[groups, trial.picks] > 1)[:, None]
            & (ratios <= 1).any(axis=1, keepdims=True)
        )
        before, after = trial.demands[space.members :], demands[space.members :]
        share = np.divide(before, after, out=np.ones(after.shape), where=(after > before) & (before > 0))
        space = replace(space, cost=np.where(weak, np.inf, space.cost))
        search = Search(replace(space, allowed=space.allowed * share), run)
        trial = enlarge(search, Trial(search.space, trial.picks))
        judged = judge.assess(space.design(trial.picks), details=False)
    return judged
