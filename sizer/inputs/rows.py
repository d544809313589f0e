"""Nodes, supports, groups, members, forces and loads from the rows of tables."""

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any

from sizer.errors import InputError, some
from sizer.inputs import limits
from sizer.inputs.fields import said
from sizer.inputs.force_columns import require_forces_read, require_sign_agrees
from sizer.inputs.part import Part
from sizer.inputs.schema.steel import FileTable
from sizer.inputs.schema.structure import ForcesTable, GroupTable, MemberTable, SupportEntry
from sizer.tables import Column, Row

_AXES = ("x", "y", "z")
_NODE = Column("node", "name", required=True)
_NODES = (_NODE, *(Column(axis, "length", required=axis != "z") for axis in _AXES), Column("support"))
_SUPPORTS = (_NODE, Column("support", aliases=("held", "type", "jenis"), required=True))
_OF_GROUP = (
    Column("section"),
    Column("material", "name", ("grade",)),
    Column("candidates", aliases=("kandidat", "pilihan")),
)
_BEHAVIOUR = (
    Column("length", "length"),
    Column("beam", "flag", ("balok",)),
    Column("releases"),
    Column("tension_only", "flag"),
    Column("buckling_length", "length", ("Lk", "KL", "panjang tekuk")),
    *(Column(f"buckling_length_{axis}", "length", (f"L{axis}", f"Lk{axis}", f"KL{axis}")) for axis in _AXES),
    Column("k", "number"),
    Column("unbraced_length", "length", ("Lb",)),
    Column("braced_flange"),
    Column("cb", "number"),
    Column("roll", "number"),
)
_GROUPS = (
    Column("group", "name", ("name",), required=True),
    *_OF_GROUP,
    *_BEHAVIOUR,
    Column("rotation", "number"),
    Column("effective_net_ratio", "number"),
    Column("secondary", "flag"),
    Column("fatigue_category"),
)
_AXIAL = ("axial force", "gaya aksial", "aksial", "gaya batang", "gaya normal", "gaya", "force")
_FORCES = (
    Column("combination", "name"),
    Column("axial", "force", (*_AXIAL, "P", "Pu", "Nu")),
    *(Column(name, "force") for name in ("tension", "compression", "shear")),
    *(Column(name, "moment") for name in ("moment_x", "moment_y")),
)
_MEMBERS = (
    Column("member", "name"),
    Column("group", "name"),
    Column("start", "name"),
    Column("end", "name"),
    Column("count", "number", ("jumlah", "quantity")),
    Column("same_as", "name"),
    Column("unjoined", "flag"),
    *_OF_GROUP,
    *_BEHAVIOUR,
    *_FORCES,
)
_COMPONENTS = (
    *(Column(f"f{axis}", "force") for axis in _AXES),
    *(Column(f"m{axis}", "moment") for axis in _AXES),
)
_LOADS = (_NODE, Column("case", "name"), *_COMPONENTS)
_DOWN = Column("down", "force", ("beban", "load", "gaya", "force", "P"))
_GRAVITY_LOADS = (_NODE, _DOWN, Column("case", "name"), *_COMPONENTS)

_Merged = dict[str, tuple[dict[str, Any], Row]]  # by name: the cells of all its rows, and the first row


