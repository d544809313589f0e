"""From a file or a dict to a document: plain dicts, lists, numbers and texts."""

import json
import re
import tomllib
from collections.abc import Mapping, MutableMapping, Sequence
from numbers import Integral, Real
from os import PathLike, fsdecode
from typing import Any

import numpy as np

from sizer.errors import InputError, placed
from sizer.expressions import Scope
from sizer.inputs import limits
from sizer.inputs.fields import as_name

Document = dict[str, Any]
Keys = tuple[str | int, ...]  # that lead to a value; a number counts in a list

_FREE_TEXT = ("title", "not_checked")
_HINTS = {
    r"Cannot (overwrite|declare|redefine|mutate)|Duplicate": "This name is given twice. Keep one of the two.",
    r"Invalid value": 'Text and expressions take quotes, as in "span / 2"; true and false are lower case.',
    r"Expected newline|Unclosed": (
        'Check commas and brackets. Decimals take a point, and a number with a unit takes quotes: "20 mm".'
    ),
    r"Unescaped|Invalid hex": "Write a path with /, not \\.",
    r"Expected '='|Invalid initial": "Write key = value, with quotes around a key that has spaces or signs.",
}


def parse(text: str, suffix: str) -> Any:
    """TOML, or JSON."""
    try:
        if suffix.lower() == ".json" or text.lstrip().startswith("{"):
            return json.loads(text, object_pairs_hook=_json_table)
        return _toml(text)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}.") from None
    except RecursionError:
        raise InputError(f"brackets are nested deeper than the limit of {limits.DEPTH}.") from None
    except ValueError as error:
        raise InputError(_toml_fault(str(error), text)) from None


def _toml(text: str) -> Document:
    if re.search(rf"(?m)^[ \t\[]*(?:[\w\"' -]{{1,200}}\.){{{limits.DEPTH}}}", text):
        raise RecursionError  # the parser takes quadratic time over a long dotted key
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # What a word processor or a web page leaves in pasted text.
        mended = text.translate(str.maketrans("“”\xa0−", '"" -', "\u200b\ufeff"))
        if mended == text:
            raise
        return tomllib.loads(mended)


def _toml_fault(message: str, text: str) -> str:
    hint = next((f" {hint}" for sign, hint in _HINTS.items() if re.match(sign, message)), "")
    found = re.fullmatch(r"(.*) \(at (line (\d+), column \d+)\)", message, re.DOTALL)
    if not found:
        return f"not valid TOML: {message:.200}.{hint}"
    line = text.split("\n")[int(found[3]) - 1].strip()
    return f"{found[2]}: not valid TOML: {found[1]:.200}, in {line[:80]!r}.{hint}"


def _json_table(pairs: list[tuple[str, Any]]) -> Document:
    table: Document = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key '{key}' is given twice. Keep one of the two.")
        table[key] = value
    return table


def plain(given: Any, place: str = "") -> Any:
    """A copy in Python's own types, with names as keys. A key whose value is None counts as left out."""
    left = limits.VALUES

    def copy(value: Any, path: Keys) -> Any:
        nonlocal left
        kind = type(value)
        if kind is float or kind is int or kind is bool or (kind is str and value.isascii()):
            return value
        if kind is not dict and kind is not list:
            value = _own_type(value, path)
            if not isinstance(value, Mapping | Sequence) or isinstance(value, str):
                return value
        left -= len(value)
        if left < 0 or len(path) > limits.DEPTH:
            raise InputError(
                f"the problem is past the limit of {limits.VALUES:,} values, {limits.DEPTH} deep."
            )
        if kind is list or not isinstance(value, Mapping):
            return [copy(item, (*path, i)) for i, item in enumerate(value, 1)]
        table = {}
        for key, item in value.items():
            name = key if type(key) is str and key.isidentifier() else _key(key, path)
            if name in table:
                raise InputError(f"{_place(path)}: '{name}' is given twice. Keep one of the two.")
            if item is not None:
                table[name] = copy(item, (*path, name))
        return table

    return copy(given, (place,) if place else ())


def _own_type(value: Any, path: Keys) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = (value.astype(float) if value.dtype.kind == "f" else value).tolist()
    if isinstance(value, str | PathLike):
        # Through bytes, which drops any subclass and any half of a surrogate pair.
        return fsdecode(value).encode(errors="replace").decode()
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, bool | Mapping | Sequence) and not isinstance(value, bytes | bytearray):
        return value
    raise InputError(f"{_place(path)}: {value!r:.60} is not a number, a text, a list or a table.")


def _key(key: Any, path: Keys) -> str:
    own = _own_type(key, path)
    with placed(_place(path)):
        return as_name(own)


def _place(path: Keys) -> str:
    steps = (f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)
    return "".join(steps)[1:] or "the top of the file"


def own_key(table: Mapping[str, Any], key: str) -> str:
    """One of our keys as the user spelled it."""
    return key if key in table else next((own for own in table if own.lower() == key), key)


def lower_keys(table: MutableMapping[str, Any]) -> Document:
    lowered = {key.lower(): value for key, value in table.items()}
    if len(lowered) < len(table):
        twice = next(key for key in table if sum(own.lower() == key.lower() for own in table) > 1)
        raise InputError(f"'{twice}' is given twice. Keep one of the two.")
    return lowered


def filled(value: Any, scope: Scope, place: str) -> Any:
    """A copy with each `{name}` replaced by that parameter, in keys too."""
    if isinstance(value, str):
        if "{" not in value:
            return value
        with placed(place):
            is_free = any(key in place.lower().split(".") for key in _FREE_TEXT)
            return scope.text(value, strict=False) if is_free else scope.filled(value)
    if isinstance(value, list):
        items = []
        for item in value:
            new = filled(item, scope, place)
            items += new if isinstance(item, str) and isinstance(new, list) else [new]
            limits.within(len(items), limits.VALUES, "values", place)
        return items
    if isinstance(value, dict):
        table = {
            _filled_key(key, scope, place) if "{" in key else key: filled(item, scope, f"{place}.{key}")
            for key, item in value.items()
        }
        if len(table) < len(value):
            raise InputError(f"{place}: two keys are the same once their parameters are put in.")
        return table
    return value


def _filled_key(key: str, scope: Scope, place: str) -> str:
    with placed(place):
        return scope.text(key)
