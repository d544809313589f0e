"""Combinations with their alternatives written out, and the deflection limits that use them."""

from collections.abc import Mapping, Sequence
from math import prod

from sizer.errors import InputError
from sizer.inputs import limits
from sizer.inputs.geometry import TRANSLATIONS
from sizer.inputs.loads import select_members
from sizer.inputs.named_sets import read_named_set
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.inputs.schema.loading import CombinationTable, DeflectionTable
from sizer.loads import expand
from sizer.model import Combination, DeflectionLimit, Problem

Families = dict[str, tuple[Combination, ...]]  # by the name in the file


def read_combinations(parts: Sequence[Part], file: FileContent, problem: Problem) -> Families:
    """The file's own take the place of those of a named set that have the same name."""
    top, named = parts[0], read_named_set(parts, file, problem)
    if not file.combinations and not named:
        limits.within(len(problem.loads), limits.COMBINATIONS, "load cases", "loads")
        return {name: (Combination(name, {name: 1.0}, "all"),) for name in problem.loads}
    if not problem.nodes:
        raise InputError("combinations: they need nodes and loads. Given forces are factored already.")
    count = sum(map(len, named.values())) + sum(
        prod(len(set(each)) for each in table.factors.values()) for table in file.combinations.values()
    )
    limits.within(min(count, 1e18), limits.COMBINATIONS, "combinations", "combinations")
    if replaced := [name for name in file.combinations if name in named]:
        top.warn(f"The file's own combinations take the place of the named set's {', '.join(replaced)}.")
    return named | {
        name: _alternatives(top, name, table, problem) for name, table in file.combinations.items()
    }


def _alternatives(top: Part, name: str, table: CombinationTable, problem: Problem) -> tuple[Combination, ...]:
    place = f"combinations.{name}"
    cases = [top.one(case, problem.loads, "load case", f"{place}.factors") for case in table.factors]
    if not any(any(factors) for factors in table.factors.values()):
        top.warn(f"{place} holds no load: it has no factor other than 0.")
    groups = None
    if table.groups is not None:
        groups = frozenset(top.select(table.groups, problem.groups, "group", f"{place}.groups"))
    joints = table.joint_multiplier or table.multiplier
    return expand(
        Combination(name, {}, table.limit_state, table.multiplier, joints, groups),
        [
            [{case: factor} for factor in dict.fromkeys(factors)]
            for case, factors in zip(cases, table.factors.values(), strict=True)
        ],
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
