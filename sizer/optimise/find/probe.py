"""Improve a design from the measured effect of changing one group at a time.

Frozen forces do not see that a stiffer member draws more force, steadies the others, or delays
buckling. A reanalysis does, and the selection model adds up the changes of the ratios' logarithms.
"""

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.optimise.forecast.checked import Trial, Trials
from sizer.optimise.forecast.frozen import predicted_ratios
from sizer.optimise.selection.model import Selection

# A section that is this far overloaded at frozen forces is unlikely to be saved by shedding force.
_HOPELESS = 1.3
_PROPOSALS = 8


def improve(trials: Trials, offered: Mask, budget: float) -> None:
    """Go on, with a wider window whenever a round gains nothing, until the work reaches `budget`."""
    for width in (2, 4, 8):
        while (centre := trials.best or trials.nearest) and not trials.run.over:
            probes = _window(trials, centre, offered, width)
            fresh = sum(not trials.seen(_changed(centre, *probe)) for probe in probes)
            if trials.work + fresh * trials.work_of_one > budget:
                return
            _propose(trials, centre, _effects(trials, centre, probes, offered))
            if centre is (trials.best or trials.nearest):
                break


def _changed(centre: Trial, group: int, choice: int) -> Indices:
    picks = centre.picks.copy()
    picks[group] = choice
    return picks


def _window(trials: Trials, centre: Trial, offered: Mask, width: int) -> list[tuple[int, int]]:
    """Other sections with the same plates, and the same section with other plates."""
    ratios = predicted_ratios(trials, trials.assess(centre.picks), centre.picks)
    merits = np.nan_to_num(np.stack([-np.minimum(ratios, 1e3), trials.figure("ix"), trials.figure("iy")]))
    probes = []
    for group, (choices, pick) in enumerate(zip(trials.choices, centre.picks, strict=True)):
        now, mass = choices[pick], trials.mass[group]
        hopeful = offered[group] & (ratios[group] <= _HOPELESS * max(ratios[group, pick], 1))
        others = [row for row in np.argsort(mass, kind="stable") if hopeful[row] and row != pick]
        sections = [row for row in others if choices[row].end_plate == now.end_plate]
        # Keep those that are the best so far in some merit, counting from the lightest.
        figures = merits[:, group, sections]
        ahead = np.diff(np.maximum.accumulate(figures, axis=1), axis=1, prepend=-np.inf) > 0
        if width < 8:
            sections = [sections[place] for place in np.flatnonzero(ahead.any(axis=0))]
        plates = [
            row
            for row in others
            if choices[row].section is now.section and choices[row].end_plate != now.end_plate
        ]
        for rows in (sections, plates):
            lighter, heavier = (
                [r for r in rows if mass[r] < mass[pick]],
                [r for r in rows if mass[r] >= mass[pick]],
            )
            probes += [(group, row) for row in _spread(lighter[::-1], width + 1) + _spread(heavier, width)]
    return probes


def _spread(rows: list[int], count: int) -> list[int]:
    """The nearest ones, and then ever farther ones."""
    if len(rows) <= count:
        return rows
    steps = np.geomspace(1, min(len(rows), 4 * count), count).astype(int) - 1
    return [rows[step] for step in sorted({*range(count // 2 + 1), *steps})]


def _logs(trial: Trial) -> Array:
    return np.log(np.clip(trial.ratios, 1e-3, 1e3))


def _effects(trials: Trials, centre: Trial, probes: list[tuple[int, int]], offered: Mask) -> Array:
    """[ratio, group, choice]: the change of the logarithm; NaN where it was not measured."""
    effects = np.full((len(centre.ratios), *trials.mass.shape), np.nan)
    effects[:, np.arange(len(centre.picks)), centre.picks] = 0.0
    for group, choice in probes:
        if not trials.run.over:
            effects[:, group, choice] = _logs(trials.tried(_changed(centre, group, choice))) - _logs(centre)
    for group, choices in enumerate(trials.choices):
        now = choices[centre.picks[group]]
        if now.end_plate is None:
            continue
        number = {(id(each.section), each.stitches, each.end_plate): row for row, each in enumerate(choices)}
        for row, each in enumerate(choices):
            section = number[id(each.section), each.stitches, now.end_plate]
            plate = number[id(now.section), now.stitches, each.end_plate]
            if offered[group, row] and np.isnan(effects[0, group, row]):
                effects[:, group, row] = effects[:, group, section] + effects[:, group, plate]
    return effects


def _propose(trials: Trials, centre: Trial, effects: Array) -> None:
    """Try the lightest designs that the model passes, and then some that it nearly passes."""
    groups = np.arange(len(centre.picks))
    members = float(trials.mass[groups, centre.picks].sum())
    costs = np.where(np.isnan(effects[0]), np.inf, trials.mass)
    for slack in (0.0, 0.03):
        selection = Selection(costs, trials.fabrication)
        stretch = None if centre.passes else 100 * members
        selection.add_rows("ratio", np.nan_to_num(effects), slack - _logs(centre), stretch)
        if centre.passes:
            selection.cap(members * (1 - 1e-6))
        for _ in range(_PROPOSALS):
            picks = selection.solve(trials.run, gap=1e-4, nodes=200).picks
            if picks is None:
                break
            if trials.tried(picks).passes:
                return
            selection.exclude(picks)
