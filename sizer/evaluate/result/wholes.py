"""A member that nodes divide keeps its name in the result, beside its pieces."""

from collections import defaultdict
from typing import Any

from sizer.model import Problem


def add_wholes(record: dict[str, Any], problem: Problem) -> None:
    """Each has the worst of its pieces' figures and checks, and their names under `pieces`."""
    pieces: dict[str, list[str]] = defaultdict(list)
    for name, member in problem.members.items():
        if member.piece_of and name in record["members"]:
            pieces[member.piece_of].append(name)
    for whole, names in pieces.items():
        found = [record["members"][name] for name in names]
        checks = sorted(
            (check for each in found for check in each["checks"]), key=lambda check: check["ratio"]
        )
        record["members"][whole] = {
            **found[0],
            "length": sum(each["length"] for each in found),
            **{key: max(each[key] for each in found) for key in ("ratio", "tension", "compression")},
            "checks": list({check["name"]: check for check in checks}.values()),
            "pieces": names,
        }
        for case in record["load_cases"].values():
            case["forces"][whole] = max((case["forces"][name] for name in names), key=abs)
