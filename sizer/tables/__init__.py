"""CSV and Excel in and out, as people really save them."""

from sizer.tables.columns import Column
from sizer.tables.reader import Row, Table, read_table
from sizer.tables.text import decode, encoding_notes, read_bytes
from sizer.tables.writing import Cell, guard_cell, write_workbook

__all__ = [
    "Cell",
    "Column",
    "Row",
    "Table",
    "decode",
    "encoding_notes",
    "guard_cell",
    "read_bytes",
    "read_table",
    "write_workbook",
]
