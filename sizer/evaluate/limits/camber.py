"""How far to raise a structure, so that it lies true under its dead load."""

from collections.abc import Mapping
from typing import Any

from sizer.evaluate.structure.response import StaticCase
from sizer.model import Problem

_DEAD = {"D", "DL", "SDL", "DC", "DW", "MS", "MA", "DEAD"}


def node_camber(problem: Problem, cases: Mapping[str, StaticCase], length: float = 1.0) -> dict[str, Any]:
    """The result's `camber` without any member's own, in units of `length` mm. Empty without a dead load."""
    dead = [name for name in cases if problem.loads[name].self_weight or name.upper() in _DEAD]
    nodes = {
        node: float(-sum(cases[name].displacements[row, -1] for name in dead)) / length + 0.0
        for row, node in enumerate(problem.nodes if dead else ())
    }
    return {"cases": dead, "nodes": nodes, "members": {}} if dead else {}
