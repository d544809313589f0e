"""Hand calculations for five real designs, redone correctly from their designers' inputs. kN and kN·m."""

from dataclasses import replace
from math import pi, radians, tan

import pytest
from pytest import approx

from sizer.codes import Bolt, find_code
from sizer.model import Material
from sizer.sections import general_section
from tests.codes.support import (
    A36,
    ASD,
    S350,
    compression,
    flexure,
    interaction,
    limits,
    one,
    section,
    shear,
    terms,
)

SNI, AASHTO, AISC_2010 = find_code("sni1729-2002"), find_code("aashto-1994"), find_code("aisc360-10")


def kn(found):
    return float(getattr(found, "capacity", None) or found.value) / 1e3


class TestRailwayBridge:
    """A 61.6 m Warren truss in ASD."""

    joints, m22 = ASD.joints, Bolt(22)
    diagonal = "WF 406x403x16x24 ry 101 j 4.2356e6 cw 9.551e12"
    tee = "T 150x200x12x12 j 191267"

    @pytest.mark.parametrize(
        ("name", "lb", "lp", "moment", "force"),
        [
            ("WF 912x302x18x34 zx 12220816", 2200, 3265.6, 1829.5, 1641.6),
            ("I 1200x300x18x34", 1300, 3054.5, 2643.7, 1940.1),
        ],
    )
    def test_t7_t8_beams(self, name, lb, lp, moment, force):
        assert flexure(ASD, name, A36, lb).capacity / 1e6 == approx(moment, rel=0.002)
        assert terms(flexure(ASD, name, A36, 4000))["Lp"] == approx(lp, rel=0.002)
        assert kn(shear(ASD, name, A36)) == approx(force, rel=0.002)

    def test_t9_diagonal(self):
        found = compression(ASD, self.diagonal, A36, 10017.98)
        assert [terms(found)["Fe"], terms(found)["Fcr"], kn(found)] == approx(
            [200.64, 148.40, 2265.2], rel=0.002
        )

    def test_t10_diagonal_twisting(self):
        found = terms(compression(ASD, self.diagonal, A36, 10017.98, lx=3000, ly=3000, lz=10017.98))
        assert [found["Fe"], found["Rn"] / 1e3] == approx([494.09, 5156.3], rel=0.003)

    @pytest.mark.parametrize(
        ("name", "expected"),
        [
            (diagonal, 3815.9),
            ("PI 464x580/127x25x32 gap 430 area 45536", 6816.8),
            (tee, 607.2),
            ("L 50x50x5", 71.86),
        ],
    )
    def test_t11_t18_yield(self, name, expected):
        assert ASD.tension(one(name), A36, None)[0].value[0] / 1e3 == approx(expected, rel=0.002)

    def test_t12_t17_rupture(self):
        hole = self.joints.net_hole(self.m22)
        assert kn(self.joints.member_rupture(A36, 25490 - 8 * hole * 24, 0.9)) == approx(3689.6, rel=0.002)
        lag = self.joints.shear_lag(36.62, 300)
        assert kn(self.joints.member_rupture(A36, 4056 - 2 * hole * 12, lag)) == approx(602.6, rel=0.002)

    def test_t13_top_chord_by_its_printed_radii(self):
        found = terms(compression(ASD, general_section("chord", 51396, 159.8, 218.7), A36, 8800))
        assert [found["Fe"], found["Rn"] / 1e3] == approx([650.91, 10940.9], rel=0.002)

    def test_t14_top_chord(self):
        chord = replace(section("PI 479x654/87x30x32"), j=1.676e7, cw=5.79e13, y0=326.2)
        found = compression(ASD, chord, A36, 8800)
        shown = [terms(found)[symbol] for symbol in ("Fez", "H", "Fe", "Fcr")]
        assert [*shown, kn(found)] == approx([295.9, 0.4159, 255.9, 166.1, 5111.5], rel=0.002)

    def test_t15_t16_tee(self):
        s = section(self.tee)
        plain = compression(ASD, general_section("tee", s.area, s.rx, s.ry), A36, 4964.9)
        assert terms(plain)["Rn"] / 1e3 == approx(523.6, rel=0.002)
        assert kn(compression(ASD, s, A36, 4964.9)) == approx(303.6, rel=0.002)
        assert kn(compression(find_code("aisc360-10", "asd"), s, A36, 4964.9)) == approx(301.9, rel=0.002)

    def test_t18_angle(self):
        found = compression(ASD, "L 50x50x5 rx 15.1 ry 15.1", A36, 1277.69)
        assert [terms(found)["λ"], kn(found)] == approx([137.8, 26.2], rel=0.003)

    def test_t19_t20_bolts(self):
        assert kn(self.joints.bolt_shear(self.m22, 1)) == approx(70.705, rel=0.002)
        end, inner = (kn(self.joints.bearing(self.m22, 24, A36, clear)) for clear in (38, 76))
        assert 4 * end + 16 * inner == approx(4930.56)
        assert 40 * kn(self.joints.slip(self.m22, 1)) == approx(1591, rel=0.002)

    def test_t21_block_shear(self):
        found = self.joints.block_shear(A36, 450 * 24, (450 - 4.5 * 26) * 24, 50 * 24, (50 - 13) * 24)
        assert kn(found) == approx(987.6)

    @pytest.mark.parametrize(("force", "stress"), [(845.31e3 / 16, 171.36), (1257.24e3 / 22, 152.44)])
    def test_t22_t23_tension_with_shear(self, force, stress):
        assert self.joints.bolt_tension(self.m22, force).value / (pi * 11**2) == approx(stress, rel=0.002)

    def test_t24_gusset(self):
        width = 303 + 2 * 400 * tan(radians(30))
        assert kn(self.joints.plate_yield(A36, 12 * width)) == approx(1374.0, rel=0.002)
        block = self.joints.block_shear(A36, 900 * 12, (900 - 9 * 26) * 12, 303 * 12, (303 - 3 * 26) * 12)
        assert kn(block) == approx(1350.0, rel=0.002)


