"""Member rules that no published example reaches, against hand calculations."""

from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from sizer.codes import find_code
from sizer.codes.aisc360.flexure import angles
from sizer.codes.aisc360.flexure.common import Beam
from sizer.sections import general_section
from tests.codes.support import (
    A36,
    INCH,
    LRFD,
    S350,
    column,
    compression,
    euler,
    flexure,
    held,
    limits,
    one,
    section,
    shear,
    terms,
)

AISC_2010, SNI, OLD, NEW = map(find_code, ("aisc360-10", "sni1729-2002", "aashto-1994", "aashto-2020"))
E, G = 200_000, 77_200
ROOT = sqrt(E / 350)
BAR = general_section("r = 10", 1000, 20, 10)


class TestLimits:
    @pytest.mark.parametrize(
        ("code", "secondary", "tie", "strut", "both"),
        [
            (LRFD, False, 300, 200, 200),
            (SNI, False, 240, 200, 200),
            (SNI, True, 300, 200, 200),
            (OLD, False, 200, 120, 120),
            (NEW, True, 240, 140, 140),
        ],
    )
    def test_slenderness(self, code, secondary, tie, strut, both):
        for sees, most in [((True, False), tie), ((False, True), strut), ((True, True), both)]:
            found = limits(code, BAR, 1500, *sees, secondary=secondary)["slenderness"]
            assert (found.demand, found.capacity, found.recalled) == (approx(150), most, code is not LRFD)

    def test_only_aiscs_slenderness_is_advice(self):
        assert limits(LRFD, BAR, 9000, True, True, advice=False) == {}
        assert all(
            limits(code, BAR, 9000, True, advice=False)["slenderness"].ratio > 1 for code in (SNI, OLD, NEW)
        )

    @pytest.mark.parametrize("code", [LRFD, SNI, OLD])
    def test_a_rod_may_be_any_length_in_tension(self, code):
        assert limits(code, "ROD 19", 9000, True)["slenderness"].ratio == 0
        assert limits(code, "ROD 19", 9000, True, True)["slenderness"].ratio > 9
        assert limits(code, "FLAT 100x9", 9000, True)["slenderness"].ratio > 9

    def test_a_tie_is_measured_between_braces_and_without_k(self):
        assert limits(LRFD, BAR, 2000, True, lx=1500, ly=1500, k=0.75)["slenderness"].demand == approx(200)
        assert limits(LRFD, BAR, 2000, True, ly=1200)["slenderness"].demand == approx(120)
        assert limits(LRFD, BAR, 2000, True, ly=4000, k=2.0)["slenderness"].demand == approx(200)
        assert limits(OLD, BAR, 2000, True, ly=4000)["slenderness"].demand == approx(400)

    def test_aashto_limits_reversal_without_k(self):
        how = {"lx": 1125, "ly": 1125, "k": 0.75}
        assert limits(OLD, BAR, 1500, True, True, **how)["slenderness"].ratio == approx(150 / 140)
        assert limits(OLD, BAR, 1500, True, True, secondary=True, **how)["slenderness"].ratio == approx(
            112.5 / 140
        )

    def test_stitches(self):
        s = section("2L 70x70x7")
        assert limits(LRFD, s, 3000, pushed=True, advice=False, a=900)["stitch-spacing"].ratio == approx(
            900 / s.r_part / (0.75 * 3000 / s.rx)
        )
        assert limits(LRFD, s, 3000, pulled=True, a=np.inf)["stitch-spacing"].ratio == approx(
            3000 / s.r_part / 300
        )
        assert limits(LRFD, s, 3000, pulled=True, advice=False)["stitch-spacing"].ratio == 0
        for how, most in [
            ({}, 50),
            ({"lx": 1000}, 1000 / s.rx / 1.2),
            ({"ly": 500}, 500 / s.ry / sqrt(0.44)),
        ]:
            assert limits(SNI, s, 3000, pushed=True, **how)["stitch-spacing"].capacity == approx(most)

    @pytest.mark.parametrize(
        ("name", "ratio", "sni", "aashto"),
        [
            ("WF 300x400x8x7 r 13", 200 / 7, 250 / sqrt(350), 0.56 * ROOT),
            ("L 150x150x9", 150 / 9, 200 / sqrt(350), 0.45 * ROOT),
            ("T 300x100x9x9", 300 / 9, 335 / sqrt(350), 0.75 * ROOT),
            ("SHS 100x100x2.3", (100 - 6.9) / 2.3, 625 / sqrt(350), 1.7 * ROOT),
            ("BOX 300x500x10x10", 48, 625 / sqrt(350), 1.4 * ROOT),
            ("BOX 500x300x10x10 inset 150", 15, 200 / sqrt(350), 0.45 * ROOT),
            ("PIPE 600x6", 100, 22_000 / 350, 2.8 * ROOT),
        ],
    )
    def test_plates_in_compression(self, name, ratio, sni, aashto):
        for code, most in [(SNI, sni), (OLD, aashto)]:
            found = limits(code, name, 1000, pushed=True, steel=S350)["plate-slenderness"]
            assert (found.demand, found.capacity, found.recalled) == (approx(ratio), approx(most), True)
            assert limits(code, name, 1000, pulled=True, steel=S350)["plate-slenderness"].ratio == 0
        assert "plate-slenderness" not in limits(NEW, name, 1000, pushed=True)

    @pytest.mark.parametrize(
        ("name", "thinnest"), [("I 600x300/200x10x20/7", 7), ("FLAT 100x9", 9), ("L 50x50x5", 5)]
    )
    def test_aashtos_least_thickness(self, name, thinnest):
        assert limits(NEW, name, 1000)["least-thickness"].ratio == approx(8 / thinnest)


