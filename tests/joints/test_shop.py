"""What `size` gives under the shop's rules, and without each."""

import random
from functools import cache
from itertools import pairwise
from math import dist, pi

import pytest
from pytest import approx
from shapely import Polygon

import sizer
from sizer.connections.gusset import polygon
from sizer.connections.gusset.blank import cut_round, in_place, mirrored
from sizer.evaluate import Judge
from tests.joints.models import king_post


def roof(span=15, pitch=20, panels=12, load=0.6, candidates=("jis:2L common gap 8",), joints=None, **more):
    return {
        "format": 1,
        "braced": ["*"],
        "design": {"code": "sni1729-2020"},
        "template": {
            "type": "howe-roof",
            "span": span,
            "pitch": pitch,
            "panels": panels,
            "spacing": 6,
            "loads": {"U": {"on": "roof", "per_area": load}},
        },
        "combinations": {"U": {"factors": {"U": 1}}},
        "groups": {"*": {"material": "BJ37", "candidates": list(candidates)}},
        "joints": {"bolt_diameters": [12, 16], "plates": [8], **(joints or {})},
        **more,
    }


@cache
def ordinary(**shop):
    return sizer.size(roof(shop=shop))


def gussets(result):
    return {name: joint for name, joint in result["connections"].items() if "gussets" in joint}


def sizes(result):
    return {(joint["plate_length"], joint["plate_width"]) for joint in gussets(result).values()}


def ends(result):
    return [end for joint in result["connections"].values() for end in joint["ends"].values()]


def test_an_ordinary_roof_has_few_gussets_in_round_sizes_and_one_bolt():
    result = ordinary()
    assert len(gussets(result)) == 24
    assert len(sizes(result)) <= 8 < len(sizes(ordinary(merge_plates=False)))
    assert all(side % 10 == 0 for size in sizes(result) for side in size)
    assert len({end["diameter"] for end in ends(result)}) == 1
    assert result["connections"]["B0"]["ends"]["B0-T1"]["bolts"] <= 4
    assert result["lower_bound"] <= ordinary(merge_plates=False)["mass"] <= result["mass"]


def test_a_flat_roof_finds_its_heel_and_the_gaps_that_its_gussets_need():
    pairs = [f"jis:2L common gap {gap}" for gap in (8, 10, 12)]
    result = sizer.size(roof(18, 12, 8, 1.6, pairs, {"bolt_diameters": [16], "plates": [8, 10, 12]}))
    assert result["status"] == "feasible"
    assert "cut on the slope" in result["connections"]["B0"]["ends"]["B0-T1"]["description"]
    for joint in result["connections"].values():
        for member in joint["ends"]:
            assert float(result["members"][member]["section"].split("gap")[1]) >= joint["plate_thickness"]


def test_a_pair_that_names_no_gap_takes_that_of_its_gussets():
    result = sizer.size(king_post(["2L 65x65x6"], 60, {"plates": [10], "bolt_diameters": [16]}))
    assert {group["section"] for group in result["groups"].values()} == {"2L 65x65x6 gap 10"}


def test_mirror_images_are_one_design_for_the_worse_of_their_loads():
    """All of a push at the apex goes to the pin, so the two halves of the tie differ."""
    document = king_post(
        ["2L 75x75x6 gap 8"], 20, {"plates": [8], "bolt_diameters": [16], "chord": "spliced"}
    )
    document["loads"]["P"]["nodal"]["D"] = [260, 0]
    alike, apart = (
        sizer.size(document | {"shop": {"mirror": rule}})["connections"] for rule in (True, False)
    )
    assert apart["B"]["bolts"] < apart["A"]["bolts"] == alike["A"]["bolts"] == alike["B"]["bolts"]
    assert alike["A"]["mass"] == approx(alike["B"]["mass"])


def test_the_job_takes_the_one_diameter_that_is_lightest():
    def sized(diameters):
        offered = {
            "tie": ["2L 90x90x7 gap 12"],
            "rafter": ["2L 100x100x10 gap 12"],
            "post": ["2L 65x65x6 gap 12"],
        }
        document = king_post(offered, 500, {"plates": [12], "bolt_diameters": diameters})
        document["loads"]["P"]["nodal"] = {"C": [0, -480], "D": [0, -10]}
        return sizer.size(document)

    result, each = sized([12, 16, 20]), [sized([diameter])["mass"] for diameter in (12, 16, 20)]
    assert result["mass"] == approx(min(mass for mass in each if mass))
    assert len({end["diameter"] for end in ends(result)}) == 1


def test_the_job_takes_a_diameter_that_all_its_ends_may_have():
    def diameters(**shop):
        joints = {
            "plates": [10],
            "bolt_diameters": [16, 20],
            "groups": {"post": {"bolt_diameters": [12, 16]}},
        }
        return {
            end["diameter"]
            for end in ends(sizer.size(king_post(["2L 75x75x6 gap 10"], 40, joints, shop=shop)))
        }

    assert (diameters(), diameters(one_bolt=False)) == ({16}, {12, 16})


def test_lists_with_no_diameter_in_common_give_the_fewest_and_a_warning():
    joints = {"plates": [10], "bolt_diameters": [20, 22], "groups": {"post": {"bolt_diameters": [12, 16]}}}
    result = sizer.size(king_post(["2L 90x90x7 gap 10"], 200, joints))
    assert len({end["diameter"] for end in ends(result)}) == 2
    assert any("no one bolt" in line for line in result["warnings"])


