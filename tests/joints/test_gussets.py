"""The plates of a whole node, against hand calculations (Fy 250, Fu 400, LRFD)."""

from math import cos, hypot, pi, radians, sin, sqrt, tan

import pytest

import sizer
from tests.joints.models import M20, THREE, bar, capacities, end_checks, hub, node_checks

FLAT = ("FLAT 100x10", THREE)
LONG = ("FLAT 100x10", {**THREE, "rows": 9})
TWO_LINES = {**THREE, "lines": 2, "gauge": 100}
SPREAD = 2 * 120 * tan(radians(30))  # the Whitmore width of three bolts in a line


def strip(width, length, k=1.2, thickness=10):
    """kN, by AISC E3."""
    euler = pi**2 * 200_000 / (k * length * sqrt(12) / thickness) ** 2
    assert 250 / euler < 2.25
    return pytest.approx(0.9 * 0.658 ** (250 / euler) * 250 * width * thickness / 1000)


def test_a_posts_gusset_is_free_from_its_last_bolt_to_the_chords():
    document = hub({0: LONG, 180: LONG, 90: FLAT}, [0, 20])
    assert capacities(document, "O", "M90")["gusset-buckling"] == strip(SPREAD, 50 + 10 + 30)
    chord = ("FLAT 200x10", {**TWO_LINES, "rows": 9})
    document = hub({0: chord, 180: chord, 90: FLAT}, [0, 20])
    assert capacities(document, "O", "M90")["gusset-buckling"] == strip(SPREAD, 50 + 10 + 30)


def test_the_whitmore_section_ends_at_the_plates_edges():
    # The plate tapers from 180 at the chord's edge to 100 at the post's far end, 190 further on.
    document = hub({0: FLAT, 180: FLAT, 90: ("FLAT 100x10", {**THREE, "rows": 5})}, [0, -20])
    width = 180 - 80 * 40 / 310
    assert capacities(document, "O", "M90")["whitmore-yield"] == pytest.approx(0.9 * 250 * width / 100)


def test_a_diagonal_is_set_back_to_clear_the_chord():
    chord = ("FLAT 200x10", {**TWO_LINES, "rows": 15})
    document = hub({0: chord, 180: chord, 60: FLAT}, [0, 20])
    back = (110 + 50 * cos(radians(60))) / sin(radians(60))
    free = back - 50 / sin(radians(60)) + 30
    assert capacities(document, "O", "M60")["gusset-buckling"] == strip(SPREAD, free)


def test_a_gusset_that_splices_a_chord_is_loaded_off_its_middle():
    document = hub({0: FLAT, 180: FLAT, 90: FLAT}, [20, 0], thickness=6, joints={"chord": "spliced"})
    # Cut off 50 from the bolts on the chord's back, and whole on the post's side.
    width, offset = 50 + SPREAD / 2, (SPREAD / 2 - 50) / 2
    width *= hypot(1, 2 * offset / width) - 2 * offset / width
    assert capacities(document, "O", "M180")["whitmore-yield"] == pytest.approx(0.9 * 250 * width * 6 / 1000)
    assert capacities(document, "O", "M0")["gusset-buckling"] == strip(width, 30 + 10 + 30, thickness=6)


def test_the_cut_carries_the_moment_of_its_distance_from_the_work_point():
    chord = ("FLAT 200x10", {**TWO_LINES, "rows": 11})
    document = hub({0: chord, 180: chord, 45: FLAT, 135: FLAT}, [0, 0])
    # Each diagonal is loaded at its own far end, so that its force is known.
    document["supports"] = {"N0": "pin", "N180": ["y"], "O": ["y"], "N45": ["x"], "N135": ["x"]}
    document["loads"]["P"]["nodal"] = {"N45": [0, 100], "N135": [0, -60]}
    checks = node_checks(document)
    shear, normal, bending = 0.6 * 250 * 6.6, 0.9 * 250 * 6.6, 0.9 * 250 * 6.6 * 660 / 4
    assert checks["cut-shear-yield"]["ratio"] == pytest.approx(160 / shear)
    assert checks["cut-shear-rupture"]["capacity"] == pytest.approx(0.75 * 0.6 * 400 * (660 - 11 * 24) / 100)
    total = 160 * 50 / bending + (40 / normal) ** 2 + (160 / shear) ** 4
    assert checks["cut-interaction"]["ratio"] == pytest.approx(total)
    assert end_checks(document, "O", "M0")["bolt-shear"]["ratio"] == pytest.approx(
        hypot(160, 40) / (22 * M20)
    )


def test_a_continuous_chord_is_no_long_joint():
    chord = ("FLAT 100x10", {**THREE, "rows": 17})
    found = capacities(hub({0: chord, 180: chord, 90: FLAT}, [0, -20]), "O", "M0")
    assert found["bolt-shear"] == pytest.approx(17 * M20)
    assert found["bearing-member"] == pytest.approx(17 * 0.75 * 1.2 * 38 * 10 * 400 / 1000)


