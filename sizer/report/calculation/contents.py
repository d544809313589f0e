"""Which calculations a report prints, which it folds away, and where each name leads.

Anchors are numbered, so that no user's name stands in an id or a link.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sizer.connections.report import JointReport
from sizer.evaluate import Result
from sizer.model import PASS_LIMIT

_MOST_GROUPS = 150  # printed with their working
_LARGE = 1000  # members; up to here every one is listed, with its working a click away
_FOLDED_IN_LARGE = 150
_MOST_LINES = 12_000  # members or joints that have a line at least
_EVERY_JOINT = 24  # up to here, like joints are all printed
_JOINT_CHECKS = 1600  # that are printed; twice as many are folded away


@dataclass(frozen=True)
class Tiers:
    """Names in the problem's order. Where there are too many, the larger ratios come in the earlier tiers."""

    printed: list[str]
    folded: list[str]
    lines: list[str]
    left_out: int
    links: Mapping[str, str]


class Contents:
    def __init__(self, result: Result) -> None:
        self._result, self._joints = result, result.assessment.connections
        self.groups = _in_order(result["groups"], worst_first(result["groups"])[:_MOST_GROUPS])
        # A member that nodes divide is checked by its pieces.
        self.pieces = {name: member for name, member in result["members"].items() if "pieces" not in member}

    @cached_property
    def members(self) -> Tiers:
        governing = {self._result["groups"][name]["governing_member"] for name in self.groups}
        others = [name for name in worst_first(self.pieces) if name not in governing]
        folded = _FOLDED_IN_LARGE if len(self.pieces) > _LARGE else _LARGE
        return _tiers("member", self.pieces, governing, others[:folded], others[folded:])

    @cached_property
    def joints(self) -> Tiers:
        joints, like, names = self._joints, self.like, worst_first(self._result["connections"])
        checks = _JOINT_CHECKS // (4 if len(self._result["members"]) > _LARGE else 1)
        printed = _within(joints, [name for name in names if name not in like], checks)
        others = [name for name in names if name not in printed]
        folded = _within(joints, sorted(others, key=lambda name: name in like), 2 * checks)
        return _tiers("joint", joints, printed, folded, [name for name in others if name not in folded])

    @cached_property
    def like(self) -> dict[str, str]:
        """For a joint that passes, the one with the same parts and sections that has the largest ratio."""
        result, joints = self._result, self._joints
        if len(joints) <= _EVERY_JOINT:
            return {}
        worst: dict[tuple[Any, ...], str] = {}
        like = {}
        for name in worst_first(result["connections"]):
            joint = joints[name]
            ends = sorted(
                (result["members"].get(member, {}).get("section", ""), end.description)
                for member, end in joint.ends.items()
                if "shared_with" not in end.figures
            )
            first = worst.setdefault((joint.description, *ends), name)
            if first != name and joint.ratio <= PASS_LIMIT and name in result.problem.node_joints:
                like[name] = first
        return like


def _within(joints: Mapping[str, JointReport], names: list[str], checks: int) -> set[str]:
    """The first joints, up to so many checks."""
    taken: set[str] = set()
    for name in names:
        if checks <= 0:
            break
        taken.add(name)
        checks -= len(joints[name].all_checks) + 5 * len(joints[name].views)
    return taken


def _tiers(
    kind: str, every: Mapping[str, Any], printed: Iterable[str], folded: Iterable[str], rest: list[str]
) -> Tiers:
    left_out = set(rest[_MOST_LINES:])
    links = {name: f"{kind}s" if name in left_out else f"{kind}-{row}" for row, name in enumerate(every)}
    tiers = (_in_order(every, names) for names in (printed, folded, rest[:_MOST_LINES]))
    return Tiers(next(tiers), next(tiers), next(tiers), len(left_out), links)


def worst_first(rows: Mapping[str, Any]) -> list[str]:
    return sorted(rows, key=lambda name: -rows[name]["ratio"])


def _in_order(every: Iterable[str], names: Iterable[str]) -> list[str]:
    wanted = set(names)
    return [name for name in every if name in wanted]
