"""Blocks and their text for a renderer that has only lines and cells."""

from collections.abc import Iterable, Iterator
from operator import itemgetter

from sizer.report.amounts import figure, ratio
from sizer.report.calculation import blocks as kinds
from sizer.report.calculation.blocks import Block, Conclusion, Field, Listing, Notes, Paragraph, check_fields
from sizer.report.calculation.text import FAIL, Marked, Ratio, Text, separated
from sizer.report.languages import Language


def flat(blocks: Iterable[Block]) -> Iterator[Paragraph | Notes | Conclusion | Listing]:
    """Insets are opened, workings become a table, and a figure leaves its caption."""
    for block in blocks:
        match block:
            case kinds.Inset():
                yield from flat([Paragraph(block.label), *block.blocks] if block.label else block.blocks)
            case kinds.Workings():
                records = [(heading, check) for heading, checks in block.sets for check in checks]
                headings = [Field("", itemgetter(0))] * any(heading for heading, _ in block.sets)
                yield Listing([*headings, *check_fields(block.amounts)], records)
            case kinds.Figure():
                yield Paragraph(separated([block.title, block.caption], ": "))
            case _:
                yield block


def words(text: Text, language: Language) -> str:
    match text:
        case str():
            return language.say(text)
        case list():
            return "".join([words(part, language) for part in text])
        case Marked():
            return words(text.text, language)
        case Ratio():
            return f"{language.say(FAIL)} {ratio(text)}" if text.fails else ratio(text)
        case float():
            return figure(text)
        case int():
            return str(text)
    return ""
