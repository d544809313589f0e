"""`size`: run the plan, and let the judge have the last word."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Real
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from sizer.errors import InputError
from sizer.evaluate import Assessment, Judge, Result, Sizing
from sizer.evaluate.result.failure_load import failure_load_factor
from sizer.messages import Message, joined
from sizer.model import ByMass, Design, Problem
from sizer.optimise.core.budget import Budget, Clock
from sizer.optimise.core.search import Listener, Search, settled
from sizer.optimise.explain import failures, nearest_sections, next_lighter, obstacles
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck
from sizer.optimise.joints.given import solve_given, without_given
from sizer.optimise.plan import plan

PROOF_SECONDS = 60.0
_LATE, _INTERRUPTED = Message("The search reached its time limit."), Message("The search was interrupted.")
_MAY_FIND = Message("A longer one may find a design.")
_MAY_IMPROVE = Message("A longer one may find a lighter design.")
_GAVE_UP = Message(
    "The proof stopped before its time was up: it can raise the bound of this problem no further."
)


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


def size(
    problem: Problem,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The cheapest design that was found to pass, and a bound on how cheap any could be."""
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"time limit: {time_limit!r} is not a number of seconds above 0.")
    budget = Budget(clock := Clock(PROOF_SECONDS if prove and time_limit is None else time_limit))
    by_mass = problem.prices == ByMass()

    def listener(phase: str, price: float, bound: float) -> None:
        if progress:
            mass, least = (float(price), float(min(bound, price))) if by_mass else (inf, 0.0)
            progress(Progress(phase, mass, least, clock.analyses, clock.seconds))

    # One thread, so that sums round alike and the same input gives the same design on any number of cores.
    with clock, threadpool_limits(1):
        judge = Judge(problem)
        is_given = problem.design.groups.keys() >= judge.structure.group_index.keys()
        today = (
            judge.assess(problem.design) if is_given else None
        )  # first, so that it counts in the time limit
        outcome = _search(judge, budget, prove, listener, today)
        cut_short = budget.over
        listener("checking", outcome.search.price if outcome.search else inf, outcome.bound)
        found, sizing = _judged(judge, budget, outcome, today)
        if sizing.status in ("feasible", "unsolved"):
            sizing = replace(sizing, warnings=_why_it_stopped(clock, cut_short, prove, sizing.status))
        if not by_mass and sizing.status in ("optimal", "feasible"):
            # The bound that a result reports stays one on mass.
            lightest = _search(Judge(replace(problem, prices=ByMass())), budget, False, listener)
            sizing = replace(sizing, lower_bound=min(lightest.bound, found.mass))
        factor = failure_load_factor(judge, found.design) if problem.settings.failure_load else None
    return Result(found, judge.analyses + clock.analyses, clock.seconds, sizing, factor)


def _search(
    whole: Judge, budget: Budget, prove: bool, listener: Listener, today: Assessment | None = None
) -> Outcome:
    """The members with their joints; and apart from those, the joints that depend on no member."""
    problem, given = whole.structure.problem, solve_given(whole, budget.grace().stop)
    if not problem.members:
        return Outcome(given.added_to(Design()), given.floor, given.reasons, None)
    rest = without_given(problem)
    search: CheckedSearch = Search(
        FullCheck(whole if rest is problem else Judge(rest), today), budget, listener
    )
    plan(search.space.facts, prove)(search)
    budget.spend(analyses=search.space.judge.take_count())
    design = search.centre.design if search.started else nearest_sections(search.space)
    reasons = (*obstacles(search), *given.reasons)
    return Outcome(given.added_to(design), search.bound + given.floor, reasons, search)


def _judged(
    judge: Judge, budget: Budget, outcome: Outcome, today: Assessment | None
) -> tuple[Assessment, Sizing]:
    """Nothing that a search says of its design is taken on trust: it is analysed and checked afresh."""
    problem, bound, search = judge.structure.problem, outcome.bound, outcome.search
    found = judge.assess(outcome.design)
    claimed = not outcome.reasons and (search is None or search.best is not None)
    passes = claimed and found.passes
    if claimed and not passes:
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
