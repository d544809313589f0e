"""Comparisons and sweeps in the terminal."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from rich.console import Console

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


def design_name(design: Mapping[str, Any]) -> str:
    return design["name"] + (" (today)" if design["design"] == "today" else "")


def print_sweep(
    out: Console, rows: Callable[[], Iterable[Mapping[str, Any]]], names: Sequence[str], mass: str
) -> bool:
    """A summary that holds one row at a time. Returns whether any point has a design."""
    statuses = Counter(row["status"] for row in rows())
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    say(out, f"{statuses.total():,} point{'s' * (statuses.total() != 1)}: {counts}.")
    if trouble := next((row for row in rows() if row["mass"] is None), None):
        where = describe({name: trouble[name] for name in names})
        say(out, f"First without a design: {where}. {trouble['message']}")
    best = min((row for row in rows() if row["mass"] is not None), key=lambda row: row["mass"], default=None)
    if best is None:
        return False
    where = describe({name: best[name] for name in names})
    say(out, f"Lightest: {figure(best['mass'], 5)} {mass} at {where} (gap {best['gap']:.2%}).", "bold")
    undecided = sum(
        row != best
        and row["status"] not in ("infeasible", "invalid")
        and (row["lower_bound"] or 0) < best["mass"] * (1 - 1e-4)
        for row in rows()
    )
    if undecided:
        say(
            out, f"{undecided:,} other points have a lower bound under that mass, and could still be lighter."
        )
    say(out, "Each row has its own warnings, and what was not checked.")
    return True
