"""The route for a plain truss: pin-jointed, loaded at its nodes, and of first order."""

from collections.abc import Sequence
from math import inf

import numpy as np

from sizer.arrays import Indices, Mask
from sizer.evaluate import Judge
from sizer.optimise.bound.determinate import solve_determinate
from sizer.optimise.bound.enumeration import enumerate_lighter
from sizer.optimise.bound.equilibrium import bound_by_equilibrium
from sizer.optimise.bound.ranges import ForceRanges, least_mass
from sizer.optimise.bound.stiffness import bound_by_stiffness
from sizer.optimise.core.budget import Outcome, Run, Silent
from sizer.optimise.core.search import Search
from sizer.optimise.explain import estimated_deflections
from sizer.optimise.find.descent import improve
from sizer.optimise.find.large import improve_large
from sizer.optimise.find.resize import choose, resize
from sizer.optimise.find.sway import allow_for_sway
from sizer.optimise.forecast.sensitivity import EXACT_UP_TO
from sizer.optimise.forecast.tables import Space, Trial

_QUICK_ENUMERATION = 0.03  # of the usual effort: no more than a search would take
_FEW_MEMBERS = 200  # for a search that gives every design the full check
_MANY_GROUPS = 60
_TOO_MANY_GROUPS = 400  # for a model with a row for each member


def search(judge: Judge, run: Run, prove: bool = False) -> Outcome:
    space = Space.of(judge.truss)
    today = space.picks(judge.structure.problem.design)
    starts = [] if today is None or space.cost_of(today) == inf else [today]

    def passes(picks: Indices) -> bool:
        return judge.assess(space.design(picks), details=False).passes

    found = Search(space, run)
    optimise(found, starts, prove)
    judged = found.best and judge.assess(space.design(found.best.picks), details=False)
    if found.best and judged and not judged.passes and judged.goes_beyond_pins:
        run.mass, grown = inf, allow_for_sway(judge, Silent(run), found.best, judged)
        if not grown.passes:
            return Outcome(None, found.bound, grown.design, unseen=grown.design)
        return Outcome(
            grown.design, found.bound, unseen=judged.design if space.members <= _FEW_MEMBERS else None
        )
    if judged and not judged.passes:
        # The tables and the judge differ on a design at the very edge. Let the judge decide on each.
        earlier = [picks for picks in found.history if passes(picks)][-1:]
        run.mass, found = inf, Search(space, run, passes)
        optimise(found, [*earlier, *starts], prove)
    if found.best:
        return Outcome(
            space.design(found.best.picks), found.bound, estimates=estimated_deflections(judge, found.best)
        )
    return Outcome(None, found.bound, space.design(found.nearest.picks) if found.nearest else None)


def optimise(search: Search, starts: Sequence[Indices] = (), prove: bool = False) -> None:
    """Find the lightest design of the search's space, and a bound. `starts` are designs to try first."""
    space = search.space
    search.prove_by_relaxation(least_mass(space, space.offered))
    if search.bound == inf:
        return
    for start in starts:
        resize(search, start)
    trial = resize(search)
    if space.linear.truss.redundancy and not search.done:
        resize(search, choose(search, space.cost))
    trial = search.best or trial
    ranges = ForceRanges(trial)
    search.phase = "searching"
    if ranges.static.all() and not space.linear.truss.redundancy:
        solve_determinate(search, ranges, prove)
        if search.best is not None or search.done:
            return
    offered = _narrowed(search, ranges, space.offered)
    if search.best is None:
        _bound(search, trial, offered)  # which may show that there is nothing to search for
    enumerate_lighter(search, trial, offered, _QUICK_ENUMERATION)
    if not search.done:
        _improve(search, trial, offered)
    search.phase = "bounding"
    offered = _narrowed(search, ranges, offered)
    _bound(search, search.best or trial, offered)
    enumerate_lighter(search, search.best or trial, offered)
    if prove and not search.done:
        from sizer.optimise.bound.cuts import prove as proof

        search.phase = "proving"
        proof.prove(search, offered)


def _narrowed(search: Search, ranges: ForceRanges, offered: Mask) -> Mask:
    offered = ranges.prune(offered, search.mass)
    search.prove_by_relaxation(least_mass(search.space, offered))
    return offered


def _bound(search: Search, trial: Trial, offered: Mask) -> None:
    for bound in (bound_by_equilibrium, bound_by_stiffness):
        if not search.done:
            bound(search, trial, offered)


def _improve(search: Search, trial: Trial, offered: Mask) -> None:
    groups = np.count_nonzero(offered.sum(axis=1) > 1)
    large = groups > _MANY_GROUPS or search.space.members > EXACT_UP_TO
    if large:
        improve_large(search, trial, offered)
    if groups <= _TOO_MANY_GROUPS and not search.done:
        improve(search, search.best or trial, offered, restarts=not large)
