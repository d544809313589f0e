"""Inputs that could let a failing design pass, or be dropped in silence. Expected values are by hand."""

import pytest

import sizer
from sizer.sections import find_section
from tests.evaluate.cases import bar, checks_of, problem

PLAIN = {"area": 1000, "rx": 40, "ry": 20}


def warned(result, words):
    return any(words in each for each in result.warnings)


@pytest.mark.parametrize(("group", "clause"), [({}, "E5(a)"), ({"box_truss": True}, "E5(b)")])
def test_an_angle_in_space_has_a_box_trusss_restraint_only_when_asked(group, clause):
    source = bar("L 70x70x7", 0, group=group) | {
        "nodes": {"A": [0, 0, 0], "B": [1.5, 0, 0]},
        "supports": {"A": "pin", "B": ["y", "z"]},
        "loads": {"P": {"nodal": {"B": [-10, 0, 0]}}},
    }
    assert clause in checks_of(sizer.check(source), "m")["compression"]["clause"]


def by_stress(formula, **units):
    steel = {"allowable_tension": 160, "allowable_compression": formula}
    tables = {"materials": {"steel": steel}, "design": {"code": "allowable-stress"}, "units": units}
    return bar(PLAIN, -10, 3) | tables


@pytest.mark.parametrize("formula", ["min(160, 5 * E / (L / r)**2)", "140 - 0.6 * L / r", "4 * E * A / L**2"])
@pytest.mark.parametrize("length", ["m", "cm"])
def test_a_length_in_one_unit_over_a_radius_in_another_is_refused(formula, length):
    with pytest.raises(sizer.InputError, match=r"Write \(10+ \* L\) for L"):
        sizer.load(by_stress(formula, length=length))


def test_a_converted_slenderness_serves():
    result = sizer.check(by_stress("min(160, 5 * E / (1000 * L / r)**2)"))
    assert checks_of(result, "m")["compression"]["capacity"] == pytest.approx(5 * 200000 / 150**2)


@pytest.mark.parametrize(
    ("grade", "section", "expected"),
    [
        ("A500-B", "PIPE 114.3x6", True),
        ("A500-B-round", "PIPE 114.3x6", False),
        ("A500-C", "SHS 100x100x6", False),
    ],
)
def test_a_rectangular_tubes_grade_on_a_round_one(grade, section, expected):
    assert warned(sizer.check(bar(section, 1, group={"material": grade})), "-round") == expected


def test_a_legacy_code_page_is_said(tmp_path):
    (tmp_path / "forces.csv").write_bytes("member,length,tension\nпояс,2,10\n".encode("cp1251"))
    text = 'format = 1\ntitle = "ферма"\ntables.forces = "forces.csv"\n'
    text += 'groups."*" = { material = "BJ37", section = "L 50x50x5" }\n'
    (path := tmp_path / "p.toml").write_bytes(text.encode("cp1251"))
    assert sum("Windows-1252" in each for each in sizer.check(path).warnings) == 2
    path.write_bytes(text.encode())
    assert sum("Windows-1252" in each for each in sizer.check(path).warnings) == 1


def test_a_truss_has_its_camber():
    source = problem(
        nodes={"A": [0, 2], "B": [0, 0]},
        supports={"A": "pin", "B": "x"},
        groups={"m": {"section": PLAIN}},
        members={"m": {"nodes": ["A", "B"]}},
        loads={name: {"nodal": {"B": [0, -50]}} for name in ("D", "L")},
    )
    camber = sizer.check(source)["camber"]
    assert (camber["cases"], camber["nodes"]) == (["D"], {"A": 0, "B": pytest.approx(50 * 2 / 200000)})


def test_a_multiplier_does_not_hide_the_worse_fatigue_combination():
    combinations = {
        "F1": {"factors": {"D": 0.5}, "limit_state": "fatigue", "multiplier": 1.5},
        "F2": {"factors": {"D": [0.35, -0.35]}, "limit_state": "fatigue"},
    }
    result = sizer.check(bar(PLAIN, 120, 2, {"fatigue_category": "D"}, combinations=combinations))
    assert checks_of(result, "m")["fatigue"]["ratio"] == pytest.approx(60 / 48)
    assert warned(result, "A multiplier is for strength")
    assert warned(result, "a cycle of its own")


