"""What was released stays. The files in format1/ are as a user stored them, and are never written anew."""

import inspect
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import typer.main

import sizer
from sizer.cli import app

STORED = Path(__file__).with_name("format1")
SIZING = ["time_limit", "prove"]
FUNCTIONS = {
    "load": ["source", "parameters", "code"],
    "check": ["problem", "design"],
    "size": ["problem", *SIZING, "progress", "solver"],
    "selection_model": ["problem", "design"],
    "design_of": ["model"],
    "save": ["result", "path"],
    "compare": ["problems", "more", "vary", *SIZING],
    "sweep": ["problem", "vary", "out", "jobs", "executor", "scheduler", *SIZING, "progress"],
}
COMMANDS = {
    "size": "--time-limit --prove --json --report --xlsx --save --lang --set --overwrite --solver --dxf",
    "check": "--json --report --xlsx --lang --set --overwrite --dxf",
    "compare": "--vary --plot --json --time-limit --prove --set",
    "sweep": "--out --vary --jobs --scheduler --plot --time-limit --prove --set",
    "new": "--out --overwrite",
    "sections": "--json",
    "import": "--out --forces --overwrite",
}


def test_the_public_names():
    assert sorted(sizer.__all__) == sorted(["InputError", "Result", *FUNCTIONS])
    assert issubclass(sizer.InputError, ValueError)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments_keep_their_names_and_order(name):
    assert list(inspect.signature(getattr(sizer, name)).parameters)[: len(FUNCTIONS[name])] == FUNCTIONS[name]


@pytest.mark.parametrize("name", COMMANDS)
def test_commands_keep_their_options(name):
    offered = {
        option for parameter in typer.main.get_command(app).commands[name].params for option in parameter.opts
    }
    assert offered >= set(COMMANDS[name].split())


def assert_keeps(now, stored, path=()):
    """Every stored key is there, with the same kind of value."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert key in now, (*path, key)
            assert_keeps(now[key], value, (*path, key))
    elif isinstance(stored, list):
        assert isinstance(now, list), path
        if now and stored and isinstance(stored[0], dict):
            assert_keeps(now[0], {key: stored[0][key] for key in stored[0] if key != "position"}, path)
    else:
        assert type(now) is type(stored) or {type(now), type(stored)} == {int, float}, path


def test_a_stored_problem_gives_every_stored_key():
    result = sizer.size(STORED / "problem.toml")
    assert_keeps(result.to_dict(), json.loads((STORED / "result.json").read_text(encoding="utf-8")))
    # By statics: the tie carries P L / 4h.
    assert result["load_cases"]["L"]["forces"]["1"] == pytest.approx(35 * 6 / (4 * 1.5))
    assert list(result.groups.columns[:4]) == ["section", "area", "mass", "ratio"]
    assert {"member", "name", "clause", "demand", "capacity", "ratio"} <= set(result.checks.columns)


def test_a_stored_design_with_joints_opens_whole():
    result = sizer.check(STORED / "design.toml")
    assert (result.status, sorted(result["connections"])) == ("pass", ["A", "B", "C"])
    assert_keeps(result.to_dict(), json.loads((STORED / "design.json").read_text(encoding="utf-8")))


def test_a_stored_sweep_goes_on(tmp_path):
    out = Path(shutil.copy(STORED / "sweep.csv", tmp_path))
    with ThreadPoolExecutor(1) as pool, pytest.warns(UserWarning, match="2 of its rows .* older checks"):
        table = sizer.sweep(STORED / "problem.toml", {"depth": [1, 1.5, 2]}, out, executor=pool)
    assert list(table.depth) == [1, 1.5, 2]
    assert out.read_bytes().startswith((STORED / "sweep.csv").read_bytes())


def test_the_wrong_kind_of_argument_is_told_so():
    with pytest.raises(sizer.InputError, match="result's `design`"):
        sizer.check(STORED / "problem.toml", {"chords": "L 50x50x5"})
    with pytest.raises(sizer.InputError, match="tomllib"):
        sizer.load((STORED / "problem.toml").read_text(encoding="utf-8"))