def between_gussets(section, post, thickness=10, **more):
    ends = {0: (section, TWO_LINES), 180: (section, TWO_LINES), 90: (post, TWO_LINES)}
    return hub(ends, [20, 20], thickness, joints={"gussets": 2, **more})


@pytest.mark.parametrize(
    ("chord", "post", "fillers"),
    [
        ("BOX 300x300x10x10", "BOX 300x280x10x10", (None, 10)),
        ("BOX 300x300x10x10", "BOX 300x296x10x10", (None, None)),  # the bolts draw 2 mm up
        ("BOX 300x300x10x10", "BOX 300x295.875x10x10", (None, 2.0625)),
        ("PI 400x550/100x16x20 gap 430", "BOX 300x380x10x10", (None, 15)),
    ],
)
def test_a_narrower_member_is_packed_out(chord, post, fillers):
    ends = sizer.check(between_gussets(chord, post))["connections"]["O"]["ends"]
    assert (ends["M0"].get("filler"), ends["M90"].get("filler")) == fillers


def test_two_gussets_must_fit_between_the_chords_webs():
    fit = node_checks(between_gussets("PI 400x550/100x16x20 gap 430", "BOX 300x420x10x10"))["gusset-fit"]
    assert (fit["demand"], fit["capacity"]) == (440, 430)


def test_two_gussets_do_not_sway():
    found = capacities(between_gussets("BOX 400x300x10x10", "BOX 400x300x10x10"), "O", "M90")
    assert found["gusset-buckling"] == strip(2 * (100 + SPREAD), 150 + 10 + 30, k=0.65)


def test_splice_plates_double_the_planes_and_the_bearing():
    document = between_gussets("BOX 300x300x20x10", "BOX 300x300x10x10", 8, chord="spliced")
    plain = sizer.check(document)["connections"]["O"]["mass"]
    document["joints"]["built"]["O"]["splice_plates"] = True
    found = capacities(document, "O", "M180")
    assert found["bolt-shear"] == pytest.approx(12 * 2 * M20)
    assert found["bearing-gusset"] == pytest.approx(4 * 0.75 * 1.2 * (19 + 2 * 38) * 16 * 400 / 1000)
    # On each gusset a plate of 2 × 185 by 280, and 24 bolts that are 8 longer.
    more = 8 * (2 * 370 * 280 + 24 * pi * 100)
    assert sizer.check(document)["connections"]["O"]["mass"] == pytest.approx(plain + 7.85e-6 * more)


def test_each_side_of_a_splice_has_its_own_plates():
    ends = dict.fromkeys((0, 180, 90), ("WF 200x200x8x12", TWO_LINES))
    document = hub(ends, [20, 20], joints={"gussets": 2, "chord": "spliced"})
    plain = sizer.check(document)["connections"]["O"]["mass"]
    document["joints"]["built"]["O"]["splice_plates"] = True
    # Inside the flanges, each (200 − 8)/2 less 0.6 of the root radius of 13, in whole mm.
    more = 10 * (2 * 370 * 2 * 88 + 24 * pi * 100)
    assert sizer.check(document)["connections"]["O"]["mass"] == pytest.approx(plain + 7.85e-6 * more)


def test_channels_with_the_gussets_between_them_are_packed_out_to_the_chord():
    document = between_gussets("2C 200x80x7.5x11 gap 200", "2C 200x80x7.5x11 gap 230")
    joint = sizer.check(document)["connections"]["O"]
    assert (joint["gusset_spacing"], joint["ends"]["M90"]["filler"]) == (180, 15)


def starts(document):
    """By angle: from the work point to where each member begins."""
    (view,) = sizer.check(document).assessment.connections["O"].views
    members = {int(shape.label[1:]): shape.points for shape in view.shapes if shape.kind == "member"}
    return {
        angle: min(x * cos(radians(angle)) + y * sin(radians(angle)) for x, y in points)
        for angle, points in members.items()
    }


def test_two_web_members_share_the_clearance_between_them():
    found = starts(hub({0: FLAT, 180: FLAT, 70: FLAT, 100: FLAT}, [0, -20]))
    assert (found[70], found[100]) == pytest.approx((55 / tan(radians(15)),) * 2)


def test_a_chord_gives_way_only_round_a_corner():
    # The rafter at a heel clears the tie. Beyond a right angle each clears the other's corner, at the most.
    assert starts(hub({0: FLAT, 30: FLAT}, [0, -20]))[0] == pytest.approx(5)
    assert starts(hub({0: FLAT, 90: FLAT}, [0, -20])) == pytest.approx({0: 5, 90: 60})
    found = starts(hub({0: FLAT, 120: FLAT}, [0, -20]))
    assert found[0] == pytest.approx((55 + 55 * cos(radians(120))) / sin(radians(120)))
    found = starts(hub({0: ("FLAT 300x20", THREE), 150: FLAT}, [0, -20]))
    assert found[150] == pytest.approx(160 * sin(radians(150)) + 5)


