"""A further report is one outline, which all three renderers show."""

import io

import pytest
from openpyxl import load_workbook

import sizer
from sizer.messages import Message
from sizer.report.calculation import design
from sizer.report.calculation.blocks import Field, Listing, Paragraph
from sizer.report.calculation.outlines import PAGE, TERMINAL, WORKBOOK, calculation, chapter
from sizer.report.console import console
from sizer.report.excel import workbook
from sizer.report.html import html_report
from sizer.report.languages import Language
from sizer.report.terminal import print_calculation
from tests.report.cases import Page, offered, triangle

# 18 m of 1000 mm² weigh 141.3 kg. The tie carries 40 kN, and yields at 0.9 × 240 × 1000 = 216 kN.
STOCK = {"stock": {"sections": [{"name": "S1", "area": 1000, "rx": 40, "ry": 40}]}}


def tie(subject):
    members = subject.result["members"]
    pull = Field(Message("Tension"), lambda name: members[name]["tension"], subject.unit["force"])
    yield Listing([Field(Message("Member"), str), pull], ["AB"])
    yield Paragraph("<b>=Ask the shop</b>")
    yield subject.workings(("", subject.checks("AB")))
    yield from subject.figures.forces()


SHORT = [chapter("What to buy", design.groups, "name section mass"), chapter("The tie", tie)]


@pytest.fixture(scope="module")
def short():
    return calculation(sizer.check(triangle(section="S1", catalogs=STOCK)), SHORT)


def test_in_the_terminal(short, capsys):
    print_calculation(console(), short, Language())
    text = " ".join(capsys.readouterr().out.replace("─", "").split())
    assert "What to buy Group Section Mass (kg) bars S1 141.3" in text
    assert "The tie Member Tension (kN) AB 40.00 <b>=Ask the shop</b>" in text
    assert "P 40.00 216.0 kN 0.185 pass" in text and "Axial force (kN)" in text


def test_on_a_page(short):
    page = Page(html_report(short, Language()))
    page.assert_sound()
    assert "What to buy Group Section Mass (kg) bars S1 141.3" in page.text
    assert "The tie Member Tension (kN) AB 40 <b>=Ask the shop</b>" in page.text
    assert "P 40 kN 216 kN 0.185" in page.text and {"+40", "−50"} <= set(page.drawn)
    assert page.count("h2") == len(page.links) == 2


def test_in_a_workbook(short):
    book = load_workbook(io.BytesIO(workbook(short, Language())))
    assert book.sheetnames == ["What to buy", "The tie"]
    bought, tied = (list(sheet.values) for sheet in book)
    assert bought == [("Group", "Section", "Mass (kg)"), ("bars", "S1", pytest.approx(141.3))]
    assert tied[1][:2] == ("AB", pytest.approx(40))
    (yielding,) = (row for row in tied if row[0] == "tension-yield")
    assert yielding[3:8] == pytest.approx((40, 216, "kN", 40 / 216, "pass"))


def test_each_renderer_takes_a_language(short, capsys):
    language = Language("id")
    print_calculation(console(), short, language)
    assert "Tarik (kN)" in capsys.readouterr().out
    assert "Tarik (kN)" in Page(html_report(short, language)).text
    assert load_workbook(io.BytesIO(workbook(short, language)))["The tie"]["B1"].value == "Tarik (kN)"


@pytest.mark.parametrize("outline", [TERMINAL, PAGE, WORKBOOK], ids=["terminal", "page", "workbook"])
def test_each_shipped_outline_comes_out_in_every_renderer(outline, capsys):
    made = calculation(sizer.size(offered(["2L 90x90x7"], joints={})), outline)
    print_calculation(console(), made, Language())
    book = load_workbook(io.BytesIO(workbook(made, Language())))
    cells = str([list(sheet.values) for sheet in book])
    for text in (capsys.readouterr().out, Page(html_report(made, Language())).text, cells):
        assert "2L 90x90x7" in text and "it passes" in text.lower()
