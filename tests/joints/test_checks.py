"""Single checks against hand calculations (Fy 250, Fu 400, LRFD), and the rules of detailing."""

from math import hypot, pi, sqrt

import pytest

import sizer
from tests.joints.models import M20, THREE, bar, built_post, capacities, end_checks


def test_each_bolt_gives_the_least_of_shear_bearing_and_tear_out():
    # A 6 mm leg: the end bolt tears out over 19 mm and the others over 38, all before they shear.
    found = capacities(bar("L 75x75x6", 50, THREE))
    assert found["bolt-shear"] == pytest.approx(3 * M20)
    assert found["bolt-group"] == pytest.approx(0.75 * 1.2 * (19 + 2 * 38) * 6 * 400 / 1000)


def test_block_shear_of_a_flat_takes_the_weakest_path():
    # Two lines 60 apart in 200 mm: the strip between them is weaker than the two edges or one corner.
    found = capacities(bar("FLAT 200x10", 50, {**THREE, "lines": 2, "gauge": 60}))
    shear = 0.6 * min(400 * 2 * (150 - 2.5 * 24), 250 * 2 * 150)
    assert found["block-shear-member"] == pytest.approx(0.75 * 10 * (shear + 400 * (60 - 24)) / 1000)
    # With the lines 140 apart, the two 30 mm edges go first.
    found = capacities(bar("FLAT 200x10", 50, {**THREE, "lines": 2, "gauge": 140}))
    assert found["block-shear-member"] == pytest.approx(0.75 * 10 * (shear + 400 * (60 - 24)) / 1000)
    assert found["tension-rupture"] == pytest.approx(0.75 * 400 * (200 - 48) * 10 / 1000)


def test_a_long_joint_and_a_filler_weaken_the_bolts():
    long = capacities(bar("FLAT 200x10", 50, {**THREE, "rows": 17}))
    assert long["bolt-shear"] == pytest.approx(17 * M20 * 0.833)
    packed = capacities(bar("2L 75x75x6 gap 22", 50, THREE))
    assert packed["bolt-shear"] == pytest.approx(3 * 2 * M20 * (1 - 0.0154 * (10 - 6)))


def test_bolts_off_the_centroid_carry_its_moment():
    # The line lies 26 mm under the flange of T 150x200x12x12, whose centroid is 36.62 mm below its face.
    offset = 12 + 26 - 36.62
    share = 1 / hypot(1, offset * 60 / (60**2 * 8 / 12))
    assert capacities(bar("T 150x200x12x12", 50, THREE))["bolt-shear"] == pytest.approx(
        3 * M20 * share, rel=1e-4
    )


def test_a_lapped_strut_sways_under_the_moment_of_its_offset():
    checks = end_checks(bar("FLAT 100x20", -50, THREE))
    load, concentric = (1000 * checks[name]["capacity"] for name in ("lap-bending", "gusset-buckling"))
    # The strip is 100×12 and 35 long, and the plies' middles are 16 apart.
    euler = 0.9 * pi**2 * 200_000 * 100 * 12**3 / 12 / (1.2 * 35) ** 2
    bending = load * 16 / 2 / (0.9 * 250 * 100 * 12**2 / 4) / (1 - load / euler)
    assert concentric == pytest.approx(0.9 * 250 * 1200)
    assert load / concentric + bending == pytest.approx(1)
    assert load < concentric
    assert "lap-bending" not in end_checks(bar("2L 75x75x6 gap 12", -50, THREE))


def test_a_strut_held_by_two_walls_may_crush_them():
    end = {"diameter": 20, "lines": 4, "rows": 2}
    found = capacities(bar("BOX 400x400x10x10", -500, end, joints={"gussets": 2}))
    assert found["end-crushing"] == pytest.approx(0.9 * 250 * 2 * 380 * 10 / 1000)


@pytest.mark.parametrize(
    ("section", "changes", "rule"),
    [
        ("L 40x40x4", {}, "bolt-fit"),
        ("L 75x75x6", {"pitch": 45}, "least-pitch"),
        ("L 75x75x6", {"pitch": 150}, "most-pitch"),
        ("L 75x75x6", {"end_distance": 20}, "least-edge"),
        ("L 75x75x6", {"rows": 1}, "bolt-count"),
        ("FLAT 200x10", {"lines": 2, "gauge": 40}, "least-gauge"),
        ("FLAT 300x10", {}, "most-edge"),
    ],
)
def test_a_layout_that_breaks_a_rule_fails(section, changes, rule):
    document = bar(section, 1, {**THREE, **changes})
    assert end_checks(document)[rule]["ratio"] > 1
    assert sizer.check(document)["status"] == "fail"


