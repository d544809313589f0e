"""Small problems, as the dicts that a script would write."""

import sizer

STEEL = {"E": 200000, "fy": 250, "fu": 400, "density": 7850}


def problem(**tables):
    return {"format": 1, "materials": {"steel": STEEL}, **tables}


def one_member(section, group=None, design=None, **member):
    """A member with given forces, checked."""
    return sizer.check(
        problem(
            design=design or {},
            groups={"g": {"section": section, **(group or {})}},
            members={"m": {"group": "g", **member}},
        )
    )


def checks_of(result, member):
    return {check["name"]: check for check in result["members"][member]["checks"]}


def bar(section, pull, length=6, group=None, **tables):
    """A level bar on a pin and a roller, pulled along its axis, under its own weight."""
    return problem(
        nodes={"A": [0, 0], "B": [length, 0]},
        supports={"A": "pin", "B": "roller"},
        groups={"g": {"section": section, **(group or {})}},
        members={"m": {"nodes": ["A", "B"], "group": "g"}},
        loads={"D": {"self_weight": True, "nodal": {"B": [pull, 0]}}},
        **tables,
    )


def warren(panels=4, group=None, **tables):
    """Panels 3 m long and 2 m deep, with 20 kN at each inner bottom node."""
    nodes = {f"B{i}": [3 * i, 0] for i in range(panels + 1)} | {
        f"T{i}": [3 * i - 1.5, 2] for i in range(1, panels + 1)
    }
    pairs = [(f"B{i}", f"B{i + 1}") for i in range(panels)] + [
        (f"T{i}", f"T{i + 1}") for i in range(1, panels)
    ]
    pairs += [(f"B{i + side}", f"T{i + 1}") for i in range(panels) for side in (0, 1)]
    return problem(
        nodes=nodes,
        supports={"B0": "pin", f"B{panels}": "roller"},
        groups={"g": {"section": "RHS 100x50x3.2", **(group or {})}},
        members={f"{a}-{b}": {"nodes": [a, b], "group": "g"} for a, b in pairs},
        **{"loads": {"P": {"nodal": {f"B{i}": [0, -20] for i in range(1, panels)}}}, **tables},
    )
