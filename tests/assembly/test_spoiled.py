"""The solid model finds each kind of fault in a design that was spoiled by hand, and none before that."""

from dataclasses import replace
from functools import cache

import pytest
from shapely import Polygon

import sizer
from tests.assembly.inspection import Model, faults_of
from tests.joints.models import THREE, bar, king_post

LONG = {"diameter": 20, "lines": 2, "rows": 12, "gauge": 140}


@cache
def post():
    """A gap of 12 on gussets of 8 takes fillers."""
    return sizer.size(king_post(["2L 75x75x6 gap 12"], joints={"plates": [8], "bolt_diameters": [16]}))


def kinds(result, **reports):
    return {fault.kind for fault in Model(result, reports).faults()}


def with_cut(joint, member, **changes):
    end = joint.ends[member]
    return replace(joint, ends={**joint.ends, member: replace(end, cut=end.cut._replace(**changes))})


def with_items(joint, name, change):
    items = (change(each) if each.description.startswith(name) else each for each in joint.items)
    return replace(joint, items=tuple(filter(None, items)))


@pytest.fixture
def foot():
    return post().assessment.connections["D"]


def test_a_sound_design_has_no_fault_and_all_its_bolts():
    model = Model(post())
    assert model.faults() == []
    assert len(model.bolts) == sum(joint["bolts"] for joint in post()["connections"].values())


def test_a_member_that_is_too_long_clashes_by_as_much(foot):
    longer = with_cut(foot, "DC", setback=foot.ends["DC"].cut.setback - 14)
    faults = Model(post(), {"D": longer}).faults()
    (fault,) = (each for each in faults if each.what.count("member") == 2)
    assert (fault.kind, fault.size) == ("clash", 4.0)  # the clearance was 10


def test_holes_out_of_line(foot):
    holes = tuple(hole._replace(along=hole.along + 3) for hole in foot.ends["DC"].cut.holes)
    assert "hole" in kinds(post(), D=with_cut(foot, "DC", holes=holes))


def test_a_gusset_that_is_cut_too_small(foot):
    def trimmed(gusset):
        outline = Polygon(gusset.pattern.outline).buffer(-10).exterior.coords[:-1]
        return replace(gusset, pattern=gusset.pattern._replace(outline=tuple(outline)))

    assert kinds(post(), D=with_items(foot, "gusset", trimmed)) == {"edge"}


def test_a_gusset_with_a_spike(foot):
    def spiked(gusset):
        (x, y), *others = gusset.pattern.outline
        outline = (x, y), (x, y - 50), (x + 0.5, y), *others
        return replace(gusset, pattern=gusset.pattern._replace(outline=outline))

    faults = Model(post(), {"D": with_items(foot, "gusset", spiked)}).faults()
    assert "the gusset has a spike" in {fault.what for fault in faults}


def test_a_weld_that_runs_off_its_gusset():
    result = sizer.check(bar("L 75x75x6", 50, {"weld": 5, "length": 100}, joints={"fastener": "welded"}))
    assert faults_of(result) == []

    def halved(gusset):
        outline = tuple((x / 2, y) for x, y in gusset.pattern.outline)
        return replace(gusset, pattern=gusset.pattern._replace(outline=outline))

    assert kinds(result, A=with_items(result.assessment.connections["A"], "gusset", halved)) == {"weld"}


def test_a_missing_filler(foot):
    assert "gap" in kinds(post(), D=with_items(foot, "filler", lambda filler: None))


def test_a_gusset_that_is_thicker_than_the_gap(foot):
    assert "clash" in kinds(post(), D=replace(foot, plate_thickness=16))


def test_bolts_that_are_listed_too_short(foot):
    assert kinds(post(), D=with_items(foot, "M16", lambda bolt: replace(bolt, grip=bolt.grip - 6))) == {
        "list"
    }


def test_a_socket_needs_more_room_than_a_spanner():
    """In a pair the nut lies 26 from the other leg, and an M20's socket needs 32."""
    snug = sizer.check(bar("2L 75x75x6 gap 12", 50, THREE | {"heel_distance": 32}))
    assert faults_of(snug) == []
    tight = with_items(snug.assessment.connections["A"], "M20", lambda bolt: replace(bolt, pretensioned=True))
    (fault,) = Model(snug, {"A": tight}).faults()
    assert (fault.kind, fault.size) == ("wrench", 6.0)


def test_a_bolt_cannot_be_entered_between_two_walls():
    """A wall on each side leaves its nut room, and its length none."""
    result = sizer.check(bar("2L 75x75x6 gap 12", 50, THREE))
    model = Model(result)
    (tip,) = model.tips["A"]
    tip.part.prisms += [tip.frame.box((0, 200), (-50, 50), (way * 50, way * 60)) for way in (1, -1)]
    assert {fault.kind for fault in model.faults()} == {"entry"}


def test_bolts_deep_in_a_box_need_their_hand_hole():
    document = bar("BOX 300x300x12x12", 500, LONG, joints={"gussets": 2}) | {
        "nodes": {"A": [0, 0], "B": [5, 0]}
    }
    result = sizer.check(document)
    assert faults_of(result) == []
    joint = result.assessment.connections["A"]
    work = tuple(each for each in joint.ends["1"].cut.work if not each.startswith("hand hole"))
    assert kinds(result, A=with_cut(joint, "1", work=work)) == {"reach"}


def test_the_gussets_of_neighbours_clash():
    document = bar("L 75x75x6", 50, THREE | {"rows": 9}, shop={"no_overlap": False})
    assert any(fault.what == "gusset at B and gusset at A" for fault in faults_of(sizer.check(document)))
