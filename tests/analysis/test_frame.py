"""The frame solver on plain stiffnesses, against closed forms."""

import numpy as np
import pytest

from sizer.analysis.frame.buckling import buckling_modes
from sizer.analysis.frame.mesh import Frame, Mesh
from sizer.analysis.frame.restraint import idle_rotations
from sizer.analysis.frame.spans import DEFLECTIONS, MOMENTS, Points, Stations
from sizer.analysis.frame.stiffness import Loads, MatrixMap, Rigidity, Stiffness

# W14x48 in kip and inch, as in the Commentary to AISC 360, Figs. C-C2.2 and C-C2.3.
EA, EI, LENGTH = 29_000 * 14.1, 29_000 * 484.0, 336.0
PINNED, FIXED, ROLLER, FREE = "x y z", "x y z rx ry rz", "y z", ""


class Member:
    """One member along x, in six elements."""

    def __init__(self, first, second, plane=True):
        held = [
            [name in end.split() for name in ("x", "y", "z", "rx", "ry", "rz")] for end in (first, second)
        ]
        frame = Frame(
            ["A", "B"],
            np.array([[0, 0, 0], [LENGTH, 0, 0]]),
            np.array([[0, 1]]),
            np.array([[0.0, 1, 0]]),
            np.array([True]),
            [],
            np.array(held),
            np.zeros((2, 6)),
            plane,
        )
        self.mesh = Mesh(frame, [np.arange(1, 6) / 6])
        self.assembly = MatrixMap(self.mesh, idle_rotations(frame))
        line = frame.ends, np.array([[0.0, 1.0]])
        self.stations = Stations(self.mesh, np.zeros(5, int), np.linspace(0, 1, 5), np.ones(5, bool), line)
        self.ones = np.ones(6)

    def stiffness(self, compression=None):
        rigidity = Rigidity(EA * self.ones, *[EI * self.ones] * 3, 0 * self.ones)
        return Stiffness(self.assembly, rigidity, None if compression is None else -compression * self.ones)

    def solve(self, points, compression):
        loads: Loads = self.stations.loads(points, 1).times(np.ones((1, 1)))
        stiffness = self.stiffness(compression)
        solution = stiffness.solve(loads)
        return self.stations.effects(stiffness, loads, solution)[:, :, 0], solution.displacements[:, 0]


@pytest.mark.parametrize(
    ("compression", "moment", "deflection"),
    [(0, 235.20, 0.1971), (150, 268.89, 0.2246), (300, 313.52, 0.2611), (450, 375.41, 0.3116)],
)
def test_pinned_beam_column(compression, moment, deflection):
    member, load = Member(PINNED, ROLLER), np.array([0, -0.2 / 12, 0])
    effects, _ = member.solve(member.stations.spread(0, 0, 1, load, load, 0), compression)
    assert effects[MOMENTS[0], 2] == pytest.approx(moment, rel=5e-4)
    assert -effects[DEFLECTIONS[0], 2] == pytest.approx(deflection, rel=5e-4)


@pytest.mark.parametrize(
    ("compression", "moment", "deflection"),
    [(0, 336.00, 0.9009), (100, 469.07, 1.3307), (150, 598.65, 1.7510), (200, 848.98, 2.5649)],
)
def test_cantilever_beam_column(compression, moment, deflection):
    tip = Points(np.array([0]), np.array([1.0]), np.array([[0.0, 1, 0]]), np.array([0]))
    effects, displacements = Member(FIXED, FREE).solve(tip, compression)
    assert effects[MOMENTS[0], 0] == pytest.approx(moment, rel=5e-4)
    assert displacements[7] == pytest.approx(deflection, rel=5e-4)


@pytest.mark.parametrize(
    ("first", "second", "k"),
    [(PINNED, ROLLER, 1), (FIXED, FREE, 2), (FIXED, ROLLER, 0.69916), (FIXED, "y z rx ry rz", 0.5)],
)
def test_euler_loads(first, second, k):
    member, euler = Member(first, second), np.pi**2 * EI / (k * LENGTH) ** 2
    assert buckling_modes(member.stiffness(), -member.ones[None], 1)[0].factors[0] == pytest.approx(
        euler, rel=0.003
    )
    assert member.stiffness(0.999 * euler).is_stable
    assert not member.stiffness(1.004 * euler).is_stable


def test_repeated_buckling_factors_are_all_found():
    member = Member(PINNED, ROLLER, plane=False)
    factors = buckling_modes(member.stiffness(), -member.ones[None], 4)[0].factors
    assert factors == pytest.approx(np.pi**2 * EI / LENGTH**2 * np.array([1, 1, 4, 4]), rel=0.003)


def test_nothing_buckles_in_tension():
    member = Member(PINNED, ROLLER)
    assert not len(buckling_modes(member.stiffness(), member.ones[None], 1)[0].factors)
