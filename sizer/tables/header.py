"""Finding the header: in which sheet, with which separator, and under how many lines of title."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from sizer.errors import InputError, placed, some
from sizer.tables import delimited, limits
from sizer.tables.cells import Line
from sizer.tables.columns import Column, Heading, Vocabulary
from sizer.tables.text import check_size, decode, encoding_notes, quoted
from sizer.tables.workbook import Workbook, is_workbook

_SEARCHED_ROWS = 100


@dataclass(frozen=True)
class Sheet:
    """A table from its header down."""

    place: str
    header: Line
    headings: list[Heading]
    body: list[Line]
    separator: str | None
    notes: list[str]


def find_table(data: bytes, filename: str, columns: Sequence[Column], sheet: str | None) -> Sheet:
    check_size(len(data), filename)
    finder = _Finder(columns)
    separator, notes = None, []
    if is_workbook(data):
        book = Workbook(data, filename)
        name = book.find(sheet) if sheet is not None else finder.best_sheet(book)
        place, lines = book.place(name), book.lines(name)
    elif sheet is not None:
        raise InputError(f"{filename}: a sheet is named, but this is not an Excel workbook.")
    else:
        with placed(filename):
            text = decode(data)
        notes = encoding_notes(data, filename)
        delimited.check_rows(text, filename)
        separator = finder.best_separator(text[: limits.LINE_CHARACTERS], filename)
        place, lines = filename, list(delimited.read_lines(text, separator, filename))
    start = finder.header_position(lines, place)
    headings = _one_for_each_column(finder.vocabulary.headings(lines[start][1]), place, lines[start][0])
    return Sheet(place, lines[start], headings, lines[start + 1 :], separator, notes)


class _Finder:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.required = [column for column in columns if column.required]
        self.vocabulary = Vocabulary(columns)

    def score(self, line: Line) -> tuple[int, int]:
        """How many of the required columns a row names, and how many of all."""
        found = {heading.column for heading in self.vocabulary.headings(line[1])}
        return len(found.intersection(self.required)), len(found)

    def best_separator(self, text: str, filename: str) -> str:
        def merit(separator: str) -> tuple[int, int, int]:
            head: list[Line] = []
            with suppress(InputError):  # reported when the table is read, if this separator is the one
                head.extend(islice(delimited.read_lines(text, separator, filename), _SEARCHED_ROWS))
            best = max(head, key=self.score, default=(0, []))
            return (*self.score(best), len(best[1]))

        return max(delimited.separators(text), key=merit)

    def best_sheet(self, book: Workbook) -> str:
        heads = {name: book.lines(name, _SEARCHED_ROWS) for name in book.names}
        scores = {name: max(map(self.score, lines), default=(0, 0)) for name, lines in heads.items()}
        if not scores:
            raise InputError(f"{book.filename}: the workbook has no sheet of cells.")
        fitting = [name for name, score in scores.items() if score[0] == len(self.required) and score[1]]
        if len(fitting) > 1:
            raise InputError(
                f"{book.filename}: several sheets could be this table: {some(map(quoted, fitting))}. "
                "Name one with `sheet`."
            )
        return max(scores, key=scores.__getitem__)

    def header_position(self, lines: list[Line], place: str) -> int:
        if not lines:
            raise InputError(f"{place}: the table is empty.")
        scores = [self.score(line) for line in lines[:_SEARCHED_ROWS]]
        position = scores.index(max(scores))
        number, cells = lines[position]
        found = {heading.column for heading in self.vocabulary.headings(cells)}
        if not found:
            wanted = some(column.name for column in self.required or self.columns)
            raise InputError(f"{place}: found no header. Put a row above the data that names: {wanted}.")
        if missing := [quoted(column.name) for column in self.required if column not in found]:
            present = some(quoted(cell) for cell in cells if isinstance(cell, str) and cell)
            raise InputError(
                f"{place}, row {number}: the header has no column {' or '.join(missing)}. It has {present}."
            )
        return position


def _one_for_each_column(headings: list[Heading], place: str, row: int) -> list[Heading]:
    """`Batang` wins over a running `No`. Two headers that both clearly name one column are an error."""
    chosen: dict[Column, Heading] = {}
    for heading in sorted(headings, key=lambda heading: heading.rank):
        first = chosen.setdefault(heading.column, heading)
        if first is not heading and heading.rank == first.rank:
            raise InputError(
                f"{place}, row {row}: the columns {quoted(first.text)} and {quoted(heading.text)} both give "
                f"'{heading.column.name}'. Remove or rename one."
            )
    return sorted(chosen.values(), key=lambda heading: heading.index)
