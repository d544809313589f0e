"""The `stability` check, buckling modes in words, and buckling lengths from the modes."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from sizer.analysis.cholesky import any_buckles, uncleared
from sizer.analysis.frame.mesh import CHORD_SLOPES, END_SLOPES
from sizer.analysis.frame.stiffness import Rigidity
from sizer.arrays import Array, Indices
from sizer.codes.citation import said
from sizer.errors import listed
from sizer.evaluate.frame.imperfections import Imperfections
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.frame.placings import is_near_sway, worst_placings
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.frame.runs import Analysis, Run
from sizer.evaluate.frame.second_order import Buckling, Margin
from sizer.evaluate.limits.sideways import MOVES, sideways_at
from sizer.evaluate.structure.compiled import NIL
from sizer.messages import Message
from sizer.model import Check, Term

_OF_SWAY = Message("λcr, with P-Δ alone")
_ELASTIC = Message("λcr, with full stiffness")
_SIDEWAYS_MODES = 12
_TAKES_PART = 0.02  # of the work that the axial force does in the busiest member
_LONGEST = 3  # times its length: a member outside every mode, and loaded so lightly, keeps its own K


def stability_check(layout: FrameLayout, margin: Margin, method: str) -> Check:
    rules = layout.structure.stability
    reduced = Message("λcr, with {stiffness}", stiffness=rules.reduced_stiffness)
    return Check(
        said("stability"),
        rules.clause(method),
        layout.structure.combinations[margin.combination].name,
        float(margin.level),
        margin.factor,
        "number",
        {"sway": _OF_SWAY, "effective-length": _ELASTIC, "direct": reduced}[method],
        (Term("λcr", margin.factor),),
        describe_mode(layout, margin.shape),
        aim=layout.structure.aim,
    )


def is_of_sway(check: Check) -> bool:
    return check.formula == _OF_SWAY


def sways(analysis: Analysis, run: Run, imperfections: Imperfections) -> bool:
    """Whether a first-order run's buckling factor in sway is too low for it to stand alone."""
    structure = analysis.structure
    columns, levels = np.flatnonzero(structure.strength[run.combination]), structure.levels[run.combination]
    # A vehicle may be absent, so the static loads alone can settle it.
    factors = structure.stability.first_order_limit * levels
    static = (factors * analysis.leaning(run, 0 * run.axial))[:, columns]
    if any_buckles(static, lambda axial: analysis.bears(run, axial)):
        return True
    # A tension-only bar that carries next to nothing holds a lean one way only.
    for column in columns.tolist() if len(analysis.ties) and static.min(initial=0.0) < -NIL else ():
        loads = run.loads.take([column])
        for _, notional in imperfections.gravity(loads.nodal[:, 0]):
            leaning = (loads.plus(sign * notional[:, None]) for sign in (1, -1))
            if any(pushed.any() for each in leaning for _, pushed in analysis.slack_sets(each)):
                return True
    placed = worst_placings(analysis, run, columns[structure.has_vehicles[run.combination[columns]]])
    return any(is_near_sway(analysis, run, each) for each in placed)


def sway_margins(
    analysis: Analysis, bucklings: list[Buckling], below: float, in_plane: bool = False
) -> Iterator[Margin]:
    """Of second-order runs: ever lower buckling factors in sway, of less than `below` times the loads.

    `in_plane` passes over a lifted model's sideways modes, which are a chord's and no storey's.
    """
    layout, mesh = analysis.layout, analysis.layout.mesh
    apart = in_plane and layout.lifted
    bucklings = sorted(bucklings, key=lambda each: np.minimum(each.axial, 0).sum())
    levels = layout.structure.levels[[each.combination for each in bucklings]]
    forces = np.array([np.minimum.reduceat(each.axial, mesh.first) for each in bucklings])

    def bears(rows: Indices) -> bool:
        softest = Rigidity.least([bucklings[row].elastic.rigidity for row in rows])
        least = (levels[rows, None] * forces[rows]).min(axis=0)
        return analysis.stiffness(softest, below * least[mesh.member], bowing=False).is_stable

    for row in uncleared(np.arange(len(bucklings)), bears):
        each, level, axial = bucklings[row], levels[row], forces[row]
        ((factors, shapes),) = layout.sway.modes(each.elastic, axial[None], _SIDEWAYS_MODES if apart else 1)
        for factor, shape in zip(factors, shapes.T, strict=True):
            moves = np.abs(mesh.translations(shape)).max(axis=0)
            if factor < below * level and not (apart and moves.argmax() == 2):
                below = 0.9999 * factor / level
                yield Margin(each.combination, level, float(factor), shape)


