"""The 60 m road bridge, against hand calculations in kN and m."""

import tomllib

import pytest

import sizer
from tests.command import ROOT

FILE = ROOT / "problems" / "road-bridge.toml"
DEPTH, SPACING = 6.35, 9.6
SLAB = (0.27 * SPACING + 2 * 0.25) * 25 * 5  # on one floor beam
ASPHALT = 0.05 * 22 * 7 * 5


@pytest.fixture(scope="module")
def today():
    return sizer.check(FILE)


@pytest.fixture(scope="module")
def traffic_alone():
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    for key in ("joints", "cleats", "deflection_limits"):
        del document[key]
    del document["design"]["combinations"]
    document["tables"] = {name: str(FILE.parent / path) for name, path in document["tables"].items()}
    document["loads"] = {"traffic": {"moving": document["loads"]["traffic"]["moving"]}}
    return sizer.check(document)


def reaction(result, case, axis):
    return sum(each[axis] for each in result["load_cases"][case]["reactions"].values())


def test_the_first_guess_passes(today):
    assert today.status == "pass"


def test_reactions_equal_the_loads(today):
    assert reaction(today, "steel", 2) == pytest.approx(1.2 * today.member_mass * 9.80665e-3)
    assert reaction(today, "slab", 2) == pytest.approx(13 * SLAB)
    assert reaction(today, "surfacing", 2) == pytest.approx(13 * ASPHALT + 2 * 0.5 * 60)
    wind = (2.4 + 1.2) * (100 / 90) ** 2 * 0.3 * DEPTH
    assert reaction(today, "wind", 1) == pytest.approx(-wind * (60 + 55) / 2)


def test_the_slabs_force_in_the_chords(today):
    """Eleven equal loads on each truss. Moments about B6, and about T6, which is half a panel before it."""
    load, forces = SLAB / 2, today["load_cases"]["slab"]["forces"]
    assert forces["TL6-TL7"] == pytest.approx(-load * (5.5 * 30 - 75) / DEPTH, rel=0.002)
    assert forces["BL5-BL6"] == pytest.approx(load * (5.5 * 27.5 - 62.5) / DEPTH, rel=0.002)


def test_lane_load_in_the_top_chord(traffic_alone):
    """BTR does most over the middle 45 m, at 7.5 kPa. BGT takes 37.5% for impact."""
    area = 60 * 15 / 2 - 7.5**2 / 2
    moment = 3.5 * (7.5 * area + 49 * 1.375 * 15)
    assert traffic_alone["members"]["TL6-TL7"]["compression"] == pytest.approx(moment / DEPTH, rel=0.002)


def test_lane_load_on_a_floor_beam(traffic_alone):
    """9 kPa over the two panels beside it, and BGT on it. Two trucks give less: 702 kN against 787."""
    load = 7 * (9 * 5 + 49 * 1.375)
    moment = load / 2 * (SPACING / 2 - 7 / 4)
    assert max(traffic_alone["beams"]["Q6-R6"]["envelope"]["moment_x"]["high"]) == pytest.approx(
        moment, rel=0.002
    )


@pytest.mark.slow
def test_it_sizes_and_what_is_saved_passes(tmp_path, today):
    sized = sizer.size(FILE)
    sizer.save(sized, tmp_path / "sized.toml")
    checked = sizer.check(tmp_path / "sized.toml")
    assert (checked.status, checked.mass) == ("pass", pytest.approx(sized.mass))
    assert len([name for name in checked.connections.index if ":S" not in name]) == 2 * (13 + 12) + 1
    assert sized.member_mass < today.member_mass
