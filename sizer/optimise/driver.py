"""`size`: run the plan, and let the judge have the last word."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Real
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from sizer.errors import InputError, MechanismError
from sizer.evaluate import Assessment, Judge, Result, Sizing
from sizer.evaluate.ratio_limit import counts_as_failing, in_true_ratio, keeps_the_limit, not_kept
from sizer.evaluate.result.failure_load import failure_load_factor
from sizer.messages import Message, joined
from sizer.model import ByMass, Design, Problem
from sizer.optimise.core.budget import Budget, Clock
from sizer.optimise.core.search import Search, settled
from sizer.optimise.explain import failures, nearest_sections, next_lighter, obstacles
from sizer.optimise.find.lightest import by_mass
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck
from sizer.optimise.joints.given import solve_given, without_given
from sizer.optimise.plan import plan
from sizer.optimise.selection.foreign import ForeignSolver

PROOF_SECONDS = 60.0
_LATE, _INTERRUPTED = Message("The search reached its time limit."), Message("The search was interrupted.")
_MAY_FIND = Message("A longer one may find a design.")
_MAY_IMPROVE = Message("A longer one may find a lighter design.")
_MAY_SAVE = Message("A longer one may find a better design.")
_GAVE_UP = Message(
    "The proof stopped before its time was up: it can raise the bound of this problem no further."
)
_AT_LEAST = Message(
    "Time ran out while the failure load was sought: the factor given is the largest seen to pass."
)
_NOT_TODAY = Message("Today's design is not compared: a tension-only bar would have to push in it.")


# A `Listener` that is also given the search.
Teller = Callable[[CheckedSearch | None, str, float, float], None]


class _Figures(NamedTuple):
    phase: str
    mass: float
    bound: float
    analyses: int
    seconds: float


class Progress(_Figures):
    """In kg. `mass` is infinite until a design passes, and `bound` 0 until something is proven.

    `price` and `price_bound` are the same of the objective. Where that is not mass, `bound` stays 0.
    """

    price, price_bound = inf, 0.0


class Outcome(NamedTuple):
    design: Design  # the cheapest that passes; or the nearest, where there are `reasons` or no best
    bound: float  # in price. Infinite: it is proven that none passes
    search: CheckedSearch | None  # None without members
    hopeful: bool  # whether the design may pass
    reasons: tuple[str, ...]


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

    def tell(search: CheckedSearch | None, phase: str, price: float, bound: float) -> None:
        if progress:
            price, bound = float(price), float(min(bound, price))
            mass, least = (
                (price, bound) if problem.prices == ByMass() else (_mass_of_best(search, price), 0.0)
            )
            now = Progress(phase, mass, least, clock.analyses, clock.seconds)
            now.price, now.price_bound = price, bound
            progress(now)

    # One thread, so that sums round alike and the same input gives the same design on any number of cores.
    with clock, threadpool_limits(1):
        judge = Judge(problem)
        today, warnings = _today(judge)  # first, so that it counts in the time limit
        outcome = _search(judge.aiming, budget, prove, tell, today and judge.aiming.own(today))
        cut_short = budget.over
        tell(outcome.search, "checking", outcome.search.price if outcome.search else inf, outcome.bound)
        found, sizing = _judged(judge, budget, outcome, today)
        if sizing.status in ("feasible", "unsolved"):
            warnings += _why_it_stopped(clock, cut_short, prove, sizing.status, problem)
        last, factor = budget.grace(), None
        if problem.settings.failure_load:
            # A proof's own time is no limit that the user has set.
            stop = last.stop if time_limit is not None or clock.interrupted else Budget().stop
            factor = failure_load_factor(judge, found, stop)
            warnings += (_AT_LEAST,) * stop()
    warnings += tuple(budget.solver.warnings) if budget.solver else ()
    analyses = judge.take_count() + judge.aiming.take_count() + clock.analyses
    return Result(found, analyses, clock.seconds, replace(sizing, warnings=warnings), factor)


def _today(judge: Judge) -> tuple[Assessment | None, tuple[Message, ...]]:
    """The check of the problem's own design, if it has a whole one. Other sections may keep its ties taut."""
    structure = judge.structure
    if not structure.problem.design.groups.keys() >= structure.group_index.keys():
        return None, ()
    try:
        today = judge.assess(structure.problem.design)
        return today, not_kept(today)
    except MechanismError:
        if not any(member.tension_only for member in structure.members):
            raise
        return None, (_NOT_TODAY,)


def _mass_of_best(search: CheckedSearch | None, price: float) -> float:
    """Of the design that has this price, which a search on the tables may not yet have handed over."""
    if search is None or price == inf:
        return inf
    taut = search.space.on_tables and search.space.on_tables.best
    if taut and price < search.price:
        return float(taut.own(search.space.mass).sum())
    return search.best.mass if search.best else inf


