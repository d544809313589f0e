"""Names and titles stay text in the report and the workbook."""

import io
import re

import pytest
from openpyxl import load_workbook

import sizer
from tests.report.cases import Page, html_report, triangle, workbook

NAMES = ["<script>x</script>", "=1+1", "[bold]x", "\"'><b id=x>", "</svg>&amp;", "{0}{{7}}", "@A1", "-2+3"]


def named(name):
    """The name is the title, a note, and that of a node, a member, a group, a steel and a load case."""
    problem = triangle(member=name, node=name, case=name, group=name, title=name, not_checked=[name])
    problem["groups"] = {name: {"material": name, "section": "2L 90x90x7"}}
    problem["materials"] = {name: {"grade": "BJ37"}}
    return sizer.size(problem | {"joints": {}})


@pytest.fixture(scope="module")
def plain_tags():
    return {(tag, key) for tag, found in Page(html_report(named("plain"))).tags for key in ("", *found)}


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(name, plain_tags):
    result = named(name)
    for lang in ("en", "id"):
        page = Page(html_report(result, lang))
        page.assert_sound()
        assert {(tag, key) for tag, found in page.tags for key in ("", *found)} <= plain_tags
        assert page.count("script") == 1
        assert all(re.fullmatch(r"[a-z]+(-\d+)?", each) for each in page.ids)
        assert page.text.startswith(f"{name} {name} ") and name in page.drawn
    cells = [cell for sheet in load_workbook(io.BytesIO(workbook(result))) for row in sheet for cell in row]
    assert all(cell.data_type != "f" for cell in cells)
    holding = {cell.parent.title for cell in cells if cell.value == name and cell.data_type == "s"}
    assert len(holding) == 7
