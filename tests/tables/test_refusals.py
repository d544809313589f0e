"""What is wrong or ambiguous is refused, by file, row and column."""

import datetime
import tracemalloc

import pytest

from sizer.errors import InputError
from sizer.tables import limits, read_bytes
from tests.tables.samples import CELLS, CLEAN, read, rewritten, values, workbook

AT_LENGTH = "members.csv, row 3, column 'length': "


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("member;length\n1;2,5\n2;1.250", AT_LENGTH + "'1.250' is ambiguous.*Write 1250 .* or 1,250 "),
        ('member,length\n1,2.5\n2,"1,250"', AT_LENGTH + "'1,250' is ambiguous"),
        ('member,length\n1,2\n2,"1,250"', AT_LENGTH + "'1,250' is ambiguous"),
        ("member;length\n1;2\n2;1.250", AT_LENGTH + "'1.250' is ambiguous"),
        ("member,length\n1,2\n2,2,5", "row 3, column 3: .*decimal commas"),
        ("member,length\n1,2\n2,", AT_LENGTH + "the cell is empty"),
        ("member,length\n1,2\n2,nan", AT_LENGTH + "'nan' is not a number"),
        ("member,length\n1,2\n2,1e999", AT_LENGTH + "the number is too large"),
        ("member,length\n1,2\n2,1.2.3", AT_LENGTH + "'1.2.3' is not a number"),
        ("member,length\n1,2\n2,1 2", AT_LENGTH + "'1 2' is not a number"),
        ("member,length\n1,2\n2,(12)", AT_LENGTH + ".*may be negative"),
        ("member,length\n1,2\n2,5 kN", AT_LENGTH + "'kN' is not a unit for this column"),
        ("member,length\n1,2\n2,#REF!", AT_LENGTH + ".*spreadsheet error"),
        ('member,length,group\n1,2,"a\n2,3,b\n', "row 2: a quotation mark is not closed"),
        ("member,length (kN)\n1,2", "row 1, column 'length .kN.': 'kN' is not a unit"),
        ("member,length (hasta)\n1,2", "'hasta' is not a unit"),
        ("member,length (m)\n,mm\n1,2", "row 2, .*the header says 'm' and this row 'mm'"),
        ("member,length,Panjang\n1,2,3", "'length' and 'Panjang' both give 'length'"),
        ("title\nmember,lenght\n1,2", "row 2: the header has no column 'length'. It has 'member', 'lenght'"),
        ("1,2\n2,3", "found no header"),
        (" \n", "the table is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "members.csv: .*not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save it as .xlsx"),
        (workbook(members=CELLS)[:-200], "cannot read this as an Excel workbook"),
        (workbook(old=CELLS, new=CELLS), "several sheets could be this table: 'old', 'new'"),
    ],
    ids=lambda value: ascii(value)[:40] if isinstance(value, str) else "bytes",
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text", ["member,length\n1,1.250", "member;length\n1;1,250\n2;0,5", "member;length\n1;1.250\n2;0.5"]
)
def test_three_decimals_are_no_doubt_where_the_file_shows_its_mark(text):
    assert values(text)[0]["length"] == 1250
    assert read(text).warnings == ()


def test_three_decimals_on_no_evidence_get_a_warning():
    assert "'1,250' and its like are read as decimals" in read("member;length\n1;1,250").warnings[0]


def test_a_date_is_never_an_expression():
    with pytest.raises(InputError, match="'1/2/2024' is not a number"):
        read("member,length\n1,1/2/2024", evaluate=lambda text, quantity: 0.0)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=5/2", "no stored value"),
        ("#DIV/0!", "error '#DIV/0!'"),
        (datetime.date(2024, 5, 2), "date"),
        (True, "not a number"),
    ],
)
def test_unusable_cells(cell, message):
    with pytest.raises(InputError, match=f"sheet 'bars', row 3, column 'length': .*{message}"):
        read(workbook(bars=[*CELLS[:2], [2, "web", cell]]))


def test_a_zero_that_stands_in_for_a_formulas_value():
    book = rewritten(workbook(bars=[CELLS[0], [1, "a", 2, "=5*2"]]), b"<v />", b"<v>0</v>")
    with pytest.raises(InputError, match="no stored value"):
        read(book)


def test_an_unusable_cell_in_an_unread_column_does_no_harm():
    assert values(workbook(bars=[["member", "length", "date"], [1, 2, datetime.date(2024, 5, 2)]])) == [
        {"member": "1", "length": 2000}
    ]


def test_missing_sheet():
    with pytest.raises(InputError, match=r"no sheet 'batan'\. Did you mean 'batang'"):
        read(workbook(batang=CELLS), sheet="batan")


def test_files_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_bytes(tmp_path / "none.csv")
    with pytest.raises(InputError, match="a folder"):
        read_bytes(tmp_path)
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 50 MB"):
        read_bytes(tmp_path / "big.csv")


def _padded(part_end, size):
    return rewritten(workbook(bars=CELLS), part_end, b" " * size + part_end)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: (CLEAN + "3,,1\n" * limits.ROWS).encode(), "too many rows"),
        (lambda: (CLEAN + "\n" * limits.LINES).encode(), "too many lines"),
        (lambda: rewritten(workbook(bars=CELLS), b"</worksheet>", b"<a/>" * 400_000), "beside the rows"),
        (lambda: (CLEAN + "," * 200_000).encode(), "the line is too long"),
        (lambda: (CLEAN + "1," * 2000).encode(), "too many columns"),
        (lambda: _padded(b"</styleSheet>", limits.SHARED_PART_BYTES), "strings and styles unpack to 20 MB"),
        (
            lambda: rewritten(
                workbook(bars=CELLS), b"</sheetData>", b"<row><c></c></row>" * (limits.ROWS + 1000)
            ),
            "many rows",
        ),
        (
            lambda: rewritten(
                workbook(bars=CELLS), b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'
            ),
            "entities",
        ),
    ],
)
def test_limits_are_met_in_little_memory(make, message, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 20_000)
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_limit_on_the_unpacked_workbook(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2_000_000)
    with pytest.raises(InputError, match="unpacks to 3 MB, and the limit is 2 MB"):
        read(_padded(b"</sheetData>", 3_000_000))
