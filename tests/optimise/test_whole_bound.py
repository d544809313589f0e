"""The bound from the ranges of forces, against trying every design and against hand calculations."""

from contextlib import suppress
from itertools import product

import numpy as np
import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.optimise.bound.whole.box import BoxRanges
from sizer.optimise.bound.whole.demands import LeastDemands
from sizer.optimise.bound.whole.influence import Influence
from sizer.optimise.bound.whole.narrowing import Narrowing, Subset
from sizer.optimise.bound.whole.shaving import shave
from sizer.optimise.bound.whole.tree import bound_by_forces
from sizer.optimise.bound.whole.weights import Weights
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from tests.command import ROOT
from tests.evaluate.cases import problem
from tests.optimise.structures import KINDS, structure
from tests.optimise.trusses import Uncapped, judged_optimum, random_truss

# Any three seeds in a row have each method of analysis.
QUICK = [(kind, seed) for kind in KINDS for seed in (0, 1, 2)[: 1 if "jointed" in kind else 3]]
CASES = [
    pytest.param(kind, seed, marks=() if (kind, seed) in QUICK else pytest.mark.slow)
    for kind, seed in product(KINDS, range(24))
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


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_no_bound_exceeds_the_lightest_design_that_passes(kind, seed):
    space, least = space_of(structure(kind, seed)), np.inf
    for picks in designs(space):
        if space.price_of(picks) < least and (found := verdict(space, picks)) and found.passes:
            least = min(least, found.price)
    search = Uncapped(space)
    search.attempt = lambda picks: search.budget.spend(
        np.inf
    )  # a branch of one design ends the search unsettled
    search.budget = search.budget.allow(1e9)
    bound_by_forces(search)
    assert space.least_price(space.offered) <= search.bound <= least * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_on_a_redundant_truss_it_ends_at_the_enumerated_optimum(seed):
    space = space_of(random_truss(seed, redundant=True, groups=3))
    search = Search(space, Budget())
    search.attempt(space.dearest(space.offered))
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


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_a_design_that_only_just_passes_is_ruled_out_of_no_box(kind, seed):
    random, offered = np.random.default_rng(seed), space_of(structure(kind, seed)).offered
    drawn = (np.array([random.choice(np.flatnonzero(own)) for own in offered]) for _ in range(20))
    picks, (space, found) = next((each, at) for each in drawn if (at := at_its_limit(kind, seed, each)))
    own, search = np.arange(offered.shape[1]) == picks[:, None], Search(space, Budget())
    search.nearest = space.analyse(space.dearest(offered), search.budget)
    for share, dearer in ((0.0, 1 + 1e-6), (0.4, 1.5), (1.0, 1 + 1e-6)):
        narrowing, box = Narrowing(search), own | (offered & (random.random(own.shape) < share))
        branch = shave(narrowing, narrowing.narrowed(Subset(box, dearer * found.price)), search.budget, True)
        if space.joints.count:
            narrowing.add_floors(branch)
            branch = narrowing.narrowed(branch)
        assert branch.offered[own].all()
        assert branch.bound <= found.price * (1 + 1e-9)


def least_forces(source, ceiling=np.inf):
    space = space_of(source)
    influence = Influence(space, space.dearest(space.offered))
    weights = Weights(influence, space.price, space.offered, ceiling)
    return LeastDemands(influence).least(BoxRanges(influence, None, space.offered, weights, {}))


def test_a_cross_of_like_diagonals_shares_the_shear_whatever_the_sections():
    ends = {"AB": "posts", "DC": "posts", "BC": "top", "AC": "cross", "DB": "cross"}
    least = least_forces(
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
    assert least_forces(source, ceiling=8000 * middle).moment[0] == pytest.approx(moments)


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