class TestStruts:
    @pytest.mark.parametrize(
        ("code", "yielding", "rupture"),
        [(LRFD, 0.9, 0.75), (SNI, 0.9, 0.75), (OLD, 0.95, 0.8), (NEW, 0.95, 0.8)],
    )
    def test_tension(self, code, yielding, rupture):
        found = {each.name: each.value[0] for each in code.tension(one(BAR), S350, 0.7)}
        assert found == approx({"tension-yield": yielding * 350_000, "tension-rupture": rupture * 455 * 700})

    @pytest.mark.parametrize("slenderness", [10, 18, 20, 60, 88, 92, 110, 116, 150])
    def test_column_curves(self, slenderness):
        fe, ratio = euler(slenderness), slenderness / pi / ROOT
        omega = 1 if ratio <= 0.25 else 1.43 / (1.6 - 0.67 * ratio) if ratio < 1.2 else 1.25 * ratio**2
        first = 0.66 ** (ratio**2) * 350 if ratio**2 <= 2.25 else 0.88 * fe
        for code, stress in [(NEW, 0.95 * column(fe)), (OLD, 0.9 * first), (SNI, 0.85 * 350 / omega)]:
            assert compression(code, BAR, S350, 10 * slenderness).capacity == approx(1000 * stress)

    def test_squash_load_is_on_the_effective_area(self):
        k = 1.31 * 1.49 * ROOT / 70
        area = 2 * 300 * 25 + 700 * 10 * (1 - 0.18 * k) * k
        assert LRFD.squash_load(one("I 750x300x10x25"), S350) == approx(350 * area)
        assert LRFD.squash_load(one("PIPE 100x5"), S350) == approx(350 * pi * 95 * 5)

    @pytest.mark.parametrize("code", [LRFD, AISC_2010, NEW])
    def test_too_thin_a_pipe_carries_nothing(self, code):
        assert compression(code, "PIPE 600x2.4", S350, 1000).capacity > 0
        for found in (compression(code, "PIPE 600x2.3", S350, 1000), flexure(code, "PIPE 600x2.3", S350, 0)):
            assert (found.capacity, "does not cover" in found.clause) == (0, True)

    def test_pairs_in_the_other_codes(self):
        s, how = section("2C 200x80x7.5x11"), {"lx": 100, "lz": 100, "a": 800}
        plain, part, alpha = 3000 / s.ry, 800 / s.r_part, (3 + s.dims["part_cx"]) / s.r_part
        aashto = sqrt(plain**2 + 0.82 * alpha**2 / (1 + alpha**2) * part**2)
        assert terms(compression(NEW, s, S350, 3000, **how))["λ"] == approx(aashto)
        for code, snug in [(NEW, True), (SNI, False)]:
            assert terms(compression(code, s, S350, 3000, snug_stitches=snug, **how))["λ"] == approx(
                hypot(plain, part)
            )

    def test_aashto_takes_an_angles_own_radius_about_y(self):
        s, part = section("2L 70x70x7"), section("L 70x70x7")
        alpha = (3 + part.cx) / part.ry
        expected = sqrt((3000 / s.ry) ** 2 + 0.82 * alpha**2 / (1 + alpha**2) * (800 / part.ry) ** 2)
        assert terms(compression(NEW, s, S350, 3000, lx=100, a=800))["λ"] == approx(expected)

    def test_a_tee_under_sni_2002(self):
        s = section("T 150x200x12x12")
        about_y = 350 * (1.6 - 0.67 * 2000 / s.ry / pi / ROOT) / 1.43
        ro2 = s.y0**2 + s.rx**2 + s.ry**2
        twist, h = G * s.j / (s.area * ro2), 1 - s.y0**2 / ro2
        stress = (
            (about_y + twist) / (2 * h) * (1 - sqrt(1 - 4 * about_y * twist * h / (about_y + twist) ** 2))
        )
        assert compression(SNI, s, S350, 2000).capacity == approx(0.85 * stress * s.area)
        assert compression(SNI, s, S350, 2000, lx=8000).capacity == approx(
            0.85 * euler(8000 / s.rx) / 1.25 * s.area
        )


