"""Named vehicles against a 61.6 m railway truss recomputed independently, PyCBA, and hand calculations."""

from pathlib import Path

import numpy as np
import pycba
import pytest

from sizer.analysis import Truss
from sizer.analysis.moving import Peaks
from sizer.errors import InputError
from sizer.expressions import Scope
from sizer.loads import Roadway, find_vehicle, impact, read_vehicle, vehicle_names, wind_load
from sizer.model import MovingLoad, Train, Vehicle
from sizer.units import GRAVITY

TF = 1e3 * GRAVITY
DECK = np.arange(8) * 8800.0


def peak(vehicle, stations, lines, **options):
    return Peaks(stations, lines, MovingLoad(vehicle, ("A", "B"), (0, -1), **options)).value


@pytest.fixture(scope="module")
def railway():
    """[member, deck node]: influence ordinates."""
    points = [(x, 0) for x in DECK] + [(x + 4400, 9000) for x in DECK[:-1]]
    ends = [(i, i + 1) for i in (*range(7), *range(8, 14))]
    ends += [(i, 8 + i) for i in range(7)] + [(8 + i, i + 1) for i in range(7)]
    held, loads = np.zeros((15, 2), bool), np.zeros((30, 8))
    held[0] = held[7, 1] = True
    loads[2 * np.arange(8) + 1, np.arange(8)] = -1
    return Truss(points, ends, held).solve(np.ones(27), loads).forces


def test_railway_ordinates_and_middle_chord(railway):
    assert railway[[3, 9, 13], [3, 3, 1]] == pytest.approx([1.4667, -1.6762, -0.9541], abs=1e-4)
    found = [
        peak(find_vehicle(name).vehicle, DECK, railway)[3] / TF for name in ("rm1921-schemes", "RM 1921")
    ]
    assert found == pytest.approx([234.67, 414.93], abs=0.01)


@pytest.mark.parametrize("sign", [1, -1])
def test_railway_envelopes(railway, sign):
    """The table's full train has wagons without end. Fewer of them are worse for a few diagonals."""
    table = np.loadtxt(Path(__file__).with_name("railway_envelopes.csv"), delimiter=",", skiprows=1)
    schemes, full = sign * table[:, [1, 3] if sign > 0 else [2, 4]].T
    *single, train = find_vehicle("rm1921").vehicle.trains

    def envelope(*wagons):
        counted = [Train("", train.axles + (12 * TF,) * n, train.spacings + (2400.0,) * n) for n in wagons]
        return peak(Vehicle("", (*single, *counted)), DECK, sign * railway, share=0.5) / 1e3

    assert envelope() == pytest.approx(schemes, abs=0.06)
    assert envelope(40) == pytest.approx(full, abs=0.06)
    found = peak(find_vehicle("rm1921").vehicle, DECK, sign * railway, share=0.5) / 1e3
    assert found == pytest.approx(envelope(*range(28)))
    assert found == pytest.approx(full, abs=0.01 * full.max())


@pytest.mark.parametrize(
    ("count", "axle", "moment", "shear"), [(5, 27.00298, 1959.58, 962.94), (7, 41.67789, 3351.51, 1690.62)]
)
def test_stringer_moment_and_shear(count, axle, moment, shear):
    vehicle = Vehicle("V", (Train("V", (axle * TF,) * count, (1200.0,) * (count - 1)),))
    found = peak(vehicle, [0, 4400, 8800], [[0, 2.2, 0], [1, 0.5, 0]]) / 1e3
    assert found == pytest.approx([moment, shear], abs=0.01)


def moment_lines(spans, places):
    """Stations and [place, station] moments in m, on one span or two equal ones (three-moment equation)."""
    span, stations = spans[0], np.linspace(0, sum(spans), 200 * len(spans) + 1)
    outer = np.minimum(stations, 2 * span - stations)
    pier = -outer * (span**2 - outer**2) / (4 * span**2) * (len(spans) - 1)
    simple = np.minimum(stations * (span - places[:, None]), places[:, None] * (span - stations)) / span
    return stations * 1e3, np.maximum(simple, 0) + pier * places[:, None] / span


