"""A table's rows as checked values."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Any

from sizer.errors import InputError, placed, some
from sizer.messages import Message
from sizer.tables.cells import Cell, Line, as_name, as_text
from sizer.tables.columns import Column, Heading, key
from sizer.tables.header import Sheet, find_table
from sizer.tables.numbers import Style, split_number
from sizer.tables.text import quoted
from sizer.tables.unit_names import is_unit, unit_factor, weight_note
from sizer.tables.writing import unguard_cell
from sizer.units import Quantity, Units

Evaluate = Callable[[str, Quantity], float]

_DASHES = ("-", "–", "—", "−", "--")
_YES = ("yes", "y", "ya", "true", "benar", "x", "v", "1", "✓")
_NO = ("no", "n", "tidak", "false", "salah", "0")
_TOTALS = ("total", "jumlah", "sum", "grandtotal")
_SUBHEADS = (("tarik", "tekan"), ("tension", "compression"))
_ERROR_CELL = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+)")
_USUAL_MARK = {",": ".", ";": ","}


@dataclass(frozen=True, eq=False)
class Row(Mapping[str, Any]):
    """By column name: a float in N, mm, MPa and kg, a text or a flag. An empty cell is absent."""

    table: str
    number: int
    cells: Mapping[str, Any]
    headers: Mapping[str, str]
    remarks: tuple[str, ...] = ()  # the texts in the columns that are not read

    def __getitem__(self, name: str) -> Any:
        return self.cells[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def place(self, column: str | None = None) -> str:
        """The file, row and column, as a message names them."""
        row = Message("{table}, row {number}", table=self.table, number=self.number)
        return f"{row}, column {quoted(self.headers.get(column, column))}" if column else row


@dataclass(frozen=True)
class Table:
    place: str
    columns: tuple[str, ...]  # those found, by the caller's names
    rows: tuple[Row, ...]
    unknown: tuple[str, ...]  # the headers of columns that were not read
    warnings: tuple[str, ...]  # sentences, one of them on the unknown columns


def read_table(
    data: bytes,
    filename: str,
    columns: Sequence[Column],
    *,
    units: Units | None = None,
    sheet: str | None = None,
    evaluate: Evaluate | None = None,
) -> Table:
    """Read a CSV file or a sheet of a workbook.

    `units` say what numbers mean where the table does not. `evaluate` is given each cell of a numeric
    column that is not a number, such as `span / 2`, and returns its value in N, mm, MPa and kg.
    """
    return _Reader(find_table(data, filename, columns, sheet), units or Units(), evaluate).table()


def _quantity(column: Column) -> Quantity | None:
    kind = column.kind
    return None if kind == "text" or kind == "name" or kind == "flag" else kind


def _at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def _unit_text(cell: Cell) -> str:
    return cell.strip("()[] ") if isinstance(cell, str) and cell not in _DASHES else ""


class _Reader:
    def __init__(self, sheet: Sheet, units: Units, evaluate: Evaluate | None) -> None:
        self.sheet, self.units, self.evaluate = sheet, units, evaluate
        self.warnings = list(sheet.notes)
        self.headers = {heading.column.name: heading.text for heading in sheet.headings}
        read = {heading.index for heading in sheet.headings}
        self.unread = [index for index in range(len(sheet.header[1])) if index not in read]
        self.numeric = {h: quantity for h in sheet.headings if (quantity := _quantity(h.column))}
        unit_row = sheet.body[0] if sheet.body and self._is_unit_row(sheet.body[0][1]) else None
        self._require_one_header_row()
        self.factors = {heading: self._factor(heading, unit_row) for heading in self.numeric}
        self.body = self._data(sheet.body[1:] if unit_row else sheet.body, unit_row)
        cells = {_at(row, heading.index) for _, row in self.body for heading in self.numeric}
        texts = (cell for cell in cells if isinstance(cell, str))
        self.numbers = {text: typed for text in texts if (typed := split_number(text))}
        plain = (typed for typed in self.numbers.values() if not typed.unit or is_unit(typed.unit))
        self.style = Style.of(plain, _USUAL_MARK.get(sheet.separator or ""))

    def table(self) -> Table:
        unknown = self._unknown_columns()
        rows = tuple(map(self._row, self.body))
        place = self.sheet.place
        if unknown:
            names = some(map(quoted, unknown))
            note = Message("{place}: these columns are not read: {names}.", place=place, names=names)
            self.warnings.append(note)
        if self.style.is_guessed:
            example = quoted(min(text for text, typed in self.numbers.items() if typed.doubtful_mark))
            note = Message(
                "{place}: {text} and its like are read as decimals, not thousands.", place=place, text=example
            )
            self.warnings.append(note)
        return Table(place, tuple(self.headers), rows, unknown, tuple(dict.fromkeys(self.warnings)))

    def _place(self, number: int, heading: Heading) -> str:
        return Row(self.sheet.place, number, {}, self.headers).place(heading.column.name)

    def _require_one_header_row(self) -> None:
        """As where `Gaya batang` is merged over `Tarik` and `Tekan`."""
        number, cells = self.sheet.body[0] if self.sheet.body else (0, [])
        words = {key(cell) for cell in cells if isinstance(cell, str)}
        if cells != self.sheet.header[1] and any({*pair} <= words for pair in _SUBHEADS):
            raise InputError(
                f"{self.sheet.place}, row {number}: the header runs over two rows. Put it in one, "
                "with each column's name and unit, as in Tarik (kN)."
            )

    def _is_unit_row(self, cells: list[Cell]) -> bool:
        found = [_at(cells, heading.index) for heading in self.numeric]
        named = [is_unit(_unit_text(cell)) for cell in found]
        return any(named) and not any(
            isinstance(cell, float) or (isinstance(cell, str) and split_number(cell) and not unit)
            for cell, unit in zip(found, named, strict=True)
        )

    def _factor(self, heading: Heading, unit_row: Line | None) -> float | None:
        """That of the unit in the header or under it, if there is one."""
        quantity = self.numeric[heading]
        stated = [(self.sheet.header[0], heading.unit)]
        if unit_row:
            stated.append((unit_row[0], _unit_text(_at(unit_row[1], heading.index))))
        factors = []
        for number, unit in stated:
            if unit in ("", *_DASHES) or (quantity == "number" and not is_unit(unit)):
                continue
            with placed(self._place(number, heading)):
                factors.append(self._unit(unit, heading))
                if factors[-1] != factors[0]:
                    raise InputError(f"the header says {quoted(heading.unit)} and this row {quoted(unit)}.")
        return factors[0] if factors else None

    def _unit(self, unit: str, heading: Heading) -> float:
        quantity = self.numeric[heading]
        factor = unit_factor(unit, quantity)
        if factor is None:
            label = self.units.label(quantity)
            mend = f"Use one such as {label}." if label else "It takes a plain number."
            raise InputError(f"{quoted(unit)} is not a unit for this column. {mend}")
        if note := weight_note(unit, quantity):
            self.warnings.append(
                Message(
                    "{place}, column {header}: {unit} is read as {note}.",
                    place=self.sheet.place,
                    header=quoted(heading.text),
                    unit=quoted(unit),
                    note=note,
                )
            )
        return factor

    def _data(self, lines: list[Line], unit_row: Line | None) -> list[Line]:
        """Without comments, rules, a repeated header or a closing row of totals."""
        kept, skipped = [], []
        for line in lines:
            number, cells = line
            first = next(cell for cell in cells if cell != "")
            if cells == self.sheet.header[1] or (unit_row and cells == unit_row[1]):
                continue
            if all(cell == "" or cell in _DASHES for cell in cells):
                continue
            is_total = line is lines[-1] and isinstance(first, str) and key(first) in _TOTALS
            if is_total or (isinstance(first, str) and first.startswith(("# ", "---", "==="))):
                skipped.append(Message("row {number} ({text})", number=number, text=quoted(first)))
            else:
                kept.append(line)
        if skipped:
            note = Message("{place}: not read as data: {names}.", place=self.sheet.place, names=some(skipped))
            self.warnings.append(note)
        return kept

    def _unknown_columns(self) -> tuple[str, ...]:
        header = self.sheet.header[1]
        unnamed = set()
        for number, cells in self.body:
            if len(cells) > len(header) and self.sheet.separator:
                commas = ", or part the columns by semicolons if numbers have decimal commas"
                raise InputError(
                    f"{self.sheet.place}, row {number}, column {len(cells)}: {quoted(cells[-1])} stands "
                    f"beyond the header's {len(header)} columns. Name that column"
                    f"{commas if self.sheet.separator == ',' else ''}."
                )
            unnamed |= {index for index, cell in enumerate(cells) if cell != "" and _at(header, index) == ""}
        named = [
            cell if isinstance(cell, str) else f"column {index + 1}"
            for index in self.unread
            if (cell := header[index]) != ""
        ]
        return (*named, *(f"column {index + 1}, which has no header" for index in sorted(unnamed)))

    def _row(self, line: Line) -> Row:
        number, cells = line
        values = {}
        for heading in self.sheet.headings:
            cell = _at(cells, heading.index)
            try:
                if cell != "" and cell not in _DASHES:
                    values[heading.column.name] = self._value(cell, heading)
                elif heading.column.required:
                    raise InputError("the cell is empty, and needs a value.")
            except InputError as error:
                raise error.at(self._place(number, heading)) from None
        others = (_at(cells, index) for index in self.unread)
        remarks = tuple(cell for cell in others if isinstance(cell, str) and cell)
        return Row(self.sheet.place, number, values, self.headers, remarks)

    def _value(self, cell: Cell, heading: Heading) -> Any:
        if isinstance(cell, str) and _ERROR_CELL.fullmatch(cell):
            raise InputError(f"the cell holds the spreadsheet error {quoted(cell)}. Mend it and save again.")
        match heading.column.kind:
            case "text":
                return unguard_cell(as_text(cell))
            case "name":
                return unguard_cell(as_name(cell))
            case "flag":
                if (word := as_name(cell).casefold()) not in (*_YES, *_NO):
                    raise InputError(f"{quoted(cell)} is neither yes nor no.")
                return word in _YES
        if not isfinite(value := self._number(cell, heading)):
            raise InputError("the number is too large.")
        return value

    def _number(self, cell: Cell, heading: Heading) -> float:
        quantity, stated = self.numeric[heading], self.factors[heading]
        factor = stated or self.units.factor(quantity)
        if isinstance(cell, float):
            return cell * factor
        text = as_text(cell)
        typed = self.numbers.get(text)
        if typed and not typed.unit:
            return self.style.read(typed) * factor
        if typed and is_unit(typed.unit):
            return self.style.read(typed) * self._unit(typed.unit, heading)
        if text.startswith("(") and text.endswith(")") and split_number(text[1:-1].strip()):
            raise InputError(f"{quoted(text)} may be negative, as in accounts. Write it with a sign instead.")
        # An expression's bare numbers are in the problem file's units, which a header may contradict.
        if self.evaluate and factor == self.units.factor(quantity) and not re.fullmatch(r"[\d.,:/ -]+", text):
            return self.evaluate(text, quantity)
        raise InputError(f"{quoted(text)} is not a number.")
