"""End plates against the examples of AISC Design Guides 16 and 39, in inches and kips."""

from math import sqrt

import pytest
from pytest import approx

import sizer
from tests.lone.cases import checked, checks, joint, says

UNITS = {"length": "in", "section": "in", "force": "kip", "stress": "ksi"}
FLUSH = {
    "width": 7,
    "height": 18.5,
    "thickness": 0.5625,
    "diameter": 0.75,
    "rows": 2,
    "pitch": 13.85,
    "gauge": 3.5,
}
EXTENDED = FLUSH | {"width": 8, "height": 34, "pitch": 19.75, "gauge": 3, "extension": 2.5}
ROLLED, WELDED = {"section": "W18X35"}, {"section": "I 609.6x203.2x6.35x9.525"}
LOADS = {"moment_x": 800, "tension": 3.3, "shear": 25.8}


def problem(beam, built, method="lrfd", **keys):
    plate = {**beam, "material": "A992", **({"built": built} if built else {}), **keys}
    return {"format": 1, "units": UNITS, "design": {"method": method}, "end_plates": {"J": plate}}


def by_name(result):
    return {each["name"]: each for each in joint(result)["checks"]}


@pytest.mark.parametrize(
    ("beam", "built", "keys", "thickness"),
    [
        pytest.param(ROLLED, FLUSH, LOADS, 0.519, id="39, 5.2-1"),
        pytest.param(
            ROLLED,
            FLUSH,
            {"method": "asd", "moment_x": 533, "tension": 2.2, "shear": 17.2},
            0.520,
            id="in ASD",
        ),
        pytest.param(
            WELDED,
            EXTENDED | {"thickness": 0.625},
            {"moment_x": 2510, "tension": 11, "shear": 33.8},
            0.589,
            id="39, 5.3-1",
        ),
        pytest.param(WELDED, EXTENDED | {"diameter": 0.625}, {"moment_x": 1750}, 0.478, id="16, 4.2.1"),
    ],
)
def test_the_guides_plates_pass_and_thinner_ones_fail(beam, built, keys, thickness):
    result = sizer.check(problem(beam, built, **keys))
    assert result.status == "pass"
    assert joint(result)["required_thickness"] == approx(thickness, abs=0.003)
    assert sizer.check(problem(beam, built | {"thickness": 0.98 * thickness}, **keys)).status == "fail"


def test_two_close_rows_share_the_moment():
    """The four-bolt flush plate of Design Guide 39, Example 5.2-2, with its rows 2.77 in. apart."""
    built = FLUSH | {"width": 6, "thickness": 0.75, "gauge": 3, "rows": 6, "pitch": 2.77}
    found = by_name(sizer.check(problem(ROLLED, built, moment_x=1500)))
    first, second, reach = 15.56, 12.79, 2.121
    lines = 3 * (first / 1.5 + second / reach) + 1.5
    lines += 2 / 3 * (first * (1.5 + 0.75 * 2.77) + second * (reach + 0.25 * 2.77))
    assert found["plate-bending-without-prying"]["capacity"] == approx(0.72 * 50 * 0.75**2 * lines, rel=1e-3)
    assert found["bolt-tension"]["demand"] == approx(1500 / (2 * (first + second)), rel=1e-3)


def test_large_bolts_do_not_save_a_plate_that_folds():
    """By prying alone, on Fu, this plate would pass."""
    built = {"rows": 2, "pitch": 300, "diameter": 27, "gauge": 80}
    result = checked("end-plate", moment_x=38, shear=10, built=built)
    reach = sqrt(175 * 80) / 2
    lines = 355 * (87.5 * (1 / 50 + 1 / reach) + 2 / 80 * (50 + reach))
    assert checks(result)["plate-bending"] == approx((38e6, 0.72 * 240 * 100 * lines))
    assert checks(result)["prying"][0] < checks(result)["prying"][1]
    assert result.status == "fail"


def test_rows_far_apart_fold_one_by_one():
    result = checked("end-plate", section="I 1200x175x8x10", built={"rows": 3, "pitch": 550, "height": 1200})
    reach = sqrt(175 * 100) / 2
    alone = 87.5 / reach + reach / 50
    lines = 1145 * (87.5 / 40 + 40 / 50 + alone) + 595 * 2 * alone
    assert checks(result)["plate-bending"][1] == approx(0.72 * 240 * 100 * lines)


def test_the_pulled_bolts_take_the_shear_that_the_others_cannot():
    def strength(**loads):
        return by_name(sizer.check(problem(ROLLED, FLUSH, **loads)))["bolt-tension"]["capacity"]

    area, each = 0.4418, 0.75 * 54 * 0.4418
    assert strength(moment_x=800, shear=25.8) == approx(0.75 * 90 * area, rel=2e-3)
    assert strength(moment_x=800, shear=56) == approx(0.75 * 90 * area * (1.3 - (28 - each) / each), rel=3e-3)
    assert strength(tension=60, shear=36) == approx(0.75 * 90 * area * (1.3 - 9 / each), rel=3e-3)


def test_bolts_beyond_the_flange_are_taken_to_pry():
    found = by_name(sizer.check(problem(ROLLED, FLUSH | {"width": 10, "gauge": 7}, **LOADS)))
    assert "prying" in found
    assert "plate-bending-without-prying" not in found


def test_sizing_finds_the_guides_flush_plate():
    stock = {
        "plates": [0.5, 0.5625, 0.625],
        "bolt_diameters": 0.75,
        "widths": 7,
        "gauges": 3.5,
        "clearance": 1.5,
    }
    found = joint(sizer.size(problem(ROLLED, None, **LOADS, **stock, extended=False)))
    assert found["plate_thickness"] <= 0.5625
    assert found["mass"] <= 1.01 * sizer.check(problem(ROLLED, FLUSH, **LOADS)).mass


def test_only_what_can_apply_is_called_not_checked():
    bent, sheared = checked("end-plate", shear=None), checked("end-plate")
    for words in ("slip, as", "bearing on the support"):
        assert says(sheared, f"At J: {words}")
        assert not says(bent, words)
    assert not says(sheared, "fatigue")
    assert not says(checked("splice", moment_x=None, tension=100), "buckling of the member")
