"""Exact peaks against a plain march of the vehicle, and against hand calculations."""

import pickle
from itertools import product

import numpy as np
import pytest

from sizer.analysis.moving import Peaks
from sizer.model import MovingLoad, Train, Vehicle
from sizer.model.vehicles import LaneRange, UniformLoad, VariableSpacing, Wagons
from sizer.units import Units

STEP = 20.0
SNI_LANE = (LaneRange(9.0, 30e3), LaneRange(4.5, inverse=135e3))
THREE_RANGES = (
    LaneRange(22.0, 30e3),
    LaneRange(27.5, 60e3, slope=-11 / 60e3),
    LaneRange(11.0, inverse=330e3),
)
TRAINS = [
    Train("rigid", (50e3, 120e3, 90e3), (1300.0, 3100.0)),
    Train("variable", (35e3, 145e3, 145e3), (2300.0, 2300.0), VariableSpacing(1, 5000.0)),
    Train("far apart", (60e3, 90e3, 60e3, 90e3), (1500.0, 4000.0, 1500.0), VariableSpacing(1)),
    Train("wagons", (150e3, 170e3), (1200.0,), Wagons((80e3, 60e3), (1000.0, 1800.0), 2200.0)),
    Train("wagons alone", (), (), Wagons((80e3,), (2400.0,))),
    Train("trailing", (40e3, 80e3, 52e3), (2400.0, 1500.0), UniformLoad(116.0, 1500.0)),
    Train("both sides", (50e3,) * 4, (1600.0,) * 3, UniformLoad(80.0, 800.0, ahead=True)),
]


def moving(*trains, dropping=False, **options):
    return MovingLoad(Vehicle("V", trains, dropping), ("A", "B"), (0.0, -1.0), **options)


def layouts(train, length):
    """Every (offsets, loads) that the train can take, its spacing in steps."""
    offsets, loads = np.cumsum([0, *train.spacings])[: len(train.axles)], np.array(train.axles)
    extent = train.extent
    if isinstance(extent, VariableSpacing):
        reach = min(extent.most - train.spacings[extent.index], length)
        for more in np.clip(np.arange(0, reach + 1, 100)[:, None] + [-2e-4, 2e-4], 0, reach).ravel():
            yield offsets + more * (np.arange(len(loads)) > extent.index), loads
    elif isinstance(extent, Wagons):
        first = offsets[-1] + extent.gap if len(loads) else 0
        for count in range(int(length / sum(extent.spacings)) + 3):
            behind = first + np.cumsum([0, *extent.spacings * count])[:-1]
            yield np.append(offsets, behind), np.append(loads, extent.axles * count)
    else:
        yield offsets, loads


def march(stations, line, train, dropping):
    """The largest effect found in small steps, which stop just short of the stations or just past them."""
    best, length = 0.0, stations[-1]
    ways = ((stations, line), (length - stations[::-1], line[::-1]))
    for (along, ordinates), nudge in product(ways, (-1e-4, 1e-4)):

        def at(places, along=along, ordinates=ordinates):
            values = np.interp(places, along, ordinates, left=0, right=0)
            return np.maximum(values, 0) if dropping else values

        step = STEP if isinstance(train.extent, UniformLoad) else 100
        fronts = np.arange(-2000, 2 * length + 20000, step) + nudge
        grid = np.arange(0, length + 1, 2.0)
        areas = np.append(0, np.cumsum(at(grid[1:] - 1) * 2))
        for offsets, loads in layouts(train, length):
            effect = at(fronts[:, None] - offsets) @ loads
            if isinstance(uniform := train.extent, UniformLoad):
                effect += uniform.intensity * np.interp(fronts - offsets[-1] - uniform.gap, grid, areas)
                effect += (
                    uniform.ahead
                    * uniform.intensity
                    * (areas[-1] - np.interp(fronts + uniform.gap, grid, areas))
                )
            best = max(best, effect.max())
    return best


@pytest.mark.parametrize("dropping", [False, True])
@pytest.mark.parametrize("train", TRAINS, ids=lambda train: train.name)
def test_peaks_equal_a_march_on_lines_with_jumps(train, dropping):
    rng = np.random.default_rng(7)
    stations = np.array([0, 2700, 6100, 6100, 9000, 15300, 19900.0])
    lines = rng.normal(size=(14, len(stations)))
    lines[:8, [0, -1]] = 0
    lines[:8, 3] = lines[:8, 2]
    found = Peaks(stations, lines, moving(train, dropping=dropping))
    marched = np.array([march(stations, line, train, dropping) for line in lines])
    assert found.value == pytest.approx(marched, rel=1e-4, abs=1)
    assert (found.value >= marched * (1 - 1e-6)).all()
    assert (found.weights * lines).sum(1) == pytest.approx(found.value, rel=1e-7)
    assert (found.weights >= 0).all()


