"""A named set of combinations, applied to the load cases by their types."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sizer.errors import InputError, placed, suggest
from sizer.inputs.left_out import left_out
from sizer.inputs.part import Part, Parts
from sizer.inputs.schema.content import FileContent
from sizer.loads import CombinationSet, Families, expand_combinations, wind_expects
from sizer.messages import Message, joined
from sizer.model import LoadCase, Problem

PLACE = "design.combinations"

# The types of load cases that carry their usual symbol as a name.
_USUAL_NAMES = {
    Message("dead"): "D DL DC DEAD",
    Message("superimposed"): "DW MA SD SDL",
    Message("live"): "L LL LIVE",
    Message("roof-live"): "LR LA",
    Message("rain"): "R",
    Message("snow"): "S",
    Message("wind"): "W WS EWS WIND",
    Message("earthquake"): "E EQ",
    Message("braking"): "BR TB",
}
USUAL_TYPES: dict[str, str] = {name: kind for kind, names in _USUAL_NAMES.items() for name in names.split()}


def read_named_set(parts: Parts, file: FileContent, problem: Problem) -> tuple[Families, Families, list[str]]:
    """Its combinations, those that only a limit on sway calls on, and lines on the loads that are missing."""
    top, table = parts[0], file.design.combinations
    types, reversible = _said(parts, "type"), _said(parts, "reversible")
    if table is None:
        top.warn_of(
            types | reversible,
            "`type` and `reversible` have no effect on the load cases {names}, as design.combinations names no set.",
        )
        return {}, {}, list(_beside_wind(parts, problem, types))
    if not problem.nodes:
        raise InputError(f"{PLACE}: they need nodes and loads. Given forces are factored already.")
    types = _with_usual_types(top, file, problem, types)
    enveloped = {name for name, case in problem.loads.items() if _only_moves(case)}
    one_way = {name for name, said in reversible.items() if not said}
    one_way |= {name for name in enveloped if all(load.reversible for load in problem.loads[name].moving)}
    settings = problem.settings
    with placed(PLACE):
        found = expand_combinations(
            table.set,
            types,
            "asd" if settings.by_stress else settings.method,
            one_way=one_way,
            enveloped=enveloped,
            parameters=table.parameters,
            finite_life=settings.fatigue_cycles is not None,
        )
    top.scope.notes += found.notes
    every = (each for family in found.families.values() for each in family)
    signed = {name for each in every for name, factor in each.factors.items() if factor < 0}
    if fixed := [name for name, said in reversible.items() if said and name not in signed | one_way]:
        raise InputError(
            f"loads.{fixed[0]}.reversible: the set never reverses a case of this type. Leave it out."
        )
    drift = {name: family for name, family in found.drift.items() if name not in file.combinations}
    expects = found.expects
    missing = left_out(problem, types, *expects) if expects else _beside_wind(parts, problem, types)
    return _on_groups(top, table.groups, found, problem), drift, list(missing)


def _beside_wind(parts: Parts, problem: Problem, types: dict[str, str]) -> Iterator[str]:
    """Without a set for bridges, a rule for wind tells which standard is followed."""
    cases = (each for part in parts for each in part.content.loads.items())
    winds = {name: wind.rule for name, case in cases for wind in case.wind}
    for expects in filter(None, dict.fromkeys(map(wind_expects, winds.values()))):
        yield from left_out(problem, types | dict.fromkeys(winds, "wind"), *expects)


def _said(parts: Parts, key: str) -> dict[str, Any]:
    said: dict[str, Any] = {}
    for part in parts:
        for name, table in part.content.loads.items():
            if (value := getattr(table, key)) is not None and said.setdefault(name, value) != value:
                raise InputError(f"{part.place('loads', name)}.{key}: the parts differ. Give it once.")
    return said


def _with_usual_types(
    top: Part, file: FileContent, problem: Problem, types: dict[str, str]
) -> dict[str, str]:
    """A case without a type has the usual one of its name, unless the file's own combinations use it."""
    own = {case for table in file.combinations.values() for case in table.factors}
    usual = {name: USUAL_TYPES.get(name.upper()) for name in problem.loads if name not in types}
    for name, kind in usual.items():
        if kind is None and name not in own:
            raise InputError(
                f'loads.{name}: {PLACE} needs its `type`, such as type = "dead", "live" or "wind".'
            )
        if kind is None:
            top.warn("loads.{name} has no `type`, so design.combinations leaves it out.", name=name)
    if taken := {name: kind for name, kind in usual.items() if kind}:
        told = joined(Message("{name} is {kind}", name=name, kind=kind) for name, kind in taken.items())
        top.warn("Types of load cases are taken from their names: {told}.", told=told)
    return {name: kind for name in problem.loads if (kind := types.get(name) or taken.get(name))}


def _on_groups(top: Part, chosen: dict[str, list[str]], found: CombinationSet, problem: Problem) -> Families:
    steel = [member for member in problem.members.values() if not member.same_as]
    beams = frozenset(member.group for member in steel if member.beam)
    bars = frozenset(member.group for member in steel if not member.beam)
    # In a truss with rigid joints every member is a beam, and the truss's combinations must still apply.
    kinds = {"beams": beams, "bars": bars or beams}
    groups = {name: kinds[kind] for name, kind in found.members.items()}
    for name, kind in found.members.items():
        if name not in chosen and groups[name]:
            others = sorted((bars | beams) - groups[name])
            top.warn_of(
                others,
                "{name} is for {kind}, and is not applied to the groups {names}.",
                name=name,
                kind=kind,
            )
    for name, wanted in chosen.items():
        place = f"{PLACE}.groups.{name}"
        if name not in found.families:
            raise InputError(
                f"{place}: these load cases give no such combination. {suggest(name, found.families)}"
            )
        groups[name] = frozenset(top.select(wanted, problem.groups, "group", place))
        if not wanted:
            top.warn("{place} is empty, so {name} is not checked.", place=place, name=name)
    return {
        name: tuple(replace(each, groups=groups.get(name)) for each in family)
        for name, family in found.families.items()
        if groups.get(name, True)
    }


def _only_moves(case: LoadCase) -> bool:
    return bool(case.moving) and not (case.nodal or case.spans or case.self_weight)
