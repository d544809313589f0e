"""A tube strut and a roof truss with single end plates, against an independent frame program's figures."""

import tomllib
from pathlib import Path

import pytest

import sizer
from tests.frames.build import failure_load, limit

FILE = Path(__file__).parents[2] / "problems" / "tested-roof-truss.toml"


def truss(lap=0.0, braced=("B", "E")):
    """Under 1 kN, so that a load factor is a load. The reference checks neither slenderness nor rupture."""
    source = tomllib.loads(FILE.read_text())
    source["parameters"]["load"] = 1
    source["design"]["slenderness"] = False
    source["braced"] = list(braced)
    group = source["groups"]["*"]
    del group["candidates"]
    group["effective_net_ratio"] = 1
    group["end_plates"] = {"length": 25, "width": 40, "thickness": 2.7, "lap": lap}
    return source


def strut(base="fixed", lap=0.0, rotation=0, stability="direct"):
    source = truss(lap, braced=())
    source["design"]["stability"] = stability
    source["groups"]["*"]["end_plates"]["length"] = 35
    source["groups"]["*"]["rotation"] = rotation
    # In the plane the plates are stiff, and the base is fixed. Out of it they bend.
    source["nodes"] = {"A": [0, 0], "B": [0, 728]}
    source["supports"] = {"A": base, "B": ["x"]}
    source["members"] = {"AB": {"nodes": ["A", "B"], "group": "strut"}}
    source["loads"] = {"P": {"nodal": {"B": [0, -1]}}}
    return source


def buckling_load(source):
    return sizer.check(source)["buckling"]["factors"]["P"]


@pytest.mark.parametrize(
    ("keys", "elastic", "design"),
    [
        ({}, 24.49, 16.74),
        ({"base": "pin"}, 22.05, 16.13),
        ({"rotation": 90}, 26.85, 17.50),
        ({"lap": 2.7}, 24.49, 4.66),
        ({"lap": 4.0}, 24.49, 3.53),
        ({"stability": "effective-length"}, 24.49, 16.30),
    ],
)
def test_strut(keys, elastic, design):
    assert buckling_load(strut(**keys)) == pytest.approx(elastic, rel=0.005)
    assert failure_load(strut(**keys), 0.8 * design, 1.3 * design) == pytest.approx(design, rel=0.02)


def test_truss_in_its_plane():
    source = truss(braced="BDEF")
    source["design"]["lift"] = False
    del source["groups"]["*"]["end_plates"]
    assert buckling_load(source) == pytest.approx(73.5, rel=0.005)
    assert failure_load(source, 10, 40) == pytest.approx(26.58, rel=0.02)


@pytest.mark.parametrize(("lap", "design"), [(0, 23.9), (2.7, 13.5)])
def test_truss_with_every_node_braced(lap, design):
    """The reference has notional loads on the apex plates only. Here every compressed plate has them."""
    assert buckling_load(truss(lap, "BDEF")) == pytest.approx(62.7, rel=0.005)
    assert 0.97 * design < failure_load(truss(lap, "BDEF"), 10, 30) < design


def test_truss_as_tested(monkeypatch):
    """The reference pushes D and F with 0.002 P. A lean of 1/500 in both rafters at a node is twice that."""
    assert buckling_load(truss()) == pytest.approx(1.337, rel=0.005)
    assert 0.97 * 1.04 < failure_load(truss(), 0.8, 1.3) < 1.04
    monkeypatch.setattr("sizer.codes.aisc360.stability.AiscStability.out_of_plumb", lambda *_: 0.001)
    assert failure_load(truss(), 0.8, 1.3) == pytest.approx(1.04, rel=0.005)


def test_truss_by_effective_length():
    source = truss()
    source["design"]["stability"] = "effective-length"
    assert failure_load(source, 0.5, 2) == pytest.approx(0.9 * 0.877 * 1.337, rel=0.02)


def test_the_shipped_truss_fails_sideways_at_d_and_f():
    result = sizer.check(FILE)
    stability = limit(result, "stability")
    assert result["status"] == "fail"
    assert stability["position"] == "sideways at D and F"
    assert stability["ratio"] == pytest.approx(10 / (0.8 * 1.337), rel=0.005)
    assert any("first order" in warning for warning in result["warnings"])


def test_end_plates_are_never_analysed_in_the_plane_alone():
    source = truss()
    source["design"] = {"code": "aisc360-16"}
    result = sizer.check(source)
    assert result["buckling"]["factors"]["P"] == pytest.approx(1.337, rel=0.005)
    assert any("analysed in space" in warning for warning in result["warnings"])
    del source["braced"]
    with pytest.raises(sizer.errors.InputError, match="braced"):
        sizer.check(source)
