"""The joints whose sections and forces are given. They depend on no member, so each is solved alone."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.connections.kind import Site, Stop
from sizer.evaluate import Judge
from sizer.model import Design, Problem
from sizer.model.joints import JointDesign


class GivenJoints(NamedTuple):
    layouts: Mapping[str, JointDesign]  # the cheapest, or the nearest
    floor: float  # in price; infinite where it is proven that one of them cannot pass
    reasons: tuple[str, ...]  # none where all pass

    def added_to(self, design: Design) -> Design:
        return replace(design, joints={**design.joints, **self.layouts})


def without_given(problem: Problem) -> Problem:
    """What the members' search is given: `problem` itself if it has no such joint."""
    kept = {name: joint for name, joint in problem.joints.items() if joint.members}
    return problem if len(kept) == len(problem.joints) else replace(problem, joints=kept)


def solve_given(judge: Judge, stop: Stop) -> GivenJoints:
    model, joints = judge.joints, judge.joints.joints
    site = Site({}, np.zeros((0, 2)), model.least_loads())
    built = {
        name: kind.cheapest(name, site, stop) for name, kind in model.kind.items() if not joints[name].members
    }
    return GivenJoints(
        {name: each.layout for name, each in built.items()},
        sum(
            model.count[name] * (inf if each.failure else each.price)
            for name, each in built.items()
            if each.proven
        ),
        tuple(each.failure for each in built.values() if each.failure),
    )
