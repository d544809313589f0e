"""Where the splices lie."""

import random
from itertools import pairwise
from math import ceil, radians, sin

import pytest

import sizer
from sizer.connections.bar_splice.places import places_in
from sizer.connections.bar_splice.runs import bar_splices
from tests.splices.models import PAIR, long_bar, roof, splices


def along(problem, run, places):
    """From the run's first node, with both of its ends."""
    start, found = 0.0, []
    for name, node in zip(run.members, run.nodes, strict=False):
        member = problem.members[name]
        own = (place.at for place in places if place.member == name)
        found += [start + (at if node == member.nodes[0] else member.length - at) for at in own]
        start += member.length
    return [run.spare[0], *sorted(found), start - run.spare[1]]


@pytest.mark.parametrize("seed", range(12))
def test_every_piece_fits_and_mirrored_chords_are_spliced_alike(seed):
    rng = random.Random(seed)
    span, panels = round(rng.uniform(13, 36), 1), rng.choice([6, 8, 10, 12])
    problem = sizer.load(roof(span, panels, {"section": PAIR}))
    joints = bar_splices(problem)
    for run in (run for joint in joints.values() for run in joint.runs):
        places = places_in(run, problem, 5990, 75)
        cuts, panel = along(problem, run, places), problem.members[run.members[0]].length
        assert max(b - a for a, b in pairwise(cuts)) <= 5990 + 1e-6
        assert all(
            place.distance % 50 == 0 and min(600, panel / 2 - 50) <= place.distance for place in places
        )
        # No stretch without a place is longer than a panel.
        barred = min(panel, 2900) + 100
        assert len(places) < ceil((cuts[-1] - cuts[0]) / (5990 - barred))
        if panel < 3000:
            assert not any(
                set(problem.members[each.member].nodes) & problem.supports.keys() for each in places
            )
    xs = []
    for place in (each for run in joints["top:S"].runs for each in places_in(run, problem, 5990, 75)):
        member = problem.members[place.member]
        first, second = (problem.nodes[node][0] for node in member.nodes)
        xs.append(first + (second - first) * place.at / member.length)
    assert sorted(xs) == pytest.approx(sorted(1000 * span - x for x in xs))


@pytest.mark.parametrize(("span", "panels", "count"), [(15, 12, 2), (10, 8, 1), (18, 8, 3), (24, 12, 4)])
def test_a_bottom_chord_has_the_fewest_splices_and_an_even_number_is_symmetric(span, panels, count):
    problem = sizer.load(roof(span, panels, {"section": PAIR}))
    (run,) = bar_splices(problem)["bottom:S"].runs
    cuts = along(problem, run, places_in(run, problem, 5990, 75))[1:-1]
    assert len(cuts) == count == ceil(span / 5.99) - 1
    assert count % 2 or cuts == pytest.approx([1000 * span - at for at in reversed(cuts)])


def test_a_braced_node_is_preferred():
    for node in ("B3", "B5"):
        problem = sizer.load(roof(10, 8, {"section": PAIR}, braced=["T*", "B0", "B8", node]))
        (run,) = bar_splices(problem)["bottom:S"].runs
        assert [place.node for place in places_in(run, problem, 5990, 75)] == [node]


@pytest.mark.parametrize(
    ("section", "length", "shop", "count"),
    [
        (PAIR, 5.99, {}, 0),
        (PAIR, 6.1, {}, 1),
        (PAIR, 13, {}, 2),
        (PAIR, 11, {"bar_length": 12}, 0),
        (PAIR, 13, {"bar_length": False}, 1),
        (PAIR, 13, {"rules": False}, 0),
        ("WF 200x200x8x12", 11, {}, 0),
        ("WF 200x200x8x12", 11, {"truck_length": 9}, 1),
        ("BOX 350x350x10x10", 12, {"bar_length": 6}, 0),
        ("BOX 350x350x10x10", 12.5, {}, 1),
    ],
)
def test_the_bar_and_the_truck_set_the_number(section, length, shop, count):
    result = sizer.check(long_bar(section, 10, {"butt_weld": True}, length, shop=shop))
    assert len(splices(result)) == count
    assert any("set aside" in line for line in result["warnings"]) == (count == 0)


def test_only_the_welds_that_the_truck_asks_for_are_made_on_site():
    """Pieces of 6 m are welded in the shop to lengths of 12 m."""
    result = sizer.check(long_bar("PIPE 89.1x4.2", 10, {"butt_weld": True}, 23))
    assert [joint["ends"]["1"]["on_site"] for joint in splices(result).values()] == [False, True, False]


def test_a_splice_keeps_farther_from_a_sharp_angle():
    """The heel's panel is longer than a bar. At 12° its gusset runs over a metre along the rafter."""
    document = roof(24, 4, {"section": PAIR})
    document["template"]["pitch"] = 12
    problem = sizer.load(document)
    for run in bar_splices(problem)["top:S"].runs:
        from_heel = along(problem, run, places_in(run, problem, 5990, 75))
        assert run.nodes[0] in problem.supports
        assert from_heel[1] >= 250 + 2.5 * 75 / sin(radians(12))
