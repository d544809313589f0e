"""AISC 360-16 against the independent program pyaisc360."""

from itertools import product
from math import pi

import pytest
from pyaisc360 import appendix_3
from pyaisc360 import chapter_j as j
from pyaisc360.core.config import Basis
from pytest import approx

from sizer.codes import Bolt, find_code
from tests.codes import second_opinion
from tests.codes.support import INCH, KIP, KSI, LRFD, steel_in_ksi

FAMILIES = ["WF", "I", "C", "2C", "T", "L", "2L", "SHS", "RHS", "BOX", "PIPE", "ROD", "FLAT"]
GROUPS = {"A307": j.BoltGroup.A307, "A325": j.BoltGroup.GROUP_A, "A490": j.BoltGroup.GROUP_B}
HOLES = {
    "standard": j.HoleType.STANDARD,
    "oversize": j.HoleType.OVERSIZE,
    "long-slot": j.HoleType.LONG_SLOT_PERPENDICULAR,
}
METHODS = [("lrfd", Basis.LRFD), ("asd", Basis.ASD)]


@pytest.fixture(scope="module")
def sample():
    return second_opinion.sections(step=23)


@pytest.mark.parametrize("family", FAMILIES)
def test_members_agree_or_are_lower_for_a_stated_reason(sample, family):
    found = list(second_opinion.comparisons(family, sample[family]))
    assert found
    for what, name, ours, (theirs, lower) in found:
        assert (0.2 if lower else 0.996) * theirs <= ours <= 1.001 * theirs, (what, name)


@pytest.mark.parametrize(("method", "basis"), METHODS)
@pytest.mark.parametrize("grade", GROUPS)
def test_bolts(grade, method, basis):
    rules = find_code("aisc360-16", method).joints
    for eighths, threaded in product(range(4, 13), (True, False)):
        bolt, area = Bolt(eighths * INCH / 8, grade, threaded), pi * (eighths / 8) ** 2 / 4
        fnt, fnv = j.nominal_bolt_stress(
            GROUPS[grade], j.ThreadCondition["INCLUDED" if threaded else "EXCLUDED"]
        )
        strength = j.bolt_strength(fnv, area, basis=basis).available
        assert rules.bolt_shear(bolt, 2).value == approx(2 * strength * KIP, rel=0.002)
        for used in (0.0, 0.2, 0.5, 1.0):
            reduced, _ = j.combined_tension_shear(fnt, fnv, used * strength / area, basis)
            expected = j.bolt_strength(reduced, area, basis=basis).available * KIP
            assert rules.bolt_tension(bolt, used * strength * KIP).value == approx(expected, rel=0.005)


@pytest.mark.parametrize(("method", "basis"), METHODS)
@pytest.mark.parametrize("hole", HOLES)
def test_slip_and_bearing(hole, method, basis):
    rules, steel = find_code("aisc360-16", method).joints, steel_in_ksi(50)
    for grade, eighths, (surface, mu) in product(("A325", "A490"), range(4, 13), [("A", 0.3), ("B", 0.5)]):
        bolt, clamp = (
            Bolt(eighths * INCH / 8, grade, hole=hole),
            j.minimum_pretension(GROUPS[grade], eighths / 8),
        )
        for fillers, hf, pull in [(0, 1.0, 0.0), (1, 1.0, 3.0), (2, 0.85, 0.0)]:
            ksc = j.slip_tension_reduction(pull, 1.13, clamp, 1, basis)
            expected = j.slip_resistance(mu, 1.13, hf, clamp, 2, HOLES[hole], basis=basis, ksc=ksc).available
            assert rules.slip(bolt, 2, surface, fillers, pull * KIP).value == approx(expected * KIP)
    for clear in (0.5, 1.4, 3.0):
        slotted = hole == "long-slot"
        expected = j.bolt_hole_strength(0.75, clear, 0.5, 65, long_slot_perpendicular=slotted, basis=basis)
        found = rules.bearing(Bolt(0.75 * INCH, hole=hole), 0.5 * INCH, steel, clear * INCH)
        assert found.value == approx(expected.available * KIP)


@pytest.mark.parametrize(("method", "basis"), METHODS)
def test_plates_welds_and_concrete(method, basis):
    rules, steel, square = find_code("aisc360-16", method).joints, steel_in_ksi(50), INCH**2
    for gross, net in [(10.0, 9.5), (10.0, 6.0)]:
        pulled = (
            rules.plate_yield(steel, gross * square),
            rules.plate_rupture(steel, gross * square, net * square),
        )
        expected = j.element_tension_strength(50, gross, 65, net, basis=basis).available
        assert min(each.value for each in pulled) == approx(expected * KIP)
        sheared = (
            rules.plate_shear_yield(steel, gross * square, True),
            rules.plate_shear_rupture(steel, net * square),
        )
        expected = j.element_shear_strength(50, gross, 65, net, basis=basis).available
        assert min(each.value for each in sheared) == approx(expected * KIP)
        expected = j.block_shear_strength(65, net, 2.0, 50, gross, Ubs=0.5, basis=basis).available
        found = rules.block_shear(steel, gross * square, net * square, 3 * square, 2 * square, 0.5)
        assert found.value == approx(expected * KIP)
    for length in (40.0, 650.0, 1200.0, 1790.0, 1830.0):
        counted, _ = j.fillet_weld_effective_length(length, 6.0)
        expected = j.fillet_weld_strength(483, counted * 6 / 2**0.5, basis=basis).available
        assert rules.fillet_weld(6.0, length, 483).value == approx(expected)
    for ratio in (1.0, 1.5, 3.0):
        expected = j.concrete_bearing_strength(25, 1.0, ratio**2, basis=basis).available
        assert rules.concrete_bearing(25, ratio).value == approx(expected)


@pytest.mark.parametrize("category", ["A", "B", "B'", "C", "D", "E", "E'"])
def test_fatigue(category):
    for cycles in (1e5, 2e6, 1e9, None):
        expected, _ = appendix_3.allowable_stress_range(appendix_3.StressCategory(category), cycles or 1e12)
        assert LRFD.fatigue(category, cycles).value == approx(expected * KSI, rel=0.006)
