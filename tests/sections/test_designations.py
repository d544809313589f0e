"""Designations as engineers type them, and those that are refused."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sizer.errors import InputError
from sizer.sections import find_section, general_section, select_sections, with_properties

TYPED = {
    "WF 400x200x8x13": [
        "WF 400.200.8.13",
        "IWF 400x200x8x13",
        "H-400×200×8×13",
        "wf400X200x8x13",
        " WF  400 x 200 x 8 x 13 mm",
        "H-Beam 400*200*8*13",
        "WF.400.200.8.13",
        "WF 400 200 8 13",
        "WF 400x200",
    ],
    "WF 200x100x5.5x8": ["WF 200.100.5.5.8", "WF 200.100.5,5.8", "WF 200x100x5,5x8"],
    "WF 406x403x16x24": ["WF 400.400.16.24"],
    "WF 912x302x18x34": ["WF 900.300.18.34"],
    "WF 148x100x6x9": ["WF 150.100", "WF 150.100.6.9"],
    "WF 400x210x8x13 r 16": ["WF 400.210.8.13 r=16"],
    "I 400x200x8x13": ["I 400.200.8.13"],
    "I 600x300x10x20 b_bottom 200 tf_bottom 16": ["I 600x300/200x10x20/16"],
    "T 150x200x12x12": ["T 150.200.12.12"],
    "T 203x403x16x24": ["T 200.400.16.24"],
    "C 200x80x7.5x11": ["UNP 200.80.7,5.11", "UNP 200.80.7.5.11", "UNP 200x80", "C 200x80x7.5"],
    "C 100x50x5x7.5": ["UNP 100"],
    "L 50x50x5": ["L 50.50.5", "L50x5", "siku 50.50.5", "∟ 50.5"],
    "2L 50x50x5": ["2L 50.50.5", "2 L 50.50.5", "2xL50x50x5"],
    "2L 50x50x5 gap 10": ["2L 50x50x5x10", "2L 50.50.5, gap=10 mm", "2L 50.50.5 GAP 1 cm"],
    "2L 125x75x7 SLBB gap 8": ["2L 125.75.7 gap 8 slbb"],
    "2C 200x80x7.5x11": ["2UNP 200x80x7,5x11", "2C 200x80x7.5x11 back-to-back"],
    "2C15X50 toes-in width 531.6": ["2C15x50 width 531,6 toes in"],
    "2C15X50X3/8": ["2C15X50 gap 3/8 in"],
    "SHS 100x100x4.5": ["SHS 100x4,5", "RHS 100.100.4.5", "□ 100x100x4.5"],
    "RHS 40x20x1.8": ["SHS 40x20x1.8", "hollow 40x20x1,8"],
    "RHS 40x20x1.8 r 0": ["RHS 40x20x1.8 sharp"],
    "PIPE 114.3x4.5": ["Ø114,3x4,5", "pipa 114.3.4.5", "CHS 114.3 x 4.5", "Pipe Ø114.3x4.5"],
    "ROD 19": ["Ø19", "ø 19", "rod 19 mm", "ROD Ø19"],
    "ROD 19.05": ["ROD 3/4"],
    "FLAT 100x9": ["FB 100x9", "PL 9x100", "plat 100.9"],
    "FLAT 152.4x12.7": ["PL1/2X6"],
    "PI 479x654/87x30x32": ["π 479x654/87x30x32", "pi 479.654/87.30.32"],
    "BOX 450x600x18x22": ["box 450.600.18.22"],
    "W14X90": ["w14x90", "W 14 × 90"],
    "WT7X34": ["wt7x34"],
    "C15X33.9": ["C15x33,9"],
    "L4X4X1/2": ["L4x4x0.5", "L 4 x 4 x ½"],
    "HSS3-1/2X3-1/2X1/8": ["HSS3.5X3.5X.125", "HSS 3 1/2 x 3 1/2 x 1/8", "HSS3½x3½x⅛"],
    "HSS12X10X3/8": ["hss12x10x3/8"],
    "HSS10.000X0.375": ["HSS10X0.375"],
    "Pipe10STD": ["PIPE 10 Std"],
    "Pipe1-1/2XS": ["Pipe 1.5 XS"],
    "2L4X4X1/2X3/8": ["2l4x4x1/2x3/8"],
    "2L4X3-1/2X3/8X3/4LLBB": ["2L4X3-1/2X3/8X3/4", "2L4x3.5x3/8 gap 19.05"],
    "2L12X12X1X1-1/2": ["2L12X12X1 gap 1.5 in"],
    "HEA 200": ["HE200A", "HE 200 A", "hea200"],
    "IPE 200": ["ipe-200", "WF 200x100x5.6x8.5"],
}


@pytest.mark.parametrize(("typed", "name"), [(typed, name) for name in TYPED for typed in TYPED[name]])
def test_as_typed(typed, name):
    section = find_section(typed)
    assert section.name == name
    assert find_section(name) == section


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("WF 400.400.16.24", "406x403"),
        ("UNP 100", "C 100x50x5x7.5"),
        ("π 479x654/87x30x32", "430 mm apart"),
        ("2L 50.50.5", "6 mm apart"),
        ("RHS 40x20x1.8", "radius of 2t"),
        ("L 55x55x5", "no root radius"),
        ("RHS 100.50.2.8", "read as RHS 100x50x2.8"),
        ("C 200x75x8.5x11.5", "taper"),
        ("T 150.200.12.12", "welded"),
    ],
)
def test_what_is_assumed_is_noted(typed, said):
    assert said in find_section(typed).note


@pytest.mark.parametrize(
    "typed", ["WF 400.200.8.13", "2L 50.50.5 gap 8", "PI 479x654/87x30x32 gap 430", "2L4X4X1/2", "IPE 300"]
)
def test_nothing_assumed_is_nothing_noted(typed):
    assert find_section(typed).note == ""


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("WF 1200.300.18.34", "Nearest: WF 912x302x18x34.*write I 1200x300x18x34"),
        ("WF 600x300", "WF 582x300x12x17, WF 588x300x12x20"),
        ("WF 420x210", "as in WF 400x200x8x13"),
        ("I 200.100.5.5.8", "dots may mean.*I 200x100x5.5x8"),
        ("PIPE 114.4.5", "dots may mean"),
        ("CNP 150x50x20x2.3", "lipped"),
        ("2CNP 150.50.20.2,3", "lipped"),
        ("C 150x50x20x2.3", "lipped"),
        ("C 150.50.20.2.3", "lipped"),
        ("C 100x50", "lipped"),
        ("Kanal C 100", "lipped"),
        ("W14X91", "Nearest: W14X90"),
        ("L4X4X9/16", "not in the aisc catalog"),
        ("HSS 100x100x4", "write SHS"),
        ("IPE 310", "IPE 300"),
        ("W14X90 gap 10", "takes no `gap`"),
        ("WF 400x200x8x13 gap 10", "no 'gap'"),
        ("2WF 400x200x8x13", "only angles and channels"),
        ("2C 200x80x7.5x11 toes-in", "add its `width`"),
        ("2C 200x80x7.5x11 toes-in width 150", "160 mm wide"),
        ("2L 50x50x5 toes-in", "for channels"),
        ("2L 50x50x5x10 gap 8", "twice"),
        ("2L 50x50x5 gap 8 gap 9", "repeats"),
        ("2L 50x50x5 gap -8", "gap must be"),
        ("2L4X4X1/2 gap 3/8", "3/8 in"),
        ("BOX 100x100x50x10", "no hollow"),
        ("BOX 0.45x0.6x0.018x0.022", "tw must be from"),
        ("PIPE 50x25", "no bore"),
        ("PI 400x300/140x12x16", "gap"),
        ("PI 400x300/80x12x16 gap 290", "under its cover"),
        ("L 50x50x5 r 60", "radii"),
        ("L 50x50x0", "t must be"),
        ("L 50x50x5 area 4.8", "unit"),
        ("WF 400x200x8x1e3", "not a number"),
        ("ZED 200", "no section has this name"),
        ("", "no section has this name"),
        ("WF " + "1." * 5000, "at most"),
    ],
    ids=lambda text: text[:32],
)
def test_refused(typed, said):
    with pytest.raises(InputError, match=said):
        find_section(typed)


def test_every_shipped_name_reads_back():
    sections = select_sections(["jis", "aisc", "en"])
    assert len(sections) > 2900
    assert [s.name for s in sections if find_section(s.name.lower()) != s] == []


def test_a_section_equals_itself_after_pickling():
    for section in (find_section("WF 400x200x8x13"), general_section("S1", 1200)):
        assert {pickle.loads(pickle.dumps(section))} == {section}
    assert general_section("S1", 1200) != general_section("S1", 1200, 30)


def test_own_names_come_first():
    mill = with_properties(find_section("WF 400x200x8x13"), "WF 400x200x8x13", area=8337)
    angle = with_properties(find_section("L 50x50x5"), "Siku A", area=470)
    catalogs = {"mill": [mill, angle]}
    assert find_section("WF 400.200.8.13", catalogs).area == 8337
    assert find_section("siku a", catalogs).area == 470
    pair = find_section("2Siku A gap 8", catalogs)
    assert (pair.area, pair.gap) == (940, 8)
    assert find_section(pair.name, catalogs) == pair


def test_one_name_for_two_sections_is_refused():
    catalogs = {"a": [general_section("S1", 100)], "b": [general_section("S1", 200)]}
    with pytest.raises(InputError, match="'a' and 'b'"):
        find_section("S1", catalogs)


WORDS = ["WF", "I", "2L", "2C", "L", "C", "T", "π", "BOX", "RHS", "Ø", "PL", "HSS", "W", "HE", "Pipe", "jis:"]
NUMBERS = ["0", "1", "3/8", "5", "7.5", "12", "50", "200", "400", "9" * 30, "*"]
ENDINGS = ["", "", " gap 0", " r 9", " toes-in width 300", "SLBB", " sharp", " ix 1e9", " slope 99", "STD"]


@settings(max_examples=600, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from(WORDS),
    st.sampled_from(["x", ".", " ", "/", ","]),
    st.lists(st.sampled_from(NUMBERS), max_size=5),
    st.sampled_from(ENDINGS),
)
def test_any_text_gives_a_sound_section_or_a_message(word, separator, numbers, ending):
    try:
        section = find_section(f"{word} {separator.join(numbers)}{ending}")
    except InputError:
        return
    assert min(section.area, section.iv, section.j, section.zx, section.zy) > 0
    assert find_section(section.name) == section
