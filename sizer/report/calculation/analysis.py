"""The structure, its loads, and how it answers them."""

from collections.abc import Iterator
from functools import reduce

from sizer.errors import some
from sizer.messages import Message, joined
from sizer.model import Combination
from sizer.report.amounts import figure, number
from sizer.report.calculation.blocks import Block, Inset, Listing, Paragraph, by_place
from sizer.report.calculation.subject import Subject, abridged, first_rows
from sizer.report.calculation.text import Text, separated

_MOST_CASES = 12
_NODE = Message("Node")
_STATES = {
    "strength": Message("strength"),
    "service": Message("service"),
    "slip": Message("slip"),
    "fatigue": Message("fatigue"),
    "all": Message("all"),
}
_SENSES = [
    (Message("along x"), Message("against x")),
    (Message("along y"), Message("against y")),
    (Message("up"), Message("down")),
]
_EXTREMES = {"high": Message("greatest with vehicles"), "low": Message("least with vehicles")}
_SUPPORTS = Message(
    "Supports: a triangle is a pin, on a line a roller; a block is fixed; a zigzag is a spring. "
    "Loads are unfactored."
)
_WHOLE = Message(
    "Buckling of the structure as a whole was checked. A stability ratio is shown where its factor is under 20."
)
_REACTIONS = Message(
    "Of each load case, unfactored and of first order, along the global axes. Rows of zeros are left out."
)


def load_totals(subject: Subject) -> Iterator[Block]:
    """Each static case's total, by which a wrong sign or unit shows at a glance."""
    problem = subject.problem
    if any("/" in node for node in problem.nodes):  # the reactions of several parts make no total
        return
    senses, cases = [*_SENSES[: problem.dimension - 1], _SENSES[-1]], []
    for name, case in subject.result["load_cases"].items():
        reactions = list(case["reactions"].values())
        largest = max((abs(value) for each in reactions for value in each[: len(senses)]), default=0.0)
        totals = [-sum(each[axis] for each in reactions) for axis in range(len(senses))]
        amounts = [
            joined([figure(abs(total)), subject.unit["force"], sense[total < 0]], " ")
            for total, sense in zip(totals, senses, strict=True)
            if abs(total) > 1e-6 * largest
        ]
        if amounts and not problem.loads[name].moving:
            both = reduce(lambda one, other: Message("{one} and {other}", one=one, other=other), amounts)
            cases.append(joined([name, both], " "))
    if 0 < len(cases) <= _MOST_CASES:
        yield Paragraph(Message("Static loads, before factors: {cases}", cases=joined(cases, "; ")))


def structure_and_loads(subject: Subject) -> Iterator[Block]:
    if not subject.drawn:
        return
    figures, cases = subject.figures, subject.problem.loads.values()
    yield Inset("figures", list(figures.structure()))
    yield Paragraph(_SUPPORTS, "note")
    yield Inset("figures", list(figures.loads()))
    if figures.undrawn_loads:
        yield abridged(Message("{count} more drawings of loads are left out.", count=figures.undrawn_loads))
    if weighed := [f"{case.name} × {number(case.self_weight)}" for case in cases if case.self_weight]:
        yield Paragraph([Message("Own weight"), ": ", separated(weighed, ", "), "."])
    rows = [(each.name, _factors(each), _applies(each)) for each in subject.problem.combinations]
    fields = by_place(Message("Combination"), Message("Factors"), Message("Limit state"))
    yield from first_rows(Listing(fields, rows, "combinations"))


def response(subject: Subject) -> Iterator[Block]:
    if not subject.drawn:
        return
    result, figures, unit = subject.result, subject.figures, subject.unit
    for heading, drawn in (
        (Message("Envelopes of the strength combinations"), list(figures.forces())),
        (Message("Deflected shape"), list(figures.deflections())),
    ):
        yield from (Paragraph(heading, "heading"), Inset("figures", drawn)) if drawn else ()
    if subject.found.structure.may_buckle:
        yield Paragraph(_WHOLE)
    if buckling := result.get("buckling"):
        reduced = Message("At full stiffness. The check of stability may take a reduced one.")
        yield from _topic(Message("Elastic buckling"), reduced)
        yield Inset("figures", list(figures.buckling()))
        factor = Message("Factor on {name}", name=buckling["combination"])
        modes = [(row, mode["factor"], mode["description"]) for row, mode in enumerate(buckling["modes"], 1)]
        yield Listing(by_place(Message("Mode"), (factor, ""), Message("Description")), modes)
    if (table := _reactions(subject)).records:
        yield from _topic(Message("Reactions"), _REACTIONS)
        rounded = [(*row[:2], *(round(value, 5) for value in row[2:])) for row in table.records]
        yield from first_rows(Listing(table.fields, [row for row in rounded if any(row[2:])], "narrow"))
    if braces := result.get("braces"):
        needs = Message(
            "What the brace at each node must supply, square to the plane, by {clause}. "
            "The stiffness is that of the brace, its joints and whatever it bears on, together.",
            clause=subject.found.structure.stability.bracing.clause,
        )
        yield from _topic(Message("Braces"), needs)
        force, stiffness = (Message("Force"), unit["force"]), (Message("Stiffness"), unit["line_load"])
        fields = by_place(_NODE, force, stiffness, Message("Combination"))
        rows = [(node, row["force"], row["stiffness"], row["combination"]) for node, row in braces.items()]
        yield from first_rows(Listing(fields, rows, "narrow"))


def reactions(subject: Subject) -> Iterator[Block]:
    yield _reactions(subject)


def _reactions(subject: Subject) -> Listing:
    result, dimension = subject.result, subject.problem.dimension
    rows = [
        (case, node, *values)
        for case, found in result["load_cases"].items()
        for node, values in found["reactions"].items()
    ]
    rows += [
        ([case, ", ", word], node, *both[side])
        for case, found in result.get("reactions", {}).get("cases", {}).items()
        for node, both in found.items()
        for side, word in _EXTREMES.items()
    ]
    turns = len(rows[0]) - 2 - dimension if rows else 0
    forces = [(f"F{axis}", subject.unit["force"]) for axis in "xyz"[:dimension]]
    moments = [(f"M{axis}", subject.unit["moment"]) for axis in "xyz"[3 - turns :]]
    return Listing(by_place(Message("Load case"), _NODE, *forces, *moments), rows)


def _topic(heading: str, note: str) -> list[Block]:
    return [Paragraph(heading, "heading"), Paragraph(note, "note lead")]


def _factors(combination: Combination) -> str:
    factors = combination.factors.items()
    parts = (f" {'−' if factor < 0 else '+'} {number(abs(factor))} {case}" for case, factor in factors)
    return "".join(parts).removeprefix(" + ")


def _applies(combination: Combination) -> Text:
    parts: list[Text] = [_STATES[combination.limit_state]]
    if combination.multiplier != 1:
        parts.append(Message("members' capacity × {factor}", factor=number(combination.multiplier)))
    if combination.joint_multiplier != 1:
        parts.append(Message("joints' capacity × {factor}", factor=number(combination.joint_multiplier)))
    if combination.groups is not None:
        parts.append(Message("only for {groups}", groups=some(sorted(combination.groups, key=str.lower))))
    return separated(parts, "; ")
