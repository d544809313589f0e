"""Refusals for a table of forces whose unread columns hold a force or its sense, and for no force at all."""

import re
from collections.abc import Sequence

from sizer.errors import InputError, some
from sizer.model import GivenForces, Member, Problem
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
    for header in (one for one in table.unknown if not re.search(_NO_LOAD, one, re.IGNORECASE)):
        for words, columns, names in _HOLDS:
            if columns.isdisjoint(table.columns) and re.search(words, header, re.IGNORECASE):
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


def require_some_force(problem: Problem, forceless: Sequence[tuple[Table, Sequence[str]]]) -> None:
    """`forceless` are the tables with unread columns and no force, each with its members. The file may give theirs."""
    if problem.nodes:
        if not any(case.has_load for case in problem.loads.values()):
            raise InputError(
                f"loads: every load of {some(problem.loads)} is zero, so there is nothing to check."
            )
        return
    loaded = {name for name, member in problem.members.items() if is_given_force(member)}
    for table, members in forceless:
        if loaded.isdisjoint(members):
            raise no_force_read(table)
    if not loaded and not problem.joints:
        raise InputError(
            f"members: every force on {some(problem.members)} is zero, so there is nothing to check."
        )


def is_given_force(member: Member) -> bool:
    return any(row != GivenForces(row.combination) for row in member.forces)


def no_force_read(table: Table) -> InputError:
    return InputError(
        f"{table.place}: the table gives no force, and these columns were not read: "
        f"{some(repr(header) for header in table.unknown)}. Give factored forces under Axial, Tension, Compression, "
        "Mx, My or Shear, with a row for each combination. Columns of load cases are not combined."
    )
