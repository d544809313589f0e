"""Restraint that a beam has, and restraint that it only seems to have. Forces in kN, lengths in m."""

from itertools import pairwise

import pytest

import sizer
from tests.evaluate.cases import checks_of, problem

STEEL = {"steel": {"E": 200000, "fy": 240, "fu": 370, "density": 7850}}
EI = 200e6 * 7210e-8  # of WF 300x150x6.5x9


def beam(span, pieces, load, supports=None, group=(), **tables):
    nodes = {f"N{i}": [span * i / pieces, 0] for i in range(pieces + 1)}
    return problem(
        materials=STEEL,
        nodes=nodes,
        supports=supports or {"N0": "pin", f"N{pieces}": "roller"},
        groups={"g": {"section": "WF 300x150x6.5x9", "beam": True, **dict(group)}},
        members={str(n): {"nodes": list(ends), "group": "g"} for n, ends in enumerate(pairwise(nodes), 1)},
        loads={"U": {"span": {"groups": "g", "load": [0, -load]}}},
        **tables,
    )


def says(result, words):
    return any(words in each for each in result.warnings)


@pytest.mark.parametrize("load", [9.5, -9.5])
def test_cutting_a_beam_does_not_brace_it(load):
    """F2-4 over 8 m gives 44.8 kNm x Cb, and Cb = 1.14. M = 76 kNm."""
    result = sizer.check(beam(8, 4, load))
    assert result.max_ratio == pytest.approx(76 / (0.9 * 44.8 * 1.136), rel=0.02)
    assert says(result, "Only a beam passes through N1, N2, N3")


def test_braces_hold_the_top_flange():
    """Over 2 m the beam reaches 0.9 Mp = 117 kNm."""
    assert sizer.check(beam(8, 4, 9.5, braced="*")).max_ratio == pytest.approx(76 / 117, rel=0.02)


@pytest.mark.parametrize(
    ("load", "group"), [(-5.25, {}), (-5.25, {"braced_flange": "top"}), (5.25, {"braced_flange": "bottom"})]
)
def test_the_other_flange_is_free_over_the_whole_span(load, group):
    """F2-4 over 12 m gives 27.7 kNm x Cb. M = 94.5 kNm."""
    result = sizer.check(beam(12, 6, load, group=group, braced="*"))
    assert result.max_ratio == pytest.approx(94.5 / (0.9 * 27.7 * 1.136), rel=0.02)
    assert says(result, "top flange alone") == (not group)


@pytest.mark.parametrize("group", [{"braced_flange": "both"}, {"unbraced_length": 2}])
def test_fly_braces_hold_both_flanges(group):
    """F2-2 over 2 m gives 113 kNm with Cb = 1."""
    assert 94.5 / 117.1 <= sizer.check(beam(12, 6, -5.25, group=group, braced="*")).max_ratio <= 94.5 / 113


def test_an_unbraced_length_is_said_to_hold_both_flanges():
    assert says(sizer.check(beam(12, 1, -5.25, group={"unbraced_length": 2})), "needs fly braces")
    assert not says(sizer.check(beam(12, 1, 5.25, group={"unbraced_length": 2})), "needs fly braces")


def test_a_beams_brace_supplies_what_appendix_6_asks():
    """0.02 M / ho and 10 M / (0.75 Lbr ho), with ho = 291 mm."""
    brace = sizer.check(beam(8, 4, 9.5, braced="*"))["braces"]["N2"]
    assert brace["force"] == pytest.approx(0.02 * 76 / 0.291, rel=1e-3)
    assert brace["stiffness"] == pytest.approx(10 * 76 / (0.75 * 2 * 0.291), rel=1e-3)


@pytest.mark.parametrize("pieces", [1, 3])
@pytest.mark.parametrize(("supports", "share"), [({"N0": "fixed"}, 1 / 8), (None, 5 / 384)])
def test_a_limit_takes_a_cantilever_from_its_root_and_a_beam_as_a_whole(pieces, supports, share):
    limits = [{"groups": "g", "length_over": 360}]
    result = sizer.check(beam(6, pieces, 2, supports, deflection_limits=limits))
    (check,) = result["limits"]
    assert (check["demand"], check["capacity"]) == pytest.approx((share * 2 * 6**4 / EI, 6 / 360), rel=2e-3)
    own = result["beams"]["1"]["cases"]["U"]["deflection_y"]
    assert (own[0], own[-1]) == pytest.approx((0, 0), abs=1e-12)


