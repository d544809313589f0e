"""Small trusses as problem files, and their optimum by trying every design."""

from itertools import product

import numpy as np

from sizer.evaluate import Judge
from sizer.evaluate.batches import all_choices
from sizer.model import Design

TUBES = [
    "SHS 40x40x2.3",
    "SHS 50x50x3.2",
    "SHS 60x60x2.3",
    "SHS 75x75x3.2",
    "SHS 100x100x3.2",
    "SHS 100x100x6",
]


def girder(panels, group_of, candidates, *, crossed=False, depth=1.5, panel=2.0, load=20.0):
    """A Pratt truss of 4 × panels + 1 bars, or with both diagonals. `group_of(kind, number)` names a bar's group."""
    nodes = {f"{row}{i}": [i * panel, y] for row, y in (("L", 0.0), ("U", depth)) for i in range(panels + 1)}
    bars = [("post", i, f"L{i}", f"U{i}") for i in range(panels + 1)]
    for i in range(panels):
        bars += [("top", i, f"U{i}", f"U{i + 1}"), ("bottom", i, f"L{i}", f"L{i + 1}")]
        falling, rising = (f"U{i}", f"L{i + 1}"), (f"L{i}", f"U{i + 1}")
        own = [falling, rising] if crossed else [falling if 2 * i < panels else rising]
        bars += [("diagonal", i, *ends) for ends in own]
    members = {f"{a}-{b}": {"nodes": [a, b], "group": group_of(kind, i)} for kind, i, a, b in bars}
    inner = [f"L{i}" for i in range(1, panels)]
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN", "section": "mm", "stress": "MPa", "mass": "kg"},
        "design": {"code": "aisc360-16", "method": "lrfd"},
        "materials": {"steel": {"grade": "BJ37"}},
        "nodes": nodes,
        "supports": {"L0": "pin", f"L{panels}": "roller"},
        "groups": {
            each["group"]: {"material": "steel", "candidates": candidates} for each in members.values()
        },
        "members": members,
        "loads": {
            "D": {"self_weight": True, "nodal": {node: [0, -load / 2] for node in inner}},
            "L": {"nodal": {node: [0, -load] for node in inner}},
        },
        "combinations": {
            "U": {"factors": {"D": 1.2, "L": 1.6}},
            "S": {"factors": {"D": 1.0, "L": 1.0}, "limit_state": "service"},
        },
    }


def by_kind(kind, _):
    return kind


def by_bar(kind, number):
    return f"{kind}{number}"


def limited(source, most):
    """With a limit on every node's vertical deflection, in mm."""
    return source | {"deflection_limits": [{"directions": ["y"], "max": f"{most} mm"}]}


def enumerated(problem):
    """The least mass that `check` passes, or infinity."""
    judge = Judge(problem)
    structure, choices = judge.structure, all_choices(judge.structure)
    lengths = np.bincount(structure.group_of, structure.lengths)
    designs = sorted(
        product(*choices), key=lambda own: lengths @ [choice.section.weighed_area for choice in own]
    )
    for own in designs:
        design = Design({group.name: choice for group, choice in zip(structure.groups, own, strict=True)})
        if (found := judge.assess(design)).passes:
            return found.mass
    return np.inf
