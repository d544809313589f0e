"""The loads of a bridge standard that the file does not give."""

import re
from collections.abc import Iterator, Mapping, Sequence

from sizer.errors import some
from sizer.messages import Message
from sizer.model import LoadCase, Problem

# Titles and names. A case that has no type, or whose kind no type stands for, is known by its name.
_KINDS = {
    "wind": (Message("wind"), r"^(e?ws?|.*(wind|angin).*)$"),
    "upward-wind": (Message("upward wind on the deck"), ""),  # a case of wind that lifts
    "wind-on-traffic": (Message("wind on traffic"), r"^e?wl$"),
    "braking": (Message("braking"), r"^(br|tb)$|brak|\brem\b"),
    "nosing": (Message("nosing"), "nosing"),
    "earthquake": (Message("earthquake"), r"^eq?[xy]?$|quake|seism|gempa"),
    "temperature": (Message("temperature"), r"^(tu|tg|et|eun?)$|^temp$|temperat|therm|suhu"),
}


def left_out(
    problem: Problem, types: Mapping[str, str], standard: str, expected: Sequence[str]
) -> Iterator[str]:
    """`expected` holds kinds of load, and `types` the cases' own where they are known."""

    def is_given(kind: str) -> bool:
        if kind == "upward-wind":
            return any(_lifts(problem.loads[name], problem) for name in problem.loads if is_of(name, "wind"))
        return any(is_of(name, kind) for name in problem.loads)

    def is_of(name: str, kind: str) -> bool:
        return types.get(name) == kind or bool(re.search(_KINDS[kind][1], name.lower()))

    if missing := [_KINDS[kind][0] for kind in expected if not is_given(kind)]:
        yield Message(
            "Loads of {standard} that no load case gives, on any member: {names}.",
            standard=standard,
            names=some(missing),
        )


def _lifts(case: LoadCase, problem: Problem) -> bool:
    """In a part that lies flat, no axis points up."""
    up = problem.dimension - 1
    upright = {name: member for name, member in problem.members.items() if member.weight_in_plane}
    nodes = {node for member in upright.values() for node in member.nodes or ()}
    return any(load[up] > 1e-6 for node, load in case.nodal.items() if node in nodes) or any(
        span.force[up] > 0 for span in case.spans if span.member in upright
    )
