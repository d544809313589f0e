"""The forecast for a pin-jointed truss: its designs as arrays, and a first-order analysis of one of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask, distinct_rows
from sizer.evaluate import NIL, BarTable, LinearTruss, Structure
from sizer.model import PASS_LIMIT
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.core.forecast import Forecast, Trial
from sizer.optimise.core.search import Search

# What a section that may not see both signs of force counts as, where it does.
_REVERSED = 2.0
# How much lower the ratio of a demand counts, when a neighbour's is higher.
_SECOND_BEST = 0.1


class Rows(NamedTuple):
    """Limits that every passing design keeps: line's ordinates · weights <= its capacity in that demand."""

    line: Indices
    demand: Indices
    weights: Array  # [row, basis column]: a combination with its vehicles placed, and the sign

    def take(self, which: Any) -> "Rows":
        return Rows(self.line[which], self.demand[which], self.weights[which])

    def joined(self, other: "Rows") -> "Rows":
        """These, then those of the other that are new."""
        both = Rows._make(np.concatenate(pair) for pair in zip(self, other, strict=True))
        key = np.column_stack([both.line, both.demand, both.weights.round(3)])
        return both.take(np.sort(np.unique(key, axis=0, return_index=True)[1]))


class Incidence:
    """Which members each group has."""

    def __init__(self, group_of: Indices) -> None:
        self.of = group_of
        self.order: Indices = np.argsort(group_of, kind="stable")  # the members, group by group
        self.counts: Indices = np.bincount(group_of)
        self.starts: Indices = np.cumsum(self.counts) - self.counts

    def pairs(self, groups: Indices) -> tuple[Indices, Indices]:
        """Each member of each of these groups, and the place of its group among them."""
        counts = self.counts[groups]
        place = np.repeat(np.arange(len(groups)), counts)
        shift = self.starts[groups] - np.cumsum(counts) + counts
        return self.order[np.arange(len(place)) + shift[place]], place

    @cached_property
    def first(self) -> Indices:
        """[group]: one of its members."""
        return self.order[self.starts]

    def largest(self, values: Any) -> Any:
        """[group, ...], of values [member, ...]."""
        return np.maximum.reduceat(values[self.order], self.starts)

    @cached_property
    def like_groups(self) -> list[Indices]:
        """For each number of members that a group has, those groups' members [group, member]."""
        counts = np.unique(self.counts)
        return [self.order[self.starts[self.counts == n, None] + np.arange(n)] for n in counts]


