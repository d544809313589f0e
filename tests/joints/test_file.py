"""The `[joints]` table."""

import pytest

import sizer
from sizer.errors import InputError
from tests.joints.models import bar, king_post

END = {"diameter": 16, "lines": 1, "rows": 3}


def test_a_node_overrides_a_group_which_overrides_the_file():
    joints = {
        "bolt_grade": "8.8",
        "groups": {"tie": {"bolt_diameters": 24, "slip_critical": True}, "post": {"fastener": "welded"}},
        "nodes": {"A, B": {"bolt_diameters": ["0.75 in"], "plates": [20]}, "C": {"fastener": "none"}},
    }
    found = sizer.load(king_post(["L 75x75x6"], joints=joints)).joints
    assert list(found) == ["A", "D", "B"]
    assert (found["A"].thicknesses, found["D"].thicknesses) == ((20,), (8, 12, 16))
    assert found["A"].ends["AD"].diameters == pytest.approx((19.05,))
    assert (found["D"].ends["AD"].diameters, found["D"].ends["AD"].slip_critical) == ((24,), "always")
    assert found["D"].ends["DC"].welded
    assert {end.grade for joint in found.values() for end in joint.ends.values()} == {"8.8"}


def test_an_end_that_is_left_out_is_reported():
    result = sizer.size(king_post(["L 75x75x6"], 20, {"groups": {"post": {"fastener": "none"}}}))
    assert "DC" not in result["connections"]["C"]["ends"]
    assert "The ends of post, which no joint holds." in result["not_checked"]


def test_parts_have_their_own_joints_and_count_them(tmp_path):
    whole = king_post(["L 75x75x6"], 20)
    once = sizer.size(whole)
    keys = ("nodes", "supports", "braced", "groups", "members", "loads", "joints")
    part = {key: whole.pop(key) for key in keys}
    problem = sizer.load({**whole, "parts": {"roof": {"count": 3, **part}}})
    thrice = sizer.size(problem)
    assert thrice["mass"] == pytest.approx(3 * once["mass"])
    sizer.inputs.save(problem, thrice.assessment.design, tmp_path / "sized.toml")
    assert sizer.check(tmp_path / "sized.toml")["mass"] == pytest.approx(thrice["mass"])


@pytest.mark.parametrize(
    ("joints", "message"),
    [
        ({"bolt_grade": "A352"}, "Did you mean 'A325'"),
        ({"surface": "Z"}, "no faying surface of class 'Z'"),
        ({"gussets": 3}, "joints.gussets: must be at most 2"),
        ({"plates": [0.012]}, "joints.plates: 0.012 mm is not between"),
        ({"plates": []}, "joints.plates: needs at least 1"),
        ({"groups": {"tei": {}}}, "Did you mean 'tie'"),
        ({"groups": {"tie": {"plates": [8]}}}, "unknown key 'plates'"),
        ({"nodes": {"Z": {}}}, "there is no node 'Z'"),
        ({"built": {"A": {"thickness": 8, "ends": {"DC": END}}}}, "no member at this node named 'DC'"),
        ({"built": {"A": {"thickness": 8, "ends": {"AD": {"diameter": 16}}}}}, "give lines, rows as well"),
    ],
)
def test_bad_tables(joints, message):
    with pytest.raises(InputError, match=message):
        sizer.load(king_post(["L 75x75x6"], joints=joints))


@pytest.mark.parametrize(
    ("section", "end", "message"),
    [
        ("L 75x75x6", {"weld": 5, "length": 100}, "give diameter, lines and rows for this end"),
        ("SHS 75x75x3.2", END, "and also weld and length"),
        ("BOX 300x300x10x10", END, "set gussets = 2"),
    ],
)
def test_a_built_end_must_suit_its_section(section, end, message):
    with pytest.raises(InputError, match=message):
        sizer.check(bar(section, 10, end))


def test_a_code_without_rules_for_joints_says_so():
    document = bar("L 75x75x6", 10, END, code="allowable-stress")
    document["design"] = {"code": "allowable-stress"}
    document["materials"] = {"steel": {"allowable_tension": 160, "allowable_compression": 100}}
    with pytest.raises(InputError, match="has no rules for bolts and plates"):
        sizer.load(document)
