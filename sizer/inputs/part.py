"""One part of a file as it is read: its names, and its way to what the parts share."""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass

from sizer.errors import InputError, listed, some, suggest
from sizer.expressions import Scope
from sizer.inputs.catalogs import Catalogs
from sizer.inputs.document import own_key
from sizer.inputs.fields import as_name
from sizer.inputs.materials import Materials
from sizer.inputs.schema.content import Content, PartContent
from sizer.inputs.schema.structure import GroupTable
from sizer.inputs.sheets import Sheets
from sizer.inputs.source import source_of
from sizer.messages import Message
from sizer.model import Problem
from sizer.tables import Table

_RANGE = re.compile(r"(?P<stem>.*?)(?P<first>\d{1,9})\s*\.\.\s*(?P<again>.*?)(?P<last>\d{1,9})")


def is_pattern(name: str) -> bool:
    return "*" in name or "?" in name


def matching(pattern: str, names: Iterable[str]) -> list[str]:
    """`*` stands for any text and `?` for one letter."""
    *pieces, last = (re.escape(piece).replace(r"\?", ".") for piece in pattern.split("*"))
    # Atomic groups, so that many stars cannot take exponential time.
    head = pieces[0] + "".join(f"(?>.*?{piece})" for piece in pieces[1:]) + ".*" if pieces else ""
    return list(filter(re.compile(head + last, re.DOTALL).fullmatch, names))


@dataclass
class Part:
    """The top level of a file is the part without a name."""

    name: str
    content: Content
    scope: Scope
    materials: Materials
    catalogs: Catalogs
    sheets: Sheets

    def __post_init__(self) -> None:
        self.units = self.scope.units
        self.count = self.content.count if isinstance(self.content, PartContent) else 1
        self.flat = isinstance(self.content, PartContent) and self.content.flat
        # The file's entries, to which `TableEntries` adds those of its tables.
        self.nodes, self.supports = dict(self.content.nodes), dict(self.content.supports)
        self.members = dict(self.content.members)
        self.row_groups: dict[str, GroupTable] = {}  # the file's own override these
        self.row_loads: list[tuple[str, str, dict[str, float], str]] = []  # case, node, components, place
        self.places: dict[tuple[str, ...], str] = {}  # of the entries that came from tables
        # The tables that give no force and have columns that were not read, each with its members.
        self.forceless: list[tuple[Table, list[str]]] = []

    def warn(self, template: str, /, **values: object) -> None:
        """As for any `Message`, the template is a literal."""
        self.scope.notes.append(Message(template, **values))

    def warn_of(self, names: Collection[str], template: str, /, **values: object) -> None:
        """If there are any, with the first few as the template's `{names}`."""
        if names:
            self.scope.notes.append(Message(template, names=some(names), **values))

    def place(self, *keys: str) -> str:
        """Where an entry stands, as a message names it."""
        return self.places.get(keys) or ".".join(self.keys(*keys))

    def keys(self, *keys: str) -> tuple[str, ...]:
        return ("parts", self.name, *keys) if self.name else keys

    def full(self, name: str) -> str:
        return f"{self.name}/{name}" if self.name else name

    def own(self, names: Iterable[str]) -> list[str]:
        """Those of these full names that are this part's. At the top level, all."""
        prefix = self.full("")
        return [name for name in names if name.startswith(prefix)]

    def one(self, name: str, among: Collection[str], what: str, place: str) -> str:
        """The full name: this part's own if it has one, else another part's or the top level's."""
        for full in (self.full(name), name):
            if full in among:
                return full
        known = [full.removeprefix(self.full("")) for full in among]
        raise InputError(f"{place}: there is no {what} '{name}'. {suggest(name, known[:5000])}")

    def select(self, names: Iterable[str], among: Collection[str], what: str, place: str) -> tuple[str, ...]:
        """Full names, each once and in order, from names, patterns, ranges and lists with commas."""
        return tuple(dict.fromkeys(full for name in names for full in self._some(name, among, what, place)))

    def _some(self, name: str, among: Collection[str], what: str, place: str) -> list[str]:
        if self.full(name) in among or name in among:
            return [self.one(name, among, what, place)]
        if "," in name and name.strip(", "):
            return list(self.select(map(as_name, filter(str.strip, name.split(","))), among, what, place))
        if is_pattern(name):
            found = matching(self.full(name), among)
            if self.name and (not found or what == "group"):  # a part's groups include the shared ones
                found += matching(name, (full for full in among if "/" in name or "/" not in full))
            if found:
                return found
            raise InputError(f"{place}: no {what} matches '{name}'. {suggest(name, list(among)[:5000])}")
        if len(name) < 200 and (ends := _RANGE.fullmatch(name)) and ends["stem"].endswith(ends["again"]):
            first, last = int(ends["first"]), int(ends["last"])
            step, width = 1 if last >= first else -1, min(len(ends["first"]), len(ends["last"]))
            width = width if "0" in (ends["first"][0], ends["last"][0]) else 0
            numbers = range(first, last + step, step)
            return [self.one(f"{ends['stem']}{n:0{width}}", among, what, place) for n in numbers]
        return [self.one(name, among, what, place)]


Parts = Sequence[Part]  # the first is the top level


def twins(named: Iterable[tuple[str, Hashable]]) -> list[str]:
    """Each name that has the same key as an earlier one, together with that one."""
    seen: dict[Hashable, str] = {}
    return [listed([first, name]) for name, key in named if (first := seen.setdefault(key, name)) != name]


def locate(problem: Problem, name: str) -> tuple[tuple[str, ...], str]:
    """The keys that lead to a name's part in the file, and the name within it."""
    part, _, local = name.partition("/")
    document = source_of(problem).document
    parts = document.get(own_key(document, "parts"), {})
    return (("parts", part), local) if local and part in parts else ((), name)
