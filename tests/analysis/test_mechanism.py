"""Mechanisms are named, and sound trusses are never taken for one."""

import numpy as np
import pytest
from scipy import sparse

from sizer.analysis import Truss, require_stable
from sizer.errors import MechanismError


def plane(points, bars, pins, rollers="", turn=0.0, scale=1.0):
    names = list(points)
    rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    ends = [[names.index(name) for name in bar] for bar in bars.split()]
    held = [[name in pins, name in pins + rollers] for name in names]
    return Truss(scale * np.array(list(points.values())) @ rotation, ends, held, names=names)


def girder(panels, depth, without=None):
    points = [(i, 0) for i in range(panels + 1)] + [(i + 0.5, depth) for i in range(panels)]
    top = panels + 1
    ends = [bar for i in range(panels) for bar in ((i, i + 1), (i, top + i), (i + 1, top + i))]
    ends += [(top + i, top + i + 1) for i in range(panels - 1)]
    held = np.zeros((len(points), 2), bool)
    held[0] = held[panels, 1] = True
    return Truss(np.array(points) * 1e3, [bar for n, bar in enumerate(ends) if n != without], held)


SQUARE = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}


@pytest.mark.parametrize("scale", [1e-3, 1, 1e6])
def test_a_panel_without_a_diagonal_sways_at_any_scale(scale):
    with pytest.raises(MechanismError, match=r"nodes C \(x\), D \(x\) can move"):
        plane(SQUARE, "AB BC CD DA", "A", "B", scale=scale)


@pytest.mark.parametrize("turn", np.linspace(0.1, 1.4, 8))
def test_a_turned_mechanism_is_found_though_rounding_hides_its_zero_pivot(turn):
    with pytest.raises(MechanismError, match=r"nodes C \(x, y\), D \(x, y\) can move"):
        plane(SQUARE, "AB BC CD DA", "AB", turn=turn)


def test_a_node_in_line_is_found_with_coordinates_rounded_to_mm():
    with pytest.raises(MechanismError, match=r"node B \(x, y\) can move.*one line"):
        plane({"A": (0, 0), "B": (2, 0.667), "C": (6, 2)}, "AB BC", "AC")


def test_a_node_without_bars():
    with pytest.raises(MechanismError, match=r"node D \(x, y\) can"):
        plane(SQUARE, "AB BC CA", "A", "B")


def test_rollers_alone_let_the_whole_slide():
    with pytest.raises(MechanismError, match=r"A \(x\), B \(x\), C \(x\), D \(x\) can"):
        plane(SQUARE, "AB BC CD DA AC BD", "", "AB")


def test_only_the_loose_part_is_named():
    points = SQUARE | {"E": (9, 0), "F": (12, 0), "G": (9, 3)}
    with pytest.raises(MechanismError, match=r"nodes F \(y\), G \(x\) can"):
        plane(points, "AB BC CD DA AC EF FG GE", "AE", "B")


def test_a_plane_truss_in_space_needs_holding():
    held = [[True] * 3, [True] * 3, [False] * 3]
    with pytest.raises(MechanismError, match=r"node C \(y\) can"):
        Truss([[0, 0, 0], [4, 0, 0], [2, 0, 1]], [[0, 2], [1, 2]], held, names="ABC")


@pytest.mark.parametrize(("panels", "depth"), [(2, 0.005), (50, 0.02), (2000, 0.5)])
def test_slender_and_shallow_girders_are_sound(panels, depth):
    truss = girder(panels, depth)
    loads = np.zeros((4 * panels + 2, 1))
    loads[panels + 1] = -1
    assert truss.solve(1 / truss.lengths, loads).forces.min() == pytest.approx(-panels / 4 / depth, rel=1e-4)


@pytest.mark.parametrize("panels", [5, 200, 2000])
def test_one_missing_diagonal_is_found_in_a_long_girder(panels):
    with pytest.raises(MechanismError):
        girder(panels, 0.5, without=7)


def test_any_stiffness_matrix_in_mixed_units():
    length = 6000.0
    beam = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4.0]])
    beam *= np.outer([1, length, 1, length], [1, length, 1, length])
    labels = [("A", "y"), ("A", "rz"), ("B", "y"), ("B", "rz")]
    require_stable(sparse.csr_array(beam[2:, 2:]), labels[2:])
    with pytest.raises(MechanismError, match=r"A \(rz\), B \(y, rz\) can"):
        require_stable(sparse.csr_array(beam[1:, 1:]), labels[1:])
