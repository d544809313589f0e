"""The columns that a caller wants, and how a header is matched to them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from sizer.tables.cells import Cell
from sizer.tables.unit_names import is_unit
from sizer.units import Quantity

Kind = Quantity | Literal["text", "name", "flag"]

_LABEL = ("name", "nama", "id", "label", "kode", "no", "nomor", "number")
_NODE = ("node", "joint", "titik", "titik buhul", "buhul", "simpul", "titik simpul", "nodal", "point")
_MEMBER = ("member", "batang", "elemen", "element", "frame", "bar")


def _numbered(nouns: tuple[str, ...]) -> tuple[str, ...]:
    before = [f"{label} {noun}" for noun in nouns for label in _LABEL]
    return (*nouns, *before, *(f"{noun} {label}" for noun in nouns for label in _LABEL))


def _end(*words: str) -> tuple[str, ...]:
    after = [f"{noun} {word}" for noun in (*_NODE, "ujung", "end") for word in words]
    return (*after, *(f"{word} {noun}" for noun in _NODE for word in words), *filter(str.isalpha, words))


# By a column's name or alias.
COMMON_NAMES: dict[str, tuple[str, ...]] = {
    "name": _LABEL,
    "node": (*_numbered(_NODE), *_LABEL),
    "member": (*_numbered(_MEMBER), *_LABEL),
    "start": _end("start", "i", "from", "awal", "dari", "pangkal", "1"),
    "end": (*_end("end", "j", "to", "akhir", "ke", "2"), "ujung"),
    "group": ("grup", "kelompok", "group name", "nama grup", "kelompok batang", "grup batang"),
    "case": ("load case", "kasus", "kasus beban", "jenis beban", "load pattern", "beban", "load"),
    "combination": ("combo", "load combination", "kombinasi", "kombinasi beban"),
    "length": ("panjang", "panjang batang", "member length", "L"),
    "tension": ("tarik", "gaya tarik", "tension force", "tarik maks", "gaya tarik maksimum"),
    "compression": ("tekan", "desak", "gaya tekan", "compression force", "tekan maks", "gaya tekan maksimum"),
    "moment_x": ("momen x", "Mux", "Mx", "momen", "moment", "Mu"),
    "moment_y": ("momen y", "Muy", "My"),
    "shear": ("geser", "gaya geser", "lintang", "gaya lintang", "shear force", "Vu", "V"),
    "section": ("profil", "penampang", "profile", "nama profil", "designation"),
    "material": ("bahan", "mutu", "mutu baja"),
    "area": ("luas", "luas penampang", "A", "Ag"),
    "mass": ("massa", "berat", "weight"),
    "support": ("tumpuan", "perletakan", "restraint"),
    **{
        axis: (f"koordinat {axis}", f"{axis} coordinate", f"coord {axis}", f"global {axis}") for axis in "xyz"
    },
    **{f"f{axis}": (f"force {axis}", f"gaya {axis}", f"beban {axis}", f"P{axis}") for axis in "xyz"},
    **{f"m{axis}": (f"moment {axis}", f"momen {axis}") for axis in "xyz"},
}

_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_LONGEST_HEADER = 120


@dataclass(frozen=True)
class Column:
    """`text` is kept as typed, a `name` reads `1.0` as `1`, and a `flag` is yes or no."""

    name: str
    kind: Kind = "text"
    aliases: tuple[str, ...] = ()
    required: bool = False


@dataclass(frozen=True)
class Heading:
    """A cell of the header, and the column that it names."""

    index: int
    text: str
    column: Column
    unit: str
    rank: int  # 0, but higher for each vaguer word such as `Name` or `No`


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A word without its letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


class Vocabulary:
    """Every word by which these columns are known. A caller's own words come before the common ones."""

    def __init__(self, columns: Sequence[Column]) -> None:
        own = [(column, (column.name,)) for column in columns]
        aliases = [(column, column.aliases) for column in columns]
        common = [(c, COMMON_NAMES.get(word, ())) for c in columns for word in (c.name, *c.aliases)]
        self._known: dict[str, tuple[Column, int]] = {}
        for column, words in (*own, *aliases, *common):
            for word in words:
                rank = 1 + _LABEL.index(word) if word in _LABEL else 0
                self._known.setdefault(key(word), (column, rank))

    def headings(self, cells: Sequence[Cell]) -> list[Heading]:
        found = (self._match(index, cell) for index, cell in enumerate(cells) if isinstance(cell, str))
        return [heading for heading in found if heading]

    def _match(self, index: int, text: str) -> Heading | None:
        if len(text) > _LONGEST_HEADER:
            return None
        for words, notes in _readings(text):
            if known := self._known.get(key(words)):
                column, rank = known
                # `Panjang (L)` and `Tarik (+)` name no unit.
                units = [n for n in notes if is_unit(n) or (key(n) and not self._names(n, column))]
                return Heading(index, text, column, " ".join(units), rank)
        return None

    def _names(self, word: str, column: Column) -> bool:
        return key(word) in self._known and self._known[key(word)][0] == column


def _readings(text: str) -> Iterator[tuple[str, list[str]]]:
    """The ways to part a header into a name and its unit."""
    notes = [(curved or square).strip() for curved, square in _BRACKETS.findall(text)]
    if not any(map(is_unit, notes)):
        yield text, []
    words = _BRACKETS.sub(" ", text).strip()
    yield words, notes
    for gap in re.finditer(r"[ _,/-]+(?:in |dalam )?", words):
        if is_unit(unit := words[gap.end() :]):
            yield words[: gap.start()], [*notes, unit]
