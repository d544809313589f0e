"""The search and its bound, against plain enumeration and against the real geometry."""

import random
from dataclasses import replace
from itertools import combinations, product
from math import cos, inf, radians, sin, tan

import numpy as np
import pytest

import sizer
from sizer.connections.gusset import polygon
from sizer.connections.gusset.joint import BuiltJoint, finished
from sizer.connections.gusset.offer import all_layouts
from sizer.connections.gusset.pieces import plain_pieces
from sizer.connections.gusset.search import NodeSearch, fan_about
from sizer.connections.kind import Site
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import size_members
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.optimise.forecast.checked import FullCheck
from tests.joints.models import king_post


def every_layout(end):
    return [each.take(row) for each in all_layouts(end) for row in range(np.size(each.overhang))]


def passes(checks):
    return all(check.ratio <= PASS_LIMIT for check in checks)


def lightest_joint(assembly, loads):
    """Every plate with every combination of layouts, the lightest first, until one passes its checks."""
    layouts = [[each for each in every_layout(end) if each.rows <= 5] for end in assembly.ends]
    joints = [
        finished(assembly, chosen, thickness, loads)
        for thickness in assembly.node.joint.thicknesses
        for chosen in product(*layouts)
    ]
    for joint in sorted(joints, key=lambda each: each.mass):
        ends = (passes(joint.end_checks(slot, each)) for slot, each in enumerate(loads.ends))
        if all(ends) and passes(joint.node_checks(loads)):
            return joint
    return None


def enumerated(document):
    """The least mass over all sections, layouts and plates. No weight loads the truss, so nodes are apart."""
    judge, known, least = Judge(sizer.load(document)), {}, inf
    structure, model, (kind,) = judge.structure, judge.joints, judge.joints.kinds
    for sections in product(*(group.candidates for group in structure.groups)):
        design = Design(
            {group.name: Choice(each) for group, each in zip(structure.groups, sections, strict=True)}
        )
        sized = size_members(structure, design)
        site = Site(design.groups, model.strengths(sized), model.loads(judge.respond(design), sized))
        joints = {}
        for name, node in kind.nodes.items():
            assembly = kind.model.assembly(node, design.groups)
            if (key := (name, assembly.ends)) not in known:
                known[key] = lightest_joint(assembly, kind.loads(assembly, site))
            joints[name] = known[key]
        if all(joints.values()):
            found = judge.assess(
                replace(design, joints={name: each.design() for name, each in joints.items()})
            )
            least = min(least, found.mass if found.passes else inf)
    return least


@pytest.mark.parametrize("load", [90, 150])
def test_the_design_is_that_of_enumeration_and_the_bound_is_not_above_it(load):
    offered = {
        "tie": ["L 50x50x5", "L 65x65x5", "L 65x65x6"],
        "rafter": ["L 90x90x7", "L 100x100x10"],
        "post": ["L 50x50x5", "L 60x60x5"],
    }
    document = king_post(
        offered, load, {"plates": [10, 16], "bolt_diameters": [16]}, shop={"merge_plates": False}
    )
    result, least = sizer.size(document), enumerated(document)
    assert result["lower_bound"] <= least < inf
    assert result["mass"] <= 1.005 * least
    assert result["lower_bound"] > result["member_mass"]


def test_members_first_and_joints_afterwards_is_impossible_where_no_bolt_fits():
    together = king_post(["L 40x40x4", "L 50x50x5", "L 75x75x6"], 40, {"bolt_diameters": [16]})
    alone = sizer.size({key: value for key, value in together.items() if key != "joints"})
    assert sizer.size(together)["status"] in ("feasible", "optimal")
    together["groups"] = {name: {"section": group["section"]} for name, group in alone["groups"].items()}
    afterwards = sizer.size(together)
    assert afterwards["status"] == "infeasible"
    assert any("bolt-fit" in line and "L 40x40x4" in line for line in afterwards["warnings"])


def test_a_heavier_profile_wins_where_its_joints_are_lighter():
    """The narrow web takes one long line of bolts, and so a large gusset."""
    offered = {
        "tie": ["WF 125x60x6x8"],
        "rafter": ["WF 100x100x6x8", "WF 198x99x4.5x7"],
        "post": ["WF 100x50x5x7"],
    }
    documents = king_post(offered, 360), king_post({**offered, "rafter": ["WF 100x100x6x8"]}, 360)
    for document in documents:
        document["groups"]["rafter"]["buckling_length"] = 0.8
    together, afterwards = map(sizer.size, documents)
    assert together["groups"]["rafter"]["section"] == "WF 198x99x4.5x7"
    assert together["member_mass"] > afterwards["member_mass"]
    assert together["mass"] < afterwards["mass"]