class TestSingleAngles:
    s = section("L 70x70x7")

    def test_e5_takes_the_longer_length_and_no_k(self):
        expected = 32 + 1.25 * 2000 / self.s.rx
        for how in ({"lx": 700}, {"ly": 700}, {"lx": 1500, "ly": 1500, "k": 0.75}):
            assert terms(compression(LRFD, self.s, A36, 2000, **how))["λ"] == approx(expected)
            assert limits(LRFD, self.s, 2000, pushed=True, **how)["slenderness"].demand == approx(expected)

    def test_e5s_end_restraint_is_lost_over_more_than_one_member(self):
        assert terms(compression(LRFD, self.s, A36, 1300, ly=2600))["λ"] == approx(2600 / self.s.r_min)

    def test_the_older_codes_take_the_least_radius_too(self):
        fe, area = euler(2600 / self.s.r_min), self.s.area
        assert compression(SNI, self.s, A36, 2600).capacity == approx(0.85 * fe / 1.25 * area)
        assert compression(OLD, self.s, A36, 2600, lx=1950, ly=1950, k=0.75).capacity == approx(
            0.9 * 0.88 * fe * area
        )

    def test_aashto_has_no_rule_for_space_trusses(self):
        assert terms(compression(NEW, self.s, A36, 2000, box_truss=True))["λ"] == approx(
            32 + 1.25 * 2000 / self.s.rx
        )

    def test_beyond_e5_the_eccentricity_counts(self):
        s, length = self.s, 3500
        found = compression(LRFD, s, A36, length)
        x, y = -3.5 - s.cx, 35 - s.cy
        expected = {
            "eu": abs(x + y) / sqrt(2),
            "ev": abs(y - x) / sqrt(2),
            "Pe": euler(length / s.r_min) * s.area,
        }
        expected |= {"Pc": 0.877 * expected["Pe"], "Mnv": 1.5 * 250 * s.iv / (sqrt(2) * s.cx)}
        assert {symbol: terms(found)[symbol] for symbol in expected} == approx(expected)
        assert "beyond E5" in found.clause
        assert compression(LRFD, s, A36, length, lx=500) == found
        major = flexure(LRFD, s, A36, length)
        assert terms(found)["Mnu"] == approx(terms(major)["Mnu"])

    def test_a_thin_angle_twists_on_its_principal_axes(self):
        s = section("L 150x100x5")
        found = terms(compression(LRFD, s, S350, 2000, lx=500, connected_leg="both"))
        expected = [euler(2000 / sqrt(s.iu / s.area)), euler(2000 / s.r_min)]
        assert [found["Fex"], found["Fey"]] == approx(expected)
        # The same three stresses as an eigenvalue problem.
        u, v = found["xo"] / found["ro"], found["yo"] / found["ro"]
        coupling = np.array([[1, 0, u], [0, 1, v], [u, v, 1]]) / [*expected, found["Fez"]]
        assert found["Fe"] == approx(1 / max(np.linalg.eigvals(coupling).real))

    def test_the_short_rule_for_equal_angles(self):
        s = section("L 150x150x9")
        for sagging, sign, lb in [(True, -1, 20_000), (False, 1, 20_000), (False, 1, 100)]:
            mcr = 0.58 * E * 150**4 * 9 * 1.5 / lb**2 * (sqrt(1 + 0.88 * (lb * 9 / 150**2) ** 2) + sign)
            my = 0.8 * 350 * s.sx
            curve = (1.92 - 1.17 * sqrt(my / mcr)) * my if my <= mcr else (0.92 - 0.17 * mcr / my) * mcr
            beam = Beam(one(s), S350, held(lb), "x", sagging, 2.0)
            assert angles.equal_legs(beam).value == approx(min(curve, 1.5 * my))

    def test_monosymmetry_by_fine_strips(self):
        s, along = section("L 150x100x7"), np.linspace(0.0005, 0.9995, 1000)
        x = np.r_[0 * along + 3.5, 3.5 + 96.5 * along] - s.cx
        y = np.r_[3.5 + 146.5 * along, 0 * along + 3.5] - s.cy
        areas, cos, sin = np.repeat([146.5, 96.5], 1000) * 7 / 1000, np.cos(s.alpha), np.sin(s.alpha)
        integral = np.sum(areas * (y * cos - x * sin) * (x**2 + y**2))
        assert angles.monosymmetry(one(s)) == approx(
            integral / s.iu - 2 * (s.y0 * cos - s.x0 * sin), rel=1e-4
        )

    @pytest.mark.parametrize(("leg", "x", "y"), [("long", -0.25, 4), ("short", 2, -0.25)])
    def test_the_load_stands_at_the_connected_leg(self, leg, x, y):
        s = section("L8X4X1/2")
        found = terms(compression(LRFD, s, A36, 1500, connected_leg=leg))
        assert hypot(found["eu"], found["ev"]) == approx(hypot(x * INCH - s.cx, y * INCH - s.cy))

    @pytest.mark.parametrize(
        ("name", "published"),
        [("L8X6X1/2", 3.31), ("L8X4X1/2", 5.48), ("L6X4X3/8", 3.14), ("L5X3X1/4", 2.99)],
    )
    def test_monosymmetry_against_the_commentarys_table(self, name, published):
        assert abs(angles.monosymmetry(one(name))[0]) / INCH == approx(published, rel=0.03)

    @pytest.mark.parametrize("axis", ["x", "y"])
    def test_an_unequal_angle_bends_about_its_principal_axes(self, axis):
        s = section("L 150x100x7")
        cos, sin = np.cos(s.alpha), np.sin(s.alpha)
        major, toe = s.iu / ((150 - s.cy) * cos + s.cx * sin), s.iv / ((100 - s.cx) * cos + (7 - s.cy) * sin)
        u = -4.4 * abs(angles.monosymmetry(one(s))[0]) * s.r_min / (8000 * 7)
        mcr = 9 * E * s.area * s.r_min * 7 * 1.5 / (8 * 8000) * (sqrt(1 + u**2) + u)
        mu = (0.92 - 0.17 * mcr / (350 * major)) * mcr
        shares = (cos, sin) if axis == "x" else (sin, cos)
        for sagging, times in [(True, 2.43 - 1.72 * 150 / 7 / ROOT), (False, 1.5)]:
            expected = 0.9 / (shares[0] / mu + shares[1] / (times * 350 * toe))
            assert flexure(LRFD, s, S350, 8000, axis, sagging, cb=2.0).capacity == approx(expected)


