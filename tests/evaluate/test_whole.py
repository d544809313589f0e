"""Buckling of the whole, and what its braces must supply. Forces in kN, lengths in m."""

from math import pi, sqrt, tan

import pytest
from scipy.optimize import brentq

import sizer
from tests.evaluate.cases import problem, warren

STIFFNESS = 0.9 * 0.877 * 200e6  # kN/m², which the AISC column curve leaves to a slender strut


def stability(result):
    (check,) = (each for each in result["limits"] if each["name"] == "stability")
    return check


def plain(radius, area=2000):
    return {"area": area, "rx": 100, "ry": radius}


def chord(left, right, push, post=0, **tables):
    """4 m between two braces. A post meets its middle M, and holds that in the plane alone."""
    return problem(
        braced=[],
        nodes={"A": [0, 0], "M": [2, 0], "B": [4, 0], "D": [2, -1]},
        supports={"A": "pin", "B": "roller", "D": "pin"},
        groups={"left": {"section": left}, "right": {"section": right}, "post": {"section": plain(40)}},
        members={
            "AM": {"nodes": ["A", "M"], "group": "left"},
            "MB": {"nodes": ["M", "B"], "group": "right"},
            "DM": {"nodes": ["D", "M"], "group": "post"},
        },
        loads={"P": {"nodal": {"B": [-push, 0], "M": [0, -post]}}},
        **tables,
    )


@pytest.mark.parametrize(("design", "strength"), [({}, 0.9), ({"method": "asd"}, 1 / 1.67)])
def test_an_even_chord_buckles_at_just_its_design_strength(design, strength):
    """E3 at L/r = 100: Fe = 197.4 MPa, and Fcr = 250 x 0.658^1.2665 = 147.1 MPa."""
    check = stability(sizer.check(chord(plain(40), plain(40), 100, design=design)))
    assert check["capacity"] == pytest.approx(strength * 147.1 * 2 / 100, rel=2e-3)
    assert check["position"] == "sideways at M"


def test_a_stepped_chord_buckles_as_timoshenkos_stepped_column():
    """With halves of length l, tan(k1 l) / k1 + tan(k2 l) / k2 = 0."""
    inertias = [2000e-6 * radius**2 for radius in (0.015, 0.025)]

    def gap(load):
        return sum(tan(2 * k) / k for k in (sqrt(load / (STIFFNESS * each)) for each in inertias))

    weak, strong = (pi**2 * STIFFNESS * each / 4**2 for each in inertias)
    result = sizer.check(chord(plain(15), plain(25), 10))
    assert stability(result)["capacity"] == pytest.approx(
        brentq(gap, 1.001 * weak, 0.999 * strong) / 10, rel=2e-3
    )


def test_a_post_that_leans_on_an_unbraced_chord_fails_although_each_member_passes():
    """The chord is its only spring: P / h = 48 EI / L³."""
    result = sizer.check(chord(plain(15), plain(15), 0, post=80))
    assert stability(result)["capacity"] == pytest.approx(48 * STIFFNESS * 0.45e-6 / 4**3 / 80, rel=0.01)
    assert result.status == "fail"
    assert max(member["ratio"] for member in result["members"].values()) < 1
    assert any("buckles out of its plane" in each and "sideways at M" in each for each in result.warnings)


def girder(top, **groups):
    """A 10 m Pratt girder, whose top chord is braced at every second node."""
    nodes = {f"{row}{i}": [2.5 * i, y] for row, y in (("B", 0), ("T", 1.2)) for i in range(5)}
    bars = {
        "outer": ["T0 T1", "T3 T4"],
        "inner": ["T1 T2", "T2 T3"],
        "bottom": [f"B{i} B{i + 1}" for i in range(4)],
        "posts": [f"B{i} T{i}" for i in range(5)],
        "diagonals": ["B0 T1", "B1 T2", "T2 B3", "T3 B4"],
    }
    sections = {"outer": top, "inner": 100, "bottom": 90, "posts": 30, "diagonals": 100}
    return problem(
        braced=["T0", "T2", "T4"],
        nodes=nodes,
        supports={"B0": "pin", "B4": "roller"},
        groups={
            name: {"section": f"2L {b}x{b}x{3 if b == 30 else 8} gap 10", **groups}
            for name, b in sections.items()
        },
        members={
            pair: {"nodes": pair.split(), "group": name} for name, pairs in bars.items() for pair in pairs
        },
        loads={"U": {"nodal": {f"T{i}": [0, -90] for i in (1, 2, 3)}}},
    )


