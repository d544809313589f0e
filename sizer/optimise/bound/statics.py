"""Choices that fail even under the least that any design must carry."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import NIL
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.response import Bending, Response, of_forces
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck

# Two analyses of one design differ by round-off, which must never rule it out.
LIMIT = PASS_LIMIT + 1e-6

Batches = Sequence[tuple[Batch, Indices]]  # each with the numbers of its choices


class Least(NamedTuple):
    """Tables are [member, combination], and a host has the forces of all its parts."""

    high: Array  # the lowest that a member's highest axial force can be
    low: Array
    swing: Array  # the least range of its axial force, in fatigue
    bending: Bending | None
    shear: Array  # in the plane of the web
    moment: Array  # about x
    bars: Mask  # [member]: it is checked for bending under its own weight, and for no other


def rule_out_by_statics(search: CheckedSearch) -> None:
    """By every check where the forces are given, and otherwise by those that need no force."""
    space, structure = search.space, search.space.structure
    if not structure.dimension:
        found = space.assessment(search.centre)
        checks = MemberChecks(structure, found.response, found.sized.area, space.joints.covered)
        search.keep_only(space.by_group(space.member_ratios(checks)) <= PASS_LIMIT)
        return
    none = np.zeros(structure.applies.shape)
    least = Least(none, none, none, None, none, none, np.zeros(space.members, dtype=bool))
    batches = list(candidate_batches(structure, space.choices))
    search.keep_only(passing(space, least, batches, search.offered))


def passing(space: FullCheck, least: Least, batches: Batches, offered: Mask) -> Mask:
    """[group, choice], of those on offer."""
    return offered & (space.by_group(least_ratios(space, least, batches, offered)) <= LIMIT)


def least_ratios(space: FullCheck, least: Least, batches: Batches, offered: Mask) -> Array:
    """[member, choice], under these forces. It is 0 where the choice is not on offer."""
    structure, high, low = space.structure, np.maximum(least.high, 0), np.minimum(least.low, 0)
    counts = structure.strength & structure.applies
    # A corner's range of stress is at least that of the moment alone, and that of the axial force alone.
    bent = least.moment.any(axis=1) & ~structure.is_bar
    ranges = np.where(bent[:, None], least.moment, least.swing)
    response = replace(of_forces(high, low, least.bending), stress_range=ranges)

    def ratios_under(response: Response, wanted: Mask) -> Array:
        checks = MemberChecks(structure, response, np.ones(space.members), space.joints.covered)
        checks.analysed_modulus, checks.bars = np.where(bent, 1.0, np.nan), least.bars
        ratios = np.zeros(wanted.shape)
        for whole, numbers in batches:
            if len(rows := np.flatnonzero(wanted[whole.members, numbers])):
                batch, picks = whole.take(rows), numbers[rows]
                for verdict in checks.verdicts(batch):
                    np.maximum.at(ratios, (batch.members[verdict.pairs], picks[verdict.pairs]), verdict.ratio)
        return ratios

    ratios = ratios_under(response, offered[space.group_of] & structure.real[:, None])
    # A member with no known force was held to a tie's limits, and may turn out a strut.
    idle = ~(((high > NIL) | (low < -NIL)) & counts).any(axis=1, keepdims=True)
    if (doubtful := idle & (ratios > LIMIT)).any():
        as_struts = ratios_under(
            replace(response, axial_low=np.where(idle & counts, -2 * NIL, low)), doubtful
        )
        ratios = np.where(doubtful, np.minimum(ratios, as_struts), ratios)
    return ratios
