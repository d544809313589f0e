"""A file's parameters and units, and the numbers and texts that follow from them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, suggest
from sizer.expressions.evaluator import MOST_NESTING, PLAIN, CycleError, Evaluator
from sizer.expressions.syntax import LITERAL, MOST_CHARACTERS, multiple_of, parse
from sizer.units import Quantity, Units

LARGEST = 1e30  # in N, mm and kg: squares and cubes of it still fit a float

_BRACES = re.compile(r"\{\s*([^\W\d]\w*)\s*\}")


def as_list(given: Any) -> list[Any]:
    """Where a file may give a list, one value counts as a list of one."""
    return given if isinstance(given, list) else [given]


@dataclass
class Scope:
    """A file's units and parameters. A parameter is a number where a number uses it, and text in `{name}`."""

    units: Units = field(default_factory=Units)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)  # for the result's warnings
    quantities: dict[str, Quantity] = field(default_factory=dict)  # of the parameters whose use shows it

    def __post_init__(self) -> None:
        self._evaluators: dict[Quantity, Evaluator] = {}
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
            value = (given if abs(given) < 1e300 else float("nan")) * self.units.factor(quantity)
        else:
            found = {bool: str(given).lower(), list: "a list", dict: "a table"}.get(type(given), "this")
            raise InputError(f"a number is wanted here, not {found}.")
        if not isfinite(value):
            raise InputError(f"{given!r:.60} is not a finite number.")
        if abs(value) > LARGEST or 0 < abs(value) < 1 / LARGEST**2:
            raise InputError(f"{given!r:.60} is far outside any real range. Check its exponent and unit.")
        return value

    def _record_use(self, text: str, quantity: Quantity) -> None:
        name = multiple_of(parse(text)) or ""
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
            ring = " -> ".join([*self._pending, name])
            raise CycleError(f"parameters refer to each other in a cycle: {ring}.")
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
        except CycleError:
            if text.strip() == name:  # a word that happens to be its parameter's name
                return text
            raise
        except InputError:
            return text
        if value.kind == PLAIN:
            return float(value.size)
        return text if LITERAL.fullmatch(text.strip().lstrip("-")) else f"({text})"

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
            raise CycleError(
                f"parameters make this text longer than the limit of {MOST_CHARACTERS} characters."
            )
        return text

    def filled(self, given: str) -> Any:
        """As `text`, but `{name}` alone may also give a list, true or false."""
        whole = _BRACES.fullmatch(given.strip())
        if whole and isinstance(value := self.value(whole[1]), list | bool):
            return value
        return self.text(given)

    def _evaluator(self, quantity: Quantity) -> Evaluator:
        if quantity not in self._evaluators:
            self._evaluators[quantity] = Evaluator(self, quantity, {})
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
        return Evaluator(scope, "stress", variables).result(self.text)
