"""One train, from its table."""

from dataclasses import replace
from math import inf

from sizer.errors import InputError
from sizer.loads.data import DataTable
from sizer.model.vehicles import LaneRange, Train, UniformLoad, VariableSpacing, Wagons

TRAIN_KEYS = ("name", "axles", "spacings", "variable", "wagons", "uniform", "lane", "factor")
MOST_AXLES = 500
CLOSEST_AXLES = 100.0  # mm


def read_train(table: DataTable, name: str) -> Train:
    """Without its `factor`."""
    axles = table.numbers("axles", "force")
    spacings = _spacings(table, max(len(axles) - 1, 0))
    extents = [key for key in ("variable", "wagons", "uniform") if key in table]
    if len(extents) > 1:
        raise InputError(f"{table.place}: a train takes only one of `variable`, `wagons` and `uniform`.")
    if not axles and "wagons" not in table and (extents or not table.listed("lane")):
        raise InputError(f"{table.place}: give `axles` and their `spacings`, or a `lane` load.")
    extent: VariableSpacing | Wagons | UniformLoad | None = None
    if "variable" in table:
        extent = _variable(table.table("variable", ("after_axle", "max")), spacings)
    elif "wagons" in table:
        extent = _wagons(table.table("wagons", ("axles", "spacings", "gap")))
    elif "uniform" in table:
        uniform = table.table("uniform", ("load", "gap", "ahead"))
        load, gap = uniform.number("load", "line_load"), uniform.number("gap", "length", 0.0)
        extent = UniformLoad(load, gap, uniform.flag("ahead"))
    return Train(table.text("name", name), axles, spacings, extent, _lane(table))


def scaled(train: Train, on_axles: float, on_lane: float) -> Train:
    """Wagons and a uniform load go with the axles."""
    extent = train.extent
    if isinstance(extent, Wagons):
        extent = replace(extent, axles=tuple(on_axles * axle for axle in extent.axles))
    elif isinstance(extent, UniformLoad):
        extent = replace(extent, intensity=on_axles * extent.intensity)
    lane = tuple(
        LaneRange(on_lane * part.constant, part.up_to, on_lane * part.slope, on_lane * part.inverse)
        for part in train.lane
    )
    return replace(train, axles=tuple(on_axles * axle for axle in train.axles), extent=extent, lane=lane)


def _spacings(table: DataTable, count: int) -> tuple[float, ...]:
    if count >= MOST_AXLES:
        raise table.fault(
            "axles", f"more than the limit of {MOST_AXLES}. Give those that repeat as `wagons`."
        )
    spacings = table.numbers("spacings", "length")
    if min(spacings, default=inf) < CLOSEST_AXLES:
        raise table.fault("spacings", "axles less than 0.1 m apart are not plausible. Check the length unit.")
    if len(spacings) == 1 and count:
        return spacings * count
    if len(spacings) != count:
        raise table.fault("spacings", f"these axles need {count}, or one for all, but have {len(spacings)}.")
    return spacings


def _variable(table: DataTable, spacings: tuple[float, ...]) -> VariableSpacing:
    after, most = table.number("after_axle", "number"), table.number("max", "length", inf)
    if after not in range(1, len(spacings) + 1):
        raise table.fault("after_axle", "give the number of an axle, from 1 at the front, but not the last.")
    if most < spacings[int(after) - 1]:
        raise table.fault("max", "is less than the spacing that `spacings` gives, which is the least.")
    return VariableSpacing(int(after) - 1, most)


def _wagons(table: DataTable) -> Wagons:
    axles = table.numbers("axles", "force")
    if not axles:
        raise InputError(f"{table.place}: `axles` is missing.")
    spacings = _spacings(table, len(axles))
    return Wagons(axles, spacings, table.number("gap", "length", spacings[-1]))


def _lane(train: DataTable) -> tuple[LaneRange, ...]:
    if not any(isinstance(part, dict) for part in train.listed("lane")):
        return (LaneRange(train.number("lane", "line_load")),) if train.listed("lane") else ()
    ranges: list[LaneRange] = []
    for table in train.tables("lane", ("up_to", "load", "slope", "inverse")):
        part = LaneRange(
            table.number("load", "line_load", 0.0),
            table.number("up_to", "length", inf),
            table.number("slope", "pressure", 0.0, signed=True),
            table.number("inverse", "force", 0.0),
        )
        if part.slope and part.inverse:
            raise InputError(f"{table.place}: give `slope` or `inverse`, not both.")
        if part.up_to <= (ranges[-1].up_to if ranges else 0.0):
            raise table.fault("up_to", "must rise from each range to the next; only the last has none.")
        if part.slope < 0 and part.constant + part.slope * part.up_to < 0:
            raise table.fault("slope", "makes the load negative within its range.")
        ranges.append(part)
    if ranges[-1].up_to < inf:
        raise train.fault("lane", "the last range must have no `up_to`, so that every length has a load.")
    return tuple(ranges)
