"""What the program must reach, with default options, beside an earlier release. Times are of whole commands."""

import json
import shutil
import tomllib
from dataclasses import replace
from functools import partial
from math import inf
from time import perf_counter

import sizer
from sizer.evaluate import Judge
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.plan import on_tables
from tests.benchmarks.common import BEST_KNOWN, ROOT, CommandFailed, command, path_of, table
from tests.benchmarks.frames import SEEDS
from tests.benchmarks.release import RELEASE, unpacked
from tests.benchmarks.roof_grid import roof_grid
from tests.benchmarks.ties import stretched_bars, tied, timed
from tests.collapse.structures import kind_of, structure
from tests.optimise.frames import lightest_passing, small_frame

# The gap, and the time over the release's.
WHOLE = {
    "railway-truss": (0.02, 0.4),
    "railway-bridge": (0.10, 1.0),
    "warehouse-roof": (0.10, 1.0),
    "arch-bridge": (0.25, 1.0),
    "road-bridge": (0.25, 1.0),
    "portal-frame": (0.25, 1.0),
}
# The modules, the time over the release's, and the megabytes.
GRIDS = {"10k": ((35, 36), 0.7, inf), "100k": ((111, 112), 0.5, 2500)}
DETERMINATE = {
    "girders": ("girder", "sparse-girder", "half-through", "underslung", "under-a-vehicle", "roof"),
    "columns": ("lattice-column",),
}
_GOVERNED = {"girders": 30, "columns": 8}
_OVERLOADED = {"portal": 3, "mast": 6, "with-joints": 13, "crossed-frame": 17}  # seeds
_TIME_LIMIT, _OVERLOAD = 2.0, 200
_SHORT, _RUNS = 8.0, 3  # CPU seconds: a shorter command counts with the best of its runs


def measure(only):
    """`only` are texts, of which a row's name must hold one."""
    with unpacked() as release:
        wanted = [
            (name, rows) for name, rows in _Targets(release).all() if any(text in name for text in only)
        ]
        header = ["Row", "Measured", f"Release {RELEASE}", "Target", "Met"]
        table("The targets", header, (row for each in wanted for row in _rows(*each)))


def _rows(name, rows):
    """A command that breaks misses its target, and the other rows are still measured."""
    try:
        for note, measured, release, target, met in rows():
            yield [f"{name}{note}", measured, release, target, "yes" if met else "**no**"]
    except CommandFailed as failure:
        yield [name, str(failure), "", "", "**no**"]


