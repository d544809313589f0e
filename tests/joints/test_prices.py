"""Every kind of joint ranks its layouts by price, and hands back a sound one when it is stopped."""

from dataclasses import replace

import pytest

import sizer
from sizer.evaluate import Judge
from sizer.model import Choice, Design, SetUp
from sizer.optimise.joints.fitter import JointFitter
from sizer.optimise.joints.given import solve_given
from tests.command import ROOT
from tests.joints.models import king_post


class DearPieces:
    """Steel by its mass, and much for handling each bolt, weld or plate."""

    least_for_a_kg = 2.0
    set_up = SetUp()

    def of(self, piece):
        return (
            2.0 * piece.mass
            + {"bolt": 40.0, "anchor": 40.0, "weld": 9.0, "plate": 5.0}.get(piece.kind, 0.0) * piece.count
        )


def dear(problem):
    return replace(problem, prices=DearPieces())


def fitted(problem, stop=lambda: False):
    """The first candidate of each group, with joints."""
    judge = Judge(problem)
    groups = {name: Choice(group.candidates[0]) for name, group in problem.groups.items()}
    fitting = JointFitter(judge, [(choice,) for choice in groups.values()]).fit(Design(groups), stop)
    return fitting, judge.assess(fitting.design)


def bolts(found):
    return sum(joint.bolts for joint in found.connections.values())


def test_dear_bolts_make_for_fewer_in_a_gusset():
    problem = sizer.load(king_post(["L 130x130x12"], load=150, joints={"bolt_diameters": [12, 16, 24]}))
    light, cheap = (fitted(each)[1] for each in (problem, dear(problem)))
    assert cheap.passes and bolts(cheap) < bolts(light) and cheap.mass > light.mass


@pytest.mark.parametrize(
    ("section", "joints"),
    [
        ("2L 75x75x6x12", {"plates": [8]}),
        ("L 100x100x10", {"fastener": "welded"}),
        ("SHS 75x75x3.2", {}),
        ("WF 150x150x7x10", {"gussets": 2, "chord": "spliced"}),
    ],
)
def test_the_search_prices_a_gusset_as_its_report_does(section, joints):
    fitting, found = fitted(dear(sizer.load(king_post([section], joints=joints))))
    assert len(fitting.built) == 4
    for name, joint in fitting.built.items():
        assert joint.price == pytest.approx(sum(map(DearPieces().of, found.connections[name].items)))


def test_stopped_gussets_pass():
    fitting, found = fitted(sizer.load(king_post(["L 130x130x12"], load=150, weight=True)), lambda: True)
    assert found.passes and len(found.connections) == 4 and not fitting.failures


def given(name):
    problem = sizer.load(ROOT / "problems" / f"{name}.toml")
    return replace(problem, given=Design())


def solved(problem, stop=lambda: False):
    judge = Judge(problem)
    joints = solve_given(judge, stop)
    return joints.floor, judge.assess(joints.added_to(Design()))


def test_dear_bolts_make_for_fewer_in_a_splice():
    (_, light), (floor, cheap) = map(solved, (given("splice"), dear(given("splice"))))
    assert cheap.passes and bolts(cheap) < bolts(light) and floor == pytest.approx(cheap.price)


@pytest.mark.parametrize("name", ["base-plate", "splice", "end-plate", "cleats"])
def test_a_stopped_joint_passes_and_proves_no_more_than_is_true(name):
    floor, found = solved(given(name), lambda: True)
    assert found.passes and floor <= solved(given(name))[1].mass * (1 + 1e-9)