def _search(whole: Judge, budget: Budget, prove: bool, tell: Teller, today: Assessment | None) -> Outcome:
    """The joints that depend on no member; and apart from those, the members with their joints."""
    problem, given = whole.structure.problem, solve_given(whole, budget.grace().stop)
    if not problem.members:
        return Outcome(given.added_to(Design()), given.floor, None, not given.reasons, given.reasons)
    rest = without_given(problem)
    space = FullCheck(whole if rest is problem else Judge(rest).aiming, today)
    search: CheckedSearch = Search(space, budget, lambda *heard: tell(search, *heard))
    plan(space.facts, prove)(search)
    budget.spend(analyses=space.judge.take_count())
    design, reasons = search.best.design if search.best else space.unchecked, given.reasons
    if space.lightest and space.lightest[0] < search.price * (1 - 1e-9):
        design = space.lightest[1]
    hopeful = design is not None and not reasons
    if design is None:
        design = search.centre.design if search.started else nearest_sections(space, budget)
        reasons = (*obstacles(search), *reasons)
    return Outcome(
        given.added_to(design), _bound_without_plates(search) + given.floor, search, hopeful, reasons
    )


def _bound_without_plates(search: CheckedSearch) -> float:
    """No model holds the charges for different plates, and a design that was tried proves nothing of its own."""
    tried = [*search.space.tried.values(), *filter(None, [search.best])]
    return min([search.bound, *(each.price - each.plate_charges for each in tried if each.passes)])


def _judged(
    judge: Judge, budget: Budget, outcome: Outcome, today: Assessment | None
) -> tuple[Assessment, Sizing]:
    """Nothing that a search says of its design is taken on trust: it is analysed and checked afresh."""
    problem, bound, search = judge.structure.problem, outcome.bound, outcome.search
    found = judge.assess(outcome.design)
    passes = outcome.hopeful and keeps_the_limit(found)
    if passes and found.plate_charges:
        # A kind of joint has plates in all its layouts or in none, so every design pays for one of each.
        bound += problem.prices.set_up.plate_thickness + problem.prices.set_up.plate_shape
    if outcome.hopeful and not passes and (search is None or search.best):
        bound = 0.0  # it was worked out against this design, and is no more to be trusted than it
    to_beat = found.price * (1 - 1e-9) if passes else inf
    if today and keeps_the_limit(today) and today.price < to_beat and _on_offer(today, search):
        found, passes = today, True
        bound = bound if bound <= today.price * (1 + 1e-9) else 0.0
    least_mass = bound if bound == inf or problem.prices == ByMass() else _least_mass(problem, search, budget)
    if passes:
        status, bound = "optimal" if settled(found.price, bound) else "feasible", min(bound, found.price)
        lighter = next_lighter(judge.aiming, judge.aiming.own(found), search.space, budget) if search else {}
        lighter = {group: in_true_ratio(rejection) for group, rejection in lighter.items()}
        return found, Sizing(status, min(least_mass, found.mass), today, lighter, price_bound=bound)
    failing = failures(judge.aiming.own(found), bound == inf)
    reasons = (*counts_as_failing(problem.settings.max_ratio), *outcome.reasons, *failing)
    status = "infeasible" if bound == inf else "unsolved"
    return found, Sizing(status, least_mass, today, {}, tuple(dict.fromkeys(reasons)), price_bound=bound)


def _least_mass(problem: Problem, search: CheckedSearch | None, budget: Budget) -> float:
    """The bound that a result reports stays one on mass."""
    least, last = search.space.least_mass if search else 0.0, budget.grace()
    if without_given(problem) is not problem and not last.over:
        least += solve_given(Judge(by_mass(problem)).aiming, last.stop).floor
    return least


def _why_it_stopped(
    clock: Clock, cut_short: bool, prove: bool, status: str, problem: Problem
) -> tuple[Message, ...]:
    if not cut_short:
        return (_GAVE_UP,) * prove
    if prove and not clock.interrupted:
        return ()
    cause = _INTERRUPTED if clock.interrupted else _LATE
    better = _MAY_IMPROVE if problem.prices == ByMass() else _MAY_SAVE
    return (joined([cause, better if status == "feasible" else _MAY_FIND], " "),)


def _on_offer(today: Assessment, search: CheckedSearch | None) -> bool:
    """Whether today's design is a whole one, of choices that are among the candidates."""
    whole = (
        today.at_nodes.keys() >= today.structure.problem.joints.keys() and not today.joints.breaks_shop_rules
    )
    return whole and search is not None and search.space.picks(today.design) is not None
