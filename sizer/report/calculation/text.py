"""What stands in a paragraph or a cell. A `style` is a hint, which a renderer may pass over."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from sizer.messages import Message
from sizer.model import PASS_LIMIT
from sizer.report.drawing.canvas import Drawing

# A number is in the problem's units, and None is one that is not known. A list reads as its parts in a row.
Text: TypeAlias = "str | float | Marked | Drawing | list[Text] | None"

FAIL, _PASS = Message("FAIL"), Message("pass")


class Ratio(float):
    """A number that fails above 1, and is shown so."""

    @property
    def fails(self) -> bool:
        return self > PASS_LIMIT

    @property
    def verdict(self) -> str:
        return FAIL if self.fails else _PASS


class Marked(NamedTuple):
    """Text in a style, or as a link to an anchor. A check's name has the style `check`, a result key `key`."""

    style: str
    text: Text
    link: str = ""


def separated(parts: Iterable[Text], separator: str) -> list[Text]:
    """Those that are not empty."""
    together: list[Text] = [each for part in parts if part for each in (separator, part)]
    return together[1:]


def terms(parts: Iterable[Text]) -> list[Text]:
    """Side by side, each kept on one line."""
    return separated((Marked("term", part) for part in parts if part), " ")


def unbroken(name: str) -> Text:
    return Marked("whole", name) if len(name) < 28 else name
