import io

import numpy as np
import pytest
from openpyxl import load_workbook

from sizer.tables import guard_cell, write_workbook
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
