"""Long tables in CSV and Excel."""

import pickle

import pytest

from sizer.inputs import fingerprint, load, vary
from sizer.model import GivenForces
from sizer.tables import write_workbook
from tests.inputs.examples import content, refusal, warned, write

HEAD = """\
[parameters]
depth = 3
[groups."*"]
material = "BJ37"
candidates = "jis:L"
[tables]
"""
MODEL = HEAD + 'nodes = "nodes.csv"\nmembers = "members.csv"\nloads = "D.csv"\n'
CLEAN = {
    "nodes": "node,x,y,support\n1,0,0,pin\n2,8,0,y\n3,4,depth,\n",
    "members": "member,start,end,group,section\na,1,2,tie,L 50x50x5\nb,1,3,top,\nc,2,3,top,\n",
    "D": "node,fx,fy\n3,0,-20.5\n",
}


@pytest.fixture
def clean(tmp_path):
    return load(write(tmp_path, MODEL, **CLEAN))


def test_a_model_in_tables(clean, tmp_path):
    assert clean.warnings == ()
    assert clean.nodes == {"1": (0, 0), "2": (8000, 0), "3": (4000, 3000)}
    assert clean.loads["D"].nodal == {"3": (0, -20_500)}
    assert clean.groups["tie"].section.name == "L 50x50x5" and clean.members["c"].nodes == ("2", "3")
    assert {path.name for path in clean.source.files} == {"p.toml", "nodes.csv", "members.csv", "D.csv"}


def test_indonesian_tables_with_units_read_alike(clean, tmp_path):
    tables = {
        "nodes": "Koordinat\n\nTitik;X (mm);Y (cm);Tumpuan\n1.0;0;0;Sendi\n2;8000;0;ROL\n3;4000;300;\n",
        "members": "Batang;Titik awal;Titik akhir;Kelompok;Profil\na;1;2.0;tie;L "
        "50.50.5\nb;1;3;top;\nc;2;3;top;\n",
        "D": "Titik;Beban (kN)\n3;20,5\n",
    }
    problem = load(write(tmp_path, MODEL, **tables))
    assert content(problem) == content(clean)
    assert warned(problem, "D.csv", "downwards")


def test_sheets_of_a_workbook(clean, tmp_path):
    rows = {name: [line.split(",") for line in text.splitlines()] for name, text in CLEAN.items()}
    (tmp_path / "m.xlsx").write_bytes(
        write_workbook({name: (lines[0], lines[1:]) for name, lines in rows.items()})
    )
    keys = {"nodes": "nodes", "members": "members", "loads": "D"}
    text = HEAD + "".join(
        f'{key} = {{ file = "m.xlsx", sheet = "{sheet}" }}\n' for key, sheet in keys.items()
    )
    assert content(load(write(tmp_path, text))) == content(clean)


def test_a_problem_varies_without_its_files(clean, tmp_path):
    sent = pickle.dumps(clean)
    changed = load(write(tmp_path, MODEL, D="node,fy\n3,-21\n"))
    assert fingerprint(changed) != fingerprint(clean)
    for path in clean.source.files:
        path.unlink()
    assert vary(pickle.loads(sent), {"depth": 2}).nodes["3"] == (4000, 2000)


def test_a_catalog_from_a_file_travels_too(tmp_path):
    text = MODEL.replace('"jis:L"', '"mill"') + '[catalogs.mill]\nfile = "mill.csv"\n'
    problem = load(write(tmp_path, text, mill="name,area (cm2),rx,ry\nS1,12,30,20\n", **CLEAN))
    (tmp_path / "mill.csv").unlink()
    assert [section.area for section in vary(problem, {"depth": 2}).groups["top"].candidates] == [1200]


def test_a_force_table_with_a_row_for_each_group(tmp_path):
    text = HEAD.replace("[tables]", "length = 5\n[tables]") + 'forces = "f.csv"\n'
    problem = load(
        write(tmp_path, text, f="group,tension_kN,compression_kN,length_mm\n1,45.9,,9388\nBR,30,-32,\n")
    )
    first, brace = problem.members["1"], problem.members["BR"]
    assert (first.group, first.length, first.forces) == ("1", 9388, (GivenForces(tension=45_900),))
    assert (brace.length, brace.forces) == (5000, (GivenForces(tension=30_000, compression=32_000),))


def test_a_row_without_forces_is_a_warning(tmp_path):
    problem = load(write(tmp_path, HEAD + 'forces = "f.csv"', f="member,length,tension\na,2,5\nb,2,\n"))
    assert warned(problem, "left empty", "members: b.")


def test_several_rows_of_forces_for_a_member_of_the_file(tmp_path):
    text = HEAD + 'forces = "f.csv"\n[members]\nb = { length = 2, group = "web" }\n'
    problem = load(write(tmp_path, text, f="Batang,Kombinasi,Gaya aksial,Momen\nb,U1,10,-3\nb,U2,-20,\n"))
    assert problem.members["b"].forces == (
        GivenForces("U1", 10_000, moment_x=3e6),
        GivenForces("U2", compression=20_000),
    )
    assert list(problem.groups) == ["web"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"nodes": CLEAN["nodes"] + "3.0,1,1,\n"}, "nodes.csv, row 5, column 'node': '3' is given twice"),
        ({"nodes": CLEAN["nodes"].replace("pin", "pen")}, "nodes.csv, row 2"),
        ({"members": CLEAN["members"] + "c,2,3,top,\n"}, "members.csv, row 5, column 'member'"),
        ({"members": CLEAN["members"] + "d,2,9,top,\n"}, "members.csv, row 5: there is no node '9'"),
        ({"members": CLEAN["members"] + "d,2,1,tie,L 60x60x6\n"}, "members.csv, row 5, column 'section'"),
        ({"members": CLEAN["members"].replace("L 50", "Q 50")}, "members.csv, row 2"),
        ({"D": "node,fz\n3,1\n"}, "D.csv, row 2: a plane model"),
        ({"D": "node,case\n3,L\n"}, "no column holds a force"),
        ({"D": "node,load\n3,1\n2,-1\n"}, "both signs"),
        ({"D": "node,case,fy\n3,L,1\n2,,1\n"}, "D.csv, row 3, column 'case'"),
    ],
)
def test_a_bad_row_is_named(tmp_path, table, words):
    assert words in refusal(write(tmp_path, MODEL, **CLEAN | table))


def test_an_unread_column_is_a_warning(tmp_path):
    assert warned(load(write(tmp_path, MODEL, **CLEAN | {"D": "node,fy,fyy\n3,1,2\n"})), "fyy")
