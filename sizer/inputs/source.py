"""What was read, kept with the problem so that it can be varied and saved without the user's files."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sizer.errors import InputError
from sizer.model import Problem


@dataclass(frozen=True)
class Source:
    document: Mapping[str, Any]  # as written
    folder: Path  # where its tables are looked for
    name: str = ""  # the file as the user named it; empty for a dict
    text: str = ""  # the file's text; empty for a dict
    overrides: Mapping[str, Any] = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)  # in force: numbers, or text as written
    parameter_units: Mapping[str, str] = field(default_factory=dict)  # of bare ones, where their use shows it
    tables: Mapping[str, bytes] = field(default_factory=dict)  # by the name that the document gives each

    @property
    def files(self) -> tuple[Path, ...]:
        """Every file that was read, for no output to overwrite."""
        names = [Path(self.name).name] if self.name else []
        return tuple(self.path(name).resolve() for name in (*names, *self.tables))

    def path(self, name: str) -> Path:
        return self.folder / name.replace("\\", "/")


def source_of(problem: Problem) -> Source:
    if not isinstance(problem.source, Source):
        raise InputError("this problem was not read by `load`, so it cannot be varied or saved.")
    return problem.source


def fingerprint(problem: Problem) -> str:
    """A digest of all inputs: the same on any machine, and whatever the file's name, layout and comments."""
    source = source_of(problem)
    tables = {name: hashlib.sha256(data).hexdigest() for name, data in sorted(source.tables.items())}
    content = json.dumps([source.document, sorted(source.overrides.items()), tables])
    return hashlib.sha256(content.encode()).hexdigest()
