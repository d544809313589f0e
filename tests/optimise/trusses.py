"""Small trusses as problem files, and their optimum by trying every design."""

from itertools import product

import numpy as np

from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import all_choices
from sizer.model import Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial

TUBES = [
    "SHS 40x40x2.3",
    "SHS 50x50x3.2",
    "SHS 60x60x2.3",
    "SHS 75x75x3.2",
    "SHS 100x100x3.2",
    "SHS 100x100x6",
]


def girder(panels, group_of, candidates, *, crossed=False, depth=1.5, panel=2.0, load=20.0):
    """A Pratt truss of 4 × panels + 1 bars, or with both diagonals. `group_of(kind, number)` names a bar's group."""
    nodes = {f"{row}{i}": [i * panel, y] for row, y in (("L", 0.0), ("U", depth)) for i in range(panels + 1)}
    bars = [("post", i, f"L{i}", f"U{i}") for i in range(panels + 1)]
    for i in range(panels):
        bars += [("top", i, f"U{i}", f"U{i + 1}"), ("bottom", i, f"L{i}", f"L{i + 1}")]
        falling, rising = (f"U{i}", f"L{i + 1}"), (f"L{i}", f"U{i + 1}")
        own = [falling, rising] if crossed else [falling if 2 * i < panels else rising]
        bars += [("diagonal", i, *ends) for ends in own]
    members = {f"{a}-{b}": {"nodes": [a, b], "group": group_of(kind, i)} for kind, i, a, b in bars}
    inner = [f"L{i}" for i in range(1, panels)]
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN", "section": "mm", "stress": "MPa", "mass": "kg"},
        "design": {"code": "aisc360-16", "method": "lrfd"},
        "materials": {"steel": {"grade": "BJ37"}},
        "nodes": nodes,
        "supports": {"L0": "pin", f"L{panels}": "roller"},
        "groups": {
            each["group"]: {"material": "steel", "candidates": candidates} for each in members.values()
        },
        "members": members,
        "loads": {
            "D": {"self_weight": True, "nodal": {node: [0, -load / 2] for node in inner}},
            "L": {"nodal": {node: [0, -load] for node in inner}},
        },
        "combinations": {
            "U": {"factors": {"D": 1.2, "L": 1.6}},
            "S": {"factors": {"D": 1.0, "L": 1.0}, "limit_state": "service"},
        },
    }


def by_kind(kind, _):
    return kind


def by_bar(kind, number):
    return f"{kind}{number}"


def limited(source, most):
    """With a limit on every node's vertical deflection, in mm."""
    return source | {"deflection_limits": [{"directions": ["y"], "max": f"{most} mm"}]}


def passing_designs(problem):
    """The space, and the picks of every design in it that passes, each by its own analysis."""
    space = FullCheck(Judge(problem)).tables
    designs = map(np.array, product(*map(np.flatnonzero, space.offered)))
    return space, [picks for picks in designs if TableTrial(space, picks).passes]


def enumerated(problem):
    """The least mass that passes, or infinity."""
    space, passing = passing_designs(problem)
    return min(map(space.price_of, passing), default=np.inf)


def judged_optimum(problem):
    """The least price that passes, or infinity, with no search code but the list of choices."""
    judge = Judge(problem)
    names = list(judge.structure.group_index)
    designs = (Design(dict(zip(names, each, strict=True))) for each in product(*all_choices(judge.structure)))
    verdicts = (judge.assess(design) for design in designs)
    return min((found.price for found in verdicts if found.passes), default=np.inf)


def random_truss(seed, redundant, groups=4, candidates=4):
    """A small plane truss with self-weight, and by chance a vehicle, springs, fatigue and fabricators' rules."""
    random = np.random.default_rng(seed)
    panels = int(random.integers(2, 5))
    crossed = redundant and random.random() < 0.6
    names = iter([*random.permutation(groups), *random.integers(groups, size=40)])
    source = girder(panels, lambda *_: f"G{next(names)}", [], crossed=crossed, load=random.uniform(1, 15))
    for place in source["nodes"].values():
        place[:] = (place + random.uniform(-0.3, 0.3, 2)).tolist()
    for group in source["groups"].values():
        group["candidates"] = random.choice(TUBES, candidates, replace=False).tolist()
    loads, last = source["loads"], f"L{panels}"
    # Heavy enough to change the design, and lifted by wind, so that weight sometimes helps.
    loads["D"]["self_weight"] = random.choice([1.0, 10.0, 30.0]).item()
    loads["W"] = {"nodal": {"U1": random.uniform([-20, 0], [20, 80]).tolist()}}
    source["combinations"]["UW"] = {
        "factors": {"D": 0.9, "W": 1.0},
        "multiplier": random.choice([1, 1.25]).item(),
    }
    if random.random() < 0.4:
        source["supports"][last] = {"springs": {"y": random.uniform(5e3, 5e4)}}
    if redundant and not crossed:
        source["supports"]["L1"] = (
            {"springs": {"y": random.uniform(1e3, 5e4)}} if random.random() < 0.5 else "pin"
        )
    if random.random() < 0.5:
        source["vehicles"] = {"cart": {"axles": random.uniform(5, 25, 2).tolist(), "spacings": [1.3]}}
        loads["L"] = {"moving": {"vehicle": "cart", "path": f"L0..{last}", "impact": 0}}
        if random.random() < 0.4:
            source["combinations"]["F"] = {"factors": {"L": 0.5}, "limit_state": "fatigue"}
            source["groups"]["G0"]["fatigue_category"] = "D"
    if random.random() < 0.2:
        source["variety"] = [{"max": 2}]
    if random.random() < 0.2:
        source["fits"] = [
            {"inner": "G0", "inner_dimension": "width", "outer": "G1", "outer_dimension": "width", "max": 40}
        ]
    return limited(source, random.uniform(0.8, 3.5) * panels**1.5)


class Uncapped(Search):
    """Keeps no best design, which would cap any bound at its own price."""

    def __init__(self, space):
        super().__init__(space, Budget())
        self.nearest = self.attempt(space.offered.argmax(axis=1))

    def attempt(self, picks):
        return self.space.analyse(picks, self.budget)
