"""Structures whose buckling or collapse is known, in m and kN, of steel with fy = 240 MPa."""

from itertools import pairwise
from math import sqrt

import sizer
from tests.collapse.frame import Frame
from tests.collapse.loading import loadings


def built(nodes, supports, runs, loads, joints="rigid", **more):
    """The frame and its loadings. A run is a section, the nodes that it goes through, and its members' keys."""
    members, groups = {}, {}
    for number, (section, through, *keys) in enumerate(runs):
        groups[f"g{number}"] = {"material": "BJ37", "section": section}
        for pair in pairwise(through.split()):
            members["-".join(pair)] = {"nodes": list(pair), "group": f"g{number}", **dict(*keys)}
    source = {"format": 1, "nodes": nodes, "supports": supports, "groups": groups, "members": members}
    problem = sizer.load(source | {"loads": {"U": {"nodal": loads}}} | more)
    frame = Frame(problem, problem.design, joints)
    return frame, loadings(problem, frame)


def strut(section, length, load):
    return built(
        {"A": [0, 0], "B": [length, 0]}, {"A": "pin", "B": "roller"}, [(section, "A B")], {"B": [-load, 0]}
    )


def lattice(corners, levels, bay, joints="rigid"):
    """A cantilever with 120 kN on each leg. Two corners make it plane, and three a mast."""
    legs = "ABC"[: len(corners)]
    nodes = {
        f"{leg}{i}": [*at, i * bay] for leg, at in zip(legs, corners, strict=True) for i in range(levels + 1)
    }
    runs = [("SHS 75x75x2.3", " ".join(f"{leg}{i}" for i in range(levels + 1))) for leg in legs]
    for one, other in pairwise("AB" if len(legs) == 2 else "ABCA"):
        runs += [("SHS 40x40x1.6", f"{one}{i} {other}{i + 1} {one}{i + 1}") for i in range(levels)]
    loads = {f"{leg}{levels}": [0] * len(corners[0]) + [-120] for leg in legs}
    return built(nodes, {f"{leg}0": "pin" for leg in legs}, runs, loads, joints)


def mast(width, levels, bay):
    return lattice([(0, 0), (width, 0), (width / 2, width * sqrt(3) / 2)], levels, bay)


def lattice_column(joints="rigid"):
    return lattice([(0,), (0.35,)], 10, 1.2, joints)


def girder(depth, load, bottom, top, posts, diagonals, **more):
    """A Howe girder of four panels of 2.5 m. The sections are listed from its ends to its middle."""
    nodes = {f"{chord}{i}": [2.5 * i, height] for chord, height in (("B", 0), ("T", depth)) for i in range(5)}
    runs = [(posts[min(i, 4 - i)], f"B{i} T{i}") for i in range(5)]
    for i, part in enumerate((0, 1, 1, 0)):
        runs += [(bottom[part], f"B{i} B{i + 1}"), (top[part], f"T{i} T{i + 1}")]
        runs.append((diagonals[part], f"B{i} T{i + 1}" if i < 2 else f"T{i} B{i + 1}"))
    return built(nodes, {"B0": "pin", "B4": "roller"}, runs, {f"T{i}": [0, -load] for i in (1, 2, 3)}, **more)


def stepped_chord():
    """Between two braces, a heavy piece of the top chord leans on a light one."""
    sizes = ("65x65x6 90x90x6", "30x30x3 100x100x8", "20x20x3 25x25x3 20x20x3", "100x100x7 65x65x6")
    sections = [[f"2L {size} gap 10" for size in role.split()] for role in sizes]
    return girder(1.2, 100, *sections, braced=["T0", "T2", "T4", "B0", "B4"])


def braced_girder():
    chord = ["SHS 100x100x4"] * 2
    return girder(1.5, 90, chord, chord, ["SHS 40x40x1.6"] * 3, ["SHS 125x125x3.2"] * 2)


def crossed_bay(load):
    """Pinned posts of 4 m, which only two rods keep upright. Their load slackens both."""
    nodes = {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]}
    runs = [("SHS 100x100x4", "A B C D", {"beam": True, "releases": "both"})]
    runs += [("ROD 16", ends, {"tension_only": True}) for ends in ("A C", "D B")]
    return built(nodes, {"A": "pin", "D": "pin"}, runs, {"B": [0, -load], "C": [0, -load]})
