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
        outcome = _search(judge, budget, prove, listener)
        cut_short = budget.over
        listener("checking", outcome.search.price if outcome.search else inf, outcome.bound)
        found, sizing = _judged(judge, budget, outcome)
        if sizing.status in ("feasible", "unsolved"):
            sizing = replace(sizing, warnings=_why_it_stopped(clock, cut_short, prove, sizing.status))
        if found and not by_mass and sizing.status in ("optimal", "feasible"):
            # The bound that a result reports stays one on mass.
            lightest = _search(Judge(replace(problem, prices=ByMass())), budget, False, listener)
            sizing = replace(sizing, lower_bound=min(lightest.bound, found.mass))
        wanted = problem.settings.failure_load
        factor = failure_load_factor(judge, found.design) if found and wanted else None
    return Result(problem, found, judge.analyses + clock.analyses, clock.seconds, sizing, factor)


def _search(whole: Judge, budget: Budget, prove: bool, listener: Listener) -> Outcome:
    """The members with their joints; and apart from those, the joints that depend on no member."""
    problem, given = whole.structure.problem, solve_given(whole, budget.grace().stop)
    if not problem.members:
        return Outcome(given.added_to(Design()), given.floor, given.reasons, None)
    rest = without_given(problem)
    search: CheckedSearch = Search(FullCheck(whole if rest is problem else Judge(rest)), budget, listener)
    plan(search.space.facts, prove)(search)
    budget.spend(analyses=search.space.judge.take_count())
    design = search.centre.design if search.started else nearest_sections(search.space)
    return Outcome(
        given.added_to(design), search.bound + given.floor, (*obstacles(search), *given.reasons), search
    )


def _judged(judge: Judge, budget: Budget, outcome: Outcome) -> tuple[Assessment | None, Sizing]:
    """Nothing that a search says of its design is taken on trust: it is analysed and checked afresh."""
    today, bound, search = _today(judge), outcome.bound, outcome.search
    found = judge.assess(outcome.design)
    claimed = not outcome.reasons and (search is None or search.best is not None)
    passes = claimed and found.passes
    if claimed and not passes:
        bound = 0.0  # it was worked out against this design, and is no more to be trusted than it
    if today and today.passes and _on_offer(today) and (not passes or today.price < found.price * (1 - 1e-9)):
        found, passes = today, True
        bound = bound if bound <= today.price * (1 + 1e-9) else 0.0
    if passes:
        status, bound = "optimal" if settled(found.price, bound) else "feasible", min(bound, found.price)
        lighter = next_lighter(judge, found, search.space, budget) if search else {}
        return found, Sizing(status, min(bound, found.mass), today, lighter, price_bound=bound)
    reasons = (*outcome.reasons, *failures(found, bound == inf))
    status = "infeasible" if bound == inf else "unsolved"
    least_mass = bound if bound == inf or judge.structure.problem.prices == ByMass() else 0.0
    return found, Sizing(status, least_mass, today, {}, tuple(dict.fromkeys(reasons)), price_bound=bound)


def _why_it_stopped(clock: Clock, cut_short: bool, prove: bool, status: str) -> tuple[Message, ...]:
    if not cut_short:
        early = Message(
            "The proof stopped before its time was up: it can raise the bound of this problem no further."
        )
        return (early,) * prove
    if prove and not clock.interrupted:
        return ()
    late, interrupted = Message("The search reached its time limit."), Message("The search was interrupted.")
    lighter, any_at_all = (
        Message("A longer one may find a lighter design."),
        Message("A longer one may find a design."),
    )
    return (
        joined(
            [interrupted if clock.interrupted else late, lighter if status == "feasible" else any_at_all], " "
        ),
    )


def _today(judge: Judge) -> Assessment | None:
    structure, design = judge.structure, judge.structure.problem.design
    if any(group.name not in design.groups for group in structure.groups):
        return None
    return judge.assess(design)


def _on_offer(today: Assessment) -> bool:
    """Whether today's design is a whole one, of sections that are among the candidates."""
    problem = today.structure.problem
    return today.at_nodes.keys() >= problem.joints.keys() and all(
        (not group.candidates or group.section in group.candidates)
        and not (
            group.end_plates
            and group.end_plates.candidates
            and group.end_plates.thickness not in group.end_plates.candidates
        )
        for group in today.structure.groups
    )
