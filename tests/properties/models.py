"""Seeded problems of each kind, in m and kN, and the same problems said in other ways."""

from copy import deepcopy
from itertools import pairwise
from random import Random

TUBES = ["SHS 50x50x2.3", "SHS 60x60x3.2", "SHS 75x75x3.2", "RHS 100x50x3.2", "SHS 100x100x4.5"]
PAIRS = ["2L 50x50x5 gap 10", "2L 60x60x6 gap 10", "2L 75x75x6 gap 10"]
BEAMS = ["WF 200x100x5.5x8", "WF 250x125x6x9", "WF 300x150x6.5x9", "WF 400x200x8x13"]
COMBINATIONS = {
    "U": {"factors": {"D": 1.2, "W": [1, -1]}},
    "S": {"factors": {"D": 1}, "limit_state": "service"},
}


def _groups(random, names, offered, **keys):
    return {
        name: {"material": "BJ37", "section": random.choice(offered), "candidates": list(offered), **keys}
        for name in names
    }


def _members(**groups):
    return {a + b: {"nodes": [a, b], "group": group} for group, pairs in groups.items() for a, b in pairs}


def _structure(random, nodes, supports, members, groups, loaded, size):
    across = len(next(iter(nodes.values()))) - 1
    down = {node: [0] * across + [-size * random.uniform(0.5, 1.5)] for node in loaded}
    wind = {loaded[0]: [size * random.uniform(0.05, 0.2) for _ in range(across)] + [0]}
    return {
        "format": 1,
        "nodes": nodes,
        "supports": supports,
        "members": members,
        "groups": groups,
        "loads": {"D": {"self_weight": True, "nodal": down}, "W": {"nodal": wind}},
        "combinations": deepcopy(COMBINATIONS),
        "deflection_limits": [{"max": 0.03}],
    }


def truss(seed, offered=TUBES):
    """A determinate Warren truss of uneven panels, with one top node unbraced."""
    random = Random(seed)
    nodes = {name: [2.0 * i + random.uniform(-0.2, 0.2), 0.0] for i, name in enumerate("ABCD")}
    nodes |= {name: [2.0 * i + 1, random.uniform(1.2, 1.6)] for i, name in enumerate("EFG")}
    members = _members(bottom=pairwise("ABCD"), top=pairwise("EFG"), web=pairwise("AEBFCGD"))
    groups = _groups(random, ["bottom", "top", "web"], offered)
    found = _structure(random, nodes, {"A": "pin", "D": "roller"}, members, groups, "EFG", 25)
    return found | {"braced": list("BCEG")}


def redundant(seed):
    found = truss(seed)
    found["supports"]["C"] = "pin"
    return found


def jointed(seed):
    found = truss(seed, PAIRS)
    return found | {
        "braced": list("BCEFG"),
        "joints": {"plates": ["8 mm", "10 mm"], "bolt_diameters": ["16 mm"]},
    }


def frame(seed):
    """A gabled portal with one column in two pieces. Its sway matters for some sections, and not for others."""
    random = Random(seed)
    height, span = random.uniform(3, 4), random.uniform(5, 7)
    nodes = {"A": [0, 0], "M": [0, 1.5], "B": [0, height], "C": [span / 2, height + 0.6]}
    nodes |= {"D": [span, height], "E": [span, 0]}
    members = _members(columns=["AM", "MB", "ED"], rafters=["BC", "CD"])
    groups = _groups(random, ["columns", "rafters"], BEAMS, beam=True)
    return _structure(random, nodes, {"A": "pin", "E": "pin"}, members, groups, "BCD", 35)


def space_frame(seed):
    random = Random(seed)
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3], "C": [2, 0, 3], "D": [4, 0, 3], "E": [4, 0, 0], "F": [4, 3, 3]}
    members = _members(columns=["AB", "ED"], beams=["BC", "CD", "DF"])
    groups = _groups(random, ["columns", "beams"], BEAMS, beam=True)
    return _structure(random, nodes, {"A": "fixed", "E": "fixed", "F": "pin"}, members, groups, "BCD", 30)


def given(seed):
    random = Random(seed)
    members = {
        f"m{i}": {
            "group": f"g{i % 2}",
            "length": random.uniform(2, 4),
            **{force: random.uniform(5, 150) for force in ("tension", "compression", "shear")},
            "moment_x": random.uniform(0, 30),
        }
        for i in range(4)
    }
    return {"format": 1, "members": members, "groups": _groups(random, ["g0", "g1"], BEAMS)}


KINDS = [truss, redundant, jointed, frame, space_frame, given]


def _scaled(source, length, force):
    source = deepcopy(source)
    for node, point in source.get("nodes", {}).items():
        source["nodes"][node] = [each * length for each in point]
    for case in source.get("loads", {}).values():
        case["nodal"] = {node: [each * force for each in load] for node, load in case["nodal"].items()}
    for limit in source.get("deflection_limits", ()):
        limit["max"] *= length
    factors = {
        "length": length,
        "moment_x": force * length,
        **dict.fromkeys(("tension", "compression", "shear"), force),
    }
    for member in source["members"].values():
        member.update({key: member[key] * factor for key, factor in factors.items() if key in member})
    return source


def with_more_load(source, factor):
    return _scaled(source, 1, factor)


def in_feet(source):
    units = {"length": "ft", "force": "kip", "section": "in", "stress": "ksi"}
    return _scaled(source, 1 / 0.3048, 1 / 4.4482216152605) | {"units": units}


def renamed(source):
    """Every node, member and group, so that their alphabetical order turns round too."""
    names = sorted({name for key in ("nodes", "members", "groups") for name in source.get(key, ())})
    new = {name: f"é {999 - i}" for i, name in enumerate(names)}

    def swap(value):
        if isinstance(value, dict):
            return {new.get(key, key): swap(each) for key, each in value.items()}
        return list(map(swap, value)) if isinstance(value, list) else new.get(value, value)

    return swap(source)


def reordered(source):
    """Every table backwards, and every member from its other end."""

    def backwards(value):
        return (
            {key: backwards(each) for key, each in reversed(value.items())}
            if isinstance(value, dict)
            else value
        )

    source = backwards(deepcopy(source))
    for member in source["members"].values():
        member.get("nodes", []).reverse()
    return source


def moved(source):
    nodes = {name: [each + 137.3 for each in point] for name, point in source.get("nodes", {}).items()}
    return source | {"nodes": nodes}


def mirrored(source):
    source = deepcopy(source)
    for table in (source.get("nodes", {}), *(case["nodal"] for case in source.get("loads", {}).values())):
        for vector in table.values():
            vector[0] *= -1
    return source
