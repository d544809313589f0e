"""The search on a redundant truss: a sequence of small selection models, each around the last design."""

from math import inf

import numpy as np

from sizer.arrays import Indices, Mask
from sizer.optimise.search import Search
from sizer.optimise.selection import Selection
from sizer.optimise.sensitivity import Sensitivity
from sizer.optimise.space import Trial
from sizer.optimise.windows import window

_STRIDES = (0.4, 0.4, 0.25, 0.25, 0.15, 0.1, 0.05, 0.0)
_REACHES = (2, 4, 8)
_MISSES = 3
_ROWS = 1500
_STRETCH = 3.0  # the cost of a ratio of 2, in masses of the design
_NODES = 200
_QUICK = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
}


class Descent:
    def __init__(self, search: Search, offered: Mask) -> None:
        self.search, self.offered = search, offered
        self._seen: dict[bytes, Indices] = {}

    def visit(self, picks: Indices) -> Trial:
        self._seen[picks.tobytes()] = picks
        return self.search.analyse(picks)

    def approach(self, trial: Trial) -> Trial:
        for stride in _STRIDES:
            near = window(trial, self.offered, 3, stride)
            solution = self._model(trial, near, True).solve(self.search.run, relax=True)
            if solution.shares is None:
                break
            size = (solution.shares * trial.space.size).sum(axis=1, keepdims=True)
            picks = np.where(solution.shares > 1e-6, np.abs(trial.space.size - size), inf).argmin(axis=1)
            if picks.tobytes() != trial.picks.tobytes():
                trial = self.visit(picks)
        return trial

    def descend(self, trial: Trial) -> Trial | None:
        best = trial if trial.passes else None
        level = misses = 0
        while level < len(_REACHES) and not self.search.done:
            selection = self._model(trial, window(trial, self.offered, _REACHES[level]), best is None)
            if best is not None:
                selection.cap(best.cost * (1 - 1e-6))
            for picks in self._seen.values():
                if trial.space.cost_of(picks) < (best.cost if best else inf):
                    selection.exclude(picks)
            picks = selection.solve(self.search.run, gap=1e-4, nodes=_NODES, options=_QUICK).picks
            if picks is not None:
                trial = self.visit(picks)
                if trial.passes:
                    best, level, misses = trial, 0, 0
                    continue
                misses += 1
            if picks is None or misses >= _MISSES * (1 if best else 3):
                trial, level, misses = best or trial, level + 1, 0
        return best

    def _model(self, trial: Trial, near: Mask, stretch: bool) -> Selection:
        selection = Selection(np.where(near, trial.space.cost, inf), trial.space.fabrication)
        changes = Sensitivity(trial).changes(trial.rows_above(0.05, _ROWS), selection.offered)
        starts = np.flatnonzero(np.diff(selection.group, prepend=-1))
        changes = changes[np.maximum.reduceat(changes, starts, axis=1).sum(axis=1) > 0]
        key = (changes @ np.random.default_rng(0).random(changes.shape[1])).round(9)
        changes = changes[np.sort(np.unique(key, return_index=True)[1])]
        selection.add_rows("limits", changes, 0.0, _STRETCH * trial.cost if stretch else None)
        return selection


def improve(search: Search, start: Trial, offered: Mask) -> None:
    descent = Descent(search, offered)
    descent.descend(descent.approach(start))
