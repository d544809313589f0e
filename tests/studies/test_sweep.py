import csv
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import pytest

import sizer
from sizer.studies import workers
from tests.command import SIZER, run
from tests.studies import triangle

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


@pytest.fixture
def file(tmp_path):
    return triangle.write(tmp_path)


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def in_threads(file, vary, out=None):
    with ThreadPoolExecutor(2) as pool:
        return sizer.sweep(file, vary, out, executor=pool)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def lines_in(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_rows_equal_the_hand_result_whatever_the_number_of_workers(file, tmp_path):
    for jobs in (1, 3):
        done = run(
            "sweep",
            file,
            "--vary",
            "depth=1.1:1.4:0.1",
            "--vary",
            "load=50,100",
            "--out",
            tmp_path / f"{jobs}.csv",
            "--jobs",
            jobs,
        )
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "3.csv").read_bytes()
    rows = rows_of(tmp_path / "1.csv")
    assert [(row["depth"], row["load"]) for row in rows] == [
        (d, p) for d in ("1.1", "1.2", "1.3", "1.4") for p in ("50", "100")
    ]
    for row in rows:
        depth, load = float(row["depth"]), float(row["load"])
        assert float(row["mass"]) == pytest.approx(triangle.lightest(depth, load))
        assert float(row["mass"]) == sizer.size(sizer.load(file, {"depth": depth, "load": load})).mass


def test_bad_points_get_their_rows(file):
    table = in_threads(file, {"depth": [0, 0.1, 2], "stock": ["bars", "=nothing"]})
    assert list(table.status) == ["invalid", "invalid", "infeasible", "invalid", "optimal", "invalid"]
    assert "legs" in table.message[2]
    assert table.mass[4] == pytest.approx(triangle.lightest(2))


def test_text_stays_text_and_negative_numbers_stay_numbers(file, tmp_path):
    out = tmp_path / "out.csv"
    for _ in range(2):
        in_threads(file, {"load": [-50], "stock": ["=1+1"]}, out)
    assert [(row["load"], row["stock"]) for row in rows_of(out)] == [("-50", "'=1+1")]


def test_a_torn_row_is_done_again(file, tmp_path):
    out = tmp_path / "out.csv"
    in_threads(file, {"depth": [1, 2, 3]}, out)
    whole = out.read_bytes()
    for cut in (0, 60, len(whole) - 3, len(whole) // 2):
        out.write_bytes(whole[:cut])
        in_threads(file, {"depth": [1, 2, 3]}, out)
        assert out.read_bytes() == whole


def test_a_wider_sweep_keeps_the_earlier_rows(file, tmp_path):
    out = tmp_path / "out.csv"
    in_threads(file, {"depth": [3, 1]}, out)
    assert list(in_threads(file, {"depth": [1.0, 2]}, out).depth) == [1, 2]
    assert sorted(row["depth"] for row in rows_of(out)) == ["1", "2", "3"]


def test_a_changed_problem_is_not_mixed_in(file, tmp_path):
    out = tmp_path / "out.csv"
    in_threads(file, {"depth": [1]}, out)
    before = out.read_bytes()
    file.write_text(triangle.TEXT.replace("load = 100", "load = 90"))
    with pytest.raises(sizer.InputError, match="changed"):
        in_threads(file, {"depth": [1, 2]}, out)
    assert out.read_bytes() == before


@pytest.mark.parametrize("content", ["my notes", "depth", "depth,status,mass\n1,ok,2\n"])
def test_a_file_that_is_not_its_own_is_left_alone(file, tmp_path, content):
    out = tmp_path / "out.csv"
    out.write_text(content)
    with pytest.raises(sizer.InputError, match="left as it is"):
        in_threads(file, {"depth": [1]}, out)
    assert out.read_text() == content


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("dept=1,2", "Did you mean 'depth'"),
        ("depth=1:2", "START:STOP:STEP"),
        ("depth=4-2", "START:STOP:STEP"),
        ("depth=1:2:0", "STEP must lead"),
        ("depth=0:1:1e-9", "over the limit"),
        ("depth=1,nan", "finite"),
    ],
)
def test_bad_lists_are_refused_before_any_file_is_made(file, tmp_path, vary, message):
    done = run("sweep", file, "--vary", vary, "--out", tmp_path / "out.csv")
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert not (tmp_path / "out.csv").exists()


def assert_complete(out, count):
    rows = rows_of(out)
    assert [float(row["load"]) for row in rows] == list(range(1, count + 1))
    assert [float(row["mass"]) for row in rows] == pytest.approx(
        [triangle.lightest(2, n) for n in range(1, count + 1)]
    )


