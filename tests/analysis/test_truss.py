"""Trusses against PyNiteFEA and hand calculations."""

from itertools import combinations

import numpy as np
import pytest
from Pynite import FEModel3D

from sizer.analysis import Truss, cholesky
from sizer.errors import InputError, MechanismError

E = 200e3


def random_truss(seed, dimension):
    """Each node is joined to the few before it; the last rests on springs."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 6000, (9, dimension))
    ends = np.array([(a, b) for a, b in combinations(range(9), 2) if b - a <= dimension + 1])
    held, springs = np.zeros(points.shape, bool), np.zeros(points.shape)
    held[:dimension], springs[-1] = True, rng.uniform(1e3, 1e4, dimension)
    return points, ends, held, springs, rng.uniform(300, 5000, len(ends)), rng.normal(0, 1e4, points.shape)


def pynite(points, ends, held, springs, areas, loads):
    model, pad = FEModel3D(), ((0, 0), (0, 3 - points.shape[1]))
    model.add_material("steel", E, 77e3, 0.3, 0)
    for node, (point, fixed) in enumerate(
        zip(np.pad(points, pad), np.pad(held, pad, constant_values=True), strict=True)
    ):
        model.add_node(f"N{node}", *point)
        model.def_support(f"N{node}", *map(bool, fixed), True, True, True)
        for axis, load, spring in zip("XYZ", loads[node], springs[node], strict=False):
            model.add_node_load(f"N{node}", f"F{axis}", load)
            if spring:
                model.def_support_spring(f"N{node}", f"D{axis}", spring)
    for bar, ((first, second), area) in enumerate(zip(ends, areas, strict=True)):
        model.add_section(f"S{bar}", area, 1, 1, 1)
        model.add_member(f"M{bar}", f"N{first}", f"N{second}", "steel", f"S{bar}")
        model.def_releases(f"M{bar}", Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    model.analyze_linear(check_stability=False)
    axes, nodes = "XYZ"[: points.shape[1]], model.nodes.values()
    return (
        [getattr(node, f"D{axis}")["Combo 1"] for node in nodes for axis in axes],
        [-member.axial(0) for member in model.members.values()],
        [getattr(node, f"RxnF{axis}")["Combo 1"] for node in nodes for axis in axes],
    )


@pytest.mark.parametrize("widest_band", [0, 1000], ids=["fronts", "band"])
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_random_trusses_agree_with_pynite(seed, dimension, widest_band, monkeypatch):
    monkeypatch.setattr(cholesky, "WIDEST_BAND", widest_band)
    points, ends, held, springs, areas, loads = model = random_truss(seed, dimension)
    truss = Truss(points, ends, held, springs)
    solved = truss.solve(E * areas / truss.lengths, loads.reshape(-1, 1))
    for ours, theirs in zip(
        (solved.displacements, solved.forces, solved.reactions), pynite(*model), strict=True
    ):
        assert ours[:, 0] == pytest.approx(theirs, abs=1e-8 * np.abs(theirs).max())


def triangle(held=((True, True), (False, True), (False, False))):
    return Truss(np.array([[0, 0], [8000, 0], [4000, 3000]]), [[0, 1], [0, 2], [1, 2]], held)


def test_a_triangle_by_hand_and_an_empty_case():
    truss, loads = triangle(), np.zeros((6, 2))
    loads[5, 0] = -60
    solved = truss.solve(np.ones(3), loads)
    assert truss.redundancy == 0
    assert solved.forces == pytest.approx(np.array([[40, 0], [-50, 0], [-50, 0]]))
    assert solved.reactions[:, 0] == pytest.approx([0, 30, 0, 30, 0, 0])
    assert solved.displacements[5, 0] == pytest.approx(-(40**2 + 2 * 50**2) / 60)


def test_with_every_node_held_the_supports_take_the_loads():
    solved = triangle(np.ones((3, 2))).solve(np.ones(3), np.ones((6, 1)))
    assert not solved.forces.any()
    assert (solved.reactions == -1).all()


def test_stiffnesses_too_far_apart_are_refused():
    with pytest.raises(MechanismError, match=r"No equilibrium.*\(0 to 1\)"):
        triangle().solve(np.array([1e-17, 1.0, 1.3]), np.ones((6, 1)))


def test_a_bar_without_length_is_named():
    with pytest.raises(InputError, match="from A to B has no length"):
        Truss(np.zeros((2, 2)), [[0, 1]], np.ones((2, 2)), names="AB")
