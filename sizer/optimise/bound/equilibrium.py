"""Bounds from equilibrium alone: every passing design carries the loads with some forces within capacity."""

from math import inf
from typing import Any

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.tables import Tables, TableSearch, TableTrial
from sizer.optimise.selection.model import Selection

_FORCES = 2500  # the most force columns that a model may have
_PAIRS = 60_000  # and pairs of a member and a choice
_WORTH_BRANCHING = 0.03  # the relaxation's gap
_EFFORT = 50_000  # nodes times binaries


def bound_by_equilibrium(search: TableSearch, joint_count: Array | None = None) -> None:
    """The best bound that comes cheaply. It needs only equilibrium, so it holds with slack bars.

    `joint_count` [node] is how often a joint stands whose weight may exceed `space.joint_mass`. The bound
    is then on the members' price together with the least that this excess can cost.
    """
    space, trial, offered = search.space, search.centre, search.offered
    combinations, weights = load_states(trial, max(_FORCES // space.members, 1))
    if not len(combinations):
        return
    if space.members > _FORCES or np.count_nonzero(offered[space.group_of]) > _PAIRS:
        for combination, weight in zip(*load_states(trial, 8), strict=True):
            search.prove_by_relaxation(_work_bound(search, combination, weight, joint_count))
        return
    selection = Selection(np.where(offered, space.price, inf), space.shop)
    add_equilibrium(selection, space, combinations, weights, joint_count)
    search.prove_by_relaxation(selection.solve(search.budget, relax=True).bound)
    near = search.best is None or search.bound >= search.price * (1 - _WORTH_BRANCHING)
    fewest = 100 if space.has_pushed else 25  # nodes; a large model with slack bars takes long at its root
    if near and not search.done and (nodes := _EFFORT // len(selection.group)) >= fewest:
        solution = selection.solve(search.budget, nodes=nodes, start=trial.picks if search.best else None)
        search.prove_by_relaxation(solution.bound)
        if solution.picks is not None and solution.cost < search.price * (1 - 1e-9):
            search.attempt(solution.picks)


def load_states(trial: TableTrial, most: int) -> tuple[Indices, Array]:
    """The strength combinations, with vehicles placed, that matter most: their numbers and weights."""
    space, count = trial.space, len(trial.space.structure.combinations)
    ratios = trial.ratios[: space.members, : 2 * count]
    if not ratios.size:
        return np.zeros(0, dtype=int), np.zeros((0, trial.loads.shape[1]))
    demand, ratio = ratios.argmax(axis=1), ratios.max(axis=1)
    members = np.argsort(-ratio * trial.carried, kind="stable")
    members = members[ratio[members] > 0]
    combinations = demand[members] % count
    weights = trial.envelope.weights(members, combinations, demand[members] < count)
    states = np.column_stack([combinations, weights.round(9)])
    first = np.sort(np.unique(states, axis=0, return_index=True)[1])[:most]
    return combinations[first], weights[first]


def add_equilibrium(
    selection: Selection,
    space: Tables,
    combinations: Indices,
    weights: Array,
    joint_count: Array | None = None,
) -> None:
    """For each load state, forces that balance it, the design's own weight included, within capacity."""
    program, truss, members = selection.program, space.linear.truss, np.arange(space.members)
    member, binary = space.incidence.pairs(selection.group)
    choice, count = selection.choice[binary], len(space.structure.combinations)
    loads, factors = space.fixed_loads @ weights.T, weights @ space.linear.weight_factor

    def chosen(name: str, table: Array, unit: float) -> Indices:
        """A column for each member's figure in the table [member, choice]."""
        columns = program.add_columns(name, np.zeros(len(members)), upper=inf)
        terms = [(member, binary, table[member, choice] / unit), (members, columns, -1.0)]
        program.add_rows(f"{name}_of_choice", len(members), terms, 0.0, 0.0)
        return columns

    own_weight = np.abs(space.weight.data).max(initial=0.0) * space.carried.max() * space.has_weight
    unit = float(max(np.abs(loads).max(initial=0.0), own_weight, 1.0))
    slots = space.slot[:, np.concatenate([combinations, combinations + count])]
    limited = [slot for slot in np.unique(slots) if slot < space.capacity.shape[2] - 1]
    capacity = np.full(space.capacity.shape[::2], -1)
    for slot in limited:
        # HiGHS drops tiny coefficients, so a capacity of next to nothing is rounded up.
        table = np.maximum(space.capacity[:, :, slot] * PASS_LIMIT, 1e-8 * unit)
        capacity[:, slot] = chosen("capacity", table, unit)
    heaviest = float(space.carried.max()) or 1.0
    mass = chosen("carried", space.carried, heaviest) if space.has_weight else None
    balance, weight = sparse.coo_array(truss.compatibility.T), sparse.coo_array(space.weight)
    slack = np.where(truss.springs > 0, inf, 0.0)
    by_node, dearness = _joint_weight(space, joint_count)
    joints = program.add_columns("joint_mass", dearness * heaviest, upper=inf)
    for combination, load, factor in zip(combinations, loads.T / unit, factors, strict=True):
        force = program.add_columns("force", np.zeros(len(members)), -inf, inf)
        terms: list[Any] = [(balance.row, force[balance.col], balance.data)]
        if mass is not None:
            terms.append((weight.row, mass[weight.col], -factor * heaviest / unit * weight.data))
        terms.append((by_node.row, joints[by_node.col], -factor * heaviest / unit * by_node.data))
        program.add_rows("equilibrium", len(load), terms, load - slack, load + slack)
        for sign, demand in ((1.0, combination), (-1.0, combination + count)):
            column = capacity[members, space.slot[:, demand]]
            held = np.flatnonzero(column >= 0)
            row = np.arange(len(held))
            terms = [(row, force[held], sign), (row, column[held], -1.0)]
            program.add_rows("strength", len(held), terms, upper=0.0)


def _joint_weight(space: Tables, joint_count: Array | None) -> tuple[Any, Array]:
    """Sparse [free direction, joint]: the load from one kg at each joint. And the least price of that kg."""
    least = space.structure.problem.prices.least_for_a_kg
    counts = np.zeros(0) if joint_count is None else joint_count
    nodes = np.flatnonzero(counts)
    return sparse.coo_array(space.node_weight[:, nodes]), counts[nodes] * least


def _work_bound(search: TableSearch, combination: int, weights: Array, joint_count: Array | None) -> float:
    """On any displacement the loads do no more work than the members could absorb at their capacity."""
    space, truss = search.space, search.space.linear.truss
    moved = np.where(truss.springs > 0, 0.0, search.centre.solved.displacements[truss.free] @ weights)
    elongation, members = truss.compatibility @ moved, np.arange(space.members)
    demand = np.where(elongation > 0, combination, combination + len(space.structure.combinations))
    capacity = space.set_capacity[space.sets.of, :, space.slot[members, demand]]
    if not np.isfinite(capacity).all():
        return 0.0
    factor = weights @ space.linear.weight_factor
    absorbed = space.weighted(PASS_LIMIT * np.abs(elongation)) @ capacity
    absorbed -= space.weighted(factor * (space.weight.T @ moved)) @ space.carried
    work = float(moved @ space.fixed_loads @ weights)
    by_node, dearness = _joint_weight(space, joint_count)
    # No price may be so high that a kg of joint, as a counterweight, would save more than it costs.
    relief = -factor * (by_node.T @ moved)
    return least_to_absorb(
        search, absorbed, work, (dearness[relief > 0] / relief[relief > 0]).min(initial=inf)
    )


def least_to_absorb(search: TableSearch, absorbed: Array, work: float, dearest: float = inf) -> float:
    """A bound on the price of choices that together absorb this work. `absorbed` is [group, choice].

    Lagrange's bound holds at any price of work up to `dearest`. The best is where the groups absorb just enough.
    """
    cost, scale = np.where(search.offered, search.space.price, inf), search.centre.price
    most = absorbed.max(axis=1, where=search.offered, initial=-inf).sum()
    if dearest == inf and most < work - 1e-6 * abs(work):
        return inf
    groups, bound, low, high = np.arange(len(cost)), 0.0, 0.0, min(8 * scale / max(abs(work), 1e-9), dearest)
    for _ in range(16):
        price = (low + high) / 2
        reduced = search.space.shop.floored(cost - price * absorbed)
        picks = reduced.argmin(axis=1)
        short = work - absorbed[groups, picks].sum()
        bound = max(bound, float(reduced[groups, picks].sum() + price * work))
        low, high = (price, high) if short > 0 else (low, price)
    return bound
