"""The places along members that a bound looks at.

Every place must pass with the vehicles in every position, so any choice of them is valid. These are the worst in
one design.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from sizer.analysis.frame.spans import AXIAL, MOMENTS, SHEARS, TORSION
from sizer.arrays import Array, Indices, Mask, largest_rows
from sizer.evaluate.frame.diagrams import FORCES
from sizer.optimise.bound.whole.columns import Position
from sizer.optimise.bound.whole.influence import Influence
from sizer.optimise.bound.whole.members import BENDING, COMPRESSION, TENSION

_MEMBERS = 3  # of one group, for each criterion. Those that stand in several parts are all watched
_FELT = 1e-6


class Watched:
    """`forces` are by force and then by place, and `stations` by place. `diagram` is the static moment about x at
    the `unbraced` stations, whose Cb depends on it. `busy` [station, combination] is where a vehicle is sure to act.
    """

    def __init__(self, influence: Influence) -> None:
        self._influence, self._places, structure = influence, influence.frame.places, influence.structure
        effects, every = np.arange(FORCES)[:, None], np.arange(len(self._places))
        lines = influence.lines(influence.picked(influence.at(effects, every)))
        self._lines = influence.columns.weighed(lines, influence.kg).reshape(FORCES, len(every), -1)
        found = list(self._worst())
        self.stations: Indices = np.concatenate([every[:0], *(stations for stations, _ in found)])
        positions = [
            alike[0]._replace(loads=np.tile(np.concatenate([each.loads for each in alike]), (FORCES, 1)))
            for alike in zip(*(positions for _, positions in found), strict=True)
        ]
        self.forces = influence.gauges(influence.picked(influence.at(effects, self.stations)), positions)
        self.busy = self._busy()
        loose = structure.buckling[self._places.member, 3:].max(axis=1) > 0
        self.unbraced = np.flatnonzero(
            loose & (~self.busy & influence.linear & structure.strength).any(axis=1)
        )
        self.diagram = influence.gauges(influence.picked(influence.at(MOMENTS[0], self.unbraced)), [])

    def _worst(self) -> Iterator[tuple[Indices, list[Position]]]:
        """For each force either way, and for a moment with either axial force."""
        influence, structure, member = self._influence, self._influence.structure, self._places.member
        columns, roads, axial = influence.columns, influence.frame.roads, self._lines[AXIAL]
        strength = np.maximum(influence.table.own(influence.table.strength, influence.picks), 1e-9)[
            :, member, None
        ]
        counts = structure.applies[member] / structure.multiplier
        for effect, way, pull in product((*MOMENTS, *SHEARS, TORSION), (1, -1), (1, -1)):
            own, bends = way * self._lines[effect], effect in MOMENTS
            if np.abs(own).max() <= _FELT or (pull < 0 and not bends):
                continue
            # With a lever of 1 mm, a vehicle that gives no moment is placed for its axial force.
            criterion = (own + bends * pull * axial)[roads.anchors]
            positions = [each.take(roads.nearest) for each in columns.placed(criterion)]
            values = np.maximum(columns.under(own, positions), 0)
            if bends:
                values /= strength[BENDING[MOMENTS.index(effect)]]
                beside = (
                    pull * columns.under(axial, positions) / strength[TENSION if pull > 0 else COMPRESSION]
                )
                values = (values > _FELT) * (values + np.maximum(beside, 0))
            for state in (structure.strength, structure.fatigue):
                stations = self._leading((values * counts).max(axis=1, where=state, initial=0.0))
                yield stations, [each.take(stations) for each in positions]

    def _leading(self, values: Array) -> Indices:
        """Each member's worst station, in the worst few members of each group."""
        structure, member = self._influence.structure, self._places.member
        kind, best = 2 * structure.group_of + structure.sharing.shared, largest_rows(member, values)
        best = best[values[best] > 0]
        best = best[np.lexsort((-values[best], kind[member[best]]))]
        kinds = kind[member[best]]
        return best[(np.arange(len(best)) - np.searchsorted(kinds, kinds) < _MEMBERS) | (kinds % 2 == 1)]

    def _busy(self) -> Mask:
        influence, places = self._influence, self._places
        busy = np.zeros((len(places), len(influence.linear)), dtype=bool)
        for route, points in zip(influence.frame.roads.routes, influence.columns.points, strict=True):
            felt = np.abs(self._lines[[AXIAL, *SHEARS], :, points]).max(axis=(0, 2))
            busy |= np.outer(
                np.maximum.reduceat(felt, places.piece_start)[places.piece] > _FELT, route.factors != 0
            )
        # It may reach a member only through a bar that is slack.
        tied = np.isin(influence.part, influence.part[influence.layout.tension_only])
        return busy & ~tied[places.member, None]
