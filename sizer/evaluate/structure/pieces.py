"""Which members are one piece of steel, as far as the problem alone says."""

from collections import Counter

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.structure.continuity import arms_at, straightest_first
from sizer.model import Problem

_STRAIGHT = 0.9999


def piece_shares(problem: Problem) -> Array:
    """[member]: a half for each end at which it is cut. A chord that runs through its joints sums to one."""
    members, joints = problem.members, problem.node_joints
    divided = (node for member in members.values() if member.piece_of for node in member.nodes or ())
    through: Counter[str] = Counter()
    for node, arms in arms_at(problem, {*divided, *joints}).items():
        joint = joints.get(node)
        for pair, straightness in straightest_first(arms).items():
            first, second = (members[name] for name in pair)
            if straightness < _STRAIGHT or (first.group, first.count) != (second.group, second.count):
                continue
            if joint and set(pair) <= set(joint.members):
                through.update(pair * joint.continuous)
                break  # a joint lets one chord through
            through.update(pair * bool(first.piece_of and first.piece_of == second.piece_of))
    return np.array([max(1 - through[name] / 2, 0.0) for name in members])
