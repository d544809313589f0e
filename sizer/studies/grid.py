"""The points of a study: the product of each parameter's values."""

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import islice, product
from math import isfinite, prod
from numbers import Integral, Real
from typing import Any

from sizer.errors import InputError, placed, suggest
from sizer.inputs.source import source_of
from sizer.model import Problem

MOST_POINTS = 1_000_000
_NUMBER = r"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?\s*"

Value = int | float | str
Point = dict[str, Value]


class Grid:
    """The last parameter varies fastest. A value that is listed twice counts once."""

    def __init__(self, vary: Mapping[str, Iterable[Any]]) -> None:
        self.values = {name: _values(name, values) for name, values in vary.items()}
        self.size = prod(map(len, self.values.values()))
        if self.size > MOST_POINTS:
            raise InputError(
                f"vary: {self.size:,} points are over the limit of {MOST_POINTS:,}. Take larger steps."
            )
        self._ranks = [
            {label(value): rank for rank, value in enumerate(values)} for values in self.values.values()
        ]

    def __iter__(self) -> Iterator[Point]:
        return (dict(zip(self.values, values, strict=True)) for values in product(*self.values.values()))

    def number(self, labels: Iterable[str]) -> int | None:
        """The place of the point whose values have these labels; None if it is not in the grid."""
        number = 0
        for ranks, text in zip(self._ranks, labels, strict=True):
            if text not in ranks:
                return None
            number = number * len(ranks) + ranks[text]
        return number

    def require_parameters(self, problem: Problem) -> None:
        source = source_of(problem)
        for name in self.values:
            if name not in source.parameters:
                hint = suggest(name, source.parameters)
                with placed(source.name):
                    raise InputError(f"parameters: there is no '{name}' to vary. {hint}")


def label(value: Value) -> str:
    """The same for 2 and 2.0."""
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")


def describe(point: Mapping[str, Value]) -> str:
    return ", ".join(f"{name}={label(value)}" for name, value in point.items())


def stepped(text: str) -> list[int | float] | None:
    """START:STOP:STEP, in decimals so that 0.1:0.3:0.1 ends at 0.3. None if the text is no range."""
    if not re.match(rf"{_NUMBER}((,\d+)?:|(-|\.\.){_NUMBER}$)", text):
        return None
    if not re.fullmatch(f"{_NUMBER}:{_NUMBER}:{_NUMBER}", text):
        raise InputError("a range is START:STOP:STEP, three numbers with decimal points.")
    start, stop, step = map(Decimal, text.split(":"))
    if not step or (stop - start) / step < 0:
        raise InputError("STEP must lead from START to STOP.")
    count = int((stop - start) / step + Decimal("1e-9")) + 1
    if count > MOST_POINTS:
        raise InputError(f"this is over the limit of {MOST_POINTS:,} points. Take larger steps.")
    values = (start + number * step for number in range(count))
    return [int(value) if value == value.to_integral() else float(value) for value in values]


def _values(name: str, values: Iterable[Any]) -> list[Value]:
    if isinstance(values, str):
        with placed(f"vary: {name}"):
            values = stepped(values) or values
    listed = [values] if isinstance(values, str | Real) else islice(values, MOST_POINTS + 1)
    distinct: dict[str, Value] = {}
    for value in listed:
        if isinstance(value, str) and value.strip() and value.isprintable():
            distinct.setdefault(value.strip(), value.strip())
        elif isinstance(value, Real) and not isinstance(value, bool) and isfinite(value):
            number = int(value) if isinstance(value, Integral) else float(value)
            distinct.setdefault(label(number), number)
        else:
            raise InputError(f"vary: {name} = {value!r} is neither a finite number nor a line of text.")
    if not distinct:
        raise InputError(f"vary: {name} has no values.")
    return list(distinct.values())
