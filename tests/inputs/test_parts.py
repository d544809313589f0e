"""Several plane parts in one file."""

import pytest

from sizer.inputs import load
from tests.inputs.examples import document, refusal, warned

BRIDGE = """\
[groups."*"]
material = "BJ37"
candidates = "jis:WF"
[groups.bracing]
candidates = "jis:L"
[loads.D]
self_weight = true

[parts.main]
count = 2
braced = ["A", "B"]
nodes = { A = [0, 0], B = [8, 0], C = [4, 3] }
supports = { A = "pin", B = "roller" }
loads.L.nodal = { C = [0, -20] }
deflection_limits = [{ max = 0.01 }]
[parts.main.members]
1 = { nodes = ["A", "B"], group = "chord" }
2 = { nodes = ["A", "C"], group = "bracing" }
3 = { nodes = ["B", "C"], group = "bracing" }

[parts.wind]
flat = true
weight_to = { "main/A, main/B" = 1, "main/C" = 2 }
nodes = { A = [0, 0], B = [8, 0], C = [4, 2] }
supports = { A = "pin", B = "roller" }
loads.L.nodal = { C = [0, -5] }
[parts.wind.members]
1 = { nodes = ["A", "B"], same_as = "main/1" }
2 = { nodes = ["A", "C"], group = "bracing" }
3 = { nodes = ["B", "C"], group = "bracing" }

[parts.floor]
count = 6
weight_to = ["wind/C"]
nodes = { A = [0, 0], B = [2, 0] }
supports = { A = "pin", B = "roller" }
groups.beam = { beam = true }
members.1 = { nodes = ["A", "B"], group = "beam" }
"""


def test_parts_are_flattened():
    problem = load(document(BRIDGE))
    assert set(problem.groups) == {"bracing", "main/chord", "floor/beam"}
    assert problem.loads["L"].nodal == {"main/C": (0, -20_000), "wind/C": (0, -5000)}
    assert problem.deflection_limits[0].nodes == ("main/A", "main/B", "main/C")
    assert "main/C" not in problem.braced and "wind/C" in problem.braced and warned(problem, "wind", "braced")
    shared = problem.members["wind/1"]
    assert (shared.same_as, shared.group, shared.weight_to) == ("main/1", "main/chord", ())
    assert [
        (problem.members[name].count, problem.members[name].weight_in_plane) for name in ("main/2", "wind/2")
    ] == [(2, True), (1, False)]
    assert any("overturning" in line for line in problem.not_checked)


def test_weight_is_handed_on_and_conserved():
    members = load(document(BRIDGE)).members
    # One wind bar is shared by two main trusses; six floor beams reach them through the wind truss.
    assert dict(members["wind/2"].weight_to) == pytest.approx(
        {"main/A": 1 / 8, "main/B": 1 / 8, "main/C": 1 / 4}
    )
    assert dict(members["floor/1"].weight_to) == pytest.approx(
        {"wind/C": 6, "main/A": 0.75, "main/B": 0.75, "main/C": 1.5}
    )


def test_a_load_on_a_group_reaches_shared_steel_once():
    problem = load(document(BRIDGE, loads__D__span={"groups": "main/chord", "load": [0, -1]}))
    assert [span.member for span in problem.loads["D"].spans] == ["main/1"]


def test_a_flat_part_that_hands_nothing_on():
    assert warned(load(document(BRIDGE, parts__wind__weight_to=None)), "wind", "loads nothing")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"parts__wind__nodes__B": [9, 0]}, "not the same steel"),
        ({"parts__wind__members__1__same_as": "2"}, "another part"),
        ({"parts__wind__members__1__group": "bracing"}, "takes the group"),
        ({"parts__wind__members__2__nodes": ["A", "main/C"]}, "own part"),
        ({"parts__main__weight_to": "floor/A"}, "main -> floor -> wind -> main"),
        ({"parts__floor__weight_to": "A"}, "its own node"),
        ({"parts__floor__supports": None}, "parts.floor.supports"),
        ({"parts__floor__loads__D": {"self_weight": 1.2}}, "different values"),
        ({"parts__floor__units": {}}, "parts.floor: unknown key 'units'"),
    ],
)
def test_refused(changes, words):
    assert words in refusal(document(BRIDGE, **changes))
