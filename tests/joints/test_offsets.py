"""Moments from what lies off the axis: a strut on one face of its gusset, and the welds on a chord."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

import sizer
from tests.joints.models import THREE, bar, capacities, end_checks, hub, king_post
from tests.joints.test_search import enumerated

TEE, CHANNEL = "T 100x100x5.5x8", "C 150x75x6.5x10"
FOUR = {"diameter": 16, "lines": 2, "rows": 2}
FILLET = 0.75 * 0.6 * 483 * 6 / sqrt(2)  # N/mm, of a 6 mm leg


def strut(section, force, thickness, end=FOUR, **more):
    document = bar(section, -force, end, thickness, materials={"steel": {"fy": 240, "fu": 370}}, **more)
    document["nodes"]["B"] = [3, 0]
    return document


def member_checks(document, member="1"):
    return {check["name"]: check for check in sizer.check(document)["members"][member]["checks"]}


def by_h1(force, strength, inertia, offset, moment, level=1):
    """Eqs. H1-1a and A-8-3 over 3 m, in kN and mm."""
    euler = pi**2 * 200 * inertia / 3000**2
    return force / strength + 8 / 9 * force * offset / (1 - level * force / euler) / moment


@pytest.mark.parametrize(
    ("section", "force", "thickness", "ratio"),
    [(TEE, 106.25, 20, 1.90), (TEE, 53.1, 20, 0.68), (CHANNEL, 168.75, 25, 2.83), (CHANNEL, 56.25, 25, 0.57)],
)
def test_a_lapped_strut_bears_its_offset(section, force, thickness, ratio):
    """By hand: Pc = 113.0 and 202.4 kN, Pe = 146.8 and 256.6 kN, e = 12.75 and 35.3 mm, Mc = 4.53 and 7.74 kNm."""
    found = member_checks(strut(section, force, thickness))
    assert found["interaction"]["ratio"] == approx(ratio, rel=0.02)
    assert found["compression"]["ratio"] < 1


@pytest.mark.parametrize(
    ("section", "end", "inertia", "offset", "moment"),
    [
        ("FLAT 100x40", THREE, 100 * 40**3 / 12, 26, 0.9 * 240 * 100 * 40**2 / 4000),
        ("WF 200x100x5.5x8", FOUR, 134e4, 8.75, 0.9 * 240 * 41.9),
        ("SHS 75x75x3.2", THREE | {"weld": 4, "length": 100}, 75.5e4, 12, 0.9 * 240 * 23.8),
    ],
)
def test_so_do_a_flat_an_i_and_a_tube_on_a_slotted_plate(section, end, inertia, offset, moment):
    found = member_checks(strut(section, 60, 12, end))
    expected = by_h1(60, found["compression"]["capacity"], inertia, offset, moment)
    assert found["interaction"]["ratio"] == approx(expected, rel=0.02)


def test_allowable_strength_amplifies_at_its_own_level():
    found = member_checks(strut(TEE, 50, 20, method="asd"))["interaction"]
    assert found["ratio"] == approx(by_h1(50, 113.0 / 1.503, 67e4, 12.75, 4530 / 1.503, 1.6), rel=0.02)


def test_a_tee_on_its_flange_bends_about_x():
    document = strut("T 100x200x8x12", 150, 12, group={"rotation": 90})
    terms = next(c.terms for c in sizer.check(document).assessment.checks(0) if c.name == "interaction")
    terms = {term.symbol: term.value for term in terms}
    assert terms["Mrx"] / terms["B1x"] == approx(150e3 * (17.3 + 6), rel=0.01)


def test_own_weight_and_a_span_load_add_to_the_offset():
    plain = member_checks(strut(CHANNEL, 56.25, 25))["interaction"]["ratio"]
    heavy = strut(CHANNEL, 56.25, 25)
    heavy["loads"]["P"]["self_weight"] = True
    # A beam has joints only as a side of a triangle.
    beam = strut(CHANNEL, 56.25, 25, group={"beam": True, "unbraced_length": 0}, braced=["*"])
    beam["nodes"]["C"] = [1.5, 2]
    beam["groups"]["idle"] = {"section": "L 75x75x6"}
    beam["members"] |= {name: {"nodes": list(name), "group": "idle"} for name in ("AC", "BC")}
    beam["joints"]["groups"] = {"idle": {"fastener": "none"}}
    beam["loads"]["P"]["span"] = [{"members": "1", "load": [0, -4]}]
    assert plain < member_checks(heavy)["interaction"]["ratio"] < plain + 0.02
    found = member_checks(beam)
    amplified = found["flexure-x"]["ratio"] / (1 - 56.25 / (pi**2 * 200 * 861e4 / 3000**2))
    assert found["interaction"]["ratio"] == approx(plain + 8 / 9 * amplified, rel=0.01)


@pytest.mark.parametrize(
    ("section", "force"), [("2L 75x75x6 gap 12", 50), ("L 100x100x10", 50), (CHANNEL, -50)]
)
def test_pairs_angles_and_ties_take_no_moment(section, force):
    assert "interaction" not in member_checks(strut(section, force, 12, THREE))


def test_an_angle_held_by_one_leg_is_not_concentric_whatever_its_group_says():
    by_e5 = member_checks(strut("L 150x150x12", 200, 12, THREE, group={"buckling_length": 1}))["compression"]
    group = {"connected_leg": "both", "buckling_length": 1}
    claimed = member_checks(strut("L 150x150x12", 200, 12, THREE, group=group))
    assert claimed["compression"]["ratio"] < claimed["interaction"]["ratio"] == approx(by_e5["ratio"])


def test_a_joint_without_a_design_offsets_by_its_thinnest_plate():
    document = strut(TEE, 106.25, 20)
    document["joints"] = {"plates": [20, 25]}
    assert sizer.check(document)["max_ratio"] == approx(1.90, rel=0.02)


def test_a_continuous_chord_takes_the_offset_of_the_change_in_its_force():
    chord = (CHANNEL, FOUR)
    document = hub({0: chord, 180: chord, 90: ("FLAT 100x10", THREE)}, [40, 0], braced=["*"])
    document["supports"]["N180"] = ["y"]
    document["loads"]["P"]["nodal"]["N180"] = [30, 0]
    document["joints"]["nodes"] = {"N*": {"fastener": "none"}}
    check = next(c for c in sizer.check(document).assessment.checks(0) if c.name == "interaction")
    terms = {term.symbol: term.value for term in check.terms}
    assert (terms["Pr"], terms["Mry"] / terms["B1y"]) == approx((70e3, 20e3 * (22.8 + 5)), rel=0.01)


@pytest.mark.parametrize("beam", [False, True])
@pytest.mark.parametrize("family", ["jis:T", "jis:C"])
def test_sizing_allows_for_the_offset(family, beam):
    document = king_post({"tie": ["2L 75x75x6 gap 16"], "post": ["L 60x60x5"], "rafter": [family]}, 200)
    document["groups"]["tie"]["beam"] = beam
    result = sizer.size(document)
    alone = sizer.size({key: value for key, value in document.items() if key != "joints"})
    assert result["status"] in ("feasible", "optimal")
    assert result["groups"]["rafter"]["area"] > alone["groups"]["rafter"]["area"]


def test_the_design_and_its_bound_agree_with_enumeration():
    offered = {
        "tie": ["L 65x65x6"],
        "post": ["L 60x60x5"],
        "rafter": ["C 100x50x5x7.5", "C 125x65x6x8", CHANNEL],
    }
    document = king_post(offered, 110, {"plates": [12, 16], "bolt_diameters": [16]})
    result, least = sizer.size(document), enumerated(document)
    assert result["member_mass"] < result["lower_bound"] <= least
    assert result["mass"] == approx(least, rel=0.005)


def test_a_strut_that_no_plate_is_thin_enough_for_is_named():
    document = strut(TEE, 106.25, 20)
    document["joints"] = {"plates": [20], "bolt_diameters": [16]}
    result = sizer.size(document)
    assert result["status"] == "infeasible"
    assert any("member 1 lies on one face of a 20 mm gusset" in line for line in result["warnings"])


def on_a_chord(chord, along, across, webs=(45, 135), length=500):
    """The web members hand the gusset this resultant, in kN."""
    arms = dict.fromkeys((0, 180), (chord, {"weld": 6, "length": length}))
    arms |= dict.fromkeys(webs, ("2L 100x100x10 gap 20", {"weld": 8, "length": 170}))
    document = hub(arms, [0, 0], 20, joints={"fastener": "welded"})
    document["supports"] = {"O": "pin", "N0": ["y"], "N180": ["y"]} | {f"N{a}": ["x"] for a in webs}
    ups = (across, -across) if 90 in webs else ((across + along) / 2, (across - along) / 2)
    document["loads"]["P"]["nodal"] = {f"N{a}": [0, up] for a, up in zip(webs, ups, strict=True)}
    return document


@pytest.mark.parametrize(("along", "across"), [(750, 0), (225, 0), (0, 300), (200, 300)])
def test_the_weld_on_a_flange_carries_the_moment_about_it(along, across):
    """Two fillets of 500, which lie 250 from the axis. The first two ratios are 2.57 and 0.77."""
    found = end_checks(on_a_chord("WF 500x200x10x16", along, across), "O", "M0")
    stress = hypot(along, across + 6 * along * 250 / 500)
    assert found["weld"]["ratio"] == approx(stress / FILLET)
    web = 0.9 * 250 * 10 * (5 * (16 + 20) + 500) / 1000
    assert found["chord-web-yield"]["ratio"] == approx((across + 4 * along * 250 / 500) / web)


def test_posts_on_both_flanges_do_not_cancel():
    joint = sizer.check(on_a_chord("WF 500x200x10x16", 0, 300, (90, 270)))["connections"]["O"]
    assert max(c["ratio"] for c in joint["checks"] if c["name"] == "weld") == approx(300 / FILLET)


def test_the_welds_on_a_continuous_pair_of_angles_lie_off_its_axis():
    """At the heel and the toe of a leg of 100, whose centroid is 28.2 from the heel."""
    found = end_checks(on_a_chord("2L 100x100x10 gap 20", 200, 0, length=150), "O", "M0")
    twist = (50 - 28.2) / (150**2 / 12 + 50**2)
    assert found["weld"]["ratio"] == approx(
        200e3 / 600 * hypot(1 + 50 * twist, 75 * twist) / FILLET, rel=0.005
    )


def test_so_do_those_at_the_end_of_a_tees_stem():
    """At its tip and under its flange, 92 apart. The centroid is 22.9 from the back."""
    found = capacities(bar(TEE, 50, {"weld": 6, "length": 150}, joints={"fastener": "welded"}))
    twist = (54 - 22.9) / (150**2 / 12 + 46**2)
    assert found["weld"] == approx(0.3 * FILLET / hypot(1 + 46 * twist, 75 * twist), rel=0.005)


def test_sizing_makes_the_weld_on_a_flange_long_enough():
    document = on_a_chord("WF 500x200x10x16", 400, 150)
    document["joints"] = {"fastener": "welded", "plates": [20], "nodes": {"N*": {"fastener": "none"}}}
    for group in document["groups"].values():
        group["buckling_length"] = 1
    end = sizer.size(document)["connections"]["O"]["ends"]["M0"]
    stress = hypot(400, 150 + 6 * 400 * 250 / end["length"]) * 500 / end["length"]
    assert stress <= FILLET * end["weld"] / 6