@dataclass(eq=False)
class Tables(Forecast["TableTrial"]):
    """A *line* is a response that has a limit: first each member's force, then each `watched` displacement.

    A line's *demands* are its high extreme in each combination, its low extreme (negated) in each, and its
    range in each fatigue combination. A member's demand is held to the capacity in its `slot`: tension by
    class, compression by class, fatigue, and last a slot without limit.

    A *set* is the members of one group that are alike, and so have the same capacities. Sets go group by group.
    """

    linear: LinearTruss
    incidence: Incidence
    gather: Any  # sparse [group, member]: sums over each group's members
    weight: Any  # sparse [free direction, member]: the load from one kg
    observer: Any  # sparse [line, free direction]: each member's elongation, then each watched displacement
    stiffness: Array  # [member, choice], EA/L
    sets: Incidence  # which members each set has
    set_capacity: Array  # [set, choice, slot]
    reversible: Mask  # [set, choice]: may see both tension and compression
    slot: Indices  # [member, demand]
    watched: Indices  # among the free directions
    allowed: Array  # [watched, demand]; infinite where there is no limit
    joint_mass: Array | None = None  # [node], kg that load the truss whatever the design
    has_pushed: bool = False  # whether a design so far would have left a tension-only bar slack

    @staticmethod
    def of_truss(
        candidates: Candidates,
        linear: LinearTruss,
        covered: Mask | None = None,
        stop: Callable[[], bool] = bool,
    ) -> "Tables":
        """`covered` marks the members whose joints check their net section. `stop` is `BarTable`'s."""
        structure, shop, group_of = candidates.structure, candidates.shop, candidates.group_of
        table = BarTable(structure, candidates.choices, covered, stop)
        watched, allowed = _deflection_limits(linear)
        watching = sparse.eye_array(len(linear.truss.free), format="csr")[watched]
        gather = sparse.csr_array((np.ones(len(group_of)), (group_of, np.arange(len(group_of)))))
        first, set_of = distinct_rows(np.column_stack([group_of, table.like]))
        kinds = table.like[first]
        offered = shop.narrowed(~Incidence(group_of[first]).largest(~table.admissible[kinds]))
        fatigue = table.fatigue[:, :, None]
        capacity = [table.tension, table.compression, np.fmax(fatigue, NIL), np.full(fatigue.shape, np.inf)]
        return Tables(
            structure,
            candidates.choices,
            shop,
            np.where(offered, candidates.price, np.inf),
            candidates.mass,
            candidates.carried,
            linear,
            Incidence(group_of),
            gather,
            sparse.csr_array(linear.member_weight)[linear.truss.free],
            sparse.vstack([linear.truss.compatibility, watching], format="csr"),
            table.stiffness[table.like],
            Incidence(set_of),
            np.concatenate(capacity, axis=2)[kinds],
            (table.reversible | ~table.admissible)[kinds],
            _slots(structure, table),
            watched,
            allowed,
        )

    def analyse(self, picks: Indices, budget: Budget) -> "TableTrial":
        budget.spend(analyses=1)
        trial = TableTrial(self, picks)
        self.has_pushed |= bool((trial.envelope.low[: self.members][~self.structure.is_bar] < -NIL).any())
        return trial

    def at_frozen_forces(self, trial: "TableTrial") -> Array:
        return self.choice_ratios(trial.demands)

    @cached_property
    def fixed_loads(self) -> Array:
        """[free direction, basis column], without the members' weight."""
        return self.linear.loads(np.zeros(self.members), self.joint_mass)[self.linear.truss.free]

    @cached_property
    def node_weight(self) -> Any:
        """Sparse [free direction, node]: the load from one kg."""
        return sparse.csr_array(self.linear.node_weight)[self.linear.truss.free]

    @cached_property
    def size(self) -> Array:
        """[group, choice]: proportional, within a group, to the area."""
        return self.stiffness[self.incidence.first]

    @cached_property
    def capacity(self) -> Array:
        """[member, choice, slot]. For models of small trusses: on a large one it would fill the memory."""
        return self.set_capacity[self.sets.of]

    @cached_property
    def group_of_set(self) -> Indices:
        return self.group_of[self.sets.first]

    def weighted(self, factors: Array) -> Any:
        """Sparse [group, member]: sums over each group's members, each times its factor."""
        gather = self.gather
        return sparse.csr_array((factors[gather.indices], gather.indices, gather.indptr), gather.shape)

    def demands(self, high: Array, low: Array) -> Array:
        """[line, demand], from the extremes [line, combination]."""
        fatigue = self.structure.fatigue
        return np.hstack([high, -low, np.maximum(high[:, fatigue], 0) - np.minimum(low[:, fatigue], 0)])

    def by_slot(self, demands: Array) -> Array:
        """[member, slot]: the largest demand on each capacity, but for the slot without limit."""
        own, slots = demands[: self.members], range(self.set_capacity.shape[2] - 1)
        return np.column_stack([own.max(axis=1, where=self.slot == slot, initial=0.0) for slot in slots])

    def weakest(self, offered: Mask) -> Array:
        """[member, demand]: the least capacity among these choices."""
        among = offered[self.group_of_set][:, :, None]
        return self.set_capacity.min(axis=1, where=among, initial=np.inf)[self.sets.of[:, None], self.slot]

    def choice_ratios(self, demands: Array) -> Array:
        """[group, choice]: the largest ratio among a group's members, were their demands to stay these."""
        own = self.by_slot(demands)
        largest, ratios = self.sets.largest(own), np.zeros(self.reversible.shape)
        for slot in np.flatnonzero(largest.any(axis=0)):
            np.maximum(ratios, largest[:, slot, None] / self.set_capacity[:, :, slot], out=ratios)
        if self.one_signed:
            both = np.bincount(self.sets.of, reverses(own)) > 0
            ratios = np.maximum(ratios, _REVERSED * (both[:, None] & ~self.reversible))
        if len(ratios) == len(self.price):  # each group is one set
            return ratios
        return np.maximum.reduceat(ratios, np.searchsorted(self.group_of_set, np.arange(len(self.price))))

    @cached_property
    def one_signed(self) -> bool:
        """Whether any choice that may carry both tension and compression may not see both."""
        classes = (self.set_capacity.shape[2] - 2) // 2
        either = (self.set_capacity[:, :, 0] > NIL) & (self.set_capacity[:, :, classes] > NIL)
        return bool(classes and (either & ~self.reversible).any())


