"""Seeded structures of every kind that the bound from forces accepts. `scale` is on all loads but self-weight."""

import numpy as np

from tests.evaluate.cases import STEEL, problem
from tests.optimise.variations import varied

BEAMS = ["WF 150x75x5x7", "WF 198x99x4.5x7", "WF 200x100x5.5x8", "WF 150x150x7x10", "WF 248x124x5x8"]
BEAMS += [
    "WF 250x125x6x9",
    "WF 298x149x5.5x8",
    "WF 300x150x6.5x9",
    "WF 200x200x8x12",
    "WF 350x175x7x11",
    "WF 300x300x10x15",
]
TUBES = [
    "SHS 50x50x2.3",
    "SHS 60x60x2.3",
    "SHS 75x75x2.3",
    "SHS 75x75x3.2",
    "SHS 100x100x2.3",
    "SHS 100x100x4.5",
    "SHS 175x175x6",
]
OPEN = [
    "C 100x50x5x7.5",
    "C 150x75x6.5x10",
    "C 200x80x7.5x11",
    "L 100x100x10",
    "L 130x130x9",
    "T 150x150x6.5x9",
    "T 200x400x13x21",
]
PAIRS = ["2L 50x50x5 gap 8", "2L 60x60x6 gap 8", "2L 70x70x7 gap 8", "2L 80x80x8 gap 8"]
RODS = ["ROD 12", "ROD 16", "ROD 19", "ROD 25"]


class _Draw:
    def __init__(self, seed, scale):
        self.random, self.scale = np.random.default_rng(seed), scale

    def between(self, low, high):
        return float(self.random.uniform(low, high))

    def load(self, low, high):
        return self.scale * self.between(low, high)

    def one(self, *options):
        return options[self.random.integers(len(options))]

    def seldom(self):
        return self.random.random() < 0.25

    def group(self, stock, count=3, **keys):
        """With the last of the stock, which is stocky enough for any place."""
        return {
            "candidates": [*self.random.choice(stock[:-1], count - 1, replace=False).tolist(), stock[-1]],
            **keys,
        }

    def beam(self, stock=BEAMS):
        held = self.one({}, {"unbraced_length": self.between(1, 3)}, {"unbraced_length": 0})
        return self.group(stock, beam=True, **held)

    def settings(self, stability):
        return {"stability": stability, "method": self.one("lrfd", "lrfd", "asd")}

    def combinations(self):
        """Weight loads the first and relieves the second."""
        return {
            "U": {"factors": {"D": 1.2, "L": 1.6, "W": 0.5}},
            "UW": {"factors": {"D": 0.9, "W": self.one(1, [1, -1])}, "multiplier": self.one(1, 1.25)},
            "S": {
                "factors": self.one({"L": 1}, {"D": 1, "L": 1}, {"W": 0.6}, {"D": 1, "W": 1}),
                "limit_state": "service",
            },
        }

    def weight(self):
        """Often heavy enough to change the design."""
        return self.one(True, 1.15, 6.0)


def _named(ends):
    return {name: {"nodes": list(name), "group": group} for name, group in ends.items()}


def gable(draw, stability):
    span, height, rise = draw.between(6, 12), draw.between(3, 5), draw.between(0, 2)
    ends = {"AB": "columns", "BC": "rafters", "CD": "rafters", "ED": draw.one("columns", "right")}
    groups = {name: draw.beam() for name in dict.fromkeys(ends.values())}
    groups["columns"] |= draw.one({}, {}, {"k": 1.8})
    if draw.one(False, True):
        ends["BD"], groups["tie"] = "tie", draw.group(TUBES, 2)
    spring = {"held": ["x", "y"], "springs": {"rz": draw.between(500, 5000)}}
    return problem(
        design=draw.settings(stability),
        braced=["*"],
        nodes={
            "A": [0, 0],
            "B": [0, height],
            "C": [span / 2, height + rise],
            "D": [span, height],
            "E": [span, 0],
        },
        supports={"A": draw.one("pin", "fixed"), "E": draw.one("pin", "pin", "fixed", spring)},
        groups=groups,
        members=_named(ends),
        loads={
            "D": {"self_weight": draw.weight(), "nodal": {"B, D": [0, -draw.load(0, 60)]}},
            "L": {"span": [{"groups": "rafters", "load": [0, -draw.load(1, 4)]}]},
            "W": {
                "span": [
                    {"members": "AB", "load": [draw.load(0.5, 3), 0]},
                    {"members": "BC", "load": [0, draw.load(0, 6)]},
                ]
            },
        },
        combinations=draw.combinations(),
        deflection_limits=[
            {"nodes": ["B", "C"], "max": height / draw.between(100, 500)},
            {"members": "BC", "length_over": draw.between(200, 900)},
        ],
    )


