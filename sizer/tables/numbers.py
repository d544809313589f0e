"""Numbers typed as text, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import isfinite

from sizer.errors import InputError
from sizer.tables.text import quoted

_SIGNS = str.maketrans("−–‒‐‑－＋", "------+")
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,'’ ]{0,400}?)([eE][+-]?[0-9]{1,4})?(?: ?([^0-9.,'’ eE].*))?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FORMS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, other in (".,", ",.")
}
_OTHER = {".": ",", ",": "."}
_CALLED = {".": "points", ",": "commas"}


@dataclass(frozen=True)
class Typed:
    """A number in its parts, before its marks are understood."""

    sign: str
    digits: str
    exponent: str
    unit: str

    @cached_property
    def doubtful_mark(self) -> str | None:
        """The mark of `1.250` or `1,250`, which may part decimals or thousands."""
        either = None if self.exponent else _EITHER.fullmatch(self.digits)
        return either[1] if either else None

    @cached_property
    def proven_mark(self) -> str | None:
        """The decimal mark, if this number can be read in one way only."""
        fitting = [mark for mark, form in _FORMS.items() if form.fullmatch(self.digits)]
        if len(fitting) == 2 and self.exponent:
            fitting = [mark for mark in fitting if mark in self.digits]
        return fitting[0] if len(fitting) == 1 else None

    def value(self, mark: str) -> float:
        whole, _, decimals = self.digits.partition(mark)
        number = float(f"{self.sign}0{re.sub('[^0-9]', '', whole)}.{decimals}{self.exponent}")
        if not isfinite(number):
            raise InputError("the number is too large.")
        return number


@lru_cache(maxsize=4096)
def split_number(text: str) -> Typed | None:
    """None where the text is not a number, with or without a unit after it."""
    parts = _NUMBER.fullmatch(text.translate(_SIGNS))
    if not parts or not parts[2].strip(".,'’ "):
        return None
    typed = Typed(parts[1], parts[2].rstrip(), parts[3] or "", parts[4] or "")
    return typed if any(form.fullmatch(typed.digits) for form in _FORMS.values()) else None


@dataclass(frozen=True)
class Style:
    """What a table's own numbers say about its marks."""

    decimal_marks: frozenset[str]
    doubtful_marks: frozenset[str]
    grouped: bool  # some number, such as `1.250,5`, certainly has its thousands parted
    usual: str | None  # the decimal mark that the kind of file suggests

    @classmethod
    def of(cls, numbers: Iterable[Typed], usual: str | None) -> "Style":
        listed = list(numbers)
        proven = [(mark, typed.digits) for typed in listed if (mark := typed.proven_mark)]
        doubtful = frozenset(mark for typed in listed if (mark := typed.doubtful_mark))
        grouped = any(_OTHER[mark] in digits for mark, digits in proven)
        return cls(frozenset(mark for mark, _ in proven), doubtful, grouped, usual)

    def read(self, typed: Typed) -> float:
        mark = typed.doubtful_mark
        if mark is None:
            return typed.value(typed.proven_mark or ".")
        other = _OTHER[mark]
        if self.grouped and self.decimal_marks == {other}:
            return typed.value(other)
        if other in self.decimal_marks:
            reason = f"other numbers here have decimal {_CALLED[other]}"
            raise _ambiguous(typed, reason, typed.digits.replace(mark, other))
        if mark not in self.decimal_marks and (mark != (self.usual or ".") or other in self.doubtful_marks):
            raise _ambiguous(typed, "no other number here shows the decimal mark", typed.digits + "0")
        return typed.value(mark)

    @property
    def is_guessed(self) -> bool:
        """Whether numbers such as `1.250` were read as decimals on no evidence from a plain CSV file."""
        return bool(self.doubtful_marks) and not self.decimal_marks and self.usual != "."


def _ambiguous(typed: Typed, reason: str, decimal: str) -> InputError:
    whole = re.sub("[.,]", "", typed.digits)
    return InputError(
        f"{quoted(typed.sign + typed.digits)} is ambiguous: {reason}. Write {typed.sign}{whole} if the mark "
        f"parts thousands, or {typed.sign}{decimal} if it parts decimals."
    )
