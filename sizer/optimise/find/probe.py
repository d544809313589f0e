"""Improve a design from the measured effect of changing one group at a time.

Frozen forces do not see that a stiffer member draws more force, steadies the others, or delays
buckling. A reanalysis does, and the selection model adds up the changes of the ratios' logarithms.
"""

import numpy as np

from sizer.arrays import Array, Mask
from sizer.optimise.core.candidates import changed
from sizer.optimise.find.settle import SEARCH_EFFORT
from sizer.optimise.forecast.checked import CheckedSearch, CheckedTrial, FullCheck
from sizer.optimise.selection.model import Selection

# A section that is this far overloaded at frozen forces is unlikely to be saved by shedding force.
_HOPELESS = 1.3
_PROPOSALS = 8
_PERSISTENCE = 5  # while nothing passes, the search goes on for this many times as long


def probe(search: CheckedSearch, thorough: bool = False) -> None:
    """Go on, with a wider window whenever a round gains nothing, while the effort suffices for a whole round."""
    space = search.space
    budget = search.budget.allow(SEARCH_EFFORT * (1 if search.best and not thorough else _PERSISTENCE))
    for width in (2, 4, 8):
        while not search.budget.over:
            centre = search.centre
            probes = _window(space, centre, search.offered, width)
            fresh = sum(changed(centre.picks, *each).tobytes() not in space.tried for each in probes)
            if fresh * space.effort_of_one > budget.effort_left:
                return
            _propose(search, centre, _effects(search, centre, probes))
            if centre is search.centre:
                break


def _window(space: FullCheck, centre: CheckedTrial, offered: Mask, width: int) -> list[tuple[int, int]]:
    """Other sections with the same plates, and the same section with other plates."""
    ratios = space.at_frozen_forces(centre)
    merits = np.nan_to_num(np.stack([-np.minimum(ratios, 1e3), space.figure("ix"), space.figure("iy")]))
    probes = []
    for group, (choices, pick) in enumerate(zip(space.choices, centre.picks, strict=True)):
        now, price = choices[pick], space.price[group]
        hopeful = offered[group] & (ratios[group] <= _HOPELESS * max(ratios[group, pick], 1))
        others = [row for row in np.argsort(price, kind="stable") if hopeful[row] and row != pick]
        sections = [row for row in others if choices[row].end_plate == now.end_plate]
        # Keep those that are the best so far in some merit, counting from the lightest.
        figures = merits[:, group, sections]
        ahead = np.diff(np.maximum.accumulate(figures, axis=1), axis=1, prepend=-np.inf) > 0
        if width < 8:
            sections = [sections[place] for place in np.flatnonzero(ahead.any(axis=0))]
        alike = (row for row in others if choices[row].section is now.section)
        plates = [row for row in alike if choices[row].end_plate != now.end_plate]
        for rows in (sections, plates):
            lighter = [row for row in rows if price[row] < price[pick]]
            heavier = [row for row in rows if price[row] >= price[pick]]
            probes += [(group, row) for row in _spread(lighter[::-1], width + 1) + _spread(heavier, width)]
    return probes


def _spread(rows: list[int], count: int) -> list[int]:
    """The nearest ones, and then ever farther ones."""
    if len(rows) <= count:
        return rows
    steps = np.geomspace(1, min(len(rows), 4 * count), count).astype(int) - 1
    return [rows[step] for step in sorted({*range(count // 2 + 1), *steps})]


def _logs(trial: CheckedTrial) -> Array:
    return np.log(np.clip(trial.ratios, 1e-3, 1e3))


def _effects(search: CheckedSearch, centre: CheckedTrial, probes: list[tuple[int, int]]) -> Array:
    """[ratio, group, choice]: the change of the logarithm; NaN where it was not measured."""
    space, offered = search.space, search.offered
    effects = np.full((len(centre.ratios), *space.price.shape), np.nan)
    effects[:, np.arange(len(centre.picks)), centre.picks] = 0.0
    for group, choice in probes:
        if not search.budget.over:
            trial = search.attempt(changed(centre.picks, group, choice))
            effects[:, group, choice] = _logs(trial) - _logs(centre)
    for group, choices in enumerate(space.choices):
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


def _propose(search: CheckedSearch, centre: CheckedTrial, effects: Array) -> None:
    """Try the cheapest designs that the model passes, and then some that it nearly passes."""
    space = search.space
    members = float(space.price_of(centre.picks))
    costs = np.where(np.isnan(effects[0]), np.inf, space.price)
    for slack in (0.0, 0.03):
        selection = Selection(costs, space.shop)
        stretch = None if centre.passes else 100 * members
        selection.add_rows("ratio", np.nan_to_num(effects), slack - _logs(centre), stretch)
        if centre.passes:
            selection.cap(members * (1 - 1e-6))
        for _ in range(_PROPOSALS):
            picks = selection.solve(search.budget, gap=1e-4, nodes=200).picks
            if picks is None:
                break
            if search.attempt(picks).passes:
                return
            selection.exclude(picks)
