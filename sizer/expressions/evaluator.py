"""Arithmetic on numbers with units, by simpleeval."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import partial, reduce
from math import pi
from typing import Any, NamedTuple, Protocol

import numpy as np
from simpleeval import InvalidExpression, SimpleEval

from sizer.errors import InputError, suggest
from sizer.expressions.syntax import names_in, parse
from sizer.messages import Message
from sizer.units import GRAVITY, POWERS, Kind, Quantity, Units, describe, is_weight, kind_of, read_unit

MOST_NESTING = 40  # parameters that each need the next
PLAIN = Kind()
_SUMS: dict[type, Any] = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mod: np.mod}
_COMPARISONS: dict[type, Any] = {ast.Lt: np.less, ast.LtE: np.less_equal, ast.Eq: np.equal}
_COMPARISONS |= {ast.Gt: np.greater, ast.GtE: np.greater_equal, ast.NotEq: np.not_equal}
_PLAIN_FUNCTIONS: dict[str, Any] = {"floor": np.floor, "ceil": np.ceil, "round": np.round, "int": np.trunc}
_PLAIN_FUNCTIONS |= {name: getattr(np, name) for name in ("log", "exp", "radians", "degrees", "sin", "cos")}
_PLAIN_FUNCTIONS |= {name: getattr(np, name) for name in ("tan", "asin", "acos", "atan", "log10")}


class _Value(NamedTuple):
    """In N, mm and kg if it has a unit.

    A parameter without a unit may be a length or a plain number, so a product with such parameters may
    hold from `fewest` to `most` powers of the file's length unit beyond those of `kind`.
    """

    size: Any
    kind: Kind = PLAIN
    fewest: float = 0
    most: float = 0


class Names(Protocol):
    """What an expression sees of its file."""

    units: Units
    parameters: Mapping[str, Any]
    used: set[str]
    notes: list[str]

    def text(self, given: str) -> str: ...


class CycleError(InputError):
    """Parameters that need each other, which no reading as text can mend."""


class Evaluator(SimpleEval):
    """Arithmetic on values with units, and on arrays of them, for a key that wants one quantity."""

    def __init__(self, scope: Names, quantity: Quantity, variables: Mapping[str, Any]) -> None:
        super().__init__(
            operators={
                **{node: partial(self._alike, rule) for node, rule in _SUMS.items()},
                **{node: partial(self._compared, rule) for node, rule in _COMPARISONS.items()},
                ast.Mult: self._times,
                ast.Div: self._over,
                ast.FloorDiv: lambda a, b: self._plain(np.floor, self._over(a, b)),
                ast.Pow: self._raised,
                ast.USub: lambda a: a._replace(size=-a.size),
                ast.UAdd: lambda a: a,
                ast.Not: lambda a: _Value(np.logical_not(a.size) * 1.0),
            },
            functions={
                **{name: partial(self._plain, rule) for name, rule in _PLAIN_FUNCTIONS.items()},
                "min": lambda *values: reduce(partial(self._alike, np.minimum), values),
                "max": lambda *values: reduce(partial(self._alike, np.maximum), values),
                "hypot": lambda *values: reduce(partial(self._alike, np.hypot), values),
                "abs": lambda a: a._replace(size=abs(a.size)),
                "sqrt": lambda a: self._raised(a, _Value(0.5)),
            },
            names={},
        )
        self.nodes = {
            ast.UnaryOp: self._eval_unaryop,
            ast.BinOp: self._eval_binop,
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

    @np.errstate(all="ignore")
    def result(self, text: str) -> Any:
        """In N, mm, MPa and kg."""
        value = self.value(text)
        if value.kind == PLAIN:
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
                return self.eval(text, parse(text))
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
            return _Value(self.variables[name], PLAIN, 0, 1)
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
            raise CycleError(f"parameters refer to each other in a cycle: {' -> '.join(ring)}.")
        if len(self.pending) > MOST_NESTING:
            raise CycleError(f"parameters are nested deeper than the limit of {MOST_NESTING}.")
        if name not in self.known:
            given = self.scope.parameters[name]
            self.pending.append(name)
            try:
                value = self.value(self.scope.text(given)) if isinstance(given, str) else self._bare(given)
            except InputError as error:
                raise error if isinstance(error, CycleError) else error.at(f"parameters.{name}") from None
            finally:
                self.pending.pop()
            self.known[name] = value._replace(most=max(value.most, 1)) if value.kind == PLAIN else value
        return self.known[name]

    def _call(self, node: ast.Call) -> _Value:
        if not isinstance(node.func, ast.Name) or node.keywords:
            raise TypeError
        if node.func.id == "unit_":
            return self._literal(*node.args)
        if node.func.id not in self.functions:
            raise InputError(f"'{node.func.id}' is not a function. {suggest(node.func.id, self.functions)}")
        return self._eval_call(node)

    def _literal(self, number: ast.expr, written: ast.expr) -> _Value:
        if not (isinstance(written, ast.Constant) and isinstance(unit := written.value, str)):
            raise TypeError
        factor, kind = read_unit(unit)
        if re.match(r"tons?(?!ne|f)", unit, re.IGNORECASE) and self.scope.units.force in ("kip", "lbf"):
            raise InputError("'ton' is ambiguous beside kips and pounds. Write tf for 1000 kgf, or use kip.")
        if is_weight(kind, self.wanted):
            note = Message("'{value}' stands where a force is wanted, and is taken as a weight.", value=unit)
            self.scope.notes.append(note)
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
        if value.kind == PLAIN and kind == self.wanted:
            return _Value(value.size * units.factor(self.quantity), kind)
        if value.kind == PLAIN:
            bases = (units.factor("force"), units.factor("length"), units.factor("mass"))
            return _Value(value.size * np.prod(np.power(bases, kind)), kind)
        if value.kind._replace(length=kind.length) == kind and value.fewest <= missing <= value.most:
            return _Value(value.size * units.factor("length") ** missing, kind)
        return None

    def _alike(self, rule: Callable[..., Any], a: _Value, b: _Value) -> _Value:
        """For the operations that need both sides in one unit."""
        for kind in sorted({a.kind, b.kind} - {PLAIN}, key=lambda kind: kind != self.wanted) or [PLAIN]:
            left, right = self._as(a, kind), self._as(b, kind)
            if left and right:
                size = rule(left.size, right.size)
                return _Value(size, kind, min(left.fewest, right.fewest), max(left.most, right.most))
        raise InputError(f"'{self.expr}' adds or compares different kinds of unit.")

    def _plain(self, rule: Callable[..., Any], a: _Value) -> _Value:
        plain = self._as(a, PLAIN)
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
