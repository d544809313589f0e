"""Random space frames with releases, rolls, springs and span loads, against PyNiteFEA."""

from itertools import combinations

import numpy as np
import pytest

import sizer
from tests.frames.build import IX, IY, A, E, G, J, problem

Pynite = pytest.importorskip("Pynite")
NAMES = "ABCDEFGH"


def random_frame(seed):
    """A rigid chain from a fixed support keeps it stable, whatever the other members release."""
    rng = np.random.default_rng(seed)
    nodes = {name: rng.uniform(0, 6000, 3).tolist() for name in NAMES}
    members, spans = {}, []
    for a, b in combinations(NAMES, 2):
        chain = NAMES.index(b) - NAMES.index(a) == 1
        if chain or rng.random() < 0.4:
            start, end = (
                [axis for axis in axes if not chain and rng.random() < 0.4] for axes in ("xyz", "xy")
            )
            members[a + b] = {"roll": rng.uniform(-180, 180), "releases": {"start": start, "end": end}}
            at, first, last = np.sort(rng.uniform(0.05, 0.95, 3))[rng.permutation(3)] * np.linalg.norm(
                np.subtract(nodes[a], nodes[b])
            )
            spans += [
                {"members": a + b, "force": rng.normal(0, 5000, 3).tolist(), "at": at},
                {
                    "members": a + b,
                    "load": rng.normal(0, 3, 3).tolist(),
                    "end_load": rng.normal(0, 3, 3).tolist(),
                    "start": min(first, last),
                    "end": max(first, last),
                },
            ]
    nodal = {name: (rng.normal(0, 1, 6) * np.repeat([1e4, 1e6], 3)).tolist() for name in "CEG"}
    supports = {"A": "fixed", "D": "pin", "H": {"held": ["z"], "springs": {"x": 800.0, "ry": 2e9}}}
    return problem(nodes, supports, members, {"Q": {"nodal": nodal, "span": spans, "self_weight": True}})


def in_pynite(source):
    model = Pynite.FEModel3D()
    model.add_material("steel", E, G, 0.3, 7.85e-6 * 9.80665)
    model.add_section("all", A, IY, IX, J)
    for name, place in source["nodes"].items():
        model.add_node(name, *place)
    for name, keys in source["members"].items():
        model.add_member(name, *name, "steel", "all")
        # PyNite takes Y as up. Turn its y axis on to ours, which starts in the vertical plane.
        along, y, z = model.members[name].T()[:3, :3]
        up = np.array([0, 0, 1]) - along * along[2]
        model.members[name].rotation = np.degrees(np.arctan2(up @ z, up @ y)) + keys["roll"]
        free = {
            f"R{theirs}{end}": ours in keys["releases"][side]
            for ours, theirs in zip("xyz", "zyx", strict=True)
            for side, end in (("start", "i"), ("end", "j"))
        }
        model.def_releases(name, **free)
    model.def_support("A", *[True] * 6)
    model.def_support("D", *[True] * 3)
    model.def_support("H", support_DZ=True)
    model.def_support_spring("H", "DX", 800.0)
    model.def_support_spring("H", "RY", 2e9)
    case = source["loads"]["Q"]
    for name, load in case["nodal"].items():
        for direction, value in zip(("FX", "FY", "FZ", "MX", "MY", "MZ"), load, strict=True):
            model.add_node_load(name, direction, value)
    for span in case["span"]:
        for axis, direction in enumerate(("FX", "FY", "FZ")):
            if "at" in span:
                model.add_member_pt_load(span["members"], direction, span["force"][axis], span["at"])
            else:
                ends = span["load"][axis], span["end_load"][axis], span["start"], span["end"]
                model.add_member_dist_load(span["members"], direction, *ends)
    model.add_member_self_weight("FZ", -1)
    model.analyze_linear(check_stability=False)
    return model


def assert_close(ours, theirs):
    assert np.abs(np.subtract(ours, theirs)).max() <= 1e-6 * np.abs(theirs).max()


@pytest.mark.parametrize("seed", range(4))
def test_random_space_frame(seed):
    source = random_frame(seed)
    result, model = sizer.check(source), in_pynite(source)
    case = result["load_cases"]["Q"]

    def nodal(names, *keys):
        return [[getattr(model.nodes[name], key)["Combo 1"] for key in keys] for name in names]

    assert_close([case["displacements"][name] for name in NAMES], nodal(NAMES, "DX", "DY", "DZ"))
    reactions = np.array([case["reactions"][name] for name in "ADH"])
    assert_close(reactions[:, :3], nodal("ADH", "RxnFX", "RxnFY", "RxnFZ"))
    assert_close(reactions[:, 3:], nodal("ADH", "RxnMX", "RxnMY", "RxnMZ"))
    for name, beam in result["beams"].items():
        member, at, found = model.members[name], np.array(beam["at"]), beam["cases"]["Q"]
        # Shear and axial force jump at a point load, where a station stands twice.
        single = np.flatnonzero((np.diff(at, prepend=-1) > 0) & (np.diff(at, append=np.inf) > 0))[::2]
        places = np.minimum(at[single], member.L())
        ends = np.array([member.deflection("dy", x) for x in (0, member.L())])
        for ours, theirs in {
            "axial": [-member.axial(x) for x in places],
            "moment_x": [-member.moment("Mz", x) for x in places],
            "moment_y": [member.moment("My", x) for x in places],
            "shear_y": [member.shear("Fy", x) for x in places],
            "deflection": [member.deflection("dy", x) - np.interp(x, [0, member.L()], ends) for x in places],
        }.items():
            if ours == "deflection":
                roll = np.radians(source["members"][name]["roll"])
                values = np.cos(roll) * np.array(found["deflection_y"]) - np.sin(roll) * np.array(
                    found["deflection_x"]
                )
            else:
                values = np.array(found[ours])
            assert_close(values[single], theirs)
