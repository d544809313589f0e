"""Lower bounds on the price of a structure with its joints."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import starmap
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.connections.kind import Floor
from sizer.evaluate.joints.loads import JointLoads
from sizer.model import ByMass
from sizer.optimise.bound.determinate import ExactModel, doubtful_rows
from sizer.optimise.bound.equilibrium import bound_by_equilibrium
from sizer.optimise.bound.ranges import RangesWithJoints
from sizer.optimise.core.candidates import affordable
from sizer.optimise.core.search import OPTIMAL_GAP
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import Rows, TableSearch
from sizer.optimise.selection.model import Selection
from sizer.optimise.selection.program import Answer

_EXACT_ENDS = 6000  # pairs of an end and a choice whose layouts are worked out
_FLOORED_ENDS = 1000  # and those that get a rough floor, where no force is known
_NODES = 50
_RELAXATIONS, _AT_A_TIME = 2, 32  # and the choices of a group that are worked out between two
_FOR_WEIGHT = 0.1
_PLAIN_SIMPLEX = {
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,
}  # three times as quick on this model
_BINARIES = 40  # that the branching may choose from, beyond one for each group


def bound_by_floors(search: CheckedSearch) -> None:
    """Needs no facts: each group at its cheapest, with what its joints would cost under no force at all."""
    joints, offered = search.space.joints, search.offered
    if joints.ends * offered.sum(axis=1).mean() <= _FLOORED_ENDS:
        floors = joints.floors(joints.least_loads(), offered, None, search.budget.stop)
        price = joints.floored(search.space.price, floors)
        search.prove_by_relaxation(float(price.min(axis=1, where=offered, initial=inf).sum()))


def bound_with_joints(search: CheckedSearch) -> None:
    """Needs `equilibrium`. The choices at which the bound is reached are tried."""
    bound, picks = JointBound(search).solve()
    if picks is not None and not search.budget.over and search.space.shop.holds(picks):
        search.attempt(picks)
    search.prove_by_relaxation(bound)


class JointBound:
    """Members by their selection model, and joints by their floors under the forces of any design."""

    def __init__(self, search: CheckedSearch) -> None:
        self.search, self.budget, self.ceiling = search, search.budget, search.price
        self.joints, self.space = search.space.joints, search.space.tables
        self.near = search.best.fitting if search.best else None
        self.trial = self.space.analyse(search.centre.picks, self.budget)
        self.present = np.arange(search.offered.shape[1]) == self.trial.picks[:, None]
        self.refined = np.zeros(search.offered.shape, dtype=bool)
        self.ranges = RangesWithJoints(self.trial, self.joints.loading, self.ceiling)
        self.offered = self.ranges.prune(search.offered, self.ceiling)

    def solve(self) -> tuple[float, Indices | None]:
        """The bound, and the choices at which it is reached."""
        if self.offered.any():
            self.offered = self.offered & self.joints.holdable(self._least_loads())
        if not self.offered.any(axis=1).all():
            return self.ceiling, None
        members = max(self.search.members_bound, self.space.least_price(self.offered))
        determinate = bool(self.ranges.static.all()) and not self.space.linear.truss.redundancy
        floors = self._floors(determinate)
        if not floors or (determinate and self.budget.over):
            return members, None
        if not determinate:
            return self._of_redundant(floors, members), None
        selection, relaxed = self._relaxed(floors)
        if relaxed.reduced is None:
            return max(members, relaxed.bound), None
        # Any choice that is left out lifts the relaxation by its reduced cost, which is at least the margin.
        reduced, near = relaxed.reduced[: len(selection.group)], selection.offered.copy()
        order, rank = np.argsort(reduced, kind="stable"), _BINARIES + len(near)
        margin = max(float(reduced[order[rank]]), 0.0) if rank < len(reduced) else inf
        near[near] = np.isin(np.arange(len(reduced)), order[:rank])
        near |= selection.offered & self.present
        solution = self._selection(floors, near).solve(self.budget, gap=OPTIMAL_GAP / 2, nodes=_NODES)
        return max(members, relaxed.bound, min(solution.bound, relaxed.bound + margin)), solution.picks

    def _relaxed(self, floors: dict[str, Floor]) -> tuple[Selection, Answer]:
        """Where ties keep each group from its cheapest, the relaxation says whose layouts are worth working out."""
        for left in range(_RELAXATIONS if self.space.shop.ties else 1, 0, -1):
            selection = self._selection(floors, self._worth_keeping(floors))
            relaxed = selection.solve(self.budget, relax=True, options=_PLAIN_SIMPLEX)
            if relaxed.reduced is None or left == 1:
                break
            reduced = np.full(selection.offered.shape, inf)
            reduced[selection.offered] = relaxed.reduced[: len(selection.group)]
            if not ((reduced <= OPTIMAL_GAP * relaxed.bound) & ~self.refined).any():
                break
            reduced[self.refined] = inf
            self._refine(floors, (ranks(reduced) < _AT_A_TIME) & (reduced < self.ceiling - relaxed.bound))
        return selection, relaxed

    def _of_redundant(self, floors: dict[str, Floor], members: float) -> float:
        """Each joint at its least, and the members as cheap as equilibrium allows."""
        space, structure, least = self.space, self.space.structure, np.zeros(len(self.joints.loading))
        each_joint = {name: max(each.least, 0.0) for name, each in floors.items()}
        if (joints := sum(self.joints.count[name] * price for name, price in each_joint.items())) == inf:
            return inf
        self.search.joints_bound = joints
        for name in each_joint.keys() & structure.problem.node_joints.keys():
            least[structure.node_index[name]] = each_joint[name]
        # A joint between nodes has no certain place, so equilibrium pays for it among the further weight.
        placed = sum(
            self.joints.count[name] * least[row] for name, row in structure.node_index.items() if least[row]
        )
        if not self.ranges.further.any() or self.budget.over:
            return members + joints
        # A floor in mass is a certain load. The weight beyond it may relieve a member, but then it is paid for.
        by_mass, weighed = structure.problem.prices == ByMass(), structure.fittings_factor == 1
        certain = least * (self.joints.loading > 0) * (by_mass and weighed)
        alone: TableSearch = self.search.aside(replace(space, joint_mass=certain))
        alone.offered, alone.nearest = self.offered, self.trial
        # Other prices have no floor in mass. But a joint costs at least any mix of its floor and its weight's price.
        bound_by_equilibrium(alone, self.joints.loading * (1.0 if by_mass else _FOR_WEIGHT))
        if not by_mass:
            return max(members + joints, (alone.bound + (1 - _FOR_WEIGHT) * joints) * weighed)
        if weighed:
            return max(members + joints, alone.bound + placed)
        # Joints that outweigh the factor are a load, and then the design weighs just what it is loaded with.
        carried = (space.gather @ (structure.count[:, None] * space.carried))[self.offered]
        loaded = structure.fittings_factor * alone.bound * (carried / space.price[self.offered]).min()
        return max(members + joints, min(alone.bound + placed, loaded))

    def _least_loads(self) -> JointLoads:
        """The forces that every design of the choices on offer must at least carry."""
        return self.joints.least_loads(lambda sums: self.ranges.least(sums, self.offered))

    def _floors(self, about_design: bool) -> dict[str, Floor]:
        """Layouts are worked out for the present choices, then for any whose rough floor undercuts those."""
        near = self.near if about_design else None
        floors = self.joints.floors(self._least_loads(), self.offered, near, self.budget.stop)
        self._refine(floors, self.present)
        if self.budget.over or (not about_design and self.ceiling < inf and not self.ranges.static.any()):
            return floors  # no force is known, and so layouts would add little
        cost = np.where(self.offered, self.space.price, inf) + sum(starmap(self._change, floors.items()))
        ends = sum(len(each.tables) for each in floors.values())
        charges = self.space.shop.charges  # a section in use may save a group the charge for its own
        saved = charges.each * charges.in_use(self.trial.picks) if charges else 0.0
        wanted = self.offered & ~self.present & (ranks(cost - saved) < max(_EXACT_ENDS // max(ends, 1), 8))
        if self.ceiling < inf:
            wanted &= cost <= self.trial.own(self.space.price)[:, None] + saved
        self._refine(floors, wanted)
        return floors

    def _refine(self, floors: dict[str, Floor], wanted: Mask) -> None:
        self.refined |= wanted
        for each in floors.values():
            each.refine(wanted, self.budget.stop)

    def _change(self, name: str, floors: Floor) -> Array:
        """[group, choice]: by how much a node's floor changes when one group alone leaves its present choice."""
        change, ends = np.zeros(self.offered.shape), list(zip(floors.groups, floors.tables, strict=True))
        picks = self.trial.picks
        if not np.isfinite(before := np.min(sum(table[picks[own]] for own, table in ends))):
            return change
        for group in set(floors.groups):
            after = sum(table if own == group else table[picks[own]] for own, table in ends)
            change[group] = self.joints.count[name] * (np.min(after, axis=1) - before)
        return change

    def _worth_keeping(self, floors: dict[str, Floor]) -> Mask:
        """Without the choices that exceed the best price even where every other term is at its least."""
        cost = self.joints.floored(self.space.price, floors)
        return affordable(cost, self.offered, self.ceiling, self.space.shop.charges)

    def _selection(self, floors: dict[str, Floor], offered: Mask) -> Selection:
        if not offered.any(axis=1).all():
            return Selection(np.full(offered.shape, inf))
        model = ExactModel(self.ranges, offered)
        rows = doubtful_rows(self.ranges, offered)
        model.add(rows.take(self._never_relieved(rows, offered)))
        for name, count, terms in self._merged(floors):
            for state, tables in terms.items():
                model.selection.add_joint(
                    name + state, [(group, count * each) for group, each in tables.items()]
                )
        return model.selection

    def _merged(self, floors: dict[str, Floor]) -> Iterable[tuple[str, float, dict[str, dict[int, Array]]]]:
        """Name, count, and tables by term and group. Like joints stand once, with the lesser of their figures."""
        alike: dict[object, tuple[str, float, dict[str, dict[int, Array]]]] = {}
        for name, floor in floors.items():
            terms = {state: _by_group(floor.groups, tables) for state, tables in floor.terms().items()}
            shapes = tuple(
                (state, group, each.shape) for state in terms for group, each in terms[state].items()
            )
            first, count, known = alike.get(key := (shapes, f"{floor.least:.8g}"), (name, 0.0, terms))
            if not all(np.allclose(terms[state][group], known[state][group]) for state, group, _ in shapes):
                first, count, known, key = name, 0.0, terms, (shapes, name)
            for state, group, _ in shapes:
                known[state][group] = np.minimum(known[state][group], terms[state][group])
            alike[key] = first, count + self.joints.count[name], known
        return alike.values()

    def _never_relieved(self, rows: Rows, offered: Mask) -> Mask:
        """The rows leave out the joints' weight, so only those hold that it can but worsen in any design."""
        space, trial = self.space, self.trial
        factor = rows.weights @ space.linear.weight_factor
        if not self.ranges.further.any() or not len(factor):
            return np.ones(len(factor), dtype=bool)
        truss = space.linear.truss
        loads = space.node_weight[:, np.flatnonzero(self.ranges.further)].toarray()
        moved = trial.solved.factorisation.solve(loads)
        force = trial.stiffness[:, None] * (truss.compatibility @ moved)  # [member, node], from one kg
        virtual = trial.stiffness[:, None] * (truss.compatibility @ trial.adjoint(rows.line))
        among = offered[space.group_of]
        stiffest = space.stiffness.max(axis=1, where=among, initial=0.0)[:, None]
        softest = space.stiffness.min(axis=1, where=among, initial=inf)[:, None]
        holds = np.ones(len(factor), dtype=bool)
        for row, line in enumerate(rows.line):
            if line < space.members:
                effect = factor[row] * force[line]
            else:
                work = factor[row] * virtual[:, row, None] * force
                effect = np.minimum(work / stiffest, work / softest).sum(axis=0)
            holds[row] = effect.min() >= -1e-12 * np.abs(effect).max()
        return holds


def _by_group(groups: list[int], tables: list[Array]) -> dict[int, Array]:
    ends = list(zip(groups, tables, strict=True))
    return {
        group: np.sum([table for own, table in ends if own == group], axis=0) for group in sorted(set(groups))
    }
