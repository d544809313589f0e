"""Refusals for a table of forces whose unread columns hold a force, or its sense."""

import re

from sizer.errors import InputError
from sizer.tables import Row, Table

_TENSION, _COMPRESSION = "tarik|tension", "tekan|desak|compression"
# The words of a header, the columns of which one must then be read, and the name to give it.
_HOLDS = (
    (_TENSION, {"tension", "axial"}, "Tension or Tarik"),
    (_COMPRESSION, {"compression", "axial"}, "Compression or Tekan"),
    ("axial|aksial", {"tension", "compression", "axial"}, "Axial or Gaya batang"),
    ("momen", {"moment_x", "moment_y"}, "Mx or My"),
    ("geser|lintang|shear", {"shear"}, "Shear or Geser"),
)
_NO_LOAD = (
    "kapasitas|capacity|kuat|strength|ra[st]io|tegangan|stress|i[zj]in|allowable|iner[st]ia|melintang|lag"
)


def require_forces_read(table: Table) -> None:
    """A member would otherwise be sized without that force."""
    for header in table.unknown:
        for words, columns, names in _HOLDS:
            if (
                re.search(words, header, re.IGNORECASE)
                and not re.search(_NO_LOAD, header, re.IGNORECASE)
                and columns.isdisjoint(table.columns)
            ):
                raise InputError(
                    f"{table.place}: the column '{header}' seems to hold a force, but its name is not known. "
                    f"Head it {names}, with its unit in brackets, or remove it."
                )


def require_sign_agrees(row: Row, axial: float) -> None:
    """Tables often give a force's size in one column, and `Tekan` or `Tarik` in the next."""
    opposite = _COMPRESSION if axial > 0 else _TENSION
    for remark in row.remarks if axial else ():
        if re.fullmatch(rf"(batang |gaya )?({opposite})( ?\([-+]\))?", remark, re.IGNORECASE):
            raise InputError(
                f"{row.place('axial')}: the row says '{remark}', but tension is positive here. Write compression "
                "negative, or give two columns: Tension and Compression, or Tarik and Tekan."
            )