class _Targets:
    """Each method gives rows: a note on the name, what was measured, the release's, the target, and whether met."""

    def __init__(self, release):
        self.release = release
        shutil.copytree(ROOT / "problems", release / "ours")

    def all(self):
        examples = [path.stem for path in sorted((ROOT / "problems").glob("*.toml"))]
        kinds = {
            "whole": (self.whole, WHOLE),
            "tie": (self.tie, BEST_KNOWN),
            "twelve": (self.benchmark, BEST_KNOWN),
            "prove": (self.proof, BEST_KNOWN),
            "frames": (self.frames, ["small"]),
            "determinate": (self.determinate, DETERMINATE),
            "grid": (self.grid, GRIDS),
            "limit": (self.limit, examples),
            "hopeless": (
                self.hopeless,
                [*_OVERLOADED, "grid", "railway-truss", "portal-frame", "railway-bridge"],
            ),
        }
        return [
            (f"{kind}/{name}", partial(rows, name)) for kind, (rows, names) in kinds.items() for name in names
        ]

    def whole(self, name):
        (gap, share), before = (
            WHOLE[name],
            self._best(self.release / "problems" / f"{name}.toml", self.release),
        )
        for note, path in self._files(f"{name}.toml"):
            now = self._best(path)
            met = now.gap <= gap and now.cpu <= share * before.cpu
            yield note, _beside(now, before), before, f"gap {gap:.0%}, {share:g} × the time", met

    def benchmark(self, name):
        file, known = f"benchmarks/{name}.toml", float(BEST_KNOWN[name]["mass"])
        before = self._best(self.release / "problems" / file, self.release)
        for note, path in self._files(file):
            now = self._best(path)
            met = _reaches(now.mass, known) and now.cpu <= before.cpu
            yield note, _beside(now, before), before, f"{known:,.3f}, no slower", met

    def proof(self, name):
        file = f"benchmarks/{name}.toml"
        before = command(self.release / "problems" / file, "--prove", package=self.release)
        for note, path in self._files(file):
            now = command(path, "--prove")
            yield note, now, before, "gap 5%", now.gap <= 0.05

    def tie(self, name):
        """The command takes one bar. Its start-up would hide a slow search, so each bar is also timed without it."""

        known, problem = float(BEST_KNOWN[name]["mass"]), sizer.load(path_of(name))
        result, seconds = timed(problem)
        if not (bars := stretched_bars(result)):
            yield "", "no bar is always stretched", "", "", True
            return
        source, bar = _read(path_of(name)), bars[len(bars) // 2]
        source["members"][bar]["tension_only"] = True
        path = self._written(source, f"benchmarks/{name}")
        now, before = command(path), command(path, package=self.release)
        runs = [timed(tied(problem, each)) for each in bars]
        slowest = max(taken for _, taken in runs) / seconds
        heaviest = max(now.mass, *(each.mass if each.design else inf for each, _ in runs))
        measured = f"{now}; of {len(bars)} bars at most {heaviest:,.3f} and {slowest:.2f} × the plain time"
        yield (
            f", bar {bar}",
            measured,
            before,
            f"{known:,.3f}, 2 ×",
            _reaches(heaviest, known) and slowest <= 2,
        )

    def frames(self, _):

        runs, optima = [], [lightest_passing(sizer.load(small_frame(seed))) for seed in SEEDS]
        for seed in SEEDS:
            path = self._written(small_frame(seed), f"frame{seed}")
            runs.append([command(path), command(path, package=self.release)])
        # Where no design passes, finding none is right.
        masses = [(now.mass, least) for (now, _), least in zip(runs, optima, strict=True)]
        excesses = [0.0 if mass == least else mass / least - 1 for mass, least in masses]
        reached, worst = sum(abs(each) < 1e-9 for each in excesses), max(0.0, *excesses)
        now, before = map(_in_all, zip(*runs, strict=True))
        measured = f"the optimum in {reached} of {len(runs)}, at most {worst:.2%} above; {now}"
        yield "", measured, before, "19 of 20, 2%", reached >= 0.95 * len(runs) and worst <= 0.02

    def determinate(self, name):
        """The first seeds of their kinds that buckling of the whole governs. The release does not check for it."""
        seeds, runs = [], []
        for seed in range(2000):
            if kind_of(seed) in DETERMINATE[name] and _is_governed(structure(seed)):
                path = self._written(structure(seed), f"truss{seed}")
                seeds.append(seed)
                runs.append([command(path), command(path, package=self.release)])
            if len(seeds) == _GOVERNED[name]:
                break
        now, before = zip(*runs, strict=True)
        left = [
            f"seed {seed} {run.gap:.1%}"
            for seed, run in zip(seeds, now, strict=True)
            if run.result["status"] not in ("optimal", "infeasible")
        ]
        measured = f"{len(now) - len(left)} of {len(now)} proven{''.join(f', {each}' for each in left)}; {_in_all(now)}"
        yield "", measured, f"not checked; {_in_all(before)}", "`optimal`", not left

    def grid(self, name):
        modules, share, megabytes = GRIDS[name]
        path = self._written(roof_grid(*modules, 200), name)
        now, before = command(path), command(path, package=self.release)
        target = f"{share:g} × the time" + f", {megabytes:,} MB" * (megabytes < inf)
        met = now.mass < inf and now.cpu <= share * before.cpu and now.megabytes < megabytes
        yield f", {8 * modules[0] * modules[1]:,} bars", _beside(now, before), before, target, met

    def limit(self, name):
        for note, path in self._files(f"{name}.toml"):
            yield note, *self._limited(path, self.release / "problems" / f"{name}.toml")

    def hopeless(self, name):
        """Loads that no candidate bears."""
        if name in _OVERLOADED or name == "grid":
            source = structure(_OVERLOADED[name]) if name in _OVERLOADED else roof_grid(*GRIDS["10k"][0], 200)
        else:
            source = _read(ROOT / "problems" / f"{name}.toml")
        source["combinations"]["overload"] = {"factors": {"D": _OVERLOAD}}
        path = self._written(source, f"overloaded-{name}")
        yield "", *self._limited(path, path)

    def _limited(self, path, releases):
        """A check is that of the design which the run ends with, without starting up or reading the file."""
        limit = "--time-limit", str(_TIME_LIMIT)
        now, before = command(path, *limit), command(releases, *limit, package=self.release)
        result = sizer.size(path, time_limit=_TIME_LIMIT)
        started = perf_counter()
        sizer.check(result.problem, result.assessment.design).to_dict()
        check = perf_counter() - started
        allowed = _TIME_LIMIT + 2 * check + 2
        return now, before, f"{_TIME_LIMIT:g} + 2 × {check:.1f} + 2 = {allowed:.1f} s", now.seconds <= allowed

    def _files(self, name):
        """Ours, and the release's too where it states another problem."""
        ours, theirs = ROOT / "problems" / name, self.release / "problems" / name
        stated = [repr(replace(sizer.load(path), warnings=(), not_checked=())) for path in (ours, theirs)]
        return [("", ours)] + [(", the release's file", theirs)] * (stated[0] != stated[1])

    def _written(self, source, name):
        """Among a copy of our problems, whose tables it may name."""
        (path := self.release / "ours" / f"{name}.json").write_text(json.dumps(source))
        return path

    @staticmethod
    def _best(path, package=ROOT):
        runs = [command(path, package=package)]
        runs += [command(path, package=package) for _ in range(_RUNS - 1) if runs[0].cpu < _SHORT]
        return min(runs, key=lambda run: run.cpu)


def _is_governed(source):
    """Whether it is a determinate truss, whose lightest design at first order buckles or fails by its sway."""
    space = FullCheck(Judge(sizer.load(source)))
    if not space.facts.tables or space.facts.redundancy or not space.tables.offered.any(axis=1).all():
        return False
    search = Search(space.tables, Budget())
    on_tables(space.facts)(search)
    return bool(search.best) and not space.analyse(search.best.picks, Budget()).passes


def _read(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _reaches(mass, known):
    """The known masses have three decimals."""
    return mass <= known + 1e-3


def _beside(now, before):
    return f"{now}; {now.cpu / before.cpu:.2f} × the CPU time"


def _in_all(runs):
    cpu, seconds = (sum(getattr(run, each) for run in runs) for each in ("cpu", "seconds"))
    return f"{cpu:.0f} CPU s and {seconds:.0f} s in all, {max(run.megabytes for run in runs):.0f} MB"
