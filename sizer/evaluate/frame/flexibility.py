"""Each member's share of a deflection, by virtual work."""

from typing import NamedTuple

import numpy as np

from sizer.analysis.frame.mesh import END_SLOPES, STRETCH, TWIST
from sizer.analysis.frame.spans import DEFLECTIONS, EFFECTS
from sizer.arrays import Array
from sizer.evaluate.frame.runs import Analysis, Run


class Target(NamedTuple):
    """A node's movement along an axis or, where `member` is given, that member's sag. All are numbers."""

    combination: int
    node: int = -1
    axis: int = 0
    member: int = -1


class _Gauge(NamedTuple):
    """A deflection in one column of a run: what the freedoms give, and what a member adds between them."""

    size: float
    unit_load: Array  # [freedom]
    displacements: Array  # [freedom]
    run: Run
    side: int


def shares(analysis: Analysis, runs: list[Run], target: Target) -> Array:
    """[member, (EA, EIx, EIy, GJ)], of first order. They add up to the size of the deflection.

    Each part is inversely proportional to that stiffness of that member, while the forces stay as they are.
    Springs and end plates are left out, so their parts are what is missing from the sum.
    """
    layout, mesh = analysis.layout, analysis.layout.mesh
    gauges = [
        gauge
        for run in runs
        for column in np.flatnonzero(run.combination == target.combination)
        for gauge in _gauges(analysis, run, int(column), target)
    ]
    if not gauges:
        return np.zeros((len(layout.bends), 4))
    size, unit_load, displacements, run, side = max(gauges, key=lambda gauge: gauge.size)
    virtual = run.stiffness.blocks @ mesh.strains(run.stiffness.displace(unit_load[:, None]))
    by_element = (virtual * mesh.strains(displacements[:, None]))[:, :, 0]
    work = np.add.reduceat(by_element * ~layout.in_plate[:, None], mesh.first)
    bending = np.column_stack([work[:, list(slopes)].sum(axis=1) for slopes in END_SLOPES])
    if target.member >= 0:
        bending[target.member, side] += size - unit_load @ displacements
    cos, sin = layout.cos**2, layout.sin**2
    about_x = cos * bending[:, 0] + sin * bending[:, 1]
    return np.column_stack([work[:, STRETCH], about_x, bending.sum(axis=1) - about_x, work[:, TWIST]])


def _gauges(analysis: Analysis, run: Run, column: int, target: Target) -> list[_Gauge]:
    """The largest of the target's places, either way."""
    if target.member < 0:
        freedom = 6 * target.node + target.axis
        unit_loads: Array = np.eye(1, analysis.layout.mesh.size, freedom)
        static = run.solution.displacements[[freedom], column]
        lines = [crossing.solution.displacements[[freedom]] for crossing in run.crossings]
    elif analysis.layout.bends[target.member]:
        unit_loads, static, lines = _along_member(analysis, run, column, target.member)
    else:
        return []
    moving, gauges = run.extremes(lines, len(static)), []
    for sign, added in ((1, moving.high), (-1, moving.low)):
        sizes = sign * (static + added[:, column])
        row = int(sizes.argmax())
        displacements = run.solution.displacements[:, column].copy()
        for crossing, weights in moving.placed(row, column, sign > 0):
            displacements += crossing.solution.displacements @ weights
        gauges.append(_Gauge(sizes[row], sign * unit_loads[row], displacements, run, 2 * row // len(static)))
    return gauges


def _along_member(analysis: Analysis, run: Run, column: int, member: int) -> tuple[Array, Array, list[Array]]:
    """Unit loads, static deflections and influence lines, by (y, x) × station of a member with a limit."""
    stations = analysis.properties.places.stations
    rows = np.flatnonzero(stations.member == member)
    unit_loads = stations.deflection_operator[np.concatenate([rows, rows + len(stations)])].toarray()
    local = run.loads.local[:, column].reshape(EFFECTS, len(stations), 1)[DEFLECTIONS[0] :]
    clamped = stations.clamped_deflections(run.stiffness, local)[:, rows].ravel()
    anchors = analysis.roads.nearest[rows]
    lines = [each.effects[DEFLECTIONS[0] :, anchors].reshape(2 * len(rows), -1) for each in run.crossings]
    return unit_loads, unit_loads @ run.solution.displacements[:, column] + clamped, lines
