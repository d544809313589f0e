"""Cost and carbon under random prices: the design and its bound against a check of every design."""

from contextlib import suppress
from functools import cache
from itertools import product

import numpy as np
import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import all_choices
from sizer.model import Design
from sizer.optimise import plan
from sizer.optimise.core.charges import SectionCharges
from tests.extending.test_stage import KINDS, PROVING, bound_of_one_stage
from tests.optimise.test_frames import portal, trussed_beam
from tests.optimise.trusses import random_truss

MIXED = ["SHS 60x60x2.3", "SHS 100x100x3.2", "L 75x75x6", "L 100x100x10", "PIPE 89.1x3.2"]
FAMILIES = "SHS", "L", "PIPE", "WF", "*"
FREE = dict.fromkeys(("steel", "plate", "cut", "handling", "assembly", "paint", "erection"), 0)


def mixed(source, weight=True):
    source.pop("fits", None)
    for group in source["groups"].values():
        group["candidates"] = MIXED
    source["loads"]["D"]["self_weight"] = weight and source["loads"]["D"]["self_weight"]
    return source


STRUCTURES = {
    "determinate": lambda seed: mixed(random_truss(seed, False, groups=3), seed % 2),
    "redundant": lambda seed: mixed(random_truss(seed, True, groups=3), seed % 2),
    "trussed beam": lambda seed: trussed_beam(seed, seed % 2 * 8),
    "portal": lambda seed: portal(seed, ["first-order", "direct"][seed % 2]),
    **{kind: KINDS[kind] for kind in ("crossed ties", "second order")},
}


def tariff(source, draw):
    """Families are priced apart. The charge runs from a trifle to more than all the steel, which may be free."""
    random = np.random.default_rng(draw)

    def by_family(least, most):
        return {family: random.uniform(least, most) for family in FAMILIES}

    prices = {
        "steel": by_family(5e3, 4e4),
        "section": 10 ** random.uniform(5, 7),
        "carbon": by_family(0.5, 3),
    }
    prices |= [{}, {}, {}, FREE, {"section": 1e10}][draw % 5]
    objective = "carbon" if draw % 5 == 2 else "cost"
    return sizer.load(
        source | {"design": source.get("design", {}) | {"objective": objective}, "prices": prices}
    )


@cache
def passing(kind, seed):
    """The check of every design that passes, which no price changes."""
    judge, found = Judge(sizer.load(STRUCTURES[kind](seed))), []
    for choices in product(*all_choices(judge.structure)):
        with suppress(MechanismError):
            found.append(judge.assess(Design(dict(zip(judge.structure.group_index, choices, strict=True)))))
    return [each for each in found if each.passes]


def case(kind, seed, draw):
    problem = tariff(STRUCTURES[kind](seed), 5 * seed + draw)
    return problem, min(each.price_by(problem.prices) for each in passing(kind, seed))


@pytest.mark.parametrize("draw", range(5))
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", STRUCTURES)
def test_the_cheapest_design_is_found_and_proven(kind, seed, draw):
    problem, least = case(kind, seed, draw)
    result = sizer.size(problem)
    assert (result.status, result.assessment.price) == ("optimal", pytest.approx(least))
    assert result.sizing.price_bound <= least * (1 + 1e-9)
    assert result.lower_bound == pytest.approx(min(each.mass for each in passing(kind, seed)), rel=1e-4)


@pytest.mark.parametrize("draw", [0, 1, 3])
@pytest.mark.parametrize("kind", STRUCTURES)
def test_the_finding_stages_alone_reach_it(kind, draw, monkeypatch):
    problem, least = case(kind, 1, draw)
    for stage in ("enumerate_on_tables", "enumerate_by_full_check", "bound_by_forces", "try_lightest"):
        monkeypatch.setattr(plan, stage, lambda *_, **__: None)
    assert sizer.size(problem).assessment.price == pytest.approx(least)


@pytest.mark.parametrize("draw", [0, 3])
@pytest.mark.parametrize("kind", STRUCTURES)
def test_no_stage_alone_proves_more_than_enumeration(kind, draw, monkeypatch):
    problem, least = case(kind, 1, draw)
    bounds = {stage: bound_of_one_stage(problem, stage, monkeypatch) or 0.0 for stage in PROVING}
    assert max(bounds.values()) == pytest.approx(least, rel=1e-4)
    assert {stage: bound for stage, bound in bounds.items() if bound > least * (1 + 1e-9)} == {}


@pytest.mark.parametrize("seed", range(20))
def test_shares_of_the_charges_never_exceed_them(seed):
    """Two choices of a group may have one section, as pairs with more and fewer stitch plates do."""
    random = np.random.default_rng(seed)
    costs = np.where(random.random((4, 5)) < [1, 0.7, 0.7, 0.7, 0.7], random.uniform(0, 10, (4, 5)), np.inf)
    charges = SectionCharges(10 ** random.uniform(-0.5, 1.5), random.integers(6, size=(4, 5)))
    designs, groups = np.array(list(product(range(5), repeat=4))), np.arange(4)
    designs = designs[np.isfinite(costs[groups, designs]).all(axis=1)]
    paid = np.array([charges.each * len(set(charges.section[groups, picks])) for picks in designs])
    totals, (floored, beyond) = costs[groups, designs].sum(axis=1) + paid, charges.floored(costs)
    assert charges.paid(designs) == pytest.approx(paid)
    shared = floored[groups, designs].sum(axis=1)
    assert (shared + beyond[groups, designs].max(axis=1) <= totals + 1e-9).all()
    owed = [charges.owed(charges.shares(costs), designs[:, :done]) for done in range(1, 5)]
    assert (np.diff(owed, axis=0) >= -1e-9).all()
    assert shared + owed[-1] == pytest.approx(totals)
    assert floored.min(axis=1).sum() >= 0.85 * totals.min()
    assert totals[(designs == charges.cheap(costs)).all(axis=1)] <= 1.05 * totals.min()
