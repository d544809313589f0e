"""Named sets against the standards' tables, written out by hand."""

import pytest

from sizer.errors import InputError
from sizer.loads import expand, expand_combinations
from sizer.model import Combination


def sums(found, *names):
    return {
        " ".join(f"{factor:+g}{case}" for case, factor in sorted(each.factors.items()))
        for name in names
        for each in found.families[name]
    }


def test_names_tell_what_varies_and_duplicates_go():
    found = expand(Combination("U", {}), [[{"D": 1.2}, {"D": 1.2}], [{"W": 1}, {"W": -1}, {"W": 0}]])
    assert [each.name for each in found] == ["U (1 W)", "U (-1 W)", "U (no W)"]


def test_a_roof_under_sni_1727():
    found = expand_combinations("SNI 1727", {"D": "dead", "Lr": "roof-live", "R": "rain", "W": "wind"})
    assert sums(found, "U1", "U5") == {"+1.4D", "+0.9D +1W", "+0.9D -1W"}
    winds = ("", " +0.5W", " -0.5W")
    assert sums(found, "U3") == {f"+1.2D +1.6{roof}{wind}" for roof in ("Lr", "R") for wind in winds}
    roofs = ("", " +0.5Lr", " +0.5R")
    assert sums(found, "U4") == {f"+1.2D{roof} {sign}1W" for roof in roofs for sign in "+-"}


def test_dead_cases_add_and_winds_take_turns():
    cases = {"D": "dead", "SD": "superimposed", "W1": "wind", "W2": "wind"}
    found = expand_combinations("asce7", cases, "asd", one_way=["W2"])
    assert sums(found, "A7") == {f"+0.6D +0.6SD {wind}" for wind in ("+0.6W1", "-0.6W1", "+0.6W2")}


def test_sni_2002_takes_wind_or_earthquake():
    found = expand_combinations("sni2002", {"D": "dead", "W": "wind", "E": "earthquake"})
    assert sums(found, "U6") == {"+0.9D +1.3W", "+0.9D -1.3W", "+0.9D +1E", "+0.9D -1E"}


def test_aashto_takes_either_permanent_factor_and_reverses_the_winds_together():
    cases = {"DC": "dead", "DW": "superimposed", "LL": "live", "WS": "wind", "WL": "wind-on-traffic"}
    found = expand_combinations("aashto-1994", cases, enveloped=["LL"])
    permanent = [f"+{dc}DC +{dw}DW" for dc in (1.25, 0.9) for dw in (1.5, 0.65)]
    assert sums(found, "Strength I") == {f"{p} +1.75LL" for p in permanent}
    assert sums(found, "Strength V") == {f"{p} +1.35LL {s}0.4WL {s}0.4WS" for p in permanent for s in "+-"}
    assert found.families["Service II"][0].limit_state == "slip"
    assert sums(found, "Deflection") == {"+1LL"}


def test_fatigue_follows_the_life():
    for finite, name, factor in ((False, "Fatigue I", "+1.75F"), (True, "Fatigue II", "+0.8F")):
        found = expand_combinations("aashto-2020", {"F": "fatigue"}, finite_life=finite)
        assert (list(found.families), sums(found, name)) == ([name], {factor})


def test_sni_1725_by_material_with_a_footway_that_may_be_empty():
    cases = {"MS": "dead-concrete", "TD": "live", "TP": "pedestrian"}
    found = expand_combinations("sni1725", cases, enveloped=["TD"], parameters={"traffic": 2})
    assert sums(found, "Kuat I") == {f"+{ms}MS +2TD{tp}" for ms in (1.3, 0.75) for tp in ("", " +2TP")}
    assert not any("is assumed" in note for note in found.notes)


def test_the_railway_set_raises_live_load_until_the_chord_carries_a_third_more():
    dead, live = 1128.0, 3100.7
    cases, ratio = {"D": "dead", "L": "live", "W": "wind"}, {"dead_ratio": dead / live}
    found = expand_combinations("railway", cases, enveloped=["L"], parameters=ratio)
    assert dead + found.families["A2"][0].factors["L"] * live == pytest.approx(1.33 * (dead + live))
    multipliers = {name: (f[0].multiplier, f[0].joint_multiplier) for name, f in found.families.items()}
    assert [multipliers[name] for name in ("A2", "B1", "B1A", "B2")] == [
        (1.33, 1.33),
        (1.25, 1),
        (1, 1),
        (1.66, 1.66),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("railway", {"D": "dead"}, "lrfd"), "is for ASD"),
        (("sni1727", {"B": "braking"}), "no factor for load case 'B'"),
        (("sni1726", {}), "Did you mean"),
    ],
)
def test_a_set_that_does_not_fit_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        expand_combinations(*arguments)
