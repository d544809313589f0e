"""Small problems with joints, and short ways to their checks."""

import sizer

KSI = {"length": "in", "force": "kip", "section": "in", "stress": "ksi", "mass": "lb"}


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


def end_checks(document, node="B", member="1"):
    """By name, in the file's units."""
    end = sizer.check(document)["connections"][node]["ends"][member]
    return {check["name"]: check for check in end["checks"]}


def capacities(document, node="B", member="1"):
    return {name: check["capacity"] for name, check in end_checks(document, node, member).items()}
