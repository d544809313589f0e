"""What a search on the truss tables tells of the whole design."""

from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import TableSearch, TableStage


def rule_out_unusable(search: CheckedSearch) -> None:
    """Needs `equilibrium`: the choices that fail whatever their forces, or that the shop rules leave no partner."""
    search.keep_only(search.space.tables.offered)


def search_members(search: CheckedSearch, stage: TableStage) -> None:
    """Run `stage` on the tables, from where the last one ended, and try its design.

    Its bound holds for the whole if the facts have `equilibrium`: the judge asks at least what the tables do, and
    joints only add to the price. But the weight of joints may relieve a member, and then it does not.
    """
    facts, tables = search.space.facts, search.space.tables
    heard = facts.equilibrium and not facts.joints_at_nodes
    members: TableSearch = search.space.on_tables or search.aside(tables, heard=heard)
    search.space.on_tables = members
    if tables.offered.any(axis=1).all():
        stage(members)
    if facts.equilibrium and not (facts.joints_at_nodes and facts.self_weight):
        search.members_bound = max(search.members_bound, members.bound)
        search.prove(members.bound + search.joints_bound)
    if members.started:
        search.attempt(members.centre.picks)
    elif search.bound < search.price:
        search.attempt(search.space.shop.cheap(search.space.price))  # later stages need a design to work from
