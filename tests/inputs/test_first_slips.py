"""A first file's slips that would ease the design: each is said, or refused."""

import pytest

from sizer.inputs import load
from sizer.model import GivenForces
from tests.inputs.examples import document, refusal, truss, warned, write

FORCES = '[groups."*"]\nmaterial = "BJ37"\ncandidates = "jis:L"\n[tables]\nforces = "f.csv"'


def test_load_cases_that_nothing_combines():
    live = {"loads__L": {"nodal": {"C": [0, -30]}}}
    assert warned(truss(**live), "no load factor: D, L")
    assert not warned(truss(**live, combinations__U={"factors": {"D": 1.2, "L": 1.6}}), "no load factor")


@pytest.mark.parametrize(("force", "said"), [([0, 20], True), ([0, -20], False), ([20, 0], False)])
def test_a_dead_load_without_its_minus_sign(force, said):
    assert warned(truss(loads__D={"self_weight": True, "nodal": {"C": force}}), "act upwards") == said


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"combinations__U": "1.2D + 1.6L"}, "{ factors = {"),
        ({"members__1": ["A", "B"]}, "{ nodes = ["),
        ({"nodes__C": [4, 1, 5]}, "Decimals take a point"),
    ],
)
def test_a_wrong_shape_is_shown_the_right_one(change, words):
    assert words in refusal(document(**change))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Batang,L,Tarik,Tekan terfaktor (kN)\na,2,5,300", "'Tekan terfaktor (kN)' seems to hold a force"),
        ("Batang,L,Tekan,Momen lentur\na,2,5,3", "Head it Mx or My"),
        ("Batang,L,Gaya,Jenis\na,2,5,Tarik\nb,2,5,Tekan", "row 3, column 'Gaya': the row says 'Tekan'"),
        ("member,L,force,note\na,2,-5,tension", "the row says 'tension'"),
        (
            "Batang,L,Gaya batang (kN),\n,,Tarik (+),Tekan (-)\na,2,5,3",
            "row 2: the header runs over two rows",
        ),
    ],
)
def test_a_force_that_would_be_lost_or_reversed(tmp_path, table, words):
    assert words in refusal(write(tmp_path, FORCES, f=table))


def test_columns_that_agree_or_hold_no_load_are_passed_over(tmp_path):
    table = "Batang,L,Gaya (kN),Jenis,Kuat geser (kN),Momen inersia\na,2,-5,Tekan,70,11"
    assert load(write(tmp_path, FORCES, f=table)).members["a"].forces == (GivenForces(compression=5000),)


def test_a_group_cell_that_is_merged_over_rows_is_warned_of(tmp_path):
    (tmp_path / "forces.csv").write_text("member,group,length,tension\nA1,chord,2,10\nA2,,2,20\n")
    file = tmp_path / "p.toml"
    file.write_text(
        '[groups."*"]\nmaterial = "BJ37"\ncandidates = "jis:L"\n[tables]\nforces = "forces.csv"\n'
    )
    assert any("the group is empty for A2" in warning for warning in load(file).warnings)
