"""Splices between nodes in the search, in its bound and in a saved file."""

import json
import random
from itertools import product
from math import inf

import numpy as np
import pytest

import sizer
from sizer.connections.bar_splice.joint import worst_check
from sizer.connections.bar_splice.loads import envelope
from sizer.connections.bar_splice.records import BarSpliceDesign
from sizer.connections.kind import Site
from sizer.errors import InputError
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import size_members
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.checked import FullCheck
from sizer.workshop.profiles import marked_profiles
from tests.splices.models import COVERS, PAIR, long_bar, roof, splices

PAIRS = ["2L 60x60x5 gap 10", "2L 65x65x6 gap 10", PAIR]


def never():
    return False


@pytest.fixture(scope="module")
def sized():
    return sizer.size(roof(14, 6, {"candidates": PAIRS}))


def test_a_roof_is_bolted_at_its_splices_and_stays_on_the_tables(sized):
    assert FullCheck(Judge(sized.problem)).facts.tables
    found = splices(sized)
    assert (
        sorted(sized.problem.members[name.split(":")[0]].group for name in found)
        == ["bottom"] * 2 + ["top"] * 2
    )
    assert {end["diameter"] for joint in found.values() for end in joint["ends"].values()} == {16}
    assert all(joint["plate_thickness"] == 10 and joint["plate_length"] % 5 == 0 for joint in found.values())
    assert sized["lower_bound"] <= sized["mass"]


def test_their_weight_is_a_load(sized):
    reactions = sum(y for _, y in sized["load_cases"]["D"]["reactions"].values())
    assert reactions == pytest.approx(5 * 3 + sized["mass"] * 9.80665e-3)


@pytest.mark.parametrize("ending", ["toml", "json"])
def test_a_saved_design_checks_the_same(sized, tmp_path, ending):
    sizer.save(sized, path := tmp_path / f"roof.{ending}")
    again = sizer.check(path)
    assert again["status"] == "pass"
    assert again["mass"] == pytest.approx(sized["mass"])
    for name, joint in splices(sized).items():
        assert again["connections"][name]["ratio"] == pytest.approx(joint["ratio"])


def test_a_design_without_them_passes_with_a_warning_and_is_not_kept_by_size(sized, tmp_path):
    sizer.save(sized, path := tmp_path / "roof.json")
    document = json.loads(path.read_text())
    del document["bar_splices"]
    bare = sizer.check(document)
    assert (bare["status"], splices(bare)) == ("pass", {})
    assert any("longer than a stock bar" in line and "B0..B6" in line for line in bare["warnings"])
    assert len(splices(sizer.size(document))) == 4


@pytest.mark.parametrize(
    ("section", "joints", "group", "welded"),
    [
        (PAIR, {}, {}, False),
        (PAIR, {"fastener": "welded"}, {}, True),
        ("SHS 75x75x3.2", {}, {}, True),
        ("2L 75x75x6 gap 10", {"plates": [8]}, {}, False),
        ("C 75x40x5x7", {"bolt_diameters": [16]}, {}, True),
    ],
)
def test_a_butt_weld_is_taken_only_where_bolts_cannot_work(section, joints, group, welded):
    (joint,) = splices(sizer.size(long_bar(section, 40, joints=joints, group=group))).values()
    assert (joint["bolts"] == 0) == welded == ("butt weld" in joint["description"])


def test_a_beam_is_butt_welded():
    document = roof(8, 4, {"section": PAIR})
    document["groups"]["bottom"] = {"beam": True}
    assert {joint["bolts"] for joint in splices(sizer.size(document)).values()} == {0}


def test_a_section_whose_holes_fail_is_passed_over_and_not_welded():
    """With four holes the lighter pair keeps 0.75 × 400 × (1160 - 400) = 228 kN, and it yields at 261."""
    document = long_bar(PAIR, 232, joints={"bolt_diameters": [16]}, group={"candidates": [PAIRS[0], PAIR]})
    result = sizer.size(document)
    assert (result["groups"]["bar"]["section"], result["connections"]["1:S1"]["bolts"] > 0) == (PAIR, True)
    document["shop"] = {"bar_length": 12}
    assert sizer.size(document)["groups"]["bar"]["section"] == PAIRS[0]


def test_a_box_too_thick_for_the_plates_is_welded_only_if_no_larger_one_can_be_bolted():
    """Two strips of 100 × 25 cannot carry the share of a cover of 286 × 25 in 8500 kN."""
    thick, joints = "BOX 450x350x32x25", {"gussets": 2, "plates": [25], "bolt_diameters": [24]}
    for other, welded in (("BOX 350x350x10x10", True), ("BOX 1200x1200x10x10", False)):
        space = FullCheck(
            Judge(sizer.load(long_bar(thick, 8500, None, 16, joints, {"candidates": [thick, other]})))
        )
        fitting = space.joints.fit(space.structure.problem.design, never)
        assert ("bar:S" not in fitting.failures) == welded == (not fitting.built["bar:S"].layout.covers)


def test_every_piece_in_the_cut_list_fits_its_bar(sized):
    assert 5000 < max(each.piece.length for each in marked_profiles(sized.assessment)[0]) <= 5990


