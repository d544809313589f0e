"""Rows from an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice, repeat
from math import isfinite
from typing import Any

from sizer.errors import InputError, suggest
from sizer.messages import Message
from sizer.tables import limits
from sizer.tables.cells import Cell, Line, Unusable, check_count, filled
from sizer.tables.text import quoted, tidy

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"<(?:\w{1,8}:)?c[ >/]")
_FILLED_ROW = re.compile(rb"</(?:\w{1,8}:)?c>\s{0,40}</(?:\w{1,8}:)?row>")
_FORMULA = re.compile(rb"<(?:\w{1,8}:)?f[ >/]")
_NOT_CALCULATED = Unusable("the formula has no stored value. Open the workbook in Excel and save it again.")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLD_OFFICE))


class Workbook:
    """The sheets of an `.xlsx` file, with the values that Excel last calculated."""

    def __init__(self, data: bytes, filename: str) -> None:
        if data.startswith(_OLD_OFFICE):
            raise InputError(
                f"{filename}: this is an old .xls workbook, or one with a password. "
                "Save it as .xlsx without a password, or as CSV."
            )
        self.filename = filename
        with self._reading():
            has_formulas, self._stale = _inspect(data, filename)
            from openpyxl import load_workbook

            load = partial(load_workbook, read_only=True, keep_links=False)
            self._values = load(io.BytesIO(data), data_only=True)
            self._formulas = load(io.BytesIO(data), data_only=False) if has_formulas else None
            self.names: list[str] = [sheet.title for sheet in self._values.worksheets]

    def find(self, sheet: str) -> str:
        """A sheet's exact name, from one in any letter case."""
        for name in self.names:
            if tidy(name).casefold() == tidy(sheet).casefold():
                return name
        raise InputError(f"{self.filename}: there is no sheet {quoted(sheet)}. {suggest(sheet, self.names)}")

    def place(self, sheet: str) -> str:
        return Message("{file}, sheet {sheet}", file=self.filename, sheet=quoted(sheet))

    def lines(self, sheet: str, most: int | None = None) -> list[Line]:
        with self._reading():
            return list(islice(filled(self._rows(sheet), self.place(sheet)), most))

    def _rows(self, sheet: str) -> Iterator[Line]:
        written = _all_rows(self._formulas[sheet]) if self._formulas else repeat(())
        rows = zip(_all_rows(self._values[sheet]), written, strict=False)
        for number, (values, typed) in enumerate(rows, start=1):
            check_count(number, limits.LINES, "rows", self.place(sheet))
            cells = [_cell(cell) for cell in values]
            for index, cell in enumerate(typed):
                if cell.data_type == "f" and self._never_calculated(values[index]):
                    cells[index] = _NOT_CALCULATED
            yield number, cells

    def _never_calculated(self, cell: Any) -> bool:
        # Some programs store 0 for every formula, and ask Excel to calculate on opening.
        return (cell.value is None and cell.data_type != "str") or (self._stale and cell.value == 0)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of styles and extensions, which are not read
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged archive can fail in zipfile, zlib, expat or openpyxl
            raise InputError(
                f"{self.filename}: cannot read this as an Excel workbook. It is damaged, or of another "
                "kind. Save it again as .xlsx or as CSV."
            ) from error


def _inspect(data: bytes, filename: str) -> tuple[bool, bool]:
    """Hold the archive to the limits. Says if it has formulas, and if their values await calculation."""
    has_formulas = stale = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_sizes(archive.infolist(), filename)
        cells = 0
        for part in archive.infolist():
            rows = loose = 0
            for chunk in _chunks(archive, part):
                if b"<!ENTITY" in chunk:
                    raise InputError(f"{filename}: the workbook defines XML entities, as Excel never does.")
                rows += len(_FILLED_ROW.findall(chunk))
                cells += len(_CELL.findall(chunk))
                # A sheet is read row by row, so only what no row's end releases stays in memory.
                loose += chunk.count(b"<") if _is_sheet(part.filename) and b"row>" not in chunk else 0
                check_count(rows, limits.ROWS, "rows", filename)
                check_count(cells, limits.CELLS, "cells", filename)
                check_count(loose, limits.ROWS, "elements in one row or beside the rows", filename)
                has_formulas = has_formulas or bool(_FORMULA.search(chunk))
                stale = stale or b'fullCalcOnLoad="1"' in chunk
    return has_formulas, stale


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    if not part.filename.endswith("calcChain.xml"):  # never read, and its entries look like cells
        with archive.open(part) as stream:
            while chunk := stream.read(1 << 20):
                yield chunk


def _is_sheet(part: str) -> bool:
    return "worksheets/" in part and part.endswith(".xml")


def _check_sizes(parts: list[zipfile.ZipInfo], filename: str) -> None:
    shared = [p for p in parts if p.filename.endswith((".xml", ".rels")) and not _is_streamed(p.filename)]
    for what, counted, limit in (
        ("the workbook unpacks", parts, limits.UNPACKED_BYTES),
        ("the workbook's strings and styles unpack", shared, limits.SHARED_PART_BYTES),
    ):
        if (size := sum(part.file_size for part in counted)) > limit:
            raise InputError(
                f"{filename}: too large: {what} to {size / limits.MEGABYTE:,.0f} MB, and the limit is "
                f"{limit // limits.MEGABYTE} MB. Keep only the sheets that the model needs."
            )


def _is_streamed(part: str) -> bool:
    return part.endswith("calcChain.xml") or _is_sheet(part)


def _all_rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    return sheet.iter_rows()


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unusable(f"the cell holds the error {quoted(value)}. Mend its formula.")
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, int | float):
        return float(value) if isfinite(value) else str(value)
    return Unusable(
        f"Excel has taken this for a date or time ({value}). Format the cell as a number or as text, "
        "and type it again."
    )
