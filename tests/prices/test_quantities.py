"""Costs and carbon against hand calculations at the shipped rates."""

import tomllib
from collections import Counter
from math import cos, pi, sin

import pytest

import sizer
from sizer.model import Piece
from sizer.model.blanks import blank_of
from sizer.model.prices import Pattern
from tests.command import ROOT
from tests.joints.models import king_post
from tests.prices.models import FREE, items, said, tie

RHO = 7.85e-6


def example(name, **prices):
    return tomllib.loads((ROOT / "problems" / name).read_text(encoding="utf-8")) | {"prices": prices}


def test_a_flat_bar():
    mass = 100 * 10 * 4000 * RHO
    assert items(tie("FLAT 100x10")) == pytest.approx(
        {
            "steel": mass * 1.05 * 13500,
            "cut": 2 * (5000 + 5 * 1000),
            "handling": 10000,
            "assembly": mass * 1000,
            "paint": 0.22 * 4 * 60000,
            "section": 250000,
            "erection": mass * 3000,
        }
    )
    assert items(tie("FLAT 100x10"), "carbon") == pytest.approx({"steel": mass * 1.05 * 1.55})


def test_a_tube_is_painted_outside_alone():
    found, mass = items(tie("PIPE 100x5")), pi * 95 * 5 * 4000 * RHO
    assert found["paint"] == pytest.approx(pi * 0.1 * 4 * 60000, rel=1e-3)
    assert found["steel"] == pytest.approx(mass * 1.05 * 17000)


def test_a_pair_is_two_pieces_and_its_stitches():
    """Each of the three stitches is 70 × 60 × 10, with four 5 mm fillets of 60."""
    found = items(tie("2L 50x50x5 gap 10", group={"stitches": 3}))
    assert found["cut"] == pytest.approx(4 * (5000 + 5 * 480.2), rel=1e-3)
    assert found["handling"] == 5 * 10000
    assert found["plate"] == pytest.approx(3 * 70 * 60 * 10 * RHO * 1.15 * 14000)
    assert found["plate_cutting"] == pytest.approx(3 * 0.26 * 10 * 1500)
    assert found["weld"] == pytest.approx(3 * 0.24 * 0.003925 * 25 * 1.2 * 200000)
    assert found["paint"] == pytest.approx((2 * 0.2 * 4 + 6 * 0.07 * 0.06) * 60000, rel=0.03)  # less radii


def test_a_box_is_four_plates_and_four_seams():
    """Webs of 300 × 10, and covers of 180 × 12 between them."""
    found, mass = items(tie("BOX 300x200x10x12")), 2 * (3000 + 2160) * 4000 * RHO
    assert "steel" not in found and "cut" not in found
    assert found["plate"] == pytest.approx(mass * 1.15 * 14000)
    assert found["plate_cutting"] == pytest.approx(2 * (8.6 * 10 + 8.36 * 12) * 1500)
    assert found["seam"] == pytest.approx(4 * 4 * 0.003925 * 36 * 1.2 * 100000)
    assert (found["handling"], found["paint"]) == pytest.approx((40000, 1.0 * 4 * 60000))
    carbon = sizer.check(tie("BOX 300x200x10x12"))["carbon"]["total"]
    assert carbon == pytest.approx(2.46 * (1.15 * mass + 1.2 * 16 * 0.1413))


def test_a_welded_tee_is_plate_beside_a_rolled_one():
    document = tie("T 100x200x8x12", FREE | {"steel": {"T": 2}, "plate": 3})
    document["groups"]["other"] = {"section": "T 110x90x10x10"}
    document["members"]["2"] = {"group": "other", "length": 2, "tension": 1}
    found = items(document)
    assert found["steel"] == pytest.approx(2 * 3177 * 4000 * RHO, rel=1e-3)
    assert found["plate"] == pytest.approx(3 * 1900 * 2000 * RHO)


def test_a_section_without_a_shape_is_painted_as_an_angle():
    """An angle of 100 × 100 × 10 has 1900 mm², and a girth of 400."""
    result = sizer.check(tie("S", catalogs={"own": {"sections": [{"name": "S", "area": 1900}]}}))
    assert result["cost"]["items"]["paint"] == pytest.approx(0.4 * 4 * 60000, rel=0.005)
    assert said(result, "have no shape")


