"""`size`: run the plan, and let the judge have the last word."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Real
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from sizer.errors import InputError, MechanismError
from sizer.evaluate import Assessment, Judge, Result, Sizing
from sizer.evaluate.result.failure_load import failure_load_factor
from sizer.messages import Message, joined
from sizer.model import ByMass, Design, Problem
from sizer.optimise.core.budget import Budget, Clock
from sizer.optimise.core.search import Listener, Search, settled
from sizer.optimise.explain import failures, nearest_sections, next_lighter, obstacles
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck
from sizer.optimise.joints.given import GivenJoints, solve_given, without_given
from sizer.optimise.plan import plan
from sizer.optimise.selection.foreign import ForeignSolver

PROOF_SECONDS = 60.0
_LATE, _INTERRUPTED = Message("The search reached its time limit."), Message("The search was interrupted.")
_MAY_FIND = Message("A longer one may find a design.")
_MAY_IMPROVE = Message("A longer one may find a lighter design.")
_GAVE_UP = Message(
    "The proof stopped before its time was up: it can raise the bound of this problem no further."
)
_AT_LEAST = Message(
    "Time ran out while the failure load was sought: the factor given is the largest seen to pass."
)
_NOT_TODAY = Message("Today's design is not compared: a tension-only bar would have to push in it.")


class Progress(NamedTuple):
    """In kg. `mass` is infinite until a design passes, and `bound` 0 until something is proven."""

    phase: str
    mass: float
    bound: float
    analyses: int
    seconds: float


class Outcome(NamedTuple):
    design: Design  # the cheapest that passes; or the nearest, where there are `reasons` or no best
    bound: float  # in price. Infinite: it is proven that none passes
    reasons: tuple[str, ...]
    search: CheckedSearch | None  # None without members
    hopeful: bool  # whether the design may pass


def size(
    problem: Problem,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[Progress], None] | None = None,
    solver: str | None = None,
) -> Result:
    """The cheapest design that was found to pass, and a bound on how cheap any could be."""
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"time limit: {time_limit!r} is not a number of seconds above 0.")
    clock = Clock(PROOF_SECONDS if prove and time_limit is None else time_limit)
    budget = Budget(clock, solver=None if solver is None else ForeignSolver(solver))
    by_mass = problem.prices == ByMass()

    def listener(phase: str, price: float, bound: float) -> None:
        if progress:
            mass, least = (float(price), float(min(bound, price))) if by_mass else (inf, 0.0)
            progress(Progress(phase, mass, least, clock.analyses, clock.seconds))

    # One thread, so that sums round alike and the same input gives the same design on any number of cores.
    with clock, threadpool_limits(1):
        judge = Judge(problem)
        today, warnings = _today(judge)  # first, so that it counts in the time limit
        outcome = _search(judge, budget, prove, listener, today)
        cut_short = budget.over
        listener("checking", outcome.search.price if outcome.search else inf, outcome.bound)
        found, sizing = _judged(judge, budget, outcome, today)
        if sizing.status in ("feasible", "unsolved"):
            warnings += _why_it_stopped(clock, cut_short, prove, sizing.status)
        last, factor = budget.grace(), None
        if problem.settings.failure_load:
            # A proof's own time is no limit that the user has set.
            stop = last.stop if time_limit is not None or clock.interrupted else Budget().stop
            factor = failure_load_factor(judge, found, stop)
            warnings += (_AT_LEAST,) * stop()
        if not by_mass and sizing.status in ("optimal", "feasible"):
            # The bound that a result reports stays one on mass.
            lightest = 0.0 if last.over else _least_mass(problem, budget, listener)
            sizing = replace(sizing, lower_bound=min(lightest, found.mass))
    warnings += tuple(budget.solver.warnings) if budget.solver else ()
    return Result(
        found, judge.analyses + clock.analyses, clock.seconds, replace(sizing, warnings=warnings), factor
    )


def _today(judge: Judge) -> tuple[Assessment | None, tuple[Message, ...]]:
    """The check of the problem's own design, if it has a whole one. Other sections may keep its ties taut."""
    structure = judge.structure
    if not structure.problem.design.groups.keys() >= structure.group_index.keys():
        return None, ()
    try:
        return judge.assess(structure.problem.design), ()
    except MechanismError:
        if not any(member.tension_only for member in structure.members):
            raise
        return None, (_NOT_TODAY,)