def test_a_limit_on_a_bar_holds_its_sag_under_its_own_weight():
    s = find_section("SHS 50x50x3.2")
    result = sizer.check(bar(s.name, 1, 5, deflection_limits=[{"members": "m", "length_over": 2000}]))
    sag = 5 * s.area * 7850e-9 * 9.80665 * 5000**4 / (384 * 200000 * s.ix)
    assert (result.status, result.max_ratio) == ("fail", pytest.approx(sag / 2.5, rel=1e-3))
    assert warned(result, "limit its `nodes`")


def test_wind_across_a_chord_bends_it_about_its_weak_axis():
    def part(member, **tables):
        nodes, supports = {"A": [0, 0], "B": [4, 0]}, {"A": "pin", "B": "roller"}
        return {
            "nodes": nodes,
            "supports": supports,
            "members": {"m": {"nodes": ["A", "B"], **member}},
            **tables,
        }

    def span(case, load):
        return {case: {"span": {"members": "m", "load": [0, load]}}}

    parts = {
        "main": part({"group": "g"}, loads=span("D", -3)),
        "wind": part({"same_as": "main/m", "count": 2}, flat=True, loads=span("W", 2)),
    }
    groups, combinations = {"g": {"section": "WF 200x100x5.5x8"}}, {"U": {"factors": {"D": 1, "W": 1}}}
    result = sizer.check(problem(groups=groups, parts=parts, combinations=combinations))
    checks = checks_of(result, "main/m")
    assert [checks[f"flexure-{axis}"]["demand"] for axis in "xy"] == pytest.approx([3 * 2, 2 * 2])
    assert warned(result, "so give count there")


def test_uplift_in_another_part_meets_the_flange_that_its_host_leaves_free():
    """The ends' moments are the greater, but they compress the flange that is braced."""

    def clamped(loads, **member):
        beam = {"m": {"nodes": ["A", "B"], **member}}
        return {
            "nodes": {"A": [0, 0], "B": [16, 0]},
            "supports": {"A, B": "fixed"},
            "members": beam,
            "loads": loads,
        }

    uplift = {"W": {"span": {"members": "m", "load": [0, 2.8]}}}
    own = clamped({}, group="g", unbraced_length=1, braced_flange="top")
    groups = {"g": {"section": "WF 248x124x5x8", "beam": True}}
    result = sizer.check(
        problem(groups=groups, parts={"own": own, "other": clamped(uplift, same_as="own/m")})
    )
    assert checks_of(result, "own/m")["flexure-x"]["demand"] == pytest.approx(2.8 * 16**2 / 24)
    assert result.max_ratio >= sizer.check(problem(groups=groups, **own | {"loads": uplift})).max_ratio > 1


def test_a_group_that_no_strength_combination_reaches_is_named():
    result = sizer.check(
        bar(PLAIN, 900, 2, combinations={"S": {"factors": {"D": 1}, "limit_state": "service"}})
    )
    assert sum("strength of the members is not checked" in each for each in result.not_checked) == 1
    assert warned(result, "strength of the members is not checked")


def test_recalled_details_of_joints_are_said():
    source = bar("2L 50x50x5", 50, 2, design={"code": "aashto-2020"}, joints={})
    source["groups"]["g"]["section"] = "2L 90x90x10 gap 12"
    assert warned(sizer.size(source), "least strength of a joint")


@pytest.mark.parametrize(("factor", "kg"), [(1.01, 15.08 + 0.99), (1.2, 1.2 * 15.08), (True, 15.08 + 0.99)])
def test_stitch_plates_that_outweigh_the_fittings_factor_are_the_load(factor, kg):
    """Three stitch plates of 0.33 kg on 15.08 kg of angles."""
    source = bar("2L 50x50x5 gap 10", 0, 2, {"stitches": 3}) | {"loads": {"D": {"self_weight": factor}}}
    assert 2 * sizer.check(source)["load_cases"]["D"]["reactions"]["A"][1] == pytest.approx(
        kg * 9.80665e-3, rel=2e-3
    )
