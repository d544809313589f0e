"""The whole railway bridge, against an independent recalculation of its hand design under the full train."""

import pytest

import sizer
from tests.cases import railway_saving
from tests.command import ROOT

FILE = ROOT / "problems" / "railway-bridge.toml"


@pytest.fixture(scope="module")
def today():
    return sizer.check(FILE)


def test_mass_by_part(today):
    tonnes = today.groups.mass.groupby(lambda name: name.partition("/")[0]).sum() / 1000
    parts = {
        "main": 142.77,
        "stringer": 35.20,
        "floor-beam": 11.78,
        "top": 4.82,
        "bottom": 4.43,
        "stringer-bracing": 0.64,
    }
    assert dict(tonnes) == pytest.approx(parts, abs=0.006)
    assert today.member_mass == pytest.approx(199_640, abs=10)


@pytest.mark.parametrize(
    ("member", "name", "ratio"),
    [
        ("main/14", "compression", 1.09),
        ("main/21", "tension-rupture", 0.65),
        ("main/10", "compression", 0.83),
        ("main/4", "tension-yield", 0.78),
        ("main/14", "fatigue", 0.65),
        ("bottom/E0-W1", "compression", 1.49),
        ("top/E1-W2", "compression", 0.52),
        ("stringer-bracing/E0-W1", "compression", 1.97),
        ("stringer/2", "flexure-x", 0.61),
        ("floor/2", "flexure-x", 0.46),
    ],
)
def test_ratios(today, member, name, ratio):
    (check,) = (check for check in today["members"][member]["checks"] if check["name"] == name)
    assert check["ratio"] == pytest.approx(ratio, rel=0.025)


def test_what_fails(today):
    checks = today.checks[today.checks.name == "compression"]
    failing = set(today.members.group[checks.member[checks.ratio > 1]])
    assert {name.rstrip("1234") for name in failing} == {
        "main/diagonal",
        "bottom/brace",
        "stringer-bracing/brace",
    }
    assert {name for name in failing if name.startswith("main")} == {"main/diagonal1"}

    def bolts(node, member):
        checks = today["connections"][node]["ends"][member]["checks"]
        return next(check["ratio"] for check in checks if check["name"] == "bolt-shear")

    assert bolts("main/B0", "main/14") == pytest.approx(0.87, abs=0.01)
    # 1.30 for bolts on the centroid. In the webs alone they are off it, and carry that moment too.
    assert bolts("main/B3", "main/4") > 1.30


@pytest.mark.slow
def test_it_sizes_and_what_is_saved_passes(tmp_path):
    sized = sizer.size(FILE)
    sizer.save(sized, tmp_path / "sized.toml")
    checked = sizer.check(tmp_path / "sized.toml")
    assert (checked.status, checked.mass) == ("pass", pytest.approx(sized.mass))
    assert sized.member_mass < 199_640


@pytest.mark.slow
def test_groups_that_must_share_their_sections_are_sized_to_near_their_bound(monkeypatch):
    """Today's sections are heavy, and so is the first design that their forces lead to."""
    monkeypatch.chdir(railway_saving.FILE.parent)
    assert sizer.size(railway_saving.variant("rm1921-schemes", hand_groups=True)).gap < 0.03
