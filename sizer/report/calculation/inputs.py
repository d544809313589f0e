"""What the calculation was made from, so that it can be made again."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from sizer.inputs import fingerprint
from sizer.messages import Message
from sizer.report.amounts import number
from sizer.report.calculation.blocks import Block, Paragraph
from sizer.report.calculation.subject import PROGRAM, Subject, abridged
from sizer.report.calculation.text import Marked, Text, terms

_MOST_INPUT = 200_000  # characters of the problem file
_OVERRIDES = Marked("strong", [" (", Message("overrides the file"), ")"])


def inputs(subject: Subject) -> Iterator[Block]:
    units = Message(
        "Units: lengths in {length}, forces in {force}, sections in {section}, stresses in {stress}, "
        "masses in {mass}. The decimal sign is a point.",
        **asdict(subject.problem.units),
    )
    yield Paragraph(units)
    if (limit := subject.problem.settings.max_ratio) < 1:
        yield Paragraph([Message("Ratio limit"), f": {limit:g}."])
    program: Text = [Message("Program"), f": {PROGRAM}."]
    if (source := subject.problem.source) is None:
        yield Paragraph(program)
        return
    digest = fingerprint(subject.problem)[:16]
    yield Paragraph([program, " ", Message("Fingerprint of the inputs"), f": {digest}."])
    parameters: list[Text] = [[Message("Parameters in force"), ":"]]
    for name, value in source.parameters.items():
        shown = number(value, 7) if isinstance(value, int | float) else value
        mark = _OVERRIDES if name in source.overrides else ""
        parameters.append([f"{name} = {shown} {source.parameter_units.get(name, '')}", mark])
    if source.parameters:
        yield Paragraph(terms(parameters), "terms")
    if tables := ", ".join(map(str, source.tables)):
        yield Paragraph([Message("Tables that the file reads, which are not repeated here"), f": {tables}."])
    text = source.text or json.dumps(source.document, indent=1, ensure_ascii=False, default=str)
    yield Paragraph(Path(source.name).name or Message("The problem"), "heading")
    yield Paragraph(text[:_MOST_INPUT], "verbatim")
    if left_out := len(text[_MOST_INPUT:].splitlines()):
        yield abridged(Message("{count} more lines are left out.", count=number(left_out)))
