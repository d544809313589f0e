"""`[bar_splices]`: the splices between the nodes, as built."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from sizer.connections.bar_splice.records import BarSpliceDesign, joint_name
from sizer.connections.bar_splice.runs import bar_splices
from sizer.errors import InputError
from sizer.inputs.document import own_key
from sizer.inputs.fields import Flag, KeyTable, Name, Size, whole, written
from sizer.inputs.joints.gusset_built import require_likely
from sizer.inputs.part import Part
from sizer.inputs.source import source_of
from sizer.model import Design, Problem


class BarCoverTable(KeyTable):
    """The plates on one element of the section."""

    thickness: Size
    rows: Annotated[int, whole(2, 200)]
    """Of bolts, on each side of the splice."""


class BarSpliceTable(KeyTable):
    """How all of a group's splices between nodes are made. Its section says where they are."""

    butt_weld: Flag = False
    diameter: Size | None = None
    covers: list[BarCoverTable] = Field(default_factory=list, max_length=10)
    """By element: webs or upright legs first."""
    outside: Flag = False
    """A pair has a plate on each side, and not one in its gap."""


TABLES = {"bar_splices": dict[Name, BarSpliceTable]}
IN_PARTS = False


def read(key: str, tables: dict[str, BarSpliceTable], part: Part, problem: Problem) -> Problem:
    if tables and not problem.node_joints:
        raise InputError(f"{key}: splices take their bolts and plates from [joints], and there are none.")
    given, needed, idle = dict(problem.given.joints), bar_splices(problem), []
    for names, table in tables.items():
        layout = _built(table, f"{key}.{names}")
        for group in part.select([names], problem.groups, "group", key):
            if joint_name(group) in needed:
                given[joint_name(group)] = layout
            else:
                idle.append(group)
    part.warn_of(idle, "The splices given for {names} are set aside: no piece is too long.")
    return replace(problem, given=replace(problem.given, joints=given))


def _built(table: BarSpliceTable, place: str) -> BarSpliceDesign:
    if table.butt_weld:
        if table.diameter or table.covers or table.outside:
            raise InputError(f"{place}: a butt weld has no diameter and no covers.")
        return BarSpliceDesign()
    if not (table.diameter and table.covers):
        raise InputError(f"{place}: give `diameter` and `covers`, or butt_weld = true.")
    for size in (table.diameter, *(cover.thickness for cover in table.covers)):
        require_likely(size, place)
    covers = tuple((cover.thickness, cover.rows) for cover in table.covers)
    return BarSpliceDesign(table.diameter, covers, table.outside)


def write(problem: Problem, design: Design) -> Iterator[tuple[tuple[str, ...], Any]]:
    """What stood there is replaced."""
    tables = {
        group: _written(layout, problem)
        for group in problem.groups
        if isinstance(layout := design.joints.get(joint_name(group)), BarSpliceDesign)
    }
    document = source_of(problem).document
    if tables or own_key(document, "bar_splices") in document:
        yield ("bar_splices",), tables or None


def _written(layout: BarSpliceDesign, problem: Problem) -> dict[str, Any]:
    if not layout.covers:
        return {"butt_weld": True}
    covers = [{"thickness": written(t, "section", problem.units), "rows": rows} for t, rows in layout.covers]
    table = {"diameter": written(layout.diameter, "section", problem.units), "covers": covers}
    return table | {"outside": True} if layout.outside else table
