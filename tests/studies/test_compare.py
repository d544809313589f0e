import pytest

import sizer
from tests.command import ROOT, run, run_json
from tests.studies import triangle


def test_variants_stand_beside_todays_design(tmp_path):
    table = sizer.compare([triangle.write(tmp_path)], vary={"depth": [1, 3]})
    assert list(zip(table.name, table.design, table.status, strict=True)) == [
        ("depth=1", "today", "pass"),
        ("depth=1", "sized", "optimal"),
        ("depth=3", "today", "pass"),
        ("depth=3", "sized", "optimal"),
    ]
    assert list(table.mass[1::2]) == pytest.approx([triangle.lightest(1), triangle.lightest(3)])
    assert table.mass[2] == pytest.approx(2 * 5 * 3000 * 7850e-6)
    assert table["mass of legs"][3] == pytest.approx(triangle.lightest(3))
    # N n L / EA for both legs: N = 83.33 kN, n = 5/6, L = 5 m, A = 900 mm².
    assert table.deflection[3] == pytest.approx(2 * (250e3 / 3) * (5 / 6) * 5 / (200e3 * 900))
    assert "That is proven" in table.attrs["findings"][0]


def test_masses_come_in_the_first_files_unit(tmp_path):
    tonnes = tmp_path / "tonnes.toml"
    tonnes.write_text(triangle.TEXT.replace("density = 7850", "density = 7.85") + '[units]\nmass = "t"\n')
    record = run_json("compare", triangle.write(tmp_path), tonnes)
    sized = [row for row in record["designs"] if row["design"] == "sized"]
    assert [row[key] for row in sized for key in ("mass", "lower_bound")] == pytest.approx(
        [triangle.lightest(2)] * 4
    )


def test_a_difference_within_the_gaps_proves_nothing(tmp_path):
    files = [ROOT / "problems" / "benchmarks" / f"ten-bar-case{n}.toml" for n in (1, 2)]
    done = run("compare", *files, "--plot", tmp_path / "bars.png")
    assert done.returncode == 0, done.stderr
    assert "smaller than the gap" in done.stdout
    assert (tmp_path / "bars.png").read_bytes().startswith(b"\x89PNG")