def test_a_cantilever_is_sized_for_its_tip():
    """w L⁴ / 8EI <= L / 360 asks I >= 9720 cm⁴."""
    group = {"candidates": "jis:WF", "unbraced_length": 0}
    source = beam(6, 2, 2, {"N0": "fixed"}, group, deflection_limits=[{"groups": "g", "length_over": 360}])
    assert sizer.size(source).design.groups["g"].section.name == "WF 346x174x6x9"


def test_a_beam_is_not_held_to_a_ties_slenderness():
    """M = 108 kNm against 117. L/ry = 364 would be too much for a tie."""
    result = sizer.size(beam(12, 1, 6, group={"candidates": "jis:WF", "unbraced_length": 0}))
    assert result["groups"]["g"]["section"] == "WF 300x150x6.5x9"


def test_a_beam_that_is_pulled_is_held_to_it():
    source = beam(12, 1, 1, group={"unbraced_length": 0})
    source["loads"]["U"]["nodal"] = {"N1": [200, 0]}
    assert checks_of(sizer.check(source), "1")["slenderness"]["ratio"] == pytest.approx(364 / 300, rel=0.01)


@pytest.mark.parametrize(("load", "status"), [(200, "pass"), (400, "fail")])
def test_the_effective_length_method_fails_below_a_sway_factor_of_3(load, status):
    """A 6 m cantilever leans over at 3 EI / L² = 1202 kN by P-Δ alone, and buckles at 988 kN."""
    source = problem(
        design={"stability": "effective-length"},
        nodes={"A": [0, 0], "B": [0, 6]},
        supports={"A": "fixed"},
        groups={"g": {"section": "WF 300x150x6.5x9", "beam": True}},
        members={
            "m": {
                "nodes": ["A", "B"],
                "group": "g",
                "buckling_length": {"x": 12, "y": 1, "z": 1},
                "unbraced_length": 0,
            }
        },
        loads={"P": {"nodal": {"B": [0, -1.1 * load]}}},
    )
    result = sizer.check(source)
    assert result["members"]["m"]["ratio"] < 1
    assert result.status == status
    if status == "fail":
        assert result.max_ratio == pytest.approx(3 * 440 / (3 * EI / 36), rel=0.01)


@pytest.mark.parametrize("on_members", [False, True])
def test_reactions_include_the_vehicles(on_members):
    """Axles of 100 kN at a support and 4 m in give it 100 + 100 x 8 / 12."""
    source = beam(12, 3, 0, combinations={"U": {"factors": {"D": 1.2, "L": 1.6}}})
    if not on_members:
        source["groups"]["g"]["beam"] = False
        source["nodes"] |= {"T1": [4, 3], "T2": [8, 3]}
        pairs = ["N0 T1", "T1 T2", "T2 N3", "N1 T1", "N2 T2", "N1 T2"]
        source["members"] |= {pair: {"nodes": pair.split(), "group": "g"} for pair in pairs}
    vehicle = {"vehicle": "v", "path": "N0..N3", "on_members": on_members}
    source["loads"] = {"D": {"nodal": {"N1": [0, -30]}}, "L": {"moving": vehicle}}
    source["vehicles"] = {"v": {"trains": [{"name": "v", "axles": [100, 100], "spacings": [4]}]}}
    reactions = sizer.check(source)["reactions"]
    assert reactions["cases"]["L"]["N0"]["high"][1] == pytest.approx(166.67, rel=1e-3)
    both = reactions["combinations"]["U"]["N0"]
    assert (both["high"][1], both["low"][1]) == pytest.approx((24 + 1.6 * 166.67, 24), rel=1e-3)


@pytest.mark.parametrize("tip", ["held along it", "under a hinged span"])
def test_a_cantilever_is_one_although_its_tip_is_not_free(tip):
    """P L³ / 3EI, with 10 kN on the tip."""
    source = beam(
        6, 2, 0, {"N0": "fixed", "N2": "roller"}, deflection_limits=[{"members": "1", "length_over": 360}]
    )
    source["members"]["2"]["releases"] = "both"
    if tip == "held along it":
        del source["members"]["2"], source["nodes"]["N2"]
        source["supports"] = {"N0": "fixed", "N1": "x"}
    source["loads"] = {"U": {"nodal": {"N1": [0, -10]}}}
    assert sizer.check(source)["limits"][0]["demand"] == pytest.approx(10 * 3**3 / (3 * EI), rel=2e-3)


