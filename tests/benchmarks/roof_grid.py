"""A double-layer roof grid on columns, of any size."""

MODULE = 3.0  # m
DEPTH = 1.8
BAYS = 9  # modules between columns, about


def roof_grid(across, along, groups=None, limit=45):
    """8 × across × along bars, in so many groups (None: each bar on its own). `limit` is in mm."""
    top = {(i, j): f"T{i}_{j}" for i in range(across + 1) for j in range(along + 1)}
    bottom = {(i, j): f"B{i}_{j}" for i in range(across) for j in range(along)}
    nodes = {name: [i * MODULE, j * MODULE, DEPTH] for (i, j), name in top.items()}
    nodes |= {name: [(i + 0.5) * MODULE, (j + 0.5) * MODULE, 0.0] for (i, j), name in bottom.items()}
    layers = {
        kind: [(name, grid[far]) for (i, j), name in grid.items() if (far := (i + di, j + dj)) in grid]
        for kind, grid, di, dj in [
            ("top-x", top, 1, 0),
            ("top-y", top, 0, 1),
            ("low-x", bottom, 1, 0),
            ("low-y", bottom, 0, 1),
        ]
    }
    layers["web"] = [
        (name, top[i + a, j + b]) for (i, j), name in bottom.items() for a in (0, 1) for b in (0, 1)
    ]
    lines = _column_lines(across), _column_lines(along)
    columns = [bottom[i, j] for i in lines[0] for j in lines[1]]
    members = {}
    for kind, bars in layers.items():
        ranked = sorted(bars, key=lambda bar: _from_columns(nodes, bar, lines))
        for rank, bar in enumerate(ranked):
            zone = rank if groups is None else rank * (groups // len(layers)) // len(bars)
            members["-".join(bar)] = {"nodes": list(bar), "group": f"{kind}-{zone}"}
    # A column holds the roof up, and sideways only as a cantilever does.
    supports = {name: {"held": ["z"], "springs": {"x": 2000, "y": 2000}} for name in columns}

    def pressure(kpa):
        shares = {(i, j): (1 - 0.5 * (i in (0, across))) * (1 - 0.5 * (j in (0, along))) for i, j in top}
        return {top[at]: [0, 0, -kpa * MODULE**2 * share] for at, share in shares.items()}

    return {
        "format": 1,
        "title": f"Roof grid of {len(members)} bars",
        "units": {"length": "m", "force": "kN", "section": "mm", "stress": "MPa", "mass": "kg"},
        "design": {"code": "sni1729-2020", "method": "lrfd"},
        "materials": {"steel": {"grade": "BJ37"}},
        "nodes": nodes,
        "supports": supports,
        "groups": {
            member["group"]: {"material": "steel", "candidates": ["jis:PIPE", "jis:SHS"]}
            for member in members.values()
        },
        "members": members,
        "loads": {
            "D": {"self_weight": True, "nodal": pressure(0.25)},
            "L": {"nodal": pressure(0.6)},
            "W": {"nodal": pressure(-0.8)},
        },
        "combinations": {
            "U1": {"factors": {"D": 1.2, "L": 1.6}},
            "U2": {"factors": {"D": 0.9, "W": 1.0}},
            "S": {"factors": {"D": 1.0, "L": 1.0}, "limit_state": "service"},
        },
        "deflection_limits": [{"directions": ["z"], "max": f"{limit} mm"}],
    }


def _column_lines(modules):
    spans = max(round((modules - 1) / BAYS), 1)
    return [round(k * (modules - 1) / spans) for k in range(spans + 1)]


def _from_columns(nodes, bar, lines):
    """How many modules a bar's middle is from the nearest line of columns, and from the nearest across it."""
    middle = [(nodes[bar[0]][axis] + nodes[bar[1]][axis]) / 2 / MODULE - 0.5 for axis in (0, 1)]
    x, y = (
        round(min(abs(place - line) for line in own), 6) for place, own in zip(middle, lines, strict=True)
    )
    runs_x, runs_y = (nodes[bar[0]][axis] != nodes[bar[1]][axis] for axis in (0, 1))
    return (x + y, x) if runs_x and runs_y else (y, x) if runs_x else (x, y)
