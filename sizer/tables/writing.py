"""Tables out. Text stays text: a spreadsheet never takes it for a formula."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from math import isfinite, isnan
from numbers import Real
from typing import Any

_FORMULA_START = ("=", "+", "-", "@")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767
_LONGEST_SHEET_NAME = 31


def guard_cell(value: Any) -> Any:
    """For CSV: text that would start a formula gets an apostrophe in front. Numbers pass unchanged."""
    if not isinstance(value, str):
        return value
    text = _ILLEGAL.sub("\ufffd", value)
    return "'" + text if text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_START) else text


def unguard_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_START) else text


def write_workbook(sheets: Mapping[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]) -> bytes:
    """An `.xlsx` file from each sheet's header and rows. None and NaN leave a cell empty."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, font: Font | None = None) -> Any:
        value = _storable(value)
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"
        if value.startswith(_FORMULA_START):
            text.quotePrefix = True  # so that it stays text when the cell is edited
        if font:
            text.font = font
        return text

    book = Workbook(write_only=True)
    for name, (header, rows) in sheets.items():
        sheet = book.create_sheet(_sheet_name(name))
        body = list(rows)
        for index, width in enumerate(_widths([header, *body[:200]]), start=1):
            sheet.column_dimensions[get_column_letter(index)].width = width
        sheet.freeze_panes = "A2"
        sheet.append([cell(sheet, title, Font(bold=True)) for title in header])
        for row in body:
            sheet.append([cell(sheet, value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _storable(value: Any) -> str | float | bool | None:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Real):
        number = float(value)
        return number if isfinite(number) else None if isnan(number) else str(number)
    return _ILLEGAL.sub("\ufffd", str(value))[:_LONGEST_CELL]


def _sheet_name(name: str) -> str:
    return re.sub(r"[\\/*?:\[\]]", "-", _ILLEGAL.sub("", name))[:_LONGEST_SHEET_NAME].strip("'") or "Sheet"


def _widths(rows: Sequence[Sequence[Any]]) -> list[int]:
    widths = [10] * max(map(len, rows))
    for row in rows:
        for index, value in enumerate(row):
            if isinstance(value, str):
                widths[index] = max(widths[index], min(len(value) + 2, 80))
    return widths
