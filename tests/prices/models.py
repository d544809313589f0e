"""Small problems to price by hand."""

import sizer

_WORK = "cut plate_cutting drilling bolt anchor weld seam handling assembly paint erection"
# Every price but that of steel, at nothing.
FREE = dict.fromkeys(["waste", *_WORK.split(), "section", "plate_thickness", "plate_shape"], 0)


def tie(section, prices=None, group=None, **more):
    """One member of 4 m, with its force given."""
    return {
        "format": 1,
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {"tie": {"section": section, **(group or {})}},
        "members": {"1": {"group": "tie", "length": "4 m", "tension": "10 kN"}},
        "prices": {} if prices is None else prices,
        **more,
    }


def triangle(objective="cost", prices=None, **more):
    """Span 6 m under 80 kN. Today's sections are heavy."""
    offer = ["L 65x65x6", "L 100x100x10", "SHS 75x75x2.3", "SHS 100x100x3.2"]
    members = {"AB": "tie", "AC": "rafters", "BC": "rafters"}
    return {
        "format": 1,
        "parameters": {"depth": 1.5},
        "design": {"objective": objective},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {name: {"section": "SHS 150x150x6", "candidates": offer} for name in members.values()},
        "nodes": {"A": [0, 0], "B": [6, 0], "C": [3, "depth"]},
        "supports": {"A": "pin", "B": "roller"},
        "members": {name: {"nodes": list(name), "group": group} for name, group in members.items()},
        "loads": {"P": {"nodal": {"C": [0, -80]}}},
        **({} if prices is None else {"prices": prices}),
        **more,
    }


def items(document, key="cost"):
    return sizer.check(document)[key]["items"]


def said(result, words):
    return [each for each in result.warnings if words in each]
