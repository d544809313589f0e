"""Let a truss grow until it also bears the forces and deflections that its sway adds."""

from dataclasses import replace

import numpy as np

from sizer.optimise.find.resize import enlarge
from sizer.optimise.forecast.checked import CheckedSearch
from sizer.optimise.forecast.tables import TableSearch, TableTrial

_ROUNDS = 12
_ROOM = 0.001  # that each round adds, so that the rounds end


def allow_for_sway(search: CheckedSearch) -> None:
    """From a design that passes at first order. Gives up if it buckles, or nothing helps."""
    if search.best:
        return
    tables, judged = search.space.tables, search.centre
    trial = TableTrial(tables, judged.picks)
    watched, count = tables.linear.truss.free[tables.watched], len(tables.structure.combinations)
    for step in range(_ROUNDS if trial.passes else 0):
        response = search.space.assessment(judged).response
        buckles = any(check.ratio > 1 for check in response.checks)
        if judged.passes or buckles or not response.sways or search.patient.over:
            return
        high = np.vstack([response.axial_high, response.displacement_high.reshape(-1, count)[watched]])
        low = np.vstack([response.axial_low, response.displacement_low.reshape(-1, count)[watched]])
        demands = tables.demands(high, low)
        sags = (demands[tables.members :] > tables.allowed).any()
        demands[: None if sags else tables.members] *= 1 + step * _ROOM
        ratios = np.where(tables.offered, tables.choice_ratios(demands), np.inf)
        weak = (ratios > 1) & ((trial.own(ratios) > 1) & (ratios <= 1).any(axis=1))[:, None]
        before, after = trial.demands[tables.members :], demands[tables.members :]
        share = np.divide(before, after, out=np.ones(after.shape), where=(after > before) & (before > 0))
        tables = replace(tables, price=np.where(weak, np.inf, tables.price))
        stricter: TableSearch = search.aside(replace(tables, allowed=tables.allowed * share))
        trial = enlarge(stricter, TableTrial(stricter.space, trial.picks))
        judged = search.attempt(trial.picks)
