"""The exact peak of a moving load on influence lines, and the position that gives it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizer.analysis.moving_lane import LaneStand, load_lane
from sizer.analysis.moving_line import SAME_PLACE, InfluenceLine
from sizer.analysis.moving_trains import Runner, Stand, runner
from sizer.arrays import Array
from sizer.messages import Message, joined
from sizer.model import MovingLoad
from sizer.model.vehicles import Train, UniformLoad, VariableSpacing, Wagons
from sizer.units import Quantity, Units

_TIE = 1e-12  # of two equal peaks the first is kept, whatever the rounding


@dataclass(frozen=True)
class _Run:
    """One train in one direction. Backwards, it runs forwards on the mirrored line."""

    train: Train
    backwards: bool
    runner: Runner | None
    stand: Stand | None
    lane: LaneStand | None


class Peaks:
    """The greatest effect of a moving load on each influence line, never below zero.

    That is the worst of its trains, both ways, on each row of `ordinates` [row, station]. The lines are
    straight between the stations, may jump at a repeated one, and are zero off the path. For the least effect,
    negate the ordinates. `reversible` and `beside` are the caller's to apply.

    `value` is (weights * ordinates).sum(1), with the load's share and impact applied.
    """

    def __init__(self, stations: Array, ordinates: Array, load: MovingLoad) -> None:
        stations, ordinates = np.asarray(stations, float), np.array(ordinates, float)
        if np.diff(stations).min(initial=0.0) < -SAME_PLACE or stations[-1] <= stations[0] or load.share < 0:
            raise ValueError("The stations must rise along the path, and the share must not be negative.")
        # What rounding leaves of a zero must not count as an adverse length.
        ordinates[np.abs(ordinates) < 1e-12 * np.abs(ordinates).max(1, keepdims=True)] = 0.0
        self._line = InfluenceLine(np.maximum.accumulate(stations) - stations[0])
        self._ordinates, self._load = ordinates, load
        self._lane_factor = load.share * (1 + load.lane_impact)
        self._runs = self._run_trains() if len(ordinates) else []
        self.value: Array = np.zeros(len(ordinates))
        self._governing = np.full(len(ordinates), -1)
        for number, run in enumerate(self._runs):
            value = self._effect(run)
            worse = value > self.value * (1 + _TIE)
            self.value[worse], self._governing[worse] = value[worse], number

    @cached_property
    def weights(self) -> Array:
        """[row, station]: the loads at the stations that stand for the vehicle in its worst position."""
        weights = np.zeros(self._ordinates.shape)
        for number in np.unique(self._governing[self._governing >= 0]):
            run, rows = self._runs[number], np.flatnonzero(self._governing == number)
            if run.runner and run.stand:
                along = slice(None, None, -1 if run.backwards else 1)
                axles = run.runner.weights(run.stand.take(rows), self._ordinates[rows, along])
                weights[rows] = self._axle_factor(run.train) * axles[:, along]
            if run.lane:
                weights[rows] += self._lane_factor * run.lane.weights[rows]
        return weights

    def describe(self, row: int, units: Units) -> str:
        """The train and its position, with distances from the path's first node."""
        vehicle = self._load.vehicle.name
        if self._governing[row] < 0:
            return Message("{vehicle}: off the path", vehicle=vehicle)
        run = self._runs[self._governing[row]]
        parts = [vehicle if run.train.name == vehicle else joined([vehicle, " (", run.train.name, ")"], "")]
        if run.stand:
            parts += self._describe_axles(run, run.stand.places[row], run.stand.loads[row], units)
        if run.lane:
            load = _written(run.lane.intensity[row], "line_load", units)
            length = _written(run.lane.length[row], "length", units)
            parts.append(Message("lane load {load} over {length}", load=load, length=length))
        return joined(parts)

    def _describe_axles(self, run: _Run, places: Array, loads: Array, units: Units) -> Iterator[str]:
        path, extent = self._load.path or (Message("the start"), Message("the end")), run.train.extent
        front = _written(self._line.length - places[0] if run.backwards else places[0], "length", units)
        if len(places) == 1 and extent is None:
            yield Message("at {distance} from {node}", distance=front, node=path[0])
            return
        yield Message("heading for {node}", node=path[0 if run.backwards else -1])
        yield Message("first axle at {distance} from {node}", distance=front, node=path[0])
        if isinstance(extent, VariableSpacing):
            spacing = places[extent.index] - places[extent.index + 1]
            yield Message("variable spacing {spacing}", spacing=_written(spacing, "length", units))
        if isinstance(extent, Wagons):
            count = (np.count_nonzero(loads) - len(run.train.axles)) // len(extent.axles)
            yield Message("1 wagon") if count == 1 else Message("{count} wagons", count=count)

    def _run_trains(self) -> list[_Run]:
        vehicle, stations = self._load.vehicle, self._line.stations
        lanes = {train.lane for train in vehicle.trains if train.lane}
        loaded = {lane: load_lane(self._line, self._ordinates, lane) for lane in lanes}
        ways = (
            (tuple(stations.tolist()), self._ordinates),
            (tuple((stations[-1] - stations[::-1]).tolist()), self._ordinates[:, ::-1].copy()),
        )
        runs = []
        for train in vehicle.trains:
            if not train.axles and train.extent is None:
                runs.append(_Run(train, False, None, None, loaded.get(train.lane)))
                continue
            for backwards, (along, ordinates) in enumerate(ways[: 1 if _symmetric(train) else 2]):
                running = runner(along, train, vehicle.drop_relieving)
                stand = _in_blocks(running, ordinates)
                runs.append(_Run(train, bool(backwards), running, stand, loaded.get(train.lane)))
        return runs

    def _effect(self, run: _Run) -> Array:
        value = np.zeros(len(self._ordinates))
        if run.stand:
            value += self._axle_factor(run.train) * run.stand.value
        if run.lane:
            value += self._lane_factor * (run.lane.weights * self._ordinates).sum(1)
        return value

    def _axle_factor(self, train: Train) -> float:
        return self._load.share * (1 + (self._load.impact if train.impact is None else train.impact))


def _symmetric(train: Train) -> bool:
    both_sides = train.extent is None or (isinstance(train.extent, UniformLoad) and train.extent.ahead)
    return both_sides and train.axles == train.axles[::-1] and train.spacings == train.spacings[::-1]


def _in_blocks(running: Runner, ordinates: Array) -> Stand:
    size = running.at_once
    stands = [running.worst(ordinates[start : start + size]) for start in range(0, len(ordinates), size)]
    return stands[0] if len(stands) == 1 else Stand(*map(np.concatenate, zip(*stands, strict=True)))


def _written(value: float, quantity: Quantity, units: Units) -> str:
    return f"{round(value / units.factor(quantity), 6) + 0.0:.5g} {units.label(quantity)}"
