"""The commands that lead to a problem file: `sizer new`, `sizer sections` and `sizer import`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from sizer.cli.options import guard_outputs
from sizer.errors import InputError
from sizer.files import write_whole

Replace = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]
_TEMPLATES = "warren, warren-verticals, pratt, howe, k, fink, howe-roof, tied-arch, grid or tower."
_PATTERNS = "A catalog, family, name or pattern: aisc:W, WF, 'SHS 100x*'."
# Each column of `sizer sections`: its title, the section's figure, and the size of its unit.
_FIGURES = (
    ("A (cm²)", "area", 1e2),
    ("Ix (cm⁴)", "ix", 1e4),
    ("Iy (cm⁴)", "iy", 1e4),
    ("Zx (cm³)", "zx", 1e3),
    ("Zy (cm³)", "zy", 1e3),
    ("rx (cm)", "rx", 10),
    ("ry (cm)", "ry", 10),
    ("r min (cm)", "r_min", 10),
    ("J (cm⁴)", "j", 1e4),
    ("Cw (cm⁶)", "cw", 1e6),
)


def new(
    template: Annotated[str, typer.Argument(metavar="TEMPLATE", help=_TEMPLATES)],
    out: Annotated[Path | None, typer.Option(metavar="OUT.toml", help="Default: TEMPLATE.toml.")] = None,
    overwrite: Replace = False,
) -> None:
    """Write a short problem file to start from."""
    from sizer.inputs.templates import starter

    text = starter(template)
    path = out or Path(f"{template.strip().lower()}.toml")
    _require_free(path, overwrite)
    write_whole(path, text)
    print(f"Wrote {path}. Edit it, then run: sizer size {path}")


def sections(
    pattern: Annotated[str, typer.Argument(metavar="[PATTERN]", help=_PATTERNS)] = "jis",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in mm and kg/m.")] = False,
) -> None:
    """List sections and their properties. The catalogs are jis, aisc and en."""
    from sizer.model import Material
    from sizer.report.amounts import figure
    from sizer.report.console import console, print_table, say
    from sizer.sections import list_sections

    found, density = list_sections(pattern), Material("steel").density
    rows: list[dict[str, Any]] = [
        {"name": s.name, "family": s.family, "mass_per_metre": s.weighed_area * density * 1000}
        | {key: getattr(s, key) for _, key, _ in _FIGURES}
        for s in found
    ]
    if as_json:
        print(json.dumps(rows, indent=1))
        return
    out, columns = console(), [("kg/m", "mass_per_metre", 1), *_FIGURES]
    lines = [
        [row["name"], *(figure(row[key] / unit, 4 if key == "area" else 3) for _, key, unit in columns)]
        for row in rows
    ]
    print_table(out, ["Section", *(title for title, _, _ in columns)], lines, range(1, len(columns) + 1))
    for note in dict.fromkeys(section.note for section in found if section.note):
        say(out, note)


def import_model(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="SAP2000 tables: .s2k, .$2k or .xlsx.")],
    out: Annotated[Path, typer.Option(metavar="OUT.toml", help="The problem file to write.")],
    forces: Annotated[
        bool, typer.Option("--forces", help="Take members with given forces from the frame-force table.")
    ] = False,
    overwrite: Replace = False,
) -> None:
    """Turn a SAP2000 model into a problem file."""
    from sizer.inputs import sap2000
    from sizer.report.console import console, say

    guard_outputs([out], [model], overwrite)
    _require_free(out, overwrite)
    text, notes = sap2000.import_model(model, forces=forces)
    write_whole(out, text)
    for note in notes:
        say(console(), f"- {note}")
    say(console(), f"Wrote {out}. Read it, then run: sizer check {out}")


def _require_free(path: Path, overwrite: bool) -> None:
    """A problem file that exists may hold the user's own edits."""
    if path.exists() and not overwrite:
        raise InputError(f"{path}: this file exists. Choose another name with --out, or add --overwrite.")
