"""Which stages a problem gets, in order. A row is: do the facts allow it, when does it run, its phase, the stage."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import inf

from sizer.errors import MechanismError
from sizer.optimise.bound.cheapest import bound_by_cheapest, bound_by_shop_rules
from sizer.optimise.bound.cuts.tree import prove_by_cuts
from sizer.optimise.bound.determinate import solve_determinate
from sizer.optimise.bound.enumeration import (
    enumerate_by_full_check,
    enumerate_on_tables,
    enumerate_with_joints,
)
from sizer.optimise.bound.equilibrium import bound_by_equilibrium
from sizer.optimise.bound.joints import bound_with_joints
from sizer.optimise.bound.members import rule_out_unusable, search_members
from sizer.optimise.bound.ranges import has_static_forces, rule_out_by_ranges
from sizer.optimise.bound.standing.solver import solve_standing
from sizer.optimise.bound.statics import rule_out_by_statics
from sizer.optimise.bound.stiffness import bound_by_stiffness
from sizer.optimise.bound.whole.tree import bound_by_forces
from sizer.optimise.core.facts import Facts
from sizer.optimise.core.forecast import T
from sizer.optimise.core.search import F, Search
from sizer.optimise.find.descent import descend, polish
from sizer.optimise.find.joints import search_in_rounds, try_next_lighter, try_other_bolts, try_rivals
from sizer.optimise.find.large import step_large
from sizer.optimise.find.lightest import try_lightest
from sizer.optimise.find.refine import refine, try_slack
from sizer.optimise.find.resize import resize, resize_cheapest, resize_todays
from sizer.optimise.find.settle import settle, settle_cheapest, settle_heaviest, unforeseen
from sizer.optimise.find.stiffen import try_stiffer_joints
from sizer.optimise.find.sway import allow_for_sway
from sizer.optimise.find.tabulate import tabulate
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial, FullCheck
from sizer.optimise.forecast.tables import TableSearch, TableStage

Stage = Callable[[Search[F, T]], object]
PlanRow = tuple[bool, Callable[[Search[F, T]], bool], str, Stage[F, T]]

_QUICK = 0.03  # of an enumeration's usual effort: no more than a search would take
_CLOSABLE = 0.1  # of the price: a truss with a wider gap is left to the energy cuts
_WORTH_SLACK = 0.005  # of the price, which a first try with slack bars must save
_FEW_MEMBERS = 200  # for a search that gives every design the full check, where the tables have found one


def plan(facts: Facts, prove: bool = False) -> Stage[FullCheck, CheckedTrial]:
    """The whole sizing, on a search by the full check."""
    bare, jointed = facts.tables and not facts.joints_at_nodes, facts.tables and facts.joints_at_nodes
    # Joints change the members' prices, so at first a redundant truss is only resized.
    first = resize if facts.redundancy else on_tables(facts)
    bounds_members = facts.equilibrium and facts.redundancy > 0 and not facts.self_weight
    determinate = bare and facts.equilibrium and has_static_forces(facts)
    redundant = facts.equilibrium and facts.redundancy > 0 and facts.members <= _FEW_MEMBERS
    members, proof = (
        partial(search_members, stage=each) for each in (on_tables(facts), proof_on_tables(facts))
    )
    # A design that fails with the joints found for it might pass with others, so trying it proves nothing.
    enumerates = not facts.joints_at_nodes
    enumerate_all, bound_all = (
        partial(each, thorough=True) for each in (enumerate_by_full_check, bound_by_forces)
    )
    return in_turn(
        (True, _always, "resizing", bound_by_cheapest),
        (facts.tables, _unproven, "resizing", tabulate),
        (facts.equilibrium, _unproven, "resizing", rule_out_unusable),
        (bare, _unproven, "searching", members),
        (bare, _unproven, "searching", allow_for_sway),
        (determinate, _beyond_tables, "searching", settle),
        (determinate, _may_stand, "searching", partial(solve_standing, thorough=prove)),
        (jointed, _unproven, "fitting joints", partial(search_members, stage=first)),
        (jointed, _unproven, "fitting joints", partial(search_in_rounds, optimise=on_tables(facts))),
        (jointed, _unfinished, "fitting joints", partial(try_other_bolts, optimise=on_tables(facts))),
        (jointed, _unfinished, "fitting joints", try_rivals),
        (jointed and bounds_members, _unfinished, "bounding", members),
        (jointed and facts.equilibrium, _unfinished, "bounding", bound_with_joints),
        (jointed, _in_time, "fitting joints", try_next_lighter),
        (bare and not facts.taut, _only_slack_beyond, "searching", try_slack),
        (True, _beyond_tables if prove else _worth_going_beyond, "searching", by_full_check(prove)),
        (facts.joints_at_nodes, _unfinished, "fitting joints", partial(try_other_bolts, optimise=None)),
        (facts.joints_at_nodes, _unproven, "fitting joints", try_stiffer_joints),
        (facts.joints_at_nodes and not facts.by_mass, _unfinished, "fitting joints", enumerate_with_joints),
        (not facts.equilibrium or (redundant and jointed), _unfinished, "bounding", bound_by_forces),
        (redundant and bare, _nearly_proven, "bounding", bound_by_forces),
        (
            enumerates and not (prove and facts.equilibrium),
            _unproven_by_tables,
            "proving",
            enumerate_by_full_check,
        ),
        (not facts.by_mass, _not_refuted, "searching", partial(_try_lightest, facts=facts)),
        (jointed and not facts.by_mass, _led_by_lightest, "fitting joints", try_rivals),
        # Last, as they may take all the time that is left.
        (prove and facts.linear and (bare or bounds_members), _unfinished, "proving", proof),
        (prove and not facts.equilibrium, _unfinished, "proving", bound_all),
        (prove and enumerates, _unproven_by_tables, "proving", enumerate_all),
    )


def _try_lightest(search: CheckedSearch, facts: Facts) -> None:
    try_lightest(search, plan(replace(facts, by_mass=True)), bounds_alone(facts))


def bounds_alone(facts: Facts) -> Stage[FullCheck, CheckedTrial]:
    """What is proven at little cost about the one design that has been tried."""
    jointed = facts.equilibrium and facts.joints_at_nodes
    members: TableStage = in_turn(
        (True, _in_time, "bounding", rule_out_by_ranges),
        (True, _unfinished, "bounding", bound_by_equilibrium),
        (True, _unfinished, "bounding", bound_by_stiffness),
    )

    def bound_members(search: CheckedSearch) -> None:
        about: TableSearch = search.aside(search.space.tables)
        about.attempt(search.centre.picks)
        search.space.on_tables = about
        search_members(search, members)

    return in_turn(
        (True, _always, "bounding", bound_by_cheapest),
        (facts.equilibrium, _unfinished, "bounding", tabulate),
        (facts.equilibrium and not (jointed and facts.self_weight), _unfinished, "bounding", bound_members),
        (jointed, _unfinished, "bounding", bound_with_joints),
        (not facts.equilibrium, _unfinished, "bounding", rule_out_by_statics),
        (not facts.equilibrium, _unfinished, "bounding", bound_by_forces),
    )


def on_tables(facts: Facts) -> TableStage:
    """A pin-jointed truss, without its joints. With slack bars, the designs that keep them taut."""
    exact = has_static_forces(facts)
    # Where no design so far keeps the slack bars taut, the tables are no guide.
    guided = _unfinished if facts.taut else _improvable
    modelled: TableStage = in_turn(
        (True, _in_time, "searching", rule_out_by_ranges),
        # These two may show that there is nothing to search for.
        (True, _without_design, "searching", bound_by_equilibrium),
        (True, _without_design, "searching", bound_by_stiffness),
        (facts.taut, _in_time, "searching", partial(enumerate_on_tables, effort=_QUICK)),
        (True, guided, "searching", step_large),
        (True, _unfinished, "searching", descend),
        (True, _in_time, "bounding", rule_out_by_ranges),
        (True, guided, "bounding", bound_by_equilibrium),
        (True, guided, "bounding", bound_by_stiffness),
        (facts.taut, _in_time, "bounding", enumerate_on_tables),
    )
    return in_turn(
        (True, _always, "resizing", bound_by_cheapest),
        (not facts.joints_at_nodes, _unproven, "resizing", resize_todays),
        (True, _unstarted if exact and facts.joints_at_nodes else _unproven, "resizing", resize),
        (facts.redundancy > 0, _unfinished, "resizing", resize_cheapest),
        (exact, _in_time, "searching", partial(solve_determinate, polish=polish)),
        (True, _without_design if exact else _in_time, "searching", modelled),
    )


def proof_on_tables(facts: Facts) -> TableStage:
    exact = has_static_forces(facts)
    return in_turn(
        (exact, _unfinished, "proving", partial(solve_determinate, polish=polish, thorough=True)),
        (True, _without_design if exact else _unfinished, "proving", prove_by_cuts),
    )


def by_full_check(prove: bool) -> Stage[FullCheck, CheckedTrial]:
    """Whatever the analysis: beams, slack bars, second order, plane parts, and given forces."""
    return in_turn(
        (True, _always, "searching", bound_by_shop_rules),
        (True, _unproven, "searching", settle),
        (True, _in_time, "searching", rule_out_by_statics),
        (True, _in_time, "searching", bound_by_shop_rules),
        (True, _wanting, "searching", settle_cheapest),
        (True, _wanting, "searching", settle_heaviest),
        (True, _hopeful, "searching", partial(refine, thorough=prove)),
    )


def in_turn(*rows: PlanRow[F, T]) -> Stage[F, T]:
    return lambda search: _run(rows, search)


def _run(rows: Sequence[PlanRow[F, T]], search: Search[F, T]) -> None:
    for allowed, due, phase, stage in rows:
        if allowed and due(search):
            search.phase = phase
            try:
                stage(search)
            except MechanismError:
                # Too little weight may leave a tension-only bar to push, which only ends that stage.
                if not search.started:
                    search.attempt(search.space.heaviest(search.offered))


def _always(search: Search[F, T]) -> bool:
    return True


def _unproven(search: Search[F, T]) -> bool:
    """There may be a better design, and there is time. Until there is any design, that includes the grace."""
    return search.bound < search.price and not (search.started and search.patient.over)


def _unstarted(search: Search[F, T]) -> bool:
    return search.best is None and _unproven(search)


def _in_time(search: Search[F, T]) -> bool:
    """Even a gap that counts as none is worth closing by a quick stage."""
    return search.bound < search.price and not search.budget.over


def _unfinished(search: Search[F, T]) -> bool:
    return not search.done


def _not_refuted(search: Search[F, T]) -> bool:
    return search.bound < inf and not search.budget.over


def _led_by_lightest(search: CheckedSearch) -> bool:
    """Whether the lightest design's sections have turned out the cheapest so far."""
    lightest, best = search.space.lightest, search.best
    return bool(lightest and best and not search.done and lightest[1].groups == best.design.groups)


