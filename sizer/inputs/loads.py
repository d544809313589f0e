"""Load cases. Those of the same name in several parts and tables are one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest
from math import dist
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, placed, some
from sizer.inputs import limits
from sizer.inputs.geometry import ROTATIONS, TRANSLATIONS, rigid_nodes, turning_back
from sizer.inputs.junctions import Junctions
from sizer.inputs.members import SHORTEST
from sizer.inputs.part import Part, Parts
from sizer.inputs.schema.loading import LineTable, LoadTable, SpanTable, Spread
from sizer.inputs.traffic import TrafficReader
from sizer.messages import Message
from sizer.model import LoadCase, Member, MovingLoad, Problem, SpanLoad, Vector
from sizer.units import Quantity

_PURLIN_SPACING = 2500.0  # mm. What spans further from node to node likely rests on the member between


@dataclass
class _Case:
    nodal: dict[str, Vector] = field(default_factory=dict)
    spans: list[SpanLoad] = field(default_factory=list)
    lines: list[tuple[str, str, Vector, str]] = field(default_factory=list)  # from, to, load, place
    moving: list[MovingLoad] = field(default_factory=list)
    self_weight: dict[str, float] = field(default_factory=dict)  # by the part that says so


def read_loads(
    parts: Parts, problem: Problem, declared: Mapping[str, Vector], junctions: Junctions
) -> Problem:
    """The problem with its loads. `declared` has the nodes that no member reaches too."""
    reader = _Loads(parts[0], problem, declared, junctions)
    for part in parts:
        if not problem.nodes and (part.content.loads or part.row_loads):
            raise InputError(
                f"{part.place('loads')}: loads need nodes. Given forces must include them already."
            )
        for name, table in part.content.loads.items():
            reader.table(part, name, table)
        for row in part.row_loads:
            reader.row(part, *row)
    unchecked = (*problem.not_checked, *reader.lay_lines(parts[0]), *reader.traffic.not_checked)
    loads = {name: _finished(name, case, parts) for name, case in reader.cases.items()}
    parts[0].warn_of(reader.traffic.unused, "No moving load uses these vehicles: {names}.")
    return replace(problem, loads=loads, not_checked=unchecked)


def _finished(name: str, case: _Case, parts: Parts) -> LoadCase:
    factors = set(case.self_weight.values())
    if len(factors) > 1:
        raise InputError(
            f"loads.{name}.self_weight: the parts give different values. Give it once, at the top level."
        )
    factor = max(factors, default=0.0)
    silent = [part.name for part in parts if part.members and part.name not in case.self_weight]
    if factor and "" not in case.self_weight and silent:
        parts[0].warn(
            "loads.{name}.self_weight applies to every part, also to {names}.",
            name=name,
            names=some(filter(None, silent)),
        )
    return LoadCase(name, case.nodal, tuple(case.spans), factor, factor <= 1, tuple(case.moving))


class _Loads:
    def __init__(
        self, top: Part, problem: Problem, declared: Mapping[str, Vector], junctions: Junctions
    ) -> None:
        self.scope, self.traffic, self.junctions = top.scope, TrafficReader(top, problem), junctions
        self.problem, self.declared, self.dimension = problem, declared, problem.dimension
        self.cases: dict[str, _Case] = {}
        self.count = 0
        self.rigid = rigid_nodes(problem.members.values())

    def table(self, part: Part, name: str, table: LoadTable) -> None:
        case, place = self.cases.setdefault(name, _Case()), part.place("loads", name)
        if "self_weight" in table.model_fields_set:
            case.self_weight[part.name] = table.self_weight
        for key, given in table.nodal.items():
            here = f"{place}.nodal.{key}"
            load = self._vector(given, "force", here, len(ROTATIONS[self.dimension]))
            for node in part.select([key], self.declared, "node", here):
                self._add(case, node, load, here)
        for number, line in enumerate(table.line, 1):
            self._line(part, case, line, f"{place}.line[{number}]")
        for number, span in enumerate(table.span, 1):
            for whole in self._spans(part, span, f"{place}.span[{number}]"):
                case.spans += self.junctions.share(whole)
        for number, moving in enumerate(table.moving, 1):
            case.moving.append(self.traffic.moving(part, moving, f"{place}.moving[{number}]"))
        for number, wind in enumerate(table.wind, 1):
            for node, force in self.traffic.wind(part, wind, f"{place}.wind[{number}]"):
                self._add(case, node, force, place)

    def row(self, part: Part, name: str, node: str, components: Mapping[str, float], place: str) -> None:
        forces = [f"f{axis}" for axis in TRANSLATIONS[self.dimension]]
        keys = [*forces, *(f"m{axis[1]}" for axis in ROTATIONS[self.dimension])]
        values = {forces[-1]: -abs(components["down"])} if "down" in components else components
        if foreign := [key for key, value in values.items() if value and key not in keys]:
            raise InputError(
                f"{place}: a plane model takes fx, fy and mz, with y up, but not {some(foreign)}."
            )
        load = tuple(values.get(key, 0.0) for key in keys)
        for full in part.select([node], self.declared, "node", place):
            self._add(self.cases.setdefault(name, _Case()), full, load, place)

    def _add(self, case: _Case, node: str, load: Vector, place: str) -> None:
        if node not in self.problem.nodes:
            raise InputError(f"{place}: no member reaches node '{node}', so nothing carries this load.")
        if not any(load[self.dimension :]):
            load = load[: self.dimension]
        elif node not in self.rigid:
            raise InputError(
                f"{place}: no beam meets node '{node}' to take a moment. Give the forces alone, "
                "or make a member `beam = true`."
            )
        self._tally(1, place)
        case.nodal[node] = tuple(a + b for a, b in zip_longest(case.nodal.get(node, ()), load, fillvalue=0.0))

    def _tally(self, count: int, place: str) -> None:
        self.count += count
        limits.within(self.count, limits.LOADS, "loads", place)

    def _require(self, given: Sequence[Any], place: str, moments: int = 0) -> None:
        if len(given) not in (self.dimension, self.dimension + moments):
            model, axes = "plane" if self.dimension == 2 else "space", some(TRANSLATIONS[self.dimension])
            end = f", then {moments} more for any moments." if moments else "."
            raise InputError(f"{place}: {len(given)} numbers, but a {model} model takes [{axes}]{end}")

    def _vector(self, given: Sequence[Any], quantity: Quantity, place: str, moments: int = 0) -> Vector:
        """This quantity by axis, and then any moments."""
        self._require(given, place, moments)
        quantities: list[Quantity] = [quantity if i < self.dimension else "moment" for i in range(len(given))]
        with placed(place):
            return tuple(map(self.scope.number, given, quantities))

    def _intensity(self, table: Spread, given: Sequence[Any], place: str) -> Array:
        load = self._vector(given, "pressure" if table.width else "line_load", place)
        return np.array(load) * (table.width or 1.0)

    def _global(self, table: Spread, load: Array, ends: Sequence[str], place: str) -> Vector:
        """Per length of the member, in global axes."""
        along = np.subtract(self.declared[ends[1]], self.declared[ends[0]])
        along /= np.linalg.norm(along)
        if table.local and table.projected:
            raise InputError(f"{place}: give `local` or `projected`, not both.")
        if table.local:
            load = load @ _local_axes(along)
        elif table.projected:
            load = load * np.sqrt(np.maximum(1 - along**2, 0))
        return tuple(load.tolist())

    def _line(self, part: Part, case: _Case, table: LineTable, place: str) -> None:
        nodes = part.select(table.nodes, self.declared, "node", f"{place}.nodes")
        if len(nodes) < 2:
            raise InputError(f"{place}.nodes: a line needs at least two nodes, in their order along it.")
        load = self._intensity(table, table.load, f"{place}.load")
        if turning_back([self.declared[node] for node in nodes]):
            part.warn(
                "{place}.nodes: the line turns back on itself. Check that its nodes are in their order along it.",
                place=place,
            )
        for ends in pairwise(nodes):
            length = dist(*(self.declared[node] for node in ends))
            if length < SHORTEST:
                raise InputError(f"{place}.nodes: '{ends[0]}' and '{ends[1]}' are at the same point.")
            self._tally(1, place)
            case.lines.append((*ends, self._global(table, load, ends, place), place))

    def lay_lines(self, top: Part) -> Iterator[str]:
        """Each stretch of line load goes to its two nodes, or onto the members that must carry it between them."""
        bearing = self.traffic.bearing
        # Where a vehicle comes down at the nodes there are floor beams, and the deck rests on those.
        moving = (load for case in self.cases.values() for load in case.moving if not load.on_members)
        floored = {node for load in moving for path in load.paths for node in path}
        bent: dict[str, None] = {}
        unbent: dict[str, bool] = {}  # whether it is in doubt
        for case in self.cases.values():
            for start, end, load, place in case.lines:
                members = bearing.between(start, end)
                across = [member for member in members if bearing.is_across(member, load)]
                free = not floored.issuperset((start, end))
                if free and (any(map(bearing.has_purlins, across)) or bearing.missed(start, end, load)):
                    case.spans += [SpanLoad(member.name, load, 0.0, member.length) for member in members]
                    bent |= dict.fromkeys(member.name for member in members)
                    continue
                length = dist(self.declared[start], self.declared[end])
                is_long = free and length > _PURLIN_SPACING
                unbent |= {each.name: is_long and each.weight_in_plane for each in across}
                for node in (start, end):
                    self._add(case, node, tuple(value * length / 2 for value in load), place)
        top.warn_of(
            bent,
            "Line loads bend {names} between their nodes: these are girders, or their buckling "
            "lengths show purlins. Give `nodal` loads if nothing rests there.",
        )
        doubtful = [name for name, doubt in unbent.items() if doubt]
        top.warn_of(
            doubtful,
            "Line loads go to the nodes, and do not bend {names}. If purlins or a deck rest between "
            "the nodes, give a `span` load.",
        )
        if rest := [name for name, doubt in unbent.items() if not doubt]:
            yield Message(
                "Bending of {names} under line loads, which are taken to arrive at their nodes.",
                names=some(rest),
            )

    def _spans(self, part: Part, table: SpanTable, place: str) -> Iterator[SpanLoad]:
        members = self.junctions.select(part, table.members, table.groups, place)
        self._tally(len(members), place)
        keys = table.model_fields_set
        if table.load is not None and not keys & {"force", "at"}:
            load = self._intensity(table, table.load, f"{place}.load")
            given = table.end_load
            last = None if given is None else self._intensity(table, given, f"{place}.end_load")
            return (self._spread(part, table, member, load, last, place) for member in members)
        is_spread = keys & {"load", "end_load", "start", "end", "width", "projected"}
        if is_spread or table.force is None or table.at is None:
            raise InputError(
                f"{place}: give `force` and `at` for a point load, or `load` for a distributed one."
            )
        self._require(table.force, f"{place}.force")
        force, at = np.array(table.force), table.at
        forces = ((member, self._global(table, force, member.nodes or (), place)) for member in members)
        return (SpanLoad(each.name, load, _on(part, each, at, f"{place}.at")) for each, load in forces)

    def _spread(
        self, part: Part, table: SpanTable, member: Member, load: Array, last: Array | None, place: str
    ) -> SpanLoad:
        ends = member.nodes or ()
        start = _on(part, member, table.start or 0.0, f"{place}.start")
        end = member.length if table.end is None else _on(part, member, table.end, f"{place}.end")
        if end <= start:
            raise InputError(f"{place}: on member '{member.name}' the load ends before it starts.")
        end_force = None if last is None else self._global(table, last, ends, place)
        return SpanLoad(member.name, self._global(table, load, ends, place), start, end, end_force)


def _on(part: Part, member: Member, distance: float, place: str) -> float:
    """A distance along the member, which may overshoot its end by a rounding."""
    if distance > member.length * 1.001:
        length = part.units.shown(member.length, "length")
        raise InputError(
            f"{place}: this is beyond the end of member '{member.name}', which is {length} long."
        )
    return min(distance, member.length)


def _local_axes(along: Array) -> Array:
    """Rows. Plane: y is a quarter turn anticlockwise. Space: y is level and z points up."""
    if len(along) == 2:
        return np.array([along, [-along[1], along[0]]])
    level = np.cross([0.0, 0.0, 1.0], along)
    size = np.linalg.norm(level)
    level = level / size if size > 1e-9 else np.array([0.0, 1.0, 0.0])
    return np.array([along, level, np.cross(along, level)])
