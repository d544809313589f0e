"""Nodes that lie on a member. Expected values are hand calculations, or the same model cut by hand."""

import tomllib

import pytest
from pytest import approx

import sizer
from sizer.report.languages import Language
from tests.inputs.examples import warned
from tests.report.cases import html_report, workbook

BEAM = {"nodes": ["A", "B"], "group": "beam"}
STRUTS = {"left": {"nodes": ["C", "M"], "group": "strut"}, "right": {"nodes": ["D", "M"], "group": "strut"}}


def propped(beam=BEAM, strut="SHS 75x75x3.2", middle=(4, 3), **tables):
    """A beam of 8 m under 30 kN/m, on two struts that meet under it."""
    return {
        "format": 1,
        "braced": "*",
        "nodes": {"A": [0, 3], "B": [8, 3], "M": list(middle), "C": [0, 0], "D": [8, 0]},
        "supports": {"A, C, D": "pin", "B": "roller"},
        "groups": {
            "*": {"material": "BJ37"},
            "beam": {"section": "WF 400x200x8x13", "beam": True, "unbraced_length": 0},
            "strut": {"section": strut},
        },
        "members": {"beam": beam, **STRUTS},
        "loads": {"U": {"span": {"groups": "beam", "load": [0, -30]}}},
    } | tables


def crossed(**groups):
    """A square whose one diagonal is given in halves."""
    pairs = ("AB", "BC", "CD", "DA", "AM", "MC", "BD")
    return {
        "format": 1,
        "nodes": {"A": [0, 0], "B": [3, 0], "C": [3, 3], "D": [0, 3], "M": [1.5, 1.5]},
        "supports": {"A": "pin", "B": "roller"},
        "groups": {"*": {"material": "BJ37", "section": "SHS 75x75x3.2"}, **groups},
        "members": {pair: {"nodes": list(pair)} for pair in pairs},
        "loads": {"W": {"nodal": {"C": [10, 0]}}},
    }


@pytest.mark.parametrize(
    ("strut", "ratio", "status"), [("SHS 75x75x3.2", 2.26, "fail"), ("SHS 100x100x4.5", 0.74, "pass")]
)
@pytest.mark.parametrize("height", [3, 3.004])
def test_struts_prop_the_beam_that_they_end_on(strut, ratio, status, height):
    """The free sag of 33.8 mm is shared by the beam's 0.225 mm/kN and the struts' 0.039 or 0.021."""
    result = sizer.check(propped(strut=strut, middle=(4, height)))
    assert (result.status, result["members"]["left"]["ratio"]) == (status, approx(ratio, rel=0.03))
    assert warned(result, "divided there", "M (beam)")


def test_the_whole_member_stays_in_the_result_and_in_every_report():
    result = sizer.check(propped(middle=(3, 3)))
    whole, first, second = (result["members"][name] for name in ("beam", "beam:1", "beam:2"))
    assert (whole["length"], first["length"], whole["pieces"]) == (8, 3, ["beam:1", "beam:2"])
    assert whole["ratio"] == max(first["ratio"], second["ratio"]) == max(c["ratio"] for c in whole["checks"])
    assert result.mass == approx(sizer.check(propped(BEAM | {"unjoined": True}, middle=(3, 3))).mass)
    assert "beam:2" in html_report(result)
    assert workbook(result)
    assert all(Language("id").say(each) != each for each in result.problem.warnings)


def test_loads_along_the_whole_are_shared_among_the_pieces():
    spans = [
        {"members": "beam", "load": [0, -6], "end_load": [0, -18], "start": 1, "end": 7},
        {"members": "beam", "force": [0, -50], "at": 6},
    ]
    by_hand = [
        {"members": "one", "load": [0, -6], "end_load": [0, -12], "start": 1},
        {"members": "two", "load": [0, -12], "end_load": [0, -18], "end": 3},
        {"members": "two", "force": [0, -50], "at": 2},
    ]
    members = {"one": BEAM | {"nodes": ["A", "M"]}, "two": BEAM | {"nodes": ["M", "B"]}, **STRUTS}
    found = sizer.check(propped(BEAM | {"releases": "both"}, loads={"U": {"span": spans}}))
    right = sizer.check(propped(members=members, loads={"U": {"span": by_hand}}))
    for node, reaction in right["load_cases"]["U"]["reactions"].items():
        assert found["load_cases"]["U"]["reactions"][node] == approx(reaction, abs=1e-6)


