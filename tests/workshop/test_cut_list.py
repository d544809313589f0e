"""Marks, cut lengths and masses."""

from math import dist

import pytest
from pytest import approx

import sizer
from sizer.connections.report import EndCut, EndReport, JointReport, MemberHole, Split
from sizer.sections import find_section
from sizer.sections.strips import strips
from sizer.workshop.profiles import marked_profiles
from tests.joints.models import KSI, THREE, bar, king_post
from tests.report.cases import grid, offered, triangle
from tests.splices.models import PAIR, long_bar
from tests.workshop.papers import STORED, example, post, sheet, with_reports

DESIGNS = {
    "pairs": post,
    "single angles": lambda: post("L 90x90x7"),
    "slotted tubes": lambda: sizer.size(king_post(["SHS 75x75x3.2"])),
    "welded": lambda: sizer.size(king_post(["2L 60x60x6 gap 8"], joints={"fastener": "welded"})),
    "stored": lambda: sizer.check(STORED),
    "no joints": lambda: sizer.check(triangle(section="2C 150x75x6.5x10 gap 100")),
    "by area": lambda: sizer.check(
        triangle(
            section="S", catalogs={"own": {"sections": [{"name": "S", "area": 900, "rx": 40, "ry": 40}]}}
        )
    ),
    "in space": lambda: sizer.check(grid(2)),
    **{
        name: lambda name=name: example(name)
        for name in ("railway-truss", "tested-roof-truss", "base-plate", "cleats", "end-plate", "splice")
    },
}


@pytest.mark.parametrize("name", DESIGNS)
def test_the_masses_sum_to_the_designs(name):
    result = DESIGNS[name]()
    rows, _ = sheet(result, "Cut list")
    assert sum(row["Mass"] or 0 for row in rows) == approx(result.mass, rel=1e-9)
    for row in rows:
        if row["Mass of one"]:
            assert row["Mass"] == approx(row["Pieces"] * row["Mass of one"])
    marks = [row["Mark"] for row in rows if row["Mark"]]
    assert len(set(marks)) == len(marks) > 0


def test_a_piece_reaches_an_end_distance_beyond_the_bolts_that_are_drawn():
    result = post()
    rows, _ = sheet(result, "Cut list")
    nodes, joints = result.problem.nodes, result.assessment.connections

    def outermost(node, member, towards):
        """On the joint's drawing: the bolt nearest to it, of those on this member's line."""
        length, (x, y) = dist(nodes[node], nodes[towards]), nodes[node]
        cos, sin = (nodes[towards][0] - x) / length, (nodes[towards][1] - y) / length
        bolts = [shape.points[0] for shape in joints[node].views[0].shapes if shape.kind == "bolt"]
        on_line = [x * cos + y * sin for x, y in bolts if abs(y * cos - x * sin) < 19]
        count = result["connections"][node]["ends"][member]["bolts"]
        return sorted(on_line)[-count] - result["connections"][node]["ends"][member]["end_distance"]

    (tie,) = [row for row in rows if row["Used in"] == "AD, DB"]
    assert (tie["Pieces"], tie["Hand"]) == (2, None)
    assert tie["Cut length"] == approx(4000 - outermost("A", "AD", "B") - outermost("B", "DB", "A"), abs=0.5)
    rafters = [row for row in rows if row["Used in"] == "AC, CB"]
    assert [(row["Pieces"], row["Hand"]) for row in rafters] == [(2, "left"), (2, "right")]
    # At the heel its leg of 60 is cut on the slope of 3 in 4, which takes 80 more.
    length = 2500 - outermost("A", "AC", "C") - outermost("C", "AC", "A") + 80
    assert [row["Cut length"] for row in rafters] == approx([length] * 2, abs=0.5)
    assert "36.9° to the axis, long at the back" in (rafters[0]["End A"], rafters[0]["End B"])
    assert rafters[0]["Mass of one"] == approx(length * 691 * 7.85e-6, rel=5e-3)


@pytest.mark.parametrize(
    ("design", "leg"),
    [(post, 6), (lambda: post("L 90x90x7"), 7), (lambda: sizer.size(long_bar(PAIR, 60, length=8)), 6)],
)
def test_every_ply_that_a_bolt_grips_has_its_hole(design, leg):
    result = design()
    bolts = [
        each
        for joint in result.assessment.connections.values()
        for each in joint.items
        if each.kind == "bolt"
    ]
    profiles, _ = marked_profiles(result.assessment)
    in_profiles = sum(each.count * len(each.piece.holes) * leg for each in profiles)
    plates = [each for each in result["plates"].values() if "bearing" not in each["description"]]
    in_plates = sum(each["count"] * len(each["holes"]) * each["thickness"] for each in plates)
    assert in_profiles + in_plates == approx(sum(each.count * each.grip for each in bolts))


