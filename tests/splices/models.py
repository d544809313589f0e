"""Members and trusses that are longer than a bar."""

PAIR = "2L 75x75x6 gap 10"
COVERS = {"diameter": 16, "covers": [{"thickness": 10, "rows": 3}, {"thickness": 6, "rows": 3}]}


def long_bar(section, force, splice=None, length=8, joints=None, group=None, code="aisc360-16", **more):
    """One bar along x, whose gussets are not given. Tension is positive."""
    return {
        "format": 1,
        "design": {"code": code, "slenderness": False},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {"bar": {"section": section, **(group or {})}},
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "supports": {"A": "pin", "B": ["y"]},
        "members": {"1": {"nodes": ["A", "B"], "group": "bar"}},
        "loads": {"P": {"nodal": {"B": [force, 0]}}},
        "joints": joints or {},
        **({"bar_splices": {"bar": splice}} if splice else {}),
        **more,
    }


def roof(span, panels, steel, load=3, joints=None, **more):
    """`steel` is the table of every group."""
    return {
        "format": 1,
        "braced": ["*"],
        "design": {"code": "aisc360-16"},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "template": {"type": "howe-roof", "span": span, "pitch": 30, "panels": panels},
        "groups": {"*": steel},
        "loads": {"D": {"self_weight": True, "nodal": {f"T1..T{panels - 1}": [0, -load]}}},
        "joints": {"plates": [8, 10], "bolt_diameters": [16], **(joints or {})},
        **more,
    }


def splices(result):
    return {name: joint for name, joint in result["connections"].items() if "distance" in joint}


def checks_of(result, name="1:S1"):
    """By name and place."""
    (end,) = result["connections"][name]["ends"].values()
    return {(check["name"], check.get("position")): check for check in end["checks"]}


def of_member(result, name, member="1"):
    return next(check for check in result["members"][member]["checks"] if check["name"] == name)
