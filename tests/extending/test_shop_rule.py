"""A shop rule is its record, its check and its rows. No stage knows it."""

from dataclasses import dataclass, replace

import pytest

import sizer
from sizer.evaluate.limits.shop import breaches
from sizer.model import Check
from sizer.optimise.core.shop import Tie, add_rule
from tests.optimise.test_frames import trussed_beam
from tests.optimise.trusses import TUBES, by_kind, girder, judged_optimum


@dataclass(frozen=True)
class ThickerWall:
    """`thick` has a wall of 3 mm or more, and no thinner than that of `thin`."""

    thick: str
    thin: str


@breaches.register
def _(rule: ThickerWall, sections):
    needed, wall = max(sections[rule.thin].tw, 3.0), sections[rule.thick].tw
    if wall < needed:
        yield Check("wall", "toy", "", needed, wall, "section")


@add_rule.register
def _(rule: ThickerWall, shop):
    thick, thin = shop.dimension(rule.thick, "tw"), shop.dimension(rule.thin, "tw")
    shop.allowed[shop.number[rule.thick]] &= thick >= 3
    shop.ties.append(Tie(shop.number[rule.thin], thin, shop.number[rule.thick], thick))


@pytest.mark.parametrize(
    "source",
    [girder(3, by_kind, TUBES[:4]), girder(3, by_kind, TUBES[:4], crossed=True), trussed_beam(1, True)],
    ids=["determinate", "redundant", "frame"],
)
def test_the_search_keeps_the_rule_at_the_least_mass(source):
    free = sizer.size(source)
    problem = replace(sizer.load(source), fabrication=(ThickerWall("post", "top"),))
    result = sizer.size(problem)
    assert (result.status, result.mass) == ("optimal", pytest.approx(judged_optimum(problem)))
    assert result.mass > free.mass
    assert sizer.check(problem, free.design).status == "fail"
