"""Where AASHTO's rules for thin plates depart from AISC's. Expected values are hand calculations."""

from dataclasses import dataclass
from math import sqrt

import pytest
from pytest import approx

import sizer
from sizer.codes import find_code
from sizer.codes.aisc360 import Aisc360
from sizer.codes.working import Basis
from sizer.model import Material
from tests.codes.support import INCH, KIP, S350, compression, section, shear, steel_in_ksi

NEW, OLD = find_code("aashto-2020"), find_code("aashto-1994")


def post(shape, code="aashto-2020", **forces):
    return {
        "format": 1,
        "units": {"length": "ft", "section": "in", "force": "kip", "stress": "ksi"},
        "design": {"code": code},
        "groups": {"post": {"material": "A709-50", **shape}},
        "members": {"post": {"length": 6, **forces}},
    }


def ratios(problem):
    return {each["name"]: each["ratio"] for each in sizer.check(problem)["members"]["post"]["checks"]}


def test_a_tubes_wall_is_cold_formed():
    """b/t = 42.8 and Fcr = 48.2 ksi leave 0.830 of each wall."""
    found = compression(NEW, "HSS16X16X3/8", steel_in_ksi(50), 144 * INCH)
    assert found.capacity / KIP == approx(821, rel=0.005)


def test_a_welded_box_loses_width_sooner_than_a_tube():
    def share(width):
        k = 1.74 * 1.09 * sqrt(200_000 / 350) / (width / 10)
        return (1 - 0.22 * k) * k - 0.075

    box = section("BOX 400x400x10x10")
    area = box.area - sum(
        plate.count * plate.b * 10 * (1 - share(plate.b)) for plate in box.plates if plate.b
    )
    assert compression(NEW, box, S350, 1).capacity == approx(0.95 * 350 * area, rel=1e-4)


@pytest.mark.parametrize(
    ("code", "web", "share"),
    [
        (NEW, 10, 1.57 * 200_000 * 5 / (345 * 116**2)),
        (NEW, 16, 1.12 * sqrt(200_000 * 5 / 345) / 72.5),
        (NEW, 20, 1.0),
        (OLD, 10, 1.52 * 200_000 * 5 / (345 * 116**2)),
    ],
)
def test_a_web_in_shear(code, web, share):
    found = shear(code, f"I 1200x300x{web}x20", Material("steel", fy=345, fu=450))
    assert found.capacity == approx(share * 0.58 * 345 * 1160 * web)


@pytest.mark.parametrize(
    ("shape", "code", "forces", "ratio"),
    [
        ("W14X90", "aashto-2020", {"compression": 230, "moment_x": 560}, 230 / 1224 + 560 / 637),
        ("W14X109", "aashto-2020", {"compression": 280, "moment_x": 700}, 0.970),
        ("W14X90", "aashto-2020", {"tension": 100, "moment_x": 560}, 100 / 1034 / 2 + 560 / 637),
        ("W14X90", "aashto-1994", {"compression": 200, "moment_x": 560}, 200 / 1160 / 2 + 560 / 637),
    ],
)
def test_only_a_noncompact_strut_takes_the_linear_interaction(shape, code, forces, ratio):
    assert ratios(post({"section": shape}, code, **forces))["interaction"] == approx(ratio, rel=0.01)


@pytest.mark.parametrize("shape", ["HSS12X12X1/4", "HSS20.000X0.375", "I 40x12x0.375x1"])
def test_thin_walls_and_webs_take_it_too(shape):
    found = ratios(post({"section": shape}, compression=50, moment_x=100))
    assert found["interaction"] == approx(found["compression"] + found["flexure-x"], rel=0.005)


def test_sizing_passes_over_a_noncompact_strut():
    offered = post({"candidates": ["W14X90", "W14X109"]}, compression=230, moment_x=560)
    assert sizer.size(offered)["groups"]["post"]["section"] == "W14X109"


def test_a_code_with_only_the_protocols_methods_serves():
    @dataclass(frozen=True)
    class Plain(Aisc360):
        def interaction(self, s, axial, about_x, about_y):
            return super().interaction(s, axial, 2 * about_x, about_y)

    found = ratios(sizer.load(post({"section": "W14X109"}, moment_x=360), code=Plain(Basis("Own"))))
    assert found["interaction"] == approx(2 * 360 / (0.9 * 50 * 192 / 12), rel=1e-3)
