"""Designations that name a row of the `aisc` or `en` catalog: W14X90, Pipe10STD, HE 200 A."""

import re
from collections.abc import Mapping
from functools import cache
from math import dist, log

from sizer.errors import InputError, some
from sizer.sections.designation import number, plain, split_prefix
from sizer.sections.shipped import CATALOGS, CatalogRow, table

Key = tuple[tuple[float, ...], str]  # the numbers, and a pipe's weight class

_TABLES = [(catalog, name) for catalog in ("aisc", "en") for name in CATALOGS[catalog]]
PREFIXES = {name.partition("-")[0].upper(): catalog for catalog, name in _TABLES}
_EXAMPLES = {"HSS": " HSS sizes are in inches; in millimetres write SHS, RHS or PIPE."}


def european_order(prefix: str, rest: str) -> tuple[str, str]:
    """`HE 200 A` as `HEA 200`."""
    if prefix == "HE" and rest[-1:].isalpha():
        return prefix + rest[-1], rest[:-1].strip(" -")
    return prefix, rest


def _key(rest: str) -> Key:
    match = re.fullmatch(r'(.*?)"? ?(STD|XXS|XS)?', rest)
    assert match is not None
    return tuple(round(number(part), 4) for part in match[1].split("X")), match[2] or ""


@cache
def _rows(prefix: str) -> Mapping[Key, CatalogRow]:
    return {
        _key(split_prefix(plain(row.name))[1]): row
        for catalog, name in _TABLES
        if name.partition("-")[0].upper() == prefix
        for row in table(catalog, name)
    }


def named_row(prefix: str, rest: str) -> CatalogRow | None:
    try:
        return _rows(prefix).get(_key(rest)) if prefix in PREFIXES else None
    except InputError:
        return None


def not_listed(prefix: str, rest: str) -> InputError:
    """The refusal of a name that its catalog lacks, with the nearest that it has."""
    numbers = [log(max(value, 1e-3)) for value in _key(rest)[0]]

    def distance(key: Key) -> tuple[int, float, float]:
        own = [log(value) for value in key[0]]
        shared = min(len(own), len(numbers))
        return abs(len(own) - len(numbers)), abs(own[0] - numbers[0]), dist(own[:shared], numbers[:shared])

    nearest = (_rows(prefix)[key].name for key in sorted(_rows(prefix), key=distance)[:3])
    hint = _EXAMPLES.get(prefix, "")
    return InputError(f"it is not in the {PREFIXES[prefix]} catalog. Nearest: {some(nearest)}.{hint}")
