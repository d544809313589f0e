"""Moving loads and wind, from their tables and the rules that these name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, placed, some, suggest
from sizer.inputs import limits
from sizer.inputs.bearing import Bearing
from sizer.inputs.geometry import TRANSLATIONS, turning_back
from sizer.inputs.members import SHORTEST
from sizer.inputs.part import Part
from sizer.inputs.schema.loading import MovingTable, WindTable
from sizer.loads import NamedVehicle, Roadway, find_vehicle, impact, read_vehicle, vehicle_names, wind_load
from sizer.loads.data import folded, shipped
from sizer.messages import Message, joined
from sizer.model import MovingLoad, Problem, Vector

MOST_STATIONS = 2_000
WIDEST_ROADWAY = 60e3  # mm

_TERRAINS = {str(name): name for name in (Message("open"), Message("suburban"), Message("city"))}


class TrafficReader:
    """Reads the moving loads of one file."""

    def __init__(self, top: Part, problem: Problem) -> None:
        self.problem, self.bearing = problem, Bearing(problem)
        self.vehicles: Mapping[str, Any] = dict(top.content)["vehicles"]  # the file's own tables
        self.unused = dict.fromkeys(self.vehicles)
        self.not_checked: dict[str, None] = {}

    def moving(self, part: Part, table: MovingTable, place: str) -> MovingLoad:
        path, points = self._line(part, table.path, f"{place}.path")
        named = self._vehicle(part, table, place)
        named, fraction = _with_impact(part, table, named, table.span or self._span(path, points), place)
        part.scope.notes += named.notes
        unchecked = (*named.not_checked, *(named.over_piers if self._passes_a_pier(part, points) else ()))
        self.not_checked |= dict.fromkeys(
            Message("From {start} to {end}: {line}", start=path[0], end=path[-1], line=line)
            for line in unchecked
        )
        is_shared = table.model_fields_set & {"share", "lever", "beside"}
        if not is_shared and (part.count > 1 or named.acts == "down"):
            part.warn(
                "{place}: no `share` is given, so this path carries all of {name}.",
                place=place,
                name=named.vehicle.name,
            )
        beside = []
        for number, other in enumerate(table.beside, 1):
            nodes, along = self._line(part, other.path, here := f"{place}.beside[{number}].path")
            if len(nodes) != len(path):
                raise InputError(f"{here}: needs {len(path)} nodes, one beside each of `path`.")
            if (points[-1] - points[0]) @ (along[-1] - along[0]) < 0:
                raise InputError(f"{here}: runs against `path`. Reverse its order.")
            beside.append((nodes, other.share))
        load = MovingLoad(
            named.vehicle,
            path,
            _direction(part, table.direction, named.acts, points, place),
            table.share,
            fraction,
            table.lane_impact,
            bool(table.on_members),
            named.acts != "down" if table.reversible is None else table.reversible,
            tuple(beside),
        )
        return self._borne(part, load, table.on_members, place)

    def _borne(self, part: Part, load: MovingLoad, on_members: bool | None, place: str) -> MovingLoad:
        """With its wheels on the members where the file says so, or where they would else miss a girder."""
        # Lost: the lever rule hands all of it to the supports.
        lost = all(self.bearing.is_held(node, load.direction) for path in load.paths for node in path)
        bays = (ends for path in load.paths for ends in pairwise(path))
        missed = [member.name for ends in bays for member in self.bearing.missed(*ends, load.direction)]
        filled = [self.bearing.filled(path) for path in load.paths]
        possible = all(filled) and len(set(map(len, filled))) == 1
        if possible and (on_members or (on_members is None and (lost or missed))):
            if on_members is None:
                part.warn(
                    "{place}: at its nodes the vehicle would bend nothing between them, so the wheels "
                    "bear on the members, as with `on_members = true`.",
                    place=place,
                )
            beside = tuple((path, share) for path, (_, share) in zip(filled[1:], load.beside, strict=True))
            return replace(load, path=filled[0], beside=beside, on_members=True)
        if lost and not on_members:
            part.warn(
                "{place}: the vehicle loads no member, as the lever rule hands it straight to the "
                "supports. List the nodes between them, or set `on_members = true`.",
                place=place,
            )
        elif missed and not on_members:
            part.warn(
                "{place}: the lever rule takes the wheels to the nodes, so they do not bend {names}. Set "
                "`on_members = true` if they run on those.",
                place=place,
                names=some(missed),
            )
        return load

    def _passes_a_pier(self, part: Part, points: Array) -> bool:
        """Whether a support stands under the path between its ends, at whatever height."""
        plan, run = points[:, :-1], points[-1, :-1] - points[0, :-1]
        return any(
            0.01 * run @ run < (self.problem.nodes[node][:-1] - plan[0]) @ run < 0.99 * run @ run
            for node in filter(self._is_supported, part.own(self.problem.supports))
        )

    def _is_supported(self, node: str) -> bool:
        return self.bearing.is_held(node, tuple(np.eye(self.problem.dimension)[-1]))

    def wind(self, part: Part, table: WindTable, place: str) -> list[tuple[str, Vector]]:
        """Forces on nodes, each of which takes half of the lengths beside it, as the wind sees them."""
        nodes, points = self._line(part, table.nodes, f"{place}.nodes")
        direction = np.array(_direction(part, table.direction, "across", points, place))
        with placed(place):
            load = wind_load(table.rule, table.exposed, table.height, table.terrain, table.speed)
        part.scope.notes += load.notes
        part.warn(
            "{place}: the wind is {shown}, for {terrain} terrain and {speed}.",
            place=place,
            shown=part.units.shown(table.share * load.value, "line_load", 4),
            terrain=_TERRAINS.get(table.terrain, table.terrain),
            speed=Message("the rule's base speed") if table.speed is None else f"{table.speed:g} km/h",
        )
        steps = np.diff(points, axis=0)
        lengths = np.linalg.norm(steps - np.outer(steps @ direction, direction), axis=1)
        forces = np.outer(np.convolve(lengths, [0.5, 0.5]) * table.share * load.value, direction)
        return [(node, tuple(force)) for node, force in zip(nodes, forces.tolist(), strict=True)]

    def _line(self, part: Part, names: Sequence[str], place: str) -> tuple[tuple[str, ...], Array]:
        nodes = part.select(names, self.problem.nodes, "node", place)
        if len(nodes) < 2:
            raise InputError(f"{place}: it needs at least two nodes, in their order along it.")
        limits.within(len(nodes), MOST_STATIONS, "nodes", place)
        points = np.array([self.problem.nodes[node] for node in nodes])
        for (first, second), step in zip(pairwise(nodes), np.diff(points, axis=0), strict=True):
            if np.linalg.norm(step) < SHORTEST:
                raise InputError(f"{place}: '{first}' and '{second}' are at the same point.")
        if turn := turning_back(points.tolist()):
            raise InputError(f"{place}: it doubles back at '{nodes[turn]}'. List the nodes in order.")
        return nodes, points

    def _span(self, path: Sequence[str], points: Array) -> float:
        """The path's length; or the shortest span, which has the most impact, if it passes inner supports."""
        stations = np.append(0.0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
        borne = stations[[self._is_supported(node) for node in path]]
        return float(np.diff(borne).min() if len(borne) > 1 else stations[-1])

    def _vehicle(self, part: Part, table: MovingTable, place: str) -> NamedVehicle:
        roadway = _roadway(table, place)
        if own := next((name for name in self.vehicles if folded(name) == folded(table.vehicle)), None):
            self.unused.pop(own, None)
            return read_vehicle(self.vehicles[own], part.scope.number, f"vehicles.{own}", roadway)
        try:
            return find_vehicle(table.vehicle, roadway)
        except InputError as error:
            if str(error).startswith("there is no vehicle"):
                known = suggest(table.vehicle, [*self.vehicles, *vehicle_names()])
                raise InputError(f"{place}.vehicle: there is no vehicle '{table.vehicle}'. {known}") from None
            raise error.at(place) from None


def _roadway(table: MovingTable, place: str) -> Roadway | None:
    width, lever = table.width, table.lever
    if width is None:
        if lever:
            raise InputError(f"{place}.lever: the lever rule needs the roadway's `width`.")
        return None
    if not 300 <= width <= WIDEST_ROADWAY:
        raise InputError(f"{place}.width: {width / 1e3:g} m is not plausible. Check the length unit.")
    if lever is None:
        return Roadway(width)
    kerb = (lever.spacing - width) / 2 if lever.kerb is None else lever.kerb
    if kerb + min(width, 3e3) / 2 >= lever.spacing:
        raise InputError(
            f"{place}.lever.kerb: the traffic lies beyond the other truss. Measure from this one."
        )
    return Roadway(width, kerb, lever.spacing)


def _with_impact(
    part: Part, table: MovingTable, named: NamedVehicle, span: float, place: str
) -> tuple[NamedVehicle, float]:
    """The vehicle, and the impact on those of its trains that have none of their own."""
    length = part.units.shown(span, "length", 4)
    if table.impact is None and any(named.impact_rules):
        named = named.with_impact(span)
        rules = zip(named.impact_rules, named.vehicle.trains, strict=True)
        ruled = ((rule, train.impact) for rule, train in rules if rule)
        each = (Message("{value:.3g} by '{rule}'", value=value, rule=rule) for rule, value in ruled)
        part.warn(
            "{place}: no `impact` is given, so it is {told}, on a span of {length}.",
            place=place,
            told=joined(dict.fromkeys(each)),
            length=length,
        )
        return named, 0.0
    word = folded(str(table.impact))
    if word in map(folded, shipped("impact")):
        rule = impact(word, span)
        part.scope.notes += rule.notes
        if not table.span:
            part.warn(
                "{place}: the impact is {value:.3g}, on a span of {length}.",
                place=place,
                value=rule.value,
                length=length,
            )
        return named, rule.value
    if table.span:
        part.warn("{place}.span has no effect, as no impact rule is used.", place=place)
    if table.impact is None:
        if named.acts == "down" and any(train.axles for train in named.vehicle.trains):
            part.warn("{place}: no `impact` is given, so none is applied.", place=place)
        return named, 0.0
    try:
        fraction = part.scope.number(table.impact)
    except InputError as error:
        rules_known = suggest(str(table.impact), shipped("impact"))
        raise InputError(f"{place}.impact: {error} Or name a rule. {rules_known}") from None
    if not 0 <= fraction <= 1:
        raise InputError(
            f"{place}.impact: give the fraction added, from 0 to 1, such as 0.33; not {fraction:g}."
        )
    return named, fraction


def _direction(part: Part, given: Sequence[float] | None, acts: str, points: Array, place: str) -> Vector:
    dimension, flat = points.shape[1], part.flat
    along = points[-1] - points[0]
    if given is not None:
        vector = np.array(given, float)
        if len(vector) != dimension:
            raise InputError(f"{place}.direction: this model takes [{some(TRANSLATIONS[dimension])}].")
    elif acts == "along":
        vector = along
    elif acts == "across" and (flat or dimension == 3):
        vector = np.array([-along[1], along[0], 0.0][:dimension])
    elif acts == "down" and not (flat and dimension == 2):
        vector = -np.eye(dimension)[-1] + 0.0
    else:
        lies = "lies flat" if flat else "stands upright"
        raise InputError(
            f"{place}: this load acts {acts}, out of the plane of a model that {lies}. Put it on another "
            "part, or give its `direction` in the plane."
        )
    if not (size := np.linalg.norm(vector)) > 0:
        raise InputError(f"{place}: the load has no direction. Give a `direction` that is not zero.")
    return tuple((vector / size).tolist())
