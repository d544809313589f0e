"""Bad input gets one message with its place and mend, and what has no effect gets a warning."""

import pytest

from sizer.inputs import load
from tests.inputs.examples import GIVEN, TRUSS, document, refusal, truss, warned, write

BAR = {"nodes": ["A", "B"], "group": "tie"}
BY_STRESS = {
    "design__code": "allowable-stress",
    "materials__steel": {"allowable_tension": 160, "allowable_compression": 100},
}

REFUSED = [
    ({"format": 2, "novelty": 1}, "format: ", "newer sizer"),
    ({"format": True}, "format: ", "format = 1"),
    ({"node": {}}, "unknown key 'node'", "Did you mean 'nodes'"),
    ({"groups__tie__candidate": "x"}, "groups.tie: unknown key", "'candidates'"),
    ({"loads__D__braced": ["A"]}, "loads.D", "top of the file"),
    ({"nodes__braced": ["A", "B"]}, "nodes.braced", "top of the file"),
    ({"nodes": "nodes.csv"}, "nodes: ", "[tables]"),
    ({"units": {"force": "m"}}, "units.force", "kN"),
    ({"design": {"code": "aisc360-61"}}, "design.code", "aisc360-1"),
    ({"design": {"method": "lsd"}}, "design.method", "asd"),
    ({"parameters__span": float("nan")}, "parameters.span", "finite"),
    ({"parameters__span": "depth", "parameters__depth": "span"}, "span -> depth -> span", "cycle"),
    ({"parameters__my span": 1}, "parameters.my span", "letters"),
    ({"nodes__C": [4, True]}, "nodes.C[2]", "not true"),
    ({"nodes__C": [4, "3 kN"]}, "nodes.C[2]", "wrong kind of unit"),
    ({"nodes__C": [4]}, "nodes.C", "at least 2"),
    ({"nodes__C": [4, 3, 0]}, "nodes.C", "two (plane) or three (space)"),
    ({"nodes__C": [0, 0]}, "members.2", "length is zero"),
    ({"nodes": {1: [0, 0], "1.0": [1, 0]}}, "nodes", "twice"),
    ({"supports": None}, "supports", "mechanism"),
    ({"supports__B": ["z"]}, "supports.B", "braced"),
    ({"supports__B": "roler"}, "supports.B", "'roller'"),
    ({"supports__B": []}, "supports.B", "holds nothing"),
    ({"supports__B": {"held": "y", "springs": {"y": 1}}}, "supports.B", "both"),
    ({"supports__Z": "pin"}, "supports.Z", "no node 'Z'"),
    ({"materials__steel": {"fu": 370}}, "materials.steel", "`fy` is missing"),
    ({"materials__steel": {"fy": 370, "fu": 240}}, "materials.steel", "less than fy"),
    ({"materials__steel__E": 0}, "materials.steel.E", "more than 0"),
    ({"materials__steel__grade": "BJ73"}, "materials.steel.grade", "BJ37"),
    ({"materials__other": "A36"}, "groups.tie", "`material` is missing"),
    ({"design__code": "allowable-stress"}, "materials.steel", "allowable_tension"),
    (
        BY_STRESS | {"materials__steel": {"allowable_tension": 1, "allowable_compression": "E / l"}},
        "allowable_compression",
        "'L'",
    ),
    (
        BY_STRESS
        | {
            "materials__steel": {"allowable_tension": 1, "allowable_compression": "r"},
            "groups__tie": {"section": 500},
        },
        "groups.tie",
        "rx and ry",
    ),
    ({"groups__tie": {}}, "groups.tie", "`section`, `candidates` or both"),
    ({"groups__tie__section": "CNP 100x50x20x2.3"}, "groups.tie.section", "ipped"),
    ({"groups__tie__candidates": ["stok"]}, "groups.tie.candidates", "stok"),
    ({"groups__tie__effective_net_ratio": 85}, "groups.tie.effective_net_ratio", "at most 1"),
    ({"groups__*": {"candidates": "stok"}, "groups__tie": {}}, "groups.*.candidates", "stok"),
    ({"groups__tie__fatigue_category": "Q"}, "groups.tie.fatigue_category", "Q"),
    ({"groups__tie__stitches": 1.5}, "groups.tie.stitches", "whole"),
    ({"groups__tie__end_plates": {"length": 50, "width": 30}}, "groups.tie.end_plates", "thickness"),
    ({"catalogs__c": {"areas": [1, -1]}}, "catalogs.c.areas", "more than 0"),
    ({"catalogs__c": {}}, "catalogs.c", "no section"),
    (
        {"catalogs__c": {"sections": [{"name": "S", "area": 1}, {"name": "S", "area": 2}]}},
        "catalogs.c",
        "Rename",
    ),
    ({"catalogs__c": {"file": "absent.csv"}}, "catalogs.c", "no such file"),
    ({"catalogs__c": {"areas": {"min": 1, "max": 1e9, "step": 1}}}, "catalogs.c.areas", "limit"),
    ({"members__1": BAR | {"group": "ties"}}, "members.1", "Did you mean 'tie'"),
    ({"members__1": {"nodes": ["A", "B"]}}, "members.1", "`group` is missing"),
    ({"members__1": BAR | {"nodes": ["A", "b"]}}, "members.1", "Did you mean 'B'"),
    ({"members__1": BAR | {"nodes": ["A", "A"]}}, "members.1", "length is zero"),
    ({"members__1": BAR | {"tension": 5}}, "members.1", "given forces and nodes"),
    ({"members__1": BAR | {"length": 5}}, "members.1", "8 m apart"),
    ({"members__1": BAR | {"beam": True, "tension_only": True}}, "members.1", "tension_only"),
    ({"members": None}, "members", "none"),
    ({"loads": None}, "loads", "none"),
    ({"loads__D": {}}, "loads", "none"),
    ({"loads__D__nodal": {"E": [0, 1]}}, "loads.D.nodal.E", "no node 'E'"),
    ({"loads__D__nodal": {"E*": [0, 1]}}, "loads.D.nodal.E*", "no node matches"),
    ({"loads__D__nodal": {"E": [0, 1]}, "nodes__E": [9, 9]}, "loads.D.nodal.E", "no member reaches"),
    ({"loads__D__nodal": {"C": [0, 0, -1]}}, "loads.D.nodal.C", "moment"),
    ({"loads__D__nodal": {"C": [1]}}, "loads.D.nodal.C", "[x, y]"),
    ({"loads__D__nodal": {"C": [0, float("inf")]}}, "loads.D.nodal.C", "finite"),
    ({"loads__D__self_weight": -1}, "loads.D.self_weight", "downwards"),
    ({"loads__D__span": {"members": 1, "force": [0, 1], "at": 9}}, "loads.D.span[1].at", "8 m long"),
    ({"loads__D__span": {"members": 1, "force": [0, 1]}}, "loads.D.span[1]", "`at`"),
    ({"loads__D__span": {"load": [0, 1]}}, "loads.D.span[1]", "no member"),
    ({"combinations__U": {"factors": {"L": 1}}}, "combinations.U.factors", "no load case 'L'"),
    ({"combinations__U": {"D": 1}}, "combinations.U", "factors"),
    ({"combinations__U": {"factors": {"D": list(range(3000))}}}, "combinations", "limit of 2,000"),
    (
        {"combinations__U": {"factors": {"D": 1}}, "deflection_limits": [{"max": 1}]},
        "deflection_limits[1]",
        "service",
    ),
    ({"deflection_limits": [{"max": 1, "directions": ["z"]}]}, "deflection_limits[1].directions", "y is up"),
    ({"deflection_limits": [{"max": 1, "nodes": []}]}, "deflection_limits[1]", "limits nothing"),
    ({"deflection_limits": [{"max": 0}]}, "deflection_limits[1].max", "more than 0"),
    ({"size_limits": [{"dimension": "h", "min": 2, "max": 1}]}, "size_limits[1]", "more than"),
    ({"variety": [{}]}, "variety[1]", "`max` is missing"),
    ({"title": object()}, "title", "not a number"),
]


