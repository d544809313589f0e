"""Tables out. Text stays text: a spreadsheet never takes it for a formula."""

import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import count
from math import isfinite, isnan
from numbers import Real
from textwrap import wrap
from typing import Any, NamedTuple

_FORMULA_START = ("=", "+", "-", "@")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767
_LONGEST_SHEET_NAME = 31
_MOST_ROWS = 1_048_575  # under a sheet's header
_LINE, _HIGHEST_ROW = 15, 409  # points
_REFERENCE = re.compile(r"([A-Z])\[(-?\d+)\]")
_LOOKS: dict[str, dict[str, Any]] = {
    "bold": {"bold": True},
    "red": {"bold": True, "font_color": "#C00000"},
    "wrap": {"text_wrap": True},
    "hundredths": {"num_format": "#,##0.00"},
    "small": {"num_format": "0.00000"},  # where hundredths would say too little
    "percent": {"num_format": "0.0%"},
    "quoted": {"quote_prefix": True},  # so that text stays text when the cell is edited
}


class Cell(NamedTuple):
    """A value with some of `_LOOKS`. With a `formula` it is what that gives, for readers that do not calculate.

    A formula names a cell by its column and the rows from its own: `C[0]*E[0]`, `SUM(F[-9]:F[-1])`.
    """

    value: Any
    looks: tuple[str, ...] = ()
    formula: str = ""


def guard_cell(value: Any) -> Any:
    """For CSV: text that would start a formula gets an apostrophe in front. Numbers pass unchanged."""
    if not isinstance(value, str):
        return value
    text = _ILLEGAL.sub("\ufffd", value)
    return "'" + text if text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_START) else text


def unguard_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_START) else text


def write_workbook(sheets: Mapping[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]) -> bytes:
    """An `.xlsx` file from each sheet's header and rows. None and NaN leave a cell empty.

    Rows that one sheet cannot hold go on in the next.
    """
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    book = Workbook(stream, {"constant_memory": True})

    @cache
    def style(looks: tuple[str, ...]) -> Any:
        return book.add_format({"valign": "top"} | {k: v for look in looks for k, v in _LOOKS[look].items()})

    for name, (header, rows) in sheets.items():
        body = list(rows)
        for first in range(0, len(body) or 1, _MOST_ROWS):
            sheet = book.add_worksheet(_sheet_name(name, {each.name.lower() for each in book.worksheets()}))
            titles = [Cell(title, ("bold", "wrap")) for title in header]
            widths = _widths(header, body[:200])
            _lay_out(sheet, widths)
            for row, cells in enumerate([titles, *body[first : first + _MOST_ROWS]]):
                if (lines := max(map(_lines, cells, widths), default=1)) > 1:
                    sheet.set_row(row, min(lines * _LINE, _HIGHEST_ROW))
                for column, cell in enumerate(cells):
                    _write(sheet, row, column, cell, style)
    book.close()
    return stream.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any, style: Callable[[tuple[str, ...]], Any]) -> None:
    value, looks, formula = cell if isinstance(cell, Cell) else (cell, (), "")
    value = _storable(value)
    if isinstance(value, float) and 0 < abs(value) < 0.1:
        looks = tuple("small" if look == "hundredths" else look for look in looks)
    if formula:
        formula = _REFERENCE.sub(lambda found: f"{found[1]}{row + 1 + int(found[2])}", formula)
        sheet.write_formula(row, column, formula, style(looks), value)
    elif isinstance(value, str) and value.startswith("<r>"):
        # The writer would take this for its own markup, unless it comes in parts.
        sheet.write_rich_string(row, column, "<", "r", value[2:], style(looks))
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style(looks + ("quoted",) * value.startswith(_FORMULA_START)))
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style(looks))
    elif value is not None:
        sheet.write_number(row, column, value, style(looks))


def _storable(value: Any) -> str | float | bool | None:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Real):
        number = float(value)
        return number if isfinite(number) else None if isnan(number) else str(number)
    return _ILLEGAL.sub("\ufffd", str(value))[:_LONGEST_CELL] or None


def _sheet_name(name: str, taken: set[str]) -> str:
    plain = re.sub(r"[\\/*?:\[\]]", "-", _ILLEGAL.sub("", name))
    endings = (f" ({number})" * (number > 1) for number in count(1))
    names = ((plain[: _LONGEST_SHEET_NAME - len(end)].strip("'") or "Sheet") + end for end in endings)
    return next(each for each in names if each.lower() not in taken)


def _lay_out(sheet: Any, widths: Sequence[int]) -> None:
    """On a screen the header stays in view. In print each A4 page has it, and all columns."""
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 0)
    sheet.set_paper(9)
    sheet.set_landscape()
    sheet.set_margins(0.4, 0.4)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.hide_gridlines(0)
    sheet.set_header("&L&A&R&P/&N")


def _lines(cell: Any, width: int) -> int:
    """Not every spreadsheet fits a row's height to its text."""
    if not (isinstance(cell, Cell) and "wrap" in cell.looks and isinstance(cell.value, str)):
        return 1
    return sum(len(wrap(line, width - 1)) for line in cell.value[:2000].split("\n"))


def _widths(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
    """A row of one cell runs on over its neighbours, as does the text that a formula gives."""
    widths = [8] * max(map(len, [header, *rows]))
    words = [max(title.split(), key=len, default="") + " " for title in header]
    for row in [words, *(row for row in rows if len(row) > 1 or len(header) < 2)]:
        for index, cell in enumerate(row):
            value, looks, formula = cell if isinstance(cell, Cell) else (cell, (), "")
            if isinstance(value, float):
                value, formula = f"{value:,.2f} " if "hundredths" in looks else f"{value:.7g}", ""
            if isinstance(value, str) and not formula:
                longest = max(map(len, value.split("\n"))) + 2
                widths[index] = max(widths[index], min(longest, 36 if "wrap" in looks else 80))
    return widths