def _search(
    whole: Judge, budget: Budget, prove: bool, listener: Listener, today: Assessment | None
) -> Outcome:
    given, search = _run(whole, budget, prove, listener, today)
    if search is None:
        return Outcome(given.added_to(Design()), given.floor, given.reasons, None, not given.reasons)
    design, reasons = search.best.design if search.best else search.space.unchecked, given.reasons
    hopeful = design is not None and not reasons
    if design is None:
        design = search.centre.design if search.started else nearest_sections(search.space, budget)
        reasons = (*obstacles(search), *reasons)
    return Outcome(given.added_to(design), search.bound + given.floor, reasons, search, hopeful)


def _least_mass(problem: Problem, budget: Budget, listener: Listener) -> float:
    given, search = _run(Judge(replace(problem, prices=ByMass())), budget, False, listener, None)
    return given.floor + (search.bound if search else 0.0)


def _run(
    whole: Judge, budget: Budget, prove: bool, listener: Listener, today: Assessment | None
) -> tuple[GivenJoints, CheckedSearch | None]:
    """The joints that depend on no member; and apart from those, the members with their joints."""
    problem, given = whole.structure.problem, solve_given(whole, budget.grace().stop)
    if not problem.members:
        return given, None
    rest = without_given(problem)
    search: CheckedSearch = Search(
        FullCheck(whole if rest is problem else Judge(rest), today), budget, listener
    )
    plan(search.space.facts, prove)(search)
    budget.spend(analyses=search.space.judge.take_count())
    return given, search


def _judged(
    judge: Judge, budget: Budget, outcome: Outcome, today: Assessment | None
) -> tuple[Assessment, Sizing]:
    """Nothing that a search says of its design is taken on trust: it is analysed and checked afresh."""
    problem, bound, search = judge.structure.problem, outcome.bound, outcome.search
    found = judge.assess(outcome.design)
    passes = outcome.hopeful and found.passes
    if outcome.hopeful and not passes and (search is None or search.best):
        bound = 0.0  # it was worked out against this design, and is no more to be trusted than it
    to_beat = found.price * (1 - 1e-9) if passes else inf
    if today and today.passes and today.price < to_beat and _on_offer(today, search):
        found, passes = today, True
        bound = bound if bound <= today.price * (1 + 1e-9) else 0.0
    if passes:
        status, bound = "optimal" if settled(found.price, bound) else "feasible", min(bound, found.price)
        lighter = next_lighter(judge, found, search.space, budget) if search else {}
        return found, Sizing(status, min(bound, found.mass), today, lighter, price_bound=bound)
    reasons = (*outcome.reasons, *failures(found, bound == inf))
    status = "infeasible" if bound == inf else "unsolved"
    least_mass = bound if bound == inf or problem.prices == ByMass() else 0.0
    return found, Sizing(status, least_mass, today, {}, tuple(dict.fromkeys(reasons)), price_bound=bound)


def _why_it_stopped(clock: Clock, cut_short: bool, prove: bool, status: str) -> tuple[Message, ...]:
    if not cut_short:
        return (_GAVE_UP,) * prove
    if prove and not clock.interrupted:
        return ()
    cause = _INTERRUPTED if clock.interrupted else _LATE
    return (joined([cause, _MAY_IMPROVE if status == "feasible" else _MAY_FIND], " "),)


def _on_offer(today: Assessment, search: CheckedSearch | None) -> bool:
    """Whether today's design is a whole one, of choices that are among the candidates."""
    whole = today.at_nodes.keys() >= today.structure.problem.joints.keys()
    return whole and search is not None and search.space.picks(today.design) is not None