class TestArchBridge:
    """A 140 m truss arch to AASHTO 1994."""

    joints = AASHTO.joints
    large, small = "2C15X50 toes-in width 531.6", "2C12X30 toes-in width 304.8"

    @pytest.mark.parametrize(
        ("name", "length", "expected"),
        [
            ("BOX 558.8x430x75x75 inset 60", 10258, 28489.1),
            ("BOX 558.8x430x55x65 inset 60", 12823, 19825.5),
            ("BOX 457x430x25x25 inset 50", 12822, 7608.4),
            (large, 15118, 2300.4),
            (large, 13627, 2762.0),
            (small, 12000, 1464.4),
        ],
    )
    def test_compression(self, name, length, expected):
        found = compression(AASHTO, name, S350, length, a=1000)
        assert kn(found) == approx(expected, rel=0.001)
        assert found.recalled

    def test_plates(self):
        found = limits(AASHTO, self.large, 5000, pushed=True, steel=S350, a=500)["plate-slenderness"]
        # The hand calculation takes the web's whole depth, which is safe, and passes too.
        assert found.ratio < 20.95 / 35.62
        for name, limit in [
            ("C15X50", 35.62),
            ("I 400x400x30x20", 13.34),
            ("BOX 400x500x16x16", 33.47),
            ("L 50x50x5", 10.76),
        ]:
            found = limits(AASHTO, name, 500, pushed=True, steel=S350)["plate-slenderness"]
            assert found.capacity == approx(limit, rel=0.001)

    def test_tie(self):
        half = general_section("half", 51534, 100, 100)
        assert AASHTO.tension(one(half), S350, None)[0].value[0] / 1e3 == approx(17135.1, rel=1e-4)
        net = 51534 - 2 * self.joints.net_hole(Bolt(38.1)) * 55
        assert kn(self.joints.member_rupture(S350, net, 0.85)) == approx(14539.0, rel=1e-4)

    def test_block_shear(self):
        areas = 92903, 65645, 6604, 4507.2
        assert kn(self.joints.block_shear(S350, *areas)) == approx(15708.1, rel=1e-4)
        assert kn(find_code("aashto-2020").joints.block_shear(S350, *areas)) == approx(15499.6, rel=1e-4)

    def test_bolts(self):
        large, small = Bolt(38.1, threads_in_plane=False), Bolt(19.05, threads_in_plane=False)
        assert [kn(self.joints.bolt_shear(bolt, 1)) for bolt in (large, small)] == approx(
            [317.4, 90.8], rel=0.001
        )
        assert 10403.7 / kn(self.joints.bolt_shear(large, 1, 1300)) == approx(41, abs=0.1)
        assert kn(self.joints.bearing(large, 50.8, S350, 100)) == approx(1690.8, rel=0.001)
        assert kn(self.joints.bearing(small, 18.186, S350, 100)) == approx(302.7, rel=0.001)
        assert self.joints.least_bolt > 12.7

    @pytest.mark.parametrize(
        ("name", "length", "force", "plastic", "ratio"),
        [(large, 13627, 230.91, 782.3, 0.191), (small, 12000, 14.48, 385.4, 0.307)],
    )
    def test_portal_when_braced(self, name, length, force, plastic, ratio):
        moment = flexure(AASHTO, name, S350, 0).capacity / 1e6
        assert moment == approx(plastic, rel=0.007)
        axial = force / kn(compression(AASHTO, name, S350, length, a=1000))
        assert interaction(AASHTO, name, axial, 116.57 / moment).ratio == approx(ratio, rel=0.007)


