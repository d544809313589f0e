"""The options that several commands share, and the guard on output files."""

import os
from collections.abc import Iterable
from contextlib import suppress
from math import isfinite
from pathlib import Path
from typing import Annotated, Any

import typer

from sizer.errors import InputError, placed

OFFICE_FORMATS = frozenset({".csv", ".doc", ".docx", ".html", ".pdf", ".xls", ".xlsx"})

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="A problem file, TOML or JSON.", show_default=False)
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter. May be repeated."),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Allow an output to replace an input file.")]


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not (isfinite(seconds) and seconds > 0):
        raise typer.BadParameter("give a number of seconds above 0.")
    return seconds


TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="S", callback=_positive, help="Stop after this many seconds, with the best so far."),
]
Prove = Annotated[
    bool,
    typer.Option("--prove", help="Spend the rest of the time limit (60 s unless given) on the lower bound."),
]


def output(suffix: str, purpose: str) -> Any:
    """An option that names a file to write. It refuses a name that promises another format, as that would not open."""

    def named(path: Path | None) -> Path | None:
        if path and path.suffix.lower() in OFFICE_FORMATS - {suffix}:
            pdf = " A browser prints it to PDF." * (suffix == ".html")
            raise typer.BadParameter(f"this is written as {suffix}, so give a name that ends in it.{pdf}")
        return path

    return typer.Option(metavar=f"OUT{suffix}", callback=named, help=purpose)


def parameters(settings: list[str] | None) -> dict[str, Any]:
    values = {}
    for setting in settings or ():
        name, _, value = (part.strip() for part in setting.partition("="))
        if not (name and value):
            raise InputError(f"--set {setting}: write NAME=VALUE, such as --set depth=2.5.")
        if name in values:
            raise InputError(f"--set {name}: this parameter is set twice.")
        values[name] = _value(value)
    return values


def varied(options: list[str] | None, fixed: dict[str, Any]) -> dict[str, Iterable[Any]]:
    from sizer.studies.grid import stepped

    lists: dict[str, Iterable[Any]] = {}
    for option in options or ():
        name, _, text = (part.strip() for part in option.partition("="))
        if not (name and text):
            raise InputError(f"--vary {option}: write NAME=START:STOP:STEP or NAME=A,B,C.")
        if name in lists or name in fixed:
            raise InputError(f"--vary {name}: this parameter is given twice.")
        with placed(f"--vary {option}"):
            lists[name] = stepped(text) or [_value(each) for each in text.split(",")]
    return lists


def _value(text: str) -> Any:
    """A number where the text is one, else the text: an expression, or a word."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text.strip()


def guard_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path], overwrite: bool = False) -> None:
    """Refuse before the work what could not, or should not, be written after it."""
    read = [path for path in inputs if path.exists()]
    taken = set()
    for path in filter(None, outputs):
        try:
            with suppress(FileNotFoundError, NotADirectoryError):
                path.stat()
        except OSError as error:
            raise InputError(f"{path}: cannot write here: {error.strerror}.") from error
        if not path.resolve().parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist.")
        if not os.access(path.resolve().parent, os.W_OK):
            raise InputError(f"{path}: cannot write in the folder {path.parent}.")
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is not an ordinary file. Give a file's name.")
        if path.resolve() in taken:
            raise InputError(f"{path}: two outputs would go to this one file.")
        taken.add(path.resolve())
        if not overwrite and path.exists() and any(path.samefile(each) for each in read):
            raise InputError(f"{path}: this is an input. Choose another name, or add --overwrite.")
