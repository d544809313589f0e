"""A strength from a clause, and the check that sets a demand against it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import inf, isfinite
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.messages import Message
from sizer.units import Quantity

PASS_LIMIT = 1 + 1e-9
# JSON has no infinity. This stands for a ratio without a finite value, as where the capacity is 0.
UNBOUNDED = 1e9


def finite(number: float) -> float:
    return min(float(number), UNBOUNDED) if isfinite(number) else UNBOUNDED


class Term(NamedTuple):
    """A number that went into a formula, under the formula's symbol."""

    symbol: str
    value: Numbers
    quantity: Quantity = "number"


@dataclass(frozen=True)
class Check:
    """Demand against capacity, with the working that a checker needs. Both are magnitudes."""

    name: str
    clause: str
    combination: str
    demand: float
    capacity: float
    quantity: Quantity = "force"
    formula: str = ""
    terms: tuple[Term, ...] = ()
    position: str = ""  # where the vehicle stands, or where along the member
    recalled: bool = False  # the rule was never compared with the standard's text
    aim: float = 1.0  # the ratio that counts as 1: `max_ratio` in a search's checks of strength, and else 1

    @property
    def ratio(self) -> float:
        """Infinite for anything that is not a sound number, so that NaN can never pass."""
        if not (isfinite(self.demand) and isfinite(self.capacity)) or self.capacity < 0:
            return inf
        if self.demand <= 0:
            return 0.0
        return self.demand / self.capacity / self.aim if self.capacity > 0 else inf

    def aimed(self, aim: float) -> "Check":
        """With 1, it has its true ratio."""
        return self if aim == self.aim else replace(self, aim=aim)


@dataclass(frozen=True)
class Strength:
    """What a clause allows, with φ or Ω applied, for one element or an array of them.

    `clause` and `formula` are one text, or an array of texts where the elements take different branches.
    A value of 0 means that the element is outside the clause's scope and may carry nothing.
    """

    name: str
    clause: Any
    value: Numbers
    quantity: Quantity = "force"
    formula: Any = ""
    terms: tuple[Term, ...] = ()
    recalled: bool = False

    def against(
        self, demand: float, combination: str = "", row: int = 0, multiplier: float = 1.0, position: str = ""
    ) -> Check:
        """The check of element `row`. `multiplier` is the combination's factor on allowable strength."""
        formula = _text(self.formula, row)
        terms = tuple(
            Term(name, float(_at(value, row)), unit) for name, value, unit in self.terms_in(formula)
        )
        if multiplier != 1:
            terms += (Term("multiplier", multiplier),)
        return Check(
            self.name,
            _text(self.clause, row),
            combination,
            float(demand),
            float(_at(self.value, row)) * multiplier,
            self.quantity,
            formula,
            terms,
            position,
            self.recalled,
        )

    def terms_in(self, formula: str) -> Iterable[Term]:
        return self.terms


class Limit(NamedTuple):
    """A rule whose demand comes from the code too, such as slenderness. Demand 0 where it does not apply."""

    demand: Numbers
    allowed: Strength


def _at(values: Any, row: int) -> Any:
    return values[row] if isinstance(values, np.ndarray) and values.ndim else values


def _text(texts: Any, row: int) -> str:
    return text if isinstance(text := _at(texts, row), Message) else str(text)
