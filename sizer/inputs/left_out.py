"""The loads of a bridge standard that the file does not give."""

import re
from collections.abc import Iterator, Mapping, Sequence

from sizer.errors import some
from sizer.model import LoadCase, Problem

_TITLES = {
    "wind": "wind",
    "upward-wind": "upward wind on the deck",
    "wind-on-traffic": "wind on traffic",
    "braking": "braking",
    "nosing": "nosing",
    "earthquake": "earthquake",
    "temperature": "temperature",
}
# A case that has no type, or whose kind no type stands for, is known by its name.
_NAMES = {
    "wind": r"^(e?ws?|.*(wind|angin).*)$",
    "wind-on-traffic": r"^e?wl$",
    "braking": r"^(br|tb)$|brak|\brem\b",
    "nosing": "nosing",
    "earthquake": r"^eq?[xy]?$|quake|seism|gempa",
    "temperature": r"^(tu|tg|et|eun?)$|^temp$|temperat|therm|suhu",
}


def left_out(
    problem: Problem, types: Mapping[str, str], standard: str, expected: Sequence[str]
) -> Iterator[str]:
    """`expected` holds kinds of load, and `types` the cases' own where they are known."""

    def cases(kind: str) -> list[LoadCase]:
        return [
            case
            for name, case in problem.loads.items()
            if types.get(name) == kind or re.search(_NAMES[kind], name.lower())
        ]

    def is_given(kind: str) -> bool:
        return (
            any(_lifts(case, problem) for case in cases("wind"))
            if kind == "upward-wind"
            else bool(cases(kind))
        )

    if missing := [_TITLES[kind] for kind in expected if not is_given(kind)]:
        yield f"Loads of {standard} that no load case gives, on any member: {some(missing)}."


def _lifts(case: LoadCase, problem: Problem) -> bool:
    """In a part that lies flat, no axis points up."""
    up, upright = (
        problem.dimension - 1,
        [member for member in problem.members.values() if member.weight_in_plane],
    )
    nodes, names = (
        {node for member in upright for node in member.nodes or ()},
        {member.name for member in upright},
    )
    return any(load[up] > 1e-6 for node, load in case.nodal.items() if node in nodes) or any(
        span.force[up] > 0 for span in case.spans if span.member in names
    )
