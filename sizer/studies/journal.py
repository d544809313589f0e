"""A sweep's CSV file, which is also its memory: one line for each finished point."""

import csv
import io
import os
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from pathlib import Path
from typing import Self

from sizer.errors import InputError
from sizer.files import write_whole
from sizer.studies.grid import Grid, Point, label
from sizer.studies.point import Row, columns_with
from sizer.tables import guard_cell
from sizer.tables.writing import unguard_cell

STAMP = "inputs"  # the last column: a digest of the problem and options that gave the row
# A stamp starts with the letter of the checks that made its row, which also keeps a spreadsheet from reading it
# as a number. Take the next letter whenever verdicts change.
CHECKS, _OLDER_CHECKS = "i", ("h",)
_LONGEST_CELL = 32_000  # what Excel holds, and well within what the csv module reads


class Journal:
    """Rows of points outside the grid, from an earlier and wider sweep, are kept as they are."""

    def __init__(self, path: Path, grid: Grid, stamp: str, numbers: tuple[str, ...]) -> None:
        self.path, self.grid, self.stamp = path, grid, stamp
        self.numbers, self._columns = numbers, columns_with(numbers)
        self._names = [*grid.values, *self._columns, STAMP]
        self._header = _line([_guarded(name) for name in self._names])

    def __enter__(self) -> Self:
        if self.path.exists() and not self.path.is_file():
            raise self._foreign()
        try:
            self._file = self.path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(f"{self.path}: cannot write this file: {error.strerror}.") from error
        try:
            self._lock()
            self._end = self._scan()
            # What follows the last line end is a row that a kill or a full disk tore.
            self._file.truncate(self._end)
            if not self._end:
                self._append(self._header)
        except BaseException:
            self._file.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def missing(self) -> Iterator[Point]:
        return (point for point, place in zip(self.grid, self._places, strict=True) if place < 0)

    def add(self, point: Point, row: Row) -> None:
        number, place = self.grid.number(map(label, point.values())), self._end
        assert number is not None
        # A number's label is no text to guard, even where it starts with a minus.
        values = [_guarded(value) if isinstance(value, str) else label(value) for value in point.values()]
        self._append(_line([*values, *(_guarded(row.get(column)) for column in self._columns), self.stamp]))
        self._places[number] = place
        self.finished += 1

    def rows(self) -> Iterator[Row]:
        """The grid's finished points, in its order."""
        lines = self._lines(place for place in self._places if place >= 0)
        points = (point for point, place in zip(self.grid, self._places, strict=True) if place >= 0)
        for point, line in zip(points, lines, strict=True):
            cells = self._read(line)
            yield point | {column: cells[column] for column in self._columns}

    def sort(self) -> None:
        """Put a finished file in the grid's order. Without room for a copy, it stays as it is."""
        places = self._others + self._places
        if all(before < after for before, after in pairwise(places)):
            return
        if sys.platform == "win32":
            self._file.close()
        with suppress(InputError):
            write_whole(self.path, chain([self._header], self._lines(places)))
            self._scan()

    def _lines(self, places: Iterable[int]) -> Iterator[bytes]:
        with self.path.open("rb") as stream:
            for place in places:
                stream.seek(place)
                yield stream.readline()

    def _read(self, line: bytes) -> Row:
        cells = dict(zip(self._names, map(unguard_cell, next(csv.reader([line.decode()]))), strict=True))
        return cells | {column: float(cells[column]) if cells[column] else None for column in self.numbers}

    def _scan(self) -> int:
        """Note where each row is, and return where the whole lines end."""
        self._places = array("q", [-1]) * self.grid.size  # of each point's line in the file
        self._others = array("q")
        self.finished = 0
        self.older = 0  # rows that older checks made
        with self.path.open("rb") as stream:
            first = stream.readline(len(self._header) + 1)
            if first.rstrip(b"\r\n") != self._header.rstrip() or not first.endswith(b"\n"):
                # An empty file, or one torn within its header, holds nothing to lose.
                if self._header.startswith(first) and (not first or len(first) > len(self._header) // 2):
                    return 0
                # The same parameters with other columns: prices have come or gone, or the objective is another.
                same = first.startswith(self._header.partition(b",status,")[0] + b",status,mass,member_mass,")
                raise self._changed() if same else self._foreign()
            end = len(first)
            for row, line in enumerate(stream, start=2):
                if not line.endswith(b"\n"):
                    break
                if line.strip():
                    self._note(line, row, end)
                end += len(line)
        return end

    def _note(self, line: bytes, row: int, place: int) -> None:
        try:
            cells = self._read(line)
        except (ValueError, csv.Error):
            raise InputError(
                f"{self.path}, row {row}: this is not a row of the sweep. Delete it, or choose another --out."
            ) from None
        if cells[STAMP] in (letter + self.stamp[1:] for letter in _OLDER_CHECKS):
            self.older += 1
        elif cells[STAMP] != self.stamp:
            raise self._changed()
        number = self.grid.number(cells[name] for name in self.grid.values)
        if number is None or self._places[number] >= 0:
            self._others.append(place)
        else:
            self._places[number] = place
            self.finished += 1

    def _append(self, line: bytes) -> None:
        try:
            written = 0
            while written < len(line):
                written += self._file.write(line[written:])
            os.fsync(self._file.fileno())
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._end)
            raise InputError(
                f"{self.path}: cannot write this file: {error.strerror}. Finished rows are kept: "
                "run the sweep again to go on."
            ) from error
        self._end += len(line)

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{self.path}: another sweep is writing this file.") from None

    def _changed(self) -> InputError:
        return InputError(
            f"{self.path}: the problem or its options have changed since these rows were made, and "
            "results are never mixed. Choose another --out, or delete this file."
        )

    def _foreign(self) -> InputError:
        return InputError(
            f"{self.path}: this file is not a sweep of {', '.join(self.grid.values)}, so it is left as it is. "
            "Choose another --out."
        )


def _guarded(cell: object) -> object:
    return guard_cell(" ".join(cell.splitlines())[:_LONGEST_CELL]) if isinstance(cell, str) else cell


def _line(cells: Sequence[object]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()
