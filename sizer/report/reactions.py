"""The result's reactions as one table."""

from dataclasses import dataclass

from sizer.evaluate import Result


@dataclass(frozen=True)
class Reactions:
    """In the problem's units. A row is a load case, a node, and a figure for each column."""

    columns: list[str]
    rows: list[tuple[str, str, list[float]]]
    moving: list[str]  # the load cases whose vehicles are in no row

    @property
    def borne(self) -> list[tuple[str, str, list[float]]]:
        """The rows that hold more than round-off."""
        return [row for row in self.rows if any(round(value, 5) for value in row[2])]


def reactions(result: Result) -> Reactions:
    problem = result.problem
    rows = [
        (case, node, values)
        for case, found in result["load_cases"].items()
        for node, values in found["reactions"].items()
    ]
    force, moment = problem.units.label("force"), problem.units.label("moment")
    columns = [f"F{axis} ({force})" for axis in "xyz"[: problem.dimension]]
    turns = len(rows[0][2]) - len(columns) if rows else 0
    columns += [f"M{axis} ({moment})" for axis in "xyz"[3 - turns :]]
    return Reactions(columns, rows, [name for name, case in problem.loads.items() if case.moving])
