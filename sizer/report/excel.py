"""A calculation as an Excel workbook: a sheet for each chapter, and numbers as numbers."""

from collections.abc import Iterable, Iterator, Sequence

from sizer.report.calculation.blocks import Block, Calculation, Listing, Notes, Paragraph
from sizer.report.calculation.text import Marked, Text
from sizer.report.flat import flat, words
from sizer.report.languages import Language
from sizer.tables import write_workbook


def workbook(calculation: Calculation, language: Language) -> bytes:
    def cell(text: Text) -> str | float | None:
        if isinstance(text, Marked):
            return cell(text.text)
        return text if isinstance(text, float | int) else words(text, language) or None

    sheets = {}
    for place, chapter in enumerate(calculation.chapters, start=1):
        rows = _rows(chapter.blocks)
        header = [words(title, language) for title in next(rows, [""])]
        sheets[language.say(chapter.title) or str(place)] = header, (list(map(cell, row)) for row in rows)
    return write_workbook(sheets)


def _rows(blocks: Iterable[Block]) -> Iterator[Sequence[Text]]:
    for block in flat(blocks):
        if isinstance(block, Listing):
            yield [field.heading for field in block.fields]
            yield from block.rows()
            yield from [block.total] * bool(block.total)
        elif isinstance(block, Paragraph):
            yield [block.text]
        elif isinstance(block, Notes):
            yield from ([block.title, sentence] for sentence in block.sentences)
        else:
            yield [block.word, block.meaning, *block.reasons, block.caution]