def test_max_ratio_holds_in_a_splice():
    document = long_bar(PAIR, 200, joints={"bolt_diameters": [16]})
    assert sizer.size(document)["connections"]["1:S1"]["ratio"] > 0.7
    document["design"]["max_ratio"] = 0.7
    assert sizer.size(document)["connections"]["1:S1"]["ratio"] <= 0.7


@pytest.mark.parametrize("seed", range(6))
def test_the_cheapest_splice_and_its_floor_agree_with_enumeration(seed):
    rng, plates = random.Random(seed), [6.0, 12.0]
    section = ["L 90x90x7", "C 150x75x6.5x10", "T 100x200x8x12"][seed % 3]
    joints = {"plates": plates, "bolt_diameters": [16, 20], "slip_critical": rng.choice([False, True])}
    group = {"candidates": [section, "L 150x150x15"]}
    document = long_bar(section, rng.uniform(20, 180), None, 13, joints, group, shop={"wrench_room": False})
    space = FullCheck(judge := Judge(sizer.load(document)))
    design, kind = judge.structure.problem.design, judge.joints.kind["bar:S"]
    members = size_members(judge.structure, design)
    site = Site(
        design.groups, judge.joints.strengths(members), judge.joints.loads(judge.respond(design), members)
    )
    offer = kind.offer("bar:S", design.groups["bar"].section)
    loads, least = envelope(kind.loads(kind.demands("bar:S", site.forces), offer, site.strengths)), inf
    covers = list(product(plates, range(2, 6)))
    for diameter, *both in product((16.0, 20.0), covers, covers):
        built = kind.build("bar:S", design.groups, BarSpliceDesign(diameter, tuple(both)))
        stout = all(
            2 / 3 * c.element.area <= c.element.count * c.element.plates * c.width * c.thickness
            for c in built.own.splice.member.covers
        )
        if stout and built.price < least and worst_check(built.own.splice, loads).ratio <= PASS_LIMIT:
            least = built.price
    assert kind.cheapest("bar:S", site, never).price == pytest.approx(least)
    pick = space.picks(design)[0]
    under = (site.forces, space.joints.least_loads())
    real, idle = (
        space.joints.floors(each, space.offered, None, never)["bar:S"].tables[0][pick, 0] for each in under
    )
    assert 0 < idle <= real == pytest.approx(least)


@pytest.mark.parametrize(
    ("uplift", "redundant"),
    [(6, False), *(pytest.param(*each, marks=pytest.mark.slow) for each in ((0, False), (6, True)))],
)
def test_the_bound_is_below_every_design_that_passes(uplift, redundant):
    document = roof(12, 4, {"section": PAIRS[1]}, load=8)
    document["groups"] |= {name: {"candidates": [*PAIRS, "T 100x200x8x12"]} for name in ("top", "bottom")}
    document["loads"]["W"] = {"nodal": {"T1..T3": [0, 8 + uplift]}}
    document["combinations"] = {
        "U": {"factors": {"D": 1.2}},
        "W": {"factors": {"D": 0.9, "W": bool(uplift) * 1}},
    }
    if redundant:
        document["supports"] = {"B0": "pin", "B4": "pin"}
    result, space = sizer.size(document), FullCheck(Judge(sizer.load(document)))
    masses = []
    for picks in product(
        *([n for n, each in enumerate(own) if each.stitches is None] for own in space.choices)
    ):
        fitting = space.joints.fit(space.design(np.array(picks)), never)
        if not fitting.failures and (found := space.judge.assess(fitting.design, details=False)).passes:
            masses.append(found.mass)
    assert splices(result)
    assert 0.85 * min(masses) <= result["lower_bound"] <= min(masses)
    assert result["mass"] <= min(masses) * 1.005


def test_what_cannot_be_assembled_fails():
    thick = {"diameter": 16, "covers": [{"thickness": 12, "rows": 3}] * 2}
    long = {"diameter": 16, "covers": [{"thickness": 10, "rows": 60}] * 2}
    for splice, rule in (
        (thick, "cover-fit"),
        (long, "splice-clearance"),
        (COVERS | {"diameter": 36}, "cover-fit"),
    ):
        result = sizer.check(long_bar(PAIR, 10, splice))
        assert result["status"] == "fail"
        assert rule in {
            check.name for check in result.assessment.connections["1:S1"].all_checks if check.ratio > 1
        }


@pytest.mark.parametrize(
    ("section", "splice", "words"),
    [
        (PAIR, {"diameter": 16}, "give `diameter` and `covers`"),
        (PAIR, COVERS | {"butt_weld": True}, "a butt weld has no diameter"),
        (PAIR, COVERS | {"diameter": 0.016}, "is not between 2 and 150 mm"),
        (PAIR, COVERS | {"covers": COVERS["covers"][:1]}, "needs 2, for its leg and outstanding leg"),
        ("SHS 75x75x3.2", COVERS, "takes no bolted covers"),
        ("L 75x75x6", COVERS | {"outside": True}, "takes no plates outside"),
    ],
)
def test_bad_input_names_its_place(section, splice, words):
    with pytest.raises(InputError, match=f"bar_splices.bar.*{words}"):
        sizer.check(long_bar(section, 10, splice))
