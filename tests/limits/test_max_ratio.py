"""`max_ratio`: against hand calculations, and against trying every design without the key."""

from dataclasses import replace
from functools import partial
from itertools import product

import pytest
from pytest import approx

import sizer
from sizer.errors import InputError
from sizer.evaluate import Judge
from sizer.model import Design
from tests.evaluate.cases import checks_of, one_member, problem, warren
from tests.joints.models import king_post
from tests.limits.cases import assert_least, every_passing, strength_ratio, under
from tests.lone.cases import PROBLEMS, TABLES, document, says
from tests.optimise.structures import structure
from tests.optimise.test_standing import lattice_column, sparse_girder
from tests.optimise.trusses import random_truss

HAIR = 1e-6
slow = partial(pytest.param, marks=pytest.mark.slow)


def tie(pull, limit, length=0.5, **group):
    """A flat of 100 × 10 yields at 0.9 × 250 × 1000 = 225 kN."""
    group = {"candidates": ["FLAT 100x10", "FLAT 100x12"], "effective_net_ratio": 1} | group
    member = {"group": "g", "length": length, "tension": pull}
    return problem(design={"max_ratio": limit}, groups={"g": group}, members={"m": member})


def assert_exact(source, hair=HAIR):
    """The optimum stays under a limit just above its ratio, and gives way under one just below."""
    passing = [(found, strength_ratio(found)) for found in every_passing(source)]
    ratio = passing[0][1]
    for limit in (min(ratio + hair, 1), ratio - hair, 0.7 * ratio):
        allowed = [found for found, own in passing if own <= limit]
        result = assert_least(under(source, max_ratio=limit), allowed)
        assert not (allowed and says(result, "ratio limit"))


@pytest.mark.parametrize(
    ("ratio", "section", "area"), [(0.899, "FLAT 100x10", 1000), (0.901, "FLAT 100x12", 1200)]
)
def test_a_tie_keeps_the_limit_and_reports_its_true_figures(ratio, section, area):
    result = sizer.size(tie(ratio * 225, 0.9))
    checks = checks_of(result, "m")
    assert (result.status, result["members"]["m"]["section"]) == ("optimal", section)
    assert (checks["tension-yield"]["demand"], checks["tension-yield"]["capacity"]) == approx(
        (ratio * 225, 0.225 * area)
    )
    assert checks["tension-yield"]["ratio"] == approx(ratio * 1000 / area)
    assert not says(result, "ratio limit")


def test_slenderness_and_deflection_may_reach_one():
    assert sizer.size(tie(100, 0.9, 0.85)).max_ratio == approx(850 / (10 / 12**0.5) / 300)
    source = warren(group={"candidates": ["RHS 100x50x3.2", "RHS 100x50x4.5"]})
    sag = -sizer.check(source)["load_cases"]["P"]["displacements"]["B2"][1]
    source["deflection_limits"] = [{"directions": "y", "nodes": "B2", "max": sag / 0.99}]
    result = sizer.size(under(source, max_ratio=0.95))
    assert (result.status, result.max_ratio) == ("optimal", approx(0.99))
    assert not says(result, "ratio limit")


@pytest.mark.parametrize(
    ("ratio", "status", "warns"), [(0.9, "pass", False), (0.95, "pass", True), (1.01, "fail", False)]
)
def test_check_passes_up_to_one_and_warns_above_the_limit(ratio, status, warns):
    result = one_member(
        "FLAT 100x10", {"effective_net_ratio": 1}, {"max_ratio": 0.9}, length=0.5, tension=ratio * 225
    )
    assert (result.status, result.max_ratio) == (status, approx(ratio))
    assert says(result, "ratio limit, max_ratio = 0.9") == says(result, "0.950, for tension-yield") == warns


