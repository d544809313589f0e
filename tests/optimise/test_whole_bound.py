"""The bound from the ranges of forces, against trying every design and against hand calculations."""

from contextlib import suppress
from itertools import product

import numpy as np
import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.optimise.bound.statics import least_ratios
from sizer.optimise.bound.whole.box import BoxRanges
from sizer.optimise.bound.whole.demands import LeastDemands
from sizer.optimise.bound.whole.influence import Influence
from sizer.optimise.bound.whole.members import BENDING
from sizer.optimise.bound.whole.narrowing import Narrowing, Subset
from sizer.optimise.bound.whole.p_delta import PDelta
from sizer.optimise.bound.whole.shaving import shave
from sizer.optimise.bound.whole.tree import bound_by_forces
from sizer.optimise.bound.whole.weights import Weights
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from tests.command import ROOT
from tests.evaluate.cases import problem
from tests.extending.test_objective import priced
from tests.optimise.structures import KINDS, PLAIN, structure
from tests.optimise.trusses import Uncapped, judged_optimum, random_truss

# Any three seeds in a row have each method of analysis.
QUICK = [
    *product(("gable", "braced_bay", "runway", "table", "footbridge"), range(3)),
    ("jointed_footbridge", 0),
]
QUICK += [("girder", 12), ("floor", 13), ("pratt", 12), ("by_area", 13), ("deck", 12), ("corner", 14)]
CASES = [
    pytest.param(kind, seed, marks=() if (kind, seed) in QUICK else pytest.mark.slow)
    for kind, seed in product(KINDS, range(2 * PLAIN))
]


def space_of(source):
    return FullCheck(Judge(sizer.load(source)))


def verdict(space, picks):
    """The full check of these members, with joints that were fitted to them. None where it has no verdict."""
    design = space.design(picks)
    with suppress(MechanismError):
        if space.joints.count:
            if (fitting := space.joints.fit(design, lambda: False)).failures:
                return None
            design = fitting.design
        return space.judge.assess(design)
    return None


def designs(space):
    """All of them, the cheapest first."""
    every = np.array(list(product(*map(np.flatnonzero, space.offered))))
    return every[np.argsort(space.price_of(every), kind="stable")]


def lightest(space):
    """The price of the cheapest design that passes."""
    least = np.inf
    for picks in designs(space):
        if space.price_of(picks) < least and (found := verdict(space, picks)) and found.passes:
            least = min(least, found.price)
    return least


def bound_of(space):
    """A branch of one design ends the search unsettled."""
    search = Uncapped(space)
    search.attempt = lambda picks: search.budget.spend(np.inf)
    search.budget = search.budget.allow(1e9)
    bound_by_forces(search)
    return search.bound


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_no_bound_exceeds_the_lightest_design_that_passes(kind, seed):
    source = structure(kind, seed)
    space = space_of(source) if seed % 4 < 3 else FullCheck(Judge(priced(source, seed)))
    assert space.least_price(space.offered) <= bound_of(space) <= lightest(space) * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_on_a_redundant_truss_it_ends_at_the_enumerated_optimum(seed):
    space = space_of(random_truss(seed, redundant=True, groups=3))
    search = Search(space, Budget())
    search.attempt(space.heaviest(space.offered))
    bound_by_forces(search, thorough=True)
    assert search.bound == search.price == pytest.approx(judged_optimum(space.structure.problem))


def at_its_limit(kind, seed, picks):
    """The loads are scaled until this design only just passes. None where it never does."""
    scale, passing, failing, last = 1.0, None, None, None
    for _ in range(6):
        found = verdict(space := space_of(structure(kind, seed, scale)), picks)
        ratio = found.max_ratio if found else 2.0
        if ratio <= 1:
            passing, last = (scale, ratio), (space, found)
        else:
            failing = scale, min(ratio, 3.0)
        if 0.997 < ratio <= 1:
            break
        if passing and failing:
            share = np.clip((0.999 - passing[1]) / (failing[1] - passing[1]), 0.1, 0.99)
            scale = float(passing[0] + share * (failing[0] - passing[0]))
        else:
            scale *= float(np.clip(0.999 / ratio, 0.2, 1) if failing else np.clip(1.05 / ratio, 1.3, 5))
    return last


