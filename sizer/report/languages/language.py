"""Says a message in one language, from that language's .po file."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from sizer.errors import InputError
from sizer.messages import Message

FOLDER = Path(__file__).parent


def languages() -> list[str]:
    return ["en", *sorted(path.stem for path in FOLDER.glob("*.po"))]


class Language:
    """A template that has no translation stays in English."""

    def __init__(self, code: str = "en") -> None:
        if code not in languages():
            raise InputError(f"There is no report in '{code}'. Use one of {', '.join(languages())}.")
        self.code = code
        self._translations = {} if code == "en" else _translations(FOLDER / f"{code}.po")

    def say(self, text: str) -> str:
        """A message by its template's translation, with its values said in turn. Other text stays as written."""

        if not (isinstance(text, Message) and self._translations):
            return str(text)
        values = {
            name: self.say(each) if isinstance(each, Message) else each for name, each in text.values.items()
        }
        return self._translations.get(text.template, text.template).format(**values)

    def check(self, name: str) -> str:
        """A check's name as a heading.

        The name is a result key and a message at once: `Message("tension-yield")`, or
        `Message("{ply}-bearing", ply=Message("flange"))`. A plain name is looked up as a template, since a
        user's own design code gives its checks the usual names.
        """
        said = self.say(name) if isinstance(name, Message) else self._translations.get(name, name)

        words = said.replace("-", " ") if said == name else said
        return words[:1].upper() + words[1:]


@cache
def _translations(path: Path) -> Mapping[str, str]:
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}
