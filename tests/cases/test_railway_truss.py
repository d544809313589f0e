"""The 61.6 m railway truss, against an independent recalculation of its hand design."""

import tomllib

import numpy as np
import pytest

import sizer
from tests.command import ROOT, run, run_json

FILE = ROOT / "problems" / "railway-truss.toml"
# kN by member: D, then the greatest and least of L without impact, and of A1.
FORCES = {
    "1": (286.1, 521.7, 0.0, 1081.2, 286.1),
    "2": (753.8, 1381.5, 0.0, 2859.3, 753.8),
    "3": (1034.4, 1884.9, 0.0, 3907.1, 1034.4),
    "4": (1128.0, 2034.6, 0.0, 4228.7, 1128.0),
    "5": (1034.4, 1884.9, 0.0, 3907.1, 1034.4),
    "6": (753.8, 1381.5, 0.0, 2859.3, 753.8),
    "7": (286.1, 521.7, 0.0, 1081.2, 286.1),
    "8": (-550.3, 0.0, -1043.4, -550.3, -2140.5),
    "9": (-924.5, 0.0, -1729.3, -924.5, -3560.0),
    "10": (-1111.6, 0.0, -2044.3, -1111.6, -4227.0),
    "11": (-1111.6, 0.0, -2044.3, -1111.6, -4227.0),
    "12": (-924.5, 0.0, -1729.3, -924.5, -3560.0),
    "13": (-550.3, 0.0, -1043.4, -550.3, -2140.5),
    "14": (-651.5, 0.0, -1187.8, -651.5, -2461.8),
    "15": (-463.3, 48.4, -856.1, -389.6, -1768.1),
    "16": (-250.4, 149.7, -561.4, -22.2, -1105.9),
    "17": (-37.4, 315.1, -315.1, 442.9, -517.7),
    "18": (175.6, 561.4, -149.7, 1031.1, -52.6),
    "19": (388.5, 856.1, -48.4, 1693.3, 314.8),
    "20": (601.5, 1187.8, 0.0, 2411.8, 601.5),
    "21": (601.5, 1187.8, 0.0, 2411.8, 601.5),
    "22": (388.5, 856.1, -48.4, 1693.3, 314.8),
    "23": (175.6, 561.4, -149.7, 1031.1, -52.6),
    "24": (-37.4, 315.1, -315.1, 442.9, -517.7),
    "25": (-250.4, 149.7, -561.4, -22.2, -1105.9),
    "26": (-463.3, 48.4, -856.1, -389.6, -1768.1),
    "27": (-651.5, 0.0, -1187.8, -651.5, -2461.8),
}


@pytest.fixture
def without_joints():
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    document.pop("joints", None)
    return document


def test_the_hand_design_fails_at_its_end_diagonals():
    result = sizer.check(FILE)
    assert result.status == "fail"
    assert result.member_mass == pytest.approx(71_390, abs=5)
    failing = result.checks[result.checks.ratio > 1]
    assert set(failing.member) == {"14", "27"}
    assert list(failing.ratio[failing.name == "compression"]) == pytest.approx([1.09, 1.09], abs=0.005)
    assert any("Wind, braking and fatigue" in line for line in result.not_checked)


def test_forces(without_joints):
    def extremes(factors):
        without_joints["combinations"]["A1"]["factors"] = factors
        members = sizer.check(without_joints).members.loc[list(FORCES)]
        return members.tension.to_numpy(), -members.compression.to_numpy()

    expected = np.array(list(FORCES.values())).T
    dead = sizer.check(FILE)["load_cases"]["D"]["forces"]
    a1 = extremes(without_joints["combinations"]["A1"]["factors"])
    found = [[dead[name] for name in FORCES], *extremes({"L": 1}), *a1]
    expected[3], expected[4] = np.maximum(expected[3], 0), np.minimum(expected[4], 0)
    for ours, theirs in zip(found, expected, strict=True):
        assert ours == pytest.approx(theirs, abs=0.01 * np.abs(theirs).max())


def test_live_load_deflection():
    (limit,) = sizer.check(FILE)["limits"]
    assert (limit["demand"], limit["capacity"]) == pytest.approx((0.0282, 0.0616), rel=0.02)


def test_the_members_alone_are_proven_lightest(without_joints):
    result = sizer.size(without_joints)
    assert result.status == "optimal"
    assert result["saving"]["mass"] > 0


def test_what_is_saved_checks_the_same(tmp_path):
    sized = run_json("size", FILE, "--save", tmp_path / "sized.toml")
    checked = run_json("check", tmp_path / "sized.toml")
    assert checked["status"] == "pass"
    assert sized["gap"] <= 0.05
    joints = [joint for joint in checked["connections"].values() if "gussets" in joint]
    assert len(joints) == 15
    assert all(len({end["slip_critical"] for end in joint["ends"].values()}) == 1 for joint in joints)
    ends = [(name, end) for joint in joints for name, end in joint["ends"].items()]
    assert len({end["diameter"] for _, end in ends}) == 1
    assert not any("Fillers over" in line or "no covers" in line for line in checked["warnings"])
    assert all(end["bolts"] or end["shared_with"] for _, end in ends)
    for name, end in ends:
        member = checked["members"][name]
        assert end["slip_critical"] or not (member["tension"] and member["compression"])
    assert (checked["mass"], checked["max_ratio"]) == pytest.approx(
        (sized["mass"], sized["max_ratio"]), rel=1e-9
    )
    assert run("check", FILE).returncode == 1


def test_without_shop_rules_it_is_within_3_percent_of_its_bound():
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    assert sizer.size(document | {"shop": {"rules": False}}).gap <= 0.03
