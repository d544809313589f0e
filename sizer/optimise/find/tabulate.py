"""Set up the truss tables within the time limit."""

from contextlib import suppress

from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import Tables


def tabulate(search: CheckedSearch) -> None:
    """Where the time ends first, the heaviest design is tried instead, and no later stage is due."""
    space = search.space

    def stop() -> bool:
        if search.budget.over and not search.started:
            search.attempt(space.heaviest(search.offered))
        return search.started and search.patient.over

    with suppress(TimeoutError):
        space.tables = Tables.of_truss(space, space.judge.truss, space.joints.covered, stop)
