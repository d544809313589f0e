"""What a sound file gives."""

import json
import pickle

import numpy as np
import pytest

from sizer.inputs import fingerprint, load, vary
from sizer.model import Fit, GivenForces, SizeLimit, SpanLoad, Variety
from tests.inputs.examples import GIVEN, TRUSS, content, document, truss, write

KSI = 6.894757293


def test_the_plain_file():
    problem = truss()
    assert problem.warnings == ()
    assert problem.nodes["C"] == (4000, 3000)
    assert [member.length for member in problem.members.values()] == [8000, 5000, 5000]
    assert problem.supports["A"].held == {"x", "y"} and problem.supports["B"].held == {"y"}
    assert problem.loads["D"].nodal == {"C": (0, -20_000)}
    assert [(c.name, c.factors, c.limit_state) for c in problem.combinations] == [("D", {"D": 1}, "all")]
    steel = problem.groups["tie"].material
    assert (steel.fy, steel.fu, steel.E, steel.G, steel.density) == (240, 370, 200_000, 77_200, 7.85e-6)


@pytest.mark.parametrize(
    "saved",
    [
        TRUSS.encode("utf-8-sig"),
        TRUSS.encode("utf-16"),
        TRUSS.encode("utf-16-be"),
        TRUSS.replace("A 3-4-5", "Café").encode("cp1252"),
        TRUSS.replace("\n", "\r\n").encode(),
        TRUSS.replace("\n", "\r").encode(),
        TRUSS.replace('"pin"', "“pin”").replace("A = ", "A\xa0= ").encode(),
        TRUSS.replace('"pin"', '" PIN "').replace("BJ37", "bj 37").replace('"roller"', '"Rol"').encode(),
        TRUSS.replace("[nodes]", "[Nodes]").replace("grade", "Grade").replace("group =", "GROUP =").encode(),
        (
            TRUSS + '[units]\nlength = " M"\nforce = "KN"\nstress = "mpa"\n[design]\ncode = "AISC 360-16"'
        ).encode(),
        json.dumps(document()).encode(),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it(tmp_path, saved):
    (tmp_path / "p.toml").write_bytes(saved)
    assert content(load(tmp_path / "p.toml")) == content(truss())


def test_a_dict_with_numpy_numbers_and_integer_keys():
    problem = truss(
        nodes={1: np.array([0, 0]), np.int64(2): (np.float32(8), 0), 3.0: [4, np.int8(3)]},
        supports={"1.0": "pin", 2: ("y",)},
        members={
            i: {"nodes": ends, "group": np.str_("tie")}
            for i, ends in enumerate([(1, 2.0), ("1", 3), np.array([2, 3])])
        },
        loads={"D": {"nodal": {3: np.array([0.0, -20.0])}, "self_weight": np.True_}},
    )
    assert problem.nodes == {"1": (0, 0), "2": (8000, 0), "3": (4000, 3000)}
    assert problem.members["0"].nodes == ("1", "2")
    assert problem.loads["D"].self_weight == 1


def test_the_callers_dict_is_neither_changed_nor_kept():
    given = document()
    problem = load(given)
    assert given == document()
    given["parameters"]["depth"] = 1
    assert vary(problem, {"span": 6}).nodes["C"] == (3000, 3000)


@pytest.mark.parametrize(
    ("material", "fy", "shear"),
    [
        ({"grade": "ASTM A572 Gr. 50"}, 50 * KSI, 11_200 * KSI),
        ({"grade": "s355j2", "E": 200_000}, 355, 77_200),
        ({"grade": "SS400", "fy": 245}, 245, 77_200),
        ({"fy": "36 ksi", "fu": "58 ksi", "E": "29000 ksi"}, 36 * KSI, 11_200 * KSI),
        ({"fy": 240, "fu": 370, "G": 80_000}, 240, 80_000),
    ],
)
def test_materials(material, fy, shear):
    steel = truss(materials__steel=material).groups["tie"].material
    assert (steel.fy, steel.G) == pytest.approx((fy, shear))


def test_parameters_may_be_text_and_are_overridden():
    given = document(
        title="{family} at {span} m {as built}",
        parameters={
            "span": 8,
            "depth": "span * 3 / 8",
            "family": "WF",
            "grade": "BJ37",
            "code": "aisc360-16",
        },
        design={"code": "{code}"},
        materials__steel__grade="{grade}",
        groups__rafters__candidates=["jis:{family}"],
    )
    problem = load(given, {"span": "16", "family": "PIPE", "grade": "BJ41", "code": "sni1729-2020"})
    assert problem.title == "PIPE at 16 m {as built}"
    assert problem.nodes["C"] == (8000, 6000)
    assert {section.family for section in problem.groups["rafters"].candidates} == {"PIPE"}
    assert (problem.groups["tie"].material.fy, problem.settings.code) == (250, "sni1729-2020")
    assert problem.source.parameters["depth"] == 6
    assert problem.source.parameter_units == {"span": "m", "depth": "m"}


def test_fingerprint_follows_the_content_alone(tmp_path):
    first = fingerprint(load(write(tmp_path, TRUSS)))
    assert first == fingerprint(truss()) == fingerprint(load(write(tmp_path, "# more\n" + TRUSS)))
    assert first != fingerprint(truss(parameters__span=9)) != fingerprint(vary(truss(), {"span": 10}))
    assert first == fingerprint(pickle.loads(pickle.dumps(truss())))


def test_supports_in_space_and_springs():
    problem = truss(
        nodes={"A": [0, 0, 0], "B": [8, 0, 0], "C": [4, 0, 3]},
        supports={"A": "fixed", "B": "roller", "C": {"held": "xy", "springs": {"z": 500, "rx": 2}}},
        loads__D__nodal={"C": [0, 0, -1]},
    )
    assert problem.supports["A"].held == {"x", "y", "z", "rx", "ry", "rz"}
    assert problem.supports["B"].held == {"z"}
    assert (problem.supports["C"].held, problem.supports["C"].springs) == ({"x", "y"}, {"z": 500, "rx": 2e6})


def test_a_group_hands_its_keys_to_its_members():
    problem = truss(
        groups__rafters={
            "section": "WF 200x100x5.5x8",
            "beam": True,
            "releases": "start",
            "buckling_length": {"y": 2.5},
            "cb": 1.14,
        },
        members__3={
            "nodes": ["B", "C"],
            "group": "rafters",
            "buckling_length": {"x": 4},
            "releases": {"end": "z"},
        },
    )
    second, third = problem.members["2"], problem.members["3"]
    assert (second.beam, second.cb, second.releases) == (True, 1.14, ({"x", "y"}, set()))
    assert (third.buckling_length, third.releases) == ((4000, 2500, None), (set(), {"z"}))


def test_patterns_give_defaults_and_share_their_candidates():
    problem = truss(
        groups={
            "*": {"candidates": "jis:L", "secondary": True},
            "t*": {"rotation": 90},
            "tie": {"secondary": False},
        }
    )
    tie, rafters = problem.groups["tie"], problem.groups["rafters"]
    assert (tie.rotation, tie.secondary, rafters.rotation, rafters.secondary) == (90, False, 0, True)
    assert tie.candidates is rafters.candidates


def test_own_catalogs():
    problem = truss(
        units={"section": "cm"},
        catalogs={
            "bars": {"areas": {"min": 1, "max": 2, "step": 0.5}},
            "stock": {
                "sections": [
                    {"name": "S1", "area": 12, "rx": 3, "ry": 2},
                    {"name": "F", "family": "FLAT", "h": 10, "t": 1},
                ]
            },
            "boxes": {"family": "BOX", "h": [30, 40], "b": 20, "plates": [1, 2]},
        },
        groups__tie={"candidates": ["bars", "stock"], "section": "S1"},
        groups__rafters={"candidates": "boxes", "section": {"designation": "WF 200x100x5.5x8", "area": 27}},
    )
    tie, rafters = problem.groups["tie"], problem.groups["rafters"]
    assert [section.area for section in tie.candidates] == pytest.approx([100, 150, 200, 1200, 1000])
    assert (tie.section.rx, tie.section.ry) == pytest.approx((30, 20))
    assert len(rafters.candidates) == 8
    assert min(section.area for section in rafters.candidates) == pytest.approx(300 * 200 - 280 * 180)
    assert (rafters.section.family, rafters.section.area) == ("WF", 2700)


@pytest.mark.parametrize(
    ("given", "factor", "joints"), [(True, 1, True), (1.15, 1.15, False), (False, 0, True)]
)
def test_a_fittings_factor_stands_in_for_the_joints(given, factor, joints):
    case = truss(loads__D__self_weight=given).loads["D"]
    assert (case.self_weight, case.weighs_joints) == (factor, joints)


def test_names_in_lists_ranges_and_patterns():
    problem = truss(
        nodes={f"N{i}": [i, i % 2] for i in range(12)},
        supports={"N0, N11": "pin"},
        braced=["N10..8", "N1?"],
        members={i: {"nodes": [f"N{i}", f"N{i + 1}"], "group": "tie"} for i in range(11)},
        loads__D__nodal={"N1..N3": [0, -1], "N3": [2, -1]},
    )
    assert problem.loads["D"].nodal == {"N1": (0, -1000), "N2": (0, -1000), "N3": (2000, -2000)}
    assert problem.braced == {"N8", "N9", "N10", "N11"}
    assert list(problem.supports) == ["N0", "N11"]


@pytest.mark.parametrize(
    ("line", "ridge", "eave"),
    [
        ({"load": [0, -2]}, (0, -10), (0, -5)),
        ({"load": [0, -2], "projected": True}, (0, -8), (0, -4)),
        ({"load": [0, "-0.5 kPa"], "width": 4}, (0, -10), (0, -5)),
        ({"load": [0, -2], "local": True}, (0, -8), (3, -4)),
    ],
)
def test_loads_along_a_line_of_nodes(line, ridge, eave):
    nodal = truss(loads__D={"line": [{"nodes": ["A", "C", "B"], **line}]}).loads["D"].nodal
    assert np.divide([nodal["C"], nodal["A"]], 1000) == pytest.approx(np.array([ridge, eave]))


def test_span_loads():
    spans = [
        {"members": 1, "force": [0, -3], "at": 2},
        {"members": 1, "load": [0, -1], "end_load": [0, -2], "start": 1, "end": 5},
        {"groups": "rafters", "load": [0, -5], "projected": True},
    ]
    found = truss(loads__D={"span": spans}).loads["D"].spans
    assert found[:2] == (SpanLoad("1", (0, -3000), 2000), SpanLoad("1", (0, -1), 1000, 5000, (0, -2)))
    assert [(span.member, span.force[1], span.end) for span in found[2:]] == [
        (name, pytest.approx(-4), 5000) for name in "23"
    ]


def test_a_nodal_moment_on_a_beam():
    problem = truss(groups__rafters__beam=True, loads__D__nodal={"C": [0, -1, 2], "A": [1, 0, 0]})
    assert problem.loads["D"].nodal == {"C": (0, -1000, 2e6), "A": (1000, 0)}


def test_alternatives_are_written_out_and_limits_take_the_service_combinations():
    problem = truss(
        loads__W={"nodal": {"C": [5, 0]}},
        combinations={
            "U": {"factors": {"D": [1.25, 0.9], "W": [1, -1]}, "multiplier": 1.25, "groups": "r*"},
            "S": {"factors": {"D": 1, "W": [1, 0]}, "limit_state": "Service"},
        },
        deflection_limits=[{"max": "span / 400"}, {"groups": "tie", "length_over": 250, "combinations": "U"}],
    )
    assert [tuple(c.factors.values()) for c in problem.combinations] == [
        (1.25, 1),
        (1.25, -1),
        (0.9, 1),
        (0.9, -1),
        (1, 1),
        (1,),
    ]
    assert len({c.name for c in problem.combinations}) == 6
    assert (problem.combinations[0].joint_multiplier, problem.combinations[0].groups) == (1.25, {"rafters"})
    nodes, members = problem.deflection_limits
    assert (nodes.combinations, nodes.limit, nodes.nodes, nodes.axes) == (
        ("S (1 W)", "S (no W)"),
        20,
        ("A", "B", "C"),
        (0, 1),
    )
    assert (len(members.combinations), members.limit, members.members, members.per_length) == (
        4,
        0.004,
        ("1",),
        True,
    )


def test_given_forces():
    rows = [{"combination": "U1", "tension": 50, "moment_x": 2}, {"combination": "U2", "shear": 7}]
    problem = load(
        document(GIVEN, members__web={"length": 2, "forces": rows, "count": 4, "buckling_length": 1})
    )
    assert problem.members["top"].forces == (GivenForces(compression=200_000),)
    web = problem.members["web"]
    assert web.forces == (GivenForces("U1", tension=50_000, moment_x=2e6), GivenForces("U2", shear=7000))
    assert (web.group, web.count, web.buckling_length, problem.dimension) == ("web", 4, (1000, 1000, 1000), 0)


def test_fabrication_limits():
    problem = truss(
        variety={"max": 2},
        size_limits=[{"groups": "tie", "dimension": "Depth", "max": "10 cm"}],
        fits=[
            {
                "inner": "*",
                "inner_dimension": "width",
                "outer": "rafters",
                "outer_dimension": "width",
                "max": 3,
            }
        ],
    )
    assert problem.fabrication == (
        Variety(("tie", "rafters"), 2),
        SizeLimit(("tie",), "depth", 0, 100),
        Fit("tie", "width", "rafters", "width", 0, 3),
    )


def test_settings_and_end_plates():
    problem = truss(
        design={
            "method": "ASD",
            "stability": "Effective length",
            "k_from_buckling": True,
            "least_thickness": 6,
        },
        groups__rafters__end_plates={"length": 60, "width": 40, "candidates": [5, 3], "lap": "thickness"},
    )
    settings, plates = problem.settings, problem.groups["rafters"].end_plates
    assert (settings.method, settings.stability, settings.k_from_buckling, settings.least_thickness) == (
        "asd",
        "effective-length",
        True,
        6,
    )
    assert (plates.length, plates.thickness, plates.candidates, plates.lap) == (60, None, (3, 5), None)
