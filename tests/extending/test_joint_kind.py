"""A further kind of joint is its records, its class, its clause and its reader, and a line to register each."""

import io
import json
from dataclasses import dataclass, replace
from itertools import product
from math import inf, pi
from types import SimpleNamespace

import numpy as np
import pytest
from openpyxl import load_workbook

import sizer
from sizer.connections.kind import Built, Floor, JointKind
from sizer.connections.registry import KINDS
from sizer.connections.report import JointFindings, JointReport, Shape, View
from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fields import KeyTable, Name, Sizes
from sizer.inputs.schema.file import file_model
from sizer.model import Choice, Design, Piece, Strength
from sizer.model.joints import Joint, JointDesign
from sizer.report.calculation.outlines import PAGE, TERMINAL, WORKBOOK, calculation
from sizer.report.console import console
from sizer.report.excel import workbook
from sizer.report.html import html_report
from sizer.report.languages import Language
from sizer.report.terminal import print_calculation
from tests.report.cases import Page

DIAMETERS = [30, 40, 60]


@dataclass(frozen=True, kw_only=True)
class Pin(Joint):
    """One round bar through all the members at a node."""

    at_node = True
    diameters: tuple[float, ...]


@dataclass(frozen=True)
class PinDesign(JointDesign):
    at_node = True
    diameter: float


def pin_shear(diameter):
    return Strength("pin-shear", "Toy 1.1", 50 * pi / 4 * np.square(diameter), formula="50·A")


def pin_piece(diameter, length):
    return Piece("bolt", "toy pin", 1, 7.85e-6 * pi / 4 * np.square(diameter) * length)


class PinKind(JointKind):
    def __init__(self, joints, setting):
        self.joints, self.setting, self.prices = joints, setting, setting.problem.prices
        self.count = dict.fromkeys(joints, 1.0)

    def piece(self, name, groups, diameter):
        members = self.setting.problem.members
        return pin_piece(
            diameter, sum(groups[members[m].group].section.width for m in self.joints[name].members)
        )

    def load(self, member, forces):
        return forces.worst(forces.axial.of(self.setting.row[member]).largest, forces.strength)

    def shear(self, name, forces, diameter):
        loads = (self.load(member, forces) for member in self.joints[name].members)
        return max(loads, key=lambda load: load.need).on(pin_shear(diameter))

    def build(self, name, groups, layout):
        piece = self.piece(name, groups, layout.diameter)
        return Built(layout, piece.mass, self.prices.of(piece), piece)

    def check(self, site, built):
        def report(name, joint):
            diameter = joint.layout.diameter
            checks = (self.shear(name, site.forces, diameter),)
            views = (View(name, (Shape("bolt", ((0.0, 0.0),), diameter),)),)
            return JointReport(f"pin of {diameter:g}", 1, None, (joint.own,), checks, views=views)

        return JointFindings({name: report(name, joint) for name, joint in built.items()})

    def cheapest(self, name, site, stop, keep=None):
        for diameter in self.joints[name].diameters:
            built = self.build(name, site.groups, PinDesign(diameter))
            if self.shear(name, site.forces, diameter).ratio <= 1:
                return built
        return replace(built, failure=f"No pin is thick enough at {name}.")

    def floor(self, name, least, offers, near):
        """The ends share the diameter, and each pays for its own width."""
        members, diameters = self.joints[name].members, np.array(self.joints[name].diameters)
        groups, tables = [self.setting.group[member] for member in members], []
        for member, group in zip(members, groups, strict=True):
            widths = np.zeros((offers.wanted.shape[1], 1))
            widths[: len(offers.choices[group]), 0] = [each.section.width for each in offers.choices[group]]
            holds = pin_shear(diameters).value >= self.load(member, least).need
            tables.append(np.where(holds, self.prices.of(pin_piece(diameters, widths)), inf))
        return Floor(groups, tables)


class PinTable(KeyTable):
    diameters: Sizes
    built: float | None = None


def read(key, tables, part, problem):
    joints, today = dict(problem.joints), dict(problem.given.joints)
    for node, table in tables.items():
        members = tuple(name for name, member in problem.members.items() if node in member.nodes)
        joints[node] = Pin(members=members, diameters=tuple(table.diameters))
        today |= {node: PinDesign(table.built)} if table.built else {}
    return replace(problem, joints=joints, given=replace(problem.given, joints=today))


def write(problem, design):
    return ((("pins", node, "built"), layout.diameter) for node, layout in design.joints.items())


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(KINDS, Pin, PinKind)
    EXTENSIONS.append(
        SimpleNamespace(TABLES={"pins": dict[Name, PinTable]}, IN_PARTS=False, read=read, write=write)
    )
    file_model.cache_clear()
    yield
    EXTENSIONS.pop()
    file_model.cache_clear()


