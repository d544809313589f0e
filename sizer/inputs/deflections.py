"""Deflection limits, and whether the loads that matter to each reach it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sizer.arrays import Array
from sizer.errors import InputError, some
from sizer.inputs.geometry import TRANSLATIONS, direction_of
from sizer.inputs.junctions import Junctions
from sizer.inputs.part import Part, Parts
from sizer.inputs.schema.loading import DeflectionTable
from sizer.loads import Families
from sizer.messages import Message
from sizer.model import DeflectionLimit, LoadCase, Problem

_SOME = 1e-6  # of a case's load, below which a component is round-off


def read_deflection_limits(
    parts: Parts, problem: Problem, junctions: Junctions, families: Families, drift: Families
) -> Problem:
    """With the limits, and the combinations of `families` and of `drift` that they call on."""
    limits = []
    for part in parts:
        for number, table in enumerate(part.content.deflection_limits, 1):
            place = part.place(f"deflection_limits[{number}]")
            limit = _limit(part, table, problem, junctions, place)
            served = _served(part, table, families, drift, place)
            found = list(_of_pieces(part, limit, problem, junctions, place))
            reach = _Reach(part, found[0], problem, by_default=table.combinations is None)
            if reach.by_default and reach.is_for_wind:
                missed = set(reach.missed(served))
                wind = {name: each for name, each in drift.items() if missed & _cases({name: each})}
                served |= wind
                for name, family in wind.items():
                    factors = next(each.factors for each in family if missed & each.factors.keys())
                    told = " + ".join(f"{abs(factor):g} {case}" for case, factor in factors.items())
                    part.warn(
                        "{place}: no service combination holds the wind, so {name} is added, as {told}. "
                        "Name others under `combinations` if need be.",
                        place=place,
                        name=name,
                        told=told,
                    )
            reach.tell(served, place)
            names = tuple(each.name for family in served.values() for each in family)
            limits += [replace(each, combinations=names) for each in found]
    used = {name for limit in limits for name in limit.combinations}
    added = (each for family in drift.values() for each in family if each.name in used)
    return replace(problem, combinations=(*problem.combinations, *added), deflection_limits=tuple(limits))


def _limit(
    part: Part, table: DeflectionTable, problem: Problem, junctions: Junctions, place: str
) -> DeflectionLimit:
    """Still without its combinations."""
    if not problem.nodes:
        raise InputError(f"{place}: deflections need nodes and loads, and cannot follow from given forces.")
    if (table.max is None) == (table.length_over is None):
        raise InputError(
            f'{place}: give `max`, such as "span / 360", or for members `length_over`, but not both.'
        )
    limit = table.max or 1 / (table.length_over or 1)
    if table.model_fields_set & {"members", "groups"}:
        if table.nodes is not None or table.directions is not None:
            raise InputError(
                f"{place}: a limit is for `nodes` and `directions`, or for members, but not both."
            )
        members = tuple(member.name for member in junctions.select(part, table.members, table.groups, place))
        return DeflectionLimit((), limit, members=members, per_length=table.max is None)
    if table.max is None:
        raise InputError(f"{place}: `length_over` needs `members` or `groups`. For nodes give `max`.")
    nodes: Sequence[str] = part.own(problem.nodes)
    if table.nodes is not None:
        nodes = part.select(table.nodes, problem.nodes, "node", f"{place}.nodes")
    axes = TRANSLATIONS[problem.dimension]
    directions = axes if table.directions is None else table.directions
    if not set(directions) <= set(axes):
        raise InputError(f"{place}.directions: a plane model moves in x and y only, and y is up.")
    if not nodes or not directions:
        raise InputError(f"{place}: with an empty list it limits nothing. Leave the list out to mean all.")
    return DeflectionLimit((), limit, tuple(nodes), tuple(sorted(set(map(axes.index, directions)))))


def _served(part: Part, table: DeflectionTable, families: Families, drift: Families, place: str) -> Families:
    if table.combinations is None:
        names = tuple(name for name in families if families[name][0].limit_state in ("service", "all"))
    else:
        names = part.select(table.combinations, families | drift, "combination", f"{place}.combinations")
    if not names:
        raise InputError(
            f'{place}: no combination serves it. Add one with limit_state = "service", '
            "or name some under `combinations`."
        )
    return {name: (families | drift)[name] for name in names}


def _of_pieces(
    part: Part, limit: DeflectionLimit, problem: Problem, junctions: Junctions, place: str
) -> Iterator[DeflectionLimit]:
    """The pieces of a member are limited each on its own, and the nodes between them for the whole."""
    yield replace(limit, members=tuple(piece.name for name in limit.members for piece in junctions.of(name)))
    for name in (name for name in limit.members if name in junctions.pieces):
        member = junctions.whole[name]
        inner = tuple(piece.nodes[1] for piece in junctions.of(name)[:-1] if piece.nodes)
        along = direction_of(member, problem.nodes)
        across = tuple(np.flatnonzero(np.abs(along) < 0.9).tolist())
        part.warn(
            "{place}: {name} is limited piece by piece, and by the whole movement of {names} across it.",
            place=place,
            name=name,
            names=some(inner),
        )
        yield DeflectionLimit((), limit.limit * (member.length if limit.per_length else 1), inner, across)


def _cases(families: Families) -> set[str]:
    return {case for family in families.values() for each in family for case, f in each.factors.items() if f}


class _Reach:
    """The load cases that push the way that a limit looks, or that lie on its members."""

    def __init__(self, part: Part, limit: DeflectionLimit, problem: Problem, by_default: bool) -> None:
        self.part, self.limit, self.problem, self.by_default = part, limit, problem, by_default
        self.level = [axis for axis in self.limit.axes if part.flat or axis != problem.dimension - 1]
        sideways = bool(self.level) and len(self.level) == len(self.limit.axes)
        members = [problem.members[name] for name in self.limit.members]
        rises = (direction_of(member, problem.nodes)[-1] for member in members)
        # No weight bends a column, so its limit can only be meant for what pushes sideways.
        self.is_for_wind = sideways or (bool(members) and all(abs(rise) > 0.95 for rise in rises))
        self.prefixes = {name.rpartition("/")[0] for name in (*self.limit.nodes, *self.limit.members)}

    def missed(self, served: Families) -> list[str]:
        """Whoever names the combinations has chosen, unless none of them reaches the limit at all."""
        held, cases = _cases(served), self.problem.loads
        acting = [name for name, case in cases.items() if self._acts(case)]
        if not held.intersection(acting):
            return acting
        return [name for name in acting if self.by_default and name not in held and self._pushes(cases[name])]

    def tell(self, served: Families, place: str) -> None:
        limit, supports, axes = self.limit, self.problem.supports, TRANSLATIONS[self.problem.dimension]
        wanted = {axes[axis] for axis in limit.axes}
        if limit.nodes and all(node in supports and wanted <= supports[node].held for node in limit.nodes):
            self.part.warn(
                "{place} limits nothing, as supports hold {names} in its directions.",
                place=place,
                names=some(limit.nodes),
            )
        elif missed := self.missed(served):
            sideways = all(self._pushes(self.problem.loads[name]) for name in missed)
            kind = Message("sideways load") if sideways else Message("load")
            self.part.warn(
                "{place}: the limit is not checked under the {kind} of {names}, which none of its "
                "combinations holds. Add a service combination for that.",
                place=place,
                kind=kind,
                names=some(missed),
            )

    def _acts(self, case: LoadCase) -> bool:
        sizes = self._sizes(case)
        if self.limit.members and self.is_for_wind:
            return bool(sizes[:-1].sum() > _SOME * sizes.sum())
        return bool(sizes[list(self.limit.axes or range(len(sizes)))].sum() > _SOME * sizes.sum())

    def _pushes(self, case: LoadCase) -> bool:
        """A limit that also looks down misses only a case that acts mainly sideways."""
        sizes = self._sizes(case)
        return self.is_for_wind or 2 * sizes[self.level].sum() > sizes.sum()

    def _sizes(self, case: LoadCase) -> Array:
        """By axis: how much load the case has, in the parts that the limit is in."""

        def is_here(name: str) -> bool:
            return name.rpartition("/")[0] in self.prefixes

        dimension = self.problem.dimension
        forces: list[ArrayLike] = [load[:dimension] for node, load in case.nodal.items() if is_here(node)]
        for span in case.spans:
            if is_here(span.member):
                mean = np.add(np.abs(span.force), np.abs(span.end_force or span.force)) / 2
                forces.append(mean * (span.end - span.start if span.end else 1))
        forces += [load.direction for load in case.moving if is_here(load.path[0])]
        forces.append(case.self_weight * np.eye(dimension)[-1])
        return np.abs(np.array(forces)).sum(axis=0)
