"""Patterns, and generated built-ups."""

import pytest

from sizer.errors import InputError
from sizer.sections import (
    SectionArray,
    find_section,
    general_section,
    generate,
    list_sections,
    select_sections,
    with_properties,
)

STOCK = {"stock": [general_section("S1", 1200), general_section("S2", 1500), find_section("L 50x50x5")]}


def names(*patterns, catalogs=None):
    return [section.name for section in select_sections(patterns, catalogs)]


@pytest.mark.parametrize(
    ("pattern", "families", "member"),
    [
        ("jis:WF", "WF", "WF 912x302x18x34"),
        ("iwf", "WF", "WF 100x50x5x7"),
        ("JIS: pipe", "PIPE", "PIPE 114.3x4.5"),
        ("jis:2L", "2L", "2L 125x75x7 SLBB"),
        ("jis:2L gap 10", "2L", "2L 50x50x5 gap 10"),
        ("2C toes-in width 160", "2C", "2C 200x80x7.5x11 toes-in width 160"),
        ("SHS", "SHS", "SHS 100x100x4"),
        ("aisc:W", "WF", "W14X90"),
        ("WT", "T", "WT7X34"),
        ("aisc:HSS", "SHS RHS PIPE", "HSS10.000X0.375"),
        ("aisc:HSS-rect", "SHS RHS", "HSS12X10X3/8"),
        ("aisc:SHS", "SHS", "HSS8X8X3/16"),
        ("aisc:Pipe", "PIPE", "Pipe10STD"),
        ("aisc:2L", "2L", "2L4X3-1/2X3/8X3/4LLBB"),
        ("en:IPE", "WF", "IPE 300"),
        ("HE*", "WF", "HEB 300"),
        ("W*", "WF", "W14X90"),
        ("L4X*", "L", "L4X4X1/2"),
        ("2L4X4X*", "2L", "2L4X4X1/2X3/8"),
        ("jis", "WF C T L SHS RHS PIPE ROD FLAT 2L 2C", "ROD 19"),
        ("jis:common", "WF C T L SHS RHS PIPE ROD FLAT 2L 2C", "L 50x50x5"),
    ],
)
def test_pattern(pattern, families, member):
    sections = select_sections(pattern)
    assert {section.family for section in sections} == set(families.split())
    assert member in [section.name for section in sections]


def test_globs():
    walls = ("2.3", "3.2", "4", "4.5", "6", "9", "12")
    assert names("SHS 100x*") == names("shs100×*") == [f"SHS 100x100x{t}" for t in walls]
    assert names("L 50.50.*") == names("siku 50x*") == ["L 50x50x4", "L 50x50x5", "L 50x50x6"]
    assert len(names("W14X*")) == 38


def test_common_stock():
    common = names("jis:WF common")
    assert "WF 400x200x8x13" in common
    assert "WF 406x403x16x24" not in common
    assert names("2L 50x* common gap 8") == [f"2L 50x50x{t} gap 8" for t in (4, 5, 6)]


def test_order_is_that_of_the_patterns_without_repeats():
    assert names("L 50.50.6", "L 50x*", "L 50x50x4") == ["L 50x50x6", "L 50x50x4", "L 50x50x5"]


def test_own_catalogs():
    assert names("stock", catalogs=STOCK) == ["S1", "S2", "L 50x50x5"]
    assert names("stock:S*", "s1", catalogs=STOCK) == ["S1", "S2"]
    assert names("stock:L", catalogs=STOCK) == ["L 50x50x5"]


def test_a_candidate_is_what_its_name_reads_back_as():
    catalogs = {"mill": [with_properties(find_section("L 50x50x5"), "L 50x50x5", area=470)]}
    sections = select_sections(["jis:L", "jis:2L"], catalogs)
    assert {470, 940} <= {section.area for section in sections}
    assert all(find_section(section.name, catalogs) == section for section in sections)


