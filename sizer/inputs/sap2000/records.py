"""The tables of an export, whether it is text, a workbook or one sheet saved as CSV."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from sizer.errors import InputError
from sizer.tables import decode, delimited, encoding_notes, limits
from sizer.tables.cells import Cell, Line, as_name, as_text, check_count
from sizer.tables.columns import key
from sizer.tables.numbers import Style, split_number
from sizer.tables.text import quoted, tidy
from sizer.tables.unit_names import is_unit, unit_factor
from sizer.tables.workbook import Workbook, is_workbook
from sizer.units import FORCES, LENGTHS, POWERS, Quantity

FORCE_TABLE = "ELEMENT FORCES - FRAMES"

_TITLE = re.compile(r'"?\s*TABLE\s*:\s*"*([^"]+)', re.IGNORECASE)
_PAIR = re.compile(r'\s*([^\s="]{1,80}) ?=(?: (?!\s|\S*=))?(?:"([^"]*)"|([^\s"]\S*)?)')
_KINDS_OF_FIELD = ("text", "yesno", "unitless", "degrees", "radians")
_LARGEST = 1e25
_SMALLEST = 1e-25


@dataclass
class Export:
    filename: str
    tables: dict[str, list["SapRecord"]] = field(default_factory=dict)  # by title, in capitals
    force: str | None = None  # the model's current units
    length: str | None = None
    whole: bool = True  # False for a text file that lacks its last line
    notes: list[str] = field(default_factory=list)

    def rows(self, title: str) -> list["SapRecord"]:
        rows = self.tables.get(title, [])
        for row in rows:
            if row.has(""):
                raise row.error(quoted(row.cells[""]), "this belongs to no field. The file is damaged here.")
        return rows

    def starting(self, words: str) -> list["SapRecord"]:
        return [row for title in self.tables if title.startswith(words) for row in self.rows(title)]

    def by(self, title: str, name: str) -> dict[str, "SapRecord"]:
        """A table with one row for each name."""
        found: dict[str, SapRecord] = {}
        for row in self.rows(title):
            if found.setdefault(label := row.name(name), row).cells != row.cells:
                raise row.error(name, f"{quoted(label)} has a different row above. Keep one of the two.")
        return found


@dataclass(frozen=True)
class SapTable:
    """What the rows of one table share."""

    export: Export
    place: str  # before a row's number
    units: dict[str, str] = field(default_factory=dict)  # by field
    style: Style | None = None  # None: SAP2000's own text, which never groups thousands


@dataclass(frozen=True, slots=True)
class SapRecord:
    source: SapTable
    row: int
    cells: dict[str, Cell]  # by field, in small letters

    def has(self, name: str) -> bool:
        return name.lower() in self.cells

    def error(self, name: str, cause: str) -> InputError:
        return InputError(f"{self.source.place} {self.row}, {name}: {cause}")

    def text(self, name: str, default: str | None = None) -> str:
        return as_text(self._cell(name, default))

    def word(self, name: str, default: str | None = None) -> str:
        """A keyword, in small letters and without spaces."""
        return key(as_name(self._cell(name, default)))

    def name(self, name: str) -> str:
        return as_name(self._cell(name, None))

    def yes(self, name: str, default: bool = False) -> bool:
        word = self.word(name, str(default))
        if word not in ("yes", "true", "no", "false"):
            raise self.error(name, f"{quoted(self.text(name))} is neither Yes nor No.")
        return word in ("yes", "true")

    def number(self, name: str, quantity: Quantity = "number", default: float | None = None) -> float:
        """In N and mm. A `density` is a weight by volume."""
        if default is not None and not self.has(name):
            return default
        cell = self._cell(name, None)
        try:
            value = cell if isinstance(cell, float) else self._typed(as_text(cell))
            value = value and value * self._factor(name, quantity)
        except InputError as error:
            raise self.error(name, str(error)) from None
        if not abs(value) < _LARGEST:
            raise self.error(name, f"{quoted(cell)} is far outside any real range.")
        return value if abs(value) > _SMALLEST else 0.0

    def _cell(self, name: str, default: str | None) -> Cell:
        cell = self.cells.get(name.lower(), default)
        if cell is None:
            raise self.error(name, "this field is missing. Export the table with all its fields.")
        try:
            as_text(cell)
        except InputError as error:
            raise self.error(name, str(error)) from None
        return cell

    def _typed(self, text: str) -> float:
        typed = split_number(text)
        if typed is None or typed.unit:
            raise InputError(f"{quoted(text)} is not a number.")
        if style := self.source.style:
            return style.read(typed)
        return typed.value(typed.doubtful_mark or typed.proven_mark or ".")

    def _factor(self, name: str, quantity: Quantity) -> float:
        if quantity == "number":
            return 1.0
        export = self.source.export
        if unit := self.source.units.get(name.lower()):
            if factor := _column_factor(unit, quantity):
                return factor
            raise InputError(f"{quoted(unit)} is not a unit for this column.")
        if export.force is None or export.length is None:
            raise InputError(
                "its unit is not given. Export the table Program Control too, or the row of units."
            )
        powers = {"stress": {"force": 1, "length": -2}, "density": {"force": 1, "length": -3}}
        power = powers.get(quantity, POWERS[quantity])
        lengths = power.get("length", 0) + power.get("section", 0)
        return FORCES[export.force] ** power.get("force", 0) * LENGTHS[export.length] ** lengths


def _column_factor(unit: str, quantity: Quantity) -> float | None:
    if quantity != "density":
        return unit_factor(re.sub("(?i)/rad$", "", unit), quantity)
    above, _, below = unit.partition("/")
    force, volume = unit_factor(above, "force"), unit_factor(below, "modulus")
    return force / volume if force and volume else None


def read_export(data: bytes, filename: str) -> Export:
    export = Export(filename)
    if is_workbook(data):
        book = Workbook(data, filename)
        for sheet in book.names:
            _read_sheet(export, book.lines(sheet), book.place(sheet), None)
    else:
        try:
            text = decode(data)
        except InputError as error:
            raise InputError(f"{filename}: {error} A model (.sdb) must be exported as .s2k first.") from None
        export.notes += encoding_notes(data, Path(filename).name)
        delimited.check_rows(text, filename)
        if re.search(r"(?im)^[^\S\n]{0,99}TABLE ?:.*\n\s{0,999}\w{1,80} ?=", text):
            _read_text(export, text)
        else:
            weighted = text[:5000].replace("\t", "\t\t").replace(";", ";;")
            separator = max(delimited.separators(text), key=weighted.count)
            lines = list(delimited.read_lines(text, separator, filename))
            _read_sheet(export, lines, filename, "." if separator == "," else None)
    if not export.tables:
        raise InputError(
            f"{filename}: found no SAP2000 tables. Choose File > Export there, as .s2k or as Excel. "
            "A table of your own needs no import: name it under [tables] in a problem file."
        )
    _read_units(export)
    return export


def _title(text: str) -> str:
    return " - ".join(filter(None, map(tidy, re.split(r"(?:^|\s)[-–](?:\s|$)", text.upper()))))


def _statements(text: str, filename: str) -> Iterator[tuple[int, str]]:
    """Lines with their continuations, by the number of the first."""
    pending: list[str] = []
    number = 0
    for number, line in enumerate(delimited.text_lines(text, filename), start=1):
        line = line.strip()
        if line.endswith("_") and not line[-2:-1].strip():
            pending.append(line[:-1])
            check_count(len(pending), limits.COLUMNS, "continued lines", f"{filename}, line {number}")
        elif line:
            yield number - len(pending), " ".join([*pending, line])
            pending = []
    if pending:
        yield number, " ".join(pending)


def _read_text(export: Export, text: str) -> None:
    source = SapTable(export, f"{export.filename}, line")
    rows: list[SapRecord] | None = None
    export.whole = False
    for number, line in _statements(text, export.filename):
        if title := _TITLE.match(line):
            rows, export.whole = export.tables.setdefault(_title(title[1]), []), False
        elif tidy(line).upper() == "END TABLE DATA":
            rows, export.whole = None, True
        elif rows is not None and not line.startswith("$"):
            rows.append(SapRecord(source, number, _fields(line)))


def _fields(line: str) -> dict[str, Cell]:
    """A row's `Key=Value` pairs. The rest goes under the empty key, and is refused if the table is read."""
    cells: dict[str, Cell] = {}
    position = 0
    while pair := _PAIR.match(line, position):
        if value := tidy(pair[2] or pair[3] or ""):
            cells[pair[1].lower()] = value
        position = pair.end()
    if rest := line[position:].strip():
        cells[""] = rest
    return cells