def least_forces(influence, offered, ceiling):
    weights = Weights(influence, influence.space.price, offered, ceiling)
    p_delta = None if influence.layout.method == "first-order" else PDelta(influence)
    return LeastDemands(influence).least(BoxRanges(influence, p_delta, offered, weights, {}))


def assert_no_member_is_asked_too_much(search, found, own):
    """Also those that do not govern. One with no known force may stand as a tie and be judged as a strut."""
    space, influence = search.space, Influence(search.space, search.centre.picks)
    least = least_forces(influence, own, found.price)
    known = ((least.high > 1) | (least.low < -1))[:, space.structure.strength].any(axis=1)
    ratios = least_ratios(space, least, influence.table.batches, own).max(axis=1)
    assert (ratios <= np.where(known, found.member_ratio, 1) + 1e-5).all()


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_a_design_that_only_just_passes_is_ruled_out_of_no_box(kind, seed):
    random, offered = np.random.default_rng(seed), space_of(structure(kind, seed)).offered
    drawn = (np.array([random.choice(np.flatnonzero(own)) for own in offered]) for _ in range(20))
    picks, (space, found) = next((each, at) for each in drawn if (at := at_its_limit(kind, seed, each)))
    own, search = np.arange(offered.shape[1]) == picks[:, None], Search(space, Budget())
    search.nearest = space.analyse(space.heaviest(offered), search.budget)
    assert_no_member_is_asked_too_much(search, found, own)
    for share, dearer in ((0.0, 1 + 1e-6), (0.4, 1.5), (1.0, 1 + 1e-6)):
        narrowing, box = Narrowing(search), own | (offered & (random.random(own.shape) < share))
        branch = shave(narrowing, narrowing.narrowed(Subset(box, dearer * found.price)), search.budget, True)
        if space.joints.count:
            narrowing.add_floors(branch)
            branch = narrowing.narrowed(branch)
        assert branch.offered[own].all()
        assert branch.bound <= found.price * (1 + 1e-9)


def least_of_all(source, ceiling=np.inf):
    space = space_of(source)
    return least_forces(Influence(space, space.heaviest(space.offered)), space.offered, ceiling)


