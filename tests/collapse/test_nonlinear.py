"""The collapse judge against known answers. These run only where OpenSeesPy is installed."""

from math import pi

import pytest

from tests.collapse import known

pytest.importorskip("openseespy", reason="the extra `opensees` is not installed")

from tests.collapse import nonlinear
from tests.collapse.nonlinear import collapse, push

# Area and least radius of gyration in mm, from the JIS tables; then the range of collapse load / curve.
STRUTS = {
    "SHS 100x100x4": (1495, 38.9, 0.93, 1.08),
    "PIPE 114.3x4.5": (1552, 38.9, 0.93, 1.08),
    "L 75x75x6": (873, 14.8, 0.93, 1.08),
    "WF 200x100x5.5x8": (2716, 22.2, 0.86, 1.08),
    "2L 75x75x6 gap 10": (1745, 23.0, 0.86, 1.08),
    "T 100x200x8x12": (3177, 23.9, 0.86, 1.08),
}


def fall(frame, loadings):
    found = collapse(frame, loadings)
    assert found.ending == "falls"
    return found.factor


@pytest.mark.parametrize("slenderness", [20, 50, 80, 110, 150, 200])
@pytest.mark.parametrize("section", STRUTS)
def test_a_pinned_strut_falls_near_the_column_curve(section, slenderness):
    """AISC 360-16 E3, nominal. It is one curve for all shapes, and open ones lie below it about their weak axis."""
    area, radius, least, most = STRUTS[section]
    euler = pi**2 * 200_000 / slenderness**2
    stress = 240 * 0.658 ** (240 / euler) if euler >= 240 / 2.25 else 0.877 * euler
    overloaded = known.strut(section, slenderness * radius / 1000, 1.25 * stress * area / 1000)
    assert least <= 1.25 * fall(*overloaded) <= most


def test_a_nearly_straight_strut_falls_at_eulers_load():
    frame, (loading,) = known.strut("SHS 100x100x4", 8, 1.25 * pi**2 * 200_000 * 226e4 / 8000**2 / 1000)
    offsets = 0 * frame.places
    offsets[frame.members[0].points[1:-1], 1] = 0.05
    found = push(frame, loading.forces, offsets, residual=0)
    assert (found.ending, 1.25 * found.factor) == ("falls", pytest.approx(1, abs=0.02))


def test_a_tie_falls_when_it_yields():
    assert fall(*known.strut("SHS 100x100x4", 3, -1.25 * 240 * 1.495)) == pytest.approx(1 / 1.25, rel=0.02)


def test_a_fixed_beam_falls_by_three_hinges():
    """P = 8 Mp / L, with Z = 53.3 cm³. Hinges as long as an element, and their hardening, add to it."""
    nodes, runs = {"A": [0, 0], "B": [2, 0], "C": [4, 0]}, [("SHS 100x100x4", "A B C", {"beam": True})]
    plastic = 8 * 240 * 53.3e-3 / 4
    beam = known.built(nodes, {"A": "fixed", "C": ["y", "rz"]}, runs, {"B": [0, -1.5 * plastic]})
    assert 1 <= 1.5 * fall(*beam) <= 1.15


@pytest.mark.parametrize(("build", "elastic"), [(known.lattice_column, 0.57), (known.stepped_chord, 0.37)])
def test_a_slender_whole_falls_somewhat_below_its_elastic_factor(build, elastic):
    assert 0.75 * elastic < fall(*build()) < elastic


def test_a_sound_girder_stands():
    """Its worst member is at 0.96 of its design strength, so it should carry 1 / (0.96 φ)."""
    found = collapse(*known.braced_girder())
    assert (found.ending, found.factor) == ("stands", pytest.approx(1.15, abs=0.01))


def test_the_sway_that_tightens_a_slack_rod_is_no_collapse():
    """A post's nominal strength is 209 kN."""
    assert collapse(*known.crossed_bay(180)).ending == "stands"
    assert 250 * fall(*known.crossed_bay(250)) == pytest.approx(209, rel=0.05)


def test_a_solver_that_gives_up_is_no_collapse(monkeypatch):
    analyze = nonlinear.ops.analyze
    monkeypatch.setattr(
        nonlinear.ops, "analyze", lambda steps: nonlinear.ops.getTime() > 0.5 or analyze(steps)
    )
    assert collapse(*known.braced_girder()).ending == "solver"
