"""One point of a sweep, as a worker runs it."""

from dataclasses import dataclass
from typing import Any

from sizer import api
from sizer.errors import InputError
from sizer.evaluate import Result
from sizer.evaluate.result.measures import measure
from sizer.model import Problem
from sizer.studies.grid import Point
from sizer.units import Units

_NUMBERS = ("mass", "member_mass", "lower_bound", "gap", "max_ratio")

Row = dict[str, Any]


def numbers_of(problem: Problem) -> tuple[str, ...]:
    """A sweep's columns of numbers. One without prices has those that it always had."""
    goal = measure(problem)
    return tuple(dict.fromkeys([*_NUMBERS, *problem.tariffs, goal.bound, goal.gap]))


def columns_with(numbers: tuple[str, ...]) -> tuple[str, ...]:
    return "status", *numbers, "sections", "message", "warnings", "not_checked"


def price_columns(result: Result, units: Units) -> Row:
    """Cost and carbon where the result has them, and the bound of the one that is minimised."""
    row = {}
    for key in result.problem.tariffs:
        found, shown = result[key], measure(result.problem, key, units)
        scale = measure(result.problem, key).factor / shown.factor
        row[key] = found["total"] and scale * found["total"]
        if "gap" in found:
            row |= {
                shown.bound: found["lower_bound"] and scale * found["lower_bound"],
                shown.gap: found["gap"],
            }
    return row


@dataclass(frozen=True)
class Task:
    """All that a worker needs: the problem carries its own text and tables."""

    problem: Problem
    time_limit: float | None
    prove: bool

    def __call__(self, point: Point) -> Row:
        try:
            result = api.size(api.load(self.problem, point), time_limit=self.time_limit, prove=self.prove)
            row = {key: result[key] for key in ("status", *_NUMBERS)}
            row |= price_columns(result, result.problem.units)
            if result.design is not None:
                chosen = [f"{name}: {group['section']}" for name, group in result["groups"].items()]
                lone = [
                    f"{name}: {result['connections'][name]['description']}"
                    for name in result.design.joints
                    if name in result.problem.joints and name not in result.problem.node_joints
                ]
                row["sections"] = "; ".join(chosen + lone)
            reasons = result.sizing.reasons if result.sizing else ()
            if result.design is None and not reasons:
                reasons = ("No passing design was found.",)
            return row | {
                "message": " ".join(reasons),
                "warnings": " ".join(each for each in result.warnings if each not in reasons),
                "not_checked": " ".join(result.not_checked),
            }
        except InputError as error:
            return {"status": "invalid", "message": str(error)}
        except Exception as error:
            return crashed(f"{type(error).__name__}: {error}")


def crashed(cause: str) -> Row:
    return {"status": "crashed", "message": cause}
