"""A result as the JSON that `--json` prints."""

import json
import re
from contextlib import suppress

from pydantic_core import PydanticSerializationError, to_json

from sizer.evaluate.result.result import Result, Worded


def json_text(result: Result) -> str:
    """In ASCII, which any terminal can take. Raises `ValueError` on a number that JSON does not have.

    pydantic indents a large result ten times quicker than `json`, which judges whatever is in doubt.
    """
    record = dict(Worded(result))
    with suppress(PydanticSerializationError):
        text = to_json(record, indent=1)
        if b"NaN" not in text and b"Infinity" not in text:
            return (text if text.isascii() else re.sub(rb"[\x80-\xff]+", _escaped, text)).decode()
    return json.dumps(record, indent=1, allow_nan=False)


def _escaped(found: re.Match[bytes]) -> bytes:
    return json.dumps(found[0].decode())[1:-1].encode()
