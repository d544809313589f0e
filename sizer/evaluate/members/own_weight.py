"""The bending of a pin-ended bar under its own weight."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.members.axial import AxialStrengths
from sizer.evaluate.members.beam_column import BeamColumn
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import Structure
from sizer.units import GRAVITY

# Unless the problem says otherwise, bending that takes less of the bending strength, once amplified, is left out.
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
    """The pairs, among these members, whose own weight may bend them enough to count."""
    structure, batch = strengths.structure, strengths.batch
    pairs = np.flatnonzero(bars[batch.members] & structure.own_weight_moment[batch.members].any(axis=1))
    if batch.traits.hangs or not len(pairs) or not classes.weight_factor.any():
        return pairs[:0]
    heaviest = np.argmax(np.abs(classes.weight_factor) / classes.multiplier)
    bent = under_own_weight(strengths, classes, pairs, np.full(len(pairs), heaviest))
    if not all(flexure.has_rule for flexure in bent.flexure):
        return pairs[:0]
    x, y = bent.amplified(-bent.compression * bent.multiplier)
    return pairs[~(x + y <= bent.negligible)]


def weight_moments(structure: Structure, batch: Batch, pairs: Indices, factors: Array) -> Array:
    """[about x or y, row]: of pair `pairs[i]` as a simple span, under `factors[i]` times its weight."""
    members, carried = batch.members[pairs], structure.carried(batch.mass, batch.fittings)
    weight = GRAVITY * factors * carried[pairs] / structure.lengths[members]
    return structure.own_weight_moment[members].T * weight


def under_own_weight(
    strengths: AxialStrengths, classes: Classes, pairs: Indices, kinds: Indices
) -> BeamColumn:
    """Pair `pairs[i]` as a simple span, in class `kinds[i]`."""
    x, y = weight_moments(strengths.structure, strengths.batch, pairs, classes.weight_factor[kinds])
    ones = np.ones(len(pairs))
    bent = BeamColumn(strengths, pairs, (x, y), ones, ones, classes.multiplier[kinds])
    if not strengths.structure.problem.settings.own_weight_bending:
        # What counts in the heaviest class without any amplification counts in all.
        heavy = np.abs(classes.weight_factor) / classes.multiplier
        slight = (bent.first_order[0] + bent.first_order[1]) * heavy.max() <= NEGLIGIBLE * heavy[kinds]
        bent.negligible = NEGLIGIBLE * slight
    return bent
