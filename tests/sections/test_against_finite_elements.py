"""Every family against sectionproperties, which meshes the outline and solves for warping."""

import pytest
from sectionproperties.analysis import Section as Mesh
from sectionproperties.pre import library
from sectionproperties.pre.geometry import CompoundGeometry, Geometry
from shapely import Polygon

from sizer.sections import find_section, outline
from sizer.sections.families.registry import FAMILIES

OPEN = [
    "WF 100x50x5x7",
    "WF 406x403x16x24",
    "HEB 300",
    "I 600x300/200x10x20/16",
    "I 300x200x25x12",
    "T 150x200x12x12",
    "T 100x200x8x12",
    "C 75x40x5x7",
    "C 200x80x7.5x11",
    "C 200x75x6x6",
    "L 50x50x5",
    "L 75x75x12",
    "L 150x90x9",
    "PI 479x654/87x30x32",
    "PI 300x300/70x16x20 gap 200",
]
CLOSED_OR_SOLID = [
    "SHS 100x100x12",
    "RHS 100x50x4.5",
    "RHS 40x20x1.8 sharp",
    "PIPE 60.5x5.5",
    "ROD 25",
    "FLAT 100x12",
    "BOX 450x600x18x22",
    "BOX 457x430x25x25 inset 50",
]


def geometry(section):
    return CompoundGeometry([Geometry(Polygon(piece.outer, piece.holes)) for piece in outline(section)])


def solved(shape, thickness, warping=True):
    mesh = Mesh(shape.create_mesh(thickness**2 / 2))
    mesh.calculate_geometric_properties()
    mesh.calculate_plastic_properties()
    if warping:
        mesh.calculate_warping_properties()
    return mesh


def assert_same_bending(section, mesh):
    assert section.area == pytest.approx(mesh.get_area(), rel=0.01)
    assert (section.ix, section.iy) == pytest.approx(mesh.get_ic()[:2], rel=0.01)
    assert (section.iu, section.iv) == pytest.approx(mesh.get_ip(), rel=0.01)
    assert (section.zx, section.zy) == pytest.approx(mesh.get_s(), rel=0.01)
    top, bottom, right, left = mesh.get_z()
    assert (section.sx_top, section.sx_bottom) == pytest.approx((top, bottom), rel=0.01)
    assert section.sy == pytest.approx(min(right, left), rel=0.01)


def test_every_family_is_listed():
    assert {find_section(name).family for name in OPEN + CLOSED_OR_SOLID} == set(FAMILIES)


@pytest.mark.parametrize("name", OPEN + CLOSED_OR_SOLID)
def test_single_shape(name):
    section = find_section(name)
    mesh = solved(geometry(section).geoms[0], min(section.tw, section.tf))
    assert_same_bending(section, mesh)
    assert mesh.get_c() == pytest.approx((0, 0), abs=0.002 * section.depth)
    assert section.j == pytest.approx(mesh.get_j(), rel=0.05)
    assert (section.x0, section.y0) == pytest.approx(mesh.get_sc(), abs=0.025 * section.depth)
    assert section.cw == (pytest.approx(mesh.get_gamma(), rel=0.05) if name in OPEN else 0)


@pytest.mark.parametrize(
    "name",
    [
        "2L 50x50x5",
        "2L 150x90x9 gap 12",
        "2L 150x90x9 SLBB gap 12",
        "2C 200x80x7.5x11 gap 10",
        "2C 200x80x7.5x11 toes-in width 300",
    ],
)
def test_pair(name):
    section = find_section(name)
    mesh = solved(geometry(section), 4 * section.tf, warping=False)
    assert_same_bending(section, mesh)
    assert mesh.get_c() == pytest.approx((0, 0), abs=0.002 * section.depth)


@pytest.mark.parametrize(
    ("name", "one_piece"),
    [
        ("2C 200x75x6x6 gap 0", lambda: library.i_section(200, 150, 6, 12, 0, 1)),
        ("2L 100x60x8 gap 0", lambda: library.tee_section(100, 120, 8, 16, 0, 1)),
    ],
)
def test_a_pair_is_less_stiff_in_torsion_than_one_piece(name, one_piece):
    section, mesh = find_section(name), solved(one_piece(), 8)
    assert_same_bending(section, mesh)
    assert 0.25 < section.j / mesh.get_j() < 1
    assert 0.25 < section.cw / mesh.get_gamma() < 1


@pytest.mark.parametrize(
    ("name", "drawn"),
    [
        ("WF 400x200x8x13", lambda: library.i_section(400, 200, 13, 8, 16, 12)),
        ("I 600x300/200x10x20/16", lambda: library.mono_i_section(600, 300, 200, 20, 16, 10, 0, 1)),
        ("T 100x200x8x12", lambda: library.tee_section(100, 200, 12, 8, 13, 12)),
        ("C 200x80x7.5x11", lambda: library.tapered_flange_channel(200, 80, 11, 7.5, 12, 6, 5, 12)),
        ("L 125x75x10", lambda: library.angle_section(125, 75, 10, 10, 7, 12)),
        ("RHS 150x90x5", lambda: library.rectangular_hollow_section(150, 90, 5, 10, 12)),
        ("PIPE 114.3x4.5", lambda: library.circular_hollow_section(114.3, 4.5, 96)),
    ],
)
def test_shape_as_sectionproperties_draws_it(name, drawn):
    section = find_section(name)
    mesh = solved(drawn(), 4 * section.tf, warping=False)
    assert_same_bending(section, mesh)
    assert (section.cx, section.cy) == pytest.approx(
        mesh.get_c() if section.family != "PIPE" else (57.15, 57.15), rel=0.005
    )
