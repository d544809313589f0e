"""Bolted ends against published and hand calculations: the flange's block, the bolt line, grip and pretension."""

from dataclasses import replace
from math import pi

import pytest
from pytest import approx

import sizer
from sizer.codes import find_code
from sizer.codes.joint_protocol import Bolt
from sizer.errors import InputError
from tests.joints.models import KSI, THREE, bar, capacities, king_post
from tests.lone import cases

KIP = 4448.2216
IN_THE_FLANGE = {"diameter": 1, "lines": 2, "rows": 3, "pitch": 3, "gauge": 3.5, "end_distance": 2}
IN_THE_LEG = {"diameter": 0.75, "lines": 1, "rows": 4, "pitch": 2.5, "end_distance": 1.25}


def in_inches(section, end, fy=50, fu=65, **more):
    return bar(section, 100, end, 1.25, units=KSI, materials={"steel": {"fy": fy, "fu": fu}}, **more)


@pytest.mark.parametrize(("section", "gussets"), [("WT8X25", 1), ("W16X50", 2)])
def test_a_flange_tears_off_whole(section, gussets):
    """AISC's teaching calculation of a WT8x25 has 223 kips, with holes that are 1/16 in. smaller."""
    document = in_inches(section, IN_THE_FLANGE, group={"rotation": 90}, joints={"gussets": gussets})
    assert capacities(document)["block-shear-member"] == approx(
        (223 - 0.75 * 65 * 0.63 / 8) * gussets, rel=0.005
    )


def test_a_welded_flange_tears_off_too():
    document = bar("T 100x200x8x12", 100, {"weld": 6, "length": 150}, group={"rotation": 90})
    document["joints"]["fastener"] = "welded"
    torn = 400 * (200 * 12 + 8 * 13) + 0.6 * 250 * 8 * 150
    assert capacities(document)["block-shear-member"] == approx(0.75 * torn / 1000)


def test_the_gap_of_a_pair_is_no_steel_in_its_block():
    end = {**THREE, "lines": 2, "gauge": 110}
    document = bar("2L 100x100x7 gap 20", 100, end, group={"rotation": 90})
    # Across both legs and up to the toes of their fillets of 10, then along the two other legs.
    torn = 400 * 7 * (200 + 2 * 10 - 2 * 24) + 0.6 * 250 * 14 * 150
    outward = 400 * 7 * (110 - 24) + 0.6 * min(400 * 14 * 90, 250 * 14 * 150)
    assert capacities(document)["block-shear-member"] == approx(0.75 * min(torn, outward) / 1000)


def test_a_rolled_tee_has_the_tabulated_shear_lag_of_its_parent():
    """bf = 7.07 is less than 2/3 of the W16x50's depth, so U = 0.85."""
    found = capacities(in_inches("WT8X25", IN_THE_FLANGE, group={"rotation": 90}))
    assert found["tension-rupture"] == approx(0.75 * 65 * 0.85 * (7.37 - 2 * 1.1875 * 0.63), rel=0.002)


@pytest.mark.parametrize(("given", "heel"), [({}, 2.5), ({"heel_distance": 2}, 2)])
def test_an_angles_bolts_lie_on_the_usual_gauge_or_where_given(given, heel):
    document = in_inches("L4X4X3/8", IN_THE_LEG | given, 36, 58)
    shear = 0.6 * min(36 * 8.75, 58 * (8.75 - 3.5 * 0.875)) * 0.375
    block = 0.75 * (shear + 58 * (4 - heel - 0.875 / 2) * 0.375)
    assert capacities(document)["block-shear-member"] == approx(block, rel=0.002)
    assert sizer.check(document)["connections"]["B"]["ends"]["1"]["heel_distance"] == approx(heel)


@pytest.mark.parametrize(("heel", "rule"), [(25, "heel-clearance"), (55, "toe-edge"), (90, "toe-edge")])
def test_a_line_too_near_the_heel_or_the_toe_fails(heel, rule):
    document = bar("L 75x75x6", 5, {**THREE, "heel_distance": heel})
    assert rule in capacities(document)
    assert sizer.check(document)["status"] == "fail"


def test_a_web_has_no_heel():
    with pytest.raises(InputError, match="joint A, member 1: `heel_distance` is for the leg"):
        sizer.check(bar("C 200x80x7.5x11", 5, {**THREE, "heel_distance": 50}))


def test_a_saved_design_keeps_its_bolt_lines(tmp_path):
    sizer.save(sizer.size(king_post(["L 90x90x7"], 40)), tmp_path / "sized.toml")
    ends = [
        end
        for joint in sizer.load(tmp_path / "sized.toml").design.joints.values()
        for end in joint.ends.values()
    ]
    assert {end.bolts.heel_distance for end in ends} == {50}


@pytest.mark.parametrize(("grade", "stress", "kept"), [("A307", 186, 0.91), ("A325", 372, 1)])
def test_a_long_grip_weakens_plain_bolts(grade, stress, kept):
    """78 mm is 18 more than five diameters."""
    end = {"diameter": 12, "lines": 2, "rows": 4, "pitch": 50, "gauge": 55, "end_distance": 30}
    found = capacities(bar("2L 150x150x19 gap 40", 100, end, 40, joints={"bolt_grade": grade}))
    assert found["bolt-shear"] == approx(kept * 16 * 0.75 * stress * pi * 36 / 1000)


def test_and_those_of_a_splice():
    def shear(thickness):
        document = cases.document("splice", cases.AISC, bolt_grade="A307")
        design = sizer.size(cases.document("splice", cases.AISC)).design
        joint = design.joints["J"]
        joint = replace(joint, flange=replace(joint.flange, thickness=thickness))
        return cases.checks(sizer.check(document, replace(design, joints={"J": joint})))["flange-bolt-shear"][
            1
        ]

    assert (shear(150) - shear(170)) / shear(10) == approx(0.10)


@pytest.mark.parametrize(
    ("code", "factor", "kips"),
    [
        ("aashto-1994", 0.33, (51, 56, 71)),
        ("aisc360-10", 0.3 * 1.13, (51, 56, 71)),
        ("aashto-2020", 0.3, (51, 64, 81)),
        ("aisc360-16", 0.3 * 1.13, (51, 64, 81)),
    ],
)
def test_large_bolts_had_less_pretension(code, factor, kips):
    found = [find_code(code).joints.slip(Bolt(25.4 * inches), 1).value for inches in (1, 1.125, 1.25)]
    assert found == approx([factor * each * KIP for each in kips])


def test_sni_2002_has_one_friction_for_clean_surfaces():
    document = bar("2L 90x90x7 gap 20", 100, THREE, 20, "sni1729-2002", joints={"slip_critical": True})
    assert capacities(document)["slip"] == approx(1.13 * 0.35 * 2 * 142 * 3)
