"""Combinations with their alternatives written out, and the named sets of catalogs/loads/combinations."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any

from sizer.errors import InputError, some, suggest
from sizer.expressions import Scope, as_list
from sizer.loads.data import Expected, expects, folded, look_up, recalled, shipped
from sizer.messages import Message, joined
from sizer.model import Combination

Factors = Mapping[str, float]
Families = dict[str, tuple[Combination, ...]]  # by a combination's name, its explicit alternatives

# A set that has no factor of its own for one of these takes that of the type beside it.
_LIKE = {
    "dead-precast": "dead",
    "dead-concrete": "dead",
    "dead-timber": "dead",
    "superimposed-supervised": "superimposed",
    "superimposed": "dead",
    "pedestrian": "live",
}
TYPES = (
    *("dead", "live", "roof-live", "snow", "rain", "wind", "earthquake", *_LIKE),
    *("wind-on-traffic", "braking", "nosing", "long-rail", "fatigue", "deflection"),
)
_ONE_AT_A_TIME = ("wind", "earthquake")
# Types that act with either sign. Those of one tuple reverse together.
_SIGNED = (("wind", "wind-on-traffic"), ("earthquake",), ("braking",), ("nosing",), ("long-rail",))
MOST_ALTERNATIVES = 20_000


@dataclass(frozen=True)
class CombinationSet:
    """What a named set gives for one file's load cases. Its combinations stand by the standard's names."""

    families: Families
    members: dict[str, str]  # `beams` or `bars`, for the combinations that apply to those alone
    notes: tuple[str, ...]
    drift: Families  # wind in service, for limits on sway
    expects: Expected | None


def expand(pattern: Combination, choices: Sequence[Sequence[Factors]]) -> tuple[Combination, ...]:
    """A combination like `pattern` for each way to take one alternative from every choice.

    Duplicates are dropped, and each name tells the factors in which it differs from the others.
    """
    if prod(map(len, choices)) > MOST_ALTERNATIVES:
        raise InputError(f"{pattern.name} has more alternatives than the limit of {MOST_ALTERNATIVES:,}.")
    sums = (
        {case: factor for part in parts for case, factor in part.items() if factor}
        for parts in product(*choices)
    )
    distinct = list({frozenset(factors.items()): factors for factors in sums}.values())
    if len(distinct) == 1:
        return (replace(pattern, factors=distinct[0]),)
    cases = dict.fromkeys(case for choice in choices for part in choice for case in part)
    varied = [case for case in cases if len({factors.get(case) for factors in distinct}) > 1]

    def name(factors: Factors) -> str:
        if told := ", ".join(f"{factors[case]:g} {case}" for case in varied if case in factors):
            return f"{pattern.name} ({told})"
        return Message("{name} (no {cases})", name=pattern.name, cases=", ".join(varied))

    return tuple(replace(pattern, name=name(factors), factors=factors) for factors in distinct)


def expand_combinations(
    name: str,
    cases: Mapping[str, str],
    method: str | None = None,
    *,
    one_way: Collection[str] = (),
    enveloped: Collection[str] = (),
    parameters: Factors | None = None,
    finite_life: bool = False,
) -> CombinationSet:
    """A named set, for load cases given with their types.

    Cases in `one_way` are never reversed. Those in `enveloped` hold only moving loads, which count only
    where adverse, so they need no alternative without them.
    """
    key, table = _find_set(name, method)
    defaults = table.get("parameters", {})
    for given in parameters or {}:
        if given not in defaults:
            raise InputError(f"the set '{key}' has no parameter '{given}'. {suggest(given, defaults)}")
    values = {each: entry["default"] for each, entry in defaults.items()} | {**(parameters or {})}
    loads = _Loads(_by_type(table, cases), one_way, enveloped, Scope(parameters=values))
    members: dict[str, str] = {}
    families: Families = {}
    drift: Families = {}
    seen = set()
    for row in table["combinations"]:
        if not loads.serves(row) or row.get("finite_life", finite_life) != finite_life:
            continue
        multiplier = row.get("multiplier", 1.0)
        state, joints = row.get("limit_state", "strength"), row.get("joint_multiplier", multiplier)
        pattern, choices = Combination(row["name"], {}, state, multiplier, joints), list(loads.choices(row))
        family = []
        for each in expand(pattern, choices):
            content = (frozenset(each.factors.items()), state, multiplier, joints, row.get("members"))
            # A deflection limit may name any service combination, so each of those is kept whole.
            if each.factors and (content not in seen or state == "service"):
                seen.add(content)
                family.append(each)
        if family:
            (drift if row.get("drift") else families)[row["name"]] = tuple(family)
            members |= {row["name"]: row["members"]} if "members" in row else {}
    notes = tuple(_notes(table, loads, parameters or {}))
    return CombinationSet(families, members, notes, drift, expects(table))


def _notes(table: Mapping[str, Any], loads: "_Loads", parameters: Factors) -> Iterator[str]:
    name = table["name"]
    yield from recalled(name, table.get("recalled", ""))
    yield from (
        joined([name, note], ": ") for kind, note in table.get("notes", {}).items() if kind in loads.cases
    )
    for key, entry in table.get("parameters", {}).items():
        if key in loads.scope.used and key not in parameters:
            yield Message(
                "{name}: {key} = {default:g} is assumed. It is {about}.", name=name, key=key, **entry
            )
    if idle := [key for key in parameters if key not in loads.scope.used]:
        yield Message("{name}: {names} has no effect with these load cases.", name=name, names=some(idle))


def _find_set(name: str, method: str | None) -> tuple[str, dict[str, Any]]:
    """Sets for LRFD and for ASD may share an alias."""
    sets = shipped("combinations")
    key, table = look_up(name, sets, "set of combinations")
    if folded(name) != folded(key):
        for other, entry in sets.items():
            aliases = map(folded, entry.get("aliases", ()))
            if entry["method"] == (method or "lrfd") and folded(name) in aliases:
                return other, entry
    if method not in (None, table["method"]):
        raise InputError(
            f"the set '{key}' is for {table['method'].upper()}, but the design method is {method}. "
            f'Write method = "{table["method"]}", or choose another set.'
        )
    return key, table


def _by_type(table: Mapping[str, Any], cases: Mapping[str, str]) -> dict[str, list[str]]:
    """The cases under the types that the set has factors for."""
    known = {kind for row in table["combinations"] for part in _terms(row) for kind in part}
    typed: dict[str, list[str]] = {}
    for case, kind in cases.items():
        if kind not in TYPES:
            raise InputError(f"load case '{case}' has the unknown type '{kind}'. {suggest(kind, TYPES)}")
        like = kind
        while like not in known and like in _LIKE:
            like = _LIKE[like]
        if like not in known:
            raise InputError(
                f"{table['name']} has no factor for load case '{case}', of type '{kind}'. Give it one of the "
                f"types {some(sorted(known), 20)}; or no type, and combinations of your own."
            )
        typed.setdefault(like, []).append(case)
    return typed


def _terms(row: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """The loads that add up. Each holds one type, or several of which one acts at a time."""
    return [*({kind: factor} for kind, factor in row["factors"].items()), *row.get("one_of", ())]


@dataclass(frozen=True)
class _Loads:
    cases: Mapping[str, Sequence[str]]  # by type
    one_way: Collection[str]
    enveloped: Collection[str]
    scope: Scope

    def serves(self, row: Mapping[str, Any]) -> bool:
        needed = any(kind in self.cases for kind in row["needs"]) if "needs" in row else True
        return needed and row.get("unless") not in self.cases

    def choices(self, row: Mapping[str, Any]) -> Iterator[list[Factors]]:
        terms = [
            [part for kind, factors in term.items() for part in self._alternatives(kind, factors)]
            for term in _terms(row)
        ]
        terms = [term for term in terms if term]
        for kinds in _SIGNED:
            signed = {case for kind in kinds for case in self.cases.get(kind, ())} - set(self.one_way)
            if together := [term for term in terms if any(signed & part.keys() for part in term)]:
                sums = [{c: f for part in parts for c, f in part.items()} for parts in product(*together)]
                reverse = [{c: -f if c in signed else f for c, f in part.items()} for part in sums]
                terms = [*(term for term in terms if term not in together), [*sums, *reverse]]
        yield from terms

    def _alternatives(self, kind: str, given: Any) -> Iterator[Factors]:
        if not (cases := self.cases.get(kind)):
            return
        factors = [self.scope.number(factor) for factor in as_list(given)]
        for acting in ([case] for case in cases) if kind in _ONE_AT_A_TIME else [cases]:
            for factor in factors:
                yield {case: factor or factors[0] * (case in self.enveloped) for case in acting}
