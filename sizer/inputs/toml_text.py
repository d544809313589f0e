"""Changes to a document, and the same changes to its TOML text with the comments kept."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, MutableMapping, Sequence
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
    """None where tomlkit would be slow, or the text's layout does not take the edits."""
    if not text or len(text) > _EDITED_CHARACTERS or len(edits) > _EDITED_KEYS:
        return None
    import tomlkit

    try:
        document = tomlkit.parse(text.rstrip() + "\n")
        appended = [line for keys, value in edits for line in _set(document, keys, value)]
        edited = "\n".join([tomlkit.dumps(document).rstrip(), *appended]) + "\n"
    except (tomlkit.exceptions.TOMLKitError, ValueError):
        return None
    return next((one for one in (_neatened(edited), edited) if _reads_as(one, wanted)), None)


def _neatened(text: str) -> str:
    """tomlkit adds a key below the comments that belong to the next table, and without spaces."""
    added = r"(?:section|stitches|thickness) = "
    text = re.sub(rf"\n(\n(?:#.*\n)++)((?:{added}.*\n)++)(?=\[)", r"\n\2\1", text)
    text = re.sub(rf"(?m)^({added}.*\n)(?=\[)", r"\1\n", text)
    return re.sub(rf'(, {added}(?:"[^"\n]*"|[\d.]+))\}}', r"\1 }", text)


def _set(document: Any, keys: Keys, value: Any) -> Iterable[str]:
    """Sets a value in its table, or gives the lines of a new table for the end of the text."""
    import tomlkit

    table, depth = document, 0
    while depth < len(keys) - 1 and keys[depth] in table:
        table, depth = table[keys[depth]], depth + 1
    if value is None:
        apply(table, keys[depth:], None)
        return ()
    for key in reversed(keys[depth + 1 :]):
        value = {key: value}
    inline = isinstance(table, tomlkit.items.InlineTable)
    rows = isinstance(value, dict) and all(isinstance(item, dict) for item in value.values())
    if not inline and (table is document or (rows and depth == len(keys) - 1)):
        table.pop(keys[depth], None)
        return _table_lines(value, keys[: depth + 1])
    is_header = not inline and depth < len(keys) - 1
    table[keys[depth]] = value if is_header else tomlkit.value(_value(value))
    return ()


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
    nested = [key for key, value in table.items() if isinstance(value, dict)]
    headed = path in ((), ("parts",), ("loads",)) or "nodal" in nested
    lines = {
        key: _line(key, value) for key, value in table.items() if not (headed and isinstance(value, dict))
    }
    # All or none of the tables inside get a header, which keeps their order.
    headed = headed or any(len(lines[key]) > 2 * _WIDTH for key in nested)
    own = [line for key, line in lines.items() if not (headed and isinstance(table[key], dict))]
    if path and (own or not nested):
        yield f"\n[{'.'.join(map(_key, path))}]"
    yield from own
    for key in nested if headed else ():
        yield from _table_lines(table[key], (*path, key))


def _line(key: str, value: Any) -> str:
    line = f"{_key(key)} = {_value(value)}"
    if len(line) <= _WIDTH or not isinstance(value, list):
        return line
    items = [f"{_value(item)}," for item in value]
    across = max(1, _WIDTH // (max(map(len, items), default=0) + 2))
    rows = (" ".join(items[start : start + across]) for start in range(0, len(items), across))
    return f"{_key(key)} = [\n" + "".join(f"  {row}\n" for row in rows) + "]"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
