"""A result as an Excel workbook, in the problem's units."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import sizer
from sizer.evaluate import Result
from sizer.evaluate.result.bill import bill_of_materials
from sizer.evaluate.result.record import finite
from sizer.model import PASS_LIMIT, Check
from sizer.report.amounts import Amounts
from sizer.report.reactions import reactions
from sizer.report.verdicts import verdict
from sizer.tables import write_workbook

Row = Sequence[Any]
Sheet = tuple[Sequence[str], Iterable[Row]]


def workbook(result: Result) -> bytes:
    """Every sheet is there for every result, if only with its header. Nothing is abridged."""
    amounts = Amounts(result.problem.units)
    return write_workbook(
        {
            "Summary": (["Item", "Value"], _summary(result)),
            "Groups": _groups(result, amounts),
            "Checks": _checks(result, amounts),
            "Joints": _joints(result, amounts),
            "Forces": _forces(result, amounts),
            "Reactions": _reactions(result),
            "Bill of materials": _bill(result, amounts),
        }
    )


def _summary(result: Result) -> Iterator[Row]:
    mass, today, saving = result["units"]["mass"], result.get("today", {}), result.get("saving", {})
    of = " of members" if saving.get("of") == "member_mass" else ""
    governing = result.assessment.governing if result.assessment else None
    nearest = result.assessment is not None and result.design is None
    rows = [
        ("Title", result["title"] or None),
        ("Status", result.status),
        ("Meaning", ", ".join(verdict(result)[1:])),
        ("Note", "The other sheets show the nearest design found, which does not pass." if nearest else None),
        ("Code", result.get("code")),
        (f"Total mass ({mass})", result.mass),
        (f"Mass of members ({mass})", result.member_mass),
        ("Largest ratio", result.max_ratio),
        ("Governing check", governing and ", ".join(filter(None, [governing[1].name, governing[0]]))),
        (f"Lower bound ({mass})", result.lower_bound),
        ("Gap (%)", _percent(result.gap)),
        (f"Today's mass{of} ({mass})", today.get(saving.get("of", "mass"))),
        ("Today's largest ratio", today.get("max_ratio")),
        (f"Saving{of} ({mass})", saving.get("mass")),
        (f"Saving{of} (%)", _percent(saving.get("share"))),
        ("Load factor at first failure", result.get("failure_load_factor")),
        ("Program", f"sizer {sizer.__version__}"),
    ]
    yield from (row for row in rows if row[1] is not None)
    yield from (("Warning", sentence) for sentence in result.warnings)
    yield from (("Not checked", sentence) for sentence in result.not_checked)
    if moving := [name for name, case in result.problem.loads.items() if case.moving]:
        yield "Note", f"Forces by load case leave out the vehicles of {', '.join(moving)}."
    force, length = result["units"]["force"], result["units"]["length"]
    for node, brace in result.get("braces", {}).items():
        yield f"Force of the brace at {node} ({force})", brace["force"]
        yield f"Stiffness of the brace at {node} ({force}/{length})", brace["stiffness"]


def _groups(result: Result, amounts: Amounts) -> Sheet:
    def row(name: str, group: Mapping[str, Any]) -> Row:
        lighter = group.get("next_lighter", {})
        return [
            *(name, group["section"], group.get("today"), result.problem.groups[name].material.name),
            *(group["area"], group.get("end_plate"), group["mass"], group["ratio"], _verdict(group["ratio"])),
            *(group["governing_member"], group["governing_check"], lighter.get("section")),
            *(lighter.get("check", {}).get(key) for key in ("name", "ratio")),
        ]

    unit = amounts.unit
    header = [
        *(
            "Group",
            "Section",
            "Today",
            "Material",
            f"Area ({unit['area']})",
            f"End plate ({unit['section']})",
        ),
        *(f"Mass ({unit['mass']})", "Ratio", "Verdict", "Governing member", "Governing check"),
        *("Next lighter", "Its check", "Its ratio"),
    ]
    return header, (row(name, group) for name, group in result["groups"].items())


def _checks(result: Result, amounts: Amounts) -> Sheet:
    """Checks differ in kind, so here the unit has a column."""

    def row(check: Check) -> Row:
        terms = "; ".join(
            f"{term.symbol} = {amounts(float(term.value), term.quantity)}" for term in check.terms
        )
        return [
            *(check.name, check.clause, check.combination),
            *(amounts.value(value, check.quantity) for value in (check.demand, check.capacity)),
            *(amounts.unit[check.quantity], finite(check.ratio), _verdict(check.ratio)),
            *(check.position, check.formula, terms),
        ]

    header = ["Of", "Name", "End", "Check", "Clause", "Combination", "Demand", "Capacity", "Unit", "Ratio"]
    rows = ([cell if cell != "" else None for cell in (*place, *row(check))] for place, check in _all(result))
    return [*header, "Verdict", "Position", "Formula", "Terms"], rows


def _all(result: Result) -> Iterator[tuple[tuple[str, str, str], Check]]:
    if (found := result.assessment) is None:
        return
    for name in (name for name, member in result["members"].items() if "pieces" not in member):
        yield from (
            (("member", name, ""), check) for check in found.checks(found.structure.member_index[name])
        )
    for name, joint in found.connections.items():
        yield from ((("joint", name, ""), check) for check in joint.checks)
        for member, end in joint.ends.items():
            yield from ((("joint", name, member), check) for check in end.checks)
    yield from ((("limit", "", ""), check) for check in found.limits)


def _joints(result: Result, amounts: Amounts) -> Sheet:
    """A row for each joint, then one for each of its ends. Only a joint's row counts bolts and mass."""
    size = amounts.unit["section"]
    sizes = ("diameter", "pitch", "gauge", "end_distance", "weld", "length")
    header = [
        *("Joint", "End", "Description", "Count", "Bolts", f"Plate thickness ({size})"),
        *(f"Mass of one ({amounts.unit['mass']})", "Ratio", "Verdict", "Bolts in this end"),
        *(
            f"{name} ({size})"
            for name in ("Bolt diameter", "Pitch", "Gauge", "End distance", "Weld", "Weld length")
        ),
    ]
    rows: list[Row] = []
    for name, joint in result["connections"].items():
        whole = (joint[key] for key in ("description", "count", "bolts", "plate_thickness", "mass", "ratio"))
        rows.append([name, None, *whole, _verdict(joint["ratio"])])
        rows += [
            [name, member, end["description"], *[None] * 4, end["ratio"], _verdict(end["ratio"])]
            + [end.get(key) for key in ("bolts", *sizes)]
            for member, end in joint["ends"].items()
        ]
    return header, rows