class TestTayanBridge:
    """Members from a force table, to SNI 03-1729-2002."""

    steel = Material("SM490", G=80_000, fy=365, fu=490)
    # The hand calculation gives the cross beam the residual stress of a rolled shape.
    beam = replace(section("I 1100x300x16x28"), family="WF", j=5.816e6, cw=3.630e13)

    @pytest.mark.parametrize(
        ("name", "yielding", "tabulated", "by_formula", "slenderness", "holes"),
        [
            ("I 450x200x12x25", 4861.8, 3810.97, 4035.15, 197.65, 0.176),
            ("I 450x200x12x28", 5232.35, 4065.87, 4305.04, 193.77, 0.183),
        ],
    )
    def test_tie(self, name, yielding, tabulated, by_formula, slenderness, holes):
        s, joints = section(name), SNI.joints
        net = s.area - 4 * joints.net_hole(Bolt(24)) * s.tf
        assert SNI.tension(one(s), self.steel, None)[0].value[0] / 1e3 == approx(yielding, rel=0.001)
        found = [kn(joints.member_rupture(self.steel, net, lag)) for lag in (0.85, joints.shear_lag(49, 648))]
        assert found == approx([tabulated, by_formula], rel=0.001)
        limit = limits(SNI, s, 9388, pulled=True, advice=False)["slenderness"]
        assert (limit.demand, limit.capacity) == approx((slenderness, 240), rel=0.001)
        demand, allowed = joints.hole_limit(s.area, net)
        assert (demand, allowed.value) == approx((holes, 0.15), abs=0.0005)

    def test_joint(self):
        block = SNI.joints.block_shear(self.steel, 698 * 25, (698 - 9.5 * 26) * 25, 47 * 25, (47 - 13) * 25)
        assert kn(block) == approx(2798.51, rel=0.001)
        assert 40 * kn(SNI.joints.bolt_shear(Bolt(24), 1, 648)) == approx(4478.7, rel=0.001)

    @pytest.mark.parametrize(
        ("name", "about_x", "about_y", "by_aisc"),
        [("I 450x250x12x25", 4664.1, 1563.2, 1814.5), ("BOX 450x550x18x25", 11197.6, 11480.5, 12129.6)],
    )
    def test_strut(self, name, about_x, about_y, by_aisc):
        assert kn(compression(SNI, name, self.steel, 7480, ly=100)) == approx(about_x, rel=0.001)
        assert kn(compression(SNI, name, self.steel, 7480, lx=100)) == approx(about_y, rel=0.001)
        assert kn(compression(AISC_2010, name, self.steel, 7480)) == approx(by_aisc, rel=0.001)

    @pytest.mark.parametrize(
        ("name", "ratio", "limit"),
        [
            ("I 450x250x12x25", 33.33, 34.81),
            ("BOX 450x550x18x25", 22.22, 32.71),
            ("I 450x450x20x10", 22.5, 13.09),
        ],
    )
    def test_plates(self, name, ratio, limit):
        found = limits(SNI, name, 7480, pushed=True, steel=self.steel)["plate-slenderness"]
        assert (found.demand, found.capacity) == approx((ratio, limit), rel=0.001)

    @pytest.mark.parametrize(
        ("lb", "moment", "force", "ratio"),
        [
            (12500, 1092.95, 1085.5, 4.59),
            (6250, 3200.1, 4341.9, 1.34),
            (4000, 3920.0, 7316.8, 0.957),
            (2500, 4390.25, 8934.3, 0.828),
        ],
    )
    def test_cross_beam(self, lb, moment, force, ratio):
        found = (
            flexure(SNI, self.beam, self.steel, lb).capacity / 1e6,
            kn(compression(SNI, self.beam, self.steel, 12500, ly=lb)),
        )
        assert found == approx((moment, force), rel=0.001)
        assert interaction(SNI, self.beam, 2683.91 / found[1], 2604.4 / found[0]).ratio == approx(
            ratio, rel=0.003
        )

    def test_cross_beam_web(self):
        assert kn(shear(SNI, self.beam, self.steel)) == approx(3061.0, rel=0.001)
        assert kn(shear(SNI, self.beam, self.steel, stiffener_spacing=1000)) == approx(3468.96, rel=0.001)
        assert flexure(SNI, self.beam, self.steel, 12500, cb=1.136).capacity / 1e6 == approx(
            1241.6, rel=0.001
        )
        pushed, pulled = (
            limits(SNI, self.beam, 2500, not push, push, steel=self.steel) for push in (True, False)
        )
        assert pushed["plate-slenderness"].ratio == approx(65.25 / 34.81, rel=0.001)
        assert pulled["plate-slenderness"].ratio == 0


