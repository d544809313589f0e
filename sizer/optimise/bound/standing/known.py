"""What the designs that were tried have taught of a determinate truss's modes."""

from contextlib import suppress
from math import inf

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.errors import MechanismError
from sizer.evaluate.limits.sideways import Sway
from sizer.evaluate.structure.batches import size_members
from sizer.model import PASS_LIMIT
from sizer.optimise.bound.ranges import ForceRanges
from sizer.optimise.core.budget import Budget
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.modes import Drift, SidewaysRows, in_plane_rows
from sizer.optimise.forecast.tables import TableTrial

CLEARLY = 1 + 1e-4  # a row that a design breaks by less might let it through the solver's tolerance
_PARTS = 6, 48  # of each force's range: at first, and where that row is too loose


class KnownModes:
    """The rows hold among the choices on offer, for designs that are no dearer than the best."""

    def __init__(self, search: CheckedSearch, ranges: ForceRanges, budget: Budget) -> None:
        self.search, self.ranges, self.budget = search, ranges, budget
        self.rows: list[Array] = []  # a design that breaks one fails
        self.swaying: list[Array] = []  # a design that breaks one gets direct analysis
        self.buckles: dict[bytes, bool] = {}  # by design that was tried
        self._space, self._sideways = search.space, SidewaysRows(search.space)
        structure = self._structure = search.space.structure
        static = structure.strength & ~structure.has_vehicles & structure.may_buckle
        self.static: list[int] = np.flatnonzero(
            static
        ).tolist()  # the combinations for the modes in the plane

    def attempt(self, picks: Indices) -> TableTrial:
        """On the tables, then for buckling, and last by the full check, which is the slowest."""
        trial, rules = TableTrial(self.ranges.space, picks), self._structure.stability
        self.budget.spend(0.002, 1)
        if picks.tobytes() in self.buckles or not self.search.offered[np.arange(len(picks)), picks].all():
            return trial
        with suppress(MechanismError):  # `check` refuses that design too
            self.buckles[picks.tobytes()] = False
            # A truss that buckles at the stiffness of direct analysis sways, so it gets that analysis and fails.
            if rows := self._in_plane(trial, 1 / rules.stiffness_factor) or self._out_of_plane(trial):
                self.rows += rows
                self.buckles[picks.tobytes()] = True
            elif trial.passes and trial.price < self.search.price:
                passes = self.search.attempt(picks).passes
                if not (passes or breaks(self.swaying, picks[None])[0]):
                    self.swaying += self._in_plane(trial, rules.first_order_limit)
        return trial

    def gains(self) -> Array:
        """[row, group, choice]: the share that each choice makes up of what the softest design lacks in a mode.

        They must sum to 1. More than that is of no use, and would only loosen a relaxation.
        """
        offered = self.search.offered
        rows = np.array(self.rows).reshape(-1, *offered.shape)
        worst = rows.max(axis=2, where=offered, initial=-inf, keepdims=True)
        lacking = worst.sum(axis=1, keepdims=True) - 1
        live = lacking[:, 0, 0] > 1e-6
        return np.minimum((worst - rows)[live] / lacking[live], 1.0)

    def _in_plane(self, trial: TableTrial, factor: float) -> list[Array]:
        levels = self._structure.levels
        return [
            row
            for column in self.static
            for row in in_plane_rows(trial, column, factor * levels[column], self._drift(trial, column))
        ]

    def _out_of_plane(self, trial: TableTrial) -> list[Array]:
        if not self._structure.has_loose_nodes:
            return []
        judge, design = self._space.judge, self._space.design(trial.picks)
        self.budget.spend(0.01 + 2e-4 * self._space.members)
        first_order = judge.respond(design, linear=True)
        sway = judge.sideways.lowest(size_members(self._structure, design), [first_order], {})
        return self._rows_of(sway, trial) if sway and sway.check.ratio > PASS_LIMIT else []

    def _rows_of(self, sway: Sway, trial: TableTrial) -> list[Array]:
        drift = self._drift(
            trial, sway.column, 1 / self._structure.multiplier[sway.column] / self._structure.aim
        )
        shapes = self._sideways.shapes(sway, trial.picks)
        for parts in _PARTS:
            self.budget.spend(1.5e-6 * parts * np.count_nonzero(self.search.offered[self._space.group_of]))
            rows = self._sideways.rows(sway, shapes, drift and drift._replace(parts=parts))
            if breaks(rows, trial.picks[None], CLEARLY)[0]:
                return rows
        # It only just fails. So do the designs that weigh the same, and are no stiffer in this mode.
        frozen, space = self._sideways.rows(sway, shapes[:1])[0], trial.space
        if not breaks([frozen], trial.picks[None])[0]:
            return [*rows, none_of(trial)]
        differs = (space.carried != trial.carried[:, None]) & bool(drift)
        alike = (frozen >= trial.own(frozen)[:, None]) & ~space.incidence.largest(differs)
        return [*rows, none_of(trial, alike)]

    def _drift(self, trial: TableTrial, column: int, scale: float = 1.0) -> Drift | None:
        ranges, search = self.ranges, self.search
        if not (factor := scale * self._structure.weight_factor[column]):
            return None
        extremes = np.array(ranges.spread(ranges.influence, search.offered, search.price))
        moved = ranges.influence @ (trial.carried - ranges.trial.carried)
        low, high = np.sort(factor * (extremes - moved), axis=0)
        return Drift(trial.picks, search.offered, factor * ranges.influence, low, high)


def breaks(rows: list[Array], designs: Indices, above: float = 1 + 1e-9) -> Mask:
    """[design]: whether it exceeds any of these rows."""
    broken, groups = np.zeros(len(designs), dtype=bool), np.arange(designs.shape[1])
    for row in rows:
        broken |= row[groups, designs].sum(axis=1) > above
    return broken


def none_of(trial: TableTrial, alike: Mask | None = None) -> Array:
    """The row that only this design breaks, or those in which every group has one of the choices `alike`."""
    groups, choices = trial.space.price.shape
    return (np.arange(choices) == trial.picks[:, None] if alike is None else alike) / (groups - 0.5)
