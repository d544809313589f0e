"""The 140 m arch bridge, against an independent pin-jointed reanalysis of its hand design.

`arch_forces.csv` has that reanalysis in kN: 1 kN at D8, each load, and the factored envelope.
"""

import tomllib

import numpy as np
import pandas as pd
import pytest

import sizer
from sizer.optimise.joints.fitter import JointFitter
from tests.command import ROOT, run_json

FILE = ROOT / "problems" / "arch-bridge.toml"
FORCES = pd.read_csv(ROOT / "tests" / "cases" / "arch_forces.csv", dtype={"member": str}, index_col="member")
MAIN = [f"main/{name}" for name in FORCES.index]


@pytest.fixture(scope="module")
def today():
    return sizer.check(FILE)


@pytest.fixture(scope="module")
def pinned():
    """Without the joints, which outweigh the 10% that the reanalysis allows for them."""
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    del document["joints"]
    for part in document["parts"].values():
        part.pop("joints", None)
        part["tables"] = {name: str(FILE.parent / path) for name, path in part["tables"].items()}
    return sizer.check(document)


@pytest.fixture
def truss(monkeypatch):
    """The file with its main trusses alone, and no joints."""
    monkeypatch.chdir(FILE.parent)
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    document["parts"] = {"main": document["parts"]["main"]}
    del document["joints"], document["parts"]["main"]["joints"]
    return document


def near(column, share=0.01):
    return pytest.approx(FORCES[column].to_numpy(), abs=share * FORCES[column].abs().max())


def forces(result, case):
    return np.array([result["load_cases"][case]["forces"][name] for name in MAIN])


def checks(result, member):
    return {check["name"]: check for check in result["members"][member]["checks"]}


def test_mass(today):
    assert today.member_mass == pytest.approx(900_709, abs=50)
    main = today.groups.mass[today.groups.index.str.startswith("main/")]
    assert main.sum() == pytest.approx(795_355, abs=50)


@pytest.mark.parametrize("case", ["DC", "DW"])
def test_permanent_forces(pinned, case):
    assert forces(pinned, case) == near(case, 0.001)


def test_braking(today):
    assert np.abs(forces(today, "BR")) == near("BR")


def test_live_load_forces(truss):
    del truss["design"]["combinations"], truss["parts"]["main"]["deflection_limits"]
    truss["combinations"] = {"LL": {"factors": {"LL": 1}}}
    members = sizer.check(truss).members.loc[MAIN]
    assert members.tension.to_numpy() == near("LL_high", 0.002)
    assert -members.compression.to_numpy() == near("LL_low", 0.002)


def test_a_unit_load_at_midspan(truss):
    truss["parts"]["main"]["loads"]["DW"] = {"nodal": {"D8": [0, -1]}}
    result = sizer.check(truss)
    assert forces(result, "DW") == near("unit", 1e-4)
    assert result["load_cases"]["DW"]["displacements"]["main/D8"][1] == pytest.approx(-0.023916e-3, rel=0.001)


def test_deflections_at_midspan(pinned, truss):
    dead = sum(pinned["load_cases"][case]["displacements"]["main/D8"][1] for case in ("DC", "DW"))
    assert dead == pytest.approx(-0.0881, rel=0.005)
    truss["parts"]["main"]["deflection_limits"][0]["nodes"] = "D8"
    (limit,) = sizer.check(truss)["limits"]
    assert (limit["demand"], limit["capacity"]) == pytest.approx((0.0118, 0.175), rel=0.005)


@pytest.mark.parametrize(
    ("member", "force"),
    [
        ("deck-bracing/24", 1326.4),
        ("deck-bracing/33b", -462.0),
        ("deck-bracing/53", -382.9),
        ("upper-bracing/18", 846.1),
        ("upper-bracing/25b", -370.6),
        ("upper-bracing/38", -333.5),
        ("lower-bracing/9", 175.2),
        ("lower-bracing/20", -132.8),
    ],
)
def test_wind_trusses(today, member, force):
    assert today["load_cases"]["WS"]["forces"][member] == pytest.approx(force, rel=0.001)


