"""Combinations with their alternatives written out."""

from math import prod

from sizer.errors import InputError
from sizer.inputs import limits
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.inputs.schema.loading import CombinationTable
from sizer.loads import Families, expand
from sizer.messages import joined
from sizer.model import Combination, Problem


def read_families(top: Part, file: FileContent, problem: Problem, named: Families) -> Families:
    """By their names in the file. Its own take the place of those of a named set that have the same name."""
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
        names = joined(replaced)
        top.warn("The file's own combinations take the place of the named set's {names}.", names=names)
    own = {name: _alternatives(top, name, table, problem) for name, table in file.combinations.items()}
    return named | own


def _alternatives(top: Part, name: str, table: CombinationTable, problem: Problem) -> tuple[Combination, ...]:
    place = f"combinations.{name}"
    cases = [top.one(case, problem.loads, "load case", f"{place}.factors") for case in table.factors]
    if not any(any(factors) for factors in table.factors.values()):
        top.warn("{place} holds no load: it has no factor other than 0.", place=place)
    groups = None
    if table.groups is not None:
        groups = frozenset(top.select(table.groups, problem.groups, "group", f"{place}.groups"))
    joints = table.joint_multiplier or table.multiplier
    factors = zip(cases, table.factors.values(), strict=True)
    choices = [[{case: factor} for factor in dict.fromkeys(each)] for case, each in factors]
    return expand(Combination(name, {}, table.limit_state, table.multiplier, joints, groups), choices)
