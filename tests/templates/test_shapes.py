"""Each type is stable, and its forces are those of the method of sections."""

from collections import Counter
from math import hypot, sqrt

import numpy as np
import pytest

from sizer.errors import InputError
from tests.templates.models import PARALLEL, ROOFS, forces, problem

PLANE = [
    *((kind, n, {"deck": deck}) for kind in PARALLEL for n in (4, 5, 6, 7) for deck in ("bottom", "top")),
    *((kind, n, {}) for kind in ROOFS for n in (4, 6, 8, 10, 12, 16, 24)),
    ("warren", 2, {}),
    ("pratt", 3, {}),
]


def mechanisms_and_redundancy(model):
    """From the rank of the equilibrium matrix."""
    axes = "xyz"[: model.dimension]
    held = {(node, axis) for node, support in model.supports.items() for axis in support.held}
    free = {
        (n, a): i
        for i, (n, a) in enumerate(f for f in ((n, a) for n in model.nodes for a in axes) if f not in held)
    }
    matrix = np.zeros((len(free), len(model.members)))
    for column, member in enumerate(model.members.values()):
        cosines = np.subtract(*(model.nodes[node] for node in member.nodes)) / member.length
        for node, sign in zip(member.nodes, (1, -1), strict=True):
            for axis, cosine in zip(axes, cosines, strict=True):
                if (node, axis) in free:
                    matrix[free[node, axis], column] = sign * cosine
    rank = np.linalg.matrix_rank(matrix, tol=1e-7)
    return len(free) - rank, len(model.members) - rank


@pytest.mark.parametrize(("kind", "panels", "keys"), PLANE)
def test_plane_trusses_are_stable_and_determinate(kind, panels, keys):
    assert mechanisms_and_redundancy(problem(kind, panels, keys)) == (0, 0)


@pytest.mark.parametrize("panels", [4, 5, 8, 9])
def test_the_tie_is_a_tied_archs_one_redundant(panels):
    assert mechanisms_and_redundancy(problem("tied-arch", panels)) == (0, 1)


@pytest.mark.parametrize(
    ("kind", "panels", "keys"),
    [
        *(("tower", n, {}) for n in (1, 2, 3)),
        *(("grid", n, {"width": 16}) for n in (2, 3, 6)),
        ("grid", 2, {"columns": 2}),
        ("grid", 5, {"columns": 2}),
        ("grid", 6, {"columns": [3, 2], "panels_across": 3}),
    ],
)
def test_space_trusses_are_stable(kind, panels, keys):
    assert mechanisms_and_redundancy(problem(kind, panels, keys))[0] == 0


def test_pratt():
    # 40 kN at each of five nodes: the reaction to them is 100, and the moments at B2 and B3 are 640 and 720.
    found = forces("pratt")
    expected = {"T2-T3": -720 / 3, "B2-B3": 640 / 3, "B0-T1": -100 * 5 / 3, "T1-B2": 60 * 5 / 3, "B1-T1": 40}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_howe():
    found = forces("howe")
    assert [found["B2-B3"], found["T2-T3"], found["B1-T2"]] == pytest.approx([240, -640 / 3, -100])


def test_warren():
    found = forces("warren")
    assert [found["T3-T4"], found["B0-T1"]] == pytest.approx([-240, -100 * hypot(2, 3) / 3])


def test_warren_with_verticals_has_hangers_and_idle_posts():
    found = forces("warren-verticals")
    assert [found["B1-T1"], found["B2-T2"], found["B3-T3"]] == pytest.approx([40, 0, 40], abs=1e-6)


def test_a_ks_two_diagonals_share_the_shear():
    found = forces("k")
    half = 60 / 2 * hypot(4, 1.5) / 1.5
    assert [found["B2-M1"], found["M1-T2"]] == pytest.approx([half, -half])


@pytest.mark.parametrize("deck", ["bottom", "top"])
@pytest.mark.parametrize(("kind", "sign"), [("pratt", 1), ("howe", -1)])
def test_diagonals_keep_their_sign_wherever_the_deck_is(kind, sign, deck):
    model, found = problem(kind, 8, {"deck": deck}), forces(kind, 8, {"deck": deck})
    assert {np.sign(found[m.name]) for m in model.members.values() if m.group == "diagonal"} == {sign}


def test_compound_fink():
    # With P at each node of a 30° roof, the end rafter takes 7 P, and the struts 0.866 P or twice that.
    keys = {"depth": None, "pitch": 30, "loads": {"L": {"on": "roof", "per_length": 1, "projected": True}}}
    found, p = forces("fink", 8, keys), 3
    expected = {"B0-T1": -7 * p, "T1-B1": -p * sqrt(3) / 2, "T2-B2": -p * sqrt(3), "B2-B3": 2 * p * sqrt(3)}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_howe_roofs_king_post():
    # Each diagonal brings half a panel load down, and so the middle vertical holds (n/2 - 1) of them.
    keys = {"loads": {"L": {"on": "roof", "per_length": 1, "projected": True}}}
    assert forces("howe-roof", 6, keys)["B3-T3"] == pytest.approx(2 * 4)


def test_a_grid_of_ten_thousand_bars_in_zones_on_columns():
    model = problem("grid", 36, {"span": 108, "columns": [4, 4], "grouping": "zone", "zones": 200})
    sizes = Counter(member.group for member in model.members.values())
    assert (len(model.members), len(sizes), len(model.supports)) == (8 * 36**2, 200, 16)
    assert max(sizes.values()) <= 4 * min(sizes.values())
    along = sorted({model.nodes[node][0] for node in model.supports})
    assert along == pytest.approx([1500, 37_500, 70_500, 106_500])


@pytest.mark.parametrize(
    ("kind", "panels", "keys", "message"),
    [
        ("fink", 7, {}, "template.panels: type 'fink' needs an even number, 4 or more, not 7"),
        ("howe-roof", 5, {}, "an even number"),
        ("k", 3, {}, "needs 4 or more"),
        ("pratt", 2.5, {}, "whole number"),
        ("pratt", 1e9, {}, "at most 1000"),
        ("pratt", 6, {"depth": 0}, "template.depth: must be more than 0"),
        ("pratt", 6, {"span": None}, "needs `span`"),
        ("pratt", 6, {"pitch": 20}, "template.pitch: type 'pratt' has no use for this"),
        ("prat", 6, {}, "Did you mean 'pratt'"),
        ("fink", 8, {"pitch": 20}, "either `depth` or `pitch`"),
        ("fink", 8, {"depth": 12}, "up to 40°"),
        ("tied-arch", 8, {"rib_depth": 3}, "rib_depth"),
        ("grid", 4, {"columns": 5}, "5 panels or more"),
        ("grid", 1000, {}, "8,000,000 members, and the limit is"),
        ("grid", 4, {"grouping": "zone"}, "needs `zones`"),
    ],
)
def test_refused(kind, panels, keys, message):
    with pytest.raises(InputError, match=message):
        problem(kind, panels, keys)
