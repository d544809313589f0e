"""What must hold for any problem, tried on seeded ones through the public functions."""

import json
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import cache
from math import inf, nan

import pytest

import sizer
from sizer.evaluate import Judge
from tests.properties import models
from tests.properties.models import KINDS

SEED = 1
WAYS = [models.in_feet, models.renamed, models.reordered, models.moved, models.mirrored]
# A second-order analysis settles its forces, and finds its imperfections' shapes, only so closely.
CLOSE = 1e-3


@cache
def sized(kind, seed):
    return sizer.size(kind(seed))


def ratios(result):
    return sorted(each["ratio"] for each in (*result["members"].values(), *result["limits"]))


@pytest.mark.parametrize("kind", KINDS)
def test_a_check_does_not_depend_on_how_the_problem_is_said(kind):
    first = sizer.check(kind(SEED))
    for way in WAYS:
        other = sizer.check(way(kind(SEED)))
        assert (other.status, other.mass) == (first.status, pytest.approx(first.mass)), way
        assert ratios(other) == pytest.approx(ratios(first), rel=CLOSE), way


@pytest.mark.parametrize("kind", KINDS)
def test_nor_does_the_lightest_design(kind):
    source = kind(SEED)
    for way in WAYS:
        source = way(source)
    first, other = sized(kind, SEED), sizer.size(source)
    assert (other.status, other.mass) == (first.status, pytest.approx(first.mass, rel=1e-4))


@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_design_checks_the_same_again(kind, tmp_path):
    result = sized(kind, SEED)
    assert result.lower_bound <= result.mass
    for name in ("saved.toml", "saved.json"):
        sizer.save(result, tmp_path / name)
        again = sizer.check(tmp_path / name)
        assert (again.status, again.mass) == ("pass", pytest.approx(result.mass))
        assert (again.max_ratio, *ratios(again)) == pytest.approx((result.max_ratio, *ratios(result)))


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind is not models.jointed])
def test_more_candidates_never_raise_a_proven_optimum(kind):
    whole, fewer = sized(kind, SEED), kind(SEED)
    assert whole.status == "optimal"
    for name, group in fewer["groups"].items():
        group["candidates"].remove(whole["groups"][name]["section"])
        result = sizer.size(fewer)
        assert result.status == "infeasible" or result.mass >= whole.mass * (1 - 1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_more_load_never_lowers_a_ratio_in_a_determinate_truss(seed):
    source = models.truss(seed)
    source["loads"]["D"]["self_weight"] = False
    found = [sizer.check(models.with_more_load(source, factor)) for factor in (0.01, 0.5, 1, 1.01, 3, 50)]
    for name in source["members"]:
        each = [result["members"][name]["ratio"] for result in found]
        assert each == sorted(each)
    assert found[-1].status == "fail"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", [models.frame, models.space_frame])
def test_the_searchs_quick_check_is_never_the_milder(kind, seed):
    problem = sizer.load(kind(seed))
    quick, full = (Judge(problem).assess(problem.design, details=each) for each in (False, True))
    assert (quick.member_ratio >= full.member_ratio * (1 - 1e-9)).all()
    assert full.max_ratio * (1 - 1e-9) <= quick.max_ratio <= full.max_ratio * 1.005


def numbers(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from numbers(value[key], (*path, key))
    elif not isinstance(value, str | bool):
        yield path


@pytest.mark.parametrize("kind", [models.frame, models.given])
@pytest.mark.parametrize("bad", [nan, inf])
def test_no_nan_or_infinity_gets_in(kind, bad):
    sound = kind(SEED)
    for *path, last in numbers(sound):
        table = source = deepcopy(sound)
        for key in path:
            table = table[key]
        table[last] = bad
        with pytest.raises(sizer.InputError):
            sizer.load(source)


@pytest.mark.parametrize("kind", [models.truss, models.frame, models.given])
@pytest.mark.parametrize("figures", ["area", "ix iy iu iv", "j", "zx zy"])
def test_no_nan_in_a_section_helps_it_pass(kind, figures):
    """A script can hand `check` a design of its own making."""
    best = sized(kind, SEED)
    groups = {
        name: replace(choice, section=replace(choice.section, **dict.fromkeys(figures.split(), nan)))
        for name, choice in best.design.groups.items()
    }
    with suppress(sizer.InputError):
        result = sizer.check(kind(SEED), replace(best.design, groups=groups))
        assert result.status == "fail" or ratios(result) == pytest.approx(ratios(best))
        json.dumps({key: result[key] for key in ("max_ratio", "members", "groups")}, allow_nan=False)
