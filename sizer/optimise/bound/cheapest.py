"""The bounds that need no facts: no design costs less than each group's cheapest choice."""

from typing import Any

from sizer.optimise.core.search import Search
from sizer.optimise.selection.model import cheapest


def bound_by_cheapest(search: Search[Any, Any]) -> None:
    search.prove_by_relaxation(search.space.least_price(search.offered))


def bound_by_shop_rules(search: Search[Any, Any]) -> None:
    """They may forbid those choices together."""
    search.prove_by_relaxation(cheapest(search.space, search.offered, search.budget)[1])
