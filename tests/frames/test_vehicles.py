"""Vehicles on beams, against exact maxima and a march of the axles as static loads."""

import numpy as np
import pytest

import sizer
from sizer.evaluate.structure.sensitivities import Target
from tests.frames.build import IX, A, E, find, limit, model, problem, respond, simple_beam

TONNE = 9806.65


def vehicle(axles, spacings):
    return {"v": {"trains": [{"name": "v", "axles": axles, "spacings": spacings}]}}


def crossing(path, **keys):
    return {"L": {"moving": {"vehicle": "v", "path": list(path), "on_members": True, **keys}}}


def within(found, exact):
    """Never understated, and within 0.2%."""
    return 1 - 1e-5 <= found / exact <= 1.002


@pytest.mark.parametrize("member", [{}, {"releases": "both"}])
@pytest.mark.parametrize(
    ("count", "axle", "moment", "shear"),
    [(5, 27.00298, 1959.58e6, 962.94e3), (7, 41.67789, 3351.51e6, 1690.62e3)],
)
def test_railway_stringer(member, count, axle, moment, shear):
    vehicles = vehicle([axle * TONNE] * count, [1200] * (count - 1))
    result = sizer.check(simple_beam(8800, crossing("AB"), member, vehicles=vehicles))
    assert within(find(result, "AB", "flexure-x")["demand"], moment)
    assert within(find(result, "AB", "shear")["demand"], shear)
    assert "from A; L: v" in find(result, "AB", "flexure-x")["position"]


def test_railway_floor_beam():
    loads = {"Q": {"span": [{"members": "AB", "force": [0, -1257.235e3], "at": at} for at in (1650, 2950)]}}
    limits = [{"members": "AB", "length_over": 800}]
    result = sizer.check(simple_beam(4600, loads, section="I 1200x300x18x34", deflection_limits=limits))
    assert find(result, "AB", "flexure-x")["demand"] == pytest.approx(2074.44e6, rel=1e-5)
    assert limit(result, "deflection")["demand"] == pytest.approx(2.494, rel=1e-3)


@pytest.mark.parametrize("spacing", [130, 700, 1234, 2500, 4100])
def test_two_axles_peak_between_stations(spacing):
    """M = P (L - a/2)² / 2L, a quarter of the spacing from the middle."""
    response = respond(simple_beam(8000, crossing("AB"), vehicles=vehicle([1e5, 1e5], [spacing])))
    assert within(response.bending.moment_x.max(), 1e5 * (8000 - spacing / 2) ** 2 / 16000)


def test_one_axle_on_two_spans():
    """The support's moment is PL/(6√3), and the span's 0.207427 PL."""
    nodes, supports = (
        {"A": [0, 0], "B": [7000, 0], "C": [14000, 0]},
        {"A": "pin", "B": "roller", "C": "roller"},
    )
    source = problem(nodes, supports, {"AB": {}, "CB": {}}, crossing("ABC"), vehicles=vehicle([1e5], []))
    result = sizer.check(source)
    for member in ("AB", "CB"):
        assert within(-min(result["beams"][member]["envelope"]["moment_x"]["low"]), 7e8 / (6 * np.sqrt(3)))
        assert within(find(result, member, "flexure-x")["demand"], 0.207427 * 7e8)


def test_deflection_and_fatigue_under_an_axle():
    source = simple_beam(
        8000,
        crossing("AB"),
        vehicles=vehicle([1e5], []),
        group={"fatigue_category": "B"},
        combinations={
            "S": {"factors": {"L": 1}, "limit_state": "all"},
            "F": {"factors": {"L": 0.5}, "limit_state": "fatigue"},
        },
        deflection_limits=[{"members": "AB", "length_over": 800}],
    )
    result, sag = sizer.check(source), 1e5 * 8000**3 / (48 * E * IX)
    assert within(limit(result, "deflection")["demand"], sag)
    assert within(find(result, "AB", "fatigue")["demand"], 0.5 * 1e5 * 2000 / (IX / 200))
    frame, design = model(source)
    assert within(frame.respond(design).sensitivities([Target(0, member=0)]).work[0, 0, 1], sag)


def test_braking_either_way_on_two_paths():
    nodes = {"A": [0, 0], "B": [5000, 0], "C": [0, 2000], "D": [5000, 2000]}
    supports = {"A": "pin", "B": "roller", "C": "pin", "D": "roller"}
    loads = crossing(
        "AB", direction=[1, 0], reversible=True, share=0.75, beside={"path": ["C", "D"], "share": 0.25}
    )
    response = respond(
        problem(nodes, supports, {"AB": {}, "CD": {}}, loads, vehicles=vehicle([1e4, 1e4], [1000]))
    )
    assert response.axial_high[:, 0] == pytest.approx([15000, 5000], rel=1e-3)
    assert response.axial_low[:, 0] == pytest.approx([-15000, -5000], rel=1e-3)