def joint(split=None, **cuts):
    ends = {member: EndReport("", {}, cut=cut) for member, cut in cuts.items()}
    return JointReport("", 0, None, (), (), ends, split=split)


def drilled(setback, *along, **more):
    return EndCut(setback, holes=tuple(MemberHole("leg", each, 35.0, 18.0) for each in along), **more)


def by_hand(**more):
    """The king post in single angles: a tie of 4000, rafters of 2500 and a post of 1500."""
    joints = {
        "A": joint(AD=drilled(-50, -20, 30, hand=-1), AC=drilled(80, 110, 160, hand=1, angle=36.87)),
        "B": joint(DB=drilled(-50, -20, 30, hand=1), CB=drilled(80, 110, 160, hand=-1, angle=36.87)),
        "C": joint(AC=drilled(40, 70, hand=-1), CB=drilled(40, 70, hand=1), DC=drilled(90, 120, hand=1)),
        "D": joint(
            AD=EndCut(0.0, True), DB=drilled(0, -25, 25, through=True, hand=-1), DC=drilled(60, 90, hand=-1)
        ),
    }
    profiles, cut_away = marked_profiles(with_reports(post("L 90x90x7"), **joints, **more))
    return {(*each.places, each.hand): each for each in profiles}, cut_away


def along(profile):
    return [hole.along for hole in profile.piece.holes]


def test_cut_lengths_hands_and_holes_by_hand():
    found, cut_away = by_hand()
    tie, upright = found["AD", "DB", 0], found["DC", 0]
    assert (tie.mark, tie.count, tie.piece.length) == ("S1", 1, 4100)
    assert along(tie) == [30, 80, 2025, 2075, 4020, 4070]
    assert (upright.mark, upright.piece.length, along(upright)) == ("S3", 1350, [30, 1320])
    # End A is the sloping one. From there the left rafter has its back on the left, and its mirror image on the right.
    left, right = found["AC", 1], found["CB", -1]
    assert (left.mark, right.mark, left.piece) == ("S2L", "S2R", right.piece)
    assert (left.piece.length, along(left)) == (2380, [30, 80, 2350])
    assert [tip.angle for tip in left.piece.ends] == [36.9, 90]
    assert cut_away == approx((-100 + 2 * 120 + 150) * find_section("L 90x90x7").area * 7.85e-6)


def test_a_splice_makes_two_pieces_of_a_chord():
    found, _ = by_hand(splice=joint(Split("DB", 500.0), DB=drilled(5, 35, 85)))
    (long,), (short,) = (
        [each for key, each in found.items() if key[:-1] == of] for of in [("AD", "DB"), ("DB",)]
    )
    assert (long.piece.length, short.piece.length) == (2545, 1545)
    assert along(long) in ([30, 80, 2025, 2075, 2465, 2515], [30, 80, 470, 520, 2465, 2515])
    assert along(short) == [30, 80, 1465, 1515]


@pytest.mark.parametrize(("section", "joint"), [(PAIR, "bolt M"), ("PIPE 89.1x3.2", "butt weld")])
def test_the_pieces_of_a_member_that_is_sized_fit_their_bars(section, joint):
    result = sizer.size(long_bar(section, 60, length=14))
    rows, _ = sheet(result, "Cut list")
    pieces = [row for row in rows if (row["Mark"] or "").startswith("S")]
    assert all(row["Cut length"] <= 5990 for row in pieces)
    assert sum(row["Pieces"] for row in pieces) == (6 if section == PAIR else 3)
    assert sum(row["Mass"] or 0 for row in rows) == approx(result.mass)
    assert any(row["Description"].startswith(joint) for row in rows)
    assert all(row["Bar length"] == 6000 for row in sheet(result, "Bars to buy")[0])


def test_a_chord_runs_through_a_node_that_has_nothing_on_it():
    problem = bar("2L 60x60x6 gap 8", 50, THREE | {"diameter": 16}, thickness=8)
    problem["nodes"]["M"] = [0.4, 0]
    problem["supports"]["M"] = ["y"]
    problem["members"] = {
        "1": {"nodes": ["A", "M"], "group": "bar"},
        "2": {"nodes": ["B", "M"], "group": "bar"},
    }
    problem["joints"]["built"]["B"] = {"thickness": 8, "ends": {"2": THREE | {"diameter": 16}}}
    profiles, _ = marked_profiles(sizer.check(problem).assessment)
    assert [(each.piece.section, each.count, list(each.places)) for each in profiles] == [
        ("L 60x60x6", 2, ["1", "2"])
    ]


