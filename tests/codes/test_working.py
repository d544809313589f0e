"""A checker who puts the printed terms into the printed formula gets the printed figure."""

import ast
import operator
import re
from math import isfinite, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from simpleeval import DEFAULT_OPERATORS, simple_eval

from sizer.codes import Bolt, find_code
from sizer.sections import SectionArray
from tests.codes.support import S350, held, section

CODES = [
    ("aisc360-16", "lrfd"),
    ("aisc360-16", "asd"),
    ("aisc360-10", "lrfd"),
    ("sni1729-2002", "lrfd"),
    ("aashto-1994", "lrfd"),
    ("aashto-2020", "lrfd"),
]
# Stocky to slender in each family, so that every branch is taken.
FAMILIES = [
    ["WF 400x200x8x13", "WF 300x400x8x10 r 13", "WF 300x400x8x7 r 13"],
    ["I 600x250x10x16", "I 1200x450x12x10", "I 1200x450x7x16", "I 700x400/260x7x20/16", "I 1200x300x9x30"],
    ["C 200x80x7.5x11"],
    ["2C 200x80x7.5x11", "2C15X50 toes-in width 531.6"],
    ["T 150x200x12x12", "T 300x400x7x7", "T 200x300x9x9", "T 200x200x8.5x9"],
    ["L 50x50x5", "L 150x150x9", "L 150x150x5", "L 150x100x7", "L8X4X1/2"],
    ["2L 70x70x7", "2L 150x100x5 gap 0", "2L 150x150x9"],
    ["RHS 200x100x4.5", "RHS 200x100x3.2", "RHS 100x20x4"],
    ["BOX 1000x380x6x11", "BOX 400x380x6x6 inset 80", "BOX 400x380x16x20"],
    ["PIPE 114.3x4.5", "PIPE 600x6", "PIPE 600x3"],
    ["FLAT 100x9"],
    ["PI 479x654/87x30x32", "PI 479x654/40x20x32"],
]
LENGTHS = np.array([300.0, 2500.0, 6000.0, 30_000.0])
_PYTHON = {"·": "*", "−": "-", "^": "**", "²": "**2", "⁴": "**4", "√": "sqrt", "≤": "<="}


def evaluate(expression, names):
    python = re.sub("|".join(map(re.escape, _PYTHON)), lambda sign: _PYTHON[sign[0]], expression)
    functions, operators = {"sqrt": sqrt, "min": min, "max": max}, DEFAULT_OPERATORS | {ast.Pow: operator.pow}
    return simple_eval(python, operators, functions, names | {"π": pi})


def follow(check, result):
    names = {term.symbol: term.value for term in check.terms}
    assert all(map(isfinite, names.values())), check
    first, *definitions = check.formula.split("; ")
    assert evaluate(first, names) == approx(result), check
    for symbol, expression in (definition.split(" = ", 1) for definition in definitions):
        if "root of " in expression:
            equation = expression.split("root of ")[1]
            below, above = (evaluate(equation, names | {symbol: names[symbol] * k}) for k in (0.9999, 1.0001))
            assert below * above < 0, check
        elif not expression.startswith("that of"):
            assert evaluate(expression, names) == approx(names[symbol], rel=1e-5), (symbol, check)


def follow_all(strengths=(), limits=()):
    """The first element that takes each branch."""
    for strength, demand in [
        *((each, None) for each in strengths),
        *((each.allowed, each.demand) for each in limits),
    ]:
        formulas = np.broadcast_to(np.ravel(strength.formula), np.size(strength.value)).astype(str)
        for row in np.unique(formulas, return_index=True)[1]:
            check = strength.against(1.0, row=row)
            follow(
                check,
                check.capacity if demand is None or check.quantity != "number" else np.ravel(demand)[row],
            )


@pytest.mark.parametrize(("name", "method"), CODES)
@pytest.mark.parametrize("names", FAMILIES, ids=lambda names: names[0].split()[0])
def test_members(name, method, names):
    code, lengths = find_code(name, method), np.tile(LENGTHS, len(names))
    s = SectionArray([section(each) for each in names for _ in LENGTHS])
    plain, some = held(lengths, a=lengths / 3, lb=lengths - 300), np.arange(len(s)) % 2 == 0
    others = [
        held(lengths, ly=lengths / 2, lz=lengths, connected_leg="short"),
        held(lengths, connected_leg="both"),
    ]
    follow_all([code.compression(s, S350, how) for how in (plain, *others)] + code.tension(s, S350, 0.8))
    follow_all(code.flexure(s, S350, plain, axis, sagging, 1.1) for axis in "xy" for sagging in (True, False))
    follow_all(code.shear(s, S350, plain, along) for along in "xy")
    ratios = lengths / 20_000, lengths / 50_000, lengths / 70_000
    follow_all(limits=[code.interaction(s, *ratios), *code.detailing(s, S350, plain, ~some, some, True)])


@pytest.mark.parametrize(("name", "method"), CODES)
def test_joints_and_fatigue(name, method):
    code, sizes = find_code(name, method), np.array([10.0, 70.0, 400.0, 2000.0])
    rules, bolt = code.joints, Bolt(22)
    strengths = [
        rules.bolt_shear(bolt, 2, sizes, sizes / 10),
        rules.bolt_tension(bolt, sizes * 50),
        rules.bearing(bolt, 10.0, S350, sizes),
        rules.slip(bolt, 2, "B", 2, sizes * 10),
        rules.member_rupture(S350, sizes, 0.8),
        rules.plate_yield(S350, sizes),
        rules.plate_rupture(S350, sizes, 0.9 * sizes),
        rules.plate_shear_yield(S350, sizes, gusset=True),
        rules.plate_shear_rupture(S350, sizes),
        rules.plate_bending(S350, sizes),
        rules.plate_buckling(S350, 200.0, 10.0, sizes, sways=False),
        rules.block_shear(S350, 1000.0, 800.0, sizes, 0.9 * sizes, 0.5),
        rules.fillet_weld(6.0, sizes, 483),
        rules.concrete_bearing(25, sizes / 10),
        *(code.fatigue("C", cycles) for cycles in (None, 1e6, 1e9)),
    ]
    limits = [rules.hole_limit(2 * sizes, sizes), rules.free_edge(S350, sizes, 10.0)]
    follow_all(filter(None, strengths), filter(None, limits))


def test_a_check_shows_only_the_terms_of_its_own_branch():
    s = SectionArray([section("WF 400x200x8x13")] * 2)
    strength = find_code("aisc360-16", "asd").flexure(s, S350, held([500, 4000]), "x", True, 1.0)
    braced = strength.against(1.0, multiplier=1.25)
    assert {term.symbol for term in braced.terms} == {"Mn", "Ω", "Fy", "Z", "multiplier"}
    assert {"Lb": "length", "Mp": "moment"}.items() < {
        t.symbol: t.quantity for t in strength.against(1, row=1).terms
    }.items()