@pytest.mark.parametrize(
    ("pattern", "said"),
    [
        ("SHS 999x*", "matches no section"),
        ("jis:W", "jis has WF"),
        ("jiss:WF", "Did you mean 'jis'"),
        ("stok", "Did you mean 'stock'"),
        ("stock:WF", "has S1, S2"),
        ("BOX", "generate"),
        ("jis:CNP", "lipped"),
        ("jis:L 50x50x5.5", "matches no section"),
        ("aisc:W common", "Only jis"),
        ("jis:WF gap 10", "no 'gap'"),
        ("", "matches no section"),
    ],
)
def test_a_pattern_that_matches_nothing(pattern, said):
    with pytest.raises(InputError, match=said):
        select_sections([pattern], STOCK)


def test_browsing_takes_the_start_of_a_name():
    assert [section.name for section in list_sections("W14")] == names("W14X*")
    assert [section.name for section in list_sections("L 50")] == names("L 50x*")
    assert list_sections() == select_sections("jis")


def test_each_family_stacks_into_arrays():
    sections = select_sections(["jis", "aisc:C", "aisc:2L4X*", "aisc:Pipe", "en"])
    for family in {section.family for section in sections}:
        like = [section for section in sections if section.family == family]
        assert len({tuple((p.kind, p.count, p.along) for p in s.plates) for s in like}) == 1
        assert list(SectionArray(like).area) == [section.area for section in like]


def test_generated_boxes_skip_the_impossible():
    boxes = generate("box", h=[40, 300], b=200, plates=[10, 25, 10])
    sizes = [
        "40x200x10x10",
        "40x200x25x10",
        "300x200x10x10",
        "300x200x10x25",
        "300x200x25x10",
        "300x200x25x25",
    ]
    assert [box.name for box in boxes] == [f"BOX {size}" for size in sizes]
    assert boxes[2].area == 300 * 200 - 280 * 180


@pytest.mark.parametrize(
    ("family", "lists", "count"),
    [
        ("π", {"h": [400, 450], "b": [500, 600], "c": 90, "gap": [430], "plates": [12, 16]}, 16),
        ("I", {"h": [600], "b": [200, 300], "b_bottom": [200], "tw": [8], "plates": [12, 16]}, 4),
        ("BOX", {"h": [0.1 + 400.2], "b": 300, "plates": 12, "inset": [0, 50]}, 2),
        ("2L", {"part": "L 50x*", "gap": [8, 10]}, 6),
        ("2C", {"part": ["C15X50", "C12X30"], "toes_in": True, "width": [170, 500]}, 3),
    ],
)
def test_generated_names_read_back(family, lists, count):
    sections = generate(family, **lists)
    assert len(sections) == count
    assert all(find_section(section.name) == section for section in sections)


@pytest.mark.parametrize(
    ("family", "lists", "said"),
    [
        ("BOX", {"h": range(100, 1100), "b": range(100, 1100), "plates": [10, 12]}, "4,000,000.*50,000"),
        ("BOX", {"h": [300], "plates": [10]}, "b is missing"),
        ("BOX", {"h": [], "b": 300, "plates": [10]}, "empty"),
        ("BOX", {"h": [300, -1], "b": 300, "plates": [10]}, "h must be"),
        ("BOX", {"h": 300, "b": 300, "tw": 9, "tf": 9, "plates": [10]}, "not be used"),
        ("BOX", {"h": 300, "b": 300, "plates": 10, "gap": 5}, "no 'gap'"),
        ("BOX", {"h": 30, "b": 30, "plates": 20}, "no hollow"),
        ("2L", {"part": "jis:C"}, "family L"),
        ("2L", {"gap": 10}, "needs its part"),
        ("BOXX", {}, "Did you mean 'BOX'"),
    ],
)
def test_generating_is_refused(family, lists, said):
    with pytest.raises(InputError, match=said):
        generate(family, **lists)