def test_todays_design_is_not_returned_above_the_limit_and_is_the_reason_against_a_lighter_one():
    result = sizer.size(tie(0.95 * 225, 0.9, section="FLAT 100x10"))
    assert (result["today"]["status"], result["today"]["max_ratio"]) == ("pass", approx(0.95))
    assert says(result, "Today's design passes, but")
    lighter = result["groups"]["g"]["next_lighter"]
    assert (lighter["section"], lighter["place"]) == ("FLAT 100x10", "member m; above the ratio limit of 0.9")
    assert (lighter["check"]["capacity"], lighter["check"]["ratio"]) == approx((225, 0.95))


def test_where_only_the_limit_stops_every_design_the_reasons_say_so():
    result = sizer.size(tie(0.95 * 270, 0.9, section="FLAT 100x12"))
    assert (result.status, result.max_ratio) == ("infeasible", approx(0.95))
    assert says(result, "a strength ratio above that counts as failing")
    assert says(result, "FLAT 100x12, fails tension-yield (ratio 0.950")


@pytest.mark.parametrize(("limit", "words"), [(0, "more than 0"), (-1, "more than 0"), (90, "at most 1")])
def test_a_limit_outside_its_range_is_refused(limit, words):
    with pytest.raises(InputError, match=f"design.max_ratio: must be {words}"):
        sizer.load(tie(1, limit))


@pytest.mark.parametrize("compression", [60, 250], ids=["H1-1b", "H1-1a"])
def test_given_forces_in_interaction(compression):
    member = {"group": "g", "length": 3, "compression": compression, "moment_x": 45, "moment_y": 4}
    assert_exact(problem(groups={"g": {"candidates": ["jis:WF"]}}, members={"m": member}))


@pytest.mark.parametrize("redundant", [False, True])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_trusses(seed, redundant):
    assert_exact(random_truss(seed, redundant, groups=3, candidates=4) | {"deflection_limits": []})


def test_a_bar_that_bends_under_its_own_weight():
    source = warren(group={"candidates": ["jis:L"]}, design={"own_weight_bending": True})
    source["loads"]["P"]["self_weight"] = 4
    assert_exact(source | {"braced": "*"})


@pytest.mark.parametrize(
    ("make", "seed"), [(sparse_girder, 2), slow(lattice_column, 0), slow(lattice_column, 1)]
)
def test_trusses_that_buckle_as_a_whole(make, seed):
    assert_exact(make(seed), hair=3e-4)  # to which the factor of sideways buckling is sought


@pytest.mark.parametrize(
    ("kind", "seed"), [("gable", 1), slow("braced_bay", 0), slow("runway", 2), slow("table", 1)]
)
def test_frames(kind, seed):
    assert_exact(structure(kind, seed) | {"deflection_limits": []})


