"""The quick judge against known answers, and then `size` against the quick judge."""

from math import pi

import pytest

import sizer
from tests.collapse import known
from tests.collapse.elastic import buckling
from tests.collapse.hunt import SAFE, modelled
from tests.collapse.movement import described
from tests.collapse.structures import kind_of, structure

# One of each kind, and then more of those that are apt to buckle whole: sparse girders, lattice columns and masts.
SEEDS = [*(seed for seed in range(20) if seed not in (5, 8, 13)), 25, 48, 53]
SEEDS += [21, 79, 81, 99, 119, 121, 139, 141, 199, 241, 259, 24, 64, 104, 184, 26, 46, 206, 266, 286]


# The least inertias, in cm⁴, are from the JIS tables. That of the angle is about its principal axis.
@pytest.mark.parametrize(
    ("section", "inertia"), [("SHS 100x100x4", 226), ("WF 200x100x5.5x8", 134), ("L 75x75x6", 19.0)]
)
def test_a_pinned_strut_buckles_at_eulers_load(section, inertia):
    euler = pi**2 * 200_000 * inertia * 1e4 / 4000**2 / 1000
    assert buckling(*known.strut(section, 4, euler))[0] == pytest.approx(1, rel=0.01)


# By another program for frames with rigid joints. As solid cantilevers, the first two give 0.58 and 0.50 by hand.
@pytest.mark.parametrize(
    ("build", "factor", "words"),
    [
        (known.lattice_column, 0.57, "move in the plane"),
        (lambda: known.lattice_column("hinged"), 0.57, "move in the plane"),
        (lambda: known.mast(0.4, 12, 1), 0.51, "12 move"),
        (lambda: known.mast(1.2, 6, 1.2), 7.3, ""),
        (known.stepped_chord, 0.37, "move out of the plane"),
        (known.braced_girder, 5.1, ""),
    ],
)
def test_a_whole_structure_buckles_at_its_known_factor(build, factor, words):
    frame, loadings = build()
    found, _, mode = buckling(frame, loadings)
    assert found == pytest.approx(factor, rel=0.02)
    assert words in described(frame, mode)


def test_an_underslung_truss_that_rolls_about_its_braces_gets_no_design():
    """Loaded to collapse, such a truss falls at a fifth of its load, although its elastic factor is over 2."""
    assert sizer.size(structure(8)).design is None


@pytest.mark.parametrize("seed", SEEDS, ids=lambda seed: f"{seed}-{kind_of(seed)}")
def test_a_sized_structure_does_not_buckle_below_its_load(seed):
    problem = sizer.load(structure(seed))
    result = sizer.size(problem)
    assert result.status in SAFE
    frame, loadings = modelled(problem, result)
    factor, loading, mode = buckling(frame, loadings)
    assert factor >= 1, f"in {loading.name}, {described(frame, mode)}"
