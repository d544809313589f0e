"""The report's words in another language, from the TOML tables in that language's folder.

`[labels]` holds the report's own texts. `[phrases]` and `[sentences]` hold patterns for what the rest of the
program says: `{0}` carries a name or number over as it stands, `{0*}` translates it as a phrase, and
`{0!}` matches only a phrase that the table holds in full.
"""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from sizer.errors import InputError

CONCERNS = " This concerns "
_FIELD = re.compile(r"\{(\d)([*!]?)\}")
_CHECK_NAME = re.compile(r"[a-z]+(-[a-z]+)+")
_SEPARATORS = ("; ", ": ", ", ")
# The program's own sentences are far shorter, and matching slows with the length.
_LONGEST = 2000


class Patterns:
    def __init__(self, table: Mapping[str, str]) -> None:
        self.exact = {text: other for text, other in table.items() if not _FIELD.search(text)}
        # The pattern with the most fixed text is the most specific.
        texts = sorted(table.keys() - self.exact.keys(), key=lambda text: (-len(_FIELD.sub("", text)), text))
        self._patterns = [(max(_FIELD.split(text)[::3], key=len), text, table[text]) for text in texts]

    def translate(self, text: str, language: "PatternLanguage") -> str | None:
        if text in self.exact:
            return self.exact[text]
        for fixed, pattern, other in self._patterns if len(text) <= _LONGEST else ():
            if fixed in text and (found := _compiled(pattern).fullmatch(text)):
                fields = {int(key): (found[f"f{key}"], mark) for key, mark in _FIELD.findall(pattern)}
                values = [language.field(*fields[key]) for key in sorted(fields)]
                if None not in values:
                    return other.format(*values)
        return None


class PatternLanguage:
    """What no table knows stays in English."""

    def __init__(self, code: str) -> None:
        self.code = code
        tables = read_tables(code)
        self._labels = tables["labels"]
        self._phrases, self._sentences = Patterns(tables["phrases"]), Patterns(tables["sentences"])
        self._known: dict[str, str] = {}

    def label(self, text: str, *values: object) -> str:
        return self._labels.get(text, text).format(*values)

    def sentence(self, text: str) -> str:
        own, concerns, names = text.partition(CONCERNS)
        if concerns:
            return f"{self.sentence(own)} {self.label('This concerns {0}.', self.names(names[:-1]))}"
        return self._sentences.translate(text, self) or text

    def names(self, text: str) -> str:
        """A list of names, whose count of further ones is translated."""
        return re.sub(r" and (\d+) more$", lambda found: " " + self.label("and {0} more", found[1]), text)

    def phrase(self, text: str) -> str:
        """A clause, position or description: piece by piece between its punctuation."""
        if self.code == "en":
            return text
        if text not in self._known:
            self._known[text] = self._phrases.exact.get(text) or self._by_pieces(self.names(text))
        return self._known[text]

    def field(self, text: str, mark: str) -> str | None:
        if mark == "!":
            return self._phrases.exact.get(text)
        return self.phrase(text) if mark else self.names(text)

    def check(self, name: str) -> str:
        words = self.phrase(name.replace("-", " "))
        return words[:1].upper() + words[1:]

    def _by_pieces(self, text: str) -> str:
        for separator in _SEPARATORS:
            if separator in text:
                return separator.join(map(self.phrase, text.split(separator)))
        words = text.replace("-", " ") if _CHECK_NAME.fullmatch(text) else text
        return self._phrases.translate(words, self) or text


@cache
def read_tables(code: str) -> dict[str, dict[str, str]]:
    tables: dict[str, dict[str, str]] = {"labels": {}, "phrases": {}, "sentences": {}}
    folders = {folder.name: folder for folder in Path(__file__).parent.glob("id")}
    if code != "en" and code not in folders:
        raise InputError(f"There is no report in '{code}'. Use one of {', '.join(['en', *folders])}.")
    for name in tables if code != "en" else ():
        tables[name] = tomllib.loads((folders[code] / f"{name}.toml").read_text(encoding="utf-8"))
    return tables


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    parts = _FIELD.split(pattern)
    fields = [f"(?P<f{key}>.+?)" for key in parts[1::3]]
    return re.compile("".join(re.escape(a) + b for a, b in zip(parts[::3], [*fields, ""], strict=True)), re.S)


@cache
def _indonesian() -> tuple[PatternLanguage, Patterns]:
    return PatternLanguage("id"), Patterns(read_tables("id")["labels"])


@cache
def by_patterns(text: str) -> str:
    language, labels = _indonesian()
    if (said := language.sentence(text)) != text:
        return said
    return labels.exact.get(text) or labels.translate(text, language) or language.phrase(text)
