"""Figures from published bridges, the AISC Manual and European tables."""

from math import degrees, pi, tan

import pytest

from sizer.sections import find_section
from sizer.sections.shipped import CATALOGS, table

INCH = 25.4


def figures(section, names):
    return [getattr(section, name) for name in names.split()]


def plates(name):
    return [(p.kind, pytest.approx(p.b, abs=0.01), p.t, p.count, p.along) for p in find_section(name).plates]


@pytest.mark.parametrize(
    ("name", "names", "expected"),
    [
        # The railway truss.
        ("WF 400.400.16.24", "area ix iy rx ry cw", [25490, 7.80e8, 2.62e8, 175, 101.4, 9.551e12]),
        ("WF 900.300.18.34", "area ix ry", [36400, 4.98e9, 65.6]),
        ("I 1200.300.18.34", "area ix iy ry zx", [40776, 9.112e9, 1.536e8, 61.36, 17659608]),
        ("T 150.200.12.12", "area ix iy cy y0 cw", [4056, 8.169e6, 8.020e6, 150 - 36.62, 30.62, 2.393e8]),
        ("L 50.50.5", "area r_min", [480, 9.77]),
        (
            "π 479x654/87x30x32",
            "gap area ix iy cy y0 j cw",
            [430, 51396, 1.454e9, 2.441e9, 306.3, 326.2, 1.676e7, 5.79e13],
        ),
        ("π 464x580/127x25x32 gap 430", "area ix iy", [46688, 1.405e9, 2.198e9]),
        # The Tayan bridge.
        ("I 450x200x12x25", "area rx ry", [14800, 186.74, 47.50]),
        ("BOX 450x550x18x25", "area rx ry", [41900, 185.08, 202.17]),
        # The arch bridge.
        ("BOX 558.8x430x75x75 inset 60", "area ix iy", [125820, 3.59049e9, 2.95454e9]),
        ("BOX 457x430x25x25 inset 50", "area ix iy", [41850, 9.22237e8, 1.16682e9]),
        ("2C15x50 toes-in width 20.93 in", "area rx ry", [18967.7, 133.16, 246.52]),
        ("2C12x30 toes-in width 304.8", "area rx ry", [11380.6, 108.86, 136.66]),
        # The roof truss's tube, as measured.
        (
            "RHS 39.161x18.906x1.6667 sharp",
            "area ix iy zx zy j",
            [182.445, 34938, 10777.4, 2251.1, 1327.2, 25444],
        ),
    ],
)
def test_sections_of_published_structures(name, names, expected):
    assert figures(find_section(name), names) == pytest.approx(expected, rel=1.5e-3)


def test_fillets_add_to_the_thin_wall_torsion_constant():
    thin_wall = (2 * 403 * 24**3 + 382 * 16**3) / 3
    assert 1.05 < find_section("WF 406x403x16x24").j / thin_wall < 1.10


@pytest.mark.parametrize(
    ("name", "names", "expected"),
    [
        ("IPE 300", "area ix iy zx j cw", [5381, 8356e4, 603.8e4, 628.4e3, 20.12e4, 125.9e9]),
        ("HEA 200", "area ix iy zx cw", [5383, 3692e4, 1336e4, 429.5e3, 108e9]),
        ("HEB 400", "area ix iy zx cw", [19780, 57680e4, 10820e4, 3232e3, 3817e9]),
        ("L 100x75x7", "area ix iy iv", [1187, 118e4, 56.9e4, 30.8e4]),
        ("PIPE 114.3x4.5", "area ix", [1552, 234e4]),
    ],
)
def test_rows_that_give_only_dimensions(name, names, expected):
    assert figures(find_section(name), names) == pytest.approx(expected, rel=0.02)


def test_aisc_rows_carry_the_published_figures():
    powers = {"area": 2, "ix": 4, "iy": 4, "zx": 3, "j": 4, "cw": 6}
    section = find_section("W14X90")
    in_inches = [getattr(section, name) / INCH**power for name, power in powers.items()]
    assert in_inches == pytest.approx([26.5, 999, 362, 157, 4.06, 16000])
    assert [plate.b / plate.t for plate in section.plates] == pytest.approx([10.2, 25.9], rel=0.01)


