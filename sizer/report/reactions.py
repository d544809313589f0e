"""The result's reactions as one table."""

from dataclasses import dataclass

from sizer.evaluate import Result


@dataclass(frozen=True)
class ReactionTable:
    """In the problem's units. A row is a load case, which extreme if any, a node, and a figure for each column."""

    columns: list[str]
    rows: list[tuple[str, str, str, list[float]]]

    @property
    def borne(self) -> list[tuple[str, str, str, list[float]]]:
        """The rows that hold more than round-off."""
        return [row for row in self.rows if any(round(value, 5) for value in row[3])]


def reactions(result: Result) -> ReactionTable:
    problem = result.problem
    moving = result.get("reactions", {}).get("cases", {})
    rows = [
        (case, "", node, values)
        for case, found in result["load_cases"].items()
        for node, values in found["reactions"].items()
    ]
    rows += [
        (case, word, node, both[side])
        for case, found in moving.items()
        for node, both in found.items()
        for side, word in (("high", "greatest with vehicles"), ("low", "least with vehicles"))
    ]
    force, moment = problem.units.label("force"), problem.units.label("moment")
    columns = [f"F{axis} ({force})" for axis in "xyz"[: problem.dimension]]
    turns = len(rows[0][3]) - len(columns) if rows else 0
    columns += [f"M{axis} ({moment})" for axis in "xyz"[3 - turns :]]
    return ReactionTable(columns, rows)
