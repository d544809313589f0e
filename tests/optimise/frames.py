"""Seeded frames that sway, with limits on drift, small enough to enumerate; and their optimum."""

from contextlib import suppress
from itertools import product
from math import inf
from unittest.mock import patch

import numpy as np

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import all_choices
from sizer.model import Design
from sizer.optimise import plan
from sizer.sections import select_sections
from tests.evaluate.cases import problem

BEAMS = [each.name for each in select_sections(["jis:WF"]) if 1500 < each.area < 12000]
RODS = [f"ROD {diameter}" for diameter in (10, 12, 16, 19, 22, 25)]
_DESIGNS = 1300


def _portal(random):
    span, height = random.uniform(5, 10), random.uniform(3, 5)
    nodes = {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, random.choice([0, 1]).item()]}
    return nodes, {"AB": "left", "BC": "beam", "DC": "right"}


def _gable(random):
    span, height, rise = random.uniform(8, 15), random.uniform(3, 5), random.uniform(0.8, 2.5)
    nodes = {
        "A": [0, 0],
        "B": [0, height],
        "C": [span / 2, height + rise],
        "D": [span, height],
        "E": [span, 0],
    }
    return nodes, {"AB": "left", "BC": "rafter", "CD": "rafter", "ED": "right"}


def _two_storeys(random):
    span, (first, second) = random.uniform(4, 8), random.uniform(2.8, 4, 2).cumsum().tolist()
    nodes = {
        "A": [0, 0],
        "B": [0, first],
        "C": [0, second],
        "D": [span, second],
        "E": [span, first],
        "F": [span, 0],
    }
    return nodes, {"AB": "lower", "FE": "lower", "BC": "upper", "ED": "upper", "BE": "beam", "CD": "roof"}


def _two_bays(random):
    (first, second), height = random.uniform(4, 9, 2).cumsum().tolist(), random.uniform(3, 5)
    nodes = {
        "A": [0, 0],
        "B": [0, height],
        "C": [first, height],
        "D": [first, 0],
        "E": [second, height],
        "F": [second, 0],
    }
    return nodes, {"AB": "outer", "FE": "outer", "DC": "inner", "BC": "beam", "CE": "roof"}


def _braced_bay(random):
    span, height = random.uniform(4, 8), random.uniform(3, 5)
    nodes = {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]}
    return nodes, {"AB": "columns", "DC": "columns", "BC": "beam", "AC": "rods", "DB": "rods"}


def _lean_to(random):
    (first, second), height = random.uniform([6, 3], [10, 6]).cumsum().tolist(), random.uniform(4, 6)
    nodes = {"A": [0, 0], "B": [0, height], "C": [first, height + 0.6], "D": [first, 0]}
    nodes |= {"E": [first, height - 1], "F": [second, height - 1.8], "G": [second, 0]}
    return nodes, {"AB": "outer", "GF": "outer", "DE": "inner", "EC": "inner", "BC": "rafter", "EF": "roof"}


def _braced_below(random):
    nodes, members = _two_storeys(random)
    return nodes, members | {"CD": "beam", "AE": "rods", "FB": "rods"}


KINDS = {
    "portal": _portal,
    "gable": _gable,
    "two storeys": _two_storeys,
    "two bays": _two_bays,
    "braced bay": _braced_bay,
    "lean-to": _lean_to,
    "braced below": _braced_below,
}


def kind_of(seed):
    """Any 14 seeds in a row have each kind of frame with each method."""
    return list(KINDS)[seed % len(KINDS)], ("first-order", "direct")[seed % 2]


def small_frame(seed):
    """Each group has its own draw from the catalog. Wind blows either way, and its drift is limited."""
    random, (kind, stability) = np.random.default_rng(seed), kind_of(seed)
    nodes, members = KINDS[kind](random)
    names = list(dict.fromkeys(members.values()))
    count = min(int(_DESIGNS ** (1 / len(names))), 10)
    groups = {}
    for name in names:
        # One from each band of weight.
        drawn = [random.choice(band).item() for band in np.array_split(BEAMS, count)]
        held = {"unbraced_length": random.uniform(1, 2.5)} if name in ("beam", "rafter", "roof") else {}
        groups[name] = {"candidates": RODS} if name == "rods" else {"beam": True, "candidates": drawn, **held}
    loaded = [name for name, group in members.items() if group in ("beam", "rafter", "roof")]
    feet = [node for node in nodes if not any(name[1] == node for name in members) and nodes[node][1] <= 1]
    windward = [node for node, (x, y) in nodes.items() if x == 0 and y > 0]
    wind, gravity = (
        random.uniform(5, 25) * (3 if "rods" in names else 1),
        random.uniform(4, 20) / (1 + (kind == "gable")),
    )
    return problem(
        design={"stability": stability},
        braced=["*"],
        nodes=nodes,
        supports={node: random.choice(["pin", "fixed"]).item() for node in feet},
        groups=groups,
        members={
            name: {"nodes": list(name), "group": group, "tension_only": group == "rods"}
            for name, group in members.items()
        },
        loads={
            "D": {
                "self_weight": True,
                "span": [
                    {"members": name, "load": [0, -gravity * random.uniform(0.7, 1.3)]} for name in loaded
                ],
                "nodal": {windward[-1]: [0, -random.uniform(0, 150)]},
            },
            "W": {"nodal": {node: [wind / len(windward), 0] for node in windward}},
        },
        combinations={
            "G": {"factors": {"D": 1.4}},
            "U": {"factors": {"D": 1.2, "W": [1, -1]}},
            "S": {"factors": {"W": 0.6}, "limit_state": "service"},
        },
        deflection_limits=[
            {"nodes": [node], "directions": ["x"], "max": nodes[node][1] / random.uniform(200, 500)}
            for node in windward
        ],
    )


def searched(problem):
    """Sized without the stages that try every design or divide them, as a larger frame would be."""
    with patch.multiple(plan, enumerate_by_full_check=_nothing, bound_by_forces=_nothing):
        return sizer.size(problem)


def _nothing(search, **options):
    pass


def lightest_passing(problem):
    """The least mass that passes, or infinity: every design in the order of its mass, with no search code."""
    judge = Judge(problem)
    structure = judge.structure
    metres = np.bincount(structure.group_of, structure.lengths)

    def volume(choices):
        return metres @ [choice.section.weighed_area for choice in choices]

    for choices in sorted(product(*all_choices(structure)), key=volume):
        design = Design(dict(zip(structure.group_index, choices, strict=True)))
        # The quick check errs by well under 1%.
        with suppress(MechanismError):
            if (
                judge.assess(design, details=False).max_ratio < 1.05
                and (found := judge.assess(design)).passes
            ):
                return found.mass
    return inf
