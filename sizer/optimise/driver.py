"""`size`: pick the route, run it, and let the judge have the last word."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Real
from time import perf_counter

from threadpoolctl import threadpool_limits

from sizer.errors import InputError
from sizer.evaluate import Assessment, Judge, Result, Sizing
from sizer.evaluate.result.failure_load import failure_load_factor
from sizer.model import Design, Problem
from sizer.optimise import truss
from sizer.optimise.core.budget import Outcome, Progress, Run, settled
from sizer.optimise.explain import failures, nearest_sections, next_lighter
from sizer.optimise.joints.given import solve_given, without_given

PROOF_SECONDS = 60.0


def size(
    problem: Problem,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The lightest design that was found to pass, and a bound on how light any could be."""
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"time limit: {time_limit!r} is not a number of seconds above 0.")
    started = perf_counter()
    run = Run(PROOF_SECONDS if prove and time_limit is None else time_limit, progress)
    # One thread, so that sums round alike and the same input gives the same design on any number of cores.
    with run, threadpool_limits(1):
        judge = Judge(problem)
        outcome = _search(judge, run, prove)
        cut_short = run.over
        run.report("checking")
        found, sizing = _judged(judge, run, outcome)
        if cut_short and sizing.status in ("feasible", "unsolved") and (run.interrupted or not prove):
            cause = "was interrupted" if run.interrupted else "reached its time limit"
            note = f"The search {cause}. A longer one may find a {'lighter ' * (sizing.status == 'feasible')}design."
            sizing = replace(sizing, warnings=(*sizing.warnings, note))
        elif prove and not cut_short and sizing.status in ("feasible", "unsolved"):
            note = (
                "The proof stopped before its time was up: it can raise the bound of this problem no further."
            )
            sizing = replace(sizing, warnings=(*sizing.warnings, note))
        wanted = problem.settings.failure_load
        factor = failure_load_factor(judge, found.design) if found and wanted else None
    return Result(problem, found, judge.analyses + run.analyses, perf_counter() - started, sizing, factor)


def _search(judge: Judge, run: Run, prove: bool) -> Outcome:
    if (rest := without_given(judge.structure.problem)) is judge.structure.problem:
        return _search_members(judge, run, prove)
    alone = Judge(rest)
    members = _search_members(alone, run, prove)
    run.analyses += alone.analyses
    run.report("sizing joints")
    given, base = solve_given(judge, lambda: run.over), members.design or members.nearest
    whole, passes = base and given.added_to(base), members.design is not None and not given.reasons
    return replace(
        members,
        design=whole if passes else None,
        nearest=None if passes else whole,
        bound=members.bound + given.floor,
        reasons=(*members.reasons, *given.reasons),
    )


def _search_members(judge: Judge, run: Run, prove: bool) -> Outcome:
    """With their gussets and their cleats."""
    structure, problem = judge.structure, judge.structure.problem
    if not structure.members:
        return Outcome(Design())
    tabled = None
    if structure.is_plain_truss and structure.real.all() and not problem.lone_joints:
        if problem.joints:
            from sizer.optimise import jointed as joints

        tabled = (joints if problem.joints else truss).search(judge, run, prove)
        if tabled.unseen is None:
            return tabled
    from sizer.optimise import general

    if tabled is None:
        return general.search(judge, run, prove)
    # Whatever passes keeps the tables' checks too, so their bound stands.
    run.mass = known = judge.assess(tabled.design, details=False).mass if tabled.design else inf
    found = general.search(judge, run, prove, tabled.unseen, tabled.bound)
    if tabled.design and not (found.design and judge.assess(found.design, details=False).mass < known):
        return tabled
    return found


def _judged(judge: Judge, run: Run, outcome: Outcome) -> tuple[Assessment | None, Sizing]:
    """Nothing that a search says of its design is taken on trust: it is analysed and checked afresh."""
    today, bound = _today(judge), max(outcome.bound, 0.0)
    found = None if outcome.design is None else judge.assess(outcome.design)
    if found and not found.passes:
        # The bound was worked out against this design, and is no more to be trusted than it.
        outcome, bound = replace(outcome, nearest=outcome.design), 0.0
        found = None
    if (
        today
        and today.passes
        and _on_offer(judge, today)
        and (found is None or today.mass < found.mass * (1 - 1e-9))
    ):
        found, outcome = today, replace(outcome, lighter={}, estimates={})
        bound = bound if bound <= today.mass * (1 + 1e-9) else 0.0
    if found:
        status = "optimal" if settled(found.mass, bound) else "feasible"
        lighter = outcome.lighter or {**outcome.estimates, **next_lighter(judge, found, run)}
        return found, Sizing(status, min(bound, found.mass), today, lighter, (), outcome.warnings)
    nearest = _nearest(judge, outcome)
    reasons = (*outcome.reasons, *(failures(nearest, bound == inf) if nearest else ()))
    status = "infeasible" if bound == inf else "unsolved"
    return nearest, Sizing(status, bound, today, {}, tuple(dict.fromkeys(reasons)), outcome.warnings)


def _today(judge: Judge) -> Assessment | None:
    structure, design = judge.structure, judge.structure.problem.design
    if any(group.name not in design.groups for group in structure.groups):
        return None
    return judge.assess(design)


def _on_offer(judge: Judge, today: Assessment) -> bool:
    """Whether today's design is a whole one, of sections that are among the candidates."""
    problem = judge.structure.problem
    return (
        all(node in today.design.joints for node in problem.joints)
        and not problem.lone_joints
        and all(
            (not group.candidates or group.section in group.candidates)
            and not (
                group.end_plates
                and group.end_plates.candidates
                and group.end_plates.thickness not in group.end_plates.candidates
            )
            for group in judge.structure.groups
        )
    )


def _nearest(judge: Judge, outcome: Outcome) -> Assessment | None:
    if outcome.nearest is not None:
        return judge.assess(outcome.nearest)
    return judge.assess(nearest_sections(judge)) if judge.structure.members else None
