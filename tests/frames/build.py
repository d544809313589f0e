"""Small problems in N and mm, and ways to read their results."""

import numpy as np

import sizer
from sizer.evaluate.frame import FrameModel
from sizer.evaluate.structure.compiled import Structure

E = 200_000.0
G = 77_200.0
# Every figure is given, so that hand calculations need no catalog.
A, IX, IY, J = 8000.0, 2.0e8, 1.5e7, 3.0e5
BEAM = {"designation": "WF 400x200x8x13", "area": A, "ix": IX, "iy": IY, "j": J}


def problem(nodes, supports, members, loads, section=BEAM, group=(), design=(), **more):
    """`members` maps a name to its keys. The name's two letters are its nodes."""
    return {
        "format": 1,
        "units": {"length": "mm", "force": "N"},
        "design": {"code": "aisc360-16", **dict(design)},
        "materials": {"steel": {"E": E, "G": G, "fy": 250, "fu": 400, "density": 7.85e-6}},
        "nodes": nodes,
        "supports": supports,
        "groups": {"all": {"material": "steel", "section": section, **dict(group)}},
        "members": {
            name: {"nodes": list(name), "group": "all", "beam": True, **keys}
            for name, keys in members.items()
        },
        "loads": loads,
        **more,
    }


def simple_beam(span, loads, member=(), **more):
    nodes, supports = {"A": [0, 0], "B": [span, 0]}, {"A": "pin", "B": "roller"}
    return problem(nodes, supports, {"AB": dict(member)}, loads, **more)


def column(length, load, base, top=None, member=(), **more):
    supports = {"A": base} | ({"B": top} if top else {})
    loads = {"P": {"nodal": {"B": load}}}
    return problem({"A": [0, 0], "B": [0, length]}, supports, {"AB": dict(member)}, loads, **more)


def model(source):
    loaded = sizer.load(source)
    return FrameModel(Structure(loaded)), loaded.design


def respond(source, **options):
    frame, design = model(source)
    return frame.respond(design, **options)


def find(result, member, name):
    (check,) = (each for each in result["members"][member]["checks"] if each["name"] == name)
    return check


def limit(result, name):
    (check,) = (each for each in result["limits"] if each["name"] == name)
    return check


def failure_load(source, low, high):
    """The factor on the loads at which the largest ratio of strength or stability reaches 1."""
    from sizer.evaluate.judge import Judge

    loaded = sizer.load(source)
    judge = Judge(loaded)
    for _ in range(10):
        middle = np.sqrt(low * high)
        low, high = (middle, high) if judge.assess(loaded.design, middle, False).passes else (low, middle)
    return low
