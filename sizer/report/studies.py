"""Comparisons and sweeps in the terminal."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from rich.console import Console

from sizer.evaluate.result.measures import Measure, measure
from sizer.model import Problem
from sizer.report.amounts import figure, ratio
from sizer.report.calculation.summary import notes_of
from sizer.report.console import print_table, say
from sizer.report.languages import Language
from sizer.report.terminal import print_blocks
from sizer.studies.grid import describe

_SIDE_BY_SIDE = 6
_MOST_GROUPS = 60


def print_comparison(out: Console, record: Mapping[str, Any]) -> None:
    mass, length = record["units"]["mass"], record["units"]["length"]
    lines: dict[str, tuple[str, Callable[[Any], str]]] = {
        "status": ("Status", str),
        "mass": (f"Mass ({mass})", lambda value: figure(value, 5)),
        "member_mass": ("  members", lambda value: figure(value, 5)),
        "plate_mass": ("  plates", figure),
        "bolt_mass": ("  bolts", figure),
        "lower_bound": ("Lower bound", lambda value: figure(value, 5)),
        "gap": ("Gap", "{:.2%}".format),
        **dict(_price_lines(record)),
        "different_sections": ("Different sections", str),
        "bolts": ("Bolts", str),
        "deflection": (f"Deflection in service ({length})", "{:.3g}".format),
        "max_ratio": ("Largest ratio", ratio),
        "governing_check": ("Governing check", str),
    }
    for start in range(0, len(record["designs"]), _SIDE_BY_SIDE):
        designs = record["designs"][start : start + _SIDE_BY_SIDE]
        rows = [
            [title, *("" if design[key] is None else show(design[key]) for design in designs)]
            for key, (title, show) in lines.items()
        ]
        groups = list(dict.fromkeys(name for design in designs for name in design["groups"]))
        abridged = f", first {_MOST_GROUPS}" if len(groups) > _MOST_GROUPS else ""
        rows.append([f"Mass by group ({mass}){abridged}"])
        for name in groups[:_MOST_GROUPS]:
            found = (design["groups"].get(name) for design in designs)
            cells = (f"{group['section']}: {figure(group['mass'])}" if group else "" for group in found)
            rows.append([f"  {name}", *cells])
        print_table(out, ["", *map(design_name, designs)], rows, range(1, len(designs) + 1))
    print_blocks(out, notes_of(record), Language())
    for finding in record["findings"]:
        say(out, finding, "bold")


def measure_in(record: Mapping[str, Any], key: str = "") -> Measure:
    """Of a comparison: what it ranks by, unless another is named."""
    key = key or record.get("objective", "mass")
    return Measure(key, record["units"][key], illustrative=key in record.get("illustrative", ()))


def heading(shown: Measure) -> str:
    return f"{shown.key.capitalize()} ({shown.unit}{', illustrative' * shown.illustrative})"


def amount(value: float, shown: Measure) -> str:
    return shown.with_unit(figure(value, 5))


def _price_lines(record: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, Callable[[Any], str]]]]:
    for shown in (measure_in(record, key) for key in ("cost", "carbon") if key in record["units"]):
        yield shown.key, (heading(shown), lambda value: figure(value, 5))
        if shown.gap in record["designs"][0]:
            yield shown.bound, ("  lower bound", lambda value: figure(value, 5))
            yield shown.gap, ("  gap", "{:.2%}".format)


def design_name(design: Mapping[str, Any]) -> str:
    return design["name"] + (" (today)" if design["design"] == "today" else "")


def print_sweep(
    out: Console, rows: Callable[[], Iterable[Mapping[str, Any]]], names: Sequence[str], problem: Problem
) -> bool:
    """A summary that holds one row at a time. Returns whether any point has a design."""
    statuses = Counter(row["status"] for row in rows())
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    say(out, f"{statuses.total():,} point{'s' * (statuses.total() != 1)}: {counts}.")
    if trouble := next((row for row in rows() if row["mass"] is None), None):
        where = describe({name: trouble[name] for name in names})
        say(out, f"First without a design: {where}. {trouble['message']}")
    goal, measures = measure(problem), [measure(problem, key) for key in ("mass", *problem.tariffs)]
    key = goal.key
    best = min((row for row in rows() if row[key] is not None), key=lambda row: row[key], default=None)
    if best is None:
        return any(row["mass"] is not None for row in rows())
    where = describe({name: best[name] for name in names})
    gap = "" if best[goal.gap] is None else f" (gap {best[goal.gap]:.2%})"
    say(out, f"{goal.best.capitalize()}: {amount(best[key], goal)} at {where}{gap}.", "bold")
    for other in (each for each in measures if each != goal and best[each.key] is not None):
        say(out, f"Its {other.key}: {amount(best[other.key], other)}.")
    undecided = sum(
        row != best
        and row["status"] not in ("infeasible", "invalid")
        and (row[goal.bound] or 0) < best[key] * (1 - 1e-4)
        for row in rows()
    )
    if undecided:
        say(
            out,
            f"{undecided:,} other points have a lower bound under that {key}, and could still be {goal.better}.",
        )
    if shipped := [each.key for each in measures if each.illustrative]:
        say(
            out,
            f"The figures for {' and '.join(shipped)} are illustrative, as they rest on the shipped list.",
        )
    say(out, "Each row has its own warnings, and what was not checked.")
    return True