def test_a_support_under_a_beam_holds_it():
    """Two equal spans put 10/8 of one span's load on the middle support."""
    nodes, supports = {"A": [0, 3], "B": [8, 3], "M": [4, 3]}, {"A": "pin", "B, M": "roller"}
    result = sizer.check(propped(nodes=nodes, supports=supports, members={"beam": BEAM}))
    assert result["load_cases"]["U"]["reactions"]["M"][1] == approx(150, rel=0.01)


def test_a_limit_on_the_member_still_reaches_the_whole():
    problem = sizer.load(propped(deflection_limits=[{"members": "beam", "length_over": 400}]))
    pieces, whole = problem.deflection_limits
    assert (pieces.members, whole.nodes, whole.axes, whole.limit) == (("beam:1", "beam:2"), ("M",), (1,), 20)


def test_cleats_stand_only_at_the_ends_of_the_whole():
    assert sizer.load(propped(cleats={"ends": {"members": "beam"}})).joints["ends"].count == 2


def test_sizing_saves_a_file_that_passes(tmp_path):
    problem = propped()
    problem["groups"]["strut"]["candidates"] = ["SHS 75x75x3.2", "SHS 100x100x4.5"]
    result = sizer.size(problem)
    sizer.save(result, tmp_path / "saved.toml")
    assert result["groups"]["strut"]["section"] == "SHS 100x100x4.5"
    assert sizer.check(tmp_path / "saved.toml").status == "pass"


def test_a_tie_in_one_piece_carries_its_king_post_and_takes_joints(tmp_path):
    problem = crossed() | {
        "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 3], "M": [4, 0]},
        "members": {pair: {"nodes": list(pair)} for pair in ("AB", "AC", "CB", "CM")},
        "groups": {"*": {"material": "BJ37", "section": "2L 90x90x7 gap 10"}},
        "loads": {"P": {"nodal": {"M": [0, -30]}}},
        "joints": {},
    }
    result = sizer.size(problem)
    assert result["load_cases"]["P"]["forces"]["AB"] == approx(20)
    path = tmp_path / "saved.toml"
    sizer.save(result, path)
    assert sizer.check(path).status == "pass"
    path.write_text(path.read_text().replace('"AB:1"', "AB", 1))
    assert sizer.check(path).mass == result.mass
    stored = tomllib.loads(path.read_text())
    ends = stored["joints"]["built"]["M"]["ends"]
    stored["joints"]["built"]["M"]["ends"] = {"CM": ends["CM"]}
    without = sizer.check(stored)
    assert warned(without, "built.M is set aside", "AB")
    assert sorted(without["connections"]) == ["A", "AB:1:S1", "B", "C"]


def test_a_member_may_be_told_to_pass():
    result = sizer.check(propped(BEAM | {"unjoined": True}))
    assert result["load_cases"]["U"]["forces"]["left"] == approx(0, abs=1e-9)
    assert not warned(result, "lie on")


def test_a_cross_or_an_overlap_is_only_warned_of():
    overlap = propped()
    overlap["members"]["doubler"] = BEAM | {"nodes": ["A", "M"]}
    for problem, name in ((sizer.load(crossed()), "BD"), (sizer.load(overlap), "beam")):
        assert name in problem.members
        assert warned(problem, "are not joined to it", f"M ({name})")


def test_a_k_for_the_half_length_does_not_count_twice():
    problem = crossed(BD={"k": 0.5})
    del problem["members"]["MC"]
    assert sizer.load(problem).members["BD:1"].k == approx(1)
