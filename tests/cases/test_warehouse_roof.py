"""The 24 m warehouse roof, against hand calculations in kN and m."""

from math import cos, radians, sin, tan

import pytest

import sizer
from tests.command import ROOT

FILE = ROOT / "problems" / "warehouse-roof.toml"
PITCH = radians(10)
Q = 0.613 * 0.85 * 40**2 / 1000
G = 9.80665e-3
PURLIN = 2371e-6 * 7850 * G  # C 150x75x6.5x10


@pytest.fixture(scope="module")
def today():
    return sizer.check(FILE)


def reactions(result, case):
    return [result["load_cases"][case]["reactions"][node][1] for node in ("truss/B0", "truss/B8")]


def demand(result, member, name):
    return next(check["demand"] for check in result["members"][member]["checks"] if check["name"] == name)


def test_the_first_guess_passes(today):
    assert today.status == "pass"


def test_reactions_equal_the_loads(today):
    """The purlins' weight reaches the truss, and is weighed once although two parts hold them."""
    assert today["groups"]["purlin/purlin"]["mass"] * G == pytest.approx(18 * 6 * PURLIN, rel=1e-3)
    dead = today.mass * G + 0.10 * 144 / cos(PITCH) + 0.10 * 144
    assert reactions(today, "D") == pytest.approx([dead / 2] * 2)
    assert reactions(today, "Lr") == pytest.approx([0.58 * 72] * 2)
    assert reactions(today, "W-along") == pytest.approx([-Q * 0.945 * 72] * 2)
    assert sum(reactions(today, "W-left")) == pytest.approx(-Q * (0.945 + 0.605) * 72)


def test_chords_under_roof_live_load(today):
    """Moments about T7 for the bottom chord, and about B4 for the top one."""
    load, forces = 0.58 * 6, today["load_cases"]["Lr"]["forces"]
    assert forces["truss/B3-B4"] == pytest.approx(load * 10.5 * 13.5 / 2 / (1.2 + 10.5 * tan(PITCH)))
    assert forces["truss/T7-T8"] == pytest.approx(-load * 24**2 / 8 / (1.2 + 12 * tan(PITCH)) / cos(PITCH))


def test_uplift_puts_the_bottom_chord_in_compression(today):
    dead, wind = (today["load_cases"][case]["forces"]["truss/B3-B4"] for case in ("D", "W-along"))
    assert today["members"]["truss/B3-B4"]["compression"] == pytest.approx(-wind - 0.9 * dead)


def test_a_purlin_bends_about_both_axes(today):
    """1.2 D + 1.6 Lr + 0.5 W: one span of 6 m normal to the roof, and three of 2 m down its slope."""
    strip = 1.5 / cos(PITCH)
    normal = 1.2 * (0.10 * 1.5 + PURLIN) + 1.6 * 0.96 * 1.5 * cos(PITCH) + 0.5 * Q * 0.48 * strip
    down = (1.2 * (0.10 * strip + 0.2) + 1.6 * 0.96 * 1.5) * sin(PITCH)
    assert demand(today, "purlin/2", "flexure-x") == pytest.approx(normal * 6**2 / 8, rel=1e-3)
    assert demand(today, "purlin/2", "flexure-y") == pytest.approx(down * 2**2 / 10, rel=1e-3)


def test_it_sizes_and_what_is_saved_passes(tmp_path, today):
    sized = sizer.size(FILE)
    sizer.save(sized, tmp_path / "sized.toml")
    checked = sizer.check(tmp_path / "sized.toml")
    assert (checked.status, checked.mass) == ("pass", pytest.approx(sized.mass))
    assert len([name for name in checked.connections.index if ":S" not in name]) == 9 + 17
    assert sized.mass < today.member_mass