class TableEntries:
    """Adds the entries of a part's tables to those of its file."""

    def __init__(self, part: Part) -> None:
        self.part, self.sheets, self.files = part, part.sheets, dict(part.content.tables or ())
        self.groups: _Merged = {}
        self.members: _Merged = {}

    def read(self) -> None:
        for row in self._rows("nodes", _NODES):
            self._add("nodes", self.part.nodes, row, [row[axis] for axis in _AXES if axis in row])
            self._support(row)
        for row in self._rows("supports", _SUPPORTS):
            self._support(row)
        for row in self._rows("groups", _GROUPS):
            self._merge(self.groups, row["group"], {key: row[key] for key in row if key != "group"}, row)
        for key in ("members", "forces"):
            for row in self._rows(key, _MEMBERS):
                self._member(row, key)
        for name, (cells, row) in self.groups.items():
            self.part.row_groups[name] = self.sheets.entry(GroupTable, _nested(cells), row)
            self.part.places.setdefault(("groups", name), row.place())
        for name, (cells, row) in self.members.items():
            self._keep_member(name, self.sheets.entry(MemberTable, _nested(cells), row), row)
        for file in self.files.get("loads", ()):
            self._loads(file)

    def _rows(self, key: str, columns: Sequence[Column]) -> Iterator[Row]:
        place = self.part.place("tables", key)
        for file in self.files.get(key, ()):
            table = self.sheets.table(file.file, file.sheet, columns, place)
            if columns is _MEMBERS and "start" not in table.columns:
                require_forces_read(table)
            rows = self.sheets.rows(table)
            limits.within(len(rows), limits.MEMBERS, "rows", place)
            if columns is _MEMBERS and "group" in table.columns:
                self._warn_of_ungrouped(rows)
            forces = (row.get(column.name) for row in rows for column in _FORCES[1:])
            if columns is _MEMBERS and table.unknown and not any(forces):
                names = [self.part.full(row.get("member") or row.get("group", "")) for row in rows]
                self.part.forceless.append((table, names))
            yield from rows

    def _warn_of_ungrouped(self, rows: Sequence[Row]) -> None:
        """A cell that is merged over several rows is read in the first of them alone."""
        placed = {row.get("member") for row in rows if "group" in row or "same_as" in row}
        placed.update(self.members)
        if alone := [row for row in rows if "member" in row and row["member"] not in placed]:
            self.part.warn(
                "{table}: the group is empty for {names}, so each is a group of its own. Fill in any merged cells.",
                table=alone[0].table,
                names=some(dict.fromkeys(row["member"] for row in alone)),
            )

    def _add(self, key: str, entries: dict[str, Any], row: Row, value: Any) -> None:
        name = row["node"]
        if name in entries:
            raise InputError(
                f"{row.place('node')}: '{name}' is given twice, also in {self.part.place(key, name)}."
            )
        entries[name] = value
        self.part.places[key, name] = row.place()

    def _support(self, row: Row) -> None:
        if row.get("support", "free").lower() not in ("free", "bebas", "none"):
            support = self.sheets.entry(SupportEntry, row["support"], row)
            self._add("supports", self.part.supports, row, support)

    def _merge(self, found: _Merged, name: str, cells: dict[str, Any], row: Row) -> None:
        """Rows that speak of one group or member must agree."""
        known, first = found.setdefault(name, ({}, row))
        for key, value in cells.items():
            if known.setdefault(key, value) != value:
                raise InputError(
                    f"{row.place(key)}: for '{name}' this differs from an earlier row (from {first.place()})."
                )

    def _member(self, row: Row, key: str) -> None:
        name = row.get("member") or row.get("group")
        if name is None or ("start" in row and "member" not in row):
            raise InputError(f"{row.place()}: the member has no name. Give it in a column 'member'.")
        cells = {column: row[column] for column in row if column != "member"}
        of_group = {column.name: cells.pop(column.name) for column in _OF_GROUP if column.name in cells}
        forces = {column.name: cells.pop(column.name) for column in _FORCES if column.name in cells}
        if key == "members" and not forces and (name in self.members or name in self.part.members):
            raise InputError(
                f"{row.place('member')}: the member '{name}' is given twice. Keep one of the two."
            )
        if ("start" in cells) != ("end" in cells):
            raise InputError(f"{row.place()}: a member needs both its start and its end node.")
        self._merge(self.members, name, cells, row)
        known = self.members[name][0]
        if of_group:
            self._merge(self.groups, known.get("group", name), of_group, row)
        if forces or key == "forces":
            known.setdefault("forces", []).append(self._forces(forces, row))

    def _forces(self, cells: dict[str, Any], row: Row) -> ForcesTable:
        if "axial" in cells:
            if cells.get("tension") or cells.get("compression"):
                raise InputError(
                    f"{row.place('axial')}: give the axial force, or tension and compression, not both."
                )
            axial = cells.pop("axial")
            require_sign_agrees(row, axial)
            cells["tension" if axial > 0 else "compression"] = abs(axial)
            self.part.warn(
                "{table}: a positive axial force is taken as tension, and a negative one as compression.",
                table=row.table,
            )
        if cells.get("tension", 0) < 0:
            raise InputError(
                f"{row.place('tension')}: tension cannot be negative. Put compression in its own column."
            )
        magnitudes = {key: value if key == "combination" else abs(value) for key, value in cells.items()}
        return self.sheets.entry(ForcesTable, magnitudes, row)

    def _keep_member(self, name: str, member: MemberTable, row: Row) -> None:
        """Rows of forces may add to a member that the file describes."""
        described = self.part.members.get(name)
        if described is None:
            self.part.members[name] = member
            self.part.places["members", name] = row.place()
            return
        added = said(member)
        added["forces"] = [*described.forces, *member.forces]
        for key in added.keys() & described.model_fields_set - {"forces"}:
            if added[key] != getattr(described, key):
                raise InputError(
                    f"{row.place(key)}: this differs from {self.part.place('members', name, key)}."
                )
        self.part.members[name] = described.model_copy(update=added)

    def _loads(self, file: FileTable) -> None:
        place = self.part.place("tables", "loads")
        components = [column.name for column in _COMPONENTS]
        try:
            table = self.sheets.table(file.file, file.sheet, _GRAVITY_LOADS, place)
        except InputError:
            table = None  # `Beban` may also head the names of the load cases
        if table is None or "down" not in table.columns or set(components) & set(table.columns):
            table = self.sheets.table(file.file, file.sheet, _LOADS, place)
            if not set(components) & set(table.columns):
                raise InputError(f"{table.place}: no column holds a force. Name them fx, fy and fz.")
        rows = self.sheets.rows(table)
        if "down" in table.columns:
            if len({row["down"] > 0 for row in rows if row.get("down")}) > 1:
                raise InputError(
                    f"{table.place}: the loads have both signs and no direction. Head them fy, or fz."
                )
            self.part.warn(
                "{place}: the loads have no direction, and are taken to act downwards.", place=table.place
            )
        for row in rows:
            if "case" in table.columns and "case" not in row:
                raise InputError(f"{row.place('case')}: the cell is empty. Name the load case in every row.")
            case = row.get("case") or file.sheet or PurePath(file.file).stem
            values = {key: row[key] for key in (*components, "down") if key in row}
            self.part.row_loads.append((case, row["node"], values, row.place()))


def _nested(cells: dict[str, Any]) -> dict[str, Any]:
    """Flat columns in the shape of the file's own entries."""
    table = dict(cells)
    if "start" in table:
        table["nodes"] = [table.pop("start"), table.pop("end")]
    if "candidates" in table:
        table["candidates"] = list(filter(str.strip, re.split(r"[;|]|,\s+|,(?=\D)", table["candidates"])))
    every = table.pop("buckling_length", None)
    lengths = {axis: table.pop(f"buckling_length_{axis}", every) for axis in _AXES}
    if given := {axis: length for axis, length in lengths.items() if length is not None}:
        table["buckling_length"] = given
    return table
