"""The CSV files and workbooks that a problem names."""

from collections.abc import Sequence
from typing import Any

from sizer.errors import InputError, placed
from sizer.expressions import Scope
from sizer.inputs.fields import validate
from sizer.inputs.source import Source
from sizer.tables import Column, Row, Table, read_bytes, read_table
from sizer.units import Quantity, Units


class Sheets:
    def __init__(self, source: Source, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self.read: dict[str, bytes] = {}
        self._converted = Scope(Units(length="mm", force="N"))

    def data(self, file: str, place: str) -> bytes:
        if file not in self.read:
            kept = self.source.tables
            with placed(place):
                self.read[file] = kept[file] if file in kept else read_bytes(self.source.path(file))
        return self.read[file]

    def table(self, file: str, sheet: str | None, columns: Sequence[Column], place: str) -> Table:
        """Its warnings are not yet passed on, so that other columns may still be tried."""
        data, scope = self.data(file, place), self.scope
        return read_table(data, file, columns, units=scope.units, sheet=sheet, evaluate=self._number)

    def _number(self, text: str, quantity: Quantity) -> float:
        try:
            return self.scope.number(text, quantity)
        except InputError as error:
            raise error if text in str(error) else error.at(f"{text!r:.60} is not a number") from None

    def rows(self, table: Table) -> tuple[Row, ...]:
        if not table.rows:
            raise InputError(f"{table.place}: the table has no rows below its header.")
        self.scope.notes += table.warnings
        return table.rows

    def entry(self, kind: Any, cells: Any, row: Row) -> Any:
        """A row's cells, which are in N and mm by now, checked as the same entry in the file would be."""
        with placed(row.place()):
            return validate(kind, cells, self._converted)
