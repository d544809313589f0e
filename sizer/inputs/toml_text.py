"""Changes to a document, and the same changes to its TOML text with the comments kept."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from itertools import takewhile
from typing import Any

from sizer.inputs.document import Document

Keys = tuple[str, ...]
Edit = tuple[Keys, Any]  # None deletes

# tomlkit keeps every comment, but takes some seconds for a megabyte or for thousands of new keys.
_EDITED_CHARACTERS = 100_000
_EDITED_KEYS = 600
_HEADER = re.compile(r"""[ \t]*\[\[?[ \t]*["']?([A-Za-z_]+)["']?[ \t]*(\.[^\n]*?)?\]\]?[ \t]*(#.*)?\n?""")
_COMMENT = re.compile(r"""(?:"(?:\\.|[^"\\\n])*+"|'[^'\n]*+'|[^#"'\n])*+(#.*)""")
_WIDTH = 110


def apply(table: MutableMapping[str, Any], keys: Keys, value: Any) -> None:
    for key in keys[:-1]:
        if key not in table:
            if value is None:
                return
            table[key] = {}
        table = table[key]
    if value is None:
        table.pop(keys[-1], None)
    else:
        table[keys[-1]] = value


def rewritten(text: str, edits: Sequence[Edit], document: Document) -> str:
    """`text` after the `edits`, which made `document` of it. Tables without a change stay as they are."""
    blocks = _blocks(text)
    for top in dict.fromkeys(keys[0] for keys, _ in edits):
        own = [edit for edit in edits if edit[0][0] == top]
        wanted = {top: document[top]} if top in document else {}
        at = next((i for i, (key, _) in enumerate(blocks) if key == top), len(blocks))
        old = "".join(block for key, block in blocks if key == top)
        new = _edited(old, own, wanted) or _comments(old) + dumps(wanted)
        blocks = [*blocks[:at], (top, new), *(block for block in blocks[at:] if block[0] != top)]
    joined = "".join(
        block if block.endswith("\n\n") or not block else block.rstrip() + "\n\n" for _, block in blocks
    )
    if _reads_as(joined, document):
        return joined.rstrip() + "\n"
    return _edited(text, edits, document) or _comments(text) + dumps(document)


def _blocks(text: str) -> list[tuple[str, str]]:
    """The runs of lines under one top-level table, each with the comments just above it."""
    blocks: list[tuple[str, list[str]]] = [("", [])]
    for line in re.findall(r".*\n|.+", text):
        header = _HEADER.fullmatch(line)
        if header and header[1] != blocks[-1][0]:
            lines = blocks[-1][1]
            above = len(list(takewhile(lambda one: one.lstrip().startswith("#"), reversed(lines))))
            blocks.append((header[1], [lines.pop() for _ in range(above)][::-1]))
        blocks[-1][1].append(line)
    return [(key, "".join(lines)) for key, lines in blocks]


def _edited(text: str, edits: Sequence[Edit], wanted: Document) -> str | None:
    if not text or len(text) > _EDITED_CHARACTERS or len(edits) > _EDITED_KEYS:
        return None
    import tomlkit

    try:
        document = tomlkit.parse(text.rstrip() + "\n")
        for keys, value in edits:
            table: Any = document
            while len(keys) > 1 and keys[0] in table:
                table, keys = table[keys[0]], keys[1:]
            if value is None:
                apply(table, keys, None)
                continue
            for key in reversed(keys[1:]):
                value = {key: value}
            is_header = table is document or (
                len(keys) > 1 and not isinstance(table, tomlkit.items.InlineTable)
            )
            table[keys[0]] = value if is_header else tomlkit.value(_value(value))
        edited = tomlkit.dumps(document)
    except (tomlkit.exceptions.TOMLKitError, ValueError):
        return None
    return edited if _reads_as(edited, wanted) else None


def _reads_as(text: str, document: Document) -> bool:
    """With the names in the same order, which is that of the result."""
    try:
        found = tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return found == document and all(
        list(found[key]) == list(table)
        for key, table in document.items()
        if isinstance(table, dict) and key.lower() == "groups"
    )


def _comments(text: str) -> str:
    """The comments of a table that is written anew, to stand above it."""
    found = (_COMMENT.match(line) for line in text.split("\n") if "#" in line)
    return "".join(f"{comment[1]}\n" for comment in found if comment)


def dumps(document: Mapping[str, Any]) -> str:
    """TOML with a line for each node, member and group."""
    return "\n".join(_table_lines(document, ())).strip() + "\n"


def _table_lines(table: Mapping[str, Any], path: Keys) -> Iterator[str]:
    lines = {
        key: f"{_key(key)} = {_value(value)}"
        for key, value in table.items()
        if path or not isinstance(value, dict)
    }
    nested = [key for key, value in table.items() if isinstance(value, dict)]
    # All or none of the tables inside get a header, which keeps their order.
    headed = nested if not path or any(len(lines[key]) > 2 * _WIDTH for key in nested) else []
    for key in headed:
        lines.pop(key, None)
    if path and (lines or not headed):
        yield f"\n[{'.'.join(map(_key, path))}]"
    yield from lines.values()
    for key in headed:
        yield from _table_lines(table[key], (*path, key))


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
