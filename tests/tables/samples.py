"""One small table of members, and its values in N and mm."""

import io
import zipfile

import pytest
from openpyxl import Workbook

from sizer.tables import Column, read_table

COLUMNS = (
    Column("member", "name", required=True),
    Column("group"),
    Column("length", "length", required=True),
    Column("tension", "force"),
    Column("area", "area"),
)
CLEAN = "member,group,length,tension,area\n1,tepi Ø,2.5,1250.5,480\n2,web,0.75,-12,\n"
CELLS = [
    ["member", "group", "length", "tension", "area"],
    [1, "tepi Ø", 2.5, 1250.5, 480],
    [2, "web", 0.75, -12],
]
VALUES = [
    pytest.approx({"member": "1", "group": "tepi Ø", "length": 2500, "tension": 1_250_500, "area": 480}),
    pytest.approx({"member": "2", "group": "web", "length": 750, "tension": -12_000}),
]


def read(data, columns=COLUMNS, **options):
    return read_table(data.encode() if isinstance(data, str) else data, "members.csv", columns, **options)


def values(data, columns=COLUMNS, **options):
    return [dict(row) for row in read(data, columns, **options).rows]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def rewritten(data, old, new):
    """The workbook with a piece of its XML replaced."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(old in content for content in parts.values())
        for name, content in parts.items():
            copy.writestr(name, content.replace(old, new))
    return stream.getvalue()
