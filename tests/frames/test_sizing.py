"""Sizing finds what enumeration does, and its quick analysis is on the safe side of the report's."""

import tomllib
from itertools import product
from pathlib import Path

import pytest

import sizer
from sizer.evaluate.judge import Judge
from sizer.model import Choice, Design
from tests.frames.test_pynite import random_frame

PROBLEMS = Path(__file__).parents[2] / "problems"


@pytest.mark.parametrize(
    ("stability", "section"), [("first-order", "T 150x200x12x12"), ("direct", "WF 400x200x8x13")]
)
def test_merged_rows_never_lower_a_ratio(stability, section):
    source = random_frame(5)
    source["groups"]["all"]["section"] = section
    source["design"] |= {"stability": stability, "slenderness": False}
    source["loads"]["W"] = {"nodal": {"B, E, G": [900, 400, 0]}}
    source["combinations"] = {"U": {"factors": {"Q": [0.3, 0.2, -0.1], "W": [1, -1]}}}
    problem = sizer.load(source)
    full, quick = (Judge(problem).assess(problem.design, details=details) for details in (True, False))
    assert len(quick.response.bending.member) < len(full.response.bending.member) / 2
    assert (quick.member_ratio >= full.member_ratio * (1 - 1e-9)).all()
    assert quick.member_ratio == pytest.approx(full.member_ratio, rel=0.004)


def test_the_portal_frame_equals_enumeration():
    source = tomllib.loads((PROBLEMS / "portal-frame.toml").read_text())
    source["combinations"] = {name: source["combinations"][name] for name in ("gravity_left", "sag", "drift")}
    source["groups"]["*"]["candidates"] = ["SHS 125x125x3.2"]
    source["groups"]["columns"]["candidates"] = [
        "WF 200x100x5.5x8",
        "WF 250x125x6x9",
        "WF 298x149x5.5x8",
        "WF 346x174x6x9",
    ]
    source["groups"]["top"]["candidates"] = ["SHS 100x100x2.3", "SHS 100x100x3.2", "SHS 125x125x3.2"]
    problem = sizer.load(source)
    judge, groups = Judge(problem), problem.groups
    verdicts = [
        judge.assess(Design(dict(zip(groups, map(Choice, sections), strict=True))))
        for sections in product(*(group.candidates for group in groups.values()))
    ]
    assert not all(each.passes for each in verdicts)
    assert sizer.size(problem).assessment.mass == pytest.approx(
        min(each.mass for each in verdicts if each.passes)
    )


def test_thicker_plates_carry_the_tested_truss():
    source = tomllib.loads((PROBLEMS / "tested-roof-truss.toml").read_text())
    source["groups"]["*"]["candidates"] = ["RHS 50x20x1.6"]
    source["groups"]["*"]["end_plates"]["candidates"] = [3, 10]
    result = sizer.size(source)
    assert result["max_ratio"] <= 1
    assert result["groups"]["rafters"]["end_plate"] == 10