class TestAisc2010:
    @pytest.mark.parametrize(
        ("name", "q"),
        [
            ("WF 300x300x12x9 r 13", 1.415 - 0.74 * 150 / 9 / ROOT),
            ("WF 300x400x12x7 r 13", 0.69 * ROOT**2 / (200 / 7) ** 2),
            ("I 300x400x12x10", 1.415 - 0.65 * 20 / (ROOT * sqrt(0.76))),
            ("I 300x400x12x7", 0.90 * 0.76 * ROOT**2 / (200 / 7) ** 2),
            ("L 150x150x9", 1.34 - 0.76 * 150 / 9 / ROOT),
            ("2L 150x150x6", 0.53 * ROOT**2 / 25**2),
            ("BOX 500x300x10x20 inset 150", 1.34 - 0.76 * 15 / ROOT),
            ("BOX 700x300x10x20 inset 250", 0.53 * ROOT**2 / 25**2),
            ("T 200x100x10x10", 1.908 - 1.22 * 20 / ROOT),
            ("T 300x100x10x10", 0.69 * ROOT**2 / 30**2),
            ("PIPE 600x6", 0.038 * E / (350 * 100) + 2 / 3),
        ],
    )
    def test_qs(self, name, q):
        assert terms(compression(AISC_2010, name, S350, 1500, a=300))["Q"] == approx(q)

    @pytest.mark.parametrize(
        ("name", "width", "count", "c"),
        [("I 750x300x10x25", 700, 1, 0.34), ("BOX 300x620x10x10", 600, 2, 0.38)],
    )
    def test_qa_is_at_the_stress_of_the_whole_section(self, name, width, count, c):
        found = terms(compression(AISC_2010, name, S350, 4000))
        reach = sqrt(E / column(found["Fe"]))
        effective = 1.92 * 10 * reach * (1 - c * reach / (width / 10))
        assert found["Q"] == approx(1 - count * (width - effective) * 10 / section(name).area)

    def test_a_tubes_qa_is_at_its_own_stress(self):
        s = section("SHS 200x200x3")
        found = terms(compression(AISC_2010, s, S350, 6000))
        reach = sqrt(E * found["Q"] / found["Fcr"])
        effective = 1.92 * 3 * reach * (1 - 0.38 * reach / (191 / 3))
        assert found["Q"] == approx(1 - 4 * (191 - effective) * 3 / s.area, rel=1e-4)

    def test_an_angle_twists_from_a_ratio_of_20(self):
        found = [
            compression(AISC_2010, f"L 150x150x{t}", S350, 500, connected_leg="both").clause
            for t in (7.4, 7.6)
        ]
        assert ["E4" in clause for clause in found] == [True, False]

    @pytest.mark.parametrize(
        ("name", "stress"),
        [
            ("T 220x100x10x10", 350 * (2.55 - 1.84 * 22 / ROOT)),
            ("T 300x100x10x10", 0.69 * E / 900),
            ("2L 70x70x7", 350),
        ],
    )
    def test_a_compressed_stem(self, name, stress):
        assert flexure(AISC_2010, name, S350, 0, sagging=False).capacity == approx(
            0.9 * stress * section(name).sx
        )
        assert flexure(AISC_2010, name, S350, 0).capacity == flexure(LRFD, name, S350, 0).capacity

    def test_a_thin_web_has_no_strength_after_buckling(self):
        cv = 1.51 * 5 * ROOT**2 / 100**2
        assert shear(AISC_2010, "I 1050x300x10x25", S350).capacity == approx(0.9 * 0.6 * 350 * 10_500 * cv)
