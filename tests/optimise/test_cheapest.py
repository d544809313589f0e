"""Cost and carbon under random prices: the design and its bound against a check of every design."""

from contextlib import suppress
from functools import cache
from itertools import product

import numpy as np
import pyomo.environ as pyo
import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import all_choices
from sizer.model import Design
from sizer.optimise import plan
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.charges import SectionCharges
from sizer.optimise.forecast.checked import FullCheck
from tests.extending.test_stage import KINDS, PROVING, bound_of_one_stage
from tests.joints.models import king_post
from tests.optimise import structures
from tests.optimise.test_frames import portal, trussed_beam
from tests.optimise.test_standing import lattice_column, sparse_girder
from tests.optimise.test_whole_bound import bound_of, lightest
from tests.optimise.trusses import random_truss
from tests.report.cases import html_report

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


def cases(every, quick):
    return [pytest.param(*each, marks=() if quick(*each) else pytest.mark.slow) for each in every]


def is_truss(kind):
    return kind in ("determinate", "redundant")


@pytest.mark.parametrize(
    ("kind", "seed", "draw"),
    cases(
        product(STRUCTURES, range(2), range(5)),
        lambda kind, seed, draw: (
            (is_truss(kind) and seed == draw % 2) or (kind, seed, draw) == ("trussed beam", 1, 0)
        ),
    ),
)
def test_the_cheapest_design_is_found_and_proven(kind, seed, draw):
    problem, least = case(kind, seed, draw)
    result = sizer.size(problem)
    assert (result.status, result.assessment.price) == ("optimal", pytest.approx(least))
    assert result.sizing.price_bound <= least * (1 + 1e-9)
    assert result.lower_bound == pytest.approx(min(each.mass for each in passing(kind, seed)), rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "draw"), cases(product(STRUCTURES, [0, 1, 3]), lambda *each: each == ("redundant", 1))
)
def test_the_finding_stages_alone_reach_it(kind, draw, monkeypatch):
    problem, least = case(kind, 1, draw)
    for stage in ("enumerate_on_tables", "enumerate_by_full_check", "bound_by_forces", "try_lightest"):
        monkeypatch.setattr(plan, stage, lambda *_, **__: None)
    assert sizer.size(problem).assessment.price == pytest.approx(least)


@pytest.mark.parametrize(
    ("kind", "draw"), cases(product(STRUCTURES, [0, 3]), lambda kind, draw: is_truss(kind) and not draw)
)
def test_no_stage_alone_proves_more_than_enumeration(kind, draw, monkeypatch):
    problem, least = case(kind, 1, draw)
    bounds = {stage: bound_of_one_stage(problem, stage, monkeypatch) or 0.0 for stage in PROVING}
    assert max(bounds.values()) > 0.5 * least
    assert {stage: bound for stage, bound in bounds.items() if bound > least * (1 + 1e-9)} == {}


OTHERS = {
    "sparse girder": sparse_girder,
    "lattice column": lattice_column,
    **{kind: lambda seed, kind=kind: structures.structure(kind, seed) for kind in structures.KINDS},
}


@pytest.mark.parametrize(
    ("kind", "draw"),
    cases(product(OTHERS, [0, 1, 3]), lambda *each: each in [("sparse girder", 0), ("floor", 0)]),
)
def test_buckling_of_the_whole_frames_and_plane_parts(kind, draw):
    problem = tariff(OTHERS[kind](draw), draw)
    space, result = FullCheck(Judge(problem)), sizer.size(problem)
    least = lightest(space)
    assert bound_of(space) <= least * (1 + 1e-9)
    if least == np.inf:
        assert result.design is None
        return
    assert result.sizing.price_bound <= least * (1 + 1e-9)
    if space.facts.joints_at_nodes:
        assert result.assessment.price <= 1.02 * least
    else:
        assert (result.status, result.assessment.price) == ("optimal", pytest.approx(least))


