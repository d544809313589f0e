"""A 3-4-5 roof triangle of 6 m, in kN and m, and ways to change it."""

import re
import shlex
from pathlib import Path

from tests.tables.samples import workbook

ROOF = (Path(__file__).parent / "roof.s2k").read_text(encoding="utf-8")

# A field's unit in the workbook, and the factor to it.
_UNITS = {
    **dict.fromkeys(("XorR", "Y", "Z"), ("cm", 100)),
    **dict.fromkeys(("t3", "t2", "tf", "tw", "t2b", "tfb"), ("mm", 1000)),
    **dict.fromkeys(("F1", "F2", "F3"), ("N", 1000)),
    **dict.fromkeys(("E1", "G12", "Fy", "Fu"), ("N/mm2", 0.001)),
    "Area": ("cm2", 1e4),
    "UnitWeight": ("Kgf/m3", 1000 / 9.80665),
}


def adding(title, *rows, to=ROOF):
    return to.replace("END TABLE DATA", "\n   ".join([f'TABLE:  "{title}"', *rows]) + "\n\nEND TABLE DATA")


def without(title, text=ROOF):
    shorter = re.sub(rf'TABLE:  "{title}.*?\n\n', "", text, flags=re.DOTALL)
    assert shorter != text
    return shorter


def replacing(title, *rows, to=ROOF):
    return adding(title, *rows, to=without(title, to))


def as_workbook(text):
    """One sheet for each table, with units of its own under the header."""
    sheets = {}
    for number, (title, body) in enumerate(
        re.findall(r'TABLE:  "(.*?)"\n(.*?)\n\n', text.replace("_\n", ""), re.DOTALL)
    ):
        rows = [dict(pair.split("=") for pair in shlex.split(line)) for line in body.splitlines()]
        fields = list(dict.fromkeys(field for row in rows for field in row))
        sheets[f"Sheet {number}"] = [
            [f"TABLE:  {title.title()}"],
            fields,
            [
                _UNITS.get(field, ["Text"])[0] if field not in ("M1", "M2", "M3") else "N-m"
                for field in fields
            ],
            *([_cell(field, row.get(field)) for field in fields] for row in rows),
        ]
    return workbook(**sheets)


def _cell(field, text):
    if text is None or not re.fullmatch(r"-?\d+(\.\d+)?(E.\d+)?", text):
        return text
    return float(text) * _UNITS.get(field, ("", 1))[1]
