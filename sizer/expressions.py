"""Numbers as a problem file writes them: bare, with their own unit, or as expressions of parameters."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce
from math import isfinite, pi
from typing import Any, NamedTuple

import numpy as np
from simpleeval import InvalidExpression, SimpleEval

from sizer.arrays import Array
from sizer.errors import InputError, suggest
from sizer.units import GRAVITY, POWERS, UNIT, Kind, Quantity, Units, describe, is_weight, kind_of, read_unit

MOST_CHARACTERS = 1000  # in an expression, and in a text once its parameters are put in
MOST_NESTING = 40  # parameters that each need the next
LARGEST = 1e30  # in N, mm and kg: squares and cubes of it still fit a float

_PLAIN = Kind()
_LITERAL = re.compile(
    rf"(?<![\w.])(?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(?P<unit>{UNIT})(?!\w)", re.IGNORECASE
)
_FRACTION = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,9})/([1-9]\d{0,8})\s*(in|inch|inches)", re.IGNORECASE)
_BRACES = re.compile(r"\{\s*([^\W\d]\w*)\s*\}")
_SIGNS = str.maketrans({"^": "**", "−": "-", "–": "-", "×": "*", "\xa0": " ", "\n": " ", "\r": " "})


class _Value(NamedTuple):
    """In N, mm and kg if it has a unit.

    A parameter without a unit may be a length or a plain number, so a product with such parameters may
    hold from `fewest` to `most` powers of the file's length unit beyond those of `kind`.
    """

    size: Any
    kind: Kind = _PLAIN
    fewest: float = 0
    most: float = 0


class _Cycle(InputError):
    """Parameters that need each other, which no reading as text can mend."""


@lru_cache(maxsize=4096)
def _parse(text: str) -> ast.expr:
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"this expression is longer than the limit of {MOST_CHARACTERS} characters.")
    plain = text.translate(_SIGNS).strip()
    if inches := _FRACTION.fullmatch(plain):
        plain = f"{int(inches[1] or 0) + int(inches[2]) / int(inches[3])} in"
    if re.fullmatch(r"[-+]?[\d.]*\d,\d+[^,()]*", plain):
        raise InputError(f"'{text}' has a comma. Write decimals with a point, and no thousands separator.")
    if unknown := re.fullmatch(r"[-+]?[\d.]+(?:\s+|(?![eE][-+]?\d))([^\W\d]\w*(?:/[^\W\d]\w*)?)", plain):
        read_unit(unknown[1])
    plain = _LITERAL.sub(lambda found: f' unit_({float(found["number"])}, "{found["unit"]}") ', plain)
    try:
        if "#" in plain or "\\" in plain or re.search(r"\b\d[\d.]*(?:if|else|and|or|in|is|not|for)", plain):
            raise SyntaxError
        return ast.parse(plain.strip(), mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise InputError(f'cannot read \'{text}\'. Write a number, "20 mm" or "span / 2".') from None


def names_in(text: str) -> set[str]:
    """The names that an expression mentions."""
    return {node.id for node in ast.walk(_parse(text)) if isinstance(node, ast.Name)}


def _multiple_of(node: ast.expr) -> str | None:
    """The name, in an expression that is a name or a plain multiple of one."""
    match node:
        case ast.Name(name):
            return name
        case ast.UnaryOp(_, inner) | ast.BinOp(inner, ast.Mult() | ast.Div(), ast.Constant()):
            return _multiple_of(inner)
        case ast.BinOp(ast.Constant(), ast.Mult(), inner):
            return _multiple_of(inner)
    return None


class _Evaluator(SimpleEval):
    """Arithmetic on values with units, and on arrays of them, for a key that wants one quantity."""

    def __init__(self, scope: "Scope", quantity: Quantity, variables: Mapping[str, Any]) -> None:
        compared = {ast.Lt: np.less, ast.LtE: np.less_equal, ast.Gt: np.greater, ast.GtE: np.greater_equal}
        compared |= {ast.Eq: np.equal, ast.NotEq: np.not_equal}
        alike = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mod: np.mod}
        plain = {"floor": np.floor, "ceil": np.ceil, "round": np.round, "int": np.trunc, "log": np.log}
        plain |= {"exp": np.exp, "radians": np.radians, "degrees": np.degrees}
        plain |= {name: getattr(np, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "log10")}
        super().__init__(
            operators={
                **{node: partial(self._alike, rule) for node, rule in alike.items()},
                **{node: partial(self._compared, rule) for node, rule in compared.items()},
                ast.Mult: self._times,
                ast.Div: self._over,
                ast.FloorDiv: lambda a, b: self._plain(np.floor, self._over(a, b)),
                ast.Pow: self._raised,
                ast.USub: lambda a: a._replace(size=-a.size),
                ast.UAdd: lambda a: a,
                ast.Not: lambda a: _Value(np.logical_not(a.size) * 1.0),
            },
            functions={
                **{name: partial(self._plain, rule) for name, rule in plain.items()},
                "min": lambda *values: reduce(partial(self._alike, np.minimum), values),
                "max": lambda *values: reduce(partial(self._alike, np.maximum), values),
                "hypot": lambda *values: reduce(partial(self._alike, np.hypot), values),
                "abs": lambda a: a._replace(size=abs(a.size)),
                "sqrt": lambda a: self._raised(a, _Value(0.5)),
            },
            names={},
        )
        self.nodes = {node: self.nodes[node] for node in (ast.UnaryOp, ast.BinOp)} | {
            ast.Constant: lambda node: self._bare(node.value),
            ast.Name: self._name,
            ast.Call: self._call,
            ast.IfExp: self._choice,
            ast.Compare: self._comparison,
            ast.BoolOp: self._logic,
        }
        self.scope, self.quantity, self.variables = scope, quantity, variables
        self.wanted = kind_of(quantity)
        self.known: dict[str, _Value] = {}
        self.pending: list[str] = []

    def result(self, text: str) -> Any:
        """In N, mm, MPa and kg."""
        value = self.value(text)
        if value.kind == _PLAIN:
            return value.size * self.scope.units.factor(self.quantity)
        # Lengths of sections have a unit of their own, so there a bare parameter is never taken for one.
        if POWERS[self.quantity].keys() & {"section", "stress"}:
            value = value._replace(fewest=0, most=0)
        fitted = self._as(value, self.wanted)
        if fitted is None:
            raise InputError(
                f"'{text}' has the wrong kind of unit: {describe(self.quantity)} is wanted."
                + (" Give each of its parameters a unit, or none." if names_in(text) - {"unit_"} else "")
            )
        return fitted.size

    def value(self, text: str) -> _Value:
        try:
            with np.errstate(all="ignore"):
                return self.eval(text, _parse(text))
        except (InvalidExpression, TypeError, OverflowError, RecursionError):
            raise InputError(
                f"cannot work out '{text}'. Use numbers, parameters, + - * / ** and functions like sqrt(x)."
            ) from None

    def _bare(self, number: Any) -> _Value:
        if isinstance(number, bool) or not isinstance(number, int | float):
            raise TypeError
        return _Value(np.float64(number))

    def _name(self, node: ast.Name) -> _Value:
        name, parameters = node.id, self.scope.parameters
        if name in self.variables:
            return _Value(self.variables[name], _PLAIN, 0, 1)
        if name in parameters:
            return self.parameter(name)
        if name == "pi":
            return self._bare(pi)
        if name.lower() in ("nan", "inf", "infinity"):
            raise InputError(f"{name} is not a finite number.")
        raise InputError(f"'{name}' is not a parameter. {suggest(name, [*self.variables, *parameters])}")

    def parameter(self, name: str) -> _Value:
        self.scope.used.add(name)
        if name in self.pending:
            ring = [*self.pending[self.pending.index(name) :], name]
            raise _Cycle(f"parameters refer to each other in a cycle: {' -> '.join(ring)}.")
        if len(self.pending) > MOST_NESTING:
            raise _Cycle(f"parameters are nested deeper than the limit of {MOST_NESTING}.")
        if name not in self.known:
            given = self.scope.parameters[name]
            self.pending.append(name)
            try:
                value = self.value(self.scope.text(given)) if isinstance(given, str) else self._bare(given)
            except InputError as error:
                raise error if isinstance(error, _Cycle) else error.at(f"parameters.{name}") from None
            finally:
                self.pending.pop()
            self.known[name] = value._replace(most=max(value.most, 1)) if value.kind == _PLAIN else value
        return self.known[name]

    def _call(self, node: ast.Call) -> _Value:
        if not isinstance(node.func, ast.Name) or node.keywords:
            raise TypeError
        if node.func.id == "unit_":
            return self._literal(*node.args)
        if node.func.id not in self.functions:
            raise InputError(f"'{node.func.id}' is not a function. {suggest(node.func.id, self.functions)}")
        return self._eval_call(node)

    def _literal(self, number: ast.expr, unit: ast.expr) -> _Value:
        if not (isinstance(unit, ast.Constant) and isinstance(unit.value, str)):
            raise TypeError
        factor, kind = read_unit(unit.value)
        if re.match(r"tons?(?!ne|f)", unit.value, re.IGNORECASE) and self.scope.units.force in ("kip", "lbf"):
            raise InputError("'ton' is ambiguous beside kips and pounds. Write tf for 1000 kgf, or use kip.")
        if is_weight(kind, self.wanted):
            self.scope.notes[f"'{unit.value}' stands where a force is wanted, and is taken as a weight."] = (
                None
            )
            factor, kind = factor * GRAVITY, Kind(1, kind.length)
        return _Value(self._eval(number).size * factor, kind)

    def _choice(self, node: ast.IfExp) -> _Value:
        test = self._eval(node.test).size
        if not np.ndim(test):
            return self._eval(node.body if test else node.orelse)
        return self._alike(partial(np.where, test), self._eval(node.body), self._eval(node.orelse))

    def _comparison(self, node: ast.Compare) -> _Value:
        match node:
            case ast.Compare(ast.Name(name), [ast.Eq() | ast.NotEq() as sign], [ast.Constant(str(word))]):
                same = self.scope.text(f"{{{name}}}").strip().lower() == word.lower()
                return self._bare(float(same == isinstance(sign, ast.Eq)))
        if any(type(sign) not in self.operators for sign in node.ops):
            raise TypeError
        values = [self._eval(side) for side in (node.left, *node.comparators)]
        tests = (self.operators[type(sign)](*values[i : i + 2]) for i, sign in enumerate(node.ops))
        return _Value(reduce(operator.mul, tests))

    def _logic(self, node: ast.BoolOp) -> _Value:
        rule = np.logical_and if isinstance(node.op, ast.And) else np.logical_or
        return _Value(reduce(rule, (self._eval(side).size for side in node.values)) * 1.0)

    def _compared(self, rule: Callable[..., Any], a: _Value, b: _Value) -> Any:
        return self._alike(rule, a, b).size * 1.0

    def _as(self, value: _Value, kind: Kind) -> _Value | None:
        """The value as this kind of unit, where what is bare in it can be read so."""
        units, missing = self.scope.units, kind.length - value.kind.length
        if value.kind == kind:
            return value
        if value.kind == _PLAIN and kind == self.wanted:
            return _Value(value.size * units.factor(self.quantity), kind)
        if value.kind == _PLAIN:
            bases = (units.factor("force"), units.factor("length"), units.factor("mass"))
            return _Value(value.size * np.prod(np.power(bases, kind)), kind)
        if value.kind._replace(length=kind.length) == kind and value.fewest <= missing <= value.most:
            return _Value(value.size * units.factor("length") ** missing, kind)
        return None

    def _alike(self, rule: Callable[..., Any], a: _Value, b: _Value) -> _Value:
        """For the operations that need both sides in one unit."""
        for kind in sorted({a.kind, b.kind} - {_PLAIN}, key=lambda kind: kind != self.wanted) or [_PLAIN]:
            left, right = self._as(a, kind), self._as(b, kind)
            if left and right:
                size = rule(left.size, right.size)
                return _Value(size, kind, min(left.fewest, right.fewest), max(left.most, right.most))
        raise InputError(f"'{self.expr}' adds or compares different kinds of unit.")

    def _plain(self, rule: Callable[..., Any], a: _Value) -> _Value:
        plain = self._as(a, _PLAIN)
        if plain is None:
            raise InputError(f"'{self.expr}' has a unit where a plain number is wanted.")
        return plain._replace(size=rule(plain.size))

    def _times(self, a: _Value, b: _Value, rule: Callable[..., Any] = np.multiply) -> _Value:
        kind = Kind(*map(operator.add, a.kind, b.kind))
        return _Value(rule(a.size, b.size), kind, a.fewest + b.fewest, a.most + b.most)

    def _over(self, a: _Value, b: _Value) -> _Value:
        return self._times(a, _Value(b.size, Kind(*(-p for p in b.kind)), -b.most, -b.fewest), np.divide)

    def _raised(self, a: _Value, exponent: _Value) -> _Value:
        power = self._plain(np.positive, exponent).size
        if np.ndim(power):
            return self._plain(lambda size: size**power, a)
        fewest, most = sorted((a.fewest * power, a.most * power))
        return _Value(np.power(a.size, power), Kind(*(p and p * power for p in a.kind)), fewest, most)


@dataclass
class Scope:
    """A file's units and parameters. A parameter is a number where a number uses it, and text in `{name}`."""

    units: Units = field(default_factory=Units)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    notes: dict[str, None] = field(default_factory=dict)  # for the result's warnings, each once
    quantities: dict[str, Quantity] = field(default_factory=dict)  # of the parameters whose use shows it

    def __post_init__(self) -> None:
        self._factors = {quantity: self.units.factor(quantity) for quantity in POWERS}
        self._evaluators: dict[Quantity, _Evaluator] = {}
        self._results: dict[tuple[str, Quantity], float] = {}
        self._values: dict[str, Any] = {}
        self._pending: list[str] = []

    def number(self, given: Any, quantity: Quantity = "number") -> float:
        """A finite number in N, mm, MPa and kg."""
        if isinstance(given, str):
            if (given, quantity) not in self._results:
                self._results[given, quantity] = float(self._evaluator(quantity).result(given))
                self._record_use(given, quantity)
            value = self._results[given, quantity]
        elif isinstance(given, int | float) and not isinstance(given, bool):
            value = (given if abs(given) < 1e300 else float("nan")) * self._factors[quantity]
        else:
            found = {bool: str(given).lower(), list: "a list", dict: "a table"}.get(type(given), "this")
            raise InputError(f"a number is wanted here, not {found}.")
        if not isfinite(value):
            raise InputError(f"{given!r:.60} is not a finite number.")
        if abs(value) > LARGEST or 0 < abs(value) < 1 / LARGEST**2:
            raise InputError(f"{given!r:.60} is far outside any real range. Check its exponent and unit.")
        return value

    def _record_use(self, text: str, quantity: Quantity) -> None:
        name = _multiple_of(_parse(text))
        if name in self.parameters and (name not in self.quantities or name == text.strip()):
            self.quantities[name] = quantity
            if isinstance(given := self.parameters[name], str) and "{" not in given:
                self._record_use(given, quantity)

    def value(self, name: str) -> Any:
        """A parameter as it is shown and put into text: its number if it has a plain one, else as written."""
        if name not in self.parameters:
            raise InputError(f"'{name}' is not a parameter. {suggest(name, self.parameters)}")
        self.used.add(name)
        given = self.parameters[name]
        if not isinstance(given, str):
            return given
        if name in self._pending or len(self._pending) > MOST_NESTING:
            raise _Cycle(f"parameters refer to each other in a cycle: {' -> '.join([*self._pending, name])}.")
        if name not in self._values:
            self._pending.append(name)
            try:
                self._values[name] = self._worked_out(name, self.text(given))
            finally:
                self._pending.pop()
        return self._values[name]

    def _worked_out(self, name: str, text: str) -> Any:
        try:
            value = self._evaluator("length").parameter(name)
        except _Cycle:
            if text.strip() == name:  # a word that happens to be its parameter's name
                return text
            raise
        except InputError:
            return text
        if value.kind == _PLAIN:
            return float(value.size)
        return text if _LITERAL.fullmatch(text.strip().lstrip("-")) else f"({text})"

    def text(self, given: str, strict: bool = True) -> str:
        """With each `{name}` replaced. Unless `strict`, braces that name no parameter stay."""

        def shown(found: re.Match[str]) -> str:
            if not strict and found[1] not in self.parameters:
                return found[0]
            value = self.value(found[1])
            if isinstance(value, list):
                raise InputError(f"'{found[1]}' is a list, so \"{found[0]}\" must stand alone.")
            return f"{value:.12g}" if isinstance(value, float) else str(value)

        text = _BRACES.sub(shown, given)
        if len(text) > len(given) + MOST_CHARACTERS:
            raise _Cycle(f"parameters make this text longer than the limit of {MOST_CHARACTERS} characters.")
        return text

    def filled(self, given: str) -> Any:
        """As `text`, but `{name}` alone may also give a list, true or false."""
        whole = _BRACES.fullmatch(given.strip())
        if whole and isinstance(value := self.value(whole[1]), list | bool):
            return value
        return self.text(given)

    def _evaluator(self, quantity: Quantity) -> _Evaluator:
        if quantity not in self._evaluators:
            self._evaluators[quantity] = _Evaluator(self, quantity, {})
        return self._evaluators[quantity]


@dataclass(frozen=True)
class StressFormula:
    """An allowable stress as the user's expression of A, r, L and E, which are in the file's units."""

    text: str
    units: Units
    E: float
    parameters: tuple[tuple[str, Any], ...] = ()

    def __call__(self, area: Array, radius: Array, length: Array) -> Array:
        """In and out in mm and MPa. Where the expression gives no positive number, nothing is allowed."""
        stress = self.evaluate(Scope(self.units, dict(self.parameters)), area, radius, length)
        stress = np.where(np.isfinite(stress) & (stress > 0), stress, 0.0)
        return stress + np.zeros(np.broadcast(area, radius, length).shape)

    def evaluate(self, scope: Scope, area: Array, radius: Array, length: Array) -> Array:
        factor = self.units.factor
        variables = {
            "A": np.divide(area, factor("area")),
            "r": np.divide(radius, factor("section")),
            "L": np.divide(length, factor("length")),
            "E": np.divide(self.E, factor("stress")),
        }
        with np.errstate(all="ignore"):
            return _Evaluator(scope, "stress", variables).result(self.text)
