"""An objective is one `Prices` class: search and bounds follow it, and loads still follow weight."""

from dataclasses import dataclass, replace
from itertools import product
from math import inf

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.model import SetUp
from sizer.optimise import plan
from sizer.optimise.core.budget import Budget
from sizer.optimise.forecast.checked import FullCheck
from tests.joints.models import king_post
from tests.optimise.test_frames import trussed_beam
from tests.optimise.trusses import judged_optimum, random_truss

SEEDS = [0, 1, 2, 3, 5, 6, 7]  # in 4 nothing passes
MIXED = ["SHS 60x60x2.3", "SHS 100x100x3.2", "L 75x75x6", "L 100x100x10", "PIPE 89.1x3.2"]


@dataclass(frozen=True)
class RandomPrices:
    """Each kind of piece and each family has its own price for a kg, so the cheapest is seldom the lightest."""

    seed: int
    least_for_a_kg = 0.02
    set_up = SetUp()

    def of(self, piece):
        random = np.random.default_rng([self.seed, *(piece.kind + piece.family).encode()])
        return self.least_for_a_kg * (random.uniform(1, 6) * piece.mass + random.uniform(0, 2) * piece.count)


def priced(source, seed):
    return replace(sizer.load(source), prices=RandomPrices(seed))


def mixed_truss(seed):
    source = random_truss(seed, seed % 3 > 0, groups=3)
    source.pop("fits", None)
    for group in source["groups"].values():
        group["candidates"] = MIXED
    return source


@pytest.mark.parametrize("seed", SEEDS)
def test_a_truss_under_its_own_weight_gets_the_cheapest_design(seed, monkeypatch):
    problem = priced(mixed_truss(seed), seed)
    least, result = judged_optimum(problem), sizer.size(problem)
    assert (result.status, result.assessment.price) == ("optimal", pytest.approx(least))
    assert result.lower_bound == pytest.approx(judged_optimum(sizer.load(mixed_truss(seed))), rel=1e-4)
    monkeypatch.setattr(plan, "enumerate_on_tables", lambda *_, **__: None)
    proven = sizer.size(problem, prove=True)
    assert proven.sizing.price_bound <= least * (1 + 1e-9)
    assert proven.assessment.price == pytest.approx(least, rel=1e-4)


def test_the_cheapest_design_is_often_not_the_lightest():
    heavier = [sizer.size(priced(mixed_truss(seed), seed)).gap > 0.01 for seed in SEEDS]
    assert sum(heavier) >= 3


@pytest.mark.parametrize("seed", range(2))
def test_a_frame_gets_the_cheapest_design(seed):
    source = trussed_beam(seed, 8)
    source["groups"]["*"]["candidates"] = MIXED
    problem = priced(source, seed)
    result = sizer.size(problem)
    assert (result.status, result.assessment.price) == ("optimal", pytest.approx(judged_optimum(problem)))


@pytest.mark.parametrize("redundant", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_joints_whose_weight_relieves_the_truss(seed, redundant):
    """The steel is so dense that its weight holds down much of the uplift. Every set of sections gets its joints."""
    source = king_post(["L 65x65x6", "L 90x90x7", "SHS 75x75x3.2"], -90, {"plates": [8, 12]}, weight=True)
    source["materials"]["steel"]["density"] = 7850 * 10
    source["supports"] |= {"D": {"springs": {"y": 5e3}}} if redundant else {}
    problem = priced(source, seed)
    space = FullCheck(Judge(problem))
    trials = [space.analyse(np.array(picks), Budget()) for picks in product(range(3), repeat=3)]
    least, result = min((each.price for each in trials if each.passes), default=inf), sizer.size(problem)
    assert 0.5 * least < result.sizing.price_bound <= least * (1 + 1e-9)
    assert result.assessment.price <= 1.02 * least
    assert result.lower_bound <= min(space.assessment(each).mass for each in trials if each.passes)