class TableTrial(Trial):
    """One design, analysed with one factorisation. `ratios`, `demands` and `limits` are [line, demand]."""

    def __init__(self, space: Tables, picks: Indices) -> None:
        self.space, self.picks = space, picks
        self.price = float(space.price_of(picks))
        linear, at = space.linear, (np.arange(space.members), picks[space.group_of])
        self.stiffness: Array = space.stiffness[at]
        self.carried: Array = space.carried[at]
        self.loads: Array = linear.loads(self.carried, space.joint_mass) if space.has_weight else linear.basis
        self.solved = linear.truss.solve(self.stiffness, self.loads)
        moved = self.solved.displacements[linear.truss.free[space.watched]]
        self.ordinates: Array = np.vstack([self.solved.forces, moved])  # [line, basis column]
        self.envelope = linear.envelope(self.ordinates)
        self.demands = space.demands(self.envelope.high, self.envelope.low)
        capacity = space.set_capacity[space.sets.of[:, None], at[1][:, None], space.slot]
        self.limits: Array = np.vstack([capacity, space.allowed])
        self.ratios: Array = self.demands / self.limits
        self.worst = float(self.ratios.max(initial=0.0))
        if (
            space.one_signed
            and (reverses(space.by_slot(self.demands)) & ~space.reversible[space.sets.of, at[1]]).any()
        ):
            self.worst = max(self.worst, _REVERSED)
        self.passes = bool(self.worst <= PASS_LIMIT and self.price < np.inf and space.shop.holds(picks))

    @cached_property
    def growth(self) -> Array:
        """[group, choice]: its area, over that of the group's present choice."""
        return self.space.size / self.own(self.space.size)[:, None]

    def rows(self, line: Indices, demand: Indices) -> Rows:
        """These demands, with the vehicles where they govern this design."""
        envelope, fatigue = self.envelope, np.flatnonzero(self.space.structure.fatigue)
        count = envelope.high.shape[1]
        combination = np.concatenate([np.arange(count), np.arange(count), fatigue])[demand]
        ranged = demand >= 2 * count
        high = np.where(ranged, envelope.high[line, combination] > 0, demand < count)
        low = np.where(ranged, envelope.low[line, combination] < 0, demand >= count)
        side = np.ones(len(line), dtype=bool)
        weights = high[:, None] * envelope.weights(line, combination, side)
        return Rows(line, demand, weights - low[:, None] * envelope.weights(line, combination, ~side))

    def rows_above(self, ratio: float, most: int | None = None, first_line: int = 0) -> Rows:
        """The demands whose ratio exceeds this. `first_line` can leave the members out."""
        wanted = self.ratios > ratio
        wanted[:first_line] = False
        return self.worst_rows(wanted, most)

    def worst_rows(self, wanted: Mask, most: int | None = None) -> Rows:
        """These demands [line, demand], the worst first.

        Where they are too many, each group's worst and each peak of deflection come before the others.
        """
        line, demand = np.nonzero(wanted)
        ratios = self.ratios[line, demand]
        order = np.argsort(-ratios, kind="stable")
        line, demand, ratios = line[order], demand[order], ratios[order]
        if most is not None and len(line) > most:
            urgency = ratios - _SECOND_BEST * np.sqrt(self._rank(line, demand))
            kept = np.sort(np.argsort(-urgency, kind="stable")[:most])
            line, demand = line[kept], demand[kept]
        return self.rows(line, demand)

    def _rank(self, line: Indices, demand: Indices) -> Indices:
        """How many of these demands, given worst first, are worse in the same group or at a neighbouring node."""
        space, rank = self.space, np.zeros(len(line), dtype=int)
        bars = np.flatnonzero(line < space.members)
        kind = space.group_of[line[bars]] * space.set_capacity.shape[2] + space.slot[line[bars], demand[bars]]
        order = np.argsort(kind, kind="stable")
        rank[bars[order]] = np.arange(len(bars)) - np.searchsorted(kind[order], kind[order])
        moves, structure = np.flatnonzero(line >= space.members), space.structure
        node = space.linear.truss.free[space.watched[line[moves] - space.members]] // structure.dimension
        peak = np.zeros(len(structure.nodes))
        np.maximum.at(peak, node, self.ratios[line[moves], demand[moves]])
        near, far = np.vstack([structure.ends, structure.ends[:, ::-1]]).T
        higher = np.bincount(near, peak[far] > peak[near], len(peak))
        rank[moves] = higher[node] + (self.ratios[line[moves], demand[moves]] < peak[node])
        return rank

    def values(self, rows: Rows) -> Array:
        """[row]: this design's demand, with the vehicles where the row has them."""
        return np.einsum("rb,rb->r", self.ordinates[rows.line], rows.weights)

    def adjoint(self, line: Indices) -> Array:
        """[free direction, i]: whose work with any load is `line[i]`'s elongation or displacement."""
        distinct, which = np.unique(line, return_inverse=True)
        if len(distinct) < len(line):
            return self.adjoint(distinct)[:, which]
        return self.solved.factorisation.solve(self.space.observer[line].T.tocsr().toarray())