@posix
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_a_killed_sweep_goes_on(file, tmp_path, stop):
    out = tmp_path / "out.csv"
    arguments = ["sweep", str(file), "--vary", "load=1:120:1", "--out", str(out), "--jobs", "1"]
    with subprocess.Popen([*SIZER, *arguments], start_new_session=True, stderr=subprocess.DEVNULL) as sweep:
        wait_until(lambda: lines_in(out) > 3)
        os.killpg(sweep.pid, getattr(signal, stop))
    kept = out.read_text().splitlines()[:4]
    assert lines_in(out) < 121
    assert run(*arguments).returncode == 0
    assert out.read_text().splitlines()[:4] == kept
    assert_complete(out, 120)


@posix
def test_a_full_disk_loses_no_row(file, tmp_path):
    import resource

    out = tmp_path / "out.csv"
    arguments = ["sweep", file, "--vary", "load=1:20:1", "--out", out, "--jobs", "1"]
    done = run(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert (done.returncode, "Finished rows are kept" in done.stderr) == (2, True), done.stderr
    assert out.read_bytes().endswith(b"\n")
    assert run(*arguments).returncode == 0
    assert_complete(out, 20)


def test_a_crash_or_a_hang_costs_only_its_own_point():
    def work(point):
        if point["n"] == 1:
            os._exit(1)
        if point["n"] == 2:
            time.sleep(600)
        return {"status": "optimal"}

    found = {
        point["n"]: row
        for point, row in workers.run_locally(work, ({"n": n} for n in range(5)), 2, patience=8)
    }
    assert [found[n]["status"] for n in range(5)] == ["optimal", "crashed", "unsolved", "optimal", "optimal"]


def test_a_cluster_without_workers_is_given_up(monkeypatch):
    class Deserted(Executor):
        def submit(self, *_):
            return Future()

    monkeypatch.setattr(workers, "_DESERTED_SECONDS", 0.01)
    with pytest.raises(sizer.InputError, match="no worker is left"):
        list(workers.run_on(Deserted(), dict, iter([{"n": 1}]), 2, lambda: 0))


@posix
def test_a_cluster_that_loses_a_worker(file, tmp_path):
    elsewhere, out, card = tmp_path / "elsewhere", tmp_path / "out.csv", tmp_path / "scheduler.json"
    elsewhere.mkdir()
    started = []

    def start(*command):
        started.append(
            subprocess.Popen(command, cwd=elsewhere, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        )
        return started[-1]

    dask = sys.executable, "-m", "dask"
    local = (
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        card,
    )
    try:
        from distributed import Client

        start(*dask, "scheduler", "--port", "0", *local)
        nodes = [start(*dask, "worker", "--nthreads", "1", "--no-nanny", *local) for _ in range(2)]
        wait_until(card.exists)
        with Client(scheduler_file=str(card), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        sweep = start(*SIZER, "sweep", file, "--vary", "load=1:100:1", "--out", out, "--scheduler", address)
        wait_until(lambda: lines_in(out) > 3)
        file.unlink()
        nodes[0].kill()
        assert lines_in(out) < 101
        assert sweep.wait(timeout=240) == 0
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert_complete(out, 100)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["depth=0.1,1,2,3"], ["depth (m)", "Mass (kg)", "Lightest"]),
        (["depth=1,2,3", "load=50,100"], ["depth (m)", "load", "Mass (kg)"]),
        (["stock=bars,$none$"], ["stock=$none$", "Mass (kg)"]),
    ],
)
def test_plots(file, tmp_path, vary, words):
    plot = tmp_path / "plot.svg"
    done = run(
        "sweep",
        file,
        *(f"--vary={each}" for each in vary),
        "--out",
        tmp_path / "out.csv",
        "--plot",
        plot,
        "--jobs",
        1,
    )
    assert done.returncode == 0, done.stderr
    assert all(word in plot.read_text(encoding="utf-8") for word in words)


def test_rows_of_older_checks_are_kept_and_told_of_each_time(tmp_path):
    stored, out = Path(__file__).parents[1] / "interface" / "format1", tmp_path / "sweep.csv"
    out.write_bytes((stored / "sweep.csv").read_bytes())
    command = ("sweep", stored / "problem.toml", "--vary", "depth=1,1.5,2", "--jobs", "1", "--out", out)
    for _ in range(2):
        assert "2 of its rows were made by an earlier release" in " ".join(run(*command).stderr.split())
    assert rows_of(out)[:2] == rows_of(stored / "sweep.csv")
    out.unlink()
    assert ["earlier release" in run(*command).stderr for _ in range(2)] == [False, False]
