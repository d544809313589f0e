"""`time_limit` on a clock that only analyses move: a sizing ends within it, two checks and 2 s, on every path."""

import tomllib
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

import sizer
from sizer.evaluate import Judge
from sizer.evaluate.frame import FrameModel
from sizer.model import SetUp
from sizer.optimise import driver
from sizer.optimise.core.budget import Clock
from tests.joints.models import king_post
from tests.optimise.frames import small_frame
from tests.optimise.test_frames import trussed_beam
from tests.optimise.test_plan import TUBES, swing
from tests.optimise.trusses import by_kind, girder

PROBLEMS = Path(__file__).parents[2] / "problems"
CHECK = 10.0


class Stopwatch:
    """A check takes 10 s, and so does an analysis that is no part of one."""

    def __init__(self, monkeypatch):
        self.now, self._within = 0.0, False
        for owner, name in (Judge, "assess"), (Judge, "foresee"), (FrameModel, "respond"):
            monkeypatch.setattr(owner, name, self._timed(getattr(owner, name)))
        monkeypatch.setattr(Clock, "seconds", property(lambda _: self.now))

    def _timed(self, work):
        def timed(*arguments, **options):
            outer, self._within = not self._within, True
            try:
                return work(*arguments, **options)
            finally:
                self.now, self._within = self.now + CHECK * outer, not outer

        return timed


class ByLength:
    least_for_a_kg = 1.0
    set_up = SetUp()

    def of(self, piece):
        return piece.mass * (1 + (piece.kind == "profile"))


def with_todays(source):
    for group in source["groups"].values():
        group["section"] = group["candidates"][-1]
    return source


def roof():
    """Parts, beams and joints, with a design of today's that has no joints yet."""
    problem = sizer.load(PROBLEMS / "warehouse-roof.toml")
    groups = {
        name: replace(group, candidates=(*group.candidates[::6], group.section))
        for name, group in problem.groups.items()
    }
    return replace(problem, groups=groups)


def overloaded():
    source = with_todays(small_frame(0))
    source["combinations"]["G"]["factors"]["D"] = 100
    return source


def with_failure_load():
    source = with_todays(small_frame(8))
    source["design"]["failure_load"] = True
    return source


def lone():
    source = tomllib.loads((PROBLEMS / "cleats.toml").read_text())
    source["design"]["failure_load"] = True
    return source


def swaying():
    source = girder(6, by_kind, ["jis:SHS"], load=40)
    return source | {"braced": ["L0..L6", "U0", "U6"]}


CASES = {
    "frame": lambda: with_todays(small_frame(4)),
    "trussed beam": lambda: trussed_beam(1, True),
    "nothing passes": overloaded,
    "failure load": with_failure_load,
    "lone joint": lone,
    "other prices": lambda: replace(sizer.load(with_todays(small_frame(10))), prices=ByLength()),
    "truss that sways": swaying,
    "truss with joints": lambda: king_post(["L 50x50x5", "L 90x90x7"]),
    "parts with joints": roof,
}


@pytest.mark.parametrize("case", CASES)
def test_a_sizing_ends_within_its_limit_and_two_checks(case, monkeypatch):
    problem, watch = sizer.load(CASES[case]()), Stopwatch(monkeypatch)
    for limit, prove in (1, False), (9, True), (19.5, False), (31, True), (49, False):
        watch.now = 0.0
        result = sizer.size(problem, time_limit=limit, prove=prove)
        assert watch.now <= limit + 2 * CHECK + 2, limit
        assert result.status in ("unsolved", "infeasible") or result.lower_bound <= result.mass
        assert (result.status in ("optimal", "feasible")) <= result.assessment.passes


def test_todays_sections_get_their_joints_though_their_check_took_all_the_time(monkeypatch):
    problem, watch = roof(), Stopwatch(monkeypatch)
    result = sizer.size(problem, time_limit=1)
    assert (result.status, watch.now) == ("feasible", 2 * CHECK)
    assert result.design.groups == problem.design.groups and result.design.joints


def test_a_failure_load_that_is_cut_short_is_on_the_safe_side_and_says_so(monkeypatch):
    problem = sizer.load(with_failure_load())
    Stopwatch(monkeypatch)
    hurried = sizer.size(problem, time_limit=1)
    assert 1 <= hurried["failure_load_factor"] < sizer.check(problem, hurried.design)["failure_load_factor"]
    assert any("largest seen to pass" in warning for warning in hurried.warnings)


def test_todays_design_may_be_too_light_to_keep_its_rods_taut():
    source = swing(0.1, "determinate")
    for group in source["groups"].values():
        group["section"] = TUBES[0]
    result = sizer.size(source)
    assert (result.status, result.design.groups["strut"].section.name) == ("optimal", TUBES[2])
    assert any("would have to push" in warning for warning in result.warnings)


def test_a_proof_shows_no_mass_that_the_full_check_would_refuse(monkeypatch):
    """The tables alone pass a lighter truss, which buckles sideways."""
    source = girder(4, by_kind, ["jis:SHS"], crossed=True, load=60) | {"braced": ["L0..L4", "U0", "U4"]}
    heard = []
    monkeypatch.setattr(driver, "PROOF_SECONDS", 1.0)
    monkeypatch.setattr("sizer.optimise.plan.enumerate_by_full_check", lambda *_, **__: None)
    monkeypatch.setattr("sizer.optimise.plan.prove_by_cuts", lambda search: search.prove(search.bound))
    result = sizer.size(source, time_limit=inf, prove=True, progress=heard.append)
    assert sizer.size(source | {"braced": ["*"]}).mass < result.mass
    assert min(each.mass for each in heard if each.phase == "proving") >= result.mass * (1 - 1e-9)
