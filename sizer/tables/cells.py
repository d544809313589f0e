"""Rows of cells, whichever kind of file they came from."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sizer.errors import InputError
from sizer.tables import limits


@dataclass(frozen=True)
class Unusable:
    """A cell that is an error only if it is read: a date, `#REF!`, or a formula never calculated."""

    reason: str


Cell = str | float | bool | Unusable  # an empty cell is ""
Line = tuple[int, list[Cell]]  # the row's number as a spreadsheet shows it, and its cells

_WHOLE = re.compile(r"(0|[1-9]\d*)[.,]0+")


def filled(lines: Iterable[Line], place: str) -> Iterator[Line]:
    """The rows that hold anything, without their trailing empty cells, within the limits."""
    rows = total = 0
    for number, cells in lines:
        total += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        rows += bool(cells)
        check_count(rows, limits.ROWS, "rows", place)
        check_count(len(cells), limits.COLUMNS, "columns", place)
        check_count(total, limits.CELLS, "cells", place)
        if cells:
            yield number, cells


def check_count(count: int, limit: int, what: str, place: str) -> None:
    if count > limit:
        raise InputError(f"{place}: too many {what}: the limit is {limit:,}. Keep only what the model needs.")


def as_text(cell: Cell) -> str:
    """A cell as it was typed: the number 1 is `1`."""
    if isinstance(cell, Unusable):
        raise InputError(cell.reason)
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def as_name(cell: Cell) -> str:
    """A label, which a spreadsheet may have turned from `1` into `1.0`."""
    text = as_text(cell)
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text