def test_a_cross_of_like_diagonals_shares_the_shear_whatever_the_sections():
    ends = {"AB": "posts", "DC": "posts", "BC": "top", "AC": "cross", "DB": "cross"}
    least = least_of_all(
        problem(
            nodes={"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
            supports={"A": "pin", "D": "pin"},
            groups={"*": {"candidates": ["jis:SHS"]}},
            members={name: {"nodes": list(name), "group": group} for name, group in ends.items()},
            loads={"W": {"nodal": {"B, C": [40, 0]}}},
        )
    )
    # Each takes half of 80 kN, at 5 to 4.
    assert (least.high[3, 0], least.low[4, 0]) == pytest.approx((50e3, -50e3), rel=1e-3)


def test_under_uplift_the_heaviest_section_that_is_affordable_relieves_a_beam():
    source = problem(
        nodes={"A": [0, 0], "B": [8, 0]},
        supports={"A": "pin", "B": "roller"},
        catalogs={"stock": {"family": "I", "h": 300, "b": [100, 200, 300], "tw": 10, "tf": 10}},
        groups={"beam": {"beam": True, "candidates": ["stock"]}},
        members={"m": {"nodes": ["A", "B"], "group": "beam"}},
        loads={"D": {"self_weight": True}, "W": {"span": [{"members": "m", "load": [0, 2]}]}},
        combinations={"down": {"factors": {"D": 1.4}}, "up": {"factors": {"D": 0.9, "W": 1}}},
    )
    lightest, middle = (7850e-9 * (2800 + 20 * width) for width in (100, 200))  # kg/mm
    moments = [1.4 * 9.80665 * lightest * 8000**2 / 8, (2 - 0.9 * 9.80665 * middle) * 8000**2 / 8]
    assert least_of_all(source, ceiling=8000 * middle).moment[0] == pytest.approx(moments)


BEAM = {"beam": True, "candidates": ["WF 248x124x5x8", "WF 300x300x10x15"]}


def clamped(length, load, **member):
    return {
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "supports": {"A, B": "fixed"},
        "members": {"AB": {"nodes": ["A", "B"], **member}},
        "loads": {"W": {"span": [{"members": "AB", "load": [0, load]}]}},
    }


def braced_in_another_part():
    """Its stand-in says nothing of braces."""
    parts = {"own": clamped(20, 0, group="g", unbraced_length=0), "other": clamped(20, 2.1, same_as="own/AB")}
    return problem(groups={"g": BEAM}, parts=parts)


def half_braced():
    """The first half's Cb comes from the moments in both."""
    return problem(
        braced=["A", "C"],
        nodes={"A": [0, 0], "B": [4, 0], "C": [8, 0]},
        supports={"A": "pin", "C": "roller"},
        groups={"g": BEAM},
        members={
            "AB": {"nodes": ["A", "B"], "group": "g"},
            "BC": {"nodes": ["B", "C"], "group": "g", "unbraced_length": 0},
        },
        loads={"L": {"nodal": {"C": [0, 0, 66]}}},
    )


def two_copies_in_fatigue():
    """One copy of the chord is pulled and the other pushed. Neither sees both."""
    main = clamped(3, 0, group="chord", beam=True)
    ends = {
        "PQ": {"same_as": "main/AB"},
        "ST": {"same_as": "main/AB"},
        "QT": {"group": "web"},
        "PT": {"group": "web"},
    }
    wind = {
        "flat": True,
        "nodes": {"P": [0, 0], "Q": [3, 0], "S": [0, 3], "T": [3, 3]},
        "supports": {"P, S": "pin"},
        "members": {name: {"nodes": list(name), **keys} for name, keys in ends.items()},
        "loads": {"W": {"nodal": {"Q": [20, 0], "T": [-20, 0]}}},
    }
    chord = {"candidates": ["SHS 75x75x3.2", "SHS 175x175x6"], "fatigue_category": "E"}
    return problem(
        groups={"chord": chord, "web": {"section": "SHS 100x100x4.5"}},
        parts={"main": main, "wind": wind},
        combinations={"U": {"factors": {"W": 1.5}}, "F": {"factors": {"W": 1}, "limit_state": "fatigue"}},
    )


@pytest.mark.parametrize("source", [braced_in_another_part, half_braced, two_copies_in_fatigue])
def test_the_lightest_section_stays_where_it_passes(source):
    space = space_of(source())
    assert lightest(space) == pytest.approx(space.least_price(space.offered))
    assert bound_of(space) == pytest.approx(lightest(space))


def test_a_strength_allows_for_a_given_cb_beyond_the_formulas_limit():
    space = space_of(problem(groups={"g": BEAM}, **clamped(20, -1, group="g", cb=5)))
    (check,) = (each for each in verdict(space, np.array([0])).checks(0) if each.name == "flexure-x")
    assert Influence(space, np.array([0])).table.strength[BENDING[0], 0, 0] == pytest.approx(check.capacity)


def test_a_bound_that_rules_out_the_best_design_proves_nothing():
    parts = {name: clamped(20, -load, group=name, unbraced_length=0) for name, load in (("a", 3), ("b", 1))}
    parts["c"] = clamped(20, -1, group="c", unbraced_length=0)
    search = Search(space_of(problem(groups=dict.fromkeys(parts, BEAM), parts=parts)), Budget())
    search.best = search.space.analyse(np.array([0, 1, 1]), search.budget)  # of which the first fails
    bound_by_forces(search)
    assert not search.best.passes
    assert search.bound == 0


@pytest.mark.parametrize(
    ("name", "gap"),
    [
        ("warehouse-roof", 0.1),
        ("portal-frame", 0.25),
        pytest.param("railway-bridge", 0.1, marks=pytest.mark.slow),
        pytest.param("road-bridge", 0.25, marks=pytest.mark.slow),
        pytest.param("arch-bridge", 0.25, marks=pytest.mark.slow),
    ],
)
def test_the_examples_are_bounded_closely(name, gap):
    assert 0 <= sizer.size(ROOT / "problems" / f"{name}.toml").gap <= gap
