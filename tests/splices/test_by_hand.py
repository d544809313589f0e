"""Splices between nodes against hand calculations by AISC 360-16 LRFD, in kN and mm."""

from math import pi, radians, tan

import pytest

import sizer
from sizer.connections.gusset.elements import clasped, elements, perforated
from tests.splices.models import COVERS, PAIR, checks_of, long_bar, of_member

M16 = 0.75 * 372 * pi * 64 / 1000  # in one shear plane
AREA = 2 * 872.7  # JIS G 3192


def near(value):
    return pytest.approx(value, rel=2e-3)


def test_a_pair_of_angles():
    """Each pair of legs takes half of the force. Holes are 18, and count as 20. The pitch is 50 and the end 25."""
    result = sizer.check(long_bar(PAIR, 200, COVERS))
    found = checks_of(result)
    half = {
        ("cover-bolt-shear", "leg"): 3 * 2 * M16,
        ("cover-yield", "leg"): 0.9 * 0.250 * 75 * 10,
        ("cover-rupture", "leg"): 0.75 * 0.400 * (75 - 20) * 10,
        ("cover-bearing", "leg"): 3 * 0.75 * 1.2 * (25 - 9) * 10 * 0.400,
        ("cover-block-shear", "leg"): 0.75 * 0.400 * 10 * (0.6 * (125 - 2.5 * 20) + (35 - 10)),
        ("cover-bolt-shear", "outstanding leg"): 6 * M16,
        ("cover-yield", "outstanding leg"): 0.9 * 0.250 * 160 * 6,
        ("cover-rupture", "outstanding leg"): 0.75 * 0.400 * (160 - 40) * 6,
        ("cover-bearing", "outstanding leg"): 6 * 0.75 * 1.2 * (25 - 9) * 6 * 0.400,
        ("cover-block-shear", "outstanding leg"): 2 * 0.75 * 0.400 * 6 * (0.6 * 75 + (35 - 10)),
    }
    assert {key: check["capacity"] for key, check in found.items()} == {
        k: near(2 * v) for k, v in half.items()
    }
    assert {check["demand"] for check in found.values()} == {200}
    assert of_member(result, "tension-rupture")["capacity"] == near(0.75 * 0.400 * (AREA - 4 * 20 * 6))
    joint = result["connections"]["1:S1"]
    assert [joint[key] for key in ("bolts", "plate_length", "plate_width", "plate_thickness")] == [
        18,
        310,
        75,
        10,
    ]
    bolts = pi * 64 * (6 * (22 + 88) + 12 * (12 + 88))
    assert joint["mass"] == near(7.85e-6 * (310 * 75 * 10 + 360 * 160 * 6 + bolts))
    assert result["mass"] - sizer.check(long_bar(PAIR, 200))["mass"] == near(joint["mass"])


def test_the_plates_and_the_member_have_the_same_holes():
    joint = sizer.check(long_bar(PAIR, 200, COVERS)).assessment.connections["1:S1"]
    between, over = (piece.pattern for piece in joint.items if piece.kind == "plate")
    # The gauge is 40 from each heel, and the outstanding legs are staggered by half a pitch.
    assert set(between.holes) == {(side * x, 2.5, 18) for side in (1, -1) for x in (30, 80, 130)}
    assert set(over.holes) == {(s * x, y, 18) for s in (1, -1) for x in (55, 105, 155) for y in (45, -45)}
    cut = joint.ends["1"].cut
    assert cut.setback == 5
    assert set(cut.holes) == {
        (ply, x + more, 40, 18) for x in (30, 80, 130) for ply, more in (("leg", 0), ("outstanding leg", 25))
    }


def test_plates_outside_a_pair_and_the_packing_between_it():
    """They are 75 - 6 - 8.5 wide, rounded down to 60."""
    result = sizer.check(long_bar(PAIR, 200, COVERS | {"outside": True}))
    found = checks_of(result)
    assert found["cover-yield", "leg"]["capacity"] == near(2 * 0.9 * 0.250 * 2 * 60 * 10)
    assert found["cover-bolt-shear", "leg"]["capacity"] == near(2 * 3 * 2 * M16)
    pieces = result.assessment.connections["1:S1"].items
    items = {piece.description: piece for piece in pieces}
    assert items["cover 310×60×10"].count == items["filler 150×60×10"].count == 2
    assert max(piece.grip for piece in pieces) == 10 + 6 + 10 + 6 + 10


@pytest.mark.parametrize(
    ("code", "joints", "least"),
    [
        ("aisc360-16", {}, 0.5 * 0.9),
        ("aisc360-16", {"strength_share": 0.8}, 0.8 * 0.9),
        ("aashto-2020", {}, 0.75 * 0.95),
    ],
)
def test_a_splice_has_a_share_of_the_members_strength(code, joints, least):
    found = checks_of(sizer.check(long_bar(PAIR, 10, COVERS, joints=joints, code=code)))
    assert found["cover-yield", "leg"]["demand"] == near(least * 0.250 * AREA)


def test_a_strut_is_spliced_for_its_force_and_the_moment_of_a_side_load():
    """2% of the force stands 1 m along a strut of 4 m. The flat has Z = 100 × 40²/4 about its weak axis."""
    splice = {"diameter": 20, "covers": [{"thickness": 16, "rows": 3}]}
    document = long_bar("FLAT 100x40", -50, splice, length=4, shop={"bar_length": 3.02})
    result = sizer.check(document)
    at = result["connections"]["1:S1"]["distance"]
    moment = 0.02 * 50 * at * (4000 - at) / 4000
    assert checks_of(result)["cover-buckling", "bar"]["demand"] == near(50 + moment * 4000 / 40000)
    document["bar_splices"]["bar"]["covers"][0]["thickness"] = 12
    thin = sizer.check(document)
    assert checks_of(thin)["cover-area", "bar"]["ratio"] == near(2 / 3 * 4000 / (2 * 100 * 12))
    assert thin["status"] == "fail"


