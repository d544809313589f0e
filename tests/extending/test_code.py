"""A design code is its class and a line in the registry. The judge knows no standard."""

import json
import re
from math import pi, sqrt, tan
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

import sizer
from sizer.cli import app
from sizer.codes import find_code, registry
from sizer.codes.aisc360 import Aisc360
from sizer.codes.stability_protocol import Face, SwayLimit
from sizer.codes.working import Article
from sizer.model import Strength
from tests.frames.build import IX, E, find, limit, problem

HEIGHT, LOAD = 4000, 600e3
RELEASED = (
    "title force_level joints tension compression detailing stitch_spacing flexure shear interaction "
    "squash_load fatigue not_checked"
)


class ToyStability:
    checks_the_whole = True
    first_order_limit, unit_k_limit = 25.0, 10.0
    effective_length_limit = SwayLimit(5.0, "Toy 5.1")
    stiffness_factor, reduced_stiffness = 0.6, "0.6 E"
    interaction_faces = (Face(1.0, 1.0),)
    pinned_from = 12.0
    bracing = Article("Toy 6")

    def clause(self, method):
        return f"Toy 5, {method}"

    def bending_factor(self, squashed):
        return np.ones(len(squashed))

    def out_of_plumb(self, height):
        return 20 / max(height, 1000)

    def moment_gradient(self, largest, quarters):
        return np.ones(largest.shape)

    def equivalent_moment(self, end_ratio):
        return np.ones(end_ratio.shape)

    def amplification(self, euler_share, cm):
        return np.where(euler_share < 1, 1 + cm * euler_share, np.inf)

    def brace(self, thrust, flange, reverses, length, asd):
        return 0.025 * thrust, 20 * thrust / length


class Toy(Aisc360):
    stability = ToyStability()
    tube_joint_clause = "Toy 7"

    def torsion(self, s, steel):
        return Strength("torsion", "Toy 4", np.full(len(s), 1e8), "moment")


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(registry._CODES, "toy", registry._Entry(Toy, "Toy"))


def portal(code, stability="direct", **more):
    """Two fixed columns under equal loads, with a pin-ended bar between their heads."""
    return problem(
        {"A": [0, 0], "B": [0, HEIGHT], "C": [6000, HEIGHT], "D": [6000, 0]},
        {"A": "fixed", "D": "fixed"},
        {"AB": {}, "BC": {"beam": False}, "DC": {}},
        {"P": {"nodal": {"B": [0, -LOAD], "C": [0, -LOAD]}}},
        design={"code": code, "stability": stability},
        **more,
    )


@pytest.mark.parametrize(("code", "factor", "lean"), [("toy", 0.6, 1 / 200), ("aisc360-16", 0.8, 1 / 500)])
def test_a_portal_takes_the_stiffness_and_the_lean_of_its_code(code, factor, lean):
    """A cantilever buckles at π²EI/(2L)², and a side load H gives it M = H·tan(kL)/k with k² = P/EI."""
    result, k = sizer.check(portal(code)), sqrt(LOAD / (factor * E * IX))
    euler = factor * pi**2 * E * IX / (2 * HEIGHT) ** 2
    assert limit(result, "stability")["capacity"] == pytest.approx(euler / LOAD, rel=1e-3)
    moment = find(result, "AB", "flexure-x")["demand"]
    assert moment == pytest.approx(lean * LOAD * tan(k * HEIGHT) / k, rel=1e-3)


def test_braces_take_the_share_of_their_code():
    """Each column ends at its brace, and so asks half of 2.5% of 600 kN."""
    (line,) = (each for each in sizer.check(portal("toy"))["not_checked"] if "The braces" in each)
    assert "up to 7500 N" in line
    assert "(Toy 6)" in line


def twisted():
    nodes = {"A": [0, 0, 0], "B": [2000, 0, 0], "C": [2000, 1000, 0]}
    loads = {"P": {"nodal": {"C": [0, 0, -2e4]}}}
    return problem(
        nodes, {"A": "fixed"}, {"AB": {}, "BC": {}}, loads, "SHS 200x200x9", design={"code": "toy"}
    )


@pytest.mark.parametrize(
    ("source", "cited"),
    [
        (portal("toy"), "Toy 5, direct"),
        (portal("toy", "effective-length"), "Toy 5, effective-length"),
        (portal("toy", "effective-length", section="SHS 200x200x9"), "Toy 5, sway"),
        (portal("toy", "first-order", section="SHS 200x200x9"), "Toy 7"),
        (twisted(), "Toy 4"),
    ],
)
def test_no_report_names_another_standard(source, cited, tmp_path):
    file, page, book = (tmp_path / name for name in ("frame.json", "frame.html", "frame.xlsx"))
    file.write_text(json.dumps(source))
    terminal = (
        CliRunner().invoke(app, ["check", str(file), "--report", str(page), "--xlsx", str(book)]).output
    )
    cells = str([list(sheet.values) for sheet in openpyxl.load_workbook(book)])
    texts = json.dumps(sizer.check(source).to_dict()), page.read_text(encoding="utf-8"), cells
    assert all(cited in text for text in texts)
    assert "Toy" in terminal
    assert not any("AISC" in text for text in (*texts, terminal))


class Released:
    """Inherits nothing, and has only what the protocol of the first release had."""

    def __init__(self):
        for name in RELEASED.split():
            setattr(self, name, getattr(find_code("aisc360-16"), name))


@pytest.mark.parametrize("source", [portal("aisc360-16"), twisted() | {"design": {"code": "aisc360-16"}}])
def test_a_code_of_the_first_release_still_checks_a_frame(source):
    own, shipped = sizer.check(sizer.load(source, code=Released())), sizer.check(source)
    for key in ("members", "limits", "warnings", "not_checked"):
        assert own[key] == shipped[key]


def test_the_judge_names_no_standard_and_no_family():
    named = re.compile(
        r"AISC|AASHTO|\bSNI\b|sizer\.codes\.(aisc|aashto|sni|allowable)"
        r"""|["'](WF|2C|2L|SHS|RHS|PIPE|ROD|FLAT|PI|BOX|GENERAL)\b|\.family (==|!=|in|not in) """
    )
    files = sorted((Path(sizer.__file__).parent / "evaluate").rglob("*.py"))
    lines = [(path.name, line) for path in files for line in path.read_text(encoding="utf-8").splitlines()]
    assert lines
    assert [each for each in lines if named.search(each[1])] == []
