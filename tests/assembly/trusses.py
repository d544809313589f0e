"""Ordinary trusses, drawn at random from a seed. Every one is symmetric, and so are its loads."""

from random import Random

# By kind: what is on offer for the chords and for the web members.
LIGHT = {
    "pairs": (["jis:2L common gap 8"], ["jis:2L common gap 8"]),
    "angles": (["jis:L common"], ["jis:L common"]),
    "mixed": (["jis:2L common gap 10"], ["jis:L common"]),
    "tees": (["jis:T"], ["jis:L common"]),
    "channels": (["jis:2C gap 10"], ["jis:C", "jis:2L common gap 10"]),
    "channel": (["jis:C"], ["jis:L common"]),
    "beams": (["jis:WF common"], ["jis:2L common gap 10"]),
    "tubes": (["jis:SHS common"], ["jis:SHS common"]),
    "unequal": (["L 1??x75x*", "L 150x*"], ["jis:L common"]),
    "tees on side": (["jis:T"], ["jis:L common"]),
    "pairs on side": (["jis:2L common gap 8"], ["jis:L common"]),
    "pipes": (["jis:PIPE common"], ["jis:PIPE common"]),
}
HEAVY = {
    "H": (["jis:WF"], ["jis:WF"]),
    "boxes": (["boxes"], ["jis:WF", "boxes"]),
    "hats": (["hats"], ["jis:WF"]),
    "insets": (["insets"], ["jis:WF"]),
    "big tubes": (["SHS 300x300x*"], ["jis:WF", "SHS 300x300x*"]),
    "twins": (["jis:2C toes-in width 300"], ["jis:WF"]),
}
KINDS = (*LIGHT, *HEAVY)
_CATALOGS = {
    "boxes": {"family": "BOX", "h": [300, 400], "b": [300, 350], "tw": [10, 16], "tf": [10, 16]},
    "insets": {"family": "BOX", "h": [400], "b": [300, 350], "tw": [10, 16], "tf": [10, 16], "inset": [20]},
    "hats": {
        "family": "PI",
        "h": [300, 400],
        "b": [600],
        "c": [100],
        "gap": [330, 380],
        "tw": [10, 16],
        "tf": [12, 20],
    },
}


def truss(seed):
    """Seeds in a row go through all the kinds."""
    pick, kind = Random(seed), KINDS[seed % len(KINDS)]
    document = _bridge(pick) if kind in HEAVY else _roof(pick) if pick.random() < 0.6 else _girder(pick)
    chords, webs = (LIGHT | HEAVY)[kind]
    groups = {"*": {"material": "BJ37", "candidates": webs, "rotation": 90 * (kind in HEAVY)}}
    for role in ("top", "bottom"):
        groups[role] = {"candidates": chords, "rotation": 90 * (kind == "H" or "side" in kind)}
    document["joints"] |= pick.choice(
        [{}, {}, {"slip_critical": True}, {"slip_critical": "reversal"}, {"fastener": "welded"}]
    )
    if kind == "big tubes":  # no larger bolt has room beside a hand hole
        document["joints"]["bolt_diameters"] = [20]
    if "template" not in document:
        groups = {name: groups["*"] | groups.get(name.split("-")[0], {}) for name in document.pop("groups")}
    document["joints"]["chord"] = pick.choice(["continuous", "spliced"])
    return document | {
        "format": 1,
        "title": kind,
        "braced": ["*"],
        "design": {"code": "sni1729-2020"},
        "catalogs": {name: each for name, each in _CATALOGS.items() if name in (*chords, *webs)},
        "groups": groups,
        "loads": {"D": {"self_weight": True, **document.get("loads", {})}},
    }


def _roof(pick):
    panels = pick.choice([4, 6, 8])
    template = {
        "type": pick.choice(["fink", "howe-roof"]),
        "span": round(panels * pick.uniform(1.5, 2.2), 1),
        "pitch": pick.choice([12, 15, 20, 25, 30, 35]),
        "panels": panels,
        "spacing": pick.choice([4, 6]),
        "loads": {
            "D": {"on": "roof", "per_area": pick.choice([0.2, 0.6])},
            "W": {"on": "roof", "per_area": -0.75, "direction": "normal"},
        },
    }
    combinations = {"U1": {"factors": {"D": 2.0}}, "U2": {"factors": {"D": 0.9, "W": 1}}}
    joints = {"bolt_diameters": pick.choice([[12], [16], [12, 16]]), "plates": [6, 8, 10, 12, 16]}
    return {"template": template, "combinations": combinations, "joints": joints}


def _girder(pick):
    joints = {"bolt_diameters": pick.choice([[16], [16, 20]]), "plates": [6, 8, 10, 12, 16]}
    return _parallel(pick, pick.uniform(1.8, 3), pick.uniform(4, 12)) | {"joints": joints}


def _bridge(pick):
    joints = {"gussets": 2, "bolt_diameters": [pick.choice([20, 22, 24])], "plates": [10, 12, 16, 20]}
    return _parallel(pick, pick.uniform(4, 7), pick.uniform(30, 80)) | {"joints": joints}


def _parallel(pick, panel, load):
    panels, combinations = pick.choice([4, 6]), {"U": {"factors": {"D": 1.4}}}
    if pick.random() < 0.3:
        return _humped(panels, round(panel, 1), pick.uniform(0.02, 0.12), load) | {
            "combinations": combinations
        }
    template = {
        "type": pick.choice(["warren", "pratt", "howe", "warren-verticals"]),
        "span": panels * round(panel, 1),
        "depth": round(panel * pick.uniform(0.7, 1.2), 1),
        "deck": pick.choice(["top", "bottom"]),
        "panels": panels,
        "spacing": 1,
        "grouping": pick.choice(["role", "pair"]),
        "loads": {"D": {"on": "deck", "per_area": round(load)}},
    }
    return {"template": template, "combinations": combinations}


def _humped(panels, panel, rise, load):
    """A Pratt truss with a kink at every top node. Each member shares its group with its mirror image alone."""
    nodes, members, half = {}, {}, panels // 2
    for n in range(panels + 1):
        nodes[f"B{n}"] = [round(n * panel, 3), 0]
        if 0 < n < panels:
            nodes[f"T{n}"] = [round(n * panel, 3), round(panel * (1.1 - rise * (n - half) ** 2 / 2), 3)]
    for n in range(half):
        roles = {"bottom": ("B", n, "B", n + 1), "vertical": ("B", n + 1, "T", n + 1)}
        roles |= (
            {"top": ("T", n, "T", n + 1), "diagonal": ("T", n, "B", n + 1)}
            if n
            else {"end": ("B", 0, "T", 1)}
        )
        for role, (a, i, b, j) in roles.items():
            for ends in ([f"{a}{i}", f"{b}{j}"], [f"{a}{panels - i}", f"{b}{panels - j}"]):
                members["-".join(ends)] = {"nodes": ends, "group": f"{role}-{n + 1}"}
    return {
        "nodes": nodes,
        "members": members,
        "groups": list(dict.fromkeys(each["group"] for each in members.values())),
        "supports": {"B0": "pin", f"B{panels}": "roller"},
        "loads": {"nodal": {f"B1..B{panels - 1}": [0, -round(load * panel)]}},
    }
