"""A calculation as an Excel workbook: a sheet for each chapter, and numbers as numbers."""

from collections.abc import Iterable, Iterator, Sequence

from sizer.messages import Message
from sizer.report.calculation.blocks import Block, Calculation, Listing, Notes, Paragraph
from sizer.report.calculation.text import Marked, Text
from sizer.report.flat import flat, words
from sizer.report.languages import Language
from sizer.report.live import InWords, Live
from sizer.tables import Cell, write_workbook

# For the styles of `Marked`.
_LOOKS = {"heading": "bold", "caution": "red", "long": "wrap", "amount": "hundredths", "share": "percent"}
_STALE = Message("The total has changed: write it out anew.")


def workbook(calculation: Calculation, language: Language, *further: tuple[Calculation, Language]) -> bytes:
    """`further` calculations add their sheets, each in its own language."""
    sheets: dict[str, tuple[list[str], list[list[object]]]] = {}
    for each, said_in in ((calculation, language), *further):
        for chapter in each.chapters:
            rows = _rows(chapter.blocks)
            header = [words(title, said_in) for title in next(rows, [""])]
            body = [[_cell(text, said_in) for text in row] for row in rows]
            sheets[said_in.say(chapter.title) or str(len(sheets) + 1)] = header, body
    return write_workbook(sheets)


def _cell(text: Text, language: Language) -> object:
    match text:
        case Marked(style, inner):
            cell = _cell(inner, language)
            if style not in _LOOKS:
                return cell
            cell = cell if isinstance(cell, Cell) else Cell(cell)
            return cell._replace(looks=(*cell.looks, _LOOKS[style]))
        case Live():
            return Cell(float(text), formula=text.formula)
        case InWords():
            # No spreadsheet can spell a number, so the words give way once they are wrong.
            spelled = text.spelled(language)
            return Cell(
                spelled, formula=f'IF({text.formula}={int(text)},"{spelled}","{language.say(_STALE)}")'
            )
        case float() | int():
            return text
    return words(text, language)


def _rows(blocks: Iterable[Block]) -> Iterator[Sequence[Text]]:
    """A caution that opens a chapter goes under the header, which stays the first row."""
    cautions: list[Sequence[Text]] = []
    for place, block in enumerate(flat(blocks)):
        if isinstance(block, Listing):
            yield [field.heading for field in block.fields]
            yield from cautions
            yield from block.rows()
            yield from [block.total] * bool(block.total)
        elif isinstance(block, Paragraph) and not place and block.style == "caution":
            cautions.append([Marked("caution", block.text)])
        elif isinstance(block, Paragraph):
            yield [block.text]
        elif isinstance(block, Notes):
            yield from ([block.title, sentence] for sentence in block.sentences)
        else:
            yield [block.word, block.meaning, *block.reasons, block.caution]