def portal(loads, **more):
    nodes = {"A": [0, 0], "B": [0, 5000], "C": [9000, 5000], "D": [9000, 1000]}
    return problem(
        nodes,
        {"A": "fixed", "D": "pin"},
        {"AB": {}, "BC": {"unbraced_length": 0}, "CD": {}},
        loads,
        group={"cb": 1},
        **more,
    )


@pytest.mark.parametrize("stability", ["first-order", "direct"])
def test_concurrent_forces_cover_a_march_of_the_axles(stability):
    dead = {"D": {"self_weight": True, "nodal": {"B": [9000, -2e5], "C": [0, -2e5]}}}
    settings = {"design": {"stability": stability, "slenderness": False}}
    moving = portal(
        dead | crossing("BC"),
        vehicles=vehicle([9e4, 5e4], [1500]),
        combinations={"U": {"factors": {"D": 1, "L": 1}}},
        **settings,
    )
    stands = {}
    for front in np.arange(-1500, 10501, 250):
        for way in (1500, -1500):
            axles = [(at, load) for at, load in ((front, 9e4), (front + way, 5e4)) if 0 <= at <= 9000]
            if axles:
                stands[f"L{len(stands)}"] = {
                    "span": [{"members": "BC", "force": [0, -load], "at": at} for at, load in axles]
                }
    marched = portal(
        dead | stands,
        combinations={f"U{name}": {"factors": {"D": 1, name: 1}} for name in stands},
        **settings,
    )
    ours, theirs = (sizer.check(each).assessment.member_ratio for each in (moving, marched))
    assert (ours >= 0.9999 * theirs).all()
    assert (ours <= 1.015 * theirs).all()


def test_lever_rule_on_a_rigid_jointed_truss_is_near_the_pinned_one():
    nodes = {"A": [0, 0], "B": [9000, 0], "C": [18000, 0], "D": [9000, 9000]}
    members = {name: {} for name in ("AB", "BC", "AD", "DC", "BD")}
    loads = {"L": {"moving": {"vehicle": "v", "path": ["A", "B", "C"]}}}
    slender = {"designation": "SHS 100x100x4", "area": A / 5}
    response = respond(
        problem(nodes, {"A": "pin", "C": "roller"}, members, loads, slender, vehicles=vehicle([1e5], []))
    )
    assert response.axial_high[[0, 4], 0] == pytest.approx([5e4, 1e5], rel=2e-3)
    assert "v" in response.position(4, 0, True)
    high, _ = response.combined(np.array([[1, 0, 1, 0, 0]]))
    assert high[0, 0] == 0  # the rafter pushes harder than the tie pulls


@pytest.mark.parametrize(("stability", "reduced"), [("first-order", 1.0), ("direct", 0.8)])
@pytest.mark.parametrize("path", ["ADC", "ABC"])
def test_a_load_on_top_sways_a_truss_and_a_hung_one_does_not(path, stability, reduced):
    """A spring k holds the apex, h above the deck: P on it buckles at k h. A hanger restores all of that."""
    nodes = {"A": [0, 0, 0], "B": [4000, 0, 0], "C": [8000, 0, 0], "D": [4000, 0, 5000]}
    supports = {"A": "pin", "B": "y", "C": ["y", "z"], "D": {"springs": {"y": 10}}}
    members = {name: {"beam": False} for name in ("BC", "AD", "DC", "BD")} | {
        "AB": {"releases": "both", "k": 1.1}
    }
    loads = {"L": {"moving": {"vehicle": "v", "path": list(path)}}}
    source = problem(
        nodes, supports, members, loads, design={"stability": stability}, vehicles=vehicle([1e5], [])
    )
    factor = min((check.capacity for check in respond(source).checks), default=np.inf)
    assert factor == pytest.approx(0.5 * reduced, rel=1e-3) if path == "ADC" else factor > 20


@pytest.mark.parametrize("stability", ["first-order", "direct"])
def test_an_analysis_owes_nothing_to_those_before_it(stability):
    nodes = {"A": [0, 0], "B": [0, 4000], "C": [8000, 4000], "D": [8000, 0]}
    loads = {"G": {"self_weight": True}, **crossing("BC"), "H": crossing("BC", impact=0.3)["L"]}
    source = problem(
        nodes,
        {"A": "pin", "D": "pin"},
        {"AB": {}, "BC": {}, "DC": {}},
        loads,
        design={"stability": stability},
        vehicles=vehicle([1e5, 4e4], [1500]),
        combinations={"U": {"factors": {"G": 1.2, "L": 1.6}}, "V": {"factors": {"G": 0.9, "H": 1}}},
    )
    used, design = model(source)
    other = model(simple_beam(8000, {"G": loads["G"]}, section="WF 300x150x6.5x9"))[1]
    masses = np.array([0, 900.0, 300, 0])
    for each, mass, factor in (design, None, 1), (design, masses, 1), (design, masses, 2), (other, masses, 2):
        found, fresh = (frame.respond(each, mass, factor) for frame in (used, model(source)[0]))
        assert np.array_equal(found.axial_low, fresh.axial_low)
        assert np.array_equal(found.bending.moment_x, fresh.bending.moment_x)
        assert np.array_equal(found.displacement_low, fresh.displacement_low)
