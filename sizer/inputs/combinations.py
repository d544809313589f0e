"""Combinations with their alternatives written out, and the deflection limits that use them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod

from sizer.errors import InputError
from sizer.inputs import limits
from sizer.inputs.geometry import TRANSLATIONS
from sizer.inputs.loads import select_members
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.inputs.schema.loading import CombinationTable, DeflectionTable
from sizer.model import Combination, DeflectionLimit, Problem

Families = dict[str, tuple[Combination, ...]]  # by the name in the file


def read_combinations(top: Part, file: FileContent, problem: Problem) -> Families:
    if not file.combinations:
        limits.within(len(problem.loads), limits.COMBINATIONS, "load cases", "loads")
        return {name: (Combination(name, {name: 1.0}, "all"),) for name in problem.loads}
    if not problem.nodes:
        raise InputError("combinations: they need nodes and loads. Given forces are factored already.")
    count = sum(
        prod(len(set(each)) for each in table.factors.values()) for table in file.combinations.values()
    )
    limits.within(min(count, 1e18), limits.COMBINATIONS, "combinations", "combinations")
    return {
        name: tuple(_alternatives(top, name, table, problem)) for name, table in file.combinations.items()
    }


def _alternatives(top: Part, name: str, table: CombinationTable, problem: Problem) -> Iterator[Combination]:
    place = f"combinations.{name}"
    cases = [top.one(case, problem.loads, "load case", f"{place}.factors") for case in table.factors]
    if not any(any(factors) for factors in table.factors.values()):
        top.warn(f"{place} holds no load: it has no factor other than 0.")
    groups = None
    if table.groups is not None:
        groups = frozenset(top.select(table.groups, problem.groups, "group", f"{place}.groups"))
    choices = [list(dict.fromkeys(factors)) for factors in table.factors.values()]
    for factors in product(*choices):
        varied = [
            f"{factor:g} {case}"
            for case, factor, choice in zip(cases, factors, choices, strict=True)
            if len(choice) > 1
        ]
        yield Combination(
            f"{name} ({', '.join(varied)})" if varied else name,
            {case: factor for case, factor in zip(cases, factors, strict=True) if factor},
            table.limit_state,
            table.multiplier,
            table.joint_multiplier or table.multiplier,
            groups,
        )


def read_deflection_limits(
    parts: Sequence[Part], problem: Problem, families: Families
) -> tuple[DeflectionLimit, ...]:
    return tuple(
        _limit(part, table, problem, families, part.place(f"deflection_limits[{number}]"))
        for part in parts
        for number, table in enumerate(part.content.deflection_limits, 1)
    )


def _limit(
    part: Part, table: DeflectionTable, problem: Problem, families: Families, place: str
) -> DeflectionLimit:
    if not problem.nodes:
        raise InputError(f"{place}: deflections need nodes and loads, and cannot follow from given forces.")
    if (table.max is None) == (table.length_over is None):
        raise InputError(
            f'{place}: give `max`, such as "span / 360", or for members `length_over`, but not both.'
        )
    combinations = _served(part, table, families, place)
    limit = table.max or 1 / (table.length_over or 1)
    if table.model_fields_set & {"members", "groups"}:
        if table.nodes is not None or table.directions is not None:
            raise InputError(
                f"{place}: a limit is for `nodes` and `directions`, or for members, but not both."
            )
        members = tuple(
            member.name for member in select_members(part, table.members, table.groups, problem, place)
        )
        return DeflectionLimit(combinations, limit, members=members, per_length=table.max is None)
    if table.max is None:
        raise InputError(f"{place}: `length_over` needs `members` or `groups`. For nodes give `max`.")
    nodes = (
        part.own(problem.nodes)
        if table.nodes is None
        else part.select(table.nodes, problem.nodes, "node", f"{place}.nodes")
    )
    axes = TRANSLATIONS[problem.dimension]
    directions = axes if table.directions is None else table.directions
    if not set(directions) <= set(axes):
        raise InputError(f"{place}.directions: a plane model moves in x and y only, and y is up.")
    if not nodes or not directions:
        raise InputError(f"{place}: with an empty list it limits nothing. Leave the list out to mean all.")
    return DeflectionLimit(combinations, limit, tuple(nodes), tuple(sorted(set(map(axes.index, directions)))))


def _served(
    part: Part, table: DeflectionTable, families: Mapping[str, Sequence[Combination]], place: str
) -> tuple[str, ...]:
    if table.combinations is None:
        names = tuple(
            name for name, family in families.items() if family[0].limit_state in ("service", "all")
        )
    else:
        names = part.select(table.combinations, families, "combination", f"{place}.combinations")
    if not names:
        raise InputError(
            f'{place}: no combination serves it. Add one with limit_state = "service", '
            "or name some under `combinations`."
        )
    return tuple(combination.name for name in names for combination in families[name])