def structure(pinned, groups, **rest):
    return {
        "format": 1,
        "braced": ["*"],
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {name: {"candidates": offered} for name, offered in groups.items()},
        "pins": {node: {"diameters": DIAMETERS} for node in pinned},
        **rest,
    }


TUBES = ["SHS 40x40x2.3", "SHS 50x50x3.2", "SHS 75x75x3.2"]
# The rafters carry 50 kN and the tie 40 kN. A pin of 30 mm holds 35.3 kN, and one of 40 mm 62.8 kN.
TRUSS = structure(
    "AB",
    {"tie": TUBES, "rafter": TUBES},
    nodes={"A": [0, 0], "B": [4, 0], "C": [2, 1.5]},
    supports={"A": "pin", "B": "roller"},
    members={
        name: {"nodes": list(name), "group": group}
        for name, group in {"AB": "tie", "AC": "rafter", "CB": "rafter"}.items()
    },
    loads={"P": {"self_weight": True, "nodal": {"C": [0, -60]}}},
)
BEAMS = ["WF 150x75x5x7", "WF 200x100x5.5x8", "WF 250x125x6x9"]
# Each column carries 45 kN, and a little more of its own weight.
FRAME = structure(
    "BC",
    {"column": BEAMS, "beam": BEAMS},
    nodes={"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
    supports={"A": "fixed", "D": "fixed"},
    members={
        name: {"nodes": list(name), "group": group, "beam": True}
        for name, group in {"AB": "column", "BC": "beam", "DC": "column"}.items()
    },
    loads={"P": {"self_weight": True, "nodal": {"B": [2, -45], "C": [0, -45]}}},
)
both = pytest.mark.parametrize("document", [TRUSS, FRAME], ids=["truss", "frame"])


def enumerated(problem):
    """The least mass of all sections with all pins."""
    masses = []
    for sections in product(*(group.candidates for group in problem.groups.values())):
        groups = dict(zip(problem.groups, map(Choice, sections), strict=True))
        for pins in product(map(PinDesign, DIAMETERS), repeat=len(problem.joints)):
            result = sizer.check(problem, Design(groups, dict(zip(problem.joints, pins, strict=True))))
            masses += [result.mass] * (result.status == "pass")
    return min(masses)


@both
def test_it_is_read_sized_and_saved(document, tmp_path):
    (tmp_path / "given.json").write_text(json.dumps(document))
    result = sizer.size(tmp_path / "given.json")
    assert [joint["description"] for joint in result["connections"].values()] == ["pin of 40"] * 2
    widths = sum(choice.section.width for choice in result.design.groups.values())
    assert result.mass - result.member_mass == pytest.approx(2 * 7.85e-6 * pi * 20**2 * widths)
    sizer.save(result, tmp_path / "sized.toml")
    again = sizer.check(tmp_path / "sized.toml")
    assert (again.status, again.mass) == ("pass", pytest.approx(result.mass))


@both
def test_its_floor_raises_the_bound_but_not_above_the_optimum(document, monkeypatch):
    problem = sizer.load(document)
    result, least = sizer.size(problem), enumerated(problem)
    monkeypatch.delattr(PinKind, "floor")
    assert sizer.size(problem).lower_bound < result.lower_bound <= least * (1 + 1e-9)
    assert result.mass == pytest.approx(least)


@both
def test_it_says_why_nothing_passes(document):
    result = sizer.size(document | {"pins": {"B": {"diameters": [30]}}})
    assert result.design is None and "No pin is thick enough at B." in result.warnings


@both
def test_it_is_reported(document, capsys):
    result = sizer.size(document)
    (check,) = json.loads(json.dumps(result.to_dict()))["connections"]["B"]["checks"]
    assert (check["clause"], check["capacity"]) == ("Toy 1.1", pytest.approx(62.83, abs=0.01))
    print_calculation(console(), calculation(result, TERMINAL), Language())
    assert "pin of 40" in " ".join(capsys.readouterr().out.split())
    page = Page(html_report(calculation(result, PAGE), Language()))
    page.assert_sound()
    assert all(text in page.text for text in ("pin of 40", "Toy 1.1", "toy pin"))
    book = load_workbook(io.BytesIO(workbook(calculation(result, WORKBOOK), Language())))
    cells = {cell for sheet in book for row in sheet.iter_rows(values_only=True) for cell in row}
    assert {"pin of 40", "Toy 1.1", "toy pin"} <= cells
