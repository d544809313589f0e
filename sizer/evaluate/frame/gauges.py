"""The responses that may govern a design, each as a linear gauge under the loads that are worst for it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sizer.analysis.frame.mesh import STRAINS, STRETCH, scatter
from sizer.analysis.frame.spans import AXIAL, DEFLECTIONS, EFFECTS, MOMENTS
from sizer.arrays import Array, Indices, distinct_rows, largest_rows
from sizer.evaluate.frame.diagrams import FORCES
from sizer.evaluate.frame.findings import Findings
from sizer.evaluate.frame.rows import ForceRows
from sizer.evaluate.frame.runs import Analysis, Run
from sizer.evaluate.frame.second_order import Margin
from sizer.evaluate.frame.traffic import Extremes
from sizer.evaluate.structure.sensitivities import Target

_PLACES = 10  # of one group
_WITHIN = 0.5  # of its group's largest ratio
_ENTRIES = 4_000_000  # gauges of force times strains


class Gauge(NamedTuple):
    run: Run
    column: int
    value: float
    displacements: Array  # [freedom], with the vehicles where they make the value largest
    unit_load: Array | None = None  # [freedom]: whose work is the value
    clamped: tuple[int, int, float] = 0, 0, 0.0  # an element, a side, and what it sags by between fixed ends


class Spots(NamedTuple):
    """Places in members, where the `weights` times the forces are a share of their part's ratio."""

    part: Indices
    station: Indices  # -1 in a bar
    combination: Indices
    weights: Array  # [place, force], about the member's own axes
    value: Array


def of_deflection(analysis: Analysis, runs: list[Run], target: Target) -> Gauge:
    gauges = (
        gauge
        for run in runs
        for column in np.flatnonzero((run.combination == target.combination) & run.gives_deflections)
        for gauge in _either_way(analysis, run, int(column), target)
    )
    return max(gauges, key=lambda gauge: gauge.value)


def of_work(runs: list[Run], combination: int, work: Array) -> Gauge:
    gauges = []
    for run in runs:
        for column in np.flatnonzero((run.combination == combination) & run.gives_forces).tolist():
            moving = run.extremes([work[None] @ lines for lines in run.axial_lines], 1)
            value = work @ run.axial[:, column] + moving.high[0, column]
            gauges.append(Gauge(run, column, value, _moved(run, moving, 0, column, True)))
    return max(gauges, key=lambda gauge: gauge.value)


def of_buckling(runs: list[Run], margin: Margin, aim: float) -> Gauge:
    """By Rayleigh's quotient the ratio falls as the mode's elastic energy grows."""
    run = next(each for each in runs if margin.combination in each.combination)
    free, loads = run.stiffness.assembly.free, np.zeros(len(margin.shape))
    loads[free] = run.stiffness.matrix @ margin.shape[free]
    loads *= margin.ratio / aim / max(float(loads @ margin.shape), 1e-300)
    return Gauge(run, -1, margin.ratio / aim, margin.shape, loads)