def test_a_light_unloaded_piece_cannot_hold_a_heavy_loaded_one():
    thin, even = sizer.check(girder(30)), sizer.check(girder(100))
    assert max(member["ratio"] for member in thin["members"].values()) < 1
    assert (thin.status, even.status) == ("fail", "pass")
    assert stability(thin)["ratio"] > 2


def test_size_returns_a_design_that_stands_and_proves_it():
    source = girder(30, candidates=["jis:2L gap 10"])
    result = sizer.size(source)
    assert sizer.check(source, result.design).status == "pass"
    assert (result.status, result.lower_bound) == ("optimal", pytest.approx(result.mass))


def test_a_truss_that_rolls_over_fails_whatever_its_sections():
    source = problem(
        braced=["A", "B"],
        nodes={"A": [0, 0], "B": [6, 0], "C": [3, 2]},
        supports={"A": "pin", "B": "roller"},
        groups={"g": {"section": "SHS 150x150x6", "candidates": ["jis:SHS"]}},
        members={name: {"nodes": list(name), "group": "g"} for name in ("AB", "AC", "CB")},
        loads={"P": {"nodal": {"C": [0, -50]}}},
    )
    result = sizer.check(source)
    assert result.status == "fail"
    assert any("falls over whatever its sections: sideways at C" in each for each in result.warnings)
    assert sizer.size(source).design is None


def lattice(corners, height, load, **tables):
    """A cantilever column of tubes in twelve panels, with `load` on its top."""
    legs, count = range(len(corners)), len(corners)
    nodes = {f"{leg}_{i}": [*corners[leg], height * i / 12] for leg in legs for i in range(13)}
    sides = [(leg, (leg + 1) % count) for leg in legs[: 1 if count == 2 else count]]
    pairs = [((leg, i), (leg, i + 1), "legs") for leg in legs for i in range(12)]
    pairs += [((a, i + up), (b, i + 1), "lacing") for a, b in sides for i in range(12) for up in (0, 1)]
    return problem(
        nodes=nodes,
        supports={f"{leg}_0": "pin" for leg in legs},
        groups={
            "legs": {"section": "SHS 75x75x2.3", "candidates": ["jis:SHS"]},
            "lacing": {"section": "SHS 40x40x1.6", "candidates": ["jis:SHS"]},
        },
        members={
            str(n): {"nodes": ["{}_{}".format(*a), "{}_{}".format(*b)], "group": g}
            for n, (a, b, g) in enumerate(pairs)
        },
        loads={"P": {"nodal": {f"{leg}_12": [*(0 for _ in corners[0]), -load / count] for leg in legs}}},
        **tables,
    )


LADDER, MAST = [[0], [0.35]], [[0, 0], [0.4, 0], [0.2, 0.3464]]


@pytest.mark.parametrize(("corners", "load", "euler"), [(LADDER, 240, 138), (MAST, 360, 180)])
def test_a_lattice_column_buckles_as_a_whole(corners, load, euler):
    """π²EI / (2L)², with I = 2 x 655 x 175² or 1.5 x 655 x 231² mm⁴. Direct analysis takes 0.8 of it."""
    source = lattice(corners, 12, load)
    result = sizer.check(source)
    assert result.status == "fail"
    assert stability(result)["capacity"] == pytest.approx(0.8 * euler / load, rel=0.04)
    assert "0_12" in stability(result)["position"]
    assert len(result["load_cases"]["P"]["reactions"]["0_0"]) == len(corners[0]) + 1
    assert sizer.check(source, sizer.size(source).design).status == "pass"


@pytest.mark.parametrize("code", ["sni1729-2002", "aashto-1994", "aashto-2020", "aisc360-10"])
def test_every_code_checks_the_whole(code):
    for source in (lattice(LADDER, 12, 200), chord(plain(15), plain(15), 0, post=80)):
        assert stability(sizer.check(source | {"design": {"code": code}}))["ratio"] > 1


def test_a_short_mast_passes():
    assert sizer.check(lattice(MAST, 3, 300)).status == "pass"