def test_a_beam_splice():
    """Flange plates of 220 × 10 with 16 bolts through 23 mm, and web plates of 330 × 8 with 16 through 24 mm."""
    found = items(example("splice.toml"))
    assert found["drilling"] == 16 * (23 + 24) * 250
    assert found["handling"] == 4 * 10000
    assert (found["plate_thickness"], found["plate_shape"]) == (2 * 150000, 2 * 50000)
    assert found["bolt"] == pytest.approx(32 * (0.17 * 45000 + 3000), rel=0.05)  # an M16 set weighs 0.17 kg
    assert items(example("splice.toml", bolt={"M16": 7, "*": 9}))["bolt"] == 32 * 7
    assert items(example("splice.toml", bolt={"M22": 7, "*": 9}))["bolt"] == 32 * 9


def test_anchors_have_their_own_price():
    result = sizer.check(example("base-plate.toml", anchor=80000, bolt=1))
    assert result["cost"]["items"]["anchor"] == 6 * 80000
    assert result["cost"]["items"]["paint"] == pytest.approx(2 * 0.33 * 0.54 * 60000)
    assert said(result, "Nothing in the problem uses these prices: bolt.")


def test_cleats_are_profiles():
    found = items(example("cleats.toml"))
    assert found["cut"] == pytest.approx(4 * (5000 + 5 * 2856), rel=0.003)
    assert found["paint"] == pytest.approx(2 * 0.5 * 0.78 * 60000)
    assert "plate_shape" not in found


@pytest.mark.parametrize("name", ["splice.toml", "base-plate.toml", "cleats.toml", "end-plate.toml"])
def test_a_joint_on_its_own_is_chosen_at_the_price_that_is_shown(name):
    document = example(name, bolt=300000, anchor=300000, plate_thickness=0, plate_shape=0)
    lightest = sizer.size(document)
    document["design"]["objective"] = "cost"
    cost = sizer.size(document)["cost"]
    assert cost["lower_bound"] == pytest.approx(cost["total"])
    assert sum(cost["items"].values()) == pytest.approx(cost["total"])
    assert cost["total"] <= lightest["cost"]["total"]


# Per cent of the total without its set-up, in fabricated trusses at Indonesian wages.
USUAL = {
    ("steel", "plate"): (45, 70),
    ("cut", "plate_cutting", "drilling"): (3, 12),
    ("bolt",): (0, 10),
    ("weld", "seam"): (0, 10),
    ("handling", "assembly"): (4, 12),
    ("paint",): (2, 15),
    ("erection",): (8, 15),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["warehouse-roof.toml", "railway-truss.toml"])
def test_a_truss_costs_what_is_usual(name, monkeypatch):
    monkeypatch.chdir(ROOT / "problems")
    result = sizer.size({"joints": {}} | example(name, section=0, plate_thickness=0, plate_shape=0))
    total, found = result["cost"]["total"], Counter(result["cost"]["items"])
    assert 22000 < total / result.mass < 35000
    for keys, (least, most) in USUAL.items():
        assert least <= 100 * sum(found[key] for key in keys) / total <= most, keys


def plate(points, thickness=8, holes=()):
    return Piece("plate", "", 1, 1.0, size=thickness, pattern=Pattern(tuple(points), holes))


@pytest.mark.parametrize("angle", [0.0, 0.3, pi / 2, 2.0, pi])
def test_a_blank_is_the_same_however_it_lies(angle):
    points = [(0, 0), (310, 0), (310, 100.05), (120.25, 240), (0, 240)]
    turned = [(x * cos(angle) - y * sin(angle) + 17, x * sin(angle) + y * cos(angle) - 4) for x, y in points]
    over = [(x, -y) for x, y in reversed(turned)]
    padded = [points[0], (100, 0), points[1], *points[1:]]
    alike = plate(turned[2:] + turned[:2]), plate(over), plate(padded), plate(points, holes=((50, 50, 18),))
    assert {blank_of(each) for each in alike} == {blank_of(plate(points))}
    assert blank_of(plate(points)) != blank_of(plate(points, 10))
    assert blank_of(plate(points)) != blank_of(plate([(0, 0), (311, 0), *points[2:]]))


@pytest.mark.parametrize(("chord", "pieces"), [("continuous", 4), ("spliced", 5)])
def test_a_chord_that_runs_through_is_one_piece(chord, pieces):
    """Two rafters, a post, and a tie in one or in two. Each is a pair, and so has four ends."""
    document = king_post(["2L 65x65x6 gap 8"], joints={"chord": chord}, prices=FREE | {"steel": 0, "cut": 1})
    document["design"]["objective"] = "cost"
    cost = sizer.size(document)["cost"]
    assert cost["total"] == cost["lower_bound"] == 4 * pieces
