"""One point of a sweep, as a worker runs it."""

from dataclasses import dataclass
from typing import Any

from sizer import api
from sizer.errors import InputError
from sizer.model import Problem
from sizer.studies.grid import Point

NUMBERS = ("mass", "member_mass", "lower_bound", "gap", "max_ratio")
COLUMNS = ("status", *NUMBERS, "sections", "message", "warnings", "not_checked")

Row = dict[str, Any]


@dataclass(frozen=True)
class Task:
    """All that a worker needs: the problem carries its own text and tables."""

    problem: Problem
    time_limit: float | None
    prove: bool

    def __call__(self, point: Point) -> Row:
        try:
            result = api.size(api.load(self.problem, point), time_limit=self.time_limit, prove=self.prove)
            row = {key: result[key] for key in ("status", *NUMBERS)}
            if result.design is not None:
                chosen = [f"{name}: {group['section']}" for name, group in result["groups"].items()]
                lone = [
                    f"{name}: {result['connections'][name]['description']}"
                    for name in result.design.joints
                    if name not in result.problem.node_joints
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