def critical_forces(analysis: Analysis, findings: Findings, ratios: Array) -> Spots:
    """In each group, the places that come nearest to governing. `ratios` [part] are the checks' own."""
    properties, structure, places = analysis.properties, analysis.structure, analysis.properties.places
    count, (high, low) = len(structure.members), findings.axial()
    member, combination = np.nonzero(np.broadcast_to(~analysis.layout.bends[:, None], high.shape))
    pulls = np.zeros((FORCES, 2 * len(member)))
    pulls[AXIAL] = np.append(high[member, combination], low[member, combination])
    ones = np.ones(pulls.shape[1])
    rows = ForceRows.join(
        [ForceRows(-ones.astype(int), np.tile(combination, 2), pulls, ones, ones, str), *findings.rows]
    )
    part = np.append(np.tile(member, 2), properties.of_piece[places.piece[rows.station[len(ones) :]]])
    weights = (
        _interaction(analysis, rows, part)
        * (structure.strength & structure.applies)[part % count, rows.combination]
    )
    value, top = (weights * rows.forces).sum(axis=0), np.full(2 * count, 1e-9)
    np.maximum.at(top, part, value)
    # Each end and the middle, under each sign of each force, may answer a change in a way of its own.
    zone = np.append(0 * ones, np.round(2 * places.fraction[rows.station[len(ones) :]])).astype(int)
    signs = (weights[AXIAL] < 0) + 2 * (weights[MOMENTS[0]] < 0) + 4 * (weights[MOMENTS[1]] < 0)
    kept = largest_rows((3 * part + zone) * 8 + signs, value)
    ratio, group = (value / top[part] * ratios[part])[kept], structure.group_of[part[kept] % count]
    group = 2 * group + part[kept] // count
    # By group, the worst first. Mirror images count once.
    order = distinct_rows(np.column_stack([group, -ratio.round(7)]))[0]
    first = np.searchsorted(group[order], group[order])
    rank, near = np.arange(len(order)) - first, ratio[order] > _WITHIN * ratio[order[first]]
    chosen = np.flatnonzero(near & (rank < _PLACES))
    chosen = chosen[
        np.argsort(rank[chosen], kind="stable")[: _ENTRIES // analysis.layout.mesh.strain.shape[0]]
    ]
    kept = kept[order[np.sort(chosen)]]
    part, station = part[kept], rows.station[kept]
    # Where shear, fatigue or another part's forces make a ratio greater, these forces are only a share of it.
    weights, bent = (weights[:, kept] / np.maximum(top, np.minimum(ratios, 1e3))[part]).T, station >= 0
    turned = properties.to_section(np.repeat(np.eye(FORCES)[:, None], bent.sum(), axis=1), station[bent])
    weights[bent] = np.einsum("pe,epf->pf", weights[bent], turned)
    return Spots(part, station, rows.combination[kept], weights, value[kept] / top[part])


def of_forces(analysis: Analysis, runs: list[Run], forces: Spots) -> list[Gauge]:
    best: dict[int, Gauge] = {}
    reading, local = readings(analysis, forces)
    for run in runs:
        counts = (forces.combination[:, None] == run.combination) & run.gives_forces
        if not len(rows := np.flatnonzero(counts.any(axis=1))):
            continue
        width = len(run.combination)
        static = reading[rows] @ run.solution.forces.reshape(-1, width) + local[rows] @ run.loads.local
        lines = [_lines(analysis, forces, rows, reading, each) for each in run.crossings]
        moving = run.extremes(lines, len(rows))
        values = np.where(counts[rows], static + moving.high, -np.inf)
        for at, (row, column) in enumerate(zip(rows.tolist(), values.argmax(axis=1).tolist(), strict=True)):
            if row not in best or values[at, column] > best[row].value:
                best[row] = Gauge(run, column, values[at, column], _moved(run, moving, at, column, True))
    return [best[row] for row in range(len(forces.part))]


def readings(analysis: Analysis, forces: Spots) -> tuple[Any, Any]:
    """Sparse: the gauges' weights on the elements' forces [element × strain], and on `Loads.local`."""
    mesh, stations = analysis.layout.mesh, analysis.properties.places.stations
    bent, bars = np.flatnonzero(forces.station >= 0), np.flatnonzero(forces.station < 0)
    columns = np.arange(FORCES) * len(stations) + forces.station[bent, None]
    local = scatter(bent[:, None], columns, forces.weights[bent], (len(forces.part), EFFECTS * len(stations)))
    shape, stretch = (
        (len(forces.part), mesh.strain.shape[0]),
        STRAINS * mesh.first[forces.part[bars]] + STRETCH,
    )
    of_bars = scatter(bars, stretch, forces.weights[bars, AXIAL], shape)
    return local[:, : FORCES * len(stations)] @ stations.force_operator + of_bars, local


def _lines(analysis: Analysis, forces: Spots, rows: Indices, reading: Any, crossing: Any) -> Array:
    """[row, point]: influence lines. In a member that bends, those of the nearest anchor."""
    lines = reading[rows] @ crossing.solution.forces.reshape(reading.shape[1], -1)
    if len(bent := rows[forces.station[rows] >= 0]):
        effects = crossing.effects[:FORCES, analysis.roads.nearest[forces.station[bent]]]
        lines[forces.station[rows] >= 0] = np.einsum("rf,frp->rp", forces.weights[bent], effects)
    return np.asarray(lines)


def _interaction(analysis: Analysis, rows: ForceRows, part: Indices) -> Array:
    """[force, row]: the face of the interaction surface that each row lies under."""
    properties, structure = analysis.properties, analysis.structure
    tension, compression, x, y = properties.strengths[:, part]
    plastic = np.nan_to_num(properties.squash_load / properties.area * properties.figure("zx"))[part]
    x = np.maximum(x, np.minimum(x * rows.cb, plastic))
    at = [AXIAL, *MOMENTS]
    units = np.sign(rows.forces[at]) / [np.where(rows.forces[AXIAL] < 0, compression, tension), x, y]
    axial, *bending = units * rows.forces[at]
    faces = structure.stability.interaction_faces
    governing = np.argmax([face.of(axial, bending[0] + bending[1]) for face in faces], axis=0)
    weights = np.zeros(rows.forces.shape)
    weights[at] = units * np.array([(face.axial, face.bending, face.bending) for face in faces])[governing].T
    return weights / structure.multiplier[rows.combination]


def _moved(run: Run, moving: Extremes, row: int, column: int, high: bool) -> Array:
    displacements = run.solution.displacements[:, column]
    for crossing, weights in moving.placed(row, column, high):
        displacements = displacements + crossing.solution.displacements @ weights
    return displacements


def _either_way(analysis: Analysis, run: Run, column: int, target: Target) -> Iterator[Gauge]:
    """The largest of the target's places."""
    mesh, bends = analysis.layout.mesh, target.member >= 0 and analysis.layout.bends[target.member]
    if bends:
        unit_loads, static, lines = _along_member(analysis, run, column, target.member)
    else:
        freedom, moves = max(6 * target.node + target.axis, 0), target.member < 0  # a tie is taken not to sag
        unit_loads = np.eye(1, mesh.size, freedom) * moves
        static = run.solution.displacements[[freedom], column] * moves
        lines = [crossing.solution.displacements[[freedom]] * moves for crossing in run.crossings]
    moving, stations = run.extremes(lines, len(static)), analysis.properties.places.stations
    for sign, added in ((1, moving.high), (-1, moving.low)):
        sizes = sign * (static + added[:, column])
        row = int(sizes.argmax())
        gauge = Gauge(
            run, column, sizes[row], _moved(run, moving, row, column, sign > 0), sign * unit_loads[row]
        )
        if bends:
            side, place = divmod(row, len(static) // 2)
            element = int(stations.element[stations.member == target.member][place])
            gauge = gauge._replace(
                clamped=(element, side, sizes[row] - sign * unit_loads[row] @ gauge.displacements)
            )
        yield gauge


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
