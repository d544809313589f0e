"""A calculation in the terminal."""

from collections.abc import Iterable

from rich.console import Console

from sizer.report.calculation.blocks import Block, Calculation, Listing, Notes, Paragraph
from sizer.report.calculation.text import Ratio, Text, separated
from sizer.report.console import plain, print_table, say
from sizer.report.flat import flat, words
from sizer.report.languages import Language


def print_calculation(out: Console, calculation: Calculation, language: Language) -> None:
    say(out, words(separated([calculation.title, calculation.code], " · "), language) + "\n", "bold")
    for chapter in calculation.chapters:
        if chapter.title:
            say(out, language.say(chapter.heading or chapter.title), "bold")
        print_blocks(out, chapter.blocks, language)


def print_blocks(out: Console, blocks: Iterable[Block], language: Language) -> None:
    for block in flat(blocks):
        if isinstance(block, Listing):
            _print_listing(out, block, language)
        elif isinstance(block, Paragraph):
            say(out, words(block.text, language) + "\n" * ("lead" not in block.style))
        elif isinstance(block, Notes):
            say(out, language.say(block.title), "bold yellow")
            say(out, "".join(f"  - {language.say(sentence)}\n" for sentence in block.sentences))
        else:
            verdict = words([block.word, ": ", block.meaning, "."], language)
            say(out, verdict, "bold green" if block.good else "bold red")
            for reason in filter(None, [*block.reasons, block.caution]):
                say(out, f"  {language.say(reason)}")


def _print_listing(out: Console, listing: Listing, language: Language) -> None:
    def cell(text: Text) -> object:
        return plain(words(text, language), "bold red" * (isinstance(text, Ratio) and text.fails))

    if listing.style == "totals":
        for label, *rest in listing.rows():
            say(out, f"{words(label, language):<13} {words(separated(rest, ' '), language)}")
    elif listing.records:
        rows = [[cell(each) for each in row] for row in listing.rows()]
        numbers = [place for place, field in enumerate(listing.fields) if field.unit is not None]
        print_table(out, [words(field.heading, language) for field in listing.fields], rows, numbers)
        if listing.total:
            say(out, words(separated(listing.total, " "), language) + "\n")