def test_a_hung_gusset_keeps_its_width_up_to_the_chords_face():
    chord = ("WF 200x200x8x12", None)
    for angle in (30, 150, 210):
        document = hub(
            {0: chord, 180: chord, angle: FLAT}, [0, -20], joints={"groups": {"chord": {"fastener": "none"}}}
        )
        # Its two edges meet the face 200 ± 86.6 from the work point, and its lap starts 20 beyond the farther.
        area = 100 * (200 + 50 * sqrt(3) + 20 + 180) - 50 * 400 / 2
        mass = 7.85e-6 * (10 * area + 3 * pi * 100 * (20 + 110))
        assert sizer.check(document)["connections"]["O"]["mass"] == pytest.approx(mass)


def test_the_free_edge_runs_from_the_chord_to_the_posts_far_corner():
    free = node_checks(hub({0: LONG, 180: LONG, 90: FLAT}, [0, -20], code="aashto-1994"))["free-edge"]
    assert free["demand"] == pytest.approx(hypot(270 - 50, 10 + 180) / 10)


def test_an_angles_whitmore_section_is_cut_off_at_its_toe_and_heel():
    angle = ("L 75x75x6", THREE)
    document = hub({0: angle, 180: angle}, [20, 0], joints={"chord": "spliced"})
    document["supports"]["O"] = ["y"]
    # The bolts are 40 from the heel, and so 2.5 off the middle of the 75.
    width = hypot(75, 5) - 5
    assert capacities(document, "O", "M180")["whitmore-yield"] == pytest.approx(0.9 * 250 * width / 100)


@pytest.mark.parametrize(("slope", "diagonal"), [(0, 45), (20, 45), (20, 135), (-20, 315)])
@pytest.mark.parametrize(
    ("chord", "toe", "heel", "bolts"),
    [(("FLAT 200x10", TWO_LINES), 100, 100, 50), (("2L 75x75x6 gap 10", THREE), 54.4, 20.6, 19.4)],
)
def test_the_cut_under_one_diagonal_on_any_slope_and_side(chord, toe, heel, bolts, slope, diagonal):
    document = hub({0: chord, 180: chord, diagonal: FLAT}, [0, 100])
    c, s = cos(radians(slope)), sin(radians(slope))
    for points in (document["nodes"], document["loads"]["P"]["nodal"]):
        points |= {name: [c * x - s * y, s * x + c * y] for name, (x, y) in points.items()}
    # The plate's edge runs from the chord's heel, 90 along it, to the diagonal's far corner.
    far = (toe + 10) * sqrt(2) + 50 + 180
    x, y = (far + 50) / sqrt(2), (far - 50) / sqrt(2)
    length = 180 + (x - 90) * (heel + bolts) / (heel + y)
    normal, shear = 100 / (0.9 * 2.5 * length), 100 / (0.6 * 2.5 * length)
    moment = 100 * abs(length / 2 - 90 - bolts) / (0.9 * 2.5 * length**2 / 4)
    assert node_checks(document)["cut-interaction"]["ratio"] == pytest.approx(moment + normal**2 + shear**4)


def test_posts_on_both_sides_of_a_chord_are_held_by_its_nearest_bolts():
    chord = ("FLAT 200x10", {**TWO_LINES, "rows": 9})
    document = hub({0: chord, 180: chord, 90: FLAT, 270: FLAT}, [0, 20])
    document["loads"]["down"] = {"nodal": {"O": [0, -20]}}
    for post in ("M90", "M270"):
        assert capacities(document, "O", post)["gusset-buckling"] == strip(SPREAD, 50 + 10 + 30)


def test_at_a_splice_the_cut_follows_the_outermost_bolts():
    arms = {0: ("FLAT 200x10", TWO_LINES), 180: ("FLAT 200x10", THREE), 90: FLAT}
    checks = node_checks(hub(arms, [0, -20], joints={"chord": "spliced"}))
    assert checks["cut-normal-yield"]["capacity"] == pytest.approx(0.9 * 250 * 370 / 100)
    # With a diagonal, the plate is longer there than on the axis.
    arms[45] = arms.pop(90)
    far = 110 * sqrt(2) + 50 + 180
    x, y = (far + 50) / sqrt(2), (far - 50) / sqrt(2)
    length = 370 + (x - 185) * 150 / (100 + y)
    checks = node_checks(hub(arms, [0, -20], joints={"chord": "spliced"}))
    assert checks["cut-normal-yield"]["capacity"] == pytest.approx(0.9 * 250 * length / 100)


def test_a_gusset_that_stands_on_a_flange_shears_on_one_plane():
    chord = ("WF 200x200x8x12", {"weld": 6, "length": 300})
    found = capacities(hub({0: chord, 180: chord, 90: FLAT}, [0, -20]), "O", "M0")
    assert found["base-metal-plate"] == pytest.approx(0.75 * 0.6 * 400 * 10 * 300 / 1000)


def test_no_edge_along_a_chord_is_free():
    document = bar("FLAT 100x10", 1, THREE, code="aashto-1994")
    assert node_checks(document, "B")["free-edge"]["demand"] == 0
