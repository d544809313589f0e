"""A named set of combinations, applied to the load cases by their types."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sizer.errors import InputError, some, suggest
from sizer.inputs.left_out import left_out
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.loads import CombinationSet, expand_combinations, wind_expects
from sizer.model import Combination, LoadCase, Problem

PLACE = "design.combinations"

# The types of load cases that carry their usual symbol as a name.
USUAL_TYPES = {
    name: kind
    for kind, names in {
        "dead": "D DL DC DEAD",
        "superimposed": "DW MA SD SDL",
        "live": "L LL LIVE",
        "roof-live": "LR LA",
        "rain": "R",
        "snow": "S",
        "wind": "W WS EWS WIND",
        "earthquake": "E EQ",
        "braking": "BR TB",
    }.items()
    for name in names.split()
}


@dataclass(frozen=True)
class NamedSet:
    """Combinations stand by the standard's name for each."""

    families: dict[str, tuple[Combination, ...]] = field(default_factory=dict)
    drift: dict[str, tuple[Combination, ...]] = field(
        default_factory=dict
    )  # only for a limit that needs them
    not_checked: tuple[str, ...] = ()


def read_named_set(parts: Sequence[Part], file: FileContent, problem: Problem) -> NamedSet:
    """The first of `parts` is the top level."""
    top, table = parts[0], file.design.combinations
    types, reversible = _said(parts, "type"), _said(parts, "reversible")
    if table is None:
        if idle := [*types, *reversible]:
            top.warn(
                f"`type` and `reversible` have no effect on the load cases {some(dict.fromkeys(idle))}, "
                f"as {PLACE} names no set."
            )
        return NamedSet(not_checked=tuple(_beside_wind(parts, problem, types)))
    if not problem.nodes:
        raise InputError(f"{PLACE}: they need nodes and loads. Given forces are factored already.")
    types = _with_usual_types(top, file, problem, types)
    enveloped = {name for name, case in problem.loads.items() if _only_moves(case)}
    one_way = {name for name, said in reversible.items() if not said}
    one_way |= {name for name in enveloped if all(load.reversible for load in problem.loads[name].moving)}
    settings = problem.settings
    try:
        found = expand_combinations(
            table.set,
            types,
            "asd" if settings.code == "allowable-stress" else settings.method,
            one_way=one_way,
            enveloped=enveloped,
            parameters=table.parameters,
            finite_life=settings.fatigue_cycles is not None,
        )
    except InputError as error:
        raise error.at(PLACE) from None
    for note in found.notes:
        top.warn(note)
    signed = {
        name for family in found.families.values() for c in family for name, f in c.factors.items() if f < 0
    }
    if fixed := [name for name, said in reversible.items() if said and name not in signed | one_way]:
        raise InputError(
            f"loads.{fixed[0]}.reversible: the set never reverses a case of this type. Leave it out."
        )
    drift = {name: family for name, family in found.drift.items() if name not in file.combinations}
    missing = (
        left_out(problem, types, *found.expects) if found.expects else _beside_wind(parts, problem, types)
    )
    return NamedSet(_on_groups(top, table.groups, found, problem), drift, tuple(missing))


def _beside_wind(parts: Sequence[Part], problem: Problem, types: dict[str, str]) -> Iterator[str]:
    """Without a set for bridges, a rule for wind tells which standard is followed."""
    winds = {
        name: wind.rule for part in parts for name, case in part.content.loads.items() for wind in case.wind
    }
    for expects in dict.fromkeys(map(wind_expects, winds.values())):
        yield from left_out(problem, types | dict.fromkeys(winds, "wind"), *expects)


def _said(parts: Sequence[Part], key: str) -> dict[str, Any]:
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
            top.warn(f"loads.{name} has no `type`, so {PLACE} leaves it out.")
    if taken := {name: kind for name, kind in usual.items() if kind}:
        told = ", ".join(f"{name} is {kind}" for name, kind in taken.items())
        top.warn(f"Types of load cases are taken from their names: {told}.")
    return {name: kind for name in problem.loads if (kind := types.get(name) or taken.get(name))}


def _only_moves(case: LoadCase) -> bool:
    return bool(case.moving) and not (case.nodal or case.spans or case.self_weight)


def _on_groups(
    top: Part, chosen: dict[str, list[str]], found: CombinationSet, problem: Problem
) -> dict[str, tuple[Combination, ...]]:
    steel = [member for member in problem.members.values() if not member.same_as]
    beams = frozenset(member.group for member in steel if member.beam)
    bars = frozenset(member.group for member in steel if not member.beam)
    # In a truss with rigid joints every member is a beam, and the truss's combinations must still apply.
    kinds = {"beams": beams, "bars": bars or beams}
    groups = {name: kinds[kind] for name, kind in found.members.items()}
    for name in groups:
        if name not in chosen and groups[name] and (others := sorted((bars | beams) - groups[name])):
            top.warn(f"{name} is for {found.members[name]}, and is not applied to the groups {some(others)}.")
    for name, wanted in chosen.items():
        place = f"{PLACE}.groups.{name}"
        if name not in found.families:
            raise InputError(
                f"{place}: these load cases give no such combination. {suggest(name, found.families)}"
            )
        groups[name] = frozenset(top.select(wanted, problem.groups, "group", place))
        if not wanted:
            top.warn(f"{place} is empty, so {name} is not checked.")
    return {
        name: tuple(replace(each, groups=groups.get(name)) for each in family)
        for name, family in found.families.items()
        if groups.get(name, True)
    }
