"""A problem compiled to arrays, once, for every design that is tried on it."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sizer.analysis.frame.mesh import DIRECTIONS
from sizer.arrays import Array, Indices, Mask
from sizer.codes import find_code
from sizer.evaluate.structure.bracing import Bracing
from sizer.evaluate.structure.continuity import girders
from sizer.evaluate.structure.lengths import buckling_lengths
from sizer.evaluate.structure.pieces import piece_shares
from sizer.evaluate.structure.sharing import Sharing
from sizer.evaluate.structure.spans import Spans
from sizer.messages import Message
from sizer.model import Combination, Group, MovingLoad, Problem

# A force below this, in N, is round-off: it makes no member a strut.
NIL = 0.01


class Structure:
    """Nodes, members, groups and combinations are numbered in the problem's order.

    `aim` is the strength ratio that its checks count as 1. It changes no analysis, and no other limit.
    """

    def __init__(self, problem: Problem, aim: float = 1.0) -> None:
        self.problem, self.aim = problem, aim
        self.code = find_code(problem.settings.code, problem.settings.method)
        self.stability = self.code.stability  # of the whole. A member's own rules are those of its batch
        self.dimension = problem.dimension
        self.nodes = list(problem.nodes)
        self.members = list(problem.members.values())
        self.cases = list(problem.loads.values())
        self.self_weights: Array = np.array([case.self_weight for case in self.cases], dtype=float)
        used = {member.group for member in self.members}
        self.groups = [group for name, group in problem.groups.items() if name in used]
        self.node_index = {name: row for row, name in enumerate(self.nodes)}
        self.member_index = {name: row for row, name in enumerate(problem.members)}
        self.group_index = {group.name: row for row, group in enumerate(self.groups)}
        self.group_of: Indices = np.array([self.group_index[m.group] for m in self.members], dtype=int)
        self.lengths: Array = np.array([member.length for member in self.members], dtype=float)
        # A member that is the same as another is weighed and checked as that one, its host.
        self.host: Indices = np.array([self.member_index[m.same_as or m.name] for m in self.members], int)
        self.real: Mask = self.host == np.arange(len(self.members))
        self.count: Array = np.array([member.count for member in self.members], dtype=float) * self.real
        self.modulus: Array = np.array([group.material.E for group in self.groups])[self.group_of]
        self.lies_flat: Mask = np.array([not member.weight_in_plane for member in self.members], dtype=bool)
        self.k: Array = np.array([member.k for member in self.members], dtype=float)
        self.bracing = Bracing(problem)
        self.buckling = buckling_lengths(self.bracing)
        self.combinations = problem.combinations if self.dimension else _given_combinations(problem)
        self.strength = self.in_state("strength", "all")
        self.fatigue = self.in_state("fatigue")
        self.multiplier: Array = np.where(self.fatigue, 1.0, [each.multiplier for each in self.combinations])

    def in_state(self, *states: str) -> Mask:
        return np.array([combination.limit_state in states for combination in self.combinations], dtype=bool)

    def group(self, member: int) -> Group:
        return self.groups[self.group_of[member]]

    def groups_of(self, members: Mask) -> list[str]:
        return [self.groups[group].name for group in np.unique(self.group_of[members & self.real])]

    @cached_property
    def applies(self) -> Mask:
        """[member, combination]: whether the combination is meant for this member's group."""
        table = np.ones((len(self.groups), len(self.combinations)), dtype=bool)
        for column, combination in enumerate(self.combinations):
            if combination.groups is not None:
                table[:, column] = [group.name in combination.groups for group in self.groups]
        return table[self.group_of]

    @cached_property
    def levels(self) -> Array:
        """By combination: the factor on its forces at which second-order effects are taken. No multiplier
        takes it below the loads themselves.
        """
        return np.maximum(self.code.force_level / self.multiplier, 1.0)

    @cached_property
    def factors(self) -> Array:
        """[case, combination]"""
        table = [[each.factors.get(case, 0.0) for each in self.combinations] for case in self.problem.loads]
        return np.array(table).reshape(len(table), len(self.combinations))

    @cached_property
    def has_vehicles(self) -> Mask:
        """By combination."""
        return np.array([bool(case.moving) for case in self.cases]) @ np.abs(self.factors) > 0

    @cached_property
    def may_buckle(self) -> bool:
        """Whether the buckling of the whole is checked."""
        return bool(self.dimension and self.strength.any() and self.stability.checks_the_whole)

    @cached_property
    def is_lifted(self) -> bool:
        """Whether a plane model is analysed in space."""
        return self.dimension == 2 and (self.problem.settings.lift or any(g.end_plates for g in self.groups))

    @cached_property
    def has_loose_nodes(self) -> bool:
        """Whether the members of a plane model must hold some of its nodes in the plane."""
        return self.may_buckle and bool(self.bracing.loose)

    @cached_property
    def turns(self) -> Array:
        """By member: of its section about its axis, in radians."""
        return np.radians([self.bracing.turn(member) for member in self.members])

    @cached_property
    def is_bar(self) -> Mask:
        """By member: pinned at its ends, and able to push."""
        return np.array([not (member.beam or member.tension_only) for member in self.members], dtype=bool)

    @cached_property
    def is_girder(self) -> Mask:
        """By member: it is there to carry bending, and is no side of a truss's triangle."""
        return np.isin(list(self.member_index), list(girders(self.problem)))

    @cached_property
    def sag_lines(self) -> tuple[Indices, Array, Array]:
        """For limits on members: [member, 2] the nodes of the line that a deflection is measured from, where the
        member's own ends lie along it, and [member] the span. A cantilever's line is its root alone.
        """
        nodes, spans = self.ends.copy(), self.lengths.copy()
        shares = np.tile([0.0, 1.0], (len(nodes), 1))
        limited = {name for limit in self.problem.deflection_limits for name in limit.members}
        whole = Spans(self.problem) if limited else None
        for name, (start, end, root) in ((name, whole.of(name)) for name in limited if whole):
            row, first, last = self.member_index[name], self.node_index[start], self.node_index[end]
            points = self.coordinates[[last, *self.ends[row]]] - self.coordinates[first]
            nodes[row] = (first, last) if root is None else self.node_index[root]
            shares[row] = points[1:] @ points[0] / (points[0] @ points[0])
            spans[row] = np.linalg.norm(points[0])
        return nodes, shares, spans

    @cached_property
    def sharing(self) -> Sharing:
        return Sharing(self.members, self.host)

    @cached_property
    def members_of(self) -> list[Indices]:
        """Each group's members."""
        order = np.argsort(self.group_of, kind="stable")
        return np.split(order, np.cumsum(np.bincount(self.group_of, minlength=len(self.groups)))[:-1])

    @cached_property
    def kind_of(self) -> Indices:
        """By group: a number that groups share when they differ only in their sections."""
        kinds: dict[Group, int] = {}
        plain = (replace(group, name="", section=None, candidates=(), stitches=None) for group in self.groups)
        return np.array([kinds.setdefault(group, len(kinds)) for group in plain], dtype=int)

    @cached_property
    def coordinates(self) -> Array:
        return np.array(list(self.problem.nodes.values()), dtype=float)

    @cached_property
    def supported(self) -> Indices:
        return np.array([self.node_index[node] for node in self.problem.supports], dtype=int)

    def supports(self, directions: int = 6) -> tuple[Mask, Array]:
        """[node, direction]: what is held, and the springs."""
        held, springs = np.zeros((len(self.nodes), 6), dtype=bool), np.zeros((len(self.nodes), 6))
        for row, support in zip(self.supported, self.problem.supports.values(), strict=True):
            held[row] = [direction in support.held for direction in DIRECTIONS]
            springs[row] = [support.springs.get(direction, 0.0) for direction in DIRECTIONS]
        return held[:, :directions], springs[:, :directions]

    def paths(self, load: MovingLoad) -> tuple[Indices, Array, Array]:
        """Its nodes [path, station], their distances along the first path, and the unit load [path, axis]."""
        paths, shares = zip((load.path, load.share), *load.beside, strict=True)
        nodes = np.array([[self.node_index[node] for node in path] for path in paths])
        steps = np.linalg.norm(np.diff(self.coordinates[nodes[0]], axis=0), axis=1)
        # `Peaks` applies the first path's share.
        forces = np.outer(np.divide(shares, load.share or 1), load.direction)
        return nodes, np.append(0, np.cumsum(steps)), forces

    @cached_property
    def ends(self) -> Indices:
        return np.array([[self.node_index[node] for node in m.nodes or ()] for m in self.members], dtype=int)

    @cached_property
    def pieces(self) -> Indices:
        """By node: a number for each piece of the model that no member ties to another."""
        links = sparse.csr_array((np.ones(len(self.ends)), self.ends.T), shape=(len(self.nodes),) * 2)
        return np.asarray(connected_components(links, directed=False)[1])

    @cached_property
    def is_plain_truss(self) -> bool:
        """Pin-jointed and linear."""
        first_order = self.problem.settings.stability == "first-order"
        return self.is_pin_jointed and first_order and bool(self.is_bar.all())

    @cached_property
    def is_pin_jointed(self) -> bool:
        """Of bars alone, loaded at its nodes, and with no limit on a bar's sag under its own weight."""
        return (
            self.dimension > 0
            and not self.problem.settings.lift
            and not any(member.beam for member in self.members)
            and not any(group.end_plates for group in self.groups)
            and not (
                any(each.members for each in self.problem.deflection_limits) and self.weight_factor.any()
            )
            and not any(
                case.spans
                or any(load.on_members for load in case.moving)
                or any(any(load[self.dimension :]) for load in case.nodal.values())
                for case in self.cases
            )
        )

    @cached_property
    def weighs_joints(self) -> bool:
        """Whether joints and stitch plates load the structure; else a fittings factor stands in."""
        return any(case.weighs_joints for case in self.cases if case.self_weight)

    @cached_property
    def fittings_factor(self) -> float:
        """On the members' weight; 1 where the joints are weighed."""
        return 1.0 if self.weighs_joints else float(self.self_weights.max(initial=1.0))

    def carried(self, mass: Array, fittings: Array) -> Array:
        """The kg of a member that its load cases' factor multiplies."""
        return mass + self.weighs_joints * fittings

    @cached_property
    def piece_share(self) -> Array:
        return piece_shares(self.problem)

    @cached_property
    def weight_factor(self) -> Array:
        """By combination: the factor on the structure's own weight."""
        return self.self_weights @ self.factors

    @cached_property
    def own_shares(self) -> Any:
        """Sparse [node, member]: half of a member's weight to each end, unless its part lies flat."""
        share = 0.5 * (self.real & ~self.lies_flat)
        entries = np.repeat(share, 2), (self.ends.ravel(), np.repeat(np.arange(len(self.members)), 2))
        return sparse.csr_array(entries, shape=(len(self.nodes), len(self.members)))

    @cached_property
    def handed_shares(self) -> Any:
        """Sparse [node, member]: the shares of a member's weight that are handed on to other parts."""
        shares = sparse.dok_array((len(self.nodes), len(self.members)))
        for column, member in enumerate(self.members):
            for node, share in member.weight_to if self.real[column] else ():
                shares[self.node_index[node], column] += share
        return shares.tocsr()

    @cached_property
    def own_weight_moment(self) -> Array:
        """[member, (about x, about y)]: a simple span's moment under a weight of 1 N/mm."""
        if not self.dimension:
            return np.zeros((len(self.members), 2))
        run = np.diff(self.coordinates[self.ends], axis=1)[:, 0, :-1]
        moment = np.where(self.lies_flat, self.lengths, np.linalg.norm(run, axis=1)) * self.lengths / 8
        # In a part that lies flat, gravity acts across the model's plane, and either side may be up.
        turn = self.turns - self.lies_flat * np.pi / 2
        return moment[:, None] * np.round(np.column_stack([np.cos(turn), np.sin(turn)]), 12)


def _given_combinations(problem: Problem) -> tuple[Combination, ...]:
    labels = dict.fromkeys(row.combination for member in problem.members.values() for row in member.forces)
    return tuple(Combination(label, {}) for label in labels or [Message("given")])
