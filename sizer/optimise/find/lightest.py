"""Under another objective than mass: the bound on mass that a result gives, and the lightest design as a rival."""

from collections.abc import Callable
from dataclasses import replace

from sizer.evaluate import Judge
from sizer.model import ByMass, Problem
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck

_QUICK = 12.0  # the effort of a search that is worth making again for mass


def by_mass(problem: Problem) -> Problem:
    return replace(problem, prices=ByMass())


def try_lightest(
    search: CheckedSearch, whole: Callable[[CheckedSearch], object], bounds: Callable[[CheckedSearch], object]
) -> None:
    """A quick sizing is made again, `whole`, for mass. After a long one come only `bounds`, about its design."""
    space, budget = search.space, search.budget
    quick = budget.clock.effort <= _QUICK
    if not (quick or search.best):
        return
    light: CheckedSearch = search.aside(FullCheck(Judge(by_mass(space.structure.problem)).aiming))
    if search.best and not quick:
        light.attempt(search.best.picks)
    (whole if quick else bounds)(light)
    budget.spend(analyses=light.space.judge.take_count())
    space.least_mass = max(space.least_mass, light.bound)
    if not light.best or budget.grace().over:
        return
    if not budget.over:
        search.attempt(light.best.picks)
    # Its own joints may share their plates better than those that were chosen by price.
    space.lightest = (
        light.space.assessment(light.best).price_by(space.structure.problem.prices),
        light.best.design,
    )
