"""Several problems or variants, sized and set side by side."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sizer import api
from sizer.errors import InputError, listed, placed, some
from sizer.evaluate import Assessment, Result
from sizer.evaluate.result.measures import Measure, measure
from sizer.inputs.source import Source
from sizer.model import Problem
from sizer.model.check import finite
from sizer.model.tariffs import is_rupiah
from sizer.studies.grid import Grid, describe
from sizer.studies.point import price_columns
from sizer.units import Units

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_VARIANTS = 200
_BOLTS = ("bolt", "anchor")
# These tell a problem's own dict from a dict of named problems.
_PROBLEM_KEYS = frozenset({"format", "members", "template", "tables", "parts"})


def compare(
    problems: api.Source | Iterable[api.Source] | Mapping[str, api.Source],
    *more: api.Source,
    vary: Mapping[str, Iterable[Any]] | None = None,
    time_limit: float | None = None,
    prove: bool = False,
) -> "DataFrame":
    """A row for each problem's sized design, and one for today's where it has one, in the first one's units.

    `problems` is a list, or a mapping from names to problems. Each is sized at every point of `vary`.
    `attrs["findings"]` says which differences are proven, and `attrs["warnings"]` what was assumed.
    """
    from pandas import DataFrame

    record = compared(_named(problems, more), Grid(vary or {}), time_limit, prove)
    rows = [
        {key: value for key, value in row.items() if key != "groups"}
        | {f"mass of {name}": group["mass"] for name, group in row["groups"].items()}
        for row in record["designs"]
    ]
    frame = DataFrame(rows)
    frame.attrs = {key: value for key, value in record.items() if key != "designs"}
    return frame


def compared(
    problems: Mapping[str, Problem],
    grid: Grid,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, Any]:
    """The comparison as plain values, as `--json` prints it."""
    if len(problems) * grid.size > MOST_VARIANTS:
        raise InputError(f"compare: more than {MOST_VARIANTS} variants. Use `sizer sweep` for so many.")
    variants = dict(_variants(problems, grid))
    units = next(iter(variants.values())).units
    measures = _measures(list(variants.values()), units)
    objectives = {measure(problem).key for problem in variants.values()}
    goal = measures[objectives.pop() if len(objectives) == 1 else "mass"]
    results: dict[str, Result] = {}
    for name, problem in variants.items():
        if progress:
            progress(len(results), len(variants))
        with placed(name):
            results[name] = api.size(problem, time_limit=time_limit, prove=prove)
    designs = [row for name, result in results.items() for row in _rows(name, result, units)]
    priced = {key: each for key, each in measures.items() if key != "mass"}
    columns = [key for each in priced.values() for key in (each.key, each.bound, each.gap)]
    columns = [key for key in columns if any(key in row for row in designs)]
    designs = [row | {key: row.get(key) for key in columns} for row in designs]
    illustrative = [key for key, each in priced.items() if each.illustrative]
    return {
        "units": {"mass": units.mass, "length": units.length}
        | {key: each.unit for key, each in priced.items()},
        **({"objective": goal.key, "illustrative": illustrative} if priced else {}),
        "designs": designs,
        "findings": list(_findings([row for row in designs if row["design"] == "sized"], results, goal)),
        "warnings": _gathered(results, "warnings"),
        "not_checked": _gathered(results, "not_checked"),
    }


def name_problems(problems: Iterable[Problem]) -> dict[str, Problem]:
    """By their files' names, or their titles, and numbered where those are alike."""
    every = list(problems)
    files = [Path(each.source.name).stem if isinstance(each.source, Source) else "" for each in every]
    names = [file or problem.title or "problem" for file, problem in zip(files, every, strict=True)]
    return {
        name if names.count(name) == 1 else f"{name} ({number})": problem
        for number, (name, problem) in enumerate(zip(names, every, strict=True), start=1)
    }


def _named(problems: Any, more: tuple[api.Source, ...]) -> dict[str, Problem]:
    single = isinstance(problems, str | PathLike | Problem) or (
        isinstance(problems, Mapping) and not _PROBLEM_KEYS.isdisjoint(problems)
    )
    if isinstance(problems, Mapping) and not single:
        named = {str(name): _load(each) for name, each in problems.items()} | name_problems(map(_load, more))
    else:
        named = name_problems(map(_load, [*([problems] if single else problems), *more]))
    if not named:
        raise InputError("compare: give at least one problem.")
    return named


def _load(source: api.Source) -> Problem:
    if isinstance(source, Result):
        raise InputError("compare: give the problems and not their results. It sizes each itself.")
    return api.load(source)


def _variants(problems: Mapping[str, Problem], grid: Grid) -> Iterator[tuple[str, Problem]]:
    for name, problem in problems.items():
        if grid.values:
            grid.require_parameters(problem)
        for point in grid:
            title = ", ".join(filter(None, [name if len(problems) > 1 or not point else "", describe(point)]))
            with placed(title):
                yield title, api.load(problem, point)