@pytest.mark.parametrize("spans", [[20.0], [16.0, 16.0]], ids=["simple", "continuous"])
@pytest.mark.parametrize(
    ("name", "number", "theirs"),
    [
        ("hl93", 1, lambda library: library.US.get_hl93_tandem()),
        ("hl93-fatigue", 0, lambda library: library.US.get_hl93_truck(9.0)),
        ("E80", 0, lambda library: library.US.get_cooper()),
        ("LM71", 0, lambda library: library.EU.get_lm71()),
    ],
    ids=["tandem", "truck", "E80", "LM71"],
)
def test_axle_envelopes_agree_with_pycba(name, number, theirs, spans):
    train, vehicle = find_vehicle(name).vehicle.trains[number], theirs(pycba.VehicleLibrary)
    assert np.array(train.axles) / 1e3 == pytest.approx(vehicle.axw, rel=1e-3)
    assert np.array(train.spacings) / 1e3 == pytest.approx(vehicle.axs, rel=1e-3)
    places, envelopes = spans[0] * np.array([0.2, 0.4, 0.5, 0.8, 1.0]), []
    for running in (vehicle, vehicle.reverse(in_place=False)):
        beam = pycba.BeamAnalysis(spans, 1e6, [-1, 0] * (len(spans) + 1))
        envelope = pycba.BridgeAnalysis(beam, running).run_vehicle(0.1 if len(train.axles) == 3 else 0.2)
        near = np.abs(envelope.x - places[:, None]) < 1e-6
        envelopes.append([np.where(near, m, 0).max(1) for m in (envelope.Mmax, -envelope.Mmin)])
    stations, lines = moment_lines(spans, places)
    axles = Vehicle(name, (Train(name, train.axles, train.spacings),))
    expected = np.max(envelopes, 0).ravel()
    found = peak(axles, stations, np.vstack([lines, -lines])) / 1e3
    assert found == pytest.approx(expected, abs=0.01 * expected.max())
    assert (found >= expected - 1e-3 * expected.max()).all()


@pytest.mark.parametrize(
    ("name", "width", "span", "moment"),
    [
        ("hl93", None, 30, 145 * 7.5 + 180 * 5.35 + 9.3 * 112.5),
        ("hl93", 9, 30, 2 * (145 * 7.5 + 180 * 5.35 + 9.3 * 112.5)),
        ("hl93-deflection", None, 100, (145 * 25 + 180 * 22.85) / 4 + 9.3 * 1250),
        ("sni1725-t", 7, 30, 2 * (225 * (7.5 + 5.5) + 50 * 5)),
        ("sni1725", 7, 30, 7 * (49 * 7.5 + 9 * 112.5)),
        ("sni1725", 7, 2, 2 * 225 * 0.5),
        ("sni1725-footway", 1.5, 20, 7.5 * 50),
        ("pppjjr", 9, 20, 7.25 / 2.75 * GRAVITY * (12 * 5 + 2.2 * 50)),
        ("lm71", None, 20, 250 * (5 + 2 * 4.2 + 3.4) + 80 * (7.6**2 + 6**2) / 4),
    ],
)
def test_midspan_moments_by_hand(name, width, span, moment):
    vehicle = find_vehicle(name, width and Roadway(width * 1e3)).vehicle
    assert peak(vehicle, np.array([0, 500, 1000]) * span, [[0, span / 4, 0]]) / 1e3 == pytest.approx([moment])


@pytest.mark.parametrize(
    ("name", "width", "span", "force"),
    [
        ("long-rail", None, 61.6, 616),
        ("long-rail", None, 300, 2000),
        ("hl93-braking", None, 60, 0.25 * 325),
        ("hl93-braking", None, 200, 0.05 * (325 + 9.3 * 200)),
        ("sni1725-braking", 7, 60, 2 * 0.25 * 500),
        ("wind-on-traffic", None, 100, 146),
        ("pppjjr", 9, 140, 7.25 / 2.75 * GRAVITY * (12 + 1.1 * 170)),
        ("rm1921-nosing", None, 1, 0.15 * 20 * GRAVITY),
    ],
)
def test_whole_loads_by_hand(name, width, span, force):
    vehicle = find_vehicle(name, width and Roadway(width * 1e3)).vehicle
    assert peak(vehicle, [0, span * 1e3], [[1, 1]]) / 1e3 == pytest.approx([force])


