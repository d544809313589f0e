"""Grouping, bracing, and what a file may say beside its template."""

import tomllib
from collections import Counter

import pytest

import sizer
from sizer.inputs.templates import TYPES, starter
from tests.templates.models import PARALLEL, ROOFS, STEEL, document, problem


def sizes(model):
    return Counter(member.group for member in model.members.values())


def test_by_role():
    assert sizes(problem("pratt")) == {"bottom": 6, "top": 4, "end": 2, "vertical": 5, "diagonal": 4}


def test_by_member():
    assert set(sizes(problem("k", 7, {"grouping": "member"})).values()) == {1}


@pytest.mark.parametrize(
    ("kind", "panels"),
    [*((k, n) for k in (*PARALLEL, "tied-arch") for n in (7, 8)), *((k, 16) for k in ROOFS)],
)
def test_by_pair_a_group_holds_mirror_images(kind, panels):
    model = problem(kind, panels, {"grouping": "pair"})
    middles = {name: [] for name in model.groups}
    for member in model.members.values():
        middles[member.group].append(sum(model.nodes[node][0] for node in member.nodes) / 2)
    for found in middles.values():
        assert len(found) <= 2
        assert sum(found) / len(found) == pytest.approx(12_000)


def test_a_towers_pairs_are_its_levels():
    found = sizes(problem("tower", 3, {"grouping": "pair"}))
    assert (found["leg-1"], found["diagonal-3"], len(found)) == (4, 8, 12)


@pytest.mark.parametrize("grouping", ["role", "pair", "member"])
def test_a_role_overrides_all_and_a_group_its_role(grouping):
    groups = {"top": {"section": "WF 200x100x5.5x8"}, **STEEL, "top-2": {"section": "PIPE 60.5x2.3"}}
    model = problem("pratt", 6, {"grouping": grouping}, groups=groups, variety=[{"groups": "top", "max": 1}])
    family = {name: model.groups[member.group].section.family for name, member in model.members.items()}
    assert (family["B0-B1"], family["T1-T2"], family["T2-T3"]) == (
        "SHS",
        "WF",
        "WF" if grouping == "role" else "PIPE",
    )
    assert set(model.fabrication[0].groups) == {name for name in model.groups if name.startswith("top")}


def test_the_type_is_a_parameter_and_an_absent_role_only_warns():
    file = document(
        "{kind}", "n + 1", groups=STEEL | {"vertical": {"k": 0.9}}, parameters={"kind": "pratt", "n": 4}
    )
    assert len(sizer.load(file).members) == 17
    warren = sizer.load(file, parameters={"kind": "Warren"})
    assert len(warren.members) == 19
    assert any("groups.vertical is not used" in warning for warning in warren.warnings)


def test_further_nodes_members_and_keys():
    members = {
        "T1-T2": {"k": 0.8},
        **{f"o{end}": {"nodes": ["O", end], "group": "end"} for end in ("B0", "T1")},
    }
    model = problem("pratt", nodes={"O": [-2, 0]}, members=members, supports={"supports": "pin"})
    assert (model.members["T1-T2"].k, model.members["oT1"].length) == pytest.approx((0.8, 45e6**0.5))
    assert {node: support.held for node, support in model.supports.items()} == {
        "B0": {"x", "y"},
        "B6": {"x", "y"},
    }


@pytest.mark.parametrize(
    ("kind", "panels", "top"),
    [("pratt", 6, {"T1", "T3", "T5"}), ("warren", 4, {"T1", "T3", "T4"}), ("fink", 8, {"T2", "T4", "T6"})],
)
def test_braced_at_every_second_node(kind, panels, top):
    model = problem(kind, panels, {"braced_every": {"top": 2}})
    assert model.braced == top | {node for node in model.nodes if node[0] == "B"}


def test_the_middle_of_a_k_is_not_taken_as_braced():
    model = problem("k")
    assert set(model.nodes) - model.braced == {"M1", "M2", "M4", "M5"}
    assert problem("pratt").braced is None
    assert problem("pratt", braced=["deck", "T3"]).braced == {"T3", *(f"B{i}" for i in range(7))}


@pytest.mark.parametrize("kind", TYPES)
def test_a_starter_sizes_as_it_stands(kind):
    assert len(starter(kind).splitlines()) < 60
    result = sizer.size(sizer.load(tomllib.loads(starter(kind))), time_limit=3 if kind in TYPES[-3:] else 20)
    assert result["status"] in ("optimal", "feasible")
    assert not [warning for warning in result["warnings"] if "not used" in warning or "left out" in warning]


def test_save_keeps_the_template_and_gives_each_group_its_section(tmp_path):
    source, saved = tmp_path / "truss.toml", tmp_path / "saved.toml"
    source.write_text(starter("pratt").replace('grouping = "role"', 'grouping = "pair"'), encoding="utf-8")
    model = sizer.load(source)
    sized = sizer.size(model)
    sizer.save(sized, saved)
    checked = sizer.check(sizer.load(saved))
    assert "nodes" not in tomllib.loads(saved.read_text(encoding="utf-8"))
    assert (checked["status"], checked["mass"]) == ("pass", pytest.approx(sized["mass"]))
