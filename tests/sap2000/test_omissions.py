"""What would change the forces and is not carried over is listed, by name and count, in every result."""

import pytest

import sizer
from sizer.inputs.import_sentences import Doubt, Lost, recognised
from sizer.report.languages import Language
from tests.report.cases import Page, html_report
from tests.sap2000.exports import ROOF, adding, replacing

CONCRETE = adding("MATERIAL PROPERTIES 01 - GENERAL", "Material=K300   Type=Concrete")
CONCRETE = adding(
    "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES",
    "Material=K300   UnitWeight=24   E1=2.3E+07",
    to=CONCRETE,
)
SPECTRUM = adding("LOAD CASE DEFINITIONS", "Case=Gempa   Type=LinRespSpec")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            adding("CONNECTIVITY - AREA", "Area=1   Joint1=1", "Area=2   Joint1=2"),
            "CONNECTIVITY - AREA (2): Area 1, Area 2",
        ),
        (
            adding("FRAME LOADS - TEMPERATURE", "Frame=1   LoadPat=LIVE   Temp=20"),
            "TEMPERATURE (1): Frame 1 in LIVE",
        ),
        (
            adding("JOINT CONSTRAINT ASSIGNMENTS", "Joint=3   Constraint=D"),
            "CONSTRAINT ASSIGNMENTS (1): Joint 3",
        ),
        (adding("A TABLE OF A LATER VERSION", "Key=1"), "A TABLE OF A LATER VERSION (1)"),
        (
            adding("JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL", "Joint=1 AngleB=0", "Joint=2 AngleB=30"),
            "(1): Joint 2",
        ),
        (
            adding("FRAME PROPERTY MODIFIERS", "Frame=1   AMod=0.5", "Frame=2   AMod=1"),
            "MODIFIERS (1): Frame 1",
        ),
        (
            adding("FRAME INSERTION POINT ASSIGNMENTS", 'Frame=2   CardinalPt="8 (top center)"'),
            "(1): Frame 2",
        ),
        (adding("CASE - STATIC 4 - NONLINEAR PARAMETERS", "Case=DEAD   GeoNonLin=P-Delta"), "(1): Case DEAD"),
        (
            adding("FRAME TENSION AND COMPRESSION LIMITS", "Frame=1   TensLimit=Yes   Tension=0"),
            "limits on tension",
        ),
        (
            adding("FRAME LOADS - POINT", "Frame=1   LoadPat=LIVE   Type=Moment   Dir=3"),
            "moments along frames (1)",
        ),
        (
            adding("COMBINATION DEFINITIONS", "ComboName=Layan   CaseName=Gempa", to=SPECTRUM),
            "(1): Gempa in Layan",
        ),
        (SPECTRUM, "not static (1): Gempa (LinRespSpec)"),
        (ROOF.replace("AMod=1", "AMod=2"), "modifiers of sections (2): PIPA (AMod 2), IWF 200 (AMod 2)"),
        (ROOF.replace("PI=No", "PI=Yes", 1), "releases of axial force or shear, on frames (1): 1"),
        (ROOF.replace("M2=0", "M2=5", 1), "only pin-ended bars meet (1): LIVE at joint 3"),
        (ROOF.replace("IsCurved=No", "IsCurved=Yes", 1), "taken as straight (1): 1"),
        (ROOF.replace("END TABLE DATA", ""), "a part of it may be missing"),
    ],
    ids=range(17),
)
def test_listed(imported, text, said):
    found = imported(text)
    assert any(said in note for note in found.notes)
    assert any(said in line for line in sizer.check(found.problem)["not_checked"])


def test_definitions_and_results_that_change_nothing_are_not_listed(imported):
    text = adding("AREA SECTION PROPERTIES", "Section=ASEC1   Material=CONC")
    text = adding("JOINT DISPLACEMENTS", "Joint=3   U3=-0.01", to=adding("CONNECTIVITY - CABLE", to=text))
    assert "not_checked" not in imported(text).document


def test_concrete_is_analysed_but_not_judged_as_steel(imported):
    problem = imported(
        CONCRETE.replace("AnalSect=PIPA   MatProp=Default", "AnalSect=PIPA   MatProp=K300")
    ).problem
    result = sizer.check(problem)
    assert pytest.approx(23_000) == problem.groups["PIPA"].material.E
    loaded = [
        name
        for name, m in result["members"].items()
        if any(c["demand"] and c["combination"] for c in m["checks"])
    ]
    assert loaded == ["2", "3"]
    assert "not of steel (1): PIPA" in problem.not_checked[0]


def test_a_model_without_steel_cannot_pass(imported):
    found = imported(CONCRETE.replace("MatProp=Default", "MatProp=K300"))
    assert "Mend this before a check: materials.K300: `fy` is missing" in found.notes[-1]


def test_a_spring_is_carried_over(imported):
    text = replacing("JOINT RESTRAINT ASSIGNMENTS", "Joint=1   U1=Yes   U3=Yes")
    found = imported(
        adding("JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED", "Joint=2   CoordSys=Local   U3=1000", to=text)
    )
    assert found.cases["LIVE"]["displacements"]["2"][1] == pytest.approx(-11.25 / 1000)


def test_a_report_translates_the_importers_sentences_and_not_the_users(imported):
    document = imported(adding("CONNECTIVITY - AREA", "Area=1   Joint1=1")).document
    document["not_checked"] += [
        "Not carried over from SAP2000: joints where frames cross (auto mesh), on frames (2): {7}, 8 (2).",
        "SAP2000 gave no load combinations, so each load case is checked alone and unfactored.",
        "SAP2000 gave no wind.",
    ]
    text = Page(html_report(sizer.check(document), "id")).text
    assert "Tidak diambil dari SAP2000: tabel CONNECTIVITY - AREA (1): Area 1." in text
    assert "persilangan batang (auto mesh), pada batang (2): {7}, 8 (2)." in text
    assert "SAP2000 tidak memberikan kombinasi beban" in text
    assert "SAP2000 gave no wind." in text


def test_every_sentence_of_the_importer_is_read_back_as_itself():
    for doubt in Doubt:
        for lost in Lost:
            line = doubt.about(["A", "B"], lost.format(name="X"))
            message = recognised(line)
            assert (message, message.template) == (line, doubt)
            assert lost.format(name="X") not in Language("id").say(message)