def test_flange_bolts_must_clear_the_web():
    more = {"group": {"rotation": 90}, "joints": {"gussets": 2}}
    for lines, gauge in ((2, 56), (3, 140)):
        end = {**THREE, "lines": lines, "gauge": gauge}
        assert end_checks(bar("WF 200x200x8x12", 1, end, **more))["web-clearance"]["ratio"] > 1


def test_a_continuous_chord_hands_on_only_the_change_in_its_force():
    # The post carries 50 kN, and the tie 50 × 2 / 1.5.
    through, spliced = (end_checks(built_post(chord), "D", "DB") for chord in ("continuous", "spliced"))
    assert through["bolt-shear"]["demand"] == pytest.approx(50)
    assert through["tension-rupture"]["demand"] == pytest.approx(200 / 3)
    assert spliced["bolt-shear"]["demand"] == pytest.approx(200 / 3)
    assert through["tension-rupture"]["capacity"] == pytest.approx(
        0.75 * 400 * (1745.4 - 2 * 24 * 6) / 1000, rel=0.002
    )


def test_the_cut_along_the_chord():
    joint = sizer.check(built_post())["connections"]["D"]
    checks = {check["name"]: check for check in joint["checks"]}
    # The gusset is as long as the chord's bolts need: 2 × 60 + 2 × 30.
    assert checks["cut-normal-yield"]["demand"] == pytest.approx(50)
    assert checks["cut-normal-yield"]["capacity"] == pytest.approx(0.9 * 250 * 180 * 10 / 1000)
    assert checks["cut-normal-rupture"]["capacity"] == pytest.approx(0.75 * 400 * (180 - 3 * 24) * 10 / 1000)
    # A rectangle under the chord, a trapezium up to the post's far end, and six bolts.
    area = 180 * 75 + (180 + 75) / 2 * (10 + 180)
    bolts = 6 * pi * 100 * (22 + 5.5 * 20)
    assert joint["mass"] == pytest.approx(7.85e-6 * (10 * area + bolts), rel=1e-6)


def test_the_cut_takes_forces_that_act_together():
    """Each diagonal has an extreme in its own load case, and their envelopes' sum would be twice as much."""
    document = built_post()
    document["groups"]["post"]["section"] = "2L 75x75x6 gap 10"
    document |= {
        "nodes": {"A": [0, 0], "D": [2, 0], "B": [4, 0], "C": [1, 1], "E": [3, 1]},
        "members": {
            name: {"nodes": list(name), "group": "tie" if name in ("AD", "DB") else "post"}
            for name in ("AD", "DB", "AC", "CE", "EB", "DC", "DE")
        },
        "loads": {"left": {"nodal": {"C": [0, -40]}}, "middle": {"nodal": {"D": [0, -40]}}},
    }
    del document["groups"]["rafter"]
    document["joints"]["built"]["D"]["ends"]["DE"] = THREE
    checks = {each["name"]: each for each in sizer.check(document)["connections"]["D"]["checks"]}
    shear, normal = checks["cut-shear-yield"], checks["cut-normal-yield"]
    assert (shear["combination"], shear["demand"]) == ("left", pytest.approx(2 * 10 * sqrt(2) / sqrt(2)))
    assert (normal["combination"], normal["demand"]) == ("middle", pytest.approx(40))


def test_slip_only_where_the_force_reverses():
    document = bar("L 75x75x6", 50, THREE, joints={"slip_critical": "reversal"})
    assert "slip" not in end_checks(document)
    document["loads"]["uplift"] = {"nodal": {"B": [-10, 0]}}
    slip = end_checks(document)["slip"]
    assert (slip["demand"], slip["capacity"]) == pytest.approx((50, 3 * 0.3 * 1.13 * 142))


def test_bolts_take_the_joints_multiplier_and_the_member_its_own():
    plain = capacities(bar("L 75x75x6", 50, THREE))
    combinations = {"U": {"factors": {"P": 1}, "multiplier": 1.25, "joint_multiplier": 1.1}}
    raised = capacities(bar("L 75x75x6", 50, THREE, combinations=combinations))
    assert raised["bolt-shear"] == pytest.approx(1.1 * plain["bolt-shear"])
    assert raised["tension-rupture"] == pytest.approx(1.25 * plain["tension-rupture"])


def test_aashto_asks_for_three_quarters_of_the_member_and_checks_slip_in_service():
    combinations = {"U": {"factors": {"P": 1.75}}, "S": {"factors": {"P": 1.3}, "limit_state": "slip"}}
    document = bar(
        "FLAT 100x20",
        10,
        THREE,
        code="aashto-2020",
        joints={"slip_critical": True},
        combinations=combinations,
    )
    checks = end_checks(document)
    assert checks["bolt-shear"]["demand"] == pytest.approx(0.75 * 0.95 * 250 * 2000 / 1000)
    assert (checks["slip"]["combination"], checks["slip"]["demand"]) == ("S", pytest.approx(13))


