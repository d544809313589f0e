import json
import os
import signal
import subprocess
import sys

import pytest

from tests.command import ROOT, SIZER, run, run_json
from tests.studies import triangle


@pytest.fixture
def file(tmp_path):
    return triangle.write(tmp_path)


def test_help_loads_no_heavy_library():
    probe = "import sys, sizer.cli; print([name for name in ('numpy', 'pydantic', 'rich') if name in sys.modules])"
    assert (
        subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout.strip() == "[]"
    )


@pytest.mark.parametrize(
    ("command", "load", "status", "word"),
    [
        ("check", 100, 0, "PASS"),
        ("check", 1000, 1, "FAIL"),
        ("size", 100, 0, "OPTIMAL"),
        ("size", 1000, 1, "INFEASIBLE"),
    ],
)
def test_exit_status_and_verdict(file, command, load, status, word):
    done = run(command, file, "--set", f"load={load}")
    assert (done.returncode, f"\n{word}: " in done.stdout) == (status, True)


def test_json_stands_alone_on_standard_output(file):
    done = run("size", file, "--json")
    assert json.loads(done.stdout)["mass"] == pytest.approx(triangle.lightest(2))
    assert "braced" in done.stderr


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (('B = "pin"', 'B = "roller"'), ["triangle.toml", "B", "x"]),
        (("candidates", "candidats"), ["triangle.toml", "groups.legs", "candidates"]),
        (("[nodes]", "[nodes"), ["triangle.toml", "line"]),
    ],
)
def test_bad_input_gets_one_message(file, change, words):
    file.write_text(triangle.TEXT.replace(*change))
    done = run("size", file)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert all(word in done.stderr for word in words), done.stderr


@pytest.mark.parametrize(
    ("command", "option", "name"),
    [("check", "--report", "a.pdf"), ("size", "--xlsx", "a.xls"), ("sweep", "--out", "a.xlsx")],
)
def test_a_name_that_promises_another_format_is_refused(file, command, option, name):
    done = run(command, file, option, file.with_name(name))
    assert (done.returncode, "is written as" in done.stderr) == (2, True)


@pytest.mark.parametrize("option", ["--save", "--report", "--xlsx"])
def test_no_output_replaces_an_input(file, option):
    assert run("size", file, option, file).returncode == 2
    assert file.read_text() == triangle.TEXT


def test_saving_over_the_input_when_asked(file):
    assert run("size", file, "--set", "depth=3", "--save", file, "--overwrite").returncode == 0
    assert run_json("check", file)["mass"] == pytest.approx(triangle.lightest(3))


def test_nothing_is_saved_where_nothing_passes(file, tmp_path):
    done = run("size", file, "--set", "load=1000", "--save", tmp_path / "out.toml")
    assert (done.returncode, (tmp_path / "out.toml").exists()) == (1, False)


def test_names_stay_text_in_the_terminal(file):
    file.write_text('title = "[bold]a[/x] :smile: \\u001b[2J"\n' + triangle.TEXT)
    done = run("check", file)
    assert "[bold]a[/x] :smile:" in done.stdout
    assert "\x1b" not in done.stdout


def test_a_terminal_without_unicode(file):
    assert run("check", file, env=os.environ | {"PYTHONIOENCODING": "ascii"}).returncode == 0


def test_new_keeps_a_file_that_exists(tmp_path):
    assert run("new", "fink", cwd=tmp_path).returncode == 0
    (tmp_path / "fink.toml").write_text("mine")
    assert run("new", "fink", cwd=tmp_path).returncode == 2
    assert (tmp_path / "fink.toml").read_text() == "mine"


def test_sections():
    (row,) = run_json("sections", "WF 400.200.8.13")
    assert (row["area"], row["mass_per_metre"]) == pytest.approx((8412, 66.0), rel=1e-3)
    assert "SHS 100x100x4.5" in run("sections", "SHS 100x*").stdout
    refused = run("sections", "CNP 100x50x20x2.3")
    assert (refused.returncode, "CNP" in refused.stderr) == (2, True)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_returns_the_best_design_so_far():
    command = [
        *SIZER,
        "size",
        ROOT / "problems/benchmarks/two-hundred-bar.toml",
        "--json",
        "--prove",
        "--time-limit",
        "500",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as search:
        next(line for line in search.stderr if "best" in line)
        search.send_signal(signal.SIGINT)
        result = json.loads(search.communicate(timeout=120)[0])
    assert (search.returncode, result["status"]) == (0, "feasible")
    assert any("interrupted" in warning for warning in result["warnings"])
