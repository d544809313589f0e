"""The files of catalogs/loads, and tables of the same shape in a problem file."""

import re
import tomllib
from collections.abc import Callable, Collection, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from sizer.errors import InputError, placed, suggest
from sizer.expressions import as_list
from sizer.files import data_folder
from sizer.messages import Message
from sizer.units import Quantity

Converter = Callable[[Any, Quantity], float]  # a number, expression or number with its unit, into N and mm
# A standard's name, and the kinds of load that it asks of every bridge.
Expected = tuple[str, tuple[str, ...]]
# The keys whose texts reach a report.
_WORDS = ("name", "recalled", "not_checked", "not_checked_over_piers", "about", "notes", "members")


def folded(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\s_:.-]", "", name).lower()


@cache
def shipped(name: str) -> dict[str, Any]:
    """The tables of a file, or the files of a folder, by name. Not to be changed."""
    path = data_folder("catalogs") / "loads" / name
    if path.is_dir():
        return {file.stem: _parse(file) for file in sorted(path.glob("*.toml"))}
    return _parse(path.with_suffix(".toml"))


def _parse(path: Path) -> dict[str, Any]:
    try:
        return _with_messages(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read this file of loads: {error}") from error


def _with_messages(value: Any, is_words: bool = False) -> Any:
    """Each text under a key of `_WORDS` as a message. A combination keeps the name that its standard gives it."""
    if isinstance(value, list):
        return [_with_messages(item, is_words) for item in value]
    if isinstance(value, dict):
        words = _WORDS[1:] if "factors" in value else _WORDS
        return {key: _with_messages(item, is_words or key in words) for key, item in value.items()}
    return (
        Message(value.replace("{", "{{").replace("}", "}}")) if is_words and isinstance(value, str) else value
    )


def look_up(name: str, among: Mapping[str, Any], what: str) -> tuple[str, dict[str, Any]]:
    """An entry and its key, by that key or one of its `aliases`, however spelt."""
    for key, entry in among.items():
        if folded(name) in map(folded, (key, *entry.get("aliases", ()))):
            return key, entry
    raise InputError(f"there is no {what} '{name}'. {suggest(name, among)}")


def recalled(owner: str, what: str) -> tuple[str, ...]:
    """The warning for figures that no one has compared with their standard."""
    note = Message(
        "{owner}: recalled, and not compared with the standard's text: {what}.", owner=owner, what=what
    )
    return (note,) if what else ()


class DataTable:
    """A table whose faults are told with their place."""

    def __init__(self, table: Any, keys: Collection[str], number: Converter, place: str) -> None:
        if not isinstance(table, Mapping):
            raise InputError(f"{place}: a table of key = value is wanted here, not {table!r:.40}.")
        self.given = {str(key).lower(): value for key, value in table.items()}
        self.place, self._number = place, number
        for key in self.given:
            if key not in keys:
                raise InputError(f"{place}: unknown key '{key}'. {suggest(key, keys)}")

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def listed(self, key: str) -> list[Any]:
        return as_list(self.given.get(key, []))

    def text(self, key: str, default: str = "") -> str:
        return _text(self.given.get(key, default))

    def texts(self, key: str) -> list[str]:
        return [_text(value) for value in self.listed(key)]

    def numbers(self, key: str, quantity: Quantity) -> tuple[float, ...]:
        """Each above zero."""
        values = tuple(self._converted(key, value, quantity) for value in self.listed(key))
        if min(values, default=1.0) <= 0:
            raise self.fault(key, "each must be more than 0. Loads act in the moving load's direction.")
        return values

    def number(
        self, key: str, quantity: Quantity, default: float | None = None, signed: bool = False
    ) -> float:
        if key not in self:
            if default is None:
                raise InputError(f"{self.place}: `{key}` is missing.")
            return default
        value = self._converted(key, self.given[key], quantity)
        if value < 0 and not signed:
            raise self.fault(key, "must not be negative.")
        return value

    def flag(self, key: str) -> bool:
        value = self.given.get(key, False)
        if not isinstance(value, bool):
            raise self.fault(key, f"write true or false, not {value!r:.40}.")
        return value

    def word(self, key: str, known: tuple[str, ...]) -> str:
        """The first of `known` unless given."""
        word = str(self.given.get(key, known[0])).lower()
        if word not in known:
            raise self.fault(key, f"'{word}' is not known here. {suggest(word, known)}")
        return word

    def table(self, key: str, keys: Collection[str]) -> "DataTable":
        return DataTable(self.given.get(key, {}), keys, self._number, f"{self.place}.{key}")

    def tables(self, key: str, keys: Collection[str]) -> list["DataTable"]:
        return [
            DataTable(table, keys, self._number, f"{self.place}.{key}[{number}]")
            for number, table in enumerate(self.listed(key), 1)
        ]

    def fault(self, key: str, cause: str) -> InputError:
        return InputError(f"{self.place}.{key}: {cause}")

    def _converted(self, key: str, value: Any, quantity: Quantity) -> float:
        with placed(f"{self.place}.{key}"):
            return self._number(value, quantity)


def _text(value: Any) -> str:
    return value if isinstance(value, Message) else str(value)


def expects(table: Mapping[str, Any]) -> Expected | None:
    return (table["expects"]["standard"], tuple(table["expects"]["loads"])) if "expects" in table else None
