"""Every ordinary way to save a table gives the clean file's values."""

import pytest

from sizer.tables import Column, decode
from sizer.units import Units
from tests.tables.samples import CELLS, CLEAN, VALUES, read, rewritten, values, workbook

SEMICOLONS = CLEAN.replace(",", ";")
COMMAS = SEMICOLONS.replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)

FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 LE unmarked": CLEAN.encode("utf-16-le"),
    "UTF-16 BE unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "DOS end mark": CLEAN + "\x1a",
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "sep line of its own": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": COMMAS,
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"' for line in COMMAS.splitlines()),
    "thousands by point": COMMAS.replace("1250,5", "1.250,5"),
    "thousands by comma": CLEAN.replace("1250.5", '"1,250.50"'),
    "thousands by space": COMMAS.replace("1250,5", "1\u202f250,5"),
    "exponent": COMMAS.replace("1250,5", "1,2505E+03"),
    "title": "Daftar batang; gudang A, tahap 2\nLength\n\n" + SEMICOLONS,
    "empty rows": "\n,,,,\n" + CLEAN.replace("\n", "\n\n , ,\n"),
    "empty columns": "\n".join(f",{line},," for line in CLEAN.splitlines()),
    "stray spaces": CLEAN.replace(",", " ,\u00a0 ").replace("tepi Ø", "tepi\u00a0Ø\u200b"),
    "Unicode minus": CLEAN.replace("-", "−"),
    "upper case": HEADER.upper() + "\n" + BODY,
    "Indonesian": "Nama Batang,Kelompok,Panjang,Gaya Tarik,Luas\n" + BODY,
    "header over two lines": 'member,group,"Panjang\n(m)",tension,area\n' + BODY,
    "header repeated": CLEAN.replace("\n2,", f"\n{HEADER}\n2,"),
    "symbols in the header": "member,group,Panjang (L) [m],Tarik (+),area\n" + BODY,
    "units in the header": "Batang;Grup;Panjang (MM);tension_N;A [cm²]\n"
    "1;tepi Ø;2500;1250500;4,8\n2;web;750;-12000",
    "units under the header": f"{HEADER}\n,-,(cm),KN,cm^2\n1,tepi Ø,250,1250.5,4.8\n2,web,75,-12,\n",
    "units in the cells": CLEAN.replace("2.5", "2500 mm").replace("480", "4.8cm2"),
    "names as decimals": CLEAN.replace("\n1,", "\n1.0,").replace("\n2,", '\n"2,00",'),
    "row of dashes": f"{HEADER}\n-,,-,-,-\n{BODY}",
    "dash for none": CLEAN.replace("-12,", "-12,-"),
    "workbook": workbook(members=CELLS),
    "workbook with a title": workbook(members=[["Gudang"], [], *([None, *row] for row in CELLS)]),
    "workbook of text": workbook(members=[line.split(";") for line in COMMAS.splitlines()]),
    "workbook with other sheets": workbook(cover=[["Gudang"]], members=CELLS, nodes=[["node", "x"], [1, 0]]),
    "workbook of a wrong declared size": rewritten(workbook(members=CELLS), b'ref="A1:E3"', b'ref="A1"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_form_reads_as_the_clean_file(form):
    assert values(FORMS[form]) == VALUES
    assert ["Windows-1252" in each for each in read(FORMS[form]).warnings] == [True] * (
        form == "Windows-1252"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_decoding(encoding):
    assert decode('title = "WF 200×100 – atap"\r\nformat = 1\r'.encode(encoding)) == (
        'title = "WF 200×100 – atap"\nformat = 1\n'
    )


def test_bare_numbers_are_in_the_callers_units():
    assert values("member,length,tension\na,20,3", units=Units(length="cm", force="kgf")) == [
        pytest.approx({"member": "a", "length": 200, "tension": 29.41995})
    ]


@pytest.mark.parametrize(
    ("quantity", "unit", "value"),
    [
        ("moment", "kN.m", 1e6),
        ("moment", "KNm", 1e6),
        ("moment", "Kip-in", 112_984.83),
        ("stress", "kg/cm²", 0.0980665),
        ("stress", "mpa", 1),
        ("line_load", "kg/m'", 0.00980665),
        ("mass_per_length", "kg/m", 0.001),
        ("inertia", "x10^6 mm4", 1e6),
        ("modulus", "10³ mm³", 1e3),
        ("mass", "ton", 1000),
        ("number", "%", 0.01),
    ],
)
def test_units_in_a_header(quantity, unit, value):
    assert values(f"q ({unit})\n1", [Column("q", quantity)]) == [{"q": pytest.approx(value)}]


@pytest.mark.parametrize(
    ("unit", "newtons", "said"), [("ton", 9806.65, "tonne-force"), ("Kg", 9.80665, "kilogram")]
)
def test_a_mass_under_a_force_is_its_weight_and_is_said_so(unit, newtons, said):
    table = read(f"batang,panjang,Tarik ({unit})\n1,1,1")
    assert table.rows[0]["tension"] == pytest.approx(newtons)
    assert said in table.warnings[0]


def test_a_running_number_gives_way_to_the_name_and_unread_columns_are_reported():
    table = read("No,Batang,Panjang,,Keterangan\n1,A1,2,x,baru")
    assert table.rows[0]["member"] == "A1"
    assert table.unknown == ("No", "Keterangan", "column 4, which has no header")
    assert "'Keterangan'" in table.warnings[0]


def test_a_row_of_totals_is_left_out_with_a_warning():
    table = read(CLEAN + "Jumlah,,3.25,,\n")
    assert [dict(row) for row in table.rows] == VALUES
    assert "row 4" in table.warnings[0]


def test_names_keep_what_tells_them_apart():
    assert [row["member"] for row in values("member,length\n01,1\n1.10,1\n1.1,1\n10,1")] == [
        "01",
        "1.10",
        "1.1",
        "10",
    ]


def test_flags():
    assert [row["on"] for row in values("on\nYa\ntidak\n1.0\nFALSE", [Column("on", "flag")])] == [
        True,
        False,
    ] * 2


def test_expressions_go_to_the_caller():
    rows = values("member,length\n1,2 * span", evaluate=lambda text, quantity: {"2 * span": 7.0}[text])
    assert rows[0]["length"] == 7


def test_a_sheet_is_named_in_any_case():
    assert values(workbook(Old=CELLS[:2], New=CELLS), sheet="new") == VALUES


def test_a_formula_gives_its_stored_value():
    book = workbook(members=[CELLS[0], [1, "tepi Ø", "=5/2", 1250.5, 480], CELLS[2]])
    assert values(rewritten(book, b"<f>5/2</f><v />", b"<f>5/2</f><v>2.5</v>")) == VALUES


def test_utf8_with_a_stray_windows_byte():
    assert decode("Ø × ".encode() + "é".encode("cp1252")) == "Ø × é"


def test_thousands_are_no_doubt_where_another_number_has_both_marks():
    assert [row["length"] for row in values("member;length (mm)\n1;1.250\n2;2.500,5")] == [1250, 2500.5]
