"""What holds for every code: it is found by name, and nothing unsound ever gives a strength."""

import pickle
from dataclasses import replace
from math import inf, nan, pi

import numpy as np
import pytest
from pytest import approx

from sizer.codes import CODE_NAMES, Bolt, find_code
from sizer.codes.omissions import left_out
from sizer.errors import InputError
from sizer.model import Material
from sizer.sections import SectionArray, general_section
from tests.codes.support import (
    A36,
    ASD,
    LRFD,
    S350,
    compression,
    flexure,
    held,
    interaction,
    limits,
    one,
    section,
)
from tests.codes.test_working import FAMILIES

STANDARDS = [name for name in CODE_NAMES if name != "allowable-stress"]
NAMES = [name for names in FAMILIES for name in names] + ["ROD 19", "SHS 100x100x2.3"]


def test_names_and_titles():
    assert {name: find_code(name).title for name in CODE_NAMES} == {
        "aisc360-16": "AISC 360-16 LRFD",
        "sni1729-2020": "SNI 1729:2020 LRFD",
        "aisc360-10": "AISC 360-10 LRFD",
        "sni1729-2015": "SNI 1729:2015 LRFD",
        "sni1729-2002": "SNI 03-1729-2002 LRFD",
        "aashto-1994": "AASHTO 1994 LRFD",
        "aashto-2020": "AASHTO 2020 LRFD",
        "allowable-stress": "Allowable stress",
    }
    assert find_code(" AISC360-16", "ASD") == ASD
    assert (LRFD.force_level, ASD.force_level, find_code("allowable-stress").force_level) == (1, 1.6, 1)


@pytest.mark.parametrize(
    ("name", "method", "message"),
    [
        ("aisc360-17", "lrfd", "Did you mean 'aisc360-1"),
        ("aashto-2020", "asd", "AASHTO 2020 has no method 'asd'. Use 'lrfd'"),
        ("sni1729-2002", "asd", "no method 'asd'"),
        ("aisc360-16", "lsd", "'lrfd' or 'asd'"),
    ],
)
def test_bad_names(name, method, message):
    with pytest.raises(InputError, match=message):
        find_code(name, method)


def test_bad_grades_surfaces_and_categories():
    with pytest.raises(InputError, match="Did you mean 'A325'"):
        LRFD.joints.bolt_shear(Bolt(20, "A352"), 1)
    with pytest.raises(InputError, match="no faying surface of class 'D'"):
        LRFD.joints.slip(Bolt(20), 1, "D")
    with pytest.raises(InputError, match="'Z' is not a fatigue category"):
        LRFD.fatigue("Z", None)
    assert LRFD.fatigue("b′", None).value == 83


@pytest.mark.parametrize("name", CODE_NAMES)
def test_codes_pickle(name):
    assert pickle.loads(pickle.dumps(find_code(name))) == find_code(name)


@pytest.mark.parametrize("name", ["aisc360-16", "aisc360-10", "sni1729-2002", "aashto-1994", "aashto-2020"])
def test_a_longer_member_is_never_stronger(name):
    """But for the steps of up to 1% where the standards' own branches meet."""
    code, lengths = find_code(name), np.array([0.0, *np.geomspace(50, 60_000, 60)])
    how = held(60_000 + 0 * lengths, lx=lengths, ly=lengths, lb=lengths, a=300)
    for each in NAMES:
        s = SectionArray([section(each)] * len(lengths))
        bent = [code.flexure(s, S350, how, axis, sagging, 1.0) for axis in "xy" for sagging in (True, False)]
        for strength in [code.compression(s, S350, how), *bent]:
            assert np.all(strength.value > 0), (each, strength.name)
            assert np.all(strength.value <= 1.01 * np.minimum.accumulate(strength.value)), (
                each,
                strength.name,
            )


@pytest.mark.parametrize("name", STANDARDS)
def test_unknown_figures_give_no_strength(name):
    code, unknown = find_code(name), Material("no grade")
    for each in [names[0] for names in FAMILIES]:
        s = one(each)
        found = [*code.tension(s, unknown, 0.75), code.compression(s, unknown, held(2000))]
        found += [
            code.flexure(s, unknown, held(2000), "x", True, 1.0),
            code.shear(s, unknown, held(2000), "y"),
        ]
        found += [code.compression(s, A36, held(length)) for length in (nan, inf)]
        assert [strength.against(1.0).ratio for strength in found] == [inf] * 7, each
    assert "not known" in code.joints.bearing(Bolt(20), 10.0, unknown, 40.0).against(1.0).clause
    assert code.joints.bearing(Bolt(20), 10.0, A36, -5.0).value == 0
    assert interaction(code, "WF 400x200x8x13", nan, 0.1).ratio == inf
    untwisted = replace(section("T 150x200x12x12"), j=nan)
    assert (
        compression(code, untwisted, A36, 2000).capacity == flexure(code, untwisted, A36, 2000).capacity == 0
    )


@pytest.mark.parametrize("name", STANDARDS)
def test_seeing_one_more_force_never_eases_a_limit(name):
    code = find_code(name)
    for each, length in [(names[0], length) for names in FAMILIES for length in (1000, 9000)]:
        pulled, pushed, both = (
            limits(code, each, length, *sees, a=900) for sees in [(True, False), (False, True), (True, True)]
        )
        assert all(both[key].ratio >= max(pulled[key].ratio, pushed[key].ratio) for key in both)