def _read_sheet(export: Export, lines: list[Line], place: str, usual_mark: str | None) -> None:
    firsts = (next((cell for cell in cells if cell and isinstance(cell, str)), "") for _, cells in lines)
    titles = {index: title[1] for index, title in enumerate(map(_TITLE.match, firsts)) if title}
    for start, stop in pairwise([*titles, len(lines)]):
        _read_block(export, _title(titles[start]), lines[start + 1 : stop], place, usual_mark)
    if not titles:  # a force table copied from the screen has no title
        for index, (_, cells) in enumerate(lines[:100]):
            if {"frame", "p"} <= {_heading(cell)[0] for cell in cells}:
                _read_block(export, FORCE_TABLE, lines[index:], place, usual_mark)
                break


def _heading(cell: Cell) -> tuple[str, str]:
    name, _, unit = (cell if isinstance(cell, str) else "").replace("[", "(").partition("(")
    return key(name), unit.strip(")] ")


def _read_block(export: Export, title: str, lines: list[Line], place: str, usual_mark: str | None) -> None:
    if not lines:
        return
    headings = [_heading(cell) for cell in lines[0][1]]
    names, units, body = [name for name, _ in headings], dict(headings), lines[1:]
    below = [cell for cell in body[0][1] if cell != ""] if body else []
    known = [isinstance(cell, str) and (key(cell) in _KINDS_OF_FIELD or is_unit(cell)) for cell in below]
    if 2 * sum(known) > len(known):
        given = zip(names, body.pop(0)[1], strict=False)
        units |= {name: cell for name, cell in given if isinstance(cell, str) and cell}
    texts = {cell for _, cells in body for cell in cells if isinstance(cell, str)}
    numbers = (typed for text in texts if (typed := split_number(text)) and not typed.unit)
    source = SapTable(export, f"{place}, row", units, Style.of(numbers, usual_mark))
    rows = export.tables.setdefault(title, [])
    for number, cells in body:
        fields = {name: cell for name, cell in zip(names, cells, strict=False) if name and cell != ""}
        if len(cells) > len(names) and usual_mark:
            fields[""] = cells[-1]
        rows.append(SapRecord(source, number, fields))


def _read_units(export: Export) -> None:
    for row in export.tables.get("PROGRAM CONTROL", []):
        if row.has("CurrUnits"):
            given = row.text("CurrUnits")
            force, length, *_ = [*re.split("[,;]", given), ""]
            export.force = _named(FORCES, unit_factor(force, "force"))
            export.length = _named(LENGTHS, unit_factor(length, "length"))
            if export.force is None or export.length is None:
                raise row.error("CurrUnits", f"{quoted(given)} does not name a force and a length.")


def _named(units: dict[str, float], factor: float | None) -> str | None:
    return next((name for name, size in units.items() if size == factor), None)
