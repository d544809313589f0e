"""Whole member ends against the AISC Design Examples, and against the recalculated railway bridge."""

import tomllib

import pytest

import sizer
from tests.command import ROOT
from tests.joints.models import KSI, bar, capacities

A992 = {"steel": {"fy": 50, "fu": 65, "E": 29000}}
ONE_LINE = {"diameter": 0.75, "lines": 1, "rows": 4, "pitch": 3, "end_distance": 1.25}


def in_inches(section, end, materials=A992, thickness=0.5, **more):
    return capacities(bar(section, 100, end, thickness, units=KSI, materials=materials, **more))


def test_d1_a_wide_flange_by_its_flanges():
    found = in_inches("W8X21", {**ONE_LINE, "lines": 2}, group={"rotation": 90}, joints={"gussets": 2})
    assert found["tension-rupture"] == pytest.approx(211, rel=0.01)


def test_d2_an_angle_by_one_leg():
    assert in_inches("L4X4X1/2", ONE_LINE)["tension-rupture"] == pytest.approx(140, rel=0.01)


def test_d3_a_tee_welded_along_its_flange():
    found = in_inches(
        "WT6X20", {"weld": 0.25, "length": 16}, group={"rotation": 90}, joints={"fastener": "welded"}
    )
    assert found["tension-rupture"] == pytest.approx(245, rel=0.01)
    # The Manual's 1.392 kip for each inch of length and sixteenth of leg.
    assert found["weld"] == pytest.approx(2 * 16 * 4 * 1.392, rel=0.01)


def test_d4_a_slotted_tube():
    steel = {"steel": {"fy": 50, "fu": 62, "E": 29000}}
    found = in_inches("HSS6X4X3/8", {"weld": 0.25, "length": 16}, steel, joints={"fastener": "welded"})
    assert found["tension-rupture"] == pytest.approx(242, rel=0.01)


def test_j4a_slip_in_double_shear():
    found = in_inches("2L4X4X1/2X3/8", ONE_LINE, thickness=0.375, joints={"slip_critical": True})
    assert found["slip"] == pytest.approx(4 * 19.0, rel=0.01)


def test_iic1_bolts_and_tear_out():
    found = in_inches("L4X4X1/2", {**ONE_LINE, "diameter": 0.875, "end_distance": 1.5}, thickness=0.625)
    assert found["bolt-shear"] == pytest.approx(4 * 24.3, rel=0.01)
    assert found["bearing-gusset"] == pytest.approx(37.7 + 3 * 63.9, rel=0.01)


def test_iic1_whitmore_section():
    end = {"diameter": 0.875, "lines": 2, "rows": 3, "pitch": 4, "gauge": 4}
    chord = {**ONE_LINE, "rows": 12}
    document = bar("2L8X8X1/2X1/2", 0, end, units=KSI, materials=A992)
    document |= {
        "nodes": {"A": [0, 0], "B": [100, 0], "C": [200, 0], "D": [100, 100]},
        "supports": {"A": "pin", "C": "roller"},
        "members": {name: {"nodes": list(name), "group": "bar"} for name in ("AB", "BC", "AD", "DC", "BD")},
        "loads": {"P": {"nodal": {"B": [0, -100]}}},
        "joints": {"built": {"B": {"thickness": 0.5, "ends": {"AB": chord, "BD": end}}}},
    }
    assert capacities(document, "B", "BD")["whitmore-yield"] == pytest.approx(297, rel=0.01)


def test_t17_a_tee_by_its_flange():
    end = {"diameter": 22, "lines": 2, "rows": 4, "pitch": 100, "end_distance": 50}
    found = capacities(bar("T 150x200x12x12", 100, end, method="asd", group={"rotation": 90}))
    assert found["tension-rupture"] == pytest.approx(602.6, rel=0.002)


DIAGONAL = {"diameter": 22, "lines": 4, "rows": 5, "pitch": 100, "gauge": 303, "end_distance": 50}


def test_t12_a_diagonal_with_the_tabulated_shear_lag():
    end = {**DIAGONAL, "rows": 3}  # 1 − x̄/l is then below the table's 0.9
    document = bar("WF 406x403x16x24", 100, end, method="asd", group={"rotation": 90}, joints={"gussets": 2})
    assert capacities(document)["tension-rupture"] == pytest.approx(3689.6, rel=0.002)


def railway(node, ends, **keys):
    """The hand design under the full train, with one of its joints as built."""
    document = tomllib.loads((ROOT / "problems" / "railway-truss.toml").read_text(encoding="utf-8"))
    joint = {"thickness": 12, "ends": ends}
    document["joints"] |= {**keys, "built": {node: joint}}
    return sizer.check(document)["connections"][node]["ends"]


def by_name(end, figure):
    return {check["name"]: check[figure] for check in end["checks"]}


CHORD = {"diameter": 22, "lines": 4, "rows": 9, "pitch": 120, "end_distance": 50}


def test_the_end_diagonals_forty_bolts():
    bearing = railway("B0", {"1": CHORD, "14": DIAGONAL}, slip_critical=False)["14"]
    assert bearing["bolts"] == 40
    assert by_name(bearing, "ratio")["bolt-shear"] == pytest.approx(0.87, abs=0.005)
    assert by_name(bearing, "capacity")["bolt-shear"] == pytest.approx(40 * 70.705, rel=0.002)  # T19
    assert "slip" not in by_name(bearing, "ratio")
    gripped = railway("B0", {"1": CHORD, "14": DIAGONAL}, slip_critical=True)["14"]
    assert by_name(gripped, "ratio")["slip"] == pytest.approx(1.55, abs=0.005)


def test_t20_t24_bearing_and_gussets_of_a_tie():
    """Each figure is for one flange or one gusset."""
    ends = railway("B1", {"1": CHORD, "2": CHORD, "21": DIAGONAL, "15": DIAGONAL})
    found = by_name(ends["21"], "capacity")
    assert found["bearing-member"] == pytest.approx(2 * 4930.56, rel=0.002)
    assert found["whitmore-yield"] == pytest.approx(2 * 1374.0, rel=0.002)
    assert found["block-shear-gusset"] == pytest.approx(2 * 1350.0, rel=0.002)
