"""The bounds that need no facts: no design costs less than each group's cheapest choice."""

from sizer.optimise.core.forecast import T
from sizer.optimise.core.search import F, Search
from sizer.optimise.selection.model import cheapest


def bound_by_cheapest(search: Search[F, T]) -> None:
    search.prove_by_relaxation(search.space.least_price(search.offered))


def bound_by_shop_rules(search: Search[F, T]) -> None:
    """They may forbid those choices together."""
    search.prove_by_relaxation(cheapest(search.space, search.offered, search.budget)[1])
