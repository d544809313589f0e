"""Vehicles by name, and a user's own, which have the same shape as the files in catalogs/loads/vehicles."""

import re
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from sizer.errors import InputError, placed
from sizer.expressions import Scope
from sizer.loads.data import Converter, DataTable, folded, look_up, recalled, shipped
from sizer.loads.roadway import Roadway
from sizer.loads.rules import impact
from sizer.loads.trains import TRAIN_KEYS, read_train, scaled
from sizer.messages import Message
from sizer.model.vehicles import Train, Vehicle

_KEYS = (
    *TRAIN_KEYS,
    *("aliases", "trains", "include", "drop_relieving", "acts", "impact", "per_width", "full_width"),
    *("lanes", "recalled", "not_checked", "not_checked_over_piers"),
)
_LANE_KEYS = ("width", "centre", "from_widths", "presence")


@dataclass(frozen=True)
class NamedVehicle:
    """A vehicle, with what its code says about its use."""

    vehicle: Vehicle
    acts: str  # down; or along or across the path, with either sign
    impact_rules: tuple[str, ...]  # for each train; empty where it has none
    notes: tuple[str, ...]
    not_checked: tuple[str, ...]
    over_piers: tuple[str, ...] = ()  # not checked where the path passes an inner support

    def with_impact(self, span: float) -> "NamedVehicle":
        """Each train with the impact of its own rule, on a span in mm."""
        trains, notes = list(self.vehicle.trains), list(self.notes)
        for number, rule in enumerate(self.impact_rules):
            if rule:
                found = impact(rule, span)
                trains[number] = replace(trains[number], impact=found.value)
                notes += found.notes
        return replace(self, vehicle=replace(self.vehicle, trains=tuple(trains)), notes=tuple(notes))


def vehicle_names() -> tuple[str, ...]:
    """Of the shipped vehicles."""
    return tuple(shipped("vehicles"))


def find_vehicle(name: str, roadway: Roadway | None = None) -> NamedVehicle:
    """A shipped vehicle, without impact: for one lane or track, or for all that `roadway` carries."""
    cooper = re.fullmatch(r"(?:cooper[\s_-]*)?e[\s_-]*([1-9]\d{0,2}(?:\.\d+)?)", name.strip().lower())
    key, table = look_up("cooper-e80" if cooper else name, shipped("vehicles"), "vehicle")
    if cooper:
        table = table | {"name": f"Cooper E{cooper[1]}", "factor": float(cooper[1]) / 80}
    return read_vehicle(table, Scope().number, key, roadway)


def read_vehicle(table: Any, number: Converter, place: str, roadway: Roadway | None = None) -> NamedVehicle:
    """The vehicle that a table describes. Its name is the end of `place`, unless the table gives one."""
    entries = DataTable(table, _KEYS, number, place)
    name = entries.text("name", place.removeprefix("vehicles."))
    if any(folded(each) == folded(place) for each in entries.texts("include")):
        raise entries.fault("include", "a vehicle cannot include itself.")
    with placed(f"{place}.include"):
        included = [find_vehicle(each, roadway) for each in entries.texts("include")]
    own = _own_trains(entries, name, roadway, required=not included)
    trains = [*(train for each in included for train in each.vehicle.trains), *own]
    acts = entries.word("acts", ("down", "along", "across"))
    rules = [*(rule for each in included for rule in each.impact_rules), *[""] * len(own)]
    if "impact" in entries or acts != "down":
        rules = [_impact_rule(entries)] * len(trains)
    factor = entries.number("factor", "number", 1.0)
    dropping = entries.flag("drop_relieving")
    if "drop_relieving" not in entries:
        dropping = any(each.vehicle.drop_relieving for each in included)
    notes = recalled(name, entries.text("recalled"))
    return NamedVehicle(
        Vehicle(name, tuple(scaled(train, factor, factor) for train in trains), dropping),
        acts,
        tuple(rules),
        (*(note for each in included for note in each.notes), *notes),
        (*(line for each in included for line in each.not_checked), *entries.texts("not_checked")),
        (*(line for each in included for line in each.over_piers), *entries.texts("not_checked_over_piers")),
    )


def _impact_rule(entries: DataTable) -> str:
    if "impact" not in entries:
        return ""
    try:
        return look_up(entries.text("impact"), shipped("impact"), "impact rule")[0]
    except InputError as error:
        raise entries.fault("impact", f"{error} A plain number belongs on the moving load.") from None


def _own_trains(entries: DataTable, name: str, roadway: Roadway | None, required: bool) -> list[Train]:
    tables = entries.tables("trains", TRAIN_KEYS)
    trains = [read_train(table, Message("train {number}", number=n)) for n, table in enumerate(tables, 1)]
    factors = [table.number("factor", "number", 1.0) for table in tables]
    if any(key in entries for key in TRAIN_KEYS[1:-1]) or (required and not trains):
        trains, factors = [read_train(entries, name), *trains], [1.0, *factors]
    if not trains:
        return []
    on_axles, on_lane = _across(entries, name, roadway)
    return [scaled(train, f * on_axles, f * on_lane) for train, f in zip(trains, factors, strict=True)]


def _across(entries: DataTable, name: str, roadway: Roadway | None) -> tuple[float, float]:
    """What the axles and the lane load are multiplied by, to cover the roadway."""
    per_width = entries.word("per_width", ("none", "lane", "all"))
    if roadway is None:
        if per_width != "none":
            raise InputError(f"{name} is a load per width. Give the loaded `width`, between the kerbs.")
        return 1.0, 1.0
    metres = roadway.loaded_width(entries.number("full_width", "length", inf)) / 1e3
    if per_width == "all":
        return metres, metres
    if "lanes" not in entries:
        raise InputError(f"{name} has no design lanes, so `width` has no meaning for it. Give its `share`.")
    table = entries.table("lanes", _LANE_KEYS)
    count = sum(roadway.width >= least - 1e-6 for least in table.numbers("from_widths", "length"))
    lane = table.number("width", "length")
    presence = table.numbers("presence", "number") or (1.0,)
    lanes = roadway.loaded_lanes(1 + count, lane, table.number("centre", "length", lane / 2), presence)
    return lanes, metres if per_width == "lane" else lanes