@pytest.mark.parametrize(
    ("candidates", "joints", "code"),
    [
        (["2L 65x65x8 gap 12", "2L 90x90x10 gap 12"], {"chord": "spliced"}, "aashto-1994"),
        (["2L 65x65x6 gap 8", "2L 75x75x6 gap 8"], {"fastener": "welded"}, "sni1729-2002"),
        (["SHS 50x50x2.3", "SHS 75x75x3.2"], {"bolt_diameters": [16]}, "aisc360-10"),
        (["WF 200x200x8x12", "WF 250x250x9x14"], {"gussets": 2, "chord": "spliced"}, "aashto-2020"),
    ],
)
def test_what_is_sized_and_saved_passes_its_check(candidates, joints, code, tmp_path):
    problem = sizer.load(king_post(candidates, 80, joints, weight=True, design={"code": code}))
    sized = sizer.size(problem)
    sizer.inputs.save(problem, sized.assessment.design, tmp_path / "sized.toml")
    checked = sizer.check(tmp_path / "sized.toml")
    assert checked["status"] == "pass"
    assert set(checked["connections"]) == {"A", "B", "C", "D"}
    assert checked["mass"] == pytest.approx(sized["mass"], rel=1e-12)
    assert sized["member_mass"] * 0.9 < sized["lower_bound"] <= sized["mass"]


def test_a_redundant_truss_that_carries_its_joints():
    document = king_post(["L 50x50x5", "L 75x75x6", "L 90x90x7"], 60, weight=True)
    document["supports"]["D"] = "roller"
    result = sizer.size(document)
    assert result["status"] == "feasible"
    assert 0.5 * result["mass"] < result["lower_bound"] < result["mass"]


def test_in_space_the_ends_are_sized_and_the_nodes_plates_are_not_checked():
    names = ("AB", "BC", "CA", "AD", "BD", "CD")
    document = king_post({"bars": ["L 50x50x5", "L 75x75x6", "L 90x90x7"]})
    del document["braced"]
    document |= {
        "nodes": {"A": [0, 0, 0], "B": [3, 0, 0], "C": [1.5, 2.5, 0], "D": [1.5, 1, 2]},
        "supports": {"A": "pin", "B": ["y", "z"], "C": ["z"]},
        "members": {name: {"nodes": list(name), "group": "bars"} for name in names},
        "loads": {"P": {"nodal": {"D": [10, 0, -100]}}},
    }
    result = sizer.size(document)
    assert result["status"] == "optimal"
    assert all(
        end["bolts"] >= 2 for joint in result["connections"].values() for end in joint["ends"].values()
    )
    assert any("plates of the nodes in space" in line for line in result["not_checked"])
    joint = result["connections"]["D"]
    strut = joint["ends"]["AD"]
    width = 2 * (strut["rows"] - 1) * strut["pitch"] * tan(radians(30))
    assert width < 2 * 75
    (check,) = (check for check in strut["checks"] if check["name"] == "whitmore-yield")
    assert check["capacity"] == pytest.approx(0.9 * 250 * width * joint["plate_thickness"] / 1000)


def test_a_section_that_cannot_lie_on_the_gussets_is_named():
    result = sizer.size(king_post(["BOX 300x300x10x10"]))
    assert result["status"] == "infeasible"
    assert any("needs a gusset on each web: set gussets = 2" in line for line in result["warnings"])


SECTIONS = ["L 75x75x6", "2L 100x100x10 gap 10", "T 150x200x12x12", "C 200x80x7.5x11", "SHS 75x75x3.2"]


def random_joints(seed, count):
    """Layouts at the hub of a star of bars, of random sections and angles, some of them in line."""
    rng = random.Random(seed)
    angles = rng.sample(range(15, 360, 15), rng.randint(1, 4))
    angles = sorted({*angles, *rng.choice([[0], [0, 180], [0, 180], [0, 170]])})
    document = king_post(
        {"chord": SECTIONS, "web": SECTIONS}, joints={"fastener": rng.choice(["bolted", "bolted", "welded"])}
    )
    document["joints"]["chord"] = rng.choice(["continuous", "spliced"])
    document |= {
        "nodes": {"O": [0, 0]} | {f"N{a}": [3 * cos(radians(a)), 3 * sin(radians(a))] for a in angles},
        "supports": {f"N{a}": "pin" for a in angles} | rng.choice([{}, {"O": "pin"}]),
        "members": {
            f"M{a}": {"nodes": ["O", f"N{a}"], "group": "web" if a % 180 else "chord"} for a in angles
        },
        "loads": {"P": {"nodal": {"O": [1, 1]}}},
    }
    judge = Judge(sizer.load(document))
    if (kind := judge.joints.kind.get("O")) is None:
        return
    for _ in range(count):
        design = Design(
            {group.name: Choice(rng.choice(group.candidates)) for group in judge.structure.groups}
        )
        assembly = kind.model.assembly(kind.nodes["O"], design.groups)
        sets = (rng.choice(list(all_layouts(end))) for end in assembly.ends)
        layouts = tuple(each.take(rng.randrange(np.size(each.overhang))) for each in sets)
        yield BuiltJoint(assembly, layouts, 10.0)