def braced_bay(draw, stability):
    span, height, rods = draw.between(4, 7), draw.between(3, 4), draw.one(False, True)
    members = _named({"AB": "columns", "DC": "columns", "BC": "beam", "AC": "braces", "DB": "braces"})
    for name in ("AC", "DB"):
        members[name]["tension_only"] = rods
    return problem(
        design=draw.settings(stability),
        braced=["*"],
        nodes={"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]},
        supports={"A": "pin", "D": "pin"},
        groups={
            "columns": draw.one(draw.beam(), draw.group(TUBES[2:])),
            "beam": draw.beam(),
            "braces": draw.group(RODS if rods else TUBES[2:]),
        },
        members=members,
        loads={
            "D": {"self_weight": draw.weight(), "nodal": {"B, C": [0, -draw.load(0, 30)]}},
            "L": {"span": [{"members": "BC", "load": [0, -draw.load(1, 6)]}]},
            "W": {"nodal": {"B": [draw.load(10, 50), draw.load(0, 30)]}},
        },
        combinations=draw.combinations(),
        deflection_limits=[{"nodes": ["B"], "directions": ["x"], "max": height / draw.between(300, 2000)}],
    )


def runway(draw, stability):
    """A beam over one span or two, under wheels, with fatigue."""
    first, second = draw.between(3, 5), draw.between(2, 4)
    ends = {"AB": "one", "BC": "one", "CD": "two"}
    stock = draw.one(BEAMS, BEAMS, OPEN)
    return problem(
        design=draw.settings(stability),
        braced=draw.one(["*"], ["A", "C", "D"]),
        nodes={
            "A": [0, 0],
            "B": [draw.between(0.3, 0.7) * first, 0],
            "C": [first, 0],
            "D": [first + second, 0],
        },
        supports={
            "A": "pin",
            "C": "roller",
            **draw.one({"D": "roller"}, {"D": {"springs": {"y": 2000}}}, {}),
        },
        groups={name: draw.beam(stock) | {"fatigue_category": draw.one("B", "D")} for name in ("one", "two")},
        members=_named(ends),
        vehicles={"cart": {"axles": [draw.load(1, 5), draw.load(1, 5)], "spacings": [1.3]}},
        loads={
            "D": {"self_weight": draw.weight()},
            "L": {
                "moving": {
                    "vehicle": "cart",
                    "path": list("ABCD"),
                    "impact": 0.1,
                    "on_members": draw.one(True, True, False),
                }
            },
            "W": {"span": [{"groups": "one", "load": [draw.load(0, 2), draw.load(0, 5)]}]},
        },
        combinations=draw.combinations() | {"F": {"factors": {"L": 0.8}, "limit_state": "fatigue"}},
        deflection_limits=[{"members": "AB", "length_over": draw.between(200, 1500)}],
    )


def table(draw, stability):
    """A space frame, whose beams may be rolled and whose members twist."""
    x, y, z = draw.between(3, 5), draw.between(2, 4), draw.between(2, 3)
    members = _named({"AB": "legs", "DC": "legs", "FE": "legs", "BC": "beam", "CE": "side"})
    members["BC"]["roll"] = draw.one(0, 0, 90, 25)
    return problem(
        design=draw.settings(stability),
        nodes={
            "A": [0, 0, 0],
            "B": [0, 0, z],
            "C": [x, 0, z],
            "D": [x, 0, 0],
            "E": [x, y, z],
            "F": [x, y, 0],
        },
        supports={"A": "fixed", "D": draw.one("pin", "fixed"), "F": draw.one("pin", "fixed")},
        groups={
            "legs": draw.beam(draw.one(BEAMS, TUBES[2:])),
            "beam": draw.beam(draw.one(BEAMS, OPEN)),
            "side": draw.beam(TUBES),
        },
        members=members,
        loads={
            "D": {"self_weight": draw.one(True, 2.0), "nodal": {"C": [0, 0, -draw.load(0, 30)]}},
            "L": {"span": [{"members": "BC", "load": [0, 0, -draw.load(0.5, 2)]}]},
            "W": {"nodal": {"B": [draw.load(1, 3), draw.load(0, 1), 0]}},
        },
        combinations=draw.combinations(),
        deflection_limits=[{"nodes": ["B", "C"], "max": z / draw.between(100, 500)}],
    )


def footbridge(draw, stability, joints=False):
    """Two trusses, a flat wind truss that shares their bottom chord, and deck beams that hand on their weight."""
    panel, depth, width = draw.between(2, 3), draw.between(1.2, 2), draw.between(1.5, 2.5)
    stock, crossed = PAIRS if joints else draw.one(TUBES, TUBES, PAIRS), draw.one(False, True)
    main = {
        "count": 2,
        "nodes": {
            "A": [0, 0],
            "B": [panel, 0],
            "C": [2 * panel, 0],
            "D": [0.5 * panel, depth],
            "E": [1.5 * panel, depth],
        },
        "supports": {"A": "pin", "C": draw.one("roller", "roller", "pin")},
        "braced": "*",
        "groups": {
            name: draw.group(stock, 2, stitches=3) if stock is PAIRS else draw.group(stock)
            for name in ("chords", "web")
        },
        "members": _named(
            {
                "AB": "chords",
                "BC": "chords",
                "DE": "chords",
                "AD": "web",
                "DB": "web",
                "BE": "web",
                "EC": "web",
            }
        ),
        "loads": {
            "L": draw.one(
                {"nodal": {"B": [0, -draw.load(10, 40)]}},
                {"moving": {"vehicle": "cart", "path": list("ABC"), "impact": 0}},
            ),
            "W": {"nodal": {"D, E": [0, draw.load(0, 30)]}},
        },
        "deflection_limits": [{"directions": "y", "max": panel / draw.between(300, 2000)}],
    }
    if joints:
        main["joints"] = {"plates": [8], "bolt_diameters": [16]}
    braces = {"PT": "braces", "TR": "braces", "PS": "braces", "QT": "braces", "RU": "braces"}
    chords = {"PQ": "AB", "QR": "BC", "ST": "AB", "TU": "BC"}
    wind = {
        "flat": True,
        "weight_to": ["main/A", "main/B", "main/C"],
        "nodes": {name: [at % 3 * panel, at // 3 * width] for at, name in enumerate("PQRSTU")},
        "supports": {"P": "pin", "R": "roller"},
        "braced": "*",
        "groups": {"braces": draw.group(TUBES, 2)},
        "members": _named(braces | ({"SQ": "braces", "QU": "braces"} if crossed else {}))
        | {name: {"nodes": list(name), "same_as": f"main/{host}"} for name, host in chords.items()},
        "loads": {"W": {"nodal": {"T": [0, -draw.load(5, 40)]}}},
    }
    deck = {
        "count": 3,
        "weight_to": ["main/A", "main/B", "main/C"],
        "nodes": {"M": [0, 0], "N": [width, 0]},
        "supports": {"M": "pin", "N": "roller"},
        "groups": {"deck": draw.group(OPEN[:3] + TUBES[2:], 2, beam=True)},
        "members": _named({"MN": "deck"}),
        "loads": {"L": {"span": [{"members": "MN", "load": [0, -draw.load(1, 5)]}]}},
    }
    sideways = {
        "flat": True,
        "nodes": deck["nodes"],
        "supports": deck["supports"],
        "members": {"MN": {"nodes": ["M", "N"], "same_as": "deck/MN", "beam": True, "roll": 90}},
        "loads": {"W": {"span": [{"members": "MN", "load": [0, draw.load(0.2, 2)]}]}},
    }
    return problem(
        design=draw.settings(stability),
        vehicles={"cart": {"axles": [draw.load(5, 25), draw.load(5, 25)], "spacings": [1.3]}},
        loads={"D": {"self_weight": draw.weight()}},
        combinations=draw.combinations(),
        parts={"main": main, "wind": wind, "deck": deck, "sideways": sideways},
    )


def jointed_footbridge(draw, stability):
    return footbridge(draw, stability, joints=True)


def girder(draw, stability):
    """In pieces, over two or three supports, perhaps with a hinge or an overhang. A cart runs on some of it."""
    nodes = {
        name: [at, 0]
        for name, at in zip("ABCDE", np.cumsum([0, *draw.random.uniform(1.5, 3, 4)]).tolist(), strict=True)
    }
    members = _named({"AB": "one", "BC": "one", "CD": draw.one("one", "two"), "DE": "two"})
    supports = draw.one("AE", "AD", "ACE", "ACE")
    if len(supports) == 3 and draw.one(False, True):
        members["DE"]["releases"] = "start"
    return problem(
        design=draw.settings(stability),
        braced=list(supports),
        nodes=nodes,
        supports=dict.fromkeys(supports, "roller") | {"A": draw.one("pin", "pin", "fixed")},
        groups={name: draw.group(BEAMS[:-2], beam=True) for name in ("one", "two")},
        members=members,
        vehicles={"cart": {"axles": [draw.load(1, 5)]}},
        loads={
            "D": {"self_weight": draw.weight(), "nodal": {"E": [draw.load(-20, 5), -draw.load(0, 5)]}},
            "L": draw.one(
                {"span": [{"members": "CD", "force": [0, -draw.load(2, 20)], "at": 1}]},
                {"moving": {"vehicle": "cart", "path": draw.one(["A", "B"], ["D", "E"]), "impact": 0}},
            ),
            "W": {"span": [{"members": "AB", "load": [0, draw.load(-5, 5)], "end_load": [0, 0]}]},
        },
        combinations=draw.combinations(),
        deflection_limits=[{"members": draw.one("BC", "DE"), "length_over": draw.between(100, 400)}],
    )


def floor(draw, stability):
    """Beams on cleats."""
    return problem(
        design=draw.settings(stability),
        nodes={"A": [0, 0], "B": [draw.between(2, 5), 0], "C": [0, 3], "D": [draw.between(2, 5), 3]},
        supports={"A, C": "pin", "B, D": "roller"},
        groups={name: draw.beam(BEAMS[2:]) for name in ("one", "two")},
        members=_named({"AB": "one", "CD": "two"}),
        loads={
            "D": {"self_weight": draw.weight(), "nodal": {"B": [draw.load(-20, 20), 0]}},
            "L": {"span": [{"members": ["AB", "CD"], "force": [0, -draw.load(20, 90)], "at": 0.3}]},
            "W": {"span": [{"members": "AB", "load": [0, draw.load(0, 5)]}]},
        },
        combinations=draw.combinations(),
        cleats={"ends": {"group": "one"}},
    )


def _pratt(draw):
    """Three panels of bars, the middle one crossed."""
    panel, depth, rods = draw.between(1.5, 3), draw.between(1.2, 2.5), draw.one(False, True)
    chords, web = ("AB", "BC", "CD", "EF"), ("AE", "BE", "CF", "FD")
    members = _named(
        dict.fromkeys(chords, "chords") | dict.fromkeys(web, "web") | {"EC": "cross", "BF": "cross"}
    )
    stock = [*draw.one(TUBES[:-1], PAIRS, OPEN[:5]), TUBES[-1]]
    return {
        "braced": draw.one("*", "*", "E"),
        "nodes": {name: [at * panel, 0] for at, name in enumerate("ABCD")}
        | {"E": [panel, depth], "F": [2 * panel, depth]},
        "supports": {"A": "pin", "D": draw.one("roller", "pin", {"held": "y", "springs": {"x": 2e4}})},
        "groups": {
            "chords": draw.group(stock, 2),
            "web": draw.group(stock, 2),
            "cross": draw.group(RODS if rods else TUBES, 2, tension_only=rods),
        },
        "members": members,
        "loads": {
            "L": draw.one(
                {"nodal": {"B": [0, -draw.load(5, 30)], "C": [0, -draw.load(5, 30)]}},
                {"moving": {"vehicle": "cart", "path": list("ABCD"), "impact": 0}},
            ),
            "W": {"nodal": {"E": [draw.load(0, 10), draw.load(0, 20)]}},
        },
        "deflection_limits": [{"directions": "y", "max": panel / draw.between(200, 1000)}],
    }


def pratt(draw, stability):
    truss = _pratt(draw)
    return problem(
        **truss | {"loads": truss["loads"] | {"D": {"self_weight": draw.weight()}}},
        design=draw.settings(stability),
        vehicles={"cart": {"axles": [draw.load(5, 25), draw.load(5, 25)], "spacings": [1.3]}},
        combinations=draw.combinations(),
    )


def by_area(draw, stability):
    """The same truss, of sections that give nothing else, and under no design code."""
    source = pratt(draw, stability)
    source["design"] = {"stability": source["design"]["stability"], "code": "allowable-stress"}
    source["materials"] = {"steel": STEEL | {"allowable_tension": 150, "allowable_compression": 80}}
    source["catalogs"] = {
        name: {"areas": draw.random.uniform(100, 1500, 3).round().tolist()} for name in source["groups"]
    }
    for name, group in source["groups"].items():
        group["candidates"] = [name]
    return source | {"braced": "*"}


def deck(draw, stability):
    """Two girders and a cross beam, in space, with a wheel on each girder."""
    span, width = draw.between(3, 6), draw.between(1.5, 3)
    members = _named({"AB": "near", "BC": "near", "DE": "far", "EF": "far", "BE": "cross"})
    members["BE"]["releases"] = draw.one({}, {"start": ["x", "y"], "end": ["x", "y", "z"]}, {"end": ["x"]})
    end, beside = draw.one(["z", "y", "rx"], "fixed"), [{"path": list("DEF"), "share": draw.one(1, 0.4)}]
    return problem(
        design=draw.settings(stability),
        nodes={name: [at % 3 * span / 2, at // 3 * width, 0] for at, name in enumerate("ABCDEF")},
        supports={
            "A, D": ["x", "y", "z", "rx"],
            "C": end,
            "F": draw.one(end, {"held": "y", "springs": {"z": 3000}}),
        },
        groups={name: draw.beam(draw.one(BEAMS, BEAMS, TUBES[2:])) for name in ("near", "far", "cross")},
        members=members,
        vehicles={"cart": {"axles": [draw.load(2, 10), draw.load(2, 10)], "spacings": [1.3]}},
        loads={
            "D": {"self_weight": draw.weight()},
            "L": {
                "moving": {
                    "vehicle": "cart",
                    "path": list("ABC"),
                    "beside": beside,
                    "on_members": draw.one(True, False),
                }
            },
            "W": {"nodal": {"B": [draw.load(-20, 20), draw.load(0, 4), draw.load(0, 4)]}},
        },
        combinations=draw.combinations(),
        deflection_limits=[{"members": "AB", "length_over": draw.between(200, 1000)}],
    )


def corner(draw, stability):
    """Two portals that share a column. Only the one that owns it says how it is braced."""
    height = draw.between(3, 5)

    def portal(column):
        span = draw.between(3, 6)
        return {
            "braced": "*",
            "nodes": {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0]},
            "supports": {"A": draw.one("pin", "fixed"), "D": draw.one("pin", "fixed")},
            "members": {"AB": {"nodes": ["A", "B"], **column}} | _named({"BC": "beams", "DC": "columns"}),
            "loads": {
                "L": {"span": [{"members": "BC", "load": [0, -draw.load(0, 5)]}]},
                "W": {"nodal": {"B": [draw.load(0, 8), draw.load(-30, 30)]}},
            },
        }

    braces = draw.one({}, {"unbraced_length": 0.5, "buckling_length": 1})
    own, other = (
        portal({"group": "shared", **braces}),
        portal({"same_as": "own/AB", "roll": draw.one(0, 0, 90)}),
    )
    return problem(
        design=draw.settings(stability),
        groups={name: draw.group(BEAMS[:-2], beam=True) for name in ("shared", "columns", "beams")},
        loads={"D": {"self_weight": draw.weight()}},
        combinations=draw.combinations(),
        parts={"own": own, "other": other},
    )


_KINDS = gable, braced_bay, runway, table, footbridge, jointed_footbridge
_KINDS += girder, floor, pratt, by_area, deck, corner
KINDS = {each.__name__: each for each in _KINDS}
PLAIN = 12  # seeds. The later ones are varied


def structure(kind, seed, scale=1.0):
    """Any three seeds in a row have each method of analysis."""
    draw = _Draw(seed, scale)
    source = KINDS[kind](draw, ("first-order", "direct", "effective-length")[seed % 3])
    return source if seed < PLAIN else varied(source, draw)
