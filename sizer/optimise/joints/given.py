"""The joints whose sections and forces are given. They depend on no member, so each is solved alone."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import inf
from typing import NamedTuple

from sizer.evaluate import Judge
from sizer.model import Design, Problem
from sizer.model.lone_joints import is_linked
from sizer.optimise.joints.lone import _design, _obstacle


class GivenJoints(NamedTuple):
    layouts: Mapping[str, object]  # the cheapest, or the nearest
    floor: float  # in price; infinite where it is proven that one of them cannot pass
    reasons: tuple[str, ...]  # none where all pass

    def added_to(self, design: Design) -> Design:
        return replace(design, lone_joints={**design.lone_joints, **self.layouts})


def without_given(problem: Problem) -> Problem:
    """What the members' search is given: `problem` itself if it has no such joint."""
    kept = {name: joint for name, joint in problem.lone_joints.items() if is_linked(joint)}
    if len(kept) == len(problem.lone_joints):
        return problem
    today = {name: design for name, design in problem.given.lone_joints.items() if name in kept}
    return replace(problem, lone_joints=kept, given=replace(problem.given, lone_joints=today))


def solve_given(judge: Judge, stop: Callable[[], bool]) -> GivenJoints:
    structure = judge.structure
    layouts, floor, reasons = {}, 0.0, []
    for name, joint in structure.problem.lone_joints.items():
        if not is_linked(joint):
            found = _design(structure, name, joint)
            layouts[name] = found.design
            floor += joint.count * found.mass if found.passes else inf
            reasons += [] if found.passes else [_obstacle(structure, name, joint, found)]
    return GivenJoints(layouts, floor, tuple(reasons))