def test_allowable_stress_says_that_it_leaves_the_whole_out():
    source = lattice(LADDER, 12, 240, design={"code": "allowable-stress"})
    source["materials"] = {
        "steel": {"E": 200000, "density": 7850, "allowable_tension": 200, "allowable_compression": 200}
    }
    result = sizer.check(source)
    assert result.status == "pass"
    assert any(each.startswith("Buckling of the structure as a whole") for each in result.not_checked)


def test_a_girder_that_is_braced_at_every_node_is_judged_by_its_members_alone():
    result = sizer.check(warren())
    assert result["limits"] == []
    assert any("every node is assumed to be braced" in each for each in result.warnings)


@pytest.mark.parametrize(("design", "safety"), [({}, 1 / 0.75), ({"method": "asd"}, 2.0)])
def test_a_brace_supplies_what_appendix_6_asks(design, safety):
    """The chord asks 0.01 P and 8 P / (φ L). The post ends there, and asks half."""
    source = chord(plain(40), plain(40), 100, post=30, design=design) | {"braced": ["M"]}
    result = sizer.check(source)
    assert result["braces"] == {
        "M": {
            "force": pytest.approx(0.01 * 100 + 0.005 * 30),
            "stiffness": pytest.approx(safety * (8 * 100 / 2 + 4 * 30 / 1)),
            "combination": "P",
        }
    }
    assert any(each.startswith("The braces that hold M in the plane") for each in result.not_checked)


def test_a_tie_asks_nothing_of_its_brace():
    result = sizer.check(chord(plain(40), plain(40), -100) | {"braced": ["M"]})
    assert result["braces"]["M"]["force"] == 0
    assert not any("braces" in each for each in result.not_checked)


def test_a_part_leans_with_the_force_that_another_puts_in_their_shared_steel():
    """Two chords of 655 mm², 0.35 m apart, have 120 kN each from their own part, and none from the lacing's."""
    ladder = lattice(LADDER, 12, 0)
    legs = {name: member for name, member in ladder["members"].items() if member["group"] == "legs"}
    held = {node: "pin" if node.endswith("_0") else "x" for node in ladder["nodes"]}
    pushed = {"P": {"nodal": {"0_12": [0, -120], "1_12": [0, -120]}}}
    shared = {name: {"nodes": member["nodes"], "same_as": f"main/{name}"} for name, member in legs.items()}
    parts = {
        "main": {"nodes": ladder["nodes"], "supports": held, "members": legs, "loads": pushed},
        "wind": {
            "nodes": ladder["nodes"],
            "supports": ladder["supports"],
            "members": ladder["members"] | shared,
        },
    }
    check = stability(sizer.check(problem(groups=ladder["groups"], parts=parts)))
    assert check["capacity"] == pytest.approx(0.8 * 138 / 240, rel=0.04)
    assert "wind/0_12" in check["position"]


def test_a_length_of_one_panel_does_not_brace_a_step_in_the_chord():
    source = girder(30)
    for group in ("outer", "inner"):
        source["groups"][group]["buckling_length"] = 2.5
    assert stability(sizer.check(source))["ratio"] > 2


def test_a_multiplier_does_not_raise_the_elastic_buckling_load():
    source = lattice(LADDER, 12, 125, combinations={"U": {"factors": {"P": 1}, "multiplier": 1.33}})
    assert stability(sizer.check(source))["ratio"] == pytest.approx(125 / (0.8 * 138), rel=0.04)


@pytest.mark.parametrize(("loaded", "status"), [("M", "fail"), ("K", "pass")])
def test_heavy_ties_do_not_keep_a_truss_from_rolling_but_a_hanging_load_does(loaded, status):
    """The ties' 2 kN at 0.4 m below the line hold less than 40 kN overturns that stands 60 mm above it."""
    ends = {"AM": "top", "MB": "top", "AK": "ties", "KB": "ties", "MK": "top"}
    source = problem(
        braced=["M"],
        nodes={"A": [0, 0], "M": [2, 0], "B": [4, 0], "K": [2, -0.4]},
        supports={"A": "pin", "B": "roller"},
        groups={"top": {"section": "WF 125x125x6.5x9"}, "ties": {"section": "WF 390x300x10x16"}},
        members={name: {"nodes": list(name), "group": group} for name, group in ends.items()},
        loads={"D": {"self_weight": True}, "L": {"nodal": {loaded: [0, -40]}}},
        combinations={"alone": {"factors": {"D": 1.4}}, "U": {"factors": {"D": 1, "L": 1}}},
    )
    assert sizer.check(source).status == status
