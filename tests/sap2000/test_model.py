"""The roof triangle, by hand, in each form that SAP2000 and its users save."""

import re

import pytest

from sizer.errors import InputError
from tests.sap2000.exports import ROOF, adding, as_workbook, replacing, without

FORMS = {
    "CRLF": ROOF.replace("\n\n", "\n \n").replace("\n", "\r\n"),
    "decimal commas": re.sub(r"(?<=\d)\.(?=\d)", ",", ROOF),
    "three decimals": ROOF.replace("Z=2.25", "Z=2,250").replace("F1=8", "F1=8.000"),
    "UTF-16": ROOF.encode("utf-16"),
    "Windows-1252": ROOF.replace("File roof", "File atap Ø").encode("cp1252"),
    "titles in any case": re.sub("TABLE:.*", lambda title: title[0].lower(), ROOF),
    "tabs": ROOF.replace("   ", "\t"),
    "joints as decimals": ROOF.replace("JointJ=3", "JointJ=3.0"),
    "all freedoms active": without("ACTIVE DEGREES"),
    "workbook": as_workbook(ROOF),
    "workbook without Program Control": as_workbook(without("PROGRAM CONTROL")),
}


def test_forces_and_weight(imported):
    cases = imported(ROOF).cases
    assert cases["LIVE"]["forces"] == pytest.approx({"1": 15, "2": -18.75, "3": -18.75})
    assert cases["WIND"]["forces"] == pytest.approx({"1": 4, "2": 5, "3": -5})
    # JIS tables: the pipe has 15.52 cm², and the WF 27.16 cm² with its fillets.
    weight = 76.982e-4 * (15.52 * 6 + 27.16 * 7.5)
    assert sum(reaction[1] for reaction in cases["DEAD"]["reactions"].values()) == pytest.approx(
        weight, rel=1e-3
    )


def test_steel_sections_and_combinations(imported):
    found = imported(ROOF)
    problem = found.problem
    steel = problem.groups["PIPA"].material
    assert (steel.E, steel.fy, steel.fu, steel.density) == pytest.approx((200_000, 240, 370, 7.85e-6))
    assert [group.section.name for group in problem.groups.values()] == ["PIPE 114.3x4.5", "WF 200x100x5.5x8"]
    assert [(each.name, each.factors, each.limit_state) for each in problem.combinations] == [
        ("1,2D + 1,6L", {"DEAD": 1.2, "LIVE": 1.6}, "strength"),
        ("Layan", {"LIVE": 1}, "service"),
    ]
    assert problem.not_checked == ()
    assert any(
        "IWF 200 is taken as WF 200x100x5.5x8, whose area differs by +4.0%" in note for note in found.notes
    )


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_files_problem(imported, form):
    assert imported(FORMS[form]).document == imported(ROOF).document


def test_tonnes_are_metric(imported):
    problem = imported(ROOF.replace("KN, m", "Tonf, m")).problem
    assert problem.loads["LIVE"].nodal["3"] == pytest.approx((0, -22.5 * 9806.65))
    assert problem.groups["PIPA"].material.fy == pytest.approx(240 * 9.80665)


def test_the_plane_yz(imported):
    turned = re.sub(r"XorR=(\d)   Y=0", r"XorR=5   Y=\1", without("ACTIVE DEGREES")).replace(
        "F1=8   F2=0", "F1=0   F2=8"
    )
    assert imported(turned).document == imported(ROOF).document


def test_a_load_out_of_the_plane_makes_it_a_space_model_if_sap2000_takes_it(imported):
    sideways = ROOF.replace("F1=8   F2=0", "F1=8   F2=1")
    assert imported(without("ACTIVE DEGREES", sideways)).problem.loads["WIND"].nodal["3"] == (8000, 1000, 0)
    assert "out of the model's plane (1): WIND at joint 3" in imported(sideways).document["not_checked"][0]


def test_groups_and_auto_select_lists(imported):
    text = adding(
        "GROUPS 2 - ASSIGNMENTS",
        *(f"GroupName=Semua   ObjectType=Frame   ObjectLabel={frame}" for frame in "123"),
        'GroupName="Kiri*"   ObjectType=Frame   ObjectLabel=2',
        "GroupName=Titik   ObjectType=Joint   ObjectLabel=3",
    )
    lists = ("ListName=AUTO   SectionName=PIPA", 'ListName=AUTO   SectionName="IWF 200"')
    text = adding("FRAME SECTION PROPERTIES 04 - AUTO SELECT", *lists, to=text)
    problem = imported(text.replace("Frame=1   AutoSelect=N.A.", "Frame=1   AutoSelect=AUTO")).problem
    assert [member.group for member in problem.members.values()] == ["Semua PIPA", "Kiri_", "Semua IWF 200"]
    assert {section.family for section in problem.groups["Semua PIPA"].candidates} == {"PIPE", "WF"}