class TestRoofTruss:
    """A tested truss of 40×20 tubes with end plates, to AISC 360-10. N and N·m."""

    steel, tube = Material("measured", fy=282.5, fu=308.6), "RHS 39.161x18.906x1.6667 sharp"

    def test_tubes(self):
        nominal = compression(AISC_2010, "RHS 40x20x1.8 sharp", A36, 728)
        assert [terms(nominal)["Fe"], nominal.capacity] == approx([243.73, 29738], rel=0.001)
        found = [
            compression(AISC_2010, self.tube, self.steel, length).capacity for length in (0.7 * 729, 728)
        ]
        assert found == approx([35621, 27101], rel=0.001)
        assert AISC_2010.squash_load(one(self.tube), self.steel) == approx(51541, rel=0.001)

    def test_bending(self):
        found = [
            flexure(AISC_2010, name, self.steel, 0, axis).capacity / 1e3
            for name, axis in [(self.tube, "y"), (self.tube, "x"), ("FLAT 40x2.7", "y")]
        ]
        assert found == approx([337.45, 572.35, 18.53], rel=0.001)
        assert AISC_2010.joints.plate_bending(self.steel, 72.9).value / 1e3 == approx(18.53, rel=0.001)

    def test_end_plate(self):
        joints = AISC_2010.joints
        found = [joints.plate_buckling(self.steel, 40, 2.7, length / 1.2, True).value for length in (35, 25)]
        assert found == approx([24330, 25820], rel=0.001)
        assert joints.plate_yield(self.steel, 108).value == approx(27460, rel=0.001)
        bearing = sum(2 * joints.bearing(Bolt(10, "A307"), 2.7, self.steel, clear).value for clear in (8, 14))
        assert bearing == approx(33000, rel=0.001)


class TestBoltedJoints:
    """A base plate, a splice and an end plate, to SNI 03-1729-2002. N."""

    joints, steel = SNI.joints, Material("BJ37", fy=240, fu=370)

    def test_bolts(self):
        assert self.joints.bolt_shear(Bolt(19), 1).value == approx(70173, rel=0.001)
        assert self.joints.bolt_shear(Bolt(16), 2).value == approx(99526, rel=0.001)
        assert self.joints.bolt_tension(Bolt(19)).value == approx(131575, rel=0.001)
        assert self.joints.bolt_tension(Bolt(19), 25286).value == approx(131575, rel=0.001)

    def test_plates(self):
        assert self.joints.bearing(Bolt(16), 8, self.steel, 42).value == approx(85248)
        assert self.joints.bearing(
            Bolt(19), 10, self.steel, 30 - self.joints.hole(Bolt(19)) / 2
        ).value == approx(64935)
        assert self.joints.plate_yield(self.steel, 2200).value == approx(475200)
        assert self.joints.plate_rupture(self.steel, 220 * 3.65, 184 * 3.65).value == approx(
            186585, rel=0.002
        )
        assert self.joints.plate_bending(self.steel, 330 * 20**2 / 4).value == approx(7128000)
        assert self.joints.concrete_bearing(20, 600 / 540).value == approx(12.278, rel=0.001)
        assert shear(SNI, "WF 400x200x8x13", self.steel).capacity == approx(414720)
