"""The text of a designation, taken apart: prefix, numbers, and the options that follow."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import combinations

from sizer.errors import InputError
from sizer.sections.families.registry import FAMILIES
from sizer.sections.overrides import PROPERTIES
from sizer.units import LENGTHS

LONGEST = 400  # characters

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("×✕✖*", "X"),
        **dict.fromkeys("øØ⌀∅φΦϕ", "Ø"),
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("∟∠", "L"),
        **dict.fromkeys("”″", '"'),
        **{sign: " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "½¼¾⅛⅜⅝⅞"},
        "□": "RHS",
    }
)
_FLAGS = {
    "toes-in": ("toes_in", 1.0),
    "back-to-back": ("toes_in", 0.0),
    "slbb": ("short_legs", 1.0),
    "llbb": ("short_legs", 0.0),
    "sharp": ("r", 0.0),
    "common": ("common", 1.0),
}
_KEYS = {"gap", "width", *PROPERTIES, *(key for family in FAMILIES.values() for key in family.options)}
_FLAG = re.compile(r"(?:[\s,]+|(?<=\d))(toes[ _-]in|back[ _-]to[ _-]back|[sl]lbb|sharp|common)$", re.I)
_OPTION = re.compile(
    rf"[\s,]+({'|'.join(sorted(_KEYS))})\s*=?\s*(-?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?|[\d/-]+)"
    r'\s*(?:(mm|cm|m|in|")([2346]?))?$',
    re.I | re.A,
)
_NUMBER = re.compile(r"(\d+(?:\.\d+)?|\.\d+)|(?:(\d+)[ -]+)?(\d+)/(\d+)", re.A)


def split_options(text: str) -> tuple[str, dict[str, float]]:
    """`2L 50.50.5 gap 10` as `2L 50.50.5` and its options, in mm and in the order typed."""
    if len(text) > LONGEST:
        raise InputError(f"a designation has at most {LONGEST} characters.")
    text = " ".join(text.split())
    options: dict[str, float] = {}
    while match := _FLAG.search(text) or _OPTION.search(text):
        key, value = _FLAGS[re.sub("[ _]", "-", match[1].casefold())] if match.re is _FLAG else _option(match)
        if key in options:
            raise InputError(f"'{match[1]}' repeats or contradicts another option.")
        text, options = text[: match.start()], {key: value, **options}
    return text, options


def _option(match: re.Match[str]) -> tuple[str, float]:
    key, digits, unit = match[1].lower(), match[2].replace(",", "."), (match[3] or "").lower()
    try:
        value = float(digits)
    except ValueError:
        value = number(digits)
        if not unit:
            raise InputError(f"{key} is in mm unless it has a unit: write {key} {digits} in.") from None
    power = PROPERTIES.get(key, 1)
    if unit and (int(match[4] or 1) != power or key == "slope"):
        raise InputError(f"{unit}{match[4]} is not a unit for {key}.")
    return key, value * LENGTHS[unit.replace('"', "in") or "mm"] ** power


def plain(text: str) -> str:
    """In capitals, with one spelling for each sign."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).upper().split())


def split_prefix(text: str) -> tuple[str, str]:
    """`H-BEAM 400X200` as `HBEAM` and `400X200`. The text is `plain`."""
    start = re.search(r"[0-9]|$", text)
    assert start is not None
    return re.sub(r"[ ._-]", "", text[: start.start()]), text[start.start() :]


def number(text: str) -> float:
    """A decimal, or a fraction such as `3-1/2`."""
    match = _NUMBER.fullmatch(text.strip().replace(",", "."))
    if match is None or (match[4] and not int(match[4])):
        raise InputError(f"'{text.strip()}' is not a number." if text.strip() else "a number is missing.")
    return float(match[1]) if match[1] else int(match[2] or 0) + int(match[3]) / int(match[4])


def readings(text: str, count: int) -> list[tuple[float, ...]]:
    """Every way to read `count` numbers. Only `200.100.5.5.8` and its like have more than one."""
    text = re.sub(r" ?([X/.]) ?", r"\1", text)
    if re.search("[X ]", text):
        parts = re.split("[X /]", text)
    elif "," in text or "." not in text:
        parts = re.split("[./-]", text)
    elif count == 1:
        parts = [text]
    else:
        return list(_dotted(re.split("[./]", text), count))
    numbers = tuple(number(part) for part in parts)
    return [numbers] if len(numbers) == count else []


def _dotted(parts: list[str], count: int) -> Iterator[tuple[float, ...]]:
    """Each choice of the dots that are decimal points."""
    if not count <= len(parts) <= 2 * count:
        return
    for decimals in combinations(range(1, len(parts)), len(parts) - count):
        if all(re.fullmatch(r"\d?[1-9]|0", parts[at]) and at - 1 not in decimals for at in decimals):
            yield tuple(
                number(f"{part}.{parts[at + 1]}" if at + 1 in decimals else part)
                for at, part in enumerate(parts)
                if at not in decimals
            )
