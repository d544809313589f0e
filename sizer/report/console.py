"""Printing to a terminal, with users' text kept as text."""

import re
import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def console(errors: bool = False) -> Console:
    """Into a pipe or a file nothing is folded."""
    stream = sys.stderr if errors else sys.stdout
    return Console(
        stderr=errors, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else 240
    )


def plain(text: object, style: str = "") -> Text:
    """No markup, and no control character that a terminal would obey."""
    return text if isinstance(text, Text) else Text(_CONTROL.sub("\ufffd", str(text)), style=style)


def say(out: Console, text: object, style: str = "") -> None:
    out.print(plain(text, style), soft_wrap=True)


def warn(text: str) -> None:
    say(console(errors=True), text)


def print_table(
    out: Console, header: Sequence[str], rows: Iterable[Sequence[object]], numbers: Iterable[int] = ()
) -> None:
    """`numbers` are the columns to align on the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    right = set(numbers)
    for column, title in enumerate(header):
        table.add_column(plain(title), justify="right" if column in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    with out.capture() as captured:
        out.print(table)
    out.file.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()) + "\n")