@pytest.mark.parametrize(
    ("section", "more", "key", "standard"),
    [
        ("2L 75x75x6 gap 10", {}, "heel_distance", 40),
        ("2L 150x150x12 gap 12", {}, "pitch", 50),
        ("WF 200x200x8x12", {"gussets": 2}, "gauge", 120),
    ],
)
def test_bolts_stand_on_standard_gauges(section, more, key, standard):
    result = sizer.size(king_post([section], 100, {"plates": [10], "bolt_diameters": [16], **more}))
    assert {end[key] for end in ends(result)} == {standard}
    assert all(end["gauge"] % 5 == 0 for end in ends(result))


def test_a_pretensioned_bolt_needs_room_for_its_socket():
    """An M16 needs 22 to the toe and 25 to the other leg: 51 in a leg 4 thick."""

    def section(**shop):
        joints = {"plates": [8], "bolt_diameters": [16], "slip_critical": True}
        document = king_post(["2L 50x50x4 gap 8", "2L 60x60x4 gap 8"], 10, joints, shop=shop)
        return sizer.size(document)["groups"]["post"]["section"]

    assert (section(), section(wrench_room=False)) == ("2L 60x60x4 gap 8", "2L 50x50x4 gap 8")


def test_fillers_stay_thin():
    """Between gussets 300 apart the lighter post would need 50 mm on each side."""

    def post(**shop):
        offered = {"tie": ["WF 300x300x10x15"], "rafter": ["WF 300x300x10x15"]}
        offered["post"] = ["WF 200x200x8x12", "WF 300x300x10x15"]
        joints = {"gussets": 2, "plates": [10], "bolt_diameters": [16]}
        result = sizer.size(king_post(offered, 40, joints, shop=shop))
        return result["groups"]["post"]["section"], result["connections"]["D"]["ends"]["DC"].get("filler", 0)

    assert post() == ("WF 300x300x10x15", 0)
    assert post(filler=False) == post(filler=50) == ("WF 200x200x8x12", 50)


def test_a_short_member_gets_short_laps_so_that_its_gussets_do_not_meet():
    """The lighter post takes one line of bolts, and the wider one two."""

    def sized(**shop):
        stout = ["2L 120x120x8 gap 12"]
        offered = {"tie": stout, "rafter": stout, "post": ["2L 50x50x4 gap 12", "2L 100x100x7 gap 12"]}
        document = king_post(offered, 0, {"plates": [12], "bolt_diameters": [12]}, shop=shop)
        document["nodes"] |= {"A": [1, 0], "B": [3, 0], "C": [2, 0.55]}
        document["loads"]["P"]["nodal"] = {"D": [0, -172]}
        return sizer.size(document)

    lifted, kept = sized(no_overlap=False), sized()
    assert any("overlap their neighbours" in line for line in lifted["warnings"])
    assert kept["status"] == "feasible"
    assert [each["connections"]["D"]["ends"]["DC"]["lines"] for each in (lifted, kept)] == [1, 2]


def test_gussets_that_must_overlap_end_the_search_with_the_key_that_lifts_the_rule():
    document = king_post(["2L 75x75x6 gap 10"], 4, {"plates": [10], "bolt_diameters": [16]})
    document["nodes"]["C"] = [2, 0.25]
    result = sizer.size(document)
    assert result["status"] == "unsolved"
    assert any("overlaps" in line and "no_overlap = false" in line for line in result["warnings"])
    lifted = sizer.size(document | {"shop": {"no_overlap": False}})
    assert lifted["status"] == "feasible"
    assert any("overlap their neighbours" in line for line in lifted["warnings"])


def test_the_search_prices_a_joint_as_the_result_does():
    document = king_post(["BOX 300x300x10x10"], 600, {"gussets": 2, "chord": "spliced"}, prices={})
    document["design"]["objective"] = "cost"
    result = sizer.size(problem := sizer.load(document))
    for name, joint in Judge(problem).joints.built(result.design).items():
        assert joint.price == approx(sum(map(problem.prices.of, result.assessment.connections[name].items)))


@pytest.mark.parametrize("seed", range(20))
def test_a_blank_holds_its_points_with_few_edges_on_a_grid(seed):
    rng = random.Random(seed)
    points = [(rng.uniform(-400, 400), rng.uniform(-60, 500)) for _ in range(rng.randint(3, 9))]
    blank = cut_round(points, rng.uniform(-pi, pi))
    assert Polygon(in_place(blank)).buffer(1e-3).contains(Polygon(points).convex_hull)
    assert Polygon(blank.corners).convex_hull.area == approx(polygon.area(blank.corners))
    assert 4 <= len(blank.corners) <= 6
    assert all(x % 10 == y % 10 == 0 for x, y in blank.corners)
    assert min(dist(*edge) for edge in pairwise((*blank.corners, blank.corners[0]))) >= 14
    image = Polygon([(-x, y) for x, y in in_place(blank)])
    assert image.symmetric_difference(Polygon(in_place(mirrored(blank)))).area < 1e-3


@pytest.mark.parametrize(
    ("shop", "words"),
    [({"one_blot": False}, "one_bolt"), ({"filler": -1}, "shop.filler"), ({"bar_length": 0.1}, "at least 1")],
)
def test_a_wrong_key_or_value_is_named(shop, words):
    with pytest.raises(sizer.InputError, match=words):
        sizer.load(king_post(["L 75x75x6"], shop=shop))


def test_shop_rules_without_joints_are_not_ignored_in_silence():
    document = king_post(["L 75x75x6"], shop={"filler": 10})
    del document["joints"]
    assert any("[shop]" in line for line in sizer.load(document).warnings)
