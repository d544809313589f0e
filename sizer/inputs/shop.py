"""The `[shop]` table."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import Annotated, Any

from sizer.expressions import Scope
from sizer.inputs.fields import Flag, KeyTable, Read, number
from sizer.inputs.part import Part
from sizer.model import NO_SHOP_RULES, Design, Problem, Shop


def _or_lifted(size: Read) -> Read:
    def read(given: Any, scope: Scope) -> float:
        return inf if str(given).strip().lower() in ("false", "no", "tidak") else size.function(given, scope)

    return Read(read, (*size.shapes, "boolean"))


Longest = Annotated[float, _or_lifted(number("length", least=1000))]


class ShopTable(KeyTable):
    """The rules that `size` keeps in a truss with joints. `false` lifts one."""

    rules: Flag = True
    """`false` lifts all but those that are given here."""
    one_bolt: Flag | None = None
    """One diameter in the job."""
    slip_throughout: Flag | None = None
    """A joint is slip-critical at all of its ends, or at none."""
    standard_gauges: Flag | None = None
    wrench_room: Flag | None = None
    """For a socket on each pretensioned bolt."""
    round_plates: Flag | None = None
    """Gussets have four to six edges, in steps of 10 mm."""
    mirror: Flag | None = None
    """Mirrored joints are one design."""
    merge_plates: Flag | None = None
    """Near-equal gussets are cut alike."""
    fit_gap: Flag | None = None
    """No gusset is thicker than the gap of its pairs."""
    no_overlap: Flag | None = None
    """No gusset reaches its neighbours."""
    heels: Flag | None = None
    """A rafter is cut on the slope, on a gusset with a bearing plate."""
    hand_holes: Flag | None = None
    """Every bolt in a closed section can be reached."""
    full_splices: Flag | None = None
    """A splice connects every element of a chord."""
    filler: Annotated[float, _or_lifted(number("section", least=0))] | None = None
    """The thickest."""
    bar_length: Longest | None = None
    """Of the bars in stock. Unless given, it goes by the section's family."""
    truck_length: Longest | None = None
    """Of the longest piece that leaves the shop."""


TABLES = {"shop": ShopTable}
IN_PARTS = False


def read(key: str, table: ShopTable, part: Part, problem: Problem) -> Problem:
    given = {name: value for name, value in table if value is not None and name != "rules"}
    return replace(problem, shop=replace(Shop() if table.rules else NO_SHOP_RULES, **given))


def write(problem: Problem, design: Design) -> Iterator[tuple[tuple[str, ...], Any]]:
    return iter(())