@pytest.mark.parametrize(
    ("redundant", "draw"), cases(product([False, True], range(5)), lambda *each: each == (False, 0))
)
def test_with_joints_whose_weight_relieves_the_truss(redundant, draw):
    """Every set of sections gets its joints, and the lightest design is priced too."""
    source = king_post(["L 65x65x6", "L 90x90x7", "SHS 75x75x3.2"], -90, {"plates": [8, 12]}, weight=True)
    source["materials"]["steel"]["density"] = 7850 * 10
    source["supports"] |= {"D": {"springs": {"y": 5e3}}} if redundant else {}
    problem = tariff(source, draw)
    space, result = FullCheck(Judge(problem)), sizer.size(problem)
    trials = [space.analyse(np.array(picks), Budget()) for picks in product(range(3), repeat=3)]
    trials = [each for each in trials if each.passes]
    least = min(each.price for each in trials)
    assert 0.4 * least < result.sizing.price_bound <= least * (1 + 1e-9)
    assert result.assessment.price <= 1.001 * least
    assert result.assessment.price <= sizer.size(source).assessment.price_by(problem.prices) * (1 + 1e-9)
    assert 0 < result.lower_bound <= min(each.mass for each in trials)


def hangers(prices, objective="cost"):
    """Two ties of 1 m. At 0.9 × 240 MPa, 50 kN need 231 mm² and 90 kN need 417."""
    rods = {"material": "BJ37", "candidates": ["ROD 19", "ROD 25", "ROD 32"]}
    return {
        "format": 1,
        "design": {"objective": objective},
        "groups": {"light": rods, "heavy": rods},
        "members": {
            name: {"group": name, "length": 1, "tension": force}
            for name, force in (("light", 50), ("heavy", 90))
        },
        "prices": FREE | {"waste": 0, "steel": 1000} | prices,
    }


@pytest.mark.parametrize(("charge", "section"), [(1600, "ROD 19"), (1650, "ROD 25")])
def test_a_heavier_section_is_shared_once_its_steel_costs_less_than_the_charge(charge, section):
    """The rods weigh 2.226 and 3.853 kg, so sharing takes 1627 more in steel."""
    heard = []
    result = sizer.size(hangers({"section": charge}), progress=heard.append)
    light = result["groups"]["light"]
    assert (result.status, light["section"]) == ("optimal", section)
    assert result.lower_bound == pytest.approx(2.226 + 3.853, abs=1e-3)
    assert (heard[-1].mass, heard[-1].price) == pytest.approx((result.mass, result.assessment.price))
    if section == "ROD 25":
        reason = light["next_lighter"]["check"]
        assert reason["name"] == "cost"
        assert (reason["demand"], reason["capacity"]) == pytest.approx(
            (6079 + 2 * charge, 7707 + charge), abs=1
        )


def test_the_report_says_that_the_lighter_section_passes():
    """6079 and two charges of 5000, over 7707 and one."""
    page = html_report(sizer.size(hangers({"section": 5000})))
    assert "ROD 19, passes, but it raises the cost of the whole by 26.54%" in page


def test_a_fixed_group_has_paid_for_its_section():
    source = hangers({"section": 5000})
    source["groups"]["heavy"] = {"material": "BJ37", "section": "ROD 32"}
    assert sizer.size(source)["groups"]["light"]["section"] == "ROD 32"


@pytest.mark.parametrize("draw", [0, 4])
def test_pyomo_has_the_charges(draw):
    problem, least = case("determinate", 0, draw)
    model = sizer.selection_model(problem)
    pyo.assert_optimal_termination(pyo.SolverFactory("highs").solve(model, options={"mip_rel_gap": 1e-9}))
    assert pyo.value(model.mass) == pytest.approx(least)
    assert sizer.check(problem, sizer.design_of(model)).assessment.price == pytest.approx(least)
    assert sizer.size(problem, solver="highs").assessment.price == pytest.approx(least)


def test_after_a_long_search_the_mass_is_only_bounded(monkeypatch):
    monkeypatch.setattr("sizer.optimise.find.lightest._QUICK", -1.0)
    for kind in ("determinate", "redundant", "trussed beam"):
        least = min(each.mass for each in passing(kind, 1))
        assert 0.5 * least < sizer.size(case(kind, 1, 4)[0]).lower_bound <= least * (1 + 1e-9)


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