def test_without_joints_a_piece_reaches_its_nodes_and_the_list_says_so():
    problem = triangle()
    problem["members"]["AB"]["count"] = 3
    rows, notes = sheet(sizer.check(problem), "Cut list")
    assert [(row["Cut length"], row["Pieces"], row["End A"]) for row in rows[:-1]] == [
        (8000, 3, "square, not detailed"),
        (5000, 2, "square, not detailed"),
    ]
    assert rows[0]["Further work"] == "LONGER THAN A BAR of 6000" and rows[1]["Further work"] is None
    assert rows[-1]["Mass"] == 0 and "reaches to its node" in notes and "Left out: the plates" in notes


def test_a_built_up_is_cut_as_its_plates():
    rows, _ = sheet(sizer.check(triangle(section="BOX 300x200x10x12")), "Cut list")
    found = [(row["Mark"], row["Pieces"], row["Width"], row["Thickness"], row["Mass"]) for row in rows[4:8]]
    assert found == [
        ("S2", 2, None, None, None),
        ("S2.1", 4, 300, 10, approx(4 * 5 * 0.3 * 78.5)),
        ("S2.2", 4, 180, 12, approx(4 * 5 * 0.18 * 1.2 * 78.5)),
        (None, 8, None, None, None),  # the seams
    ]


@pytest.mark.parametrize(("rotation", "side", "wall"), [(0, 300, (300, 10)), (90, 400, (380, 12))])
def test_the_walls_of_a_box_are_the_plates_that_lie_on_the_gussets(rotation, side, wall):
    end = THREE | {"lines": 2, "gauge": 120}
    problem = bar("BOX 300x400x10x12", 100, end, group={"rotation": rotation}, joints={"gussets": 2})
    rows, _ = sheet(sizer.check(problem), "Cut list")
    assert (
        f"its sides of {side}," in rows[0]["Further work"] and "wall, Ø22, gauge -60, 60" in rows[0]["Holes"]
    )
    assert [
        (row["Width"], row["Thickness"]) for row in rows if row["Description"] == "plate for the wall"
    ] == [wall]


@pytest.mark.parametrize(
    "name",
    [
        "BOX 300x200x10x12 inset 20",
        "PI 479x654/87x30x32",
        "I 600x200x8x14 b_bottom 300",
        "I 600x200x8x14",
        "T 111x203x8x12",
    ],
)
def test_the_plates_of_a_built_up_have_its_area(name):
    section = find_section(name)
    assert sum(each.number * each.width * each.thickness for each in strips(section)) == approx(section.area)


def test_in_inches_a_piece_is_cut_to_a_sixteenth():
    problem = triangle(section="2L4X4X1/2X3/8", units=KSI, load=1)
    problem["nodes"] = {"A": [0, 0], "B": [200, 0], "C": [100, 100]}
    rows, _ = sheet(sizer.check(problem), "Cut list")
    assert [(row["Description"], row["Cut length"]) for row in rows[:2]] == [
        ("L4X4X1/2", 200),
        ("L4X4X1/2", 141 + 7 / 16),
    ]


@pytest.mark.parametrize("name", ["Cut list", "Bars to buy", "Bolts", "RAB"])
def test_every_sheet_of_a_failing_design_says_so_first(name):
    assert sheet(sizer.size(offered(["SHS 50x50x2.3"])), name)[1].startswith("THIS DESIGN DOES NOT PASS")
    assert "DOES NOT PASS" not in sheet(post(), name)[1]


def test_cleats_are_cut_from_bars_with_the_holes_of_both_legs():
    result = example("cleats")
    for name, found in result["connections"].items():
        (cleat,) = [each for each in marked_profiles(result.assessment)[0] if name in each.places]
        assert (cleat.piece.section, cleat.piece.length) == (found["angle"], found["length"])
        on_web = sum(hole.ply == "leg on the web" for hole in cleat.piece.holes)
        assert on_web + 2 * (len(cleat.piece.holes) - on_web) == found["bolts"]


@pytest.mark.parametrize(
    ("pair", "part"),
    [
        ("2L 50.50.5", "L 50x50x5"),
        ("2L 100x75x7 SLBB gap 10", "L 100x75x7"),
        ("2C 150x75x6.5x10 toes-in width 300", "C 150x75x6.5x10"),
        ("2L6X4X1/2X3/4SLBB", "L6X4X1/2"),
        ("2L3-1/2X3-1/2X1/4", "L3-1/2X3-1/2X1/4"),
        ("2C10X15.3X3/8", "C10X15.3"),
    ],
)
def test_a_pair_is_bought_as_its_parts(pair, part):
    profiles, _ = marked_profiles(sizer.check(triangle(section=pair)).assessment)
    assert [(each.piece.section, each.count) for each in profiles] == [(part, 2), (part, 4)]
    assert profiles[0].mass == approx(find_section(part).area * 8000 * 7.85e-6)