def test_cooper_scales_with_its_number():
    train = find_vehicle("Cooper E60").vehicle.trains[0]
    assert (train.axles[1], train.extent.intensity) == pytest.approx((266.9e3, 116.75 * 0.75), rel=1e-4)


def test_two_trucks_govern_over_a_pier():
    stations, lines = moment_lines([40.0, 40.0], np.array([40.0]))
    one, two = (peak(find_vehicle(name).vehicle, stations, -lines) for name in ("hl93", "hl93-continuous"))
    lane = 9.3e3 * 40**2 / 8
    assert two == pytest.approx(0.9 * (2 * (one - lane) + lane), rel=1e-3)


def test_the_lever_rule_with_multiple_presence():
    # Lanes centred 3.0 and 6.6 m from a truss 12 m from the other: 0.75 + 0.45. One alone: 1.2 x 0.75.
    for width, share in ((9e3, 1.2), (5e3, 0.9)):
        truck = find_vehicle("hl93", Roadway(width, 1.5e3, 12e3)).vehicle.trains[0]
        assert (truck.axles[0], truck.lane[0].constant) == pytest.approx((35e3 * share, 9.3 * share))
    assert Roadway(7e3, 1e3, 9e3).loaded_width() == pytest.approx(3.5e3)


@pytest.mark.parametrize(
    ("rule", "span", "expected"),
    [
        ("pm60-steel", 61.6, 0.52401),
        ("pm60-steel", 8.8, 0.725),
        ("pppjjr", 140, 0.105),
        *(("sni1725-d", span, value) for span, value in ((40, 0.4), (60, 0.375), (120, 0.3))),
        ("arema", 40 * 0.3048, 0.37),
        ("arema", 30 * 0.3048, 0.3831),
        ("arema", 130 * 0.3048, 0.22),
        ("en-phi2", 16, 0.199),
        ("en-phi3", 16, 0.298),
        ("en-phi3", 100, 0),
    ],
)
def test_impact(rule, span, expected):
    assert impact(rule, span * 1e3).value == pytest.approx(expected, abs=5e-4)


def test_lane_load_and_truck_keep_their_own_impact():
    trains = find_vehicle("sni1725", Roadway(7e3)).with_impact(60e3).vehicle.trains
    assert [train.impact for train in trains] == pytest.approx([0.375, 0.3])


def test_wind():
    assert wind_load("sni1725", 2700, 10e3, "suburban").value == pytest.approx(12.317, abs=1e-3)
    assert wind_load("aashto-1994", 9e3, 13627, "suburban", 133.251).value == pytest.approx(
        9 * 1.5 * 1.367, rel=1e-3
    )
    assert wind_load("aashto-1994", 500, 5e3).value == pytest.approx(6.6)


@pytest.mark.parametrize("name", vehicle_names())
def test_every_shipped_vehicle_loads_a_span(name):
    try:
        named = find_vehicle(name)
    except InputError:
        named = find_vehicle(name, Roadway(7e3))
    assert 1e4 < peak(named.with_impact(30e3).vehicle, [0, 15e3, 30e3], [[0, 1, 0]])[0] < 5e6


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({}, "give `axles`"),
        ({"axels": [1]}, "Did you mean 'axles'"),
        ({"axles": [1, 2]}, r"own\.spacings: these axles need 1"),
        ({"axles": [1, -2], "spacings": 1}, "more than 0"),
        ({"axles": [1, 2], "spacings": 0.001}, "length unit"),
        ({"axles": [1, 2], "spacings": 2, "variable": {"after_axle": 2}}, "not the last"),
        ({"axles": [1, 2], "spacings": 2, "variable": {"after_axle": 1, "max": 1}}, "less than"),
        ({"axles": [1], "wagons": {}, "uniform": {}}, "only one"),
        ({"lane": [{"up_to": 30, "load": 9}]}, "last range"),
        ({"axles": [1], "impact": 0.3}, "belongs on the moving load"),
        ({"include": "hl94"}, "Did you mean 'hl93'"),
    ],
)
def test_faults_in_a_users_vehicle_are_told(table, message):
    with pytest.raises(InputError, match=message):
        read_vehicle(table, Scope().number, "vehicles.own")