def test_a_tie_is_spliced_for_the_moment_of_its_own_weight():
    splice = {"diameter": 20, "covers": [{"thickness": 8, "rows": 4}] * 2}
    document = long_bar("WF 200x200x8x12", 1000, splice, length=16)
    document["loads"]["P"]["self_weight"] = True
    result = sizer.check(document)
    at, weight = result["connections"]["1:S1"]["distance"], 49.9 * 9.80665e-6  # kN/mm
    expected = 1000 + weight * at * (16000 - at) / 2 * 6353 / 525e3
    assert checks_of(result)["cover-yield", "flange"]["demand"] == near(expected)


def test_slip_and_fatigue():
    """Class A, and 91 kN of pretension. For 2 million cycles B allows 125 MPa, and D 71."""
    cycles = {"U": {"factors": {"P": 1}}, "F": {"factors": {"P": 0.3}, "limit_state": "fatigue"}}
    found = {}
    for critical in (True, False):
        document = long_bar(PAIR, 200, COVERS, joints={"slip_critical": critical}, combinations=cycles)
        document["design"]["fatigue_cycles"] = 2e6
        found[critical] = checks_of(sizer.check(document))
    assert found[True]["cover-slip", "leg"]["capacity"] == near(2 * 3 * 2 * 0.3 * 1.13 * 91)
    assert found[True]["fatigue-cover", "leg"]["capacity"] == pytest.approx(2 * 0.125 * 750, rel=0.01)
    assert found[False]["fatigue-cover", "leg"]["capacity"] == pytest.approx(2 * 0.071 * 550, rel=0.01)
    assert ("cover-slip", "leg") not in found[False]
    assert of_member(sizer.check(document), "fatigue")["demand"] == near(60e3 / (AREA - 4 * 20 * 6))


def test_a_box_loses_its_hand_hole():
    """Three lines of holes in three sides and two beside the hand hole, each 26 wide."""
    splice = {"diameter": 22, "covers": [{"thickness": 16, "rows": 4}] * 3}
    document = long_bar("BOX 350x350x10x10", 1500, splice, length=16, joints={"gussets": 2})
    result = sizer.check(document)
    assert of_member(result, "tension-rupture")["capacity"] == near(0.75 * 0.400 * (13600 - 1500 - 11 * 260))
    assert of_member(result, "hand-hole-section")["capacity"] == near(0.9 * 0.250 * (13600 - 1500))
    cut = result.assessment.connections["1:S1"].ends["1"].cut
    assert "hand hole 300×150" in cut.work[0]
    beside = {hole.across for hole in cut.holes if "hand hole" in hole.ply}
    assert len(beside) == 2
    assert all(75 + 28 <= abs(across) <= 175 - 10 - 28 for across in beside)
    splice["covers"].pop()
    assert any("no one can reach" in line for line in sizer.check(document)["warnings"])


def test_a_butt_weld_in_a_tube():
    """A 60° groove with a root of 2 and a fifth more for overfill, on a strip of 25 × 4. It is category D."""
    cycles = {"U": {"factors": {"P": 1}}, "F": {"factors": {"P": 0.3}, "limit_state": "fatigue"}}
    document = long_bar("PIPE 89.1x4.2", 100, {"butt_weld": True}, combinations=cycles)
    result = sizer.check(document)
    section, joint = result.design.groups["bar"].section, result["connections"]["1:S1"]
    assert checks_of(result)["butt-weld", None]["capacity"] == near(0.9 * 0.250 * section.area)
    metal = 1.2 * section.weighed_area * (2 + section.tw * tan(radians(30)))
    assert joint["mass"] == near(7.85e-6 * (metal + 100 * section.area / section.tw))
    assert (joint["bolts"], joint["plate_thickness"]) == (0, None)
    assert any("butt welds 1:S1 need complete penetration" in line for line in result["warnings"])


@pytest.mark.parametrize(
    "name",
    [
        *("L 100x75x7", PAIR, "C 200x80x7.5x11", "2C 150x75x6.5x10 gap 10", "T 100x200x8x12", "FLAT 100x12"),
        *("WF 300x300x10x15", "BOX 350x300x12x16", "SHS 300x300x9", "PI 350x550/100x12x16 gap 330"),
    ],
)
def test_the_elements_are_the_whole_section_and_their_bolts_lie_on_their_plates(name):
    section = sizer.load(long_bar(name, 1)).groups["bar"].section
    upright, flat = elements(section)
    assert sum(each.area for each in (*upright, *flat)) == pytest.approx(section.area)
    if section.is_pair:
        outside = clasped(upright[0], section)
        assert (outside.area, outside.drilled, outside.planes) == (upright[0].area, upright[0].drilled, 2)
    if section.family == "BOX":
        whole, strips = perforated(flat[0])
        assert (whole.area + strips.area, strips.width) == (pytest.approx(flat[0].area), (300 - 150) / 2)
    for each in (*upright, *flat):
        assert all(bay.low < bay.high for bay in each.bays)
        assert each.area / each.count / each.plies <= 1.35 * each.thickness * max(each.width, section.depth)
