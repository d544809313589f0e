"""From the text of an expression to its tree."""

import ast
import re
from functools import lru_cache

from sizer.errors import InputError
from sizer.units import UNIT, read_unit

MOST_CHARACTERS = 1000  # in an expression, and in a text once its parameters are put in

LITERAL = re.compile(
    rf"(?<![\w.])(?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(?P<unit>{UNIT})(?!\w)", re.IGNORECASE
)
_FRACTION = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,9})/([1-9]\d{0,8})\s*(in|inch|inches)", re.IGNORECASE)
_SIGNS = str.maketrans({"^": "**", "−": "-", "–": "-", "×": "*", "\xa0": " ", "\n": " ", "\r": " "})


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"this expression is longer than the limit of {MOST_CHARACTERS} characters.")
    plain = text.translate(_SIGNS).strip()
    if inches := _FRACTION.fullmatch(plain):
        plain = f"{int(inches[1] or 0) + int(inches[2]) / int(inches[3])} in"
    if re.fullmatch(r"[-+]?[\d.]*\d,\d+[^,()]*", plain):
        raise InputError(f"'{text}' has a comma. Write decimals with a point, and no thousands separator.")
    if unknown := re.fullmatch(r"[-+]?[\d.]+(?:\s+|(?![eE][-+]?\d))([^\W\d]\w*(?:/[^\W\d]\w*)?)", plain):
        read_unit(unknown[1])
    plain = LITERAL.sub(lambda found: f' unit_({float(found["number"])}, "{found["unit"]}") ', plain)
    try:
        if "#" in plain or "\\" in plain or re.search(r"\b\d[\d.]*(?:if|else|and|or|in|is|not|for)", plain):
            raise SyntaxError
        return ast.parse(plain.strip(), mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise InputError(f'cannot read \'{text}\'. Write a number, "20 mm" or "span / 2".') from None


def names_in(text: str) -> set[str]:
    """The names that an expression mentions."""
    return {node.id for node in ast.walk(parse(text)) if isinstance(node, ast.Name)}


def multiple_of(node: ast.expr) -> str | None:
    """The name, in an expression that is a name or a plain multiple of one."""
    match node:
        case ast.Name(name):
            return name
        case ast.UnaryOp(_, inner) | ast.BinOp(inner, ast.Mult() | ast.Div(), ast.Constant()):
            return multiple_of(inner)
        case ast.BinOp(ast.Constant(), ast.Mult(), inner):
            return multiple_of(inner)
    return None
