"""`--dxf`: one drawing of all plates, or a folder with a file for each mark."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sizer.cli.options import OFFICE_FORMATS, guard_outputs
from sizer.errors import InputError, some
from sizer.files import write_whole
from sizer.report.languages import Language

if TYPE_CHECKING:
    from sizer.evaluate import Result


class DxfTarget(NamedTuple):
    path: Path
    is_folder: bool


def dxf_target(
    name: str | None, others: list[Path | None], inputs: Iterable[Path], overwrite: bool
) -> DxfTarget | None:
    """Refuses before the work what could not be written after it."""
    if name is None:
        return None
    if not name.strip():
        raise InputError("--dxf: give the name of a .dxf file, or of a folder.")
    path = Path(name)
    said_folder = os.path.isdir(path) or name.endswith(("/", os.sep))
    if not said_folder and path.suffix.lower() in {*OFFICE_FORMATS, ".dwg"}:
        raise InputError(
            f"{path}: the plates are written as .dxf, so give a name that ends in it, or a folder."
        )
    is_folder = said_folder or path.suffix.lower() != ".dxf"
    if is_folder and os.path.lexists(path) and not path.is_dir():
        raise InputError(f"{path}: this is no folder. Give a folder, or a name that ends in .dxf.")
    if not os.path.isdir(path):
        guard_outputs([*others, path], inputs, overwrite)
    elif not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot write in this folder.")
    return DxfTarget(path, is_folder)


def write_plates(result: "Result", target: DxfTarget, language: Language) -> None:
    """Nothing is ever deleted, so what is left from another run is named."""
    from sizer.report.console import warn
    from sizer.report.dxf import dxf
    from sizer.report.workshop.templates import FILE_NAME, plate_drawings

    path, (templates, heading, left_out) = target.path, plate_drawings(result)
    if result.design is None:
        templates = {}
        warn(f"{path} is not written, as no design passes.")
    elif not templates:
        warn(f"{path} is not written, as the design has no plates to draw. {' '.join(left_out)}".rstrip())
    else:
        files = {path: list(templates.values())}
        if target.is_folder:
            _make_folder(path)
            files = {path / name: [template] for name, template in templates.items()}
        for file, drawn in files.items():
            write_whole(file, dxf(drawn, heading, language))
        if result.status == "fail":
            warn(f"{path}: the design fails, and each plate's drawing says so. Do not cut from them.")
        for sentence in left_out:
            warn(f"{path}: {sentence}")
    if path.is_dir():
        names = sorted(each.name for each in path.iterdir())
        if stale := [name for name in names if FILE_NAME.fullmatch(name) and name not in templates]:
            warn(
                f"{path} holds plates that are NOT of this design. Remove them before cutting: {some(stale, 40)}."
            )
    elif path.exists() and not templates:
        warn(f"{path} is left from an earlier run, and is NOT of this design.")


def _make_folder(path: Path) -> None:
    try:
        path.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot make this folder: {error.strerror}.") from error
