"""The plates of a whole node, against hand calculations (Fy 250, Fu 400, LRFD)."""

from math import cos, hypot, pi, radians, sin, sqrt, tan

import pytest

import sizer
from tests.joints.models import M20, THREE, capacities, end_checks, hub, node_checks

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
