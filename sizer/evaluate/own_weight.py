"""The bending of a pin-ended bar under its own weight."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.axial import AxialStrengths
from sizer.evaluate.batches import Batch
from sizer.evaluate.beam_column import BeamColumn
from sizer.evaluate.structure import Structure
from sizer.units import GRAVITY

# Unless the problem says otherwise, bending that takes less of the bending strength is left out.
NEGLIGIBLE = 0.05


@dataclass(frozen=True)
class Classes:
    """Strength combinations that give a bar the same capacity: same weight factor, same multiplier."""

    of: Indices  # [combination]; -1 for other limit states
    weight_factor: Array  # [class]
    multiplier: Array


def capacity_classes(structure: Structure) -> Classes:
    bends = structure.problem.settings.own_weight_bending is not False
    keys = np.column_stack([structure.weight_factor * bends, structure.multiplier])[structure.strength]
    distinct, inverse = np.unique(keys, axis=0, return_inverse=True)
    of = np.full(len(structure.combinations), -1)
    of[structure.strength] = inverse.ravel()
    return Classes(of, distinct[:, 0], distinct[:, 1])


def sagging_bars(strengths: AxialStrengths, classes: Classes, bars: Mask) -> Indices:
    """The pairs, among these members, whose own weight bends them enough to count."""
    structure, batch = strengths.structure, strengths.batch
    pairs = np.flatnonzero(bars[batch.members] & structure.own_weight_moment[batch.members].any(axis=1))
    # A rod or flat hangs like a cable.
    if batch.sections.family in ("ROD", "FLAT") or not len(pairs) or not classes.weight_factor.any():
        return pairs[:0]
    heaviest = np.argmax(np.abs(classes.weight_factor) / classes.multiplier)
    bent = under_own_weight(strengths, classes, pairs, np.full(len(pairs), heaviest))
    if not all(flexure.has_rule for flexure in bent.flexure):
        return pairs[:0]
    least = 0 if structure.problem.settings.own_weight_bending else NEGLIGIBLE
    return pairs[~(bent.first_order[0] + bent.first_order[1] <= least)]


def weight_moments(structure: Structure, batch: Batch, pairs: Indices, factors: Array) -> Array:
    """[about x or y, row]: of pair `pairs[i]` as a simple span, under `factors[i]` times its weight."""
    members, carried = batch.members[pairs], batch.mass + structure.weighs_joints * batch.fittings
    return (
        structure.own_weight_moment[members].T
        * GRAVITY
        * factors
        * carried[pairs]
        / structure.lengths[members]
    )


def under_own_weight(
    strengths: AxialStrengths, classes: Classes, pairs: Indices, kinds: Indices
) -> BeamColumn:
    """Pair `pairs[i]` as a simple span, in class `kinds[i]`."""
    x, y = weight_moments(strengths.structure, strengths.batch, pairs, classes.weight_factor[kinds])
    ones = np.ones(len(pairs))
    return BeamColumn(strengths, pairs, (x, y), ones, ones, classes.multiplier[kinds])
