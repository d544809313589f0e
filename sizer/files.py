"""Where the shipped data lies, and how an output is written."""

import os
from collections.abc import Iterator
from pathlib import Path
from uuid import uuid4

from sizer.errors import InputError


def data_folder(name: str) -> Path:
    """`catalogs` or `problems`: inside an installed wheel, or at the top of a checkout."""
    package = Path(__file__).parent
    shipped = package / "_data" / name
    return shipped if shipped.is_dir() else package.parent / name


def write_whole(path: Path, content: str | bytes | Iterator[bytes]) -> None:
    """Write a file whole or not at all: a failure leaves what was there before."""
    content = content.encode(errors="replace") if isinstance(content, str) else content
    target = path.resolve()
    draft = target.with_name(f".{uuid4().hex}.part")
    try:
        with draft.open("xb") as stream:
            stream.writelines([content] if isinstance(content, bytes) else content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            if not target.is_file():
                raise InputError(f"{path}: cannot write here, as it is not an ordinary file.")
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot write this file: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()
