"""A family of sections is its file and a line. It has no rule until a code gives it clauses."""

from math import pi

import pytest

import sizer
from sizer.codes import CODE_NAMES, find_code
from sizer.codes.aisc360 import Aisc360, buckling, shear
from sizer.codes.aisc360.families import Clauses
from sizer.codes.aisc360.flexure.common import yield_moment
from sizer.codes.working import Basis, lesser
from sizer.errors import InputError
from sizer.sections import Plate, Section, SectionArray, find_section
from sizer.sections.families.registry import FAMILIES
from sizer.sections.family import Family, Traits
from sizer.sections.geometry import layered_figures, mirrored, ring
from tests.codes.support import A36, held
from tests.frames.build import E, G, column, find, problem, simple_beam

NO_RULE = "no rule for this section under this code"
STANDARDS = [name for name in CODE_NAMES if name != "allowable-stress"]


def build(name, h, t):
    arm = (0, t / 2, (h - t) / 2)
    plates = Plate("leg", h / 2, t, 2, "x"), Plate("leg", h / 2, t, 2, "y")
    figures = layered_figures([arm, (0, h / 2, t), arm])
    return Section(name, "CROSS", h=h, b=h, tw=t, tf=t, j=2 * h * t**3 / 3, cw=0.0, plates=plates, **figures)


def rings(s):
    low, high, near, far = (s.h - s.tw) / 2, (s.h + s.tw) / 2, s.tw / 2, s.h / 2
    right = [(near, 0), (near, low), (far, low), (far, high), (near, high), (near, s.h)]
    return [ring(mirrored([(x, y, 0) for x, y in right], s.h))]


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    cross = Family("CROSS", ("h", "t"), build, rings, "CROSS 100x10", Traits(skew=False))
    monkeypatch.setitem(FAMILIES, "CROSS", cross)


def bends_or_twists(s, steel, held, about_y):
    return lesser(buckling.flexural_only(s, steel, held, about_y), buckling.twisting(s, steel, held))


class WithCrosses(Aisc360):
    families = Aisc360.families | {
        "CROSS": Clauses(bends_or_twists, (lambda beam: yield_moment(beam, "X2"),) * 2, shear.plated)
    }


def with_clauses(source):
    return sizer.load(source, code=WithCrosses(Basis("Office rules")))


def strut(length, load, **more):
    return column(length, [0, -load], "pin", ["x"], {"beam": False}, section="CROSS 100x10", **more)


def beam(**more):
    loads = {"P": {"nodal": {"B": [0, 0, 1e6]}}}
    return simple_beam(2000, loads, section="CROSS 100x10", **more)


@pytest.mark.parametrize("name", STANDARDS)
def test_a_strut_has_no_rule(name):
    result = sizer.check(strut(1000, 1000, design={"code": name}))
    check = find(result, "AB", "compression")
    assert (result["status"], check["clause"], check["capacity"]) == ("fail", NO_RULE, 0)


@pytest.mark.parametrize("name", CODE_NAMES)
def test_bending_shear_and_torsion_have_no_rule(name):
    code, s = find_code(name), SectionArray([find_section("CROSS 100x10")])
    for axis in "xy":
        assert code.flexure(s, A36, held(1000), axis, True, 1.0) is None
        assert code.shear(s, A36, held(1000), axis) is None
    assert code.torsion(s, A36) is None


def test_a_frame_fails_on_each_force_that_has_no_rule():
    nodes, loads = (
        {"A": [0, 0, 0], "B": [900, 0, 0], "C": [900, 300, 0]},
        {"P": {"nodal": {"C": [0, 0, -10]}}},
    )
    result = sizer.check(problem(nodes, {"A": "fixed"}, {"AB": {}, "BC": {}}, loads, "CROSS 100x10"))
    assert result["status"] == "fail"
    assert {find(result, "AB", name)["clause"] for name in ("flexure-x", "shear", "torsion")} == {NO_RULE}


@pytest.mark.parametrize("gussets", [{}, {"gussets": 1}, {"gussets": 2}])
@pytest.mark.parametrize("fastener", [{}, {"fastener": "welded"}])
def test_no_gusset_takes_it(gussets, fastener):
    nodes, bars = {"A": [0, 0], "B": [2000, 0], "C": [1000, 1000]}, {"beam": False}
    members, loads = dict.fromkeys(("AB", "AC", "BC"), bars), {"P": {"nodal": {"C": [0, -1e4]}}}
    source = problem(
        nodes, {"A": "pin", "B": "roller"}, members, loads, "CROSS 100x10", joints=gussets | fastener
    )
    result = sizer.size(with_clauses(source))
    assert result["status"] == "infeasible"
    why = (
        "goes on a single gusset" if gussets == {"gussets": 2} else "has no flange, web or leg to take bolts"
    )
    assert why in str(result.to_dict())


def test_no_base_plate_takes_it():
    base = {"section": "CROSS 100x10", "material": "BJ37", "compression": 100}
    source = {
        "format": 1,
        "base_plates": {"foot": base | {"pedestal": {"width": 400, "length": 400, "fc": 20}}},
    }
    with pytest.raises(InputError, match="CROSS 100x10"):
        sizer.size(source)


def test_with_clauses_it_is_checked():
    """A = 1900 mm² and Ix = Iy = (10·100³ + 90·10³)/12. Short, it twists at Fe = G·J/(Ix + Iy)."""
    inertia = (10 * 100**3 + 90 * 10**3) / 12
    twisting, bending = G * (2 * 100 * 10**3 / 3) / (2 * inertia), pi**2 * E * inertia / (1900 * 2000**2)
    for length, fe in ((300, twisting), (2000, bending)):
        check = find(sizer.check(with_clauses(strut(length, 1000))), "AB", "compression")
        assert check["capacity"] == pytest.approx(0.9 * 0.658 ** (250 / fe) * 250 * 1900)
    result = sizer.check(with_clauses(beam()))
    assert find(result, "AB", "flexure-x")["capacity"] == pytest.approx(0.9 * 250 * inertia / 50)
    assert find(result, "AB", "shear")["capacity"] == pytest.approx(0.9 * 0.6 * 250 * 1000)
    assert find(result, "AB", "interaction")["clause"] == "Office rules H2-1"


def test_with_clauses_it_is_sized():
    """Over 2 m the three bear 162, 265 and 370 kN. Without clauses none bears anything."""
    source = strut(2000, 200e3, group={"candidates": ["CROSS 80x10", "CROSS 100x10", "CROSS 120x10"]})
    assert sizer.size(with_clauses(source))["groups"]["all"]["section"] == "CROSS 100x10"
    assert sizer.size(source)["status"] == "infeasible"