@pytest.mark.parametrize("seed", range(30))
def test_the_ends_shares_never_exceed_the_real_outline(seed):
    """About any reference, and with any setbacks up to the real ones."""
    joints = list(random_joints(seed, 8))
    for reference, joint, nearer in product(joints[:4], joints, (1.0, 0.5)):
        fan = fan_about(reference)
        shares = (
            fan.price(each.end, slot, nearer * joint.assembly.setbacks[slot], each.lap, each.band, 10.0)
            for slot, each in enumerate(joint.layouts)
        )
        assert sum(shares) <= sum(each.mass for each in plain_pieces(joint)[: len(joint.plates)]) * (1 + 1e-9)


def apart(first, second):
    """Whether an edge of the first convex polygon has all of the second on its outside."""
    turning = 1 if polygon.area(first) > 0 else -1
    return any(
        all(turning * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) <= 1e-6 for x, y in second)
        for (x0, y0), (x1, y1) in polygon.edges(first)
    )


@pytest.mark.parametrize("seed", range(30))
def test_members_clear_each_other(seed):
    for joint in random_joints(seed, 3):
        bodies = [
            joint.placed(
                slot,
                polygon.rectangle(
                    (-3000 if end.through else joint.along(slot)[0], 3000), end.attachment.body
                ),
            )
            for slot, end in enumerate(joint.assembly.ends)
        ]
        assert all(apart(a, b) or apart(b, a) for a, b in combinations(bodies, 2))


def warren(load, **joints):
    """Three panels under a load at the middle of the top chord, which is not braced there."""
    pairs = map(
        str.split,
        ["B0 B1", "B1 B2", "B2 B3", "T1 T2", "T2 T3", "B0 T1", "T1 B1", "B1 T2", "T2 B2", "B2 T3", "T3 B3"],
    )
    return {
        "format": 1,
        "braced": ["B*", "T1", "T3"],
        "design": {"code": "aisc360-16"},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {
            "chord": {"candidates": ["2L 100x100x10 gap 16"]},
            "web": {"candidates": ["2L 75x75x6 gap 16"]},
        },
        "nodes": {f"B{n}": [2 * n, 0] for n in range(4)} | {f"T{n}": [2 * n - 1, 1.2] for n in (1, 2, 3)},
        "supports": {"B0": "pin", "B3": "roller"},
        "members": {a + b: {"nodes": [a, b], "group": "chord" if a[0] == b[0] else "web"} for a, b in pairs},
        "loads": {"P": {"nodal": {"T2": [0, -load]}}},
        "joints": {"bolt_diameters": [16], **joints},
    }


def test_gussets_are_thickened_where_their_give_lets_the_truss_buckle_sideways():
    bare = {"shop": {"full_splices": False}}
    thin = sizer.size(warren(40, chord="spliced", plates=[6]) | bare).to_dict()
    assert [limit["name"] for limit in thin["limits"] if limit["ratio"] > 1] == ["stability"]
    assert max(joint["ratio"] for joint in thin["connections"].values()) < 1
    stiff = sizer.size(warren(40, chord="spliced", plates=[6, 16]) | bare).to_dict()
    assert stiff["status"] == "feasible"
    assert stiff["connections"]["T2"]["plate_thickness"] == 16
    assert (
        sizer.size(warren(40, chord="spliced", plates=[6]))["status"] == "feasible"
    )  # covers leave no hinge


def test_a_joint_is_designed_once_for_its_mirror_image_and_for_later_steps(monkeypatch):
    searched, best = [], NodeSearch.best
    monkeypatch.setattr(
        NodeSearch, "best", lambda self, stop: searched.append(self.node.name) or best(self, stop)
    )
    space = FullCheck(Judge(sizer.load(warren(150, plates=[6, 10, 16]) | {"braced": ["*"]})))
    for _ in range(2):
        fitting = space.joints.fit(space.design(np.zeros(2, dtype=int)), lambda: False)
    assert searched == ["B0", "B1", "T1", "T2"]
    assert space.judge.assess(fitting.design).passes
