"""Small designs, and their workshop papers read back."""

import io
from dataclasses import replace
from functools import cache

from openpyxl import load_workbook

import sizer
from sizer.report.calculation.outlines import WORKBOOK, calculation
from sizer.report.excel import workbook
from sizer.report.languages import Language
from sizer.report.workshop.sheets import workshop_sheets
from tests.command import ROOT
from tests.joints.models import king_post

STORED = ROOT / "tests" / "interface" / "format1" / "design.toml"


@cache
def post(section="2L 60x60x6 gap 8"):
    return sizer.size(king_post([section], joints={"plates": [8], "bolt_diameters": [16]}))


@cache
def example(name):
    return sizer.check(ROOT / "problems" / f"{name}.toml")


def book(result, lang="en", values=True):
    data = workbook(calculation(result, WORKBOOK), Language(), (workshop_sheets(result), Language(lang)))
    return load_workbook(io.BytesIO(data), data_only=values)


def sheet(result, name):
    """Its table by the headers without their units, and the notes under it."""
    data = workbook(workshop_sheets(result), Language())
    header, *rows = load_workbook(io.BytesIO(data), data_only=True)[name].values
    titles = [title.split(" (")[0] for title in header]
    table = [dict(zip(titles, row, strict=True)) for row in rows if any(row[1:])]
    return table, " ".join(row[0] for row in rows if row[0] and not any(row[1:]))


def with_reports(result, **reports):
    """The same assessment with these joints in place of its own, as another kind of joint might give them."""
    found = sizer.check(result.problem, result.design).assessment
    found.connections = reports
    found.at_nodes = {name: joint for name, joint in reports.items() if name in result.problem.nodes}
    found.joints = replace(found.joints, undesigned=())
    return found
