"""The workbook, read back."""

import io

import pytest
from openpyxl import load_workbook
from pytest import approx

import sizer
from tests.command import ROOT
from tests.report.cases import offered, triangle, workbook

SHEETS = ["Summary", "Groups", "Checks", "Joints", "Forces", "Reactions", "Bill of materials"]


def sheets(result):
    book = load_workbook(io.BytesIO(workbook(result)))
    assert book.sheetnames == SHEETS
    tables = {sheet.title: list(sheet.values) for sheet in book}
    return {
        name: [dict(zip(header, row, strict=True)) for row in rows]
        for name, (header, *rows) in tables.items()
    }


def test_figures_are_numbers_in_the_units_of_their_headers():
    catalogs = {"stock": {"sections": [{"name": "S1", "area": 10, "rx": 4, "ry": 4}]}}
    result = sizer.check(
        triangle(section="S1", catalogs=catalogs, load=6, units={"force": "tf", "section": "cm"})
    )
    found = sheets(result)
    assert [row["Axial in P (tf)"] for row in found["Forces"]] == approx([4, -5, -5])
    assert [row["Fy (tf)"] for row in found["Reactions"]] == approx([3, 3])
    assert found["Groups"][0]["Area (cm²)"] == approx(10)
    (bought,) = found["Bill of materials"]
    assert (bought["Pieces"], bought["Length (m)"], bought["Mass (kg)"]) == approx((3, 18, 18 * 7.85))
    tie = next(row for row in found["Checks"] if row["Check"] == "tension-yield")
    assert (tie["Demand"], tie["Capacity"], tie["Unit"]) == (approx(4), approx(216 / 9.80665), "tf")
    summary = [(row["Item"], row["Value"]) for row in found["Summary"]]
    assert ("Total mass (kg)", approx(141.3)) in summary
    assert [text for item, text in summary if item == "Warning"] == result.warnings != []
    assert [text for item, text in summary if item == "Not checked"] == result.not_checked != []


@pytest.mark.parametrize("name", ["railway-bridge", "tested-roof-truss", "base-plate"])
def test_the_bill_sums_to_the_mass_and_the_checks_hold_the_largest_ratio(name):
    result = sizer.check(ROOT / "problems" / f"{name}.toml")
    found = sheets(result)
    mass = f"({result['units']['mass']})"
    assert sum(row[f"Mass {mass}"] for row in found["Bill of materials"]) == approx(result.mass)
    assert max(row["Ratio"] for row in found["Checks"]) == approx(result.max_ratio)
    bolts = sum(row["Count"] * row["Bolts"] for row in found["Joints"] if row["End"] is None)
    assert bolts == sum(
        row["Pieces"] for row in found["Bill of materials"] if row["Kind"] in ("bolt", "anchor")
    )


def test_a_design_that_does_not_pass_is_marked():
    found = sheets(sizer.size(offered(["SHS 50x50x2.3"])))
    summary = {row["Item"]: row["Value"] for row in found["Summary"]}
    assert summary["Status"] == "infeasible" and "does not pass" in summary["Note"]
    assert "Total mass (kg)" not in summary and found["Groups"][0]["Verdict"] == "FAIL"