@pytest.mark.parametrize(
    ("fields", "name", "roll"),
    [
        ("Shape=Angle t3=0.05 t2=0.05 tf=0.005 tw=0.005 Area=0.000475", "L 50x50x5", 0),
        (
            'Shape="Double Angle" t3=0.05 t2=0.11 tf=0.005 tw=0.005 dis=0.01 Area=0.00095',
            "2L 50x50x5 gap 10",
            0,
        ),
        ("Shape=Box/Tube t3=0.1 t2=0.1 tf=0.004 tw=0.004 Area=0.001536", "SHS 100x100x4", 0),
        ("Shape=Box/Tube t3=0.05 t2=0.1 tf=0.0032 tw=0.0032 Area=0.000919", "RHS 100x50x3.2", 90),
        ("Shape=Box/Tube t3=0.45 t2=0.6 tf=0.022 tw=0.018 Area=0.041016", "BOX 450x600x18x22", 0),
        ("Shape=Channel t3=0.2 t2=0.08 tf=0.011 tw=0.0075 Area=0.003095", "C 200x80x7.5x11", 0),
        ("Shape=Tee t3=0.1 t2=0.1 tf=0.008 tw=0.0055 Area=0.001306", "T 100x100x5.5x8", 0),
        ("Shape=Circle t3=0.016 Area=0.000201", "ROD 16", 0),
        (
            'Shape="I/Wide Flange" t3=0.6 t2=0.3 tf=0.02 tw=0.01 t2b=0.2 tfb=0.016',
            "I 600x300x10x20 b_bottom 200 tf_bottom 16",
            0,
        ),
        ('Shape="I/Wide Flange" t3=0.3556 t2=0.3683 Area=0.0171 FromFile=Yes SectInFile=W14X90', "W14X90", 0),
        ('Shape="SD Section" Area=0.002 I33=4E-06 I22=1E-06', "PIPA", 0),
    ],
)
def test_shapes(imported, fields, name, roll):
    problem = imported(re.sub("Shape=Pipe.*", fields, ROOF)).problem
    assert (problem.groups["PIPA"].section.name, problem.members["1"].roll) == (name, roll)
    assert not problem.members["1"].beam


def test_design_overwrites_are_ratios_of_the_frames_length(imported):
    row = "Frame=1   Fy=0   XLMajor=0   XLMinor=0.5   K1Minor=0.8   K2Minor=0   XLLTB=0.25   Cb=1.3"
    member = imported(adding("OVERWRITES - STEEL DESIGN - AISC 360-16", row)).problem.members["1"]
    assert (member.buckling_length, member.unbraced_length, member.cb) == ((None, 2400, None), 1500, 1.3)


def combinations(imported, *rows):
    problem = imported(replacing("COMBINATION DEFINITIONS", *rows)).problem
    return {each.name: each.factors for each in problem.combinations}


def test_an_envelope_within_a_sum_is_written_out(imported):
    assert combinations(
        imported,
        'ComboName=U   ComboType="Linear Add"   CaseName=DEAD   ScaleFactor=1.2',
        "ComboName=U   CaseName=ENV   ScaleFactor=2",
        "ComboName=ENV   ComboType=Envelope   CaseName=Angin   ScaleFactor=1",
        "ComboName=ENV   CaseName=Angin   ScaleFactor=-1",
        "ComboName=ALL   ComboType=Envelope   CaseName=U   ScaleFactor=1",
    ) == {
        "U #1": {"DEAD": 1.2, "WIND": 1},
        "U #2": {"DEAD": 1.2, "WIND": -1},
        "ENV #1": {"WIND": 0.5},
        "ENV #2": {"WIND": -0.5},
    }


def test_an_absolute_sum_takes_each_sign(imported):
    rows = ('ComboName=A   ComboType="Abs Add"   CaseName=DEAD', "ComboName=A   CaseName=Hidup")
    assert {(f["DEAD"], f["LIVE"]) for f in combinations(imported, *rows).values()} == {
        (1, 1),
        (1, -1),
        (-1, 1),
        (-1, -1),
    }


def test_without_combinations_each_case_stands_alone(imported):
    problem = imported(without("COMBINATION")).problem
    assert [each.factors for each in problem.combinations] == [{"DEAD": 1}, {"LIVE": 1}, {"WIND": 0.5}]
    assert "unfactored" in problem.not_checked[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROOF.replace("XorR=6", "XorR=enam"), "model.s2k, line 38, XorR: 'enam' is not a number"),
        (ROOF.replace("XorR=6", "XorR=6 000"), "line 38, '000.*belongs to no field"),
        (ROOF.replace("JointJ=2", "JointJ=9"), "line 17, JointJ: there is no joint '9'"),
        (ROOF.replace("JointJ=2", "JointJ=1"), "frame '1' has no length"),
        (ROOF.replace("AnalSect=PIPA", "AnalSect=P"), "there is no section 'P'"),
        (ROOF.replace("KN, m", "KN, yd"), "does not name a force and a length"),
        (ROOF.replace("CaseName=DEAD", 'CaseName="1,2D + 1,6L"'), "contains itself"),
        (without("PROGRAM CONTROL"), "its unit is not given"),
        (without("CONNECTIVITY"), "it has no frames"),
        ("format = 1\n", "found no SAP2000 tables"),
        (b"\x01\x02\x03\x04\x05\x06\x00\x07\x08", r"\.sdb"),
    ],
    ids=range(11),
)
def test_refused(imported, text, message):
    with pytest.raises(InputError, match=message):
        imported(text)
