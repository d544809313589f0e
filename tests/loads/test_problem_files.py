"""Loads by name, as a problem file reaches them."""

import pickle

import pytest

from sizer.errors import InputError
from sizer.inputs import load


def bridge(loads, **more):
    bars = ["AB", "BC", "AD", "DB", "BE", "EC", "DE"]
    return {
        "nodes": {"A": [0, 0], "B": [30, 0], "C": [60, 0], "D": [15, 8], "E": [45, 8]},
        "supports": {"A": "pin", "C": "roller"},
        "groups": {"all": {"material": "BJ37", "section": "WF 400x400x13x21"}},
        "members": {bar: {"nodes": list(bar), "group": "all"} for bar in bars},
        "loads": loads,
    } | more


def moving(vehicle, **keys):
    return {"moving": {"vehicle": vehicle, "path": "A, B, C", "share": 0.5} | keys}


def test_a_named_vehicle_brings_its_impact_and_says_so():
    problem = load(bridge({"L": moving("SNI 1725", width=7)}))
    (traffic,) = problem.loads["L"].moving
    assert [train.impact for train in traffic.vehicle.trains] == pytest.approx([0.375, 0.3])
    assert (traffic.direction, traffic.reversible) == ((0, -1), False)
    assert any("0.375 by 'sni1725-d'" in warning for warning in problem.warnings)
    assert pickle.loads(pickle.dumps(problem)).loads == problem.loads


@pytest.mark.parametrize(
    ("keys", "impact"),
    [({"impact": 0}, 0), ({"impact": "1 / 4"}, 0.25), ({"impact": "pm60-steel", "span": 50}, 0.55)],
)
def test_a_given_impact_serves_every_train(keys, impact):
    (traffic,) = load(bridge({"L": moving("rm1921", **keys)})).loads["L"].moving
    assert traffic.impact == pytest.approx(impact)
    assert {train.impact for train in traffic.vehicle.trains} == {None}


def test_an_own_vehicle_is_in_the_files_units():
    own = {"crane": {"axles": [10, "50 kN"], "spacings": "base"}, "spare": {"axles": 1}}
    problem = load(
        bridge({"L": moving("crane")}, vehicles=own, units={"force": "tf"}, parameters={"base": 3})
    )
    (train,) = problem.loads["L"].moving[0].vehicle.trains
    assert (*train.axles, *train.spacings) == pytest.approx((98066.5, 50e3, 3000))
    assert "No moving load uses these vehicles: spare." in problem.warnings


def test_a_named_set_with_braking_and_wind():
    wind = {"rule": "sni1725", "nodes": "A, B, C", "exposed": 2.7, "height": 10, "terrain": "suburban"}
    loads = {
        "D": {"self_weight": True},
        "L": moving("rm1921"),
        "LF": moving("rm1921-braking") | {"type": "braking"},
        "W": {"wind": wind | {"direction": [0, 2], "share": 0.5}},
    }
    problem = load(bridge(loads, design={"method": "asd", "combinations": "railway"}))
    (braking,) = problem.loads["LF"].moving
    assert (braking.direction, braking.reversible) == ((1, 0), True)
    assert problem.loads["W"].nodal["B"] == pytest.approx((0, 12.317 * 15e3), rel=1e-4)
    assert [each.name for each in problem.combinations] == [
        *("A1", "A2", "B1 (1 W)", "B1 (-1 W)", "B2 (1 W)", "B2 (-1 W)", "F (1 W)", "F (-1 W)", "Deflection")
    ]


def test_own_combinations_add_to_the_set_or_replace_its_own():
    loads = {"D": {"self_weight": True}, "X": {"nodal": {"B": [0, -1]}}}
    own = {"U1": {"factors": {"D": 1.5}}, "Lift": {"factors": {"X": 2}}}
    problem = load(bridge(loads, design={"combinations": "sni1727"}, combinations=own))
    factors = {each.name: each.factors for each in problem.combinations}
    assert factors == {"U1": {"D": 1.5}, "Service": {"D": 1}, "Lift": {"X": 2}}


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (moving("hl94"), "Did you mean 'hl93'"),
        (moving("sni1725"), "loaded `width`"),
        (moving("lm71", width=7), "no design lanes"),
        (moving("hl93", impact=33), "fraction added"),
        (moving("hl93", impact="ashto"), "Did you mean 'aashto'"),
        (moving("hl93", path="A, C, B"), "doubles back at 'C'"),
        (moving("hl93", path="A"), "at least two"),
        (moving("hl93", direction=[0, 0]), "no direction"),
        (moving("hl93", lever={"spacing": 9}), "needs the roadway's `width`"),
        (moving("hl93", beside={"path": "D, E", "share": 0.5}), "needs 3 nodes"),
        (moving("rm1921-nosing"), "acts across"),
    ],
)
def test_faults_are_told_with_their_place(case, message):
    with pytest.raises(InputError, match=rf"loads\.L\.moving\[1\].*{message}"):
        load(bridge({"L": case}))


def test_a_set_leaves_no_load_out_in_silence():
    with pytest.raises(InputError, match=r"loads\.X: .*needs its `type`"):
        load(bridge({"X": {"self_weight": True}}, design={"combinations": "sni1727"}))
