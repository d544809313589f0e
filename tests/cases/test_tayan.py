"""The Tayan bridge's force table, against a recalculation of its hand design and an exhaustive search."""

import csv

import pytest

import sizer
from tests.command import ROOT

FILE = ROOT / "problems" / "tayan-members.toml"
PLATES = [10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40]


def one_member(member, **group):
    """In the bridge's steel and code. The candidates are those of the exhaustive search."""
    sizes = {"h": 450, "b": {"min": 200, "max": 800, "step": 25}, "plates": PLATES}
    family = group.pop("family", None)
    return {
        "format": 1,
        "design": {"code": "sni1729-2002"},
        "materials": {"steel": {"fy": 365, "fu": 490, "G": 80_000}},
        "catalogs": {"plates": {"family": family, **sizes}} if family else {},
        "groups": {"g": {"candidates": "plates", **group} if family else group},
        "members": {"m": {"group": "g", **member}},
    }


def checks(result, member):
    return {check["name"]: check for check in result["members"][member]["checks"]}


TIE, STRUT = {"length": 9.388, "tension": 4045.94}, {"length": 7.48, "compression": 10939.57}


@pytest.fixture(scope="module")
def today():
    return sizer.check(FILE)


def test_the_table_has_the_published_sums():
    with (FILE.parent / "tayan-members" / "forces.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    sums = [sum(float(row[f"{force} (kN)"] or 0) for row in rows) for force in ("tension", "compression")]
    assert [len(rows), *sums] == pytest.approx([38, 48_173.91, 386_062.10])


def test_the_first_sections_fail(today):
    assert today.status == "fail"
    groups = today.groups.loc[["1", "3", "CB1"]]
    assert list(groups.governing_check) == ["tension-rupture", "compression", "plate-slenderness"]
    assert list(groups.ratio) == pytest.approx([1.062, 7.00, 65.25 / 34.81], rel=0.001)


def test_the_cross_beam_is_strong_enough_between_stringers(today):
    found = checks(today, "CB1")
    ratios = [found[name]["ratio"] for name in ("flexure-x", "shear", "interaction")]
    assert ratios == pytest.approx([0.593, 0.239, 0.828], abs=0.001)


def test_the_cross_beam_fails_without_them():
    found = checks(sizer.check(sizer.load(FILE, {"stringers": 12.5})), "CB1")
    assert [found["flexure-x"]["ratio"], found["interaction"]["ratio"]] == pytest.approx(
        [2.38, 4.59], rel=0.02
    )


def test_what_is_missing_or_assumed_is_said(today):
    assert any("no section" in line and "STR2" in line for line in today.not_checked)
    assert any("assumed to be 7.5 m" in line for line in today.not_checked)


@pytest.mark.parametrize(
    ("member", "group", "ratio", "mass"),
    [
        (TIE, {"section": "I 450x200x12x28", "effective_net_ratio": 0.85 * 13_016 / 15_928}, 0.995, 1173.8),
        (STRUT, {"section": "BOX 450x550x18x25"}, 0.977, 2460.3),
    ],
)
def test_the_designers_second_sections(member, group, ratio, mass):
    result = sizer.check(one_member(member, **group))
    assert (result.max_ratio, result.mass) == pytest.approx((ratio, mass), rel=0.001)


def test_the_lightest_tie():
    # Four 26 mm holes in the thinnest flanges, and U at its cap: no lighter section has a larger Ae / Ag.
    result = sizer.size(one_member(TIE, family="I", effective_net_ratio=0.9 * (1 - 4 * 26 * 10 / 13_300)))
    group = result["groups"]["g"]
    assert (result.status, group["section"]) == ("optimal", "I 450x450x10x10")
    assert group["area"] == pytest.approx(13_300)
    assert checks(result, "m")["tension-rupture"]["capacity"] == pytest.approx(4055.0, rel=0.001)


def test_the_lightest_strut():
    result = sizer.size(one_member(STRUT, family="BOX"))
    group = result["groups"]["g"]
    assert (result.status, group["section"]) == ("optimal", "BOX 450x600x18x22")
    assert group["area"] == pytest.approx(41_016)
    assert checks(result, "m")["compression"]["capacity"] == pytest.approx(10_968.2, rel=0.001)


def test_what_is_saved_passes(tmp_path):
    sized = sizer.size(FILE)
    assert (sized.status, len(sized.groups)) == ("optimal", 38)
    sizer.save(sized, tmp_path / "sized.toml")
    checked = sizer.check(tmp_path / "sized.toml")
    assert (checked.status, checked.mass) == ("pass", pytest.approx(sized.mass))
