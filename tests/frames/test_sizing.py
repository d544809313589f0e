"""The shipped frames are sized, and the search's quick analysis is on the safe side of the report's."""

from pathlib import Path

import pytest

import sizer
from sizer.evaluate.judge import Judge
from tests.frames.test_pynite import random_frame

PROBLEMS = Path(__file__).parents[2] / "problems"


@pytest.mark.parametrize("stability", ["first-order", "direct"])
@pytest.mark.parametrize("section", ["WF 400x200x8x13", "T 150x200x12x12"])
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
