"""Combinations of cases and of other combinations, written out as sums of load patterns."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import product
from math import prod
from typing import Any

from sizer.errors import some
from sizer.inputs import limits
from sizer.inputs.import_sentences import Doubt, Lost
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.records import SapRecord
from sizer.tables.text import quoted

Sum = dict[str, float]  # factors by load pattern

_STATIC = ("linstatic", "nonstatic", "linearstatic", "nonlinearstatic")
_WITHOUT_FORCES = ("linmodal", "linbuckling", "modal", "buckling")
# The multiples of each term whose sums bound the combination. Those of SRSS lie on the safe side.
_MULTIPLES = {
    "linearadd": (1,),
    "envelope": (1,),
    "absadd": (1, -1),
    "absoluteadd": (1, -1),
    "srss": (1, -1),
    "rangeadd": (1, 0),
}
_DEEPEST = 50


def read_combinations(job: Job, patterns: Collection[str]) -> dict[str, dict[str, Any]]:
    reader = _Reader(job, patterns)
    if not reader.combinations:
        job.doubts.append(Doubt.NO_COMBINATIONS)
        return {
            job.name("combination", name): {"factors": _factors(job, factors), "limit_state": "all"}
            for name, factors in reader.cases.items()
            if factors
        }
    tables: dict[str, dict[str, Any]] = {}
    seen, repeated = set(), []
    # Envelopes come last, as they mostly repeat the others.
    for name in sorted(reader.combinations, key=lambda name: len(reader.sums(name)) > 1):
        sums = reader.sums(name)
        use = reader.combinations[name][0].word("SteelDesign", "none")
        service = {"limit_state": "service"} if use == "deflection" else {}
        before = len(tables)
        for number, factors in enumerate(sums, start=1):
            mark = (frozenset(factors.items()), bool(service))
            if factors and (len(sums) == 1 or mark not in seen):
                seen.add(mark)
                label = name if len(sums) == 1 else f"{name} #{number}"
                tables[job.name("combination", label)] = {"factors": _factors(job, factors)} | service
        limits.within(len(tables), limits.COMBINATIONS, "combinations", job.export.filename)
        if len(tables) == before:
            repeated.append(name)
    if repeated:
        job.notes.append(f"These combinations add nothing to the others, and are left out: {some(repeated)}.")
    return tables


def _factors(job: Job, factors: Sum) -> Sum:
    return {job.name("load", pattern): job.shown(factor, "number") for pattern, factor in factors.items()}


def _added(terms: Iterable[tuple[float, Sum]]) -> Sum:
    total: Sum = defaultdict(float)
    for scale, factors in terms:
        for pattern, factor in factors.items():
            total[pattern] += scale * factor
    return {pattern: round(factor, 12) for pattern, factor in total.items() if round(factor, 12)}


class _Reader:
    def __init__(self, job: Job, patterns: Collection[str]) -> None:
        self.job, self.patterns = job, patterns
        self.definitions = job.export.by("LOAD CASE DEFINITIONS", "Case")
        self.assignments: dict[str, list[SapRecord]] = defaultdict(list)
        for row in job.export.rows("CASE - STATIC 1 - LOAD ASSIGNMENTS"):
            self.assignments[row.name("Case")].append(row)
        self.cases = {name: self._case(name) for name in {**self.definitions, **self.assignments} or patterns}
        self.combinations: dict[str, list[SapRecord]] = defaultdict(list)
        name = None
        for row in job.export.rows("COMBINATION DEFINITIONS"):
            name = row.name("ComboName") if name is None or row.has("ComboName") else name
            self.combinations[name].append(row)
        self._sums: dict[str, list[Sum]] = {}

    def _case(self, name: str) -> Sum:
        job, row = self.job, self.definitions.get(name)
        kind = row.word("Type", "linstatic") if row else "linstatic"
        if row and kind not in _STATIC:
            if kind not in _WITHOUT_FORCES:
                job.leave_out(Lost.DYNAMIC_CASES, f"{name} ({row.text('Type')})")
            return {}
        if row and row.word("InitialCond", "zero") != "zero":
            job.leave_out(Lost.INITIAL_STATE, name)
        if not self.assignments and name in self.patterns:
            return {name: 1.0}
        terms = []
        for load in self.assignments.get(name, ()):
            pattern = load.name("LoadName")
            is_pattern = load.word("LoadType", "loadpattern") in ("loadpattern", "loadcase")
            if is_pattern and pattern in self.patterns:
                terms.append((load.number("LoadSF", default=1.0), {pattern: 1.0}))
            else:
                job.leave_out(Lost.OTHER_LOADS, f"{pattern} in {name}")
        return _added(terms)

    def sums(self, name: str, within: tuple[str, ...] = ()) -> list[Sum]:
        """The explicit sums whose envelope this combination is."""
        rows = self.combinations[name]
        if name in within or len(within) > _DEEPEST:
            raise rows[0].error(
                "ComboName", f"combination {quoted(name)} contains itself, or is nested too deep."
            )
        if name not in self._sums:
            self._sums[name] = self._combined(name, (*within, name))
        return self._sums[name]

    def _term(self, row: SapRecord, within: tuple[str, ...]) -> list[Sum]:
        name = row.name("CaseName")
        if name in self.combinations and (name not in self.cases or "combo" in row.word("CaseType", "")):
            return self.sums(name, within)
        if name not in self.cases:
            raise row.error(
                "CaseName", f"there is no load case or combination {quoted(name)}. Export them all."
            )
        definition = self.definitions.get(name)
        if definition and definition.word("Type", "linstatic") not in _STATIC:
            self.job.leave_out(Lost.DYNAMIC_TERMS, f"{name} in {within[-1]}")
        return [self.cases[name]]

    def _combined(self, name: str, within: tuple[str, ...]) -> list[Sum]:
        job, rows = self.job, self.combinations[name]
        terms = [(row.number("ScaleFactor", default=1.0), self._term(row, within)) for row in rows]
        kind = rows[0].word("ComboType", "linearadd")
        if kind not in _MULTIPLES:
            raise rows[0].error(
                "ComboType", f"{quoted(rows[0].text('ComboType'))} is not a type that is known."
            )
        if kind == "srss":
            job.notes.append(
                f"Combination {name} is SRSS, and is taken as the absolute sum, which is larger."
            )
        choices = [[(scale * m, each) for each in sums for m in _MULTIPLES[kind]] for scale, sums in terms]
        if kind == "envelope":  # one choice among all the terms
            choices = [[term for choice in choices for term in choice]]
        count = min(prod(map(len, choices)), 1e18)
        limits.within(count, limits.COMBINATIONS, "alternatives", f"{job.export.filename}: {name}")
        return list({frozenset(total.items()): total for total in map(_added, product(*choices))}.values())
