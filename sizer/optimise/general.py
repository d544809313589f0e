"""The search for whatever is not a plain truss: beams, second order, plane parts, and given forces.

Every design goes through the full check, so nothing here depends on the kind of analysis.
"""

from math import inf

import numpy as np

from sizer.arrays import Indices, Mask
from sizer.evaluate import Judge
from sizer.model import Design
from sizer.optimise.bound.in_order import enumerate_designs, lighter_designs
from sizer.optimise.bound.statics import possible_choices
from sizer.optimise.core.budget import Outcome, Run, settled
from sizer.optimise.find.probe import improve
from sizer.optimise.find.settle import resize
from sizer.optimise.forecast.checked import Trials
from sizer.optimise.selection.model import Selection

# In `Trials.work`, roughly milliseconds: what the search and the proof may each spend unless asked to prove.
_SEARCH_WORK = 12_000.0
_PROOF_WORK = 8_000.0
# While nothing passes, the search goes on for this many times as long.
_PERSISTENCE = 5


def search(
    judge: Judge, run: Run, prove: bool = False, near: Design | None = None, known: float = 0.0
) -> Outcome:
    """`near` is a design to start from, and `known` a bound, both from a search of fewer checks."""
    trials = Trials(judge, run)
    allowed = np.isfinite(trials.mass)
    start, bound = _lightest(trials, allowed)
    if start is None:
        return Outcome(
            bound=bound, reasons=("No sections on offer keep all the limits on size, fit and variety.",)
        )
    today = _picks(trials, near or trials.structure.problem.design)
    hopeful = resize(trials, start if today is None else today, allowed)
    assert trials.nearest
    possible = possible_choices(trials, judge.assess((trials.best or trials.nearest).design, details=False))
    start, bound = _lightest(trials, possible)
    bound = max(bound, known)
    run.report("searching", bound=min(bound, trials.best_mass))
    if start is not None and not settled(trials.best_mass, bound) and hopeful:
        if not trials.best or trials.work < _SEARCH_WORK:
            resize(trials, start, possible)
        if not trials.best:
            resize(trials, np.where(possible, trials.mass, -inf).argmax(axis=1), possible)
        improve(
            trials, possible, trials.work + _SEARCH_WORK * (1 if trials.best and not prove else _PERSISTENCE)
        )
        # With joints, a design that fails might pass with other bolts, so trying it proves nothing.
        affordable = int(_PROOF_WORK / trials.work_of_one)
        if not trials.joints.at_nodes and (
            prove or lighter_designs(trials, possible, affordable) <= affordable
        ):
            bound = max(
                bound, enumerate_designs(trials, possible, inf if prove else trials.work + 2 * _PROOF_WORK)
            )
    if trials.best:
        return Outcome(trials.best.design, min(bound, trials.best.mass))
    return Outcome(None, bound, trials.nearest.design, trials.nearest.reasons)


def _lightest(trials: Trials, offered: Mask) -> tuple[Indices | None, float]:
    """The lightest of these choices that keep the fabrication rules, and a bound on their mass."""
    costs = np.where(offered, trials.mass, inf)
    picks, bound = costs.argmin(axis=1), float(costs.min(axis=1).sum())
    if bound == inf:
        return None, inf
    if trials.fabrication.holds(picks):
        return picks, bound
    solution = Selection(costs, trials.fabrication).solve(trials.run, nodes=5000)
    if solution.picks is None and solution.bound < inf:
        return picks, bound
    return solution.picks, max(bound, solution.bound)


def _picks(trials: Trials, design: Design) -> Indices | None:
    """Of a design that is all among the candidates."""
    given = design.groups
    picks = []
    for group, choices in zip(trials.structure.groups, trials.choices, strict=True):
        if given.get(group.name) not in choices:
            return None
        picks.append(choices.index(given[group.name]))
    return np.array(picks)