def test_a_single_plate_that_splices_a_strut_at_an_unbraced_node_fails():
    """A strip of at most 150 x 10 mm over 30 mm or more gives k < 8.4e7 Nmm, so 2 k / L² < 42 N/mm sideways.

    The chord and the post push with 2 x 66.7 / 2 + 50 / 1.5 = 100 N/mm.
    """
    held = {"braced": ["A", "B", "C"]}
    (check,) = sizer.check(built_post("spliced", -100, **held))["limits"]
    assert (check["name"], check["position"]) == ("stability", "sideways at D")
    assert check["capacity"] < 0.5
    for sound in (
        built_post("spliced", 100, **held),
        built_post("continuous", -100, **held),
        built_post("spliced", -100),
    ):
        assert all(each["ratio"] < 1 for each in sizer.check(sound)["limits"])


def test_a_splice_that_relies_on_an_assumed_brace_is_warned_of():
    listed = built_post("spliced", -100)
    unlisted = {key: value for key, value in listed.items() if key != "braced"}
    warned = [
        any("is then a hinge" in line for line in sizer.check(each).warnings) for each in (listed, unlisted)
    ]
    assert warned == [False, True]


def test_a_joint_without_a_design_is_not_checked_and_its_members_keep_the_assumed_net_section():
    result = sizer.check(built_post())
    assert list(result["connections"]) == ["D"]
    assert any("The joints at A, B, C have no bolts" in line for line in result["not_checked"])
    assert any("Ae = 0.75" in line for line in result["warnings"])
    assert not any("Ae = 0.75" in line for line in sizer.check(bar("L 75x75x6", 50, THREE))["warnings"])


@pytest.mark.parametrize(("self_weight", "weighed"), [(True, "mass"), (1.15, "mass"), (2, "member_mass")])
def test_the_greater_of_the_joints_and_a_fittings_factor_loads_the_truss(self_weight, weighed):
    document = bar("L 75x75x6", 0, THREE)
    document["loads"]["P"]["self_weight"] = self_weight
    result = sizer.check(document)
    lifted = sum(reaction[1] for reaction in result["load_cases"]["P"]["reactions"].values())
    assert result["mass"] > result["member_mass"]
    assert lifted == pytest.approx((1 if weighed == "mass" else self_weight) * result[weighed] * 9.80665e-3)


def test_splice_plates_pass_on_only_what_both_sides_of_a_splice_carry():
    """The tie carries 200/3 kN on one side and 100 kN more on the other, so the plates take 100/3 kN."""
    document = built_post("spliced")
    document["groups"] = {name: {"section": "WF 200x200x8x12", "rotation": 90} for name in document["groups"]}
    document["loads"]["P"]["nodal"]["D"][0] = 100
    end = {**THREE, "lines": 2}
    document["joints"] |= {
        "gussets": 2,
        "built": {
            "D": {"thickness": 10, "splice_plates": True, "ends": dict.fromkeys(("AD", "DB", "DC"), end)}
        },
    }
    larger, lesser = (end_checks(document, "D", member) for member in ("AD", "DB"))
    assert larger["bolt-shear"]["ratio"] == pytest.approx((500 / 3 - 100 / 3) / (12 * M20))
    assert lesser["bolt-shear"]["ratio"] == pytest.approx(100 / 3 / (12 * M20))
    shown = sizer.check(document).assessment.connections["D"].ends["AD"].checks
    shear = next(check for check in shown if check.name == "bolt-shear")
    assert shear.formula.endswith("; demand = 2·P,gusset")
    assert shear.terms[-1].value == pytest.approx(400_000 / 3)
    area = 4 * 88 * 10  # (200 − 8)/2 less 0.6 of the root radius of 13, in whole mm
    assert larger["splice-plate-yield"]["ratio"] == pytest.approx(100 / 3 / (0.9 * 250 * area / 1000))


def test_the_cover_and_feet_of_a_hat_both_lag():
    end = {"diameter": 20, "lines": 3, "rows": 5}
    found = capacities(bar("PI 400x550/100x16x20 gap 430", 500, end, joints={"gussets": 2}))
    # One half, about the web's inner face: cover inside and outside, web, and foot.
    parts = [(215 * 20, 107.5), (60 * 20, 30), (360 * 16, 8), (100 * 20, 50)]
    half = sum(area for area, _ in parts)
    lag = 1 - sum(area * arm for area, arm in parts) / half / 240
    assert found["tension-rupture"] == pytest.approx(0.75 * 400 * lag * 2 * (half - 3 * 24 * 16) / 1000)
