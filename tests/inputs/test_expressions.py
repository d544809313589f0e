import pickle

import numpy as np
import pytest

from sizer.errors import InputError
from sizer.expressions import Scope, StressFormula
from sizer.units import Units, unit_name

PARAMETERS = {
    "span": 6,
    "half": "span / 2",
    "t": "20 mm",
    "w": "2 kN/m",
    "n": "4",
    "kind": "Pratt",
    "long": "6 m",
}


@pytest.mark.parametrize(
    ("given", "quantity", "expected"),
    [
        (2, "length", 2000),
        ("span / 360", "length", 6000 / 360),
        ("half + 20 mm", "length", 3020),
        ("t", "length", 20),
        ("t", "section", 20),
        ("t + 2", "section", 22),
        ("long / 20", "section", 300),
        ("t * t", "area", 400),
        ("w * span", "force", 12_000),
        ("w * long + 3", "force", 15_000),
        ("w * span + 3 kN", "force", 15_000),
        ("w * span^2 / 8", "moment", 9e6),
        ("span / 1.5 m", "number", 4),
        ("-2 KN / M", "line_load", -2),
        ("1.5 kPa * 4 m", "line_load", 6),
        ("3 kN.m", "moment", 3e6),
        ("3kNm", "moment", 3e6),
        ("1 kip-ft", "moment", 1_355_817.948),
        ("2 ton", "force", 19_613.3),
        ("2 ton", "mass", 2000),
        ("2400 kg/cm²", "stress", 235.3596),
        ("50 ksi", "stress", 344.73786),
        ("7850 kg/m3", "density", 7.85e-6),
        ("12 cm**2", "area", 1200),
        ("1e3 mm", "length", 1000),
        ("1 1/2 in", "section", 38.1),
        ("max(span, 7 m)", "length", 7000),
        ("sqrt(t * 45 mm)", "section", 30),
        ("half * tan(radians(45))", "length", 3000),
        ("1 if kind == 'pratt' else 2", "number", 1),
        ("1 if 5 < span <= 6 and not n > 4 else 1 / 0", "number", 1),
        ("{n} * 2", "number", 8),
    ],
)
def test_numbers(given, quantity, expected):
    scope = Scope(Units(), PARAMETERS)
    assert scope.number(scope.text(given) if isinstance(given, str) else given, quantity) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("given", "quantity", "words"),
    [
        ("20 kN", "length", "wrong kind of unit"),
        ("n * 20 kN", "length", "wrong kind of unit"),
        ("span / 360 mm", "length", "wrong kind of unit"),
        ("2 m + 3 kN", "length", "different kinds"),
        ("20 mm", "number", "plain number"),
        ("20 furlong", "length", "not a known unit"),
        ("1,5", "length", "with a point"),
        ("spam / 2", "length", "Did you mean 'span'"),
        ("kind", "length", "parameters.kind"),
        ("sqr(2)", "number", "Did you mean 'sqrt'"),
        ("1 / 0", "number", "finite"),
        ("(-1) ** 0.5", "number", "finite"),
        ("9 ** 9 ** 9 ** 9", "number", "finite"),
        (float("nan"), "number", "finite"),
        (float("inf"), "number", "finite"),
        (10**400, "number", "finite"),
        (1e200, "length", "real range"),
        (True, "number", "not true"),
        ("True", "number", "cannot work out"),
        ("", "number", "cannot read"),
        ("2 # 3", "number", "cannot read"),
        ("span.real", "number", "cannot work out"),
        ("'a' * 3", "number", "cannot work out"),
        ("open('x')", "number", "not a function"),
        ("[1][0]", "number", "cannot work out"),
        ("-" * 990 + "1", "number", "cannot"),
        ("1+" * 600 + "1", "number", "limit of 1000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(given, quantity, words):
    with pytest.raises(InputError, match=words):
        Scope(Units(), PARAMETERS).number(given, quantity)


def test_a_cycle_is_named():
    with pytest.raises(InputError, match="a -> b -> c -> a"):
        Scope(parameters={"a": "b + 1", "b": "c", "c": "2 * a"}).number("a")
    with pytest.raises(InputError, match="cycle"):
        Scope(parameters={"a": "x{b}", "b": "y{a}"}).text("{a}")


def test_parameters_that_double_are_refused_or_quick():
    numbers = {"p0": 1} | {f"p{i}": f"p{i - 1} + p{i - 1}" for i in range(1, 36)}
    assert Scope(parameters=numbers).number("p35") == 2**35
    texts = {"p0": "ab"} | {f"p{i}": f"{{p{i - 1}}} {{p{i - 1}}}" for i in range(1, 36)}
    with pytest.raises(InputError, match="limit"):
        Scope(parameters=texts).text("{p35}")


def test_text_parameters():
    scope = Scope(parameters={"code": "aisc360-16", "h": "2 * 200", "family": "WF", "stock": ["a", "b"]})
    assert scope.text("{code}") == "aisc360-16"
    assert scope.text("{family} {h}x*") == "WF 400x*"
    assert scope.filled("{stock}") == ["a", "b"]


def test_a_ton_is_never_short():
    with pytest.raises(InputError, match="ambiguous"):
        Scope(Units(force="kip")).number("2 ton", "force")


@pytest.mark.parametrize(
    ("typed", "base", "ours"),
    [
        (" KN ", "force", "kN"),
        ("kg", "force", "kgf"),
        ("Ton", "force", "tf"),
        ("kg/cm²", "stress", "kgf/cm2"),
        ("n/mm2", "stress", "N/mm2"),
        ("ton", "mass", "t"),
    ],
)
def test_unit_names(typed, base, ours):
    assert unit_name(typed, base) == ours


def test_stress_formula_takes_arrays_in_our_units_and_pickles():
    units = Units("cm", "kgf", "cm", "kgf/cm2")
    text = "1300 - (L / r)**2 / 24 if L / r <= limit else 1e7 / (L / r)**2"
    formula = pickle.loads(pickle.dumps(StressFormula(text, units, 2e5, (("limit", 120),))))
    found = formula(np.ones(3), np.array([10.0, 10.0, np.nan]), np.array([600.0, 2000.0, 600.0]))
    assert found / 0.0980665 == pytest.approx([1150, 250, 0])


def test_stress_formula_is_never_negative():
    formula = StressFormula("min(15, 20 - L / r)", Units("in", "kip", "in", "ksi"), 2e5)
    assert formula(np.ones(2), np.ones(2), np.array([1.0, 30.0])) == pytest.approx([15 * 6.894757, 0])
