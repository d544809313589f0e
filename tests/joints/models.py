"""Small problems with joints, and short ways to their checks."""

from math import cos, pi, radians, sin

import sizer

KSI = {"length": "in", "force": "kip", "section": "in", "stress": "ksi", "mass": "lb"}
THREE = {"diameter": 20, "lines": 1, "rows": 3, "pitch": 60, "end_distance": 30}
M20 = 0.75 * 372 * pi * 100 / 1000  # kN in one shear plane


def bar(section, force, end, thickness=12, code="aisc360-16", method="lrfd", group=None, **more):
    """One bar along x with the same end at both nodes. Tension is positive."""
    joints, top = more.pop("joints", {}), more
    built = {"thickness": thickness, "ends": {"1": end}}
    return {
        "format": 1,
        "design": {"code": code, "method": method},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {"bar": {"section": section, **(group or {})}},
        "nodes": {"A": [0, 0], "B": ["1 m", 0]},
        "supports": {"A": "pin", "B": ["y"]},
        "members": {"1": {"nodes": ["A", "B"], "group": "bar"}},
        "loads": {"P": {"nodal": {"B": [force, 0]}}},
        "joints": {**joints, "built": {"A": built, "B": built}},
        **top,
    }


def king_post(candidates, load=60, joints=None, weight=False, **more):
    """Span 4 m and rise 1.5 m, with half of the load at the apex and half on the tie."""
    members = {"AD": "tie", "DB": "tie", "AC": "rafter", "CB": "rafter", "DC": "post"}
    by_group = candidates if isinstance(candidates, dict) else dict.fromkeys(members.values(), candidates)
    return {
        "format": 1,
        "braced": ["*"],
        "design": {"code": "aisc360-16"},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {name: {"candidates": offered} for name, offered in by_group.items()},
        "nodes": {"A": [0, 0], "D": [2, 0], "B": [4, 0], "C": [2, 1.5]},
        "supports": {"A": "pin", "B": "roller"},
        "members": {name: {"nodes": list(name), "group": group} for name, group in members.items()},
        "loads": {"P": {"self_weight": weight, "nodal": {"C": [0, -load / 2], "D": [0, -load / 2]}}},
        "joints": {"plates": [8, 12, 16], "bolt_diameters": [16, 20], **(joints or {})},
        **more,
    }


def built_post(chord="continuous", load=100, **more):
    """The foot of the king post, as built."""
    document = king_post(["2L 75x75x6 gap 10"], load, {"chord": chord}, **more)
    for group in document["groups"].values():
        group["section"] = group.pop("candidates")[0]
    ends = dict.fromkeys(("AD", "DC") if chord == "continuous" else ("AD", "DB", "DC"), THREE)
    document["joints"]["built"] = {"D": {"thickness": 10, "ends": ends}}
    return document


def hub(arms, load, thickness=10, **more):
    """Bars from O to pins 3 m away. `arms` gives the section and the end, by angle; the flat ones are the chord."""
    names = {angle: "chord" if angle in (0, 180) else f"web{angle}" for angle in arms}
    joints = more.pop("joints", {})
    ends = {f"M{angle}": end for angle, (_, end) in arms.items() if end}
    return {
        "format": 1,
        "design": {"code": more.pop("code", "aisc360-16")},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {names[angle]: {"section": section} for angle, (section, _) in arms.items()},
        "nodes": {"O": [0, 0]} | {f"N{a}": [3 * cos(radians(a)), 3 * sin(radians(a))] for a in arms},
        "supports": {f"N{angle}": "pin" for angle in arms},
        "members": {f"M{a}": {"nodes": ["O", f"N{a}"], "group": names[a]} for a in arms},
        "loads": {"P": {"nodal": {"O": load}}},
        "joints": {**joints, "built": {"O": {"thickness": thickness, "ends": ends}}},
        **more,
    }


def node_checks(document, node="O"):
    return {check["name"]: check for check in sizer.check(document)["connections"][node]["checks"]}


def end_checks(document, node="B", member="1"):
    """By name, in the file's units."""
    end = sizer.check(document)["connections"][node]["ends"][member]
    return {check["name"]: check for check in end["checks"]}


def capacities(document, node="B", member="1"):
    return {name: check["capacity"] for name, check in end_checks(document, node, member).items()}
