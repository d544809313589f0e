"""The words of clauses. Each text is built once and kept, so a search pays only for looking it up.

The `words` of `said` and `cite` are templates, as a `Message`'s are, and so always literals. In any clause
`{}` stands for the clause of the step before; in a template that is `{clause}`.
"""

from functools import lru_cache

from sizer.messages import Message, joined, substituted

_kept = lru_cache(maxsize=4096, typed=True)


@_kept
def said(words: str, /, **values: str) -> Message:
    return Message(words, **values, clause="{}")


@_kept
def cite(article: str, words: str, /, **values: str) -> Message:
    """Such as `F7, yielding`."""
    return joined([article, said(words, **values)])


@_kept
def around(clause: str, earlier: str) -> str:
    return substituted(clause, "{}", earlier)


@_kept
def in_turn(separator: str, *parts: str) -> Message:
    return joined(parts, separator)


def borrowed(source: str) -> Message:
    """Another standard's rule."""
    return said("as {source}", source=source)


def completed_by(article: str, source: str) -> Message:
    return said("{article} with {source}", article=article, source=source)


def branching(value: str, condition: str, otherwise: str) -> Message:
    """A formula of two branches."""
    return said(
        "{value} if {condition} else {otherwise}", value=value, condition=condition, otherwise=otherwise
    )
