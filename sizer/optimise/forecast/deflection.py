"""Deflection limits as rows of the selection model, by virtual work at frozen forces."""

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.frame import Target
from sizer.evaluate.limits.deflection import deflections
from sizer.optimise.forecast.checked import CheckedTrial, FullCheck

_STIFFNESSES = "area", "ix", "iy", "j"
_PLACES = 3  # of each limit on nodes; a limit on members has its worst member of each group


class DeflectionRows:
    """A place that was once the worst stays watched, so that the search does not trade one for another."""

    def __init__(self, space: FullCheck) -> None:
        self.space = space
        self._watched: dict[tuple[int, int, int, int], None] = {}
        self._figures = [space.figure(name) for name in _STIFFNESSES]

    def at(self, trial: CheckedTrial) -> Array:
        """[row, group, choice]: each choice's part of a deflection's ratio. A row passes up to 1."""
        structure, found = self.space.structure, self.space.assessment(trial)
        limits = structure.problem.deflection_limits
        tables = [deflections(structure, found.response, limit) for limit in limits]
        for number, (limit, (moves, allowed, _)) in enumerate(zip(limits, tables, strict=True)):
            worst = np.argsort(-moves.max(axis=(1, 2), initial=0.0) / allowed, kind="stable")
            if limit.members:
                groups = structure.group_of[[structure.member_index[limit.members[row]] for row in worst]]
                worst = worst[np.unique(groups, return_index=True)[1]]
            for row in (worst if limit.members else worst[:_PLACES]) if moves.size else ():
                axis, column = np.unravel_index(moves[row].argmax(), moves[row].shape)
                self._watched[number, int(row), int(axis), int(column)] = None
        if not self._watched:
            return np.zeros((0, *self.space.price.shape))
        targets, ratios, scales = [], [], []
        for number, row, axis, column in self._watched:
            limit, (moves, allowed, columns) = limits[number], tables[number]
            if limit.members:
                target = Target(columns[column], member=structure.member_index[limit.members[row]])
            else:
                target = Target(columns[column], structure.node_index[limit.nodes[row]], limit.axes[axis])
            targets.append(target)
            ratios.append(moves[row, axis, column] / allowed[row])
            scales.append(1 / allowed[row])
        shares = np.zeros((len(trial.picks), len(targets), len(_STIFFNESSES)))
        by_member = self.space.judge.frame.flexibility(found.design, targets).swapaxes(0, 1)
        np.add.at(shares, structure.group_of, by_member)
        self.space.judge.analyses += 1
        softer = np.nan_to_num([trial.own(table)[:, None] / table - 1 for table in self._figures])
        change = np.einsum("gtk,kgc,t->tgc", shares, softer, np.array(scales))
        return change + np.array(ratios)[:, None, None] / len(trial.picks)