def _rows(name: str, result: Result, units: Units) -> Iterator[dict[str, Any]]:
    if result.sizing and "today" in result:
        today = {"name": name, "design": "today", "status": result["today"]["status"]}
        found, problem = result.sizing.today, result.problem
        assert found is not None
        prices = {
            key: found.price_by(tariff) / measure(problem, key, units).factor
            for key, tariff in problem.tariffs.items()
        }
        yield today | _figures(found, units) | {"lower_bound": None, "gap": None} | prices
    scale = result.problem.units.factor("mass") / units.factor("mass")
    bound = None if result.lower_bound is None else result.lower_bound * scale
    sized = {"name": name, "design": "sized", "status": result.status}
    figures = _figures(result.assessment if result.design else None, units)
    yield sized | figures | {"lower_bound": bound, "gap": result.gap} | price_columns(result, units)


def _figures(found: Assessment | None, units: Units) -> dict[str, Any]:
    if found is None:
        keys = "mass member_mass plate_mass bolt_mass different_sections bolts deflection max_ratio governing_check"
        return dict.fromkeys(keys.split()) | {"groups": {}}
    structure, response, kg = found.structure, found.response, units.factor("mass")
    joints = found.connections.values()
    bolts = sum(each.count * item.mass for each in joints for item in each.items if item.kind in _BOLTS)
    service = structure.in_state("service", "all")
    moves = np.maximum(response.displacement_high, -response.displacement_low)[..., service]
    place, check = found.governing or ("", None)
    sections = {group.name: found.design.groups[group.name].section.name for group in structure.groups}
    return {
        "mass": found.mass / kg,
        "member_mass": found.member_mass / kg,
        "plate_mass": (found.fittings_mass + found.joint_mass - bolts) / kg,
        "bolt_mass": bolts / kg,
        "different_sections": len(set(sections.values())),
        "bolts": round(sum(joint.count * joint.bolts for joint in joints)),
        "deflection": float(moves.max()) / units.factor("length") if moves.size else None,
        "max_ratio": finite(found.max_ratio),
        "governing_check": ", ".join(filter(None, [check.name, place])) if check else None,
        "groups": {
            name: {"section": section, "mass": float(mass) / kg}
            for (name, section), mass in zip(sections.items(), found.group_mass, strict=True)
        },
    }


def _measures(problems: list[Problem], units: Units) -> dict[str, Measure]:
    """Mass, and the cost and carbon that any of them has."""
    found = [measure(problem, key, units) for problem in problems for key in ("mass", *problem.tariffs)]
    currencies = {"Rp" if is_rupiah(each.unit) else each.unit.upper() for each in found if each.key == "cost"}
    if len(currencies) > 1:
        raise InputError(f"compare: the costs are in {listed(sorted(currencies))}. Give all in one currency.")
    return {each.key: each for each in sorted(found, key=lambda each: each.illustrative)}


def _findings(rows: list[dict[str, Any]], results: Mapping[str, Result], goal: Measure) -> Iterator[str]:
    """One design is proven better than another problem's best only if it is under that one's lower bound."""
    key = goal.key
    found = sorted((row for row in rows if row[key] is not None), key=lambda row: row[key])
    if without := [row["name"] for row in rows if row[key] is None]:
        yield f"No passing design was found for: {some(without)}."
    for other in found[1:]:
        first = found[0]
        if first[key] >= other[key] * (1 - 1e-9):
            same = "weigh the same" if key == "mass" else f"have the same {key}"
            yield f"{first['name']} and {other['name']} {same}, which proves nothing for either."
            continue
        sentence = f"{first['name']} is {1 - first[key] / other[key]:.1%} {goal.better} than {other['name']}"
        sentence += " by illustrative figures" * goal.illustrative
        if first[key] < other[goal.bound]:
            yield f"{sentence}. That is proven: it is under that one's lower bound."
        else:
            gap = other[goal.gap]
            yield f"{sentence}, but the difference is smaller than the gap ({gap:.1%}), and so proves nothing."
    if len({result.problem.settings.objective for result in results.values()}) > 1:
        yield "These have different objectives, so they are ranked by mass."
    if len({bool(result.problem.node_joints) for result in results.values()}) > 1:
        yield "Only some of these weigh their joints: compare the members' masses."


def _gathered(results: Mapping[str, Result], key: str) -> list[str]:
    """Each sentence once, with the variants that it is about unless it is about all."""
    about: dict[str, list[str]] = {}
    for name, result in results.items():
        for sentence in result[key]:
            about.setdefault(sentence, []).append(name)
    every = len(results)
    return [text if len(names) == every else f"{'; '.join(names)}: {text}" for text, names in about.items()]