@pytest.mark.parametrize(
    ("name", "iy", "ro", "h"),
    [
        ("2L5X3X1/4LLBB", 4.44, 2.46, 0.622),
        ("2L5X3X1/4X3/4LLBB", 6.86, 2.59, 0.657),
        ("2L5X3X1/4X3/8SLBB", 23.1, 2.64, 0.961),
        ("2L12X12X1-3/8X3/4", 1760, 7.03, 0.840),
        ("C15X50", 11.0, 5.49, 0.937),
        ("WT22X204", 758, 8.87, 0.728),
        ("L12X12X1-3/8", 413, 6.51, 0.627),
    ],
)
def test_shear_centres_give_the_manuals_ro_and_h(name, iy, ro, h):
    s = find_section(name)
    polar = (s.ix + s.iy) / s.area
    ro_squared = polar + s.x0**2 + s.y0**2
    assert (s.iy / INCH**4, ro_squared**0.5 / INCH, polar / ro_squared) == pytest.approx(
        (iy, ro, h), rel=0.01
    )


def test_principal_axes():
    assert tan(find_section("L5X3X1/4").alpha) == pytest.approx(0.371, rel=0.02)
    assert degrees(find_section("L 50x50x5").alpha) == pytest.approx(45)
    assert find_section("WF 400x200x8x13").alpha == 0
    assert find_section("PI 479x654/87x30x32").alpha == pi / 2


def test_an_hss_is_checked_on_its_design_wall_and_weighed_on_its_nominal_one():
    section = find_section("HSS12X10X3/8")
    assert (section.tw / INCH, section.area / INCH**2) == pytest.approx((0.349, 14.6))
    assert section.weighed_area / INCH**2 * 490 / 144 == pytest.approx(53.0, rel=1e-3)
    assert [plate.b / plate.t for plate in section.plates] == pytest.approx([25.7, 31.4], abs=0.05)


def test_plates():
    assert plates("WF 400x200x8x13") == [("flange", 100, 13, 4, "x"), ("web", 342, 8, 1, "y")]
    assert plates("T 150x200x12x12") == [("flange", 100, 12, 2, "x"), ("stem", 150, 12, 1, "y")]
    assert plates("2L 125x75x7 SLBB") == [("leg", 75, 7, 2, "y"), ("leg", 125, 7, 2, "x")]
    assert plates("RHS 100x50x3.2") == [("wall", 40.4, 3.2, 2, "x"), ("wall", 90.4, 3.2, 2, "y")]
    assert plates("RHS 100x50x3.2 sharp") == [("wall", 43.6, 3.2, 2, "x"), ("wall", 93.6, 3.2, 2, "y")]
    assert plates("BOX 457x430x25x20 inset 50") == [
        ("cover", 380, 20, 2, "x"),
        ("web", 317, 25, 2, "y"),
        ("outstand", 50, 25, 4, "y"),
    ]


def test_a_small_foot_leaves_the_web_of_a_pi_an_outstand():
    assert [plate[1] for plate in plates("PI 479x654/87x30x32")] == [430, 82, 415, 57, 0]
    assert [plate[1] for plate in plates("PI 479x654/60x30x32 gap 430")] == [430, 82, 0, 30, 447]


# AISC's angles and channels have rounded toes that their tables give no radius for.
GAPS = {("aisc", "C"): 0.05, ("aisc", "L"): 0.045, ("aisc", "Pipe"): 0.035}


@pytest.mark.parametrize(("catalog", "name"), [(c, name) for c in ("jis", "aisc") for name in CATALOGS[c]])
def test_printed_figures_agree_with_the_dimensions(catalog, name):
    gap = GAPS.get((catalog, name), 0.01 if catalog == "jis" else 0.021)
    names = "area ix iy zx zy cx cy" + (" iv j cw x0" if (catalog, name) not in GAPS else "")
    for row in table(catalog, name):
        assert figures(row.computed, names) == pytest.approx(figures(row.section, names), rel=gap), row.name
