"""The bounds that need no facts: no design costs less than each group's cheapest choice."""

from sizer.optimise.core.forecast import T
from sizer.optimise.core.search import F, Search
from sizer.optimise.selection.model import cheapest


def bound_by_cheapest(search: Search[F, T]) -> None:
    search.prove_by_relaxation(search.space.least_price(search.offered))


def bound_by_shop_rules(search: Search[F, T]) -> None:
    """They may forbid those choices together, or charge for their sections."""
    space = search.space
    picks, bound = cheapest(space, search.offered, search.budget)
    search.prove_by_relaxation(bound)
    # Under given forces, only choices that pass are left once there is a design. No finding stage shares them so well.
    if space.shop.charges and not space.structure.dimension and search.best and picks is not None:
        search.attempt(picks)