@pytest.mark.parametrize("name", STANDARDS)
@pytest.mark.parametrize("pair", ["2L 70x70x7", "2C 200x80x7.5x11"])
def test_the_widest_stitch_spacing_just_passes(name, pair):
    code = find_code(name)
    for length, how in [
        (2000, {}),
        (30_000, {"secondary": True}),
        (30_000, {}),
        (3000, {"lx": 500}),
        (3000, {"ly": 500}),
    ]:
        (widest,) = code.stitch_spacing(one(pair), held(length, **how))
        assert limits(code, pair, length, True, True, a=widest, **how)["stitch-spacing"].ratio == approx(1)
    assert code.stitch_spacing(one("L 50x50x5"), held(1000)) == inf


def test_a_section_of_figures_alone_buckles_flexurally_and_says_the_rest():
    s = general_section("own", 1000, 30, 20)
    assert compression(LRFD, s, A36, 4000).capacity == approx(0.9 * 0.877 * pi**2 * 200_000 / 200**2 * 1000)
    assert LRFD.flexure(one(s), A36, held(1000), "x", True, 1.0) is None
    assert LRFD.shear(one(s), A36, held(1000), "y") is None
    assert interaction(LRFD, s, 0.3, 0.4, 0.1).ratio == approx(0.8)
    (sentence,) = LRFD.not_checked(one(s), True)
    assert "flexural buckling only" in sentence


def test_a_given_least_radius_takes_the_longer_length():
    s = general_section("own", 1000, 30, 30, r_min=20)
    expected = 0.9 * 0.877 * pi**2 * 200_000 / 200**2 * 1000
    assert compression(LRFD, s, A36, 4000, ly=1000).capacity == approx(expected)


def test_an_area_alone_carries_no_compression():
    s = general_section("own", 1000)
    assert compression(LRFD, s, A36, 100).capacity == 0
    assert [each.value[0] for each in LRFD.tension(one(s), A36, 0.75)] == approx([225_000, 225_000])
    assert "without radii" in LRFD.not_checked(one(s), False)[1]


def test_what_is_not_checked():
    assert LRFD.not_checked(one("WF 400x200x8x13"), True) == LRFD.not_checked(one("L 50x50x5"), False) == []
    assert "same leg" in LRFD.not_checked(one("L 50x50x5"), True)[0]
    assert "stitches" in LRFD.not_checked(one("2L 50x50x5"), False)[0]
    assert "strut" not in LRFD.not_checked(one("2L 50x50x5"), False)[0]
    assert left_out(LRFD, one("L 50x50x5"), A36, held(1000, connected_leg="both"), True, False) == []


@pytest.mark.parametrize(
    ("name", "shape", "bent", "said"),
    [
        ("aashto-2020", "WF 400x200x8x13", True, True),
        ("aashto-1994", "WF 400x200x8x13", False, False),
        ("sni1729-2002", "WF 400x200x8x13", True, False),
        ("sni1729-2002", "SHS 100x100x4.5", True, True),
        ("sni1729-2002", "SHS 100x100x4.5", False, False),
    ],
)
def test_borrowed_beam_rules_are_mentioned_only_where_they_are_used(name, shape, bent, said):
    lines = left_out(find_code(name), one(shape), A36, held(1000), False, bent)
    assert any("AISC 360-16 stand" in line for line in lines) == said


class TestAllowableStress:
    code = find_code("allowable-stress")

    def test_two_checks_and_no_more(self):
        steel, s = (
            Material("", allowable_tension=150, allowable_compression=100),
            one(general_section("A", 200)),
        )
        (pulled,) = self.code.tension(s, steel, 0.75)
        pushed = self.code.compression(s, steel, held(9000))
        assert [(each.name, each.value[0]) for each in (pulled, pushed)] == [
            ("tension-yield", 30_000),
            ("compression", 20_000),
        ]
        assert limits(self.code, "2L 50x50x5", 9000, True, True) == {}
        assert self.code.joints is self.code.fatigue("A", None) is None
        assert (
            self.code.flexure(s, steel, held(1), "x", True, 1.0)
            is self.code.shear(s, steel, held(1), "y")
            is None
        )
        assert interaction(self.code, "L 50x50x5", 0.1, 0.2, 0.3).ratio == approx(0.6)
        assert (self.code.squash_load(s, steel), self.code.squash_load(s, A36)) == (inf, 50_000)

    def test_a_formula_takes_the_least_radius_and_the_longer_length(self):
        steel = Material("", allowable_compression=lambda area, r, length: area * r / length)
        symmetric = replace(general_section("C", 200, 30, 20), family="RHS")
        for s in (general_section("A", 200, 30, 20), symmetric, general_section("B", 200, 30, 30, r_min=20)):
            assert compression(self.code, s, steel, 1000, lx=400).capacity == approx(200 * 200 * 20 / 1000)

    @pytest.mark.parametrize("stress", [nan, inf, 0.0, -5.0, lambda area, r, length: 1 / r, lambda *_: -1.0])
    def test_an_unsound_allowable_is_none(self, stress):
        found = compression(
            self.code, general_section("A", 200), Material("", allowable_compression=stress), 1000
        )
        assert found.capacity == 0
        assert "not a positive number" in found.clause
