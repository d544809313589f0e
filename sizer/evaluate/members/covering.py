"""Rows of concurrent forces that others cover, being at least as bad in every figure whatever the section."""

import numpy as np

from sizer.arrays import Array, Indices, Mask, largest_rows
from sizer.evaluate.structure.response import Bending

_MOST_PASSES = 24


def uncovered(bending: Bending, rows: Indices, multiplier: Array) -> Mask:
    """Which of these rows may govern a check of their member. `multiplier` is by combination."""
    forces = np.array([bending.axial, bending.moment_x, bending.moment_y])[:, rows]
    kinds = np.unique(multiplier, return_inverse=True)[1]
    alike = renumber(bending.member[rows] * len(kinds) + kinds[bending.combination[rows]])
    group = renumber(8 * alike + np.array([1, 2, 4]) @ (forces < 0))
    figures = np.vstack([np.abs(forces), 1 / bending.cb[rows], bending.cm[rows]])
    weights = 1 / np.maximum(tops(group, figures), 1e-300)[:, group]
    kept = np.zeros(len(rows), dtype=bool)
    kept[cover(group, figures, weights, np.zeros(len(rows)))[0]] = True
    # Each of these is also checked alone.
    for alone in (bending.moment_x, bending.moment_y, bending.shear_y, bending.shear_x, bending.torsion):
        kept[largest_rows(group, np.abs(alone[rows]))] = True
    return kept


def cover(group: Indices, figures: Array, weights: Array, allowed: Array) -> tuple[Indices, Array]:
    """The rows that stay, and their `figures` [(N, Mx, My, 1 / Cb, Cm), row], which grow as far as is `allowed`.

    In each pass every group's worst row covers what it can.
    """
    score = (weights[:3] * figures[:3]).sum(axis=0) + 1e-3 * weights[3] * figures[3]
    rows, leaders, raised = np.arange(len(group)), [], []
    slot = np.zeros(group.max() + 1, dtype=int)
    for _ in range(_MOST_PASSES):
        best = largest_rows(group, score)
        slot[group[best]] = np.arange(len(best))
        own, grown = slot[group], figures[:, best]
        reach = grown + allowed[rows[best]] / np.maximum(weights[:, rows[best]], 1e-12 * allowed[rows[best]])
        beyond = (figures > reach[:, own]).any(axis=0)
        covered, left = np.flatnonzero(~beyond), np.flatnonzero(beyond)
        leaders.append(rows[best])
        raised.append(np.maximum(grown, tops(own[covered], figures[:, covered])))
        rows, group, score, figures = rows[left], group[left], score[left], figures[:, left]
        if not len(rows):
            break
    return np.concatenate([*leaders, rows]), np.hstack([*raised, figures])


def tops(group: Indices, figures: Array) -> Array:
    """[figure, group]: the largest."""
    tops = np.zeros((len(figures), group.max() + 1))
    for top, figure in zip(tops, figures, strict=True):
        np.maximum.at(top, group, figure)
    return tops


def renumber(labels: Indices) -> Indices:
    return (np.cumsum(np.bincount(labels) > 0) - 1)[labels]
