"""What goes wrong by the user's input, said in the user's words."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from sizer.messages import Message, joined


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the likely mend."""

    def at(self, place: str) -> "InputError":
        """The same error, with a file or key in front."""
        return type(self)(f"{place}: {self}")


class MechanismError(InputError):
    """The structure can move without straining a member."""


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Puts this file or key, if there is one, in front of any `InputError` within."""
    try:
        yield
    except InputError as error:
        raise (error.at(place) if place else error) from None


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists a few."""
    names = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), names, n=1):
        return f"Did you mean '{names[near[0]]}'?"
    return f"Known: {some(names.values())}." if names else "None is defined."


def some(names: Iterable[str], most: int = 12) -> Message:
    """The first few names, and how many more there are."""
    every = list(names)
    if len(every) <= most:
        return joined(every)
    return Message("{names} and {count} more", names=joined(every[:most]), count=len(every) - most)


def listed(names: list[str]) -> Message:
    """A few names as in a sentence: A, B and C."""
    if 1 < len(names) <= 8:
        return Message("{names} and {last}", names=joined(names[:-1]), last=names[-1])
    return some(names, 8)