@pytest.mark.parametrize(("changes", "place", "mend"), REFUSED, ids=[case[1] for case in REFUSED])
def test_refused(changes, place, mend):
    message = refusal(document(**changes))
    assert place in message and mend in message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"members__top__compression": -200}, "members.top.compression: must be at least 0"),
        ({"members__top__length": None}, "`length`"),
        ({"members__top__compression": None}, "no forces"),
        ({"members__top__tension_only": True}, "given compression"),
        ({"loads__D": {"self_weight": True}}, "loads need nodes"),
        ({"deflection_limits": [{"max": 1}]}, "need nodes"),
    ],
)
def test_refused_with_given_forces(changes, words):
    assert words in refusal(document(GIVEN, **changes))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("p.toml", TRUSS.replace("3 = {", "2 = {"), "line 32, column"),
        ("p.toml", TRUSS.replace("3 = {", "2 = {"), "given twice"),
        ("p.toml", TRUSS.replace("depth = 3", "depth = 1,5"), "Decimals take a point"),
        ("p.toml", TRUSS.replace('"pin"', "pin"), "quotes"),
        ("p.toml", "", "holds no problem"),
        ("p.toml", "a = " + "[" * 5000, "nested"),
        ("p.toml", "a." * 5000 + "a = 1", "nested"),
        ("p.toml", "a = " + "9" * 5000, "not valid"),
        ("p.toml", "title = 2020-01-01", "title"),
        ("p.json", '{"nodes": {"A": [0, 0], "A": [1, 0]}}', "'A' is given twice"),
        ("p.json", '{"nodes": {"A": [0, NaN]}}', "finite"),
        ("p.json", '{"nodes": }', "line 1, column 11"),
        ("p.json", "[1]", "holds no problem"),
        ("p.json", "null", "holds no problem"),
        ("p.csv", "a,b", "[tables]"),
    ],
    ids=range(15),
)
def test_a_bad_file_is_named(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    message = refusal(tmp_path / name)
    assert message.startswith(str(tmp_path / name)) and words in message


def test_setting_an_unknown_parameter(tmp_path):
    assert "Did you mean 'span'" in refusal(write(tmp_path, TRUSS), {"spam": 3})


def test_a_dict_that_holds_itself():
    given = document()
    given["parts"] = given
    assert "limit" in refusal(given)


WARNED = [
    ({"parameters__spare": 1}, "parameters", "spare"),
    ({"nodes__E": [9, 9], "supports__E": "pin"}, "No member reaches", "E"),
    ({"groups__spare": {"section": "L 50x50x5"}}, "No member belongs", "spare"),
    ({"groups__x*": {"secondary": True}}, "No member belongs", "x*"),
    ({"materials__spare": "A36", "groups__*": {"material": "steel"}}, "materials", "spare"),
    ({"catalogs__spare": {"areas": [1]}}, "catalogs", "spare"),
    (
        {"loads__L": {"nodal": {"C": [0, -1]}}, "combinations__U": {"factors": {"D": 1, "L": 0}}},
        "No combination uses",
        "L",
    ),
    ({"loads__d": {"self_weight": True}}, "load cases differ", "D and d"),
    ({"loads__L": {}}, "hold no load", "L"),
    (
        {"combinations__S": {"factors": {"D": 1}, "limit_state": "service"}},
        "strength of the members",
        "not checked",
    ),
    ({"combinations__U": {"factors": {"D": 1}, "groups": "tie"}}, "not checked", "rafters"),
    ({"members__4": BAR}, "same two nodes", "1 and 4"),
    ({"design__k_from_buckling": True}, "k_from_buckling", "no effect"),
    ({"design__fatigue_cycles": 2e6}, "fatigue_cycles", "no effect"),
    ({"groups__tie__fatigue_category": "B"}, "fatigue_category", "tie"),
    ({"groups__tie__stitches": 2}, "pairs", "tie"),
    ({"groups__tie__releases": "both"}, "releases", "1"),
    ({"supports__A": "fixed"}, "rotation", "A"),
    ({"materials__steel__allowable_tension": 160}, "does not use", "allowable_tension"),
    (BY_STRESS | {"design__method": "asd"}, "design.method", "no effect"),
    (
        BY_STRESS
        | {"materials__steel": {"allowable_tension": 160, "allowable_compression": "E / (1000 * L / r)**2"}},
        "L is in m",
        "r is in mm",
    ),
    ({"groups__tie__section": "WF 400.400.16.24"}, "406", "403"),
    ({"materials__steel__E": 200}, "steel.E", "implausible"),
    ({"materials__steel__E": 2.1e6}, "steel.E", "implausible"),
    ({"materials__steel": {"fy": 2400, "fu": 3700}}, "steel.fy", "implausible"),
    ({"materials__steel__density": 7.85}, "density", "7850"),
    ({"loads__D__nodal": {"C": [0, -5000]}}, "loads.D", "kilograms"),
    ({"loads__D__nodal": {"C": [0, "-500 kg"]}}, "'kg'", "weight"),
    ({"parameters__span": 8000}, "implausible length", "units.length"),
    ({"groups__tie__buckling_length": 4000}, "buckling", "in m"),
    ({"materials__steel": "S355", "groups__tie__section": "BOX 500x500x50x50"}, "up to 40 mm", "BOX"),
    ({"loads__D__line": {"nodes": ["A", "B", "C"], "load": [0, -1]}}, "line[1]", "turns back"),
]


@pytest.mark.parametrize(("changes", "first", "second"), WARNED, ids=[case[1] for case in WARNED])
def test_warned(changes, first, second):
    assert warned(truss(**changes), first, second)


def test_aluminium_is_plausible_under_allowable_stress():
    metal = {
        "E": "10000 ksi",
        "density": "0.1 lb/in3",
        "allowable_tension": "25 ksi",
        "allowable_compression": "25 ksi",
    }
    assert truss(**BY_STRESS | {"materials__steel": metal}).warnings == ()


def test_given_forces_in_kilograms():
    assert warned(load(document(GIVEN, members__top__compression=900_000)), "top", "kilograms")
