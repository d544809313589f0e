import io

import numpy as np
import pytest
from openpyxl import load_workbook

from sizer.tables import Cell, guard_cell, write_workbook, writing
from tests.tables.samples import values

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)"]


@pytest.mark.parametrize("text", [*FORMULAS, "\t=1", " =1"])
def test_csv_text_cannot_start_a_formula(text):
    assert guard_cell(text) == "'" + text


def test_numbers_and_plain_text_pass_the_guard():
    assert [guard_cell(value) for value in (-1.5, 3, None, "WF 200")] == [-1.5, 3, None, "WF 200"]


def test_a_guarded_name_reads_back():
    assert values(f"member,length\n{guard_cell('-A')},1")[0]["member"] == "-A"


def test_workbook_keeps_numbers_and_text_apart():
    row = [np.float64(-1.5), np.int64(3), "12", "#N/A", "a\x07b", None, float("nan"), float("inf")]
    book = load_workbook(io.BytesIO(write_workbook({"a/b": (FORMULAS, [row])})))
    header, cells = book["a-b"].iter_rows()
    assert [(cell.value, cell.data_type) for cell in header[:4]] == [(text, "s") for text in FORMULAS]
    assert [cell.value for cell in cells] == [-1.5, 3, "12", "#N/A", "a\ufffdb", None, None, "inf"]
    assert [cell.data_type for cell in cells[:4]] == ["n", "n", "s", "s"]


def test_a_formula_is_live_and_carries_its_value():
    rows = [[2, 3, Cell(6, formula="A[0]*B[0]")], [None, None, Cell(6, ("bold",), "SUM(C[-1]:C[-1])")]]
    data = write_workbook({"sum": (["a", "b", "c"], rows)})
    live, cached = (load_workbook(io.BytesIO(data), data_only=only)["sum"] for only in (False, True))
    assert [cell.value for cell in live["C"]] == ["c", "=A2*B2", "=SUM(C2:C2)"]
    assert [cell.value for cell in cached["C"]] == ["c", 6, 6]


@pytest.mark.parametrize("text", ["<r><t>a</t></r>", "<r>&</r>", "<r>", "{=1+1}", "mailto:a", " a "])
def test_text_that_looks_like_markup_stays_text(text):
    cell = load_workbook(io.BytesIO(write_workbook({"a": (["a"], [[text]])})))["a"]["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_rows_that_a_sheet_cannot_hold_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(writing, "_MOST_ROWS", 2)
    book = load_workbook(io.BytesIO(write_workbook({"a": (["n"], [[1], [2], [3]])})))
    assert {sheet.title: list(sheet.values) for sheet in book} == {
        "a": [("n",), (1,), (2,)],
        "a (2)": [("n",), (3,)],
    }
