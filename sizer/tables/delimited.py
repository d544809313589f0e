"""Rows from CSV text."""

import csv
import re
from collections.abc import Iterator

from sizer.errors import InputError
from sizer.tables import limits
from sizer.tables.cells import Cell, Line, check_count, filled
from sizer.tables.text import tidy

_DECLARED = re.compile(r'\A[ \n]*"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_CONTENT = re.compile(r'[^\s,;|"].*')
_FORCED_TEXT = re.compile(r'="(.*)"')


def separators(text: str) -> str:
    """The separators to try: the one of a `sep=` line, or all the usual ones."""
    declared = _DECLARED.match(text)
    return declared[1] if declared and declared[1] not in ' "' else ",;\t|"


def check_rows(text: str, filename: str) -> None:
    """Refuse an overlong table before any of it is held in memory as cells."""
    check_count(lines := text.count("\n"), limits.LINES, "lines", filename)
    if lines >= limits.ROWS:
        check_count(sum(1 for _ in _CONTENT.finditer(text)), limits.ROWS, "rows", filename)


def read_lines(text: str, separator: str, filename: str) -> Iterator[Line]:
    return filled(_records(text, separator, filename), filename)


def text_lines(text: str, filename: str) -> Iterator[str]:
    """Each line with its end, without a second copy of the whole text."""
    for number, line in enumerate(re.finditer(r".*\n|.+", text), start=1):
        if line.end() - line.start() > limits.LINE_CHARACTERS:
            raise InputError(
                f"{filename}, row {number}: the line is too long: the limit is "
                f"{limits.LINE_CHARACTERS:,} characters."
            )
        yield line[0]


def _records(text: str, separator: str, filename: str) -> Iterator[Line]:
    reader = csv.reader(text_lines(text, filename), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            # A quotation mark left open swallows the rows below it.
            if any(_holds_rows(cell, separator, len(cells)) for cell in cells if "\n" in cell):
                raise InputError(f"{filename}, row {number}: a quotation mark is not closed. Remove it.")
            yield number, [_cell(cell) for cell in cells] if any(cells) else []
    except csv.Error:
        raise InputError(
            f"{filename}, row {number + 1}: cannot read this row. Look for a quotation mark left open."
        ) from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    return any(line.count(separator) >= max(width - 1, 1) for line in cell.split("\n")[1:])


def _cell(text: str) -> Cell:
    text = tidy(text)
    return forced[1] if text.startswith("=") and (forced := _FORCED_TEXT.fullmatch(text)) else text
