"""A result in the terminal."""

from collections.abc import Mapping
from math import ceil
from typing import Any

from rich.console import Console
from rich.text import Text

from sizer.evaluate import Result
from sizer.evaluate.result.record import UNBOUNDED
from sizer.model import PASS_LIMIT
from sizer.report.console import figure, plain, print_table, say
from sizer.report.verdicts import verdict

_MOST_ROWS = 120
_MOST_CASES = 12
_MOST_REASONS = 5


def print_result(out: Console, result: Result) -> None:
    """The verdict comes last, where it stays on the screen."""
    say(out, " · ".join(filter(None, [result["title"], result.get("code")])) + "\n", "bold")
    _loads(out, result)
    _groups(out, result)
    _joints(out, result)
    _limits(out, result)
    reasons = result.sizing.reasons[:_MOST_REASONS] if result.sizing else ()
    warnings = [sentence for sentence in result.warnings if sentence not in reasons]
    print_notes(out, {"warnings": warnings, "not_checked": result.not_checked})
    _totals(out, result)
    for reason in reasons:
        say(out, f"  {reason}")


def print_notes(out: Console, result: Mapping[str, Any]) -> None:
    for title, key in (("Warnings", "warnings"), ("Not checked", "not_checked")):
        if result[key]:
            say(out, title, "bold yellow")
            for sentence in result[key]:
                say(out, f"  - {sentence}")
            out.print()


def ratio_text(ratio: float) -> str:
    """A ratio that fails never prints as 1.000."""
    if ratio >= UNBOUNDED:
        return "∞"
    return f"{ceil(ratio * 1000) / 1000:.3f}" if PASS_LIMIT < ratio < 1.001 else f"{ratio:.3f}"


def _ratio(ratio: float) -> Text:
    return plain(f"FAIL {ratio_text(ratio)}", "bold red") if ratio > PASS_LIMIT else plain(ratio_text(ratio))


def _most_used(out: Console, rows: Mapping[str, Any], what: str) -> Mapping[str, Any]:
    if len(rows) <= _MOST_ROWS:
        return rows
    say(
        out, f"The {_MOST_ROWS} {what} with the largest ratios, of {len(rows):,}. --xlsx and --json hold all."
    )
    return dict(sorted(rows.items(), key=lambda row: -row[1]["ratio"])[:_MOST_ROWS])


def _loads(out: Console, result: Result) -> None:
    """Each static case's total, by which a wrong sign or unit shows at a glance."""
    problem, unit = result.problem, result["units"]["force"]
    if any("/" in node for node in problem.nodes):  # the reactions of several parts make no total
        return
    senses = [
        *((f"along {axis}", f"against {axis}") for axis in "xy"[: problem.dimension - 1]),
        ("up", "down"),
    ]
    cases = []
    for name, case in result["load_cases"].items():
        reactions = list(case["reactions"].values())
        largest = max((abs(value) for each in reactions for value in each[: len(senses)]), default=0.0)
        totals = [-sum(each[axis] for each in reactions) for axis in range(len(senses))]
        amounts = [
            f"{figure(abs(total))} {unit} {sense[total < 0]}"
            for total, sense in zip(totals, senses, strict=True)
            if abs(total) > 1e-6 * largest
        ]
        if amounts and not problem.loads[name].moving:
            cases.append(f"{name} {' and '.join(amounts)}")
    if 0 < len(cases) <= _MOST_CASES:
        say(out, f"Static loads, before factors: {'; '.join(cases)}\n")


def _groups(out: Console, result: Result) -> None:
    groups, units = _most_used(out, result["groups"], "groups"), result["units"]
    if not groups:
        return
    stitches: dict[str, set[int]] = {}
    for member in result["members"].values():
        if "stitches" in member:
            stitches.setdefault(member["group"], set()).add(member["stitches"])

    def section(name: str, group: Mapping[str, Any]) -> str:
        text = group["section"]
        if name in stitches:
            fewest, most = min(stitches[name]), max(stitches[name])
            text += f", {f'{fewest} to ' * (fewest < most)}{most} stitch{'es' * (most != 1)}"
        return f"{text}, end plates {group['end_plate']:g}" if "end_plate" in group else text

    today = ["Today"] * any("today" in group for group in groups.values())
    chosen = "Section" if not result.sizing else "Chosen" if result.design else "Nearest"
    rows = [
        [
            name,
            *[group.get("today", "")] * len(today),
            section(name, group),
            figure(group["mass"]),
            _ratio(group["ratio"]),
            f"{group['governing_check']} in {group['governing_member']}" if group["governing_check"] else "",
        ]
        for name, group in groups.items()
    ]
    header = ["Group", *today, chosen, f"Mass ({units['mass']})", "Ratio", "Governing check"]
    print_table(out, header, rows, (len(header) - 3, len(header) - 2))