def test_no_lone_joint_that_keeps_the_limit_is_lighter():
    lists = {"widths": [175, 200], "gauges": [65, 80, 100], "plates": [8, 10, 12], "bolt_diameters": [16, 19]}
    source = document("end-plate", **lists, extended=False, built=None, moment_x=70)
    plain = sizer.load(source)
    best, passing = sizer.size(plain), []
    for width, gauge, thickness, diameter, rows in product(*lists.values(), range(4, 8)):
        sizes = {"width": width, "gauge": gauge, "thickness": thickness, "diameter": diameter, "rows": rows}
        design = replace(best.design.joints["J"], **sizes, pitch=(400 - 2 * (diameter + 6)) // (rows - 1))
        result = sizer.check(plain, Design(joints={"J": design}))
        passing += [result.assessment] * (result.status == "pass")
    for limit in (best.max_ratio + HAIR, best.max_ratio - HAIR, 0.8):
        assert_least(under(source, max_ratio=limit), [found for found in passing if found.max_ratio <= limit])


@pytest.mark.parametrize("kind", TABLES)
def test_every_lone_kind_gives_way_just_at_the_limit(kind):
    source = document(kind)
    free = sizer.size(source)
    kept, stronger = (sizer.size(under(source, max_ratio=free.max_ratio + step)) for step in (HAIR, -HAIR))
    assert (kept.status, kept.mass) == ("optimal", approx(free.mass))
    assert stronger.status == "optimal"
    assert stronger.mass >= free.mass
    assert stronger.max_ratio < free.max_ratio


@pytest.mark.parametrize("chord", ["continuous", "spliced"])
@pytest.mark.parametrize(
    "sections", [["2L 50x50x5 gap 8", "2L 75x75x6 gap 8"], ["L 75x75x6", "L 100x100x10"]]
)
def test_a_truss_with_gussets_keeps_the_limit(sections, chord):
    source = king_post(sections, 110, {"chord": chord})
    free, result = sizer.size(source), sizer.size(under(source, max_ratio=0.7))
    assert result.status in ("optimal", "feasible")
    assert strength_ratio(result.assessment) <= 0.7 < strength_ratio(free.assessment)
    assert result.lower_bound <= result.mass
    assert says(sizer.check(under(source, max_ratio=0.7), free.design), "ratio limit")


def test_a_search_sees_every_strength_ratio_of_a_joint_as_its_share_of_the_limit():
    source = under(king_post(["C 150x75x6.5x10"], 110), max_ratio=0.8)
    result, judge = sizer.size(source), Judge(sizer.load(source))
    true, aimed = judge.assess(result.design), judge.aiming.assess(result.design)
    pairs = [
        pair
        for name, joint in true.connections.items()
        for pair in zip(joint.all_checks, aimed.connections[name].all_checks, strict=True)
    ]
    pairs += [pair for row in range(5) for pair in zip(true.checks(row), aimed.checks(row), strict=True)]
    assert {"cut-interaction", "interaction", "bolt-shear"} <= {check.name for check, _ in pairs}
    for check, seen in pairs:
        assert seen.ratio == approx(check.ratio / (0.8 if check.combination else 1)), check.name
        assert (seen.demand, seen.capacity) == approx((check.demand, check.capacity)), check.name


def test_a_search_sees_end_plates_and_the_buckling_of_a_frame_as_shares_of_the_limit():
    plain = sizer.load(PROBLEMS / "tested-roof-truss.toml")
    judge = Judge(replace(plain, settings=replace(plain.settings, max_ratio=0.8)))
    true, aimed = (each.assess(plain.design) for each in (judge, judge.aiming))
    own, seen = (
        [*found.of_the_whole, *(each for checks in found.response.member_checks.values() for each in checks)]
        for found in (true, aimed)
    )
    assert {"stability", "end-plate-interaction"} <= {check.name for check in own}
    assert [check.ratio for check in seen] == approx([check.ratio / 0.8 for check in own])


def test_fatigue_keeps_the_limit():
    source = warren(group={"candidates": ["jis:RHS"], "fatigue_category": "E"})
    source["combinations"] = {
        "U": {"factors": {"P": 1}},
        "F": {"factors": {"P": 1}, "limit_state": "fatigue"},
    }
    assert sizer.size(source).assessment.governing[1].name == "fatigue"
    assert_exact(source)


def test_the_cheapest_design_keeps_the_limit():
    result = sizer.size(under(tie(0.95 * 225, 0.9), objective="cost"))
    assert (result.status, result["members"]["m"]["section"]) == ("optimal", "FLAT 100x12")
    assert result.lower_bound == approx(100 * 12 * 500 * 7.85e-6)


def test_splices_between_nodes_keep_the_limit():
    source = king_post(["2L 100x100x10 gap 12"], 110, {"plates": [12]})
    source["nodes"] = {"A": [0, 0], "D": [3.5, 0], "B": [7, 0], "C": [3.5, 2]}
    free, result = sizer.size(source), sizer.size(under(source, max_ratio=0.6))
    splices = free["connections"].keys() - source["nodes"].keys()
    assert max(free["connections"][name]["ratio"] for name in splices) > 0.6
    assert result.status in ("optimal", "feasible")
    assert strength_ratio(result.assessment) <= 0.6