def test_a_limit_on_a_portals_columns_takes_their_drift():
    """A pinned portal sways H h² (2 h + L) / 12EI."""
    source = problem(
        nodes={"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
        supports={"A": "pin", "D": "pin"},
        groups={"g": {"section": "WF 300x150x6.5x9", "beam": True}},
        members={name: {"nodes": list(name), "group": "g"} for name in ("AB", "BC", "DC")},
        loads={"H": {"nodal": {"B": [10, 0]}}},
        deflection_limits=[{"members": ["AB", "DC"], "length_over": 150}],
    )
    assert sizer.check(source)["limits"][0]["demand"] == pytest.approx(10 * 16 * 16 / (12 * EI), rel=0.01)


def test_a_sloping_beam_is_not_held_to_a_struts_slenderness():
    source = beam(12, 1, 5, group={"unbraced_length": 0})
    source["nodes"]["N1"][1] = 1.5
    result = sizer.check(source)
    assert result["members"]["1"]["compression"] > 0
    assert result.status == "pass"


def test_a_default_run_turns_to_direct_analysis_where_sway_is_beyond_the_given_k():
    """The cantilever above, at 440 kN of the 0.9 x 0.877 x 988 = 780 kN that it may carry."""
    source = problem(
        nodes={"A": [0, 0], "B": [0, 6]},
        supports={"A": "fixed"},
        groups={"g": {"section": "WF 300x150x6.5x9", "beam": True, "unbraced_length": 0}},
        members={"m": {"nodes": ["A", "B"], "group": "g", "buckling_length": {"x": 12, "y": 1, "z": 1}}},
        loads={"P": {"nodal": {"B": [0, -440]}}},
    )
    result = sizer.check(source)
    assert result.status == "pass"
    assert result["limits"][0]["capacity"] == pytest.approx(0.8 * 988 / 440, rel=0.01)


@pytest.mark.parametrize(("rods", "status"), [(["AC"], "fail"), (["AC", "DB"], "pass")])
def test_one_idle_rod_does_not_hold_a_loaded_bay(rods, status):
    source = problem(
        nodes={"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]},
        supports={"A": "pin", "D": "pin"},
        groups={"g": {"section": "SHS 150x150x6"}, "rods": {"section": "ROD 25", "tension_only": True}},
        members={
            name: {"nodes": list(name), "group": "rods" if name in rods else "g"}
            for name in ("AB", "BC", "DC", *rods)
        },
        loads={"P": {"nodal": {"B": [0, -300], "C": [0, -300]}}},
    )
    assert sizer.check(source).status == status


def test_a_splice_on_a_vehicles_path_does_not_keep_the_wheels_off_the_girder():
    """Two axles of 100 kN, 4 m apart, give 200 x (6 - 1)² / 12 kNm."""
    source = beam(12, 2, 0, vehicles={"v": {"trains": [{"name": "v", "axles": [100, 100], "spacings": [4]}]}})
    source["nodes"]["N1"][0] = 2
    source["loads"] = {"L": {"moving": {"vehicle": "v", "path": "N0..N2"}}}
    assert checks_of(sizer.check(source), "2")["flexure-x"]["demand"] == pytest.approx(416.7, rel=3e-3)


def test_sway_elsewhere_does_not_ease_a_deflection():
    """Tension straightens the beam at second order. The searches' bounds rest on its 5 w L⁴ / 384EI."""
    source = beam(6, 1, 2, deflection_limits=[{"members": "1", "length_over": 360}])
    source["nodes"] |= {"A": [9, 0], "B": [9, 6]}
    source["supports"]["A"] = "fixed"
    source["members"]["pole"] = {"nodes": ["A", "B"], "group": "g"}
    source["loads"]["U"]["nodal"] = {"N1": [500, 0], "B": [0, -100]}
    result = sizer.check(source)
    assert says(result, "Sway (P-Δ) adds")
    assert result["limits"][0]["demand"] == pytest.approx(5 * 2 * 6**4 / (384 * EI), rel=2e-3)
