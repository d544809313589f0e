"""SAP2000's local axes, releases and frame loads, against the formulas for single beams."""

from math import cos, radians, sin

import pytest

from tests.sap2000.exports import ROOF, adding, replacing, without

E, MAJOR, MINOR = 2e8, 4e-5, 1e-5
SECTION = (
    f'SectionName=G   Material="BJ 37"   Shape=General   Area=1   I33={MAJOR}   I22={MINOR}   TorsConst=1E-05'
)
FIXED = "Joint=1   U1=Yes   U2=Yes   U3=Yes   R1=Yes   R2=Yes   R3=Yes"


def beam(end, *loads, supports=(FIXED,), space=False, title="JOINT LOADS - FORCE"):
    """One frame from the origin to `end`."""
    text = without("JOINT LOADS", without("FRAME RELEASE", without("ACTIVE DEGREES") if space else ROOF))
    tables = {
        "JOINT COORDINATES": ("Joint=1   XorR=0   Y=0   Z=0", "Joint=2   XorR={}   Y={}   Z={}".format(*end)),
        "CONNECTIVITY - FRAME": ("Frame=1   JointI=1   JointJ=2",),
        "FRAME SECTION ASSIGNMENTS": ("Frame=1   AnalSect=G",),
        "FRAME SECTION PROPERTIES 01 - GENERAL": (SECTION,),
        "JOINT RESTRAINT ASSIGNMENTS": supports,
    }
    for name, rows in tables.items():
        text = replacing(name, *rows, to=text)
    return adding(title, *(f"LoadPat=LIVE   {load}" for load in loads), to=text)


def tip(imported, text):
    return imported(text).cases["LIVE"]["displacements"]["2"]


def test_a_columns_axis_2_is_global_x(imported):
    moved = tip(imported, beam((0, 0, 3), "Joint=2   F1=1   F2=1", space=True))
    assert moved[:2] == pytest.approx([9 / (E * MAJOR), 9 / (E * MINOR)])


def test_a_column_in_the_plane_yz_bends_about_its_minor_axis(imported):
    text = beam((0, 0, 3), "Joint=2   F2=1", space=True)
    text = adding("JOINT COORDINATES", "Joint=3   XorR=0   Y=1   Z=3", to=text)
    text = adding("FRAME SECTION ASSIGNMENTS", "Frame=2   AnalSect=G", to=text)
    found = imported(adding("CONNECTIVITY - FRAME", "Frame=2   JointI=2   JointJ=3", to=text))
    assert found.problem.dimension == 2
    assert found.cases["LIVE"]["displacements"]["2"][0] == pytest.approx(9 / (E * MINOR))


@pytest.mark.parametrize("angle", [30, -30, 90])
def test_the_angle_turns_axis_2_towards_axis_3(imported, angle):
    # Along +X, axis 2 is +Z and axis 3 is -Y.
    text = beam((3, 0, 0), "Joint=2   F3=1   F2=1E-06", space=True)
    moved = tip(
        imported, adding("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", f"Frame=1   Angle={angle}", to=text)
    )
    c, s = cos(radians(angle)), sin(radians(angle))
    along_2, along_3 = 9 * c / (E * MAJOR), -9 * s / (E * MINOR)
    assert moved[1:] == pytest.approx([-s * along_2 - c * along_3, c * along_2 - s * along_3], abs=1e-8)


def test_a_moment_about_y_bends_a_cantilever_down(imported):
    assert tip(imported, beam((3, 0, 0), "Joint=2   M2=2"))[1] == pytest.approx(-2 * 9 / (2 * E * MAJOR))


@pytest.mark.parametrize(
    ("load", "reaction"),
    [
        ("Dir=Gravity   RelDistA=0   RelDistB=1   FOverLA=2   FOverLB=2", [0, 10, 20]),
        ('Dir="Grav Proj"   RelDistA=0   RelDistB=1   FOverLA=2   FOverLB=2', [0, 8, 16]),
        ('Dir="X Proj"   RelDistA=0   RelDistB=1   FOverLA=2   FOverLB=2', [-6, 0, 9]),
        ("Dir=Z   DistType=AbsDist   AbsDistA=2   AbsDistB=5   FOverLA=0   FOverLB=-2", [0, 3, 9.6]),
        ("CoordSys=Local   Dir=2   RelDistA=0   RelDistB=1   FOverLA=-2   FOverLB=-2", [-6, 8, 25]),
        ("CoordSys=Local   Dir=1   RelDist=0.5   Force=5", [-4, -3, 0]),
        ("Dir=Gravity   RelDist=0.25   Force=5", [0, 5, 5]),
    ],
)
@pytest.mark.parametrize("cut", [False, True])
def test_frame_loads_on_a_sloping_cantilever(imported, load, reaction, cut):
    title = "FRAME LOADS - POINT" if "Force" in load else "FRAME LOADS - DISTRIBUTED"
    text = beam((4, 0, 3), f"Frame=1   {load}", title=title)
    if cut:
        text = adding("JOINT COORDINATES", "Joint=3   XorR=2.4   Y=0   Z=1.8", to=text)
        text = adding("JOINT LOADS - FORCE", "Joint=3   LoadPat=WIND   F1=1", to=text)
    found = imported(text)
    assert len(found.problem.members) == 1 + cut
    assert found.cases["LIVE"]["reactions"]["1"] == pytest.approx(reaction, abs=1e-6)


def test_a_release_at_one_end_props_the_cantilever(imported):
    load = "Frame=1   Dir=Gravity   RelDistA=0   RelDistB=1   FOverLA=2   FOverLB=2"
    text = beam(
        (4, 0, 0), load, supports=(FIXED, FIXED.replace("=1", "=2")), title="FRAME LOADS - DISTRIBUTED"
    )
    reactions = imported(adding("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", "Frame=1   M3J=Yes", to=text)).cases[
        "LIVE"
    ]["reactions"]
    assert (reactions["1"][1:], reactions["2"][1]) == (pytest.approx([5, 4]), pytest.approx(3))


def test_a_hinged_frame_stays_continuous_through_a_joint_on_it(imported):
    text = adding("JOINT COORDINATES", "Joint=4   XorR=2   Y=0   Z=0")
    text = adding("JOINT LOADS - FORCE", "Joint=4   LoadPat=WIND   F3=-3", to=text)
    found = imported(text)
    assert [member.releases for member in found.problem.members.values()][:2] == [
        ({"x"}, set()),
        (set(), {"x"}),
    ]
    assert found.cases["WIND"]["reactions"]["2"][1] == pytest.approx(1 + 3)
    assert found.problem.members["1:1"].buckling_length == (6000, 6000, 6000)
    unmeshed = imported(adding("FRAME AUTO MESH ASSIGNMENTS", "Frame=1   AutoMesh=No", to=text))
    assert "no frame reaches (1): WIND at joint 4" in unmeshed.notes[0]
    assert unmeshed.document["members"]["1"]["unjoined"]


def test_a_compression_limit_of_zero_is_tension_only(imported):
    text = adding(
        "FRAME TENSION AND COMPRESSION LIMITS", "Frame=1   TensLimit=No   CompLimit=Yes   Compression=0"
    )
    assert [member.tension_only for member in imported(text).problem.members.values()] == [True, False, False]
