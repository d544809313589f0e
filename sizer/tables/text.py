"""From a file to its text: the one place that decodes."""

import codecs
import re
import stat
from pathlib import Path

from sizer.errors import InputError
from sizer.messages import Message
from sizer.tables import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


def read_bytes(path: str | Path) -> bytes:
    """A file's content, unless it is missing, unreadable or over the limit on size."""
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path}: this is a folder. Name a file.")
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is not an ordinary file.")
        check_size(status.st_size, str(path))
        with Path(path).open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read this file: {getattr(error, 'strerror', error)}.") from error
    check_size(len(data), str(path))
    return data


def check_size(size: int, filename: str) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{filename}: the file is too large: {size / limits.MEGABYTE:,.1f} MB, and the limit is "
            f"{limits.FILE_BYTES // limits.MEGABYTE} MB. Keep only what the model needs."
        )


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252 as text, with every line end a newline."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"the file looks like {encoding.upper()} text, but byte {error.start} is not. "
                "It may be damaged, or not text at all. Save it again as UTF-8."
            ) from None
        text = _legacy(data)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("this is not a text file. Save it again as UTF-8 text.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def encoding_notes(data: bytes, filename: str) -> list[str]:
    """A warning where text is not Unicode: nothing in such a file says which code page it is in."""
    if _marked_encoding(data) or data.decode("utf-8", errors="ignore").encode() == data:
        return []
    note = Message(
        "{file}: it is not UTF-8, and was read as Windows-1252. If its names look garbled, save it as UTF-8.",
        file=filename,
    )
    return [note]


def _legacy(data: bytes) -> str:
    """Windows-1252, unless it is mostly UTF-8 with a few bytes pasted in from such a file."""
    valid = data.decode("utf-8", errors="ignore")
    letters = len(valid) - len(valid.encode("ascii", errors="ignore"))
    if letters <= len(data) - len(valid.encode()):
        return data.decode("cp1252", errors="replace")
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
    return data.decode("utf-8", errors="surrogateescape").translate(strays)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each Latin letter.
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def tidy(text: str) -> str:
    """Without invisible characters, and with each run of any kind of space as one plain space."""
    return " ".join((text if text.isascii() else _INVISIBLE.sub("", text)).split())


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def quoted(value: object) -> str:
    """A cell as a message shows it: short, and safe to print."""
    text = printable(str(value)[:61])
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"