def _forces(result: Result, amounts: Amounts) -> Sheet:
    """The factored envelope, then each static case. Tension is positive."""
    unit, cases, beams = amounts.unit, result["load_cases"], result.get("beams", {})
    bending = {"moment_x": unit["moment"], "moment_y": unit["moment"]} if beams else {}
    bending |= {"shear_y": unit["force"], "shear_x": unit["force"]} if beams else {}

    def largest(name: str, effect: str) -> float | None:
        envelope = beams.get(name, {}).get("envelope", {}).get(effect)
        return envelope and max(map(abs, envelope["high"] + envelope["low"]))

    header = [
        *("Member", "Group", "Section", f"Length ({unit['length']})", "Ratio"),
        *(f"Largest {side} ({unit['force']})" for side in ("tension", "compression")),
        *(f"Largest {effect.replace('_', ' ')} ({label})" for effect, label in bending.items()),
        *(f"Axial in {case} ({unit['force']})" for case in cases),
    ]
    return header, (
        [
            name,
            *(member[key] for key in ("group", "section", "length", "ratio", "tension", "compression")),
            *(largest(name, effect) for effect in bending),
            *(case["forces"][name] for case in cases.values()),
        ]
        for name, member in result["members"].items()
    )


def _reactions(result: Result) -> Sheet:
    table = reactions(result)
    return ["Load case", "Node", *table.columns], (
        [", ".join(filter(None, [case, extreme])), node, *values]
        for case, extreme, node, values in table.rows
    )


def _bill(result: Result, amounts: Amounts) -> Sheet:
    unit = amounts.unit
    header = [
        "Kind",
        "Description",
        "Material",
        "Pieces",
        f"Length ({unit['length']})",
        f"Mass ({unit['mass']})",
    ]
    return header, (
        [
            *(line.kind, line.description, line.material or None, line.pieces),
            *(line.length and amounts.value(line.length, "length"), amounts.value(line.mass, "mass")),
        ]
        for line in (bill_of_materials(result.assessment) if result.assessment else ())
    )


def _verdict(ratio: float) -> str:
    return "pass" if ratio <= PASS_LIMIT else "FAIL"


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share
