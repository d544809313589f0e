"""The result of `check` or `size`, in the problem's own units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, Any

from sizer.evaluate.assessment import Assessment
from sizer.evaluate.judge import Judge
from sizer.evaluate.members.candidates import Rejection
from sizer.evaluate.result.failure_load import failure_load_factor
from sizer.evaluate.result.record import Record
from sizer.messages import in_english
from sizer.model import Design, Problem

if TYPE_CHECKING:
    from pandas import DataFrame

PASSING = ("pass", "optimal", "feasible")  # the statuses of a design that passes


@dataclass(frozen=True)
class Sizing:
    """What a search adds to the verdict on its design."""

    status: str  # optimal, feasible, infeasible, unsolved
    lower_bound: float  # kg
    today: Assessment | None = None  # of the design in the problem, where it has one
    lighter: Mapping[str, Rejection] = field(default_factory=dict)  # by group: the next lighter section
    reasons: tuple[str, ...] = ()  # why no design was found
    warnings: tuple[str, ...] = ()
    price_bound: float = 0.0  # by the problem's prices, which `status` speaks of


class Result(Mapping[str, Any]):
    """A mapping with the keys of result format 1.

    The figures are attributes too (`result.mass`), and the tables are DataFrames (`result.groups`).
    `problem`, `assessment` and `sizing` are the reports' raw material, and no part of the interface.
    """

    def __init__(
        self,
        assessment: Assessment,
        analyses: int,
        seconds: float,
        sizing: Sizing | None = None,
        failure_load: float | None = None,
    ) -> None:
        self.problem, self.assessment, self.sizing = assessment.structure.problem, assessment, sizing
        self.status = sizing.status if sizing else "pass" if assessment.passes else "fail"
        # What was checked or chosen, for `check(problem, design)`. None where `size` found none.
        self.design = assessment.design if self.status not in ("infeasible", "unsolved") else None
        bound = sizing.lower_bound if sizing else None
        self._summary = Record(assessment).summary(self.status, self.design is not None, bound)
        self._summary["statistics"] = {"analyses": int(analyses), "seconds": seconds}
        if self.problem.settings.failure_load:
            self._summary["failure_load_factor"] = failure_load
        self.mass: float | None = self._summary["mass"]
        self.member_mass: float | None = self._summary["member_mass"]
        self.max_ratio: float = self._summary["max_ratio"]
        self.lower_bound: float | None = self._summary.get("lower_bound")
        self.gap: float | None = self._summary.get("gap")
        self._plain: dict[str, Any] = {}

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as `--json` prints them."""
        return in_english(self._record)

    @property
    def warnings(self) -> list[str]:
        return self["warnings"]

    @property
    def not_checked(self) -> list[str]:
        return self["not_checked"]

    @property
    def groups(self) -> "DataFrame":
        return self._table("groups", "group")

    @property
    def members(self) -> "DataFrame":
        return self._table("members", "member")

    @property
    def connections(self) -> "DataFrame":
        return self._table("connections", "connection")

    @property
    def plates(self) -> "DataFrame":
        return self._table("plates", "mark")

    @property
    def checks(self) -> "DataFrame":
        """A row for each check of each member."""
        from pandas import DataFrame

        members = self["members"].items()
        return DataFrame([{"member": name, **check} for name, each in members for check in each["checks"]])

    def __getitem__(self, key: str) -> Any:
        if key not in self._plain:
            self._plain[key] = in_english(self._summary[key] if key in self._summary else self._record[key])
        return self._plain[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._record)

    def __len__(self) -> int:
        return len(self._record)

    def __repr__(self) -> str:
        if self.mass is None:
            return f"<Result {self.status}>"
        mass = f"{self.mass:.6g} {self.problem.units.mass}"
        return f"<Result {self.status}: {mass}, ratio {self.max_ratio:.3f}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Across processes a result travels as its plain values: the workings hold factorisations."""
        return dict, (self.to_dict(),)

    def _table(self, key: str, index: str) -> "DataFrame":
        from pandas import DataFrame

        rows = {
            name: {column: value for column, value in row.items() if not isinstance(value, list | dict)}
            for name, row in self[key].items()
        }
        return DataFrame.from_dict(rows, orient="index").rename_axis(index)

    @cached_property
    def _record(self) -> dict[str, Any]:
        writer, sizing = Record(self.assessment), self.sizing
        record = self._summary | writer.prices(
            self.design is not None, sizing.price_bound if sizing else None
        )
        record |= writer.details((*sizing.reasons, *sizing.warnings) if sizing else ())
        if sizing:
            writer.add_sizing(record, sizing.today, sizing.lighter)
        return record


class Worded(Result):
    """A result for a report: its texts are still messages, which a language can say."""

    def __init__(self, result: Result) -> None:
        vars(self).update(vars(result), _plain=result._record, _record=result._record)


def check(problem: Problem, design: Design | None = None) -> Result:
    """Analyse and check a design: the one in the problem, unless another is given."""
    started, judge = perf_counter(), Judge(problem)
    assessment = judge.assess(problem.design if design is None else design)
    factor = failure_load_factor(judge, assessment) if problem.settings.failure_load else None
    return Result(assessment, judge.analyses, perf_counter() - started, failure_load=factor)
