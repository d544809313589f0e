"""What the program says, before it has a language."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

_PLAIN = frozenset({float, str})


class Message(str):
    """Reads as its English text, and keeps the template and values from which another language says it.

    The template is the key of its translations, so it is always a literal. A value is a number, another
    message, or a plain `str`: a name or the user's own text, which stays as written. Slicing, `+` and
    f-strings give a plain `str`, so join messages with `joined`.
    """

    template: str
    values: Mapping[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        message = super().__new__(cls, template.format(**values))
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        return (self.template,), dict(self.values)


def joined(parts: Iterable[str], separator: str = ", ") -> Message:
    """Each part keeps its own translation."""
    values = {f"part{place}": part for place, part in enumerate(parts)}
    return Message(separator.join(f"{{{name}}}" for name in values), **values)


def substituted(text: str, old: str, new: str) -> str:
    """As `str.replace`, in a message's values. Both texts keep their translations."""
    if old not in text:
        return text
    if isinstance(text, Message):
        inner = {
            key: substituted(each, old, new) for key, each in text.values.items() if isinstance(each, str)
        }
        return Message(text.template, **{**text.values, **inner})
    before, _, after = text.partition(old)
    return joined([before, new, substituted(after, old, new)], "") if before or after else new


def in_english(value: Any) -> Any:
    """A copy of nested dicts and lists with each message as a plain `str`, for what leaves the program."""
    kind = type(value)
    if kind is dict:
        # A large result holds a million numbers and names, so those cost no call.
        return {
            key if type(key) is str else in_english(key): item if type(item) in _PLAIN else in_english(item)
            for key, item in value.items()
        }
    if kind is list:
        return [item if type(item) in _PLAIN else in_english(item) for item in value]
    return str(value) if isinstance(value, Message) else value