def _joints(out: Console, result: Result) -> None:
    """The bolt and plate schedule."""
    rows: list[list[object]] = []
    for name, joint in _most_used(out, result["connections"], "joints").items():
        own = [*joint["checks"], *(check for end in joint["ends"].values() for check in end["checks"])]
        rows.append(
            [
                name,
                "",
                joint["description"],
                joint["bolts"],
                figure(joint["mass"]),
                _ratio(joint["ratio"]),
                _governing(own),
            ]
        )
        rows += [
            ["", member, end["description"], "", "", _ratio(end["ratio"]), _governing(end["checks"])]
            for member, end in joint["ends"].items()
        ]
    if rows:
        header = [
            "Joint",
            "Member",
            "Plates and bolts",
            "Bolts",
            f"Mass ({result['units']['mass']})",
            "Ratio",
            "Governing check",
        ]
        print_table(out, header, rows, (3, 4, 5))


def _governing(checks: list[Mapping[str, Any]]) -> str:
    return max(checks, key=lambda check: check["ratio"])["name"] if checks else ""


def _limits(out: Console, result: Result) -> None:
    checks = result.assessment.limits if result.assessment else ()
    rows = []
    for check, shown in zip(checks, result["limits"], strict=True):
        unit = result.problem.units.label(check.quantity)
        amounts = [
            f"{shown[key]:.4g} {unit}" if shown[key] is not None else "" for key in ("demand", "capacity")
        ]
        rows.append([check.name, check.position, check.combination, *amounts, _ratio(shown["ratio"])])
    if rows:
        print_table(out, ["Limit", "Where", "Combination", "Found", "Allowed", "Ratio"], rows, (3, 4, 5))


def _totals(out: Console, result: Result) -> None:
    unit = result["units"]["mass"]

    def line(label: str, text: str) -> None:
        say(out, f"{label:<14}{text}")

    def mass(value: float) -> str:
        return f"{figure(value, 5)} {unit}"

    if result.mass and result.member_mass is not None:
        joints = result.mass - result.member_mass
        pairs = any("stitches" in member for member in result["members"].values())
        extra = "stitch plates" if pairs and not result["connections"] else "plates and bolts"
        both = f" (members {mass(result.member_mass)}, {extra} {mass(joints)})"
        line("Total mass", mass(result.mass) + (both if joints > 0 and result.member_mass else ""))
    if saving := result.get("saving"):
        today = result["today"]
        what = "" if saving["of"] == "mass" else " of members"
        line(
            "Today",
            f"{mass(today[saving['of']])}{what}, ratio {ratio_text(today['max_ratio'])} ({today['status']})",
        )
        line(
            "Heavier by" if saving["share"] < -1e-9 else "Saving",
            f"{mass(abs(saving['mass']))}{what}, {abs(saving['share']):.1%}",
        )
    if result.gap is not None and result.lower_bound is not None:
        line("Lower bound", f"{mass(result.lower_bound)}, gap {result.gap:.2%}")
    if result.assessment and (governing := result.assessment.governing):
        place, check = governing
        where = ", ".join(filter(None, [check.name, place, check.combination]))
        why = f": {check.clause}" if result["max_ratio"] >= UNBOUNDED else ""
        line("Largest ratio", f"{ratio_text(result['max_ratio'])} ({where}){why}")
    if result.get("failure_load_factor") is not None:
        line("First fails at", f" {result['failure_load_factor']:.4g} × the loads")
    word, *meaning = verdict(result)
    good = result.status in ("pass", "optimal", "feasible")
    say(out, f"{word}: {', '.join(meaning)}.", "bold green" if good else "bold red")
