"""The search for frames, against trying every design."""

import numpy as np
import pytest

import sizer
from sizer.sections import select_sections
from tests.evaluate.cases import problem
from tests.optimise.frames import lightest_passing, searched, small_frame
from tests.optimise.trusses import judged_optimum

BEAMS = [
    "WF 150x75x5x7",
    "WF 200x100x5.5x8",
    "WF 150x150x7x10",
    "WF 250x125x6x9",
    "WF 300x150x6.5x9",
    "WF 200x200x8x12",
    "WF 400x200x8x13",
]
TUBES = ["SHS 40x40x2.3", "SHS 50x50x2.3", "SHS 60x60x2.3", "SHS 75x75x3.2", "SHS 100x100x3.2"]


def portal(seed, stability):
    random = np.random.default_rng(seed)
    span, height = random.uniform(5, 8), random.uniform(3, 4)
    return problem(
        design={"stability": stability},
        nodes={"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]},
        supports={"A": "pin", "D": random.choice(["pin", "fixed"]).item()},
        groups={"*": {"beam": True, "candidates": BEAMS}, "beam": {"unbraced_length": 1.5}},
        members={
            "left": {"nodes": ["A", "B"], "group": "columns"},
            "beam": {"nodes": ["B", "C"], "group": "beam"},
            "right": {"nodes": ["D", "C"], "group": "columns"},
        },
        loads={
            "D": {"self_weight": True, "span": [{"members": "beam", "load": [0, -random.uniform(5, 15)]}]},
            "W": {"nodal": {"B": [random.uniform(3, 12), 0]}},
        },
        combinations={
            "U": {"factors": {"D": 1.2, "W": [1, -1]}},
            "S": {"factors": {"W": 1}, "limit_state": "service"},
        },
        deflection_limits=[{"nodes": ["B"], "directions": ["x"], "max": height / 200}],
    )


def trussed_beam(seed, self_weight):
    """A determinate truss whose top chord carries a load between its nodes."""
    random = np.random.default_rng(seed)
    depth = random.uniform(0.8, 1.6)
    ends = {"AB": "top", "BC": "top", "AD": "tie", "DC": "tie", "BD": "post"}
    return problem(
        nodes={"A": [0, 0], "B": [2, 0], "C": [4, 0], "D": [2, -depth]},
        supports={"A": "pin", "C": "roller"},
        groups={"*": {"candidates": TUBES}},
        members={name: {"nodes": list(name), "group": group} for name, group in ends.items()},
        loads={
            "D": {
                "self_weight": self_weight,
                "nodal": {"B": [0, -random.uniform(20, 70)]},
                "span": [{"groups": "top", "load": [0, -random.uniform(0.5, 3)]}],
            }
        },
    )


CASES = {
    **{
        f"portal {kind} {seed}": portal(seed, kind) for seed in range(2) for kind in ("first-order", "direct")
    },
    **{f"trussed beam {seed}": trussed_beam(seed, [False, True, 8][seed]) for seed in range(3)},
}


@pytest.mark.parametrize("case", CASES)
def test_a_small_model_equals_enumeration_and_no_bound_exceeds_it(case, monkeypatch):
    loaded = sizer.load(CASES[case])
    least = judged_optimum(loaded)
    result = sizer.size(loaded)
    assert (result.status, result.mass) == ("optimal", pytest.approx(least))
    # The search and the bound from statics, as a model too large to enumerate has them.
    monkeypatch.setattr("sizer.optimise.bound.enumeration._CHECK_EFFORT", 0.0)
    alone = sizer.size(loaded)
    assert alone.lower_bound <= least * (1 + 1e-9)
    assert alone.mass <= least * 1.03
    assert sizer.check(loaded, alone.design).status == "pass"


@pytest.mark.parametrize("seed", [4, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(7, 14))])
def test_the_search_alone_finds_the_lightest_frame(seed):
    loaded = sizer.load(small_frame(seed))
    assert searched(loaded).mass == pytest.approx(lightest_passing(loaded))


def test_a_simple_beam_takes_the_lightest_section_that_is_stiff_enough():
    result = sizer.size(
        problem(
            nodes={"A": [0, 0], "B": [8, 0]},
            supports={"A": "pin", "B": "roller"},
            groups={"beam": {"beam": True, "candidates": ["jis:WF"], "unbraced_length": 0}},
            members={"m": {"nodes": ["A", "B"], "group": "beam"}},
            loads={"L": {"span": [{"members": "m", "load": [0, -10]}]}},
            deflection_limits=[{"members": "m", "length_over": 500}],
        )
    )
    needed = 5 * 10 * 8000**4 / (384 * 200000 * 16)
    lightest = min((s for s in select_sections(["jis:WF"]) if s.ix >= needed), key=lambda s: s.area)
    assert (result.status, result["groups"]["beam"]["section"]) == ("optimal", lightest.name)


def given(tensions, **tables):
    return problem(
        catalogs={"stock": {"areas": [1000, 2000, 3000, 4000]}},
        design={"slenderness": False},
        groups={"*": {"candidates": ["stock"]}},
        members={
            f"m{n}": {"group": f"g{n}", "length": n + 1, "tension": force} for n, force in enumerate(tensions)
        },
        **tables,
    )


def test_given_forces_with_a_limit_on_variety():
    # 225 kN for each 1000 mm²: alone they take 1000, 2000 and 4000.
    result = sizer.size(given([200, 400, 800], variety=[{"max": 2}]))
    assert (result.status, list(result.groups.area)) == ("optimal", [2000, 2000, 4000])


def test_where_nothing_fits_the_group_and_the_check_are_named():
    result = sizer.size(given([200, 1000]))
    assert (result.status, result.mass) == ("infeasible", None)
    assert all(word in result.warnings[0] for word in ("g1", "tension", "4000"))
