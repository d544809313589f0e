"""Members with given forces."""

from dataclasses import astuple

import pytest

from sizer.errors import InputError
from tests.sap2000.exports import ROOF, adding
from tests.tables.samples import workbook

ROWS = [
    ["TABLE:  Element Forces - Frames"],
    ["Frame", "Station", "OutputCase", "CaseType", "StepType", "P", "V2", "V3", "T", "M2", "M3"],
    ["Text", "mm", "Text", "Text", "Text", "Kgf", "KN", "KN", "KN-m", "KN-m", "N-mm"],
    [1, 0, "DEAD", "LinStatic", None, 9999, 0, 0, 0, 0, 0],
    [1, 0, "U1", "Combination", None, -1000, -1.5, 0, 0, 0, 1e-9],
    [1, 1250, "U1", "Combination", None, -900, 0, 0, 0, 0.25, 2.5e6],
    [1, 2500, "U1", "Combination", None, -800, 1.25, 0, 0, 0, -3e6],
    [1, 0, "ENV", "Combination", "Max", 500, 0, 0, 0, 0, 0],
    [1, 0, "ENV", "Combination", "Min", -200, 0, 0, 0, 0, 0],
]
EXPECTED = [
    pytest.approx(("U1", 0, 9806.65, 3e6, 0.25e6, 1500)),
    pytest.approx(("ENV", 4903.325, 1961.33, 0, 0, 0)),
]


def delimited(rows, separator):
    return "\n".join(separator.join("" if cell is None else str(cell) for cell in row) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        workbook(forces=ROWS),
        workbook(forces=ROWS[1:]),
        delimited(ROWS, ","),
        delimited(ROWS[1:], "\t"),
        delimited(ROWS, ";").replace(".", ","),
    ],
    ids=["workbook", "no title", "commas", "pasted", "decimal commas"],
)
def test_extremes_of_each_combination(imported, content):
    found = imported(content)
    member = found.problem.members["1"]
    assert member.length == 2500
    assert [astuple(forces) for forces in member.forces] == EXPECTED
    assert any("not these load cases: DEAD" in note for note in found.notes)
    assert any("redundant" in line for line in found.problem.not_checked)


def test_beside_a_whole_model_the_forces_are_taken_on_request(imported):
    rows = [
        f"Frame={frame}   Station=0   OutputCase=U   CaseType=Combination   P=-10   T=0.1" for frame in "12"
    ]
    text = adding("ELEMENT FORCES - FRAMES", *rows)
    assert imported(text).problem.dimension == 2
    problem = imported(text, forces=True).problem
    assert [(m.length, m.group, m.forces[0].compression) for m in problem.members.values()] == [
        (6000, "PIPA", 10_000),
        (3750, "IWF 200", 10_000),
    ]
    assert "no forces of these combinations (1): 3" in problem.not_checked[0]
    assert "torsion, in frames (2): 1, 2" in problem.not_checked[1]


def test_a_spectrums_magnitude_acts_both_ways(imported):
    problem = imported(workbook(forces=[*ROWS[:3], [1, 900, "EQ", "LinRespSpec", "Max", 100]])).problem
    assert astuple(problem.members["1"].forces[0])[1:3] == pytest.approx((980.665, 980.665))
    assert any("taken as factored: EQ" in line for line in problem.not_checked)


def test_refusals(imported):
    with pytest.raises(InputError, match="Export Element Forces - Frames"):
        imported(ROOF, forces=True)
    with pytest.raises(InputError, match="sheet 'forces', row 3, Station: its unit is not given"):
        imported(workbook(forces=[*ROWS[:2], ROWS[5]]))
    with pytest.raises(InputError, match=r"row 10, P: '1\.250' is ambiguous"):
        imported(delimited(ROWS, ";").replace(".", ",") + "\n1;0;U1;Combination;;1.250")
