"""Bending, shear and fatigue that no published example reaches, against hand calculations."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from sizer.codes import find_code
from sizer.codes.aisc360.flexure import elastic
from tests.codes.support import (
    A36,
    LRFD,
    S350,
    column,
    euler,
    flexure,
    interaction,
    one,
    section,
    shear,
    terms,
)

AISC_2010, SNI, OLD, NEW = map(find_code, ("aisc360-10", "sni1729-2002", "aashto-1994", "aashto-2020"))
E, G = 200_000, 77_200
ROOT = sqrt(E / 350)


class TestBeams:
    @pytest.mark.parametrize(
        ("name", "spacing", "reason"),
        [
            ("I 1200x300x4.5x20", np.inf, "F13.2"),
            ("I 1200x300x4.5x20", 1800, "F13.2"),
            ("I 1200x300x4x20", 1700, "F13.2"),
            ("I 2000x100x16x10", np.inf, "F13.2"),
            ("I 600x400/150x10x20/20", np.inf, "flanges so unlike"),
            ("C 600x100x5x12", np.inf, "noncompact web"),
        ],
    )
    def test_out_of_scope(self, name, spacing, reason):
        for sagging in (True, False):
            found = flexure(LRFD, name, S350, 0, sagging=sagging, stiffener_spacing=spacing)
            assert (found.capacity, reason in found.clause) == (0, True)

    def test_a_lopsided_girder(self):
        s = section("I 600x400/400x12x40/10")
        assert s.sx_bottom / s.sx_top < 0.5
        found = terms(flexure(LRFD, s, S350, 60_000))
        assert found["jc"] == approx(s.j / (s.sx_top * 575))
        found = terms(flexure(LRFD, s, S350, 10_000))
        assert found["Mr"] == approx(175 * s.sx_top)

    def test_stiffeners_allow_a_thinner_web(self):
        assert flexure(LRFD, "I 1200x300x4.1x20", S350, 0, stiffener_spacing=1700).capacity > 0
        found = [
            flexure(LRFD, "I 1200x300x4.4x20", A36, 0, stiffener_spacing=a).capacity for a in (3400, 3600)
        ]
        assert found[0] > found[1] == 0

    def test_two_channels_are_stronger_than_apart_and_weaker_than_solid(self):
        apart = 2 * flexure(LRFD, "C 200x80x7.5x11", S350, 6000).capacity
        loose, close = (flexure(LRFD, "2C 200x80x7.5x11", S350, 6000, a=a).capacity for a in (6000, 500))
        s = section("2C 200x80x7.5x11")
        solid = 0.9 * pi / 6000 * sqrt(E * s.iy * (G * s.j + (pi / 6000) ** 2 * E * s.cw))
        assert 0.95 * apart < loose <= apart
        assert close == approx(solid, rel=0.002)

    def test_a_pair_bent_sideways_buckles_between_its_stitches(self):
        s = section("2C15X50 toes-in width 531.6")
        arm = 531.6 / 2 - s.dims["part_cx"]
        expected = 0.9 * column(euler(2000 / s.r_part)) * s.iy / arm
        assert flexure(LRFD, s, S350, 0, "y", a=1000).capacity > expected
        assert flexure(LRFD, s, S350, 2000, "y", a=2000).capacity == approx(expected)

    def test_a_wide_tee_or_double_angle_tips_when_bent_sideways(self):
        tee, pair = section("T 100x300x10x15"), section("2L 70x70x7")
        my, mcr = 350 * tee.sy, pi / 20_000 * sqrt(E * tee.ix * G * tee.j)
        assert flexure(LRFD, tee, S350, 20_000, "y").capacity == approx(0.9 * (0.92 - 0.17 * mcr / my) * mcr)
        deep = section("T 300x100x10x15")
        assert flexure(LRFD, deep, S350, 90_000, "y").capacity == approx(
            0.9 * 350 * min(deep.zy, 1.6 * deep.sy)
        )
        stress = column(pi / 9000 * sqrt(E * pair.ix * G * pair.j) / pair.sy)
        assert flexure(LRFD, pair, S350, 9000, "y", a=100).capacity == approx(0.9 * stress * pair.sy)

    def test_a_boxs_projecting_edges(self):
        s = section("BOX 700x300x10x20 inset 250")
        assert flexure(LRFD, s, S350, 0).capacity == approx(0.9 * 0.69 * E * s.sx / 25**2)

    def test_a_slender_flange_of_a_tube(self):
        for name, c in [("BOX 400x620x10x10", 0.34), ("RHS 400x630x10", 0.38)]:
            lost = 600 - 1.92 * 10 * ROOT * (1 - c * ROOT / 60)
            inertia = section(name).ix - 2 * (lost * 10 * 195**2 + lost * 10**3 / 12)
            assert flexure(LRFD, name, S350, 0).capacity == approx(0.9 * 350 * inertia / 200)

    @pytest.mark.parametrize(("width", "aw"), [(300, 2 * 1160 * 6 / (288 * 20)), (60, 10)])
    def test_a_boxs_slender_web(self, width, aw):
        s = section(f"BOX 1200x{width}x6x20")
        rpg = 1 - aw / (1200 + 300 * aw) * (1160 / 6 - 5.7 * ROOT)
        assert flexure(LRFD, s, S350, 0).capacity == approx(0.9 * rpg * 350 * s.sx)

    def test_one_channel_buckles_between_far_stitches(self):
        s = section("C 200x80x7.5x11")
        alone = replace(s, cw=0.69 * s.iy * 189**2 / 4)
        found = flexure(LRFD, "2C 200x80x7.5x11 toes-in width 400", S350, 6000, cb=2.0, a=6000)
        assert found.capacity == approx(2 * flexure(LRFD, alone, S350, 6000).capacity)

    def test_a_pi_stays_elastic(self):
        s = section("PI 479x654/87x30x32")
        found = flexure(LRFD, s, A36, 0)
        assert (found.capacity, found.recalled) == (approx(0.9 * 250 * s.sx_bottom), True)
        thin = section("PI 479x654/87x30x8 gap 430")
        assert flexure(LRFD, thin, A36, 0).capacity == approx(0.9 * E * (1.4 * 8 / 430) ** 2 * thin.sx_top)
        assert interaction(LRFD, s, 0.1, 0.5).ratio == approx(0.6)

    def test_a_pi_tips_sooner_with_its_feet_compressed(self):
        s = section("PI 479x654/87x30x32")
        x, y = np.meshgrid(np.arange(0.5, 327), np.arange(0.5, 479))
        inside = (y > 447) | ((x > 215) & (x < np.where(y < 32, 302, 245)))
        beta = 2 * s.y0 - 2 * np.sum(inside * (y - s.cy) * (x**2 + (y - s.cy) ** 2)) / s.ix
        assert elastic.monosymmetry(one(s))[0] == approx(beta, rel=1e-4)
        pe = pi**2 * E * s.iy / 90_000**2
        for sagging, side, modulus in [(True, beta, s.sx_top), (False, -beta, s.sx_bottom)]:
            mcr = pe * (side / 2 + sqrt(side**2 / 4 + s.cw / s.iy + G * s.j / pe))
            expected = 0.9 * column(mcr / modulus) * modulus
            assert flexure(LRFD, s, S350, 90_000, sagging=sagging, cb=2.0).capacity == approx(
                expected, rel=1e-4
            )

    @pytest.mark.parametrize(
        ("name", "along", "area", "cv"),
        [
            ("ROD 20", "y", 100 * pi / 1.5, 1),
            ("FLAT 300x6", "y", 1800 / 1.5, 1.51 * 1.2 * ROOT**2 / 50**2),
            ("FLAT 300x6", "x", 1800 / 1.5, 1),
            ("PI 479x654/87x6x32 gap 430", "y", 2 * 415 * 6, 1.1 * sqrt(5) * ROOT / (415 / 6)),
            ("PI 479x654/40x10x32 gap 430", "y", 2 * 415 * 10, 1.51 * 1.2 * ROOT**2 / 41.5**2),
            ("PI 479x654/87x30x32", "x", 430 * 32, 1),
        ],
    )
    def test_shear_of_shapes_without_a_clause(self, name, along, area, cv):
        assert shear(LRFD, name, S350, along).capacity == approx(0.9 * 0.6 * 350 * area * cv)

    @pytest.mark.parametrize(("axial", "expected"), [(0.19, 0.095 + 0.7), (0.2, 0.2 + 0.7 * 8 / 9)])
    def test_interaction(self, axial, expected):
        for code, name in [(LRFD, "WF 400x200x8x13"), (LRFD, "2L 70x70x7"), (SNI, "PIPE 600x6")]:
            assert interaction(code, name, axial, 0.4, 0.3).ratio == approx(expected)
        for code, name in [
            (LRFD, "L 70x70x7"),
            (AISC_2010, "2L 70x70x7"),
            (SNI, "T 150x200x12x12"),
            (NEW, "2L 70x70x7"),
        ]:
            assert interaction(code, name, axial, 0.4, 0.3).ratio == approx(axial + 0.7)

    @pytest.mark.parametrize(
        ("name", "residual", "ratio", "compact", "most"),
        [
            ("WF 300x300x12x9 r 13", 70, 150 / 9, 170 / sqrt(350), 370 / sqrt(280)),
            ("I 600x300x10x10", 115, 15, 170 / sqrt(350), 420 * sqrt(4 / sqrt(58) / 235)),
            ("I 1200x300x10x25", 115, 115, 1680 / sqrt(350), 2550 / sqrt(350)),
        ],
    )
    def test_noncompact_plates_under_sni_2002(self, name, residual, ratio, compact, most):
        mp, mr = 350 * section(name).zx, (350 - residual) * section(name).sx
        found = flexure(SNI, name, S350, 0)
        assert found.capacity == approx(0.9 * (mp - (mp - mr) * (ratio - compact) / (most - compact)))

    def test_the_rest_of_sni_2002s_beams(self):
        s = section("WF 300x400x12x7 r 13")
        assert flexure(SNI, s, S350, 0).capacity == approx(
            0.9 * 280 * s.sx * (370 / sqrt(280) / (200 / 7)) ** 2
        )
        found = terms(flexure(SNI, "I 300x300x12x10", S350, 0))
        assert found["λr"] == approx(420 * sqrt(0.76 / 235))
        # At Lr the elastic buckling moment is Mr.
        found = terms(flexure(SNI, "WF 400x200x8x13", S350, 4000))
        assert flexure(SNI, "WF 400x200x8x13", S350, 1.000001 * found["Lr"]).capacity == approx(
            0.9 * found["Mr"], rel=1e-5
        )
        long = [flexure(SNI, "WF 400x200x8x13", S350, 15_000, cb=cb).capacity for cb in (1.0, 3.0)]
        assert long[1] == approx(2.3 * long[0])
        assert shear(SNI, "I 1050x300x10x25", S350).capacity == approx(0.9 * 0.9 * 10_500 * 5 * E / 100**2)
        for name, axis in [
            ("I 1200x300x8x25", "x"),
            ("I 700x400/260x12x20/16", "x"),
            ("WF 400x200x8x13", "y"),
        ]:
            found = flexure(SNI, name, S350, 3000, axis)
            assert (found.capacity, "AISC" in found.clause) == (
                flexure(LRFD, name, S350, 3000, axis).capacity,
                True,
            )

    @pytest.mark.parametrize("code", [OLD, NEW])
    def test_aashtos_beams(self, code):
        found = flexure(code, "WF 400x200x8x13", S350, 5000)
        assert found.capacity == approx(flexure(LRFD, "WF 400x200x8x13", S350, 5000).capacity / 0.9)
        assert found.recalled
        assert shear(code, "WF 400x200x8x13", S350).capacity == approx(0.58 * 350 * 374 * 8)
        assert shear(code, "WF 400x200x8x13", S350, "x").capacity == approx(0.58 * 350 * 400 * 13)
        cv = (1.57 if code is NEW else 1.52) * 5 * ROOT**2 / 100**2
        assert shear(code, "I 1050x300/250x10x30/20", S350).capacity == approx(0.58 * 350 * 10_000 * cv)


class TestFatigue:
    # The constant in 10⁸ ksi³ and the threshold in ksi, as the customary edition prints them.
    @pytest.mark.parametrize(
        ("category", "constant", "threshold"),
        [
            ("A", 250, 24),
            ("B", 120, 16),
            ("B'", 61, 12),
            ("C", 44, 10),
            ("C'", 44, 12),
            ("D", 22, 7),
            ("E", 11, 4.5),
            ("E'", 3.9, 2.6),
        ],
    )
    def test_aashto(self, category, constant, threshold):
        finite = [6.895 * (constant * 1e8 / cycles) ** (1 / 3) for cycles in (1e6, 1e10)]
        for code, expected in [
            (NEW, [6.895 * threshold, *finite]),
            (OLD, [3.4475 * threshold, finite[0], 3.4475 * threshold]),
        ]:
            found = [code.fatigue(category, cycles) for cycles in (None, 1e6, 1e10)]
            assert [each.value for each in found] == approx(expected, rel=0.004)
            assert {(each.quantity, each.recalled) for each in found} == {("stress", code is OLD)}

    def test_the_others(self):
        assert SNI.fatigue("B", None) is None
        assert LRFD.fatigue("C'", 1e6).value == LRFD.fatigue("C", 1e6).value
        assert LRFD.fatigue("C'", None).value == 69