def test_factored_forces_with_the_wind_in_the_chords(pinned):
    # The reanalysis has no portals, whose legs are the hangers and the verticals between them.
    members = pinned.members.loc[MAIN]
    kept = ~members.group.str.contains("hanger|vertical").to_numpy()
    high, low = FORCES.Pu_high.clip(lower=0).to_numpy(), FORCES.Pu_low.clip(upper=0).to_numpy()
    assert members.tension.to_numpy()[kept] == pytest.approx(high[kept], abs=5)
    assert -members.compression.to_numpy()[kept] == pytest.approx(low[kept], abs=5)


def test_the_main_members_pass_under_axial_force(pinned):
    axial = ("tension-yield", "tension-rupture", "compression", "slenderness", "plate-slenderness")
    assert all(
        check["ratio"] < 1 for name in MAIN for key, check in checks(pinned, name).items() if key in axial
    )
    ratios = [checks(pinned, f"main/{name}")["compression"]["ratio"] for name in (1, 62, 86)]
    assert ratios == pytest.approx([0.542, 0.510, 0.385], abs=0.002)


def test_the_bolts_fail(today):
    assert today.status == "fail"
    assert len(today.connections) == 49
    assert (today.connections.ratio > 1).all()
    # Twenty 38.1 mm bolts of 317.4 kN in the tie, against 75% of the tie's own strength.
    (shear,) = (
        c for c in today["connections"]["main/D1"]["ends"]["main/17"]["checks"] if c["name"] == "bolt-shear"
    )
    assert shear["capacity"] == pytest.approx(20 * 317.4, rel=0.001)
    assert 10_915.5 / shear["capacity"] == pytest.approx(1.72, abs=0.005)
    assert shear["demand"] == pytest.approx(0.75 * 0.95 * 350 * 103.068, rel=0.001)


def test_a_portal_bends_its_hangers_and_struts(today):
    # By statics, the end moments of both hangers under the crown add up to their shear times their length.
    wind = 6.6 * (8.764 + 8.764)
    legs = [today["beams"][f"portals/{side}D8-{side}L8"]["cases"]["WS"]["moment_y"] for side in "WE"]
    assert sum(abs(leg[0] - leg[-1]) for leg in legs) == pytest.approx(wind * 18.35, rel=0.001)
    foot = max(abs(moment) for leg in legs for moment in leg)
    assert checks(today, "main/101")["flexure-y"]["demand"] == pytest.approx(1.4 * foot, rel=0.001)
    failing = today.members[today.members.ratio > 1]
    assert {"main/101", "lower-bracing/16"} <= set(failing.index)
    assert failing.group.str.contains("hanger|strut").all()


@pytest.mark.slow
def test_it_sizes_and_what_is_saved_passes(tmp_path):
    sized = run_json("size", FILE, "--save", tmp_path / "sized.toml")
    checked = run_json("check", tmp_path / "sized.toml")
    assert (sized["status"], checked["status"]) == ("feasible", "pass")
    assert (checked["mass"], checked["max_ratio"]) == pytest.approx(
        (sized["mass"], sized["max_ratio"]), rel=1e-9
    )
    assert sized["mass"] < sized["today"]["member_mass"]
    assert not any("no bolts and plates" in line for line in checked["not_checked"])


@pytest.mark.slow
def test_nodes_too_near_for_their_gussets_end_the_search_early(monkeypatch):
    fits, fit = [], JointFitter.fit
    monkeypatch.setattr(JointFitter, "fit", lambda *given: fits.append(None) or fit(*given))
    monkeypatch.chdir(FILE.parent)
    result = sizer.size(tomllib.loads(FILE.read_text(encoding="utf-8")) | {"shop": {}})
    assert result["status"] == "unsolved"
    assert "main/D2" in result["warnings"][0]
    assert "`no_overlap = false`" in result["warnings"][0]
    assert len(fits) <= 8