def _nearly_proven(search: Search[F, T]) -> bool:
    return not search.done and search.bound >= (1 - _CLOSABLE) * search.price


def _hopeful(search: Search[F, T]) -> bool:
    return not (search.done or search.hopeless)


def _wanting(search: Search[F, T]) -> bool:
    return search.best is None and _hopeful(search)


def _improvable(search: Search[F, T]) -> bool:
    return search.best is not None and not search.done


def _without_design(search: Search[F, T]) -> bool:
    return search.best is None and not search.done


def _unproven_by_tables(search: CheckedSearch) -> bool:
    facts = search.space.facts
    return _hopeful(search) and (facts.slack_bars or not facts.linear or unforeseen(search) is not None)


def _only_slack_beyond(search: CheckedSearch) -> bool:
    """Whether the tables' design stands, or nearly, and they miss nothing but designs with slack bars."""
    facts, taut = search.space.facts, search.space.on_tables
    if facts.taut or facts.joints_at_nodes or facts.second_order or not (taut and search.best):
        return False
    return (
        search.price >= taut.price * (1 - _WORTH_SLACK) and _beyond_tables(search) and not unforeseen(search)
    )


def _worth_going_beyond(search: CheckedSearch) -> bool:
    return _beyond_tables(search) and not _only_slack_beyond(search)


def _may_stand(search: CheckedSearch) -> bool:
    return not search.hopeless and _beyond_tables(search)


def _beyond_tables(search: CheckedSearch) -> bool:
    """Whether there may be better designs than the tables can find."""
    facts = search.space.facts
    if not (facts.tables and _unproven(search)):
        return _unproven(search)
    if search.best and facts.members > _FEW_MEMBERS and not facts.joints_at_nodes:
        return False
    slack = search.space.tables.has_pushed or (not facts.taut and (facts.joints_at_nodes or not search.best))
    return facts.second_order or slack or unforeseen(search) is not None
