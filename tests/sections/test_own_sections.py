"""Sections from the user's dimensions, figures and files."""

from math import inf, isnan, pi

import pytest
from openpyxl import Workbook

from sizer.errors import InputError
from sizer.sections import (
    build_section,
    find_section,
    general_section,
    outline,
    read_catalog,
    with_properties,
)


@pytest.mark.parametrize(
    ("family", "dimensions", "name"),
    [
        ("WF", {"h": 400, "b": 200, "tw": 8, "tf": 13}, "WF 400x200x8x13"),
        ("WF", {"h": 400, "b": 200, "tw": 8, "tf": 13, "r": 13}, "WF 400x200x8x13 r 13"),
        ("shs", {"b": 100, "t": 4}, "SHS 100x100x4"),
        ("PIPE", {"d": 3 * 25.4, "t": 0.375 * 25.4}, "PIPE 76.2x9.525"),
        ("2L", {"h": 50, "b": 50, "t": 5, "gap": 8}, "2L 50x50x5 gap 8"),
        ("2C", {"part": "C15X50", "toes_in": True, "width": 500}, "2C15X50 toes-in width 500"),
    ],
)
def test_built_from_dimensions(family, dimensions, name):
    assert build_section(family, **dimensions) == find_section(name)


def test_current_jis_radius():
    section = build_section("WF", "H400", h=400, b=200, tw=8, tf=13, r=13)
    assert (section.name, section.area) == ("H400", pytest.approx(8337, rel=1e-3))


@pytest.mark.parametrize("t", [0, -1, inf, float("nan"), "4", True])
def test_a_dimension_is_a_positive_number(t):
    with pytest.raises(InputError, match="t must be"):
        build_section("PIPE", d=100, t=t)


def test_general_section():
    section = general_section("S1", 1200, rx=20, ry=30)
    assert (section.ix, section.iy, section.iu, section.iv) == (480e3, 1080e3, 1080e3, 480e3)
    assert (section.family, section.r_min, section.alpha) == ("GENERAL", 20, pi / 2)
    assert outline(section) == ()


def test_general_section_knows_no_more_than_it_is_told():
    assert isnan(general_section("S1", 1200).iv)
    assert isnan(general_section("S1", 1200, rx=30).r_min)
    assert general_section("S1", 1200, r_min=15).rx == pytest.approx(15)
    assert general_section("L", 480, 15.2, 15.2, r_min=9.8).r_min == pytest.approx(9.8)


@pytest.mark.parametrize(
    ("figures", "said"),
    [
        ({"area": 0}, "area must be"),
        ({"area": 100, "rx": -1}, "rx must be"),
        ({"area": 100, "rx": 10, "ix": 100}, "units"),
        ({"area": 100, "rx": 10, "ry": 10, "r_min": 12}, "least radius"),
        ({"area": 100, "ixx": 1}, "Did you mean 'ix'"),
    ],
)
def test_general_section_is_refused(figures, said):
    with pytest.raises(InputError, match=said):
        general_section("S1", **figures)


def test_printed_figures_override_and_read_back():
    plates = find_section("PI 464x580/127x25x32 gap 430")
    section = with_properties(plates, area=45536, ix=1.208e9, ry=191)
    assert (section.area, section.iv, section.iu) == pytest.approx((45536, 1.208e9, 45536 * 191**2))
    assert (section.j, section.plates) == (plates.j, plates.plates)
    assert find_section(section.name) == section


def test_an_angles_principal_axes_follow_its_overrides():
    angle = find_section("L 50x50x5")
    section = with_properties(angle, "A", ix=0.9 * angle.ix, iy=0.9 * angle.iy)
    assert (section.iv, section.iu, section.alpha) == pytest.approx((0.9 * angle.iv, 0.9 * angle.iu, pi / 4))


@pytest.mark.parametrize("figures", [{"area": 84.12}, {"ix": 1.74e7, "iy": 2.37e8}, {"j": 4e9}])
def test_a_figure_in_the_wrong_unit_or_axis_is_refused(figures):
    with pytest.raises(InputError, match="times what its dimensions give"):
        with_properties(find_section("WF 400x200x8x13"), **figures)


def read(text, **keywords):
    return read_catalog("mill.csv", data=text.encode(), **keywords)


def test_catalog_of_names_dimensions_and_figures(tmp_path):
    path = tmp_path / "mill.csv"
    path.write_text(
        "Daftar profil\n"
        "Profil;Jenis;h;b;tw;tf;t;r;Luas (cm2);rx (cm);ry (cm);Harga\n"
        "WF 400.200.8.13;;;;;;;;;;;1\n"
        "H400;WF;400;200;8;13;;13;83,37;;;2\n"
        "RHS 90x50;;90;50;;;2,5;5;;;;3\n"
        "S1;;;;;;;;12;3;2;4\n"
    )
    warnings = []
    listed, own, tube, general = read_catalog(path, warnings=warnings)
    assert (listed.name, listed.area) == ("WF 400.200.8.13", 8412)
    assert (own.name, own.root, own.area) == ("H400", 13, pytest.approx(8337))
    assert (tube.family, tube.area) == ("RHS", pytest.approx(90 * 50 - 85 * 45 - (4 - pi) * (25 - 6.25)))
    assert (general.family, general.area, general.r_min) == ("GENERAL", 1200, pytest.approx(20))
    assert "Harga" in " ".join(warnings)


def test_catalog_from_excel_in_inches(tmp_path):
    book = Workbook()
    book.active.append(["nothing"])
    sheet = book.create_sheet("Stock")
    sheet.append(["Name", "A", "rx", "ry"])
    sheet.append(["S1", 2, 1.5, 1])
    book.save(tmp_path / "mill.xlsx")
    (section,) = read_catalog(tmp_path / "mill.xlsx", "Stock", 25.4)
    assert (section.area, section.ry) == pytest.approx((2 * 25.4**2, 25.4))


def test_a_rolled_row_without_a_radius_has_no_fillets():
    (section,) = read("name,h,b,tw,tf,price\nWF 410,410,200,8,13,9\n")
    assert section.area == pytest.approx(2 * 200 * 13 + 384 * 8)
    assert "no fillets" in section.note
    assert "price" in section.note


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,area\nS1,100\nS1,200\n", "row 3.*also named"),
        ("name,area\nCNP 100x50x20x2.3,517\n", "row 2.*lipped"),
        ("name,area\nWF 400x200x8x13,84.12\n", "row 2.*unit"),
        ("name,h,b,t\nS1,100,50,3\n", "column `family`"),
        ("name,family,h,b\nS1,RHS,100,50\n", "t is missing"),
        ("name,rx\nS1,30\n", "row 2"),
        ("name,area\n", "no section|no rows|empty"),
    ],
)
def test_bad_catalog(text, said):
    with pytest.raises(InputError, match=f"mill.csv.*({said})"):
        read(text)


def test_an_equal_angle_as_tables_print_it():
    (section,) = read("name,b_mm,t_mm,r1_mm,r2_mm,A_cm2,c_cm\nL 55x55x5,55,5,8,4,5.32,1.52\n")
    assert (section.h, section.area) == pytest.approx((55, 532))
    assert section.cx == pytest.approx(15.2, rel=0.01)
    assert "column c" in section.note