@pytest.mark.parametrize("lane", [(LaneRange(9.3),), SNI_LANE, THREE_RANGES])
def test_lane_load_equals_loading_the_highest_strips_first(lane):
    rng = np.random.default_rng(3)
    stations = np.array([0, 20, 35, 35, 60, 90, 110, 140.0]) * 1e3
    lines = np.vstack([rng.normal(0.3, 1, (30, 8)), rng.integers(-1, 3, (30, 8)), np.zeros(8), np.ones(8)])
    found = Peaks(stations, lines, moving(Train("lane", (), (), lane=lane)))
    lengths = np.arange(10, 140e3 + 1, 10)
    intensity = np.select(
        [lengths <= part.up_to for part in lane],
        [part.constant + part.slope * lengths + part.inverse / lengths for part in lane],
    )
    strips = -np.sort([-np.interp(lengths - 5, stations, line) for line in lines])
    assert found.value == pytest.approx(np.maximum((strips.cumsum(1) * 10 * intensity).max(1), 0), rel=2e-6)
    assert (found.weights * lines).sum(1) == pytest.approx(found.value)


def test_a_shorter_loaded_length_governs():
    # On a triangle of base B, (4.5 L + 135)(1 - L / 2B) peaks at L = B - 15 m.
    found = Peaks([0, 30e3, 60e3], [[0, 1, 0]], moving(Train("V", (), (), lane=SNI_LANE)))
    assert found.value[0] == pytest.approx(337.5e3 * 0.625)
    assert found.describe(0, Units()) == "V, lane load 7.5 kN/m over 45 m"


def test_share_and_impacts_reach_their_own_parts():
    line_load = Train("D", (100e3,), (), lane=(LaneRange(10.0),))
    truck = Train("T", (150e3,), (), impact=0.3)
    load = moving(line_load, truck, share=0.5, impact=0.4, lane_impact=0.1)
    found = Peaks([0, 1e3, 2e3, 40e3], [[0, 1, 0, 0], [0, 0, 1, 0], [0, -1, -1, 0]], load)
    assert found.value == pytest.approx([0.5 * 1.3 * 150e3, 0.5 * (140e3 + 1.1 * 10 * 19.5e3), 0])
    assert [found.describe(row, Units()) for row in range(3)] == [
        "V (T), at 1 m from A",
        "V (D), at 2 m from A, lane load 10 kN/m over 39 m",
        "V: off the path",
    ]


def test_the_governing_position_is_told():
    # The heavy axles sit on the two peaks, and the light one where the line is highest beyond them.
    found = Peaks([0, 4e3, 5e3, 6e3, 8e3, 9e3, 10e3], [[0.1, 0.1, 1, 0, 0, 1, 0]], moving(TRAINS[1]))
    assert found.value[0] == pytest.approx(2 * 145e3 + 0.1 * 35e3)
    assert found.describe(0, Units()) == (
        "V (variable), heading for A, first axle at 2.7 m from A, variable spacing 4 m"
    )


def test_axles_on_both_ends_of_the_path_count():
    found = Peaks([0, 4800], [[1, 1]], moving(TRAINS[4]))
    assert found.value[0] == pytest.approx(3 * 80e3)
    assert (
        found.describe(0, Units()) == "V (wagons alone), heading for B, first axle at 4.8 m from A, 3 wagons"
    )


@pytest.mark.parametrize("train", TRAINS, ids=lambda train: train.name)
def test_many_rows_give_what_each_gives_alone(train):
    lines = np.random.default_rng(1).normal(size=(4100, 5))
    stations, load = np.arange(5) * 4e3, moving(train)
    together, alone = Peaks(stations, lines, load), Peaks(stations, lines[-3:], load)
    assert together.weights[-3:] == pytest.approx(alone.weights)
    assert Peaks(stations, lines[:0], load).weights.shape == (0, 5)


def test_vehicles_hash_and_pickle():
    vehicle = Vehicle("V", tuple(TRAINS))
    assert {vehicle} == {pickle.loads(pickle.dumps(vehicle))}