def describe_mode(layout: FrameLayout, shape: Array) -> str:
    """Such as `sideways at D and F`, or `member 3 bows between its nodes`."""
    mesh = layout.mesh
    moves = np.abs(mesh.translations(shape))
    if not moves.any():
        return ""
    nodes, least = moves[: len(mesh.frame.names)], MOVES * moves.max()
    found = []
    for axis in np.argsort(-nodes.max(axis=0)):
        if names := [mesh.frame.names[node] for node in np.flatnonzero(nodes[:, axis] >= least).tolist()]:
            along = Message("along {axis} at {nodes}", axis="xyz"[axis], nodes=listed(names))
            found.append(sideways_at(names) if layout.lifted and axis == 2 else along)
    if found:
        return reduce(lambda one, other: Message("{first}, and {second}", first=one, second=other), found)
    bowed = np.abs(shape[mesh.corner[:, :1] + np.arange(3)]).max(axis=1) >= least
    names = [layout.structure.members[row].name for row in np.unique(mesh.member[bowed])]
    if len(names) == 1:
        return Message("member {name} bows between its nodes", name=names[0])
    return Message("members {names} bow between their nodes", names=listed(names))


def buckling_lengths(
    properties: Properties, bucklings: list[Buckling], only_participants: bool = False
) -> Array:
    """[part, (x, y)]: Lc = π √(EI / Pcr), with Pcr from the lowest mode that the member takes part in.

    It is NaN for bars, for members without compression, and for an axis that the model does not bend about.
    """
    layout = properties.layout
    count = len(layout.bends)
    factors, largest = np.full((count, 2), np.inf), np.zeros(count)
    takes_part = np.zeros((count, 2), dtype=bool)
    for each in bucklings:
        if len(each.modes.factors):
            pushed = np.maximum(-np.minimum.reduceat(each.axial, layout.mesh.first), 0)
            busy = _participation(layout, each) >= _TAKES_PART
            # A member that is in none of the modes found can only buckle above them all.
            lowest = np.where(busy, each.modes.factors, each.modes.factors[-1]).min(axis=2)
            factors = np.minimum(factors, np.where(pushed[:, None] > 0, lowest, np.inf))
            largest, takes_part = np.maximum(largest, pushed), takes_part | busy.any(axis=2)
    known = layout.bends_about & np.isfinite(factors)
    critical = np.tile(np.where(known, factors, np.nan) * largest[:, None], (2, 1))
    # A plate bends with the member's own axes, however the body is turned.
    turned = np.abs(layout.sin) > np.abs(layout.cos)
    critical[count:][turned] = critical[count:][turned, ::-1]
    lengths = np.pi * np.sqrt(np.tile(layout.structure.modulus, 2)[:, None] * properties.inertia / critical)
    too_long = lengths[:count] > _LONGEST * layout.structure.lengths[:, None]
    lengths[:count][~takes_part & (only_participants | too_long)] = np.nan
    return lengths


def _participation(layout: FrameLayout, buckling: Buckling) -> Array:
    """[member, (about x, about y), mode]: the work of its compression, by that in the busiest member."""
    mesh = layout.mesh
    strains, sides = mesh.strains(buckling.modes.shapes), []
    push = np.maximum(-buckling.axial, 0) * mesh.length
    for (first, last), chord in zip(END_SLOPES, CHORD_SLOPES, strict=True):
        a, b = strains[:, first], strains[:, last]
        slopes = strains[:, chord] ** 2 + (2 * a**2 - a * b + 2 * b**2) / 15
        sides.append(np.add.reduceat(slopes * push[:, None], mesh.first))
    cos, sin = layout.cos[:, None] ** 2, layout.sin[:, None] ** 2
    work = np.stack([cos * sides[0] + sin * sides[1], sin * sides[0] + cos * sides[1]], axis=1)
    return work / work[layout.bends].max(axis=(0, 1), initial=1e-300)