TableSearch = Search[Tables, TableTrial]
TableStage = Callable[[TableSearch], object]


def reverses(by_slot: Array) -> Mask:
    """[member]: whether it sees both tension and compression."""
    classes = by_slot.shape[1] // 2
    pulled = by_slot[:, :classes].max(axis=1, initial=0.0)
    pushed = by_slot[:, classes:-1].max(axis=1, initial=0.0)
    return np.minimum(pulled, pushed) > NIL


def _slots(structure: Structure, table: BarTable) -> Indices:
    classes = table.tension.shape[2]
    unlimited, applies = 2 * classes + 1, structure.applies
    strength = applies & structure.strength
    forces = [np.where(strength, table.class_of + first, unlimited) for first in (0, classes)]
    return np.hstack([*forces, np.where(applies[:, structure.fatigue], 2 * classes, unlimited)])


def _deflection_limits(linear: LinearTruss) -> tuple[Indices, Array]:
    structure = linear.structure
    allowed = np.full((len(structure.nodes), structure.dimension, len(structure.combinations)), np.inf)
    for limit in structure.problem.deflection_limits:
        columns = np.flatnonzero([each.name in limit.combinations for each in structure.combinations])
        nodes = np.array([structure.node_index[name] for name in limit.nodes], dtype=int)
        at = np.ix_(nodes, np.array(limit.axes, dtype=int), columns)
        allowed[at] = np.minimum(allowed[at], limit.limit)
    allowed = allowed.reshape(len(structure.nodes) * structure.dimension, -1)[linear.truss.free]
    watched = np.flatnonzero(np.isfinite(allowed).any(axis=1))
    no_range = np.full((len(watched), np.count_nonzero(structure.fatigue)), np.inf)
    return watched, np.hstack([allowed[watched], allowed[watched], no_range])
