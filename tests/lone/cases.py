"""The four example problems, changed key by key, with results in N and mm."""

import tomllib
from pathlib import Path

import pytest

import sizer
from sizer.codes import find_code
from sizer.connections.end_plate.checks import EndPlateDetail

PROBLEMS = Path(__file__).parents[2] / "problems"
TABLES = {"base-plate": "base_plates", "splice": "splices", "end-plate": "end_plates", "cleats": "cleats"}
AISC = {"code": "aisc360-16", "method": "lrfd"}


def merged(table, changes):
    """None removes a key."""
    table = dict(table)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(table.get(key), dict)
        table[key] = merged(table[key], value) if both else value
    return {key: value for key, value in table.items() if value is not None}


def document(kind, design=None, **changes):
    file = tomllib.loads((PROBLEMS / f"{kind}.toml").read_text())
    (table,) = file[TABLES[kind]].values()
    return file | {TABLES[kind]: {"J": merged(table, changes)}, "design": design or file["design"]}


def checked(kind, design=None, **changes):
    return sizer.check(sizer.load(document(kind, design, **changes)))


def sized(kind, design=None, **changes):
    return sizer.size(sizer.load(document(kind, design, **changes)))


def joint(result):
    return result["connections"]["J"]


def checks(result, combination="given"):
    """By name: demand and capacity."""
    found = result.assessment.connections["J"].checks
    return {check.name: (check.demand, check.capacity) for check in found if check.combination == combination}


def expect(result, expected, combination="given"):
    found = checks(result, combination)
    assert {name: found.get(name) for name in expected} == {
        name: pytest.approx(pair, rel=1e-3) for name, pair in expected.items()
    }


def says(result, words):
    return any(words in sentence for sentence in (*result.warnings, *result.not_checked))


def pried(**changes):
    """The end plate taken to pry, whether or not that is the better way: its rules, and the thickness needed."""
    problem = sizer.load(document("end-plate", **changes))
    given = problem.joints["J"]
    plate = EndPlateDetail(given, find_code(problem.settings.code), problem.given.joints["J"])
    tension, rules = plate.with_prying(given.forces[0])
    found = {rule.name: (float(rule.demand), float(rule.strength.value)) for rule in rules}
    return found | {"tension": float(tension), "needed": plate.prying(given.forces[0]).thickness_for(tension)}
